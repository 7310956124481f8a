"""The account of every logbook row, for harvest and for catch rates."""

from typing import Any

import pandas as pd

from crabstock.report.section import Section
from crabstock.report.settings import Published


def draw(section: Section, config: Published) -> None:
    min_boats = config.report.min_boats
    section.facts(landings=None, cleaning=None)
    warnings = []
    for name in ("landings", "cleaning"):
        if name not in section.files:
            continue
        audit, notes = section.read(f"{name}_audit"), section.read(name)
        section.table(f"{name}_audit", _published(audit, min_boats))
        warnings += _public_warnings(notes.pop("warnings"), audit, min_boats)
        notes = {key: _without_private_weight(value, min_boats) for key, value in notes.items()}
        if "other_methods" in notes:
            # Their weight, less the years that the harvest table shows, is that of the hidden ones.
            notes["other_methods"]["t"] = None
        kept = audit.iloc[-1]
        section.facts(
            rows_read=audit["records_in"].iloc[0],
            **{name: {**notes, "records": kept["records_in"]}},
        )
    section.facts(warnings=list(dict.fromkeys(warnings)))


def _published(audit: pd.DataFrame, min_boats: int) -> pd.DataFrame:
    """The steps, with no running weight from which a hidden one could be worked out."""
    return audit[["rule", "records_in", "records_dropped"]].assign(
        rule=audit["rule"].str[0].str.upper() + audit["rule"].str[1:],
        share_dropped=audit["records_dropped"] / audit["records_in"],
        dropped_t=audit["kg_dropped"].mask(_is_hidden(audit, min_boats)) / 1000,
    )


def _is_hidden(audit: pd.DataFrame, min_boats: int) -> pd.Series:
    return (audit["kg_dropped"] > 0) & (audit["boats_dropped"] < min_boats)


def _public_warnings(warnings: list[str], audit: pd.DataFrame, min_boats: int) -> list[str]:
    """The warnings, without the share of the catch that a rule with a hidden weight dropped."""
    for rule in audit.loc[_is_hidden(audit, min_boats), "rule"]:
        plain = f"The rule '{rule}' dropped more than expected. Check the logbook and its settings."
        warnings = [plain if f"'{rule}'" in warning else warning for warning in warnings]
    return warnings


def _without_private_weight(tally: Any, min_boats: int) -> Any:
    if not isinstance(tally, dict):
        return tally
    return {"rows": tally["rows"], "t": tally["kg"] / 1000 if tally["boats"] >= min_boats else None}
