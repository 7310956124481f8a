"""Every harvest option projected for every posterior draw, and the risks that follow."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from crabstock.advice.future_recruitment import like_the_years
from crabstock.advice.options import Option, harvest_options, recommended
from crabstock.advice.pooling import Member, pooled
from crabstock.advice.projections import Projection, project
from crabstock.advice.settings import ProjectionSettings
from crabstock.advice.status import Status
from crabstock.config.advice import Projections
from crabstock.intervals import estimate_and_interval
from crabstock.log import progress
from crabstock.seeds import random_stream


class DecisionTables(NamedTuple):
    projections: pd.DataFrame
    risk: pd.DataFrame
    rebuilding: pd.DataFrame


def decision_tables(members: Sequence[Member], config: ProjectionSettings) -> DecisionTables:
    """Each draw is stepped with its own member's biology. All options meet the same random
    numbers."""
    points, count = config.reference_points, config.projections.years
    years, weights = config.years.last + 1 + np.arange(count), [m.weight for m in members]
    sizes = [len(member.f_target) for member in members]
    # Drawn year by year, so that a longer projection extends a shorter one.
    streams = [random_stream(config.seed, name) for name in ("recruitment", "covariate")]
    every = np.array([stream.standard_normal((count, sum(sizes))).T for stream in streams])
    normals = np.split(every, np.cumsum(sizes)[:-1], axis=1)
    now = pooled([Status(m.history, m.points).past[:, -1] for m in members], weights)
    has_bycatch = any(not member.history.stocks.is_directed.all() for member in members)
    options = list(harvest_options(config.projections, points, has_bycatch))
    paths, risks, rebuilding = [], [], []
    for centring in ("deterministic", "mean", "median"):
        progress(f"Projecting with {centring} recruitment")
        for option in options:
            own = [
                _projected(*each, option, centring, config.projections)
                for each in zip(members, normals, strict=True)
            ]
            future = Projection(*(pooled(part, weights) for part in zip(*own, strict=True)))
            key = {"option": option.label, "recruitment": centring}
            results = {"exploitable_ratio": future.exploitable_ratio, points.status: future.status}
            for quantity, values in (results | {"harvest_t": future.harvest_t}).items():
                summary = estimate_and_interval(values)
                if centring != "deterministic":
                    summary["estimate"] = np.full(count, np.nan)
                about = {"kind": option.kind, "buffer": option.buffer, "fishing_year": years}
                paths.append(pd.DataFrame(key | about | {"quantity": quantity} | summary))
            if centring == "deterministic":
                continue
            ratio = future.status[1:]
            chances = {
                "probability_below_limit": (ratio < points.limit).mean(axis=0),
                "probability_above_target": (ratio >= points.target).mean(axis=0),
                "probability_overfished": (ratio < points.overfished_below).mean(axis=0),
            }
            risks.append(pd.DataFrame(key | {"fishing_year": years} | chances))
            from_now = np.column_stack([now[1:], ratio])
            waits = [
                years_to_rebuild(from_now, x) for x in (points.overfished_below, points.target)
            ]
            outlook = {
                "years_to_rebuild": waits[1],
                "probability_of_shortfall": future.short[1:].any(axis=1).mean(),
                "year_above_threshold": config.years.last + waits[0],
                "year_rebuilt": config.years.last + waits[1],
                "is_recommended": option == recommended(points),
            }
            rebuilding.append(key | outlook)
    return DecisionTables(pd.concat(paths), pd.concat(risks), pd.DataFrame(rebuilding))


def _projected(
    member: Member, normals: np.ndarray, option: Option, centring: str, settings: Projections
) -> Projection:
    history = member.history.first() if centring == "deterministic" else member.history
    rows = slice(len(history.values))
    deviations = like_the_years(history, normals[:, rows], centring, settings)
    return project(
        history, member.points, member.f_target[rows], option, deviations, settings.known_harvests_t
    )


def years_to_rebuild(ratios: np.ndarray, target_ratio: float) -> float:
    """The year, with now as 0, from which at least half of the draws are at the target in every
    year projected."""
    short = np.flatnonzero((ratios >= target_ratio).mean(axis=0) < 0.5)
    first = short.max(initial=-1) + 1
    return float(first) if first < ratios.shape[1] else np.nan
