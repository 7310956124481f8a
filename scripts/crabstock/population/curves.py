"""Selectivity, retention and natural mortality at size, from the parameters."""

import math

import numpy as np

from crabstock.config.base import Sex
from crabstock.config.curves import Retention, Selectivity
from crabstock.config.groups import Group
from crabstock.config.settings import ModelSettings
from crabstock.population.grid import Grid
from crabstock.population.tape import Row, Tape

LOG_19, LOG_999 = math.log(19.0), math.log(999.0)
FAR_TAIL = 15.0
"""A normal curve is level from this many SDs out, so that it can still be divided by."""


def selectivity(
    tape: Tape, config: ModelSettings, grid: Grid, gear: str, sex: Sex, with_level: bool = True
) -> Row:
    """Zero for a sex that the gear does not catch."""
    curve = config.gears[gear].selectivity.get(sex)
    if curve is None:
        return tape.constant(np.zeros(grid.classes))
    selected = _shape(tape, grid, curve)
    if curve.first_classes:
        is_own = grid.given_class < len(curve.first_classes)
        selected = selected * ~is_own + by_class(tape, curve.first_classes, grid) * is_own
    if curve.full_at_mm:
        selected /= selected[np.searchsorted(grid.edges_mm, curve.full_at_mm, "right") - 1]
    if curve.level and with_level:
        selected *= tape[curve.level]
    return (
        selected * selectivity(tape, config, grid, curve.within, sex) if curve.within else selected
    )


def _shape(tape: Tape, grid: Grid, curve: Selectivity) -> Row:
    sizes = grid.midpoints_mm / grid.given.mm_per_unit
    if curve.by_class:
        return by_class(tape, curve.by_class, grid)
    named = {role: tape[name] for role, name in curve.roles}
    if curve.l50:
        past = named["l50"] - sizes if curve.falls else sizes - named["l50"]
        return (named["slope"] * past).logistic()
    if curve.slope:
        last = grid.given.midpoints_mm[-1] / grid.given.mm_per_unit
        return (named["slope"] * (sizes - last) + LOG_999).logistic()
    if curve.peak:
        score = (sizes - named["peak"]).clip(-np.inf, 0) / named["rising_sd"]
        squares = score * score
        if curve.falling_sd:
            past = (sizes - named.get("plateau_end", named["peak"])).clip(0, np.inf)
            squares += past * past / (named["falling_sd"] * named["falling_sd"])
        return (-0.5 * squares.clip(0, FAR_TAIL**2)).exp()
    slope, floor = LOG_19 / named["l_diff"], named["asymptote"]
    rise = (slope * (sizes - named["l50_rising"])).logistic()
    return rise * (floor + (1 - floor) * (slope * (named["l50_falling"] - sizes)).logistic())


def by_class(tape: Tape, entries: list[float | str], grid: Grid) -> Row:
    return tape[[entries[min(i, len(entries) - 1)] for i in grid.given_class.tolist()]]


def retention(
    tape: Tape,
    config: ModelSettings,
    grid: Grid,
    kept: Retention | None,
    step: float,
    month: int | None,
) -> Row:
    """The share of a sex's catch that is kept, at a step's legal size and a month's season."""
    midpoints = grid.midpoints_mm
    if kept is None:
        return tape.constant(0 * midpoints)
    legal_mm = [
        legal.size_mm
        for legal in kept.legal_sizes
        if legal.from_year is None or config.years.step(legal.from_year, legal.from_month) <= step
    ][-1]
    season = kept.season(month)
    legal_mm = legal_mm if season is None or season.size_mm is None else season.size_mm
    share = tape.constant(grid.share_from(legal_mm))
    if kept.curve:
        past = (midpoints - legal_mm) / config.sizes.mm_per_unit - tape[kept.curve.offset]
        share = (tape[kept.curve.slope] * past).logistic()
    share = share * tape[[season.kept_share]] if season else share
    return share * by_class(tape, kept.by_class, grid) if kept.by_class else share


def mortality(tape: Tape, config: ModelSettings, grid: Grid, group: Group) -> Row:
    """M a month. The row has length 1 if it is the same at every size."""
    rate = tape["natural_mortality"]
    entries = [(name, m) for name, m in config.biology.mortality.items() if m.is_of(group)]
    # Multiples apply to whatever value would otherwise hold, so they come last.
    for name, entry in sorted(entries, key=lambda pair: pair[1].times is not None):
        changed = rate * tape[name] if entry.times else tape[name] * (1 / 12)
        covered = grid.share_from(entry.from_mm or -np.inf) - grid.share_from(
            entry.below_mm or np.inf
        )
        rate = changed if (covered == 1).all() else changed * covered + rate * (1 - covered)
    return rate


def roughness(logs: Row, step_sd: float) -> Row:
    """½ Σ (step / σ)², over the steps between neighbours."""
    steps = logs[1:] - logs[:-1]
    return (steps * steps).sum() * (0.5 / step_sd**2)


def selectivity_roughness(tape: Tape, config: ModelSettings) -> list[Row]:
    """One penalty for each distinct curve that asks for it."""
    gears = (gear for settings in config.distinct_settings() for gear in settings.gears.values())
    penalties = (
        roughness(tape[curve.by_class].log(), curve.step_sd)
        for gear in gears
        for curve in gear.selectivity.values()
        if curve.step_sd and curve.by_class and len(curve.by_class) > 1
    )
    return list(dict.fromkeys(penalties))
