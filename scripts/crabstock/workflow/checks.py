"""Which input files each check reads."""

from pathlib import Path

from crabstock.config.companions import COMPANION_SOURCES
from crabstock.config.sources import simulated_sources, sources_in_use
from crabstock.paths import WORKFLOW
from crabstock.preparation.model_tables.needs import MODEL_TABLES
from crabstock.workflow.plan import Plan


def check_scopes(plan: Plan) -> dict[str, list[str]]:
    """The sources that each check reads. Users' own files do not wait for the simulator."""
    if not plan.config.has_model:
        return {}
    in_use = [s for s in sources_in_use(plan.config) if s not in COMPANION_SOURCES.values()]
    simulated = simulated_sources(plan.config)
    given = [name for name in in_use if name not in simulated]
    raw_files = [file for name in given if name not in MODEL_TABLES for file in plan.files(name)]
    mixed = simulated and not all(Path(f).is_relative_to(WORKFLOW / "data") for f in raw_files)
    return {"files": given} | ({"with_example": in_use} if mixed else {})


def checks(plan: Plan) -> list[str]:
    """The markers that every target asks for."""
    markers = [f"inputs/checked_{scope}.txt" for scope in check_scopes(plan)]
    markers += ["companions/checked.txt"] if plan.config.companions else []
    return [plan.path(marker) for marker in markers]
