"""Standardised catch rates for all regions together, for fleets, and for each region alone."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import pandas as pd

from crabstock.config.logbook import CatchRates
from crabstock.config.stock import Years
from crabstock.errors import InputError
from crabstock.preparation.catch_rates.model import fit_catch_rates, fit_empty_days
from crabstock.preparation.catch_rates.presence import PresenceFit
from crabstock.preparation.catch_rates.reml import RemlFit, TooLittleDataError
from crabstock.preparation.catch_rates.series import predict_series
from crabstock.preparation.logbook.boats import boats_behind


@dataclass(frozen=True)
class Standardised:
    fit: RemlFit
    presence: PresenceFit | None
    monthly: pd.DataFrame
    annual: pd.DataFrame


def standardise(
    frame: pd.DataFrame, years: Years, settings: CatchRates, whose: str
) -> Standardised:
    """Fit a model frame and predict its series. `whose` names the records in messages."""
    with refusing(whose):
        fit = fit_catch_rates(frame, settings)
        if not fit.converged:
            raise TooLittleDataError("the variance components did not converge")
        presence = fit_empty_days(frame, settings)
        return Standardised(fit, presence, *predict_series(fit, frame, years, settings, presence))


@contextmanager
def refusing(whose: str) -> Iterator[None]:
    try:
        yield
    except TooLittleDataError as reason:
        raise InputError(
            f"Catch rates for {whose} cannot be standardised: {reason}. Use more records, fewer "
            "extra terms under catch_rates, or a lower catch_rates.min_boat_days."
        ) from None


def standardise_fleets(
    frame: pd.DataFrame, fleet: pd.Series, years: Years, settings: CatchRates
) -> dict[str, Standardised]:
    """By index name, a fit to the records of each fleet that has an index of its own."""
    return {
        index: standardise(frame[fleet == name], years, settings, f"the fleet {name}")
        for name, index in settings.fleet_indices.items()
    }


def nominal_by_fleet(frame: pd.DataFrame, fleet: pd.Series) -> pd.DataFrame:
    """The catch and boat-days of the catch-rate records, by fleet and year."""
    frame, by = frame.assign(fleet=fleet), ["fleet", "fishing_year"]
    totals = frame.groupby(by)["target_kg"].agg(kg="sum", boat_days="size")
    return totals.join(boats_behind(frame, by, "target_kg")).reset_index()


def standardise_regions(
    frame: pd.DataFrame, years: Years, settings: CatchRates
) -> tuple[dict[str, Standardised], list[str]]:
    """A fit to each region alone, and a message for each that has too few records for one."""
    fits, problems = {}, []
    for region, records in frame.groupby("region"):
        try:
            fits[str(region)] = standardise(records, years, settings, str(region))
        except InputError as error:
            problems.append(str(error))
    return fits, problems


def stacked(tables: dict[str, pd.DataFrame], label: str, columns: list[str]) -> pd.DataFrame:
    """Named tables one after another, with the name in a first column."""
    parts = [table.assign(**{label: name})[[label, *columns]] for name, table in tables.items()]
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=[label, *columns])
