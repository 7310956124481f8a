"""The example's commercial fishing, one row for each fisher-day.

A day's expected pot catch is proportional to the true index × the boat's skill × region × moon ×
pots / 50, with lognormal noise by month and by day. Boats fish until the month's harvest is landed.
Below a scale of 0.5 the daily catch stops at double its usual size, since more would break the
limit of 2,000 crabs a day, and the rest is landed in week-long bulk records.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit

from crabstock.example.effort import (
    Calendar,
    lognormal_noise,
    monthly_kg,
    possible_days,
    until_landed,
)
from crabstock.example.grounds import (
    FLEET_GRIDS,
    GROUNDS,
    HERVEY_BAY,
    INSHORE,
    LEGAL_POTS,
    MORETON_BAY,
    Ground,
)
from crabstock.seeds import random_stream

METHODS = pd.CategoricalDtype(["Pot", "Dilly", "Trawl", "Net"])
GRIDS = pd.CategoricalDtype([grid for ground in GROUNDS for grid in ground.grids])

# The size of the logbook at a scale of 1.
BLUE_SWIMMER_DAYS = 235_000
MUD_CRAB_DAYS = 290_000

# Larger catches than this would often break the limit on crabs a day.
MAX_CATCH_MULTIPLIER = 2.0

MONTHLY_SD = 0.12
DAILY_SD = 0.5
MUD_CRAB_KG_A_DAY = 15.0
TRAWL_KG_A_DAY = 25.0
NET_KG_A_DAY = 20.0
BULK_KG, BULK_DAYS = 5000.0, 7

TRAWL_SHARE = {1998: 0.14, 2003: 0.06}
NET_SHARE = 0.003

# Days with both species, as the mean and sd of logit(blue / (blue + 2.7 × mud)).
MUD_CRAB_WEIGHT = 2.7
SET_FOR_MUD, SET_FOR_BOTH, SET_FOR_BLUE = (-3.0, 0.9), (-0.5, 0.7), (2.0, 0.8)
MUD_DAYS_WITH_BLUE, MUD_DAYS_SET_FOR_BOTH, BLUE_DAYS_WITH_MUD = 0.17, 0.08, 0.12

MULTI_DAY_SHARE = 0.02
NO_CATCH_SHARE = 0.003
HUGE_CATCH_SHARE = 0.0003


@dataclass(frozen=True)
class Fishery:
    """What all groups of boats have in common. Arrays are by month."""

    seed: int
    scale: float
    calendar: Calendar
    fishing_year: np.ndarray
    abundance: np.ndarray
    """The true catch rate, relative to its mean."""

    @property
    def catch_multiplier(self) -> float:
        return min(1 / self.scale, MAX_CATCH_MULTIPLIER)


def fisher_days(fishery: Fishery, commercial_kg: dict[str, np.ndarray]) -> pd.DataFrame:
    """Days that land each fleet's monthly harvest.

    The columns are boat, day, step, grid, method, kg (blue swimmers), mud_kg, days and pots.
    """
    months = len(fishery.abundance)
    trawl_share = np.interp(fishery.fishing_year, list(TRAWL_SHARE), list(TRAWL_SHARE.values()))
    groups = {"mud crabs": _mud_crab_days(fishery)}
    pot_kg = {}
    for fleet, harvest_kg in commercial_kg.items():
        pot_kg[fleet] = harvest_kg.copy()
        for method, share, kg_a_day in (
            ("Trawl", trawl_share, TRAWL_KG_A_DAY),
            ("Net", NET_SHARE, NET_KG_A_DAY),
        ):
            days = _plain_days(fishery, fleet, method, harvest_kg * share, kg_a_day / fishery.scale)
            groups[f"{fleet} {method}"] = days
            pot_kg[fleet] -= monthly_kg(days, months)
    pot_kg[INSHORE] -= monthly_kg(groups["mud crabs"], months)

    groups |= _blue_swimmer_days(fishery, pot_kg)
    for fleet, target_kg in pot_kg.items():
        landed_kg = sum(monthly_kg(groups[g.name], months) for g in GROUNDS if g.fleet == fleet)
        # What a small fleet cannot land day by day counts as harvest, and not for catch rates.
        bulk = _plain_days(fishery, fleet, "Pot", target_kg - landed_kg, BULK_KG)
        groups[f"{fleet} bulk"] = bulk.assign(days=BULK_DAYS, pots=float(LEGAL_POTS))
    return _as_one_fleet(groups)


def _blue_swimmer_days(fishery: Fishery, pot_kg: dict[str, np.ndarray]) -> dict[str, pd.DataFrame]:
    rng = random_stream(fishery.seed, "example", "monthly catchability")
    monthly = fishery.abundance * lognormal_noise(rng, MONTHLY_SD, len(fishery.abundance))
    rates = {g: monthly * g.catch_rate * g.pots(fishery.fishing_year) / LEGAL_POTS for g in GROUNDS}
    targets = {g: np.maximum(pot_kg[g.fleet], 0) * g.harvest_share for g in GROUNDS}
    standard_kg = sum((targets[g] / rates[g]).sum() for g in GROUNDS) / BLUE_SWIMMER_DAYS
    return {
        ground.name: _ground_days(
            fishery,
            ground,
            targets[ground] * fishery.scale * fishery.catch_multiplier,
            rates[ground] * standard_kg * fishery.catch_multiplier,
        )
        for ground in GROUNDS
    }


def _ground_days(
    fishery: Fishery, ground: Ground, target_kg: np.ndarray, kg_a_day: np.ndarray
) -> pd.DataFrame:
    rng = random_stream(fishery.seed, "example", ground.name)
    calendar = fishery.calendar
    days = possible_days(target_kg / kg_a_day, calendar, rng)
    today, next_week = ground.lunar
    lunar = np.exp(today * (calendar.luminance() - 0.5) + next_week * (calendar.luminance(7) - 0.5))
    expected_kg = kg_a_day[days["step"]] * days["skill"].to_numpy() * lunar[days["day"]]
    days["kg"], days["days"] = _with_odd_days(
        expected_kg * lognormal_noise(rng, DAILY_SD, len(days)), rng
    )
    days = until_landed(days, target_kg)

    count = len(days)
    with_mud = rng.random(count) < BLUE_DAYS_WITH_MUD
    mud_kg = days["kg"] / (MUD_CRAB_WEIGHT * np.exp(rng.normal(*SET_FOR_BLUE, count)))
    pots = ground.pots(fishery.fishing_year)[days["step"]] * rng.uniform(0.8, 1.2, count)
    return days.assign(
        grid=_draw(ground.grids, GRIDS, count, rng),
        method=_draw(("Pot",) * 19 + ("Dilly",), METHODS, count, rng),
        mud_kg=mud_kg * with_mud,
        pots=np.minimum(pots.round(), LEGAL_POTS),
    )


def _with_odd_days(kg: np.ndarray, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Catches and trip lengths, with some long trips, empty days and implausible catches."""
    trip_days = np.ones(len(kg), np.int8)
    long = rng.random(len(kg)) < MULTI_DAY_SHARE
    trip_days[long] = rng.integers(2, 5, long.sum())
    kg = kg * trip_days
    kg[rng.random(len(kg)) < NO_CATCH_SHARE] = 0
    huge = rng.random(len(kg)) < HUGE_CATCH_SHARE
    kg[huge] = rng.uniform(700, 1200, huge.sum())
    return kg, trip_days


def _mud_crab_days(fishery: Fishery) -> pd.DataFrame:
    """Inshore mud crabbers, who take blue swimmers on some days."""
    rng = random_stream(fishery.seed, "example", "mud crabs")
    months = len(fishery.abundance)
    days_needed = np.full(months, MUD_CRAB_DAYS * fishery.scale / months)
    days = possible_days(days_needed, fishery.calendar, rng)
    days = days[days.groupby("step").cumcount() < days_needed[0]].reset_index(drop=True)

    count = len(days)
    kind = rng.random(count)
    for_both = kind < MUD_DAYS_SET_FOR_BOTH
    mixed = kind < MUD_DAYS_SET_FOR_BOTH + MUD_DAYS_WITH_BLUE
    logit = np.where(for_both, rng.normal(*SET_FOR_BOTH, count), rng.normal(*SET_FOR_MUD, count))
    blue_share = expit(logit) * mixed
    # The whole day's catch, in the weight of mud crabs that it is worth.
    worth_kg = (
        MUD_CRAB_KG_A_DAY
        * fishery.catch_multiplier
        * days["skill"]
        * lognormal_noise(rng, DAILY_SD, count)
        * np.where(mixed, fishery.abundance[days["step"]], 1)
    )
    return days.assign(
        grid=_grids(INSHORE, count, rng),
        method=_draw(("Pot",), METHODS, count, rng),
        kg=MUD_CRAB_WEIGHT * worth_kg * blue_share,
        mud_kg=worth_kg * (1 - blue_share),
        days=1,
        pots=rng.integers(25, LEGAL_POTS + 1, count).astype(float),
    )


def _plain_days(
    fishery: Fishery, fleet: str, method: str, target_kg: np.ndarray, kg_a_day: float
) -> pd.DataFrame:
    """Landings that say nothing about abundance."""
    rng = random_stream(fishery.seed, "example", fleet, method)
    days = possible_days(target_kg / kg_a_day, fishery.calendar, rng)
    days["kg"] = kg_a_day * days["skill"] * lognormal_noise(rng, DAILY_SD, len(days))
    # The month's last landing is cut to what is left, however large the usual one is.
    left_kg = target_kg[days["step"]] - (days.groupby("step")["kg"].cumsum() - days["kg"])
    days = days.assign(kg=np.minimum(days["kg"], left_kg))[left_kg > kg_a_day / 20]
    return days.assign(
        grid=_grids(fleet, len(days), rng),
        method=_draw((method,), METHODS, len(days), rng),
        mud_kg=0.0,
        days=1,
        pots=np.nan,
    )


def _draw(
    choices: tuple[str, ...], kind: pd.CategoricalDtype, count: int, rng: np.random.Generator
) -> pd.Categorical:
    return pd.Categorical(choices, dtype=kind)[rng.integers(len(choices), size=count)]


def _grids(fleet: str, count: int, rng: np.random.Generator) -> pd.Categorical:
    """Grids anywhere on a fleet's grounds, in proportion to their harvest."""
    shares = [g.harvest_share / len(g.grids) for g in GROUNDS if g.fleet == fleet for _ in g.grids]
    drawn = rng.choice(len(shares), count, p=shares)
    return pd.Categorical(FLEET_GRIDS[fleet], dtype=GRIDS)[drawn]


def _as_one_fleet(groups: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """All groups' days, with boats numbered across groups."""
    boats = 0
    for days in groups.values():
        days["boat"] = np.unique(days["boat"], return_inverse=True)[1] + boats
        boats += days["boat"].nunique()
    moved = _boats_that_move(groups[MORETON_BAY.name], groups[HERVEY_BAY.name])
    groups[HERVEY_BAY.name]["boat"] = groups[HERVEY_BAY.name]["boat"].replace(moved)
    return pd.concat(groups.values(), ignore_index=True).drop(columns="skill")


def _boats_that_move(origin: pd.DataFrame, destination: pd.DataFrame) -> dict[int, int]:
    """Every third boat at the destination takes the mark of one that has left the origin.

    Its skill there is unrelated, which is why the analysis counts it as a different boat.
    """
    leavers = list(origin.groupby("boat")["day"].max().sort_values(kind="stable").items())
    arrivals = destination.groupby("boat")["day"].min().sort_values(kind="stable").iloc[::3]
    moved = {}
    for boat, first_day in arrivals.items():
        if leavers and leavers[0][1] < first_day:
            moved[boat] = leavers.pop(0)[0]
    return moved
