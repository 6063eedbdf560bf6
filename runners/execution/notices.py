"""Keys that are accepted but have no effect. The user is told of each."""

import sys
from collections.abc import Iterator, Sequence

from slaprp import UnsupportedError
from slaprp.solvers import AUTO, SOLVERS

from .job import COMMON_SETTINGS, Job
from .own_solver import OwnFunction

FOR_SWEEPS = ("rerun", "workers", "hydra/launcher", "hydra.launcher", "hydra.sweep")


def tell_of_ignored_keys(jobs: Sequence[Job], overrides: Sequence[str], is_sweep: bool) -> None:
    keys = [override.partition("=")[0].lstrip("+") for override in overrides]
    notices = [text for job in jobs for text in _ignored_by_job(job)]
    notices += [*_files_of_one_name(jobs), *_plug_ins_of_one_name(jobs)]
    notices += [
        f"{key} has no effect: {why}"
        for key in keys
        for why in _reasons_to_ignore(key, keys, jobs, is_sweep)
    ]
    for text in dict.fromkeys(notices):
        notice(text)


def refuse_if_none_proves(jobs: Sequence[Job]) -> None:
    """In a sweep, a solver that writes no proofs may run beside others that do."""
    refused = [job for job in jobs if {"proof", "verify"} & {*job.ignored} and not job.own]
    if len(refused) == len(jobs):
        able = [AUTO, *(name for name, solver in SOLVERS.items() if solver.check_proof)]
        raise UnsupportedError(f"{jobs[0].solver} writes no proofs; {', '.join(able)} do")


def notice(text: str) -> None:
    print(f"notice: {text}", file=sys.stderr, flush=True)


def _ignored_by_job(job: Job) -> Iterator[str]:
    for key in job.ignored:
        if job.own and key in (*COMMON_SETTINGS, "proof"):
            yield f"{key} has no effect on {job.solver}, which has its own solver.{key}"
        elif key in ("tree", "proof"):
            yield f"{key} has no effect on {job.solver}, which writes no {key}"
        else:
            yield f"{key} has no effect on {job.solver}, whose runs are logged with the default"
    described = job.config["instance"]
    if job.config["instance_file"] is None and "published" in described:
        for key in described.keys() - {"published"}:
            yield f"instance.{key} has no effect on a published instance"


def _files_of_one_name(jobs: Sequence[Job]) -> Iterator[str]:
    contents: dict[tuple[str, ...], str] = {}
    for job in jobs:
        if plan := job.initial_plan:
            case = job.source, job.policy, job.method
            if contents.setdefault(case, plan.content) != plan.content:
                yield (
                    f"several initial plans are called {plan.name}, so tables take their runs for "
                    "one method; give the files different names"
                )


def _plug_ins_of_one_name(jobs: Sequence[Job]) -> Iterator[str]:
    codes: dict[str, str | None] = {}
    for job in jobs:
        if job.plug_ins and codes.setdefault(job.method, job.code_hash) != job.code_hash:
            yield (
                f"different plug-ins give the name {job.method}, so tables take their runs for "
                "one method; give the files different names"
            )


def _reasons_to_ignore(
    key: str, keys: Sequence[str], jobs: Sequence[Job], is_sweep: bool
) -> Iterator[str]:
    if key.partition(".")[0] == "instance":
        if all(job.config["instance_file"] is not None for job in jobs):
            yield "the instance is read from a file"
    elif key.partition(".")[0] in ("solver", "branching", "symmetry"):
        if all("batching" in job.config for job in jobs):
            yield "in a batching run, batching.storage names what stores the SKUs"
    elif key == "verify" and not any(
        job.config.get("verify") or job.config.get("proof") for job in jobs
    ):
        yield "no proof is written"
    elif key == "instance_file" and "instance_dir" in keys:
        yield "instance_dir replaces it"
    elif key in ("hydra.run.dir", "hydra.sweep.dir") and "hydra.job.chdir" not in keys:
        yield "the runs' files go to output_dir"
    elif key == "hydra.job.chdir" and is_sweep:
        yield "a sweep's workers stay in the working folder"
    elif key.startswith(FOR_SWEEPS) and not is_sweep:
        yield "it is for sweeps (-m)"
    elif key == "grace" and not is_sweep and jobs[0].memory_limit is None:
        is_function = isinstance(jobs[0].own, OwnFunction)  # which is killed if it takes `report`
        yield from () if is_function else ["a single run is killed only if it has a memory_limit"]
