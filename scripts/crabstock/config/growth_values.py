"""The values of growth, moulting and maturing, any of which a config can name as a parameter."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from crabstock.config.base import Section
from crabstock.config.biology import MaturityCurve, SexBiology
from crabstock.config.growth import Moult, MoultProbability
from crabstock.config.settings import AnyModel, ModelSettings

_PREFIXES: dict[type, str] = {
    Moult: "moult_",
    MoultProbability: "moulting_",
    MaturityCurve: "maturity_",
}
_Part = TypeVar("_Part")


def growth_values(own: SexBiology) -> dict[str, float | str]:
    """Each number or name by its role, which is its key, with a prefix unless it is a curve's."""
    parts = own.growth, getattr(own.growth, "moult_probability", None), own.maturity
    return {
        _PREFIXES.get(type(part), "") + key.removeprefix("moult_"): value
        for part in parts
        if isinstance(part, Section)
        for key, value in part
        if isinstance(value, float | str) and key != "source"
    }


def named_growth(config: ModelSettings) -> Iterator[tuple[str, str, str]]:
    """The name, role and sex of each use of a parameter, in any period or area."""
    for sex, own in config.every_biology():
        for role, value in growth_values(own).items():
            if isinstance(value, str):
                yield value, role, sex


def with_numbers(own: SexBiology, values: Mapping[str, float]) -> SexBiology:
    """With each of these names replaced by its value."""

    def filled(part: _Part) -> _Part:
        if not isinstance(part, Section):
            return part
        changes: dict[str, Any] = {
            key: values.get(value, value) if isinstance(value, str) else filled(value)
            for key, value in part
            if key != "source"
        }
        return part.model_copy(update=changes)

    return own.model_copy(update={"growth": filled(own.growth), "maturity": filled(own.maturity)})


def with_biology(config: AnyModel, sexes: Mapping[Any, SexBiology]) -> AnyModel:
    biology = config.biology.model_copy(update={"sexes": {**config.biology.sexes, **sexes}})
    return config.model_copy(update={"biology": biology})
