"""Editions: sets of defaults, filled in as a config loads. A released one never changes."""

from collections.abc import Iterator, Mapping
from typing import Any

from crabstock.config.base import Section

Key = tuple[str, ...]
LATEST = 2


def edition_defaults(values: Mapping[str, Any], edition: Any) -> dict[Key, Any]:
    """What an edition gives the keys that some settings leave unset."""
    if str(edition) != "2":
        return {}
    return {key: value for key, value in _second(values) if _is_unset(values, key)}


def _second(values: Mapping[str, Any]) -> Iterator[tuple[Key, Any]]:
    if values.get("catch_rates") is not None:
        yield ("catch_rates", "zero_catches"), "model"
    if values.get("biology") is None:
        return
    yield ("population", "classes"), "split"
    yield ("population", "fishing"), "instantaneous"
    yield ("population", "deviations"), "independent"
    if values.get("stated_depletion") is None:
        yield ("likelihood", "scale"), "profile"
    samples = values.get("samples")
    for name, sample in samples.items() if isinstance(samples, Mapping) else ():
        yield ("samples", name, "likelihood"), "multinomial"
        if isinstance(sample, Mapping) and sample.get("likelihood") in (None, "multinomial"):
            yield ("samples", name, "weight"), "francis"


def _is_unset(values: Any, key: Key) -> bool:
    """A section that is no mapping is left for the schema to refuse."""
    if values is None or not key:
        return values is None
    return isinstance(values, Mapping) and _is_unset(values.get(key[0]), key[1:])


def with_value(values: Mapping[str, Any], key: Key, value: Any) -> dict[str, Any]:
    inner = with_value(values.get(key[0]) or {}, key[1:], value) if key[1:] else value
    return {**values, key[0]: inner}


def mark_unset(config: Section, key: Key) -> None:
    """So that a scenario, which starts from the keys that were set, can have another edition."""
    section: Any = config
    for part in key[:-1]:
        section = section[part] if isinstance(section, dict) else getattr(section, part)
    section.model_fields_set.discard(key[-1])
