"""The sample tables, sound and with faults put into them."""

import re
import shutil

import pandas as pd
import pytest

from crabstock.config.data import Data, Source
from crabstock.config.load import load_config
from crabstock.config.sources import is_simulated, locate_sources, sources_in_use
from crabstock.errors import InputError
from crabstock.paths import WORKFLOW
from crabstock.preparation.logbook.cleaning import clean_logbook
from crabstock.preparation.logbook.harvest import commercial_harvest
from crabstock.preparation.logbook.rows import canonical_rows
from crabstock.preparation.model_tables.input_checks import problems_in_files
from crabstock.tables.layouts import LAYOUTS, LOGBOOK, REGIONS
from crabstock.tables.read import read_table

SAMPLES = WORKFLOW / "data" / "samples"
WEIGHT, DATE = "RetainedWholeWeightDerived", "FishingStartDate"


def sample_config(name, changes=None):
    return locate_sources(load_config([SAMPLES / f"{name}.yaml"], changes))


def cells(name):
    return pd.read_csv(SAMPLES / f"{name}.csv", dtype=str)


@pytest.fixture
def problems(tmp_path):
    """The problems of a sample stock after edits, each a table, line, column and new value."""

    def check(stock, *edits, **changes):
        tables = {name: cells(name) for name, *_ in edits}
        for name, line, column, value in edits:
            tables[name].loc[line - 2, column] = value
        data = {name: str(tmp_path / f"{name}.csv") for name in tables}
        for name, table in tables.items():
            table.to_csv(data[name], index=False)
        config = sample_config(stock, {"data": data} | changes)
        return problems_in_files(config, sources_in_use(config))

    return check


@pytest.mark.parametrize("name", Data.model_fields)
def test_every_layout_has_a_small_sample(name):
    file = SAMPLES / f"{name}.csv"
    assert len(read_table(Source(path=str(file)), LAYOUTS[name])) == len(cells(name)) > 0
    assert file.stat().st_size < 300_000


def test_the_sample_stocks_use_every_sample_and_have_no_problems(caplog):
    used = []
    with_covariate = {"population": {"recruitment_covariate": True}}
    compared = {"data": {"comparison": "bundled:samples/comparison.csv"}}
    compared["data"] |= {
        n: f"bundled:samples/{n}.csv" for n in ("covariates", "comparison_values", "past_limits")
    }
    power = {"data": {"fishing_power": "bundled:samples/fishing_power.csv"}}
    power["data"]["other_harvest"] = "bundled:samples/other_harvest.csv"
    moulting = {"data": {"moults": "bundled:samples/moults.csv"}}
    moulting["biology"] = {
        "sexes": {"male": {"growth": {"increment_mm": 15}}},
        "growth_months": [3],
    }
    for config in (
        sample_config("raw", power),
        sample_config("prepared", with_covariate | compared),
        sample_config("growth", moulting),
    ):
        used += sources_in_use(config)
        assert is_simulated(config)
        assert problems_in_files(config, sources_in_use(config)) == []
    used += sources_in_use(load_config([WORKFLOW / "config" / "companions.yaml"]))
    used += sources_in_use(sample_config("catch_curve"))
    assert set(used) == set(Data.model_fields)
    assert not caplog.text


def test_a_source_cannot_be_simulated_without_the_example():
    with pytest.raises(InputError, match=r"data\.observers is `simulated`"):
        sample_config("raw", {"data": {"observers": "simulated"}})


FAULTS = {
    "raw": [
        ("logbook", 5, WEIGHT, "-3", "is negative"),
        ("logbook", 9, DATE, "2003-02-30", "is not a possible date"),
        ("pot_counts", 4, "pots", "many", "is not a number"),
        ("recreational", 3, "target_kept", "-1", "is negative"),
        ("beam_trawl", 2, "date", "2007-11-31", "is not a possible date"),
        ("beam_trawl", 3, "site", "", "the value is missing"),
        ("beam_trawl_crabs", 3, "sex", "both", "is not a sex"),
        ("beam_trawl_crabs", 4, "tow", "T0", "has no tow 'T0'"),
        ("beam_trawl_crabs", 200, "size_mm", "900", "widen `sizes`"),
        ("observers", 2, "month", "13", "is not a month"),
        ("observers", 7, "region", "Gulf", "no sample for 'Gulf'"),
    ],
    "prepared": [
        ("harvest", 3, "harvest_kg", "-3", "is negative"),
        ("harvest", 4, "fleet", "pots", "Did you mean 'pot'"),
        ("indices", 2, "year", "soon", "is not a number"),
        ("indices", 5, "index", "cpue", "is not under `indices`"),
        ("size_compositions", 2, "size_mm", "", "the value is missing"),
        ("size_compositions", 3, "sample", "port", "is not under `samples`"),
        ("size_compositions", 4, "size_mm", "195", "outside the model's size classes"),
        ("biology_at_size", 2, "recruit_share", "25", "is over 1"),
        ("growth_transition", 2, "probability", "0.5", "must sum to one"),
    ],
}


@pytest.mark.parametrize("stock", FAULTS)
def test_every_fault_is_listed_at_once_and_only_once(problems, stock):
    found = problems(stock, *(fault[:4] for fault in FAULTS[stock]))
    for name, line, column, _, words in FAULTS[stock]:
        place = f"{name}.csv, line {line}, column '{column}'"
        assert any(place in problem and words in problem for problem in found), place
    assert len(found) == len(FAULTS[stock])


def test_a_faulty_value_does_not_hide_a_species_that_matches_nothing(problems):
    negative, species = problems(
        "raw", ("logbook", 5, WEIGHT, "-3"), logbook={"species": ["Crab - blue swimer"]}
    )
    assert "is negative" in negative
    assert re.search(r"column 'species' of .*logbook.csv. Did you mean 'Crab - blue", species)


def test_a_repeated_tow_or_tally_is_one_problem(problems):
    tally = cells("observers").iloc[0]
    copies = [("observers", 3, column, value) for column, value in tally.items()]
    tow = cells("beam_trawl").iloc[0]
    copies += [("beam_trawl", 1000, column, value) for column, value in tow.items()]
    assert ["a duplicate of line 2" in found for found in problems("raw", *copies)] == [True] * 2


def test_a_year_missing_from_the_middle_of_a_logbook(tmp_path):
    rows = cells("logbook")
    rows[~rows[DATE].between("2002-07-01", "2003-06-30")].to_csv(tmp_path / "log.csv", index=False)
    config = sample_config("raw", {"data": {"logbook": str(tmp_path / "log.csv")}})
    (problem,) = problems_in_files(config, ["logbook"])
    assert "log.csv, column 'date': there are no landings in 2002–03." in problem


def test_prepared_sizes_cannot_seem_to_be_converted(tmp_path, noted):
    conversion = {"size_conversion": {"add_mm": 16}}
    shutil.copy(SAMPLES / "size_compositions.csv", file := tmp_path / "notch.csv")
    source = {"path": str(file)}
    with pytest.raises(InputError, match=r"must already be in stock\.size_measure"):
        sample_config("prepared", {"data": {"size_compositions": source | conversion}})
    observers = {"region_samples": {"Bay": "observers"}} | conversion
    changes = {"data": {"size_compositions": source}, "observers": observers}
    assert problems_in_files(sample_config("prepared", changes), ["size_compositions"]) == []
    words = f"observers.size_conversion does not apply to {file.name}"
    assert any(f.name == "setting.size_conversion" and words in f.text for f in noted)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"sizes": {"classes": 501}}, r"sizes\.classes is 501.* 500"),
        ({"years": {"first": 1900, "last": 2200}}, "3 to 300 years, not 301"),
    ],
)
def test_a_model_over_the_limits_is_refused_with_its_config(changes, message):
    with pytest.raises(InputError, match=message):
        sample_config("prepared", changes)


def in_any_case(table, columns):
    """Headers in capitals, and a third of the values each in capitals and in small letters."""
    table = table.copy()
    for column in columns:
        table.loc[::3, column] = table.loc[::3, column].str.upper()
        table.loc[1::3, column] = table.loc[1::3, column].str.lower()
    return table.rename(columns=str.upper)


def test_case_row_order_and_splitting_leave_a_cleaned_logbook_the_same(tmp_path):
    config = sample_config("raw")
    regions = read_table(config.data.regions, REGIONS)

    def results(source):
        rows = canonical_rows(read_table(source, LOGBOOK))
        arguments = rows, regions, config.years, config.logbook
        cleaned = clean_logbook(*arguments, cutoff=0.7, other_weight=2.7)
        assert len(cleaned.records) > 1000
        tables = cleaned.records, cleaned.audit, commercial_harvest(*arguments).harvest
        return [table.to_csv(index=False).lower() for table in tables]

    names = [column.header for column in LOGBOOK.columns if column.kind == "text" and column.header]
    rows = in_any_case(cells("logbook"), names).sample(frac=1, random_state=1)
    files = [str(tmp_path / f"part {part}.csv") for part in range(3)]
    for part, file in enumerate(files):
        rows[part::3].sample(frac=1, axis=1, random_state=part).to_csv(file, index=False)
    same = results(Source(path=files)) == results(config.data.logbook)
    assert same


@pytest.mark.parametrize("name", ["beam_trawl_crabs", "observers", "size_compositions"])
def test_sexes_in_any_case(tmp_path, name):
    in_any_case(cells(name), ["sex"]).to_csv(file := tmp_path / "sizes.csv", index=False)
    assert read_table(Source(path=str(file)), LAYOUTS[name])["sex"].equals(cells(name)["sex"])


def test_a_covariate_needs_the_year_before_each_year(problems):
    edit = "recruitment_covariate", 2, "fishing_year", "1990"
    (problem,) = problems("prepared", edit, population={"recruitment_covariate": True})
    assert "there is no value for 2000" in problem


def test_an_observer_index_needs_its_pot_lifts(problems):
    (problem,) = problems(
        "raw",
        observers={"region_indices": {"Moreton Bay": "seen"}},
        indices={"seen": {"gear": "inshore", "crabs": "caught", "measure": "numbers"}},
    )
    assert "column 'pot_lifts'" in problem
