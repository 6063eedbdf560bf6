"""The manual says what the code does. `tests/runners/test_manual.py` runs its commands."""

import inspect
import re
import statistics

import pytest
from hypothesis import given, settings

import slaprp
from slaprp.routing import POLICIES
from tests import oracle
from tests.markdown import PAGES, blocks, call, commands, page_id
from tests.paths import ROOT
from tests.strategies import random_instance, seeds

each_page = pytest.mark.parametrize("page", PAGES, ids=page_id)


def test_the_json_example_is_an_instance(tmp_path):
    (tmp_path / "example.json").write_text(*blocks(ROOT / "docs/formats.md", "json"))
    assert slaprp.read(tmp_path / "example.json").skus == ("D", "A", "B", "C")


def test_the_tutorial_states_the_excess_that_its_sweep_finds():
    def excess(seed):
        instance = slaprp.generate.silva(seed=seed)
        rule, best = (slaprp.solve(instance, solver=s).objective for s in ("nearest", "regions"))
        return 100 * (rule / best - 1)

    row = f"| nearest | 10 | 0 | {statistics.mean(map(excess, range(10))):.2f} |"
    assert row in (ROOT / "docs/tutorial.md").read_text("utf-8").splitlines()


@settings(max_examples=15)
@given(rng=seeds)
def test_the_example_policy_works_in_every_general_solver(rng):
    exec(blocks(ROOT / "docs/extending.md", "python")[1], names := {})
    instance = random_instance(rng, "s_shape")
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(POLICIES, "own", names["POLICY"])
        bcp, regions = (slaprp.solve(instance, "own", solver) for solver in ("bcp", "regions"))
        annealed = slaprp.solve(instance, "own", "heuristic", moves_per_sku=2_000)
    assert (bcp.status, regions.status) == ("optimal", "optimal")
    assert bcp.objective == pytest.approx(regions.objective)
    shortest, *rules = (oracle.optimum(instance, p) for p in ("optimal", "return", "s_shape"))
    assert shortest - 1e-6 <= bcp.objective <= min(*rules, annealed.objective) + 1e-6


@pytest.mark.parametrize("name", sorted(set(slaprp.__all__) - {"bcp", "generate"}))
def test_the_reference_has_each_public_name_and_its_parameters(name):
    assert f":: slaprp.{name}\n" in (ROOT / "docs/reference.md").read_text("utf-8")
    public = getattr(slaprp, name)
    never_constructed = "Orders", "PlanError", "ProofError", "UnsupportedError", "Verdict"
    if name not in never_constructed:
        stated = re.findall(r"^ +\**(\w+):", inspect.getdoc(public), re.M)
        assert set(inspect.signature(public).parameters) <= set(stated)


def test_every_command_and_flag_exists():
    shown = [command for page in PAGES for command in commands(page) if command[0] != "run"]
    assert shown
    for name, *words in shown:
        flags = {word.partition("=")[0] for word in words if word.startswith("--")}
        assert flags <= set(re.findall(r"--[a-z-]+", call(name, "--help"))), name


@each_page
def test_every_link_leads_to_a_file_and_a_heading(page):
    for target, anchor in re.findall(r"]\((?!http)([^#)]*)#?([^)]*)\)", page.read_text("utf-8")):
        file = page.parent / (target or page.name)
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


@each_page
def test_every_path_into_the_code_exists(page):
    """A module may be named without its ending, and one of the library without `slaprp/`."""
    top = "slaprp|runners|analysis|tests|benchmarks|routing|solvers|kernels|formats"
    for path in re.findall(rf"`((?:{top})/[\w/.]*)`", page.read_text("utf-8")):
        places = [base / f"{path}{end}" for base in (ROOT, ROOT / "slaprp") for end in ("", ".py")]
        assert any(place.exists() for place in places), path


@each_page
def test_no_example_imports_a_name_that_users_have_too(page):
    examples = "".join(blocks(page, "python"))
    assert not re.findall(r"^(?:from|import) (?:runners|analysis)\b", examples, re.M)
