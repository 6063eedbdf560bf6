"""From a sweep's overrides to the config of each run.

Hydra takes a tenth of a second to compose a config, too long for the thousands that a repeated
sweep skips. So it composes each combination of groups once, and plain values are set in a copy.
"""

import copy
import math
import re
from collections.abc import Iterable, Iterator
from itertools import islice, product
from pathlib import Path
from typing import Any, NamedTuple

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override, OverrideType, QuotedString
from hydra.types import RunMode
from omegaconf import OmegaConf

from slaprp import InputError
from slaprp.errors import did_you_mean

from ..execution import published

MAX_RUNS = 200_000  # every config is in memory, and every worker reads them all
ENDINGS = (".txt", ".json")
# The keys under these groups depend on the option: `solver.cuts` is bcp's, and not regions'.
GROUPS_WITH_SETTINGS = ("solver", "instance")
INSTANCE_KEYS = {"instance", "instance_file", "instance_dir"}
# One override of a variant. A space within quotes or brackets does not end it.
OVERRIDE = re.compile(r"""(?:'[^']*'|"[^"]*"|\[[^]]*]|\([^)]*\)|{[^}]*}|\S)+""")

Config = dict[str, Any]
Overrides = dict[str, Override]  # by key


class Choice(NamedTuple):
    """One value of one override. If it has a `path`, it can be set there without composing."""

    key: str
    text: str  # the override as Hydra reads it
    path: tuple[str, ...] = ()  # the keys that lead to the value in a config
    value: Any = None


class Grid:
    """Lists the configs of a sweep. A variant overrides its experiment's grid, and the command
    line overrides both."""

    def __init__(self, loader: Any, config_name: str) -> None:
        self._loader, self._config_name = loader, config_name
        self._parser = OverridesParser.create(config_loader=loader)
        self._composed: dict[tuple[Any, ...], Config] = {}

    def configs(self, arguments: list[str]) -> Iterator[Config]:
        given = self._by_key(arguments)
        experiment, variants = given.pop("experiment", None), given.pop("variants", None)
        offered: set[str] = set()
        for fixed in [[c.text] for c in self._choices(experiment)] if experiment else [[]]:
            fixed += [str(variants.input_line)] if variants else []
            yield from self._experiment(fixed, given, offered)
        _require_settings(given, offered)

    def _experiment(
        self, fixed: list[str], given: Overrides, offered: set[str]
    ) -> Iterator[Config]:
        """The configs of one experiment. The settings that its solvers and instances have are
        added to `offered`, so that a setting which none of them has can be refused."""
        described = self._compose(fixed, RunMode.MULTIRUN)
        listed = described.hydra.sweeper.params or {}
        grid = self._by_key([f"{key}={value}" for key, value in listed.items()])
        for variant in map(self._by_key, _variants(described)):
            of_variant: set[str] = set()
            overrides = _overridden(_overridden(grid, variant), given)
            for config in self._expand(fixed, overrides, of_variant):
                yield from _each_file(config)
            _require_settings(_remaining_keys(variant, given), of_variant)
            offered |= of_variant
        _require_settings(_remaining_keys(grid, given), offered)

    def _by_key(self, arguments: list[str]) -> Overrides:
        overrides = self._parser.parse_overrides(arguments)
        return {o.get_key_element(): o for o in overrides if not o.is_hydra_override()}

    def _expand(
        self, fixed: list[str], overrides: Overrides, offered: set[str]
    ) -> Iterator[Config]:
        axes = [self._choices(override) for override in overrides.values()]
        if math.prod(map(len, axes)) > MAX_RUNS:
            raise InputError(f"a sweep has at most {MAX_RUNS:,} runs; divide this one")
        seen = set()
        for combination in product(*axes):
            shared = [choice for choice in combination if not _setting(choice.key)]
            config = self._composed_config(fixed, shared)
            settings = _settings_in(config)
            offered |= settings
            choices = [c for c in combination if c in shared or _setting(c.key) in settings]
            if (texts := tuple(choice.text for choice in choices)) in seen:
                continue
            seen.add(texts)
            if any(_setting(choice.key) and not choice.path for choice in choices):
                config = self._composed_config(fixed, choices)
            config = copy.deepcopy(config)
            for choice in choices:
                if choice.path:
                    _set(config, choice.path, choice.value)
            yield _resolved(config) if "${" in repr(config) else config

    def _composed_config(self, fixed: list[str], choices: list[Choice]) -> Config:
        """The config of these choices, except for the values of those that have a path."""
        key = (*fixed, *(choice.path or choice.text for choice in choices))
        if key not in self._composed:
            whole = self._compose([*fixed, *(choice.text for choice in choices)], RunMode.RUN)
            plain: Any = OmegaConf.to_container(
                OmegaConf.masked_copy(whole, [name for name in whole if name != "hydra"])
            )
            # The sweep gives each run a folder, and a run is of one variant.
            self._composed[key] = plain | {"output_dir": None, "variants": None}
        return self._composed[key]

    def _choices(self, override: Override) -> list[Choice]:
        key = override.get_key_element()
        if not override.is_sweep_override():
            return [self._choice(override, str(override.input_line), override.value())]
        if not override.is_discrete_sweep():
            raise InputError(f"{override.input_line}: a sweep takes lists, ranges and globs")
        if not override.is_choice_sweep() and not override.is_range_sweep():
            self._require_group(override)
        values = zip(override.sweep_string_iterator(), override.sweep_iterator(), strict=True)
        choices = [
            self._choice(override, f"{key}={text}", value)
            for text, value in islice(values, MAX_RUNS + 1)
        ]
        if not choices:
            raise InputError(f"the sweep is empty: nothing matches {override.input_line}")
        return choices

    def _choice(self, override: Override, text: str, value: Any) -> Choice:
        key = override.get_key_element()
        value = value.text if isinstance(value, QuotedString) else value
        if override.type != OverrideType.CHANGE or isinstance(value, dict | list) or "${" in text:
            return Choice(key, text)
        if key == "instance" and value in published.paths():
            return Choice(key, text, ("instance", "published"), value)
        if key.count(".") > 1 or self._is_group(override.key_or_group):
            return Choice(key, text)
        return Choice(key, text, tuple(key.split(".")), value)

    def _is_group(self, key: str) -> bool:
        return self._loader.repository.group_exists(key)

    def _require_group(self, override: Override) -> None:
        if not self._is_group(override.key_or_group):
            raise InputError(
                f"{override.input_line}: glob() matches config groups; for files, use instance_dir"
            )

    def _compose(self, overrides: list[str], mode: RunMode) -> Any:
        return self._loader.load_configuration(self._config_name, overrides, mode)


def _variants(described: Any) -> list[list[str]]:
    """The overrides of each variant. Without a list there is one, which changes nothing."""
    listed = described.get("variants")
    listed = OmegaConf.to_container(listed) if OmegaConf.is_config(listed) else listed
    if listed is None:
        return [[]]
    if not listed or not isinstance(listed, list) or not all(isinstance(v, str) for v in listed):
        raise InputError(f"variants must be a list with a string of overrides each, not {listed!r}")
    return [OVERRIDE.findall(variant) for variant in listed]


def _overridden(earlier: Overrides, later: Overrides) -> Overrides:
    if later.keys() & INSTANCE_KEYS:  # they replace the earlier instances altogether
        earlier = {key: o for key, o in earlier.items() if key.split(".")[0] not in INSTANCE_KEYS}
    return earlier | later


def _setting(key: str) -> str | None:
    """The setting of a solver or a generator that `key` changes, such as `solver.cuts`."""
    group, *names = key.split(".")
    return f"{group}.{names[0]}" if names and group in GROUPS_WITH_SETTINGS else None


def _settings_in(config: Config) -> set[str]:
    return {f"{group}.{name}" for group in GROUPS_WITH_SETTINGS for name in config.get(group) or ()}


def _remaining_keys(listed: Overrides, given: Overrides) -> list[str]:
    """An experiment's keys, without those of a solver or an instance that the user replaced."""
    replaced = given.keys() | ({"instance"} if given.keys() & INSTANCE_KEYS else set())
    return [key for key in listed if key.split(".")[0] not in replaced]


def _require_settings(keys: Iterable[str], offered: set[str]) -> None:
    for key in keys:
        if _setting(key) and _setting(key) not in offered:
            raise InputError(
                f"unknown key {key!r}{did_you_mean(key, offered, 0.8)}; "
                f"no {key.split('.')[0]} of this sweep has such a setting"
            )


def _resolved(config: Config) -> Any:
    return OmegaConf.to_container(OmegaConf.create(config), resolve=True)


def _set(config: Config, path: tuple[str, ...], value: Any) -> None:
    for key in path[:-1]:
        config = config[key]
    config[path[-1]] = value


def _each_file(config: Config) -> Iterator[Config]:
    """The config itself, or one config for each file of its `instance_dir`."""
    if (folder := config.get("instance_dir")) is None:
        yield config
        return
    try:
        files = sorted(Path(str(folder)).expanduser().iterdir())
    except OSError as error:
        raise InputError(f"cannot be listed: {error.strerror}", str(folder)) from None
    files = [file for file in files if file.suffix.lower() in ENDINGS and file.name[0] != "."]
    if not files:
        raise InputError("the sweep is empty: no .txt or .json file is here", str(folder))
    for file in files:
        yield {**config, "instance_file": str(file), "instance_dir": None}
