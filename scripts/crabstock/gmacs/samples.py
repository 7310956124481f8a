"""Size compositions."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from crabstock.gmacs.biology import midpoints
from crabstock.gmacs.draft import Draft, as_given, rounded
from crabstock.gmacs.files.likelihoods import CompositionFit
from crabstock.gmacs.gears import female_ratio
from crabstock.gmacs.indices import crabs_of

LIKELIHOODS = {"dirichlet": "dirichlet_multinomial"}
COLUMNS = ["sample", "year", "month", "sex", "size_mm", "count"]


def carry_samples(draft: Draft) -> None:
    """A sample is the rows of one fleet and kind of crab that GMACS fits together."""
    samples: dict[Any, list[pd.DataFrame]] = defaultdict(list)
    fits = {}
    for code, fit in draft.run.control.compositions.items():
        if fit.likelihood == "none" or fit.emphasis <= 0:
            draft.leave_out(f"Size composition {code} has no weight in GMACS and is left out.")
            continue
        rows = _rows(draft, fit)
        # New and old shells are summed, even where GMACS fits them apart.
        is_one_shell = set(rows["shell"]) in ({"new"}, {"old"})
        if rows["maturity"].nunique() > 1:
            draft.leave_out("Sizes are fitted by maturity, without the share that is mature.")
        for key, own in rows.groupby(["fleet", "kind", "maturity"]):
            together = frozenset(own["sex"]) if is_one_shell else code
            samples[*key, together].append(own)
            fits[*key, together] = fit
    tables = [_carry(draft, pd.concat(parts), fits[key]) for key, parts in samples.items()]
    if kept := [table for table in tables if table is not None]:
        draft.tables["size_compositions"] = pd.concat(kept)


def _rows(draft: Draft, fit: CompositionFit) -> pd.DataFrame:
    """A row for each part's sample, with its proportions and its share of the joined whole."""
    frames = []
    for part in fit.parts:
        table = draft.run.data.compositions[part.series]
        totals, sizes = table.values.sum(axis=1), table.samples["sample_size"].to_numpy()
        shares = np.zeros((len(totals), draft.run.dimensions.classes))
        shares[:, : table.values.shape[1]] = table.values / np.maximum(totals, 1e-300)[:, None]
        weights = {
            "values": totals,
            "sample_size": sizes,
            "values_times_sample_size": totals * sizes,
        }
        frames.append(
            table.samples.assign(
                shares=list(shares),
                total=totals,
                part_weight=weights[fit.part_weight] * (totals > 0),
                is_catch_like=part.is_catch_like,
                catchability_of=part.catchability_of or 0,
                # With one maturity state, GMACS ignores a composition's code for it.
                **({"maturity": "all"} if len(draft.run.dimensions.maturities) == 1 else {}),
            )
        )
        if part.tail_share:
            draft.leave_out("The tails of size compositions are not pooled.")
    return pd.concat(frames, ignore_index=True)


def _carry(draft: Draft, rows: pd.DataFrame, fit: CompositionFit) -> pd.DataFrame | None:
    fleet, kind, state = rows[["fleet", "kind", "maturity"]].iloc[0]
    maturity = None if state == "all" else state
    crabs, sexes = crabs_of(draft, fleet, kind), list(dict.fromkeys(map(draft.sex, rows["sex"])))
    only = sexes[0] if len(sexes) == 1 and len(draft.run.dimensions.sexes) == 2 else None
    words = [word for word in (crabs if fleet in draft.fleets else None, maturity, only) if word]
    name = stem = "_".join([draft.names[fleet], *words])
    while name in draft.config.get("samples", {}):
        name = f"{stem}_{len(draft.config['samples']) + 1}"
    label = " ".join([fleet, *words]) + name.removeprefix(stem)
    if set(rows["shell"]) in ({"new"}, {"old"}) and len(draft.run.dimensions.shells) == 2:
        draft.leave_out(f"The sizes of {label} are of one shell condition, and are left out.")
        return None
    if rows["shell"].nunique() > 1:
        draft.leave_out("New and old shells are summed, so shell condition is not fitted.")
    # GMACS's joined prediction leaves out the females' level, and ours cannot.
    is_joint = len(sexes) == 2 and None not in sexes
    if is_joint and (female_ratio(draft, fleet) != 1 or rows["catchability_of"].nunique() > 1):
        draft.leave_out(
            f"The sizes of {label.replace('_', ' ')} are fitted by sex, without the sex ratio."
        )
        is_joint = False

    settings: dict[str, Any] = {
        "label": label.replace("_", " "),
        "gear": draft.names[fleet],
        "crabs": crabs,
    }
    settings |= {"maturity": maturity} if maturity else {}
    settings["likelihood"] = LIKELIHOODS.get(fit.likelihood, fit.likelihood)
    multiplier = fit.sample_size_multiplier
    if fit.likelihood == "dirichlet_multinomial":
        if not fit.dispersion.is_estimated:
            draft.parameter(f"{name}_theta", **as_given(fit.dispersion, 1e-4))
    elif fit.likelihood == "dirichlet":
        draft.leave_out("The Dirichlet-multinomial stands in for the Dirichlet likelihood.")
    else:
        multiplier *= fit.dispersion.value
        if fit.dispersion.is_estimated:
            draft.take("multipliers of sample sizes")
    optional = {"size_multiplier": rounded(multiplier), "weight": rounded(fit.emphasis)}
    settings |= {key: value for key, value in optional.items() if value != 1}
    draft.set(("samples", name), settings | ({"sexes": "joint"} if is_joint else {}))
    return _counts(draft, rows, is_joint).assign(sample=name)[[*COLUMNS, "sample_size"]]


def _counts(draft: Draft, rows: pd.DataFrame, is_joint: bool) -> pd.DataFrame:
    """Proportions times the input sample size."""
    frames, sizes = [], midpoints(draft)
    for (year, season), together in rows[rows["total"] > 0].groupby(["year", "season"]):
        first = together.iloc[0]
        during = first["fleet"] in draft.fleets and first["is_catch_like"]
        date = draft.calendar.date(year, draft.calendar.month_of(season, 0.5 * during, during))
        for sex, shells in together.groupby("sex"):
            # Parts that each sum to one say nothing of their shares, so their sample sizes do.
            by_shell = shells[
                "sample_size" if np.allclose(shells["total"], 1, atol=0.02) else "total"
            ]
            shares = np.average(list(shells["shares"]), axis=0, weights=by_shell + 1e-300)
            size = shells["sample_size"].sum()
            if is_joint:
                size = together["sample_size"].sum() * shells["part_weight"].sum()
                size /= max(together["part_weight"].sum(), 1e-300)
            cells = {"sex": draft.sex(sex) or "unknown", "size_mm": sizes, "count": size * shares}
            frames.append(pd.DataFrame(date | cells))
    table = pd.concat(frames).groupby(COLUMNS[1:-1], as_index=False)["count"].sum()
    whole = table.groupby(["year", "month", *([] if is_joint else ["sex"])])["count"]
    return table.assign(sample_size=whole.transform("sum"))[table["count"] > 0]
