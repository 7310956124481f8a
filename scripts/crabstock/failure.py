"""Whether a scenario or peel has failed, which must not stop the report."""

from crabstock.tables.write import read_json


def failure_in(status: str) -> str | None:
    """The reason that its status.json gives."""
    reason: str | None = read_json(status).get("failure")
    return reason
