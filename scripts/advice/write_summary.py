"""Gather the headline results into summary.json."""

from crabstock.advice.headlines import headlines
from crabstock.advice.settings import SummarySettings
from crabstock.companions.headlines import companion_headlines
from crabstock.gate.gate import Gate
from crabstock.gathering import gather
from crabstock.tables.write import write_json
from crabstock.workflow.job import Job


def run(config: SummarySettings, job: Job) -> None:
    files = Gate(job.inputs)
    summary = headlines(config, files, job.is_simulated)
    summary |= companion_headlines(files)
    summary |= gather(job.findings, config).for_summary()
    write_json(summary, job.outputs["summary"])
