"""The folder of a plan: the names of its files, and what `check` and `batch` take from it."""

import hashlib
import re
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from slaprp import Rates
from slaprp.errors import choice, flag, reported_at
from slaprp.formats.documents import check_keys, parse_document, write_document
from slaprp.formats.tables.cells import folded
from slaprp.formats.tables.warehouse.floor import address_text
from slaprp.formats.text import read_text
from slaprp.layout import Location
from slaprp.routing import POLICIES

from .flags import FLOOR_FLAGS, UNITS, given
from .rates import OF_THE_COST

PLAN, WORKBOOK, MOVES, STEPS = "plan.csv", "plan.xlsx", "moves.csv", "steps.csv"
REPORT, SETTINGS, LAYOUT = "report.html", "settings.json", "layout.yaml"
BINS, DISTANCES, ZONES = "layout-bins.csv", "layout-distances.csv", "layout-zones.csv"
SUMMARY, SIZES, FREE_BINS = "summary.json", "layout-articles.csv", "free-bins.csv"
CREWS = "crews.csv"
FORMAT_VERSION, MAX_BYTES = 1, 100_000_000


class Settings(NamedTuple):
    """The flags that a plan was made with, as far as later commands need them."""

    unit: str | None = None
    policy: str | None = None
    first_bin: bool | None = None  # None if unknown
    end: str | None = None  # on a floor of distances
    today: str | None = None  # the `fingerprint` of the stock that the steps start from
    rates: dict[str, Any] | None = None  # those that the cost depends on

    def write(self, path: Path) -> None:
        write_document(path, self._asdict(), FORMAT_VERSION)

    @classmethod
    def read(cls, folder: Path) -> "Settings":
        if not (path := folder / SETTINGS).is_file():
            return cls._from_report(folder / REPORT)
        document = parse_document(read_text(path, MAX_BYTES), path, FORMAT_VERSION)
        with reported_at(path):
            check_keys("its rates", rates := document.get("rates") or {}, (), OF_THE_COST)
            Rates(**rates)
            end, today = (document.get(key) and str(document[key]) for key in ("end", "today"))
            return cls(
                choice("unit", document.get("unit"), UNITS),
                choice("policy", document.get("policy"), POLICIES),
                flag("first_bin", document.get("first_bin", False)),
                end,
                today,
                rates,
            )

    @classmethod
    def _from_report(cls, path: Path) -> "Settings":
        """In a folder without settings, only the report has the unit and the policy."""
        page = read_text(path, MAX_BYTES) if path.is_file() else ""
        found = re.search(r"Totals under (\w+) routing.*?<th>Walking, (m|ft)</th>", page, re.DOTALL)
        return cls(found[2], found[1]) if found and found[1] in POLICIES else cls()


class Folder(NamedTuple):
    """Where the plan that a command was given lies."""

    path: Path
    settings: Settings
    has_floor: bool  # whether its files, and not the flags, give the floor

    def file(self, name: str) -> Path | None:
        return path if (path := self.path / name).is_file() else None

    @property
    def lacks_overflow_room(self) -> bool:
        """Whether the bins' capacities may be without the room that `--first-bin` left taken."""
        return self.has_floor and self.settings.first_bin is not False


def open_folder(arguments: Namespace) -> Folder:
    """Find the plan, and take from its folder what the flags leave open."""
    if arguments.plan.is_dir():
        arguments.plan /= PLAN
    path = arguments.plan.parent
    has_files = any((path / name).is_file() for name in (LAYOUT, DISTANCES))
    settings = Settings.read(path) if has_files else Settings()
    if settings.unit and arguments.unit not in (None, settings.unit):
        print(f"warning: the plan was made in {settings.unit}, and --unit converts nothing.")
    arguments.unit = arguments.unit or settings.unit or UNITS[0]
    arguments.first_bin = arguments.first_bin or bool(settings.first_bin)
    return Folder(path, settings, has_files and not given(arguments, FLOOR_FLAGS))


def fingerprint(stock: Iterable[tuple[str, Location]]) -> str:
    """A hash of SKUs with their addresses. It ignores the spellings that other orders may merge."""
    lines = sorted(
        f"{''.join(filter(str.isalnum, folded(sku)))}\t{address_text(at)}" for sku, at in stock
    )
    return hashlib.sha256("\n".join(lines).encode(errors="replace")).hexdigest()[:16]
