"""Which runs of a sweep the store lacks."""

import json
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from slaprp import InputError
from slaprp.errors import flag
from slaprp.formats.text import write_text
from slaprp.solvers.outside.checks import last_moment

from ..execution import provenance
from ..execution.batching_job import job_for
from ..execution.job import Job
from ..tracking.claims import REFUTED, verdicts
from ..tracking.record import UNCHECKED, Record
from ..tracking.store import public_uri

# For each user's function whose stored runs did not record its code: the code hash they stand for.
EARLIER_SOLVERS = Path("outputs", "earlier_solvers.json")


def missing_runs(
    jobs: Sequence[Job], records: Sequence[Record], list_them: bool = False
) -> list[Job]:
    """The jobs to do. Prints them if `list_them`, and then how many are skipped and why."""
    by_age = sorted(records, key=lambda record: record.started)  # of repeats, the latest counts
    done = {record.fingerprint: record for record in by_age if record.is_done}
    proofs = _proofs(records)
    shorter = _with_lower_limits(jobs, proofs)
    without_code = _runs_without_code([*jobs, *(other for _, other in shorter)], done)
    done |= without_code
    lacking = [
        job for job in jobs if not job.rerun and _lacks_files(job, done.get(job.fingerprint))
    ]
    for job in lacking:  # or the store would not take a second run of this fingerprint
        job.rerun = job.config["rerun"] = True
    # For each job that is skipped, the fingerprint of the stored run that takes its place.
    stored = {job: job.fingerprint for job in jobs if job.fingerprint in done and not job.rerun}
    proved = {
        job: other.fingerprint
        for job, other in shorter
        if job not in stored and done.get(other.fingerprint) in proofs
    }
    skipped = stored | proved
    to_do = [job for job in jobs if job not in skipped]
    repeated = sum(job.fingerprint in done for job in to_do)

    for job in to_do if list_them else ():
        print(f"  {job.name}, seed {job.seed}")
    counts = [f"{_count(len(stored) + repeated)} in {public_uri()}"]
    if any(job.config.get("only_unproved") for job in jobs):
        claims = sum(done[fingerprint].is_claim for fingerprint in proved.values())
        claimed = f" ({claims} only claimed by outside code)" if claims else ""
        counts.append(f"{_count(len(proved))} proved under a lower time limit{claimed}")
    counts.append(f"{_count(len(to_do) - repeated)} missing")
    print(f"{_count(len(jobs), 'run', 'runs')}: {', '.join(counts)}.")
    if lacking:
        print(f"Repeated for lack of a tree or of a verified proof: {len(lacking)} in the store.")
    if repeated > len(lacking):
        print(f"rerun=true repeats {repeated - len(lacking)} of those in the store.")
    _tell_of_doubts(stored, "those in the store", "rerun=true", done, without_code)
    _tell_of_doubts(proved, "those proofs", "only_unproved=false", done, without_code)
    return to_do


def _lacks_files(job: Job, stored: Record | None) -> bool:
    """Whether the stored run lacks what `tree` or `verify` asks for. These keys do not change a
    result, so they are not in the fingerprint."""
    if stored is None or stored.status == "unsupported":
        return False
    asks_for_tree = job.files.has_tree and job.config.get("tree")
    is_unchecked = job.files.verifies and stored.verification == UNCHECKED
    return bool(asks_for_tree and not stored.tree_pieces) or is_unchecked


def _with_lower_limits(jobs: Sequence[Job], proofs: set[Record]) -> list[tuple[Job, Job]]:
    """Each job that has `only_unproved`, paired with the same job under each lower time limit at
    which its solver has a proof. The second job's fingerprint finds a run that equals the first job
    in everything but the limit."""
    limits = defaultdict(set)
    for record in proofs:
        if record.time_limit is not None:
            limits[record.solver, record.policy, record.seed].add(record.time_limit)
    return [
        (job, job_for(job.config | {"time_limit": limit}))
        for job in jobs
        if flag("only_unproved", job.config.get("only_unproved", False))
        for limit in sorted(limits[job.solver, job.policy, job.seed])
        if job.time_limit is None or limit < job.time_limit
    ]


def _proofs(records: Sequence[Record]) -> set[Record]:
    """The runs that are `optimal`. As in the tables, a proof does not count if it came after its
    time limit, or if it is a claim that another run's plan refutes."""
    return {
        run
        for run, verdict in zip(records, verdicts(records), strict=True)
        if run.status == "optimal"
        and (run.time_limit is None or (run.seconds or 0) <= last_moment(run.time_limit))
        and verdict != REFUTED
    }


def _tell_of_doubts(
    skipped: dict[Job, str],
    which: str,
    remedy: str,
    done: dict[str, Record],
    without_code: dict[str, Record],
) -> None:
    runs = [done[fingerprint] for fingerprint in skipped.values()]
    doubts = {
        "from another commit": sum(run.commit != provenance.commit() for run in runs),
        "from another machine": sum(run.machine != provenance.machine() for run in runs),
        "without a record of your solver's code": len(without_code.keys() & skipped.values()),
    }
    for doubt, count in doubts.items():
        if count:
            verb, them = ("is", "it") if count == 1 else ("are", "them")
            print(f"{count} of {which} {verb} {doubt}; {remedy} repeats {them}.")


def _count(count: int, singular: str = "is", plural: str = "are") -> str:
    return f"{count} {singular if count == 1 else plural}"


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
