"""Each area's status and fishing mortality."""

from crabstock.findings import Kind, warn
from crabstock.report.figures import BLUE, from_zero, year_axis
from crabstock.report.section import Section
from crabstock.report.settings import AdvicePage
from crabstock.report.stock_figures import SHARE_OF_UNFISHED
from crabstock.report.terms import plain_name


def draw(section: Section, config: AdvicePage) -> None:
    areas = section.read("areas").dropna()
    areas["area"] = areas.area.astype(str)
    section.table("by_year", areas)
    last = areas[areas.fishing_year == config.years.last]
    section.table("status", last)
    groups = areas.groupby("area", sort=False)
    titles = [plain_name(name) for name, _ in groups]
    with section.panels("status", titles, 3, 3.8, share_x=True, share_y=True) as axes:
        for ax, (_, rows) in zip(axes, groups, strict=True):
            ax.plot(rows.fishing_year, rows.exploitable_ratio, color=BLUE)
            ax.set_ylabel(SHARE_OF_UNFISHED)
            year_axis(ax, config.years, 3)
        from_zero(axes[0])
    section.facts(lowest=last.loc[last.exploitable_ratio.idxmin()])
    points = config.reference_points
    for row in last[
        (last.exploitable_ratio < points.limit_ratio) & (not points.proxy)
    ].itertuples():
        warn(
            Kind.AREA_UNDER_LIMIT,
            f"In the area {row.area}, exploitable biomass is {row.exploitable_ratio:.0%} of "
            "unfished, which is under the limit. The advice is for the whole stock, and does not "
            "allow for it.",
            str(row.area),
        )
