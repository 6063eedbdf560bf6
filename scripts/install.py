"""Make a virtual environment and install this checkout into it: `install.py VENV [EXTRA ...]`.

The versions are those of `requirements.lock`. The installer is uv, which is many times faster than
pip. Where uv cannot be had, or cannot reach the package index, pip does the same job.
"""

import os
import re
import shutil
import subprocess
import sys
import venv
from importlib.util import find_spec
from pathlib import Path

OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 14)
UV = "uv>=0.8"
ROOT = Path(__file__).resolve().parents[1]
SCRIPTS = "Scripts" if os.name == "nt" else "bin"


def install(folder: Path, extras: list[str]) -> None:
    if not OLDEST_PYTHON <= sys.version_info[:2] <= NEWEST_PYTHON:
        sys.exit("slaprp needs Python 3.11 to 3.14; name one with `make PYTHON=...`")
    print(f"Installing into {folder}", flush=True)
    python = str(folder / SCRIPTS / "python")
    if not shutil.which(python):
        venv.create(folder, symlinks=os.name != "nt")
    project = f".[{','.join(extras)}]" if extras else "."
    arguments = ["--quiet", "--constraint", "requirements.lock", "--editable", project]

    pip = _pip(python)
    uv, environment = _uv(folder, pip), _uv_environment(pip)
    # pip goes in too, or a `pip install` in the activated environment would be the system's.
    command = ["pip", "install", "--python", python, *arguments, "pip"]
    if uv and environment and _succeeds([uv, *command], environment):
        return
    print("uv cannot be used here, so pip installs; that takes a minute or two.", flush=True)
    if not _succeeds([*_pip_inside(python), "install", *arguments]):
        sys.exit("error: pip could not install slaprp; its messages are above")


def _pip(python: str) -> list[str]:
    """The pip that is at hand, as putting one into the new environment takes seconds."""
    return [sys.executable, "-m", "pip"] if find_spec("pip") else _pip_inside(python)


def _pip_inside(python: str) -> list[str]:
    if not _succeeds([python, "-m", "ensurepip", "--default-pip"]):
        sys.exit("error: this Python has no pip; on Debian and Ubuntu, install python3-venv")
    return [python, "-m", "pip"]


def _uv(folder: Path, pip: list[str]) -> str | None:
    """The user's own uv, or else a copy that pip fetches into the environment's folder."""
    target = folder / "uv"
    search_path = os.pathsep.join([os.environ.get("PATH", ""), str(target / "bin")])
    if not shutil.which("uv", path=search_path):
        fetch = [*pip, "install", "--only-binary", "uv", "--target", str(target), UV]
        subprocess.run(fetch, capture_output=True, check=False)
    return shutil.which("uv", path=search_path)


def _uv_environment(pip: list[str]) -> dict[str, str] | None:
    """uv does not read pip's settings, so it is told which index the user gave pip.

    Returns `None` if pip is told to use no index, as uv would then go where it should not.
    """
    listed = subprocess.run([*pip, "config", "list"], capture_output=True, text=True).stdout
    settings: dict[str, str] = {}
    for section in ("global", "install", ":env:"):  # each overrides those before it
        settings.update(re.findall(rf"^{section}\.([\w-]+)='(.*)'$", listed, re.MULTILINE))
    if settings.get("no-index", "0").lower() not in ("0", "false", "no", "off"):
        return None
    environment = dict(os.environ)
    if "index-url" in settings and "UV_INDEX_URL" not in environment:
        environment.setdefault("UV_DEFAULT_INDEX", settings["index-url"])
    return environment


def _succeeds(command: list[str], environment: dict[str, str] | None = None) -> bool:
    """Run a command in the checkout, and show only its errors."""
    done = subprocess.run(command, cwd=ROOT, env=environment, stdout=subprocess.DEVNULL)
    return done.returncode == 0


if __name__ == "__main__":
    install(Path(sys.argv[1]).absolute(), sys.argv[2:])
