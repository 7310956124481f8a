"""A table that cannot be read for certain is refused, with the place and the remedy."""

import gzip

import pytest

from crabstock.config.data import Source
from crabstock.errors import InputError
from crabstock.tables import cells, delimited
from crabstock.tables.layouts import (
    FISHING_POWER,
    HARVEST,
    POT_COUNTS,
    RECREATIONAL,
    REGIONS,
)
from crabstock.tables.read import read_table

POTS = "date,region,pots\n"
CATCH = "year,month,fleet,harvest_kg\n"


@pytest.mark.parametrize(
    ("layout", "content", "expected"),
    [
        (HARVEST, CATCH + "2000,1,a,-3", "line 2, column 'harvest_kg': '-3' is negative"),
        (HARVEST, CATCH + "2000,1,a,inf", "'inf' is not a number"),
        (HARVEST, CATCH + "2000,1,a,1e300", "impossibly large"),
        (HARVEST, CATCH + "2000,13,a,1", "'13' is not a month"),
        (HARVEST, CATCH + "98,1,a,1", "Write the year in full"),
        (HARVEST, CATCH + "2000.5,1,a,1", "not a whole number"),
        (HARVEST, CATCH + "2000,1,,1", "column 'fleet': the value is missing"),
        (HARVEST, CATCH + "2000,1,#REF!,1", "spreadsheet error"),
        (HARVEST, CATCH + "2000,1,a,1\n2000,Jan,A,2", "line 3: this is a duplicate of line 2"),
        (HARVEST, [CATCH + "2000,1,a,1"] * 2, "my table 1.csv, line 2 (year 2000"),
        (HARVEST, CATCH + "2000,1,a,1\n2000,2,a,1,234", "line 3: it has 5 cells for 4 headers"),
        (HARVEST, CATCH + "2000,1,a,1,234", "line 2: it has 5 cells"),
        (HARVEST, CATCH + "2000,1,a,1\n2000,2", "line 3: it has 2 cells"),
        (HARVEST, CATCH + "2000,1,a,1\nTotal,,,1\n2000,2,a,1", "line 3, column 'year'"),
        (HARVEST, CATCH + '2000,1,a,"1,234"', "data.harvest.decimal"),
        (HARVEST, CATCH.replace(",", ";") + "2000;1;a;1.234", "data.harvest.decimal"),
        (HARVEST, CATCH + '2000,1,a,1.234\n2000,2,a,"1,5"', "data.harvest.decimal"),
        (HARVEST, CATCH + '2000,1,"a,1\n2000,2,a,1', "line 2: a cell opens with a quote"),
        (HARVEST, CATCH + '2000,1,"a,1\n2000,2,a",1', "line 2: a cell opens with a quote"),
        (HARVEST, "year,month,fleet,harvest_t\n2000,1,a,-1", "is negative"),
        (HARVEST, "year,month,flet,harvest_kg\n", "Did you mean 'flet'? Give your header for it"),
        (HARVEST, "year,month,fleet,catch\n", "data.harvest.columns.harvest_kg"),
        (HARVEST, "year,month,fleet,harvest_kg,Year\n", "columns 1, 5 have the same header"),
        (HARVEST, [CATCH + "2000,1,a,1", "sector," + CATCH + "x,2000,2,a,1"], "'sector' is miss"),
        (HARVEST, "2000,1,a,1\n", "no header row"),
        (HARVEST, CATCH, "no rows under the header"),
        (HARVEST, "", "is empty"),
        (HARVEST, CATCH + "2000,1,a\0,1", "line 2 has a NUL character"),
        (HARVEST, gzip.compress(CATCH.encode(), mtime=0)[:-6], "Cannot read"),
        (HARVEST, b"\xd0\xcf\x11\xe0\xa1\xb1", ".xls"),
        (HARVEST, b"PK\x03\x04 cut short", "no readable workbook"),
        (HARVEST, b"PAR1 cut short", "Cannot read"),
        (FISHING_POWER, "year,power\n2000,0", "'0' is not above zero"),
        (POT_COUNTS, POTS + "2003-02-30,a,1", "'2003-02-30' is not a possible date"),
        (POT_COUNTS, POTS + "01/02/2003,a,1", "data.pot_counts.date_order"),
        (POT_COUNTS, POTS + "13-12-03,a,1", "could be day first or year first"),
        (POT_COUNTS, POTS + "13/2/2003,a,1\n14/2/2003,a,1\n2/15/2003,a,1", "line 4, column 'date'"),
        (REGIONS, "grid,region\n1,é\n".encode() + b"2,\xe9\n", "line 3: this is not utf-8"),
        (
            RECREATIONAL,
            "programme,fishing_year,target_kept,other_kept,unspecified_kept\na,2018-20,1,1,1",
            "'2018-20' is not a fishing year",
        ),
    ],
)
def test_refusal(refusal, layout, content, expected):
    message = refusal(content, layout)
    assert expected in message
    assert "my table" in message


def test_every_kind_of_problem_is_listed_once_with_a_count(refusal):
    rows = "2003-01-01,a,-1\n" * 1200 + "\nsoon,a,1\n2003-01-01,,1\n1,2,3,4\n"
    message = refusal("A title\n" + POTS + rows, POT_COUNTS)
    assert message.startswith("4 problems")
    assert len(message) < 1500
    for part in ("line 3, column 'pots'", "1,200 lines", "line 1204,", "line 1205,", "line 1206:"):
        assert part in message


def test_mistakes_in_the_source(refusal, tmp_path):
    text = CATCH + "2000,1,a,1"
    assert "Did you mean 'fleet'" in refusal(text, HARVEST, columns={"fleets": "x"})
    assert "'Gear' is missing" in refusal(text, HARVEST, columns={"sector": "Gear"})
    with pytest.raises(InputError, match="twice"):
        read_table(Source(path=[str(tmp_path / "my table 1.csv")] * 2), HARVEST)
    with pytest.raises(InputError, match=r"data\.harvest\.path"):
        read_table(Source(path=[str(tmp_path / "absent.csv")]), HARVEST)


def test_row_limit(refusal, monkeypatch):
    monkeypatch.setattr(cells, "MAX_ROWS", 3)
    assert "limit of 3 rows" in refusal(POTS + "2003-01-01,a,1\n" * 4, POT_COUNTS)


def test_reading_stops_at_the_row_limit(refusal, monkeypatch):
    monkeypatch.setattr(cells, "MAX_ROWS", 300)
    monkeypatch.setattr(delimited, "BLOCK_CHARACTERS", 100)
    unreadable = '2003-01-01,"a,1\n'
    message = refusal(POTS + "2003-01-01,a,1\n" * 1000 + unreadable, POT_COUNTS)
    assert "my table 1.csv has more than the limit of 300 rows" in message
