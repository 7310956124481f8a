"""Simulated tables for the companion analyses, each from known parameters."""

import numpy as np
import pandas as pd

from crabstock.population.seasonal_growth import growth_integral


def catch_effort(
    effort: np.ndarray, anomalies: np.ndarray, g: float, q: float, a: float, b: float
) -> pd.DataFrame:
    """A stock that starts unfished in 1983 and recruits at two years, with its true biomass."""
    spawners_t = [(a - np.log(1 - g)) / b] * 2
    biomass_t = []
    for lifts, anomaly in zip(effort, anomalies, strict=True):
        recruits_t = spawners_t[-2] * np.exp(a - b * spawners_t[-2] + anomaly)
        biomass_t.append(g * spawners_t[-1] + recruits_t)
        spawners_t.append(biomass_t[-1] * np.exp(-q * lifts))
    catch_kg = 1000 * (np.array(biomass_t) - spawners_t[2:])
    years = 1983 + np.arange(len(effort))
    return pd.DataFrame(
        {"year": years, "catch_kg": catch_kg, "effort": effort, "biomass_t": biomass_t}
    )


def size_frequencies(
    rng: np.random.Generator, asymptote_mm: float = 170.0, crabs: int = 200
) -> pd.DataFrame:
    """Three cohorts in each month of a year: k = 1, θ1 = θ2 = 2, and 60 mm in mid-January."""
    rows = []
    for month in range(1, 13):
        z = growth_integral(1, 2, 2, 0.5 / 12, (month - 0.5) / 12 + np.arange(3))
        mean = asymptote_mm - (asymptote_mm - 60) * np.exp(-z)
        sizes = rng.normal(mean, np.sqrt(mean - 0.005 * mean**2), (crabs, 3)).round()
        for size, count in zip(*np.unique(sizes, return_counts=True), strict=True):
            rows.append((f"2015-{month:02d}-15", int(size), count))
    return pd.DataFrame(rows, columns=["date", "size_mm", "count"])


def aged_animals(rng: np.random.Generator, survival: np.ndarray, per_class: int) -> pd.DataFrame:
    """Ages 1 to 6 from 2008, recruited at 2, with at most so many aged in each 10 mm class.

    `survival` starts with the oldest cohort. Sizes have L∞ = 220 mm, k = 0.3, t0 = −2 and SD 14 mm.
    """
    strength = np.cumprod(np.r_[1, 1 / survival])
    ages, tables = np.arange(1, 7), []
    for year in range(len(survival) - 3):
        recruited = strength[year : year + 5][::-1]
        shares = np.r_[0.6 * recruited[0], recruited]
        age = rng.choice(ages, 200 * per_class, p=shares / shares.sum())
        size = rng.normal(-220 * np.expm1(-0.3 * (age + 2)), 14).round().astype(int)
        catch = pd.DataFrame({"year": 2008 + year, "age": age, "size_mm": size})
        tables.append(catch.groupby(size // 10).head(per_class))
    return pd.concat(tables).value_counts().sort_index().reset_index()
