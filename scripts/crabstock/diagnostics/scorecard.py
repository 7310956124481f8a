"""Every check's value, threshold and verdict."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from crabstock.config.scales import SCALES
from crabstock.diagnostics.settings import ScorecardSettings
from crabstock.diagnostics.size_residuals import residual_shift
from crabstock.diagnostics.statistics import mase, mohns_rho, runs_test_p, share_at_best
from crabstock.estimation.minimise import GRADIENT_TOLERANCE, SAME_FIT
from crabstock.findings import Finding, Kind

PROFILE_INTERVAL = 1.92
"""Half of the 95% point of χ² with one degree of freedom."""
UNINFORMED = 0.9
"""A posterior that keeps this share of its prior's spread has learnt little from the data."""
PEELED_AMOUNTS = ("exploitable_biomass_t", "spawning_biomass_t", "fishing_mortality")
FEWEST_TRIALS, FEWEST_VALUES = 3, 8
"""With fewer peels, forecasts or refits, or values in a series, a check is not judged."""
CLOSED_F = 0.1
"""Of the mean F of all years."""
CENTRAL = 0.05, 0.95
MEDIAN_OVER_BEST = 0.09
"""Of the calibration's data sets, 99% of the king crab's exceed this, and 1% of the others."""

Results = Mapping[str, Any]
"""The tables and JSON files that the checks read, by name."""


@dataclass(frozen=True)
class Check:
    group: str
    check: str
    value: float
    lowest: float = -np.inf
    highest: float = np.inf
    meaning: Finding | None = None
    """What a failure means, in plain words. None if the fit or MCMC already says it."""
    is_judged: bool = True
    """Whether it has enough to go on."""

    @property
    def verdict(self) -> str:
        if np.isnan(self.value):
            return "not run"
        if not self.is_judged:
            return "not judged"
        return "pass" if self.lowest <= self.value <= self.highest else "fail"

    @property
    def failure(self) -> Finding | None:
        return self.meaning if self.verdict == "fail" else None


def scorecard(config: ScorecardSettings, results: Results) -> tuple[pd.DataFrame, list[Finding]]:
    """The table, and what its failures mean."""
    groups = (_convergence, _stability, _starting_state, _fit_to_data, _parameters, _advice)
    checks = [check for group in groups for check in group(config, results)]
    rows = [
        vars(check) | {"verdict": check.verdict, "meaning": check.failure and check.failure.text}
        for check in checks
    ]
    failures = [check.failure for check in checks if check.failure]
    return pd.DataFrame(rows).drop(columns="is_judged").replace([np.inf, -np.inf], np.nan), failures


def headline_statistics(results: Results) -> dict[str, float]:
    """`diagnostics` in summary.json. MASE pools the indices, and the runs test is their worst."""
    jitter = results["jitter"]
    return {
        "mohns_rho": _rho(results, "exploitable_ratio"),
        **{f"mohns_rho_{name}": _rho(results, name) for name in PEELED_AMOUNTS},
        "hindcast_mase": _mase(results["hindcasts"]),
        "runs_test_p": float(pd.Series(_runs_tests(results), dtype=float).min()),
        "jitter_share_at_best": share_at_best(
            jitter["objective"], jitter["converged"], results["fit"]["objective"]
        ),
    }


def _rho(results: Results, name: str) -> float:
    """A year with no fishing has no relative difference in F."""
    peels = results["peels"].dropna(subset=name)
    peels = peels[peels[f"base_{name}"] > 0]
    return mohns_rho(peels[name], peels[f"base_{name}"])


def _telling_peels(results: Results, name: str) -> int:
    """The F of a closed fishery is a trace of bycatch, whose errors say little."""
    peels, paths = results["peels"].dropna(subset=name), results["trajectories"]
    usual = paths.loc[paths["peel"] == 0, name].mean()
    return int((peels[f"base_{name}"] > (name == "fishing_mortality") * CLOSED_F * usual).sum())


def _mase(rows: pd.DataFrame) -> float:
    return mase(*(rows[name].to_numpy(float) for name in ("observed", "forecast", "naive")))


def _runs_tests(results: Results) -> dict[str, float]:
    fits = results["index_fit"].sort_values(["year", "month"])
    return {str(name): runs_test_p(rows["log_residual"]) for name, rows in fits.groupby("index")}


def _convergence(config: ScorecardSettings, results: Results) -> Iterator[Check]:
    fit, mcmc, group = results["fit"], results["mcmc"], "Convergence"
    yield Check(group, "Largest gradient", fit["max_gradient"], highest=GRADIENT_TOLERANCE)
    yield Check(group, "Parameters on a bound", len(fit["on_bound"]), highest=0)
    yield Check(group, "Largest R-hat", mcmc["max_rhat"] or np.inf, highest=config.mcmc.max_rhat)
    yield Check(
        group, "Fewest effective draws", mcmc["min_ess_bulk"] or 0, config.mcmc.min_ess_bulk
    )
    yield Check(group, "Divergent draws", mcmc["divergences"], highest=0)
    share = headline_statistics(results)["jitter_share_at_best"]
    yield Check(
        group,
        "Share of jittered starts that reach the best fit",
        share,
        config.diagnostics.min_jitter_share,
        meaning=Finding(
            Kind.JITTER,
            f"Only {share:.0%} of refits from other starting values reached the best fit.",
        ),
        is_judged=len(results["jitter"]) >= FEWEST_TRIALS,
    )
    # A point on the profile of a parameter that is estimated, with no prior, is a rival fit too.
    estimated = results["parameters"].query("status != 'fixed'")["parameter"]
    totals = results["profiles"].query("source == 'total'")
    totals = totals[totals["parameter"].isin(set(estimated) - set(_with_fit_priors(config)))]
    rivals = pd.concat([results["jitter"]["objective"], totals["objective"]]).astype(float)
    gain = float(np.maximum(fit["objective"] - rivals.min(), 0).round(6))
    yield Check(
        group,
        "Gain of the best refit over the best fit",
        gain,
        highest=SAME_FIT,
        meaning=Finding(
            Kind.BETTER_OPTIMUM,
            f"A refit found a better optimum than the best fit, by {gain:.3g} in negative "
            "log-likelihood. Best-fit results are from a local optimum.",
        ),
    )


def _with_fit_priors(config: ScorecardSettings) -> list[str]:
    names = {scale.name: name for name, scale in SCALES.items()}
    entries = config.parameters.items()
    return [names.get(key, key) for key, p in entries if p.prior and not p.prior.sampling_only]


def _stability(config: ScorecardSettings, results: Results) -> Iterator[Check]:
    settings, peels, group = config.diagnostics, results["peels"], "Retrospective and hindcast"
    failed = int(peels["exploitable_ratio"].isna().sum())
    meaning = Finding(
        Kind.FAILED_PEELS, f"{failed} of {len(peels)} retrospective peels could not be fitted."
    )
    yield Check(group, "Peels that failed", failed if len(peels) else np.nan, -np.inf, 0, meaning)
    low, high = settings.mohns_rho_range
    kind = "spawning" if config.reference_points.proxy else "exploitable"
    # F errs the other way from biomass, so its range is the reciprocal.
    of_f = round(1 / (1 + high) - 1, 2), round(1 / max(1 + low, 0.01) - 1, 2)
    for name, words, limits in (
        ("exploitable_ratio", "the exploitable ratio", (low, high)),
        (f"{kind}_biomass_t", f"{kind} biomass in tonnes", (low, high)),
        ("fishing_mortality", "fishing mortality", of_f),
    ):
        rho = _rho(results, name)
        yield Check(
            group,
            f"Mohn's rho of {words}",
            rho,
            *limits,
            Finding(
                Kind.RETROSPECTIVE_BIAS,
                f"With recent years taken away, the model {'over' if rho > 0 else 'under'}states "
                f"{words} in its last year by {abs(rho):.0%} on average. Today's estimate may err "
                "the same way.",
                name,
            ),
            _telling_peels(results, name) >= FEWEST_TRIALS,
        )
    for name, rows in results["hindcasts"].groupby("index"):
        label, value = config.indices[name].label or name, _mase(rows)
        yield Check(
            group,
            f"Hindcast MASE: {label}",
            value,
            highest=settings.max_mase,
            meaning=Finding(
                Kind.HINDCAST,
                f"The model's forecasts of “{label}” err {value:.2f} times as much as "
                "repeating the year before.",
                name,
            ),
            is_judged=len(rows) >= FEWEST_TRIALS,
        )


def _starting_state(config: ScorecardSettings, results: Results) -> Iterator[Check]:
    """Freed numbers always fit a little better, so they count only if they earn their keep."""
    if start := results.get("start"):
        is_better = start["gain"] > start["extra_parameters"]
        yield Check(
            "Starting state",
            "Shift in biomass, if estimated starting numbers fit better",
            abs(start["median_change"]) if is_better else 0.0,
            highest=config.diagnostics.max_start_shift,
            meaning=Finding(
                Kind.STARTING_STATE,
                f"The data reject the starting state, which is the {start['start']} equilibrium. "
                f"Estimated starting numbers fit better by {start['gain']:,.0f} in negative "
                f"log-likelihood, for {start['extra_parameters']} more parameters, and make the "
                f"latest biomass {start['last_ratio']:.2g} times as large. Set `population.start: "
                "estimated`.",
            ),
        )


def _fit_to_data(config: ScorecardSettings, results: Results) -> Iterator[Check]:
    settings, group = config.diagnostics, "Fit to the data"
    is_long = results["index_fit"].groupby("index").size().rename(str) >= FEWEST_VALUES
    for name, p in _runs_tests(results).items():
        label = config.indices[name].label or name
        meaning = Finding(
            Kind.RUNS_TEST,
            f"The model misses “{label}” on the same side for longer than chance allows.",
            name,
        )
        yield Check(
            group, f"Runs test p: {label}", p, settings.min_runs_p, np.inf, meaning, is_long[name]
        )
    for name, rows in results["predictive_p_values"].groupby("index"):
        label, worst = config.indices[name].label or name, rows.loc[rows["p_value"].idxmin()]
        yield Check(
            group,
            f"Least posterior predictive p: {label}",
            worst["p_value"],
            settings.min_predictive_p,
            meaning=Finding(
                Kind.PREDICTIVE_P,
                f"The {worst['statistic']} of “{label}” is greater than the model can explain.",
                name,
            ),
            is_judged=is_long[str(name)],
        )
    for name, rows in results["size_residuals"].groupby("sample"):
        label, (p, year) = config.samples[name].label or name, residual_shift(rows)
        yield Check(
            group,
            f"Shift in size residuals p: {label}",
            p,
            settings.min_shift_p,
            meaning=Finding(
                Kind.SIZE_SHIFT,
                f"The model misses the sizes of “{label}” one way before about {year}, and the "
                "other way after. Selectivity or growth may have changed: see `periods`.",
                name,
            ),
        )
    for kind, rows in results["predictive_intervals"].groupby("kind"):
        what, share = "index values" if kind == "index" else "mean sizes", rows["inside"].mean()
        yield Check(
            group,
            f"Share of {what} in their 95% predictive intervals",
            share,
            settings.min_predictive_coverage,
            meaning=Finding(
                Kind.PREDICTIVE_COVERAGE,
                f"Only {share:.0%} of {what} lie in their 95% predictive intervals.",
                what,
            ),
            is_judged=len(rows) >= FEWEST_VALUES,
        )


def _parameters(config: ScorecardSettings, results: Results) -> Iterator[Check]:
    group, pair = "Parameters", results["correlations"].iloc[0]
    names = f"{pair['parameter']} and {pair['other']}"
    yield Check(
        group,
        f"Strongest correlation: {names}",
        abs(pair["correlation"]),
        highest=config.diagnostics.max_correlation,
        meaning=Finding(
            Kind.CORRELATION, f"The data can hardly tell the effects of {names} apart."
        ),
    )
    spreads = results["priors"].groupby("parameter")["sd_ratio"].first()
    yield Check(
        group,
        f"Widest posterior over its prior: {spreads.idxmax()}",
        spreads.max(),
        highest=UNINFORMED,
        meaning=Finding(
            Kind.UNINFORMED,
            f"The data say little about {spreads.idxmax()}, so its prior or bounds set it.",
            spreads.idxmax(),
        ),
    )
    curve = results["profiles"].query("parameter == 'natural_mortality' and source == 'total'")
    if len(curve) and "natural_mortality" not in _with_fit_priors(config):
        best = curve.loc[curve["objective"].idxmin()]
        where = f"at {best['value']:.3g} a month ({12 * best['value']:.3g} a year)"
        if best["value"] in curve["value"].agg(["min", "max"]).to_numpy():
            side = "higher" if best["value"] == curve["value"].max() else "lower"
            where += f", the end of the range tried, or perhaps {side} still,"
        yield Check(
            group,
            "Natural mortality's height on its profile",
            curve.loc[curve["is_base"], "objective"].iloc[0] - best["objective"],
            highest=PROFILE_INTERVAL,
            meaning=Finding(
                Kind.MORTALITY_PROFILE,
                f"The data fit better with natural mortality {where} than at the value used.",
            ),
        )


def _advice(config: ScorecardSettings, results: Results) -> Iterator[Check]:
    points, names = config.reference_points, {"recommended_harvest_t": "recommended harvest"}
    names = {points.status: "status"} | names
    names |= {"overfishing_limit_t": "overfishing limit"} if points.proxy else {}
    for name, words in names.items():
        best, *draws = results["point_draws"][name]
        # Draws that equal the best fit, as at a closure, count on whichever side centres it.
        share = float(np.clip(0.5, np.less(draws, best).mean(), np.less_equal(draws, best).mean()))
        yield Check(
            "Advice",
            f"Share of the posterior under the best fit: {words}",
            share,
            *CENTRAL,
            Finding(
                Kind.BEST_FIT_IN_TAIL,
                f"The best fit's {words} is {'below' if share < 0.5 else 'above'} "
                f"{max(share, 1 - share):.0%} of the posterior, so the two disagree. The data "
                "leave the stock's scale or productivity open, and the advice may be too "
                f"{'hopeful' if share < 0.5 else 'cautious'}.",
                name,
            ),
        )
    best, *draws = results["point_draws"]["recommended_harvest_t"]
    median = float(np.median(draws))
    yield Check(
        "Advice",
        "Median less the best fit, as a share of the median: recommended harvest",
        1 - best / median if median else 0.0,
        highest=MEDIAN_OVER_BEST,
        meaning=Finding(
            Kind.MEDIAN_OVER_BEST_FIT,
            f"The recommended harvest is {median:,.0f} t by the posterior median, and "
            f"{best:,.0f} t by the best fit. In simulated stocks with such a gap, the median was "
            "typically a fifth too high.",
        ),
    )
