"""Weight, maturity, recruit sizes and growth over the model's size classes."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from crabstock.config.biology import MaturityCurve, RecruitSizes, SexBiology, WeightCurve
from crabstock.config.groups import Group
from crabstock.config.growth_values import named_growth
from crabstock.config.settings import ModelSettings
from crabstock.population.curves import by_class
from crabstock.population.grid import Grid, normalised
from crabstock.population.growth import LEAST_MM, LEAST_SHARE
from crabstock.population.routes import Transition, monthly_routes
from crabstock.population.specimens import with_fitted_curves
from crabstock.population.tape import Row, Tape
from crabstock.population.variations import Variations


class BiologyTables(NamedTuple):
    at_size: pd.DataFrame | None = None
    transition: pd.DataFrame | None = None
    curves: pd.DataFrame | None = None
    specimens: pd.DataFrame | None = None


@dataclass(frozen=True)
class BiologyAtSize:
    """The first axis of each is the group, and the last the size class."""

    weight_kg: np.ndarray
    maturity: list[Row]
    """The share that are mature."""
    maturity_curve: list[Row]
    """As the config gives it. With a terminal moult, the chance of maturing."""
    spawning_kg: list[Row]
    """A crab's part in the spawning index."""
    recruit_sizes: list[Row]
    """A row sums to one, or is zero for a group that gets no recruits."""
    transitions: list[Transition]
    """By month of the fishing year."""


class Biologies:
    """The biology of each fishing year, of the time before the first, and of that after the last.
    Years whose biology is the same share one object."""

    def __init__(
        self, config: ModelSettings, variations: Variations, grid: Grid, given: BiologyTables
    ) -> None:
        self._by_year, made, years = {}, {}, config.years
        names = dict.fromkeys(name for name, _, _ in named_growth(config))
        for year in range(years.first - 1, years.last + 2):
            tape = variations.future if year > years.last else variations.in_year(year)
            settings = config.in_year(like := max(year, years.first))
            tables = [rows_in_force(table, like) for table in (given.at_size, given.transition)]
            rows = (None if table is None else table.index.to_numpy().tobytes() for table in tables)
            key = repr(settings.biology.sexes), *rows, *(tape[name] for name in names)
            if key not in made:
                in_force = given._replace(at_size=tables[0], transition=tables[1])
                made[key] = _Builder(settings, tape, grid, in_force).biology()
            self._by_year[year] = made[key]

    def in_year(self, fishing_year: int) -> BiologyAtSize:
        return self._by_year[fishing_year]


def rows_in_force(table: pd.DataFrame | None, fishing_year: int) -> pd.DataFrame | None:
    """For each sex, the rows with the latest `from_year` that has come."""
    if table is None or "from_year" not in table:
        return table
    since = table["from_year"].fillna(0).where(lambda year: year <= fishing_year)
    return table[since == since.groupby(table["sex"]).transform("max")]


def _shares_at_size(tape: Tape, grid: Grid, sizes: RecruitSizes) -> Row:
    last = grid.last(sizes.largest_mm)
    edges_mm = np.maximum(grid.edges_mm[: last + 2], LEAST_MM)
    if sizes.mean_mm and sizes.scale_mm:
        scale = tape[[sizes.scale_mm]]
        under = (edges_mm / scale).gamma_share(tape[[sizes.mean_mm]] / scale)
        # A gamma that misses the classes altogether gives even shares, and not 0 / 0.
        shares = under[1:] - under[:-1] + LEAST_SHARE
        shares = shares / shares.sum()
    else:
        median_mm, log_sd = tape[[sizes.median_mm or 0]], tape[[sizes.log_sd or 0]]
        is_inner = (edges_mm > edges_mm[0]) & (edges_mm < edges_mm[-1])
        under = ((edges_mm / median_mm).log() / log_sd).normal_share() * is_inner
        under = under + (edges_mm == edges_mm[-1])
        shares = under[1:] - under[:-1]
    return np.eye(grid.classes, last + 1) @ shares


@dataclass(frozen=True)
class _Builder:
    """The config's curves, or the tables where it asks for them."""

    config: ModelSettings
    tape: Tape
    grid: Grid
    tables: BiologyTables

    def biology(self) -> BiologyAtSize:
        config, tables, groups = self.config, self.tables, self.config.groups
        weight = [self._weight_kg(group) for group in groups]
        curve = [self._maturity(group) for group in groups]
        maturity = [
            0 * own + (group.maturity == "mature") if group.maturity else own
            for group, own in zip(groups, curve, strict=True)
        ]
        spawning = zip(groups, weight, maturity, strict=True)
        return BiologyAtSize(
            np.array(weight),
            maturity,
            curve,
            [mature * self._spawning_kg(group, kg) for group, kg, mature in spawning],
            [self._recruit_sizes(group) for group in groups],
            monthly_routes(config, self.tape, self.grid, curve, tables.transition, tables.curves),
        )

    def _own(self, group: Group) -> SexBiology:
        return with_fitted_curves(self.config.biology_of(group), group.sex, self.tables.specimens)

    def _weight_kg(self, group: Group) -> np.ndarray:
        if isinstance(curve := self._own(group).weight, WeightCurve):
            return curve.a * self.grid.midpoints_mm**curve.b / 1000
        usual = self._column(group.sex, "weight_kg")
        is_immature = group.maturity == "immature"
        return self._or_else(group.sex, "immature_weight_kg", usual) if is_immature else usual

    def _maturity(self, group: Group) -> Row:
        if isinstance(curve := self._own(group).maturity, MaturityCurve):
            intercept, slope = self.tape[[curve.intercept]], self.tape[[curve.slope_per_mm]]
            return (intercept + slope * self.grid.midpoints_mm).logistic()
        if isinstance(curve, list):
            return by_class(self.tape, curve, self.grid)
        return self.tape.constant(self._column(group.sex, "mature"))

    def _spawning_kg(self, group: Group, weight_kg: np.ndarray) -> np.ndarray:
        """Of a mature crab. Eggs are scaled to the same sum over the classes as weight."""
        config = self.config
        if line := config.biology.sexes[group.sex].fecundity:
            eggs = line.intercept + line.slope_per_mm * self.grid.midpoints_mm
            eggs = 10 ** (eggs - eggs.max()) if line.log10 else np.maximum(eggs, 0)
            weight_kg = eggs * self._weight_kg(Group(group.sex)).sum() / eggs.sum()
        else:
            weight_kg = self._or_else(group.sex, "spawning_weight_kg", weight_kg)
        share = config.areas[group.area].spawning_share if group.area else 1.0
        return weight_kg * share * (group.sex in config.biology.spawners)

    def _recruit_sizes(self, group: Group) -> Row:
        given, tape, grid = self.config.biology.recruits_of(group.sex), self.tape, self.grid
        if not group.has_recruits or (
            group.area and not self.config.areas[group.area].recruit_share
        ):
            return tape.constant(np.zeros(grid.classes))
        if given == "table":
            return tape.constant(normalised(self._column(group.sex, "recruit_share")))
        return _shares_at_size(tape, grid, given)

    def _column(self, sex: str, column: str) -> np.ndarray:
        table = self.tables.at_size
        assert table is not None
        given = table[table["sex"] == sex].sort_values("size_mm")[column].to_numpy(float)
        return given[self.grid.given_class]

    def _or_else(self, sex: str, column: str, usual: np.ndarray) -> np.ndarray:
        """A column that the table need not have, with the usual values in its gaps."""
        table = self.tables.at_size
        if table is None or column not in table or not (table["sex"] == sex).any():
            return usual
        given = self._column(sex, column)
        return np.where(np.isnan(given), usual, given)
