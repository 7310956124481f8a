"""How many crabs recruit, at which sizes, and the stock at the start."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import gammainc

from crabstock.gmacs.draft import NOTHING, Draft, rounded
from crabstock.gmacs.files.parameters import Parameter
from crabstock.gmacs.growth import HELD, LEAST_PROBABILITY
from crabstock.gmacs.parameters import Ours, carry_steady, exponential, offset_as_value

SEX_RATIO_SD = 2.0
SCALED_START_SD = 0.5**0.5
"""GMACS adds the square of each log offset from the reference class to its objective."""
WIDE_START_SD = 5.0
"""Without it, a class that held next to no crabs could not be sampled."""
NO_SMOOTHING = 10.0
LEAST_AUTOCORRELATION = 0.05


def carry_recruitment(draft: Draft) -> None:
    control, calendar = draft.run.control, draft.calendar
    general, recruitment = control.general, control.recruitment
    arrival = calendar.starts[draft.run.dimensions.seasons.recruitment + 1]
    has_curve = general.is_beverton_holt and general.start != "empty"
    draft.config["population"] = {
        "fishing": "instantaneous",
        "recruitment": "beverton_holt" if has_curve else "independent",
        "recruitment_month": calendar.calendar_month(arrival),
        **_start(draft),
        **_deviations(draft),
        **_sex_ratio(draft),
    }
    if has_curve:
        carry_steady(draft, "steepness", recruitment.steepness.base, Ours(0.201, 0.999))
    elif general.is_beverton_holt:
        draft.differs(
            "A stock that starts empty cannot follow a stock-recruit curve, so it has none."
        )
    is_unfished = has_curve or general.start == "unfished"
    mean = (recruitment.log_unfished if is_unfished else recruitment.log_mean).base
    if not mean.is_estimated or mean.prior.kind != "uniform":
        crabs = draft.units.crabs * len(draft.run.dimensions.sexes)
        ours = Ours(1, 1e12, lambda log: crabs * exponential(log))
        carry_steady(draft, "unfished_recruits", mean, ours)
    every = [
        v
        for own in vars(recruitment).values()
        for v in (own.values() if isinstance(own, dict) else [own])
    ]
    if any(v.blocks or v.environment or v.deviations for v in every):
        draft.differs("Changes over time in the mean, spread or sizes of recruits are left out.")


def _start(draft: Draft) -> dict[str, Any]:
    control = draft.run.control
    kind, smoothness = control.general.start, control.emphasis.initial_smoothness
    if kind in ("unfished", "empty"):
        return {"start": kind}
    settings: dict[str, Any] = {"start": "estimated"}
    numbers = [*control.start.log_numbers.values()]
    if kind == "fished":
        rates = ", ".join(f"{rate.given:g}" for rate in control.start.fishing.values())
        draft.differs(
            f"GMACS starts at an equilibrium, from Fs of {rates}. Here the numbers are free."
        )
    if kind == "free_scaled":
        settings |= {"start_sd": rounded(SCALED_START_SD), "start_step_sd": rounded(NO_SMOOTHING)}
        draft.differs(
            "The starting numbers are drawn toward their mean, where GMACS draws them toward class "
            f"{control.general.reference_cell}."
        )
    else:
        settings["start_sd"] = rounded(WIDE_START_SD)
        what = "drawn together" if smoothness else "smoothed and drawn together"
        draft.differs(f"The starting numbers are lightly {what}, where GMACS's are not.")
    # A class that is fixed at next to nothing is one that holds no crabs.
    is_held = any(not p.is_estimated and p.value > -5 for p in numbers)
    total = [control.recruitment.log_initial.base] if kind != "free" else []
    is_held |= any(not p.is_estimated for p in total)
    if is_held or any(p.is_estimated and p.prior.kind != "uniform" for p in numbers + total):
        draft.differs("Fixed values and priors for the starting numbers are left out.")
    return settings | ({"start_step_sd": rounded(smoothness**-0.5)} if smoothness else {})


def _deviations(draft: Draft) -> dict[str, Any]:
    control = draft.run.control
    general, log_sd = control.general, control.recruitment.log_sd.base
    if log_sd.is_estimated:
        lower, upper = np.clip([exponential(log_sd.lower), exponential(log_sd.upper)], 0.05, 3)
        draft.parameter(
            "recruitment_sd",
            **({"lower": lower, "upper": upper} if lower < upper else {"fixed": lower}),
        )
        draft.theirs["parameter", "recruitment_sd"] = exponential(log_sd.value)
        text = "The SD of recruitment is tuned by its marginal likelihood, within GMACS's bounds"
        draft.differs(text + (" but without its prior." if log_sd.prior.kind != "uniform" else "."))
    else:
        carry_steady(draft, "recruitment_sd", log_sd, Ours(1e-3, 100, exponential))
    settings: dict[str, Any] = {"deviations": "independent"}
    rho = control.recruitment.autocorrelation.base
    if rho.is_estimated or abs(rho.value) > LEAST_AUTOCORRELATION:
        settings["deviations"] = "autocorrelated"
        carry_steady(draft, "recruitment_autocorrelation", rho, Ours(-0.95, 0.95))
    if not general.estimates_deviations:
        draft.differs("Recruitment is estimated in each year, where GMACS holds it fixed.")
    first, last = general.deviation_years
    if first > draft.years[0] or general.start == "unfished":
        settings["first_deviation_year"] = draft.recruited(max(first, draft.years[0]))
    if last < draft.years[-1]:
        settings["last_deviation_year"] = draft.recruited(last)
    if smoothness := control.emphasis.recruit_smoothness:
        settings["deviation_step_sd"] = rounded(smoothness**-0.5)
    ramp = np.maximum.accumulate(general.bias_ramp)
    if general.start == "unfished" and ramp[-1] > draft.years[0]:
        draft.differs(
            "From an unfished start GMACS applies no bias ramp, so nor does this.", NOTHING
        )
    if general.start == "unfished" or ramp[-1] <= draft.years[0]:
        settings["bias_ramp"] = [0] * 4
    elif ramp[1] > max(first, draft.years[0]) or ramp[2] < min(last, draft.years[-1]):
        settings["bias_ramp"] = [draft.recruited(year) for year in ramp]
    return settings


def _sex_ratio(draft: Draft) -> dict[str, Any]:
    control = draft.run.control
    if len(draft.run.dimensions.sexes) == 1 or not control.general.estimates_sex_ratio:
        return {}
    penalty = " and penalises unequal totals" if control.emphasis.sex_ratio else ""
    draft.differs(
        f"The yearly sex ratios of recruits are independent. GMACS centres them exactly{penalty}."
    )
    return {"sex_ratio_sd": rounded(SEX_RATIO_SD)}


def carry_recruit_sizes(draft: Draft) -> None:
    control = draft.run.control
    by_sex = {sex: _size_parameters(draft, sex) for sex in draft.run.dimensions.sexes}
    is_estimated = any(p.is_estimated for own in by_sex.values() for p in own.values())
    is_spread = max(control.growth.last_recruit_class.values()) > 1
    if draft.frozen or not (
        is_estimated and is_spread and control.general.recruit_sizes == "gamma"
    ):
        draft.set(("biology", "recruit_sizes"), "table")
        if is_estimated and is_spread and not draft.frozen:
            draft.differs(HELD, of="the size of recruits")
        return
    # Recruits with an SD of under a tenth of a class are all in one, and the fit is flat.
    limits = {
        "mean": Ours(1),
        "scale": Ours((draft.width_mm / 10) ** 2 / draft.midpoints[0], weak_sd=2),
    }
    for sex, own in by_sex.items():
        last = min(control.growth.last_recruit_class[sex], len(draft.midpoints))
        setting = {"largest_mm": rounded(draft.midpoints[last - 1])}
        for word, parameter in own.items():
            name = draft.of_sex(
                "male" if parameter is by_sex["male"][word] else sex, f"recruit_{word}"
            )
            is_free = parameter.is_estimated
            setting[f"{word}_mm"] = (
                carry_steady(draft, name, parameter, limits[word])
                if is_free
                else rounded(parameter.value)
            )
        draft.set(("biology", *(["sexes", sex] * (sex == "female")), "recruit_sizes"), setting)


def _size_parameters(draft: Draft, sex: Any) -> dict[str, Parameter]:
    """The females' are log offsets from the males'."""
    recruitment, parameters = draft.run.control.recruitment, {}
    for word, by_sex in (("mean", recruitment.size_mean), ("scale", recruitment.size_scale)):
        male, offset = by_sex["male"].base, by_sex[sex].base
        parameters[word] = male
        if sex == "female" and (offset.is_estimated or offset.value):
            own = offset_as_value(draft, male, offset, "multiplies_by_exp")
            ends = (male.lower, male.upper) if male.is_estimated else (male.value,) * 2
            shifts = (offset.lower, offset.upper) if offset.is_estimated else (offset.value,) * 2
            lower, upper = (
                end * math.exp(min(shift, 5)) for end, shift in zip(ends, shifts, strict=True)
            )
            parameters[word] = replace(own, lower=lower, upper=upper)
    return parameters


def recruit_shares(draft: Draft, sex: Any) -> np.ndarray:
    """By class, at the fixed or starting values or, with frozen growth, at GMACS's estimates."""
    control, dimensions = draft.run.control, draft.run.dimensions
    own = _size_parameters(draft, sex).values()
    mean, scale = (np.float64(p.value if draft.frozen else p.given) for p in own)
    last = min(control.growth.last_recruit_class[sex], dimensions.classes)
    with np.errstate(all="ignore"):
        if control.general.recruit_sizes == "gamma":
            shares = np.diff(gammainc(mean / scale, dimensions.size_breaks / scale))
        else:
            above = draft.midpoints - dimensions.size_breaks[0]
            log_density = (mean / scale**2 - 1) * np.log(above) - above / scale
            shares = np.exp(log_density - log_density.max())
            shares[last - 1] += shares[last:].sum()
        shares[last:] = 0
        # A narrow distribution far below the first class leaves nothing to share out.
        shares = np.eye(len(shares))[0] if last == 1 else shares / shares.sum()
    if not np.isfinite(shares).all():
        problem = (
            f"these sizes of {sex} recruits put none in the classes. Correct the mean or scale."
        )
        draft.refuse("control", min(p.line for p in own), problem)
    return np.where(shares < LEAST_PROBABILITY, 0, shares)
