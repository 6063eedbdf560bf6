"""The screen that `slaprp run --help` shows. Hydra's own would list every published instance."""

import textwrap

from slaprp.routing import POLICIES
from slaprp.solvers import AUTO, SOLVERS

WIDTH = 80
USAGE = """\
usage: slaprp run [-m] [KEY=VALUE ...] [--config-dir DIR] [--cfg job]

Solve an instance and log the run to MLflow. The values below are the defaults.
"""
SWEEPS = "\nWith -m, lists make a sweep: -m policy=return,s_shape seed='range(5)'"
RUN_KEYS = {
    "instance=builtin": "a published name, or silva or guo (instance.orders=20)",
    "instance_file=null": "a .txt or .json file, in place of instance",
    "policy=optimal": f"walking: {', '.join(POLICIES)}",
    "solver=bcp": f"{', '.join([AUTO, *SOLVERS])}, your own",
    "solver.NAME=...": "a setting of the solver; --cfg job lists them",
    "branching=combined": "bcp's branching rule: combined or location",
    "symmetry=on": "off: do not use symmetry to shorten the search",
    "batching=null": "batch the orders by search, savings or first_come",
    "time_limit=7200": "seconds, or null; the best plan by then is kept",
    "node_limit=null": "the most nodes that a tree search solves; 1 is the root",
    "initial_plan=null": "start from a result.json, a plan.csv or a solver's plan",
    "memory_limit=null": "megabytes, above which a run is killed",
    "seed=0": "the solver's; a generator's is instance.seed",
    "output_dir=...": "for result.json and plan.png; by default outputs/DATE",
    "mlflow_experiment=": "where the run is logged; by default slaprp",
    "tree=false": "true: record and draw the search tree",
    "resume=null": "a folder with a tree to continue; with -m also true",
    "proof=false": "true: write a proof of the bound",
    "verify=null": "false: do not check that proof",
}
SWEEP_KEYS = {
    "experiment=null": "a stored grid, such as smoke",
    "variants=null": "a list of strings of overrides; each gets the whole grid",
    "instance_dir=null": "every .txt and .json file in a folder",
    "parts=null": "deal the open nodes of resume out to this many runs",
    "dry_run=false": "true: only list the runs that the store lacks",
    "rerun=false": "true: also repeat the runs that the store has",
    "only_unproved=false": "true: skip the cases proved under a lower time limit",
    "sweep_name=null": "the runs' sweep tag",
    "grace=30": "seconds past its time limit at which a run is killed",
    "hydra/launcher=basic": "in parallel: joblib, submitit_local, submitit_slurm",
    "workers=null": "runs at a time in parallel; by default one a core",
}


def screen() -> str:
    return "\n".join([USAGE, *_rows(RUN_KEYS), SWEEPS, *_rows(SWEEP_KEYS)])


def _rows(keys: dict[str, str]) -> list[str]:
    indent = " " * 23
    return [
        textwrap.fill(text, WIDTH, initial_indent=f"  {key:<21}", subsequent_indent=indent)
        for key, text in keys.items()
    ]
