import re

import pytest
from hypothesis import given, settings

import slaprp
from slaprp.routing import POLICIES
from tests import oracle
from tests.paths import ROOT
from tests.strategies import random_instance, seeds

PAGES = [ROOT / "README.md", ROOT / "results" / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)


@pytest.mark.parametrize(
    "example", blocks("docs/python.md", "python") + blocks("README.md", "python")
)
def test_the_python_examples_prove_their_optimum(example):
    names = {}
    exec(example, names)
    assert names["result"].status == "optimal"


def test_the_json_example_is_an_instance(tmp_path):
    (tmp_path / "example.json").write_text(*blocks("docs/formats.md", "json"))
    assert slaprp.read(tmp_path / "example.json").skus == ("D", "A", "B", "C")


@settings(max_examples=15)
@given(rng=seeds)
def test_the_example_policy_works_in_every_general_solver(rng):
    exec(blocks("docs/extending.md", "python")[1], names := {})
    instance = random_instance(rng, "s_shape")
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(POLICIES, "own", names["POLICY"])
        bcp, regions = (slaprp.solve(instance, "own", solver) for solver in ("bcp", "regions"))
        annealed = slaprp.solve(instance, "own", "heuristic", moves_per_sku=2_000)
    assert (bcp.status, regions.status) == ("optimal", "optimal")
    assert bcp.objective == pytest.approx(regions.objective)
    shortest, *rules = (oracle.optimum(instance, p) for p in ("optimal", "return", "s_shape"))
    assert shortest - 1e-6 <= bcp.objective <= min(*rules, annealed.objective) + 1e-6


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_leads_to_a_file_and_a_heading(page):
    for target, anchor in re.findall(r"]\((?!http)([^#)]*)#?([^)]*)\)", page.read_text("utf-8")):
        file = page.parent / (target or page.name)
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
