"""The companions' part of summary.json."""

from collections.abc import Mapping
from typing import Any

from crabstock.tables.write import read_json

SUMMARY_KEYS = {
    "delay_difference": "delay_difference",
    "seasonal_growth": "growth",
    "catch_curve": "catch_curve",
}


def companion_headlines(files: Mapping[str, str]) -> dict[str, Any]:
    """From the files that are named after a companion."""
    return {key: read_json(files[name]) for name, key in SUMMARY_KEYS.items() if name in files}
