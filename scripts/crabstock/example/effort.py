"""Boats that come and go, and the days on which they fish."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from crabstock.config.stock import Years

MIN_BOATS = 3
PEAK_DAYS_A_BOAT = 15
RETIRING_SHARE = 0.12
SKILL_SD = 0.3
SKILL_GAIN_A_YEAR = 0.012
KEENNESS_SD = 1.0

NEW_MOON = np.datetime64("2000-01-06T18:14")
LUNAR_MONTH_DAYS = 29.530589


@dataclass(frozen=True)
class Calendar:
    """Every day of the simulated years."""

    date: np.ndarray
    step: np.ndarray
    """The month of each day, counted from 0."""

    @classmethod
    def of(cls, years: Years) -> "Calendar":
        start = np.datetime64("{}-{:02d}".format(*years.calendar(0)))
        date = np.arange(start, start + 12 * years.count, dtype="datetime64[D]")
        return cls(date, (date.astype("datetime64[M]") - start).astype(np.int16))

    def luminance(self, days_later: int = 0) -> np.ndarray:
        """The lit share of the moon on each day."""
        age_days = (self.date - NEW_MOON) / np.timedelta64(1, "D") + days_later
        return (1 - np.cos(2 * np.pi * age_days / LUNAR_MONTH_DAYS)) / 2


def lognormal_noise(rng: np.random.Generator, sd: float, size: int) -> np.ndarray:
    """Multipliers with a mean of 1."""
    return rng.lognormal(-(sd**2) / 2, sd, size)


def possible_days(
    days_needed: np.ndarray, calendar: Calendar, rng: np.random.Generator
) -> pd.DataFrame:
    """Every day of every boat in a fleet that is big enough for the days needed each month.

    The columns are boat, day, step and skill. Within a month, rows are in the order in which
    they are fished, so that keen boats tend to come first.
    """
    peak_days = days_needed.reshape(-1, 12).max(axis=1)
    boats_needed = np.maximum(np.ceil(peak_days / PEAK_DAYS_A_BOAT), MIN_BOATS).astype(int)
    rosters, log_skill = _rosters(boats_needed, rng)
    keenness = rng.lognormal(0, KEENNESS_SD, len(log_skill))
    boats, days = [], []
    for step in range(len(days_needed)):
        month = np.flatnonzero(calendar.step == step).astype(np.int32)
        roster = rosters[step // 12]
        boat = np.repeat(roster, len(month))
        order = np.argsort(rng.exponential(size=len(boat)) / keenness[boat])
        boats.append(boat[order])
        days.append(np.tile(month, len(roster))[order])
    boat, day = np.concatenate(boats), np.concatenate(days)
    return pd.DataFrame(
        {"boat": boat, "day": day, "step": calendar.step[day], "skill": np.exp(log_skill)[boat]}
    )


def until_landed(days: pd.DataFrame, target_kg: np.ndarray) -> pd.DataFrame:
    """The days that are fished before each month's `kg` add up to its target."""
    halfway_kg = days.groupby("step")["kg"].cumsum() - days["kg"] / 2
    return days[halfway_kg < target_kg[days["step"]]].reset_index(drop=True)


def monthly_kg(days: pd.DataFrame, months: int) -> np.ndarray:
    return np.bincount(days["step"], days["kg"], months)


def _rosters(
    boats_needed: np.ndarray, rng: np.random.Generator
) -> tuple[list[np.ndarray], np.ndarray]:
    """The boats that fish in each year, and every boat's log skill.

    Newcomers get better over time, and poor boats are the likeliest to go when the fleet
    shrinks. Both lift nominal catch rates.
    """
    log_skill = np.empty(0)
    active = np.empty(0, np.int32)
    rosters = []
    for year, needed in enumerate(boats_needed):
        active = active[rng.random(len(active)) > RETIRING_SHARE]
        standing = log_skill[active] + rng.normal(0, SKILL_SD, len(active))
        active = active[np.argsort(-standing)[:needed]]
        newcomers = np.arange(needed - len(active), dtype=np.int32) + len(log_skill)
        mean = SKILL_GAIN_A_YEAR * (year - len(boats_needed) / 2)
        log_skill = np.append(log_skill, rng.normal(mean, SKILL_SD, len(newcomers)))
        active = np.append(active, newcomers)
        rosters.append(active)
    return rosters, log_skill
