"""`make validate`: the long comparisons, which rewrite their tables in the docs."""

import os
import subprocess
import sys
from pathlib import Path

import accessibility
import calibration
import class_width
import flat_indices
import king_prawn
import logbook_faults
import real_stocks
import reruns
import spanner_crab

import release_1
from crabstock.estimation.compile import compile_kernel


def public_data() -> Path:
    if not (folder := os.environ.get("CRABSTOCK_PUBLIC_DATA")):
        sys.exit("Set CRABSTOCK_PUBLIC_DATA to the folder of public data sets.")
    return Path(folder).resolve()


PARTS = {
    "real_stocks": lambda: real_stocks.validate(public_data()),
    "release_1": release_1.validate,
    "long_tests": lambda: subprocess.run(
        [sys.executable, "-m", "pytest", "-qm", "long"], check=True
    ),
    "reruns": reruns.validate,
    "king_prawn": king_prawn.validate,
    "spanner_crab": spanner_crab.validate,
    "accessibility": accessibility.validate,
    "class_width": class_width.validate,
    "logbook_faults": logbook_faults.validate,
    "growth": calibration.validate_growth,
    "flat_indices": flat_indices.validate,
    "changes": calibration.validate_changes,
    "calibration": lambda: calibration.validate(public_data()),
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"There is no part {unknown.pop()}. The parts are: {', '.join(PARTS)}.")
    compile_kernel()
    for name in sys.argv[1:] or PARTS:
        PARTS[name]()
