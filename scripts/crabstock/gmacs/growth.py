"""Growth, moulting and maturing."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from crabstock.gmacs.draft import Draft, rounded, shortened
from crabstock.gmacs.files.codes import Years
from crabstock.gmacs.files.growth import Chance
from crabstock.gmacs.files.parameters import Varying
from crabstock.gmacs.parameters import Held, Ours, carry, exponential, in_force, inverse

LEAST_PROBABILITY = 1e-8
SPREADS = {
    "gamma_increment": "increment_scale_mm",
    "gamma_size": "postmoult_scale_mm",
    "normal_increment": "increment_sd_mm",
}
POSITIVE, CHANCE = Ours(0.01), Ours(1e-6, 1, scale="logit")
HELD = "GMACS estimates {}, which is held at its starting value. See --frozen-growth."


def carry_growth(draft: Draft, sex: Any) -> bool:
    """False if it takes a table."""
    growth, key = draft.run.control.growth, ("biology", "sexes", sex, "growth")
    increase = growth.increase[sex]
    if draft.frozen or increase.tables is not None:
        draft.set(key, "table")
        if not draft.frozen and _is_free(growth.moulting[sex].parameters):
            draft.differs(HELD, of=f"the moulting of {sex}s")
        return False
    if increase.spread not in SPREADS or increase.increment == "none":
        draft.refuse(
            "control",
            increase.line,
            f"crabstock has no counterpart for this growth ({increase.spread.replace('_', ' ')}). "
            "Import the finished run with --frozen-growth.",
        )
    draft.set_by_year(key, _by_year(draft, lambda year: _moult(draft, sex, year)))
    return True


def carry_maturing(draft: Draft, sex: Any) -> None:
    """It stays in the table of biology unless it is estimated."""
    chance = draft.run.control.growth.maturing[sex]
    if draft.frozen or not _is_free(chance.parameters):
        return
    if chance.kind == "by_class":
        stem = draft.of_sex(sex, "maturing")
        by_year = _by_year(draft, lambda year: _by_class(draft, stem, chance, year))
        draft.set_by_year(("biology", "sexes", sex, "maturity"), by_year)
    else:
        draft.differs(HELD, of=f"the maturing of {sex}s")


def chances(draft: Draft, chance: Chance, year: int) -> np.ndarray:
    """By class, at the fixed or starting values."""
    values = [held.parameter.given for held in _held(draft, chance.parameters, year)]
    if chance.table:
        return chance.table[year]
    if chance.kind == "logistic":
        return expit((values[0] - draft.midpoints) / (values[0] * values[1] or 1e-12))
    return np.clip(values, 0, 1) if values else np.ones(len(draft.midpoints))


def transition_rows(draft: Draft, sex: Any, year: int) -> pd.DataFrame:
    """Whatever does not move up stays, as do all the crabs of a class that a sex never reaches."""
    growth = draft.run.control.growth
    if draft.frozen:
        matrix = draft.frozen.transition(sex, year)
    else:
        increase, moulting = growth.increase[sex], chances(draft, growth.moulting[sex], year)
        assert increase.tables is not None
        typed = increase.tables[increase.matrix_by_year[year] - 1]
        matrix = moulting[:, None] * typed + np.diag(1 - moulting)
    rising = np.triu(matrix, 1) / np.maximum(matrix.sum(axis=1, keepdims=True), 1e-300)
    if np.tril(matrix, -1).max() > 1e-3:
        draft.differs("Crabs that would shrink at a moult stay the same size.")
    rising[rising < LEAST_PROBABILITY] = 0
    matrix = rising + np.diag(np.maximum(1 - rising.sum(axis=1), 0))
    source, target = np.nonzero(matrix > LEAST_PROBABILITY)
    sizes = draft.midpoints
    return pd.DataFrame(
        {"from_mm": sizes[source], "to_mm": sizes[target], "probability": matrix[source, target]}
    )


def _by_year(draft: Draft, setting: Any) -> dict[int, Any]:
    by_year = {year: setting(year) for year in draft.years}
    return by_year | {draft.next_year: by_year[draft.run.projection.growth_year]}


def _is_free(parameters: tuple[Varying, ...]) -> bool:
    every = (p for v in parameters for p in (v.base, *(block.parameter for block in v.blocks)))
    return any(parameter.is_estimated for parameter in every)


def _held(draft: Draft, parameters: tuple[Varying, ...], year: int) -> list[Held]:
    future = Years(*[draft.run.projection.growth_year] * 2)
    return [in_force(draft, varying, year, future) for varying in parameters]


def _moult(draft: Draft, sex: Any, year: int) -> dict[str, Any]:
    growth, stem = draft.run.control.growth, draft.of_sex(sex, "moult")
    increase, last = growth.increase[sex], draft.run.dimensions.classes_by_sex[sex]
    *held, spread = _held(draft, increase.parameters, year)

    def entry(word: str, own: Held, ours: Ours = POSITIVE) -> Any:
        return carry(draft, f"{stem}_{word}", own, ours, inline=True)

    if increase.increment == "linear":
        setting = {
            "increment_mm": entry("increment", held[0], Ours(scale="plain")),
            "increment_per_mm": entry("increment_slope", held[1], Ours(to=_negated, scale="plain")),
        }
    elif increase.increment == "by_class":
        after = {
            rounded(mm): entry(f"from_{mm:.0f}", own, replace(POSITIVE, to=float(mm).__add__))
            for mm, own in zip(draft.midpoints[:last], held, strict=False)
        }
        setting = {"postmoult_mm": after}
    elif increase.increment == "power":
        setting = {"postmoult_mm": _power(draft, stem, held)}
    else:
        if held[0].is_free or held[2].is_free:
            draft.differs(HELD, of=f"a size from which {sex}s moult")
        sizes = [own.parameter.given for own in held[::2]]
        pairs = zip(sizes, held[1::2], strict=True)
        setting = {"postmoult_mm": {rounded(mm): entry(f"from_{mm:.0f}", h) for mm, h in pairs}}
    of_spread = replace(POSITIVE, to=exponential) if increase.increment == "power" else POSITIVE
    setting[SPREADS[increase.spread]] = entry("spread", spread, of_spread)
    if growth.moulting[sex].kind != "always":
        setting["moult_probability"] = _moulting(draft, stem, growth.moulting[sex], year)
    is_cut = last < len(draft.midpoints)
    return setting | ({"largest_mm": rounded(draft.midpoints[last - 1])} if is_cut else {})


def _negated(value: float) -> float:
    return -value


def _power(draft: Draft, stem: str, held: list[Held]) -> dict[float, Any]:
    """GMACS's log size after a moult is a line in the log size before. Two points fix it."""
    after: dict[float, Any] = {}
    for size_mm in draft.midpoints[[0, -1]]:
        given, theirs = (
            exponential(
                getattr(held[0].parameter, field)
                + getattr(held[1].parameter, field) * math.log(size_mm)
            )
            for field in ("given", "value")
        )
        after[rounded(size_mm)] = rounded(given)
        if any(own.is_free for own in held):
            name = f"{stem}_from_{size_mm:.0f}{max(own.suffix for own in held)}"
            limits = {"lower": min(size_mm, given / 1.1), "upper": 2 * max(size_mm, given)}
            after[rounded(size_mm)] = draft.parameter(name, start=given, **limits)
            draft.theirs["parameter", name] = theirs
            draft.differs(
                "A power law of growth is fitted at its two ends, without GMACS's bounds, priors "
                "or yearly changes."
            )
    return after


def _moulting(draft: Draft, stem: str, chance: Chance, year: int) -> Any:
    if chance.kind != "logistic":
        if _is_free(chance.parameters) and draft.run.control.emphasis.moult_smoothness:
            draft.differs("The chances of moulting are not smoothed from class to class.")
        return _by_class(draft, f"{stem}_chance", chance, year)
    middle, cv = _held(draft, chance.parameters, year)
    half_mm = middle.parameter.given
    slope = Ours(1e-4, 10 / draft.width_mm, lambda value: inverse(half_mm * value))
    if middle.is_free and not cv.is_free:
        draft.differs("The slope of moulting is fixed, where GMACS's moves with its midpoint.")
    cv = cv if cv.is_free else cv._replace(suffix=max(middle.suffix, cv.suffix))
    setting = {
        "l50_mm": carry(draft, f"{stem}_l50", middle, POSITIVE, inline=True),
        "slope_per_mm": carry(draft, f"{stem}_slope", cv, slope, inline=True),
    }
    if cv.parameter.is_estimated:
        theirs = inverse(middle.parameter.value * cv.parameter.value)
        draft.theirs["parameter", setting["slope_per_mm"]] = theirs
    return setting


def _by_class(draft: Draft, stem: str, chance: Chance, year: int) -> list[Any]:
    if chance.table:
        return shortened(chance.table[year])
    pairs = enumerate(_held(draft, chance.parameters, year), 1)
    return [carry(draft, f"{stem}_{number}", held, CHANCE, inline=True) for number, held in pairs]
