"""Import each public GMACS run without its output, fit it, and compare the two."""

import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
from commands import crabstock, fresh_folder, write_table

from crabstock.gmacs.files.run import read_run
from crabstock.gmacs.units import units_of

STOCKS = {
    "golden_king_crab": "Golden king crab",
    "golden_king_crab_dirichlet": "The same, Dirichlet",
    "st_matthew_king_crab": "St Matthew",
    "norton_sound_king_crab": "Norton Sound",
    "bristol_bay_king_crab": "Bristol Bay",
    "snow_crab": "Snow crab",
    "tanner_crab": "Tanner crab",
}


def validate(data: Path) -> None:
    columns = [_compared(data / stock / "gmacs", fresh_folder(stock)) for stock in STOCKS]
    rows = {label: [column.get(label, "") for column in columns] for label in columns[0]}
    write_table("real stocks", ["", *STOCKS.values()], rows)


def _compared(source: Path, folder: Path) -> dict[str, str]:
    hidden = shutil.ignore_patterns("*.out", "*.par", "*.rep")
    shutil.copytree(source, folder / "gmacs", ignore=hidden).chmod(0o755)
    crabstock("import-gmacs", "gmacs", ".", folder=folder)
    crabstock("run", "fit", "--cores", 2, folder=folder)
    run, results = read_run(source), folder / "results/models/base"
    assert run.output is not None
    tonnes, fit = units_of(run).biomass_kg / 1000, json.loads((results / "fit.json").read_text())
    ours_t = pd.read_csv(results / "trajectory.csv")["spawning_biomass_t"].to_numpy()
    theirs_t = tonnes * run.output.mature_biomass.to_numpy()
    # A run that starts empty has no biomass to compare in its first years.
    gaps = ours_t[theirs_t > 0] / theirs_t[theirs_t > 0] - 1
    column = {
        "Mature male biomass, median absolute difference": f"{np.median(abs(gaps)):.1%}",
        "The same in the last year": _signed(gaps[-1]),
    }
    points = pd.read_csv(results / "reference_points.csv", index_col="quantity")["estimate"]
    for name in ("biomass_proxy", "overfishing_limit") if run.output.reference_points else ():
        words, value_t = name.replace("_", " "), tonnes * getattr(run.output.reference_points, name)
        column[f"GMACS's {words}"] = f"{value_t:,.0f} t"
        column[f"Our {words}"] = _signed(points[f"{name}_t"] / value_t - 1)
    return column | {
        "Parameters": str(fit["estimated_parameters"]),
        "Converged": "yes" if fit["converged"] else "**no**",
    }


def _signed(share: float) -> str:
    return f"{share:+.1%}".replace("-", "−")
