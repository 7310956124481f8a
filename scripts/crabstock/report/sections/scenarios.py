"""Status and the advice across the sensitivity scenarios."""

from typing import Any

import pandas as pd

from crabstock.config.variants import BASE
from crabstock.failure import failure_in
from crabstock.findings import Kind, warn
from crabstock.report.figures import BLACK, BLUE, GREY, RED, from_zero, year_axis
from crabstock.report.section import Section
from crabstock.report.settings import ScenarioPage
from crabstock.report.stock_figures import (
    SHARE_OF_UNFISHED,
    TARGET_LINE,
    limit_and_target,
    line_style,
)
from crabstock.report.terms import scenario_labels, spawning_axis

QUANTITIES = {
    "exploitable_ratio": ("Status", "Share of unfished"),
    "msy_t": ("MSY", "Tonnes a year"),
    "recommended_harvest_t": ("Recommended harvest", "Tonnes"),
}
PROXY_QUANTITIES = {
    "biomass_over_proxy": ("Status", "Share of the proxy"),
    "biomass_proxy_t": ("Biomass proxy", "Tonnes"),
    "overfishing_limit_t": ("Overfishing limit", "Tonnes"),
}
OTHER_BASIS = "Its advice rests on other reference points than the base’s, so it is not compared."


def draw(section: Section, config: ScenarioPage) -> None:
    labels = scenario_labels(config)
    has_proxy = config.reference_points.proxy is not None
    quantities = PROXY_QUANTITIES if has_proxy else QUANTITIES
    table = pd.DataFrame(_row(section, config, name, label) for name, label in labels.items())
    section.table("comparison", table)
    fitted = table[table.converged]
    past = [name for name, scenario in config.scenarios.items() if scenario.history]
    alike = fitted[(fitted.fishing_year == config.years.last) & ~fitted.scenario.isin(past)]
    alike = alike.dropna(subset=list(quantities))
    section.facts(
        fitted=len(alike),
        has_history=bool(past),
        extremes={
            name: {
                "least": alike.loc[alike[name].idxmin()],
                "most": alike.loc[alike[name].idxmax()],
            }
            for name in quantities
        },
    )
    if len(failed := table[~table.converged]):
        warn(
            Kind.FAILED_SCENARIOS,
            f"{len(failed)} of {len(table) - 1} sensitivity scenarios could not be fitted: "
            f"{'; '.join(failed.label)}.",
        )
    _comparison(section, table, quantities)
    with section.figure("trajectories", height_cm=7 + len(fitted) / 8) as ax:
        for i, row in enumerate(fitted.itertuples()):
            path = section.read(f"{row.scenario}/trajectory")
            biomass = path.spawning_biomass_t if has_proxy else path.exploitable_ratio
            ax.plot(path.fishing_year, biomass, label=row.label, **line_style(i))
        if has_proxy:
            ax.axhline(table.biomass_proxy_t.iloc[0], label="The base’s proxy", **TARGET_LINE)
            from_zero(ax)
        else:
            limit_and_target(ax, config.reference_points)
        ax.set_ylabel(spawning_axis(config) if has_proxy else SHARE_OF_UNFISHED)
        year_axis(ax, config.years)


def _row(section: Section, config: ScenarioPage, name: str, label: str) -> dict[str, Any]:
    years, has_proxy = config.years, config.reference_points.proxy is not None
    row: dict[str, Any] = {"scenario": name, "label": label}
    if failure := failure_in(section.files[f"{name}/status"]):
        return row | {"converged": False, "note": failure}
    points = section.read(f"{name}/reference_points").set_index("quantity")
    fit = section.read(f"{name}/fit")
    problems = fit["problems"] + section.read(f"{name}/status")["problems"]
    if ("biomass_proxy_t" in points.index) != has_proxy:
        points = points[:0]
        problems.append(OTHER_BASIS)
    points = points.reindex(
        [*PROXY_QUANTITIES, "recommended_harvest_t"] if has_proxy else QUANTITIES
    )
    row |= {"converged": True} | points.estimate.to_dict()
    row |= {f"{q}_{end}": points[end][q] for q in points.index for end in ("lower", "upper")}
    row["fishing_year"] = section.read(f"{name}/trajectory").fishing_year.max()
    if row["fishing_year"] != years.last:
        problems.append(f"Its results are for {years.label(row['fishing_year'])}, its last year.")
    if f"{name}/mcmc" in section.files:
        problems += section.read(f"{name}/mcmc")["problems"]
    # The base's problems are on the first page already.
    note = " ".join(problems) if problems and name != BASE else None
    kept = ("objective", "natural_mortality_per_month", "removed_over_landed")
    row |= {key: fit[key] for key in kept}
    return row | {
        "natural_mortality_per_year": 12 * fit["natural_mortality_per_month"],
        "note": note,
    }


def _comparison(
    section: Section, table: pd.DataFrame, quantities: dict[str, tuple[str, str]]
) -> None:
    titles = [title for title, _ in quantities.values()]
    height_cm = 1.5 + 0.42 * len(table)
    with section.panels("comparison_plot", titles, 3, height_cm, share_y=True) as axes:
        for ax, (name, (_, unit)) in zip(axes, quantities.items(), strict=True):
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
