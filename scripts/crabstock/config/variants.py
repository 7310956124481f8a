"""The changed copies of a config that are fitted beside it: scenarios and retrospective peels."""

import re
from typing import Any

from crabstock.config.load import merge, validate
from crabstock.config.schema import Config
from crabstock.errors import InputError

BASE = "base"
SHORTEST_PEEL_YEARS = 5
BASE_ONLY = ("scenarios", "economics", "legal_size", "procedures", "quota")
SAME_IN_EVERY_SCENARIO = (
    *BASE_ONLY,
    "results_dir",
    "previous_results",
    "example",
    "diagnostics",
    "report",
)


def variants(config: Config) -> dict[str, Config]:
    """Every scenario and peel, checked, by the name of its folder under models/."""
    if not config.has_model:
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
    if problems:
        raise InputError(*problems)
    return found | {name: peeled(config, years) for name, years in peels(config).items()}


def peels(config: Config) -> dict[str, int]:
    """The years that each peel takes away, by its name."""
    most = min(config.diagnostics.retrospective_peels, config.years.count - SHORTEST_PEEL_YEARS)
    return {f"peel_{years}": years for years in range(1, most + 1)}


def peeled(config: Config, years: int) -> Config:
    """The config with its last years taken away. Every stage ignores records outside its years."""
    count = config.years.count - years
    changes: dict[str, Any] = {
        "years": {"last": config.years.last - years},
        "parameters": {f"zeta_{i}": None for i in range(count, config.years.count)},
        "population": {"start_harvest_years": min(config.population.start_harvest_years, count)},
        "reference_points": {"pattern_years": min(config.reference_points.pattern_years, count)},
    }
    return changed(config, changes)


def changed(config: Config, changes: dict[str, Any]) -> Config:
    held = config.parameters.get("natural_mortality")
    if (
        held
        and held.fixed is not None
        and "natural_mortality_per_month" in (changes.get("biology") or {})
    ):
        # The base's fixed value would override the new one.
        changes = changes | {
            "parameters": {"natural_mortality": None, **changes.get("parameters", {})}
        }
    return validate(merge(config.model_dump(mode="json", exclude=set(BASE_ONLY)), changes))
