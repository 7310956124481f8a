"""The content of fit.json, with the reasons to doubt the fit."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from crabstock.errors import listed
from crabstock.estimation.estimate_doubts import estimate_doubts
from crabstock.estimation.fit import Fit
from crabstock.estimation.fit_tables import catchability_table, composition_table, index_fit_table
from crabstock.estimation.growth_doubts import class_width_doubts, growth_doubts
from crabstock.estimation.kernel.compositions import FLOOR
from crabstock.estimation.kernel.likelihoods import LEAST_SIZE
from crabstock.estimation.scale_doubts import scale_doubts
from crabstock.estimation.setup_problems import setup_problems
from crabstock.estimation.tuning import FEWEST_COMPOSITIONS
from crabstock.findings import Finding, Kind
from crabstock.population.history import History
from crabstock.population.kernel.arrays import COUNTED, KILLED

MAX_START_DRIFT = 1e-3
MAX_SHORTFALL_SHARE = 1e-3
MAX_INFLATION = 10.0
"""Of a composition's weighted effective size, over its input size."""
MAX_FALSE_COMPETITION = 0.03
MAX_UNIT_GAP = 50.0
LEAST_WEIGHT, LEAST_WORTH = 0.02, 12
LIKELY_CATCHABILITY = 0.2, 2.0


def fit_summary(fit: Fit, history: History, refits: bool = True) -> dict[str, Any]:
    """`refits` allows the checks that fit the model again."""
    model, stock, sizes = fit.problem.model, history.stocks, fit.problem.observations.sizes
    terms, work = fit.terms, fit.objective.work
    floored = (sizes.proportions > 0) & (sizes.predicted(fit.objective.run) < FLOOR)
    at_least_size = sizes.is_published & (work.effective_size < LEAST_SIZE)
    shortfall_t, drift = _shortfall_t(fit), _start_drift(fit)
    values = dict(zip(model.names, fit.values.tolist(), strict=True))
    problems = fit.problems() + setup_problems(
        model.config, fit.problem.tables.size_compositions, values
    )
    problems += [*class_width_doubts(history, fit.problem.tables), *growth_doubts(fit)]
    falls_short = shortfall_t > MAX_SHORTFALL_SHARE * history.months.removed_kg.sum() / 1000
    if falls_short:
        problems.append(
            Finding(
                Kind.SHORTFALL,
                f"The fitted stock could not supply {shortfall_t:,.0f} t of the harvest. Check the "
                "harvest's units, the legal size, and any limit on unfished_recruits.",
            )
        )
    if drift > MAX_START_DRIFT:
        problems.append(
            Finding(
                Kind.WARM_UP,
                f"The stock was still changing by {drift:.1%} a year at the end of the warm-up, so "
                "it does not start at equilibrium. Raise population.warm_up_years.",
            )
        )
    problems += [*_inflated_sizes(fit), *_unlikely_catchabilities(fit), *_false_competition(fit)]
    problems += [*_mismatched_units(history), *_francis_doubts(fit), *scale_doubts(fit, refits)]
    problems += estimate_doubts(fit, history)
    inverse = float(stock.inverse_compensation[0])
    spread = index_fit_table(fit).groupby("index", sort=False)["log_residual"]
    return {
        "converged": fit.converged,
        "max_gradient": fit.minimum.max_gradient,
        "objective": fit.minimum.value,
        "likelihood": terms,
        "estimated_parameters": len(fit.problem.space.names),
        "search_objectives": list(fit.searches),
        "problems": problems,
        "on_bound": fit.on_bound,
        "removed_over_landed": history.months.removed_kg.sum() / history.months.harvest_kg.sum(),
        "shortfall_t": shortfall_t,
        "falls_short": falls_short,
        "start_drift": drift,
        "warm_up_years": model.warm_up_years,
        "recruitment_sd": float(stock.recruitment_sd[0]),
        "recruitment_autocorrelation": float(history.autocorrelation[0]),
        "mean_recruitment_over_curve": float(history.mean_over_curve[0]),
        "steepness": 1 / (1 + 4 * inverse) if inverse else None,
        "unfished_recruits": float(stock.unfished_recruits[0]),
        "natural_mortality_per_month": float(fit.values[model.slot_of["natural_mortality"]]),
        "unfished_exploitable_t": float(stock.unfished_exploitable_kg.mean() / 1000),
        "unfished_spawning_t": float(stock.unfished_spawning_kg[0] / 1000),
        "index_sd": {name: float(np.sqrt(np.mean(r**2))) for name, r in spread},
        "size_guards": {
            "samples": len(sizes.compositions) + sizes.single_class_compositions,
            "single_class_samples": sizes.single_class_compositions,
            "floored_cells": int(floored.sum()),
            "samples_at_minimum_size": int(at_least_size.sum()),
        },
    }


def _shortfall_t(fit: Fit) -> float:
    model, months = fit.problem.model, fit.objective.run.months
    asked, rate = months.asked[model.first_step :], months.rate[model.first_step :]
    missed = np.where(asked > rate, 1 - rate / np.maximum(asked, 1e-300), 0)
    return round(float((missed * model.catch_kg_at_most).sum()) / 1000, 3)


def _start_drift(fit: Fit) -> float:
    """The relative change in fished biomass over the last year of the warm-up."""
    end, months = fit.problem.model.first_step, fit.objective.run.months
    if end < 24:
        return 0.0 if end == 0 else 1.0
    last, before = (months.exploitable[t - 12 : t].sum() for t in (end, end - 12))
    return float(abs(last / before - 1)) if before else 0.0


def _inflated_sizes(fit: Fit) -> Iterator[Finding]:
    """The published likelihood rewards a near-perfect fit, which is easy with few classes."""
    table = composition_table(fit)[fit.problem.observations.sizes.is_published]
    inflated = table[table["weighted_effective_size"] > MAX_INFLATION * table["input_size"]]
    # By chance, a few samples with few non-empty classes always fit too well.
    if len(inflated) > max(2, 0.05 * len(table)):
        worst = inflated.loc[inflated["effective_size"].idxmax()]
        yield (
            Finding(
                Kind.INFLATED_SIZES,
                f"{len(inflated)} of {len(table)} size compositions have an effective sample size "
                f"far above their input sample size, up to {worst['effective_size']:,.0f} against "
                f"{worst['input_size']:,.0f}, so they outweigh the other data. The published "
                "likelihood ignores how many crabs were measured. Set `likelihood: multinomial` or "
                "`dirichlet_multinomial` under samples, for "
                f"{listed(inflated['sample'].unique())}.",
            )
        )


def _francis_doubts(fit: Fit) -> Iterator[Finding]:
    for name, rows in composition_table(fit).groupby("sample"):
        slot = fit.problem.model.slot_of.get(f"{name}_weight")
        if slot is None or not fit.problem.space.parameters[slot].tuned:
            continue
        worth = rows["weighted_effective_size"].median()
        if len(rows) < FEWEST_COMPOSITIONS:
            yield Finding(
                Kind.SETTING,
                f"samples.{name} has too few compositions for a Francis weight, so each counts as "
                f"about {worth:,.0f} random crabs, and intervals may be too narrow. Give it a "
                "number as its weight, and a max_size.",
                f"{name}_weight",
            )
        elif fit.values[slot] < LEAST_WEIGHT and worth < LEAST_WORTH:
            yield Finding(
                Kind.SETTING,
                f"The model misses the mean sizes of samples.{name} by so much that its Francis "
                f"weight is {fit.values[slot]:.2g}, and they hardly count. Look at its residuals "
                "for wrong growth, or a change in selectivity.",
                f"{name}_weight",
            )


def _unlikely_catchabilities(fit: Fit) -> Iterator[Finding]:
    table = catchability_table(fit)
    is_free = table["basis"].isin(["best fit", "estimated"]) & table["is_absolute"]
    for row in table[is_free & ~table["catchability"].between(*LIKELY_CATCHABILITY)].to_dict(
        "records"
    ):
        index = fit.problem.config.indices[row["index"]]
        if index.gear in fit.problem.config.surveys:
            yield (
                Finding(
                    Kind.CATCHABILITY,
                    f"“{index.label or row['index']}” is an absolute index, and its catchability "
                    f"is {row['catchability']:.2g}: the model holds {1 / row['catchability']:.2g} "
                    "times the crabs that it counts. If its catchability is known, name it in "
                    f"indices.{row['index']}.catchability, and fix it or give it a prior.",
                    row["index"],
                )
            )


def _mismatched_units(history: History) -> Iterator[Finding]:
    """Numbers in thousands, or weights at size in the wrong unit, set a fleet's years apart."""
    model, dead_kg = history.stocks.model, history.months.fleet_removed_kg[0].sum(axis=1)
    config = model.config
    by_number = model.fishing.in_numbers.reshape(-1, 12, len(model.fleets)).max(axis=1)
    for i, fleet in enumerate(model.fleets):
        # A closed fishery's few discards are no measure of its landings.
        keeps = [config.in_year(y).fleets[fleet].harvest != "discarded" for y in config.years.all]
        counted, fished = by_number[: len(dead_kg), i], (dead_kg[:, i] > 0) & np.array(keeps)
        if (counted & fished).any() and (~counted & fished).any():
            kg = [np.median(dead_kg[fished & (counted == side), i]) for side in (True, False)]
            if not 1 / MAX_UNIT_GAP < kg[0] / kg[1] < MAX_UNIT_GAP:
                yield (
                    Finding(
                        Kind.HARVEST_UNITS,
                        f"The fleet {fleet} typically removes {kg[0] / 1000:,.3g} t in the years "
                        f"whose harvest is a number, and {kg[1] / 1000:,.3g} t in the others. "
                        "Check that harvest_number is in single crabs, and the unit of weight at "
                        "size.",
                        fleet,
                    )
                )


def _false_competition(fit: Fit) -> Iterator[Finding]:
    """The harvest rates assume that fleets in one month compete for the same crabs. Where they do
    not, each removes more than it caught."""
    if fit.problem.model.is_instantaneous:
        return
    model, run = fit.problem.model, fit.problem.model.run(fit.values)
    views = model.arrays.timeline.schedule.fleet_views[model.first_step :]
    rate = run.months.rate[model.first_step :]
    shared = np.flatnonzero((rate > 0).sum(axis=1) > 1)
    seen = model.numbers(run)[shared, None] * model.view_values(run, views[shared, :, COUNTED])
    killed = model.view_values(run, views[shared, :, KILLED])
    root, assumed_root = (
        np.sqrt(1 - rate[shared, :, None, None] * killed),
        np.sqrt(1 - rate[shared]),
    )
    truly_left = (seen * root.prod(axis=1, keepdims=True) / root).sum(axis=(2, 3))
    escape = run.months.escape[model.first_step :][shared]
    assumed_left = seen.sum(axis=(2, 3)) * escape / assumed_root
    excess = (rate[shared] * (truly_left - assumed_left)).sum(axis=0)
    caught = (rate * run.months.exploitable[model.first_step :]).sum(axis=0)
    for fleet in np.flatnonzero((caught > 0) & (excess > MAX_FALSE_COMPETITION * caught)):
        yield (
            Finding(
                Kind.FALSE_COMPETITION,
                f"The model takes {excess[fleet] / caught[fleet]:.0%} more from the stock than the "
                f"fleet {model.fleets[fleet]} caught. It assumes that fleets in one month compete "
                "for the same crabs, and here they catch different ones at high rates. Put their "
                "harvests in different months, or spread them over more.",
                model.fleets[fleet],
            )
        )
