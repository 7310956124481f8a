"""Yearly deviations and environmental links, as entries under `varying`."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

import pandas as pd

from crabstock.gmacs.draft import Draft, rounded
from crabstock.gmacs.files.codes import Years
from crabstock.gmacs.files.parameters import EnvironmentLink, Varying


def carry_changes(
    draft: Draft, name: str, varying: Varying, years: list[int], future: Years, stretch: float
) -> None:
    """For a parameter that is in force in some years. `stretch` is our change for a unit of GMACS's
    parameter."""
    control = draft.run.control
    if varying.environment:
        _carry_link(draft, name, varying.environment, years, future)
    if not (deviations := varying.deviations):
        return
    if not control.general.estimates_yearly_parameters or deviations.effect == "multiplies":
        draft.differs("Yearly deviations in {} are left out.", of=name)
        return
    # GMACS adds to, or multiplies, the number that it estimates, which can be a log.
    value = abs(varying.base.given)
    estimated = math.log(max(value, 1e-300)) if deviations.is_on_log else value
    sd = deviations.sd * abs(stretch) * (value if deviations.is_on_log else 1)
    sd *= 1 if deviations.effect == "adds" else abs(estimated)
    weight = control.emphasis.yearly_parameters
    if not (sd > 0 and weight):
        draft.differs(
            "The yearly changes in {} have no penalty in GMACS, and a tuned SD here.", of=name
        )
    if deviations.is_random_walk:
        draft.differs("A walk starts from the base, and stays where it ends: {}.", of=name)
    entry: dict[str, Any] = {"form": "walk" if deviations.is_random_walk else "deviations"}
    entry |= {"sd": rounded(sd / math.sqrt(weight))} if sd > 0 and weight else {}
    add_changes(draft, name, entry, _within(years, deviations.years), future)


def add_changes(
    draft: Draft,
    name: str,
    entry: dict[str, Any],
    years: Iterable[int],
    future: Years | None = None,
) -> None:
    """An entry for each unbroken run of the years."""
    fishing_year = draft.calendar.fishing_year
    is_walk = entry["form"] == "walk"
    for first, last in _runs([y for y in years if y > draft.years[0] or not is_walk]):
        own = {"parameter": name, **entry, "first": fishing_year(first), "last": fishing_year(last)}
        if future and (is_walk or (first <= future.last and future.first <= last)):
            own["future"] = [fishing_year(year) for year in future]
        draft.set(("varying", f"{name}_{entry['form']}_{own['first']}"), own)


def _carry_link(
    draft: Draft, name: str, link: EnvironmentLink, years: list[int], future: Years
) -> None:
    series = draft.run.data.environment.query("variable == @link.variable").drop_duplicates("year")
    is_usable = series["value"].nunique() > 1 and not draft.run.control.has_treatments
    if not (is_usable and link.coefficients[0].is_estimated):
        draft.differs("The environmental effect on {} is left out.", of=name)
        return
    text = "An environmental effect is proportional, with no prior, where GMACS's {} it: {{}}."
    draft.differs(text.format(link.effect.partition("_")[0].replace("adds", "adds to")), of=name)
    covariate = f"variable_{link.variable}"
    table = pd.DataFrame(
        {
            "covariate": covariate,
            "fishing_year": series["year"].map(draft.calendar.fishing_year),
            "value": series["value"],
        }
    )
    draft.tables["covariates"] = pd.concat(
        [draft.tables.get("covariates"), table]
    ).drop_duplicates()
    known = [year for year in _within(years, link.years) if year in set(series["year"])]
    add_changes(draft, name, {"form": "covariate", "covariate": covariate}, known, future)


def _within(years: list[int], spans: tuple[Years, ...]) -> list[int]:
    return [year for year in years if any(span.holds(year) for span in spans)]


def _runs(years: list[int]) -> Iterator[tuple[int, int]]:
    firsts = (year for year in years if year - 1 not in years)
    return zip(firsts, (year for year in years if year + 1 not in years), strict=True)
