"""From a GMACS run to a config and its tables."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from crabstock.errors import listed
from crabstock.gmacs.advice import carry_advice
from crabstock.gmacs.biology import carry_biology
from crabstock.gmacs.calendar import calendar_of
from crabstock.gmacs.catches import carry_catches
from crabstock.gmacs.comparison import carry_comparison
from crabstock.gmacs.draft import FIT, LIMIT, NOTHING, PROJECTIONS, Draft, rounded
from crabstock.gmacs.files.run import Run
from crabstock.gmacs.gears import gears_in_use, kept_sexes
from crabstock.gmacs.growth_records import carry_growth_records
from crabstock.gmacs.indices import carry_indices
from crabstock.gmacs.mortality import carry_mortality
from crabstock.gmacs.recruitment import carry_recruitment
from crabstock.gmacs.retention import carry_retention
from crabstock.gmacs.samples import carry_samples
from crabstock.gmacs.selectivity import carry_selectivity
from crabstock.gmacs.units import units_of
from crabstock.gmacs.unused import note_unused
from crabstock.plain import plain

SECTIONS = (
    *("stock", "years", "sizes", "data", "biology", "fleets", "surveys", "indices", "samples"),
    *("tags", "periods", "varying", "population", "parameters", "reference_points", "projections"),
    *("mcmc", "report"),
)


def translate(
    run: Run, start_month: int, tonnes_per_unit: float | None = None, frozen_growth: bool = False
) -> Draft:
    draft = Draft(run, calendar_of(run, start_month), units_of(run, tonnes_per_unit), frozen_growth)
    _refuse_unsupported(draft)
    carry_mortality(draft)
    carry_biology(draft)
    carry_growth_records(draft)
    carry_recruitment(draft)
    for fleet in gears_in_use(draft):
        carry_selectivity(draft, fleet)
        if fleet in draft.fleets:
            carry_retention(draft, fleet)
    carry_indices(draft)
    carry_catches(draft)
    carry_samples(draft)
    _carry_dimensions(draft)
    carry_advice(draft)
    note_unused(draft)
    if run.output:
        carry_comparison(draft, run.output)
    draft.config["data"] = {name: f"{name}.csv" for name in sorted(draft.tables)}
    draft.config["periods"] = draft.periods()
    draft.config["mcmc"] = {"target_accept": 0.95, "draws": 2000, "max_runs": 1}
    draft.config["report"] = {"notes": [plain(note) for note in notes(draft)]}
    draft.config = {key: draft.config[key] for key in SECTIONS if draft.config.get(key)}
    return draft


def _refuse_unsupported(draft: Draft) -> None:
    dimensions, data = draft.run.dimensions, draft.run.data
    widths = np.diff(dimensions.size_breaks)
    if dimensions.classes < 3 or not np.allclose(widths[:-1], widths[0]):
        draft.refuse(
            "data",
            dimensions.breaks_line,
            f"there are {dimensions.classes} size classes, {widths.min():g} to {widths.max():g} "
            "wide. crabstock needs at least 3, all of one width but for the last.",
        )
    if not np.isclose(widths[-1], widths[0]):
        draft.differs("The last size class is as wide as the others.")
    landed = data.catches.query("kind == 'retained' and value > 0")["fleet"]
    if not (data.indices["value"] > 0).any() or not any(kept_sexes(draft, f) for f in set(landed)):
        problem = (
            "after this line there is no index, or no catch that a fleet keeps. Both are needed."
        )
        draft.refuse("data", dimensions.breaks_line, problem)


def _carry_dimensions(draft: Draft) -> None:
    run, calendar = draft.run, draft.calendar
    name = run.inputs.stock.replace("_", " ").strip() or run.inputs.data.stem
    draft.config["stock"] = {"name": name, "size_measure": "carapace size"}
    first, last = (calendar.fishing_year(year) for year in (draft.years[0], draft.years[-1]))
    draft.config["years"] = {"first": first, "last": last, "start_month": calendar.start_month}
    dated = pd.concat(t[["year", "month"]] for t in draft.tables.values() if "month" in t)
    latest = (12 * (dated["year"] - draft.next_year) + dated["month"] - calendar.start_month).max()
    if latest >= 0:
        draft.config["years"]["last_survey_month"] = calendar.calendar_month(int(latest))
    sizes = draft.midpoints
    draft.config["sizes"] = rounded(
        {"first_midpoint_mm": sizes[0], "width_mm": draft.width_mm, "classes": len(sizes)}
    )


def notes(draft: Draft) -> Iterator[str]:
    run = draft.run
    version = f" {run.version.name}" if run.version.is_known else ""
    yield (
        f"This model was imported from the input files of GMACS{version}, and fitted afresh."
        + (f" Its output, {run.output.path.name}, is set beside the fit." if run.output else "")
    )
    if draft.frozen:
        yield "Growth, moulting, maturing and the sizes of recruits are fixed at GMACS's estimates."
    yield (
        f"GMACS's files do not say when the year starts. It is taken as month "
        f"{draft.calendar.start_month}, which affects only the labels. To change it, import again "
        "with --start-month."
    )
    yield draft.units.note
    yield from run.notes
    for effect in (FIT, LIMIT, PROJECTIONS, NOTHING):
        for sentence in (text for text, own in draft.differences.items() if own == effect):
            said = sentence.replace("{}", listed(list(draft.listed.get(sentence, ())), 12))
            yield f"{effect}: {said}"
