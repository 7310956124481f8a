"""The units of a GMACS run. Its labels are free text that it never reads, so they can be wrong."""

import re
from dataclasses import dataclass

import numpy as np

from crabstock.config.fishery import KG_PER_POUND
from crabstock.gmacs.files.run import Run

TYPICAL_KG_PER_CUBIC_MM = 6e-7
"""A crab's weight over the cube of its size. King, snow and Tanner crabs are within twofold."""
HEAVIEST_KG_PER_CUBIC_MM = 1.25e-6
POSSIBLE_CATCH_T = 2.0, 2e5
TYPICAL_CATCH_T = 1000.0


@dataclass(frozen=True)
class Units:
    crab_kg: float
    """In a unit of weight at size."""
    biomass_kg: float
    """In a unit of catch or biomass."""
    note: str

    @property
    def crabs(self) -> float:
        """In a unit of numbers."""
        return self.biomass_kg / self.crab_kg

    def scale(self, units: str) -> float:
        return self.biomass_kg if units == "biomass" else self.crabs


def units_of(run: Run, tonnes_per_unit: float | None = None) -> Units:
    """Weight at size gives the unit of weight. The labels give that of numbers, if they make the
    catch a possible size."""
    label, crab_kg = run.inputs.weight_unit.lower(), _crab_kg(run)
    by_weight = _multiple(label) * _kg_in(label)
    by_numbers = crab_kg * _multiple(run.inputs.numbers_unit.lower(), or_else=np.nan)
    landed = _median_landings(run)
    guess = crab_kg * _nearest_power(1000 * TYPICAL_CATCH_T / (landed * crab_kg))
    possible = [
        kg
        for kg in (by_weight, by_numbers)
        if POSSIBLE_CATCH_T[0] <= landed * kg / 1000 <= POSSIBLE_CATCH_T[1]
        and np.isclose(kg / crab_kg, _nearest_power(kg / crab_kg))
    ]
    biomass_kg = 1000 * tonnes_per_unit if tonnes_per_unit else [*possible, guess][0]
    note = (
        f"A unit of GMACS's biomass is taken as {biomass_kg / 1000:,.6g} t, which makes its median "
        f"retained catch about {landed * biomass_kg / 1000:,.0f} t."
    )
    if not tonnes_per_unit and not np.isclose(biomass_kg, by_weight):
        note += f" Its label, '{label}', gives no possible catch." if label else " It has no label."
        note += " If this is wrong, import again with --tonnes-per-unit."
    return Units(crab_kg, float(biomass_kg), note)


def _median_landings(run: Run) -> float:
    """A year's, in GMACS's units of biomass. Crabs that were counted are taken to be large."""
    rows = run.data.catches.query("kind == 'retained' and value > 0 and multiplier > 0")
    weight = run.control.at_size.weight.to_numpy()[0]
    large = np.quantile(weight[weight > 0], 0.7)
    amounts = rows["value"] * rows["multiplier"] * np.where(rows["units"] == "numbers", large, 1)
    return float(amounts.groupby(rows["year"]).sum().median()) if len(rows) else 1.0


def _crab_kg(run: Run) -> float:
    weight = run.control.at_size.weight.loc[run.dimensions.sexes[0]].to_numpy()[0]
    cubed = float(np.median((weight / run.dimensions.midpoints**3)[weight > 0]))
    in_kg = _nearest_power(TYPICAL_KG_PER_CUBIC_MM / cubed)
    label_kg = _kg_in(run.inputs.weight_unit.lower())
    if label_kg == KG_PER_POUND or cubed * in_kg > HEAVIEST_KG_PER_CUBIC_MM:
        return KG_PER_POUND * _nearest_power(TYPICAL_KG_PER_CUBIC_MM / (cubed * KG_PER_POUND))
    return in_kg


def _nearest_power(value: float) -> float:
    """Of 1,000."""
    return float(1000.0 ** np.round(np.log(value) / np.log(1000)))


def _kg_in(label: str) -> float:
    if re.search(r"lb|pound", label):
        return KG_PER_POUND
    if re.search(r"kg|kilog", label):
        return 1.0
    if re.search(r"(?<![a-z])kt(?![a-z])|kiloton", label):
        return 1e6
    return 1000.0 if re.search(r"ton|(?<![a-z])m?t(?![a-z])", label) else np.nan


def _multiple(label: str, or_else: float = 1.0) -> float:
    digits = re.sub(r"[,_' ]", "", label)
    for pattern, multiple in ((r"mill|1000000|1e\+?0?6", 1e6), (r"thous|000|1e\+?0?3", 1e3)):
        if re.search(pattern, digits):
            return multiple
    return 1.0 if re.fullmatch(r"ones?|1s?|numbers?|crabs?|individuals?", digits) else or_else
