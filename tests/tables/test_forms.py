"""However a table is saved, it reads as the same values."""

import csv
import datetime
import gzip
import io
import random

import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from crabstock.tables import delimited
from crabstock.tables.layout import Column, Layout
from crabstock.tables.layouts import (
    BEAM_TRAWL_CRABS,
    HARVEST,
    LOGBOOK,
    POT_COUNTS,
    REGIONS,
    SIZE_COMPOSITIONS,
)

CATCHES = Layout(
    "catches",
    (
        Column("boat", "text", "BoatMark"),
        Column("date", "date"),
        Column("kg", "weight", missing_ok=True),
    ),
)
CLEAN = "BoatMark,date,kg\n007,2003-12-13,1234.5\nRéa,2004-01-02,\n"
ROWS = [["007", pd.Timestamp(2003, 12, 13), 1234.5], ["Réa", pd.Timestamp(2004, 1, 2), None]]


def values(table):
    table = table.drop(columns=["file", "line"]).astype(object)
    return table.where(table.notna(), None).to_numpy().tolist()


def workbook(edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


FORMS = {
    "clean": CLEAN,
    **{e: CLEAN.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last newline": CLEAN.rstrip(),
    "gzip": gzip.compress(CLEAN.encode("utf-16")),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": "sep=;\n" + CLEAN.replace(",", ";").replace("1234.5", "1.234,5"),
    "thousands": CLEAN.replace("1234.5", '"1,234.50"'),
    "spaced thousands": CLEAN.replace("1234.5", "1\u202f234.5"),
    "padded": CLEAN.replace(",", " , ").replace("007", ' "007"'),
    "titles": 'Catches, "draft\nBy date\n\n' + CLEAN,
    "empty rows": CLEAN.replace("\nR", "\n\n,,\n \nR") + "\n\n",
    "totals": CLEAN + "Total,,1234.5\n\n",
    "short totals": CLEAN + "Grand total:,1234.5\n",
    "joined": CLEAN.replace("\nR", "\nBoatMark,date,kg\nR"),
    "trailing delimiter": CLEAN.replace("5\n", "5,\n").replace("2,\n", "2,,\n"),
    "reordered": 'KG,note,Date,boat mark\n1234.5,"a,\nb",2003-12-13,007\n-,x,2004-01-02,Réa\n',
    "marked": CLEAN.replace("007", "'007"),
    "split": [CLEAN[: CLEAN.index("R")], "date;boat;kg\n2004-01-02;Réa;N/A\n"],
    "excel": workbook(
        notes=[["About these catches"]],
        data=[["Title"], [], ["BoatMark", "date", "kg"], *ROWS, [], ["Total", None, 1234.5]],
    ),
    "parquet": pd.DataFrame(ROWS, columns=["BoatMark", "date", "kg"]).to_parquet(),
}


@pytest.mark.parametrize("form", FORMS)
def test_form(read, form):
    assert values(read(FORMS[form], CATCHES)) == ROWS


@pytest.mark.parametrize(
    "text",
    [
        *("2003-12-13", "2003/12/13", "20031213", "13/12/2003", "12/13/2003", "13.12.2003"),
        *("13/12/03", "13-DEC-03", "13DEC2003:00:00:00", "13th December 2003", "37968"),
        *("2003-12-13T23:30:00+10:00", "13/12/2003 4:05 PM", '"Sat, Dec 13, 2003"'),
    ],
)
def test_date(read, text):
    assert read(f"boat,date,kg\na,{text},1", CATCHES)["date"][0] == pd.Timestamp(2003, 12, 13)


@pytest.mark.parametrize(
    ("other", "options", "month"),
    [("13/01/2004", {}, 2), ("01/13/2004", {}, 1), ("2004-01-13", {"date_order": "mdy"}, 1)],
)
def test_day_and_month_order_comes_from_the_column_or_the_config(read, other, options, month):
    table = read(f"boat,date,kg\na,01/02/2004,1\na,{other},1", CATCHES, **options)
    assert table["date"][0].month == month


@pytest.mark.parametrize(
    ("other", "options", "kg"),
    [("2,5", {}, 1.234), ("2.5", {}, 1234), ("2", {"decimal": "."}, 1234)],
)
def test_decimal_mark_comes_from_the_column_or_the_config(read, other, options, kg):
    text = f"boat;date;kg\na;2004-01-01;1,234\na;2004-01-01;{other}"
    assert read(text, CATCHES, **options)["kg"][0] == kg


def test_a_stored_number_is_not_changed_by_the_declared_decimal_mark(read):
    book = workbook(s=[["boat", "date", "kg"], ["a", 37968, 1.234], ["a", 37968, "1.234"]])
    assert read(book, CATCHES, decimal=",")["kg"].tolist() == [1.234, 1234]


def test_excel_keeps_displayed_zeros_and_knows_the_1904_epoch(read):
    def edit(book):
        book.epoch = MAC_EPOCH
        book["b"]["A2"].number_format = "000"

    rows = [["boat", "date", "kg"], [7, 36506, 1234.5]]
    assert values(read(workbook(edit, a=rows[:1], b=rows), CATCHES, sheet="B")) == ROWS[:1]


def test_excel_refusals(refusal):
    rows = [["boat", "date", "kg"], ["a", datetime.date(2003, 1, 1), "=1+1"]]
    assert "data.catches.sheet" in refusal(workbook(a=rows, b=rows), CATCHES)
    assert "no sheet 'c'" in refusal(workbook(a=rows), CATCHES, sheet="c")
    assert "line 2, column 'kg': the formula has no saved" in refusal(workbook(a=rows), CATCHES)


def test_years_months_sexes_and_units(read):
    layout = Layout("t", (Column("year", "fishing_year"), Column("month", "month")))
    text = "year,month\n2018-19,Sept\n2018–19,SEPTEMBER\n2018/2019,09\n2019,sep\n1999-00,9\n"
    assert values(read(text, layout)) == [[2019, 9]] * 4 + [[2000, 9]]
    crabs = read("tow,sex,size_cm\n1,M,1.1\n1,Female,2\n1,NA,3\n", BEAM_TRAWL_CRABS, size_unit="cm")
    assert values(crabs.drop(columns="count")) == [
        ["1", "male", 11],
        ["1", "female", 20],
        ["1", "unknown", 30],
    ]
    harvest = read("year,month,fleet,Harvest (t)\n2000,1,a,1.005\n", HARVEST, weight_unit="t")
    assert harvest["harvest_kg"][0] == 1005


def test_names_take_their_commonest_spelling(read):
    table = read("grid,region\n1,NORTH  BAY\n2,North Bay\n3,North Bay\n4,north bay\n", REGIONS)
    assert set(table["region"]) == {"North Bay"}


def test_mapped_extra_and_absent_columns(read):
    layout = LOGBOOK.with_columns(Column("depth", "number", missing_ok=True))
    text = "who,BoatMark,date,grid,species,method,weight_kg,depth\n01,b,2003-01-02,g,s,m,3,-4\n"
    row = read(text, layout, columns={"fisher": "Who"}).iloc[0]
    assert (row["fisher"], row["depth"]) == ("01", -4)
    assert row[["number", "days", "pots"]].isna().all()


def test_a_sample_called_total_is_data(read):
    text = "sample,year,month,sex,size_mm,count\nkept,2000,1,m,5,1\ntotal,2000,1,m,5,2\n"
    assert read(text, SIZE_COMPOSITIONS)["count"].tolist() == [1, 2]


def test_a_totals_row_labelled_in_an_unread_column_is_skipped_and_logged(read, caplog):
    caplog.set_level("INFO")
    assert len(read("id,date,region,pots\n1,2000-01-01,a,5\nTOTAL,,,5\n", POT_COUNTS)) == 1
    assert "Left out: 1 totals row (line 3)" in caplog.text


@pytest.mark.parametrize("seed", range(30))
def test_random_tables_survive_random_forms_with_their_line_numbers(read, monkeypatch, seed):
    rng = random.Random(seed)
    monkeypatch.setattr(delimited, "BLOCK_CHARACTERS", rng.choice([50, 700, 10**6]))
    boats = ["007", "Réa", 'the "Ark"', "a,b;c", "1e5"]
    rows = [
        [rng.choice(boats), pd.Timestamp(1990, 1, 1) + pd.Timedelta(days=rng.randrange(9999)), kg]
        for kg in (rng.choice([None, rng.randrange(10**8) / 100]) for _ in range(300))
    ]
    date_format = rng.choice(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y %H:%M", "%d-%b-%y"])
    number_format = rng.choice(["{:.2f}", "{:,.2f}"])
    marks = rng.choice([{}, str.maketrans(".,", ",.")])
    order = rng.sample(range(4), 4)
    stream = io.StringIO()
    stream.write("A title\n" * rng.randrange(3))
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(stream, delimiter=rng.choice(",;\t"), quoting=quoting, lineterminator="\n")
    writer.writerow([["BOAT", "Date", "kg", "note"][at] for at in order])
    lines = []
    for boat, date, kg in rows:
        stream.write("\n" * (rng.random() < 0.03))
        lines.append(stream.getvalue().count("\n") + 1)
        weight = "NA" if kg is None else number_format.format(kg).translate(marks)
        note = "two\nlines" if rng.random() < 0.03 else "fine"
        writer.writerow([[boat, date.strftime(date_format), weight, note][at] for at in order])
    text = stream.getvalue().replace("\n", rng.choice(["\n", "\r\n", "\r"]))
    table = read(text.encode(rng.choice(["utf-8", "utf-16", "cp1252"])), CATCHES)
    assert values(table) == rows
    assert table["line"].tolist() == lines
