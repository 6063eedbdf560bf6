"""`slaprp tune`."""

from argparse import ArgumentParser, Namespace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from slaprp.errors import InputError, number, whole_number

INSTANCE_KEYS = ("instance", "instance_file", "instance_dir")
METHOD_KEYS = ("solver", "initial_plan", "node_limit")  # with `branching` and `symmetry`


def tune(arguments: Namespace) -> None:
    """Search a solver's settings, and test the winner on instances that the search did not see."""
    if find_spec("optuna") is None:
        raise InputError("tuning needs Optuna, which is in an extra: pip install 'slaprp[tune]'")
    from hydra.errors import HydraException
    from omegaconf.errors import OmegaConfBaseException

    from ..tuning import tuning
    from .app import explain

    try:
        planned, folder = _read_tuning(arguments)
    except (HydraException, OmegaConfBaseException) as error:
        raise InputError(explain(error)) from None
    tuning.tune(planned, folder)


def _read_tuning(arguments: Namespace) -> tuple[Any, Path]:
    from hydra.types import RunMode

    from ..sweep.grid import Grid
    from ..tuning import space, split
    from ..tuning.tuning import Tuning

    trials = whole_number("--trials", arguments.trials)
    seed = whole_number("--seed", arguments.seed, 0, 2**32 - 1)
    given, overrides = space.split_overrides(arguments.overrides)
    loader = _loader(arguments.config_dir)
    grid = Grid(loader, "config")
    jobs = split.jobs_of(grid.configs(overrides))
    if arguments.test:
        replaced = any(_key(text) in INSTANCE_KEYS for text in arguments.test)
        kept = [text for text in overrides if not (replaced and _sets(text, INSTANCE_KEYS))]
        parts = split.as_given(jobs, split.jobs_of(grid.configs([*kept, *arguments.test])))
    else:
        parts = split.at_random(jobs, number("--test-share", arguments.test_share, 0, 1), seed)
    fixed = [text for text in overrides if _sets(text, (*METHOD_KEYS, *space.TOP_LEVEL))]
    searched = given or space.default_space(jobs[0], [*map(_key, fixed)])
    space.check(searched, jobs[0])
    if "solver" not in map(_key, fixed):
        fixed.insert(0, f"solver={jobs[0].solver}")
    named = [text for text in overrides if _key(text) == "output_dir"]
    folder = Path(str(loader.load_configuration("config", named, RunMode.RUN).output_dir))
    return Tuning(parts, searched, fixed, trials, arguments.measure, seed), folder.resolve()


def _key(override: str) -> str:
    return override.partition("=")[0].lstrip("+~")


def _sets(override: str, keys: tuple[str, ...]) -> bool:
    """Whether the override sets one of the keys, or a key below one, as in `solver.cuts`."""
    return _key(override).split(".")[0] in keys


def _loader(config_dir: Path | None) -> Any:
    """Hydra's config loader, with the search path that `slaprp run` has."""
    from hydra._internal.config_loader_impl import ConfigLoaderImpl
    from hydra._internal.utils import create_config_search_path
    from hydra.core.config_search_path import SearchPathQuery
    from hydra.core.utils import setup_globals

    from .app import CONF, register_published_instances

    setup_globals()  # ${now:...} and Hydra's other resolvers
    register_published_instances()
    path = create_config_search_path(str(CONF))
    if config_dir is not None:
        if not config_dir.is_dir():
            raise InputError("is not a folder", config_dir)
        path.prepend("command-line", f"file://{config_dir.resolve()}", SearchPathQuery("schema"))
    return ConfigLoaderImpl(path)


def _add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "overrides",
        nargs="*",
        metavar="KEY=VALUE",
        help="as for a sweep; lists and interval()s of the solver's settings are the space",
    )
    add("--trials", type=int, default=30, help="settings to try beside the defaults (30)")
    add(
        "--measure",
        choices=("time", "gap", "excess"),
        help="what to lower (time if the defaults prove a case, else excess)",
    )
    test = parser.add_mutually_exclusive_group().add_argument
    test("--test", nargs="+", metavar="KEY=VALUE", help="overrides that give the test instances")
    test(
        "--test-share", type=float, default=0.5, metavar="SHARE", help="or the share to test (0.5)"
    )
    add("--seed", type=int, default=0, help="of the search and of the choice of test instances")
    add("--config-dir", type=Path, metavar="FOLDER", help="holds solver/NAME.yaml of your solver")
    _allow_flags_between_overrides(parser)


def _allow_flags_between_overrides(parser: Any) -> None:
    """argparse can do this itself only for a parser that is not a subcommand's."""
    parse = parser.parse_known_args

    def parse_in_any_order(*given: Any) -> tuple[Namespace, list[str]]:
        arguments, others = parse(*given)
        arguments.overrides += [word for word in others if not word.startswith("-")]
        return arguments, [word for word in others if word.startswith("-")]

    parser.parse_known_args = parse_in_any_order


COMMANDS = {tune: _add_flags}
