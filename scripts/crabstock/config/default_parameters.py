"""The parameters that a config implies, with generic starting values and bounds."""

import math
from collections.abc import Iterator
from dataclasses import replace

from crabstock.config.estimation import Prior
from crabstock.config.fishery import Index
from crabstock.config.growth_values import named_growth, named_recruit_sizes
from crabstock.config.model_parameter import ModelParameter, Roles
from crabstock.config.settings import ModelSettings
from crabstock.config.varying_parameters import varying_parameters

HARMONICS = ("cos1", "sin1", "cos2", "sin2")


def by_role(config: ModelSettings) -> Roles:
    """Each use of a parameter, in any year, with the part that it plays there."""
    yield from (steady := list(_steady_parameters(config)))
    yield from varying_parameters(config, {p.name: replace(p, role=role) for role, p in steady})


def _steady_parameters(config: ModelSettings) -> Roles:
    yield from ((p.name, p) for p in _life_parameters(config))
    for settings in config.distinct_settings():
        yield from _mortality_parameters(settings)
        yield from _curve_parameters(settings)
        yield from _index_parameters(settings)
        yield from _harvest_parameters(settings)
    yield from _growth_parameters(config)
    for name, sample in config.samples.items():
        if sample.has_theta:
            text = f"{sample.likelihood.replace('_', '-').capitalize()} θ of {sample.label or name}"
            # Past about 20 the Dirichlet-multinomial is the multinomial, and flat.
            weak = Prior(median=1, log_sd=2)
            yield "theta", ModelParameter(f"{name}_theta", text, 1, 1e-4, 1e4, weak, in_logs=True)
        if sample.weight == "francis":
            text = f"Francis weight of {sample.label or name}"
            weight = ModelParameter(f"{name}_weight", text, 1, 1e-4, 100, fixed=True, tuned=True)
            yield "size_weight", weight
    for name in (name for name, fleet in config.fleets.items() if fleet.effort):
        text = f"Log of the monthly fishing mortality of {name} at an effort of one"
        start = math.log(config.biology.monthly_mortality / 50)
        start -= math.log(max(config.fleets[name].effort.values()))
        limits = start - 10, start + 6
        yield "effort", ModelParameter(f"{name}_log_catchability", text, start, *limits)
    yield from _starting_numbers(config)
    years = config.recruited_years
    for year in years if config.population.sex_ratio_sd else ():
        text = f"Deviation in the logit of the male share of recruits, {config.years.label(year)}"
        prior = Prior(mean=0, sd=config.population.sex_ratio_sd)
        yield "sex_ratio", ModelParameter(f"sex_ratio_{year}", text, 0, -10, 10, prior)
    yield from _deviations(config)


def _deviations(config: ModelSettings) -> Roles:
    years, form = config.deviation_years, config.population.deviations
    if form == "sum_to_zero":
        for i in range(1, len(years)):
            text = f"Recruitment deviation coordinate {i}"
            yield "zeta", ModelParameter(f"zeta_{i}", text, 0, -5, 5)
        return
    text = "Standard deviation of recruitment deviations"
    if form == "autocorrelated":
        text += ", given last year's"
        words, weak = "Autocorrelation of recruitment deviations", Prior(mean=0, sd=0.5)
        name = "recruitment_autocorrelation"
        yield name, ModelParameter(name, words, 0, -0.9, 0.9, weak)
    spread = ModelParameter("recruitment_sd", text, 0.4, 0.05, 2, fixed=True, tuned=True)
    yield "recruitment_sd", spread
    for year in years:
        text = f"Recruitment deviation, {config.years.label(year)}"
        yield "deviation", ModelParameter(f"deviation_{year}", text, 0, -6, 6)


def extra_variance_name(name: str, index: Index) -> str:
    return index.extra_variance or f"{name}_extra_variance"


def start_name(group: str, size_class: int) -> str:
    return f"start_{group}_{size_class + 1}"


def _life_parameters(config: ModelSettings) -> Iterator[ModelParameter]:
    population, biology = config.population, config.biology
    if population.recruitment == "beverton_holt":
        text = "Log of the recruitment compensation ratio less one, which sets steepness"
        weak = Prior(mean=math.log(3), sd=2, sampling_only=True)
        yield ModelParameter("xi", text, math.log(3), -8, math.log(19), weak)
    text = "Log of unfished recruitment, in hundreds of millions"
    yield ModelParameter("gamma", text, math.nan, -20, 10)
    if population.recruitment_month is None:
        for name in dict.fromkeys(
            [area.season for area in config.areas.values() if area.recruit_share] or [None]
        ):
            for parameter in _season_parameters(population.recruitment_peaks):
                yield _of_season(parameter, name) if name else parameter
    for name, area in config.areas.items():
        if share := area.recruit_share:
            text, limits = (
                f"Recruits of {name}, relative to other areas'",
                (share / 1e3, share * 1e3),
            )
            yield ModelParameter(
                f"{name}_recruit_share", text, share, *limits, fixed=True, in_logs=True
            )
    if population.recruitment_covariate:
        text = "Power of last year's covariate in recruitment"
        yield ModelParameter("recruitment_covariate", text, 0, -5, 5)
    m = biology.monthly_mortality
    text = "Natural mortality a month"
    yield ModelParameter("natural_mortality", text, m, m / 5, m * 5, fixed=True)
    if len(biology.sexes) == 2:
        text = "Share of recruits that are male"
        yield ModelParameter("male_share", text, biology.male_share, 0.01, 0.99, fixed=True)


def _of_season(parameter: ModelParameter, season: str) -> ModelParameter:
    """Where its peak is sampled as a month, it may pass the year's ends."""
    lower, upper = (-6, 18) if parameter.name == "mu" else (parameter.lower, parameter.upper)
    return replace(
        parameter,
        name=f"{season}_{parameter.name}",
        description=f"{parameter.description}, in the season {season}",
        lower=lower,
        upper=upper,
        at_least=parameter.at_least and f"{season}_{parameter.at_least}",
    )


def _season_parameters(peaks: int) -> Iterator[ModelParameter]:
    text = "Month of the fishing year at which recruitment peaks"
    yield ModelParameter("mu", text, 6.5 if peaks == 1 else 3.5, -3 if peaks > 1 else 0, 13)
    yield ModelParameter("kappa", "Concentration of the recruitment season", peaks / 2, 0, 20)
    if peaks == 2:
        yield ModelParameter("second_mu", "Month of the second peak", 9.5, 1, 13, at_least="mu")
        yield ModelParameter("first_peak_share", "Share of recruits in the first peak", 0.5, 0, 1)


def _mortality_parameters(config: ModelSettings) -> Roles:
    for name, entry in config.biology.mortality.items():
        text = "Natural mortality a year" if entry.per_year else "Multiple of natural mortality"
        start = entry.per_year or entry.times or math.nan
        parameter = ModelParameter(
            name, text + entry.scope, start, start / 20, start * 20, fixed=True, in_logs=True
        )
        yield "mortality" if entry.per_year else "mortality_multiple", parameter


def _growth_parameters(config: ModelSettings) -> Roles:
    low, *_, top = config.sizes.edges_mm
    span, rate = top - low, min(max(8 * config.biology.monthly_mortality, 0.1), 2)
    # The model's classes are no wider than β's lower bound, so a smaller one costs time.
    least_scale = config.sizes.width_mm / math.ceil(config.sizes.width_mm / (top / 110))
    defaults = {
        "asymptotic_size_mm": ("Asymptotic size (mm)", low + 0.9 * span, low + span / 10, 2 * top),
        "rate_per_year": ("Growth rate a year", rate, 0.01, 10),
        "season_cos": ("Cosine term of the growth rate", 0, -5, 5),
        "season_sin": ("Sine term of the growth rate", 0, -5, 5),
        "increment_scale_mm": (
            "Scale of growth increments (mm)",
            top / 50,
            least_scale,
            top / 4,
        ),
        "moult_increment_mm": ("Moult increment at size zero (mm)", top / 15, -top / 2, top / 2),
        "moult_increment_per_mm": ("Change in the moult increment with size", 0.03, -1, 10),
        "moult_increment_power": ("Power of size in the moult increment", 1, -3, 3),
        "moult_increment_scale_mm": ("Scale of moult increments (mm)", top / 200, 0.01, top / 4),
        "moult_postmoult_mm": ("Size after a moult (mm)", top / 2, low / 10, 2 * top),
        "moult_postmoult_scale_mm": (
            "Scale of sizes after a moult (mm)",
            top / 500,
            0.01,
            top / 20,
        ),
        "recruit_median_mm": ("Median size of recruits (mm)", low + span / 10, top / 100, top),
        "recruit_log_sd": ("SD of the log size of recruits", 0.15, 0.005, 2),
        "recruit_mean_mm": ("Mean size of recruits (mm)", low + span / 10, top / 100, top),
        "recruit_scale_mm": ("Scale of the sizes of recruits (mm)", top / 200, 0.01, top / 4),
        "maturity_chance": ("Chance of maturity", 0.5, 1e-3, 1),
        "moult_increment_sd_mm": ("SD of moult increments (mm)", top / 50, 0.05, top / 4),
        "moult_probability": ("Chance of moulting", 0.7, 1e-3, 1),
        "moulting_l50_mm": ("Size at which half moult (mm)", low + 0.7 * span, top / 20, 2 * top),
        "moulting_slope_per_mm": (
            "Fall in the logit of moulting (per mm)",
            6 / span,
            0.1 / span,
            2,
        ),
        "maturity_intercept": ("Logit of maturity at size zero", -5 * (low + top) / span, -200, 20),
        "maturity_slope_per_mm": (
            "Rise in the logit of maturity (per mm)",
            10 / span,
            0.1 / span,
            2,
        ),
    }
    uses = list(dict.fromkeys([*named_growth(config), *named_recruit_sizes(config)]))
    sizes_mm = _sizes_served(config)
    for name, role, _ in uses:
        text, start, lower, upper = defaults[role]
        if size_mm := sizes_mm.get(name):
            text += f", at {size_mm:g} mm"
            start = 1.15 * size_mm if role == "moult_postmoult_mm" else start
        sexes = {sex for other, _, sex in uses if other == name}
        text += f": {min(sexes)}s" if len(sexes) < len(config.biology.sexes) else ""
        in_logs = lower > 0 and role not in (
            "moult_probability",
            "maturity_chance",
            "moulting_l50_mm",
        )
        yield role, ModelParameter(name, text, start, lower, upper, in_logs=in_logs)


def _sizes_served(config: ModelSettings) -> dict[float | str, float]:
    """The size of each entry in a list by class, or in `postmoult_mm`."""
    sizes: dict[float | str, float] = {}
    for _, own in config.every_biology():
        sizes |= {name: mm for mm, name in getattr(own.growth, "postmoult_mm", {}).items()}
        for entries in (own.maturity, getattr(own.growth, "moult_probability", None)):
            if isinstance(entries, list):
                sizes |= zip(entries, config.sizes.midpoints_mm, strict=False)
    return sizes


def _curve_parameters(config: ModelSettings) -> Roles:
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
        "peak": (f"Size of full selection ({unit})", low + span / 2, low, high),
        "plateau_end": (f"Size from which selection falls ({unit})", high - span / 4, low, high),
        "rising_sd": (f"SD of the rising limb ({unit})", span / 5, width / 4, 2 * span),
        "falling_sd": (f"SD of the falling limb ({unit})", span / 5, width / 4, 2 * span),
        "offset": (f"Size at 50% retention less the legal size ({unit})", 0, -span / 4, span / 4),
        "by_class": ("Selectivity of a size class", 0.5, 1e-5, 1.0),
        "level": ("Multiple of a selectivity curve", 0.5, 1e-5, 1.0),
        "kept_share": ("Share of a size class that is kept", 0.5, 1e-5, 1.0),
    }
    curves = [curve.roles for gear in config.gears.values() for curve in gear.selectivity.values()]
    curves += [kept.roles for gear in config.gears for kept in config.retention_of(gear).values()]
    for role, name in (pair for roles in curves for pair in roles):
        text, start, lower, upper = defaults[role]
        yield role, ModelParameter(name, text, start, lower, upper, in_logs=role == "level")


def _index_parameters(config: ModelSettings) -> Roles:
    for name, index in config.indices.items():
        if index.catchability:
            low, high = (1e-3, 20) if index.per_unit else (1e-18, 1e6)
            q = ModelParameter(
                index.catchability, "Catchability", math.nan, low, high, in_logs=True
            )
            yield "catchability", q
        if isinstance(power := index.hyperstability, str):
            text = f"Power of the stock that {index.label or name} follows"
            yield "hyperstability", ModelParameter(power, text, 1, 0.1, 3, in_logs=True)
        if prefix := index.seasonal_catchability:
            for term in HARMONICS:
                wave = f"{'cosine' if 'cos' in term else 'sine'} of harmonic {term[-1]}"
                text = f"Seasonal catchability: {wave}"
                yield term, ModelParameter(f"{prefix}_{term}", text, 0, -3, 3)
        if index.weighting == "cv":
            own = extra_variance_name(name, index)
            sharing = [
                i.label or n for n, i in config.indices.items() if extra_variance_name(n, i) == own
            ]
            text = f"Variance of the log of {' and '.join(sharing)} beyond its CV"
            extra = ModelParameter(own, text, 0.04, 1e-6, 2)
            yield "extra_variance", extra


def _harvest_parameters(config: ModelSettings) -> Roles:
    for name, fleet in config.fleets.items():
        if isinstance(multiplier := fleet.harvest_multiplier, str):
            # The data alone can hardly tell a larger harvest from a smaller stock.
            text, weak = f"True harvest of {name} over that reported", Prior(median=1, log_sd=0.3)
            parameter = ModelParameter(multiplier, text, 1, 0.05, 20, weak, in_logs=True)
            yield "harvest_multiplier", parameter


def _starting_numbers(config: ModelSettings) -> Roles:
    if config.population.start != "estimated":
        return
    groups = config.groups
    # An unfished stock holds about 1 / M years' recruits.
    even = -math.log(12 * config.biology.monthly_mortality * config.sizes.classes * len(groups))
    for group in groups:
        for i, size_mm in enumerate(config.sizes.midpoints_mm):
            text = f"Log of the starting number of {group.words} of {size_mm:g} mm, over R0"
            yield (
                "start",
                ModelParameter(start_name(group.name, i), text, even, even - 12, even + 7),
            )
