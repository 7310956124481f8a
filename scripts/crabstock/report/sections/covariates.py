"""The screen of environmental series."""

from crabstock.config.base import labels_of
from crabstock.diagnostics.covariates import FEWEST_YEARS, SIGNIFICANT
from crabstock.report.section import Section
from crabstock.report.settings import IndexPage


def draw(section: Section, config: IndexPage) -> None:
    table = section.read("screen")
    labels = labels_of(config.indices)
    table["series"] = [labels.get(name, "Recruitment") for name in table["index"]]
    section.table("every_lag", table)
    tested = table.dropna(subset="p")
    best = tested.loc[tested.groupby(["covariate", "series"], sort=False)["p"].idxmin()]
    section.table("strongest", best)
    section.facts(
        found=best[best.adjusted_p < SIGNIFICANT],
        longest_lag=table.lag.max(),
        untested=len(table) - len(tested),
        fewest_years=FEWEST_YEARS,
    )
