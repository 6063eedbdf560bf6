"""A user's program, which reads an instance and reports plans and bounds as it finds them."""

import dataclasses
import os
import signal
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from slaprp.core.clock import OutOfTime, deferred
from slaprp.errors import InputError
from slaprp.kernels.compiler_lock import off_the_clock
from slaprp.result import Result
from slaprp.solvers.outside import checks, protocol
from slaprp.solvers.outside.output import Output
from slaprp.solvers.run import SolverRun

POLL_SECONDS = 0.02  # shorter answers Ctrl-C sooner, and wakes this process more often
LOG_TAIL_BYTES = 300  # of the standard error, shown with a crash

_start = deferred("slaprp.solvers.outside.process:RunningProgram")


@dataclasses.dataclass(frozen=True)
class Program:
    """A solver that is an executable, in any language. The manual has the protocol.

    Attributes:
        command: The executable and its arguments. No shell reads them.
        log: A file that gets the program's standard error.
    """

    command: Sequence[str | os.PathLike[str]]
    log: str | os.PathLike[str] | None = None

    def __post_init__(self) -> None:
        words: Any = self.command
        if not isinstance(words, list | tuple) or not words:
            raise InputError(f"a command is a list of the program and its arguments, not {words!r}")
        for word in words:
            if isinstance(word, bool) or not isinstance(word, str | os.PathLike | int | float):
                raise InputError(f"a command consists of words, not of {word!r}")
        object.__setattr__(self, "command", tuple(map(str, words)))


class ProgramCrashError(InputError):
    """A user's program ended by a signal, or with an exit code other than 0."""

    exit_code: int  # minus the signal's number, if one ended it


def run_program(program: Program, run: SolverRun, options: Mapping[str, Any]) -> Result:
    """The program is killed when its time is up, and what it has reported by then counts."""
    problem, clock = run.problem, run.clock
    command = [*map(str, program.command), *protocol.arguments(options)]
    name = Path(command[0]).name
    # Kernels must load now: our clock would stop for that later, but the program would not.
    with off_the_clock():
        checks.load_kernels(problem)
        instance_text = protocol.instance_text(problem.instance)
    output = Output(name, run)
    with tempfile.TemporaryFile() as given, _open_log(program) as log:
        given.write(protocol.heading(problem.policy, clock.remaining, run.seed).encode())
        given.write(instance_text.encode())
        given.seek(0)
        with run.timed("program"):
            exit_code = _follow(_start(command, given, log), output, run)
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


def _follow(running: Any, output: Output, run: SolverRun) -> int | None:
    """The program's exit code, or None if it had to be killed."""
    clock = run.clock
    last_moment = checks.last_moment(clock.limit)
    with running:
        while (exit_code := running.exit_code) is None:
            if clock.interrupted or (left := last_moment - clock.seconds) <= 0:
                break
            output.add(running.read(min(POLL_SECONDS, left)))
            while output.has_line and clock.seconds < last_moment:
                output.take_line()
            with suppress(OutOfTime):  # the program has its allowance yet
                run.tick()
        running.stop()
        output.add(running.read(0))
    if exit_code == 0:  # otherwise a last line without an end may be cut short
        output.add(b"\n")
    while output.has_line:
        output.take_line()
    return exit_code


def _open_log(program: Program) -> IO[bytes]:
    try:
        return tempfile.TemporaryFile() if program.log is None else open(program.log, "w+b")
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", program.log) from None


def _crash(name: str, exit_code: int, log: IO[bytes]) -> ProgramCrashError:
    log.seek(max(0, log.seek(0, os.SEEK_END) - LOG_TAIL_BYTES))
    last_words = " ".join(log.read().decode(errors="replace").split())
    error = ProgramCrashError(f"{name} {ending(exit_code)}" + f": {last_words}" * bool(last_words))
    error.exit_code = exit_code
    return error


def ending(exit_code: int) -> str:
    """How a process ended, in words."""
    if exit_code >= 0:
        return f"ended with exit code {exit_code}"
    names = {number.value: number.name for number in signal.Signals}
    return f"ended by {names.get(-exit_code, f'signal {-exit_code}')}"
