"""Reasons to doubt a model's growth."""

from collections.abc import Iterator

import numpy as np

from crabstock.config.growth_values import named_growth
from crabstock.errors import listed
from crabstock.estimation.fit import Fit
from crabstock.estimation.kernel.tags import OUTLIERS
from crabstock.estimation.problem import ModelTables
from crabstock.findings import Finding, Kind
from crabstock.population.history import History, replay

MOST_CLASS_EFFECT = 0.05
MOST_STRAY_TAGS = 0.02


def class_width_doubts(history: History, tables: ModelTables) -> Iterator[Finding]:
    """Compares the unfished biomass of a recruit with what split classes give."""
    model = history.stocks.model
    if model.grid.is_split:
        return
    population = model.config.population.model_copy(update={"classes": "split"})
    config = model.config.model_copy(update={"population": population})
    split = tables.population(config)
    fleet = model.fleets[history.stocks.future.reference_fleets[0]]
    own, right = (_per_recruit(replay(each, history.values[0], fleet)) for each in (model, split))
    changes = {name: right[name] / kg - 1 for name, kg in own.items() if kg > 0}
    name = max(changes, key=lambda name: abs(changes[name]))
    if abs(changes[name]) > MOST_CLASS_EFFECT:
        yield Finding(
            Kind.CLASS_WIDTH,
            f"The {name} biomass of an unfished recruit would be {abs(changes[name]):.0%} "
            f"{'higher' if changes[name] > 0 else 'lower'} if the {model.grid.width_mm:g} mm size "
            "classes were split. Crabs are held at their midpoints, which distorts growth and size "
            "limits, and so status and yield. Set `edition: 2`, or population.classes to split.",
        )


def _per_recruit(history: History) -> dict[str, float]:
    """The curve's own level is taken out, since today's biology may not be the first year's."""
    stocks = history.stocks.take()
    year, recruits = stocks.settle(np.zeros(1)), stocks.unfished_recruits[0]
    kg = {"exploitable": year.exploitable_kg.mean(), "spawning": year.spawning_kg.sum()}
    return {name: float(total / recruits) for name, total in kg.items()}


def growth_doubts(fit: Fit) -> Iterator[Finding]:
    problem, observations = fit.problem, fit.problem.observations
    measured = {*observations.tags.table["sex"], *observations.moults["sex"]}
    uses = [use for use in named_growth(problem.config) if not use[1].startswith("maturity")]
    supported = {name for name, _, sex in uses if sex in measured}
    supported |= {p.name for p in problem.space.parameters if p.fixed or p.prior}
    if bare := list(dict.fromkeys(name for name, _, _ in uses if name not in supported)):
        yield Finding(
            Kind.BIOLOGY,
            f"Growth is estimated with no tags, moults or prior for {listed(bare)}. It can "
            "then take "
            "up any mistake in selectivity or mortality, and its intervals will not show that.",
            "unsupported_growth",
        )
    if len(tags := observations.tags.table):
        fit.objective.value(fit.minimum.position)
        chance = (fit.objective.work.recaptured * observations.arrays.tags.measured).sum(axis=1)
        if (share := np.average(chance < OUTLIERS, weights=tags["count"])) > MOST_STRAY_TAGS:
            yield Finding(
                Kind.BIOLOGY,
                f"{share:.0%} of the tagged crabs came back at sizes that the model all but rules "
                "out, so they have no say in its growth. Check growth, the dates, and whether "
                "tags.crabs should be `caught`.",
                "tags",
            )
