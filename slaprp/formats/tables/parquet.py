"""Rows of a Parquet file."""

import io
from collections.abc import Iterator
from itertools import count
from typing import Any

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.formats.tables import delimited
from slaprp.formats.tables.delimited import Row
from slaprp.formats.text import damaged

MAX_UNPACKED = 2_000_000_000
BATCH = 2_000  # rows: more are a little faster, and take more memory


def rows(data: bytes, path: FilePath) -> Iterator[Row]:
    """The names of the columns are line 1, as in a CSV file."""
    import pyarrow.parquet

    with damaged("Parquet file", path):
        file = pyarrow.parquet.ParquetFile(io.BytesIO(data))
        if file.metadata.num_rows > delimited.MAX_LINES:
            raise InputError(f"has more than the limit of {delimited.MAX_LINES:,} lines", path)
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        _check_size(sum(group.total_byte_size for group in groups), path)
        yield 1, file.schema_arrow.names
        lines, size = count(2), 0
        for batch in file.iter_batches(BATCH, use_threads=False):
            _check_size(size := size + batch.nbytes, path)
            for cells, line in zip(zip(*map(_texts, batch.columns), strict=True), lines):  # noqa: B905
                if any(cells):
                    yield line, list(cells)


def _texts(column: Any) -> list[str]:
    import pyarrow

    if pyarrow.types.is_floating(column.type):
        return list(map(_number, column.to_pylist()))
    try:
        return column.cast("string").fill_null("").to_pylist()
    except (pyarrow.ArrowNotImplementedError, pyarrow.ArrowInvalid):  # lists, or raw bytes
        return [""] * len(column)


def _number(value: float | None) -> str:
    """pandas stores whole numbers as floats once a cell of their column is empty."""
    if value is None or value != value:
        return ""
    return str(int(value) if value.is_integer() else value)


def _check_size(size: int, path: FilePath) -> None:
    if size > MAX_UNPACKED:
        raise InputError(f"unpacks to more than the limit of {MAX_UNPACKED // 10**6:,} MB", path)
