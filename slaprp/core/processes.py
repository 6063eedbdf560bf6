"""Child processes: the only module that starts them, talks to them and ends them.

There are three ways to start a child:

- `fork` calls a function in a copy of this process, which takes milliseconds.
- `spawn` calls a function in a new interpreter, which takes about a second.
- `RunningProgram` starts any executable.

A child ends when its parent does, even if the parent is killed. Where the system has process
groups, one signal ends a child together with its own children. Elsewhere, as on Windows, psutil
finds those processes one by one.

`multiprocessing.Process` is not used, because a daemonic process such as joblib's workers may not
start one, and because its `spawn` and `forkserver` methods run the user's main script again.
"""

import math
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing import Pipe, current_process
from multiprocessing.connection import Connection
from multiprocessing.reduction import ForkingPickler
from typing import IO, Any, NoReturn, Self

import psutil

HAS_GROUPS = hasattr(os, "killpg")
KILLED = -9  # the exit code after SIGKILL, which is also how the system frees memory

POLL_SECONDS = 0.02  # between checks of a child's limits; shorter costs more CPU time
PARENT_POLL_SECONDS = 0.2  # between a child's checks that its parent is still there
DESCENDANT_POLL_SECONDS = 0.5  # between listings of a child's descendants, which take milliseconds
SECONDS_TO_EXIT = 2  # for a child that has closed its connection, before it is killed
SECONDS_FOR_LAST_OUTPUT = 1  # used up only if a daemon keeps a dead program's output open
CHUNK_BYTES = 2**20  # more than a pipe holds, so one read takes all that was written

# What `spawn` starts. The module path comes on the standard input, since in PYTHONPATH it would
# reach users' programs too. Until slaprp is imported, Ctrl-C ends the child without a traceback.
BOOTSTRAP = (
    "import pickle, signal, sys; signal.signal(signal.SIGINT, signal.SIG_DFL); "
    "sys.path[:], *task = pickle.load(sys.stdin.buffer); "
    "from slaprp.core.processes import _spawned_main; _spawned_main(*task)"
)
# A user's program does not watch its parent, so a watchdog process does. The watchdog's input ends
# when the parent does, and the watchdog then kills the program.
GROUP_WATCHDOG = "import os, signal; os.read(0, 1); os.killpg(0, signal.SIGKILL)"
PSUTIL_WATCHDOG = """
import contextlib, os, psutil, sys
program = psutil.Process(int(sys.argv[1]))
os.read(0, 1)
for process in [program, *program.children(recursive=True)]:
    with contextlib.suppress(psutil.Error):
        process.kill()
"""


class ChildEndedError(RuntimeError):
    """A child ended while its parent was waiting for a message."""

    def __init__(self, exit_code: int) -> None:
        super().__init__(f"the child process {describe_exit(exit_code)}")
        self.exit_code = exit_code


class _ProcessTree:
    """A child process and its descendants. Leaving a `with` block kills them all.

    `group` is their process group, if they have one to themselves. With `lists_descendants`, they
    are also listed from time to time, to find those that are outside such a group.
    """

    def __init__(self, process: psutil.Process, group: int | None, lists_descendants: bool) -> None:
        self.pid: int = process.pid
        self._process, self._group, self._is_killed = process, group, False
        self._descendants: set[psutil.Process] = set()
        delay = DESCENDANT_POLL_SECONDS if lists_descendants else math.inf
        self._next_listing = time.monotonic() + delay

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()

    def wait(self, seconds: float | None = None) -> int | None:
        """The exit code, or None if the child is still running after `seconds`. A child that was
        ended by a signal has minus the signal's number as its exit code."""
        try:
            return int(self._process.wait(seconds) or 0)
        except psutil.TimeoutExpired:
            return None

    def kill(self) -> int:
        """End the child and its descendants, and return the child's exit code."""
        if not self._is_killed:  # later, the group's number may belong to other processes
            self._is_killed = True
            if self.wait(0) is None:
                self._list_descendants(at_once=True)
            if self._group is not None:
                _signal_group(self._group, signal.SIGKILL)
            _kill_each([self._process, *self._descendants])
        return self.wait() or 0

    def _list_descendants(self, at_once: bool = False) -> None:
        if self._next_listing < (math.inf if at_once else time.monotonic()):
            self._next_listing = time.monotonic() + DESCENDANT_POLL_SECONDS
            with suppress(psutil.Error):
                self._descendants.update(self._process.children(recursive=True))


class Child(_ProcessTree):
    """A function that `fork` or `spawn` has started, and the parent's end of its connection."""

    def __init__(
        self, process: psutil.Process, group: int | None, connection: Connection, link: Connection
    ) -> None:
        super().__init__(process, group, lists_descendants=not HAS_GROUPS)
        self._connection, self._link = connection, link  # `_follow_parent` reads the link
        self.base_megabytes = 0.0  # memory that does not count against the limit of `messages`

    def send(self, message: object) -> None:
        with suppress(OSError):  # the child is dead, which `receive` will report
            self._connection.send(message)

    def receive(self, seconds: float) -> Any:
        """The next message, or None if none comes in `seconds`. An exception that ends the child's
        function arrives as a message. Raises `ChildEndedError` when no message can come."""
        self._list_descendants()
        try:
            if not self._connection.poll(seconds) and self.wait(0) is None:
                return None
            if self._connection.poll():
                return self._connection.recv()
        except (EOFError, OSError):
            self.wait(SECONDS_TO_EXIT)
        raise ChildEndedError(self.kill())

    def messages(self, tick: Callable[[], None], max_megabytes: float = math.inf) -> Iterator[Any]:
        """The child's messages. `tick` is called often, and may end the waiting by raising.

        Raises the exception that ended the child's function, or `ChildEndedError`, or
        `MemoryError` if the child takes more than `max_megabytes`.
        """
        next_check = time.monotonic() + POLL_SECONDS
        while True:
            if isinstance(message := self.receive(POLL_SECONDS), Exception):
                raise message
            if message is not None:
                yield message
            tick()
            if time.monotonic() >= next_check:
                next_check = time.monotonic() + POLL_SECONDS
                if self.megabytes() - self.base_megabytes > max_megabytes:
                    raise MemoryError(f"the work needs more than max_megabytes={max_megabytes:g}")

    def megabytes(self) -> float:
        # On Windows, a virtual environment's `python` only launches the real interpreter.
        return sum(map(_private_megabytes, [self._process, *self._descendants]))

    def interrupt(self) -> None:
        """Act as Ctrl-C does on a spawned child."""
        if self._group is not None:
            _signal_group(self._group, signal.SIGINT)
        else:
            with suppress(OSError):
                self._link.send("interrupt")

    def kill(self) -> int:
        exit_code = super().kill()
        self._connection.close()
        self._link.close()
        return exit_code


def fork(function: Callable[..., object], *arguments: object) -> Child | None:
    """Call `function(connection, *arguments)` in a copy of this process, which ignores Ctrl-C.

    The copy lacks this process's other threads, so the function must not need them or their locks.
    Returns None if the system cannot fork, or refuses to.
    """
    if not hasattr(os, "fork"):
        return None
    (connection, childs_connection), (childs_link, link) = Pipe(), Pipe(duplex=False)
    inherited_megabytes = _private_megabytes(psutil.Process())
    with childs_connection, childs_link, warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*multi-threaded", DeprecationWarning)
        try:
            pid = os.fork()
        except OSError:
            return None
        if pid == 0:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            connection.close()
            link.close()
            _child_main(childs_connection, childs_link, lambda: (function, arguments))
    child = Child(psutil.Process(pid), None, connection, link)
    child.base_megabytes = inherited_megabytes
    return child


def spawn(function: Callable[..., object], *arguments: object) -> Child:
    """Call `function(connection, *arguments)` in a new interpreter. Both are passed by pickling.

    Ctrl-C on the terminal does not reach the child, but `Child.interrupt` does.
    """
    call = pickle.dumps((function, arguments))
    (connection, childs_connection), (childs_link, link) = Pipe(), Pipe(duplex=False)
    with childs_connection, childs_link:
        ends = [childs_connection, childs_link]
        descriptors = [end.fileno() for end in ends] if HAS_GROUPS else []
        process = _start([sys.executable, "-P", "-c", BOOTSTRAP], pass_fds=descriptors)
        # Where descriptors cannot be inherited, multiprocessing hands the connections over.
        handover = descriptors or bytes(ForkingPickler.dumps(ends))
    task = list(map(str, sys.path)), bytes(current_process().authkey), handover, call
    with suppress(OSError), process.stdin:  # `receive` will report a child that is dead already
        pickle.dump(task, process.stdin)
    return Child(process, process.pid if HAS_GROUPS else None, connection, link)


def _spawned_main(authkey: bytes, handover: list[int] | bytes, call: bytes) -> NoReturn:
    if isinstance(handover, bytes):
        current_process().authkey = authkey
        connection, link = pickle.loads(handover)
    else:
        connection, link = map(Connection, handover)
    for descriptor in (connection.fileno(), link.fileno()) if os.name == "posix" else ():
        os.set_inheritable(descriptor, False)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    _child_main(connection, link, lambda: pickle.loads(call))


def _child_main(connection: Connection, link: Connection, load_call: Callable[[], Any]) -> NoReturn:
    """Never returns, because a forked child would go on in its parent's code."""
    exit_code = 1
    try:
        with suppress(RuntimeError):  # with no memory left for a thread, the function will soon end
            threading.Thread(target=_follow_parent, args=(link,), daemon=True).start()
        function, arguments = load_call()
        function(connection, *arguments)
        exit_code = 0
    except Exception as error:
        error.add_note(traceback.format_exc())
        connection.send(error)
    finally:
        os._exit(exit_code)


def _follow_parent(link: Connection) -> NoReturn:
    """Turn the parent's messages on `link` into Ctrl-C, and end this process with the parent."""
    try:
        # The link closes with the parent, unless a process that the parent forked holds it too.
        parent = os.getppid()
        while os.getppid() == parent:
            if link.poll(PARENT_POLL_SECONDS) and link.recv():
                signal.raise_signal(signal.SIGINT)
    finally:
        with suppress(Exception):
            if _leads_group():
                os.killpg(0, signal.SIGKILL)
            kill_descendants()
        os._exit(1)


def kill_descendants() -> None:
    """Kill the processes that this one has started. If it leads a process group, as a spawned
    child does, they include the orphans that are left in the group."""
    if not _leads_group():
        _kill_each(psutil.Process().children(recursive=True))
        return
    for pid in psutil.pids():
        with suppress(OSError):
            if pid not in (0, os.getpid()) and os.getpgid(pid) == os.getpid():
                os.kill(pid, signal.SIGKILL)


class RunningProgram(_ProcessTree):
    """An executable whose output is read as it comes. Raises `OSError` if it cannot start."""

    def __init__(self, command: Sequence[str], stdin: IO[bytes], stderr: IO[bytes]) -> None:
        streams = {"stdin": stdin, "stdout": subprocess.PIPE, "stderr": stderr, "bufsize": 0}
        if HAS_GROUPS:  # the watchdog leads the program's group, so it starts first
            watchdog = [sys.executable, "-I", "-S", "-c", GROUP_WATCHDOG]
            self._watchdog = psutil.Popen(watchdog, stdin=subprocess.PIPE, process_group=0)
            try:
                process = psutil.Popen(command, process_group=self._watchdog.pid, **streams)
            except BaseException:
                self._watchdog.communicate()
                raise
        else:
            process = _start(command, **streams)
            watchdog = [sys.executable, "-P", "-c", PSUTIL_WATCHDOG, str(process.pid)]
            self._watchdog = _start(watchdog, stderr=subprocess.DEVNULL)
        group = self._watchdog.pid if HAS_GROUPS else None
        super().__init__(process, group, lists_descendants=True)
        self._reader: threading.Thread | None = None
        self._chunk = b""

    def __exit__(self, *_: object) -> None:
        self.kill()
        self._watchdog.stdin.close()
        _kill_each([self._watchdog])
        self._watchdog.wait()
        if self._reader is None:  # on Windows, closing would wait for the reader
            self._process.stdout.close()

    def read(self, seconds: float) -> bytes:
        """What the program has written since the last call, after waiting up to `seconds` for it.
        The reading is done by a thread, since Windows cannot wait on a pipe with a timeout."""
        self._list_descendants()
        if self._reader is None:
            self._reader = threading.Thread(target=self._read_chunk, daemon=True)
            self._reader.start()
        self._reader.join(seconds)
        if self._reader.is_alive():
            return b""
        self._reader = None
        if not self._chunk:  # the program has closed its output, so it is about to end
            self.wait(seconds)
        return self._chunk

    def kill_and_read_rest(self) -> bytes:
        self.kill()
        # The first read may have begun earlier, and the second one empties the pipe.
        return self.read(SECONDS_FOR_LAST_OUTPUT) + self.read(SECONDS_FOR_LAST_OUTPUT)

    def _read_chunk(self) -> None:
        self._chunk = self._process.stdout.read(CHUNK_BYTES)


def output_of(command: Sequence[str]) -> bytes:
    """What a brief command prints, or nothing if the command fails."""
    with suppress(OSError, subprocess.CalledProcessError):
        return subprocess.check_output(command, stderr=subprocess.DEVNULL)
    return b""


def become(command: list[str]) -> NoReturn:
    """Replace this process by a command. Windows cannot, so there this process waits for it."""
    if os.name == "posix":
        os.execv(command[0], command)
    else:
        raise SystemExit(subprocess.call(command))


def is_alive(pid: int) -> bool:
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    return False


def describe_exit(exit_code: int) -> str:
    """How a process ended, in words."""
    if exit_code >= 0:
        return f"ended with exit code {exit_code}"
    names = {number.value: number.name for number in signal.Signals}
    return f"ended by {names.get(-exit_code, f'signal {-exit_code}')}"


def ran_out_of_memory(exit_code: int) -> bool:
    """Whether a library's process probably died for lack of memory. The system kills such a
    process, Rust aborts when an allocation fails, and under `ulimit -v` C may crash in any way."""
    with suppress(ImportError):
        import resource

        if resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
            return True
    return exit_code in (KILLED, -signal.SIGABRT)


def limit_allocations(megabytes: int) -> None:
    """Let this process allocate only `megabytes` more, where the system has such a limit."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        limit = psutil.Process().memory_info().vms + megabytes * 10**6
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))


@contextmanager
def on_ctrl_c(action: Callable[[], object]) -> Iterator[None]:
    """Within the block, Ctrl-C calls `action` instead of raising `KeyboardInterrupt`."""
    if threading.current_thread() is not threading.main_thread():  # only that one gets signals
        yield
        return
    previous = signal.signal(signal.SIGINT, lambda *_: action())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def _start(command: Sequence[str], **options: Any) -> psutil.Popen:
    """Start a process out of reach of the terminal's Ctrl-C, by default with a pipe as input."""
    new_group = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)  # Windows has no sessions
    defaults = {"stdin": subprocess.PIPE, "start_new_session": True, "creationflags": new_group}
    return psutil.Popen(command, **defaults | options)


def _leads_group() -> bool:
    return HAS_GROUPS and os.getpgrp() == os.getpid()


def _signal_group(group: int, number: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, number)


def _kill_each(processes: Iterable[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.Error):
            process.kill()


def _private_megabytes(process: psutil.Process) -> float:
    """Without the pages of libraries, which a forked child does not hold until it reads them."""
    with suppress(psutil.Error):
        memory = process.memory_info()
        return (memory.rss - getattr(memory, "shared", 0)) / 1e6
    return 0.0
