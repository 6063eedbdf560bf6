"""The rows of an xls or ods file, or of an xlsx file that openpyxl refuses, read by calamine.

A damaged file can make calamine ask for too much memory, and calamine then aborts its process. So
the file is read in a child process.
"""

import io
import os
import time
from typing import Any

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.formats.tables.cells import cell_text
from slaprp.formats.tables.delimited import Row

MAX_SECONDS = 120
MAX_MEGABYTES = 3000


def sheets(data: bytes, kind: str, path: FilePath) -> dict[str, list[Row]]:
    """The rows that are not empty, of each visible sheet."""
    from python_calamine import CalamineWorkbook  # noqa: F401 - loaded once, for all forked children

    from slaprp.core import processes

    deadline = time.monotonic() + MAX_SECONDS

    def tick() -> None:
        if time.monotonic() > deadline:
            raise InputError(f"was not read in {MAX_SECONDS} s; save it as CSV", path)

    with processes.fork(_read, data) or processes.spawn(_read, data) as child:
        try:
            return next(child.messages(tick, MAX_MEGABYTES))
        except InputError:
            raise
        except Exception:  # an error of calamine's, a crash, or too much memory
            what = "an old or encrypted Excel file" if kind == "xls" else f"an {kind} file"
            cause = f"is {what} that is damaged, too large, or needs a password"
            raise InputError(f"{cause}; save it again as xlsx or CSV", path) from None


def _read(parent: Any, data: bytes) -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    from slaprp.core.processes import limit_allocations

    limit_allocations(MAX_MEGABYTES)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)  # hides Rust's report of a crash
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    rows_by_sheet = {}
    for sheet in book.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible:
            rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            texts = enumerate((list(map(cell_text, row)) for row in rows), 1)
            rows_by_sheet[sheet.name] = [(line, row) for line, row in texts if "".join(row).strip()]
    parent.send(rows_by_sheet)
