"""`slaprp.verify`: the checker, with slaprp's instances and errors."""

import os
import time
from collections.abc import Callable

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.instance import Instance
from slaprp.proofs import check
from slaprp.proofs.check import Verdict
from slaprp.proofs.provable import checked_instance

REPORT_EVERY = 0.2  # seconds


class ProofError(InputError):
    """A proof that does not hold, or whose file is damaged."""


def verify(
    instance: Instance, proof: FilePath, progress: Callable[[float, int], None] | None = None
) -> Verdict:
    """Check a proof, and return what it proves. Raises `ProofError`, which names the line and the
    cause, if the proof does not hold.

    Args:
        instance: The instance that the proof is about.
        proof: The file that `solve(proof=...)` has written.
        progress: Is called a few times a second, with the share of the file and the number of
            lines that have been checked.

    Returns:
        The proved `bound` under the proof's `policy`, the `objective` of the proof's plan, whether
        that plan `is_optimal`, and the number of `lines` in the proof.
    """
    own_instance, due = checked_instance(instance), 0.0

    def report(lines: int) -> None:
        nonlocal due
        if progress and (now := time.monotonic()) >= due:
            progress(min(1.0, file.tell() / size), lines)
            due = now + REPORT_EVERY

    try:
        with open(proof, "rb") as file:
            size = max(1, os.fstat(file.fileno()).st_size)
            return check.check(own_instance, file, report)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", proof) from None
    except check.RefusedError as error:
        raise ProofError(str(error), proof, error.line) from None
