"""Decide which of a logbook's figures are hidden, for all that is published."""

from typing import Any

from crabstock.gate.hidden_harvest import exposes_a_boat, harvest_map, hidden_harvest, shows_season
from crabstock.gate.hidden_rates import hidden_rates, scaled_from_hidden
from crabstock.gate.settings import GateSettings
from crabstock.tables.write import read_result, write_json
from crabstock.workflow.job import Job


def run(config: GateSettings, job: Job) -> None:
    tables, rule = {name: read_result(file) for name, file in job.inputs.items()}, config.report
    hidden: dict[str, Any] = {"rule": rule.model_dump(), "years": config.years.model_dump()}
    grids, is_recent = {}, False
    if "records" in tables:
        hidden |= hidden_rates(tables["records"], config)
        hidden["indices"] = job.details["indices"]
    if "recreational" in tables:
        hidden["recreational"] = scaled_from_hidden(tables["recreational"], tables["rates"], rule)
    if "landings" in tables:
        cells = hidden_harvest(tables["landings"], rule)
        hidden |= {"harvest": cells, "shows_season": shows_season(tables["boats"], rule)}
        grids = harvest_map(tables["landings"], cells, config.years, rule)
        if earning := job.details["earning"]:
            sector, first_year = earning["sector"], earning["from"]
            is_recent = exposes_a_boat(tables["landings"], cells, sector, first_year, rule)
    write_json(hidden | {"recent_earnings": is_recent}, job.outputs["hidden"])
    write_json(grids, job.outputs["map"])
