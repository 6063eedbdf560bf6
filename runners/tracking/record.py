"""What is kept of a run, under the same names in MLflow and in `runs.csv`."""

import dataclasses
import hashlib
import json
import math
import re
import unicodedata
from collections.abc import Collection, Mapping
from typing import Any

from slaprp.errors import InputError, choice
from slaprp.routing import POLICIES
from slaprp.solvers import AUTO, SOLVERS
from slaprp.solvers.bcp.settings import BRANCHINGS

PARAMETERS = (
    "instance",
    "policy",
    "solver",
    "branching",
    "symmetry",
    "time_limit",
    "seed",
    "settings",
)
METRICS = ("objective", "bound", "gap", "root_bound", "nodes", "cuts", "seconds")  # of a Result
NEVER_NEGATIVE = ("objective", "nodes", "cuts", "seconds", "time_limit")
RESOURCES = ("cpu_seconds", "peak_megabytes")  # metrics of the run's process
NUMBERS = (*METRICS, *RESOURCES, "verify_seconds", "tree_pieces")  # MLflow has them as metrics

# What became of a run's proof. A `weaker` one holds, but for a lower bound than the run states.
UNCHECKED, VERIFIED, WEAKER, REJECTED = "unchecked", "verified", "weaker", "rejected"
BAD_PROOF = "bad_proof"  # the status of a run whose proof was rejected

# The statuses of runs that a sweep does not repeat. A `late` plan came after the time limit.
DONE = ("optimal", "time_limit", "node_limit", "feasible", "relaxation", "late", "unsupported")
FAILED = ("crashed", "out_of_memory", "overrun", "bad_input", "cancelled", BAD_PROOF)
STATUSES = (*DONE, "interrupted", *FAILED)
SYMMETRY = {"on": "on", "true": "on", "off": "off", "false": "off"}
BATCHING_PREFIX = "batching:"  # how the solver's name begins in a run that batches orders


@dataclasses.dataclass(frozen=True, kw_only=True)
class Record:
    instance: str
    policy: str
    solver: str
    branching: str = "combined"
    symmetry: str = "on"
    time_limit: float | None = None
    seed: int = 0
    settings: str = ""  # JSON: the solver's settings that differ from the defaults
    status: str
    objective: float | None = None
    bound: float | None = None
    gap: float | None = None
    root_bound: float | None = None
    nodes: float | None = None
    cuts: float | None = None
    seconds: float | None = None
    reason: str = ""  # the cause of a failure, or the result's notes
    sweep: str = ""
    commit: str = "unknown"
    machine: str = "unknown"
    versions: str = ""
    started: float = 0.0  # seconds since 1970
    fingerprint: str = ""  # a hash of all that affects the result
    instance_hash: str = ""
    record: str = ""  # the run's id; a repeat has the same fingerprint and another id
    timings: str = ""  # JSON: seconds by activity
    history: str = ""  # JSON: rows of seconds, objective and bound
    cpu_seconds: float | None = None
    peak_megabytes: float | None = None
    sizes: str = ""  # JSON: the instance's numbers of locations, SKUs, orders and so on
    options: str = ""  # JSON: all the solver's settings as they ran, defaults included
    experiment: str = ""  # in MLflow; filled when the run is read from a store
    curves: str = ""  # JSON: rows of seconds and value, for `nodes` and each reported metric
    user_cuts: str = ""  # "true" if the bound of one of our solvers rests on a user's cuts
    verification: str = ""  # of the run's proof, if it has one
    verify_seconds: float | None = None  # not a part of `seconds`
    tree_pieces: float | None = None  # of a recorded search; the figures above are of all pieces
    extra: str = ""  # JSON: the cells of the columns that a user has added to `runs.csv`

    @property
    def is_done(self) -> bool:
        return self.status in DONE

    @property
    def is_batching(self) -> bool:
        return self.solver.startswith(BATCHING_PREFIX)

    @property
    def is_claim(self) -> bool:
        """Whether the run's bound rests on outside code, and so is only its author's claim."""
        is_ours = (self.solver in (AUTO, *SOLVERS) or self.is_batching) and not self.user_cuts
        has_bound = self.bound is not None or self.status == "optimal"
        return has_bound and not is_ours and not self.is_verified

    @property
    def is_verified(self) -> bool:
        """Whether the checker has accepted a proof of the run's bound."""
        return self.verification == VERIFIED

    @property
    def extra_cells(self) -> dict[str, str]:
        return json.loads(self.extra or "{}")

    def with_extra_cells(self, cells: Mapping[str, str]) -> "Record":
        """A copy that has these cells too. An empty cell removes the record's own."""
        filled = {name: text for name, text in {**self.extra_cells, **cells}.items() if text}
        extra = json.dumps(filled, ensure_ascii=False) if filled else ""
        return self if extra == self.extra else dataclasses.replace(self, extra=extra)

    @property
    def has_failed(self) -> bool:
        return self.status in FAILED

    @property
    def method(self) -> str:
        settings = json.loads(self.settings) if self.settings else {}
        return method_name(self.solver, self.branching, self.symmetry == "on", settings)

    @classmethod
    def parse(cls, fields: Mapping[str, Any]) -> "Record":
        """A record from texts or numbers. Only instance, policy, solver and status are required."""
        values = {name: fields[name] for name in FIELDS if fields.get(name) not in (None, "")}
        for name in ("instance", "policy", "solver", "status"):
            if name not in values:
                raise InputError(f"the run has no {name}")
        for name in values.keys() & {*NUMBERS, "time_limit", "started", "seed"}:
            values[name] = _number(name, values[name])
        values["seed"] = int(values.get("seed", 0))
        for name, known in (("status", STATUSES), ("policy", POLICIES), ("branching", BRANCHINGS)):
            if name in values:
                values[name] = _known_word(
                    name, values[name], known, is_by_hand="record" not in values
                )
        symmetry = choice("symmetry", values.get("symmetry", "on").lower(), SYMMETRY)
        values["symmetry"] = SYMMETRY[symmetry]
        _check_json(values)
        for name in ("record", "fingerprint"):
            if name not in values:
                content = repr(sorted(values.items())).encode()
                values[name] = hashlib.sha256(content).hexdigest()[:32]
            check_id(name, values[name])
        return cls(**values)


FIELDS = tuple(field.name for field in dataclasses.fields(Record))


def method_name(solver: str, branching: str, symmetry: bool, settings: Mapping[str, Any]) -> str:
    """The solver's name, followed by each setting that differs from its default."""
    words = [solver]
    if branching != "combined" and _takes(solver, "branching"):
        words.append(branching)
    if not symmetry and _takes(solver, "symmetry"):
        words.append("no-symmetry")
    for name, value in sorted(settings.items()):
        words.append(f"{name}={setting_text(value)}")
    return " ".join(words)


def setting_text(value: Any) -> str:
    """A setting's value as text, for method names, params and filters."""
    return value if isinstance(value, str) else json.dumps(value)


def check_id(name: str, text: str) -> None:
    """Ids go unescaped into queries and file names, so they must be plain."""
    if not re.fullmatch(r"[\w-]+", text):
        raise InputError(f"{name} must be letters and digits, not {text!r}")


def _takes(solver: str, setting: str) -> bool:
    if solver not in SOLVERS:
        return solver == AUTO  # `auto` passes both settings on; a user's solver gets neither
    return any(field.name == setting for field in dataclasses.fields(SOLVERS[solver].settings))


def as_text(record: Record) -> dict[str, str]:
    """Every field and the method, such that `Record.parse` gives the record back."""

    def text(value: Any) -> str:
        return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)

    values = {name: getattr(record, name) for name in (*FIELDS, "method")}
    return {name: "" if value is None else text(value) for name, value in values.items()}


def _known_word(name: str, given: str, known: Collection[str], is_by_hand: bool) -> str:
    """An unknown word is a typing error in a row that was added by hand. In a row with an id it is
    kept, as another installation of slaprp may have a policy that this one lacks."""
    plain = unicodedata.normalize("NFKC", given).lower().rstrip(".")
    if given not in known and plain in known:
        return plain
    return choice(name, given, known) if is_by_hand else given


def _number(name: str, given: Any) -> float:
    try:
        value = float(given)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{name} must be a number, not {given!r}")
    if value < 0 and name in (*NEVER_NEGATIVE, *RESOURCES):
        raise InputError(f"{name} must be at least 0, not {given!r}")
    return int(given) if name == "seed" and str(given).isdigit() else value


def _check_json(values: Mapping[str, Any]) -> None:
    try:
        for name in ("settings", "sizes", "options"):
            json.loads(values.get(name, "{}")).keys()
        name = "timings"
        sum(json.loads(values.get(name, "{}")).values())
        name = "extra"
        "".join(json.loads(values.get(name, "{}")).values())
        name = "curves"
        for rows in json.loads(values.get(name, "{}")).values():
            if not all(0 <= at < math.inf and isinstance(v, int | float | None) for at, v in rows):
                raise ValueError
        name = "history"
        for at, plan, bound in json.loads(values.get(name, "[]")):
            if not 0 <= at < math.inf or (plan or 0) < 0 or isinstance(bound, str | list | dict):
                raise ValueError
    except (ValueError, TypeError, AttributeError):
        raise InputError(f"{name} is not as slaprp writes it: {values[name][:40]!r}") from None
