"""Recognising the runs of one instance by its content, and giving each instance its own label."""

import json
from functools import cache
from pathlib import Path

import pandas as pd

HASH_DIGITS = 6  # shown in a label; the whole hash is shown if two agree in these


@cache
def published_hashes() -> dict[str, str]:
    """The `instance_hash` of each published instance, by its name."""
    listed = pd.read_csv(Path(__file__).parent / "paper" / "instances.csv", dtype=str)
    return dict(zip(listed.instance, listed.instance_hash, strict=True))


def contents(runs: pd.DataFrame) -> pd.Series:
    """The hash of each run's instance. A run without a hash gets that of the published instance of
    its name, or else of the only instance of its name. Failing both, the name serves as a hash."""
    hashes = runs.instance_hash.mask(runs.instance_hash == "").astype(object)
    namesakes = hashes.groupby(runs.instance)
    only = namesakes.transform("first").where(namesakes.transform("nunique") == 1)
    published = runs.instance.map(published_hashes()).astype(object)
    known = hashes.fillna(published).fillna(only).fillna(runs.instance).astype(str)
    return known + _storage_hashes(runs, known)


def _storage_hashes(runs: pd.DataFrame, contents: pd.Series) -> pd.Series:
    """The hash of each batching run's storage plan, and an empty text for other runs. A failed
    batching run logs none, so it gets that of another run of its instance and policy."""
    plans = runs.sizes.map(lambda sizes: json.loads(sizes or "{}").get("plan")).astype(object)
    others = plans.groupby([contents, runs.policy]).transform("first")
    return plans.fillna(others).fillna("").astype(str)


def published_names(runs: pd.DataFrame) -> pd.Series:
    """The published name of each run's content, or an empty text."""
    names = {content: name for name, content in published_hashes().items()}
    return runs.content.map(lambda content: names.get(content, "")).astype(str)


def labels(runs: pd.DataFrame) -> pd.Series:
    """One label for each content: its published name, or the name in its earliest run. Instances
    of one name also get the sizes in which they differ or, failing that, the start of a hash."""
    earliest = runs.sort_values(["started", "instance"]).drop_duplicates("content")
    sizes = dict(runs.loc[runs.sizes != "", ["content", "sizes"]].to_numpy())
    namesakes: dict[str, dict[str, dict[str, object]]] = {}
    for run in earliest.itertuples():
        its_sizes = json.loads(sizes.get(run.content, "{}"))
        namesakes.setdefault(run.published or run.instance, {})[run.content] = its_sizes
    label_of: dict[str, str] = {}
    for name, group in namesakes.items():
        label_of |= _tell_apart(name, group)
    return runs.content.map(label_of).astype(str)


def _tell_apart(name: str, sizes: dict[str, dict[str, object]]) -> dict[str, str]:
    """Labels for the contents that share `name`, given the sizes of each."""
    if name in published_hashes():  # the bare name is kept for the published content
        marks = _short_hashes(list(sizes))
        return {c: name if c == published_hashes()[name] else f"{name} #{marks[c]}" for c in sizes}
    known = [size for size in sizes.values() if size]
    keys = dict.fromkeys(key for size in known for key in size)
    differing = [key for key in keys if len({str(size.get(key)) for size in known}) > 1]
    described: dict[str, list[str]] = {}
    for content, size in sizes.items():
        listed = ", ".join(f"{key}={size[key]}" for key in differing if key in size)
        described.setdefault(f"{name} ({listed})" if listed else name, []).append(content)
    return {
        content: label if len(group) == 1 else f"{label} #{mark}"
        for label, group in described.items()
        for content, mark in _short_hashes(group).items()
    }


def _short_hashes(hashes: list[str]) -> dict[str, str]:
    short = {whole: whole[:HASH_DIGITS] for whole in hashes}
    return short if len(set(short.values())) == len(hashes) else {whole: whole for whole in hashes}
