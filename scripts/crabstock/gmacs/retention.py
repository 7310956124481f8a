"""Which crabs a fleet keeps."""

from functools import partial
from typing import Any

import numpy as np

from crabstock.gmacs import gears
from crabstock.gmacs.draft import Draft, rounded, shortened
from crabstock.gmacs.parameters import SHARE, Ours, carry, in_force
from crabstock.gmacs.selectivity import class_entries

OFFSET_SD_MM = 20.0
"""Of a prior about the start, for a midpoint that GMACS gives none."""


def carry_retention(draft: Draft, fleet: str) -> None:
    key, kept = (*gears.key_of(draft, fleet), "retention"), gears.kept_sexes(draft, fleet)
    for sex in kept:
        by_year = gears.by_year(draft, fleet, "retention", partial(_setting, draft, fleet, sex))
        draft.set_by_year((*key, sex), by_year)
    if not kept:
        draft.set(key, "none")


def _setting(draft: Draft, fleet: str, sex: Any, year: int) -> dict[str, Any]:
    owner, owner_sex, curve = gears.source(draft, fleet, sex, "retention")
    stem, held = f"{gears.stem_of(draft, owner, owner_sex)}_kept", gears.held_in(draft, curve, year)
    edges = draft.run.dimensions.size_breaks
    every_size = {"legal_sizes": [{"size_mm": rounded(edges[0])}]}
    if curve.table is not None:
        return every_size | {"by_class": shortened(curve.table.loc[year].to_numpy().clip(0, 1))}
    if curve.shape in ("by_class", "first_classes"):
        return every_size | {"by_class": class_entries(draft, stem, held)}
    if curve.shape == "one":
        return every_size
    legal_mm = edges[np.argmax(draft.run.control.at_size.legal_share.loc[sex].to_numpy() > 0)]
    setting: dict[str, Any] = {"legal_sizes": [{"size_mm": rounded(legal_mm)}]}
    if curve.shape in ("logistic", "logistic_95"):
        ours = Ours(to=lambda size_mm: size_mm - legal_mm, scale="plain")
        offset = carry(draft, f"{stem}_offset", held[0], ours)
        if "lower" in (entry := draft.config["parameters"][offset]):
            entry.setdefault("prior", {"mean": entry.get("start", 0), "sd": rounded(OFFSET_SD_MM)})
        slope = gears.logistic_slope(draft, stem, curve.shape, held)
    else:
        draft.differs("A fitted logistic stands in for the retention of {}.", of=owner)
        offset, slope = f"{stem}_offset", f"{stem}_slope"
    setting["curve"] = {"offset": offset, "slope": slope}
    if curve.asymptote:
        top = in_force(draft, curve.asymptote, year, draft.run.projection.selectivity_years)
        setting["by_class"] = [carry(draft, f"{stem}_share", top, SHARE, inline=True)]
    return setting
