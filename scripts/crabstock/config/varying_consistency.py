"""Checks that each change over time has a parameter, years and data to act on."""

from collections.abc import Iterator

from crabstock.config.base import suggestion
from crabstock.config.default_parameters import by_role
from crabstock.config.scales import SCALES
from crabstock.config.schema import Config
from crabstock.config.varying_parameters import STEADY

FEWEST_DEVIATIONS = 2


def varying_problems(config: Config) -> Iterator[str]:
    years, roles = config.years, {p.name: role for role, p in reversed(list(by_role(config)))}
    if len(config.deviation_years) < FEWEST_DEVIATIONS:
        yield (
            "Config: population.first_deviation_year and last_deviation_year must leave at least "
            f"two years from {config.recruited_years[0]} to {config.recruited_years[-1]}."
        )
    for name, entry in config.varying.items():
        place = f"Config: varying.{name}"
        if entry.target not in roles:
            steady = {name for name, role in roles.items() if role in STEADY}
            choices = [SCALES[n].name if n == "gamma" else n for n in roles if n not in steady]
            yield (
                f"{place}.parameter is '{entry.parameter}', which is no parameter of this model. "
                f"{suggestion(entry.parameter, choices)} A catchability, or a value of growth, "
                "must first be given a name, as in `catchability: q`."
            )
        elif roles[entry.target] in STEADY:
            yield (
                f"{place}.parameter is {entry.parameter}, which is of one year or of a whole "
                "series, and so cannot vary. To shift recruitment, name unfished_recruits."
            )
        if entry.target == "gamma" and entry.form == "deviations":
            yield f"{place} would repeat the usual recruitment deviations. Remove it."
        if not entry.span(years):
            yield (
                f"{place} has no year from {years.first + (entry.form in ('walk', 'trend'))} to "
                f"{years.last}, so it would change nothing. Correct or remove it."
            )
        if isinstance(entry.future, tuple) and not set(entry.future) <= set(years.all):
            yield f"{place}.future must be within the years {years.first} to {years.last}."
        if entry.covariate and config.data.covariates is None:
            yield f"{place} has a covariate, so name its table in data.covariates."
        if entry.sd and f"{name}_sd" in config.parameters:
            yield f"{place}.sd and parameters.{name}_sd are one setting. Remove one."
