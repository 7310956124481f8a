"""Status, reference points and projections from the pooled draws of several models."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from crabstock.advice.bands import annual_bands, annual_quantities
from crabstock.advice.decision_table import decision_tables
from crabstock.advice.pooling import Member, draws_by_weight, pooled
from crabstock.advice.reference_points import FLAGS, reference_points, status_summary, summary_table
from crabstock.advice.settings import EnsembleSettings
from crabstock.config.settings import AdviceSettings
from crabstock.errors import InputError
from crabstock.estimation.stored import drawn_history
from crabstock.failure import failure_in
from crabstock.findings import BASE, note
from crabstock.log import progress
from crabstock.tables.write import read_json

Files = Mapping[str, str]


def ensemble(
    config: EnsembleSettings, settings: Mapping[str, AdviceSettings], files: Mapping[str, Files]
) -> tuple[dict[str, pd.DataFrame], dict[str, Any]]:
    """The tables by name, and the content of status.json. Both mappings are by member."""
    weights = config.ensemble.shares
    _refuse_failures({name: files[name]["status"] for name in weights if "status" in files[name]})
    counts = draws_by_weight(list(weights.values()), config.reference_points.draws)
    members, by_draw = {}, {}
    for (name, weight), count in zip(weights.items(), counts, strict=True):
        progress(f"Finding reference points for {count:,} draws of {name}")
        history = drawn_history(settings[name], files[name], count)
        own = by_draw[name] = reference_points(history, settings[name].reference_points)
        f_target = own["f_target"].to_numpy()
        members[name] = Member(history, settings[name].reference_points, f_target, weight)
    points = _pooled_points(by_draw, weights)
    each = [summary_table(own).assign(member=n, weight=weights[n]) for n, own in by_draw.items()]
    tables = {
        "reference_points": summary_table(points.drop(columns="member")),
        "reference_point_draws": points.rename_axis("draw").reset_index(),
        "members": pd.concat(each),
        "trajectory_bands": annual_bands(_pooled_years(members), config.years.last),
        **decision_tables(list(members.values()), config)._asdict(),
    }
    status = status_summary(points, config.reference_points) | _soundness(files)
    for name, own in by_draw.items():
        found = status_summary(own, config.reference_points)["problems"]
        status["member_problems"][name] += found
        if name != BASE:  # The base's are told already, from another number of draws.
            note(*(replace(finding, model=name) for finding in found))
    del status["problems"]
    return tables, status | {"members": weights}


def _refuse_failures(outcomes: Mapping[str, str]) -> None:
    if failures := [
        f"The ensemble stops, because its member {name} failed. {reason} Mend that scenario, or "
        f"set ensemble.members.{name} to null."
        for name, file in outcomes.items()
        if (reason := failure_in(file))
    ]:
        raise InputError(*failures)


def _pooled_points(
    by_draw: Mapping[str, pd.DataFrame], weights: Mapping[str, float]
) -> pd.DataFrame:
    tables, shares = list(by_draw.values()), list(weights.values())
    columns = tables[0].columns.drop(FLAGS, errors="ignore")
    points = pd.DataFrame(
        pooled([own[columns].to_numpy() for own in tables], shares), columns=columns
    )
    names = np.repeat(list(by_draw), [len(own) - 1 for own in tables])
    return points.assign(member=[None, *names])


def _pooled_years(members: Mapping[str, Member]) -> dict[str, np.ndarray]:
    """Over the years that all members assess."""
    annual = [annual_quantities(member.history, member.points) for member in members.values()]
    years = min(member.history.recruits.shape[1] for member in members.values())
    weights = [member.weight for member in members.values()]
    return {name: pooled([own[name][:, -years:] for own in annual], weights) for name in annual[0]}


def _soundness(files: Mapping[str, Files]) -> dict[str, Any]:
    """The worst of the members' fits and chains, and each one's own problems."""
    fits, chains = (
        pd.DataFrame([read_json(own[name]) for own in files.values()], list(files))
        for name in ("fit", "mcmc")
    )
    return {
        "fit": {"converged": fits["converged"].all(), "max_gradient": fits["max_gradient"].max()},
        "mcmc": {
            "converged": chains["converged"].all(),
            "max_rhat": chains["max_rhat"].max(),
            "min_ess_bulk": chains["min_ess_bulk"].min(),
            "divergences": chains["divergences"].sum(),
        },
        "member_problems": (fits["problems"] + chains["problems"]).to_dict(),
    }
