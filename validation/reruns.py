"""Random histories of a project's folder, each held to the results of a fresh run."""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from typing import Any

from commands import fresh_folder, write_table

from histories import SHORT, Histories

SEEDS = {"The fits, MCMC and one section": range(190), "The whole report": range(190, 200)}


def _share(folder: Any, targets: list[str], seeds: range) -> list[Any]:
    histories, found = Histories(folder, targets), []
    for seed in seeds:
        found.append(histories.faults(seed))
        print(seed, *found[-1], flush=True)
    return found


def validate() -> None:
    folder, rows, is_stale = fresh_folder("reruns"), {}, False
    for (name, seeds), targets in zip(SEEDS.items(), (SHORT, ["all"]), strict=True):
        with ProcessPoolExecutor(2) as pool:
            halves = [
                pool.submit(_share, folder / f"{name} {n}", targets, seeds[n::2]) for n in (0, 1)
            ]
        found = [history for half in halves for history in half.result()]
        events = Counter(event for story, _ in found for event, _ in story)
        stale = sum(bool(faults) for _, faults in found)
        counts = len(found), events.total(), events["kill"], stale
        rows[name] = list(map(str, counts))
        is_stale |= stale > 0
    header = ["Last run", "Histories", "Events", "Of which kills", "With any file that differs"]
    write_table("reruns", header, rows)
    if is_stale:
        sys.exit("Some histories left results that a fresh run does not give.")
