"""Harvests in numbers or pounds, sample sizes, bins, tables by year and another assessment."""

import numpy as np
import pytest

from crabstock.config.data import Source
from crabstock.config.load import load_config
from crabstock.errors import InputError
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.population.history import replay
from crabstock.preparation.model_tables.assemble import assemble, model_table
from crabstock.preparation.model_tables.needs import Needs
from crabstock.tables.layouts import LAYOUTS
from crabstock.tables.read import read_table
from crabstock.tables.write import write_table
from plans import plan_of
from stocks import growth_of
from varied_stocks import KNOWN, LAST_SURVEY, VARIED, legal, together

TABLED = {"weight": "table", "growth": "table"}
CHANGES = {
    "years": {"last": 2003},
    "sizes": {"first_midpoint_mm": 100, "classes": 3},
    "data": {"biology_at_size": "b.csv", "growth_transition": "g.csv"},
    "biology": {"sexes": {"male": TABLED}, "growth_months": [6]},
    "retention": {"male": legal(100)},
    "samples": {"towed": {"likelihood": "multinomial", "sexes": "joint", "bins_mm": [115]}},
}
TABLES = {
    "harvest": "year,month,fleet,harvest_kg,harvest_number\n"
    "2000,8,pot,1000,\n2002,1,pot,2000,\n2003,2,pot,,300\n2003,9,pot,50,\n2003,10,pot,7,\n",
    "indices": "index,year,month,value\ntows,2001,9,3\ntows,2002,9,2\ntows,2003,9,1\n",
    "size_compositions": "sample,year,month,sex,size_mm,count,sample_size\n"
    "towed,2001,9,M,114,4,50\ntowed,2001,9,M,115,1,50\ntowed,2001,9,F,101,5,50\n",
    "biology_at_size": "from_year,sex,size_mm,weight_kg\n"
    "2001,M,100,1\n2001,M,110,2\n2001,M,120,3\n2003,M,100,4\n2003,M,110,5\n2003,M,120,6\n",
    "growth_transition": "from_year,from_mm,to_mm,probability\n1990,100,110,1\n1990,110,120,1\n"
    "1990,120,120,1\n2002,100,120,1\n2002,110,110,1\n2002,120,120,1\n",
    "comparison": "assessment,fishing_year,spawning_biomass_kg\nOther,2002,5000\n",
}


@pytest.fixture(scope="module")
def config():
    return load_config([], together(VARIED, LAST_SURVEY, CHANGES))


def assembled(folder, config, weight_unit="kg", **changes):
    sources = {}
    for name, text in (TABLES | changes).items():
        (folder / f"{name}.csv").write_text(text)
        unit = weight_unit if name == "harvest" else "kg"
        sources[name] = Source(path=[str(folder / f"{name}.csv")], weight_unit=unit)
    return assemble(Needs.of(config), sources, {})


def problem_from(folder, config, tables):
    """By way of the files that the workflow writes."""
    files = {name: str(folder / f"ready_{name}.csv") for name in tables}
    for name, table in tables.items():
        write_table(table, files[name])
    return Problem(config, ModelTables.read(files))


def test_the_columns_reach_the_model(tmp_path, config):
    tables = assembled(tmp_path, config)
    problem = problem_from(tmp_path, config, tables)
    fishing, sizes = problem.model.fishing, problem.observations.sizes
    assert fishing.catch[fishing.catch > 0].tolist() == [1000, 2000, 300, 50]
    assert np.flatnonzero(fishing.in_numbers).tolist() == [31]
    assert sizes.by_cell(sizes.proportions).tolist() == [0.5, 0, 0.4, 0.1]
    assert sizes.compositions.input_size.tolist() == [50]
    males = [problem.model.biologies.in_year(year) for year in range(2001, 2005)]
    assert [biology.weight_kg[1, 0] for biology in males] == [1, 1, 4, 4]
    assert [growth_of(biology)[1, 11, 0, 2] for biology in males] == [0, 1, 1, 1]
    assert tables["comparison"].iloc[0].tolist() == ["Other", 2002, 5000]


def test_a_harvest_in_pounds(tmp_path, config):
    text = TABLES["harvest"].replace("harvest_kg", "harvest_lb")
    tables = assembled(tmp_path, config, "lb", harvest=text)
    model = problem_from(tmp_path, config, tables).model
    kept_kg = replay(model, model.values(KNOWN)).months.harvest_kg[0].sum(axis=(1, 2))
    assert kept_kg[:2] == pytest.approx([453.59237, 907.18474])
    assert tables["harvest"].harvest_number.sum() == 300


def test_a_harvest_in_numbers_alone(tmp_path, config):
    text = "year,month,fleet,harvest_number\n2001,1,pot,10\n2002,1,pot,0\n2003,1,pot,30\n"
    model = problem_from(tmp_path, config, assembled(tmp_path, config, harvest=text)).model
    assert model.fishing.catch[model.fishing.in_numbers].tolist() == [10, 30]


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        ("harvest", "1000,", "1000,5", "line 2: the row has a second"),
        ("harvest", ",300", ",", "line 4: the row has no harvest"),
        ("harvest", "300", "-300", "'-300' is negative"),
        ("harvest", "harvest_kg,harvest_number", "a,b", "harvest_kg"),
        ("size_compositions", "115,1,50", "115,1,", "2001-09 has two sample sizes"),
        ("size_compositions", "101,5,50", "101,5,30", "for a joint sample are both sexes'"),
        ("size_compositions", ",50", ",0", "column 'sample_size'"),
        ("size_compositions", "101", "90", "90 mm is outside"),
        ("biology_at_size", "2001,", "2002,", "rows for males start in 2002"),
        ("biology_at_size", "2003,M,120,6\n", "", "no row for males from 2003 for 120 mm"),
        ("biology_at_size", "2003,M,120", ",M,120", "line 7, column 'from_year'"),
        ("growth_transition", "2002,110,110,1\n", "", "no growth from 2002 from 110 mm"),
        ("growth_transition", "2002,110,110,1", "2002,110,110,.9", "from 110 mm sum to 0.9"),
        ("comparison", "2002", "1980", "no row is from 2001 to 2003"),
    ],
)
def test_problem(tmp_path, config, name, old, new, expected):
    with pytest.raises(InputError) as error:
        assembled(tmp_path, config, **{name: TABLES[name].replace(old, new)})
    assert expected in str(error.value)
    assert f"{name}.csv" in str(error.value)


def test_a_peel_may_end_before_the_past_limits_and_the_comparison(tmp_path):
    (limits := tmp_path / "limits.csv").write_text("fishing_year,overfishing_limit_t\n2006,170\n")
    (other := tmp_path / "other.csv").write_text(TABLES["comparison"].replace("2002", "2006"))
    shorter = {"shorter": {"years": {"last": 2005}}}
    changes = {"diagnostics": {"retrospective_peels": 1}, "scenarios": shorter}
    plan = plan_of(load_config([], together(VARIED, changes)))
    for model in ("base", "peel_1", "shorter"):
        (task,) = (task for task in plan.tasks(model) if task.name == "assemble_inputs")
        needs = Needs.model_validate_json(plan.job(task).details["needs"])
        for name, file in (("past_limits", limits), ("comparison", other)):
            table = read_table(Source(path=[str(file)]), LAYOUTS[name])
            assert model_table(name, table, needs).fishing_year.tolist() == [2006]
