"""The views that a model needs: which crabs a fleet keeps or kills, and what is observed."""

from typing import Literal, NamedTuple

import numpy as np

from crabstock.config.base import Sex
from crabstock.config.fishery import LegalSize, Selectivity
from crabstock.config.schema import Config
from crabstock.population.kernel.arrays import ABSENT, Curves
from crabstock.population.kernel.lanes import pad


class View(NamedTuple):
    """Some of the crabs that a gear selects."""

    gear: str
    crabs: Literal["caught", "kept", "killed"]
    era: int = 0
    """The period of legal sizes. It does not affect the crabs caught."""
    in_weight: bool = False
    sex: str = "unknown"
    """One sex, or `unknown` for all."""
    below_mm: float = np.inf


class Views:
    """Gives each distinct view a number, and then writes the kernel's recipe for them all."""

    def __init__(self, config: Config, weight_kg: np.ndarray, slot_of: dict[str, int]) -> None:
        self._config, self._weight_kg, self._slot_of = config, weight_kg, slot_of
        self._numbers: dict[View, int] = {}
        self._curves: dict[tuple[tuple[int, ...], float], int] = {((ABSENT,) * 4, 0.0): 0}
        changes = (legal for kept in config.retention.values() for legal in kept.legal_sizes[1:])
        self._era_starts = [-np.inf, *sorted({self._first_step(legal) for legal in changes})]
        self.today = len(self._era_starts) - 1
        """The era of the latest legal sizes."""

    def era(self, step: int) -> int:
        """The era of a month, counted from the first assessed one."""
        return int(np.searchsorted(self._era_starts, step, side="right")) - 1

    def number(self, view: View) -> int:
        if view.crabs == "caught":
            view = view._replace(era=0)
        return self._numbers.setdefault(view, len(self._numbers))

    def recipe(self) -> Curves:
        sexes, sizes = self._config.biology.sex_names, self._config.sizes
        for gear in self._config.surveys:
            self.number(View(gear, "caught"))  # so that every curve can be plotted
        parts = [[self._parts(view, sex) for sex in sexes] for view in self._numbers]
        curves, constant, retained = (
            np.array([[part[i] for part in by_sex] for by_sex in parts]) for i in range(3)
        )
        return Curves(
            sizes=np.array(sizes.midpoints_mm) / sizes.mm_per_unit,
            slots=np.array([slots for slots, _ in self._curves]),
            shift=np.array([shift for _, shift in self._curves]),
            view_curves=curves,
            constant=pad(constant),
            retained=pad(retained),
        )

    def _parts(self, view: View, sex: Sex) -> tuple[tuple[int, int], np.ndarray, np.ndarray]:
        """The selectivity and retention curves, and the constant and retained weights."""
        config = self._config
        midpoints = np.array(config.sizes.midpoints_mm)
        selectivity = {**config.surveys, **config.fleets}[view.gear].selectivity.get(sex)
        if selectivity is None or view.sex not in (sex, "unknown"):
            return (0, 0), 0 * midpoints, 0 * midpoints
        selected = self.selectivity_curve(selectivity)
        weight = (midpoints < view.below_mm).astype(float)
        if view.in_weight:
            weight *= self._weight_kg[config.biology.sex_names.index(sex)]
        if view.crabs == "killed":
            if_returned = config.fleets[view.gear].discard_mortality
        else:
            if_returned = float(view.crabs == "caught")
        constant, retained = if_returned * weight, (1 - if_returned) * weight
        curve, sharp, smooth = self.retention(sex, view.era)
        return (selected, curve), constant + retained * sharp, retained * smooth

    def selectivity_curve(self, selectivity: Selectivity) -> int:
        return self._curve(list(selectivity.roles.values()))

    def retention(self, sex: Sex, era: int) -> tuple[int, np.ndarray, float]:
        """The share kept is `sharp + smooth × curve`. Return the curve, sharp and smooth."""
        midpoints = np.array(self._config.sizes.midpoints_mm)
        retention = self._config.retention.get(sex)
        if retention is None:
            return 0, 0 * midpoints, 0.0
        in_force = [
            legal.size_mm
            for legal in retention.legal_sizes
            if self._first_step(legal) <= self._era_starts[era]
        ][-1]
        if retention.curve is None:
            return 0, (midpoints >= in_force - 1e-9).astype(float), 0.0
        names = [retention.curve.offset, retention.curve.slope]
        return self._curve(names, in_force), 0 * midpoints, 1.0

    def _curve(self, names: list[str], shift_mm: float = 0.0) -> int:
        slots = (*(self._slot_of[name] for name in names), ABSENT, ABSENT)[:4]
        key = slots, shift_mm / self._config.sizes.mm_per_unit
        return self._curves.setdefault(key, len(self._curves))

    def _first_step(self, legal: LegalSize) -> float:
        if legal.from_year is None:
            return -np.inf
        return float(self._config.years.step(legal.from_year, legal.from_month))
