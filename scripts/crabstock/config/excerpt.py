"""A stage's settings, cut from the whole config."""

from functools import cache
from typing import Any, TypeVar

from crabstock.config.base import Section, section_type
from crabstock.config.schema import Config

Settings = TypeVar("Settings", bound=Section)


def excerpt(config: Config, kind: type[Section]) -> dict[str, Any]:
    """The values of the keys that a class of settings declares, as plain data."""
    return config.model_dump(mode="json", include=_keys(kind, Config))


def part_of(config: Config, kind: type[Settings]) -> Settings:
    return config if kind is Config else kind.model_validate(excerpt(config, kind))  # type: ignore[return-value]


@cache
def _keys(part: type[Section], whole: type[Section]) -> dict[str, Any]:
    """A key whose type is another section than the config's takes only that section's keys."""
    keys: dict[str, Any] = {}
    for name, field in part.model_fields.items():
        if name not in whole.model_fields:
            raise TypeError(f"{part.__name__} has the key {name}. Add it to {whole.__name__} too.")
        own, full = (section_type(f.annotation) for f in (field, whole.model_fields[name]))
        keys[name] = True if own is full else _keys(own, full)
    return keys
