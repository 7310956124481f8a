"""Fleets and surveys, and the curves that they share."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from crabstock.gmacs.draft import Draft
from crabstock.gmacs.files.selectivity import Curve
from crabstock.gmacs.parameters import Held, Ours, carry, in_force, inverse

WEAK_SD = 1.0
SIZE = Ours(0.01, weak_sd=WEAK_SD)


def gears_in_use(draft: Draft) -> list[str]:
    run = draft.run
    used = {*draft.fleets, *run.data.indices["fleet"], *observing(draft)}
    used |= {gear.within for (fleet, _), gear in run.control.gears.items() if fleet in used}
    return [fleet for fleet in run.dimensions.fleets if fleet in used]


def observing(draft: Draft) -> set[str]:
    """The gears that have size samples or tags."""
    data = draft.run.data
    tables = (*(table.samples for table in data.compositions.values()), data.growth_records)
    return {fleet for table in tables if "fleet" in table for fleet in table["fleet"]}


def key_of(draft: Draft, fleet: str) -> tuple[str, str]:
    return "fleets" if fleet in draft.fleets else "surveys", draft.names[fleet]


def source(draft: Draft, fleet: str, sex: Any, kind: str) -> tuple[str, Any, Curve]:
    """The fleet and sex whose curve this one is, and that curve."""
    for _ in range(2 * len(draft.names)):
        curve = getattr(draft.run.control.gears[fleet, sex], kind)
        if curve.shape not in ("mirror", "as_males"):
            break
        fleet, sex = (curve.mirrors, sex) if curve.mirrors else (fleet, "male")
    else:
        draft.refuse(
            "control", curve.line, f"the {kind} of {fleet} mirrors itself. Give it a shape."
        )
    return fleet, sex, curve


def is_zero(curve: Curve) -> bool:
    return curve.shape == "zero" or (curve.table is not None and not curve.table.to_numpy().any())


def kept_sexes(draft: Draft, fleet: str) -> list[Any]:
    return [
        sex
        for sex in (draft.run.dimensions.sexes if fleet in draft.fleets else ())
        if draft.run.control.gears[fleet, sex].is_kept
        and not is_zero(source(draft, fleet, sex, "retention")[2])
    ]


def stem_of(draft: Draft, fleet: str, sex: Any) -> str:
    females = draft.run.control.gears.get((fleet, "female"))
    is_by_sex = sex == "female" or (females and females.selectivity.shape != "as_males")
    return f"{draft.names[fleet]}_{sex}" if is_by_sex else draft.names[fleet]


def by_year(draft: Draft, fleet: str, what: str, setting: Callable[[int], Any]) -> dict[int, Any]:
    settings = {year: setting(year) for year in draft.years}
    if fleet in draft.fleets:
        averaged = draft.run.projection.selectivity_years
        return draft.with_future(settings, averaged, f"the {what} of {fleet}")
    # A survey's curve for the year after the last matters only if it has data then.
    data = draft.run.data
    tables = data.indices, *(table.samples for table in data.compositions.values())
    surveyed = any(((t["fleet"] == fleet) & (t["year"] == draft.next_year)).any() for t in tables)
    return settings | {draft.next_year: setting(draft.years[-1] + surveyed)}


def held_in(draft: Draft, curve: Curve, year: int) -> list[Held]:
    future = draft.run.projection.selectivity_years
    return [in_force(draft, varying, year, future) for varying in curve.parameters]


def slope_limits(draft: Draft) -> Ours:
    """A steeper curve than the last is the same knife edge."""
    return Ours(1e-5, 20 / draft.width_mm, weak_sd=WEAK_SD)


def logistic_slope(draft: Draft, stem: str, shape: str, held: list[Held]) -> str:
    """GMACS gives a width, or the size at 95%."""
    ours, (middle, second) = replace(slope_limits(draft), to=inverse), held
    if shape == "logistic":
        return carry(draft, f"{stem}_slope", second, ours)
    # The slope depends on both sizes, so it is free if either is.
    given, value = (
        (getattr(second.parameter, field) - getattr(middle.parameter, field)) / np.log(19)
        for field in ("given", "value")
    )
    width = replace(
        second.parameter, start=given, value=value, lower=0, upper=second.parameter.upper
    )
    if middle.parameter.is_estimated or width.is_estimated:
        text = "A slope is fitted in place of the size at 95%, without its bounds or prior, for {}."
        draft.differs(text, of=stem)
        width = replace(width, is_estimated=True, prior=replace(width.prior, kind="uniform"))
    steady = replace(second.varying, deviations=None, environment=None)
    if steady != second.varying:
        draft.differs("Yearly deviations in {} are left out.", of=f"{stem}_slope")
    own = Held(width, max(middle.suffix, second.suffix), steady, second.future)
    return carry(draft, f"{stem}_slope", own, ours)
