"""Fishing mortality by fleet, and the numbers at size, at the best fit."""

from matplotlib.colors import PowerNorm

from crabstock.gate.rounding import rounded
from crabstock.report.figures import year_axis
from crabstock.report.section import Section
from crabstock.report.settings import ModelPage
from crabstock.report.stock_figures import size_axis
from crabstock.report.terms import plain_name
from crabstock.report.wording import capital, significant


def draw(section: Section, config: ModelPage) -> None:
    catches = section.read("catches")
    # With the biomass, a fleet's F would give a harvest that is hidden.
    f = rounded(catches.fishing_mortality_per_year, "", 2).where(catches.kept_t.notna())
    wide = catches.assign(f=f).pivot(index="fishing_year", columns="fleet", values="f")
    names = {fleet: f"fleet {fleet}" for fleet in wide}
    section.table("f", wide.rename(columns=names).reset_index())
    section.facts(fleets={key: plain_name(str(name)) for name, key in names.items()})
    section.facts(has_hidden=f.isna().any(), has_f=f.notna().any())
    numbers = section.read("numbers_at_size")
    section.table("numbers_at_size", numbers)
    sexes, edges = numbers.groupby("sex"), config.sizes.edges_mm
    titles = [f"{capital(sex)}s" for sex, _ in sexes]
    most = significant(numbers.numbers.max() / 1e6)
    shows = f"Numbers by year and size, as shading. The most in one class is {most} million."
    with section.panels("numbers", titles, 1, 4.6, share_x=True, shows=shows) as axes:
        for ax, (_, rows) in zip(axes, sexes, strict=True):
            grid = rows.pivot(index="size_mm", columns="fishing_year", values="numbers") / 1e6
            years = [year - 0.5 for year in (*grid.columns, grid.columns[-1] + 1)]
            mesh = ax.pcolormesh(
                years, edges, grid, cmap="Blues", norm=PowerNorm(0.5, 0), rasterized=True
            )
            ax.figure.colorbar(mesh, ax=ax, label="Millions", fraction=0.03)
            ax.set_ylabel(size_axis(config))
            ax.grid(visible=False)
            year_axis(ax, config.years)
