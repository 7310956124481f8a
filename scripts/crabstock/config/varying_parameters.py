"""The parameters of the changes over time, and the scale on which each change acts."""

from collections.abc import Mapping
from typing import Literal

from crabstock.config.model_parameter import ModelParameter, Roles
from crabstock.config.settings import ModelSettings

SHARES = (
    *("asymptote", "first_peak_share", "kept_share", "moult_probability"),
    *("maturity_chance", "by_class", "level", "male_share"),
)
STEADY = (
    *("zeta", "deviation", "sex_ratio", "start", "size_weight"),
    *("recruitment_sd", "recruitment_autocorrelation", "recruitment_covariate"),
    *("recruit_median_mm", "recruit_log_sd", "recruit_mean_mm", "recruit_scale_mm"),
    *("change", "yearly_change", "change_sd"),
)
"""The roles that cannot vary: each is of one year already, or of a whole series."""
WORDS = {
    "block": "Shift in",
    "deviations": "Deviation in",
    "walk": "Step in",
    "trend": "Change a year in",
    "covariate": "Effect of one SD of {} on",
}
TYPICAL_SD = {"deviations": 0.2, "walk": 0.1}


def change_scale(parameter: ModelParameter) -> Literal["log", "logit", "plain"]:
    """From its default bounds, so that no change can take it where it has no meaning."""
    if parameter.role.endswith(SHARES):
        return "logit"
    if parameter.role.rpartition("_")[2] in ("mu", "gamma", "xi", "effort"):
        return "plain"
    return "log" if parameter.lower >= 0 else "plain"


def varying_parameters(config: ModelSettings, others: Mapping[str, ModelParameter]) -> Roles:
    for name, entry in config.varying.items():
        if (target := others.get(entry.target)) is None:
            continue
        scale = change_scale(target)
        # The size of a large change. Logs of R0 and of catchability are already proportional.
        is_own = scale == "plain" and target.role not in ("gamma", "xi", "effort")
        unit = (target.upper - target.lower) / 10 if is_own else 1.0
        what = f"{'' if scale == 'plain' else f'the {scale} of '}{entry.target}"
        text = f"{WORDS[entry.form].format(entry.covariate)} {what}"
        if not entry.is_yearly:
            most = (
                5 * unit / (max(len(entry.span(config.years)), 10) if entry.form == "trend" else 1)
            )
            yield "change", ModelParameter(name, text, 0, -most, most)
            continue
        words = f"Standard deviation of each {text[0].lower()}{text[1:]}"
        start, limits = entry.sd or TYPICAL_SD[entry.form] * unit, (0.005 * unit, 3 * unit)
        spread = ModelParameter(f"{name}_sd", words, start, *limits, fixed=True, tuned=not entry.sd)
        yield "change_sd", spread
        most = max(4 * unit, 5 * start)
        for year in entry.span(config.years):
            words = f"{text}, {config.years.label(year)}"
            yield "yearly_change", ModelParameter(f"{name}_{year}", words, 0, -most, most)
