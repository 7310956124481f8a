"""The data that users really have: early landings, counts, codes, proportions and blanks."""

import pandas as pd
import pytest

from crabstock.config.load import load_config
from crabstock.config.setting_doubts import setting_doubts
from crabstock.config.sources import locate_sources, sources_in_use
from crabstock.errors import InputError
from crabstock.paths import WORKFLOW
from crabstock.preparation.logbook.harvest import commercial_harvest
from crabstock.preparation.logbook.rows import canonical_rows
from crabstock.preparation.model_tables.assemble import model_table
from crabstock.preparation.model_tables.input_checks import problems_in_files
from crabstock.preparation.model_tables.needs import Needs
from crabstock.tables.layouts import LAYOUTS
from crabstock.tables.read import read_table

TEMPLATES = WORKFLOW / "data/templates"
EARLY = {"years": {"first": 2002}}


class Stock:
    """A template, with some tables replaced. Each is its text, or a frame, or that and its keys."""

    def __init__(self, folder, template, settings=None, **tables):
        data = {}
        for name, table in tables.items():
            table, keys = table if isinstance(table, tuple) else (table, {})
            text = table if isinstance(table, str) else table.to_csv(index=False)
            (file := folder / f"{name}.csv").write_text(text, encoding="utf-8")
            data[name] = {"path": str(file), **keys}
        given = {**(settings or {}), "data": data}
        self.config = locate_sources(load_config([TEMPLATES / f"{template}.yaml"], given))
        self.problems = problems_in_files(self.config, sources_in_use(self.config))

    def read(self, name):
        source = getattr(self.config.data, name)
        return source and read_table(source, LAYOUTS[name])

    def table(self, name):
        return model_table(name, self.read(name), Needs.of(self.config))

    def harvest(self):
        rows, config = canonical_rows(self.read("logbook")), self.config
        other = self.read("other_harvest")
        return commercial_harvest(rows, None, config.years, config.logbook, other).harvest


def sample(name):
    return pd.read_csv(TEMPLATES / f"{name}.csv")


def names(noted):
    return {found.name for found in noted}


def test_yearly_landings_from_before_the_logbook_follow_its_first_seasons(tmp_path, noted):
    early = "Year,Landings (t)\n2001,1\n2002,12\n2003,0\n2004,14\n"
    stock = Stock(tmp_path, "logbook", EARLY, other_harvest=early)
    assert not stock.problems and not noted
    harvest = stock.harvest()
    by_year = harvest.groupby("year").harvest_kg.sum()
    logged = sample("logbook").assign(date=lambda rows: pd.to_datetime(rows.date))
    assert by_year[:3].tolist() == pytest.approx([12e3, 0, 14e3])
    assert by_year[3:].sum() == pytest.approx(logged["Landed kg"].sum())
    season = logged[logged.date < "2010"].groupby(logged.date.dt.month)["Landed kg"].sum()
    spread = harvest[harvest.year == 2002].harvest_kg
    assert spread.tolist() == pytest.approx(list(12e3 * season / season.sum()))


def test_other_landings_by_month_and_by_fishing_year(tmp_path):
    years = {"years": {"first": 2005, "start_month": 7}}
    by_month = Stock(
        tmp_path, "catch-rates", years, other_harvest="year,month,harvest_kg\n2004,8,5"
    )
    assert by_month.harvest().iloc[0].tolist() == [2004, 8, "commercial", "other records", 5]
    years["years"]["first"] = 2004
    by_year = Stock(
        tmp_path, "catch-rates", years, other_harvest="fishing_year,harvest_kg\n2003-04,5"
    )
    own = by_year.harvest().query("sector != 'pot'")
    assert (own.year * 100 + own.month).agg(["min", "max"]).tolist() == [200307, 200406]


@pytest.mark.parametrize(("sector", "is_refused"), [("", True), ("pot", True), ("net", False)])
def test_landings_that_the_logbook_has_too_are_refused(tmp_path, sector, is_refused):
    text = f"year,sector,harvest_kg\n2010,{sector},5\n" if sector else "year,harvest_kg\n2010,5\n"
    problems = Stock(tmp_path, "logbook", other_harvest=text).problems
    assert ["other_harvest.csv, line 2" in problem for problem in problems] == [True] * is_refused


def test_a_harvest_table_beside_a_logbook_is_said_to_replace_it(tmp_path, noted):
    (problem,) = Stock(tmp_path, "logbook", EARLY).problems
    assert "data.other_harvest" in problem
    rows = pd.DataFrame({"year": range(2002, 2021), "month": 7, "fleet": "commercial"})
    rows["harvest_kg"] = 1e4 * (rows.year < 2005)
    (problem,) = Stock(tmp_path, "logbook", EARLY, harvest=rows[:3]).problems
    assert "data.other_harvest" in problem
    assert not Stock(tmp_path, "logbook", EARLY, harvest=rows).problems
    assert "left_out.logbook" in names(noted)


def test_years_before_a_logbook_are_unknown(tmp_path, noted):
    stock = Stock(tmp_path, "catch-rates", EARLY)
    assert stock.harvest().year.min() == 2005 and names(noted) == {"gap.logbook_years"}


def test_a_logbook_of_counts_alone(tmp_path, noted):
    rows = sample("logbook")
    rows["number"] = (2 * rows.pop("Landed kg")).round()
    keys = {"columns": None}
    assert "mean_weight_kg" in Stock(tmp_path, "logbook", logbook=(rows, keys)).problems[0]
    stock = Stock(tmp_path, "logbook", {"logbook": {"mean_weight_kg": 0.5}}, logbook=(rows, keys))
    assert stock.harvest().harvest_kg.sum() == rows.number.sum() / 2 and not noted


@pytest.mark.parametrize("unknown", ["NA", None])
def test_codes_are_given_their_meanings(tmp_path, noted, unknown):
    sizes = sample("size_compositions").assign(sex=1.0)
    assert ".codes" in Stock(tmp_path, "prepared", size_compositions=sizes).problems[0]
    coded = sizes, {"codes": {"sex": {1: "male", 2: "female"}}}
    assert set(
        Stock(tmp_path, "prepared", size_compositions=coded).read("size_compositions").sex
    ) == {"male"}
    rows = sample("logbook")
    rows.loc[:19, "pots"] = 999
    stock = Stock(tmp_path, "logbook", logbook=(rows, {"codes": {"pots": {999: unknown}}}))
    assert stock.read("logbook").pots.isna().sum() == 20 and not noted


@pytest.mark.parametrize("whole", [1, 100])
def test_proportions_need_a_sample_size(tmp_path, noted, whole):
    sizes = sample("size_compositions")
    crabs = sizes.groupby(["year", "month"])["count"].transform("sum")
    shares = sizes.assign(count=(whole * sizes["count"] / crabs).round(3))
    assert not Stock(
        tmp_path, "prepared", size_compositions=shares.assign(sample_size=crabs)
    ).problems
    assert not noted
    Stock(tmp_path, "prepared", size_compositions=shares)
    assert names(noted) == {"unit.proportions_observers"}


def test_one_table_of_catch_and_index_with_blanks(tmp_path, noted):
    rows = pd.DataFrame({"year": range(2005, 2022), "catch": 15e3, "cpue": 1.0})
    rows.loc[:4, "cpue"] = rows.loc[16, "catch"] = None
    rows.loc[9, "cpue"] = 0
    harvest = {"columns": {"harvest_kg": "catch"}, "values": {"month": 6, "fleet": "commercial"}}
    index = {"columns": {"value": "cpue"}, "values": {"month": 6, "index": "catch_rate"}}
    years = {"years": {"last_survey_month": 6}}
    stock = Stock(tmp_path, "prepared", years, harvest=(rows, harvest), indices=(rows, index))
    assert (len(stock.table("harvest")), len(stock.table("indices"))) == (16, 11)
    assert names(noted) == {"zero_catches.indices"}
    read_table(stock.config.data.indices, LAYOUTS["indices"], (said := []).append)
    assert "Left out: 5 rows with no cpue" in said[0]
    rows.loc[3, "catch"] = None
    with pytest.raises(InputError, match="line 5: the row has no harvest"):
        Stock(tmp_path, "prepared", years, harvest=(rows, harvest)).table("harvest")


@pytest.mark.parametrize(
    ("template", "tables"),
    [("prepared", ["harvest", "indices", "size_compositions"]), ("catch-rates", ["logbook"])],
)
def test_a_newer_year_of_data_is_warned_of(tmp_path, noted, template, tables):
    Stock(tmp_path, template, {"years": {"first": 2007}})
    assert not noted
    Stock(tmp_path, template, {"years": {"last": 2019}})
    assert names(noted) == {f"left_out.later_{name}" for name in tables}


def test_the_start_of_the_year_under_way_is_not(tmp_path, noted):
    rows = sample("logbook").query("date < '2020-04'")
    assert not Stock(tmp_path, "catch-rates", {"years": {"last": 2019}}, logbook=rows).problems
    assert not noted


def test_a_mistyped_name_is_one_problem(tmp_path):
    sizes = sample("size_compositions")
    sizes.loc[0, "sample"] = "observer"
    assert len(Stock(tmp_path, "prepared", size_compositions=sizes).problems) == 1


def test_a_sex_that_the_gear_cannot_catch(tmp_path, noted):
    sizes = sample("size_compositions")
    male = Stock(tmp_path, "prepared").config.biology.sexes["male"].model_dump(exclude_unset=True)
    both = pd.concat([sizes, sizes.assign(sex="female")])
    Stock(tmp_path, "prepared", {"biology": {"sexes": {"female": male}}}, size_compositions=both)
    assert names(noted) == {"setting.observers_female"}


@pytest.mark.parametrize("template", ["prepared", "logbook"])
def test_spawning_biomass_is_a_true_weight_or_is_warned_of(template):
    file = TEMPLATES / f"{template}.yaml"
    assert sum(load_config([file]).biology.spawning_fractions) == pytest.approx(1)
    config = load_config([file], {"biology": {"spawning_fractions": [0.5] * 12}})
    assert names(setting_doubts(config)) == {"biology.spawning_fractions"}
