"""What surveys and observers record of the example's true stock."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from crabstock.config.stock import Sizes, Years
from crabstock.example.effort import Calendar, lognormal_noise
from crabstock.example.grounds import CRAB_KG, HERVEY_BAY, MORETON_BAY, SUNSHINE_COAST
from crabstock.example.truth import Truth

POT_COUNT_YEARS = (1994, 1998, 1999, 2000, 2001, 2003, 2006, 2009, 2013, 2014, 2016)
POT_COUNTS_A_YEAR = 30
POTS_BETWEEN_BOATS_SD = 0.08

RECREATIONAL_SURVEYS = {
    1998: "RFISH",
    2000: "RFISH",
    2001: "NRIFS",
    2003: "RFISH",
    2006: "RFISH",
    2011: "SRFS",
    2014: "SRFS",
}
PROGRAMME_BIAS = {"RFISH": 1.8}
RECREATIONAL_SD = 0.12
OTHER_CRABS_KEPT = 500_000

BEAM_TRAWL = "beam_trawl"
BEAM_TRAWL_YEARS = (*range(2007, 2016), 2017, 2018)
BEAM_TRAWL_MONTHS = (11, 12)
SITE_DENSITY = {
    "Deception Bay": 1.5,
    "Redcliffe": 1.1,
    "Bramble Bay": 1.2,
    "Wynnum": 0.8,
    "Peel Island": 0.5,
    "Great Sandy Strait": 0.4,
    "Urangan": 0.3,
}
TOWS_A_SITE = (8, 15)
CRABS_A_HECTARE = 15.0
SURVEY_SD = 0.2
TOW_SD = 0.7
SEXED_FROM_MM = 25

OBSERVER_YEARS = (1998, 1999, 2000, 2001, 2013, 2014)
OBSERVED_MONTH_SHARE = {MORETON_BAY: 0.7, SUNSHINE_COAST: 0.5, HERVEY_BAY: 0.25}
CRABS_A_SAMPLE = 600
# A Dirichlet's concentration: crabs from the same few pots are more alike than random ones.
SAMPLE_CONCENTRATION = 300


def pot_counts(years: Years, calendar: Calendar, rng: np.random.Generator) -> pd.DataFrame:
    """Observers' counts of the pots that boats really set."""
    year_of_day = years.first + calendar.step // 12
    counted = sorted({years.first, years.last, *POT_COUNT_YEARS} & set(years.all))
    trips = []
    for ground in (MORETON_BAY, SUNSHINE_COAST):
        for year in counted:
            day = rng.choice(np.flatnonzero(year_of_day == year), POT_COUNTS_A_YEAR, replace=False)
            noise = lognormal_noise(rng, POTS_BETWEEN_BOATS_SD, len(day))
            pots = rng.poisson(ground.pots(year_of_day[day]) * noise)
            date = calendar.date[day]
            trips.append(pd.DataFrame({"date": date, "region": ground.name, "pots": pots}))
    return pd.concat(trips).sort_values(["date", "region"], ignore_index=True)


def recreational_surveys(
    years: Years, annual_kg: np.ndarray, rng: np.random.Generator
) -> pd.DataFrame:
    """Estimates of the numbers kept, with some crabs of each kind left unidentified."""
    rows = []
    for year, programme in RECREATIONAL_SURVEYS.items():
        if year in years.all:
            kept = np.array([annual_kg[year - years.first] / CRAB_KG, OTHER_CRABS_KEPT])
            kept *= PROGRAMME_BIAS.get(programme, 1) * lognormal_noise(rng, RECREATIONAL_SD, 2)
            unidentified = rng.uniform(0.05, 0.2)
            target, other = kept * (1 - unidentified)
            numbers = (target, other, kept.sum() * unidentified)
            rows.append((programme, year, *(int(round(n, -2)) for n in numbers)))
    columns = ["programme", "fishing_year", "target_kept", "other_kept", "unspecified_kept"]
    return pd.DataFrame(rows, columns=columns)


def beam_trawls(
    truth: Truth, sizes: Sizes, sexes: Sequence[str], rng: np.random.Generator
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tows, and their crabs measured notch to notch."""
    surveys = [(year, month) for year in BEAM_TRAWL_YEARS for month in BEAM_TRAWL_MONTHS]
    surveys = [survey for survey in surveys if truth.years.fishing_year(*survey) in truth.years.all]
    if BEAM_TRAWL not in truth.selected or not surveys:
        return (
            pd.DataFrame(columns=["tow", "date", "site", "area_swept_ha"]),
            pd.DataFrame(columns=["tow", "sex", "size_mm"]),
        )
    selected = truth.selected[BEAM_TRAWL][[truth.years.step(*survey) for survey in surveys]]
    density = CRABS_A_HECTARE * selected / selected.sum(axis=(1, 2)).mean()
    density *= lognormal_noise(rng, SURVEY_SD, len(surveys))[:, None, None]
    all_tows, all_crabs = [], []
    for (year, month), crabs_a_hectare in zip(surveys, density, strict=True):
        tows = _tows(year, month, rng)
        expected = crabs_a_hectare.sum() * tows["area_swept_ha"] * tows["site"].map(SITE_DENSITY)
        caught = rng.poisson(expected * lognormal_noise(rng, TOW_SD, len(tows)))
        crabs = _measured_crabs(crabs_a_hectare, caught.sum(), sizes, sexes, rng)
        crabs.insert(0, "tow", np.repeat(tows["tow"].to_numpy(), caught))
        all_tows.append(tows)
        all_crabs.append(crabs)
    return pd.concat(all_tows, ignore_index=True), pd.concat(all_crabs, ignore_index=True)


def observer_tallies(
    truth: Truth, sizes: Sizes, sexes: Sequence[str], rng: np.random.Generator
) -> pd.DataFrame:
    """Counts of all crabs in the pots, by size class."""
    edges_mm = sizes.edges_mm
    rows = []
    for step in range(12 * truth.years.count):
        year, month = truth.years.calendar(step)
        for ground, share in OBSERVED_MONTH_SHARE.items():
            if year not in OBSERVER_YEARS or rng.random() > share:
                continue
            selected = truth.selected[ground.fleet][step]
            shares = rng.gamma(SAMPLE_CONCENTRATION * selected / selected.sum())
            crabs = CRABS_A_SAMPLE * lognormal_noise(rng, 0.4, 1)
            counts = rng.poisson(crabs * shares / shares.sum())
            rows += [
                (
                    year,
                    month,
                    ground.name,
                    sexes[sex],
                    *edges_mm[size : size + 2],
                    counts[sex, size],
                )
                for sex, size in np.argwhere(counts)
            ]
    columns = ["year", "month", "region", "sex", "size_from_mm", "size_to_mm", "count"]
    return pd.DataFrame(rows, columns=columns)


def _tows(year: int, month: int, rng: np.random.Generator) -> pd.DataFrame:
    per_site = rng.integers(*TOWS_A_SITE, len(SITE_DENSITY))
    site = np.repeat(np.arange(len(SITE_DENSITY)), per_site)
    first_night = np.datetime64(f"{year}-{month:02d}-01") + rng.integers(20)
    return pd.DataFrame(
        {
            "tow": [f"SIMT{year}{month:02d}-{n + 1:03d}" for n in range(len(site))],
            "date": first_night + site,
            "site": np.array(list(SITE_DENSITY))[site],
            "area_swept_ha": rng.uniform(0.35, 0.5, len(site)).round(3),
        }
    )


def _measured_crabs(
    numbers: np.ndarray, count: int, sizes: Sizes, sexes: Sequence[str], rng: np.random.Generator
) -> pd.DataFrame:
    cell = rng.choice(numbers.size, count, p=numbers.ravel() / numbers.sum())
    sex, size = np.unravel_index(cell, numbers.shape)
    tip_mm = np.array(sizes.edges_mm)[size] + sizes.width_mm * rng.random(count)
    notch_mm = np.maximum(0.938 * tip_mm - 16, 1).round().astype(int)
    sex_name = pd.Series(np.array(sexes)[sex]).where(notch_mm >= SEXED_FROM_MM, "unknown")
    return pd.DataFrame({"sex": sex_name, "size_mm": notch_mm})
