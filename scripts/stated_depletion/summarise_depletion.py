"""Write summary.json for a stock whose depletion is stated."""

from crabstock.advice.headlines import heading, stated_headlines
from crabstock.advice.settings import SummarySettings
from crabstock.gate.gate import Gate
from crabstock.gathering import gather
from crabstock.tables.write import write_json
from crabstock.workflow.job import Job


def run(config: SummarySettings, job: Job) -> None:
    summary = heading(config, job.is_simulated) | stated_headlines(config, Gate(job.inputs))
    write_json(summary | gather(job.findings, config).for_summary(), job.outputs["summary"])
