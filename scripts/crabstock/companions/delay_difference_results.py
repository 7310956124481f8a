"""Every catchability's reconstruction, as the tables and headlines that the stage writes."""

from typing import Any

import pandas as pd

from crabstock.companions.closures import project_closures, projection_effort
from crabstock.companions.delay_difference import (
    Reconstruction,
    annual_series,
    ford_walford,
    growth_survival,
    reconstruct,
)
from crabstock.config.companions import DelayDifference
from crabstock.errors import listed
from crabstock.findings import Finding, Kind

POINTS = (
    "a",
    "b",
    "b_standard_error",
    "spawners_at_msy_t",
    "biomass_at_msy_t",
    "msy_t",
    "f_msy_per_year",
    "f_over_f_msy",
)


def analyse(
    rows: pd.DataFrame, settings: DelayDifference
) -> tuple[dict[str, pd.DataFrame], dict[str, Any]]:
    g, annual = growth_survival(settings), annual_series(rows, settings)
    runs = {
        (q, rise): reconstruct(annual, g, q, rise, settings.recruitment_lag_years)
        for rise in dict.fromkeys([1.0, settings.final_catchability_multiple])
        for q in sorted({settings.catchability, *settings.other_catchabilities})
    }
    base = runs[settings.catchability, 1.0]
    tables = {
        "history": pd.concat(
            run.years.assign(catchability=q, rise=rise) for (q, rise), run in runs.items()
        ),
        "reference_points": pd.DataFrame(
            {"catchability": q, "rise": rise, **_points(run, g)} for (q, rise), run in runs.items()
        ),
        "projections": project_closures(base, g, settings),
    }
    return tables, {
        "growth_survival": g,
        "ford_walford": dict(ford_walford(settings)),
        "catchability": settings.catchability,
        "effort_unit": settings.effort_unit,
        "last_year": annual["year"].iloc[-1],
        **_points(base, g),
        "projection_effort": projection_effort(annual, settings),
        "problems": [*_short_years(annual), *_problems(runs)],
    }


def _points(run: Reconstruction, g: float) -> dict[str, Any]:
    last = run.years.iloc[-1][["biomass_t", "spawners_t", "fishing_mortality_per_year"]].to_dict()
    if run.curve is None:
        return last | dict.fromkeys(POINTS)
    points = run.curve.msy(g)
    return {
        **last,
        **vars(run.curve),
        "b_standard_error": run.slope_error,
        **points,
        "f_over_f_msy": last["fishing_mortality_per_year"] / points["f_msy_per_year"],
    }


def _short_years(annual: pd.DataFrame) -> list[Finding]:
    """A series that starts or ends in mid-year would pass for a year of light fishing."""
    ends = annual.iloc[[0, -1]]
    return [
        Finding(
            Kind.DELAY_DIFFERENCE,
            f"Catch and effort for {year} cover fewer months than in any year inside the series, "
            "so its totals may be incomplete.",
            "short_year",
        )
        for year in ends["year"][ends["rows"] < annual["rows"].iloc[1:-1].min()]
    ]


def _anomalies_drift(run: Reconstruction) -> bool:
    """Whether the anomalies' trend is more than three standard errors from zero."""
    years = run.years.dropna(subset="anomaly")
    if run.curve is None or years["anomaly"].abs().max() < 1e-6:
        return False
    explained = years["anomaly"].corr(years["year"].astype(float)) ** 2
    return bool(explained * (len(years) - 2) > 3**2 * (1 - explained))


def _which(names: list[str], runs: int) -> str:
    return "every catchability" if len(names) == runs > 1 else f"q = {listed(names)}"


def _problems(runs: dict[tuple[float, float], Reconstruction]) -> list[Finding]:
    """One for each distinct fault, naming the runs that have it."""
    faults: dict[tuple[str, str], list[str]] = {}
    for (q, rise), run in runs.items():
        found = {}
        if years := run.years["year"][run.years["recruits_t"] <= 0].tolist():
            found["no_recruits"] = (
                f"recruitment is zero or negative in {listed(years)}, which the stock-recruit "
                "fit leaves out"
            )
        if run.curve is None:
            found["no_curve"] = f"{run.problem}, so there are no reference points or projections"
        elif run.slope_error is not None and run.curve.b < 2 * run.slope_error:
            found["flat_curve"] = (
                "the stock-recruit slope is within two standard errors of zero, so MSY is poorly "
                "determined"
            )
        if rise == 1 and _anomalies_drift(run):
            found["drift"] = (
                "the recruitment anomalies drift with time, so catchability or productivity has "
                "probably changed"
            )
        for key in found.items():
            faults.setdefault(key, []).append(f"{q:g}" + ("" if rise == 1 else " (changing)"))
    return [
        Finding(
            Kind.DELAY_DIFFERENCE,
            f"In the delay-difference reconstruction at {_which(names, len(runs))}, {fault}.",
            subject,
        )
        for (subject, fault), names in faults.items()
    ]
