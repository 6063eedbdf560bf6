"""`slaprp pack`: its flags, the choice of runs, and what it prints."""

import os
import sys
from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from slaprp import InputError
from slaprp.errors import choice, counted

from ..tracking.filter_flags import add_filter_flags
from ..tracking.record import Record
from ..tracking.store import public_uri


def pack(arguments: Namespace) -> None:
    """Pack the store's runs into a folder, with all that someone else needs to repeat them."""
    from .stored import StoredRuns
    from .study import PackedStudy

    folder = arguments.folder
    _require_empty(folder)
    if not (store := StoredRuns()).all:
        raise InputError("holds no runs", public_uri())
    records, selection = _chosen(store.all, arguments)
    study = PackedStudy(store, records, arguments.include)
    study.write(folder, selection)
    for reason, runs in study.left_out.items():
        print(f"warning: {counted(len(runs), 'run')} cannot be repeated: {reason}", file=sys.stderr)
    for note in study.contents.notes:
        print(f"notice: {note}", file=sys.stderr)
    instances, repeats = len(study.repeat.instances), len(study.repeat.variants)
    print(f"Packed {counted(len(records), 'run')} and {counted(instances, 'instance')} in {folder}")
    if repeats:
        print(f"{folder / 'README.md'} has the command that repeats {counted(repeats, 'run')}.")
    else:
        print("No run can be repeated. Paths are looked for from the working folder.")


def _require_empty(folder: Path) -> None:
    try:
        if os.path.lexists(folder) and any(folder.iterdir()):
            raise InputError("is not empty; name a new folder", folder)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", folder) from None


def _chosen(records: list[Record], arguments: Namespace) -> tuple[list[Record], str]:
    """The runs that the flags ask for, and those flags in words."""
    from slaprp.analysis.filters import Filter
    from slaprp.analysis.runs import frame

    only = Filter(arguments.experiment, arguments.sweep, arguments.where)
    words = [str(only)] if str(only) else []
    if words:
        passing = set(only.apply(frame(records)).record)
        records = [record for record in records if record.record in passing]
    if arguments.methods:
        known = sorted({record.method for record in records})
        methods = [choice("method", method, known) for method in arguments.methods]
        records = [record for record in records if record.method in methods]
        words.append(f"method {' or '.join(methods)}")
    if (limit := arguments.time_limit) is not None:
        words.append(f"time limit {limit:g}")
        if not (records := [record for record in records if record.time_limit == limit]):
            raise InputError(f"no run has {', '.join(words)}")
    return records, ", ".join(words)


def _add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add_list = partial(add, nargs="+", action="extend", default=[])
    add("folder", type=Path, metavar="FOLDER", help="a new or empty folder")
    add_filter_flags(parser)
    add_list("--methods", metavar="METHOD", help="only runs of these methods")
    add("--time-limit", type=float, help="only runs with this limit")
    add_list("--include", type=Path, metavar="PATH", help="further files that your solver reads")


COMMANDS = {pack: _add_flags}
