"""The steps from the earlier assessment to this one: their advice, and their biomass."""

import pandas as pd
from matplotlib.ticker import PercentFormatter

from crabstock.bridge.results import followed
from crabstock.config.base import labels_of
from crabstock.report.figures import BLACK, BLUE, GREY, ORANGE, RED, year_axis
from crabstock.report.section import Section
from crabstock.report.settings import AdvicePage
from crabstock.report.stock_figures import SHARE_OF_UNFISHED, line_style
from crabstock.report.terms import plain_name, spawning_axis
from crabstock.report.wording import capital, listing

SAME_ADVICE = 1e-3
LONGEST_LABEL = 48


def draw(section: Section, config: AdvicePage) -> None:
    steps, published = section.read("steps"), section.read("summary")
    advice, words = followed(steps)
    has_limit = advice == "overfishing_limit_t"
    status = "projected_biomass_over_proxy" if has_limit else "exploitable_ratio"
    table = steps[["step", "fishing_year", "converged", "failure"]].assign(
        status=steps.get(status, float("nan")), advice_t=steps.get(advice, float("nan"))
    )
    table = table.assign(status_change=table.status.dropna().diff())
    table = table.assign(advice_change_t=table.advice_t.dropna().diff())
    section.table("steps", table)
    section.table("revisions", _revisions(section.read("revisions"), config))
    then, changes = published.get(advice, {}).get("estimate"), table.advice_change_t.dropna()
    section.is_simulated |= published["simulated_data"]
    section.facts(
        has_limit=has_limit,
        published_t=then,
        is_reproduced=then is not None and abs(table.advice_t[0] - then) <= SAME_ADVICE * then,
        largest=table.loc[changes.abs().sort_values(ascending=False).index[:2]],
    )
    if len(changes):
        _waterfall(section, table, words)
        _lines(section, config, has_limit)


def _revisions(rows: pd.DataFrame, config: AdvicePage) -> pd.DataFrame:
    kinds = {"harvest": "Harvest", "indices": "Index", "size_compositions": "Sizes"}
    labels = {"indices": labels_of(config.indices), "size_compositions": labels_of(config.samples)}
    found = []
    for (table, name), own in rows.groupby(["table", "series"]):
        runs = own.fishing_year.groupby((own.fishing_year.diff() != 1).cumsum()).agg(["min", "max"])
        spans = (" to ".join(map(config.years.label, dict.fromkeys(r))) for r in runs.to_numpy())
        label = labels.get(str(table), {}).get(str(name)) or plain_name(str(name))
        found.append((kinds[str(table)], capital(label), listing(spans)))
    return pd.DataFrame(found, columns=["kind", "series", "years"])


def _short(label: str) -> str:
    return label if len(label) <= LONGEST_LABEL else label[: LONGEST_LABEL - 1] + "…"


def _waterfall(section: Section, table: pd.DataFrame, words: str) -> None:
    amounts, changes = table.advice_t.dropna(), table.advice_change_t.dropna()
    with section.figure("waterfall", height_cm=1.6 + 0.45 * (len(table) + 1)) as ax:
        ends = [amounts.index[0], len(table)]
        ax.plot(amounts.iloc[[0, -1]], ends, "D", color=BLACK, ms=5, label="Start and end")
        for label, shade, own in (("Up", BLUE, changes >= 0), ("Down", ORANGE, changes < 0)):
            if own.any():
                starts = (amounts - changes)[changes.index[own]]
                ax.barh(starts.index, changes[own], 0.6, starts, color=shade, label=label)
        ax.vlines(amounts, amounts.index, [*amounts.index[1:], len(table)], GREY, lw=0.6)
        for place in table.index[~table.converged]:
            where = ax.get_yaxis_transform()
            ax.text(0.02, place, "failed", color=RED, va="center", transform=where)
        last = "This year’s model" if table.converged.iloc[-1] else "The last step fitted"
        ax.set_yticks(range(len(table) + 1), [*map(_short, table.step), last])
        ax.use_sticky_edges = False
        ax.set(ylim=(len(table) + 0.6, -0.6), xlabel=f"{words} (t)", xmargin=0.03)
        ax.grid(axis="y", visible=False)


def _lines(section: Section, config: AdvicePage, in_tonnes: bool) -> None:
    """The lines lie close together, so their gaps from the first are drawn too."""
    rows, quantity = section.read("trajectories"), "exploitable_ratio"
    quantity = "spawning_biomass_t" if in_tonnes else quantity
    lines = rows.pivot_table(quantity, "fishing_year", "step", sort=False)
    gaps = lines.div(lines.iloc[:, 0].where(lines.iloc[:, 0] > 0), axis=0) - 1
    titles = ["Biomass", "Difference from the first step"]
    with section.panels("lines", titles, 1, 4.4 + lines.shape[1] / 12, share_x=True) as axes:
        for ax, values in zip(axes, (lines, gaps), strict=True):
            for place, label in enumerate(values.columns[::-1]):
                ax.plot(values[label], label=_short(label), **line_style(place))
            year_axis(ax, config.years)
        axes[0].set_ylabel(spawning_axis(config) if in_tonnes else SHARE_OF_UNFISHED)
        axes[1].set_ylabel("Difference")
        axes[1].yaxis.set_major_formatter(PercentFormatter(1))
