"""Settings of the length model that are valid, but unlike any crab's or at odds with each other."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from crabstock.config.biology import MaturityCurve, RecruitSizes, WeightCurve
from crabstock.config.earlier import AFTER_ALL_DATA
from crabstock.config.estimation import Likelihood
from crabstock.config.growth import GrowthCurve, Moult, MoultProbability
from crabstock.config.growth_values import growth_values, with_biology, with_numbers
from crabstock.config.settings import ModelSettings
from crabstock.config.splitting import MOST_CLASSES, parts_needed, parts_of_a_class
from crabstock.config.weights import weight_doubt
from crabstock.errors import listed
from crabstock.findings import Finding, Kind

MORTALITY_PER_YEAR = 0.04, 4.0
GROWTH_RATE_PER_YEAR = 0.03, 6.0
MOST_MORTALITY_OVER_GROWTH = 6.0
MOST_PAST_LAST_CLASS = 0.15
MOST_MULTIPLIER = 10.0


def model_doubts(config: ModelSettings, values: Mapping[str, float] | None = None) -> list[Finding]:
    """Growth and maturity that name parameters are judged only if `values` gives them."""
    found = [*_mortality(config), *_legal_sizes(config), *_discards(config), *_idle(config)]
    found += [*_too_many_classes(config), *_ending_with_the_data(config), *_multipliers(config)]
    found += _idle_deviations(config)
    for settings in config.distinct_settings():
        for group in settings.groups:
            usual, own = (
                with_biology(settings, {group.sex: with_numbers(biology, values or {})})
                for biology in (settings.biology.sexes[group.sex], settings.biology_of(group))
            )
            found += _of_sex(usual, group.sex)
            if group.area:
                anywhere = _of_sex(usual, group.sex, group.area)
                found += (f for f in _of_sex(own, group.sex, group.area) if f not in anywhere)
    return list(dict.fromkeys(found))


def _idle_deviations(config: ModelSettings) -> Iterator[Finding]:
    for name, entry in config.varying.items():
        span = entry.span(config.years)
        if unused := sorted(set(entry.years or ()) - set(span)):
            text = f"has {listed(unused)}, outside the years in which it can act. Correct it."
            yield Finding(Kind.SETTING, f"varying.{name}.years {text}", name)
        if entry.centred and len(span) == 1:
            text = "is centred and has one year, so it changes nothing. Remove `centred`."
            yield Finding(Kind.SETTING, f"varying.{name} {text}", name)


def _ending_with_the_data(config: ModelSettings) -> Iterator[Finding]:
    """Other packages carry their last block of years on into the future."""
    last = config.years.last
    ending = {n: p for n, p in config.periods.items() if p.last == last and p.first != last}
    keys = [
        f"periods.{name}"
        for name, period in ending.items()
        if _gear(period.applied_to(future := config.in_year(last + 1))) != _gear(future)
        and not any(later.first == last + 1 for later in config.periods.values())
    ]
    gears = {name for _, name in _gear_roles(config)}
    keys += [
        f"varying.{name}"
        for name, own in config.varying.items()
        if own.form == "block" and own.last == last and not own.future and own.target in gears
    ]
    for key in keys:
        yield Finding(
            Kind.SETTING,
            f"{key} ends in {config.years.label(last)}, with the data, so status, reference points "
            "and advice go back to the gear or retention of earlier years. If it still holds, "
            "remove its `last`.",
            key.partition(".")[2],
        )


def _multipliers(config: ModelSettings) -> Iterator[Finding]:
    for name, fleet in config.in_year(config.years.last).fleets.items():
        if fleet.harvest_multiplier != 1:
            yield Finding(
                Kind.SETTING,
                f"The fleet {name} still has a harvest_multiplier in the last year, so the advice "
                "is a true weight. Divide it by the multiplier before you set a limit on "
                "reported harvest.",
                f"{name}_multiplier",
            )
    for name, fleet in (pair for own in config.distinct_settings() for pair in own.fleets.items()):
        if not isinstance(given := fleet.harvest_multiplier, str) and given > MOST_MULTIPLIER:
            yield Finding(
                Kind.UNIT,
                f"The fleet {name} has a harvest_multiplier of {given:g}. It is no percentage: "
                "70% of the reported harvest is 0.7.",
                f"{name}_multiplier",
            )


def _gear(config: ModelSettings) -> list[Any]:
    fleets = config.fleets.items()
    return [(f.selectivity, f.discard_mortality, config.retention_of(name)) for name, f in fleets]


def _gear_roles(config: ModelSettings) -> Iterator[tuple[str, str]]:
    for name, fleet in (pair for own in config.distinct_settings() for pair in own.fleets.items()):
        yield from (role for curve in fleet.selectivity.values() for role in curve.roles)
        yield from (role for kept in config.retention_of(name).values() for role in kept.roles)


def _too_many_classes(config: ModelSettings) -> Iterator[Finding]:
    if (parts := parts_of_a_class(config)) < parts_needed(config):
        yield Finding(
            Kind.SETTING,
            f"Growth this even would need over {MOST_CLASSES} size classes. The model's are "
            f"{config.sizes.width_mm / parts:.3g} mm wide, so crabs grow as fast as stated, but "
            "their sizes spread more. Drop classes that hold no crabs, or raise the "
            "increment's scale.",
            "classes",
        )


def _of_sex(config: ModelSettings, sex: Any, area: str | None = None) -> list[Finding]:
    """`area` only words them. `config` must hold its biology."""
    key = f"areas.{area}.sexes.{sex}" if area else f"biology.sexes.{sex}"
    if any(isinstance(value, str) for _, value in growth_values(config.biology.sexes[sex])):
        return list(_weight(config, sex, key))
    found = [doubt for check in (_weight, _maturity, _growth) for doubt in check(config, sex, key)]
    return [*found, *_last_class(config, sex, f"{sex}s in {area}" if area else f"{sex}s")]


def _weight(config: ModelSettings, sex: Any, key: str) -> Iterator[Finding]:
    curve, size_mm = config.biology.sexes[sex].weight, large_mm(config)
    if isinstance(curve, WeightCurve) and (
        words := weight_doubt(curve.a * size_mm**curve.b, size_mm)
    ):
        yield Finding(
            Kind.BIOLOGY,
            f"By {key}.weight, {words}. Numbers of crabs, and any harvest given in "
            "numbers, are then wrong. The curve is for grams and millimetres.",
            "weight",
        )


def _maturity(config: ModelSettings, sex: Any, key: str) -> Iterator[Finding]:
    own = config.biology.sexes[sex]
    if not isinstance(curve := own.maturity, MaturityCurve):
        return
    half_mm, largest = -float(curve.intercept) / float(curve.slope_per_mm), _largest_mm(config, sex)
    # A curve that makes every crab mature is a way to count them all.
    if half_mm > largest or 0 < half_mm < largest / 6:
        yield Finding(
            Kind.BIOLOGY,
            f"By {key}.maturity, half are mature at {half_mm:,.3g} mm, and they grow "
            f"to {largest:g} mm. The spawning biomass is then wrong. The slope is for each mm.",
            "maturity",
        )


def _growth(config: ModelSettings, sex: Any, key: str) -> Iterator[Finding]:
    curve, recruits = config.biology.sexes[sex].growth, _recruit_mm(config, sex)
    key, faults = f"{key}.growth", []
    legal = [
        kept[sex].legal_sizes[-1].size_mm
        for f in config.fleets
        if sex in (kept := config.retention_of(f))
    ]
    if isinstance(curve, GrowthCurve):
        rate, ceiling = float(curve.rate_per_year), float(curve.asymptotic_size_mm)
        if legal and ceiling < min(legal):
            faults.append(f"{key} stops at {ceiling:g} mm, under the legal size of {min(legal):g}")
        if not GROWTH_RATE_PER_YEAR[0] <= rate <= GROWTH_RATE_PER_YEAR[1]:
            faults.append(f"{key}.rate_per_year is {rate:g}, which no crab has")
        elif 12 * config.biology.monthly_mortality > MOST_MORTALITY_OVER_GROWTH * rate:
            faults.append(
                f"natural mortality is {12 * config.biology.monthly_mortality / rate:.0f} times "
                f"{key}.rate_per_year, so almost no crab lives to grow"
            )
    if isinstance(curve, Moult):
        size_mm = config.sizes.midpoints_mm[0]
        if (step := curve.mean_increment_mm(size_mm)) > max(size_mm, 40):
            faults.append(f"by {key}, one moult adds {step:g} mm to a crab of {size_mm:g} mm")
    if recruits and recruits > _largest_mm(config, sex):
        faults.append(f"by recruit_sizes, recruits are larger than {sex}s grow to be")
    for fault in faults:
        yield Finding(
            Kind.BIOLOGY,
            f"As given or estimated, {fault}. Yield and status rest on it. Check the units.",
            "growth",
        )


def _mortality(config: ModelSettings) -> Iterator[Finding]:
    if (
        not MORTALITY_PER_YEAR[0]
        <= (m := 12 * config.biology.monthly_mortality)
        <= MORTALITY_PER_YEAR[1]
    ):
        yield Finding(
            Kind.BIOLOGY,
            f"Natural mortality comes to {m:.3g} a year, so {math.exp(-m):.1%} of crabs survive "
            "one. Status and advice rest on it. Check whether yours is for a month or a year.",
            "mortality",
        )
    for name, period in config.periods.items():
        if period.biology and period.biology.mortality and period.last is None:
            yield Finding(
                Kind.SETTING,
                f"The period {name} has no last year, so its natural mortality holds from "
                f"{config.years.label(period.first or 0)} on, and in reference points and "
                "projections. If it was a die-off, give it one.",
                name,
            )


def _last_class(config: ModelSettings, sex: Any, crabs: str) -> Iterator[Finding]:
    """Follows the mean size of an unfished year class. Tabled weights can allow for a plus
    group."""
    biology, edges = config.biology, config.sizes.edges_mm
    own = biology.sexes[sex]
    if own.weight == "table" or not isinstance(own.growth, GrowthCurve | Moult):
        return
    power = own.weight.b if isinstance(own.weight, WeightCurve) else 3
    size_mm = _recruit_mm(config, sex) or edges[1]
    if isinstance(maturity := own.maturity if biology.terminal_moult else None, str | list):
        return
    if isinstance(own.growth, Moult) and isinstance(own.growth.moult_probability, list):
        return
    past = total = 0.0
    growing, mature_mass, mature_past = 1.0, 0.0, 0.0
    for month in range(min(round(8 / biology.monthly_mortality), 1200)):
        alive, mass = math.exp(-biology.monthly_mortality * month), growing * size_mm**power
        past += alive * (mature_past + mass * (size_mm > edges[-1]))
        total += alive * (mature_mass + mass)
        step_mm = _increment_mm(own.growth, size_mm, month % 12 + 1 in biology.growth_months)
        size_mm += step_mm
        if isinstance(maturity, MaturityCurve) and step_mm:
            logit = float(maturity.intercept) + float(maturity.slope_per_mm) * size_mm
            stopping = growing * (1 + math.tanh(logit / 2)) / 2
            growing, mass = growing - stopping, stopping * size_mm**power
            mature_mass, mature_past = (
                mature_mass + mass,
                mature_past + mass * (size_mm > edges[-1]),
            )
    if past > MOST_PAST_LAST_CLASS * total:
        yield Finding(
            Kind.LAST_CLASS,
            f"About {past / total:.0%} of the unfished weight of {crabs} would grow past the last "
            f"size class, which ends at {edges[-1]:g} mm. They pile up in it and gain no weight, "
            "which distorts the unfished biomass and the status. Raise sizes.classes.",
            sex,
        )


def _increment_mm(growth: GrowthCurve | Moult, size_mm: float, is_moult_month: bool) -> float:
    if isinstance(growth, GrowthCurve):
        return max(float(growth.asymptotic_size_mm) - size_mm, 0) * -math.expm1(
            -float(growth.rate_per_year) / 12
        )
    chance = growth.moult_probability
    if isinstance(chance, MoultProbability):
        chance = (
            1 + math.tanh(float(chance.slope_per_mm) * (float(chance.l50_mm) - size_mm) / 2)
        ) / 2
    assert not isinstance(chance, list)
    step = max(growth.mean_increment_mm(size_mm), 0)
    return min(is_moult_month * float(chance) * step, 100)


def _legal_sizes(config: ModelSettings) -> Iterator[Finding]:
    today = config.in_year(config.years.last + 1)
    for sex, retention in (pair for f in today.fleets for pair in today.retention_of(f).items()):
        legal = retention.legal_sizes[-1]
        edges = config.sizes.edges_mm
        for size_mm in (legal.size_mm, *(season.size_mm or 0 for season in retention.seasons)):
            if size_mm <= edges[0] < 10 * size_mm < edges[-1]:
                yield Finding(
                    Kind.LEGAL_SIZE,
                    f"The legal size for {sex}s, {size_mm:g} mm, is under every size class, so "
                    "all are kept. Check that it is in millimetres.",
                    sex,
                )
        start = config.years.step(legal.from_year, legal.from_month) if legal.from_year else 0
        if start >= 12 * config.years.count and legal.from_year != AFTER_ALL_DATA:
            yield Finding(
                Kind.LEGAL_SIZE,
                f"Status and advice use the latest legal size for {sex}s, {legal.size_mm:g} mm, "
                f"which does not apply until {legal.from_year}-{legal.from_month:02d}.",
                sex,
            )


def _idle(config: ModelSettings) -> Iterator[Finding]:
    given, usual = config.likelihood, Likelihood()
    is_weighted = any(s.likelihood == "published" and not s.weight for s in config.samples.values())
    for key, is_used, serves in (
        ("size_composition_weight", is_weighted or not config.samples, "the published likelihood"),
        ("recruitment_sd_range", config.population.deviations == "sum_to_zero", "`sum_to_zero`"),
    ):
        if not is_used and getattr(given, key) != getattr(usual, key):
            yield Finding(
                Kind.SETTING, f"likelihood.{key} has no effect: it serves only {serves}.", key
            )


def _discards(config: ModelSettings) -> Iterator[Finding]:
    for name, index in config.indices.items():
        if index.crabs == "discarded" and index.kind == "abundance" and index.per_unit:
            yield Finding(
                Kind.SETTING,
                f"indices.{name} is an amount of discards, and is fitted as a measure of "
                "abundance. If it is a year's total, set `kind: catch`.",
                name,
            )


def _recruit_mm(config: ModelSettings, sex: Any) -> float | None:
    sizes = config.biology.recruits_of(sex)
    return sizes.typical_mm if isinstance(sizes, RecruitSizes) else None


def _largest_mm(config: ModelSettings, sex: Any) -> float:
    growth, top = config.biology.sexes[sex].growth, config.sizes.edges_mm[-1]
    return min(float(growth.asymptotic_size_mm), top) if isinstance(growth, GrowthCurve) else top


def large_mm(config: ModelSettings) -> float:
    return config.sizes.midpoints_mm[2 * config.sizes.classes // 3]
