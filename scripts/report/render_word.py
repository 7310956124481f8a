"""Write the report as a Word file."""

from pathlib import Path

from crabstock.config.schema import Config
from crabstock.report.contents import filler_of
from crabstock.report.document import TEMPLATES
from crabstock.report.formats.word import write_word
from crabstock.workflow.job import Job


def run(config: Config, job: Job) -> None:
    filler = filler_of(config, job.inputs, job.details["declared"], job.is_simulated, job.findings)
    template = Path(job.inputs["word_template"]) if "word_template" in job.inputs else None
    write_word(filler.report, Path(job.outputs["docx"]), TEMPLATES, template)
