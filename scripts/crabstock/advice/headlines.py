"""The content of summary.json."""

from collections.abc import Mapping
from typing import Any, Protocol

from crabstock.advice.settings import NameSettings, SummarySettings

FORMAT_VERSION = 1


class Results(Protocol):
    """A job's input files, as they may be published."""

    def __contains__(self, name: str) -> bool: ...

    def read(self, name: str) -> Any: ...


def heading(config: NameSettings, simulated: bool) -> dict[str, Any]:
    return {
        "format_version": FORMAT_VERSION,
        "simulated_data": simulated,
        "stock": config.stock.name,
    }


def headlines(config: SummarySettings, files: Results, simulated: bool) -> dict[str, Any]:
    fit, mcmc, status = (files.read(name) for name in ("fit", "mcmc", "status"))
    points = _points(files.read("reference_points"))
    if "economics" in files:
        base = files.read("economics").query("price_case == 'base'").set_index("quantity")
        points["mey_t"] = base.loc["mey_t", list(points["exploitable_ratio"])].to_dict()
    if "quota" in files:
        points["quota_t"] = files.read("quota")["quota_t"]
    return {
        **heading(config, simulated),
        "fishing_year": config.years.last,
        **points,
        **_only(status, "probability_below_limit", "probability_above_target"),
        **files.read("determinations")["base"],
        "past_limits": files.read("past_limits"),
        "fit": _only(fit, "converged", "max_gradient", "objective", "removed_over_landed"),
        "mcmc": _only(mcmc, "converged", "sampler", "max_rhat", "min_ess_bulk", "divergences"),
        "diagnostics": files.read("diagnostics"),
        **({"ensemble": _ensemble(config, files)} if "ensemble_status" in files else {}),
    }


def stated_headlines(config: SummarySettings, files: Results) -> dict[str, Any]:
    """Under a key of their own, so that no script takes an assumed ratio for an estimate."""
    stated = {
        "caution": "The depletion is assumed, not estimated. This run gives no stock status and no "
        "harvest advice.",
        "fishing_year": config.years.last,
        **{name: files.read(name).to_dict("records") for name in ("stocks", "procedures")},
    }
    return {"stated_depletion": stated}


def _ensemble(config: SummarySettings, files: Results) -> dict[str, Any]:
    kept = "probability_below_limit", "probability_above_target", "fit", "mcmc", "members"
    status = _only(files.read("ensemble_status"), *kept)
    status |= files.read("determinations")["ensemble"]
    return {"fishing_year": config.years.last, **_points(files.read("ensemble_points")), **status}


def _points(table: Any) -> dict[Any, Any]:
    return table.set_index("quantity").to_dict("index")


def _only(values: Mapping[str, Any], *keys: str) -> dict[str, Any]:
    return {key: values[key] for key in keys}
