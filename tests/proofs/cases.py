"""Random instances that can have a proof, and proofs as lists of lines."""

import gzip
import io
import json
import tempfile
from pathlib import Path

import slaprp
from slaprp import UnsupportedError
from slaprp.proofs import check
from slaprp.proofs.provable import check_provable, checked_instance
from slaprp.solvers.problem import Problem
from tests.strategies import random_instance


def provable(rng, policy, one_block=False, **limits):
    while True:
        instance = random_instance(rng, policy, matrix=False, **limits)
        try:
            check_provable(Problem(instance, policy))
        except UnsupportedError:
            continue
        if instance.layout.blocks == 1 or not one_block:
            return instance


def lines_of(path):
    """The lines of a proof, without the last."""
    return [json.loads(line) for line in gzip.decompress(path.read_bytes()).splitlines()][:-1]


def proof_by(solver, instance, policy, **settings):
    with tempfile.TemporaryDirectory() as folder:
        slaprp.solve(instance, policy, solver, proof=Path(folder) / "proof", **settings)
        return lines_of(Path(folder) / "proof")


def text_of(lines):
    return "".join(json.dumps(line) + "\n" for line in [*lines, {"end": len(lines)}]).encode()


def checked(instance, lines):
    file = io.BytesIO(gzip.compress(text_of(lines), 1))
    return check.check(checked_instance(instance), file)


def claim(policy, bound, plan):
    return {"format_version": 1, "policy": policy, "bound": bound, "plan": plan}


def split(node, kind, members, locations, yes):
    return {"node": node, "split": kind, "of": members, "at": locations, "yes": yes, "no": yes + 1}
