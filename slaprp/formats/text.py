"""Text files: decoding what users give us, and writing our own whole or not at all."""

import codecs
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from slaprp.core.files import FilePath, replacing
from slaprp.errors import InputError

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: FilePath, max_bytes: int) -> bytes:
    try:
        with open(path, "rb") as file:
            too_large = os.fstat(file.fileno()).st_size > max_bytes
            data = b"" if too_large else file.read(max_bytes + 1)  # a pipe has no size
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None
    if too_large or len(data) > max_bytes:
        raise InputError(f"is larger than the limit of {max_bytes // 10**6:,} MB", path)
    return data


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark names, or that the zero bytes of UTF-16 give away."""
    for mark, encoding in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2], data[1:400:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) and 10 * letters.count(0) < len(letters):
            return encoding
    return None


def decode(data: bytes, encoding: str, path: FilePath) -> str:
    """The text, with every kind of line ending turned into a newline."""
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(f"is not text in the encoding {encoding}", path, line) from None
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").removesuffix("\x1a")


def decode_export(data: bytes, encoding: str | None, path: FilePath) -> tuple[str, list[str]]:
    """The text of a file that may be in a code page, and a notice if one had to be assumed."""
    if encoding := marked_encoding(data) or encoding:
        try:
            return decode(data, encoding, path), []
        except (LookupError, UnicodeError):
            raise InputError(f"unknown encoding {encoding!r}; try cp1250 or utf-8") from None
    try:
        return decode(data, "utf-8", path), []
    except InputError as error:
        readable = data.decode("utf-8", "ignore")
        non_ascii = len(readable) - len(readable.encode("ascii", "ignore"))
        # At least as many valid accents as invalid bytes: this is damaged UTF-8, not a code page.
        if non_ascii >= len(data) - len(readable.encode()):
            cause = "is UTF-8, but not on this line; mend it, or name a code page with --encoding"
            raise InputError(cause, path, error.line) from None
    try:
        text = decode(data, "cp1252", path)
    except InputError as error:
        cause = "is neither UTF-8 nor Windows-1252; name its code page with --encoding"
        raise InputError(cause, path, error.line) from None
    notice = "is not UTF-8, and was read as Windows-1252 (cp1252); --encoding names another."
    return text, [f"{Path(path).name} {notice}"]


def read_text(path: FilePath, max_bytes: int) -> str:
    data = read_bytes(path, max_bytes)
    return decode(data, marked_encoding(data) or "utf-8", path)


@contextmanager
def reporting_damage(kind: str, path: FilePath) -> Iterator[None]:
    """Turn any failure of a library that reads a user's file into an `InputError`."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        cause = f"is not a readable {kind} ({type(error).__name__}: {str(error)[:80]!r})"
        raise InputError(f"{cause}; export or save it again", path) from None


def write_text(path: FilePath, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="")
