"""Solving with a user's program: it reads an instance, and writes plans and bounds as it goes."""

import dataclasses
import math
import os
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from slaprp.core.clock import OutOfTime
from slaprp.core.processes import POLL_SECONDS, RunningProgram, describe_exit
from slaprp.errors import InputError
from slaprp.kernels.compiler_lock import off_the_clock
from slaprp.result import Result
from slaprp.solvers.outside import checks, protocol
from slaprp.solvers.outside.program import Program, ProgramCrashError
from slaprp.solvers.run import SolverRun

MAX_LINE_BYTES = 20_000_000  # twice a plan of a million SKUs
LOG_TAIL_BYTES = 300  # of the standard error, shown with a crash


class OutputParser:
    """Turns the lines that a program writes into plans and bounds of a run."""

    def __init__(self, program_name: str, run: SolverRun) -> None:
        self._source, self._run = f"the output of {program_name}", run
        self._unread, self._lines_read = bytearray(), 0
        self._bound = -math.inf  # as reported; the run's bound is rounded, and capped by its plan

    def add(self, chunk: bytes) -> None:
        self._unread += chunk
        if len(self._unread) > MAX_LINE_BYTES:
            cause = f"a line has at most {MAX_LINE_BYTES:,} characters"
            raise InputError(cause, self._source, self._lines_read + 1)

    @property
    def has_line(self) -> bool:
        return b"\n" in self._unread

    def parse_line(self) -> None:
        end = self._unread.index(b"\n") + 1
        words = self._unread[:end].decode("utf-8-sig", errors="replace").split()
        del self._unread[:end]
        self._lines_read += 1
        try:
            if words and not words[0].startswith("#"):
                self._report(words[0], words[1:])
        except InputError as error:
            raise type(error)(error.cause, self._source, self._lines_read) from None

    def _report(self, keyword: str, words: list[str]) -> None:
        run = self._run
        if keyword == "plan":
            checks.offer(run, protocol.read_plan(run.problem.instance, words))
            checks.check_bound(self._bound, run.objective)
        elif keyword == "bound":
            self._bound = max(self._bound, protocol.read_number(keyword, words))
            checks.check_bound(self._bound, run.objective)
            run.raise_bound(self._bound)
        elif keyword == "nodes":
            run.nodes = int(protocol.read_number(keyword, words))
        else:
            shown = keyword[: protocol.SHOWN_CHARACTERS]
            raise InputError(
                f"a line starts with plan, bound, nodes or #, not {shown!r}; "
                "write messages to the standard error"
            )


def solve(program: Program, run: SolverRun, options: Mapping[str, Any]) -> Result:
    """The program is killed when its time is up, and what it has reported by then counts."""
    problem, clock = run.problem, run.clock
    command = [*map(str, program.command), *protocol.arguments(options)]
    name = Path(command[0]).name
    # Kernels must load now. Later, the run's clock would stop for them while the program went on.
    with off_the_clock():
        checks.load_kernels(problem)
        instance_text = protocol.instance_text(problem.instance)
    output = OutputParser(name, run)
    with tempfile.TemporaryFile() as stdin, _open_log(program) as log:
        stdin.write(protocol.heading(problem.policy, clock.remaining, run.seed).encode())
        stdin.write(instance_text.encode())
        stdin.seek(0)
        with run.timed("program"):
            try:
                running = RunningProgram(command, stdin, log)
            except (OSError, ValueError) as error:
                cause = getattr(error, "strerror", error)
                raise InputError(f"cannot be started: {cause}", command[0]) from None
            exit_code = _follow(running, output, run)
        if exit_code:
            raise _crash(name, exit_code, log)
    finished = exit_code == 0 and not clock.expired
    if exit_code is None and not clock.interrupted:
        run.notes.append("the program was killed at its time limit")
    if run.plan is not None:
        return checks.in_time(run.result(name, finished), clock.limit)
    if finished:
        raise InputError(f"{name} ended without writing a line `plan ...`")
    run.notes.append("the program reported no plan in time")
    return dataclasses.replace(run.relaxation(name, finished), bound=run.bound)


def _follow(running: RunningProgram, output: OutputParser, run: SolverRun) -> int | None:
    """Parse the program's output. Returns its exit code, or None if it had to be killed."""
    clock = run.clock
    last_moment = checks.last_moment(clock.limit)
    with running:
        while (exit_code := running.wait(0)) is None:
            if clock.interrupted or (remaining := last_moment - clock.seconds) <= 0:
                break
            output.add(running.read(min(POLL_SECONDS, remaining)))
            while output.has_line and clock.seconds < last_moment:
                output.parse_line()
            with suppress(OutOfTime):  # the program may still answer within its allowance
                run.tick()
        output.add(running.kill_and_read_rest())
    if exit_code == 0:  # otherwise a last line without an end may be cut short
        output.add(b"\n")
    while output.has_line:
        output.parse_line()
    return exit_code


def _open_log(program: Program) -> IO[bytes]:
    try:
        return tempfile.TemporaryFile() if program.log is None else open(program.log, "w+b")
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", program.log) from None


def _crash(name: str, exit_code: int, log: IO[bytes]) -> ProgramCrashError:
    log.seek(max(0, log.seek(0, os.SEEK_END) - LOG_TAIL_BYTES))
    last_words = " ".join(log.read().decode(errors="replace").split())
    ending = f"{name} {describe_exit(exit_code)}"
    error = ProgramCrashError(f"{ending}: {last_words}" if last_words else ending)
    error.exit_code = exit_code
    return error
