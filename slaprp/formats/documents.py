"""What our JSON files share: a format version, and errors that name the file."""

import json
from collections.abc import Collection
from typing import Any

from slaprp.core.files import FilePath
from slaprp.errors import InputError, choice
from slaprp.formats.text import write_text

MAX_BYTES = 200_000_000


def parse_document(text: str, path: FilePath, version: int) -> dict[str, Any]:
    try:
        document = json.loads(text, object_pairs_hook=_dict_with_unique_keys)
    except json.JSONDecodeError as error:
        raise InputError(f"is not JSON: {error.msg}", path, error.lineno) from None
    except (ValueError, RecursionError) as error:
        raise InputError(str(error), path) from None
    if not isinstance(document, dict):
        raise InputError("must hold a JSON object", path)
    if (stated := document.pop("format_version", version)) != version:
        raise InputError(f"has format version {stated!r}, and this slaprp reads {version}", path)
    return document


def write_document(path: FilePath, document: dict[str, Any], version: int) -> None:
    """Write JSON with one key a line, so that scalars are easy to read and lists stay compact."""
    items = {"format_version": version, **document}.items()
    lines = [f"  {json.dumps(key)}: {json.dumps(value, allow_nan=False)}" for key, value in items]
    write_text(path, "{\n" + ",\n".join(lines) + "\n}\n")


def check_keys(what: str, given: Any, required: Collection[str], optional: Collection[str]) -> None:
    if not isinstance(given, dict):
        raise InputError(f"{what} must map keys to values")
    for key in given:
        choice(f"key of {what}", key, [*required, *optional])
    for key in required:
        if key not in given:
            raise InputError(f"{what} has no {key!r}")


def _dict_with_unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    document = {}
    for key, value in pairs:
        if key in document:
            raise ValueError(f"the key {key!r} is given twice")
        document[key] = value
    return document
