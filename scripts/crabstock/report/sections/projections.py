"""The control rule, the projections of every harvest option, and the decision table."""

import pandas as pd
from matplotlib.axes import Axes

from crabstock.report import proxy_figures, terms
from crabstock.report.figures import BLACK, BLUE, GREY, ORANGE, band, colour, from_zero, year_axis
from crabstock.report.fishing import bycatch, directed_f
from crabstock.report.section import Section
from crabstock.report.settings import ProjectionPage
from crabstock.report.stock_figures import (
    EXPLOITABLE_RATIO,
    SHARE_OF_UNFISHED,
    as_pooled,
    limit_and_target,
)
from crabstock.report.wording import capital, setting

CENTRINGS = {"mean": BLUE, "median": ORANGE}
SHARE_OF_PROXY = "Share of the biomass proxy"
OPTIONS_PER_FIGURE = 16
RECENT_YEARS = 10


def draw(section: Section, config: ProjectionPage) -> None:
    levels = config.reference_points
    projections, risk, rebuilding = (
        _with_option_names(section.read(name), config)
        for name in ("projections", "risk", "rebuilding")
    )
    best = section.read("reference_points").set_index("quantity").estimate
    known, ahead = config.projections.known_totals_t, projections.fishing_year
    first_year = ahead[~ahead.isin(list(known))].min()
    table = decision_table(projections, risk, rebuilding, levels.status, first_year)
    section.table("decisions", table)
    rule = projections[projections.option.isin(rebuilding.option[rebuilding.is_recommended])]
    _recruits(section, config)
    section.facts(
        first_year=first_year,
        known=[{"year": year, "t": t} for year, t in known.items()],
        last_year=projections.fishing_year.max(),
        rule_option=rule.option.iloc[0] if len(rule) else None,
    )
    if len(rule):
        (proxy_figures.control_rule if levels.proxy else _control_rule)(section, config, best)
        _rule_projection(section, config, rule)
    _options(section, config, projections[projections.quantity == levels.status])


def _recruits(section: Section, config: ProjectionPage) -> None:
    """The mean that the future has, if it is constant, beside that of recent years."""
    bands, chosen = section.read("bands"), config.projections.recruitment_years
    past = bands[bands.quantity == "recruits"].set_index("fishing_year").estimate
    ahead = (
        past.loc[chosen[0] : chosen[1]].mean()
        if chosen
        else section.read("fit")["unfished_recruits"]
    )
    is_constant = config.population.recruitment == "independent" and not config.ensemble
    section.facts(
        recruits_ahead=ahead if is_constant else None,
        recent_recruits=past.dropna().tail(RECENT_YEARS).mean(),
        recent_years=past.tail(RECENT_YEARS).count(),
    )


def _with_option_names(table: pd.DataFrame, config: ProjectionPage) -> pd.DataFrame:
    """The F proxy is the most that may be fished, so it must not read as a target."""
    names = table.option.astype(str).str.replace("_", " ")
    if config.reference_points.proxy:
        names = names.str.replace("^Target F", "F proxy", regex=True)
    return table.assign(option=names)


def decision_table(
    projections: pd.DataFrame,
    risk: pd.DataFrame,
    rebuilding: pd.DataFrame,
    status: str,
    first_year: int,
) -> pd.DataFrame:
    """One row for each harvest option and centring of recruitment."""
    key = ["option", "recruitment"]
    drawn = projections[projections.recruitment != "deterministic"]
    harvest = drawn[drawn.quantity == "harvest_t"].set_index(key)
    ratio = drawn[drawn.quantity == status].set_index(key)
    last_year = drawn.fishing_year.max()
    risk = risk[risk.fishing_year >= first_year].set_index(key)
    final, last = (rows[rows.fishing_year == last_year] for rows in (ratio, risk))
    table = final[["median", "lower", "upper"]].add_prefix("final_ratio_")
    table = table.assign(
        first_harvest_t=harvest[harvest.fishing_year == first_year]["median"],
        final_harvest_t=harvest[harvest.fishing_year == last_year]["median"],
        highest_probability_below_limit=risk.groupby(key).probability_below_limit.max(),
        highest_probability_overfished=risk.groupby(key).probability_overfished.max(),
        final_probability_above_target=last.probability_above_target,
        final_probability_overfished=last.probability_overfished,
    )
    return table.join(rebuilding.set_index(key)).reset_index()


def _control_rule(section: Section, config: ProjectionPage, best: pd.Series) -> None:
    levels = config.reference_points
    ratios = [0, levels.limit_ratio, levels.target_ratio, max(1, 1.05 * best.exploitable_ratio)]
    with section.figure("rule", height_cm=5.0) as ax:
        for number, buffer in enumerate([1, *config.projections.buffers]):
            top = buffer * best.f_target
            label = "Control rule" if buffer == 1 else f"With a buffer of {setting(buffer)}"
            ax.plot(ratios, [0, 0, top, top], color=colour(number), label=label, clip_on=False)
        now = config.years.label(config.years.last)
        f = best.fishing_mortality
        if bycatch(config):
            f = directed_f(section.read("catches"), config).iloc[-1]
        ax.plot(best.exploitable_ratio, f, "D", color=BLACK, ms=5, label=now)
        ax.set(xlabel=EXPLOITABLE_RATIO, ylabel="Fishing mortality (a month)", xlim=(0, ratios[-1]))
        from_zero(ax)


def _rule_projection(section: Section, config: ProjectionPage, rule: pd.DataFrame) -> None:
    levels, bands = config.reference_points, section.read("bands")
    past = bands[bands.quantity == levels.status]
    titles = ["Exploitable biomass", "Harvest"]
    if levels.proxy:
        titles = [capital(terms.spawning_biomass(config)), "Landings of the directed fleets"]
    with section.panels("projection", titles, height_cm=6.2) as (left, right):
        band(left, past.fishing_year, past["median"], past.lower, past.upper, "Assessed", GREY)
        _fans(left, rule[rule.quantity == levels.status], config)
        limit_and_target(left, config.reference_points)
        left.set_ylabel(SHARE_OF_PROXY if levels.proxy else SHARE_OF_UNFISHED)
        _fans(right, rule[rule.quantity == "harvest_t"], config)
        right.set_ylabel("Harvest (t a year)")
        from_zero(right)


def _options(section: Section, config: ProjectionPage, ratios: pd.DataFrame) -> None:
    options = list(ratios.option.unique())
    names: list[str] = []
    for start in range(0, len(options), OPTIONS_PER_FIGURE):
        titles = options[start : start + OPTIONS_PER_FIGURE]
        names.append(f"options_{len(names) + 1}")
        with section.panels(names[-1], titles, 4, 3.9, share_x=True, share_y=True) as axes:
            for ax, option in zip(axes, titles, strict=True):
                _fans(ax, ratios[ratios.option == option], config, ticks=2)
                ax.set_ylabel(
                    SHARE_OF_PROXY if config.reference_points.proxy else SHARE_OF_UNFISHED
                )
            for ax in axes:
                limit_and_target(ax, config.reference_points)
    section.facts(option_figures=names)


def _fans(ax: Axes, rows: pd.DataFrame, config: ProjectionPage, ticks: int = 4) -> None:
    # Resampled years need no centring, so the two are the same.
    for centring, shade in list(CENTRINGS.items())[: 2 - config.projections.resample]:
        fan, label = rows[rows.recruitment == centring], capital(terms.centring(config, centring))
        band(ax, fan.fishing_year, fan["median"], fan.lower, fan.upper, label, shade)
    line = rows[rows.recruitment == "deterministic"]
    ax.plot(line.fishing_year, line.estimate, color=BLACK, lw=0.9, label="Best fit, no deviations")
    if config.ensemble:
        as_pooled(ax)
    year_axis(ax, config.years, ticks)
