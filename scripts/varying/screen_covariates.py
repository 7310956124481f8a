"""Set each environmental series against the recruitment deviations and the index residuals."""

from crabstock.diagnostics.covariates import SIGNIFICANT, screen, unexplained
from crabstock.diagnostics.settings import ScreenSettings
from crabstock.log import announce
from crabstock.tables.write import read_result, write_table
from crabstock.workflow.job import Job


def run(config: ScreenSettings, job: Job) -> None:
    tables = {name: read_result(file) for name, file in job.inputs.items()}
    series = unexplained(config, tables["trajectory"], tables["index_fit"])
    table = screen(tables["covariates"], series, config.diagnostics.covariate_lags)
    write_table(table, job.outputs["screen"])
    tried, found = table["adjusted_p"].count(), (table["adjusted_p"] < SIGNIFICANT).sum()
    announce(f"Of {tried} correlations with a covariate, {found} are beyond chance.")
