"""A search is recorded, continued, dealt out and gathered. Region search stands for all solvers."""

import json
import pickle
import shutil
import signal
import subprocess
import sys
import time
import zipfile
from itertools import count, pairwise

import numpy as np
import pytest
from hypothesis import given

import slaprp
from slaprp import InputError, Instance, Layout, Progress, UnsupportedError, read_tree
from slaprp.core.clock import Clock
from slaprp.kernels import out_of_time
from slaprp.solve import check_resume
from slaprp.solvers import SOLVERS, heartbeat, recording
from slaprp.solvers.records.log import Frontier
from slaprp.solvers.records.words import locations_text
from slaprp.solvers.regions import catalogue
from slaprp.solvers.solver import Solver
from slaprp.trees import deal, gather
from tests import oracle
from tests.paths import ROOT
from tests.strategies import random_instance, seeds

INSTANCE, OPTIMUM = slaprp.generate.silva(3, 4, 8, 3, seed=1), 54


def solve(instance=INSTANCE, policy="return", **arguments):
    return slaprp.solve(instance, policy, "regions", first_plan=False, **arguments)


@pytest.fixture
def begun(tmp_path):
    """The record of a search that has open nodes, with a proof."""
    solve(tree=tmp_path / "run.tree", proof=tmp_path / "begun.proof", node_limit=20)
    return tmp_path / "run.tree"


@pytest.fixture
def report_always(monkeypatch):
    monkeypatch.setattr("slaprp.solvers.run.REPORT_EVERY", 0)


def assert_is_a_tree(nodes):
    by_number = nodes.set_index("node")
    assert nodes.node.is_unique
    children = nodes[nodes.parent >= 0]
    assert len(children) == len(nodes) - 1
    branched = nodes.node[nodes.outcome == "branched"]
    assert children.parent.value_counts().to_dict() == dict.fromkeys(branched, 2)
    assert (by_number.depth[children.parent].to_numpy() + 1 == children.depth).all()
    assert (children.split != "").all()


@pytest.mark.parametrize("threads", [1, 3])
def test_the_record_has_every_node(tmp_path, threads):
    result = solve(tree=tmp_path / "run.tree", threads=threads)
    tree = read_tree(tmp_path / "run.tree")
    assert_is_a_tree(nodes := tree.nodes)
    assert (tree.is_finished, tree.objective, tree.bound) == (True, OPTIMUM, OPTIMUM)
    assert (nodes.duration > 0).sum() == tree.node_count == result.nodes
    assert (nodes.bound[nodes.outcome == "pruned"] > OPTIMUM - 2).all()
    assert (nodes.bound % 2 > 0).any()
    assert nodes.seconds.max() <= result.seconds
    assert tree.root.bound.is_monotonic_increasing
    assert tree.root.bound.iloc[-1] == result.root_bound


def test_a_record_does_not_change_the_search(tmp_path):
    assert solve(tree=tmp_path / "run.tree").nodes == solve().nodes


def test_splits_name_the_users_orders(tmp_path):
    """The first two orders have no free SKU, and the last repeats one."""
    orders = [["F"], ["F"], *INSTANCE.orders, INSTANCE.orders[0]]
    solve(Instance(INSTANCE.layout, orders, {"F": (3, 4)}), tree=tmp_path / "run.tree")
    named = read_tree(tmp_path / "run.tree").nodes.split.str.extract(r"order (\d+) enters")[0]
    assert set() < set(named.dropna().astype(int)) <= set(range(2, 10))


def test_locations_in_words():
    locations = np.array([1, 1, 0, 1, 0, 0, 1, 0, *[1] * 8], bool)
    text = "aisle 1, bays 1 to 2 and 4; aisle 2, bay 3; aisles 3 to 4"
    assert locations_text(Layout(4, 4), locations) == text


def test_pieces_add_up_and_the_bound_never_falls(tmp_path):
    whole, path = solve(), tmp_path / "run.tree"
    results = [solve(tree=path, node_limit=whole.nodes // 4)]
    assert read_tree(path).open_nodes == (read_tree(path).nodes.outcome == "open").sum() > 0
    while results[-1].status != "optimal":
        results.append(solve(resume=path, node_limit=whole.nodes // 4))
    for before, after in pairwise(results):
        assert before.nodes < after.nodes <= before.nodes + whole.nodes // 4
        assert before.seconds < after.seconds
        assert after.history[: len(before.history) - 1] == before.history[:-1]
    last = results[-1]
    assert (last.objective, last.root_bound) == (OPTIMUM, whole.root_bound)
    assert last.nodes == whole.nodes
    bounds = [moment.bound or 0 for moment in last.history]
    assert bounds == sorted(bounds)
    assert sum(last.timings.values()) == pytest.approx(last.seconds)
    assert read_tree(path).pieces == len(results)
    assert_is_a_tree(read_tree(path).nodes)


@given(rng=seeds)
def test_no_optimum_is_lost_wherever_the_clock_ends_a_piece(tmp_path_factory, rng):
    instance = random_instance(rng, "return", 12, most_free=8, most_orders=8, matrix=False)
    optimum, path = slaprp.solve(instance, "return", "dp").objective, tmp_path_factory.mktemp("t")
    files = {"tree": path / "run.tree"}
    for piece in count(1):
        looks = iter(range(rng.randrange(15 * 2**piece)))
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Clock, "expired", property(lambda _, n=looks: next(n, None) is None))
            result = solve(instance, threads=rng.randint(1, 2), **files)
        assert result.bound - 1e-6 <= optimum <= result.objective + 1e-6
        if result.status == "optimal":
            break
        files = {"resume": path / "run.tree"}
    assert result.objective == pytest.approx(optimum)


def test_a_node_that_was_given_up_caps_the_bound_of_later_pieces(tmp_path, monkeypatch):
    monkeypatch.setattr(catalogue, "MAX_REGIONS", 1)
    path, instance = tmp_path / "run.tree", slaprp.generate.silva(2, 3, 3, 3)
    first = solve(instance, tree=path)
    assert "abandoned" in set(read_tree(path).nodes.outcome)
    again = solve(instance, resume=path)
    assert (again.status, again.bound) == ("feasible", first.bound)
    assert again.bound <= slaprp.solve(instance, "return", "dp").objective


def test_a_finished_record_gives_its_result_and_its_proof(begun, tmp_path):
    first = solve(resume=begun)
    again = slaprp.solve(INSTANCE, "return", resume=begun, proof=tmp_path / "run.proof")
    assert (again.status, again.solver, again.nodes) == ("optimal", "regions", first.nodes)
    assert slaprp.verify(INSTANCE, tmp_path / "run.proof").is_optimal


def test_continuing_into_another_file_leaves_the_record_alone(begun, tmp_path):
    before = begun.read_bytes()
    solve(resume=begun, tree=tmp_path / "next/run.tree", proof=tmp_path / "run.proof")
    assert begun.read_bytes() == before
    assert slaprp.verify(INSTANCE, tmp_path / "run.proof").is_optimal


@pytest.mark.usefixtures("report_always")
@pytest.mark.parametrize("error", [None, KeyboardInterrupt, ZeroDivisionError])
def test_the_record_is_saved_on_ctrl_c_and_after_a_crash(tmp_path, error):
    def stop(now):
        if now.nodes > 20 and now.bound > 48:
            if error:
                raise error
            signal.raise_signal(signal.SIGINT)

    if error:
        with pytest.raises(error):
            solve(tree=tmp_path / "run.tree", initial_plan=solve(), progress=stop)
    else:
        assert solve(tree=tmp_path / "run.tree", progress=stop).status == "interrupted"
    assert read_tree(tmp_path / "run.tree").node_count > 20
    assert solve(resume=tmp_path / "run.tree").objective == OPTIMUM


@pytest.mark.usefixtures("report_always")
def test_steps_after_the_last_save_are_dropped(tmp_path, monkeypatch):
    """A kill leaves the record of one moment beside the steps of a later one."""
    monkeypatch.setattr(recording, "MAX_INTERVAL", 0)
    monkeypatch.setattr(recording, "SAVING_SHARE", 1e9)
    path, kept = tmp_path / "run.tree", tmp_path / "kept"

    def keep(_now):
        if path.exists() and not kept.exists() and read_tree(path).node_count > 10:
            shutil.copy(path, kept)

    solve(tree=path, proof=tmp_path / "run.proof", progress=keep)
    kept.replace(path)
    assert not read_tree(path).is_finished
    solve(resume=path, proof=tmp_path / "run.proof")
    assert slaprp.verify(INSTANCE, tmp_path / "run.proof").is_optimal


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_search_that_is_killed_continues_to_the_same_optimum(tmp_path, seed):
    script = (
        "import slaprp, sys; from slaprp.solvers import recording\n"
        "recording.MAX_INTERVAL, recording.SAVING_SHARE = 0.02, 0.5\n"
        "instance = slaprp.generate.silva(3, 5, 9, 4, seed=1)\n"
        "slaprp.solve(instance, 'return', 'regions', tree=sys.argv[1], proof=sys.argv[2])"
    )
    path, proof = tmp_path / "run.tree", tmp_path / "run.proof"
    instance, nodes = slaprp.generate.silva(3, 5, 9, 4, seed=1), 1 + 100 * seed
    with subprocess.Popen([sys.executable, "-c", script, path, proof], cwd=ROOT) as child:
        while child.poll() is None and not (path.exists() and read_tree(path).node_count > nodes):
            time.sleep(0.01)
        child.kill()
    result = solve(instance, resume=path, proof=proof)
    assert (result.status, result.objective) == ("optimal", solve(instance).objective)
    assert slaprp.verify(instance, proof).is_optimal


def test_a_full_disk_costs_the_latest_save_and_not_the_result(begun, monkeypatch):
    saves, write = count(), recording.write_record

    def write_once(record, path, meanwhile):
        if next(saves):
            raise InputError("cannot be written: No space left on device", path)
        write(record, path, meanwhile)

    monkeypatch.setattr(recording, "write_record", write_once)
    result = solve(resume=begun)
    assert (result.status, "No space left" in result.notes[0]) == ("optimal", True)
    assert read_tree(begun).node_count == 20


def test_a_solver_that_loses_an_open_node_saves_nothing(tmp_path, monkeypatch):
    def forgetful(run, _settings):
        run.tree.frontier = lambda: Frontier([], {})
        run.tree.add(run.number_nodes(1), 0, "a split", 1, 0.0)
        run.tree.finish(0, "branched", 0.0, 0.0)

    monkeypatch.setitem(SOLVERS, "forgetful", Solver(forgetful, record=()))
    with pytest.raises(RuntimeError, match="node 1 is missing"):
        slaprp.solve(INSTANCE, "return", "forgetful", tree=tmp_path / "run.tree")
    assert not read_tree(tmp_path / "run.tree").is_finished


@pytest.mark.parametrize(
    ("changed", "cause"),
    [
        ({"instance": slaprp.generate.silva(3, 4, 8, 3, seed=2)}, "another instance"),
        ({"policy": "optimal"}, "under return routing, not optimal"),
        ({"symmetry": False}, "twins=True, and cannot be continued with twins=False"),
    ],
)
def test_the_record_of_another_case_is_refused_and_kept(begun, changed, cause):
    before = begun.read_bytes()
    with pytest.raises(InputError, match=cause):
        solve(resume=begun, **changed)
    case = {"instance": INSTANCE, "policy": "return", "solver": "auto"} | changed
    with pytest.raises(InputError, match=cause):
        check_resume(resume=begun, **case)
    assert begun.read_bytes() == before


def test_the_record_of_another_solver_is_refused(begun, monkeypatch):
    monkeypatch.setitem(SOLVERS, "other", SOLVERS["regions"])
    with pytest.raises(InputError, match="solver regions, not other"):
        slaprp.solve(INSTANCE, "return", "other", resume=begun)


def test_a_damaged_record_is_refused_or_reads_the_same(begun):
    content, rng, whole = begun.read_bytes(), np.random.default_rng(0), read_tree(begun)
    refused = 0
    for at in [*rng.integers(len(content), size=40), *range(60), *range(-160, 0)]:
        begun.write_bytes(content[:at])
        with pytest.raises(InputError, match=r"run\.tree"):
            read_tree(begun)
        damaged = bytearray(content)
        damaged[at] ^= 1 << rng.integers(8)
        begun.write_bytes(damaged)
        try:
            assert vars(read_tree(begun)).items() > {("seconds", whole.seconds)}
        except InputError:
            refused += 1
    assert refused > 40


def test_other_files_are_refused(tmp_path):
    slaprp.write(INSTANCE, tmp_path / "instance")
    for name, member in [("zip", "sheet.xml"), ("newer", "slaprp-tree.json")]:
        with zipfile.ZipFile(tmp_path / name, "w") as archive:
            archive.writestr(member, json.dumps({"format_version": 2}))
    causes = {"instance": "is not the record", "zip": "is not the record", "newer": "version 2"}
    for name, cause in (causes | {"missing": "cannot be read", "": "cannot be read"}).items():
        with pytest.raises(InputError, match=cause):
            solve(resume=tmp_path / name)


def test_bad_paths_are_refused_before_the_search(begun, tmp_path):
    refused = [
        ({"tree": True}, "must be the path of a file"),
        ({"proof": tmp_path}, "is a folder"),
        ({"tree": begun / "inside"}, "cannot be written"),
        ({"tree": tmp_path / "new", "proof": begun / "inside"}, "cannot be written"),
        ({"resume": begun, "tree": tmp_path / "new", "proof": begun}, "holds a record"),
    ]
    for files, cause in refused:
        with pytest.raises(InputError, match=cause):
            solve(**files, progress=lambda now: now.nodes and pytest.fail("the search began"))


def test_a_proof_needs_all_its_steps_and_the_search_does_not(begun, tmp_path):
    steps = tmp_path / "run.tree.steps"
    steps.write_bytes(steps.read_bytes()[:-1])
    with pytest.raises(InputError, match=r"steps: is damaged"):
        solve(resume=begun, proof=tmp_path / "run.proof")
    result = solve(resume=begun)
    assert (result.status, "without its proof" in result.notes[0]) == ("optimal", True)
    with pytest.raises(InputError, match="a proof must start with the search"):
        solve(resume=begun, proof=tmp_path / "run.proof")


def test_a_solver_without_a_record_or_a_proof_says_so(begun, tmp_path):
    result = slaprp.solve(INSTANCE, "return", "nearest", tree=tmp_path / "new")
    assert ("tree had no effect" in result.notes[0], (tmp_path / "new").exists()) == (True, False)
    with pytest.raises(UnsupportedError, match="cannot continue"):
        slaprp.solve(INSTANCE, "return", "nearest", resume=begun)
    with pytest.raises(UnsupportedError, match=r"writes no proofs.*regions"):
        slaprp.solve(INSTANCE, "return", "nearest", proof=tmp_path / "new")


def test_auto_chooses_a_solver_that_writes_the_files(tmp_path):
    instance = slaprp.generate.silva(2, 2, 2, 2)
    solvers = [
        slaprp.solve(instance, "return", **files).solver
        for files in ({}, {"tree": tmp_path / "run.tree"}, {"proof": tmp_path / "run.proof"})
    ]
    assert solvers == ["dp", "regions", "regions"]
    matrix = Instance(slaprp.MatrixLayout(["here"], [[0, 1], [1, 0]]), [["A"]])
    with pytest.raises(UnsupportedError, match="matrix"):
        slaprp.solve(matrix, proof=tmp_path / "run.proof")


def test_an_own_solver_keeps_its_settings_of_these_names():
    plan, seen = slaprp.solve(INSTANCE, "return", "nearest").assignment, []

    def own(instance, policy, time_limit, seed, tree="oak", proof=None):
        seen.append((tree, proof))
        return plan

    def plain(instance, policy, time_limit, seed):
        return plan

    slaprp.solve(INSTANCE, "return", own)
    slaprp.solve(INSTANCE, "return", own, tree=False, proof=3)
    assert seen == [("oak", None), (False, 3)]
    assert "tree had no effect" in slaprp.solve(INSTANCE, "return", plain, tree="file").notes[0]
    with pytest.raises(UnsupportedError, match="does not take it"):
        slaprp.solve(INSTANCE, "return", plain, resume="file")


def test_parts_are_gathered_into_one_result_and_one_proof(begun, tmp_path):
    before, parts = read_tree(begun), deal(begun, 3, tmp_path / "parts")
    assert sum(read_tree(part).open_nodes for part in parts) == before.open_nodes
    results = [solve(resume=part) for part in parts]
    assert {(result.status, result.bound) for result in results} == {("feasible", before.bound)}
    result = gather(INSTANCE, begun, parts, tmp_path / "all.tree", tmp_path / "all.proof")
    assert (result.status, result.objective) == ("optimal", OPTIMUM)
    assert result.nodes == before.node_count + sum(part.nodes for part in results)
    assert result.seconds > before.seconds + sum(read_tree(part).seconds for part in parts)
    assert slaprp.verify(INSTANCE, tmp_path / "all.proof").is_optimal
    assert read_tree(tmp_path / "all.tree").pieces == 4
    assert_is_a_tree(read_tree(tmp_path / "all.tree").nodes)


def test_unfinished_parts_are_gathered_and_dealt_again(begun, tmp_path):
    bound, proof = 0, tmp_path / "run.proof"
    while not read_tree(begun).is_finished:
        parts = deal(begun, 3, tmp_path)
        for part in parts[:2]:  # the third is never started
            solve(resume=part, node_limit=4)
        result = gather(INSTANCE, begun, parts, begun, proof)
        assert bound <= (bound := result.bound) == slaprp.verify(INSTANCE, proof).bound
    assert result.objective == solve(resume=begun).bound == OPTIMUM
    assert_is_a_tree(read_tree(begun).nodes)


@pytest.mark.slow
@pytest.mark.parametrize("policy", oracle.POLICIES)
@given(rng=seeds)
def test_dealing_loses_no_optimum(tmp_path_factory, policy, rng):
    instance = random_instance(rng, policy, 9, most_free=6, most_orders=8, matrix=False)
    path, optimum = tmp_path_factory.mktemp("t") / "run.tree", oracle.optimum(instance, policy)
    results = [solve(instance, policy, tree=path, node_limit=rng.randint(1, 3))]
    while not read_tree(path).is_finished:
        parts = deal(path, rng.randint(1, 3), path.parent)
        results += [solve(instance, policy, resume=p, node_limit=rng.randint(1, 5)) for p in parts]
        results.append(gather(instance, path, parts, path))
    assert all(result.bound <= optimum * (1 + 1e-7) for result in results)
    assert (results[-1].status, results[-1].objective) == ("optimal", pytest.approx(optimum))


def test_only_all_parts_of_one_deal_are_gathered(begun, tmp_path):
    three, two = deal(begun, 3, tmp_path / "three"), deal(begun, 2, tmp_path / "two")
    refused = [
        (three[:2], "missing: 3"),
        ([*three, three[0]], "is part 1, and so is"),
        ([*two, three[2]], "is one of 3 parts"),
        ([begun], "is not a part"),
        ([], "no parts"),
    ]
    for parts, cause in refused:
        with pytest.raises(InputError, match=cause):
            gather(INSTANCE, begun, parts, tmp_path / "all.tree")
    with pytest.raises(InputError, match="holds a record"):
        gather(INSTANCE, begun, two, two[0])
    with pytest.raises(InputError, match="is a part already"):
        deal(two[0], 2, tmp_path)
    solve(resume=begun)
    with pytest.raises(InputError, match="has been continued since"):
        gather(INSTANCE, begun, two, tmp_path / "all.tree")
    with pytest.raises(InputError, match="no open nodes"):
        deal(begun, 2, tmp_path)


@pytest.mark.usefixtures("report_always")
def test_progress_has_open_nodes_and_depth_and_still_four_values():
    solve(progress=(seen := []).append)
    deepest = pickle.loads(pickle.dumps(max(seen, key=lambda now: now.depth or 0)))
    assert (len(deepest), deepest.depth > 2) == (4, True)
    assert max(now.open_nodes or 0 for now in seen) > 2
    assert (Progress(*deepest), Progress(*deepest).depth) == (deepest, None)


@pytest.mark.usefixtures("report_always")
def test_a_long_kernel_reports_progress(monkeypatch):
    def one_long_kernel(_run, _settings):
        seen.clear()
        assert not any(out_of_time() for _ in range(3))

    monkeypatch.setattr(heartbeat, "BEAT_SECONDS", 0)
    monkeypatch.setitem(SOLVERS, "long", Solver(one_long_kernel))
    slaprp.solve(INSTANCE, "return", "long", progress=(seen := []).append)
    assert len(seen) == 3
