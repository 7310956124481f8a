"""Cells from a Parquet file."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from crabstock.tables.cells import FIRST_COLUMN, Cells, Grid, refuse_if_too_long
from crabstock.tables.header import HeaderFinder


def read_parquet(file: str, finder: HeaderFinder) -> Grid:
    """The cells of a Parquet file. Rows are numbered as in a CSV copy: the first is line 2."""
    with pyarrow.parquet.ParquetFile(file) as parquet:
        count, header = parquet.metadata.num_rows, parquet.schema_arrow.names
        refuse_if_too_long(file, count)
        positions = finder.positions(header, file)
        if not pa.types.is_string(parquet.schema_arrow.types[0]):
            del positions[FIRST_COLUMN]
        columns = {name: _cells(parquet.read([header[at]])[0]) for name, at in positions.items()}
    headers = {name: header[at] for name, at in positions.items()}
    return Grid(file, headers, columns, np.arange(2, count + 2))


def _cells(column: pa.ChunkedArray) -> Cells:
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if pa.types.is_timestamp(column.type):
        column = pc.local_timestamp(column).cast(pa.date32(), safe=False)
    numeric = (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal)
    stored_as_number = any(test(column.type) for test in numeric)
    return Cells.of(column.cast(pa.string()).fill_null(""), stored_as_number)
