"""The files of scenarios and peels that the base's stages read."""

from crabstock.config.base import suggestion
from crabstock.config.variants import BASE, peels
from crabstock.errors import InputError
from crabstock.stages.files import (
    BASE_MODEL,
    FIT,
    FITTED_FILES,
    MCMC,
    PARAMETERS,
    POINTS,
    POSTERIOR_FILES,
    STATUS,
    TRAJECTORY,
    VARIANT_STATUS,
)
from crabstock.workflow.plan import Plan, Task
from crabstock.workflow.stage import Maybe, Of, Reads
from crabstock.workflow.variant import Variant

SAMPLING_STEPS = "sample_chain", "pool_chains", "summarise_scenario"


def member_files(base: Variant) -> Reads:
    assert base.config.ensemble
    files = POSTERIOR_FILES | {"fit": FIT, "mcmc": MCMC, "status": Maybe(VARIANT_STATUS)}
    members = base.config.ensemble.members
    return {f"{name}/{key}": Of(name, files[key]) for name in members for key in files}


def peel_files(base: Variant) -> Reads:
    """Those of each peel, and of the base as peel 0."""
    files = FITTED_FILES | {"trajectory": TRAJECTORY, "status": Maybe(VARIANT_STATUS)}
    years = {BASE: 0, **peels(base.config)}
    return {f"peel_{years[name]}_{key}": Of(name, files[key]) for name in years for key in files}


def scenario_files(base: Variant) -> Reads:
    of_base = {"fit": FIT, "trajectory": TRAJECTORY, "reference_points": POINTS, "status": STATUS}
    own = of_base | {"reference_points": f"{BASE_MODEL}/reference_points.csv"}
    files: Reads = own | {"status": VARIANT_STATUS, "mcmc": Maybe(MCMC)}
    return {f"{BASE}/{key}": file for key, file in of_base.items()} | {
        f"{name}/{key}": Of(name, files[key]) for name in base.config.scenarios for key in files
    }


def fit_files(base: Variant) -> Reads:
    files = {"fit": FIT, "parameters": PARAMETERS}
    return {
        f"{name}/{key}": Of(name, file)
        for name in (BASE, *base.config.scenarios)
        for key, file in (files | {"status": FIT if name == BASE else VARIANT_STATUS}).items()
    }


def writer_in(plan: Plan, model: str, file: str) -> Task:
    """The job that writes a file in a variant's folder."""
    if model not in plan.variants:
        raise InputError(
            f"There is no scenario or peel {model}. {suggestion(model, plan.variants)}"
        )
    for task in filter(None, (plan.writer(name, model) for name in (file, f"{BASE_MODEL}/{file}"))):
        if task.model == model:
            return task
    raise InputError(f"No step writes models/{model}/{file}.")


def group_of(variant: Variant, step: str) -> str | None:
    """On a cluster, a variant's short steps go as one job, and its chains side by side."""
    return None if variant.is_sampled and step.startswith(SAMPLING_STEPS) else variant.name
