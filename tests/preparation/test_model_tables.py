import pytest

from crabstock.config.data import Source
from crabstock.config.load import load_config
from crabstock.config.sources import locate_sources
from crabstock.errors import InputError
from crabstock.paths import WORKFLOW
from crabstock.preparation.model_tables.assemble import assemble
from crabstock.preparation.model_tables.needs import Needs

NEEDS = {
    "years": {"first": 2001, "last": 2003, "start_month": 7},
    "sizes": {"first_midpoint_mm": 100, "width_mm": 10, "classes": 3},
    "fleets": ["Pot"],
    "surveyed_fleets": [],
    "indices": {
        "Rate": {"largest_cv": 5, "months": [1]},
        "Late": {"largest_cv": None, "months": []},
    },
    "samples": ["Kept", "Unseen"],
    "sampled_sexes": {"Kept": ["male"], "Unseen": ["male"]},
    "binned_samples": [],
    "joint_samples": [],
    "shell_samples": [],
    "sexes": ["male"],
    "tabled": {"weight_kg": ["male"], "recruit_share": ["male"]},
    "tabled_growth": ["male"],
    "tags": None,
    "moulting": [],
    "fitted": {},
    "covariates": {},
}
TABLES = {
    "harvest": "year,month,fleet,harvest_kg\n2003,6,POT,3\n2001,7,pot,0\n2000,7,pot,1\n2003,7,x,9",
    "indices": "index,year,month,value,cv\nrate,2003,1,3,.3\nrate,2002,1,2,.2\nrate,2001,1,1,.1\n",
    "size_compositions": "sample,year,month,sex,size_mm,count\nkept,2001,1,M,110,4\n",
    "biology_at_size": "size_mm,weight_kg,recruit_share\n120,3,0\n110,2,0.25\n100,1,0.75\n",
    "growth_transition": "from_mm,to_mm,probability\n100,100,.4\n100,110,.6\n110,120,1\n120,120,1",
}


def assembled(folder, needs=None, derived=None, **changes):
    sources = {}
    for name, text in (TABLES | changes).items():
        if text is not None:
            (folder / f"{name}.csv").write_text(text)
            sources[name] = Source(path=[str(folder / f"{name}.csv")])
    return assemble(Needs(**NEEDS | (needs or {})), sources, derived or {})


def test_tables_are_cut_to_the_years_renamed_and_sorted(tmp_path, caplog, noted):
    caplog.set_level("INFO")
    tables = assembled(tmp_path)
    assert tables["harvest"].to_numpy().tolist() == [
        [2000, 7, "Pot", "all", 1],
        [2001, 7, "Pot", "all", 0],
        [2003, 6, "Pot", "all", 3],
    ]
    assert tables["indices"].iloc[0].tolist() == ["Rate", 2001, 1, 1, 0.1]
    assert tables["size_compositions"].iloc[0].tolist() == ["Kept", 2001, 1, "male", 110, 4]
    assert "left out 1 row outside" in caplog.text
    assert {"left_out.late", "left_out.unseen"} <= {found.name for found in noted}


def test_biology_without_a_sex_serves_both(tmp_path):
    tables = assembled(tmp_path, {"sexes": ["female", "male"]})
    assert tables["biology_at_size"]["sex"].tolist() == ["female"] * 3 + ["male"] * 3
    assert tables["biology_at_size"]["weight_kg"].tolist() == [1, 2, 3] * 2
    assert tables["growth_transition"]["probability"].tolist() == [0.4, 0.6, 1, 1] * 2


def test_derived_files_are_joined_unless_a_prepared_table_is_given(tmp_path):
    header = "year,month,fleet,sector,harvest_kg\n"
    files = [tmp_path / name for name in ("a.csv", "b.csv", "c.csv")]
    files[0].write_text(header + "2001,1,Pot,pot,1\n2002,1,Pot,pot,2\n2003,1,Pot,pot,3\n")
    files[1].write_text(header + "2001,1,Pot,recreational,0.125\n")
    files[2].write_text(header)
    derived = {"harvest": [str(file) for file in files]}
    joined = assembled(tmp_path, derived=derived, harvest=None)["harvest"]
    assert joined["harvest_kg"].tolist() == [1, 0.125, 2, 3]
    assert assembled(tmp_path, derived=derived)["harvest"]["harvest_kg"].sum() == 4


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        ("harvest", "POT", "pots", "line 2, column 'fleet': 'pots' is not under `fleets`"),
        ("harvest", "2001,7,pot,0\n", "", "1 fishing year: 2001–02. If nothing was caught"),
        ("harvest", "2003,6,POT,3\n", "", "1 fishing year: 2002–03"),
        ("indices", "rate,2003", "rat,2003", "Did you mean 'Rate'"),
        ("indices", "2003,1", "2004,1", "index 'Rate' has 2 values"),
        ("indices", ",200", ",190", "no index has a value"),
        ("indices", "3,.3", "-3,.3", "'-3' is negative"),
        ("indices", ".2", "", "line 3, column 'cv': index 'Rate' has no cv"),
        ("indices", ".2", "20", "looks like a percentage"),
        ("indices", "2003,1", "2003,2", "indices.Rate.below_size_mm"),
        ("size_compositions", "kept", "caught", "'caught' is not under `samples`"),
        ("size_compositions", ",M,", ",F,", "sex 'female' is not modelled"),
        ("size_compositions", "110", "11", "data.size_compositions.size_unit to cm"),
        ("size_compositions", "110", "1100", "size_unit to mm"),
        ("size_compositions", "110", "105", "105 mm is not a class midpoint"),
        ("size_compositions", "110", "130", "130 mm is outside"),
        ("biology_at_size", "120,3,0\n", "", "no row for 120 mm"),
        ("biology_at_size", "0.75", "0.7", "sum to 0.95"),
        ("biology_at_size", "110,2", "110,", "line 3, column 'weight_kg'"),
        ("biology_at_size", "weight_kg", "mass", "column 'weight_kg' is missing"),
        ("growth_transition", ".6", ".5998", "from 100 mm sum to 0.9998"),
        ("growth_transition", "110,120,1\n", "", "no growth from 110 mm"),
        ("growth_transition", "110,120", "110,100", "line 4, column 'to_mm': crabs shrink"),
    ],
)
def test_problem(tmp_path, name, old, new, expected):
    with pytest.raises(InputError) as error:
        assembled(tmp_path, **{name: TABLES[name].replace(old, new)})
    assert expected in str(error.value)
    assert f"{name}.csv" in str(error.value)


def test_needs_ignore_settings_that_the_tables_do_not_depend_on(queensland):
    changes = {
        "biology": {
            "natural_mortality_per_month": 0.2,
            "sexes": {"male": {"growth": {"rate_per_year": 1}}},
        },
        "fleets": {"inshore": {"discard_mortality": 0.5}},
        "indices": {"commercial": {"label": "Other"}},
    }
    assert Needs.of(load_config([], changes)) == Needs.of(queensland)
    assert Needs.of(load_config([], {"years": {"last": 2018}})) != Needs.of(queensland)


def test_golden_king_crab_tables_are_accepted_whole(public_data):
    folder = public_data / "golden_king_crab"
    file = WORKFLOW / "config" / "golden_king_crab.yaml"
    config = locate_sources(load_config([file], {"data_dir": str(folder)}))
    for name, table in assemble(Needs.of(config), dict(config.data), {}).items():
        if getattr(config.data, name) is None:
            assert table.empty  # this stock has none
            continue
        assert len(table) == len((folder / f"{name}.csv").read_text().splitlines()) - 1
