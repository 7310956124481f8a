"""One step's best fit and advice."""

import hashlib
import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from crabstock.advice.at_best_fit import results_and_trajectory
from crabstock.bridge.tables import Tables, checked
from crabstock.config.settings import AdviceSettings
from crabstock.errors import InputError
from crabstock.estimation.fit import best_fit
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.log import progress
from crabstock.tables.write import csv_text, read_json, write_json


def remembered_fit(settings: dict[str, Any], tables: Tables, code: str, memo: Path) -> Any:
    """An edit to any of this year's data reruns every step's job, since they share its tables. So
    each keeps its last result, with the hash of all that it followed from."""
    texts = {name: csv_text(table) for name, table in tables.items()}
    key = hashlib.sha256(json.dumps([settings, texts, code]).encode()).hexdigest()
    with suppress(OSError, ValueError, LookupError):
        return read_json(memo)[key]
    progress("Fitting")
    write_json({key: refit(AdviceSettings.model_validate(settings), tables)}, memo)
    return read_json(memo)[key]


def refit(settings: AdviceSettings, tables: Tables) -> dict[str, Any]:
    try:
        fit = best_fit(Problem(settings, ModelTables(**checked(settings, tables))))  # type: ignore[arg-type]
        if not fit.minimum.converged or fit.unsettled:
            return {"failure": "The fit did not converge."}
        results, trajectory = results_and_trajectory(fit.problem.model, fit.values, settings)
    except InputError as error:
        return {"failure": str(error)}
    return {"objective": fit.minimum.value, "results": results, "trajectory": trajectory}
