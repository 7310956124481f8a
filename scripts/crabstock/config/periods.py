"""Settings that hold in stated years alone."""

from typing import Any, Literal, Self

from pydantic import model_validator

from crabstock.config.base import Name, PositiveOrName, Section, Sex, Share, Year
from crabstock.config.biology import MaturityAtSize, Mortality, WeightAtSize
from crabstock.config.curves import Retention, Selectivity
from crabstock.config.fishery import Crabs
from crabstock.config.growth import Growth


class Changes(Section):
    """Some keys of a section. Each that is given replaces that setting whole."""

    def applied_to(self, section: Any) -> Any:
        keys = type(section).model_fields
        given = {key: new for key, new in self if key in keys and new not in (None, {})}
        return section.model_copy(
            update={key: _changed(getattr(section, key), new) for key, new in given.items()}
        )


def _changed(old: Any, new: Any) -> Any:
    if isinstance(new, Changes):
        return new.applied_to(old)
    if isinstance(new, dict) and isinstance(old, dict):
        return old | {key: _changed(old.get(key), value) for key, value in new.items()}
    return new


class SexChanges(Changes):
    """Changes to one sex's biology."""

    weight: WeightAtSize | None = None
    """Weight at size."""
    maturity: MaturityAtSize | None = None
    """Maturity at size."""
    growth: Growth | None = None
    """Growth."""


class BiologyChanges(Changes):
    """Changes to the biology."""

    mortality: dict[Name, Mortality] = {}
    """More entries of `biology.mortality`."""
    sexes: dict[Sex, SexChanges] = {}
    """By sex."""


class SurveyChanges(Changes):
    """Changes to a survey."""

    selectivity: dict[Sex, Selectivity] = {}
    """A new curve for each sex named."""


class FleetChanges(SurveyChanges):
    """Changes to a fleet."""

    discard_mortality: Share | None = None
    """The share of discards that die."""
    retention: dict[Sex, Retention] | Literal["none"] | None = None
    """Its own retention."""
    harvest: Crabs | None = None
    """Which crabs its harvest rows count."""
    harvest_multiplier: PositiveOrName | None = None
    """Its true harvest over that in the table."""


class IndexChanges(Changes):
    """Changes to an index."""

    catchability: Name | None = None
    """The parameter that is its catchability."""


class Period(Changes):
    """Fishing years in which some settings differ. List the changes as they would stand in the
    config itself. A curve is replaced whole, and a new parameter name gives a new parameter. Where
    periods overlap, the later entry wins."""

    first: Year | None = None
    """The first fishing year. Without one, the period runs from the start."""
    last: Year | None = None
    """The last fishing year. Without one, its settings also hold for status, reference points and
    projections. With one they do not, even if it is the last year assessed."""
    biology: BiologyChanges | None = None
    fleets: dict[Name, FleetChanges] = {}
    """By fleet."""
    surveys: dict[Name, SurveyChanges] = {}
    """By survey."""
    retention: dict[Sex, Retention] = {}
    """A new retention for each sex named."""
    indices: dict[Name, IndexChanges] = {}
    """By index."""

    @model_validator(mode="after")
    def _dated(self) -> Self:
        if self.first is None and self.last is None:
            raise ValueError("give the period a first year, a last year or both")
        if self.first and self.last and self.first > self.last:
            raise ValueError("first cannot be after last")
        return self

    def covers(self, fishing_year: int) -> bool:
        return (self.first or fishing_year) <= fishing_year <= (self.last or fishing_year)
