"""How the estimates shift as years are peeled away, and how well the peels forecast."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from crabstock.config.earlier import ending_in, with_future_of
from crabstock.config.settings import HistorySettings
from crabstock.diagnostics.hindcast import COLUMNS, hindcast
from crabstock.estimation.problem import ModelTables
from crabstock.estimation.stored import assessed_history, best_values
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
    config: HistorySettings, base: Mapping[str, str], peels: Mapping[int, Mapping[str, str]]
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
        peel = ending_in(config, last)
        end |= on_the_same_crabs(config, peel, base_tables, read_result(base["parameters"]))
        ends.append(end | trajectories[years][PEELED].iloc[-1].to_dict())
        estimates = read_result(files["parameters"]).set_index("parameter")["estimate"].to_dict()
        hindcasts[years] = hindcast(peel, ModelTables.read(files), estimates, base_tables)
    return Retrospective(
        pd.DataFrame(ends, columns=PEEL_COLUMNS),
        _stacked(trajectories),
        _stacked(hindcasts or {0: pd.DataFrame(columns=COLUMNS)}),
    )


def on_the_same_crabs(
    config: HistorySettings, peel: HistorySettings, tables: ModelTables, parameters: pd.DataFrame
) -> dict[str, float]:
    """The base in a peel's last year, by the gear and biology that the peel takes for today's. A
    peel cannot know of those that came later."""
    if not (config.periods or config.varying):
        return {}
    settings = with_future_of(config, peel)
    model = tables.population(settings)
    annual = assessed_history(model, best_values(model, parameters), settings).annual()
    return {f"base_{name}": annual[name][0, peel.years.count - 1] for name in PEELED}


def _stacked(tables: Mapping[int, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(tables, names=["peel"]).reset_index("peel")
