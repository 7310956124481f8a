"""The changed copies of a config that are fitted beside it: scenarios and retrospective peels."""

import re
from collections.abc import Iterator
from typing import Any

from crabstock.config.advice import Projections
from crabstock.config.base import suggestion
from crabstock.config.earlier import ending_in
from crabstock.config.load import RIVALS, merge, validate
from crabstock.config.parameters import entry_keys
from crabstock.config.schema import Config
from crabstock.errors import InputError
from crabstock.findings import BASE as BASE

SHORTEST_PEEL_YEARS = 5
BASE_ONLY = ("scenarios", "ensemble", "economics", "legal_size", "procedures", "quota")
SAME_IN_EVERY_SCENARIO = (
    *BASE_ONLY,
    "stated_depletion",
    "results_dir",
    "previous_results",
    "accept_warnings",
    "example",
    "diagnostics",
    "report",
)
SAME_IN_AN_ENSEMBLE = {
    "years": ("last", "start_month"),
    "projections": tuple(Projections.model_fields),
    "reference_points": (
        *("limit_ratio", "target_ratio", "proxy", "spawner_share", "mortality_multiple"),
        *("alpha", "beta", "threshold", "catch_buffer", "fleet"),
    ),
}


def variants(config: Config) -> dict[str, Config]:
    """Every scenario and peel, checked, by the name of its folder under models/."""
    if not config.is_fitted:
        return {}
    found, problems = {}, []
    for name, scenario in config.scenarios.items():
        if not re.fullmatch(r"[A-Za-z0-9_-]+", name) or re.fullmatch(rf"{BASE}|peel_\d+", name):
            problems.append(
                f"Config: scenarios.{name} names a folder, so use letters, digits, _ and -, and "
                f"not {BASE} or peel_N. Give it a `label` for the report."
            )
        problems += [
            f"Config: scenarios.{name}.{key} cannot differ between scenarios. Remove it."
            for key in scenario.changes
            if key in SAME_IN_EVERY_SCENARIO
        ]
        try:
            found[name] = changed(config, scenario.changes)
        except InputError as error:
            where = f"Config, scenarios.{name}:"
            problems += [problem.replace("Config:", where, 1) for problem in error.problems]
            problems[-1] += f" To drop an inherited scenario, set scenarios.{name} to null."
    if problems := problems or list(_ensemble_problems(config, {BASE: config} | found)):
        raise InputError(*problems)
    return found | {name: peeled(config, years) for name, years in peels(config).items()}


def _ensemble_problems(config: Config, models: dict[str, Config]) -> Iterator[str]:
    """Draws can be pooled only if their advice is for one year, and means the same."""
    for name, share in (config.ensemble.shares if config.ensemble else {}).items():
        place = f"Config: ensemble.members.{name}"
        if name not in models:
            yield (
                f"{place} is neither {BASE} nor a scenario. {suggestion(name, models)} To drop an "
                "inherited ensemble, set it to null."
            )
            continue
        if name != BASE and config.scenarios[name].history:
            yield f"{place} is marked as history, so it is no alternative to pool. Remove it."
        for section, keys in SAME_IN_AN_ENSEMBLE.items():
            own, base = (getattr(each, section) for each in (models[name], config))
            for key in (key for key in keys if getattr(own, key) != getattr(base, key)):
                yield f"{place} changes {section}.{key}, so its advice cannot be pooled. Remove it."
        if _legal_sizes(models[name]) != _legal_sizes(config):
            yield f"{place} has other legal sizes today, so its status cannot be pooled. Remove it."
        if share * config.reference_points.draws < 1:
            yield f"{place} weighs less than one draw. Raise its weight or reference_points.draws."


def _legal_sizes(config: Config) -> dict[str, float]:
    today = config.in_year(config.years.last + 1)
    kept = today.retention_of(config.reference_points.fleet or next(iter(config.fleets)))
    return {sex: retention.legal_sizes[-1].size_mm for sex, retention in kept.items()}


def peels(config: Config) -> dict[str, int]:
    """The years that each peel takes away, by its name."""
    most = min(config.diagnostics.retrospective_peels, config.years.count - SHORTEST_PEEL_YEARS)
    return {f"peel_{years}": years for years in range(1, most + 1)}


def peeled(config: Config, years: int) -> Config:
    """The config with its last years taken away. Every stage ignores records outside its years."""
    cut = ending_in(config, config.years.last - years)
    count, points = cut.years.count, config.reference_points
    changes: dict[str, Any] = {
        "population": {"start_harvest_years": min(config.population.start_harvest_years, count)},
        "reference_points": {"pattern_years": min(points.pattern_years, count)},
    }
    changes["projections"] = None  # A peel makes none, and their years would not suit it.
    if points.pattern_last:
        changes["reference_points"]["pattern_last"] = min(points.pattern_last, cut.years.last)
    if points.years:
        changes["reference_points"]["years"] = [min(y, cut.years.last) for y in points.years]
    return changed(cut, changes)


def changed(config: Config, changes: dict[str, Any]) -> Config:
    key = entry_keys(config).get("natural_mortality")
    is_held = key is not None and config.parameters[key].fixed is not None
    if is_held and RIVALS.keys() & (changes.get("biology") or {}):
        # The base's fixed value would override the new one.
        changes = changes | {"parameters": {key: None, **changes.get("parameters", {})}}
    given = config.model_dump(mode="json", exclude=set(BASE_ONLY), exclude_unset=True)
    return validate(merge(given, changes))
