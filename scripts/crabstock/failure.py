"""Whether a scenario or peel has failed, which must not stop the report.

Each of its jobs writes an outcome, and the last outcome is its status.json. A job that fails leaves
none of its other files, and the jobs after it pass its reason on.
"""

from pathlib import Path

from crabstock.tables.write import read_json, write_json


def write_outcome(file: str, reason: str | None) -> None:
    """Beside any results that the job has put in the file."""
    results = read_json(file) if Path(file).is_file() else {}
    write_json({"failed": reason is not None, "failure": reason} | results, file)


def failure_in(*outcomes: str) -> str | None:
    """The first reason for failure."""
    return next(filter(None, (read_json(file).get("failure") for file in outcomes)), None)
