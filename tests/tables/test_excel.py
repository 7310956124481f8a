"""A workbook is read as its user sees it."""

from io import BytesIO
from zipfile import ZipFile

import openpyxl
import pytest

from crabstock.config.data import Source
from crabstock.tables import layouts as of
from crabstock.tables.read import read_table

HEADER = ["date", "boat", "weight_kg"]


def workbook(*rows, merged=(), **hidden_sheets):
    book = openpyxl.Workbook()
    book.active.title = "Now"
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    for title, own in hidden_sheets.items():
        sheet = book.create_sheet(title, 0)
        sheet.sheet_state = "hidden"
        for row in own:
            sheet.append(row)
    book.active = book["Now"]
    return book


def saved(book, *changes):
    """With some of its XML replaced."""
    book.save(before := BytesIO())
    with ZipFile(before) as parts, ZipFile(after := BytesIO(), "w") as changed:
        for name in parts.namelist():
            text = parts.read(name)
            for old, new in changes:
                text = text.replace(old, new)
            changed.writestr(name, text)
    return after.getvalue()


def test_a_merged_label_serves_all_its_rows(read):
    rows = ["2020-01-02", "A", 1], [None, "B", 2], ["2020-01-03", None, 3], ["2020-01-04", None, 4]
    table = read(saved(workbook(HEADER, *rows, merged=["A2:A3", "B3:B4"])), of.LOGBOOK)
    assert table.boat.fillna("").tolist() == ["A", "B", "B", ""]
    assert table.date.dt.day.tolist() == [2, 2, 3, 4]


def test_a_merged_amount_is_refused(refusal):
    book = workbook(HEADER, ["2020-01-02", "A", 1], ["2020-01-02", "B"], merged=["C2:C3"])
    assert "line 2, column 'weight_kg': the cell is merged" in refusal(saved(book), of.LOGBOOK)


def test_the_visible_sheet_is_read_and_named(tmp_path, noted):
    book = workbook(HEADER, ["2020-01-02", "A", 1], Old=[HEADER, ["2010-01-02", "A", 9]])
    book.save(file := tmp_path / "log.xlsx")
    table = read_table(Source(path=str(file)), of.LOGBOOK, (said := []).append)
    assert table.weight_kg.tolist() == [1] and "sheet 'Now'" in said[0] and not noted


def test_a_hidden_sheet_does_not_stand_in_for_a_faulty_visible_one(refusal):
    book = workbook(["date", "boat", "Mass"], Old=[HEADER, ["2010-01-02", "A", 9]])
    assert "sheet 'Now', line 1: column 'weight_kg' is missing" in refusal(saved(book), of.LOGBOOK)


@pytest.mark.parametrize("hidden", ["sheet", "row"])
def test_what_is_read_though_hidden_is_warned_of(read, noted, hidden):
    rows = HEADER, ["2020-01-02", "A", 1], ["2020-01-03", "A", 2]
    book = workbook(["Notes"], Old=rows) if hidden == "sheet" else workbook(*rows)
    book.active.row_dimensions[3].hidden = hidden == "row"
    assert len(read(saved(book), of.LOGBOOK)) == 2
    assert [found.name for found in noted] == ["setting.hidden_logbook"]


def test_a_formula_that_was_never_computed_is_not_zero(read, refusal):
    book = workbook(HEADER, ["2020-01-02", "A", 5], ["2020-01-03", "A", "=1-1"])
    zero = [(empty, b"<v>0</v>") for empty in (b"<v></v>", b"<v />", b"<v/>")]
    assert "line 3, column 'weight_kg'" in refusal(saved(book, *zero), of.LOGBOOK)
    computed = saved(book, *zero, (b'fullCalcOnLoad="1"', b""))
    assert read(computed, of.LOGBOOK).weight_kg.tolist() == [5, 0]


def test_a_totals_row_needs_no_result(read):
    book = workbook(HEADER, ["2020-01-02", "A", 5], ["Total", None, "=SUM(C2:C2)"])
    assert read(saved(book), of.LOGBOOK).weight_kg.tolist() == [5]
