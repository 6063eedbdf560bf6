"""The versions of slaprp, of its solvers' libraries, and of what a user's code imports."""

import json
import platform
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import metadata
from pathlib import Path

import slaprp
from slaprp.solvers.compact.backends import BACKENDS

from ..execution import provenance
from ..tracking.record import Record
from .contents import Contents
from .own_solvers import imported_names

CODE = (".py", ".so", ".pyd")  # the endings of modules


def requirements(records: Sequence[Record], contents: Contents) -> str:
    """The text of `requirements.txt`, with the versions that are installed now."""
    backends = {str(json.loads(record.settings or "{}").get("backend")) for record in records}
    names = {*provenance.PACKAGES, *(BACKENDS[name].package for name in backends & BACKENDS.keys())}
    versions = {"slaprp": slaprp.__version__}
    for name in sorted(names | _imported_packages(contents)):
        with suppress(metadata.PackageNotFoundError):
            versions.setdefault(name, metadata.version(name))
    installed = versions | {"python": platform.python_version()}
    recorded = {entry for record in records for entry in record.versions.split(", ")}
    if others := [
        f"{name} {version}"
        for name, _, version in (entry.partition(" ") for entry in sorted(recorded))
        if installed.get(name, version) != version
    ]:
        contents.note(
            f"Some runs used other versions than those in requirements.txt: {', '.join(others)}."
        )
    lines = [f"{name}=={version}" for name, version in versions.items()]
    return "\n".join([f"# For Python {installed['python']}", *lines, ""])


def _imported_packages(contents: Contents) -> set[str]:
    copied = {path: file for path, file in contents.files.items() if isinstance(file, Path)}
    code = [[part.partition(".")[0] for part in p.parts] for p in copied if p.suffix in CODE]
    # A module at the top of the folder is packed. One below may be named like its library.
    at_top, anywhere = {parts[0] for parts in code}, {name for parts in code for name in parts}
    modules = imported_names(copied.values()) - sys.stdlib_module_names - at_top - {"slaprp"}
    providers = metadata.packages_distributions() if modules else {}
    packages = set()
    for module in sorted(modules):
        if module not in providers and module not in anywhere:
            contents.note(
                f"The solvers' code imports {module}, which is neither packed nor an installed "
                "package; `slaprp pack --include` adds files."
            )
        for package in providers.get(module, ()):
            packages.add(package.lower().replace("_", "-"))
            if metadata.distribution(package).read_text("direct_url.json"):
                contents.note(
                    f"The package {package} was installed from a folder, a file or a repository, "
                    "so pip may not find it."
                )
    return packages
