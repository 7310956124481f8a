"""Other minimum legal sizes, at the best fit: where they lead, and the years after a change."""

import numpy as np
import pandas as pd

from crabstock.advice.activity import Activity, EffortScale, activity_table
from crabstock.advice.equilibrium import Equilibria, fishing_pattern, recent_f
from crabstock.advice.projections import at_constant_f
from crabstock.advice.settings import LegalSizeSettings
from crabstock.config.earlier import legal_sizes_today, with_legal_sizes
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.stored import history_for_advice
from crabstock.population.history import History

F_MULTIPLES = np.arange(1, 17) / 4
"""Of the recent fishing mortality."""
LONG_TERM = 0
"""The `year` of an equilibrium."""


def legal_size_activity(
    config: LegalSizeSettings, tables: ModelTables, values: np.ndarray
) -> pd.DataFrame:
    """For today's sizes and each other one: equilibria, and each year ahead at the recent F."""
    rules = legal_sizes_today(config)
    today = set(rules.values())
    # Today's rule is one point on the scale of sizes unless the sexes' sizes differ.
    options = {size: size in today and len(today) == 1 for size in config.legal_size.sizes_mm}
    options[min(today) if len(today) == 1 else np.nan] = True
    frames = []
    for size_mm, is_today in options.items():
        changed = config if is_today else with_legal_sizes(config, dict.fromkeys(rules, size_mm))
        model = Problem(changed, tables).model
        history = history_for_advice(model, values, config)
        keys, activity = _outlook(
            history, config.reference_points.pattern_years, config.legal_size.years
        )
        keys = keys.assign(legal_size_mm=size_mm, is_today=is_today)
        frames.append(activity_table(activity, keys, model.fleets))
    return pd.concat(frames, ignore_index=True)


def _outlook(history: History, recent_years: int, years: int) -> tuple[pd.DataFrame, Activity]:
    pattern, f = fishing_pattern(history, recent_years), recent_f(history, recent_years)
    scale = EffortScale(history, recent_years)
    largest = Equilibria(history.stocks, pattern).largest_f
    multiples = F_MULTIPLES[(F_MULTIPLES * f <= largest) | (F_MULTIPLES <= 1)]
    copies = np.zeros(len(multiples), dtype=int)
    settled = Equilibria(history.stocks.take(copies), pattern[0]).at(multiples * f)
    ahead = list(at_constant_f(history, f, pattern, years))
    parts = [scale.activity(settled.months, copies), *map(scale.activity, ahead)]
    spawning_kg = np.concatenate([year.spawning_kg for year in (settled.months, *ahead)]).sum(
        axis=1
    )
    keys = pd.DataFrame(
        {
            "year": [*[LONG_TERM] * len(multiples), *range(1, years + 1)],
            "f_multiple": [*multiples, *[1.0] * years],
            "spawning_ratio": spawning_kg / history.stocks.unfished_spawning_kg,
        }
    )
    keys["fishing_mortality"] = keys["f_multiple"] * f[0]
    activity = Activity(*map(np.concatenate, zip(*parts, strict=True)))
    # Directed fleets keep their shares of effort, so any one of them measures it.
    harvest_kg, effort = (part.sum(axis=1)[:, history.stocks.is_directed] for part in activity[:2])
    return keys.assign(kg_per_effort=harvest_kg.sum(axis=1) / effort.max(axis=1)), activity
