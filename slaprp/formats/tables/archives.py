"""The files inside a zip, gzip, bzip2 or xz archive."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
from collections.abc import Callable, Iterator
from pathlib import PurePosixPath
from typing import Any

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.formats.text import reporting_damage

ZIP = b"PK\x03\x04"
DECOMPRESSORS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
MAX_MEMBERS = 1_000
OTHER_ENDINGS = ("/", ".pdf", ".md", ".htm", ".html", ".json", ".log", ".docx", ".png", ".jpg")


def unpack(data: bytes, path: FilePath, max_bytes: int) -> Iterator[tuple[FilePath, bytes]]:
    """The name and content of each table in an archive. Any other file is yielded as it is."""
    if opener := next((one for start, one in DECOMPRESSORS.items() if re.match(start, data)), None):
        with reporting_damage("archive", path), opener(io.BytesIO(data)) as stream:
            content = stream.read(max_bytes + 1)
        check_unpacked_size(len(content), max_bytes, path)
        yield path, content
    elif data.startswith(ZIP) and not spreadsheet_kind(data, path):
        yield from _members(data, path, max_bytes)
    else:
        yield path, data


def spreadsheet_kind(data: bytes, path: FilePath) -> str | None:
    """`xlsx` or `ods` if a zip file is such a spreadsheet, and otherwise `None`."""
    with reporting_damage("xlsx file or zip archive", path):
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    if "content.xml" in names:
        return "ods"
    return "xlsx" if any(re.match(r"xl[/\\]|\[Content_Types]", name) for name in names) else None


def _members(data: bytes, path: FilePath, max_bytes: int) -> Iterator[tuple[FilePath, bytes]]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    tables = [member for member in archive.infolist() if _may_be_a_table(member)]
    if not tables:
        raise InputError("holds no table", path)
    if len(tables) > MAX_MEMBERS:
        raise InputError(f"holds more than the limit of {MAX_MEMBERS:,} tables", path)
    check_unpacked_size(sum(member.file_size for member in tables), max_bytes, path)
    for member in sorted(tables, key=_natural_sort_key):
        if member.flag_bits & 1:
            raise InputError("has a password; unpack it first", path)
        with reporting_damage("archive", path), archive.open(member) as file:
            content = file.read(member.file_size)
        yield f"{path}/{''.join(filter(str.isprintable, member.filename))}", content


def _may_be_a_table(member: zipfile.ZipInfo) -> bool:
    """False for a folder, a document, and the hidden files that macOS and Excel add."""
    name = member.filename.lower()
    is_ignored = PurePosixPath(name).name.startswith((".", "~$", "readme"))
    return not is_ignored and not name.endswith(OTHER_ENDINGS)


def _natural_sort_key(member: zipfile.ZipInfo) -> str:
    return re.sub(r"\d+", lambda number: number[0].zfill(20), member.filename)


def check_unpacked_size(size: int, max_bytes: int, path: FilePath) -> None:
    if size > max_bytes:
        raise InputError(f"unpacks to more than the limit of {max_bytes // 10**6:,} MB", path)
