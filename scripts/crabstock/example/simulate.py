"""The example's raw files, drawn from a known stock."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from crabstock.config.stock import Sizes
from crabstock.errors import InputError
from crabstock.example.effort import Calendar, lognormal_noise
from crabstock.example.grounds import INSHORE, OFFSHORE
from crabstock.example.landings import Fishery, fisher_days
from crabstock.example.logbook import logbook_rows
from crabstock.example.sampling import (
    beam_trawls,
    observer_tallies,
    pot_counts,
    recreational_surveys,
)
from crabstock.example.truth import Truth
from crabstock.seeds import random_stream

COMMERCIAL_INDEX = "commercial"
RECREATIONAL_SHARE = 0.08
RECREATIONAL_EFFORT_SD = 0.1
MAX_RECREATIONAL_SHARE_INSHORE = 0.5


def simulate_files(
    truth: Truth, sizes: Sizes, sexes: Sequence[str], seed: int, scale: float = 1
) -> dict[str, pd.DataFrame]:
    """Each of the example's tables, by the name of its file."""
    _require_example_names(truth)

    def stream(purpose: str) -> np.random.Generator:
        return random_stream(seed, "example", purpose)

    years = truth.years
    calendar = Calendar.of(years)
    abundance = truth.index[COMMERCIAL_INDEX] / truth.index[COMMERCIAL_INDEX].mean()
    recreational_kg = true_recreational_kg(truth, seed)
    days = fisher_days(
        Fishery(seed, scale, calendar, np.repeat(years.all, 12), abundance),
        {
            INSHORE: truth.harvest_kg[INSHORE] - recreational_kg,
            OFFSHORE: truth.harvest_kg[OFFSHORE],
        },
    )
    tows, crabs = beam_trawls(truth, sizes, sexes, stream("beam trawl"))
    return {
        "logbook": logbook_rows(days, calendar, stream("logbook")),
        "pot_counts": pot_counts(years, calendar, stream("pot counts")),
        "recreational": recreational_surveys(
            years, _by_year(recreational_kg).sum(axis=1), stream("recreational surveys")
        ),
        "beam_trawl": tows,
        "beam_trawl_crabs": crabs,
        "observers": observer_tallies(truth, sizes, sexes, stream("observers")),
        "truth": pd.DataFrame(
            {
                "fishing_year": years.all,
                "exploitable_ratio": truth.exploitable_ratio,
                "spawning_ratio": truth.spawning_ratio,
            }
        ),
        "truth_indices": _true_indices(truth),
    }


def true_recreational_kg(truth: Truth, seed: int) -> np.ndarray:
    """The recreational part of each month's inshore harvest, from a roughly steady effort."""
    rng = random_stream(seed, "example", "recreational effort")
    catch_rate = _by_year(truth.index[COMMERCIAL_INDEX]).mean(axis=1)
    annual_kg = catch_rate * lognormal_noise(rng, RECREATIONAL_EFFORT_SD, len(catch_rate))
    annual_kg *= RECREATIONAL_SHARE * np.sum(list(truth.harvest_kg.values())) / annual_kg.sum()
    inshore_kg = _by_year(truth.harvest_kg[INSHORE])
    share = annual_kg / np.maximum(inshore_kg.sum(axis=1), 1)
    return (inshore_kg * np.minimum(share, MAX_RECREATIONAL_SHARE_INSHORE)[:, None]).ravel()


def _by_year(monthly: np.ndarray) -> np.ndarray:
    return monthly.reshape(-1, 12)


def _true_indices(truth: Truth) -> pd.DataFrame:
    year, month = truth.years.calendar(np.arange(12 * truth.years.count))
    series = pd.concat(
        pd.DataFrame({"index": name, "year": year, "month": month, "value": value})
        for name, value in truth.index.items()
    )
    return series[series["value"] > 0].reset_index(drop=True)


def _require_example_names(truth: Truth) -> None:
    if set(truth.harvest_kg) != {INSHORE, OFFSHORE} or COMMERCIAL_INDEX not in truth.index:
        raise InputError(
            f"Config: `simulated` files need the fleets {INSHORE} and {OFFSHORE}, and the index "
            f"{COMMERCIAL_INDEX}. Restore those names, or name your own files under `data`."
        )
