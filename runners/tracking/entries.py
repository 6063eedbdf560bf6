"""A record as the params, tags and metrics of an MLflow run, and back."""

import json
import math
import re
from collections.abc import Iterator, Mapping
from itertools import count, takewhile
from typing import Any

from slaprp.result import gap

from .claims import CLAIMED
from .record import FIELDS, NUMBERS, PARAMETERS, VERIFIED, Record, as_text, setting_text

# MLflow cuts a param at 6,000 characters and a tag at 8,000, and older servers a tag at 5,000.
# A longer text is shown cut, and kept whole in the tags NAME.part1, NAME.part2 and so on.
MAX_VALUE = 5000
MAX_KEY = 250
CLAIM_TAG = "claim"  # holds the verdict on a bound from outside code, or with a verified proof
TAGS = tuple(
    name for name in (*FIELDS, "method") if name not in (*PARAMETERS, *NUMBERS, "experiment")
)


def params(record: Record) -> dict[str, str]:
    """They include each size and each setting, for the UI to filter, group and plot by."""
    fields = as_text(record)
    texts = {name: fields[name] for name in PARAMETERS if fields[name]}
    for group, text in (("instance", record.sizes), ("solver", record.options)):
        for name, value in json.loads(text or "{}").items():
            texts[_key(f"{group}.{name}")] = setting_text(value)
    return {name: text[:MAX_VALUE] for name, text in texts.items()}


def tags(record: Record) -> dict[str, str]:
    fields = as_text(record)
    texts = {name: fields[name] for name in TAGS if fields[name]}
    texts |= {"mlflow.source.git.commit": record.commit, "mlflow.source.name": "slaprp"}
    texts |= {CLAIM_TAG: CLAIMED} if record.is_claim else {}
    texts |= {CLAIM_TAG: VERIFIED} if record.is_verified else {}
    return {name: text[:MAX_VALUE] for name, text in texts.items()}


def long_text_tags(record: Record) -> Iterator[tuple[str, str]]:
    """The tags `NAME.partN`, which hold in parts each text that is too long for one tag."""
    for name, text in as_text(record).items():
        if len(text) > MAX_VALUE and name in FIELDS:
            for number, start in enumerate(range(0, len(text), MAX_VALUE), 1):
                yield f"{name}.part{number}", text[start : start + MAX_VALUE]


def metrics(record: Record) -> Iterator[tuple[str, float, int]]:
    """Each metric's name, value and MLflow `step`, which is the time in milliseconds."""
    final = {name: getattr(record, name) for name in NUMBERS}
    millisecond = -1
    for seconds, objective, bound in json.loads(record.history or "[]")[:-1]:
        millisecond = max(millisecond + 1, round(1000 * seconds))
        moment = {"objective": objective, "bound": bound, "gap": gap(objective, bound)}
        # MLflow shows a metric's latest value as final, so one without a final value is left out.
        yield from _finite({k: v for k, v in moment.items() if final[k] is not None}, millisecond)
    for name, seconds in json.loads(record.timings or "{}").items():
        final[_key(f"seconds_{name}")] = seconds
    for name, rows in json.loads(record.curves or "{}").items():
        # The record's own numbers are read back from the metrics, so no curve may replace one.
        is_nodes = name == "nodes" and record.nodes is not None
        if is_nodes or _key(name) not in final:
            latest = -1
            for seconds, value in rows[:-1] if is_nodes else rows:
                latest = max(latest + 1, round(1000 * seconds))
                yield from _finite({_key(name): value}, latest)
            millisecond = max(millisecond, latest) if is_nodes else millisecond
    yield from _finite(final, max(millisecond + 1, round(1000 * (record.seconds or 0))))


def run_name(record: Record) -> str:
    """The method and the seed come first, because the UI cuts long names short."""
    seed = f" seed={record.seed}" if record.seed else ""
    return f"{record.method[: MAX_KEY // 2]}{seed} {record.policy} {record.instance}"[:MAX_KEY]


def as_record(run: Any, experiment: str) -> Record:
    data = run.data
    fields = {"experiment": experiment}
    for names, entries in ((TAGS, data.tags), (PARAMETERS, data.params), (NUMBERS, data.metrics)):
        fields |= {name: entries[name] for name in names if name in entries}
    for name in FIELDS:
        if f"{name}.part1" in data.tags:
            keys = takewhile(data.tags.__contains__, (f"{name}.part{n}" for n in count(1)))
            fields[name] = "".join(data.tags[key] for key in keys)
    return Record.parse(fields)


def _key(name: str) -> str:
    """The name, without the characters that MLflow refuses."""
    return re.sub(r"[^\w.\- ]|^\.|^$", "_", name)[:MAX_KEY]


def _finite(
    values: Mapping[str, float | None], millisecond: int
) -> Iterator[tuple[str, float, int]]:
    """MLflow refuses None, and would store infinity as 1.8e308."""
    for name, value in values.items():
        if value is not None and math.isfinite(value):
            yield name, value, millisecond
