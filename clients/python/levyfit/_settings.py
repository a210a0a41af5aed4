"""Turns keyword arguments into the program's flags."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ._process import LevyfitError, call

SWITCHES = ("force", "strict", "paired")


def flags(options: Mapping[str, Any]) -> list[str]:
    """Spell options that have a flag of their own. None leaves the default."""
    spelled = []
    for name, value in options.items():
        if name in SWITCHES:
            spelled += [f"--{name}"] if value else []
        else:
            spelled += [f"--{name}={item}" for item in words(value)]
    return spelled


def arguments(settings: Mapping[str, Any]) -> list[str]:
    """Spell the settings of an analysis. Each is named by its key, or by the end of it."""
    spelled = []
    keys = known_keys()
    for name, value in flatten(settings):
        if name in (*SWITCHES, "config", "columns"):
            spelled += flags({name: value})
            continue
        key = resolve(name.rstrip("_"), keys)  # `from_` stands for `from`, which Python reserves
        values = words(value)
        if key == "input.columns.track" and values:
            values = ["+".join(values)]
        if len(values) > 1 and not keys.get(key, True):
            raise LevyfitError(f"{name} has {len(values)} values; it takes one")
        spelled += [f"--set={key}={item}" for item in values]
    return spelled


def flatten(settings: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Yield the values of nested dictionaries under dotted names."""
    for name, value in settings.items():
        if isinstance(value, Mapping):
            yield from flatten(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def words(value: Any) -> list[str]:
    """Spell a value, or each value of a list."""
    if value is None:
        return []
    if isinstance(value, os.PathLike):
        return [os.path.expanduser(value)]
    if isinstance(value, (list, tuple)) or np.ndim(value) > 0:
        return [word for item in value for word in words(item)]
    return [str(value)]


def known_keys() -> dict[str, bool]:
    """Ask the program for its settings, and whether each is a list."""
    keys = {}
    path: list[str] = []
    for indent, name, value in re.findall(r"^( *)(\w+):(.*)", call(["init", "--quiet"]), re.MULTILINE):
        path[len(indent) // 2:] = [name]
        if value:
            keys[".".join(path)] = value.startswith(" [")
    return keys


def resolve(name: str, keys: Mapping[str, bool]) -> str:
    """Return the key that ends in a name. An unknown name is left for the program, which suggests one."""
    matches = [key for key in keys if key.endswith(f".{name}")]
    if name in keys or not matches:
        return name
    if len(matches) > 1:
        raise LevyfitError(f"{name} could be {' or '.join(matches)}; write settings={{{matches[0]!r}: ...}}")
    return matches[0]
