"""Reading config files: `extends`, overrides, and errors that name the key and line."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeGuard

import yaml
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from crabstock.config.base import section_type, suggestion
from crabstock.config.companions import COMPANION_SOURCES
from crabstock.config.consistency import inconsistencies
from crabstock.config.editions import edition_defaults, mark_unset, with_value
from crabstock.config.growth import SPREADS
from crabstock.config.scales import SCALES
from crabstock.config.schema import MODEL_SECTIONS, Config, ConfigWithoutModel
from crabstock.config.yaml_text import parse_yaml, read_yaml
from crabstock.errors import InputError
from crabstock.paths import WORKFLOW

EXAMPLE_CONFIG = WORKFLOW / "config" / "config.yaml"
PUBLISHED_CONFIG = EXAMPLE_CONFIG.with_name("published.yaml")
"""A config that extends the shipped example gets this, so that its best fit stays as released."""
METHODS = {PUBLISHED_CONFIG.resolve(), EXAMPLE_CONFIG.with_name("recommended.yaml").resolve()}

ENTRIES_REPLACED = ("scenarios", "parameters")
"""An inherited `fixed` would cancel a new prior, and a null in a scenario is one of its changes."""
REPLACED = (
    *("daily_costs", "effort", "harvest_cv", "below_size_mm", "postmoult_mm"),
    *("harvests_t", "known_harvests_t"),
)
"""Tables of values, in which an inherited row would go unnoticed."""
_WAYS = (
    [("natural_mortality_per_month",), ("natural_mortality_per_year",)],
    [(key,) for key in SPREADS],
    [("increment_mm", "increment_per_mm", "increment_power"), ("postmoult_mm",)],
    [("median_mm", "log_sd"), ("mean_mm", "scale_mm")],
)
RIVALS = {
    way[0]: [key for other in ways if other != way for key in other]
    for ways in _WAYS
    for way in ways
}
"""Several ways to give one setting, of which the one given last wins."""
SAME_PARAMETER = {name: (scale.name,) for name, scale in SCALES.items()}
SAME_PARAMETER |= {scale.name: (name,) for name, scale in SCALES.items()}

Places = dict[tuple[str, ...], str]
"""The file and line at which each key was last set."""


def load_config(files: Sequence[Path] = (), overrides: Mapping[str, Any] | None = None) -> Config:
    """The checked config from files and command-line overrides, later ones winning.

    Without a file, overrides apply to the example unless they are a whole stock.
    """
    overrides = dict(overrides or {})
    if "extends" in overrides:
        files = [_parent_file(overrides.pop("extends"), Path("the config")), *files]
    if not files and not {"stock", "data"} <= set(overrides):
        files = [EXAMPLE_CONFIG]
    places: Places = {}
    values: dict[str, Any] = {}
    for file in files:
        values = merge(values, _read(Path(file), places, ()))
    places = {key: place for key, place in places.items() if not _is_set(overrides, key)}
    return validate(merge(values, overrides), places)


def merge(base: Mapping[Any, Any], changes: Mapping[Any, Any]) -> dict[str, Any]:
    """Mappings merge key by key, `null` removes a key, and anything else replaces."""
    merged = {str(key): value for key, value in base.items()}
    for key, value in changes.items():
        old = merged.get(str(key))
        if value is None or value == "null":  # --config gives null as text
            merged.pop(str(key), None)
            if key == "scenarios" and "ensemble" not in changes:  # It has no members left.
                merged.pop("ensemble", None)
        elif key == "codes" and isinstance(value, Mapping):
            merged[key] = merge(old or {}, {name: _spelt_out(own) for name, own in value.items()})
        elif key in ENTRIES_REPLACED and isinstance(value, Mapping):
            value = {str(name): entry for name, entry in value.items()}
            every = {**(old if isinstance(old, Mapping) else {}), **value}
            rivals = {key for name in value for key in SAME_PARAMETER.get(name, ())} - set(value)
            dropped = {name for name, s in every.items() if s in (None, "null")}
            dropped |= rivals if key == "parameters" else set()
            merged[key] = {name: s for name, s in every.items() if name not in dropped}
        elif key == "growth" and isinstance(value, Mapping) and _is_other_growth(old, value):
            # Growth of another form displaces the inherited one, all but its increment scale.
            merged[key] = merge(
                merge({}, {"increment_scale_mm": old.get("increment_scale_mm")}), value
            )
        elif key in RIVALS and all(changes.get(name) is None for name in RIVALS[key]):
            merged = {name: s for name, s in merged.items() if name not in RIVALS[key]} | {
                key: value
            }
        elif isinstance(value, Mapping) and key not in REPLACED:
            merged[str(key)] = merge(old if isinstance(old, Mapping) else {}, value)
        else:
            merged[str(key)] = value
    return merged


def _spelt_out(codes: Any) -> Any:
    """A code that means null is a missing value, and no key to remove."""
    if not isinstance(codes, Mapping):
        return codes
    return {code: "NA" if meaning is None else meaning for code, meaning in codes.items()}


def _is_other_growth(old: Any, new: Mapping[str, Any]) -> TypeGuard[Mapping[str, Any]]:
    marks = {"from"}, {"increment_mm", "postmoult_mm"}, {"asymptotic_size_mm"}
    return isinstance(old, Mapping) and any(
        any(new.get(key) is not None for key in form) and not old.keys() & form for form in marks
    )


def validate(values: Mapping[str, Any], places: Places | None = None) -> Config:
    """Check values against the schema, then the sections against each other."""
    given = {key for key, value in values.items() if value is not None}
    data = values.get("data")
    has_logbook = isinstance(data, Mapping) and bool(data.get("logbook"))
    alone = (has_logbook or given & set(COMPANION_SOURCES)) and not given & set(MODEL_SECTIONS)
    if "stated_depletion" in given:
        alone, values = False, {"indices": {}, **values}
    if has_logbook:
        implied = ["logbook", "catch_rates"] if alone else ["logbook"]
        values = {**values, **{key: {} for key in implied if key not in given}}
    defaults = edition_defaults(values, values.get("edition"))
    for key, default in defaults.items():
        values = with_value(values, key, default)
    try:
        config = (ConfigWithoutModel if alone else Config).model_validate(values)
    except ValidationError as error:
        raise InputError(*_explain(error.errors(), places or {})) from None
    for key in defaults:
        mark_unset(config, key)
    problems = list(_truths_as_numbers(values, config.model_dump(), (), places or {}))
    if problems := problems or list(inconsistencies(config)):
        raise InputError(*problems)
    return config


def as_typed(overrides: Mapping[str, Any], arguments: Sequence[str] | None) -> dict[str, Any]:
    """The values of --config, read again from its arguments. Snakemake makes 1.1 of `1.10`."""
    typed = dict(overrides)
    for argument in arguments or ():
        key, _, text = argument.partition("=")
        if text.lstrip().startswith(("{", "[")):
            parse_yaml(text, f"--config {key}")  # Snakemake keeps the text of all within brackets.
        elif isinstance(typed.get(key), int | float):
            typed[key] = text
    return typed


def _truths_as_numbers(
    given: Any, read: Any, key: tuple[str, ...], places: Places
) -> Iterator[str]:
    """Pydantic would take true for 1, and `fixed: false` would hold a parameter at 0."""
    if isinstance(given, bool) and type(read) in (int, float):
        yield (
            f"{places.get(key, 'Config')}: {'.'.join(key)} is {str(given).lower()}, and must be a "
            "number. Give one, or remove the key."
        )
    elif isinstance(given, list) and isinstance(read, list | tuple):
        for number, pair in enumerate(zip(given, read, strict=False)):
            yield from _truths_as_numbers(*pair, (*key, str(number)), places)
    elif isinstance(given, Mapping) and isinstance(read, dict):
        by_text = {str(name): value for name, value in read.items()}
        for name, value in given.items():
            yield from _truths_as_numbers(value, by_text.get(str(name)), (*key, str(name)), places)


def _read(file: Path, places: Places, children: tuple[Path, ...]) -> dict[str, Any]:
    if file.resolve() in children:
        raise InputError(f"{file} extends itself, directly or not. Remove one `extends`.")
    tree, values = read_yaml(file)
    if not isinstance(values, dict):
        raise InputError(f"{file} holds no settings. Write them as `key: value` lines.")
    if "extends" in values:
        parent = _parent_file(values.pop("extends"), file)
        values = merge(_read(parent, places, (*children, file.resolve())), values)
    if repeats := _note_places(tree, file, (), places):
        raise InputError(*repeats)
    return values


def _parent_file(name: Any, child: Path) -> Path:
    for folder in (child.parent, Path(), EXAMPLE_CONFIG.parent, WORKFLOW):
        candidate = folder / str(name)
        if candidate.is_file() and candidate.resolve() != child.resolve():
            is_example = candidate.resolve() == EXAMPLE_CONFIG.resolve()
            return PUBLISHED_CONFIG if is_example and child.resolve() not in METHODS else candidate
    raise InputError(
        f"{child}: `extends` names {name}, and there is no other such file. Give a path from "
        "the folder of this config, or the name of a config that ships with crabstock."
    )


def _note_places(node: Any, file: Path, path: tuple[str, ...], places: Places) -> list[str]:
    """Record where each key is, and return a problem for each that is given twice."""
    repeats = []
    if isinstance(node, yaml.SequenceNode):
        for number, item in enumerate(node.value):
            repeats += _note_places(item, file, (*path, str(number)), places)
    if isinstance(node, yaml.MappingNode):
        lines: dict[str, int] = {}
        for key, value in node.value:
            here, line = (*path, str(key.value)), key.start_mark.line + 1
            places[here] = f"{file}, line {line}"
            if here[-1] in lines:
                repeats.append(
                    f"{places[here]}: {'.'.join(here)} is a duplicate of line "
                    f"{lines[here[-1]]}. Keep one of the two."
                )
            lines[here[-1]] = line
            repeats += _note_places(value, file, here, places)
    return repeats


def _is_set(values: Any, key: tuple[str, ...]) -> bool:
    for part in key:
        if not isinstance(values, Mapping) or part not in values:
            return False
        values = values[part]
    return True


def _explain(errors: list[ErrorDetails], places: Places) -> list[str]:
    problems = []
    for error in errors:
        key, section = _locate(error["loc"])
        if error["type"] == "literal_error" and isinstance(error["input"], dict):
            continue  # The other arm of the union has the useful message.
        if error["type"] == "extra_forbidden":
            keys = [field.alias or name for name, field in section.model_fields.items()]
            remedy = f"is not a known key. {suggestion(key[-1], keys)}"
        elif error["type"] == "missing":
            remedy = "is missing. Add it, or use `extends` to take it from another config."
        elif error["type"] == "value_error":
            remedy = f"is not usable: {error['msg'].removeprefix('Value error, ')}."
        elif error["type"] in ("float_parsing", "int_parsing") and "," in str(error["input"]):
            remedy = f"is {error['input']!r}. Write a number with no comma, as 1000 or 0.5."
        elif error["type"] in ("float_parsing", "int_parsing"):
            is_free = "[number]" in error["loc"]
            or_name = " or a parameter's name" if is_free else ". Give one, or remove the key"
            remedy = f"is {error['input']!r}. It must be a number{or_name}."
        else:
            remedy = f"is {error['input']!r:.200}. {error['msg'].replace('Input', 'It', 1)}."
        known = (places[key[:n]] for n in range(len(key), 0, -1) if key[:n] in places)
        place = places.get(key, "Config") if error["type"] != "missing" else next(known, "Config")
        problems.append(f"{place}: {'.'.join(key)} {remedy}")
    return list(dict.fromkeys(problems))


def _locate(location: tuple[int | str, ...]) -> tuple[tuple[str, ...], Any]:
    """An error's key without pydantic's labels for union arms, and the section that holds it."""
    key: list[str] = []
    holder: Any = Config
    section: Any = Config
    entry_next = False
    for part in map(str, location):
        if "[" in part or (section and part == section.__name__):
            continue
        key.append(part)
        if entry_next:
            entry_next = False
        elif section:
            holder = section
            if field := section.model_fields.get(part):
                section = section_type(field.annotation)
                entry_next = str(field.annotation).startswith(("dict[", "list["))
    return tuple(key), holder
