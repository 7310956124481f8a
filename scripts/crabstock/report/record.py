"""What a drawn section leaves for the renderer."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from crabstock.tables.write import read_json

RECORD_FILE = "section.json"


@dataclass(frozen=True)
class Record:
    folder: Path
    facts: dict[str, Any]
    tables: dict[str, list[dict[str, Any]]]
    figures: dict[str, dict[str, Any]] = field(default_factory=dict)
    """What each `shows`, and its `size_cm`."""


def read_record(folder: Path) -> Record:
    return Record(folder, **read_json(folder / RECORD_FILE))
