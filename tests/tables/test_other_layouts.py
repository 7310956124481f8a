"""Every way to write a table gives the same rows."""

import datetime

import openpyxl
import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from crabstock.config.data import Source
from crabstock.tables import layouts as of
from crabstock.tables.read import read_table


def rows(table, *columns):
    return table[list(columns)].to_numpy().tolist()


@pytest.mark.parametrize(
    "text",
    [
        "year,month,{}\n2015,1,{}\n2015,Feb,{}\n",
        "date,{}\n2015-01,{}\n2015-02,{}\n",
        "month,{}\nJan 2015,{}\n02/2015,{}\n",
        "date,{}\n2015-01-31,{}\n2015-02-01,{}\n",
    ],
)
@pytest.mark.parametrize(
    ("layout", "header", "cells"),
    [
        (of.HARVEST, "fleet,harvest_kg", "a,1"),
        (of.INDICES, "index,value", "a,1"),
        (of.CATCH_EFFORT, "catch_kg,effort", "1,1"),
        (of.SIZE_COMPOSITIONS, "sample,sex,size_mm,count", "a,M,9,2"),
        (of.OBSERVERS, "region,sex,size_from_mm,size_to_mm,count", "a,M,5,9,2"),
        (of.LOGBOOK, "boat,weight_kg", "a,1"),
        (of.POT_COUNTS, "region,pots", "a,1"),
        (of.SIZE_FREQUENCIES, "size_mm", "9"),
    ],
)
def test_each_form_of_a_month_in_each_table(read, text, layout, header, cells):
    table = read(text.format(header, cells, cells), layout)
    if "date" in table:
        assert ("has_day" in table) == ("01-31" not in text)
        table = table.assign(year=table.date.dt.year, month=table.date.dt.month)
    assert rows(table, "year", "month") == [[2015, 1], [2015, 2]]


def test_a_year_month_and_day_make_a_date(read, refusal):
    table = read("Day,Month,Year,boat,weight_kg\n3,4,2015,a,1\n", of.LOGBOOK)
    assert table.date[0] == datetime.datetime(2015, 4, 3) and "has_day" not in table
    assert "'2015-02-30'" in refusal("day,month,year,boat,weight_kg\n30,2,2015,a,1\n", of.LOGBOOK)


def test_days_of_a_month_are_summed_unless_they_repeat(read, refusal):
    text = "date,fleet,harvest_kg\n2015-01-02,a,1\n2015-01-03,a,2\n"
    assert rows(read(text, of.HARVEST), "month", "harvest_kg") == [[1, 3]]
    assert "duplicate of line 2" in refusal(text.replace("-03", "-02"), of.HARVEST)
    assert "duplicate" in refusal("date,index,value\n2015-01-02,a,1\n2015-01-03,a,2\n", of.INDICES)


def test_fishing_years_are_not_taken_for_months(refusal):
    text = "date,fleet,harvest_kg\n2009-10,a,1\n2010-11,a,2\n"
    assert "looks like a fishing year" in refusal(text, of.HARVEST)


@pytest.mark.parametrize(
    "text",
    [
        "{},size_mm,count\n{},105,2\n{},115,1\n",
        "{},size_mm,Frequency\n{},105,2\n{},115,1\n",
        "{},size_cm,N\n{},10.5,2\n{},11.5,1\n",
        "{},size_mm\n{},105\n{},115\n{},105\n",
        "{},size_mm,Number\n{},105,1\n{},115,2\n{},105,3\n",
        "{},size_from_mm,size_to_mm,count\n{},100,110,2\n{},110,120,1\n",
        "{},105,115,125,Total\n{},2,1,,3\n",
        "{},X105,X115,X125\n{},2,1,0\n",
        "{},100-110,110–120,120-130\n{},2,1,0\n",
        "{},10.5 cm,11.5 cm,12.5 cm\n{},2,1,0\n",
    ],
)
@pytest.mark.parametrize(
    ("layout", "header", "cells"),
    [
        (of.SIZE_COMPOSITIONS, "sample,year,month,sex", "a,2015,1,M"),
        (of.OBSERVERS, "region,date,sex", "a,2015-01-20,M"),
        (of.SIZE_FREQUENCIES, "date", "2015-01-20"),
        (of.BEAM_TRAWL_CRABS, "tow,sex", "a,M"),
    ],
)
def test_each_form_of_sizes_in_each_table(read, text, layout, header, cells):
    table = read(text.format(header, *[cells] * 3), layout)
    size = table.size_mm if "size_mm" in table else (table.size_from_mm + table.size_to_mm) / 2
    counts = table["count"].fillna(1).groupby(size).sum()
    assert counts[counts > 0].to_dict() == {105: 2, 115: 1}


def test_ages_with_a_plus_and_across_the_top(read):
    long = read("year,age,count\n2018-19,1,8\n2018-19,2,4\n2018-19,3+,5\n", of.AGED_ANIMALS)
    wide = read("year,1,2,3+\n2019,8,4,5\n", of.AGED_ANIMALS)
    expected = [[2019, 1, 8, False], [2019, 2, 4, False], [2019, 3, 5, True]]
    assert [rows(t, "year", "age", "count", "is_plus") for t in (long, wide)] == [expected] * 2


@pytest.mark.parametrize(
    ("header", "kg"),
    [
        ("harvest_lb", 45.359237),
        ("Harvest (pounds)", 45.359237),
        ("harvest_t", 1e5),
        ("harvest_g", 0.1),
    ],
)
def test_a_header_gives_the_unit(read, header, kg):
    assert read(f"date,fleet,{header}\n2015-01,a,100\n", of.HARVEST).harvest_kg[0] == pytest.approx(
        kg
    )


def test_a_header_in_thousands_or_against_the_config_is_refused(refusal):
    text = "date,fleet,{}\n2015-01,a,100\n"
    thousands = {"harvest_kg": "Catch 1000 lb"}
    assert "Convert" in refusal(text.format("Catch 1000 lb"), of.HARVEST, columns=thousands)
    assert "weight_unit to lb" in refusal(text.format("harvest_lb"), of.HARVEST, weight_unit="t")


def test_the_config_gives_a_column_that_the_file_lacks(read, refusal):
    text = "year,harvest_kg\n2015,1\n"
    table = read(text, of.HARVEST, values={"fleet": "pot", "month": 7})
    assert rows(table, "year", "month", "fleet") == [[2015, 7, "pot"]]
    assert "data.harvest.values.fleet" in refusal(text, of.HARVEST, values={"month": 7})
    assert "remove data.harvest.values.year" in refusal(text, of.HARVEST, values={"year": 2000})


def test_a_date_typed_as_a_number_in_a_1904_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.epoch = MAC_EPOCH
    for row in (["date", "size_mm"], [20150302, 9], [40603, 9]):
        book.active.append(row)
    book.save(file := tmp_path / "sizes.xlsx")
    dates = read_table(Source(path=str(file)), of.SIZE_FREQUENCIES).date
    assert list(dates) == [datetime.datetime(2015, 3, 2)] * 2


@pytest.mark.parametrize(
    ("layout", "text", "unread"),
    [
        (of.AGED_ANIMALS, "year,age,Fish\n2015,1,30\n2015,2,14\n", "'Fish'"),
        (of.LOGBOOK, "date,boat,weight_kg,Days fished\n2015-01-02,a,1,4\n", "'Days fished'"),
        (of.LOGBOOK, "date,boat,weight_kg,Spp\n2015-01-02,a,1,x\n", "'Spp'"),
        (of.AGED_ANIMALS, "year,age,Reader\n2015,1,a\n2015,1,b\n", None),
    ],
)
def test_an_unread_column_that_matters_is_warned_of(read, noted, layout, text, unread):
    read(text, layout)
    found = [(f.kind, f"{unread} went unread" in f.text) for f in noted]
    assert found == [("unread_column", True)] * bool(unread)


@pytest.mark.parametrize("header", ["<1,2,3,4", "1,2,3,over 3", "1,2,?,3", "1,2,,3", "1e0,2,3,4"])
def test_no_class_of_a_wide_table_is_left_out(refusal, header):
    assert "is no size or age" in refusal(f"year,{header}\n2019,8,4,5,6\n", of.AGED_ANIMALS)


def test_a_vague_count_is_read_or_refused_however_it_is_written(read, refusal):
    text = "year,age,Number\n2019,1,{}\n2019,2,700\n2019,3,90\n"
    assert read(text.format("1.4e3"), of.AGED_ANIMALS)["count"].tolist() == [1400, 700, 90]
    assert "line 2" in refusal(text.format("about 1400"), of.AGED_ANIMALS)


def test_a_name_written_as_a_number_is_one_name(read):
    files = [f"date,fleet,harvest_kg\n2015-0{n},{fleet},9\n" for n, fleet in [(1, 12), (2, 12.0)]]
    assert read(files, of.HARVEST).fleet.tolist() == ["12", "12"]
