"""`slaprp compile`, which fills the cache of kernels by solving tiny problems on all cores."""

from argparse import ArgumentParser, Namespace
from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack
from multiprocessing.connection import Connection

from slaprp.core import processes
from slaprp.errors import choice, whole_number
from slaprp.solvers.solver import thread_count

from ..warm_up import EXAMPLES, Example


def compile_(arguments: Namespace) -> None:
    """Compile the kernels now, so that no later run has to."""
    from rich.progress import track

    parts = [choice("part", part, EXAMPLES) for part in arguments.parts or EXAMPLES]
    examples = [example for part in parts for example in EXAMPLES[part]]
    workers = thread_count(whole_number("--workers", arguments.workers, least=0))
    for _ in track(_solved(examples, workers), "Compiling", total=len(examples)):
        pass
    print(f"The kernels of {', '.join(parts)} are compiled.")


def _solved(examples: list[Example], workers: int) -> Iterator[None]:
    """Give each worker the next example when it is free. Yields once for each finished example."""
    waiting = deque(examples)
    with ExitStack() as stack:
        busy = [stack.enter_context(processes.spawn(_solve_examples)) for _ in examples[:workers]]
        for worker in busy:
            worker.send(waiting.popleft())
        while busy:
            worker = busy.pop(0)
            if isinstance(answer := worker.receive(processes.POLL_SECONDS), Exception):
                raise answer
            if answer:
                yield
                if not waiting:
                    continue
                worker.send(waiting.popleft())
            busy.append(worker)


def _solve_examples(parent: Connection) -> None:
    while True:
        parent.recv()()
        parent.send("solved")


def _add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART", help=f"any of {', '.join(EXAMPLES)}; by default all")
    add("--workers", type=int, default=0, help="processes; by default one for each core")


COMMANDS = {compile_: _add_flags}
