"""The self-test's results."""

from crabstock.findings import Kind, warn
from crabstock.report.section import Section
from crabstock.report.settings import SelfTestPage

LABELS = {
    "exploitable_ratio": "Status",
    "biomass_over_proxy": "Status",
    "msy_t": "Maximum sustainable yield",
    "harvest_at_target_t": "Long-term harvest at the target",
    "overfishing_limit_t": "Overfishing limit",
    "recommended_harvest_t": "Recommended harvest",
}
MOST_BIAS = 0.1
LEAST_COVERAGE = 0.88


def draw(section: Section, config: SelfTestPage) -> None:
    table = section.read("summary")
    table["label"] = table.quantity.map(LABELS)
    section.table("results", table)
    points = config.reference_points
    judged = table[table.quantity.isin([points.status, "recommended_harvest_t"])]
    for row in judged.to_dict("records"):
        if abs(row["median_bias"]) > MOST_BIAS or row["coverage"] < LEAST_COVERAGE:
            warn(
                Kind.SELF_TEST,
                f"On {row['data_sets']} data sets simulated from this fit, the "
                f"{row['label'].lower()} was typically {abs(row['median_bias']):.0%} too "
                f"{'high' if row['median_bias'] > 0 else 'low'}, and its 95% interval held the "
                f"truth in {row['coverage']:.0%} of them.",
                row["quantity"],
            )
