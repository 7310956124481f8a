"""Run release 1's example from its raw files, and hold the results to what release 1 gave."""

import json
import shutil
import sys

import pandas as pd
from commands import crabstock, fresh_folder, summary_in, write_table

from crabstock.paths import WORKFLOW

RELEASE = WORKFLOW / "tests" / "release_1"
TOLERANCE = 2e-4
"""The search for F at MSY stops within half of this."""


def validate() -> None:
    folder = fresh_folder("release_1")
    shutil.copy(RELEASE / "config.yaml", folder)
    crabstock("run", "--cores", 2, folder=folder)
    old, columns = (
        json.loads((RELEASE / f"example_{n}.json").read_text()) for n in ("summary", "columns")
    )
    new = summary_in(folder)
    estimates = [
        name for name, value in old.items() if isinstance(value, dict) and "estimate" in value
    ]
    gap = max(abs(new[name]["estimate"] / old[name]["estimate"] - 1) for name in estimates)
    lost = [
        table
        for table, names in columns.items()
        if not (folder / "results" / table).is_file()
        or not set(names) <= set(pd.read_csv(folder / "results" / table, nrows=0))
    ]
    rows = {
        f"Largest relative change in the {len(estimates)} best-fit headline results": [
            f"{gap:.0e}"
        ],
        f"Result tables, of {len(columns)}, that are missing or have lost a column": [
            str(len(lost))
        ],
    }
    write_table("release 1", ["Check", "Result"], rows)
    if lost or gap > TOLERANCE:
        sys.exit(f"The results differ from release 1's. Tables affected: {lost}")
