"""The `slaprp` command. Each subcommand imports what it needs, as MLflow and pandas are slow to."""

import argparse
import io
import os
import sys
from collections.abc import Callable

from threadpoolctl import threadpool_limits

import slaprp

from ..exit_codes import FAILED, INTERRUPTED, exiting_on_bad_input
from ..packing import command as packing
from ..picking import command as picking
from ..planning.check import check
from ..planning.compare import add_compare_flags, compare
from ..planning.flags import add_check_flags, add_example_flags, add_plan_flags
from ..planning.plan import example, plan
from . import compiling, crosscheck, fetch, store, tables, tune, verify

# Each subcommand, with the function that adds its flags. Its docstring is its help.
COMMANDS: dict[Callable[..., None], Callable[..., None]] = {
    plan: add_plan_flags,
    check: add_check_flags,
    compare: add_compare_flags,
    example: add_example_flags,
    **picking.COMMANDS,
    **verify.COMMANDS,
    **crosscheck.COMMANDS,
    **compiling.COMMANDS,
    **fetch.COMMANDS,
    **tables.COMMANDS,
    **tune.COMMANDS,
    **store.COMMANDS,
    **packing.COMMANDS,
}


@exiting_on_bad_input()
def main(argv: list[str] | None = None) -> None:
    argv = sys.argv[1:] if argv is None else argv
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name must not fail on a narrow encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    # numpy was loaded before `runners` set this variable, and started a thread for each core.
    if os.environ.get("OPENBLAS_NUM_THREADS") == "1":
        threadpool_limits(1)
    try:
        if argv[:1] == ["run"]:
            from .app import run

            run(argv[1:])
        else:
            arguments = _parser().parse_args(argv)
            arguments.command(arguments)
        sys.stdout.flush()
    except BrokenPipeError:  # the reader has had enough, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the last flush fails
        raise SystemExit(FAILED) from None
    except KeyboardInterrupt:
        raise SystemExit(INTERRUPTED) from None


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="slaprp", description=slaprp.__doc__)
    parser.add_argument("--version", action="version", version=slaprp.__version__)
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    subparsers.add_parser("run", help="Solve an instance or a sweep; takes Hydra's overrides.")
    for command, add_flags in COMMANDS.items():
        name, text = command.__name__.rstrip("_"), command.__doc__
        own = subparsers.add_parser(name, help=text, description=text)
        own.set_defaults(command=command)
        add_flags(own)
    return parser
