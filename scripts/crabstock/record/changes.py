"""What differs between two runs."""

import json
from collections.abc import Iterator, Mapping
from typing import Any, get_args, get_origin

import numpy as np
import pandas as pd
from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from crabstock.config.schema import Config

TABLE_KEYS = {
    "harvest": ["year", "month", "fleet", "sector"],
    "indices": ["index", "year", "month"],
    "size_compositions": ["sample", "year", "month", "sex", "size_mm"],
}
TABLE_VALUES = {
    "harvest": ["harvest_kg", "harvest_number"],
    "indices": ["value"],
    "size_compositions": ["count"],
}


def changed_settings(before: Mapping[str, Any], after: Mapping[str, Any]) -> pd.DataFrame:
    """A row for each key whose value differs. A section in one run alone is one row.

    A key that the earlier run's version did not have is no change while it is at its default.
    """
    rows = _differences(before, after, "", [Config])
    return pd.DataFrame(rows, columns=["key", "before", "after"])


def _differences(
    before: Any, after: Any, key: str, forms: list[Any]
) -> Iterator[tuple[str, str, str]]:
    """`forms` are the sections and mappings that the schema allows at this key."""
    if isinstance(before, Mapping) and isinstance(after, Mapping):
        for name in {**before, **after}:
            models = (form for form in forms if get_origin(form) is not dict)
            fields = [model.model_fields[name] for model in models if name in model.model_fields]
            defaults = (f.default for f in fields if not f.is_required())
            if name not in before and after[name] in map(_as_recorded, defaults):
                continue
            types = [field.annotation for field in fields]
            types += [get_args(form)[1] for form in forms if get_origin(form) is dict]
            inner = [form for annotation in types for form in _forms(annotation)]
            place = f"{key}.{name}".lstrip(".")
            yield from _differences(before.get(name), after.get(name), place, inner)
    elif before != after and _text(before) != _text(after):
        yield key, _text(before), _text(after)


def _forms(annotation: Any) -> list[Any]:
    if get_origin(annotation) is dict or isinstance(annotation, type(BaseModel)):
        return [annotation]
    return [form for part in get_args(annotation) for form in _forms(part)]


def _as_recorded(default: Any) -> Any:
    return to_jsonable_python(default, exclude_none=True)


def _text(value: Any) -> str:
    if value is None or isinstance(value, Mapping):
        return "not set" if value is None else "set"
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def changed_files(before: list[dict[str, str]], after: list[dict[str, str]]) -> dict[str, str]:
    """By key under `data`: added, removed, changed or unchanged. Renaming a file is no change."""
    old, new = (
        {
            f["source"]: sorted(g["sha256"] for g in files if g["source"] == f["source"])
            for f in files
        }
        for files in (before, after)
    )
    in_both = {
        name: "unchanged" if old[name] == new[name] else "changed" for name in old if name in new
    }
    return dict.fromkeys(old, "removed") | dict.fromkeys(new, "added") | in_both


def changed_rows(name: str, before: pd.DataFrame, after: pd.DataFrame) -> dict[str, Any]:
    """How one model-ready table differs."""
    keys, values = TABLE_KEYS[name], TABLE_VALUES[name]
    old, new = (t.set_index(keys).reindex(columns=values).astype(float) for t in (before, after))
    shared = old.index.intersection(new.index)
    is_same = np.isclose(old.loc[shared], new.loc[shared], rtol=1e-9, atol=0, equal_nan=True)
    revised = shared[~is_same.all(axis=1)]
    # A row that went from weight to numbers is revised, but by no amount.
    then, now = old.loc[revised], new.loc[revised]
    relative = ((now - then).abs() / np.maximum(then, now)).max(axis=1)
    return {
        "table": name,
        "rows_before": len(old),
        "added": len(new) - len(shared),
        "removed": len(old) - len(shared),
        "revised": len(revised),
        "median_revision": relative.median(),
        "largest_revision": relative.max(),
    }


def changed_headlines(before: Mapping[str, Any], after: Mapping[str, Any]) -> pd.DataFrame:
    """The posterior median and best fit of each headline result, missing where a run has none."""
    rows = [
        {"quantity": name}
        | {
            f"{part}_{when}": run.get(name, {}).get(part)
            for when, run in (("before", before), ("after", after))
            for part in ("median", "estimate")
        }
        for name, value in {**before, **after}.items()
        if isinstance(value, Mapping) and "median" in value
    ]
    return pd.DataFrame(rows)
