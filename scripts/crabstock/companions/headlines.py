"""The companions' part of summary.json."""

from typing import Any

SUMMARY_KEYS = {
    "delay_difference": "delay_difference",
    "seasonal_growth": "growth",
    "catch_curve": "catch_curve",
}


def companion_headlines(files: Any) -> dict[str, Any]:
    """From those files of a `Gate` that are named after a companion."""
    return {key: files.read(name) for name, key in SUMMARY_KEYS.items() if name in files}
