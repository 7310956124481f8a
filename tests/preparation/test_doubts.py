"""Each kind of slip draws its warning, and sound inputs draw none."""

import pandas as pd
import pytest

from crabstock.companions.checks import companion_problems
from crabstock.companions.settings import CompanionSettings
from crabstock.config.excerpt import part_of
from crabstock.config.load import load_config
from crabstock.config.setting_doubts import setting_doubts
from crabstock.config.sources import locate_sources, sources_in_use
from crabstock.estimation.setup_problems import setup_problems
from crabstock.paths import WORKFLOW
from crabstock.preparation.model_tables.input_checks import problems_in_files

CONFIGS = {
    name: WORKFLOW / f"data/templates/{name}.yaml" for name in ("prepared", "logbook", "companions")
}
CONFIGS |= {
    "raw": WORKFLOW / "data/samples/raw.yaml",
    "tabled": WORKFLOW / "data/samples/prepared.yaml",
}
KG = "Landed kg"


@pytest.fixture
def doubts(tmp_path, noted):
    """The warnings by name, once a table has been changed."""

    def doubts(stock, table=None, change=None, **settings):
        config = locate_sources(load_config([CONFIGS[stock]], settings))
        if table:
            source = getattr(config.data, table)
            change(pd.read_csv(source.path[0])).to_csv(file := tmp_path / "mine.csv", index=False)
            given = source.model_dump() | {"path": str(file)}
            config = locate_sources(
                load_config([CONFIGS[stock]], settings | {"data": {table: given}})
            )
        sources = sources_in_use(config)
        if config.companions:
            assert companion_problems(part_of(config, CompanionSettings), sources) == []
        else:
            assert problems_in_files(config, sources) == []
        return {found.name: found for found in (*noted, *setting_doubts(config))}

    return doubts


def times(column, factor, rows):
    def change(table):
        chosen = table.eval(rows) if isinstance(rows, str) else table.index == rows
        return table.assign(
            **{column: table[column].astype(float).mask(chosen, table[column] * factor)}
        )

    return change


def with_total(name):
    def change(table):
        parts = {"boats": 0.8, "shore": 0.2, name: 1}
        return pd.concat(
            table.assign(sector=s, harvest_kg=table.harvest_kg * p) for s, p in parts.items()
        )

    return change


def in_coarse_bins(table):
    table = table.assign(size_mm=(table.size_mm - 60) // 30 * 30 + 75)
    return table.groupby(list(table.columns[:-1]), as_index=False).sum()


@pytest.mark.parametrize("stock", CONFIGS)
def test_sound_inputs_draw_no_warning(doubts, stock):
    assert doubts(stock) == {}


@pytest.mark.parametrize(
    ("stock", "table", "change", "name", "words"),
    [
        ("prepared", "harvest", times("harvest_kg", 10, 50), "outlier.harvest", "line 52"),
        ("prepared", "harvest", times("harvest_kg", 1e-3, 50), "outlier.harvest", "2.1554 is 1/9"),
        (
            "prepared",
            "harvest",
            times("harvest_kg", 1e3, "year == 2012"),
            "outlier.harvest",
            "all year",
        ),
        (
            "prepared",
            "harvest",
            times("harvest_kg", 1e-3, "year > 2012"),
            "outlier.harvest",
            "from here on",
        ),
        ("prepared", "indices", times("value", 10, 191), "outlier.indices", "line 193"),
        (
            "prepared",
            "size_compositions",
            times("count", 100, 40),
            "outlier.size_compositions",
            "line 42",
        ),
        ("prepared", "harvest", with_total("Total"), "total.harvest", "'Total'"),
        ("prepared", "harvest", with_total("Statewide"), "total.harvest", "'Statewide'"),
        ("prepared", "harvest", lambda t: t[:-3], "gap.commercial", "stops at 2020-09"),
        ("prepared", "harvest", lambda t: t.drop([40, 41]), "gap.commercial", "2008-05, 2008-06"),
        ("prepared", "harvest", lambda t: t[4:], "gap.commercial", "2005-01"),
        ("prepared", "size_compositions", in_coarse_bins, "coarse_sizes.observers", "bins_mm"),
        (
            "tabled",
            "biology_at_size",
            times("weight_kg", 1e3, "size_mm > 0"),
            "biology.weight",
            "no crab",
        ),
        (
            "tabled",
            "biology_at_size",
            times("weight_kg", 10, 8),
            "outlier.biology_at_size",
            "line 10",
        ),
        (
            "tabled",
            "biology_at_size",
            lambda t: t.assign(mature=1 - t.mature),
            "biology.maturity",
            "fewer",
        ),
        ("logbook", "logbook", times(KG, 100, 3000), "outlier.logbook", "line 3002"),
        ("logbook", "logbook", times(KG, 1e3, "date > '2014'"), "unit.logbook", "in 2014"),
        (
            "logbook",
            "logbook",
            lambda t: t[t.date < "2020-05"],
            "gap.commercial",
            "stops at 2020-04",
        ),
        ("logbook", "logbook", lambda t: pd.concat([t, t[:40]]), "duplicates", "line 7454"),
        ("logbook", "logbook", lambda t: t.replace({"SIM12": "Total"}), "total.logbook", "'boat'"),
        ("raw", "recreational", times("target_kept", 100, 2), "outlier.recreational", "line 4"),
        ("raw", "pot_counts", times("pots", 10, 2), "outlier.pot_counts", "line 4"),
        ("raw", "beam_trawl", times("area_swept_ha", 1e4, 2), "outlier.beam_trawl", "line 4"),
        ("companions", "catch_effort", times("effort", 10, 20), "outlier.catch_effort", "line 22"),
        (
            "companions",
            "size_frequencies",
            times("size_mm", 10, 20),
            "outlier.size_frequencies",
            "line 22",
        ),
    ],
)
def test_a_slip_in_a_table(doubts, stock, table, change, name, words):
    assert words in doubts(stock, table, change)[name].text


def test_rows_of_zero_say_that_months_were_closed(doubts):
    assert doubts("prepared", "harvest", times("harvest_kg", 0, "year == 2020 and month > 9")) == {}


def test_a_closed_year_of_a_logbook_is_no_gap(doubts):
    def closed(table):
        is_closed = table.date.str.startswith("2010")
        return pd.concat([table[~is_closed], table[is_closed][:1].assign(**{KG: 0})])

    assert doubts("logbook", "logbook", closed) == {}


def test_a_boats_catch_is_shown_only_on_the_screen(doubts):
    warning = doubts(
        "logbook", "logbook", lambda t: t.assign(**{KG: t[KG].mask(t.index == 9, 9510)})
    )["outlier.logbook"]
    assert "9,510 kg" in warning.private and "9,510" not in warning.text
    for text in (warning.text, warning.private):
        assert "still counted as harvest" in text and "mine.csv, line 11" in text


def test_how_far_a_years_landings_are_off_is_shown_only_on_the_screen(doubts):
    warning = doubts("logbook", "logbook", times(KG, 1e3, "date > '2014'"))["unit.logbook"]
    assert " times" in warning.private and " times" not in warning.text


def male(**changes):
    return {"biology": {"sexes": {"male": changes}}}


@pytest.mark.parametrize(
    ("settings", "name"),
    [
        (male(weight={"a": 0.2}), "biology.weight"),
        (male(weight={"a": 2e-7}), "biology.weight"),
        (male(maturity={"slope_per_mm": 1}), "biology.maturity"),
        (male(growth={"asymptotic_size_mm": 19.5}), "biology.growth"),
        (male(growth={"rate_per_year": 0.06}), "biology.growth"),
        (male(growth={"asymptotic_size_mm": 280}), "last_class.male"),
        ({"biology": {"natural_mortality_per_month": 0.7}}, "biology.mortality"),
        ({"logbook": {"mean_weight_kg": 800}}, "setting.logbook_weight"),
        ({"catch_rates": {"effort": None}}, "ignored_effort.pots"),
        ({"catch_rates": {"zero_catches": "drop"}}, "zero_catches"),
    ],
)
def test_a_setting_that_cannot_be_right(doubts, settings, name):
    assert name in doubts("logbook", **settings)


@pytest.mark.parametrize(
    ("settings", "name"),
    [
        ({"samples": {"observers": {"crabs": "kept"}}}, "legal_size.observers"),
        (male(growth={"asymptotic_size_mm": 145}), "biology.asymptotic_size"),
        ({}, None),
    ],
)
def test_settings_at_odds_with_the_sizes(settings, name):
    sizes = pd.read_csv(WORKFLOW / "data/templates/size_compositions.csv")
    found = setup_problems(load_config([CONFIGS["prepared"]], settings), sizes, {})
    assert [finding.name for finding in found] == ([name] if name else [])
