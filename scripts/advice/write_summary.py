"""Gather the headline results into summary.json."""

from crabstock.advice.headlines import headlines
from crabstock.advice.settings import SummarySettings
from crabstock.companions.headlines import companion_headlines
from crabstock.gathering import gather
from crabstock.tables.write import write_json
from crabstock.workflow.job import Job


def run(config: SummarySettings, job: Job) -> None:
    summary = headlines(config, job.inputs, job.is_simulated)
    summary |= companion_headlines(job.inputs)
    summary |= gather(job.findings, config).for_summary()
    write_json(summary, job.outputs["summary"])
