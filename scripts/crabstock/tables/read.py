"""The one reader of input tables."""

import pandas as pd

from crabstock.config.data import Source
from crabstock.tables.layout import Layout


def read_table(source: Source, layout: Layout) -> pd.DataFrame:
    """A source's rows in the layout's standard columns, with the `file` and `line` of each."""
    parts = []
    for path in source.path:
        raw = pd.read_csv(path, dtype="str")
        part = pd.DataFrame(index=raw.index)
        for column in layout.columns:
            headers = (source.columns.get(column.name), column.header, column.name)
            found = [header for header in headers if header in raw]
            cells = raw[found[0]] if found else pd.Series(None, raw.index, dtype="str")
            if column.kind == "date":
                cells = pd.to_datetime(cells, format="ISO8601")
            elif column.kind in ("year", "month", "fishing_year", "integer"):
                cells = cells.astype("int64")
            elif column.kind not in ("text", "sex"):
                cells = cells.astype("float64")
            part[column.name] = cells
        parts.append(part.assign(file=path, line=raw.index + 2))
    return pd.concat(parts, ignore_index=True)
