"""The best fit against the indices and the size compositions."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from crabstock.config.base import labels_of
from crabstock.config.fishery import Sample
from crabstock.intervals import Z_95
from crabstock.report.figures import BLACK, BLUE, GREY, from_zero, month_position, year_axis
from crabstock.report.index_values import quantiles, values
from crabstock.report.section import Section
from crabstock.report.settings import ModelPage
from crabstock.report.stock_figures import FEW_CLASSES, size_axis
from crabstock.report.terms import LIKELIHOODS, index_unit, sample_keys
from crabstock.report.wording import number

COMPOSITION = ["sample", "year", "month", "sexes"]
JOINT = "both"
PANELS_PER_FIGURE = 50
OBSERVED_COLOUR = "#9DB7CC"
MIRRORED_COLOUR = "#EFCB8A"


def draw(section: Section, config: ModelPage) -> None:
    fits = section.read("index_fit")
    _index_fits(section, config, fits)
    quantiles(section, config, fits)
    values(section, config, fits)
    sizes = section.read("size_fit")
    section.facts(fit=section.read("fit"), has_sizes=len(sizes) > 0)
    section.facts(has_shells="observed_old_shell" in sizes)
    if len(sizes):
        sizes = sizes.assign(sexes=sizes.sex.mask(sizes.is_joint, JOINT))
        labels = labels_of(config.samples)
        _sample_sizes(section, config, sizes)
        _overall_sizes(section, config, sizes, labels)
        _annual_sizes(section, config, sizes, labels)
    if "observed_old_shell" in sizes:
        _old_shells(section, config, sizes.dropna(subset="observed_old_shell"), labels)


def pooled(sizes: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """Observed and predicted shares by size, with each composition weighted by its input size.

    They sum to one within `by`, and so over both sexes unless it tells them apart.
    """
    counts = sizes.assign(
        observed=sizes.observed * sizes.input_size, predicted=sizes.predicted * sizes.input_size
    )
    counts = counts.groupby(list(dict.fromkeys([*by, "sex", "size_mm"])))[
        ["observed", "predicted"]
    ].sum()
    return (counts / counts.groupby(by).transform("sum")).reset_index()


def _index_fits(section: Section, config: ModelPage, fits: pd.DataFrame) -> None:
    summaries: list[dict] = []
    for name, index in config.indices.items():
        rows = fits[fits["index"] == name].sort_values(["year", "month"])
        if rows.empty:
            continue
        figure = f"index_{len(summaries) + 1}"
        x = month_position(config.years, rows.year, rows.month)
        is_dense = len(rows) > 100
        with section.panels(figure, ["Fit", "Residuals"], 1, 3.2, share_x=True) as (top, bottom):
            ends = (rows.observed * np.exp(side * Z_95 * rows.sd) for side in (-1, 1))
            top.vlines(
                x, *ends, color=OBSERVED_COLOUR, lw=0.5 if is_dense else 1, label="95% interval"
            )
            top.plot(x, rows.observed, "o", color=BLUE, ms=2 if is_dense else 3.5, label="Observed")
            top.plot(x, rows.predicted, "-" if is_dense else "x-", c=BLACK, lw=0.7, label="Model")
            top.set_ylabel(index_unit(index))
            from_zero(top)
            bottom.axhline(0, color=GREY, linewidth=0.6)
            bottom.vlines(x, 0, rows.log_residual, color=BLUE, linewidth=0.7 if is_dense else 2)
            bottom.set_ylabel("Log residual")
            for ax in (top, bottom):
                year_axis(ax, config.years)
        summaries.append(
            {
                "index": index.label or name,
                "kind": index.kind,
                "figure": figure,
                "observations": len(rows),
                "hidden": rows.hidden.sum(),
                "root_mean_square": np.sqrt((rows.log_residual**2).mean()),
                "largest_residual": rows.log_residual.abs().max(),
            }
        )
    section.table("indices", pd.DataFrame(summaries))


def _sample_sizes(section: Section, config: ModelPage, sizes: pd.DataFrame) -> None:
    each = sizes.drop_duplicates(COMPOSITION)
    each = each.assign(sex=each.sexes)
    kept = ["fishing_year", "crabs", "input_size", "effective_size", "weighted_effective_size"]
    section.table("effective_sizes", each[["sample", "year", "month", "sex", *kept]])
    summary = each.groupby(["sample", "sex"], as_index=False).agg(
        compositions=("input_size", "size"),
        median_size=("input_size", "median"),
        median_effective_size=("effective_size", "median"),
        median_weighted_size=("weighted_effective_size", "median"),
    )
    likelihoods = [LIKELIHOODS[config.samples[name].likelihood] for name in summary["sample"]]
    section.table(
        "samples",
        summary.assign(sample=summary["sample"].map(sample_keys(config)), likelihood=likelihoods),
    )


def _overall_sizes(
    section: Section, config: ModelPage, sizes: pd.DataFrame, labels: dict[str, str]
) -> None:
    groups = pooled(sizes, ["sample", "sexes"]).groupby(["sample", "sexes"])
    titles = [f"{labels[sample]}, {_sex(sex)}" for (sample, sex), _ in groups]
    columns = 2 if len(titles) in (2, 4) else 3 if len(titles) <= 18 else 4
    with section.panels("sizes", titles, columns, height_cm=3.6, share_x=True) as axes:
        for ax, ((sample, _), rows) in zip(axes, groups, strict=True):
            _composition(ax, rows, config, config.samples[sample])


def _old_shells(
    section: Section, config: ModelPage, sizes: pd.DataFrame, labels: dict[str, str]
) -> None:
    amounts = sizes.filter(regex="^observed|^predicted").mul(sizes.input_size, axis=0)
    groups = amounts.groupby([sizes["sample"], sizes.size_mm]).sum().groupby("sample")
    titles = [labels[sample] for sample, _ in groups]
    with section.panels("old_shells", titles, 3, 3.2, True, True) as axes:
        for ax, (sample, own) in zip(axes, groups, strict=True):
            rows = own.loc[sample]
            seen = 100 * rows.observed_old_shell / rows.observed
            ax.plot(seen, "o", color=BLUE, ms=3, label="Observed")
            ax.plot(100 * rows.predicted_old_shell / rows.predicted, c=BLACK, lw=0.9, label="Model")
            ax.set(xlabel=size_axis(config), ylabel="Old shells (%)", ylim=(0, 100))


def _annual_sizes(
    section: Section, config: ModelPage, sizes: pd.DataFrame, labels: dict[str, str]
) -> None:
    key = ["sample", "sexes", "fishing_year"]
    each = sizes.drop_duplicates(COMPOSITION)
    totals = each.groupby(key)[["input_size", "effective_size"]].sum()
    annual = pooled(sizes, key)
    section.table("sizes_by_year", annual)
    figures: list[dict] = []
    for name, rows in annual.groupby("sample"):
        groups, sample = list(rows.groupby(key)), config.samples[name]
        names_sex = rows.sexes.nunique() > 1
        # The other likelihoods use the input size as it is.
        is_estimated = sample.likelihood == "published" or sample.has_theta
        per_figure = math.ceil(len(groups) / math.ceil(len(groups) / PANELS_PER_FIGURE))
        for start in range(0, len(groups), per_figure):
            batch, figure = groups[start : start + per_figure], f"sizes_{len(figures) + 1}"
            titles = [
                config.years.label(year) + (f", {_sex(sex)}" if names_sex else "")
                for (_, sex, year), _ in batch
            ]
            about = {"is_joint": (rows.sexes == JOINT).any(), "is_estimated": is_estimated}
            figures.append({"name": figure, "sample": labels[name]} | about)
            columns = 4 if len(batch) <= 24 else 5
            with section.panels(figure, titles, columns, 2.3, True, True) as axes:
                for ax, (group, year) in zip(axes, batch, strict=True):
                    _composition(ax, year, config, sample)
                    _note_sizes(ax, totals.loc[group], is_estimated)
                # The notes sit above the tallest bar.
                low, high = axes[0].get_ylim()
                low = low if about["is_joint"] else 0
                axes[0].set_ylim(low, high + 0.25 * (high - low))
    section.facts(size_figures=figures)


def bin_edges_mm(config: ModelPage, sample: Sample) -> list[float]:
    edges = config.sizes.edges_mm
    return [edges[0], *sample.bins_mm, edges[-1]] if sample.bins_mm else edges


def _composition(ax: Axes, rows: pd.DataFrame, config: ModelPage, sample: Sample) -> None:
    """The females of a joint composition hang below the axis."""
    edges = bin_edges_mm(config, sample)
    line: Any = {"color": BLACK, "lw": 0.9, "marker": "o" if len(edges) <= FEW_CLASSES + 1 else ""}
    for sex, own in rows.groupby("sex"):
        is_below = sex == "female" and own.sexes.iloc[0] == JOINT
        shares = own[["observed", "predicted"]] * (-100 if is_below else 100)
        shade = MIRRORED_COLOUR if is_below else OBSERVED_COLOUR
        label = "Observed females, below males" if is_below else "Observed"
        ax.stairs(shares.observed, edges, fill=True, color=shade, label=label)
        ax.plot(own.size_mm, shares.predicted, markersize=2, label="Model", **line)
        if is_below:
            ax.yaxis.set_major_formatter(FuncFormatter(lambda share, _: f"{abs(share):g}"))
    ax.set(xlabel=size_axis(config), ylabel=f"Share by {sample.measure.removesuffix('s')} (%)")
    ax.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]))
    ax.yaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
    ax.grid(visible=False)


def _note_sizes(ax: Axes, totals: pd.Series, is_estimated: bool) -> None:
    note = f"n {number(totals.input_size, int(totals.input_size < 1))}"
    note += f", effective {number(totals.effective_size)}" if is_estimated else ""
    ax.text(0.03, 0.98, note, transform=ax.transAxes, va="top", fontsize=6.5, color="#555555")


def _sex(sex: str) -> str:
    return {"female": "females", "male": "males", JOINT: "both sexes"}.get(sex, "unsexed")
