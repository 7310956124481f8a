"""The steps that changed something, as tables."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from crabstock.advice.at_best_fit import BY_YEAR

COLUMNS = ["step", "fishing_year", "converged", "failure", "objective"]


def step_table(outcomes: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    """Each headline result has its name in summary.json."""
    rows = [
        {key: outcome.get(key) for key in COLUMNS}
        | {"converged": "failure" not in outcome}
        | outcome.get("results", {})
        for outcome in outcomes
    ]
    return pd.DataFrame(rows)


def trajectories(outcomes: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    parts = [
        pd.DataFrame({"step": o["step"]} | o["trajectory"]) for o in outcomes if "results" in o
    ]
    return pd.concat(parts or [pd.DataFrame(columns=["step", "fishing_year", *BY_YEAR])])


def followed(table: pd.DataFrame) -> tuple[str, str]:
    """The column and name of the advice. Either end may have the other kind of reference points."""
    limit = "overfishing_limit_t"
    if limit in table and table.loc[table["converged"], limit].notna().all():
        return limit, "Overfishing limit"
    return "recommended_harvest_t", "Recommended harvest"


def in_words(table: pd.DataFrame) -> str:
    name, words = followed(table)
    lines = [f"{'Best fits, step by step':60}{words:>20}"]
    for row in table.to_dict("records"):
        shown = f"{row[name]:,.0f} t" if row["converged"] else "failed"
        lines.append(f"  {row['step'][:58]:58}{shown:>20}")
    return "\n".join(lines)
