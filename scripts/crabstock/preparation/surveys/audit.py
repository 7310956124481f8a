"""A count of the survey records that each rule leaves out."""

import pandas as pd

from crabstock.log import logger

COLUMNS = ["rule", "unit", "records_in", "records_dropped"]


class SurveyAudit:
    """Filters tables, and remembers how many rows each filter took."""

    def __init__(self) -> None:
        self._rows: list[tuple[str, str, int, int]] = []

    def drop(self, rows: pd.DataFrame, unwanted: pd.Series, rule: str, unit: str) -> pd.DataFrame:
        """The rows that remain."""
        dropped = int(unwanted.sum())
        self._rows.append((rule, unit, len(rows), dropped))
        logger.info("%s: left out %d of %d %s.", rule, dropped, len(rows), unit)
        return rows[~unwanted]

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(self._rows, columns=COLUMNS)
