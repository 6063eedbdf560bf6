"""The install script's choice between uv and pip, with stand-ins for both."""

import runpy
import subprocess
import sys

import pytest

from tests.paths import ROOT


@pytest.fixture
def install(monkeypatch, tmp_path):
    """Runs the script, and returns each installer that it called with that call's environment."""

    def with_machine(uv_works=True, pip_settings=""):
        calls = []

        def run(command, env=None, **_):
            installer = "uv" if command[0].endswith("uv") else "pip"
            if "--editable" in command:
                assert command[command.index("--constraint") + 1] == "requirements.lock"
                calls.append((installer, env))
            failed = installer == "uv" and not uv_works
            return subprocess.CompletedProcess(command, int(failed), pip_settings)

        (tmp_path / "uv").touch(0o755)
        monkeypatch.setenv("PATH", str(tmp_path))
        monkeypatch.setattr(subprocess, "run", run)
        monkeypatch.setattr(sys, "argv", ["install.py", str(tmp_path / "venv")])
        runpy.run_path(str(ROOT / "scripts/install.py"), run_name="__main__")
        assert (tmp_path / "venv/pyvenv.cfg").exists()
        return calls

    for name in ("UV_INDEX_URL", "UV_DEFAULT_INDEX"):
        monkeypatch.delenv(name, raising=False)
    return with_machine


def test_uv_installs_from_the_index_that_pip_was_given(install):
    settings = ":env:.index-url='http://127.0.0.1/near'\nglobal.index-url='http://127.0.0.1/far'\n"
    ((installer, environment),) = install(pip_settings=settings)
    assert (installer, environment["UV_DEFAULT_INDEX"]) == ("uv", "http://127.0.0.1/near")


def test_pip_takes_over_when_uv_fails(install):
    assert [installer for installer, _ in install(uv_works=False)] == ["uv", "pip"]


def test_uv_is_not_tried_where_pip_may_use_no_index(install):
    assert install(pip_settings="global.no-index='true'\n") == [("pip", None)]
