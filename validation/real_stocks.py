"""Import each public GMACS run without its output, assess it, and compare the two."""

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
RESULTS = ["advice/trajectory_bands.csv", "advice/reference_points.csv", "models/base/mcmc.json"]


def validate(data: Path) -> None:
    columns = [_compared(data / stock / "gmacs", fresh_folder(stock)) for stock in STOCKS]
    rows = {label: [column.get(label, "") for column in columns] for label in columns[0]}
    write_table("real stocks", ["", *STOCKS.values()], rows)


def _compared(source: Path, folder: Path) -> dict[str, str]:
    hidden = shutil.ignore_patterns("*.out", "*.par", "*.rep")
    shutil.copytree(source, folder / "gmacs", ignore=hidden).chmod(0o755)
    crabstock("import-gmacs", "gmacs", ".", folder=folder)
    crabstock("run", *(f"results/{name}" for name in RESULTS), "--cores", 2, folder=folder)
    run = read_run(source)
    assert run.output is not None
    tonnes, results = units_of(run).biomass_kg / 1000, folder / "results"
    bands, points = (
        pd.read_csv(results / name, index_col="quantity")[["estimate", "median"]]
        for name in RESULTS[:2]
    )
    theirs_t = tonnes * run.output.mature_biomass.to_numpy()
    # A run that starts empty has no biomass to compare in its first years.
    has_crabs = theirs_t > 0
    gaps = bands.loc["spawning_biomass_t"].to_numpy()[has_crabs] / theirs_t[has_crabs, None] - 1
    column = {
        "Mature male biomass, median absolute difference": _pair(np.median(abs(gaps), axis=0), ""),
        "The same in the last year": _pair(gaps[-1]),
    }
    for name in ("biomass_proxy", "overfishing_limit") if run.output.reference_points else ():
        words, value_t = name.replace("_", " "), tonnes * getattr(run.output.reference_points, name)
        column[f"GMACS's {words}"] = f"{value_t:,.0f} t"
        column[f"Our {words}"] = _pair(points.loc[f"{name}_t"].to_numpy() / value_t - 1)
    fit, mcmc = (
        json.loads((results / f"models/base/{n}.json").read_text()) for n in ("fit", "mcmc")
    )
    return column | {
        "Fit and MCMC converged": "yes" if fit["converged"] and mcmc["converged"] else "**no**",
        "Fewest effective draws": f"{mcmc['min_ess_bulk']:,.0f}",
    }


def _pair(shares: np.ndarray, sign: str = "+") -> str:
    return "{} ({})".format(*(f"{share:{sign}.1%}".replace("-", "−") for share in shares))
