"""The bias and interval coverage of the self-test."""

import hashlib
from pathlib import Path

import pandas as pd

from crabstock.config.advice import ReferencePoints


def bias_and_coverage(refits: pd.DataFrame) -> pd.DataFrame:
    """Over every data set, converged or not, so that failures cannot flatter the result."""

    def error(column: str) -> pd.Series:
        """Advice to close is right where the truth is zero, and any harvest is then wrong."""
        return (refits[column] / refits["truth"] - 1).mask(refits[column] == refits["truth"], 0)

    errors = refits.assign(
        best_fit=error("estimate"),
        posterior=error("median"),
        covered=refits["truth"].between(refits["lower"], refits["upper"]),
        truth_below=refits["truth"] < refits["lower"],
    )
    return errors.groupby("quantity", as_index=False).agg(
        truth=("truth", "first"),
        data_sets=("truth", "size"),
        converged=("converged", "sum"),
        best_fit_bias=("best_fit", "mean"),
        best_fit_sd=("best_fit", "std"),
        posterior_median_bias=("posterior", "mean"),
        coverage=("covered", "mean"),
        share_with_truth_below=("truth_below", "mean"),
        median_bias=("posterior", "median"),
        best_fit_median_bias=("best_fit", "median"),
    )


def fingerprint(parameters: str, points: ReferencePoints) -> str:
    """Of the best fit and the advice that were tested."""
    advice = points.model_dump_json(exclude={"draws"}).encode()
    return hashlib.sha256(Path(parameters).read_bytes() + advice).hexdigest()
