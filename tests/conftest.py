import csv
import gc
import json
import os
from itertools import chain
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick",
    max_examples=int(os.environ.get("SLAPRP_EXAMPLES", "20")),
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")

# With numba, MLflow and pandas loaded, the garbage collector's usual pace costs much of the time.
gc.set_threshold(100_000)


@pytest.fixture(scope="session")
def published():
    """The paper's instance files, by name."""
    return instance_files("silva", "guo")


@pytest.fixture(scope="session")
def extended():
    """The larger ones."""
    return instance_files("extended")


def instance_files(*families):
    folder = os.environ.get("SLAPRP_DATA")
    found = [Path(folder, family).glob("*.txt") for family in families if folder]
    files = {path.stem: path.resolve() for path in chain(*found)}
    if not files:
        pytest.skip(f"SLAPRP_DATA does not name a folder with {' and '.join(families)}")
    return files


def reference_file(name, setting="SLAPRP_REFERENCE"):
    folder = os.environ.get(setting)
    if not folder or not (Path(folder) / name).exists():
        pytest.skip(f"{setting} does not name a folder with {name}")
    return Path(folder).resolve() / name


@pytest.fixture(scope="session")
def retail():
    return reference_file("online_retail_week.csv", "SLAPRP_ORDERS")


@pytest.fixture(scope="session")
def groceries():
    return reference_file("groceries.csv", "SLAPRP_ORDERS")


@pytest.fixture(scope="session")
def optima():
    with reference_file("optima.csv").open() as file:
        return {(r["instance"], r["policy"]): float(r["optimum"]) for r in csv.DictReader(file)}


@pytest.fixture(scope="session")
def tours():
    return [json.loads(line) for line in reference_file("tours.jsonl").read_text().splitlines()]
