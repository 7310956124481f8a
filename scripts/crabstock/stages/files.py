"""The files that many stages read."""

from collections.abc import Sized
from functools import partial

from crabstock.config.variants import BASE
from crabstock.preparation.model_tables.needs import FITTED_TABLES
from crabstock.workflow.stage import File, Maybe
from crabstock.workflow.variant import Variant

BASE_MODEL = f"models/{BASE}"
KERNEL = "models/kernel.txt"
HARVEST = "inputs/harvest.csv"
FIT = f"{BASE_MODEL}/fit.json"
MCMC = f"{BASE_MODEL}/mcmc.json"
PARAMETERS = f"{BASE_MODEL}/parameters.csv"
TRAJECTORY = f"{BASE_MODEL}/trajectory.csv"
CATCHES = f"{BASE_MODEL}/catches.csv"
POSTERIOR = f"{BASE_MODEL}/posterior.csv"
VARIANT_STATUS = f"{BASE_MODEL}/status.json"
POINTS = "advice/reference_points.csv"
POINT_DRAWS = "advice/reference_point_draws.csv"
STATUS = "advice/status.json"
BANDS = "advice/trajectory_bands.csv"

MODEL_FILES: dict[str, File] = {
    **{table: f"inputs/{table}.csv" for table in FITTED_TABLES},
    "growth_curves": Maybe("inputs/growth_curves.csv"),
    "kernel": KERNEL,
}
FITTED_FILES = MODEL_FILES | {"parameters": PARAMETERS}
POSTERIOR_FILES = FITTED_FILES | {"posterior": POSTERIOR}


def tables_in(folder: str, *names: str) -> dict[str, str]:
    return {name: f"{folder}/{name}.csv" for name in names}


def companion_files(name: str, *tables: str) -> dict[str, str]:
    return tables_in(f"companions/{name}", *tables) | {"summary": f"companions/{name}/summary.json"}


def numbered(items: Sized) -> range:
    """Files go by number where the names are the user's text."""
    return range(1, 1 + len(items))


def gives_index(variant: Variant) -> bool:
    """Whether the logbook's catch rates are among the model's indices."""
    rates = variant.config.catch_rates
    return variant.derives("indices", "logbook") and bool(rates and rates.index_names)


def derived(table: str, **stems: str) -> list[Maybe]:
    """The part of a model-ready table that comes from each source."""
    return [
        Maybe(f"inputs/{stem}.csv", partial(Variant.derives, table=table, source=source))
        for source, stem in stems.items()
    ]


def _harvest_is_estimated(variant: Variant) -> bool:
    """Only a user's own table can be in numbers. Other stocks' data need not wait for the fit."""
    fleets = (
        f for settings in variant.config.distinct_settings() for f in settings.fleets.values()
    )
    return variant.uses("harvest") or any(fleet.harvest != "kept" for fleet in fleets)


LANDINGS = HARVEST, Maybe(CATCHES, _harvest_is_estimated)
ACCOUNTS: dict[str, File] = {
    "harvest": HARVEST,
    "nominal": Maybe(
        "inputs/fleet_nominal_rates.csv", lambda v: v.config.economics and v.has_catch_rates
    ),
}
