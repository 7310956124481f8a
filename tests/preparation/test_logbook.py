import numpy as np
import pandas as pd
import pytest

from crabstock.config.logbook import CatchRates, Logbook
from crabstock.config.stock import Years
from crabstock.errors import InputError
from crabstock.preparation.logbook.checks import logbook_problems
from crabstock.preparation.logbook.cleaning import clean_logbook
from crabstock.preparation.logbook.harvest import commercial_harvest
from crabstock.preparation.logbook.rows import canonical_rows, method_sectors

YEARS = Years(first=2001, last=2003, start_month=7)
REGIONS = pd.DataFrame({"grid": ["A1", "B1"], "region": ["Bay", "Coast"]})
SETTINGS = Logbook(
    species=["blue"],
    other_species=["mud"],
    trawl_species=["crab"],
    mean_weight_kg=0.5,
    other_mean_weight_kg=1,
    max_crabs_per_day=200,
    min_fisher_days=3,
    region_fleets={"coast": "offshore"},
    default_fleet="inshore",
)
USUAL = {"fisher": "F1", "boat": "B1", "grid": "A1", "species": "Blue", "method": "Pot"} | {
    "weight_kg": 10.0,
    "number": np.nan,
    "days": 1.0,
    "pots": 50.0,
}
MUD = {"species": "Mud"}

# Each row's date, how it differs from the usual one, and the rule that should drop it.
CASES = [
    ("2000-07-01", {"weight_kg": 30}, None),
    ("2000-07-01", {"weight_kg": 20, "grid": "B1", "pots": 20}, None),
    ("2000-07-01", {"weight_kg": 15, "grid": "B1", "pots": 20}, None),
    ("2000-07-01", {**MUD, "weight_kg": 2, "fisher": None}, None),
    ("2001-07-01", {"weight_kg": None, "number": 40}, None),
    ("2003-06-30", {"method": "Inverted DILLY"}, None),
    ("2003-06-30", {"method": "Inverted DILLY"}, None),
    ("2000-06-30", {}, "outside the assessed years"),
    ("2003-07-01", {}, "outside the assessed years"),
    ("2001-01-01", {"species": "Crab"}, "unrelated species"),
    ("2001-01-02", {"species": "Crab", "method": "Otter trawl"}, "not a pot method"),
    ("2001-01-03", {"method": "Spotlight"}, "not a pot method"),
    ("2001-01-04", {"method": None}, "not a pot method"),
    ("2001-01-05", {"fisher": None}, "no fisher"),
    ("2001-01-06", {}, "multi-day record"),
    ("2001-01-06", {**MUD, "weight_kg": 1, "days": 2}, "multi-day record"),
    ("2001-01-07", {"weight_kg": None}, "a row with neither weight nor number"),
    ("2001-01-08", {"weight_kg": 0}, "no catch"),
    ("2001-01-09", {"pots": None}, "no pot count"),
    ("2001-01-10", {"grid": None}, "no grid"),
    ("2001-01-11", {"grid": "Z9"}, "grid outside the regions"),
    ("2001-01-12", {"weight_kg": 101}, "more than 200 crabs"),
    ("2001-01-13", {"boat": None}, "no boat"),
    ("2001-01-14", {"weight_kg": 6.3}, "not aimed at the assessed species"),
    ("2001-01-14", {**MUD, "weight_kg": 1}, "not aimed at the assessed species"),
    ("2001-01-15", {"fisher": "F2"}, "fisher seen in under 2 years"),
    ("2003-08-01", {"fisher": "F2"}, "outside the assessed years"),
    ("2001-01-16", {"fisher": "F3"}, "fisher seen on under 3 days"),
    ("2002-01-16", {"fisher": "F3"}, "fisher seen on under 3 days"),
]


@pytest.fixture
def table():
    rows = pd.DataFrame(
        [{**USUAL, "date": pd.Timestamp(date), **change} for date, change, _ in CASES]
    )
    return rows.assign(file="log.csv", line=rows.index + 2)


def changed(section, **values):
    return section.model_copy(update=values)


def clean(table, settings=SETTINGS, **options):
    options = {"cutoff": 0.7, "other_weight": 2.7} | options
    return clean_logbook(canonical_rows(table), REGIONS, YEARS, settings, **options)


def test_every_dropped_row_is_listed_with_its_line_and_reason(table):
    expected = {line: rule for line, (_, _, rule) in enumerate(CASES, 2) if rule}
    assert clean(table).dropped.set_index("line").reason.to_dict() == expected


def test_a_day_is_merged_into_the_grid_of_its_largest_catch(table):
    records = clean(table).records
    assert list(records.target_kg) == [65, 20, 20]
    day = records.iloc[0]
    assert (day.grid, day.region, day.other_kg, day.pots) == ("B1", "Coast", 2, 70)


@pytest.mark.parametrize("duplicates", ["keep", "drop"])
def test_the_audit_balances_in_records_and_kilograms(table, duplicates):
    result = clean(table, changed(SETTINGS, duplicates=duplicates))
    audit, records = result.audit, result.records
    assert list(audit.records_in) == [len(table), *(audit.records_in - audit.records_dropped)[:-1]]
    assert len(table) - audit.records_dropped.sum() == len(records)
    read_kg = table.weight_kg.sum() + 40 * 0.5
    used_kg = {"keep": 107, "drop": 97}[duplicates]
    assert records.target_kg.sum() + records.other_kg.sum() == used_kg
    assert read_kg - audit.kg_dropped.sum() == pytest.approx(used_kg)
    listed = result.dropped.groupby("reason").kg.sum()
    assert list(audit.set_index("rule").kg_dropped[listed.index]) == pytest.approx(list(listed))


def test_harvest_counts_landings_that_catch_rates_drop(table):
    result = commercial_harvest(canonical_rows(table), REGIONS, YEARS, SETTINGS)
    assert result.harvest.set_index(["year", "month", "fleet", "sector"]).harvest_kg.to_dict() == {
        (2000, 7, "inshore", "pot"): 30,
        (2000, 7, "offshore", "pot"): 35,
        (2001, 1, "inshore", "other"): 20,
        (2001, 1, "inshore", "pot"): pytest.approx(80 + 101 + 6.3),
        (2001, 1, "inshore", "trawl"): 10,
        (2001, 7, "inshore", "pot"): 20,
        (2002, 1, "inshore", "pot"): 10,
        (2003, 6, "inshore", "pot"): 20,
    }
    assert result.audit.set_index("rule").records_dropped["neither weight nor number"] == 1
    assert result.audit.kg_in.iloc[-1] == pytest.approx(result.harvest.harvest_kg.sum())
    assert result.notes["duplicates"]["rows"] == 1 and result.notes["no_region"]["rows"] == 2
    assert "unrecorded" in [found.name for found in result.notes["warnings"]]
    assert result.boats.query("period == 'year'").month.isna().all()
    assert set(result.boats.boats) == {1}


def test_neither_row_order_nor_other_years_change_the_records(table):
    tie = table.iloc[[4]].assign(grid="B1", boat="B0")
    table = pd.concat([table, tie], ignore_index=True)
    inside = table[table.date.between("2000-07-01", "2003-06-30")]
    records = clean(table).records.astype(str)
    for seed in range(3):
        assert clean(inside.sample(frac=1, random_state=seed)).records.astype(str).equals(records)


def test_a_stock_with_no_second_species(table):
    result = clean(table, changed(SETTINGS, other_species=[]), cutoff=None, other_weight=None)
    assert list(result.records.target_kg) == [65, 10, 6.3, 20, 20]


def test_a_record_needs_the_covariates_of_the_model(table):
    table["engine"] = np.where(table.date == "2001-07-01", 0.0, 90.0)
    settings = changed(SETTINGS, extra_columns={"engine": "number"}, min_fisher_days=1)
    dropped = clean(
        table, settings, rates=CatchRates(extra_fixed_terms=["region:log(engine)"])
    ).dropped
    assert dropped.set_index("line").reason[6] == "no positive value for log(engine)"


def test_an_unusual_share_is_warned_of(table):
    found = clean(table).notes["warnings"]
    assert any(f.kind == "dropped_records" and "200 crabs" in f.text for f in found)
    lenient = clean(table, changed(SETTINGS, warn_faulty_share=0.5))
    assert not any(f.kind == "dropped_records" for f in lenient.notes["warnings"])


@pytest.mark.parametrize(
    "change", [{"weight_kg": 0, "number": 0}, {"method": "Net"}, {"grid": None}]
)
def test_dropping_everything_is_an_input_error(table, change):
    with pytest.raises(InputError, match="No logbook record is left"):
        clean(table.assign(**change))


def test_methods_match_by_whole_word():
    assert method_sectors("Crab POT (collapsible)", SETTINGS) == ["pot"]
    assert method_sectors("Spot fishing", SETTINGS) == []
    assert method_sectors("Trawl-mesh pot", SETTINGS) == ["pot", "trawl"]
    named = changed(SETTINGS, pot_methods=["pot", "trawl-mesh pot"])
    assert method_sectors("Trawl-mesh pot", named) == ["pot"]


@pytest.fixture
def config(queensland):
    rates = CatchRates(index="commercial")
    return changed(queensland, years=YEARS, logbook=SETTINGS, catch_rates=rates, pot_offset=None)


def test_a_sound_logbook_has_no_problems(config, table):
    assert logbook_problems(config, {"logbook": table, "regions": REGIONS}) == []
    assert logbook_problems(config, {}) == []


@pytest.mark.parametrize(
    ("section", "values", "message"),
    [
        ("logbook", {"species": ["blu"]}, "Did you mean 'Blue'"),
        ("logbook", {"pot_methods": ["creel"]}, "pot_methods matches no landing"),
        ("logbook", {"trawl_methods": ["trawl", "inverted"]}, "both a pot and a trawl"),
        ("logbook", {"default_fleet": "inshor"}, "Did you mean 'inshore'"),
        ("logbook", {"region_fleets": {"Cost": "offshore"}}, "Did you mean 'Coast'"),
        ("logbook", {"other_species": []}, "targeting needs"),
        ("catch_rates", {"index": "comercial"}, "Did you mean 'commercial'"),
        ("catch_rates", {"index": "pre_recruits"}, "Set its measure"),
        ("catch_rates", {"fleet_indices": {"north": "commercial"}}, "names 'north'"),
        ("catch_rates", {"extra_fixed_terms": ["year:engine"]}, "names 'engine'"),
        ("catch_rates", {"extra_random_terms": ["pots"]}, "names 'pots'"),
        ("catch_rates", {"region_weights": {"Bay": 1}}, "lacks Coast"),
        ("years", {"last": 2005}, "no landings in 2004–05"),
    ],
)
def test_problems_are_found_up_front(config, table, section, values, message):
    config = changed(config, **{section: changed(getattr(config, section), **values)})
    assert message in " ".join(logbook_problems(config, {"logbook": table, "regions": REGIONS}))


def test_missing_columns_are_found(config, table):
    by_pots = changed(config, catch_rates=CatchRates(effort="PotLifts"))
    assert (
        "no pot row has a number"
        in logbook_problems(by_pots, {"logbook": table.assign(pots=np.nan), "regions": REGIONS})[0]
    )
    unnamed = changed(config, logbook=Logbook(default_fleet="inshore"), targeting=None)
    found = " ".join(logbook_problems(unnamed, {"logbook": table, "regions": REGIONS}))
    assert "List those assessed under logbook.species" in found and "mean_weight_kg" in found
