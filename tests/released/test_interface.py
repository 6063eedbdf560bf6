"""A program written against a release keeps working."""

import dataclasses
import inspect
import pkgutil
import re
import shutil
from pathlib import Path

import pytest
import yaml
from slaprp.analysis import report
from slaprp.runners.tracking import Store

import slaprp
from slaprp.routing.router import POLICIES
from slaprp.solvers import SOLVERS
from tests import oracle
from tests.markdown import blocks, call, commands, with_overrides
from tests.paths import ROOT
from tests.released import freeze
from tests.released.freeze import FIRST, HERE, RELEASES, SECOND, parameters, resolve

OFFERED = {name: yaml.safe_load((HERE / name / "interface.yaml").read_text()) for name in RELEASES}
EXAMPLES = {name: HERE / name / "examples.md" for name in RELEASES}
# How many runs each of `new_commands` with `-m` has, once the test has narrowed it.
SWEEP_SIZES = {FIRST: [6, 1, 1, 6, 72, 4, 1, 40, 1, 1], SECOND: [2, 144, 30]}

from_second_release = pytest.mark.parametrize("release", RELEASES[1:])


def each(part):
    """A test's arguments: each entry of one part of `interface.yaml`, in each release."""
    return [
        pytest.param(name, released, id=f"{release}-{name}")
        for release in RELEASES
        for name, released in OFFERED[release][part].items()
    ]


def python_example(release, marker):
    (example,) = [block for block in blocks(EXAMPLES[release], "python") if marker in block]
    exec(example, names := {"__name__": "__main__"})
    return names


def new_commands(release, *names):
    """The manual's commands of these names, except for those that an earlier manual showed too."""
    earlier = [c for name in RELEASES[: RELEASES.index(release)] for c in commands(EXAMPLES[name])]
    shown = [c for c in commands(EXAMPLES[release]) if c[0] in names and c not in earlier]
    return list(dict.fromkeys(map(tuple, shown)))


def test_the_names_are_there(release):
    offered = OFFERED[release]
    assert set(offered["names"]) <= set(slaprp.__all__)
    assert set(offered["solvers"]) <= SOLVERS.keys()
    assert set(offered["policies"]) <= POLICIES.keys()
    for name in offered.get("other_names", ()):
        assert resolve(name) is not None


@pytest.mark.parametrize(("name", "released"), each("attributes"))
def test_the_attributes_are_there(name, released):
    kind = resolve(name)
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    assert set(released) <= {*dir(kind), *(field.name for field in fields)}


@pytest.mark.parametrize(("name", "released"), each("parameters"))
def test_every_call_still_binds_with_the_same_defaults(name, released):
    now = parameters(function := resolve(name))
    by_position = [one for one in released[: [*released, "*"].index("*")] if "*" not in one]
    assert now[: len(by_position)] == by_position
    assert set(released) - {"*"} <= set(now)
    required = [one for one in released if one.isidentifier()]
    inspect.signature(function).bind(**dict.fromkeys(required))


@pytest.mark.parametrize(("command", "released"), each("flags"))
def test_the_flags_are_there(command, released, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    assert set(released) <= set(freeze.flags(call(command, "--help")))


def test_the_config_keys_are_there(release):
    def keys(file):
        content = yaml.safe_load(file.read_text())
        bases = [name for name in content.get("defaults", ()) if isinstance(name, str)]
        inherited = (keys(file.with_stem(base)) for base in bases if base != "_self_")
        return set(freeze.config_keys(content)).union(*inherited)

    for name, released in OFFERED[release]["config_keys"].items():
        assert set(released) <= keys(ROOT / "conf" / f"{name}.yaml"), name


def test_every_python_example_runs_and_proves_its_optimum(release, stored):
    results = []
    for example in blocks(EXAMPLES[release], "python"):
        exec(example, names := {"__name__": "__main__"})
        results += [value for value in names.values() if isinstance(value, slaprp.Result)]
    assert [result.status for result in results] == ["optimal"] * 3


def test_the_pandas_example_and_the_names_outside_slaprp(release, stored):
    runs = python_example(release, "analysis.runs")["runs"]
    assert len(runs) == len(Store().records()) > 0
    assert {"content", "best", "proved", "method", "seconds", "gap"} <= set(runs)
    assert len(pkgutil.resolve_name("analysis.runs_csv.read")(Path("runs.csv"))) == len(runs)
    assert callable(pkgutil.resolve_name("runners.cli:main"))  # what an old install's command runs


@pytest.mark.parametrize("solver", ["bcp", "regions", "heuristic"])
def test_the_example_policy_works(release, solver, monkeypatch):
    monkeypatch.setitem(POLICIES, "own", python_example(release, "POLICY")["POLICY"])
    instance = slaprp.generate.silva(aisles=2, bays=2, orders=3, skus=5)
    options = {"moves_per_sku": 2_000} if solver == "heuristic" else {}
    result = slaprp.solve(instance, "own", solver, **options)
    shortest, returning = (oracle.optimum(instance, policy) for policy in ("optimal", "return"))
    assert shortest <= result.objective <= returning
    assert result.status == ("feasible" if options else "optimal")


@from_second_release
def test_the_example_solver_works_with_all_that_its_page_lists(release, monkeypatch):
    example, seen = python_example(release, "SOLVER = "), {}

    def solve_and_look(search, settings):
        example["run"](search, settings)
        problem = search.problem
        assert isinstance(search, example["Search"])
        assert search.cutoff < search.objective == problem.length(search.plan)
        seen.update(skus=len(problem.skus), orders=len(problem.orders), room=problem.room.tolist())

    solver = example["Solver"](solve_and_look, example["Settings"], example["check"])
    monkeypatch.setitem(SOLVERS, "mine", solver)
    instance = slaprp.Instance(slaprp.Layout(2, 2), [["A", "B", "C"], ["A", "D", "E"]])
    result = slaprp.solve(instance, "return", "mine", tries=200)
    assert result.bound <= result.objective == oracle.optimum(instance, "return")
    assert seen == {"skus": 5, "orders": 2, "room": [2, 2, 2, 2]}


@pytest.mark.slow
@pytest.mark.parametrize("release", [FIRST])  # the later manual has the same two commands
def test_the_own_solver_example_runs_and_is_tabled(release, stored, monkeypatch):
    monkeypatch.setattr(report, "write_plots", lambda *_: None)  # they are slow
    sweep, tables = [c for c in commands(EXAMPLES[release]) if "restarts" in " ".join(c)]
    call(*with_overrides(sweep, "instance.orders=2", "instance.seed=0", "time_limit=9"))
    new = {r.method: r for r in Store().records() if r.time_limit == 9}
    assert new["bcp"].status == "optimal"
    assert new["restarts tries=200"].objective >= new["bcp"].objective
    call(*tables)
    assert "restarts tries=200" in Path("tables/methods.md").read_text()


@pytest.mark.slow
def test_the_single_runs_are_logged(release, stored, published):
    examples = blocks(EXAMPLES[release], "json")
    Path("my.json").write_text(examples[0])
    Path("shop.json").write_text(examples[-1])
    # `solver=mine` and `policy=own` need an edited checkout. Their code has tests above.
    needs_edit = {"-m", "solver=mine", "policy=own"}
    singles = [command for command in new_commands(release, "run") if not needs_edit & {*command}]
    for command in singles:
        call(*with_overrides(command, "time_limit=0.05"))
    logged = sum(record.time_limit == 0.05 for record in Store().records())
    count, folder = {FIRST: (5, "out"), SECOND: (2, "first")}[release]
    assert logged == len(singles) == count
    assert {"result.json", "config.yaml", "plan.png"} <= {f.name for f in Path(folder).iterdir()}


@pytest.mark.slow
def test_the_sweeps_find_their_runs(release, stored, published):
    Path("my_instances").mkdir()
    for copy in ("b.json", "my_instances/b.json"):
        shutil.copy("instance.json", copy)
    shutil.copy(published["SLAP-PRP_A3_B5_O10_I3_v1"], "a.txt")
    shutil.copytree(ROOT / "examples/own_program", "examples/own_program")
    counts = []
    for command in new_commands(release, "run"):
        if "-m" in command:
            of_storage = command[2] in ("experiment=smoke", "experiment=silva")
            fewer = ["policy=return", "solver=bcp"] * of_storage
            fewer += ["instance=builtin"] * (command[2] == "experiment=silva")
            output = call(*with_overrides(command, "dry_run=true", *fewer))
            counts.append(int(re.search(r"(\d+) runs?:", output)[1]))
    assert counts == SWEEP_SIZES[release]


@from_second_release
def test_the_tunings_find_their_spaces(release, stored):
    Path("mine").mkdir()
    for seed in (0, 1):
        slaprp.write(slaprp.generate.silva(seed=seed), f"mine/{seed}.json")
    usual, given = (call(*command, "dry_run=true") for command in new_commands(release, "tune"))
    assert "Training instances: 10. Test instances: 10." in usual
    assert "solver.cut_violation: 0.01 to 0.5 on a log scale" in given


@pytest.mark.parametrize("release", [FIRST])
def test_the_planning_commands_write_their_files(release, stored):
    example, limited, check = new_commands(release, "plan", "check")
    call(*example, "--time-limit", 0.05)
    call(*limited, "--time-limit", 0.05)
    assert "s_shape" in call(*check)
    names = {"plan.csv", "plan.xlsx", "moves.csv", "report.html", "layout.yaml"}
    assert names <= {file.name for file in Path("fifty").iterdir()}
    assert Path("fifty/plan.csv").read_text().startswith("sku,aisle,bay")
    moves = "sku,from_aisle,from_bay,to_aisle,to_bay,orders"
    assert Path("fifty/moves.csv").read_text().startswith(moves)


@pytest.mark.slow
@from_second_release
def test_the_commands_for_bins_and_carts_write_their_files(release, stored):
    shutil.rmtree("shop")
    for command in new_commands(release, "example", "plan", "check", "batch"):
        if {"moves.csv", "shop.json"}.isdisjoint(command):  # those files are the reader's own
            call(*command, *["--time-limit", 0.05] * (command[0] in ("plan", "batch")))
    assert {"steps.csv", "layout-bins.csv"} <= {file.name for file in Path("monday").iterdir()}
    assert {"picks.csv", "tours.csv", "picks.html"} <= {f.name for f in Path("picks").iterdir()}
