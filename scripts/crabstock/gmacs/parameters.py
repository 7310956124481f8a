"""One of GMACS's parameters as one of ours: its value, bounds, prior and changes over time."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from crabstock.gmacs.changes import carry_changes
from crabstock.gmacs.draft import Draft, rounded
from crabstock.gmacs.files.codes import Years
from crabstock.gmacs.files.parameters import Parameter, Varying

Transform = Callable[[float], float]


@dataclass(frozen=True)
class Ours:
    """How one of our parameters follows from one of GMACS's."""

    least: float = -math.inf
    most: float = math.inf
    to: Transform = float
    """It must only rise, or only fall."""
    weak_sd: float | None = None
    """The log SD of a prior about the start, for one that GMACS gives none. A curve that is flat or
    sheer over the sizes seen would otherwise be undetermined, and could not be sampled."""
    scale: Literal["log", "logit", "plain"] = "log"
    """On which it changes over time."""


SHARE = Ours(1e-5, 1, scale="logit")


class Held(NamedTuple):
    """The parameter that is in force in a year."""

    parameter: Parameter
    suffix: str
    """It tells a block's from the base's."""
    varying: Varying
    future: Years
    """The years whose mean change holds after the last."""

    @property
    def is_free(self) -> bool:
        return self.parameter.is_estimated or bool(
            self.varying.deviations or self.varying.environment
        )


def in_force(draft: Draft, varying: Varying, year: int, future: Years) -> Held:
    if (block := varying.block_in(year)) is None:
        return Held(varying.base, "", varying, future)
    suffix, parameter = f"_{draft.calendar.fishing_year(block.years.first)}", block.parameter
    if block.effect != "replaces":
        parameter = offset_as_value(draft, varying.base, parameter, block.effect)
    return Held(parameter, suffix, varying, future)


def offset_as_value(draft: Draft, base: Parameter, offset: Parameter, effect: str) -> Parameter:
    """A value of its own, within the base's bounds."""

    def combined(field: str) -> float:
        usual, change = getattr(base, field), getattr(offset, field)
        with np.errstate(all="ignore"):
            power = np.float64(usual) ** change
            results = {
                "adds": usual + change,
                "multiplies": usual * change,
                "raises_to_power": power,
            }
            return float(np.nan_to_num(results.get(effect, usual * np.exp(change))))

    if is_estimated := base.is_estimated or offset.is_estimated:
        text = "An offset is fitted as a value of its own, without its prior (control file, {})."
        draft.differs(text, of=f"line {offset.line}")
    return replace(
        base,
        start=combined("given"),
        value=combined("value"),
        is_estimated=is_estimated,
        prior=replace(base.prior, kind="uniform"),
    )


def carry(draft: Draft, stem: str, held: Held, ours: Ours, inline: bool = False) -> Any:
    """The name of our parameter. If it is fixed and can stand `inline`, its value."""
    if inline and not held.is_free:
        return rounded(settings_of(draft, stem, held.parameter, ours)["fixed"])
    name = stem + held.suffix
    if name not in draft.config.get("parameters", {}):
        carry_steady(draft, name, held.parameter, ours)
        years = [y for y in draft.years if in_force(draft, held.varying, y, held.future) == held]
        value = min(max(ours.to(held.parameter.given), ours.least), ours.most)
        unit = {"plain": 1, "log": value, "logit": value * (1 - value)}[ours.scale]
        stretch = _rise(ours.to, held.parameter.given) / unit if unit else 0
        carry_changes(draft, name, held.varying, years, held.future, stretch)
    return name


def carry_steady(draft: Draft, name: str, parameter: Parameter, ours: Ours) -> str:
    if parameter.is_estimated and draft.run.output:
        draft.theirs["parameter", name] = ours.to(parameter.value)
    return draft.parameter(name, **settings_of(draft, name, parameter, ours))


def settings_of(draft: Draft, name: str, parameter: Parameter, ours: Ours) -> dict[str, Any]:
    """An entry under `parameters`."""

    def within(value: float) -> float:
        return min(max(ours.to(value), ours.least), ours.most)

    lower, upper = sorted(map(within, (parameter.lower, parameter.upper)))
    start = within(parameter.given)
    if not parameter.is_estimated or rounded(lower) == rounded(upper):
        return {"fixed": start}
    prior, is_inside = _prior(draft, name, parameter, ours), lower <= start <= upper
    if not is_inside:
        text = "A start that is outside its bounds is not used (control file, {})."
        draft.differs(text, of=f"line {parameter.line}")
    if ours.weak_sd and not prior and lower > 0:
        prior = {"median": start if is_inside else (lower + upper) / 2, "log_sd": ours.weak_sd}
        draft.differs("A size or slope of a curve that GMACS gives no prior has a wide one.")
    start_if_usable = start if is_inside and start > ours.least else None
    return {"start": start_if_usable, "lower": lower, "upper": upper, "prior": prior}


def _prior(draft: Draft, name: str, parameter: Parameter, ours: Ours) -> dict[str, float] | None:
    """A normal or a lognormal, with GMACS's centre and its spread there."""
    kind, centre, spread = parameter.prior.kind, parameter.prior.first, parameter.prior.second
    if kind == "uniform":
        return None
    if spread <= 0 or (kind != "normal" and centre <= 0):
        draft.differs("A prior with impossible values is left out, for {}.", of=name)
        return None
    if kind == "lognormal":
        spread *= centre
    elif kind == "gamma":
        centre, spread = centre / spread, math.sqrt(centre) / spread
    elif kind == "beta":
        a, b, width = centre, spread, parameter.upper - parameter.lower
        centre = parameter.lower + width * a / (a + b)
        spread = width * math.sqrt(a * b / (a + b + 1)) / (a + b)
    middle, sd = ours.to(centre), abs(_rise(ours.to, centre)) * spread
    if not (math.isfinite(middle) and 0 < sd < math.inf):
        draft.differs("A prior with impossible values is left out, for {}.", of=name)
        return None
    is_straight = math.isclose(
        _rise(ours.to, centre), _rise(ours.to, centre + spread), rel_tol=1e-4
    )
    is_lognormal = (kind == "lognormal" or not is_straight) and middle > 0 and ours.least > 0
    # Whether one SD up is also one SD from the centre on our scale.
    above = ours.to(centre * math.exp(spread / centre) if kind == "lognormal" else centre + spread)
    step = middle * math.log(max(above, 1e-300) / middle) if is_lognormal else above - middle
    if kind in ("beta", "gamma") or not math.isclose(abs(step), sd, rel_tol=0.01):
        draft.differs("The nearest normal or lognormal stands in for the prior on {}.", of=name)
    return {"median": middle, "log_sd": sd / middle} if is_lognormal else {"mean": middle, "sd": sd}


def _rise(to: Transform, value: float) -> float:
    step = 1e-6 * (abs(value) or 1)
    return (to(value + step) - to(value - step)) / (2 * step)


def inverse(value: float) -> float:
    """A width as a slope. One of zero or less is sheer."""
    return 1 / max(value, 1e-12)


def exponential(value: float) -> float:
    return math.exp(min(value, 700))
