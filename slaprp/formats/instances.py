"""Instance files: the published text formats, and JSON for any instance."""

from pathlib import Path
from typing import Any

from slaprp.core.files import FilePath
from slaprp.errors import reported_at
from slaprp.formats import published
from slaprp.formats.documents import check_keys, parse_document, write_document
from slaprp.formats.layouts import FIELDS
from slaprp.formats.text import read_text
from slaprp.instance import Instance
from slaprp.layout import AnyLayout, Layout, MatrixLayout

VERSION = 1
MAX_BYTES = 50_000_000


def read(path: FilePath) -> Instance:
    """Read an instance, and name it after its file.

    Args:
        path: A file in Silva's, Guo's or our JSON format. The content tells which.
    """
    text = read_text(path, MAX_BYTES)
    if not text.lstrip().startswith("{"):
        return published.parse(text, path)
    document = parse_document(text, path, VERSION)
    with reported_at(path):
        check_keys("an instance", document, ("layout", "orders"), ("fixed", "skus"))
        return Instance(_layout(document.pop("layout")), **document, name=Path(path).stem)


def write(instance: Instance, path: FilePath) -> None:
    """Write an instance as JSON.

    Args:
        instance: What to write. Its name is left out, as `read` takes the file's name.
        path: The file to create or replace.
    """
    write_document(path, as_document(instance), VERSION)


def as_document(instance: Instance) -> dict[str, Any]:
    orders, fixed, skus = instance.orders, instance.fixed, instance.skus
    return {"layout": instance.layout.arguments, "orders": orders, "fixed": fixed, "skus": skus}


def _layout(fields: Any) -> AnyLayout:
    if isinstance(fields, dict) and fields.keys() & {"locations", "distances"}:
        check_keys("a matrix layout", fields, ("locations", "distances"), ("capacity",))
        return MatrixLayout(**fields)
    check_keys("a layout", fields, FIELDS[:2], FIELDS[2:])
    return Layout(**fields)
