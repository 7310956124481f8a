"""Many more planted faults than the tests have time for."""

from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from commands import write_table

from planted_faults import FAULTS, assessed, planted

SEEDS = range(200, 230)
"""Others than those on which the checks' thresholds were chosen."""


def trials(fault: str) -> list[tuple[float, bool, set[str]]]:
    with TemporaryDirectory() as folder:
        return [planted(partial(assessed, Path(folder)), fault, seed) for seed in SEEDS]


def validate() -> None:
    with ProcessPoolExecutor() as pool:
        every = [trial for own in pool.map(trials, FAULTS) for trial in own]
    named = [is_named for change, is_named, _ in every if change > np.log(1.1)]
    counts = len(every), len(named), sum(named), sum(bool(names) for *_, names in every)
    header = ["", "Planted", "Moved the trend by 10%", "Of those, named", "Warned of when clean"]
    write_table("logbook_faults", header, {"Logbooks": list(map(str, counts))})
