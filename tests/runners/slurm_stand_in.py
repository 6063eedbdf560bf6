"""A stand-in for SLURM's commands, on a cluster without accounting.

It starts only the first task of an array, and the others stay pending. A task is a file in the
folder `slurm`, which holds the id of its process, or its state.
"""

import os
import re
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil

TASKS = Path("slurm")
ARRAY = 7  # the id of every job


def install(monkeypatch):
    (programs := (TASKS / "bin").absolute()).mkdir(parents=True)
    for name in ("sbatch", "srun", "squeue", "sacct", "scancel", "scontrol"):
        (programs / name).write_text(f'#!/bin/sh\nexec "{sys.executable}" "{__file__}" {name} "$@"')
        (programs / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{programs}{os.pathsep}{os.environ['PATH']}")


def state(task):
    if not (text := (TASKS / task).read_text()).isdigit():
        return text
    with suppress(psutil.NoSuchProcess):
        if psutil.Process(int(text)).status() != psutil.STATUS_ZOMBIE:
            return "RUNNING"
    return "COMPLETED"


def states():
    return {file.name: state(file.name) for file in sorted(TASKS.glob("[0-9]*"))}


def send(task, number):
    """Signal every process of a running task, and return them."""
    first = psutil.Process(int((TASKS / task).read_text()))
    for process in reversed(processes := [first, *first.children(recursive=True)]):
        with suppress(psutil.NoSuchProcess):
            process.send_signal(number)
    return processes


def start(task):
    variables = {"SLURM_JOB_ID": str(ARRAY), "TASK": task}
    if "_" in task:
        variables |= {"SLURM_ARRAY_JOB_ID": str(ARRAY), "SLURM_ARRAY_TASK_ID": task.split("_")[1]}
    with (TASKS / "log").open("a") as log:
        options = {"stdout": log, "stderr": log, "start_new_session": True}
        process = subprocess.Popen(["bash", TASKS / "job"], env=os.environ | variables, **options)
    (TASKS / task).write_text(str(process.pid))
    return process


def sbatch(file):
    script = Path(file).read_text()
    (TASKS / "job").write_text(script.replace("\nsrun ", "\nexec srun "))
    last = re.search(r"--array=0-(\d+)", script)
    tasks = [f"{ARRAY}_{n}" for n in range(int(last[1]) + 1)] if last else [str(ARRAY)]
    for task in tasks:
        (TASKS / task).write_text("PENDING")
    start(tasks[0])
    print(f"Submitted batch job {ARRAY}")


def srun(_unbuffered, _output, output, _error, _errors, *command):
    output = Path(re.sub("%A_%a|%j", os.environ["TASK"], output).replace("%t", "0"))
    output.parent.mkdir(parents=True, exist_ok=True)
    output.touch()
    os.execv(command[0], command)


def squeue(*_flags):
    print("JOBID STATE", *(f"{task} {state}" for task, state in states().items()), sep="\n")


def sacct(*_flags):
    sys.exit("Slurm accounting storage is disabled")


def scancel(*tasks):
    for task in tasks:
        if state(task) == "RUNNING":
            send(task, signal.SIGTERM)
        else:
            (TASKS / task).write_text("CANCELLED")


def scontrol(_requeue, task):
    (TASKS / task).write_text("PENDING")


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
