"""The logbook's harvest by grid, where the grids have coordinates."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.colors import Normalize
from matplotlib.patches import Rectangle
from matplotlib.ticker import FuncFormatter, MaxNLocator

from crabstock.config.settings import NoSettings
from crabstock.report.figures import BLACK, GREY
from crabstock.report.section import Section
from crabstock.report.wording import count, listing, significant

USUAL_GRID_DEGREES = 0.5
MOST_NAMED_GRIDS = 40
HIDDEN = "Hidden for confidentiality"


def draw(section: Section, config: NoSettings) -> None:
    content = section.read("map")
    table = pd.DataFrame(content.pop("grids"))
    section.facts(is_drawn=not table.empty, **content)
    if table.empty:
        return
    table, hidden = table.astype({"harvest_t": float}), table.hidden
    section.table("grids", table)
    largest = table.dropna(subset="harvest_t").nlargest(3, "harvest_t")
    section.facts(hidden=hidden.sum(), largest=largest)
    leaders = [f"{row.grid} ({significant(row.harvest_t, 2)} t)" for row in largest.itertuples()]
    shows = f"A map of {count(len(table), 'grid')}, with {hidden.sum()} hidden."
    shows += f" The largest harvests a year are in {listing(leaders)}." if leaders else ""
    with section.figure("map", height_cm=9.5, shows=shows) as ax:
        _map(ax, table)


def _map(ax: Axes, grids: pd.DataFrame) -> None:
    # A fishery across the 180th meridian is drawn in one piece.
    x = min((grids.longitude % 360, (grids.longitude + 180) % 360 - 180), key=np.ptp)
    y, hidden = grids.latitude, grids.hidden.to_numpy()
    height = _spacing(y) or _spacing(x) or USUAL_GRID_DEGREES
    width = _spacing(x) or height
    if max(width, height) > 2 * min(width, height):  # The wider step spans unfished grids.
        width = height = min(width, height)
    corners = zip(x - width / 2, y - height / 2, strict=True)
    cells = np.array([Rectangle(corner, width, height) for corner in corners])
    scale = Normalize(0, grids.harvest_t.max() if not hidden.all() else 1)
    shown = PatchCollection(list(cells[~hidden]), cmap="Blues", norm=scale, ec=GREY, lw=0.4)
    shown.set_array(grids.harvest_t[~hidden])
    ax.add_collection(shown)
    for cell in cells[hidden]:
        cell.set(facecolor="white", edgecolor=GREY, hatch="////", linewidth=0.4, label=HIDDEN)
        ax.add_patch(cell)
    if not hidden.all():
        ax.figure.colorbar(shown, ax=ax, label="Harvest (t a year)", shrink=0.8)
    for place, row in zip(x, grids.itertuples(), strict=True):
        if len(grids) <= MOST_NAMED_GRIDS and np.ptp(y) < 12 * height:
            shade = "white" if scale(row.harvest_t) > 0.6 else BLACK
            ax.text(place, row.latitude, row.grid, ha="center", va="center", color=shade, size=7)
    ax.set_xlim(x.min() - 1.5 * width, x.max() + 1.5 * width)
    ax.set_ylim(y.min() - height, y.max() + height)
    ax.set_aspect(1 / np.cos(np.radians(min(abs(y.mean()), 80))), anchor=(0.8, 0.5))
    ax.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    ax.xaxis.set_major_formatter(FuncFormatter(lambda v, _: _degrees((v + 180) % 360 - 180, "EW")))
    ax.yaxis.set_major_formatter(FuncFormatter(lambda v, _: _degrees(v, "NS")))
    ax.set(xlabel="Longitude", ylabel="Latitude")
    ax.grid(axis="both")


def _spacing(degrees: pd.Series) -> float | None:
    steps = np.diff(np.unique(degrees.round(3)))
    return float(steps.min()) if len(steps) else None


def _degrees(value: float, sides: str) -> str:
    return f"{abs(value):g}°" + ("" if abs(value) in (0, 180) else sides[int(value < 0)])
