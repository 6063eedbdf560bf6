"""Imports point one way, and the slow ones wait until they are needed."""

import ast
import subprocess
import sys
from importlib.util import resolve_name

import pytest

from tests.paths import ROOT

METHODS = "slaprp.solvers.*"
# A part imports only from the layers before its own. A module of `slaprp.solvers` that is not named
# here is a method, and no method imports another.
LAYERS = [
    "slaprp.errors slaprp.kernels slaprp.packages",
    "slaprp.layout",
    "slaprp.core",
    "slaprp.routing slaprp.instance slaprp.result slaprp.bins",
    "slaprp.evaluator slaprp.formats slaprp.bcp",
    "slaprp.generate slaprp.solvers.matching",
    "slaprp.solvers.problem",
    "slaprp.solvers.records slaprp.solvers.symmetry slaprp.proofs",
    "slaprp.solvers.run",
    "slaprp.solvers.solver slaprp.solvers.search slaprp.solvers.recording slaprp.solvers.heartbeat",
    "slaprp.solvers.heuristics slaprp.solvers.outside slaprp.solvers.distance_bound",
    METHODS,
    "slaprp.solvers",
    "slaprp.batching",
    "slaprp.solve slaprp.trees slaprp.planning",
    "slaprp",
    "runners.exit_codes runners.drawing runners.warm_up",
    "runners.tracking",
    "analysis runners.execution",
    "runners.sweep runners.planning",
    "runners.tuning runners.picking runners.packing",
    "runners.cli",
    "runners benchmarks hydra_plugins",
]
PACKAGES = ("slaprp", "analysis", "runners", "benchmarks", "hydra_plugins")
BARRED = {
    "slaprp": {"hydra", "omegaconf", "mlflow", "rich", "matplotlib"},
    "analysis": {"hydra", "omegaconf", "mlflow"},
}


def statements(file):
    nodes = ast.walk(ast.parse(file.read_text(encoding="utf-8")))
    return [node for node in nodes if isinstance(node, ast.Import | ast.ImportFrom)]


def imported(file):
    """As paths in the checkout, where `slaprp.runners` is the folder `runners`."""
    package = ".".join(file.relative_to(ROOT).parts[:-1])
    for node in statements(file):
        prefix = ""
        if isinstance(node, ast.ImportFrom):
            prefix = resolve_name("." * node.level + (node.module or ""), package) + "."
        for alias in node.names:
            words = f"{prefix}{alias.name}".split(".")
            yield (
                words[1:] if words[:2] in (["slaprp", "runners"], ["slaprp", "analysis"]) else words
            )


def part(words):
    """The package or module that a dotted name belongs to, as deep as `LAYERS` goes."""
    depth = (
        3 if tuple(words[:2]) == ("slaprp", "solvers") else 1 + (words[0] in ("slaprp", "runners"))
    )
    for count in range(depth, 1, -1):
        path = ROOT.joinpath(*words[:count])
        if path.name != "__init__" and (path.is_dir() or path.with_suffix(".py").exists()):
            return ".".join(words[:count])
    return words[0]


def layer(name):
    named = [n for n, row in enumerate(LAYERS) if name in row.split()]
    assert named or name.startswith("slaprp.solvers."), f"{name} has no layer"
    return named[0] if named else LAYERS.index(METHODS)


@pytest.mark.parametrize("package", PACKAGES)
def test_nothing_is_imported_from_above_or_beside(package):
    imports = {
        (part(file.relative_to(ROOT).with_suffix("").parts), part(words))
        for file in (ROOT / package).rglob("*.py")
        for words in imported(file)
    }
    ours = {(user, used) for user, used in imports if used.split(".")[0] in PACKAGES}
    assert ours
    assert {pair for pair in ours if len({*pair}) > 1 and layer(pair[1]) >= layer(pair[0])} == set()
    assert not {used for _, used in imports} & BARRED.get(package, set())


@pytest.mark.parametrize("package", PACKAGES)
def test_nothing_is_imported_by_a_name_that_users_have_too(package):
    for file in (ROOT / package).rglob("*.py"):
        for node in statements(file):
            names = [alias.name for alias in node.names]
            if isinstance(node, ast.ImportFrom):
                names = [] if node.level else [node.module]
            assert not {name.split(".")[0] for name in names} & {"runners", "analysis"}, file


def test_the_command_starts_without_the_slow_libraries():
    slow = {"mlflow", "pandas", "pyscipopt", "highspy", "clarabel", "matplotlib", "scipy.sparse"}
    script = f"import slaprp.runners.cli.app, sys; print(sorted({slow} & sys.modules.keys()))"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True) == "[]\n"


@pytest.mark.parametrize("package", PACKAGES)
def test_only_the_kernels_package_imports_numba(package):
    for file in (ROOT / package).rglob("*.py"):
        # The checker of proofs must stand alone, so it cannot use `slaprp.kernels`.
        if file.parent != ROOT / "slaprp/kernels" and file != ROOT / "slaprp/proofs/check.py":
            assert not {words[0] for words in imported(file)} & {"numba", "llvmlite"}, file
