import csv
import json

import numpy as np
import pandas as pd
import pytest

from crabstock.config.data import Source
from crabstock.tables.layouts import REGIONS
from crabstock.tables.names import match_names
from crabstock.tables.read import read_table
from crabstock.tables.write import read_result, write_json, write_table

FORMULAS = ["=1+1", "+1", "-2+3", "@SUM(A1)", "\t=1", "\r=1", " =1"]
LOOKALIKES = ["NA", "007", "1e5", "nan", "True", "2003-12-13", "'quoted", "", "a,\nb", "é"]


@pytest.mark.parametrize("name", ["table.csv", "table.parquet"])
def test_a_table_comes_back_exactly(tmp_path, name):
    rng = np.random.default_rng(1)
    texts = [*FORMULAS, *LOOKALIKES, None]
    count = len(texts)
    frame = pd.DataFrame(
        {
            "=text": pd.array(texts, dtype="str"),
            "real": [*rng.normal(size=count - 1) * 10.0 ** rng.integers(-99, 99, count - 1), None],
            "whole": np.arange(count) - 3,
            "flag": rng.random(count) < 0.5,
            "date": pd.date_range("2003-12-13", periods=count, unit="us"),
        }
    )
    write_table(frame, tmp_path / name)
    pd.testing.assert_frame_equal(read_result(tmp_path / name), frame, check_exact=True)
    assert [path.name for path in tmp_path.iterdir()] == [name]


@pytest.mark.parametrize("text", LOOKALIKES)
def test_a_column_of_lookalikes_stays_text(tmp_path, text):
    write_table(pd.DataFrame({"name": [text]}), tmp_path / "t.csv")
    assert read_result(tmp_path / "t.csv")["name"].tolist() == [text]


def test_no_text_cell_starts_a_formula(tmp_path):
    frame = pd.DataFrame({"=a": FORMULAS, "b": pd.Categorical(FORMULAS)})
    write_table(frame, tmp_path / "t.csv")
    with (tmp_path / "t.csv").open(newline="") as stream:
        assert {cell[0] for row in csv.reader(stream) for cell in row} == {"'", "b"}


@pytest.mark.parametrize(
    ("text", "is_marked"),
    [
        *((t, True) for t in ("2018-19", "3/4", "1-2", "SEPT2", "1 Jan", "12:30", "5%", "1,234")),
        *((t, False) for t in ("W37", "May", "Zone 3", "Marlin 2", "100 t a year")),
    ],
)
def test_text_that_a_spreadsheet_would_convert_is_marked_and_read_back(tmp_path, text, is_marked):
    write_table(pd.DataFrame({"grid": [text], "region": "a"}), file := tmp_path / "t.csv")
    assert pd.read_csv(file).grid[0] == "'" * is_marked + text
    assert read_result(file).grid[0] == read_table(Source(path=str(file)), REGIONS).grid[0] == text


def test_json_has_null_for_what_is_not_finite(tmp_path):
    write_json({"a": np.array([1, np.nan, np.inf]), np.int64(2): np.True_}, tmp_path / "t.json")
    assert json.loads((tmp_path / "t.json").read_text()) == {"a": [1, None, None], "2": True}


def test_match_names():
    names = pd.Series([" crab – MUD", "prawn", None], index=[5, 6, 7])
    assert match_names(names, ["Crab - mud"]).dropna().to_dict() == {5: "Crab - mud"}
