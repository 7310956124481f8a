"""What summary.json says of a logbook that has no model: the figures that the report shows."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from crabstock.report.record import read_record


def catch_rate_headlines(folders: Mapping[str, str]) -> dict[str, Any]:
    """From the drawn sections `rates` and `landings`. A figure that they hide is None."""
    if "rates" not in folders:
        return {}
    rates, landings = (read_record(Path(folders[name])).facts for name in ("rates", "landings"))
    first, last = rates["first"] or {}, rates["last"] or {}
    return {
        "catch_rates": {
            "unit": rates["unit"],
            "first_year": first.get("fishing_year"),
            "last_year": last.get("fishing_year"),
            "first_rate": first.get("value"),
            "last_rate": last.get("value"),
            "last_over_first": last["value"] / first["value"] if last and first["value"] else None,
            "last_harvest_t": landings["last_t"],
        }
    }
