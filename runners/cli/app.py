"""The Hydra application behind `python run.py` and `slaprp run`."""

import argparse
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any, Self

from slaprp import InputError
from slaprp.errors import did_you_mean
from slaprp.solvers.outside import ProgramCrashError

from ..execution import continuing, published
from ..execution.batching_job import job_for
from ..execution.job import KEYS, Job
from ..execution.notices import refuse_if_none_proves, tell_of_ignored_keys
from ..execution.pieces import Piece
from ..execution.search_files import SEARCH_KEYS
from ..exit_codes import exiting_on_bad_input
from . import run_help

HERE = Path(__file__).resolve().parents[1]
CONF = HERE / "conf" if (HERE / "conf").is_dir() else HERE.parent / "conf"  # a wheel, a checkout
SETTING = re.compile(r"((?:solver|instance|batching)\.[^=]+)=(.*)", re.DOTALL)
OVERRIDE = re.compile(r"~|[^-=][^=]*=")  # how one begins
FLAG_WITH_TEXT = re.compile(r"--config-\w+|--package|--experimental-rerun|-c[dpn]|-p")  # Hydra's


def run(arguments: list[str]) -> None:
    if {"-h", "--help"} & set(arguments):
        print(run_help.screen())
        return
    from hydra.errors import HydraException
    from omegaconf.errors import OmegaConfBaseException

    register_published_instances()
    arguments = _overrides_first(arguments)
    if unset := {"batching=null", "experiment=null"}.intersection(arguments):
        raise InputError(f"Hydra does not take {min(unset)}; it is the default, so leave it out")
    try:
        _run_hydra(arguments)
    except (HydraException, OmegaConfBaseException) as error:
        explained = InputError(explain(error))
        # Before a sweep, Hydra applies each single value to the default solver and instance, which
        # may lack that setting. A list it leaves to the sweeper, even a list of one.
        if not re.match(r"Could not override '(solver|instance|batching)\.", str(error)):
            raise explained from None
        try:
            _run_hydra([_as_sweep(argument) for argument in arguments])
        except (HydraException, OmegaConfBaseException) as second:
            is_single_run = "--multirun" in str(second)
            raise explained if is_single_run else InputError(explain(second)) from None


def _overrides_first(arguments: list[str]) -> list[str]:
    """Hydra takes overrides only if no flag stands between them."""
    overrides: list[str] = []
    flags: list[str] = []
    for before, word in pairwise(["", *arguments]):
        is_override = OVERRIDE.match(word) and not FLAG_WITH_TEXT.fullmatch(before)
        if word != "--":
            (overrides if is_override else flags).append(word)
    return [*overrides, *flags]


def register_published_instances() -> None:
    from hydra.core.config_store import ConfigStore

    store = ConfigStore.instance()
    store.repo["instance"] = _NeverCopied(store.repo.get("instance", {}))
    for name in published.paths():
        store.store(f"{name}.yaml", {"published": name}, group="instance")


class _NeverCopied(dict[str, Any]):
    """Hydra copies its whole store for each config that it composes, which with the published
    instances takes a quarter of the time. It copies an entry again before it changes one."""

    def __deepcopy__(self, _memo: object) -> Self:
        return self


@exiting_on_bad_input()  # or Hydra would print a report of its own first
def task(config: Any) -> None:
    """What Hydra calls: for a single run, and for each worker of a sweep."""
    from hydra.core.hydra_config import HydraConfig
    from omegaconf import OmegaConf

    if "queue" in config:
        from ..sweep.job_queue import JobQueue
        from ..sweep.worker import take_jobs

        take_jobs(JobQueue.at(config.queue), HydraConfig.get().job.num)
        return
    from .single import run_single

    plain: Any = OmegaConf.to_container(config, resolve=True)
    if plain.get("variants") is not None:
        raise InputError("variants is for sweeps; add -m")
    if plain.get("only_unproved"):
        raise InputError("only_unproved is for sweeps; add -m")
    if plain.get("parts") is not None:
        raise InputError("parts is for sweeps; add -m")
    overrides = HydraConfig.get().overrides
    job = _single_job(plain, overrides.task)
    refuse_if_none_proves([job])
    tell_of_ignored_keys([job], [*overrides.task, *overrides.hydra], is_sweep=False)
    try:
        run_single(job)
    except ProgramCrashError as error:  # a failed run, not bad input
        raise SystemExit(f"error: crashed: {error}") from None


def _single_job(config: dict[str, Any], overrides: list[str]) -> Job:
    if config.get("resume") is True:
        raise InputError("resume=true is for sweeps (-m); one run takes resume=FOLDER")
    if not (folder := continuing.folder_to_continue(config)):
        return job_for(config)
    if continuing.run_folders(folder):
        raise InputError("holds the runs of a sweep; add -m to continue those unproved", folder)
    piece = Piece.at(folder)
    job = continuing.next_piece(piece, config, continuing.given_keys(overrides))
    if job.search != piece.search:  # a change that is refused should get no notice first
        job.check_solver()
    continuing.tell_of_changes(job, piece)
    return job


def _run_hydra(arguments: list[str]) -> None:
    import hydra

    with _hydra_settings(arguments), _without_checks_of_help():
        hydra.main(str(CONF), "config", version_base="1.3")(task)()


@contextmanager
def _hydra_settings(arguments: list[str]) -> Iterator[None]:
    """Hydra reads its arguments from `sys.argv`, and raises errors only if a variable says so."""
    argv, full_error = sys.argv, os.environ.get("HYDRA_FULL_ERROR")
    sys.argv, os.environ["HYDRA_FULL_ERROR"] = [argv[0], *arguments], "1"
    try:
        yield
    finally:
        sys.argv = argv
        del os.environ["HYDRA_FULL_ERROR"]
        if full_error is not None:
            os.environ["HYDRA_FULL_ERROR"] = full_error


@contextmanager
def _without_checks_of_help() -> Iterator[None]:
    """From Python 3.14, argparse refuses a help text that is not a string, and Hydra 1.3 has one
    (Hydra's issue 3121). Hydra prints its help itself, so nothing needs that check."""
    parser: Any = argparse.ArgumentParser
    parser._check_help = lambda *_: None  # hides the method of its base class
    try:
        yield
    finally:
        del parser._check_help


def _as_sweep(argument: str) -> str:
    from hydra.core.override_parser.overrides_parser import OverridesParser

    setting = SETTING.fullmatch(argument)
    if not setting or OverridesParser.create().parse_override(argument).is_sweep_override():
        return argument
    return f"{setting[1]}=choice({setting[2] or repr('')})"


def explain(error: Exception) -> str:
    from hydra.errors import MissingConfigException

    text = str(error).strip()
    if isinstance(error, MissingConfigException) and error.options and error.missing_cfg_file:
        group, _, name = error.missing_cfg_file.rpartition("/")
        listed = [option for option in error.options if option not in published.paths()]
        others = " or a published instance" * (group == "instance")
        known = f"choose from {', '.join(listed)}{others}"
        return f"unknown {group} {name!r}{did_you_mean(name, error.options, 0.7)}; {known}"
    if unknown := re.match(r"Could not override '(.*?)'", text):
        key = unknown[1]
        if key.startswith("batching."):
            return f"unknown key {key!r}; batching=search --cfg job lists those of a batching run"
        if "." in key:
            return f"unknown key {key!r}; --cfg job lists the solver's and the instance's settings"
        close = did_you_mean(key, (*KEYS, *SEARCH_KEYS), 0.7)
        return f"unknown key {key!r}{close}; --help lists the keys"
    if "LexerNoViableAlt" in text or "hydra.cc/docs" in text:
        advice = "an override is key=value; quote spaces and symbols, as in \"key='a (b)'\""
        return f"{text.splitlines()[0]}; {advice}"
    return text.partition("\n\n")[0]
