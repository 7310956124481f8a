"""Natural mortality, selectivity and retention, where they differ between crabs or years."""

from typing import Any

import pandas as pd

from crabstock.report.figures import colour, from_zero
from crabstock.report.periods import span_label
from crabstock.report.section import Section
from crabstock.report.settings import ModelPage
from crabstock.report.stock_figures import size_axis, size_marker
from crabstock.report.terms import plain_name
from crabstock.report.wording import capital, listing, setting

CURVE = ["quantity", "gear", "sex"]
PANELS_PER_FIGURE = 12
MOST_SHAPES = 6
"""Of a curve that can change in every year."""


def draw(section: Section, config: ModelPage) -> None:
    curves = section.read("curves")
    is_mortality = curves.quantity == "natural_mortality_per_year"
    varies = any(settings.biology.mortality for settings in config.distinct_settings())
    if varies:
        section.table("mortality", mortality_table(curves[is_mortality], config))
    # A curve that is zero in some years has no rows for them.
    is_partial = curves.last_year.notna() | (curves.first_year > config.years.first)
    changing = curves[is_partial & ~is_mortality]
    section.table("curves", changing)
    groups, names = list(changing.groupby(CURVE, sort=False)), []
    for start in range(0, len(groups), PANELS_PER_FIGURE):
        names.append(f"curves_{start // PANELS_PER_FIGURE + 1}")
        _curves(section, config, names[-1], groups[start : start + PANELS_PER_FIGURE])
    section.facts(figures=names)


def mortality_table(curves: pd.DataFrame, config: ModelPage) -> pd.DataFrame:
    """A row for each sex, span of years and run of size classes with one M."""
    rows, edges = [], config.sizes.edges_mm
    states = curves.reindex(columns=["maturity"]).maturity.astype("str").fillna("")
    for sex, own in curves.groupby((states + " " + curves.sex).str.strip()):
        for years, curve in _distinct(own, config):
            values = curve.value.reset_index(drop=True)
            for _, run in values.groupby(values.ne(values.shift()).cumsum()):
                low, high = run.index[0], run.index[-1] + 1
                ends = [f"from {setting(edges[low])}"] if low else []
                ends += [f"under {setting(edges[high])}"] if high < len(values) else []
                sizes = capital(f"{', '.join(ends)} mm") if ends else "All"
                rows.append((capital(f"{sex}s"), years, sizes, run.iloc[0]))
    return pd.DataFrame(rows, columns=["sex", "years", "sizes", "per_year"])


def _distinct(spans: pd.DataFrame, config: ModelPage) -> list[tuple[str, pd.DataFrame]]:
    """One curve's distinct shapes, each with all the years in which it held."""
    labels: dict[tuple[float, ...], list[str]] = {}
    shapes = {}
    for first, curve in spans.groupby("first_year"):
        last, key = curve.last_year.iloc[0], tuple(curve.value)
        label = span_label(config.years, int(first), None if pd.isna(last) else int(last))
        labels.setdefault(key, []).append(label)
        shapes[key] = curve
    found = [(capital(listing(labels[key])), curve) for key, curve in shapes.items()]
    if not config.varying or len(found) <= MOST_SHAPES:
        return found
    return [found[round(n * (len(found) - 1) / (MOST_SHAPES - 1))] for n in range(MOST_SHAPES)]


def _curves(section: Section, config: ModelPage, name: str, groups: list[Any]) -> None:
    titles = [f"{plain_name(gear)}: {quantity} of {sex}s" for (quantity, gear, sex), _ in groups]
    with section.panels(name, titles, 2, height_cm=4.6) as axes:
        for ax, (_, spans) in zip(axes, groups, strict=True):
            for number, (years, curve) in enumerate(_distinct(spans, config)):
                style: Any = {"color": colour(number), "marker": size_marker(config)}
                ax.plot(
                    curve.size_mm, curve.value, ls="--" if number else "-", label=years, **style
                )
            ax.set(xlabel=size_axis(config), ylabel="Share")
            ax.legend(fontsize=7, loc="best")
            from_zero(ax)
