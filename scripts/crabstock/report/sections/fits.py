"""The best fit against the indices and the size compositions."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from crabstock.config.schema import Config
from crabstock.report.figures import BLACK, BLUE, GREY, from_zero, month_position, year_axis
from crabstock.report.logbook_cells import mask_indices
from crabstock.report.section import Section
from crabstock.report.wording import capital, number

COMPOSITION = ["sample", "year", "month", "sex"]
PANELS_PER_FIGURE = 40
OBSERVED_COLOUR = "#9DB7CC"


def draw(section: Section, config: Config) -> None:
    fits = mask_indices(section, config, section.read("index_fit"), ["observed", "log_residual"])
    _index_fits(section, config, fits)
    sizes = section.read("size_fit")
    section.facts(fit=section.read("fit"), has_sizes=len(sizes) > 0)
    if len(sizes):
        labels = {name: sample.label or name for name, sample in config.samples.items()}
        _sample_sizes(section, sizes, labels)
        _overall_sizes(section, config, sizes, labels)
        _annual_sizes(section, config, sizes, labels)


def pooled(sizes: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """Observed and predicted shares by size, with each composition weighted by its sample size."""
    counts = sizes.assign(
        observed=sizes.observed * sizes.crabs, predicted=sizes.predicted * sizes.crabs
    )
    counts = counts.groupby([*by, "size_mm"])[["observed", "predicted"]].sum()
    return (counts / counts.groupby(by).transform("sum")).reset_index()


def _index_fits(section: Section, config: Config, fits: pd.DataFrame) -> None:
    summaries: list[dict] = []
    for name, index in config.indices.items():
        rows = fits[fits["index"] == name].sort_values(["year", "month"])
        if rows.empty:
            continue
        figure = f"index_{len(summaries) + 1}"
        x = month_position(config.years, rows.year, rows.month)
        is_dense = len(rows) > 100
        with section.panels(figure, ["Fit", "Residuals"], 1, 3.2, share_x=True) as (top, bottom):
            top.plot(x, rows.observed, "o", color=BLUE, ms=2 if is_dense else 3.5, label="Observed")
            top.plot(x, rows.predicted, "-" if is_dense else "x-", c=BLACK, lw=0.7, label="Model")
            top.set_ylabel(capital(index.unit or "index value"))
            from_zero(top)
            bottom.axhline(0, color=GREY, linewidth=0.6)
            bottom.vlines(x, 0, rows.log_residual, color=BLUE, linewidth=0.7 if is_dense else 2)
            bottom.set_ylabel("Log residual")
            for ax in (top, bottom):
                year_axis(ax, config.years)
        summaries.append(
            {
                "index": index.label or name,
                "figure": figure,
                "observations": len(rows),
                "hidden": rows.hidden.sum(),
                "root_mean_square": np.sqrt((rows.log_residual**2).mean()),
                "largest_residual": rows.log_residual.abs().max(),
            }
        )
    section.table("indices", pd.DataFrame(summaries))


def _sample_sizes(section: Section, sizes: pd.DataFrame, labels: dict[str, str]) -> None:
    each = sizes.drop_duplicates(COMPOSITION)
    kept = ["fishing_year", "crabs", "effective_size", "weighted_effective_size"]
    section.table("effective_sizes", each[COMPOSITION + kept])
    summary = each.groupby(["sample", "sex"], as_index=False).agg(
        compositions=("crabs", "size"),
        median_size=("crabs", "median"),
        median_effective_size=("effective_size", "median"),
        median_weighted_size=("weighted_effective_size", "median"),
    )
    section.table("samples", summary.assign(sample=summary["sample"].map(labels)))


def _overall_sizes(
    section: Section, config: Config, sizes: pd.DataFrame, labels: dict[str, str]
) -> None:
    groups = pooled(sizes, ["sample", "sex"]).groupby(["sample", "sex"])
    titles = [f"{labels[sample]}, {_sex(sex)}" for (sample, sex), _ in groups]
    columns = 2 if len(titles) in (2, 4) else 3
    with section.panels("sizes", titles, columns, height_cm=3.6, share_x=True) as axes:
        for ax, (_, rows) in zip(axes, groups, strict=True):
            _composition(ax, rows, config)


def _annual_sizes(
    section: Section, config: Config, sizes: pd.DataFrame, labels: dict[str, str]
) -> None:
    key = ["sample", "sex", "fishing_year"]
    totals = sizes.drop_duplicates(COMPOSITION).groupby(key)[["crabs", "effective_size"]].sum()
    annual = pooled(sizes, key)
    section.table("sizes_by_year", annual)
    figures: list[dict[str, str]] = []
    for sample, rows in annual.groupby("sample"):
        groups = list(rows.groupby(key))
        names_sex = rows.sex.nunique() > 1
        for start in range(0, len(groups), PANELS_PER_FIGURE):
            batch = groups[start : start + PANELS_PER_FIGURE]
            titles = [
                config.years.label(year) + (f", {_sex(sex)}" if names_sex else "")
                for (_, sex, year), _ in batch
            ]
            figures.append({"name": f"sizes_{len(figures) + 1}", "sample": labels[sample]})
            columns = 4 if len(batch) <= 24 else 5
            with section.panels(figures[-1]["name"], titles, columns, 2.3, True, True) as axes:
                for ax, (group, year) in zip(axes, batch, strict=True):
                    _composition(ax, year, config)
                    _note_sizes(ax, totals.loc[group])
                # The notes sit above the tallest bar.
                axes[0].set_ylim(0, 1.25 * axes[0].get_ylim()[1])
    section.facts(size_figures=figures)


def _composition(ax: Axes, rows: pd.DataFrame, config: Config) -> None:
    shares = rows.set_index("size_mm")[["observed", "predicted"]] * 100
    half = config.sizes.width_mm / 2
    edges = [*(shares.index - half), shares.index[-1] + half]
    ax.stairs(shares.observed, edges, fill=True, color=OBSERVED_COLOUR, label="Observed")
    ax.plot(shares.index, shares.predicted, color=BLACK, linewidth=0.9, label="Model")
    ax.set(xlabel=f"{capital(config.stock.size_measure)} (mm)", ylabel="Share of crabs (%)")
    ax.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]))
    ax.yaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
    ax.grid(visible=False)


def _note_sizes(ax: Axes, totals: pd.Series) -> None:
    note = f"n {number(totals.crabs)}, effective {number(totals.effective_size)}"
    ax.text(0.03, 0.98, note, transform=ax.transAxes, va="top", fontsize=6.5, color="#555555")


def _sex(sex: str) -> str:
    return f"{sex}s" if sex in ("female", "male") else "unsexed"
