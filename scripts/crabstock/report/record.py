"""What a drawn section leaves for the renderer."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

RECORD_FILE = "section.json"


@dataclass(frozen=True)
class Record:
    folder: Path
    facts: dict[str, Any]
    tables: dict[str, list[dict[str, Any]]]
    checks: list[str]


def read_record(folder: Path) -> Record:
    return Record(folder, **json.loads((folder / RECORD_FILE).read_text(encoding="utf-8")))


def failed_checks(records: Iterable[Record]) -> list[str]:
    """Each once, for the summary page and summary.json alike."""
    return list(dict.fromkeys(check for record in records for check in record.checks))
