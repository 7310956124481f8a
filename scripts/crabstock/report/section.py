"""What a section's `draw` function reads from and records to."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from textwrap import fill
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter

from crabstock.gate.gate import Gate
from crabstock.report.alt_text import describe
from crabstock.report.figures import CM_PER_INCH, WIDTH_CM, finish, use_style
from crabstock.report.record import RECORD_FILE
from crabstock.tables.write import plain, write_table

MAX_HEIGHT_CM = 21.0
"""The tallest figure that leaves room on its page for a heading and a caption."""
HALF_PAGE_CM = 13.0


class Section:
    """One section's input files, and the folder that takes its figures, tables and facts."""

    def __init__(self, folder: Path, files: Mapping[str, str], is_simulated: bool) -> None:
        self.folder = folder
        self.files = dict(files)
        self.gate = Gate(self.files)
        self.is_simulated = is_simulated
        self.details: dict[str, Any] = {}
        self._facts: dict[str, Any] = {}
        self._tables: dict[str, Any] = {}
        self._figures: dict[str, dict[str, Any]] = {}
        folder.mkdir(parents=True, exist_ok=True)
        use_style()

    def read(self, name: str) -> Any:
        """A declared file as it may be published: a dict if it is JSON, or else a DataFrame."""
        return self.gate.read(name)

    def facts(self, **facts: Any) -> None:
        """Keep values for the template: numbers, text, lists, dicts, Series or DataFrames."""
        self._facts.update(plain(facts))

    def table(self, name: str, frame: pd.DataFrame) -> None:
        """Keep a table, as NAME.csv and for the template."""
        write_table(frame, self.folder / f"{name}.csv")
        self._tables[name] = plain(frame)

    @contextmanager
    def figure(self, name: str, height_cm: float = 7.0, shows: str = "") -> Iterator[Axes]:
        """One plot across the page, saved as PDF and SVG. Whatever has a label joins the legend."""
        with self.panels(name, [""], columns=1, height_cm=height_cm, shows=shows) as (ax,):
            yield ax

    @contextmanager
    def panels(
        self,
        name: str,
        titles: Sequence[str],
        columns: int = 2,
        height_cm: float = 5.0,
        share_x: bool = False,
        share_y: bool = False,
        shows: str = "",
    ) -> Iterator[list[Axes]]:
        """A grid with one panel for each title, in rows of `height_cm`.

        An axis label that every panel has in common is printed once. The alternative text is
        made from what is plotted, unless `shows` gives it.
        """
        columns = min(columns, len(titles))
        rows = math.ceil(len(titles) / columns)
        tall_cm = min(rows * height_cm + 1.0, MAX_HEIGHT_CM)
        # A grid that could not share its page may as well fill it.
        size_cm = (WIDTH_CM, MAX_HEIGHT_CM if rows > 5 and tall_cm > HALF_PAGE_CM else tall_cm)
        figure = Figure([cm / CM_PER_INCH for cm in size_cm], layout="constrained")  # type: ignore[arg-type]
        grid = figure.subplots(rows, columns, squeeze=False, sharex=share_x, sharey=share_y)
        axes = list(grid.flat[: len(titles)])
        for spare in range(len(titles), grid.size):
            grid.flat[spare].remove()
            axes[spare - columns].tick_params(labelbottom=True)
        for ax, title in zip(axes, titles, strict=True):
            ax.set_title(_wrapped(str(title), 96 // columns))
        yield axes
        self._figures[name] = {"shows": shows or describe(axes), "size_cm": size_cm}
        _share_labels(name, figure, axes)
        finish(figure, self.is_simulated)
        _lay_out(figure)
        figure.savefig(self.folder / f"{name}.pdf", metadata={"CreationDate": None})
        figure.savefig(self.folder / f"{name}.svg", metadata={"Date": None, "Creator": None})

    def save(self) -> None:
        record = {"facts": self._facts, "tables": self._tables, "figures": self._figures}
        (self.folder / RECORD_FILE).write_text(json.dumps(record), encoding="utf-8")


def _lay_out(figure: Figure) -> None:
    """Once for both files. Saving would draw each an extra time to do it."""
    FigureCanvasSVG(figure)
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)


def _wrapped(title: str, width: int) -> str:
    return "\n".join(fill(line, width) for line in title.splitlines())


def _share_labels(name: str, figure: Figure, axes: list[Axes]) -> None:
    for axis, set_shared in (("xaxis", figure.supxlabel), ("yaxis", figure.supylabel)):
        each = [getattr(ax, axis) for ax in axes]
        labels = {one.get_label_text() for one in each}
        is_numeric = any(isinstance(one.get_major_formatter(), ScalarFormatter) for one in each)
        if labels == {""} and is_numeric:
            raise ValueError(f"The {axis} of figure {name} needs a label, with its unit.")
        if len(labels) == 1 and len(axes) > 1:
            set_shared(labels.pop())
            for one in each:
                one.set_label_text("")
