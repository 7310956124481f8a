"""Size compositions."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from crabstock.gmacs.draft import NOTHING, UNWEIGHTED, Draft, rounded
from crabstock.gmacs.files.likelihoods import CompositionFit
from crabstock.gmacs.indices import crabs_of
from crabstock.gmacs.parameters import Ours, carry_steady, exponential
from crabstock.gmacs.sample_rows import counts, sample_rows
from crabstock.gmacs.selectivity import has_level
from crabstock.preparation.model_tables.fit_measures import size_misfit

COLUMNS = ["sample", "year", "month", "sex", "size_mm", "count", "sample_size", "line"]
FIRST_WITH_DIRICHLET_MULTINOMIAL = 16


def carry_samples(draft: Draft) -> None:
    """A sample is the rows of one fleet and kind of crab that GMACS fits together."""
    samples: dict[Any, list[pd.DataFrame]] = defaultdict(list)
    fits = {}
    for code, fit in draft.run.control.compositions.items():
        if fit.likelihood == "none" or not (fit.emphasis and fit.sample_size_multiplier):
            draft.differs(UNWEIGHTED, NOTHING, f"size composition {code}")
            continue
        rows = sample_rows(draft, code, fit)
        # New and old shells are summed, even where GMACS fits them apart.
        is_one_shell = set(rows["shell"]) in ({"new"}, {"old"})
        if rows["maturity"].nunique() > 1:
            draft.differs("Sizes are fitted by maturity, without the share that is mature.")
        if rows[["fleet", "kind", "bins"]].drop_duplicates().shape[0] > 1:
            text = "Joined sizes that differ in gear, fate or bins are fitted apart: {}."
            draft.differs(text, of=f"composition {code}")
        for key, own in rows.groupby(["fleet", "kind", "maturity", "bins"]):
            together = frozenset(own["sex"]) if is_one_shell else code
            samples[*key, together].append(own)
            fits[*key, together] = fit
    tables = [_carry(draft, pd.concat(parts), fits[key]) for key, parts in samples.items()]
    if kept := [table for table in tables if table is not None]:
        draft.tables["size_compositions"] = pd.concat(kept)


def _carry(draft: Draft, rows: pd.DataFrame, fit: CompositionFit) -> pd.DataFrame | None:
    fleet, kind, state, bins = rows[["fleet", "kind", "maturity", "bins"]].iloc[0]
    maturity = None if state == "all" else state
    crabs, sexes = crabs_of(draft, fleet, kind), list(dict.fromkeys(map(draft.sex, rows["sex"])))
    only = sexes[0] if len(sexes) == 1 and len(draft.run.dimensions.sexes) == 2 else None
    words = [word for word in (crabs if fleet in draft.fleets else None, maturity, only) if word]
    name = stem = "_".join([draft.names[fleet], *words])
    while name in draft.config.get("samples", {}):
        name = f"{stem}_{len(draft.config['samples']) + 1}"
    label = (" ".join([fleet, *words]) + name.removeprefix(stem)).replace("_", " ")
    if set(rows["shell"]) in ({"new"}, {"old"}) and len(draft.run.dimensions.shells) == 2:
        draft.differs("Sizes of one shell condition alone are left out: {}.", of=label)
        return None
    if bins < 2:
        draft.differs("Sizes in a single bin are left out: {}.", of=label)
        return None
    is_joint = len(sexes) == 2 and None not in sexes
    by_shell = set(rows["shell"]) == {"new", "old"} and _follows_shells(draft)
    if rows["shell"].nunique() > 1 and not by_shell:
        draft.differs("New and old shells are summed, so shell condition says nothing of moulting.")
    if is_joint and (by_shell or rows["catchability_of"].nunique() > 1):
        draft.differs("Sizes are fitted by sex, without the sex ratio, for {}.", of=label)
        is_joint = False

    settings: dict[str, Any] = {"label": label, "gear": draft.names[fleet], "crabs": crabs}
    settings |= {"maturity": maturity} if maturity else {}
    settings |= _likelihood(draft, name, fit)
    settings |= {"sexes": "joint"} if is_joint else {}
    settings |= {"by_shell": True} if by_shell else {}
    if (is_joint or None in sexes) and has_level(draft, fleet):
        settings["levels"] = False
    if bins < len(draft.midpoints):
        settings["bins_mm"] = [
            float(f"{edge:.10g}") for edge in draft.run.dimensions.size_breaks[1:bins]
        ]
    draft.set(("samples", name), settings)
    cells = counts(draft, rows, is_joint)
    if draft.run.output:
        draft.theirs["size_fit", name] = size_misfit(cells)
    cells = cells[cells["observed"] > 0].rename(columns={"observed": "count"})
    return cells.assign(sample=name)[COLUMNS + ["old_shell"] * by_shell]


def _follows_shells(draft: Draft) -> bool:
    biology = draft.config["biology"]
    is_tabled = any(own["growth"] == "table" for own in biology["sexes"].values())
    return not (is_tabled or biology.get("terminal_moult"))


def _likelihood(draft: Draft, name: str, fit: CompositionFit) -> dict[str, Any]:
    likelihood, dispersion = fit.likelihood, fit.dispersion
    multiplier, weight = fit.sample_size_multiplier, rounded(fit.emphasis)
    what = "the likelihood of sizes"
    if likelihood == "dirichlet_multinomial" and not draft.is_from(
        FIRST_WITH_DIRICHLET_MULTINOMIAL, what
    ):
        likelihood = "dirichlet"
        draft.differs(
            f"The control file asks for the Dirichlet-multinomial, which GMACS "
            f"{draft.run.version.name} lacks. Its Dirichlet is used, which can weight sizes far "
            "more. For the other, import with --gmacs-version 2.20.16 or later."
        )
    if likelihood.startswith("dirichlet"):
        # GMACS's prior is on the log.
        logs = {
            key: np.log(max(getattr(dispersion, key), 1e-4))
            for key in ("start", "lower", "upper", "value")
        }
        carry_steady(
            draft, f"{name}_theta", replace(dispersion, **logs), Ours(1e-4, 1e4, exponential)
        )
    else:
        multiplier *= max(dispersion.given, 1e-4)
        if dispersion.is_estimated:
            weight = "francis"
            draft.differs(
                "A Francis weight stands in for the estimated sample size of {}.", of=name
            )
    optional = {"size_multiplier": rounded(multiplier), "weight": weight}
    return {"likelihood": likelihood} | {k: value for k, value in optional.items() if value != 1}
