"""Check the input files and the settings that refer to them."""

from pathlib import Path

from crabstock.log import announce
from crabstock.preparation.model_tables.input_checks import check_inputs
from crabstock.preparation.model_tables.needs import Needs
from crabstock.preparation.settings import CheckSettings
from crabstock.tables.problems import counted
from crabstock.workflow.job import Job


def run(config: CheckSettings, job: Job) -> None:
    needs = Needs.model_validate_json(job.details["needs"])
    rows = check_inputs(config, needs, job.details["sources"])
    lines = [f"data.{name}: {counted(count, 'row')}\n" for name, count in rows.items()]
    Path(job.outputs["passed"]).write_text("".join(lines), encoding="utf-8")
    announce(f"No problems in {counted(len(rows), 'table')}: {', '.join(rows)}.")
