"""How the estimates shift as years are peeled away, and how well the peels forecast."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from crabstock.config.earlier import ending_in
from crabstock.config.settings import ModelSettings
from crabstock.diagnostics.hindcast import COLUMNS, hindcast
from crabstock.estimation.problem import ModelTables
from crabstock.failure import failure_in
from crabstock.tables.write import read_result

PEELED = ["exploitable_ratio", "exploitable_biomass_t", "spawning_biomass_t", "fishing_mortality"]
PEEL_COLUMNS = [
    *("peel", "fishing_year", "exploitable_ratio", "base_exploitable_ratio", "failure"),
    *(f"{whose}{name}" for name in PEELED[1:] for whose in ("", "base_")),
]


@dataclass(frozen=True)
class Retrospective:
    peels: pd.DataFrame
    """Each peel's last year beside the base's, or why it failed."""
    trajectories: pd.DataFrame
    """The base is peel 0."""
    hindcasts: pd.DataFrame


def retrospective(
    config: ModelSettings, base: Mapping[str, str], peels: Mapping[int, Mapping[str, str]]
) -> Retrospective:
    """From the files of the base and of each peel, by the number of years taken away."""
    base_tables, base_trajectory = ModelTables.read(base), read_result(base["trajectory"])
    today = base_trajectory.set_index("fishing_year")[PEELED].add_prefix("base_")
    ends, trajectories, hindcasts = [], {0: base_trajectory}, {}
    for years, files in sorted(peels.items()):
        last = config.years.last - years
        end = {"peel": years, "fishing_year": last} | today.loc[last].to_dict()
        if failure := failure_in(files["status"]):
            ends.append(end | {"failure": failure})
            continue
        trajectories[years] = read_result(files["trajectory"])
        ends.append(end | trajectories[years][PEELED].iloc[-1].to_dict())
        estimates = read_result(files["parameters"]).set_index("parameter")["estimate"].to_dict()
        peel = ending_in(config, last)
        hindcasts[years] = hindcast(peel, ModelTables.read(files), estimates, base_tables)
    return Retrospective(
        pd.DataFrame(ends, columns=PEEL_COLUMNS),
        _stacked(trajectories),
        _stacked(hindcasts or {0: pd.DataFrame(columns=COLUMNS)}),
    )


def _stacked(tables: Mapping[int, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(tables, names=["peel"]).reset_index("peel")
