"""The cache of compiled kernels, on a small package of a user's."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numba
import numpy as np
import pytest

from slaprp.core.clock import Clock
from slaprp.kernels import cache, kernel, linking, out_of_time, subroutine
from tests.paths import ROOT

FILES = {
    "__init__": "",
    "constants": "FACTOR = 2\n",
    "callee": (
        "from slaprp.kernels import subroutine\n"
        "from .constants import FACTOR\n"
        "@subroutine\n"
        "def inner(x): return FACTOR * x + 1\n"
    ),
    "caller": (
        "from slaprp.kernels import kernel\n"
        "from own import callee\n"
        "@kernel\n"
        "def outer(x): return callee.inner(x)\n"
    ),
    "unrelated": "",
}
SCRIPT = "from own.caller import outer; print(outer(10), len(outer.stats.cache_hits))"


@pytest.fixture
def package(tmp_path):
    (tmp_path / "own").mkdir()
    for name, text in FILES.items():
        (tmp_path / "own" / f"{name}.py").write_text(text)
    return tmp_path / "own"


def start(package, before="", **settings):
    """The kernel's value, whether it came from the cache, and the warnings."""
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "NUMBA_CACHE_DIR": "", **settings}
    command = [sys.executable, "-B", "-c", before + SCRIPT]
    done = subprocess.run(command, cwd=package.parent, env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return (*map(int, done.stdout.split()), done.stderr.decode())


def test_a_kernel_is_compiled_again_exactly_when_what_it_is_made_from_changes(package):
    assert start(package) == (21, 0, "")
    (package / "unrelated.py").write_text("EDITED = True\n")
    assert start(package) == (21, 1, "")
    (package / "constants.py").write_text("FACTOR = 3\n")
    assert start(package) == (31, 0, "")
    assert start(package, "import numba; numba.__version__ += '.post1'; ") == (31, 0, "")


def test_of_processes_that_start_together_one_compiles_though_the_package_is_read_only(package):
    (package / "__pycache__").write_text("a file, where even root can make no folder")
    in_users_cache = partial(start, XDG_CACHE_HOME=str(package.parent / "cache"))
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(in_users_cache, [package] * 2)) == [(21, 0, ""), (21, 1, "")]


@pytest.mark.slow
def test_without_a_folder_to_write_to_it_runs_and_says_how_to_keep_the_cache(package):
    (package / "__pycache__").write_text("a file, where even root can make no folder")
    blocked = str(package / "__pycache__")
    value, _, warnings = start(package, HOME=blocked, XDG_CACHE_HOME=blocked)
    assert (value, warnings.count("set NUMBA_CACHE_DIR")) == (21, 1)
    start(package, NUMBA_CACHE_DIR=str(package / "cache"))
    assert start(package, NUMBA_CACHE_DIR=str(package / "cache")) == (21, 1, "")


@subroutine
def scaled(values, factor):
    return factor * values[0]


@kernel
def polls(values):
    return scaled(values, 2) + scaled(values, 3), out_of_time()


def test_constants_share_one_compilation_and_a_kernel_sees_the_clock(monkeypatch):
    monkeypatch.setattr(cache.KernelCache, "load_overload", lambda *_: None)
    assert polls(np.ones(1)) == (5, False)
    assert len(scaled.signatures) == 1
    with Clock(0).running():
        assert polls(np.ones(1)) == (5, True)
    monkeypatch.setattr(Clock, "expired", property(lambda _: 1 / 0))
    with Clock(100).running(), pytest.raises(ZeroDivisionError):
        polls(np.ones(1))


def test_a_damaged_kernel_is_compiled_again(monkeypatch, tmp_path):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    assert is_loaded_from_cache(doubled) is False
    assert is_loaded_from_cache(doubled) is True
    (file,) = tmp_path.rglob("*.kernel")
    whole = file.read_bytes()
    assert len(whole) > 8192
    for damaged in (whole[:4096] + bytes(4096) + whole[8192:], whole[:100], b""):
        file.write_bytes(damaged)
        assert is_loaded_from_cache(doubled) is False


def test_a_version_of_numba_that_the_patch_does_not_know_compiles_without_it(monkeypatch, tmp_path):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(numba, "version_info", numba.version_info._replace(short=(0, 999)))
    monkeypatch.setattr(linking, "_library_class", None)
    assert is_loaded_from_cache(doubled) is False


def doubled(values):
    return scaled_by_two(values)


@subroutine
def scaled_by_two(values):
    return 2 * values


def is_loaded_from_cache(function):
    compiled = kernel(function)
    assert compiled(np.ones(2)).tolist() == [2, 2]
    return bool(compiled.stats.cache_hits)
