"""Rows of an xls or ods file.

Calamine ends its process when a damaged file makes it ask for too much memory. So it gets a process
of its own, which runs `calamine_process.py`.
"""

import json
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.formats.tables.delimited import Row

MAX_SECONDS = 120
MAX_MEMORY = 3_000_000_000


def sheets(data: bytes, kind: str, path: FilePath) -> dict[str, list[Row]]:
    """The rows that are not empty, of each visible sheet."""
    if not find_spec("python_calamine"):
        remedy = "pip install 'slaprp[spreadsheets]', or save it as xlsx or CSV"
        raise InputError(f"is an {kind} file, which needs an extra: {remedy}", path)
    script = Path(__file__).with_name("calamine_process.py")
    command = [sys.executable, "-P", str(script), str(MAX_MEMORY)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=MAX_SECONDS)
    except subprocess.TimeoutExpired:
        raise InputError(f"was not read in {MAX_SECONDS} s; save it as CSV", path) from None
    if done.returncode:
        what = "an old or encrypted Excel file" if kind == "xls" else "an ods file"
        cause = f"is {what} that is damaged, too large, or needs a password"
        raise InputError(f"{cause}; save it again as xlsx or CSV", path)
    return {name: list(map(tuple, rows)) for name, rows in json.loads(done.stdout).items()}
