"""The status and the advice, in a few lines for the screen."""

import csv
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from crabstock.config.schema import Config

Summary = dict[str, Any]

COMPANIONS = {
    "catch_rates": "Catch rates: the standardised rate in {last_year} was "
    "{last_over_first:.2f} times that in {first_year}.",
    "delay_difference": "Delay-difference: F in the last year is {f_over_f_msy:.2f} of F at MSY.",
    "growth": "Growth: the asymptotic size is {asymptotic_size_mm:,.0f} mm, and k is "
    "{rate_per_year:.2f} a year.",
    "catch_curve": "Catch curve: recent survival is {recent_survival:.2f} a year.",
}


def at_the_best_fit(config: Config, file: str, is_simulated: bool) -> Iterator[str]:
    with Path(file).open(encoding="utf-8", newline="") as stream:
        rows = {row["quantity"]: row["estimate"] for row in csv.DictReader(stream)}
    points = {name: {"estimate": float(text) if text else None} for name, text in rows.items()}
    yield _title(config.stock.name, is_simulated)
    yield from _status_and_advice(config, points, "")
    whose = "the ensemble's" if config.ensemble else "the"
    yield f"These are best estimates. The report gives {whose} posterior medians and intervals."


def _title(stock: str, is_simulated: bool) -> str:
    return stock + (" (SIMULATED DATA)" if is_simulated else "")


def headlines(config: Config, summary: Summary) -> Iterator[str]:
    yield _title(summary["stock"], summary["simulated_data"])
    if config.stated_depletion:
        yield from _assumed_depletion(config, summary["stated_depletion"])
    elif config.has_model and (pooled := summary.get("ensemble")):
        yield f"These pool an ensemble of {len(pooled['members'])} models."
        yield from _status_and_advice(config, pooled, "mean of the best fits")
    elif config.has_model:
        yield from _status_and_advice(config, summary, "best fit")
    for key, sentence in COMPANIONS.items():
        if key in summary and not config.has_model:
            try:
                yield sentence.format(**summary[key])
            except TypeError:
                yield f"{sentence.partition(':')[0]}: no estimate. See the report."


def _assumed_depletion(config: Config, stated: Summary) -> Iterator[str]:
    ratios = ", ".join(f"{100 * stock['stated_ratio']:g}%" for stock in stated["stocks"])
    year = config.years.label(config.years.last)
    yield f"Procedures were tested from these shares of unfished biomass in {year}: {ratios}."
    yield stated["caution"]


def _status_and_advice(config: Config, summary: Summary, best: str) -> Iterator[str]:
    now, ahead = (config.years.label(config.years.last + later) for later in (0, 1))
    points = config.reference_points

    def share(name: str, of: str) -> str:
        return _with_interval(summary[name], best, "{:.0%}".format, f" of {of}")

    def tonnes(name: str) -> str:
        return _with_interval(
            summary[name], best, lambda t: f"{t:,.{0 if t >= 10 or not t else 2}f} t"
        )

    if points.proxy:
        yield f"Status: spawning biomass in {now} was {share('biomass_over_proxy', 'its proxy')}."
        projected = share("projected_biomass_over_proxy", "its proxy")
        yield from _determinations(summary, now)
        yield f"        The limit rests on the biomass projected for {ahead}, {projected}."
        yield f"Advice: the overfishing limit for {ahead} is {tonnes('overfishing_limit_t')}."
        yield f"        The recommended harvest is {tonnes('recommended_harvest_t')}."
    else:
        yield f"Status: exploitable biomass in {now} was {share('exploitable_ratio', 'unfished')}."
        yield f"        The limit is {points.limit:.0%}, and the target {points.target:.0%}."
        yield from _determinations(summary, now)
        yield f"Advice: the recommended harvest for {ahead} is {tonnes('recommended_harvest_t')}."


def _determinations(summary: Summary, now: str) -> Iterator[str]:
    if "overfished" in summary:
        state = "overfished" if summary["overfished"] else "not overfished"
        fishing = "overfishing" if summary["overfishing"] else "no overfishing"
        joint = "and" if summary["overfished"] == summary["overfishing"] else "but"
        yield f"        The stock is {state}, {joint} there was {fishing} in {now}."


def _with_interval(values: Summary, best: str, form: Callable[[float], str], of: str = "") -> str:
    shown = {part: "unknown" if value is None else form(value) for part, value in values.items()}
    if not best:
        return shown["estimate"] + of
    return "{median}{of} (95% interval {lower} to {upper}, {best} {estimate})".format(
        of=of, best=best, **shown
    )
