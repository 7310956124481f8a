"""Estimates that no real stock would have, or that are at odds with what was known."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from crabstock.config.parameters import entry_keys
from crabstock.errors import listed
from crabstock.estimation.fit import Fit
from crabstock.findings import Finding, Kind
from crabstock.population.fishing import HEAVIEST_MONTH
from crabstock.population.history import History, replay

MAX_LAST_RATIO = 4.0
LIKELY_START = 0.05, 3.0
"""Shares of the unfished exploitable biomass."""
FAR_IN_PRIOR = 2.58
"""Standard deviations, beyond which a prior leaves a chance of 1%."""
MOST_MOVED = 1.2


def estimate_doubts(fit: Fit, history: History) -> list[Finding]:
    doubts = _wild_recruitment(fit, history), _starting_biomass(history), _heavy_months(history)
    others = _moved_baseline(fit), _prior_conflicts(fit)
    return [finding for found in (*doubts, *others) for finding in found]


def _wild_recruitment(fit: Fit, history: History) -> Iterator[Finding]:
    """A wrong model can be made to fit by deviations that no stock has."""
    ratio = history.exploitable_ratio[0, -1]
    spreads = zip(fit.problem.space.parameters, fit.values, strict=True)
    is_capped = any(p.role == "recruitment_sd" and p.tuned and v >= p.upper for p, v in spreads)
    if is_capped or ratio > MAX_LAST_RATIO:
        yield Finding(
            Kind.WILD_RECRUITMENT,
            f"The fit needs extreme swings in recruitment, and ends at {ratio:.0%} of unfished. "
            "That is the mark of a wrong model, so its status and advice mean little. Check "
            "growth, mortality and any movement against the data.",
        )


def _starting_biomass(history: History) -> Iterator[Finding]:
    config, ratio = history.stocks.model.config, history.exploitable_ratio[0, 0]
    if config.population.start != "empty" and not LIKELY_START[0] <= ratio <= LIKELY_START[1]:
        yield Finding(
            Kind.STARTING_BIOMASS,
            f"The fitted stock starts {config.years.label(config.years.first)} at {ratio:.0%} of "
            "its unfished exploitable biomass. Unless the fishery's past explains that, the start "
            "is making up for something else. Check the early data, and try another "
            "population.start.",
        )


def _moved_baseline(fit: Fit) -> Iterator[Finding]:
    """A stock that has become less productive looks healthier, against its own lower level."""
    problem = fit.problem
    if all(entry.future_rule == "none" for entry in problem.config.varying.values()):
        return
    is_change = [p.role in ("change", "yearly_change") for p in problem.space.parameters]
    values = np.array([fit.values, np.where(is_change, 0, fit.values)])
    both = replay(problem.model, values, fleet=problem.first_keeping_fleet)
    moved, usual = both.stocks.unfished_spawning_kg
    if not usual / MOST_MOVED <= moved <= usual * MOST_MOVED:
        last = both.spawning_kg[0, -1]
        yield Finding(
            Kind.MOVED_BASELINE,
            f"The changes that last into the future put the unfished spawning biomass at "
            f"{moved / usual:.0%} of its level without them. The last year's is "
            f"{last / max(moved, 1e-9):.0%} of the new level, and {last / usual:.0%} of the old. "
            "Status and advice use the new. If a change will not last, give its entry under "
            "`varying` the setting `future: none`.",
        )


def _heavy_months(history: History) -> Iterator[Finding]:
    """A fraction is held under one, and has its own finding when it cannot supply the catch."""
    model = history.stocks.model
    heaviest = (history.fishing_mortality[0] * history.full_selection[0]).max(axis=1)
    for i in np.flatnonzero((heaviest > HEAVIEST_MONTH).any(axis=0) & model.is_instantaneous):
        years = np.array(model.years.all)[heaviest[:, i] > HEAVIEST_MONTH]
        yield Finding(
            Kind.HEAVY_FISHING,
            f"In {listed([model.years.label(year) for year in years])}, the fleet "
            f"{model.fleets[i]} takes over 95% of fully selected crabs in one month. The stock may "
            "be too small, or the size at selection too large. If a season's harvest was put in "
            "one month, spread it over the months in which it was taken.",
            model.fleets[i],
        )


def _prior_conflicts(fit: Fit) -> Iterator[Finding]:
    """One for each role, since a curve by class can have dozens."""
    far = sorted(_prior_scores(fit), key=lambda score: -abs(score.sds))
    for role in dict.fromkeys(score.role for score in far):
        worst, *others = (score for score in far if score.role == role)
        more = f" Others far out are {listed([score.key for score in others])}." if others else ""
        yield Finding(
            Kind.PRIOR_CONFLICT,
            f"{worst.key} is estimated at {worst.value:.3g}, which is {abs(worst.sds):.1f} "
            f"standard deviations {'above' if worst.sds > 0 else 'below'} its prior's "
            f"{worst.centre:.3g}.{more} The data and the prior disagree, so check both, and the "
            "prior's units.",
            worst.key,
        )


class _Score(NamedTuple):
    key: str
    role: str
    value: float
    centre: float
    sds: float


def _prior_scores(fit: Fit) -> Iterator[_Score]:
    """Of the estimates that are far out in a prior that the user gave."""
    keys = entry_keys(fit.problem.config)
    for parameter, value in zip(fit.problem.space.parameters, fit.values, strict=True):
        entry = fit.problem.config.parameters.get(key := keys.get(parameter.name, parameter.name))
        is_stated = (entry and entry.prior) or parameter.role == "harvest_multiplier"
        if parameter.fixed or not (is_stated and (prior := parameter.prior)):
            continue
        natural, (mean, sd) = parameter.prior_scale.natural(value), prior.normal
        sds = ((np.log(natural) if prior.median else natural) - mean) / sd
        if abs(sds) > FAR_IN_PRIOR:
            yield _Score(key, parameter.role, natural, prior.median or mean, sds)
