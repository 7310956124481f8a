"""The sections that rest on the length model, with the settings and files that each reads."""

from pathlib import PurePath

from crabstock.config.companions import COMPANION_SOURCES
from crabstock.config.sources import simulated_sources, sources_in_use
from crabstock.workflow.boat_counts import HARVEST_KEYS, INDEX_KEYS, harvest_boats, index_boats
from crabstock.workflow.plan import BASE, Plan

HARVEST = "inputs/harvest.csv"
MODEL = f"models/{BASE}"
FIT = f"{MODEL}/fit.json"
MCMC = f"{MODEL}/mcmc.json"
PARAMETERS = f"{MODEL}/parameters.csv"
POSTERIOR_SUMMARY = f"{MODEL}/posterior_summary.csv"
POINTS = "advice/reference_points.csv"
STATUS = "advice/status.json"
BANDS = "advice/trajectory_bands.csv"

SHORT_NAMES = {
    STATUS: "status",
    BANDS: "bands",
    "inputs/size_compositions.csv": "sizes",
}
"""A section reads a file by its name without the suffix, unless it is listed here."""

LOOKUPS = ("regions", "biology_at_size", "growth_transition")


def declare_model_sections(plan: Plan) -> None:
    def declare(name: str, keys: list[str], files: list[str], **boats: str) -> None:
        named = {SHORT_NAMES.get(f, PurePath(f).stem): f"{plan.results}/{f}" for f in files}
        plan.section(name, keys=list(dict.fromkeys(["years", *keys])), files=named | boats)

    declare(
        "summary",
        ["reference_points", *HARVEST_KEYS],
        [HARVEST, FIT, MCMC, POINTS, STATUS, BANDS],
        **harvest_boats(plan),
    )
    declare(
        "data",
        ["indices", "samples", "report.management_history", *HARVEST_KEYS, *INDEX_KEYS],
        [HARVEST, "inputs/indices.csv", "inputs/size_compositions.csv"],
        **harvest_boats(plan),
        **index_boats(plan),
    )
    declare("methods", ["fleets", "surveys"], [PARAMETERS, FIT, MCMC, STATUS])
    declare(
        "stock",
        ["stock.size_measure", "fleets", "retention", "population", "reference_points"],
        [
            *(PARAMETERS, POSTERIOR_SUMMARY, FIT, POINTS, STATUS, BANDS),
            *(f"{MODEL}/{name}.csv" for name in ("selectivity", "growth", "recruitment_season")),
            *(f"advice/{name}.csv" for name in ("yield_curve", "monthly_bands")),
        ],
    )
    declare(
        "projections",
        ["reference_points", "projections"],
        [POINTS, BANDS, *(f"advice/{name}.csv" for name in ("projections", "risk", "rebuilding"))],
    )
    declare("posterior", [], [f"{MODEL}/posterior.csv", POSTERIOR_SUMMARY, PARAMETERS, FIT, MCMC])
    declare(
        "fits",
        ["stock.size_measure", "sizes", "indices", "samples", *INDEX_KEYS],
        [f"{MODEL}/index_fit.csv", f"{MODEL}/size_fit.csv", FIT],
        **index_boats(plan),
    )
    if _has_known_truth(plan):
        declare("recovery", [], [BANDS, "example/truth.csv"])


def _has_known_truth(plan: Plan) -> bool:
    """Whether every record of the fishery and its surveys is the example's."""
    simulated = simulated_sources(plan.config)
    return bool(simulated) and all(
        source in LOOKUPS or (source in simulated and len(plan.files(source)) == 1)
        for source in sources_in_use(plan.config)
        if source not in COMPANION_SOURCES.values()
    )
