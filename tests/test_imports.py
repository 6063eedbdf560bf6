"""Imports point one way."""

import ast

import pytest

from tests.paths import ROOT

SOLVERS = "slaprp.bcp slaprp.compact slaprp.regions slaprp.subset_dp slaprp.planning"
# A part imports from the layers before its own. One that is not named here is taken for a solver.
LAYERS = [
    "slaprp.errors slaprp.kernel slaprp.clock",
    "slaprp.layout",
    "slaprp.routing slaprp.instance slaprp.result slaprp.step slaprp.matching",
    "slaprp.problem slaprp.evaluator slaprp.formats",
    "slaprp.search slaprp.generate",
    "slaprp.heuristics slaprp.outside",
    SOLVERS,
    "slaprp.solvers",
    "slaprp.solve",
    "slaprp",
    "analysis",
    "runners",
    "benchmarks hydra_plugins",
]
PACKAGES = ("slaprp", "analysis", "runners", "benchmarks", "hydra_plugins")
BARRED = {
    "slaprp": {"hydra", "omegaconf", "mlflow", "rich", "matplotlib"},
    "analysis": {"hydra", "omegaconf", "mlflow"},
}


def imported(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (f"{prefix}{alias.name}".split(".") for alias in node.names)


def part(words):
    """The package, or in the library the module or subpackage, that a dotted name belongs to."""
    own = {path.stem for path in (ROOT / "slaprp").iterdir()} - {"__init__"}
    return ".".join(words[:2]) if words[0] == "slaprp" and own & {*words[1:2]} else words[0]


def layer(name):
    return next((n for n, row in enumerate(LAYERS) if name in row.split()), LAYERS.index(SOLVERS))


@pytest.mark.parametrize("package", PACKAGES)
def test_nothing_is_imported_from_above_or_beside(package):
    files = (ROOT / package).rglob("*.py")
    imports = {
        (part(file.relative_to(ROOT).with_suffix("").parts), part(words))
        for file in files
        for words in imported(file)
    }
    ours = {(user, used) for user, used in imports if used.split(".")[0] in PACKAGES}
    assert ours
    assert {pair for pair in ours if len({*pair}) > 1 and layer(pair[1]) >= layer(pair[0])} == set()
    assert not {used for _, used in imports} & BARRED.get(package, set())
