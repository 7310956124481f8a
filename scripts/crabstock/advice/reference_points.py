"""Status, maximum sustainable yield, the target, and the harvest that the control rule gives."""

from typing import Any

import numpy as np
import pandas as pd

from crabstock.advice.control_rule import share_of_target_f
from crabstock.advice.equilibrium import Equilibria, fishing_pattern
from crabstock.advice.projections import at_constant_f
from crabstock.advice.proxies import proxy_points
from crabstock.advice.search import f_at_maximum, f_at_ratio
from crabstock.config.advice import ReferencePoints
from crabstock.findings import Finding, Kind
from crabstock.intervals import TAIL, estimate_and_interval
from crabstock.population.fishing import HEAVIEST_MONTH
from crabstock.population.history import History

FLAGS = ["yield_has_maximum", "target_in_range", "rates_are_possible", "leaves_large_crabs"]
LAST_YEAR = ["last_removed_t", "last_directed_f", "last_allowed_f"]
"""What shows overfishing. They are no headline results, and the catch may be confidential."""


def equilibrium_points(equilibria: Equilibria, target_ratio: float) -> dict[str, np.ndarray]:
    f_msy = f_at_maximum(equilibria, lambda equilibrium, _: equilibrium.harvest_t)
    at_msy = equilibria.at(f_msy)
    f_target = f_at_ratio(equilibria, target_ratio)
    return {
        "msy_t": at_msy.harvest_t,
        "f_msy": f_msy,
        "biomass_ratio_at_msy": at_msy.exploitable_ratio,
        "f_target": f_target,
        "harvest_at_target_t": equilibria.at(f_target).harvest_t,
        "yield_has_maximum": f_msy < equilibria.largest_f,
        "target_in_range": f_target < equilibria.largest_f,
    }


def reference_points(history: History, settings: ReferencePoints) -> pd.DataFrame:
    """One row for each stock."""
    annual = history.annual()
    now = {
        n: annual[n][:, -1] for n in ("exploitable_ratio", "spawning_ratio", "fishing_mortality")
    }
    pattern = fishing_pattern(history, settings.pattern_years, settings.pattern_last)
    if settings.proxy:
        points = proxy_points(history, settings)
        allowed = points["f_target"] * share_of_target_f(points["biomass_over_proxy"], settings)
        possible = _possible(history, pattern, points["f_target"])
        return pd.DataFrame(now | points | possible | _last_year(history, allowed))
    points = equilibrium_points(Equilibria(history.stocks, pattern), settings.target_ratio)
    possible = _possible(history, pattern, np.maximum(points["f_msy"], points["f_target"]))
    f = points["f_target"] * share_of_target_f(now["exploitable_ratio"], settings)
    (next_year,) = at_constant_f(history, f, pattern, years=1)
    recommended = next_year.harvest_kg[..., history.stocks.is_directed].sum(axis=(1, 2)) / 1000
    points["recommended_harvest_t"] = recommended
    return pd.DataFrame(now | points | possible | _last_year(history, points["f_msy"]))


def _last_year(history: History, allowed_f: np.ndarray) -> dict[str, np.ndarray]:
    stocks, months = history.stocks, history.months
    directed_f = stocks.total_f(months.mortality[:, -1] * stocks.is_directed).mean(axis=1)
    removed_t = months.removed_kg[:, -1].sum(axis=1) / 1000
    return dict(zip(LAST_YEAR, (removed_t, directed_f, allowed_f), strict=True))


def _possible(history: History, pattern: np.ndarray, f: np.ndarray) -> dict[str, np.ndarray]:
    """Selectivity multiplies the harvest rate, and `full_at_mm` can take it over one."""
    if history.stocks.model.is_instantaneous:
        heaviest = (f[:, None] * pattern.max(axis=1) * history.full_selection).max(axis=1)
        return {
            "rates_are_possible": f >= 0,
            "leaves_large_crabs": heaviest <= HEAVIEST_MONTH * 1.001,
        }
    ahead = -np.expm1(-f[:, None] * pattern.max(axis=1))
    heaviest = np.maximum(history.months.rate.max(axis=(1, 2)), ahead)
    return {"rates_are_possible": (heaviest * history.full_selection <= 1).all(axis=1)}


def summary_table(points: pd.DataFrame) -> pd.DataFrame:
    values = points.drop(columns=FLAGS + LAST_YEAR, errors="ignore")
    return pd.DataFrame({"quantity": values.columns, **estimate_and_interval(values.to_numpy())})


def status_summary(points: pd.DataFrame, settings: ReferencePoints) -> dict[str, Any]:
    """The content of status.json."""
    draws, problems = points.iloc[1:], []
    faults = {
        "yield_has_maximum": (
            Kind.NO_MAXIMUM_YIELD,
            "Yield has no maximum in the range of fishing searched, {}. MSY is then the yield at "
            "the heaviest fishing searched, and is no guide to a safe harvest. A "
            "reference_points.proxy gives advice that needs no maximum.",
        ),
        "target_in_range": (
            Kind.TARGET_OUT_OF_RANGE,
            "No fishing in the range searched brings the stock down to "
            + (
                "the biomass proxy, {}. The F proxy"
                if settings.proxy
                else "the target, {}. The target F"
            )
            + " is then the heaviest searched.",
        ),
        "rates_are_possible": (
            Kind.IMPOSSIBLE_RATES,
            "A fleet's selectivity is so far over one that it takes more crabs of some size than "
            "there are, {}, so the advice is wrong. Move its full_at_mm to where the curve peaks.",
        ),
        "leaves_large_crabs": (
            Kind.HEAVY_FISHING,
            "The F on which the advice rests would take over 95% of fully selected crabs in one "
            "month, {}. Most spawners are then crabs that the gear hardly catches, so the advice "
            "does not protect the large ones. Check selectivity, and which count as spawners.",
        ),
    }
    for flag in (flag for flag in faults if flag in points):
        kind, text = faults[flag]
        where = [] if points[flag].iloc[0] else ["at the best fit"]
        # Rarer failures lie outside the 95% interval.
        if len(draws) and (share := 1 - draws[flag].mean()) > TAIL:
            where.append(f"in {share:.0%} of posterior draws")
        if where:
            problems.append(Finding(kind, text.format(" and ".join(where))))
    ratio = draws[settings.status]
    return {
        "draws": len(draws),
        "problems": problems,
        "probability_below_limit": float((ratio < settings.limit).mean()),
        "probability_above_target": float((ratio >= settings.target).mean()),
    }


def yield_curve(history: History, settings: ReferencePoints, points: pd.DataFrame) -> pd.DataFrame:
    """Equilibria of the first stock, from no fishing to well past both reference points."""
    copies = np.zeros(81, dtype=int)
    pattern = fishing_pattern(history, settings.pattern_years, settings.pattern_last)[0]
    equilibria = Equilibria(history.stocks.take(copies), pattern, bool(settings.proxy))
    top = min(3 * points.filter(["f_msy", "f_target"]).iloc[0].max(), equilibria.largest_f[0])
    f = top * np.linspace(0, 1, len(copies)) ** 2
    curve = equilibria.at(f)
    return pd.DataFrame(
        {
            "fishing_mortality": f,
            "exploitable_ratio": curve.exploitable_ratio,
            "spawning_ratio": curve.spawning_ratio,
            "harvest_t": curve.harvest_t,
        }
    )
