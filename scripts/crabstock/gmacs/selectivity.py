"""Selectivity, and how readily each sex is caught."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from crabstock.gmacs import gears
from crabstock.gmacs.draft import Draft, rounded, shortened
from crabstock.gmacs.files.selectivity import Curve
from crabstock.gmacs.parameters import SHARE, Held, carry

NORMALS = {
    "ascending_normal": ("rising_sd", "peak"),
    "double_normal": ("rising_sd", "peak", "falling_sd"),
    "flat_topped_double_normal": ("rising_sd", "peak", "falling_sd", "plateau_end"),
}
"""Our keys, in the order of GMACS's parameters."""
STEP_SD = 1.0
"""The smoothing of free selectivity that stands in for another shape."""
LEVEL_SD, MOST_LEVEL = 3.0, 100.0


def carry_selectivity(draft: Draft, fleet: str) -> None:
    for sex in draft.run.dimensions.sexes:
        within = draft.run.control.gears[fleet, sex].within
        curves = (
            gears.source(draft, gear, sex, "selectivity")[2] for gear in (fleet, within) if gear
        )
        if not any(map(gears.is_zero, curves)):
            by_year = gears.by_year(
                draft, fleet, "selectivity", partial(_setting, draft, fleet, sex)
            )
            draft.set_by_year((*gears.key_of(draft, fleet), "selectivity", sex), by_year)


def _setting(draft: Draft, fleet: str, sex: Any, year: int) -> dict[str, Any]:
    owner, owner_sex, curve = gears.source(draft, fleet, sex, "selectivity")
    held = gears.held_in(draft, curve, year)
    if not _is_sampled(draft, owner):
        held = [_held_without_a_prior(draft, owner, own) for own in held]
    setting = _shape(draft, gears.stem_of(draft, owner, owner_sex), curve, held, year)
    if curve.one_at_class:
        setting["full_at_mm"] = rounded(draft.midpoints[: curve.one_at_class][-1])
    within = draft.run.control.gears[fleet, sex].within
    return setting | _level(draft, fleet, sex) | ({"within": draft.names[within]} if within else {})


def _shape(draft: Draft, stem: str, curve: Curve, held: list[Held], year: int) -> dict[str, Any]:
    slope = gears.slope_limits(draft)
    if curve.table is not None:
        if (shares := curve.table.loc[year].to_numpy()).max() > 1.001:
            draft.differs("Selectivity is cut off at one, for {}.", of=stem)
        return {"by_class": shortened(shares.clip(0, 1))}
    if not held:
        return {"by_class": [1]}
    if curve.shape in ("by_class", "first_classes"):
        return _free_classes(draft, stem, held, curve.one_at_class)
    if curve.shape in NORMALS:
        pairs = zip(NORMALS[curve.shape], held, strict=True)
        return {key: carry(draft, f"{stem}_{key}", own, gears.SIZE) for key, own in pairs}
    if curve.shape == "one_parameter_logistic":
        return {"slope": carry(draft, f"{stem}_slope", held[0], slope)}
    if curve.shape not in ("logistic", "logistic_95", "declining_logistic"):
        return _stand_in(draft, stem + max(own.suffix for own in held), curve, held)
    setting = {"l50": carry(draft, f"{stem}_l50", held[0], gears.SIZE)}
    if curve.shape != "declining_logistic":
        return setting | {"slope": gears.logistic_slope(draft, stem, curve.shape, held)}
    setting |= {"slope": carry(draft, f"{stem}_slope", held[1], slope), "falls": True}
    return setting | ({"first_classes": class_entries(draft, stem, held[2:])} if held[2:] else {})


def _held_without_a_prior(draft: Draft, fleet: str, held: Held) -> Held:
    """With neither sizes nor a prior, it could be almost anything."""
    parameter = held.parameter
    if not parameter.is_estimated or parameter.prior.kind != "uniform":
        return held
    draft.differs(
        "With no size samples or prior, the selectivity of {} stays as it starts.", of=fleet
    )
    return held._replace(parameter=replace(parameter, is_estimated=False, value=parameter.start))


def _is_sampled(draft: Draft, owner: str) -> bool:
    """Whether any size samples depend on a gear's selectivity."""
    sampled = gears.observing(draft)
    own = [(key, gear) for key, gear in draft.run.control.gears.items() if key[0] in sampled]
    seen = [key for key, _ in own] + [(gear.within, sex) for (_, sex), gear in own if gear.within]
    return owner in {gears.source(draft, *key, "selectivity")[0] for key in seen}


def class_entries(draft: Draft, stem: str, held: list[Held]) -> list[Any]:
    if any((p.upper if p.is_estimated else p.value) > 1.001 for p in (h.parameter for h in held)):
        draft.differs("Selectivity is cut off at one, for {}.", of=stem)
    pairs = enumerate(held, start=1)
    return [carry(draft, f"{stem}_class_{n}", own, SHARE, inline=True) for n, own in pairs]


def _free_classes(draft: Draft, stem: str, held: list[Held], one_at: int | None) -> dict[str, Any]:
    if one_at and all(own.is_free or not own.parameter.given for own in held):
        # A curve that is divided by one of its values says nothing about their common scale.
        place = min(one_at, len(held)) - 1
        own = held[place].parameter
        held[place] = held[place]._replace(
            parameter=replace(own, is_estimated=False, value=own.given)
        )
    smoothness = draft.run.control.emphasis.selectivity_smoothness
    is_smoothed = smoothness and any(own.is_free for own in held)
    setting = {"by_class": class_entries(draft, stem, held)}
    return setting | ({"step_sd": rounded(smoothness**-0.5)} if is_smoothed else {})


def _stand_in(draft: Draft, stem: str, curve: Curve, held: list[Held]) -> dict[str, Any]:
    """Free and smoothed by class. Nothing else would settle its height, so one class is held."""
    text = "Selectivity is free by class and smoothed, in place of GMACS's {}, for {{}}."
    draft.differs(text.format(curve.shape.replace("_", " ")), of=stem)
    starts, values = np.linspace(0.1, 1, len(draft.midpoints)), [h.parameter.given for h in held]
    if curve.shape.endswith("spline"):
        knots, heights = np.split(np.array(values), 2)
        starts = np.interp(draft.midpoints, knots, heights).clip(SHARE.least, 1)
    if not any(own.is_free for own in held) and curve.shape.endswith("spline"):
        return {"by_class": shortened(starts)}
    anchor = min(curve.one_at_class or int(starts.argmax()) + 1, len(starts))
    entries = [
        rounded(start) if n == anchor else draft.parameter(f"{stem}_class_{n}", start=start)
        for n, start in enumerate(starts, 1)
    ]
    return {"by_class": entries, "step_sd": STEP_SD}


def has_level(draft: Draft, fleet: str) -> bool:
    """Whether the females' rate of capture differs from the males'."""
    is_shared = fleet in draft.fleets and len(draft.run.dimensions.sexes) == 2
    is_estimated = draft.run.control.fishing[fleet].estimates_females
    return is_shared and (is_estimated or rounded(draft.run.rates[fleet].female_ratio) != 1)


def _level(draft: Draft, fleet: str, sex: Any) -> dict[str, Any]:
    if sex != "female" or not has_level(draft, fleet):
        return {}
    run, name = draft.run, f"{draft.names[fleet]}_female_level"
    fishing, ratio = run.control.fishing[fleet], run.rates[fleet].female_ratio
    if not fishing.estimates_females:
        return {"level": draft.parameter(name, fixed=max(ratio, 1e-10))}
    draft.differs("Females' F is one multiple of males' in all years, for {}.", of=fleet)
    start = np.clip(ratio, 1e-4, MOST_LEVEL / 2)
    if not (run.data.catches.query("fleet == @fleet")["sex"] == "female").any():
        draft.differs(
            "With no catch of females, that multiple stays as it starts, for {}.", of=fleet
        )
        return {"level": draft.parameter(name, fixed=start)}
    prior = {"median": start, "log_sd": LEVEL_SD}
    return {"level": draft.parameter(name, start=start, upper=MOST_LEVEL, prior=prior)}
