"""Print the config reference from the schema. Run it through `make docs`."""

import json
import sys
import types
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from crabstock.config.base import Section
from crabstock.config.schema import KEYS, Config

OPENING = """\
# Config reference

`make docs` writes this page from the schema in `scripts/crabstock/config/`.

A config is a YAML file. It holds a whole stock, or starts with `extends: FILE` and lists the
differences: mappings merge key by key, lists replace, and `null` removes a key. An entry under
`scenarios` or `parameters` is replaced whole, as are `daily_costs`, `effort` and `below_size_mm`.
`FILE` is looked for beside the config, then in the working folder, then among the configs
that ship with crabstock.
`--config KEY=VALUE` overrides both. An unknown, repeated or out-of-range key stops the run.

Save a config as UTF-8. Numbers are decimal, so `010` is ten, and have no comma. A name keeps the
text that was typed, as `007` and `NO` do. `yes` and `no` serve only where a key is true or false.

A config is only data. `crabstock run` refuses `__use_yte__`, aliases that loop or multiply, and
nesting over 50 deep. Plain `snakemake` reads the file before crabstock can object, and both read
any `profiles/` in the working folder, so look at those in a project from someone else.
"""
PLAIN = {str: "text", int: "whole number", float: "number", bool: "true or false"}
LIMITS = {"ge": "≥", "gt": ">", "le": "≤", "lt": "<"}


def reference() -> str:
    return OPENING + "".join(_tables(Config, "Top level", {}))


def _tables(section: Any, title: str, done: dict[Any, str]) -> Iterator[str]:
    """A section's table, then those of the sections inside it that have none yet."""
    inner = {}
    rows = []
    for name in KEYS if section is Config else section.model_fields:
        field = section.model_fields[name]
        key = name if section is Config else f"{title.strip('`').partition(' as ')[0]}.{name}"
        meaning = _one_line(field.description)
        children = list(_sections_in(field.annotation))
        for child in children:
            place = key + (".NAME" if get_origin(field.annotation) is dict else "")
            place += f" as {child.__name__}" if len(children) > 1 else ""
            if child not in done:
                done[child] = inner[child] = place
            anchor = done[child].replace(".", "").replace(" ", "-").lower()
            meaning = f"{meaning} See [`{done[child]}`](#{anchor}).".strip()
        kind = _kind(field.annotation) + _limits(field.metadata)
        rows.append(f"| `{field.alias or name}` | {kind} | {_default(field)} | {meaning} |\n")
    yield f"\n## {title}\n\n{_one_line(section.__doc__)}\n\n"
    yield "| Key | Value | Default | Meaning |\n|---|---|---|---|\n" + "".join(rows)
    for child, key in inner.items():
        yield from _tables(child, f"`{key}`", done)


def _sections_in(annotation: Any) -> Iterator[Any]:
    if isinstance(annotation, type) and issubclass(annotation, Section):
        yield annotation
    for part in get_args(annotation):
        yield from _sections_in(part)


def _kind(annotation: Any) -> str:
    origin, parts = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _kind(parts[0]) + _limits(getattr(parts[1], "metadata", []))
    if origin in (Union, types.UnionType):
        return " or ".join(dict.fromkeys(_kind(p) for p in parts if p is not types.NoneType))
    if origin is Literal:
        return " or ".join(f"`{part}`" for part in parts)
    if origin is dict:
        return f"{_kind(parts[0])} → {_kind(parts[1])}"
    if origin in (list, tuple):
        return f"{'list' if origin is list else 'pair'} of {_kind(parts[0])}"
    return PLAIN.get(annotation, "section")


def _limits(metadata: list[Any]) -> str:
    found = [f"{s} {getattr(m, n):g}" for m in metadata for n, s in LIMITS.items() if hasattr(m, n)]
    return f" ({', '.join(found)})" if found else ""


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    if field.default is None or isinstance(field.default, Section):
        return ""
    return f"`{json.dumps(field.default, default=lambda _: {}, ensure_ascii=False)}`"


def _one_line(text: str | None) -> str:
    return " ".join((text or "").split()).replace("|", "\\|")


if __name__ == "__main__":
    sys.stdout.buffer.write(reference().encode())
