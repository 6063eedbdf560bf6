"""The user's options for reading orders, which settle what an export leaves in doubt."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import NamedTuple

from slaprp.errors import InputError
from slaprp.formats.tables import headings

FORMATS = ("auto", "lines", "baskets")
SIGNS = ("positive", "negative")
SAME_NUMBER = ("merge", "separate")
OPTIONAL_ROLES = ("quantity", "date", "location")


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


@dataclass(frozen=True)
class ReadOptions:
    """The arguments of `read_orders`. `named` maps a role to the heading that the user gave."""

    named: dict[str, str]
    where: list[Condition]
    date_order: str | None
    picks: str | None
    fill_down: bool
    skip_incomplete: bool

    def ignores(self, role: str) -> bool:
        return role in OPTIONAL_ROLES and self.named.get(role) == "none"

    def named_columns(self, header: Sequence[str], role: str) -> list[int]:
        """The columns with the heading that the user gave for a role."""
        if role not in self.named or self.ignores(role):
            return []
        return headings.called(header, self.named[role])

    def given_headings(self) -> list[str]:
        """All the headings that the user gave. Each must occur in at least one of the files."""
        named = [heading for role, heading in self.named.items() if not self.ignores(role)]
        return named + [condition.heading for condition in self.where]
