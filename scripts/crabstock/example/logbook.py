"""Fisher-days as they reach the analyst: untidy rows in the layout of a CFISH extract."""

import numpy as np
import pandas as pd

from crabstock.example.effort import Calendar
from crabstock.example.grounds import CRAB_KG, FLEET_GRIDS, HERVEY_BAY, INSHORE

BLUE, MUD, UNSPECIFIED = range(3)
SPECIES = ["Crab - blue swimmer", "Crab - mud", "Crab - unspecified"]
MUD_CRAB_KG = 1.0

# The shares of days or rows that are recorded in each imperfect way.
NO_POTS = 0.025
NO_GRID = 0.01
SPLIT = 0.04
UNSPECIFIED_BY_TRAWL = 0.4
UNSPECIFIED_BY_POT = 0.002
NUMBER_ONLY = 0.03
NUMBER_AND_WEIGHT = 0.15
DUPLICATED = 0.0001


def logbook_rows(days: pd.DataFrame, calendar: Calendar, rng: np.random.Generator) -> pd.DataFrame:
    """One row for each fisher, day, grid and species, in date order."""
    rows = _species_rows(_with_gaps(days, rng), rng)
    weight_kg, number = _as_recorded(rows, rng)
    rows = rows.assign(kg=weight_kg, number=number)
    order = np.lexsort((rows["boat"], rows["day"]))
    copies = 1 + (rng.random(len(rows)) < DUPLICATED)
    rows = rows.take(np.repeat(order, copies)).reset_index(drop=True)

    boats = range(1, rows["boat"].max() + 2)
    labels = pd.Categorical.from_codes
    return pd.DataFrame(
        {
            "AuthorityChainNumber": labels(rows["boat"], [f"SIMF{n:05d}" for n in boats]),
            "BoatMark": labels(rows["boat"], [f"SIMB{n:05d}" for n in boats]),
            "FishingStartDate": calendar.date[rows["day"]],
            "GridDerived": rows["grid"],
            "CAABSpeciesCommonName": labels(rows["species"], SPECIES),
            "FishingMethodTypeDescription": rows["method"],
            "RetainedWholeWeightDerived": rows["kg"],
            "RetainedNumber": rows["number"].astype("Int32"),
            "MaximumFishingDayCount": rows["days"],
            "PotLifts": rows["pots"].astype("Int16"),
        }
    )


def _with_gaps(days: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    # A landing without a grid is counted as inshore, so only inshore ones lose theirs.
    no_grid = (rng.random(len(days)) < NO_GRID) & days["grid"].isin(FLEET_GRIDS[INSHORE])
    no_pots = rng.random(len(days)) < NO_POTS
    return days.assign(grid=days["grid"].mask(no_grid), pots=days["pots"].mask(no_pots))


def _species_rows(days: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    blue = days[(days["kg"] > 0) | (days["mud_kg"] == 0)]
    unnamed = (blue["method"] == "Trawl") & (rng.random(len(blue)) < UNSPECIFIED_BY_TRAWL)
    blue = blue.assign(species=np.where(unnamed, UNSPECIFIED, BLUE).astype(np.int8))

    mud = days[days["mud_kg"] > 0]
    unnamed = (mud["kg"] == 0) & (rng.random(len(mud)) < UNSPECIFIED_BY_POT)
    mud = mud.assign(kg=mud["mud_kg"], species=np.where(unnamed, UNSPECIFIED, MUD).astype(np.int8))
    parts = (*_split(blue, rng), mud)
    return pd.concat([part.drop(columns=["mud_kg", "step"]) for part in parts], ignore_index=True)


def _split(rows: pd.DataFrame, rng: np.random.Generator) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Put part of some catches on a second row, in the next grid where the region has two."""
    split = (rng.random(len(rows)) < SPLIT) & (rows["kg"] > 2)
    moved_kg = rows["kg"] * rng.uniform(0.1, 0.4, len(rows)) * split
    second = rows.assign(kg=moved_kg)[split]
    north, south = HERVEY_BAY.grids
    grid = second["grid"]
    second["grid"] = grid.mask(grid == north, south).mask(grid == south, north)
    return rows.assign(kg=rows["kg"] - moved_kg), second


def _as_recorded(rows: pd.DataFrame, rng: np.random.Generator) -> tuple[pd.Series, pd.Series]:
    """Each row's weight and number of crabs, either of which may be missing."""
    caught = rows["kg"] > 0
    weight_kg = rows["kg"].clip(lower=0.1).round(1) * caught
    crab_kg = np.where(rows["species"] == MUD, MUD_CRAB_KG, CRAB_KG)
    number = (rows["kg"] / crab_kg).clip(lower=1).round() * caught
    style = rng.random(len(rows))
    return weight_kg.mask(style < NUMBER_ONLY), number.mask(style > NUMBER_ONLY + NUMBER_AND_WEIGHT)
