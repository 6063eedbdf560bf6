"""The instance of a run: where it comes from, the hash that it is known by, and its name."""

import filecmp
import hashlib
import inspect
import json
import os
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import slaprp
from slaprp import InputError, Instance
from slaprp.errors import choice
from slaprp.formats.documents import check_keys
from slaprp.formats.instances import as_document

from . import published

INSTANCES_KEPT = 4  # in memory; more would save reading them again, but add to each run's memory
MAX_SIBLING_FOLDERS = 100  # searched for files of the same name; each costs a disk access


class Description(NamedTuple):
    """What a run's record says about its instance."""

    name: str
    content: str  # a hash
    sizes: dict[str, int]  # empty if the instance cannot be read


def source_of(config: dict[str, Any]) -> str:
    """The instance's file or its generator's arguments, as a key for the caches below."""
    described = config["instance"]
    if config["instance_file"] is not None:
        described = {"file": os.path.expanduser(str(config["instance_file"]))}
    elif "published" in described:
        name = choice("published instance", described["published"], published.paths())
        described = {"file": str(published.find(name))}
    with suppress(KeyError, OSError):  # a changed file must not be served from the caches
        described = {**described, "changed": Path(described["file"]).stat().st_ctime_ns}
    return json.dumps(described, sort_keys=True)


def users_file(source: str) -> Path | None:
    """The instance's file, unless it is generated or published. Their names never change."""
    file = json.loads(source).get("file")
    return None if file is None or published.is_copy(Path(file)) else Path(os.path.abspath(file))


@lru_cache(maxsize=INSTANCES_KEPT)
def load(source: str) -> Instance:
    described = json.loads(source)
    if "file" in described:
        return slaprp.read(described["file"])
    families: dict[str, Any] = slaprp.generate.FAMILIES
    generator = families[choice("instance family", described.pop("family", None), families)]
    check_keys("the instance", described, (), inspect.signature(generator).parameters)
    return generator(**described)


@lru_cache(maxsize=INSTANCES_KEPT)
def load_as(source: str, name: str) -> Instance:
    """The instance, renamed to `name`."""
    instance = load(source)
    if instance.name == name:
        return instance
    return Instance(instance.layout, instance.orders, instance.fixed, instance.skus, name)


@cache
def describe(source: str) -> Description:
    try:
        instance = load(source)
    except InputError as error:  # the run will say so; until then it needs a name
        name = Path(json.loads(source).get("file", "generated")).stem
        return Description(name, digest(str(error)), {})
    file = users_file(source)
    name = f"{file.parent.name}/{file.stem}" if file and _has_namesake(file) else instance.name
    return Description(name, digest(as_document(instance)), _sizes(instance))


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:20]


def _has_namesake(file: Path) -> bool:
    """Whether a sibling folder has a different file of this name, as `large/a` is to `small/a`.
    The folder then joins the name, even in single runs, which do not read the store."""
    if Path.cwd().is_relative_to(file.parent):
        return False
    with suppress(OSError):
        folders = [entry.path for entry in os.scandir(file.parent.parent) if entry.is_dir()]
        others = [os.path.join(folder, file.name) for folder in folders]
        return len(others) <= MAX_SIBLING_FOLDERS and any(
            os.path.isfile(other) and not filecmp.cmp(file, other, shallow=False)
            for other in others
        )
    return False


def _sizes(instance: Instance) -> dict[str, int]:
    layout, order_sizes = instance.layout, list(map(len, instance.orders))
    shape = ("aisles", "bays", "blocks") if layout.has_aisles else ()
    return {name: getattr(layout, name) for name in shape} | {
        "locations": layout.size,
        "skus": len(instance.skus),
        "fixed_skus": len(instance.fixed),
        "orders": len(order_sizes),
        "order_lines": sum(order_sizes),
        "max_order_size": max(order_sizes),
    }
