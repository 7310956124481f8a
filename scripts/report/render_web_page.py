"""Write the report as one HTML file."""

from pathlib import Path

from crabstock.config.schema import Config
from crabstock.report.contents import filler_of
from crabstock.report.document import TEMPLATES
from crabstock.report.formats.web_page import write_web_page
from crabstock.workflow.job import Job


def run(config: Config, job: Job) -> None:
    filler = filler_of(config, job.inputs, job.details["declared"], job.is_simulated, job.findings)
    write_web_page(filler.report, Path(job.outputs["html"]), TEMPLATES)
