"""A table about the warehouse: which of its columns is what, and the codes in them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.formats.tables import columns
from slaprp.formats.tables.cells import unescape
from slaprp.formats.tables.found import Column, Source
from slaprp.formats.tables.table import Roles, Table, listed, read_tables

SAMPLE_ROWS = 200  # whose values settle which of two columns is meant


def _names(stems: str) -> set[str]:
    endings = ("", "id", "no", "nr", "number", "code", "name", "label")
    return {stem + ending for stem in stems.split() for ending in endings}


# Headings as `columns.plain` spells them. Those of SKUs, aisles and bays are as in exports.
HEADINGS = {
    "location": _names(
        "location bin storagelocation primarybin primarylocation defaultbin currentlocation"
    ),
    "code": {"code"},
    "zone": _names("zone zones storagezone temperaturezone allowedzone allowedzones lagerzone"),
    "capacity": {"capacity", "skucapacity", "maxskus", "kapazitat"},
    "blocked": {"blocked", "isblocked", "locked", "disabled", "inactive", "gesperrt"},
    "active": {"active", "isactive", "enabled", "usable"},
    "status": {"status", "binstatus", "locationstatus"},
    "block": _names("block"),
    "point": _names("point"),
    "layout_aisle": {"layoutaisle"},
    "layout_bay": {"layoutbay"},
}


class Sheet:
    """`use` names the columns to read, and `rows` then has their cells by role."""

    def __init__(self, table: Table, named: Roles) -> None:
        assert table.header is not None
        self._named = named
        self.table, self.path, self.notices = table, table.path, table.notices
        self.line, self.headings = table.header[0], [cell.strip() for cell in table.header[1]]
        self.at: dict[str, int] = {}

    def candidates(self, role: str) -> list[int]:
        return _candidates(self.headings, role, self._named)

    def use(self, role: str, candidates: list[int] | None = None) -> bool:
        """Whether there is a column for `role`. Of several, one must be named just that."""
        found = self.candidates(role) if candidates is None else candidates
        if len(found) > 1:
            found = [n for n in found if columns.plain(self.headings[n]) == role] or found
        if len(found) > 1:
            both = " and ".join(repr(self.headings[n]) for n in found[:2])
            raise self.error(f"{both} could each be the {role} column; rename one")
        if found:
            self.at[role] = found[0]
        return bool(found)

    def require(self, *roles: str) -> None:
        if missing := [role for role in roles if role not in self.at and not self.use(role)]:
            raise self.error(f"has no column {missing[0]!r}, only {listed(self.headings)}")

    def sample(self, column: int) -> list[str]:
        top = islice(self.table.body(), SAMPLE_ROWS)
        return [text for _, cells in top if (text := cells[column].strip())]

    def rows(self) -> Iterator[tuple[int, Mapping[str, str]]]:
        """A role without a column has empty cells."""
        empty = dict.fromkeys((*HEADINGS, "sku", "aisle", "bay"), "")
        for line, cells in self.table.body():
            yield line, empty | {r: code(self.table, cells[n], line) for r, n in self.at.items()}

    @property
    def source(self) -> Source:
        used = [
            Column(role, self.headings[n], tuple(dict.fromkeys(v[:40] for v in self.sample(n)))[:3])
            for role, n in self.at.items()
        ]
        return Source(str(self.path), tuple(used))

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.path, self.line)


def open_sheet(
    path: FilePath,
    encoding: str | None,
    wanted: str,
    *headers: Sequence[str],
    named: Roles | None = None,
) -> Sheet:
    """The table under the first row that has the roles of one of `headers`, which are tried in
    turn. `wanted` says them in words. A heading in `named` goes before the usual ones."""
    failure, top = None, []
    for roles in headers:
        test = _HeaderTest(roles, named or {})
        try:
            table, *others = islice(read_tables(path, test, encoding), 2)
        except InputError as error:
            if (
                test.passed or not test.tried
            ):  # or else it is a doubt about a table that is not ours
                failure = failure or error
            continue
        if others:
            raise InputError("holds several tables; unpack it, and give one of them", path)
        if table.header:
            return Sheet(table, named or {})
        top = list(islice(table.rows(), 10))
    if failure:
        # That flag is for the orders alone.
        cause = failure.cause.replace("keep one, or give --sheet", "save the right one on its own")
        raise InputError(cause, failure.file, failure.line)
    if not top:
        raise InputError(f"has no header with {wanted}", path)
    line, cells = max(top, key=lambda row: sum(map(bool, row[1])))
    raise InputError(f"has no header with {wanted}, only {listed(cells)}", path, line)


def code(table: Table, cell: str, line: int) -> str:
    """Without the apostrophe that our own CSV files put before a formula."""
    text = table.code(cell, line)
    return unescape(text) if table.is_text else text


def _candidates(headings: Sequence[str], role: str, named: Roles) -> list[int]:
    if named.get(role) and (found := columns.matches(headings, role, named[role])):
        return found
    if role in ("sku", "order", "aisle", "bay"):
        return columns.matches(headings, role)
    usual = columns.ranked(headings, role) if role == "location" else {}
    names = [columns.spellings(heading)[-1] for heading in headings]  # without a remark in brackets
    return [n for n, name in enumerate(names) if name in HEADINGS[role] or n in usual]


class _HeaderTest:
    def __init__(self, roles: Sequence[str], named: Roles) -> None:
        self._roles, self._named, self.tried, self.passed = roles, named, False, False

    def __call__(self, headings: Sequence[str]) -> bool:
        fits = all(_candidates(headings, role, self._named) for role in self._roles)
        self.tried, self.passed = True, self.passed or fits
        return fits
