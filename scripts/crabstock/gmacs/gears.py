"""Selectivity and retention."""

import math
from typing import Any

import numpy as np

from crabstock.gmacs.biology import midpoints
from crabstock.gmacs.draft import Draft, as_given, prior_of, rounded
from crabstock.gmacs.files.parameters import Parameter
from crabstock.gmacs.files.selectivity import Curve

LEAST_SHARE = 1e-5
FLAT = 0.99
RISING = ("one_parameter_logistic", "ascending_normal")
"""Shapes for which a logistic stands in."""
# Priors for curves that have none. Gear sorts crabs over some cm, and a gauge over a few mm.
SELECTIVITY_SLOPE = {"median": 0.1, "log_sd": 0.7}
RETENTION_SLOPE = {"median": 0.4, "log_sd": 0.5}
RETENTION_SD_MM = 10.0
STEP_SD = 1.0
"""The smoothing of free selectivity that stands in for another shape."""


def carry_gears(draft: Draft) -> None:
    run = draft.run
    sampled = {f for table in run.data.compositions.values() for f in table.samples["fleet"]}
    used = {*draft.fleets, *run.data.indices["fleet"], *sampled}
    used |= {gear.within for (fleet, _), gear in run.control.gears.items() if fleet in used}
    for fleet in (fleet for fleet in run.dimensions.fleets if fleet in used):
        section = "fleets" if fleet in draft.fleets else "surveys"
        key = section, draft.names[fleet]
        for sex in run.dimensions.sexes:
            if run.output.selectivity.loc[fleet, sex].to_numpy().any():
                by_year = _by_year(draft, fleet, lambda y: _selectivity(draft, fleet, sex, y))  # noqa: B023
                draft.set_by_year((*key, "selectivity", draft.sex(sex) or ""), by_year)
        kept = kept_sexes(draft, fleet)
        for sex in kept:
            by_year = _by_year(draft, fleet, lambda y: _retention(draft, fleet, sex, y))  # noqa: B023
            draft.set_by_year((*key, "retention", draft.sex(sex) or ""), by_year)
        if section == "fleets" and not kept:
            draft.set((*key, "retention"), "none")


def kept_sexes(draft: Draft, fleet: str) -> list[Any]:
    run = draft.run
    return [
        sex
        for sex in (run.dimensions.sexes if fleet in draft.fleets else ())
        if run.control.gears[fleet, sex].is_kept
        and run.output.retention.loc[fleet, sex].to_numpy().any()
    ]


def female_ratio(draft: Draft, fleet: str) -> float | None:
    """The females' rate of capture over the males', or None if GMACS estimates it."""
    if fleet not in draft.fleets or len(draft.run.dimensions.sexes) == 1:
        return 1.0
    fishing = draft.run.control.fishing[fleet]
    return None if fishing.female_phase > 0 else fishing.initial_female_ratio


def _by_year(draft: Draft, fleet: str, setting: Any) -> dict[int, Any]:
    by_year = {year: setting(year) for year in draft.years}
    if fleet in draft.fleets:
        return draft.with_future(by_year, draft.run.projection.selectivity_years)
    # A survey's curve for the year after the last matters only if it has data then.
    surveyed = draft.run.data.indices.query("fleet == @fleet")["year"].max() == draft.next_year
    return by_year | {draft.next_year: setting(draft.years[-1] + int(surveyed))}


def _source(draft: Draft, fleet: str, sex: Any, kind: str) -> tuple[str, Any, Curve]:
    """The fleet and sex whose curve this one is, and that curve."""
    curve = getattr(draft.run.control.gears[fleet, sex], kind)
    if curve.shape == "mirror":
        return _source(draft, curve.mirrors, sex, kind)
    return _source(draft, fleet, "male", kind) if curve.shape == "as_males" else (fleet, sex, curve)


def _selectivity(draft: Draft, fleet: str, sex: Any, year: int) -> dict[str, Any]:
    owner, owner_sex, curve = _source(draft, fleet, sex, "selectivity")
    stem, sizes = _stem(draft, owner, owner_sex), midpoints(draft)
    given = [draft.in_force(v, year, f"the selectivity of {owner}") for v in curve.parameters]
    within, table = draft.run.control.gears[fleet, sex].within, draft.run.output.selectivity
    own = table.loc[fleet, sex, year].to_numpy()
    if within:
        own = own / np.maximum(table.loc[within, sex, year].to_numpy(), 1e-300)
    full_at = {"full_at_mm": rounded(sizes[curve.one_at_class - 1])} if curve.one_at_class else {}
    is_estimated = any(parameter.is_estimated for parameter, _ in given)
    if is_estimated and (reason := _why_not_estimable(draft, owner, own)):
        draft.take(f"the selectivity of {owner}, {reason}")
        is_estimated = False
    if not is_estimated:
        if own.max() > 1.001:
            draft.leave_out(f"The selectivity of {fleet} is cut off at one.")
        setting: dict[str, Any] = {"by_class": _shortened(rounded(own.clip(0, 1)))}
    elif curve.shape in ("logistic", "logistic_95", *RISING):
        l50, slope = _logistic(draft, stem, curve.shape, given, 0)
        is_full_at_the_end = curve.shape in RISING and not full_at
        setting = {"l50": l50, "slope": slope} | full_at
        setting |= {"full_at_mm": rounded(sizes[-1])} if is_full_at_the_end else {}
    elif curve.shape in ("by_class", "first_classes"):
        setting = _free_classes(draft, stem, given, curve.one_at_class) | full_at
    else:
        setting = _stand_in(draft, owner, stem + max(suffix for _, suffix in given), own)
    setting |= _level(draft, fleet, sex)
    return setting | ({"within": draft.names[within]} if within else {})


def _why_not_estimable(draft: Draft, owner: str, curve: np.ndarray) -> str | None:
    """Such a curve could be almost anything, and MCMC would wander to ones that break the model."""
    if not _is_sampled(draft, owner):
        return "which has no size samples"
    return "which is flat" if curve.min() > FLAT * curve.max() else None


def _is_sampled(draft: Draft, owner: str) -> bool:
    """Whether any size samples depend on a gear's selectivity."""
    run = draft.run
    sampled = {f for table in run.data.compositions.values() for f in table.samples["fleet"]}
    gears = [(key, gear) for key, gear in run.control.gears.items() if key[0] in sampled]
    seen = [key for key, _ in gears] + [
        (gear.within, sex) for (_, sex), gear in gears if gear.within
    ]
    return owner in sampled or any(_source(draft, *key, "selectivity")[0] == owner for key in seen)


def _retention(draft: Draft, fleet: str, sex: Any, year: int) -> dict[str, Any]:
    owner, owner_sex, curve = _source(draft, fleet, sex, "retention")
    stem, breaks = f"{_stem(draft, owner, owner_sex)}_kept", draft.run.dimensions.size_breaks
    what = f"the retention of {owner}"
    given = [draft.in_force(varying, year, what) for varying in curve.parameters]
    top = draft.in_force(curve.asymptote, year, what) if curve.asymptote else None
    is_estimated = any(pair[0].is_estimated for pair in (*given, top) if pair)
    if is_estimated and curve.shape in ("logistic", "logistic_95"):
        legal_mm = breaks[np.argmax(draft.run.control.at_size.legal_share.loc[sex].to_numpy() > 0)]
        offset, slope = _logistic(draft, stem, curve.shape, given, legal_mm)
        setting = {
            "legal_sizes": [{"size_mm": rounded(legal_mm)}],
            "curve": {"offset": offset, "slope": slope},
        }
        if top:
            name = f"{stem}_share{top[1]}"
            setting["by_class"] = [draft.parameter(name, **as_given(top[0], LEAST_SHARE, 1))]
        return setting
    if is_estimated:
        draft.take(what)
    shares = draft.run.output.retention.loc[fleet, sex, year].to_numpy().clip(0, 1)
    least_mm = breaks[np.argmax(shares > LEAST_SHARE)]
    return {
        "legal_sizes": [{"size_mm": rounded(least_mm)}],
        "by_class": _shortened(rounded(shares)),
    }


def _stem(draft: Draft, fleet: str, sex: Any) -> str:
    gears, name = draft.run.control.gears, draft.names[fleet]
    is_by_sex = (fleet, "female") in gears and gears[
        fleet, "female"
    ].selectivity.shape != "as_males"
    return f"{name}_{sex}" if is_by_sex or sex == "female" else name


def _logistic(
    draft: Draft, stem: str, shape: str, given: list[tuple[Parameter, str]], from_mm: float
) -> tuple[str, str]:
    """The names of the midpoint, less `from_mm`, and of the slope. Each that has no prior gets a
    wide one, since a curve that is flat over the sizes seen would leave it undetermined."""
    breaks = draft.run.dimensions.size_breaks
    span, steepest = breaks[-1] - breaks[0], 10 / (breaks[1] - breaks[0])
    centre = from_mm or breaks.mean()
    midpoint: dict[str, Any] = {"lower": breaks[0] - span / 2, "upper": breaks[-1] + span}
    slope: dict[str, Any] = {"lower": 0.5 / span, "upper": steepest}
    suffixes = [max(suffix for _, suffix in given)] * 2
    if shape in ("logistic", "logistic_95"):
        (first, second), suffixes = zip(*given, strict=True)  # type: ignore[assignment]
        # Far below the smallest class, every midpoint gives the same flat curve.
        least = min(breaks[0], first.value) - (breaks[1] - breaks[0])
        midpoint = as_given(first, least, max(midpoint["upper"], first.value))
        if shape == "logistic" and not second.is_estimated:
            slope = {"fixed": 1 / second.value}
        elif shape == "logistic":
            slope = {"lower": 1 / second.upper, "upper": max(steepest, 2 / second.upper)}
            if prior := prior_of(second):
                scale = prior.get("median") or prior["mean"]
                slope["prior"] = {
                    "median": 1 / scale,
                    "log_sd": prior.get("log_sd") or prior["sd"] / scale,
                }
        else:
            # The slope depends on both of GMACS's parameters.
            suffixes = [suffixes[0], max(suffixes)]
            if not (first.is_estimated or second.is_estimated):
                slope = {"fixed": math.log(19) / (second.value - first.value)}
    if "fixed" not in midpoint:
        midpoint["prior"] = midpoint.get("prior") or {
            "mean": centre,
            "sd": RETENTION_SD_MM if from_mm else span / 2,
        }
    if "fixed" not in slope:
        slope["prior"] = slope.get("prior") or (RETENTION_SLOPE if from_mm else SELECTIVITY_SLOPE)
    if from_mm:
        midpoint = _shifted(midpoint, from_mm)
    return (
        draft.parameter(f"{stem}_{'offset' if from_mm else 'l50'}{suffixes[0]}", **midpoint),
        draft.parameter(f"{stem}_slope{suffixes[1]}", **slope),
    )


def _shifted(settings: dict[str, Any], by: float) -> dict[str, Any]:
    shifted = {key: value - by for key, value in settings.items() if key != "prior"}
    if prior := settings.get("prior"):
        mean = prior.get("median") or prior["mean"]
        shifted["prior"] = {"mean": mean - by, "sd": prior.get("sd") or prior["log_sd"] * mean}
    return shifted


def _free_classes(
    draft: Draft, stem: str, given: list[tuple[Parameter, str]], one_at_class: int | None
) -> dict[str, Any]:
    entries: list[Any] = []
    for number, (parameter, suffix) in enumerate(given, start=1):
        # A curve that is divided by one of its values says nothing about that value.
        if parameter.is_estimated and number != min(one_at_class or 0, len(given)):
            settings = as_given(parameter, LEAST_SHARE, 1)
            entries.append(draft.parameter(f"{stem}_class_{number}{suffix}", **settings))
        else:
            fixed = parameter.initial if parameter.is_estimated else parameter.value
            entries.append(rounded(np.clip(fixed, LEAST_SHARE, 1)))
    smoothness = draft.run.control.emphasis.selectivity_smoothness
    return {"by_class": entries} | ({"step_sd": rounded(smoothness**-0.5)} if smoothness else {})


def _stand_in(draft: Draft, fleet: str, stem: str, curve: np.ndarray) -> dict[str, Any]:
    """Free and smoothed by class. Nothing else would settle its height, so its peak is GMACS's."""
    draft.leave_out(f"The selectivity of {fleet} is free by size class, in place of GMACS's shape.")
    draft.take(f"the place and height of the peak in the selectivity of {fleet}")
    entries: list[Any] = [f"{stem}_class_{number + 1}" for number in range(len(curve))]
    entries[curve.argmax()] = rounded(min(curve.max(), 1))
    return {"by_class": entries, "step_sd": STEP_SD}


def _level(draft: Draft, fleet: str, sex: Any) -> dict[str, Any]:
    """A level cannot pass one, so it goes to whichever sex is caught less readily."""
    ratio = given = female_ratio(draft, fleet)
    if given == 1:
        return {}
    if ratio is None:
        rates = draft.run.output.fishing
        ratio = (
            0.5
            if rates is None
            else rates.loc["female", fleet].to_numpy().sum()
            / max(rates.loc["male", fleet].to_numpy().sum(), 1e-300)
        )
    if sex != ("female" if ratio < 1 else "male"):
        return {}
    name = f"{draft.names[fleet]}_{sex}_level"
    if given is None and not _is_sampled(draft, fleet):
        draft.take(f"the females' share of the catch of {fleet}")
    elif given is None:
        return {"level": draft.parameter(name, prior={"median": 0.5, "log_sd": 2})}
    return {"level": draft.parameter(name, fixed=max(min(ratio, 1 / max(ratio, 1e-12)), 1e-10))}


def _shortened(entries: list[float]) -> list[float]:
    """The last entry serves all larger classes."""
    while len(entries) > 1 and entries[-1] == entries[-2]:
        entries = entries[:-1]
    return entries
