"""Splitting the instances into a training set and a test set."""

import random
from collections.abc import Iterable
from typing import Any, NamedTuple

from slaprp.errors import InputError

from ..execution.job import Job


class Split(NamedTuple):
    """The jobs of both sets, with the default settings. A trial repeats them with its own."""

    training: list[Job]
    test: list[Job]
    shared: int = 0  # instances that were given for both, and are used for the test only


def jobs_of(configs: Iterable[dict[str, Any]]) -> list[Job]:
    """One job for each instance, policy and seed."""
    jobs = list({job.fingerprint: job for job in map(Job, configs)}.values())
    for job in jobs:
        job.instance  # noqa: B018 - a file that cannot be read should stop us before any run
    return jobs


def at_random(jobs: list[Job], test_share: float, seed: int) -> Split:
    """Splits by content, so that all seeds, policies and copies of an instance are in one set."""
    contents = sorted(instances(jobs))
    if len(contents) < 2:
        raise InputError(
            "tuning needs instances to train on and others to test on, and there is one; "
            "add instance.seed='range(20)' or instance_dir=FOLDER"
        )
    count = min(max(round(test_share * len(contents)), 1), len(contents) - 1)
    held_out = set(random.Random(seed).sample(contents, count))
    training = [job for job in jobs if job.identity[1] not in held_out]
    return _checked(Split(training, [job for job in jobs if job.identity[1] in held_out]))


def as_given(training: list[Job], test: list[Job]) -> Split:
    shared = instances(training) & instances(test)
    unshared = [job for job in training if job.identity[1] not in shared]
    if not unshared:
        raise InputError("each training instance has the content of a test instance")
    return _checked(Split(unshared, test, len(shared)))


def instances(jobs: list[Job]) -> set[str]:
    return {job.identity[1] for job in jobs}


def _checked(split: Split) -> Split:
    if len(methods := {job.method for job in split.training + split.test}) > 1:
        raise InputError(f"tuning takes one solver, not {' and '.join(sorted(methods))}")
    for jobs in (split.training, split.test):
        if len({job.time_limit for job in jobs}) > 1 or not jobs[0].time_limit:
            raise InputError("tuning needs one time_limit above 0, at which a failure is counted")
    return split
