"""Whether the chains agree, and how much they tell."""

from typing import Any

import numpy as np
import pandas as pd
from arviz_stats.base import array_stats

from crabstock.config.estimation import Mcmc
from crabstock.errors import listed
from crabstock.findings import Finding, Kind
from crabstock.intervals import ENDS_AND_MEDIAN

SAMPLER_COLUMNS = ["diverged", "evaluations", "cut_short"]
HOPELESS = 0.5
TAIL_SHARE = 0.4
"""Of `min_ess_bulk`, the effective draws that the ends of an interval need."""
MOST_CUT_SHORT = 0.01


def pool_chains(chains: list[pd.DataFrame]) -> pd.DataFrame:
    numbered = {i: chain.set_axis(chain.index + 1) for i, chain in enumerate(chains, start=1)}
    return pd.concat(numbered, names=["chain", "draw"]).reset_index()


def parameter_summary(pooled: pd.DataFrame) -> pd.DataFrame:
    """The median, 95% interval, rank-normalised R-hat and effective sample sizes."""
    draws = pooled.drop(columns=["chain", "draw", *SAMPLER_COLUMNS])
    by_chain = draws.to_numpy().T.reshape(draws.shape[1], pooled["chain"].nunique(), -1)
    lower, median, upper = np.quantile(draws, ENDS_AND_MEDIAN, axis=0)
    return pd.DataFrame(
        {
            "parameter": draws.columns,
            "median": median,
            "lower": lower,
            "upper": upper,
            "rhat": array_stats.rhat(by_chain),
            "ess_bulk": array_stats.ess(by_chain, method="bulk"),
            "ess_tail": array_stats.ess(by_chain, method="tail", prob=(0.05, 0.95)),
        }
    )


def is_worth_running_on(parameters: pd.DataFrame, settings: Mcmc, runs: int) -> bool:
    """Whether a threshold is missed, and the runs that are left could come near to meeting it."""
    fewest = np.minimum(parameters["ess_bulk"], parameters["ess_tail"] / TAIL_SHARE).min(
        skipna=False
    )
    is_short = fewest < settings.min_ess_bulk or parameters["rhat"].max() > settings.max_rhat
    return bool(is_short and fewest * settings.max_runs / runs > HOPELESS * settings.min_ess_bulk)


def mcmc_summary(pooled: pd.DataFrame, parameters: pd.DataFrame, settings: Mcmc) -> dict[str, Any]:
    """The content of mcmc.json."""
    problems = []
    # A chain that never moved has no R-hat, which must not count as a pass.
    disagreeing = parameters["parameter"][~(parameters["rhat"] <= settings.max_rhat)]
    if len(disagreeing):
        problems.append(
            Finding(
                Kind.CHAINS_DISAGREE,
                f"The MCMC chains disagree: R-hat is over {settings.max_rhat} for "
                f"{listed(list(disagreeing))}. Intervals may be wrong. Raise mcmc.tune and draws.",
            )
        )
    thin = parameters["parameter"][~(parameters["ess_bulk"] >= settings.min_ess_bulk)]
    if len(thin):
        problems.append(
            Finding(
                Kind.FEW_DRAWS,
                f"MCMC gave fewer than {settings.min_ess_bulk:,} effective draws for "
                f"{listed(list(thin))}, so intervals are rough. Raise mcmc.draws.",
            )
        )
    least = TAIL_SHARE * settings.min_ess_bulk
    if not len(thin) and len(rough := parameters["parameter"][~(parameters["ess_tail"] >= least)]):
        problems.append(
            Finding(
                Kind.FEW_DRAWS,
                f"MCMC gave fewer than {least:,.0f} effective draws in the tails of "
                f"{listed(list(rough))}, so the ends of intervals and the risks are rough. Raise "
                "mcmc.draws.",
                "tails",
            )
        )
    if (cut_short := pooled["cut_short"].mean()) > MOST_CUT_SHORT:
        problems.append(
            Finding(
                Kind.TREE_DEPTH,
                f"NUTS reached its greatest tree depth in {cut_short:.0%} of draws, so it is slow "
                "and may have missed part of the posterior. Fix, or give a prior to, the "
                "parameters that are most strongly correlated.",
            )
        )
    if divergences := int(pooled["diverged"].sum()):
        problems.append(
            Finding(
                Kind.DIVERGENCES,
                f"{divergences:,} of {len(pooled):,} MCMC draws diverged, so part of the posterior "
                "may have been missed. Raise mcmc.target_accept.",
            )
        )
    return {
        "sampler": settings.sampler,
        "chains": settings.chains,
        "draws": len(pooled) // settings.chains,
        "tune": settings.tune,
        "evaluations": int(pooled["evaluations"].sum()),
        "max_rhat": float(parameters["rhat"].max()),
        "min_ess_bulk": float(parameters["ess_bulk"].min()),
        "min_ess_tail": float(parameters["ess_tail"].min()),
        "divergences": divergences,
        "share_at_tree_depth": float(cut_short),
        "converged": not problems,
        "problems": problems,
    }
