"""`slaprp verify`, which checks a proof."""

import os
import sys
from argparse import ArgumentParser, Namespace

import slaprp

from ..execution import published
from ..exit_codes import FAILED


def verify(arguments: Namespace) -> None:
    """Check a proof that no plan of an instance is shorter than a bound."""
    from rich.console import Console
    from rich.progress import Progress

    name = arguments.instance
    is_published = not os.path.exists(name) and name in published.paths()
    instance = slaprp.read(published.find(name) if is_published else name)
    console = Console(stderr=True)
    try:
        with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
            task, tenths_shown = bar.add_task("Checking", total=1), 0

            def show(share: float, lines: int) -> None:
                nonlocal tenths_shown
                bar.update(task, completed=share, description=f"Checking line {lines:,}")
                if bar.disable and share < 1 and int(10 * share) > tenths_shown:  # as in a log
                    tenths_shown = int(10 * share)
                    print(f"Checked {share:.0%} of the file, {lines:,} lines", file=sys.stderr)

            verdict = slaprp.verify(instance, arguments.proof, show)
    except slaprp.ProofError as error:
        print(f"Refused: {error}", file=sys.stderr)
        raise SystemExit(FAILED) from None
    print(verdict.summary())


def _add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("instance", metavar="INSTANCE", help="an instance's file, or a published instance's name")
    add("proof", metavar="PROOF", help="the file that a run with proof=true has written")


COMMANDS = {verify: _add_flags}
