"""Writing results, and reading them back exactly.

Text that a spreadsheet would run as a formula, or that would be read back as something else
("007", "3/4"), is written after an apostrophe. `read_result` removes it. Only an empty cell is
missing, so "NA" needs no mark.
"""

import json
import math
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from crabstock.findings import Finding

MARK = "'"
FORMULA_START = re.compile(r"""[\s=+\-@'＝＋－＠]|$""")
ISO_DATE = r"\d{4}-\d\d-\d\d(?: \d\d:\d\d:\d\d(?:\.\d+)?)?"
_MONTHS = (
    "jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    "|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?"
)
CONVERTED = re.compile(rf"(?=.*\d)(?:[\d\s\-/.,:%()$€£]|{_MONTHS}|[ap]m$|(?<=\d)t(?=\d))+", re.I)
"""What some spreadsheet takes for a date, a time, a fraction, a percentage or money."""


def write_table(frame: pd.DataFrame, path: str | Path) -> None:
    """Write CSV, or Parquet if the name ends so. The file appears whole or not at all."""
    with replacing(Path(path)) as draft:
        if Path(path).suffix == ".parquet":
            frame.to_parquet(draft, index=False)
        else:
            draft.write_text(csv_text(frame), encoding="utf-8", newline="")


def csv_text(frame: pd.DataFrame) -> str:
    marked = pd.DataFrame(
        {n: _marked_column(column) for n, (_, column) in enumerate(frame.items())}
    )
    # With a bare \n as the terminator, a lone \r inside a cell would be left unquoted.
    ending = "\r\n" if _has_carriage_return(marked) else "\n"
    marked.columns = pd.Index([_marked_header(name) for name in frame.columns])
    return marked.to_csv(index=False, lineterminator=ending)


def read_result(path: str | Path) -> pd.DataFrame:
    """A table that `write_table` wrote. In CSV, a column with no values is read as numbers."""
    if Path(path).suffix == ".parquet":
        return pd.read_parquet(path)
    frame = pd.read_csv(
        path,
        keep_default_na=False,
        na_values=[""],
        skip_blank_lines=False,
        low_memory=False,
    )
    return pd.DataFrame(
        {str(name).removeprefix(MARK): _restored(column) for name, column in frame.items()}
    )


def read_json(path: str | Path) -> Any:
    return json.loads(Path(path).read_text(encoding="utf-8"))


def write_json(values: Any, path: str | Path) -> None:
    """Write strict JSON: NaN and infinities become null, and numpy values become plain ones."""
    text = json.dumps(plain(values), indent=2, ensure_ascii=False, allow_nan=False)
    with replacing(Path(path)) as draft:
        draft.write_text(text + "\n", encoding="utf-8")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft to write to. It becomes `path` when finished, and is removed on failure."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _marked_header(name: Any) -> str:
    return MARK + str(name) if FORMULA_START.match(str(name)) else str(name)


def _marked_column(column: pd.Series) -> pd.Series:
    if column.dtype.kind != "O":
        return column
    marks = {v: MARK + v for v in column.dropna().unique() if isinstance(v, str) and needs_mark(v)}
    if not marks:
        return column
    plain = column.astype(object)
    return plain.map(marks).where(plain.isin(list(marks)), plain)


def needs_mark(text: str) -> bool:
    """Whether text would be taken for a formula, a number, a date or a truth value."""
    if FORMULA_START.match(text) or text.lower() in ("true", "false"):
        return True
    try:
        float(text)
    except ValueError:
        return CONVERTED.fullmatch(text) is not None
    return True


def _has_carriage_return(frame: pd.DataFrame) -> bool:
    texts = (column.unique() for _, column in frame.items() if column.dtype.kind == "O")
    return any(isinstance(text, str) and "\r" in text for values in texts for text in values)


def _restored(column: pd.Series) -> pd.Series:
    if column.empty or not isinstance(column.dtype, pd.StringDtype):
        return column
    if column.dropna().str.fullmatch(ISO_DATE).all():
        return pd.to_datetime(column, format="ISO8601")
    return column.str.removeprefix(MARK)


def plain(value: Any) -> Any:
    """A value as JSON holds it: a table as a list of rows, a Series by its labels, and a finding
    as its public sentence. Whatever is missing or infinite becomes None."""
    if isinstance(value, Finding):
        return value.sentence()
    if isinstance(value, pd.DataFrame):
        return plain(value.to_dict("records"))
    if isinstance(value, Mapping | pd.Series):
        return {str(plain(key)): plain(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple | range):
        return [plain(item) for item in value]
    if isinstance(value, pd.Timestamp):
        return value.date().isoformat()
    return None if pd.isna(value) or (isinstance(value, float) and math.isinf(value)) else value
