"""How each management procedure performed, and the trade-off between yield and risk."""

from crabstock.config.base import labels_of
from crabstock.report.figures import colour, from_zero
from crabstock.report.section import Section
from crabstock.report.settings import ProcedurePage
from crabstock.report.stock_figures import level_names
from crabstock.report.wording import capital

MARKERS = "osD^vP"


def draw(section: Section, config: ProcedurePage) -> None:
    names = labels_of(config.procedures.candidates)
    cases = {name: capital(own) for name, own in labels_of(config.procedures.cases).items()}
    scores = section.read("procedures")
    scores = scores.assign(label=scores.procedure.map(names), case_label=scores.case.map(cases))
    section.table("scores", scores)
    worst = scores.groupby("label", sort=False).probability_below_limit.max()
    first = scores[scores.case == next(iter(cases))]
    section.facts(
        has_npv="npv" in scores,
        highest=first.loc[first.mean_harvest_t.idxmax()],
        safest=worst.idxmin(),
        safest_risk=worst.min(),
        riskiest=scores.loc[scores.probability_below_limit.idxmax()],
    )
    limit = level_names(config.reference_points)[0].lower()
    with section.panels("trade_off", list(cases.values()), 3, 6, True, True) as axes:
        for ax, case in zip(axes, cases, strict=True):
            for i, row in enumerate(scores[scores.case == case].itertuples()):
                risk = 100 * row.probability_below_limit
                ax.vlines(risk, row.lower_harvest_t, row.upper_harvest_t, color=colour(i), lw=0.8)
                marker = MARKERS[i % len(MARKERS)]
                ax.plot(risk, row.mean_harvest_t, marker, color=colour(i), ms=5, label=row.label)
            ax.set_xlabel(f"Years under the {limit} (%)")
            ax.set_ylabel("Mean harvest (t a year)")
        reach = max(1.0, 100 * scores.probability_below_limit.max())
        axes[0].set_xlim(-0.06 * reach, 1.06 * reach)
        from_zero(axes[0])
