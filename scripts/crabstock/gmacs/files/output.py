"""What GMACS estimated, in the run's own units."""

from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from crabstock.gmacs.files.codes import Sex
from crabstock.gmacs.files.control import Control
from crabstock.gmacs.files.dimensions import Dimensions
from crabstock.gmacs.files.estimates import ReferencePoints, read_reference_points
from crabstock.gmacs.files.fits import Fits
from crabstock.gmacs.files.sections import Sections


@dataclass(frozen=True)
class Biology:
    """Tables have a column for each size class. The control file has weight, unrounded."""

    mortality: pd.DataFrame
    """By sex, maturity and year."""
    moulting: pd.DataFrame
    """The chance, by sex and year."""
    maturing: pd.DataFrame | None
    """The chance by sex and year, at the size after the moult. None with one maturity state."""
    growth: dict[tuple[Sex, int], np.ndarray]
    """By sex and year: from class (row) to class (column), for crabs that moult.

    The rows of classes that a sex never reaches can be all 0.
    """

    def transition(self, sex: Sex, year: int) -> np.ndarray:
        """Growth with the chance of moulting. GMACS prints this only with the first year's."""
        moulting = self.moulting.loc[(sex, year)].to_numpy()
        return moulting[:, None] * self.growth[sex, year] + np.diag(1 - moulting)


@dataclass(frozen=True)
class Output:
    path: Path
    mature_biomass: pd.Series
    """By year."""
    recruits: pd.DataFrame
    """Year × sex."""
    reference_points: ReferencePoints | None
    biology: Biology
    selectivity: pd.DataFrame
    """(fleet, sex, year) × size class, after mirroring and nesting, as is `retention`."""
    retention: pd.DataFrame
    fishing: pd.DataFrame | None
    """The rate of capture at full selection: (sex, fleet, year) × season."""
    numbers: pd.DataFrame | None
    """(sex, maturity, shell, year) × size class."""
    fits: Fits
    estimates: pd.DataFrame
    largest_gradient: float | None


def read_output(
    sections: Sections,
    dimensions: Dimensions,
    control: Control,
    fits: Fits,
    estimates: pd.DataFrame,
) -> Output:
    wanted = {"Year": "year", "SSB": "biomass"} | {
        f"Recruit_{sex}": sex for sex in dimensions.sexes
    }
    summary = sections.columns("Summary", wanted).set_index("year")
    if summary.index.tolist() != list(dimensions.years):
        sections.lacks("some years of the table 'Summary'")
    if summary.isna().any(axis=None):
        line = sections.table("Summary")[1 + int(summary.isna().any(axis="columns").argmax())]
        sections.refuse(line.number, "biomass or recruitment is not a number, so the fit failed")
    selectivity, retention = (
        complete(sections, dimensions, name, ["year", "sex", "fleet"])
        .reorder_levels(["fleet", "sex", "year"])
        .sort_index()
        for name in ("slx_capture", "slx_retaind")
    )
    fishing, name = None, "Fully-selected_FM_by_season_sex_and_fishery"
    if name in sections.tables:
        fishing = sections.numbered(
            name, ["sex", "fleet", "year"], dimensions.seasons.count, "season"
        )
    gradient = sections.values.get("Maximum gradient")
    return Output(
        path=sections.path,
        mature_biomass=summary["biomass"],
        recruits=summary[list(dimensions.sexes)],
        reference_points=read_reference_points(sections, dimensions.fleets),
        biology=read_biology(sections, dimensions, control),
        selectivity=selectivity,
        retention=retention,
        fishing=fishing,
        numbers=read_numbers(sections, dimensions),
        fits=fits,
        estimates=estimates,
        largest_gradient=abs(sections.number(gradient, 0)) if gradient else None,
    )


def read_biology(sections: Sections, dimensions: Dimensions, control: Control) -> Biology:
    mortality = complete(
        sections, dimensions, "Natural_mortality-by-class", ["year", "sex", "maturity"]
    )
    growth: dict[tuple[Sex, int], np.ndarray] = {}
    for sex, increase in control.growth.increase.items():
        matrices = {
            number: read_growth_matrix(
                sections, f"growth_matrix_{sex}_{number}", dimensions.classes
            )
            for number in set(increase.matrix_by_year.values())
        }
        growth |= {(sex, year): matrices[n] for year, n in increase.matrix_by_year.items()}
    return Biology(
        mortality=mortality.reorder_levels(["sex", "maturity", "year"]).sort_index(),
        moulting=complete(sections, dimensions, "Molt probability", ["sex", "year"]),
        maturing=complete(sections, dimensions, "mature_probability", ["sex", "year"])
        if control.growth.maturing
        else None,
        growth=growth,
    )


def read_growth_matrix(sections: Sections, name: str, classes: int) -> np.ndarray:
    lines = sections.table(name)
    if len(lines) != classes:
        sections.refuse(lines[-1].number, f"{name} should have {classes} rows")
    return np.array([sections.numbers(line, 0, classes) for line in lines]).T


def read_numbers(sections: Sections, dimensions: Dimensions) -> pd.DataFrame | None:
    name = "N(sex_maturity_shell_con)"
    if name not in sections.tables:
        return None
    table = sections.numbered(name, ["year", "sex", "maturity", "shell"], dimensions.classes)
    table = with_our_names(table, dimensions).reorder_levels(["sex", "maturity", "shell", "year"])
    # A stock of males alone is printed with rows of no females.
    return table[table.index.isin(dimensions.sexes, level="sex")].sort_index()


def complete(
    sections: Sections, dimensions: Dimensions, name: str, keys: list[str]
) -> pd.DataFrame:
    """A table by size class, which has to have a row for every key."""
    table = with_our_names(sections.numbered(name, keys, dimensions.classes), dimensions)
    levels = {
        "year": list(dimensions.years),
        "sex": dimensions.sexes,
        "maturity": dimensions.maturities,
        "fleet": dimensions.fleets,
    }
    present = set(table.index)
    for key in product(*(levels[name] for name in keys)):
        if key not in present:
            sections.lacks(f"the row {' '.join(map(str, key))} of the table {name!r}")
    return table


def with_our_names(table: pd.DataFrame, dimensions: Dimensions) -> pd.DataFrame:
    """Where there is one state, GMACS calls it mature, or new shell."""
    names = {
        "maturity": dict.fromkeys(["mature", "1"], dimensions.maturities[0]) | {"2": "immature"},
        "shell": {"new_shell": dimensions.shells[0], "old_shell": "old"},
    }
    for level in names.keys() & set(table.index.names):
        table = table.rename(index=names[level], level=level)
    return table.sort_index()
