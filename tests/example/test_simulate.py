from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from crabstock.config.data import Source
from crabstock.config.stock import Years
from crabstock.errors import InputError
from crabstock.example.simulate import simulate_files, true_recreational_kg
from crabstock.example.truth import Truth
from crabstock.preparation.surveys.beam_trawl import analyse_survey
from crabstock.preparation.surveys.checks import survey_problems
from crabstock.tables.layouts import LAYOUTS
from crabstock.tables.read import read_table
from crabstock.tables.write import write_table

SEXES = ["female", "male"]
YEARS = Years(first=2000, last=2011, start_month=7)


@pytest.fixture(scope="module")
def truth(queensland):
    """A made-up stock that falls to a tenth, so that no population model is needed."""
    step = np.arange(12 * YEARS.count)
    abundance = 0.1 ** (step / len(step))
    season = 1 + 0.4 * np.sin(2 * np.pi * step / 12)

    def selected(mean_mm, sd_mm):
        at_size = np.exp(-0.5 * ((np.array(queensland.sizes.midpoints_mm) - mean_mm) / sd_mm) ** 2)
        return abundance[:, None, None] * np.ones((2, 1)) * at_size

    return Truth(
        years=YEARS,
        harvest_kg={"inshore": 4e4 * season * abundance, "offshore": 8e3 * season * abundance},
        index={"commercial": abundance * season},
        selected={
            "inshore": selected(140, 12),
            "offshore": selected(160, 12),
            "beam_trawl": selected(70, 15),
        },
        exploitable_ratio=abundance[::12],
        spawning_ratio=abundance[::12],
    )


@pytest.fixture(scope="module")
def tables(truth, queensland, tmp_path_factory):
    """The files as the workflow reads them back."""
    folder = tmp_path_factory.mktemp("example")
    read = {}
    for name, table in simulate_files(truth, queensland.sizes, SEXES, 1, 0.2).items():
        if name in LAYOUTS:
            write_table(table, path := folder / f"{name}.csv")
            read[name] = read_table(Source(path=str(path)), LAYOUTS[name])
    return read


def test_the_files_pass_the_survey_checks(tables, queensland):
    assert survey_problems(queensland, tables) == []


def test_landings_add_up_to_each_fleets_true_harvest(tables, truth):
    rows = tables["logbook"]
    by_trawl = (rows["species"] == "Crab - unspecified") & (rows["method"] == "Trawl")
    rows = rows[(rows["species"] == "Crab - blue swimmer") | by_trawl]
    kg = rows["weight_kg"].fillna(rows["number"] * 0.33)
    step = YEARS.step(rows["date"].dt.year, rows["date"].dt.month)
    offshore = rows["grid"].isin(["W36"])
    inshore_kg = np.bincount(step, kg * ~offshore) + true_recreational_kg(truth, 1)
    np.testing.assert_allclose(inshore_kg, truth.harvest_kg["inshore"], rtol=0.02, atol=250)
    np.testing.assert_allclose(
        np.bincount(step, kg * offshore), truth.harvest_kg["offshore"], atol=250
    )


def test_catch_rates_follow_the_truth_once_boats_and_pots_are_allowed_for(tables, truth):
    rows = tables["logbook"].query("grid == 'W36' and method == 'Pot' and days == 1")
    rows = rows[(rows["species"] == "Crab - blue swimmer") & (rows["weight_kg"] > 0)]
    step = YEARS.step(rows["date"].dt.year, rows["date"].dt.month)
    counts = tables["pot_counts"].query("region == 'Sunshine Coast'")
    pots = counts["pots"].groupby(YEARS.step(counts["date"].dt.year, counts["date"].dt.month) // 12)
    true_pots = np.interp(step // 12, pots.mean().index, pots.mean())
    design = np.column_stack(
        [np.log(truth.index["commercial"][step]), pd.get_dummies(rows["boat"])]
    )
    slope = np.linalg.lstsq(design, np.log(rows["weight_kg"] / true_pots))[0][0]
    assert slope == pytest.approx(1, abs=0.1)
    assert rows["pots"].max() == 50 < true_pots.min()


def test_the_survey_index_follows_the_truth(tables, truth, queensland):
    c = queensland
    tows, crabs = tables["beam_trawl"], tables["beam_trawl_crabs"]
    index = analyse_survey(tows, crabs, c.beam_trawl, c.indices, YEARS, c.sizes).indices
    expected = [
        truth.selected["beam_trawl"][YEARS.step(year, month)].sum(axis=0)
        @ (np.array(c.sizes.midpoints_mm) < c.indices["pre_recruits"].below_size_mm[month])
        for year, month in zip(index["year"], index["month"], strict=True)
    ]
    assert len(index) == 8
    assert np.log(index["value"] / expected).std() < 0.4


def test_observers_see_their_regions_fleet(tables):
    tallies = tables["observers"]
    total_mm = ((tallies["size_from_mm"] + 2.5) * tallies["count"]).groupby(tallies["region"]).sum()
    mean_mm = total_mm / tallies.groupby("region")["count"].sum()
    assert mean_mm.to_dict() == pytest.approx(
        {"Moreton Bay": 140, "Hervey Bay": 140, "Sunshine Coast": 160}, abs=1.5
    )


def test_the_logbook_is_untidy(tables):
    rows = tables["logbook"].drop(columns="line")
    pots = rows[rows["method"] == "Pot"]
    faults = {
        "several days": pots["days"].between(2, 4),
        "no catch": pots["weight_kg"] == 0,
        "no pots": pots["pots"].isna(),
        "no grid": pots["grid"].isna(),
        "no region": pots["grid"] == "T30",
        "too many crabs": (pots["weight_kg"] > 660) & (pots["days"] == 1),
        "numbers only": pots["weight_kg"].isna(),
        "split": pots.duplicated(["fisher", "date", "species"]),
        "duplicate": rows.duplicated(),
    }
    assert [name for name, found in faults.items() if not found.any()] == []
    assert rows["fisher"].str.startswith("SIM").all()


def test_the_seed_alone_decides_the_files(truth, queensland):
    first, again, other = (
        simulate_files(truth, queensland.sizes, SEXES, seed, 0.01) for seed in (1, 1, 2)
    )
    assert all(first[name].equals(again[name]) for name in first)
    assert not first["logbook"].equals(other["logbook"])


def test_other_fleets_are_refused(truth, queensland):
    renamed = replace(truth, harvest_kg={"pots": truth.harvest_kg["inshore"]})
    with pytest.raises(InputError, match="inshore and offshore"):
        simulate_files(renamed, queensland.sizes, SEXES, 1)
