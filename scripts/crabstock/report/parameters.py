"""Telling the model's named parameters from the many that make up recruitment deviations."""

import pandas as pd


def is_deviation(names: pd.Series) -> pd.Series:
    return names.str.fullmatch(r"zeta_\d+")
