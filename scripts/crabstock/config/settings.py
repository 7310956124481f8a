"""The parts of the config that many stages share. A stage's own settings extend these.

A stage is given its settings alone, and reruns when they change. So mypy finds any key that a stage
reads without declaring it.
"""

from itertools import product, starmap
from typing import Self, TypeVar

from pydantic import field_validator

from crabstock.config.advice import Reference, ReferencePoints
from crabstock.config.areas import Area, Route
from crabstock.config.base import Name, Section, Sex
from crabstock.config.biology import Biology, SexBiology
from crabstock.config.curves import Retention
from crabstock.config.estimation import Likelihood, Parameter, Population
from crabstock.config.fishery import Fleet, Index, Sample, Survey
from crabstock.config.groups import SHELLS, Group, Maturity
from crabstock.config.growth import Tags
from crabstock.config.periods import Period
from crabstock.config.stock import Sizes, Years
from crabstock.config.varying import Variation


class NoSettings(Section):
    pass


class Seeded(Section):
    seed: int


class Dated(Section):
    years: Years


class ModelSettings(Dated):
    """All that defines the objective."""

    sizes: Sizes
    biology: Biology
    areas: dict[Name, Area]
    movement: list[Route]
    fleets: dict[Name, Fleet]
    surveys: dict[Name, Survey]
    retention: dict[Sex, Retention]
    indices: dict[Name, Index]
    samples: dict[Name, Sample]
    tags: Tags | None
    periods: dict[Name, Period]
    varying: dict[Name, Variation]
    population: Population
    likelihood: Likelihood
    parameters: dict[Name, Parameter]

    @field_validator("fleets")
    @classmethod
    def _area_by_area(cls, fleets: dict[str, Fleet] | None) -> dict[str, Fleet] | None:
        """The kernel takes the fleets of an area side by side."""
        areas = [fleet.area for fleet in (fleets or {}).values()]
        return fleets and dict(sorted(fleets.items(), key=lambda pair: areas.index(pair[1].area)))

    @property
    def gears(self) -> dict[str, Survey]:
        return {**self.fleets, **self.surveys}

    @property
    def groups(self) -> list[Group]:
        """In the order of every array."""
        states: list[Maturity | None] = (
            ["immature", "mature"] if self.biology.terminal_moult else [None]
        )
        areas: list[str | None] = [*self.areas] or [None]
        shells = SHELLS if any(sample.by_shell for sample in self.samples.values()) else [None]
        return list(starmap(Group, product(self.biology.sex_names, states, areas, shells)))

    @property
    def is_split(self) -> bool:
        """Whether it has states or areas."""
        return bool(self.areas) or self.biology.terminal_moult

    @property
    def sources_fitted(self) -> list[tuple[str, str]]:
        """The section and name of each source that has a weight."""
        series = [(part, name) for part in ("indices", "samples") for name in getattr(self, part)]
        return [*series, *[("tags", "")] * (self.tags is not None)]

    @property
    def catch_rate_indices(self) -> list[str]:
        """Those that are all the weight that a fleet keeps, for a unit of its effort."""
        return [
            name
            for name, own in self.indices.items()
            if own.gear in self.fleets and not (own.sex or own.maturity or own.below_size_mm)
            if (own.kind, own.crabs, own.measure) == ("abundance", "kept", "weight")
        ]

    def biology_of(self, group: Group) -> SexBiology:
        usual = self.biology.sexes[group.sex]
        changes = self.areas[group.area].sexes.get(group.sex) if group.area else None
        own: SexBiology = changes.applied_to(usual) if changes else usual
        return own

    def every_biology(self) -> list[tuple[Sex, SexBiology]]:
        """Each sex's, in every period and area."""
        return [(g.sex, own.biology_of(g)) for own in self.distinct_settings() for g in self.groups]

    def sexes_with(self, key: str, word: str) -> list[Sex]:
        """Those whose weight, maturity or growth is anywhere given by a word, such as `table`."""
        return sorted({sex for sex, own in self.every_biology() if getattr(own, key) == word})

    def retention_of(self, gear: str) -> dict[Sex, Retention]:
        """The sexes that a gear keeps, and at which sizes."""
        own = self.fleets[gear].retention if gear in self.fleets else None
        return self.retention if own is None else own if isinstance(own, dict) else {}

    def periods_in(self, fishing_year: int) -> tuple[str, ...]:
        return tuple(name for name, period in self.periods.items() if period.covers(fishing_year))

    def in_year(self, fishing_year: int) -> Self:
        """The settings in force. Those of the year after the last hold for the future."""
        config = self
        for name in self.periods_in(fishing_year):
            config = self.periods[name].applied_to(config)
        return config

    def distinct_settings(self) -> list[Self]:
        """The settings of each combination of periods that the model meets."""
        years = {self.periods_in(y): y for y in range(self.years.first, self.years.last + 2)}
        return [self.in_year(year) for year in years.values()]

    @property
    def recruited_years(self) -> range:
        """The fishing years whose recruits the data can see."""
        years, month = self.years, self.population.recruitment_month
        arrival = 0 if month is None else years.position(month)
        in_start = not self.population.starts_at_equilibrium and month == years.start_month
        surveyed = 12 * years.count + arrival < years.months
        return range(years.first + in_start, years.last + 1 + surveyed)

    @property
    def deviation_years(self) -> range:
        """Those of them in which it can depart from its curve."""
        years, population = self.recruited_years, self.population
        first = max(population.first_deviation_year or 0, years[0])
        return range(first, min(population.last_deviation_year or years[-1], years[-1]) + 1)


class HistorySettings(ModelSettings):
    """The model, and what its history is measured against."""

    reference_points: Reference


class AdviceSettings(HistorySettings):
    reference_points: ReferencePoints

    @property
    def bycatch_fleets(self) -> list[str]:
        """The fleets that advice leaves at their recent F."""
        listed = self.reference_points.bycatch_fleets
        return [name for name in self.fleets if name in listed or not self.retention_of(name)]


AnyModel = TypeVar("AnyModel", bound=ModelSettings)
