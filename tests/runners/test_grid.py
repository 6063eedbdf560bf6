"""Which runs a sweep consists of."""

from pathlib import Path

import pytest

import slaprp

EXPERIMENT = """# @package _global_
variants: {variants}
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      policy: return,s_shape
"""


def methods(work, *overrides):
    """Of the runs that a dry run lists, each as its policy and method."""
    code, printed = work.call("run", *overrides, "dry_run=true", "--config-dir", "own")
    assert code == 0, printed
    listed = [line.partition(", seed")[0] for line in printed.splitlines() if line[:2] == "  "]
    return [line.split(maxsplit=1)[1] for line in listed]


def write_experiment(*variants):
    Path("own/experiment").mkdir()
    Path("own/experiment/mine.yaml").write_text(EXPERIMENT.format(variants=list(variants)))


@pytest.mark.slow
def test_each_variant_runs_the_grid_and_yields_to_the_command_line(work):
    write_experiment("", "solver=regions policy=midpoint", "solver.cuts='sl1',none  symmetry=off")
    assert methods(work, "experiment=mine") == [
        *("return bcp", "s_shape bcp", "midpoint regions"),
        *("return bcp no-symmetry cuts=sl1", "return bcp no-symmetry cuts=none"),
        *("s_shape bcp no-symmetry cuts=sl1", "s_shape bcp no-symmetry cuts=none"),
    ]
    assert methods(work, "experiment=mine", "policy=return", "solver=dp") == ["return dp"]
    assert "midpoint regions twins=false" in methods(work, "experiment=mine", "solver.twins=false")


def test_a_variant_with_a_setting_that_its_solver_lacks_is_refused(work):
    write_experiment("solver=bcp", "solver=regions solver.cuts=none")
    code, printed = work.call("run", "experiment=mine", "--config-dir", "own")
    assert (code, "unknown key 'solver.cuts'" in printed) == (2, True)


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ("solver.cuts=none,all", ["bcp cuts=none", "bcp", "regions"]),
        ("solver.twins=false solver.cut_depth=${seed}", ["bcp cut_depth=0", "regions twins=false"]),
    ],
)
def test_a_setting_goes_to_the_solvers_that_have_it(work, settings, expected):
    listed = methods(work, "-m", "solver=bcp,regions", *settings.split())
    assert listed == [f"optimal {method}" for method in expected]


@pytest.mark.parametrize("values", ["none", "none,all"])
def test_a_setting_that_no_solver_has_is_an_error(work, values):
    code, printed = work.call("run", "-m", "solver=bcp,regions", f"solver.cut={values}")
    assert code == 2
    assert "(did you mean 'solver.cuts'?); no solver of this sweep has" in printed


def test_flags_and_overrides_come_in_any_order(work):
    Path("own").rename("a=b")
    mixed = "seed=0,1 -m solver=faulty --config-dir a=b dry_run=true -cn config policy=return"
    code, printed = work.call("run", *mixed.split())
    assert (code, printed.count(" return faulty "), "2 are missing" in printed) == (0, 2, True)
    code, printed = work.call("run", "seed=5", "--cfg", "job", "--resolve", "policy=return")
    assert (code, "seed: 5" in printed, "policy: return" in printed) == (0, True, True)


def instances(work, *overrides):
    printed = work.call("run", "-m", *overrides, "dry_run=true")[1]
    return [line.split()[0] for line in printed.splitlines() if line[:2] == "  "]


def test_generated_instances_are_named_by_all_that_sets_them_apart(work):
    names = instances(
        work, "instance=silva", "instance.aisle_pitch=1,3", "instance.fixed_share=0,0.5"
    )
    endings = ["", "_fixed_share0.5", "_aisle_pitch3", "_aisle_pitch3_fixed_share0.5"]
    assert names == [f"silva_A3_B5_O5_I3_s0{ending}" for ending in endings]


def test_files_of_one_name_are_told_apart_by_their_folders(work):
    files = ["small/a.json", "large/a.json", "x/set/b.json", "y/set/b.json", "small/c.json"]
    for seed, file in enumerate(files):
        slaprp.write(slaprp.generate.silva(seed=seed), file)
    names = instances(work, f"instance_file={','.join(files)}")
    assert names == ["small/a", "large/a", "x/set/b", "y/set/b", "c"]
    code, printed = work.call("run", "instance_file=large/a.json", "solver=nearest")
    assert (code, printed.startswith("large/a: ")) == (0, True)
    assert [record.instance for record in work.records()] == ["large/a"]


@pytest.mark.parametrize(
    ("overrides", "warning"),
    [
        (
            "time_limit=3600",
            "time_limit is 1:00:00, but the launcher's timeout ends a worker after",
        ),
        ("time_limit=2000 seed=0,1 workers=1", "a worker's runs can take 1:06:40, but"),
        ("time_limit=2000 seed=0,1 workers=2", None),
    ],
)
def test_a_timeout_below_the_time_limits_gets_a_warning(work, overrides, warning):
    sweep = "run", "-m", "hydra/launcher=submitit_slurm", "dry_run=true", *overrides.split()
    printed = work.call(*sweep)[1]
    assert warning in printed if warning else "warning" not in printed
