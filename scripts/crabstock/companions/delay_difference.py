"""Biomass, recruitment and reference points from annual catch and effort at an assumed q."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import lambertw

from crabstock.config.companions import DelayDifference, FordWalford, WeightAtAge
from crabstock.errors import InputError, listed

FEWEST_PAIRS = 4
"""Of spawners and recruits, for a line with two parameters."""


def ford_walford(settings: DelayDifference) -> FordWalford:
    if settings.ford_walford is not None:
        return settings.ford_walford
    assert settings.weight_at_age is not None
    curve = settings.weight_at_age
    weights = _weight_kg(curve, np.arange(1, curve.oldest_age + 1))
    slope, intercept = np.polyfit(weights[:-1], weights[1:], 1)
    ages, shares = np.array(list(curve.age_shares.items())).T
    mean = np.average(_weight_kg(curve, ages), weights=shares)
    return FordWalford.model_construct(intercept_kg=intercept, slope=slope, mean_weight_kg=mean)


def _weight_kg(curve: WeightAtAge, ages: np.ndarray) -> np.ndarray:
    share_of_size = -np.expm1(-curve.rate_per_year * (ages - curve.age_at_size_zero_years))
    return curve.asymptotic_weight_kg * share_of_size**curve.exponent


def growth_survival(settings: DelayDifference) -> float:
    """g, the biomass that a tonne left after fishing becomes in a year."""
    line = ford_walford(settings)
    growth = line.intercept_kg / line.mean_weight_kg + line.slope
    g = float(np.exp(-settings.natural_mortality_per_year) * growth)
    if g >= 1:
        raise InputError(
            f"Config: delay_difference gives a growth-survival factor of {g:.2f}, so the stock "
            "would grow for ever without recruits. Check that mortality is for a year and that "
            "weights are in kg."
        )
    return g


def annual_series(rows: pd.DataFrame, settings: DelayDifference) -> pd.DataFrame:
    """Each year's catch_t, effort in the config's unit, and number of rows."""
    annual = rows.groupby("year").agg(
        catch_t=("catch_kg", "sum"), effort=("effort", "sum"), rows=("effort", "size")
    )
    annual["catch_t"] /= 1000
    annual["effort"] /= settings.effort_per_unit
    where, problems = ", ".join(rows["file"].cat.categories), []
    if gaps := sorted(set(range(annual.index.min(), annual.index.max())) - set(annual.index)):
        problems.append(
            f"{where}: there are no rows for {listed(gaps)}. The years must be unbroken, so add "
            "them or start after the gap."
        )
    for column, word in (("effort", "effort"), ("catch_t", "catch")):
        if years := annual.index[annual[column] == 0].tolist():
            problems.append(
                f"{where}: {word} is zero in {listed(years)}. Biomass is found from catch and "
                "effort, so every year needs both. Correct the rows, or start after them."
            )
    fewest = settings.recruitment_lag_years + FEWEST_PAIRS
    if len(annual) < fewest:
        problems.append(
            f"{where}: there are too few years ({len(annual)}). A stock-recruit curve with a lag "
            f"of {settings.recruitment_lag_years} needs at least {fewest}."
        )
    largest_q = max([settings.catchability, *settings.other_catchabilities])
    if (mortality := largest_q * annual["effort"].max()) > 20:
        problems.append(
            f"Config: a catchability of {largest_q:g} under delay_difference gives a fishing "
            f"mortality of {mortality:,.0f} a year. Check effort_per_unit against the table."
        )
    if problems:
        raise InputError(*problems)
    return annual.reset_index()


@dataclass(frozen=True)
class Ricker:
    """R = S exp(a − bS), in tonnes."""

    a: float
    b: float

    def recruits_t(self, spawners_t: float | np.ndarray) -> float | np.ndarray:
        return spawners_t * np.exp(self.a - self.b * spawners_t)

    def msy(self, g: float) -> dict[str, float]:
        """The equilibrium at which dR/dS = 1 − g, which Lambert's W gives in closed form."""
        spawners = (1 - lambertw((1 - g) * np.exp(1 - self.a)).real) / self.b
        biomass = float(self.recruits_t(spawners) + g * spawners)
        return {
            "spawners_at_msy_t": spawners,
            "biomass_at_msy_t": biomass,
            "msy_t": biomass - spawners,
            "f_msy_per_year": np.log(biomass / spawners),
        }


@dataclass(frozen=True)
class Reconstruction:
    years: pd.DataFrame
    curve: Ricker | None
    """None unless the curve has an MSY."""
    slope_error: float | None = None
    """The standard error of b."""
    problem: str | None = None
    """Why there is no curve, as a clause."""


def reconstruct(annual: pd.DataFrame, g: float, q: float, rise: float, lag: int) -> Reconstruction:
    """The stock's history if catchability goes steadily from q to `rise` times q."""
    years = annual[["year", "catch_t", "effort"]].copy()
    years["fishing_mortality_per_year"] = q * np.linspace(1, rise, len(years)) * years["effort"]
    years["biomass_t"] = years["catch_t"] / -np.expm1(-years["fishing_mortality_per_year"])
    years["spawners_t"] = years["biomass_t"] * np.exp(-years["fishing_mortality_per_year"])
    years["recruits_t"] = years["biomass_t"] - g * years["spawners_t"].shift(1)
    years["parents_t"] = years["spawners_t"].shift(lag)
    years["anomaly"] = np.nan
    pairs = years[(years["recruits_t"] > 0) & years["parents_t"].notna()]
    parents = pairs["parents_t"].to_numpy()
    if len(pairs) < FEWEST_PAIRS:
        return Reconstruction(years, None, problem="too few years have positive recruitment")
    if np.ptp(parents) <= 1e-9 * parents.max():
        return Reconstruction(years, None, problem="spawning biomass never varies")
    log_ratio = np.log(pairs["recruits_t"] / parents)
    (slope, a), covariance = np.polyfit(parents, log_ratio, 1, cov=True)
    years["anomaly"] = log_ratio - a - slope * parents
    if slope >= 0:
        problem = (
            "the stock-recruit slope has the wrong sign (more spawners give more recruits each)"
        )
        return Reconstruction(years, None, problem=problem)
    if np.exp(a) <= 1 - g:
        return Reconstruction(years, None, problem="recruits never replace natural losses")
    return Reconstruction(years, Ricker(a, -slope), float(np.sqrt(covariance[0, 0])))
