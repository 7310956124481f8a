"""Fill the templates with the drawn sections, and write the PDF."""

from pathlib import Path

from crabstock.config.schema import Config
from crabstock.report.contents import filler_of
from crabstock.report.document import TEMPLATES
from crabstock.report.formats.pdf import write_pdf
from crabstock.workflow.job import Job


def run(config: Config, job: Job) -> None:
    filler = filler_of(config, job.inputs, job.details["declared"], job.is_simulated, job.findings)
    write_pdf(filler.report, Path(job.outputs["pdf"]), [TEMPLATES])
