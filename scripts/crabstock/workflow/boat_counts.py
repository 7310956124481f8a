"""The files from which a section learns what to hide. Snakemake imports this, so it stays light."""

from crabstock.workflow.plan import Plan


def harvest_boats(plan: Plan) -> dict[str, str]:
    """What `published_harvest` reads: nothing, without a logbook's harvest."""
    if not plan.uses("logbook") or plan.uses("harvest"):
        return {}
    files = {"boats": "commercial_boats"}
    if plan.uses("recreational"):
        files |= {"annual_rates": "annual_catch_rates", "recreational": "recreational_annual"}
    return _in_inputs(files)


def index_boats(plan: Plan) -> dict[str, str]:
    """What `mask_indices` reads: nothing, without a logbook's index."""
    rates = plan.config.catch_rates
    if not (plan.uses("logbook") and rates and rates.index_names) or plan.uses("indices"):
        return {}
    return _in_inputs({"monthly_rates": "monthly_catch_rates", "fleet_rates": "fleet_catch_rates"})


def _in_inputs(files: dict[str, str]) -> dict[str, str]:
    return {name: f"inputs/{stem}.csv" for name, stem in files.items()}
