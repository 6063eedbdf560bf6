"""What sweeps and tables cost beside the solving, as ratios to MLflow's own time."""

import dataclasses
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from runners.tracking import Store, tracking_uri

COMMAND = [sys.executable, "-c", "from runners.cli import main; main()"]
SWEEP = ["run", "-m", "instance=silva", "instance.orders=3", "solver=dp", "policy=return"]


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def command(expected: str, *arguments: str) -> float:
    def run() -> None:
        printed = subprocess.check_output([*COMMAND, *arguments], text=True)
        if not re.search(expected, printed):
            raise SystemExit(f"expected {expected!r} in:\n{printed}")

    return seconds(run)


def bare_run() -> None:
    from mlflow import MlflowClient

    client = MlflowClient(tracking_uri())
    client.set_terminated(client.create_run("0").info.run_id)


def bare_search() -> float:
    script = "import mlflow; mlflow.search_runs(experiment_names=['slaprp'])"
    environment = {**os.environ, "MLFLOW_TRACKING_URI": tracking_uri()}
    return seconds(lambda: subprocess.check_call([sys.executable, "-c", script], env=environment))


def report(what: str, ours: float, baseline: float, of: str) -> None:
    print(f"{what}: {ours:.3f} s, {ours / baseline:.1f} x {of} ({baseline:.3f} s)", flush=True)


def main() -> None:
    os.environ["PYTHONPATH"] = str(Path(__file__).parents[1].resolve())
    os.environ.pop("MLFLOW_TRACKING_URI", None)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        store = Store()
        command("1 optimal", *SWEEP, "seed=0")
        few = command("10 optimal", *SWEEP, "seed=range(1,11)")
        many = command("989 optimal", *SWEEP, "seed=range(11,1000)")
        records = store.records()
        solving = sum(record.seconds or 0 for record in records) / len(records)
        bare = seconds(lambda: [bare_run() for _ in range(100)]) / 100  # type: ignore[func-returns-value]
        report("harness, a run", (many - few) / 979 - solving, bare, "an empty MLflow run")
        skipping = command(" 0 are missing", *SWEEP, "seed=range(1000)")
        report("skipping 1,000 runs", skipping, bare_search(), "mlflow.search_runs")
        for n in range(9_000):
            names = {"instance": f"copy_{n}", "record": f"r{n}", "fingerprint": f"f{n}"}
            store.log(dataclasses.replace(records[n % 1000], **names), "slaprp")  # type: ignore[arg-type]
        report(
            "tables of 10,000 runs",
            command("of 10000 runs", "tables"),
            bare_search(),
            "mlflow.search_runs",
        )


if __name__ == "__main__":
    main()
