"""`slaprp tables`."""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from slaprp import InputError

from ..tracking import runs_csv
from ..tracking.store import Store, public_uri


def tables(arguments: Namespace) -> None:
    """Write the paper's tables, and a comparison of methods with paired tests and plots."""
    from slaprp.analysis.filters import Filter
    from slaprp.analysis.report import write_report

    records = runs_csv.read(arguments.runs) if arguments.runs else Store().records()
    if not records:
        raise InputError("holds no runs; --runs reads a CSV file", arguments.runs or public_uri())
    only = Filter(arguments.experiment, arguments.sweep, arguments.where)
    failures = write_report(records, arguments.out, arguments.methods, arguments.time_limit, only)
    which = f"those of the {len(records)} runs with {only}" if str(only) else f"{len(records)} runs"
    print(f"Wrote the tables and plots of {which} to {arguments.out}")
    if failures:
        raise SystemExit("\n".join(["error: runs contradict each other:", *failures]))


def _add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add_list = partial(add, nargs="+", action="extend", default=[])
    add("--out", type=Path, default=Path("tables"), metavar="FOLDER")
    add("--runs", type=Path, metavar="CSV", help="read this file instead of the store")
    add_list("--methods", metavar="METHOD", help="to compare; the scatter shows the first two")
    add("--time-limit", type=float, help="use the runs with this limit")
    add_list("--experiment", metavar="NAME", help="only runs of these MLflow experiments")
    add_list("--sweep", metavar="NAME", help="only runs with one of these sweep names")
    example = "as in policy=return,s_shape or solver.cuts=none"
    add_list("--where", "--setting", metavar="KEY=VALUE", help=f"only such runs, {example}")


COMMANDS = {tables: _add_flags}
