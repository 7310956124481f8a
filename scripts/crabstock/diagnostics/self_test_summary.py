"""The bias and interval coverage of the self-test."""

import pandas as pd


def bias_and_coverage(refits: pd.DataFrame) -> pd.DataFrame:
    """Over every data set, converged or not, so that failures cannot flatter the result."""
    errors = refits.assign(
        best_fit=refits["estimate"] / refits["truth"] - 1,
        posterior=refits["median"] / refits["truth"] - 1,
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
    )
