"""The bounds and priors that the fit used, and the settings of each span of years.

The templates take other settings from the config.
"""

from typing import Any

import pandas as pd

from crabstock.config.splitting import parts_of_a_class
from crabstock.report import settings_tables
from crabstock.report.fishing import crabs_counted, directed_f
from crabstock.report.parameter_labels import parameter_labels
from crabstock.report.parameters import SERIES, in_config_units, in_plain_units, is_in_series
from crabstock.report.section import Section
from crabstock.report.settings import AdvicePage
from crabstock.report.terms import recruits_are_averaged

MCMC_ONLY = ", MCMC only"
SAME_MINIMUM = 0.05
"""Searches that end closer than this in negative log-likelihood are said to agree."""


def draw(section: Section, config: AdvicePage) -> None:
    values = ["estimate", "lower_bound", "upper_bound"]
    parameters = in_config_units(section.read("parameters"), config, values)
    if recruits_are_averaged(config):
        text = "Log of R0, in hundreds of millions"
        parameters.loc[parameters.role == "gamma", "description"] = text
    section.table("priors", parameters.drop(columns="standard_error"))
    section.table("curves", settings_tables.selectivities(config))
    section.table("fleets", settings_tables.fleets(config))
    if config.periods:
        section.table("periods", settings_tables.periods(config))
    fit = section.read("fit")
    ends = pd.Series(fit["search_objectives"], dtype=float)
    section.facts(
        fit=fit,
        mcmc=section.read("mcmc"),
        draws=section.read("status")["draws"],
        priors=prior_rows(_in_plain_terms(parameters, config)),
        searches=len(ends),
        agreeing_searches=(ends < ends.min() + SAME_MINIMUM).sum(),
        same_minimum=SAME_MINIMUM,
        mortalities=settings_tables.mortalities(config),
        biology=settings_tables.biology_years(config, section.read("specimens")),
        parts=parts_of_a_class(config),
        estimates=dict(zip(parameters.parameter, parameters.estimate, strict=True)),
        tags="tags" in fit["likelihood"],
        moults=any(name.startswith("moults: ") for name in fit["likelihood"]),
        catchabilities=settings_tables.catchabilities(config),
        multipliers=settings_tables.harvest_multipliers(config),
        has_numbers=crabs_counted(section.read("harvest")).any(),
        table_changes=_table_changes(section, config),
        last_fished_year=_last_fished_year(section, config),
    )


def _in_plain_terms(parameters: pd.DataFrame, config: AdvicePage) -> pd.DataFrame:
    """A prior stays on the scale on which it was given, and says so."""
    table = in_plain_units(parameters, ["estimate", "lower_bound", "upper_bound"])
    for name, symbol in (("xi", "ξ"), ("gamma", "γ")):
        rows = (table.parameter == name) & ~table.prior.str.contains(" on |none")
        table.loc[rows, "prior"] = [
            f"{text.removesuffix(MCMC_ONLY)} on {symbol}{MCMC_ONLY * text.endswith(MCMC_ONLY)}"
            for text in table.prior[rows]
        ]
    return table.assign(label=table.parameter.map(parameter_labels(config)))


def prior_rows(parameters: pd.DataFrame) -> list[dict[str, Any]]:
    """A row for each named parameter, and one for all of a series that share their settings."""
    table = parameters.replace([float("inf"), -float("inf")], None)  # An infinite bound is none.
    table = table.assign(fixed=table.estimate.where(table.status == "fixed"))
    rows: list[dict[str, Any]] = table[~is_in_series(table)].to_dict("records")
    for role, series in table[is_in_series(table)].groupby("role", sort=False):
        settings = series[["fixed", "lower_bound", "upper_bound", "prior"]].map(str).sum(axis=1)
        is_usual = settings == settings.mode()[0]
        if is_usual.sum() < 2:
            rows += series.to_dict("records")
            continue
        label = SERIES[str(role)] + ("" if is_usual.all() else ", but for those below")
        rows.append(series[is_usual].iloc[0].to_dict() | {"label": label})
        rows += series[~is_usual].to_dict("records")
    return rows


def _table_changes(section: Section, config: AdvicePage) -> dict[str, list[int]]:
    """The fishing years in which a supplied table's values change."""
    changes = {}
    for name in ("biology_at_size", "growth_transition"):
        years = section.read(name).reindex(columns=["from_year"]).from_year.dropna()
        later = years[years.between(config.years.first + 1, config.years.last + 1)]
        changes[name] = sorted(set(later.astype(int)))
    return changes


def _last_fished_year(section: Section, config: AdvicePage) -> int | None:
    f = directed_f(section.read("catches"), config)
    return max(f.index[f > 0], default=None)
