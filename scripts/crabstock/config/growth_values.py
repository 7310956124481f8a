"""The values of growth, moulting and maturing, any of which a config can name as a parameter."""

from collections.abc import Iterator, Mapping
from typing import Any

from crabstock.config.base import Section
from crabstock.config.biology import MaturityCurve, RecruitSizes, SexBiology
from crabstock.config.growth import Moult, MoultProbability
from crabstock.config.settings import AnyModel, ModelSettings

_PREFIXES: dict[type, str] = {
    Moult: "moult_",
    MoultProbability: "moulting_",
    MaturityCurve: "maturity_",
}


def growth_values(own: SexBiology) -> list[tuple[str, float | str]]:
    """Each number or name with its role, which is its key, with a prefix unless it is a curve's."""
    parts = own.growth, getattr(own.growth, "moult_probability", None), own.maturity
    settings = [
        (_PREFIXES.get(type(part), "") + key.removeprefix("moult_"), value)
        for part in parts
        if isinstance(part, Section)
        for key, value in part
        if key != "source"
    ]
    settings += [("maturity_chance", own.maturity)] if isinstance(own.maturity, list) else []
    return [
        (role, value)
        for role, setting in settings
        for value in _entries(setting)
        if isinstance(value, float | str)
    ]


def _entries(setting: Any) -> list[Any]:
    if isinstance(setting, dict):
        return list(setting.values())
    return setting if isinstance(setting, list) else [setting]


def named_growth(config: ModelSettings) -> Iterator[tuple[str, str, str]]:
    """The name, role and sex of each use of a parameter, in any period or area."""
    for sex, own in config.every_biology():
        for role, value in growth_values(own):
            if isinstance(value, str):
                yield value, role, sex


def named_recruit_sizes(config: ModelSettings) -> Iterator[tuple[str, str, str]]:
    for sex in config.biology.sexes:
        if isinstance(sizes := config.biology.recruits_of(sex), RecruitSizes):
            yield from (
                (name, f"recruit_{key}", sex) for key, name in sizes if isinstance(name, str)
            )


def with_numbers(own: SexBiology, values: Mapping[str, float]) -> SexBiology:
    """With each of these names replaced by its value."""

    def filled(part: Any) -> Any:
        if isinstance(part, Section):
            changes = {key: filled(value) for key, value in part if key != "source"}
            return part.model_copy(update=changes)
        if isinstance(part, dict):
            return {key: filled(value) for key, value in part.items()}
        if isinstance(part, list):
            return list(map(filled, part))
        return values.get(part, part)

    parts = {
        key: part
        for key in ("growth", "maturity")
        if not isinstance(part := getattr(own, key), str)
    }
    return own.model_copy(update=filled(parts))


def with_biology(config: AnyModel, sexes: Mapping[Any, SexBiology]) -> AnyModel:
    biology = config.biology.model_copy(update={"sexes": {**config.biology.sexes, **sexes}})
    return config.model_copy(update={"biology": biology})
