"""The mixture of target shares, and what the choice of cut-off does to catch rates."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy.special import expit

from crabstock.config.settings import Dated
from crabstock.report.figures import BLACK, RED, colour, from_zero, year_axis
from crabstock.report.rates import every_year
from crabstock.report.section import Section
from crabstock.report.wording import percent


def draw(section: Section, config: Dated) -> None:
    summary, used = section.read("mixture"), section.read("cleaning")["cutoff"]
    mixtures, shares = summary.pop("mixtures"), section.read("shares")
    drawn = bool(mixtures) and not shares.empty
    section.facts(**summary, used=used, drawn=drawn)
    if drawn:
        section.facts(best=min(mixtures, key=lambda mixture: mixture["aic"])["components"])
        section.table("components", pd.concat(map(_components, mixtures)))
        titles = [f"{mixture['components']} components" for mixture in mixtures]
        with section.panels("mixtures", titles, height_cm=5.5, share_y=True) as axes:
            for ax, mixture in zip(axes, mixtures, strict=True):
                _mixture(ax, mixture, shares, summary["mixed_days"])
            for cutoff, label, line, dashes in (
                (summary["cutoff"], "Estimated cut-off", RED, "-"),
                (used, "Cut-off used", BLACK, ":"),
            ):
                if cutoff:
                    logit = np.log(cutoff / (1 - cutoff))
                    axes[-1].axvline(logit, color=line, linestyle=dashes, linewidth=1, label=label)
    _cutoffs(section, config)


def _components(mixture: dict[str, Any]) -> pd.DataFrame:
    means = np.array(mixture["means"])
    return pd.DataFrame(
        {
            "components": mixture["components"],
            "aic": mixture["aic"],
            "converged": mixture["converged"],
            "weight": mixture["weights"],
            "mean": means,
            "sd": mixture["sds"],
            "median_share": expit(means),
        }
    )


def _mixture(ax: Axes, mixture: dict[str, Any], shares: pd.DataFrame, days: int) -> None:
    width = (shares["logit_to"] - shares["logit_from"]).iloc[0]
    ax.bar(shares["logit_from"], shares["days"], width, align="edge", color="#D9D9D9")
    x = np.linspace(shares["logit_from"].min(), shares["logit_to"].max(), 300)
    weights, means, sds = (np.array(mixture[key])[:, None] for key in ("weights", "means", "sds"))
    curves = (
        days
        * width
        * weights
        * np.exp(-(((x - means) / sds) ** 2) / 2)
        / (sds * np.sqrt(2 * np.pi))
    )
    for number, curve in enumerate(curves):
        ax.plot(x, curve, color=colour(number), linewidth=1)
    ax.plot(x, curves.sum(axis=0), color=BLACK, linewidth=0.9, label="Mixture")
    ax.set(xlabel="Logit of the target share", ylabel="Days")


def _cutoffs(section: Section, config: Dated) -> None:
    rates = section.read("rates")
    days = rates.pop("days_in_all_years").groupby(rates["cutoff"]).first()
    section.facts(records=days.reset_index(name="boat_days"))
    section.table("nominal_by_cutoff", rates)
    if rates["hidden"].all():
        section.facts(records=[])
        return
    with section.figure("cutoffs", 6) as ax:
        by_cutoff = rates.groupby("cutoff")
        # The lines may all but coincide, so each is thinner than the one beneath it.
        for width, (cutoff, own) in zip(np.linspace(4, 1, len(by_cutoff)), by_cutoff, strict=True):
            own = every_year(own, config.years)
            label = f"Share over {percent(cutoff)}"
            ax.plot(own["fishing_year"], own["nominal"], "o-", lw=width, ms=width, label=label)
        ax.set_ylabel("Nominal catch rate (kg a boat-day)")
        year_axis(ax, config.years)
        from_zero(ax)
