"""Which file and which of its columns were read, to be shown to the user."""

from typing import NamedTuple


class SourceColumn(NamedTuple):
    """A column that was read: its role, such as "sku", its heading, and its first values."""

    role: str
    heading: str
    sample: tuple[str, ...]

    @property
    def label(self) -> str:
        return "SKU" if self.role == "sku" else self.role


class SourceFile(NamedTuple):
    """A file, and the columns that were read from it. A file of baskets has none."""

    file: str
    columns: tuple[SourceColumn, ...]
