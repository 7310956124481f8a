"""The user's changes to the parameters."""

import math
from collections.abc import Iterator
from dataclasses import replace

from crabstock.config.base import suggestion
from crabstock.config.default_parameters import by_role
from crabstock.config.estimation import Parameter
from crabstock.config.model_parameter import ModelParameter
from crabstock.config.scales import SCALES, Scale
from crabstock.config.settings import AnyModel, ModelSettings

VALUE_KEYS = ("fixed", "start", "lower", "upper")
NEEDED_DEVIATIONS = {
    "recruitment_sd": "independent",
    "recruitment_autocorrelation": "autocorrelated",
}
SKEWED = "slope", "retention_slope"
"""With a lognormal prior these are searched and sampled as logs, where ridges are straight."""
STEEPEST = 0.999
"""The default upper bound on steepness, for an entry that is given on that scale."""


def default_parameters(config: ModelSettings) -> list[ModelParameter]:
    """The parameters before the user's changes. A shared one appears once."""
    return list({p.name: replace(p, role=role) for role, p in by_role(config)}.values())


def model_parameters(config: ModelSettings) -> list[ModelParameter]:
    """Every parameter, fixed or not, with the user's changes applied."""
    defaults = default_parameters(config)
    keys = entry_keys(config, defaults)
    return [
        _changed(p, config.parameters[keys[p.name]], keys[p.name]) if p.name in keys else p
        for p in defaults
    ]


def entry_keys(
    config: ModelSettings, defaults: list[ModelParameter] | None = None
) -> dict[str, str]:
    """For each parameter that is changed, its key under `parameters`: its name or its scale's."""
    names = {p.name for p in defaults or default_parameters(config)}
    keys = {name: name for name in names & config.parameters.keys()}
    return keys | {
        name: scale.name
        for name, scale in SCALES.items()
        if name in names and scale.name in config.parameters.keys() - names
    }


def holding(config: AnyModel, name: str, value: float) -> AnyModel:
    """The config with one parameter fixed."""
    replaced = entry_keys(config).get(name)
    others = {key: entry for key, entry in config.parameters.items() if key != replaced}
    return config.model_copy(update={"parameters": others | {name: Parameter(fixed=value)}})


def _changed(default: ModelParameter, change: Parameter, key: str) -> ModelParameter:
    given = {field: value for field, value in change if value is not None}
    if key != default.name:
        scale = SCALES[default.name]
        given |= {field: scale.value(given[field]) for field in VALUE_KEYS if field in given}
        default = replace(default, prior_scale=scale if change.prior else Scale())
        if default.name == "xi":
            default = replace(default, upper=scale.value(STEEPEST))
    if "fixed" in given:
        held = replace(default, fixed=True, tuned=False)
        return replace(held, start=given["fixed"], at_least=change.at_least)
    changed = replace(default, fixed=default.tuned, **given)
    if change.prior and change.prior.median and changed.role in SKEWED and not changed.at_least:
        changed = replace(changed, in_logs=True)
    if changed.start < changed.lower or changed.start > changed.upper:
        changed = replace(changed, start=(changed.lower + changed.upper) / 2)
    return changed


def parameter_problems(config: ModelSettings) -> Iterator[str]:
    """A message for each entry under `parameters`, or parameter name, that cannot work."""
    roles: dict[str, str] = {}
    for role, parameter in by_role(config):
        if roles.setdefault(parameter.name, role) != role:
            yield f"Config: the parameter name '{parameter.name}' has two meanings. Rename one."
    names = {key: name for name, key in entry_keys(config).items()}
    if impossible := list(_impossible_on_their_scales(config, names)):
        yield from impossible
        return
    parameters = {p.name: p for p in model_parameters(config)}
    choices = [*parameters, *(scale.name for name, scale in SCALES.items() if name in parameters)]
    for key in config.parameters:
        place = f"Config: parameters.{key}"
        if key in names:
            yield from _entry_problems(place, config, parameters[names[key]], key, parameters)
        elif key in parameters:
            yield f"{place} and {SCALES[key].name} are one parameter. Remove one, or make it null."
        elif key in NEEDED_DEVIATIONS:
            yield f"{place} needs population.deviations to be {NEEDED_DEVIATIONS[key]}. Set it."
        else:
            yield f"{place} is not a parameter of this model. {suggestion(key, choices)}"


def _impossible_on_their_scales(config: ModelSettings, names: dict[str, str]) -> Iterator[str]:
    for key, name in names.items():
        least, most = SCALES[name].possible if key != name else (-math.inf, math.inf)
        for field in VALUE_KEYS:
            value = getattr(config.parameters[key], field)
            if value is not None and not least < value < most:
                limits = f"above {least:g}" + (f" and under {most:g}" if most < math.inf else "")
                yield f"Config: parameters.{key}.{field} is {value:g}. Give one {limits}."


def _entry_problems(
    place: str,
    config: ModelSettings,
    parameter: ModelParameter,
    key: str,
    parameters: dict[str, ModelParameter],
) -> Iterator[str]:
    change, lower, upper = config.parameters[key], parameter.lower, parameter.upper
    least, most = _possible(parameter, config)
    if key != parameter.name:
        scale = SCALES[parameter.name]
        least, most = scale.possible
        lower, upper = scale.natural(lower), scale.natural(upper)
    if lower >= upper:
        yield f"{place} has a lower bound of {lower:g}, which is not under its upper, {upper:g}."
    for field, value in (("start", change.start), ("fixed", change.fixed)):
        bounds = (lower, upper) if field == "start" else (least, most)
        if value is not None and not bounds[0] <= value <= bounds[1]:
            yield f"{place}.{field} is {value:g}. Give one from {bounds[0]:g} to {bounds[1]:g}."
    if change.fixed is None and (lower < least or upper > most):
        yield f"{place} has bounds outside {least:g} to {most:g}, where it has no meaning."
    if change.prior and change.prior.median and lower <= 0:
        yield f"{place} has a lognormal prior, so give it a lower bound above zero."
    if parameter.tuned and (change.prior or change.at_least):
        yield f"{place} is tuned between fits, and not sampled. Give it bounds or a fixed value."
    others = change.start, change.prior, change.lower, change.upper
    if change.fixed is not None and any(setting is not None for setting in others):
        yield f"{place} is fixed, so it cannot have a start, bounds or a prior. Remove them."
    if (floor := parameter.at_least) is not None:
        other = parameters.get(floor)
        if other is None:
            yield f"{place}.at_least is unknown. {suggestion(floor, parameters)}"
        elif other.at_least or change.lower is not None or change.upper is not None:
            yield (
                f"{place} is at least {floor}, so it cannot have bounds, and {floor} cannot "
                "have an at_least of its own. Remove one of them."
            )


def _possible(parameter: ModelParameter, config: ModelSettings) -> tuple[float, float]:
    chances = "moult_probability", "maturity_chance"
    if parameter.role in ("asymptote", "first_peak_share", "kept_share", *chances):
        return 0.0, 1.0
    # A mortality, unlike a fraction, can be any multiple of another. A change acts on its logit.
    is_steady = all(entry.target != parameter.name for entry in config.varying.values())
    if parameter.role == "level" and config.population.fishing == "instantaneous" and is_steady:
        return 1e-12, math.inf
    if parameter.role in ("by_class", "level", "male_share"):
        return 1e-12, 1.0 - 1e-12 * (parameter.role == "male_share")
    if parameter.role == "recruitment_autocorrelation":
        return -0.99, 0.99
    if parameter.role in (
        "natural_mortality",
        "slope",
        "l_diff",
        "rising_sd",
        "falling_sd",
        "recruitment_sd",
        "size_weight",
        "change_sd",
    ):
        return 1e-6, math.inf
    if parameter.role in ("kappa", "extra_variance"):
        return 0.0, math.inf
    return 1e-30 if parameter.in_logs else -math.inf, math.inf
