"""Each parameter that changes over time, with its interval."""

from typing import Any

import pandas as pd

from crabstock.config.varying import Variation
from crabstock.report.figures import BLACK, ORANGE, band, even_batches, year_axis
from crabstock.report.parameter_labels import parameter_labels
from crabstock.report.parameters import in_config_units, in_plain_units
from crabstock.report.periods import span_label
from crabstock.report.section import Section
from crabstock.report.settings import ParameterPage
from crabstock.report.wording import capital

VALUES = ["estimate", "median", "lower", "upper"]
PANELS_PER_FIGURE = 8
FORMS = {"block": "Shift", "deviations": "Deviations", "walk": "Random walk", "trend": "Trend"}
FUTURES = {"last": "The last year’s", "none": "None", "mean": "The mean of all years"}


def draw(section: Section, config: ParameterPage) -> None:
    labels, estimates = parameter_labels(config), section.read("parameters").set_index("parameter")
    bands = in_plain_units(in_config_units(section.read("bands"), config, VALUES), VALUES)
    section.table("values", bands)
    rows = (_row(name, entry, config, estimates) for name, entry in config.varying.items())
    section.table("changes", pd.DataFrame(rows).assign(label=lambda t: t.parameter.map(labels)))
    groups, figures = list(bands.groupby("parameter", sort=False)), []
    for number, places in enumerate(even_batches(len(groups), PANELS_PER_FIGURE), start=1):
        figures.append(f"paths_{number}")
        titles = [labels[name] for name, _ in groups[places]]
        with section.panels(figures[-1], titles, 2, height_cm=5) as axes:
            for ax, (_, own) in zip(axes, groups[places], strict=True):
                past, ahead = own[~own.is_future], own[own.is_future].iloc[0]
                year = past.fishing_year.astype(int)
                band(ax, year, past["median"], past.lower, past.upper, "Median and 95% interval")
                ax.plot(year, past.estimate, color=BLACK, lw=0.8, ls="--", label="Best fit")
                ax.vlines(year.max() + 1, ahead.lower, ahead.upper, color=ORANGE, lw=1)
                ax.plot(
                    year.max() + 1, ahead["median"], "o", color=ORANGE, ms=3, label="The future"
                )
                ax.set_ylabel("Value")
                year_axis(ax, config.years, ticks=8 if len(axes) == 1 else 4)
    section.facts(figures=figures)


def _row(name: str, entry: Variation, config: ParameterPage, fit: pd.DataFrame) -> dict[str, Any]:
    span, rule = entry.span(config.years), entry.future_rule
    lag = f", {entry.lag} year{'s' * (entry.lag > 1)} before" if entry.lag else ""
    size = fit.reindex([f"{name}_sd" if entry.is_yearly else name]).iloc[0]
    years = span_label(config.years, span[0], min(span[-1], config.years.last))
    return {
        "parameter": entry.target,
        "form": FORMS.get(entry.form, f"Follows {entry.covariate}{lag}")
        + ", averaging zero" * entry.centred,
        "years": capital(years) if len(span) > span[-1] - span[0] else f"{len(span)} of {years}",
        "size": size.estimate if pd.notna(size.estimate) else entry.sd,
        "standard_error": size.standard_error,
        "future": FUTURES[rule]
        if isinstance(rule, str)
        else f"The mean of {span_label(config.years, *rule)}",
    }
