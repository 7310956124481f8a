"""The parameters that a config implies, with generic starting values and bounds."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from crabstock.config.base import suggestion
from crabstock.config.estimation import Prior
from crabstock.config.schema import Config

HARMONICS = ("cos1", "sin1", "cos2", "sin2")


@dataclass(frozen=True)
class ModelParameter:
    name: str
    description: str
    start: float
    """NaN for γ, whose start depends on the size of the harvest."""
    lower: float
    upper: float
    prior: Prior | None = None
    fixed: bool = False
    at_least: str | None = None


def model_parameters(config: Config) -> list[ModelParameter]:
    """Every parameter, fixed or not, with the user's changes applied."""
    parameters = []
    for default in default_parameters(config):
        change = config.parameters.get(default.name)
        if change is None:
            parameters.append(default)
        elif change.fixed is not None:
            held = replace(default, start=change.fixed, fixed=True, at_least=change.at_least)
            parameters.append(held)
        else:
            given = {key: value for key, value in change if value is not None}
            changed = replace(default, fixed=False, **given)
            if changed.start < changed.lower or changed.start > changed.upper:
                changed = replace(changed, start=(changed.lower + changed.upper) / 2)
            parameters.append(changed)
    return parameters


def default_parameters(config: Config) -> list[ModelParameter]:
    """The parameters before the user's changes. A shared one appears once."""
    return list({p.name: p for _, p in _by_role(config)}.values())


def parameter_problems(config: Config) -> Iterator[str]:
    """A message for each entry under `parameters`, or parameter name, that cannot work."""
    roles: dict[str, str] = {}
    for role, parameter in _by_role(config):
        if roles.setdefault(parameter.name, role) != role:
            yield f"Config: the parameter name '{parameter.name}' has two meanings. Rename one."
    parameters = {p.name: p for p in model_parameters(config)}
    for name, change in config.parameters.items():
        key = f"Config: parameters.{name}"
        if name not in parameters:
            yield f"{key} is not a parameter of this model. {suggestion(name, parameters)}"
            continue
        lower, upper = parameters[name].lower, parameters[name].upper
        if lower >= upper:
            yield f"{key} has a lower bound of {lower:g}, which is not under its upper, {upper:g}."
        for field, value in (("start", change.start), ("fixed", change.fixed)):
            bounds = (lower, upper) if field == "start" else _possible(roles[name])
            if value is not None and not bounds[0] <= value <= bounds[1]:
                yield f"{key}.{field} is {value:g}. Give one from {bounds[0]:g} to {bounds[1]:g}."
        least, most = _possible(roles[name])
        if lower < least or upper > most:
            yield f"{key} has bounds outside {least:g} to {most:g}, where it has no meaning."
        others = change.start, change.prior, change.lower, change.upper
        if change.fixed is not None and any(setting is not None for setting in others):
            yield f"{key} is fixed, so it cannot have a start, bounds or a prior. Remove them."
        if (floor := parameters[name].at_least) is not None:
            other = parameters.get(floor)
            if other is None:
                yield f"{key}.at_least is unknown. {suggestion(floor, parameters)}"
            elif other.at_least or change.lower is not None or change.upper is not None:
                yield (
                    f"{key} is at least {floor}, so it cannot have bounds, and {floor} cannot "
                    "have an at_least of its own. Remove one of them."
                )


def _possible(role: str) -> tuple[float, float]:
    if role in ("asymptote", "first_peak_share"):
        return 0.0, 1.0
    if role in ("natural_mortality", "slope", "l_diff"):
        return 1e-6, math.inf
    if role in ("kappa", "extra_variance"):
        return 0.0, math.inf
    return -math.inf, math.inf


def _by_role(config: Config) -> Iterator[tuple[str, ModelParameter]]:
    yield from ((p.name, p) for p in _life_parameters(config))
    yield from _curve_parameters(config)
    for name, index in config.indices.items():
        if prefix := index.seasonal_catchability:
            for term in HARMONICS:
                wave = f"{'cosine' if 'cos' in term else 'sine'} of harmonic {term[-1]}"
                text = f"Seasonal catchability: {wave}"
                yield term, ModelParameter(f"{prefix}_{term}", text, 0, -3, 3)
        if index.weighting == "cv":
            text = f"Variance of the log of {index.label or name} beyond its cv"
            yield "extra_variance", ModelParameter(f"{name}_extra_variance", text, 0.04, 1e-6, 2)
    for name in (name for name, fleet in config.fleets.items() if fleet.effort):
        text = f"Log of the monthly fishing mortality of {name} at an effort of one"
        start = math.log(config.biology.natural_mortality_per_month / 50)
        start -= math.log(max(config.fleets[name].effort.values()))
        limits = start - 10, start + 6
        yield "catchability", ModelParameter(f"{name}_log_catchability", text, start, *limits)
    for i in range(1, config.years.count):
        yield "zeta", ModelParameter(f"zeta_{i}", f"Recruitment deviation coordinate {i}", 0, -5, 5)


def _life_parameters(config: Config) -> Iterator[ModelParameter]:
    population = config.population
    if population.recruitment == "beverton_holt":
        text = "Log of the recruitment compensation ratio less one, which sets steepness"
        weak = Prior(mean=math.log(3), sd=2, sampling_only=True)
        yield ModelParameter("xi", text, math.log(3), -8, math.log(19), weak)
    text = "Log of unfished recruitment, in hundreds of millions"
    yield ModelParameter("gamma", text, math.nan, -20, 10)
    if population.recruitment_month is None:
        yield from _season_parameters(population.recruitment_peaks)
    if population.recruitment_covariate:
        text = "Power of last year's covariate in recruitment"
        yield ModelParameter("recruitment_covariate", text, 0, -5, 5)
    m = config.biology.natural_mortality_per_month
    text = "Natural mortality a month"
    yield ModelParameter("natural_mortality", text, m, m / 5, m * 5, fixed=True)


def _season_parameters(peaks: int) -> Iterator[ModelParameter]:
    text = "Month of the fishing year at which recruitment peaks"
    yield ModelParameter("mu", text, 6.5 if peaks == 1 else 3.5, -3 if peaks > 1 else 0, 13)
    yield ModelParameter("kappa", "Concentration of the recruitment season", peaks / 2, 0, 20)
    if peaks == 2:
        yield ModelParameter("second_mu", "Month of the second peak", 9.5, 1, 13, at_least="mu")
        yield ModelParameter("first_peak_share", "Share of recruits in the first peak", 0.5, 0, 1)


def _curve_parameters(config: Config) -> Iterator[tuple[str, ModelParameter]]:
    unit, edges = config.sizes.parameter_unit, config.sizes.edges_mm
    low, high = (edge / config.sizes.mm_per_unit for edge in (edges[0], edges[-1]))
    span, width = high - low, config.sizes.width_mm / config.sizes.mm_per_unit
    defaults = {
        "l50": (f"Size at 50% selection ({unit})", low + span / 2, low, high),
        "slope": (f"Logistic slope (per {unit})", 20 / span, 1 / span, 10 / width),
        "l50_rising": (f"Midpoint of the rising limb ({unit})", low + span / 5, low, high),
        "l_diff": (f"Width of either limb, 50% to 95% ({unit})", span / 10, width / 4, span / 2),
        "l50_falling": (f"Midpoint of the falling limb ({unit})", low + span / 2, low, high),
        "asymptote": ("Level to which selectivity falls", 0.5, 0.0, 1.0),
        "offset": (f"Size at 50% retention less the legal size ({unit})", 0, -span / 4, span / 4),
    }
    for gear in (*config.fleets.values(), *config.surveys.values()):
        for curve in gear.selectivity.values():
            for role, name in curve.roles.items():
                yield role, ModelParameter(name, *defaults[role])
    for retention in config.retention.values():
        for role, name in retention.curve or ():
            yield role, ModelParameter(name, *defaults[role])
