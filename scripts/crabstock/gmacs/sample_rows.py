"""GMACS's rows of sizes as counts by month, sex and size."""

import numpy as np
import pandas as pd

from crabstock.gmacs.draft import Draft
from crabstock.gmacs.files.likelihoods import CompositionFit

KEY = ["year", "month", "sex", "size_mm"]


def sample_rows(draft: Draft, code: int, fit: CompositionFit) -> pd.DataFrame:
    """A row for each part's sample. `observed` and `predicted` have an amount for each class."""
    frames, dimensions, first_bin = [], draft.run.dimensions, 0
    for part in fit.parts:
        table = draft.run.data.compositions[part.series]
        values, width = table.values, table.values.shape[1]
        predicted = np.zeros_like(values)
        if draft.run.output and len(values):
            printed = draft.run.output.fits.compositions.query("composition == @code")["predicted"]
            predicted = printed.to_numpy().reshape(len(values), -1)[:, first_bin:][:, :width]
        first_bin += width
        # The last bin takes all larger classes, of which a sex may reach none.
        reached = table.samples["sex"].map(dimensions.classes_by_sex).fillna(dimensions.classes)
        pooling = np.eye(dimensions.classes)[np.minimum(np.arange(width), dimensions.classes - 1)]
        frames.append(
            table.samples.assign(
                observed=list(values @ pooling),
                predicted=list(predicted @ pooling),
                total=values.sum(axis=1),
                bins=np.where(width < reached, width, dimensions.classes),
                is_catch_like=part.is_catch_like,
                catchability_of=_catchability(draft, part.catchability_of),
                # With one maturity state, GMACS ignores a composition's code for it.
                **({"maturity": "all"} if len(dimensions.maturities) == 1 else {}),
            )
        )
        if part.tail_share:
            draft.differs("The tails of size compositions are not pooled.")
    return pd.concat(frames, ignore_index=True).query("total > 0 and sample_size > 0")


def _catchability(draft: Draft, index: int | None) -> int:
    return (draft.run.control.indices[index].catchability_mirrors or index) if index else 0


def counts(draft: Draft, rows: pd.DataFrame, is_joint: bool) -> pd.DataFrame:
    """Proportions times the input sample size, with GMACS's predictions beside them."""
    frames, bins = [], rows["bins"].iloc[0]
    sizes = np.append(draft.midpoints[: bins - 1], draft.midpoints[bins - 1 :].mean())
    for (year, season), together in rows.groupby(["year", "season"]):
        first = together.iloc[0]
        during = first["fleet"] in draft.fleets and first["is_catch_like"]
        date = draft.calendar.date(
            year, draft.calendar.month_of(year, season, 0.5 * during, during)
        )
        weights = _part_weights(draft, together) if len(together) > 1 else together["total"]
        for sex, shells in together.groupby("sex"):
            own = weights[shells.index]
            parts = np.array(list(shells["observed"] / shells["total"] * own / own.sum()))
            size = shells["sample_size"].sum()
            if is_joint:
                size = together["sample_size"].sum() * own.sum() / weights.sum()
            amounts = {
                "observed": size * parts.sum(axis=0),
                "old_shell": size * parts[shells["shell"] == "old"].sum(axis=0),
                "predicted": np.sum(list(shells["predicted"]), axis=0),
            }
            cells = {"sex": draft.sex(sex) or "unknown", "size_mm": sizes, "line": first["line"]}
            frames.append(pd.DataFrame(date | cells | {k: v[:bins] for k, v in amounts.items()}))
    sums = dict.fromkeys(amounts, "sum") | {"line": "min"}
    table = pd.concat(frames).groupby(KEY, as_index=False).agg(sums)
    whole = table.groupby(["year", "month", *([] if is_joint else ["sex"])])["observed"]
    return table.assign(sample_size=whole.transform("sum"))


def _part_weights(draft: Draft, parts: pd.DataFrame) -> pd.Series:
    """Each part's share of a joined composition, which GMACS has worked out in three ways."""
    totals, sizes, what = parts["total"], parts["sample_size"], "how joined sizes are weighted"
    if not draft.is_from(15, what):
        return totals
    # Runs with shells that are labelled 2.20.18 already have the later way.
    if draft.is_from(20, what) or parts["shell"].nunique() > 1:
        return totals * sizes
    if not np.allclose(totals / totals.sum(), sizes / sizes.sum(), atol=0.05):
        draft.differs(
            f"As in GMACS {draft.run.version.name}, the sex ratio of joined sizes is that of their "
            "sample sizes, and not that of the crabs. Import as 2.20.20 or later to use the crabs'."
        )
    return sizes
