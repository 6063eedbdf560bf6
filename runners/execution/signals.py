"""The signals with which a cluster's scheduler ends a job, or warns that it soon will."""

import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager

# SLURM sends SIGTERM at a job's end, and submitit asks for SIGUSR2 shortly before. Batch scripts
# often ask for SIGUSR1. Windows has only the first.
STOP_SIGNALS = tuple(
    getattr(signal, name) for name in ("SIGTERM", "SIGUSR1", "SIGUSR2") if hasattr(signal, name)
)


@contextmanager
def on_signals(
    action: Callable[[int], object], numbers: Sequence[int] = STOP_SIGNALS
) -> Iterator[None]:
    """Within the block, each of the signals calls `action` instead of ending the process."""
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():  # only that one gets signals
            for number in numbers:
                previous = signal.signal(number, lambda received, _: action(received))
                stack.callback(signal.signal, number, previous)
        yield


@contextmanager
def signals_as_ctrl_c() -> Iterator[None]:
    """Within the block, the first stop signal acts as Ctrl-C. Later ones are ignored, since a
    second Ctrl-C would abandon the saving that the first has begun."""
    received: list[int] = []

    def interrupt(number: int) -> None:
        received.append(number)
        if len(received) > 1:
            return
        if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:  # as in a script's background job
            raise KeyboardInterrupt
        signal.raise_signal(signal.SIGINT)

    with on_signals(interrupt):
        yield
