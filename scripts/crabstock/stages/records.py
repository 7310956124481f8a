"""The files that go into an archive."""

import re
from pathlib import Path
from typing import Any

from crabstock.bridge.earlier import NEEDED
from crabstock.config.companions import COMPANION_DATA
from crabstock.config.variants import BASE
from crabstock.preparation.model_tables.needs import MODEL_TABLES, OBSERVATIONS
from crabstock.stages.documents import authors_files
from crabstock.stages.files import ACCOUNTS
from crabstock.workflow.plan import Plan
from crabstock.workflow.stage import Of

ARCHIVED = (
    *("provenance.json", "summary.json", "report.pdf", "brief.pdf", *NEEDED.values()),
    *("advice/*.*", "ensemble/*.*", "diagnostics/*.*", "companions/*/*.*"),
    *("stated_depletion/*.*", "models/base/*.*", "bridge/*.*"),
)
"""A pattern that reached into inputs/ could take confidential files."""
OF_A_LOGBOOK = ("commercial_harvest", "*_catch_rates", "catch_rate_indices", "*_audit")
"""With no model, these tables under inputs/ are the results."""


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
