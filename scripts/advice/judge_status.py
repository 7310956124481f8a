"""Judge the stock in its rule's terms, and carry on the record of its limits."""

from pathlib import Path

from crabstock.advice import determinations as judged
from crabstock.advice.settings import StatusSettings
from crabstock.advice.unit_doubts import of_past_limits
from crabstock.findings import note
from crabstock.tables.write import read_json, read_result, write_json, write_table
from crabstock.workflow.job import Job


def run(config: StatusSettings, job: Job) -> None:
    files, last = job.inputs, config.years.last
    medians = read_result(files["points"]).set_index("quantity")["median"].to_dict()
    records = [judged.adopted(read_result(files["adopted"])), judged.set_by(medians, last)]
    if "earlier" in files:
        if Path(files["earlier_limits"]).stat().st_size:
            records.append(read_result(files["earlier_limits"]).set_index("fishing_year"))
        records.append(judged.set_in(read_json(files["earlier"])))
    table = judged.past_limits(records, bands := read_result(files["bands"]), last)
    note(*of_past_limits(records[0], bands))
    write_table(table.reset_index(), job.outputs["past_limits"])
    limit_t = table["overfishing_limit_t"][last]
    found = {
        name: judged.determinations(read_result(files[name]), config.reference_points, limit_t)
        for name in ("base", "ensemble")
        if name in files
    }
    write_json(found, job.outputs["determinations"])
