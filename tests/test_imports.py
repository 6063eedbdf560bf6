"""Imports point one way."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SOLVERS = {"slaprp.bcp", "slaprp.compact", "slaprp.regions", "slaprp.subset_dp"}
BARRED = {
    "slaprp": {"runners", "analysis", "hydra", "omegaconf", "mlflow", "rich", "matplotlib"},
    "analysis": {"runners", "hydra", "mlflow"},
    "slaprp/routing": {*SOLVERS, "slaprp.heuristics", "slaprp.problem", "slaprp.search"},
    "slaprp/heuristics": {*SOLVERS, "slaprp.planning"},
    "slaprp/formats": {*SOLVERS, "slaprp.heuristics", "slaprp.planning"},
    **{f"slaprp/{name}": SOLVERS - {f"slaprp.{name}"} for name in ("bcp", "compact", "regions")},
}


def imported(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (f"{prefix}{alias.name}." for alias in node.names)


@pytest.mark.parametrize("package", BARRED)
def test_a_package_imports_nothing_from_above_or_beside_it(package):
    barred = tuple(f"{name}." for name in BARRED[package])
    files = list((ROOT / package).rglob("*.py"))
    assert files
    assert [
        (file.name, name) for file in files for name in imported(file) if name.startswith(barred)
    ] == []
