"""Reading a work list, such as the `steps.csv` of a plan."""

import re
from collections.abc import Container
from typing import NamedTuple

from slaprp.errors import InputError, PlanError, reported_at
from slaprp.formats.tables.options import TableFile
from slaprp.formats.tables.warehouse.codes import SkuReader, Spelling
from slaprp.formats.tables.warehouse.file import open_file
from slaprp.formats.tables.warehouse.floor import Floor
from slaprp.layout import Location

ROLES = ("group", "sku", "from", "to")


class StepRow(NamedTuple):
    line: int  # of the file
    sku: str
    source: Location | None  # None for a SKU that is new
    target: Location


def read_steps(
    given: TableFile, floor: Floor, spelling: Spelling = str, skus: Container[str] | None = None
) -> list[list[StepRow]]:
    """The steps of each group, in working order."""
    file = open_file(given, "the columns group, sku, from and to", ROLES)
    reader = SkuReader(file, spelling, skus)
    file.require(*ROLES)
    groups: dict[str, list[StepRow]] = {}
    for line, cells in file.rows():
        with reported_at(file.path, line, kind=PlanError):
            if missing := [role for role in ROLES if not cells[role] and role != "from"]:
                raise InputError(f"has nothing under {file.heading(missing[0])!r}")
            if cells["group"] in groups and cells["group"] != next(reversed(groups)):
                raise InputError(f"group {cells['group']} goes on after another group")
            source = _address(cells["from"], floor) if cells["from"] else None
            step = StepRow(line, reader.read(cells)[0], source, _address(cells["to"], floor))
        groups.setdefault(cells["group"], []).append(step)
    return list(groups.values())


def _address(text: str, floor: Floor) -> Location:
    """The inverse of `address_text`."""
    if code := floor.find(text):
        return code
    labels = re.fullmatch(r"aisle (\S+) bay (\S+)", text)
    if labels and len(addresses := floor.at(*labels.groups())) == 1:
        return addresses[0]
    raise InputError(floor.unknown(text) if floor.bins else f"{text!r} is not like 'aisle 3 bay 7'")
