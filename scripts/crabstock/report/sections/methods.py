"""The bounds and priors that the fit used. The template takes other settings from the config."""

import pandas as pd

from crabstock.config.schema import Config
from crabstock.report.parameters import is_deviation
from crabstock.report.section import Section


def draw(section: Section, config: Config) -> None:
    parameters = section.read("parameters")
    section.table("priors", parameters.drop(columns="standard_error"))
    deviations = parameters[is_deviation(parameters.parameter)]
    curves = pd.DataFrame(
        {
            "gear": name,
            "sex": sex,
            "shape": "logistic" if curve.l50 else "dome",
            "parameters": ", ".join(curve.roles.values()),
        }
        for name, gear in {**config.fleets, **config.surveys}.items()
        for sex, curve in gear.selectivity.items()
    )
    section.table("curves", curves)
    section.facts(
        fit=section.read("fit"),
        mcmc=section.read("mcmc"),
        draws=section.read("status")["draws"],
        priors=_priors(parameters.drop(deviations.index)) + _deviation_priors(deviations),
    )


def _priors(parameters: pd.DataFrame) -> list[dict]:
    """A row to print for each parameter. An infinite bound is no bound."""
    rows = parameters.replace([float("inf"), -float("inf")], None)
    return rows.assign(fixed=rows.estimate.where(rows.status == "fixed")).to_dict("records")


def _deviation_priors(deviations: pd.DataFrame) -> list[dict]:
    """One row for all the deviations, unless the config treats some differently."""
    rows = _priors(deviations)
    settings = pd.DataFrame(rows, columns=["fixed", "lower_bound", "upper_bound", "prior"])
    if len(rows) < 2 or len(settings.drop_duplicates()) > 1:
        return rows
    span = f"{rows[0]['parameter']} to {rows[-1]['parameter']}"
    return [rows[0] | {"parameter": span, "description": "Coordinates of recruitment deviations"}]
