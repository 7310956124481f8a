"""Every result file that may be published from, and what in it follows from a logbook.

A file that is not here is refused. The plan imports this module, so it must not import pandas.
"""

from pathlib import PurePath
from typing import NamedTuple

HIDDEN = "inputs/confidential/hidden_cells.json"


class Screen(NamedTuple):
    cells: str = ""
    """What a row is, which says whether it is hidden. `Gate` has a method of each name."""
    secret: tuple[str, ...] = ()
    """The columns that are blank in a hidden row, and rounded in the others."""
    dropped: tuple[str, ...] = ()
    """Those that are never shown."""


def _each(folder: str, names: str, screen: Screen) -> dict[str, Screen]:
    return {f"{folder}{name}{'' if '.' in name else '.csv'}": screen for name in names.split()}


OPEN = Screen()
# With boat-days, mean catches become totals, and a hidden part is the whole less the others.
COUNTS = "boat_days", "top_boat_share"
RATES = "value", "lower", "upper", "nominal", "cv", "boats"
POWER = "power", "relative_power", "from_boats", "from_gear", "lower", "upper", "boats"
EARNINGS = (
    *("recent_kg_per_day", "recent_boat_days", "profit_at_recent_effort"),
    *("earning_harvest_at_mey_t", "boat_days_at_mey", "profit_at_mey"),
)
HARVESTS = Screen("total", ("harvest_t", "removed_t"))
BANDS = Screen("band", ("estimate", "median", "lower", "upper"))
FILES: dict[str, Screen] = {
    **_each("inputs/", "harvest commercial_harvest", Screen("harvest")),
    **_each("inputs/", "landings_audit cleaning_audit", Screen("rule", ("kg_dropped",))),
    **_each("inputs/", "landings_by_year cleaning_by_year", Screen("step", ("effect",))),
    **_each("inputs/", "landings.json cleaning.json", Screen("tallies")),
    **_each("inputs/", "monthly_catch_rates fleet_catch_rates", Screen("month", RATES, COUNTS)),
    "inputs/annual_catch_rates.csv": Screen("counted", RATES, COUNTS),
    "inputs/regional_catch_rates.csv": Screen("region", RATES, COUNTS),
    "inputs/fishing_power.csv": Screen("power", POWER, COUNTS),
    "inputs/catch_rate_steps.csv": Screen("relative", ("value", "boats"), COUNTS),
    "inputs/catch_rate_influence.csv": Screen("counted", ("value", "boats"), COUNTS),
    "inputs/targeting_catch_rates.csv": Screen("cutoff", ("nominal", "boats"), COUNTS),
    **_each("inputs/", "catch_rate_coefficients catch_rate_residuals", Screen("group")),
    "inputs/targeting_shares.csv": Screen("group"),
    "inputs/pots.csv": Screen("pots", ("observed",)),
    "inputs/recreational_annual.csv": Screen("anglers", ("harvest_kg",), ("catch_rate", "effort")),
    "inputs/indices.csv": Screen("month", ("value", "cv")),
    "models/*/index_fit.csv": Screen("month", ("observed", "log_residual")),
    # A naive forecast is an earlier month's observation.
    "diagnostics/hindcasts.csv": Screen("month", ("observed",), ("naive",)),
    "diagnostics/predictive_intervals.csv": Screen("month", ("observed", "inside")),
    "models/*/catches.csv": Screen("fleet", ("kept_t", "removed_t")),
    "models/*/areas.csv": Screen(dropped=("harvest_t",)),
    "models/*/trajectory.csv": HARVESTS,
    "diagnostics/trajectories.csv": HARVESTS,
    "stated_depletion/trajectories.csv": HARVESTS,
    "example/truth.csv": HARVESTS,
    **_each("advice/", "trajectory_bands no_fishing", BANDS),
    "ensemble/trajectory_bands.csv": BANDS,
    "advice/past_limits.csv": HARVESTS,
    "advice/economics.csv": Screen("profit"),
    "advice/fleet_economics.csv": Screen("earnings", EARNINGS, ("boats", "top_boat_share")),
    **_each(
        "inputs/",
        """harvest_map.json catch_rate_model.json regional_catch_rates.json pots.json
        targeting_mixture.json recreational_audit recreational_surveys survey_audit survey_sizes
        survey_summary observer_audit observer_sizes size_compositions biology_at_size
        growth_transition comparison comparison_values past_limits tags moults specimens""",
        OPEN,
    ),
    **_each(
        "models/*/",
        """fit.json mcmc.json status.json parameters posterior posterior_summary reference_points
        catchability cohort_sizes curves fitted_curves groups growth growth_bands maturing moult_fit
        numbers_at_size recruitment_season selectivity
        side_by_side size_fit tag_fit varying_bands""",
        OPEN,
    ),
    **_each(
        "advice/",
        """status.json quota.json reference_points monthly_bands yield_curve projections risk
        rebuilding legal_size procedures profit_curve determinations.json target_catch_rates""",
        OPEN,
    ),
    **_each("ensemble/", "status.json members reference_points projections risk rebuilding", OPEN),
    **_each(
        "diagnostics/",
        """statistics.json scorecard correlations jitter mean_sizes peels priors profiles
        size_residuals covariate_screen left_out left_out_trajectories""",
        OPEN,
    ),
    **_each(
        "companions/*/",
        "ages survival history projections reference_points cohorts estimates sizes growth index",
        OPEN,
    ),
    **_each("bridge/", "steps trajectories revisions", OPEN),
    **_each("stated_depletion/", "stocks procedures", OPEN),
    **_each("", "summary.json provenance.json self_test/summary example/truth_indices", OPEN),
}


def screen_of(file: str | PurePath) -> Screen | None:
    """By the end of its path."""
    *_, outer, folder, name = "", "", *PurePath(file).parts
    forms = f"{folder}/{name}", f"{outer}/*/{name}", name
    # A scenario may be called inputs or advice, so its folder's form is tried first.
    return next((FILES[form] for form in (forms[1], forms[0], forms[2]) if form in FILES), None)
