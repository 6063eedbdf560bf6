"""Solving with a user's program: it reads an instance, and writes plans and bounds as it goes."""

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
from slaprp.solvers.outside.reports import BOUNDS, COUNTS, Reports
from slaprp.solvers.run import SolverRun

MAX_LINE_BYTES = 20_000_000  # twice a plan of a million SKUs
LOG_TAIL_BYTES = 300  # of the standard error, shown with a crash
SECONDS_FOR_BACKLOG = 0.05  # past the limit, for lines that came faster than they were checked


class OutputParser:
    """Turns the lines that a program writes into plans and bounds of a run."""

    def __init__(self, program_name: str, reports: Reports) -> None:
        self._source, self._reports = f"the output of {program_name}", reports
        self._unread, self._lines_read = bytearray(), 0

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
        line = self._unread[:end]
        del self._unread[:end]
        self._lines_read += 1
        self._parse(line, self._lines_read)

    def parse_last_of_each_kind(self) -> None:
        """Of the lines that are left, parse only the last plan, the last bound and so on."""
        last = {}
        for number, line in enumerate(bytes(self._unread).split(b"\n")[:-1], self._lines_read + 1):
            words = line.split(maxsplit=2)
            last[tuple(words[: 1 + (words[:1] == [b"metric"])])] = number, line
        for number, line in sorted(last.values()):
            self._parse(line, number)

    def _parse(self, line: bytes | bytearray, number: int) -> None:
        words = line.decode("utf-8-sig", errors="replace").split()
        try:
            if words and not words[0].startswith("#"):
                self._report(words[0], words[1:])
        except InputError as error:
            raise type(error)(error.cause, self._source, number) from None

    def _report(self, keyword: str, words: list[str]) -> None:
        reports = self._reports
        if keyword == "plan":
            reports.add(protocol.read_plan(reports.run.problem.instance, words), {})
        elif keyword in (*BOUNDS, *COUNTS):
            reports.add(None, {keyword: protocol.read_number(keyword, words)})
        elif keyword == "metric" and words:
            reports.add(None, {words[0]: protocol.read_number("metric NAME", words[1:])})
        else:
            raise InputError(
                "a line starts with plan, bound, root_bound, nodes, cuts, metric NAME or #, not "
                f"{keyword[: protocol.SHOWN_CHARACTERS]!r}; write messages to the standard error"
            )


def solve(program: Program, reports: Reports, options: Mapping[str, Any]) -> Result:
    """The program is killed when its time is up, and what it has reported by then counts."""
    run, problem, clock = reports.run, reports.run.problem, reports.run.clock
    command = [*map(str, program.command), *protocol.arguments(options)]
    name = Path(command[0]).name

    with off_the_clock():
        instance_text = protocol.instance_text(problem.instance)
        instance_text += protocol.initial_plan_text(problem.instance, reports.initial_plan)
    output = OutputParser(name, reports)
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
    if run.plan is None:
        if finished:
            raise InputError(f"{name} ended without writing a line `plan ...`")
        run.notes.append("the program reported no plan in time")
    return checks.in_time(reports.result(name, finished), clock.limit)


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
    deadline = max(last_moment, clock.seconds + SECONDS_FOR_BACKLOG)
    while output.has_line and clock.seconds < deadline:
        output.parse_line()
    if output.has_line:
        output.parse_last_of_each_kind()
        run.notes.append("the program wrote faster than its lines were checked; some were skipped")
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
