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
CATCHES = f"{MODEL}/catches.csv"
POINTS = "advice/reference_points.csv"
STATUS = "advice/status.json"
BANDS = "advice/trajectory_bands.csv"

PERIOD_KEYS = ["periods", "biology", "fleets", "surveys", "retention", "indices"]
"""What `config.in_year` reads."""
MORTALITY_KEYS = ["biology", "parameters"]
"""These say whether M is shown for a month or a year."""

SHORT_NAMES = {
    STATUS: "status",
    BANDS: "bands",
    "inputs/size_compositions.csv": "sizes",
}
"""A section reads a file by its name without the suffix, unless it is listed here."""

LOOKUPS = ("regions", "biology_at_size", "growth_transition", "comparison")


def declare_model_sections(plan: Plan) -> None:
    def declare(name: str, keys: list[str], files: list[str], **boats: str) -> None:
        named = {SHORT_NAMES.get(f, PurePath(f).stem): f"{plan.results}/{f}" for f in files}
        plan.section(name, keys=list(dict.fromkeys(["years", *keys])), files=named | boats)

    config, every = plan.config, plan.config.distinct_settings()
    fleets = [fleet for settings in every for fleet in settings.fleets.values()]
    counts_others = any(fleet.harvest != "kept" for fleet in fleets)
    # Only a user's own table can be in numbers. Other stocks' data need not wait for the fit.
    landings = [HARVEST, CATCHES] if counts_others or plan.uses("harvest") else [HARVEST]
    sizes = ["stock.size_measure", "sizes"]
    declare(
        "summary",
        ["reference_points", *PERIOD_KEYS, *HARVEST_KEYS],
        [*landings, FIT, MCMC, POINTS, STATUS, BANDS],
        **harvest_boats(plan),
    )
    declare(
        "data",
        ["samples", "report.management_history", *PERIOD_KEYS, *HARVEST_KEYS, *INDEX_KEYS],
        [*landings, "inputs/indices.csv", "inputs/size_compositions.csv"],
        **harvest_boats(plan),
        **index_boats(plan),
    )
    declare(
        "methods",
        ["population", "reference_points", *PERIOD_KEYS, *MORTALITY_KEYS],
        [
            *(PARAMETERS, FIT, MCMC, STATUS, HARVEST, CATCHES),
            *(f"inputs/{name}.csv" for name in ("biology_at_size", "growth_transition")),
        ],
    )
    declare(
        "stock",
        [*sizes, "population", "reference_points", *PERIOD_KEYS, *MORTALITY_KEYS],
        [
            *(PARAMETERS, POSTERIOR_SUMMARY, FIT, POINTS, STATUS, BANDS, HARVEST, CATCHES),
            *(f"{MODEL}/{name}.csv" for name in ("selectivity", "growth", "recruitment_season")),
            *(f"advice/{name}.csv" for name in ("yield_curve", "monthly_bands")),
        ],
    )
    indices = [index for settings in every for index in settings.indices.values()]
    if any(i.kind == "abundance" and (i.per_unit or i.catchability) for i in indices):
        declare("catchability", ["indices"], [f"{MODEL}/catchability.csv"])
    if config.periods or config.biology.mortality:
        declare("schedules", [*sizes, *PERIOD_KEYS], [f"{MODEL}/curves.csv"])
    fleets_differ = counts_others or any(fleet.retention is not None for fleet in fleets)
    points = config.reference_points
    # The model's catch by fleet would give away what the logbook's rules hide.
    if (points.proxy or points.bycatch_fleets or fleets_differ) and not harvest_boats(plan):
        declare("catches", ["reference_points", *PERIOD_KEYS], [CATCHES])
    declare(
        "projections",
        ["population", "reference_points", "projections", *PERIOD_KEYS],
        [
            *(POINTS, BANDS, CATCHES),
            *(f"advice/{name}.csv" for name in ("projections", "risk", "rebuilding")),
        ],
    )
    declare(
        "posterior",
        MORTALITY_KEYS,
        [f"{MODEL}/posterior.csv", POSTERIOR_SUMMARY, PARAMETERS, FIT, MCMC],
    )
    declare(
        "fits",
        [*sizes, "indices", "samples", *INDEX_KEYS],
        [f"{MODEL}/index_fit.csv", f"{MODEL}/size_fit.csv", FIT],
        **index_boats(plan),
    )
    if plan.uses("comparison"):
        declare("comparison", ["biology"], [BANDS, "inputs/comparison.csv"])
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
