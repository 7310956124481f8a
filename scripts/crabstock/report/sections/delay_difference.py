"""The delay-difference reconstruction: data, biomass, recruitment and closures."""

import numpy as np
import pandas as pd

from crabstock.config.companions import DelayDifference
from crabstock.report.calendar_axis import calendar_axis
from crabstock.report.figures import BLUE, GREY, colour, from_zero, reference_line
from crabstock.report.section import Section
from crabstock.report.settings import BiomassPage
from crabstock.report.wording import setting


def draw(section: Section, config: BiomassPage) -> None:
    settings = config.delay_difference
    assert settings is not None
    summary, history = section.read("summary"), section.read("history")
    is_base = np.isclose(history.catchability, settings.catchability, atol=0) & (history.rise == 1)
    base = history[is_base]
    _data(section, base, settings)
    _histories(section, history, settings)
    if summary["f_msy_per_year"] is not None:
        _stock_recruit(section, base, summary["a"], summary["b"])
        _closures(section, section.read("projections"))
    section.table("reference_points", section.read("reference_points"))
    section.facts(**summary, first_year=base.year.iloc[0])


def _data(section: Section, years: pd.DataFrame, settings: DelayDifference) -> None:
    with section.panels("data", ["Catch", "Effort"], height_cm=4.2) as axes:
        labels = ("Tonnes", settings.effort_unit[:1].upper() + settings.effort_unit[1:])
        for ax, values, label in zip(axes, (years.catch_t, years.effort), labels, strict=True):
            ax.bar(years.year, values, color=BLUE)
            ax.set_ylabel(label)
            calendar_axis(ax, 5)


def _histories(section: Section, history: pd.DataFrame, settings: DelayDifference) -> None:
    rises = {1.0: "constant q", settings.final_catchability_multiple: "changing q"} | {
        1.0: "constant q"
    }
    quantities = {"biomass_t": "Biomass", "recruits_t": "Recruitment"}
    panels = [(column, rise) for column in quantities for rise in rises]
    titles = [f"{quantities[column]}, {rises[rise]}" for column, rise in panels]
    with section.panels("history", titles, height_cm=4.4, share_x=True, share_y=True) as axes:
        for ax, (column, rise) in zip(axes, panels, strict=True):
            runs = history[np.isclose(history.rise, rise)].groupby("catchability")
            for number, (q, run) in enumerate(runs):
                ax.plot(run.year, run[column], color=colour(number), label=f"q = {setting(q)}")
            ax.set_ylabel("Tonnes")
            calendar_axis(ax, 5)
        if not (history.recruits_t < 0).any():
            from_zero(axes[0])


def _stock_recruit(section: Section, years: pd.DataFrame, a: float, b: float) -> None:
    pairs = years.dropna(subset="anomaly")
    with section.panels("stock_recruit", ["Ricker curve", "Anomalies"]) as (curve, anomalies):
        spawners = np.linspace(0, 1.05 * pairs.parents_t.max(), 100)
        curve.plot(pairs.parents_t, pairs.recruits_t, "o", color=GREY)
        curve.plot(spawners, spawners * np.exp(a - b * spawners), color=BLUE)
        curve.set(xlabel="Spawning biomass (t)", ylabel="Recruitment (t)")
        from_zero(curve)
        anomalies.bar(pairs.year, pairs.anomaly, color=BLUE)
        anomalies.set(xlabel="Year of recruitment", ylabel="Log anomaly")
        reference_line(anomalies, 0)
        calendar_axis(anomalies, 5)


def _closures(section: Section, projections: pd.DataFrame) -> None:
    last = projections[projections.year == projections.year.max()]
    last = last.assign(catch_t=last.female_catch_t + last.male_catch_t)
    section.table("closures", last.sort_values("anomaly", kind="stable"))
