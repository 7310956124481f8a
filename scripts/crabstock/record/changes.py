"""What differs between two runs."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

TABLE_KEYS = {
    "harvest": ["year", "month", "fleet", "sector"],
    "indices": ["index", "year", "month"],
    "size_compositions": ["sample", "year", "month", "sex", "size_mm"],
}
TABLE_VALUES = {"harvest": "harvest_kg", "indices": "value", "size_compositions": "count"}


def changed_settings(before: Mapping[str, Any], after: Mapping[str, Any]) -> pd.DataFrame:
    """A row for each key whose value differs. A section in one run alone is one row."""
    return pd.DataFrame(_differences(before, after, ""), columns=["key", "before", "after"])


def _differences(before: Any, after: Any, key: str) -> Iterator[tuple[str, str, str]]:
    if isinstance(before, Mapping) and isinstance(after, Mapping):
        for name in {**before, **after}:
            yield from _differences(before.get(name), after.get(name), f"{key}.{name}".lstrip("."))
    elif before != after and _text(before) != _text(after):
        yield key, _text(before), _text(after)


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
    keys, value = TABLE_KEYS[name], TABLE_VALUES[name]
    old, new = (table.set_index(keys)[value].astype(float) for table in (before, after))
    shared = old.index.intersection(new.index)
    revised = shared[~np.isclose(old[shared], new[shared], rtol=1e-9, atol=0)]
    relative = (new[revised] - old[revised]).abs() / np.maximum(old[revised], new[revised])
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
    """The posterior median and best fit of each headline result that both summaries have."""
    rows = [
        {"quantity": name}
        | {
            f"{part}_{when}": run[name][part]
            for when, run in (("before", before), ("after", after))
            for part in ("median", "estimate")
        }
        for name, value in after.items()
        if isinstance(value, Mapping) and "median" in value and name in before
    ]
    return pd.DataFrame(rows)
