"""The views that a model needs: which crabs a fleet keeps or kills, and what is observed."""

from bisect import bisect_right
from collections.abc import Callable
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np

from crabstock.config.base import Sex
from crabstock.config.groups import Group
from crabstock.config.settings import ModelSettings
from crabstock.population import curves
from crabstock.population.biology import Biologies
from crabstock.population.grid import Grid
from crabstock.population.kernel.arrays import EMPTY
from crabstock.population.kernel.lanes import LANES
from crabstock.population.tape import Row, Tape
from crabstock.population.variations import Variations

AHEAD = 12 * 10**6
"""The first step of a year at the settings of the future."""
TODAY = np.inf
"""A step with those settings that is in no season of retention."""


class View(NamedTuple):
    """Some of the crabs that a gear selects. A fleet sees those that are alive at mid-month."""

    gear: str
    crabs: Literal["caught", "kept", "discarded", "killed"]
    in_weight: bool = False
    sex: str | None = None
    maturity: str | None = None
    below_mm: float = np.inf
    priced: bool = False
    at_start: bool = False
    """Whether even a fleet sees those that are alive as the month starts."""
    with_level: bool = True
    shell: str | None = None


class Views:
    """Gives each distinct view a number. Steps count from the first assessed month."""

    def __init__(
        self,
        config: ModelSettings,
        biologies: Biologies,
        variations: Variations,
        tape: Tape,
        grid: Grid,
    ) -> None:
        self._grid, self._variations = grid, variations
        self._config, self._biologies, self._tape = config, biologies, tape
        self._groups = config.groups
        self.rows: dict[tuple[Row, ...], int] = {}
        """The number of each view, by its row for each group."""
        self._known: dict[Any, int] = {}
        self._settings = {y: config.in_year(y) for y in (*config.years.all, config.years.last + 1)}
        self._settings[config.years.first - 1] = self._settings[config.years.first]
        rules = [
            kept
            for settings in self._settings.values()
            for gear in settings.gears
            for kept in settings.retention_of(gear).values()
        ]
        later = (legal for kept in rules for legal in kept.legal_sizes[1:])
        self._legal_changes = sorted({config.years.step(n.from_year, n.from_month) for n in later})
        self._seasonal = {m for kept in rules for season in kept.seasons for m in season.months}
        self._fitted: set[int] = set()
        self._covered: dict[int, np.ndarray] = {}
        self._year_eras = {
            year: (config.periods_in(max(year, config.years.first)), id(biologies.in_year(year)))
            for year in self._settings
        }

    def year(self, step: float) -> int:
        """The year before the first stands for all earlier ones, and likewise after the last."""
        years = self._config.years
        return years.first + int(min(max(step, -1), 12 * years.count) // 12)

    def tape(self, step: float) -> Tape:
        """On which each parameter has its value at a step."""
        variations = self._variations
        return variations.future if step >= AHEAD else variations.in_year(self.year(step))

    def settings(self, step: float) -> ModelSettings:
        return self._settings[self.year(step)]

    def of_gear(self, view: View, step: float, fitted: bool) -> int:
        return self._number(view, step, fitted, lambda group: self._gear_row(view, group, step))

    def of_month(self, step: float, fitted: bool) -> list[int]:
        """MORTALITY, SURVIVAL, SPAWNING and WEIGHT."""
        biology = self._biologies.in_year(self.year(step))

        def spawning(group: Group) -> Row:
            return biology.spawning_kg[self._groups.index(group)]

        def mid_month_kg(group: Group) -> Row:
            return self._survival(group, step, 0.5) * biology.weight_kg[self._groups.index(group)]

        return [
            self._number("mortality", step, fitted, lambda group: self.mortality(group, step)),
            self._number("survival", step, fitted, lambda group: self._survival(group, step, 1)),
            self._number("spawning", step, fitted, spawning),
            self._number("weight", step, False, mid_month_kg),
        ]

    def of_rows(self, rows: list[Row], fitted: bool) -> int:
        key = tuple(row.stretched(self._grid.classes) for row in rows)
        number = self.rows.setdefault(key, len(self.rows))
        self._covered[number] = np.array([not row.is_all(0) for row in key])
        if fitted:
            self._fitted.add(number)
        return number

    def covered(self, number: int) -> np.ndarray:
        """Whether a view sees anything of each group."""
        return self._covered[number]

    def table(self) -> np.ndarray:
        """(views, groups): where each row is in the kernel's memory."""
        return np.array(
            [
                [EMPTY if r.is_all(0) else self._tape.place(r, n in self._fitted) for r in rows]
                for rows, n in self.rows.items()
            ]
        )

    def first_sizes(self) -> np.ndarray:
        """(views, groups): the start of the first block in which a row can be other than zero."""
        return np.array([[r.leading_zeros for r in rows] for rows in self.rows]) // LANES * LANES

    def mortality(self, group: Group, step: float) -> Row:
        return curves.mortality(self.tape(step), self.settings(step), self._grid, group)

    def selectivity(self, gear: str, sex: Sex, step: float, with_level: bool = True) -> Row:
        tape, settings = self.tape(step), self.settings(step)
        return curves.selectivity(tape, settings, self._grid, gear, sex, with_level)

    def retention(self, gear: str, sex: Sex, step: float, in_season: bool = True) -> Row:
        settings, month = self.settings(step), self._month(step) if in_season else None
        kept = settings.retention_of(gear).get(sex)
        return curves.retention(self.tape(step), settings, self._grid, kept, max(step, 0), month)

    def era_steps(self) -> list[float]:
        """The first step of each distinct set of views, and then TODAY."""
        steps = *range(-12, 12 * self._config.years.count), *range(AHEAD, AHEAD + 12)
        firsts = {self._era(step): step for step in steps[::-1]}
        return [*sorted(firsts.values()), TODAY]

    def _month(self, step: float) -> int | None:
        """The calendar month, if any retention has a season in it."""
        month = None if step == TODAY else self._config.years.calendar(int(step))[1]
        return month if month in self._seasonal else None

    def _era(self, step: float) -> Any:
        legal = bisect_right(self._legal_changes, max(step, 0))
        return self._year_eras[self.year(step)], self.tape(step), legal, self._month(step)

    def _number(self, name: Any, step: float, fitted: bool, row: Callable[[Group], Row]) -> int:
        key = name, self._era(step), fitted
        if key not in self._known:
            self._known[key] = self.of_rows([row(group) for group in self._groups], fitted)
        return self._known[key]

    def _survival(self, group: Group, step: float, months: float) -> Row:
        return (-months * self.mortality(group, step)).exp()

    def _gear_row(self, view: View, group: Group, step: float) -> Row:
        settings, biology = self.settings(step), self._biologies.in_year(self.year(step))
        i, sex, share_from = self._groups.index(group), group.sex, self._grid.share_from
        is_seen = view.sex in (None, sex) and settings.gears[view.gear].area in (None, group.area)
        is_seen = is_seen and view.shell in (None, group.shell)
        weight: Any = (1 - share_from(view.below_mm)) * float(is_seen)
        if view.priced and (prices := sorted(settings.fleets[view.gear].price_by_size.items())):
            rises = (share_from(mm) * (new - old) for (_, old), (mm, new) in pairwise(prices))
            weight = weight * sum(rises, prices[0][1])
        if view.in_weight:
            weight = weight * biology.weight_kg[i]
        if view.maturity:
            mature = biology.maturity[i]
            weight = weight * (mature if view.maturity == "mature" else 1 - mature)
        if view.crabs == "killed":
            if_kept, if_returned = 1.0, settings.fleets[view.gear].discard_mortality
        else:
            if_kept, if_returned = float(view.crabs != "discarded"), float(view.crabs != "kept")
        fate = if_returned + (if_kept - if_returned) * self.retention(view.gear, sex, step)
        row = self.selectivity(view.gear, sex, step, view.with_level) * (fate * weight)
        at_mid_month = view.gear in settings.fleets and view.crabs != "killed" and not view.at_start
        return row * self._survival(group, step, 0.5) if at_mid_month else row
