"""Rows of a Parquet file."""

import io
from collections.abc import Iterator
from itertools import count
from typing import Any

from slaprp.core.files import FilePath
from slaprp.formats.tables.archives import check_unpacked_size
from slaprp.formats.tables.cells import cell_text
from slaprp.formats.tables.delimited import Row, check_line_count
from slaprp.formats.text import reporting_damage

MAX_UNPACKED = 2_000_000_000
ROWS_AT_A_TIME = 2_000  # more are a little faster, and take more memory


def rows(data: bytes, path: FilePath) -> Iterator[Row]:
    """The rows that are not empty. The column names count as line 1, as in a CSV file."""
    import pyarrow.parquet

    with reporting_damage("Parquet file", path):
        file = pyarrow.parquet.ParquetFile(io.BytesIO(data))
        check_line_count(file.metadata.num_rows, path)
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        check_unpacked_size(sum(group.total_byte_size for group in groups), MAX_UNPACKED, path)
        yield 1, file.schema_arrow.names
        lines, size = count(2), 0
        for batch in file.iter_batches(ROWS_AT_A_TIME, use_threads=False):
            check_unpacked_size(size := size + batch.nbytes, MAX_UNPACKED, path)
            for cells, line in zip(zip(*map(_texts, batch.columns), strict=True), lines):  # noqa: B905
                if any(cells):
                    yield line, list(cells)


def _texts(column: Any) -> list[str]:
    import pyarrow

    if pyarrow.types.is_floating(column.type):
        return ["" if x is None or x != x else cell_text(x) for x in column.to_pylist()]
    try:
        return column.cast("string").fill_null("").to_pylist()
    except (pyarrow.ArrowNotImplementedError, pyarrow.ArrowInvalid):  # lists, or raw bytes
        return [""] * len(column)
