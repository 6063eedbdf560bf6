"""What a user says about how to read a table: its columns, its sheet, and which rows to keep."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass, field, replace
from fnmatch import fnmatchcase
from typing import NamedTuple

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.formats.tables import headings
from slaprp.formats.tables.delimited import Row
from slaprp.formats.tables.table import InputTable, listed

NO_COLUMN = "none"  # given as a heading, it says that a role has no column
JOINT = "-"  # between the cells of columns that are read as one


class Condition(NamedTuple):
    """A condition of `--where`, such as `Status=shipped` or `Reference!=WH/IN/*`."""

    heading: str
    equal: bool  # False for !=
    pattern: str

    @classmethod
    def parse(cls, text: str) -> "Condition":
        if not isinstance(text, str) or not (parts := re.fullmatch(r"(.+?)(!?=)(.*)", text)):
            raise InputError(f"a condition is COLUMN=VALUE or COLUMN!=VALUE, not {text!r}")
        pattern = re.sub(r"([\[?])", r"[\1]", parts[3].strip().casefold())  # only * is special
        return cls(parts[1].strip(), parts[2] == "=", pattern)

    def fits(self, value: str) -> bool:
        return fnmatchcase(value.casefold(), self.pattern)


def conditions(where: str | Sequence[str]) -> list[Condition]:
    return [Condition.parse(text) for text in ([where] if isinstance(where, str) else where)]


class SharedHeadings:
    """Headings that the user gave for all files at once. Each applies to the files that have it."""

    def __init__(self, by_role: Mapping[str, Sequence[str]] | None = None) -> None:
        self._by_role = by_role or {}
        self._found = {(role, NO_COLUMN) for role in self._by_role}
        self._missed: dict[tuple[str, str], list[InputError]] = {}  # by role and heading

    def latest(self, role: str) -> str | None:
        return next(reversed(self._by_role.get(role, ())), None)

    def heading(self, header: Sequence[str], role: str) -> str | None:
        """Of the headings for a role, the last one given that the header has."""
        given = reversed(self._by_role.get(role, ()))
        return next((h for h in given if h == NO_COLUMN or headings.parts(header, h)), None)

    def record(self, table: InputTable, role: str) -> None:
        """Remember which of a role's headings the table has, for `check`."""
        for heading in self._by_role.get(role, ()):
            if headings.parts(table.header, heading):
                self._found.add((role, heading))
            else:
                self._missed.setdefault((role, heading), []).append(no_column(table, heading))

    @contextmanager
    def explained(self) -> Iterator[None]:
        """In the block, report a misspelled heading instead of the doubt that it was to settle."""
        try:
            yield
        except InputError as error:
            for role, heading in self._not_found():
                if column_flag(role) in error.cause:
                    missed = self._missed.get((role, heading), ())
                    raise next((one for one in missed if one.file == error.file), error) from None
            raise

    def check(self) -> None:
        """Refuse a heading that none of the files has."""
        for role, heading in self._not_found():
            unread = InputError(
                f"{column_flag(role)} names {heading!r}, but no file has such a column"
            )
            raise self._missed.get((role, heading), [unread])[0]

    def _not_found(self) -> list[tuple[str, str]]:
        given = ((role, heading) for role, texts in self._by_role.items() for heading in texts)
        return [one for one in given if one not in self._found]


@dataclass(frozen=True)
class TableFile:
    """A file of bins, distances, stock, zones or articles, with how to read it. The readers of
    those files take a `TableFile` in place of a path.

    Args:
        path: The file.
        columns: The heading for each role whose usual heading the file lacks, as in
            `{"bay": "Rack"}`. `"model,size"` joins two columns, and `"none"` ignores a role.
        sheet: The name of the sheet in a workbook.
        delimiter: What separates a text file's cells; by default it is told from the file.
        encoding: The code page of a text file; by default UTF-8, UTF-16 or else Windows-1252.
        where: Conditions on the rows to keep, such as `"Site=North"` or `"Type!=Dock*"`.
        shared: For the command line, whose flags may name the columns of several files.
        name: What the command line calls the file, such as `today`, for messages.
    """

    path: FilePath
    _: KW_ONLY
    columns: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    where: Sequence[str] = ()
    shared: SharedHeadings = field(default_factory=SharedHeadings, repr=False)
    name: str = ""

    @classmethod
    def of(cls, file: "FilePath | TableFile", encoding: str | None, name: str) -> "TableFile":
        given = file if isinstance(file, TableFile) else cls(file)
        return replace(given, encoding=given.encoding or encoding, name=given.name or name)

    def __fspath__(self) -> str:
        return os.fspath(self.path)

    def heading(self, header: Sequence[str], role: str) -> str | None:
        """The heading that the user gave for a role, if any."""
        return self.columns.get(role) or self.shared.heading(header, role)

    def check_columns(self, table: InputTable) -> None:
        for heading in self.columns.values():
            if heading != NO_COLUMN and not headings.parts(table.header, heading):
                raise no_column(table, heading)


def column_flag(role: str) -> str:
    return f"--{role.replace('_', '-')}-column"


def no_column(table: InputTable, heading: str) -> InputError:
    return InputError(f"has no column {heading!r}, only {listed(table.header)}", table.path)


def with_joined_columns(table: InputTable, given: Iterable[str]) -> InputTable:
    """The table with a further column for each heading such as `model,size`."""
    parts = {heading: headings.parts(table.header, heading) for heading in given}
    if not (joined := {heading: columns for heading, columns in parts.items() if columns[1:]}):
        return table

    def rows() -> Iterator[Row]:
        seen: dict[tuple[str, str], list[str]] = {}
        for line, cells in table.body():
            row = cells[: len(table.header)]
            for heading, columns in joined.items():
                texts = [table.text(cells[column]) for column in columns]
                # Only some articles may have a variant, so an empty cell adds nothing to the code.
                row.append(code := JOINT.join(filter(None, texts)))
                if (earlier := seen.setdefault((heading, code), texts)) != texts:
                    both = f"{listed(earlier)} and {listed(texts)}"
                    raise table.error(f"{both} would both be {code!r} under {heading!r}", line)
            yield line, row

    return replace(table, rows=rows, header=[*table.header, *joined], is_header=None)


def with_rows_that_fit(table: InputTable, where: Sequence[Condition]) -> InputTable:
    """The table with the rows that fit one `=` condition on each column, and no `!=` condition."""
    by_column: dict[int, list[Condition]] = {}
    for condition in where:
        if not (columns := headings.called(table.header, condition.heading)):
            raise no_column(table, condition.heading)
        by_column.setdefault(columns[0], []).append(condition)

    def is_kept(text: str, own: list[Condition]) -> bool:
        wanted = [condition.fits(text) for condition in own if condition.equal]
        unwanted = (condition.fits(text) for condition in own if not condition.equal)
        return (not wanted or any(wanted)) and not any(unwanted)

    def rows() -> Iterator[Row]:
        for line, cells in table.body():
            if all(is_kept(table.text(cells[n]), own) for n, own in by_column.items()):
                yield line, cells

    return replace(table, rows=rows, is_header=None) if where else table
