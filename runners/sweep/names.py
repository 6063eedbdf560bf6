"""Names that tell the instances of a sweep from one another, and from those in the store."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..execution import instances
from ..execution.job import Job
from ..tracking.record import Record

MAX_FOLDERS = 3  # in a name; more would tell more files apart, in longer names
HASH_DIGITS = 6  # in the name of last resort


def tell_apart(jobs: Sequence[Job], records: Iterable[Record]) -> None:
    """Give each instance the shortest of its names that stands for no other content."""
    distinct = {(job.source, job.identity): job for job in jobs}
    candidates = {key: _candidates(job) for key, job in distinct.items()}
    contents = defaultdict(set)
    for record in records:
        if record.instance_hash and record.status != "bad_input":  # that may be no instance at all
            contents[record.instance].add(record.instance_hash)
    for (_, (_, content)), names in candidates.items():
        for name in names:
            contents[name].add(content)
    for job in jobs:
        names = candidates[job.source, job.identity]
        if (name := next((n for n in names if len(contents[n]) == 1), names[-1])) != names[0]:
            job.config["instance_name"] = name


def _candidates(job: Job) -> list[str]:
    """An instance's possible names, shortest first. Only an unnamed file has several."""
    name, content = job.identity
    if job.config.get("instance_name") or not (file := instances.users_file(job.source)):
        return [name]
    start = Path.cwd() if file.is_relative_to(Path.cwd()) else file.anchor
    folders = file.parent.relative_to(start).parts[-MAX_FOLDERS:]
    depths = range(name.count("/") + 1, len(folders) + 1)
    longer = ["/".join([*folders[-depth:], file.stem]) for depth in depths]
    return [name, *longer, f"{name}_{content[:HASH_DIGITS]}"]
