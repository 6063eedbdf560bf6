"""`slaprp tables`."""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from slaprp.errors import InputError, counted

from ..tracking import runs_csv
from ..tracking.filter_flags import add_filter_flags
from ..tracking.store import Store, public_uri


def tables(arguments: Namespace) -> None:
    """Compare methods in tables, paired tests and plots, and write the paper's tables."""
    from slaprp.analysis.filters import Filter
    from slaprp.analysis.report import write_report

    records = runs_csv.read(arguments.runs) if arguments.runs else Store().records()
    if not records:
        raise InputError("holds no runs; --runs reads a CSV file", arguments.runs or public_uri())
    only = Filter(arguments.experiment, arguments.sweep, arguments.where)
    chosen = arguments.methods, arguments.time_limit, only, arguments.rows
    failures = write_report(records, arguments.out, *chosen, notify=print)
    runs = counted(len(records), "run")
    which = f"the runs with {only}, among {runs}," if str(only) else runs
    print(f"Wrote the tables and plots of {which} to {arguments.out}")
    if failures:
        raise SystemExit(
            "\n".join(["error: runs contradict each other, or their proofs:", *failures])
        )


def _add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add_list = partial(add, nargs="+", action="extend", default=[])
    add("--out", type=Path, default=Path("tables"), metavar="FOLDER")
    add("--runs", type=Path, metavar="CSV", help="read this file instead of the store")
    add_list("--methods", metavar="METHOD", help="to compare; the scatter shows the first two")
    add_list("--rows", metavar="KEY", help="of the standard table, as in policy orders; or by size")
    add("--time-limit", type=float, help="use the runs with this limit, and earlier proofs")
    add_filter_flags(parser)


COMMANDS = {tables: _add_flags}
