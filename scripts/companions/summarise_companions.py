"""Write summary.json for a stock that has no length model."""

from crabstock.advice.headlines import heading
from crabstock.advice.settings import NameSettings
from crabstock.companions.headlines import companion_headlines
from crabstock.gate.gate import Gate
from crabstock.gathering import gather
from crabstock.report.catch_rate_headlines import catch_rate_headlines
from crabstock.tables.write import write_json
from crabstock.workflow.job import Job


def run(config: NameSettings, job: Job) -> None:
    summary = {
        **heading(config, job.is_simulated),
        **catch_rate_headlines(job.inputs),
        **companion_headlines(Gate(job.inputs)),
        **gather(job.findings, config).for_summary(),
    }
    write_json(summary, job.outputs["summary"])
