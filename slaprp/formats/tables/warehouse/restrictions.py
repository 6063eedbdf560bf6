"""Columns that say whether a bin may be used, and warnings about such columns that are not read."""

import re
from collections.abc import Mapping

from slaprp.errors import InputError
from slaprp.formats.tables import headings
from slaprp.formats.tables.cells import parse_whole
from slaprp.formats.tables.table import listed
from slaprp.formats.tables.warehouse.file import WarehouseFile

YES = {"yes", "y", "true", "t", "1", "x", "ja", "j", "wahr", "oui", "si"}
NO = {"no", "n", "false", "f", "0", "nein", "falsch", "non", "none", "null"}
OPEN = {"active", "ok", "open", "available", "enabled", "normal", "unblocked", "free", "empty"}
OPEN |= {"occupied", "full", "used", "inuse", "notblocked"}
BLOCKED = {"blocked", "locked", "inactive", "disabled", "damaged", "closed", "hold", "onhold"}
BLOCKED |= {"unavailable", "outofservice", "gesperrt", "quarantine"}
# A pick bin needs both movements: it is filled, and it is picked from.
MOVEMENTS = {"all", "both", "inbound", "outbound", "alle", "eingehend", "ausgehend"}
# For each kind of column, the words that leave a bin open and those that block it.
STATES = {
    "blocked": (NO | OPEN, YES | BLOCKED | MOVEMENTS),
    "active": (YES | OPEN, NO | BLOCKED),
    "status": (OPEN, BLOCKED),
}
REASON_RANK = 1  # of the headings of columns in which any text is the reason for a block

# Parts of plain headings.
LIMITS_A_SKU = (
    "hazard|hazmat|danger|gefahr|temperat|frozen|fixed|forbid|prohib|(?<!un)restrict|storagecond"
)
LIMITS_A_BIN = (
    f"{LIMITS_A_SKU}|lock|blk|sperr|bloq|(?<!thres)hold|freez|quarant|damag|dedicat|reserve|activ"
    "(?!it)|disabl|pickable|allow|exclu|scrap|obsolete|usable|usage|status|(bin|location)type"
    "|max(imum)?(weight|load)|(weight|load)(limit|capacity)"
)
MAX_KINDS = 50  # of the different values in an unread column, this many are examined


def use_states(file: WarehouseFile) -> None:
    """Choose the columns that can block a bin. SAP and Dynamics have one for each movement."""
    columns = list(file.ranks("blocked"))
    if columns:  # a column that the user names counts beside the usual ones
        columns += [n for n in headings.ranked(file.header, "blocked") if n not in columns]
    for number, column in enumerate(columns, 1):
        file.chosen["blocked" + f" {number}" * (number > 1)] = column
    file.use("active")
    file.use("status")


class BinStates:
    """Reads from a bin's cells whether it is blocked."""

    def __init__(self, file: WarehouseFile) -> None:
        self._file = file
        self._kinds = {role: kind for role in file.chosen if (kind := role.split()[0]) in STATES}
        self._known: dict[tuple[str, str], bool] = {}  # by role and cell
        if "active" in file.chosen:
            words = {_word(cells[file.chosen["active"]]) for _, cells in file.table.body()}
            # Where bins are ticked as active, one without a tick is not.
            self._known["active", ""] = words != {""} and words.isdisjoint(NO)

    def is_blocked(self, cells: Mapping[str, str]) -> bool:
        verdicts = [self._blocks(role, cells[role]) for role in self._kinds]
        return any(verdicts)

    def _blocks(self, role: str, cell: str) -> bool:
        if (role, cell) not in self._known:
            kind, heading, word = self._kinds[role], self._file.heading(role), _word(cell)
            opening, blocking = STATES[kind]
            is_open = cell in ("", "-") or word in opening
            if not (is_open or word in blocking or headings.rank(heading, kind) == REASON_RANK):
                words = "'open' or 'blocked'" if kind == "status" else "'yes' or 'no'"
                raise InputError(
                    f"it is not clear if {cell!r} under {heading!r} blocks the bin; "
                    f"write {words}, or give --{kind}-column none"
                )
            self._known[role, cell] = not is_open
        return self._known[role, cell]


def warn_of_unread(file: WarehouseFile, pattern: str, remedy: str) -> None:
    """Name each unread column whose heading has the pattern, or whose values sound like blocks."""
    values: dict[int, dict[str, None]] = {column: {} for column in file.unread}
    for _, cells in file.table.body() if values else ():
        for column, seen in values.items():
            if len(seen) < MAX_KINDS:
                seen[cells[column].strip()] = None
    for column, seen in values.items():
        words = set(map(_word, seen))
        limits = words - NO - OPEN - {""}
        # One and the same word on every row, such as "Pick", restricts nothing.
        telling = len(words) > 1 or limits & YES or any(map(str.isdecimal, limits))
        sounds_like_one = re.search(pattern, headings.plain(file.header[column]))
        if (sounds_like_one and telling and words - NO - {""}) or (
            pattern == LIMITS_A_BIN and words & BLOCKED
        ):
            file.notices.append(
                f"The column {file.header[column]!r} of {file.path} ({listed(list(seen), 3)}) "
                f"looks like a restriction, and is not read. {remedy}"
            )


def _word(cell: str) -> str:
    return headings.plain(cell) if (number := parse_whole(cell)) is None else str(number)
