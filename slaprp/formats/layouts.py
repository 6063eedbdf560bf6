"""A `Layout` as a YAML file of its fields."""

import dataclasses
import re
from typing import Any

import yaml

from slaprp.core.files import FilePath
from slaprp.errors import InputError, choice, reported_at
from slaprp.formats.documents import check_keys
from slaprp.formats.text import marked_encoding, read_bytes, write_text
from slaprp.layout import Layout

FIELDS = [field.name for field in dataclasses.fields(Layout)]  # the first two are required
MAX_BYTES = 1_000_000


def read_layout(path: FilePath, **overrides: Any) -> Layout:
    """Read a layout from YAML.

    Args:
        path: A file with a line such as `aisles: 30` for each argument of `Layout` that it sets.
        **overrides: Arguments of `Layout` that replace the file's.
    """
    values, lines = read_fields(path)
    values |= overrides
    try:
        check_keys("the layout", values, FIELDS[:2], FIELDS[2:])
        return Layout(**values)
    except InputError as error:
        if (name := error.cause.split()[0].rstrip(":")) in overrides:
            raise
        raise InputError(error.cause, path, lines.get(name)) from None


def read_fields(path: FilePath) -> tuple[dict[str, Any], dict[str, int]]:
    """The fields that the file gives, which may be too few for a layout, and the line of each."""
    values: dict[str, Any] = {}
    lines: dict[str, int] = {}
    for key, value in _entries(path):
        line = key.start_mark.line + 1
        with reported_at(path, line):
            name = choice("layout key", re.sub("[- ]", "_", str(key.value).lower()), FIELDS)
            if name in values:
                raise InputError(f"{name} is given twice")
            values[name], lines[name] = _value(name, value), line
    return values, lines


def write_layout(layout: Layout, path: FilePath) -> None:
    fields = layout.arguments
    # A list is written on one line, which `default_flow_style` would also do to plain fields.
    style = None if any(isinstance(value, tuple) for value in fields.values()) else False
    write_text(path, yaml.safe_dump(fields, sort_keys=False, default_flow_style=style))


def _entries(path: FilePath) -> list[tuple[yaml.Node, yaml.Node]]:
    """The keys and values as YAML nodes, which keep their line and text: `010` is not octal 8."""
    data = read_bytes(path, MAX_BYTES)
    text = data.decode(marked_encoding(data) or "utf-8", "replace")  # keys and values are ASCII
    try:
        root = yaml.compose(re.sub("[\t\xa0]", " ", text), yaml.SafeLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        raise InputError(f"is not YAML: {error.problem}", path, line) from None
    except (yaml.YAMLError, RecursionError):
        raise InputError("is not YAML", path) from None
    entries = root.value if isinstance(root, yaml.MappingNode) else []
    if not entries or not all(isinstance(key, yaml.ScalarNode) for key, _ in entries):
        raise InputError("must have lines such as 'aisles: 30'", path)
    return entries


def _value(name: str, node: yaml.Node) -> object:
    if name in ("block_bays", "one_way") and isinstance(node, yaml.SequenceNode):
        if not all(isinstance(item, yaml.ScalarNode) for item in node.value):
            raise InputError(f"{name} must be one list, with no lists inside")
        return [_number(name, item) for item in node.value]
    if name == "one_way" and node.tag.endswith(":bool"):
        return yaml.SafeLoader.bool_values.get(str(node.value).lower())
    return _number(name, node)


def _number(name: str, node: yaml.Node) -> object:
    """The number in a node. Other text is returned as it is, for `Layout` to refuse."""
    if not isinstance(node, yaml.ScalarNode):
        raise InputError(f"{name} must be a number")
    if node.tag.endswith(":null"):
        return None
    text = node.value.strip()
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        raise InputError(f"{name} {text} is ambiguous; write it with a point, or without the comma")
    if re.fullmatch(r"[-+]?\d{1,18}", text):
        return int(text)
    decimal = re.fullmatch(r"[-+]?(\d+[.,]?\d*|\.\d+)([eE][-+]?\d+)?", text[:40])
    return float(text.replace(",", ".")) if decimal and len(text) <= 40 else text[:40]
