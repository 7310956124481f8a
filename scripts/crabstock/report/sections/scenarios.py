"""Status, MSY and the recommended harvest across the sensitivity scenarios."""

from typing import Any

import pandas as pd

from crabstock.config.schema import Config
from crabstock.config.stock import Years
from crabstock.config.variants import BASE
from crabstock.failure import failure_in
from crabstock.report.figures import BLACK, BLUE, GREY, RED, colour, year_axis
from crabstock.report.section import Section
from crabstock.report.stock_figures import SHARE_OF_UNFISHED, limit_and_target

QUANTITIES = {
    "exploitable_ratio": ("Status", "Share of unfished"),
    "msy_t": ("MSY", "Tonnes a year"),
    "recommended_harvest_t": ("Recommended harvest", "Tonnes"),
}
LINE_STYLES = ("-", "--", ":")


def draw(section: Section, config: Config) -> None:
    labels = {BASE: "Base"} | {name: s.label or name for name, s in config.scenarios.items()}
    table = pd.DataFrame(_row(section, name, label, config.years) for name, label in labels.items())
    section.table("comparison", table)
    fitted = table[table.converged]
    alike = fitted[fitted.fishing_year == config.years.last]
    section.facts(
        fitted=len(alike),
        extremes={
            name: {
                "least": alike.loc[alike[name].idxmin()],
                "most": alike.loc[alike[name].idxmax()],
            }
            for name in QUANTITIES
        },
    )
    if len(failed := table[~table.converged]):
        section.failed_check(
            f"{len(failed)} of {len(table) - 1} sensitivity scenarios could not be fitted: "
            f"{'; '.join(failed.label)}."
        )
    _comparison(section, table)
    with section.figure("trajectories", height_cm=7 + len(fitted) / 8) as ax:
        for i, row in enumerate(fitted.itertuples()):
            path = section.read(f"{row.scenario}/trajectory")
            style: Any = {
                "color": colour((i - 1) % 6),
                "ls": LINE_STYLES[(i - 1) // 6 % 3],
                "lw": 1,
            }
            style = style if i else {"color": BLACK, "lw": 2, "zorder": 3}
            ax.plot(path.fishing_year, path.exploitable_ratio, label=row.label, **style)
        limit_and_target(ax, config.reference_points)
        ax.set_ylabel(SHARE_OF_UNFISHED)
        year_axis(ax, config.years)


def _row(section: Section, name: str, label: str, years: Years) -> dict[str, Any]:
    row: dict[str, Any] = {"scenario": name, "label": label}
    if failure := failure_in(section.files[f"{name}/reference_points"]):
        return row | {"converged": False, "note": failure}
    points = section.read(f"{name}/reference_points").set_index("quantity")
    fit = section.read(f"{name}/fit")
    row |= {"converged": True} | {quantity: points.estimate[quantity] for quantity in QUANTITIES}
    row |= {f"{q}_{end}": points[end][q] for q in QUANTITIES for end in ("lower", "upper")}
    problems = fit["problems"] + section.read(f"{name}/status")["problems"]
    row["fishing_year"] = section.read(f"{name}/trajectory").fishing_year.max()
    if row["fishing_year"] != years.last:
        problems.append(f"Its results are for {years.label(row['fishing_year'])}, its last year.")
    if f"{name}/mcmc" in section.files:
        problems += section.read(f"{name}/mcmc")["problems"]
    # The base's problems are on the first page already.
    note = " ".join(problems) if problems and name != BASE else None
    kept = ("objective", "natural_mortality_per_month", "removed_over_landed")
    return row | {key: fit[key] for key in kept} | {"note": note}


def _comparison(section: Section, table: pd.DataFrame) -> None:
    titles = [title for title, _ in QUANTITIES.values()]
    height_cm = 1.5 + 0.42 * len(table)
    with section.panels("comparison_plot", titles, 3, height_cm, share_y=True) as axes:
        for ax, (name, (_, unit)) in zip(axes, QUANTITIES.items(), strict=True):
            ax.axvline(table[name].iloc[0], color=GREY, linewidth=0.7)
            ends = table[f"{name}_lower"], table[f"{name}_upper"]
            ax.hlines(table.index, *ends, color=BLUE, label="95% interval, where sampled")
            ax.plot(table[name], table.index, "o", color=BLACK, label="Best fit")
            for place in table.index[~table.converged]:
                where = ax.get_yaxis_transform()
                ax.text(0.03, place, "failed", color=RED, va="center", transform=where)
            ax.set_xlim(0, 1.05 * ax.get_xlim()[1])
            ax.set_xlabel(unit)
            ax.locator_params(axis="x", nbins=4)
        axes[0].set_yticks(table.index, table.label)
        axes[0].set_ylim(len(table) - 0.5, -0.5)
