"""What the report calls each parameter. The config's names are for those who edit it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import partial

from crabstock.config.base import labels_of
from crabstock.config.default_parameters import by_role, start_name
from crabstock.config.growth_values import growth_values
from crabstock.config.model_parameter import ModelParameter
from crabstock.config.scales import SCALES
from crabstock.config.settings import AdviceSettings, ModelSettings
from crabstock.config.varying_parameters import WORDS
from crabstock.report.parameters import mortality_is_annual
from crabstock.report.periods import values_held
from crabstock.report.settings import ParameterPage
from crabstock.report.terms import recruits_are_averaged
from crabstock.report.wording import listing, setting

OF_CURVES = {
    "l50": "Size at 50% selection{unit}",
    "slope": "Selectivity slope",
    "l50_rising": "Size where selection rises{unit}",
    "l_diff": "Width of the rise and fall{unit}",
    "l50_falling": "Size where selection falls{unit}",
    "asymptote": "Selection of the largest",
    "peak": "Size of full selection{unit}",
    "rising_sd": "SD of the rise in selection{unit}",
    "falling_sd": "SD of the fall in selection{unit}",
    "plateau_end": "Size from which selection falls{unit}",
    "level": "Level of selection",
    "by_class": "Selection at {size} mm",
    "unscaled": "Selection at {size} mm, before rescaling",
    "offset": "50% retention above the legal size{unit}",
    "retention_slope": "Retention slope",
    "kept_share": "Share kept at {size} mm",
}
Use = tuple[str, str, str, str, float | None]
"""A parameter's name, its role, the gear, the sex, and the size if it is of one class."""


def parameter_labels(config: AdviceSettings | ParameterPage) -> dict[str, str]:
    """No two are alike. `xi` and `gamma` are labelled as `in_plain_units` gives them."""
    labels = {p.name: _label(config, role, p) for role, p in by_role(config)}
    labels |= _of_curves(config) | _of_years_and_classes(config)
    for name in set().union(*map(_in_use, config.distinct_settings())) & labels.keys():
        spans = values_held(config, partial(_uses, name))
        labels[name] += "".join(f", {s.years.lower()}" for s in spans if s.value and spans[1:])
    labels |= _of_changes(config, labels)
    for name in _repeated(labels):
        labels[name] += f" ({name.replace('_', ' ')})"
    return labels | {SCALES["natural_mortality"].name: "Natural mortality a year"}


def series_labels(config: ModelSettings) -> dict[str, str]:
    """Of the gears, indices and samples."""
    labels = {
        name: name.replace("_", " ") for name in (*config.gears, *config.indices, *config.samples)
    }
    return labels | {
        n: s.label for n, s in (*config.samples.items(), *config.indices.items()) if s.label
    }


def _label(config: AdviceSettings | ParameterPage, role: str, parameter: ModelParameter) -> str:
    if role == "xi":
        return "Steepness"
    if role == "gamma":
        return f"{'Typical' if recruits_are_averaged(config) else 'Unfished'} recruits (millions)"
    if role == "natural_mortality" and mortality_is_annual(config):
        return "Natural mortality"
    if role == "catchability":
        served = (
            labels_of(config.indices)[name]
            for settings in config.distinct_settings()
            for name, index in settings.indices.items()
            if index.catchability == parameter.name
        )
        return f"Catchability: {listing(dict.fromkeys(served))}"
    return parameter.description.replace("_", " ")


def _of_years_and_classes(config: ModelSettings) -> dict[str, str]:
    labels = {}
    for year in config.recruited_years:
        labels[f"deviation_{year}"] = f"Recruitment {config.years.label(year)}"
        labels[f"sex_ratio_{year}"] = f"Sex ratio {config.years.label(year)}"
    for number, year in enumerate(config.deviation_years[1:], start=1):
        labels[f"zeta_{number}"] = f"Recruitment {config.years.label(year)} against earlier years"
    for group in config.groups:
        for number, size_mm in enumerate(config.sizes.midpoints_mm):
            labels[start_name(group.name, number)] = f"Starting {group.words}, {size_mm:g} mm"
    return labels


def _of_changes(config: ModelSettings, others: dict[str, str]) -> dict[str, str]:
    labels = {}
    for name, entry in config.varying.items():
        # A change is a proportion, so the unit goes.
        what = re.sub(r" \([^)]*\)| a month$", "", others[entry.target])
        words = f"{WORDS[entry.form].format(entry.covariate)} {what[0].lower()}{what[1:]}"
        if not entry.is_yearly:
            labels[name] = words
            continue
        labels[f"{name}_sd"] = f"SD of each {words[0].lower()}{words[1:]}"
        for year in entry.span(config.years):
            labels[f"{name}_{year}"] = f"{words}, {config.years.label(year)}"
    return labels


def _of_curves(config: ModelSettings) -> dict[str, str]:
    uses: dict[str, list[Use]] = defaultdict(list)
    for use in (use for settings in config.distinct_settings() for use in _curve_uses(settings)):
        uses[use[0]].append(use)
    labels = {}
    for name, own in uses.items():
        _, role, _, _, size = own[0]
        gears, sexes = (list(dict.fromkeys(use[part] for use in own)) for part in (2, 3))
        whose = [listing(gears).replace("_", " ")] if len(config.gears) > 1 else []
        whose += [f"{sexes[0]}s"] if len(sexes) < len(config.biology.sexes) else []
        unit = f" ({config.sizes.parameter_unit})"
        words = OF_CURVES[role].format(unit=unit, size=setting(size or 0))
        labels[name] = f"{words}: {' '.join(whose)}" if whose else words
    return labels


def _curve_uses(settings: ModelSettings) -> Iterator[Use]:
    for gear, entry in settings.gears.items():
        for is_retention, curves in enumerate((entry.selectivity, settings.retention_of(gear))):
            for sex, curve in curves.items():  # type: ignore[attr-defined]
                for role, name in curve.roles:
                    classes = list(curve.by_class or getattr(curve, "first_classes", ()))
                    size = (
                        settings.sizes.midpoints_mm[classes.index(name)]
                        if name in classes
                        else None
                    )
                    part = "retention_slope" if is_retention and role == "slope" else role
                    is_rescaled = role == "by_class" and getattr(curve, "full_at_mm", None)
                    yield name, "unscaled" if is_rescaled else part, gear, sex, size


def _in_use(settings: ModelSettings) -> set[str]:
    """The parameters that a period can replace."""
    catchabilities = {index.catchability or "" for index in settings.indices.values()}
    of_growth = (
        value for own in settings.biology.sexes.values() for _, value in growth_values(own)
    )
    named = {*settings.biology.mortality, *(value for value in of_growth if isinstance(value, str))}
    return {use[0] for use in _curve_uses(settings)} | named | catchabilities


def _uses(name: str, settings: ModelSettings) -> bool:
    return name in _in_use(settings)


def _repeated(labels: dict[str, str]) -> list[str]:
    counts = Counter(labels.values())
    return [name for name, label in labels.items() if counts[label] > 1]
