"""Reads the floor that the flags, or the folder of a plan, describe."""

from argparse import Namespace
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import slaprp
from slaprp import Floor, InputError, Layout, TableFile
from slaprp.formats.layouts import read_fields

from .file_flags import FileFlags
from .flags import LAYOUT_FLAGS, given
from .folder import BINS, DISTANCES, LAYOUT, Folder

NO_LAYOUT = "give the layout with --locations, with --aisles and --bays, or with --layout"
LABELLED = ("depot_aisle", "end_aisle")  # beside a list of bins, these fields are labels


def read_floor(arguments: Namespace, files: FileFlags, folder: Folder | None = None) -> Floor:
    if not (folder and folder.has_floor):
        locations, distances = (
            (path := getattr(arguments, name)) and files.table(name, path)
            for name in ("locations", "distances")
        )
        return _floor(
            arguments, locations, distances, arguments.layout, arguments.depot, arguments.end
        )
    locations, distances = (
        TableFile(path) if (path := folder.file(name)) else None for name in (BINS, DISTANCES)
    )
    if distances and arguments.end not in (None, folder.settings.end):
        raise InputError("the plan's folder has its end already; for --end, give --distances too")
    # The folder's distances have the depot under a name of their own, and the end in its place.
    end, layout = (None, None) if distances else (arguments.end, folder.file(LAYOUT))
    floor = _floor(arguments, locations, distances, layout, None, end)
    return replace(floor, end=folder.settings.end)


def _floor(
    arguments: Namespace,
    locations: TableFile | None,
    distances: TableFile | None,
    layout: Path | None,
    depot: str | None,
    end: str | None,
) -> Floor:
    fields = given(arguments, LAYOUT_FLAGS)
    if not (locations or distances):
        if arguments.cross_aisle_after:
            raise InputError("--cross-aisle-after needs --locations; without bins, give --blocks")
        for name in [name for name, point in (("depot", depot), ("end", end)) if point]:
            raise InputError(
                f"--{name} names a point of --distances; in aisles, give --{name}-aisle"
            )
        return Floor(_layout(layout, fields))
    if "aisles" in fields:
        raise InputError("--locations and --distances replace --aisles and --bays; leave those out")
    if layout:
        stated, _ = read_fields(layout)
        stated.pop("capacity", None)  # that of a bay, which its bins decide
        for name in LABELLED:
            if "aisles" not in stated and stated.get(name) is not None:
                stated[name] = str(stated[name])
        fields = stated | fields
    return slaprp.read_floor(
        *(locations, distances),
        cross_aisle_after=[bay for bay in (arguments.cross_aisle_after or "").split(",") if bay],
        depot=depot,
        end=end,
        skip_incomplete=arguments.skip_incomplete,
        needed=["level"] * bool(arguments.level_seconds)
        + ["volume", "max_weight"] * bool(arguments.articles),
        **fields,
    )


def _layout(file: Path | None, fields: dict[str, Any]) -> Layout:
    for name in LABELLED:
        with suppress(KeyError, ValueError):  # `Layout` refuses what is no number
            fields[name] = int(fields[name])
    if file:
        return slaprp.read_layout(file, **fields)
    if not {"aisles", "bays"} <= fields.keys():
        raise InputError(NO_LAYOUT)
    return Layout(**fields)
