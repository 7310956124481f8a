"""What a section's template can place: figures, tables, equations and references."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
from jinja2 import Environment
from markupsafe import Markup

from crabstock.errors import InputError
from crabstock.report.equations import typeset
from crabstock.report.formats.tree import data_url
from crabstock.report.numbering import EMPTY_REFERENCE, Numbering
from crabstock.report.pictures import POINTS, image
from crabstock.report.record import Record
from crabstock.tables.write import csv_text

Caller = Callable[[], str]
"""The body of a template's call block."""

MISSING = "–"
LONG_NAME = re.compile(r"(\w{29,})")


@dataclass(frozen=True)
class Column:
    """A table's column: its key in the rows, its heading, and the filter that prints it."""

    key: str
    heading: str
    form: str | None = None
    digits: int | None = None
    missing: str = MISSING
    group: str = ""

    @property
    def is_numeric(self) -> bool:
        return self.form not in (None, "year", "month")


@dataclass(frozen=True)
class Elements:
    section: str
    record: Record
    numbering: Numbering
    environment: Environment

    def names(self) -> dict[str, Any]:
        """The names that the section's templates add to the global ones."""
        placed = {
            name: getattr(self, name) for name in ("figure", "table", "equation", "ref", "same")
        }
        return {"facts": self.record.facts, "tables": self.record.tables, **placed}

    def ref(self, name: str) -> Markup:
        """A link such as "Figure 3", to `name` in this section or to `section.name`."""
        return EMPTY_REFERENCE.format(self._anchor(name))

    def same(self, name: str, other: str) -> str:
        """In place of a figure that another section prints. References to it lead there."""
        self.numbering.aliases[self._anchor(name)] = other
        return ""

    def figure(self, name: str, caller: Caller) -> Markup:
        file = (self.record.folder / f"{name}.pdf").resolve()
        if name not in self.record.figures or not file.is_file():
            raise InputError(f"A template places the figure {self._anchor(name)}, never drawn.")
        drawn = self.record.figures[name]
        width, height = (POINTS["cm"] * side for side in drawn["size_cm"])
        shown = image(drawn["shows"], width, height, "data-file", str(file))
        return self._place("Figure", name, image=shown, caption=caller())

    def table(
        self,
        name: str,
        columns: Sequence[Column],
        caller: Caller,
        rows: Sequence[Any] | None = None,
        style: str = "",
    ) -> Markup:
        """The recorded table of this name, or `rows` taken from one."""
        if rows is None and name not in self.record.tables:
            raise InputError(f"A template places the table {self._anchor(name)}, never recorded.")
        rows = self.record.tables[name] if rows is None else rows
        cells = [[self._cell(row[column.key], column) for column in columns] for row in rows]
        return self._place(
            "Table",
            name,
            columns=columns,
            rows=cells,
            caption=caller(),
            style=style,
            csv=_download(columns, rows),
        )

    def equation(self, name: str, caller: Caller) -> Markup:
        """A numbered equation, whose lines are separated by a double backslash."""
        lines = [typeset(line) for line in Markup(caller()).unescape().split(r"\\")]
        return self._place("Equation", name, lines=lines)

    def _cell(self, value: Any, column: Column) -> Any:
        if value is None:
            return column.missing
        if isinstance(value, str):
            return _breakable(value)
        if column.form is None:
            return value
        digits = () if column.digits is None else (column.digits,)
        return self.environment.call_filter(column.form, value, digits)

    def _anchor(self, name: str) -> str:
        return name if "." in name else f"{self.section}.{name}"

    def _place(self, kind: str, name: str, **parts: Any) -> Markup:
        macros = self.environment.get_template("elements.html.j2").module
        anchor = self._anchor(name)
        return Markup(
            getattr(macros, kind.lower())(anchor, self.numbering.add(kind, anchor), **parts)
        )


def _download(columns: Sequence[Column], rows: Sequence[Any]) -> str:
    """The cells that are printed and no others, unrounded."""

    def bare(value: Any) -> Any:
        text = value.striptags() if isinstance(value, Markup) else value
        return text.replace("\u00a0", " ") if isinstance(text, str) else text

    headings = [": ".join(filter(None, map(bare, (c.group, c.heading)))) for c in columns]
    cells = [[bare(row[column.key]) for column in columns] for row in rows]
    text = csv_text(pd.DataFrame(cells, columns=headings, dtype=object))
    return data_url(text.encode("utf-8-sig"), "text/csv")


def _breakable(text: str) -> str:
    """A long parameter name may break after an underscore, or it would squeeze other columns."""
    if isinstance(text, Markup) or not LONG_NAME.search(text):
        return text
    return Markup().join(
        Markup("_<wbr>").join(part.split("_")) if number % 2 else part
        for number, part in enumerate(LONG_NAME.split(text))
    )
