"""Which runs of a sweep the store lacks."""

import json
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from slaprp import InputError
from slaprp.formats.text import write_text

from ..execution import provenance
from ..execution.job import Job
from ..tracking.record import Record
from ..tracking.store import public_uri

# For each user's function whose stored runs did not record its code: the code hash they stand for.
EARLIER_SOLVERS = Path("outputs", "earlier_solvers.json")


def missing_runs(jobs: Sequence[Job], records: Sequence[Record]) -> list[Job]:
    """The jobs to do. Prints how many the store already has."""
    done = {record.fingerprint: record for record in records if record.is_done}
    earlier = _runs_without_code(jobs, done)
    done |= earlier
    stored = [job for job in jobs if job.fingerprint in done]
    skipped = [done[job.fingerprint] for job in stored if not job.rerun]
    absent = len(jobs) - len(stored)
    print(f"{len(jobs)} runs: {len(stored)} are in {public_uri()}, {absent} are missing.")
    if repeated := len(stored) - len(skipped):
        print(f"rerun=true repeats {repeated} of those in the store.")
    doubts = {
        "are from another commit": sum(r.commit != provenance.commit() for r in skipped),
        "are from another machine": sum(r.machine != provenance.machine() for r in skipped),
        "do not say which code of your solver they ran": sum(
            job.fingerprint in earlier and not job.rerun for job in stored
        ),
    }
    for doubt, count in doubts.items():
        if count:
            print(f"{count} of those in the store {doubt}; rerun=true repeats them.")
    return [job for job in jobs if job.rerun or job.fingerprint not in done]


def _runs_without_code(jobs: Sequence[Job], done: dict[str, Record]) -> dict[str, Record]:
    """The stored runs that did not record a user's code, by the fingerprint of the job that each
    stands for. Such a run counts for the code first seen with it, so an edit repeats the run."""
    affected = [
        (job, str(job.own.reference))
        for job in jobs
        if job.own and job.fingerprint not in done and job.fingerprint_without_code in done
    ]
    if not affected:
        return {}
    noted = {}
    with suppress(OSError, ValueError, TypeError):
        noted = dict(json.loads(EARLIER_SOLVERS.read_bytes()))
    first_seen = {function: job.code_hash for job, function in affected} | noted
    if first_seen != noted:
        with suppress(InputError):  # a dry run works in a folder that cannot be written
            write_text(EARLIER_SOLVERS, json.dumps(first_seen, indent=1))
    return {
        job.fingerprint: done[job.fingerprint_without_code]
        for job, function in affected
        if first_seen[function] == job.code_hash
    }
