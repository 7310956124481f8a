"""Fishing mortalities that a run holds fixed."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from crabstock.gmacs.files.control import Control
from crabstock.gmacs.files.data import Data
from crabstock.gmacs.files.output import Output
from crabstock.gmacs.files.pin import Pin


@dataclass(frozen=True)
class Rates:
    """Of one fleet."""

    female_ratio: float
    """The females' rate over the males': its value if it is fixed, and otherwise its start."""
    fixed: pd.Series | None
    """The males' rate by year, if it is not estimated."""


def read_rates(
    data: Data, control: Control, pin: Pin | None, output: Output | None
) -> dict[str, Rates]:
    """A pin file holds them most exactly. If it is lost, the output still shows its values."""
    rates = {}
    for number, (fleet, fishing) in enumerate(control.fishing.items()):
        ratio, rows = fishing.initial_female_ratio, data.catches[data.catches["fleet"] == fleet]
        # GMACS has one F for each season of each year in which the fleet has a row.
        times = rows[["year", "season"]].drop_duplicates().sort_values(["year", "season"])
        logs = np.full(len(times), np.log(max(fishing.initial_rate, 1e-300)))
        if pin and len(times):
            ratio = np.exp(_pinned(pin, "log_foff", number, 1)[0])
            if not fishing.is_estimated:
                logs = _pinned(pin, "log_fbar", number, 1) + _pinned(
                    pin, "log_fdev", number, len(times)
                )
        fixed = pd.Series(np.exp(logs), times["year"]).groupby(level=0).sum()
        if output and not pin:
            printed = output.estimates.query("name.str.startswith('Log_foff')")["value"].to_numpy()
            is_held = len(printed) == len(control.fishing) and not fishing.estimates_females
            if is_held and ratio and not np.isclose(np.exp(printed[number]), ratio):
                ratio = np.exp(printed[number])
            if output.fishing is not None and len(times):
                fixed = output.fishing.loc["male", fleet].sum(axis="columns").reindex(fixed.index)
        rates[fleet] = Rates(float(ratio), None if fishing.is_estimated else fixed)
    return rates


def _pinned(pin: Pin, name: str, fleet: int, count: int) -> np.ndarray:
    own = [*pin.values.get(name, [])[fleet:], []][0]
    if len(own) != count:
        problem = f"{name} has {len(own)} values for fleet {fleet + 1}, and the data need {count}"
        pin.refuse(name, problem)
    return np.array(own)
