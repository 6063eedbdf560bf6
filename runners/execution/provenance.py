"""What a run was made with: the commit, the versions and the machine."""

import json
import os
import platform
import re
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

import psutil

import slaprp
from slaprp.core.processes import output_of
from slaprp.packages import ROOT

PACKAGES = ("numpy", "numba", "highspy", "pyscipopt", "clarabel", "hydra-core", "mlflow")
GIT_STATUS = "--no-optional-locks status --porcelain=v2 --branch --no-ahead-behind -uno"


@cache
def commit() -> str:
    if (ROOT / ".git").exists():
        status = output_of(["git", "-C", str(ROOT), *GIT_STATUS.split(), "--", "slaprp", "conf"])
        if head := re.search(rb"# branch.oid (\w+)", status):
            is_edited = any(not line.startswith(b"#") for line in status.splitlines())
            return head[1].decode() + "-dirty" * is_edited
    if installed := _installed().get("slaprp"):
        with suppress(OSError, KeyError):
            return json.loads((installed / "direct_url.json").read_bytes())["vcs_info"]["commit_id"]
    return f"v{slaprp.__version__}"


@cache
def versions(*further_packages: str) -> str:
    names = dict.fromkeys([*PACKAGES, *further_packages])
    libraries = [f"{name} {_version(name)}" for name in names]
    return ", ".join(
        [f"slaprp {slaprp.__version__}", f"python {platform.python_version()}", *libraries]
    )


@cache
def machine() -> str:
    """The hardware, not the host: equal nodes of a cluster count as one machine."""
    processor = ""
    with suppress(OSError):
        if named := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            processor = named[1]
    processor = processor or platform.processor() or platform.machine()
    memory = round(psutil.virtual_memory().total / 2**30)
    return f"{processor}, {psutil.cpu_count()} cores, {memory} GB, {platform.system()}"


@cache
def _installed() -> dict[str, Path]:
    """Each package's folder `NAME-VERSION.dist-info`. Its name tells the version much sooner than
    `importlib.metadata` does, which parses the whole description."""
    folders: dict[str, Path] = {}
    for folder in sys.path:
        with suppress(OSError):
            for entry in os.listdir(folder or "."):
                if entry.endswith(".dist-info"):
                    name = entry.partition("-")[0].lower().replace("_", "-")
                    folders.setdefault(name, Path(folder, entry))
    return folders


def _version(package: str) -> str:
    if folder := _installed().get(package):
        return folder.stem.partition("-")[2]
    from importlib import metadata

    with suppress(metadata.PackageNotFoundError):
        return metadata.version(package)
    return "absent"
