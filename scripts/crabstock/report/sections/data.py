"""The model-ready tables: what covers which years, the harvest, and the indices."""

import pandas as pd
from matplotlib.axes import Axes

from crabstock.config.base import labels_of
from crabstock.config.stock import Years
from crabstock.report.figures import BLUE, colour, from_zero, month_position, year_axis
from crabstock.report.fishing import read_landings
from crabstock.report.harvest_figures import draw_harvest, draw_season
from crabstock.report.section import Section
from crabstock.report.settings import DataPage
from crabstock.report.terms import index_unit, plain_name


def draw(section: Section, config: DataPage) -> None:
    harvest = read_landings(section, config)
    indices, sizes = (_within(section.read(name), config.years) for name in ("indices", "sizes"))
    _coverage(section, config, harvest, indices, sizes)
    draw_harvest(section, config, harvest)
    _modelled_rows(section, harvest)
    draw_season(section, config, harvest)
    _indices(section, config, indices)
    if history := config.report.management_history:
        events = pd.DataFrame(event.model_dump() for event in history)
        section.table("management", events.sort_values("year", kind="stable"))


def _within(table: pd.DataFrame, years: Years) -> pd.DataFrame:
    table = table.assign(fishing_year=years.fishing_year(table.year, table.month))
    return table[years.holds(table.year, table.month)]


def _coverage(
    section: Section,
    config: DataPage,
    harvest: pd.DataFrame,
    indices: pd.DataFrame,
    sizes: pd.DataFrame,
) -> None:
    catch_names = [name for name, index in config.indices.items() if index.kind == "catch"]
    is_catch = indices["index"].isin(catch_names)
    indices, catches = indices[~is_catch], indices[is_catch]
    joint = [name for name, sample in config.samples.items() if sample.sexes == "joint"]
    is_joint = sizes["sample"].isin(joint) & (sizes.sex != "unknown")
    sizes = sizes.assign(sex=sizes.sex.mask(is_joint, "both"))
    kinds: tuple[tuple[str, pd.DataFrame, str, dict], ...] = (
        ("Harvest", harvest[harvest.is_fished], "fleet", {}),
        ("Abundance index", indices, "index", config.indices),
        ("Size composition", sizes, "sample", config.samples),
        ("Catch total", catches, "index", config.indices),
    )
    series = [
        (kind, getattr(named.get(name), "label", None) or name, rows.groupby("fishing_year").month)
        for kind, table, key, named in kinds
        for name, rows in table.groupby(key)
    ]
    kind_colours = {kind: colour(number) for number, (kind, *_) in enumerate(kinds)}
    rows = []
    with section.figure("coverage", height_cm=1.2 + 0.55 * len(series)) as ax:
        largest_area = min(70.0, (330 / config.years.count) ** 2)
        for place, (kind, name, by_year) in enumerate(series):
            months = by_year.nunique()
            areas = largest_area * (0.15 + 0.85 * months / 12)
            ax.scatter(months.index, [place] * len(months), areas, kind_colours[kind], lw=0)
            ax.plot([], [], "o", color=kind_colours[kind], markersize=5, label=kind)
            rows += [(kind, name, year, count) for year, count in months.items()]
        ax.set_yticks(range(len(series)), [plain_name(name) for _, name, _ in series])
        ax.set_ylim(len(series) - 0.4, -0.6)
        year_axis(ax, config.years, ticks=6)
    section.table(
        "coverage", pd.DataFrame(rows, columns=["kind", "name", "fishing_year", "months"])
    )
    section.facts(
        fleets=harvest.fleet.nunique(),
        indices=indices["index"].nunique(),
        index_values=len(indices),
        catch_series=catches["index"].nunique(),
        catch_values=len(catches),
        compositions=len(sizes.drop_duplicates(["sample", "year", "month", "sex"])),
    )


def _modelled_rows(section: Section, harvest: pd.DataFrame) -> None:
    """The fleets whose rows are not weights landed, by what they are instead."""
    rows = harvest[harvest.is_modelled]
    section.facts(
        unlanded=sorted(set(harvest.fleet[harvest.is_unlanded])),
        in_numbers=rows.fleet[rows.in_numbers].unique().tolist(),
        counted={
            counts: own.fleet.unique().tolist()
            for counts, own in rows[rows.counts != "kept"].groupby("counts")
        },
    )


def _indices(section: Section, config: DataPage, indices: pd.DataFrame) -> None:
    names = [name for name in config.indices if (indices["index"] == name).any()]
    titles = [labels_of(config.indices)[name] for name in names]
    spans = []
    across = 1 if len(names) <= 5 else 2 if len(names) <= 14 else 3
    with section.panels("indices", titles, across, height_cm=3.4, share_x=True) as axes:
        for ax, name, title in zip(axes, names, titles, strict=True):
            rows = indices[indices["index"] == name].sort_values(["year", "month"])
            _index_panel(ax, rows, config.years, ticks=8 // across)
            index, years = config.indices[name], rows.fishing_year
            ax.set_ylabel(index_unit(index))
            kind = "Absolute index" if index.per_unit else "Relative index"
            kind = "Catch total" if index.kind == "catch" else kind
            spans.append((title, kind, years.min(), years.max(), len(rows)))
    columns = ["index", "kind", "first_year", "last_year", "values"]
    section.table("index_spans", pd.DataFrame(spans, columns=columns))
    section.facts(index_values_hidden=indices.hidden.sum())


def _index_panel(ax: Axes, rows: pd.DataFrame, years: Years, ticks: int) -> None:
    x = month_position(years, rows.year, rows.month)
    ax.plot(x, rows.value, "o", color=BLUE, markersize=2 if len(rows) > 100 else 3.5)
    ax.update_datalim([(x.min(), 0), (x.max(), 0)])  # The span stays when its values are hidden.
    year_axis(ax, years, ticks)
    from_zero(ax)
