"""The sections on reliability, with the settings and files that each reads."""

from pathlib import PurePath

from crabstock.config.variants import BASE, peels
from crabstock.workflow.boat_counts import INDEX_KEYS, index_boats
from crabstock.workflow.model_sections import MORTALITY_KEYS
from crabstock.workflow.plan import Plan


def declare_diagnostic_sections(plan: Plan) -> None:
    def files(*names: str) -> dict[str, str]:
        return {PurePath(name).stem: f"{plan.results}/diagnostics/{name}" for name in names}

    keys, boats = ["years", "indices", "samples", *INDEX_KEYS], index_boats(plan)
    keys += ["population", "reference_points", *MORTALITY_KEYS]
    plan.section("scorecard", [], files("scorecard.csv"))
    shape = ("jitter", "profiles", "correlations", "priors", "predictive_intervals")
    fit = {"fit": f"{plan.results}/models/{BASE}/fit.json"}
    plan.section(
        "profiles", keys, files("statistics.json", *(f"{n}.csv" for n in shape)) | fit | boats
    )
    if peels(plan.config):
        tables = files("statistics.json", "peels.csv", "trajectories.csv", "hindcasts.csv")
        plan.section("retrospective", keys, tables | boats)
    if plan.config.scenarios:
        settings = ["years", "biology", "reference_points", "scenarios"]
        plan.section("scenarios", settings, _scenario_files(plan))


def _scenario_files(plan: Plan) -> dict[str, str]:
    files: dict[str, str] = {}
    for name in (BASE, *plan.config.scenarios):
        model = f"{plan.results}/models/{name}"
        advice = f"{plan.results}/advice" if name == BASE else model
        files |= {
            f"{name}/fit": f"{model}/fit.json",
            f"{name}/trajectory": f"{model}/trajectory.csv",
            f"{name}/reference_points": f"{advice}/reference_points.csv",
            f"{name}/status": f"{advice}/status.json",
        }
        if name != BASE and plan.config.scenarios[name].run_mcmc:
            files[f"{name}/mcmc"] = f"{model}/mcmc.json"
    return files
