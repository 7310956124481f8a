"""Yield, catch rate and profit at other legal sizes."""

from crabstock.report.figures import GREY, colour, from_zero, reference_line
from crabstock.report.section import Section
from crabstock.report.settings import LegalSizePage

F_MULTIPLES_SHOWN = (0.5, 1.0, 2.0, 4.0)


def draw(section: Section, config: LegalSizePage) -> None:
    results = section.read("legal_size")
    section.table("all", results)
    settled, ahead = results[results.year == 0], results[results.year > 0]
    first_year = ahead[ahead.year == 1].set_index("legal_size_mm").harvest_change
    recovered = ahead[ahead.harvest_change >= 0].groupby("legal_size_mm").year.min()
    sizes = settled[settled.f_multiple == 1].assign(
        first_year_change=lambda t: t.legal_size_mm.map(first_year),
        years_to_recover=lambda t: t.legal_size_mm.map(recovered).where(t.first_year_change < 0, 0),
    )
    section.table("sizes", sizes)
    has_profit = "profit" in results
    section.facts(
        has_profit=has_profit,
        most_harvest=sizes.loc[sizes.harvest_t.idxmax()],
        most_profit=sizes.loc[sizes.profit.idxmax()] if has_profit else None,
    )

    measures = {
        "harvest_t": ("Harvest", "Tonnes a year", 1.0),
        "relative_catch_rate": ("Catch rate", "Over today's size and F", 1.0),
    }
    if config.economics and has_profit:
        measures["profit"] = ("Profit", f"{config.economics.currency} million a year", 1e-6)
    titles = [title for title, _, _ in measures.values()]
    shown = settled[settled.f_multiple.isin(F_MULTIPLES_SHOWN)]
    with section.panels("long_term", titles, 3, 5.2) as axes:
        for ax, (name, (_, unit, scale)) in zip(axes, measures.items(), strict=True):
            for i, (multiple, rows) in enumerate(shown.groupby("f_multiple")):
                label = "Recent F" if multiple == 1 else f"{multiple:g} × recent F"
                ax.plot(
                    rows.legal_size_mm, rows[name] * scale, "o-", c=colour(i), ms=2, label=label
                )
            for today in sizes.legal_size_mm[sizes.is_today].dropna():
                ax.axvline(today, color=GREY, linewidth=0.7)
            ax.set(xlabel="Legal size (mm)", ylabel=unit)
            if name != "profit":
                from_zero(ax)
    with section.figure("change", height_cm=6) as ax:
        reference_line(ax, 0)
        for i, (size, rows) in enumerate(ahead[~ahead.is_today].groupby("legal_size_mm")):
            style = "o-" if i < 6 else "s--"
            ax.plot(
                rows.year,
                100 * rows.harvest_change,
                style,
                c=colour(i % 6),
                ms=2.5,
                label=f"{size:g} mm",
            )
        ax.set(xlabel="Years after the change", ylabel="Change in harvest (%)")
        ax.locator_params(axis="x", integer=True)
