"""`result.json`: a result's fields under their own names."""

import dataclasses
from typing import Any

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.formats.documents import MAX_BYTES, parse_document, write_document
from slaprp.formats.text import read_text
from slaprp.layout import Location
from slaprp.result import Progress, Result, Route

VERSION = 1


def write_result(result: Result, path: FilePath) -> None:
    """Write a result as JSON, with its plan, routes and history.

    Args:
        result: What `solve` returned.
        path: The file to create or replace.
    """
    fields = {field.name: getattr(result, field.name) for field in dataclasses.fields(result)}
    fields["routes"] = [route._asdict() for route in result.routes]
    fields["history"] = [moment._asdict() for moment in result.history]
    headline = {name: fields[name] for name in ("status", "objective", "bound")}
    write_document(path, {**headline, "gap": result.gap, **fields}, VERSION)


def read_result(path: FilePath) -> Result:
    """Read a result back.

    Args:
        path: A run's `result.json`, or a file from `write_result`.
    """
    fields = parse_document(read_text(path, MAX_BYTES), path, VERSION)
    try:
        del fields["gap"]
        fields.update(
            notes=tuple(fields["notes"]),
            assignment={sku: _location(location) for sku, location in fields["assignment"].items()},
            routes=tuple(
                Route(tuple(map(_location, route["stops"])), route["length"])
                for route in fields["routes"]
            ),
            history=tuple(Progress(**moment) for moment in fields["history"]),
            curves={name: tuple(map(tuple, c)) for name, c in fields.get("curves", {}).items()},
        )
        return Result(**fields)
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise InputError(f"is not a result of slaprp: {error!r}", path) from None


def _location(written: Any) -> Location:
    if isinstance(written, str):
        return written
    aisle, bay = written
    return aisle, bay
