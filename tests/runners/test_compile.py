"""`slaprp compile`, and the examples that it solves."""

import os
import subprocess
import sys

import pytest

from tests.markdown import call
from tests.paths import ROOT

UNREACHED = """
import gc, importlib, pkgutil, slaprp
from slaprp.kernels.decorators import _Kernel
from slaprp.runners.warm_up import EXAMPLES

for part, examples in EXAMPLES.items():
    # Between the first and the last example of aisle search, only the sizes vary.
    for example in [examples[0], examples[-1]] if part == "aisles" else examples:
        example()
for module in pkgutil.walk_packages(slaprp.__path__, "slaprp."):
    importlib.import_module(module.name)
print([one.__name__ for one in gc.get_objects() if type(one) is _Kernel and not one.overloads])
"""


def test_the_examples_reach_every_kernel():
    assert subprocess.check_output([sys.executable, "-c", UNREACHED], cwd=ROOT, text=True) == "[]\n"


@pytest.mark.slow
def test_a_run_after_the_command_compiles_nothing(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    call("compile", "dp")
    compiled = set(tmp_path.rglob("*.kernel"))
    script = "import slaprp; slaprp.solve(slaprp.generate.silva(seed=1), 'return', 'dp')"
    subprocess.check_call([sys.executable, "-c", script])
    assert compiled
    assert set(tmp_path.rglob("*.kernel")) == compiled


def test_a_part_is_compiled_alone_and_an_unknown_one_is_refused(capsys):
    assert "The kernels of dp are compiled." in call("compile", "dp")
    with pytest.raises(AssertionError, match="exit"):
        call("compile", "bpc")
    assert "unknown part 'bpc'" in capsys.readouterr().err
