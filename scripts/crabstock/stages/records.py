"""The files that go into an archive, and those that are read from an earlier run."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from crabstock.config.companions import COMPANION_DATA
from crabstock.config.schema import Config
from crabstock.config.variants import BASE
from crabstock.preparation.model_tables.needs import MODEL_TABLES, OBSERVATIONS
from crabstock.stages.documents import authors_files
from crabstock.stages.files import ACCOUNTS
from crabstock.workflow.plan import Plan
from crabstock.workflow.stage import Of

COMPARED = {
    "provenance": "provenance.json",
    "summary": "summary.json",
    "bands": "advice/trajectory_bands.csv",
    **{table: f"inputs/{table}.csv" for table in OBSERVATIONS},
}
ARCHIVED = (
    *("provenance.json", "summary.json", "report.pdf", "brief.pdf", *COMPARED.values()),
    *("advice/*.*", "ensemble/*.*", "diagnostics/*.*", "companions/*/*.*"),
    *("stated_depletion/*.*", "models/base/*.*"),
)
"""A pattern that reached into inputs/ could take confidential files."""
OF_A_LOGBOOK = ("commercial_harvest", "*_catch_rates", "catch_rate_indices", "*_audit")
"""With no model, these tables under inputs/ are the results."""


def compared_files(config: Config) -> dict[str, Any]:
    """Each file of the earlier run, as before_NAME, and of this one, as after_NAME."""
    earlier = Path(config.previous_results or "").expanduser()
    before = {f"before_{name}": earlier / file for name, file in COMPARED.items()}
    return before | {f"after_{name}": file for name, file in COMPARED.items()}


def previous_results_problems(config: Config) -> Iterator[str]:
    if config.previous_results is None:
        return
    earlier = Path(config.previous_results).expanduser()
    if earlier.resolve() == Path(config.results_dir).resolve():
        yield (
            "Config: previous_results is this run's results_dir, so the earlier results would be "
            "overwritten. Move them, or choose another results_dir."
        )
    elif absent := [file for file in COMPARED.values() if not (earlier / file).is_file()]:
        yield (
            f"Config: previous_results is {config.previous_results}, which has no "
            f"{absent[0]}. Give the results folder of a finished assessment."
        )


def archived_files(plan: Plan) -> dict[str, Any]:
    """All that the archive's job reads."""
    sources = (source for *_, source in archived_companions(plan))
    return {
        **authors_files(plan.config, for_word=True),
        **_archived_tables(plan),
        **(ACCOUNTS if plan.config.has_model else {}),
        "results": _archived_results(plan),
        "companions": [Path(file) for source in sources for file in source["path"]],
    }


def _archived_results(plan: Plan) -> list[Of]:
    """Those that the default run makes."""
    patterns = [
        *ARCHIVED,
        *(f"inputs/{name}.csv" for name in OF_A_LOGBOOK if not plan.config.has_model),
    ]
    is_archived = re.compile("|".join(patterns).replace(".", r"\.").replace("*", "[^/]*")).fullmatch
    tasks = [task for task in plan.tasks() if "all" in task.stage.targets]
    tasks += [task for model in plan.variants if model != BASE for task in plan.tasks(model)]
    return [
        Of(task.model, file)
        for task in tasks
        for file in task.stage.writes.values()
        if is_archived(file) and (task.model == BASE or file.startswith("models/"))
    ]


def _archived_tables(plan: Plan) -> dict[str, Of]:
    """The model-ready tables of the base and each scenario, by VARIANT/TABLE."""
    return {
        f"{name}/{table}": Of(name, f"inputs/{table}.csv")
        for name in (BASE, *plan.config.scenarios)
        for table in (MODEL_TABLES if plan.config.has_model else ())
        if (table in OBSERVATIONS and plan.config.is_fitted) or plan.variants[name].uses(table)
    }


def archived_companions(plan: Plan) -> list[tuple[str, str, str, dict[str, Any]]]:
    """For each companion's table: the variant, its key, its name in the archive, and its source."""
    found = []
    for name in (BASE, *plan.config.scenarios):
        for key in filter(plan.variants[name].uses, COMPANION_DATA):
            source = getattr(plan.variants[name].config.data, key)
            folder = "" if source == getattr(plan.config.data, key) else f"models/{name}/"
            found.append((name, key, f"{folder}inputs/{key}.csv", source.model_dump(mode="json")))
    return found
