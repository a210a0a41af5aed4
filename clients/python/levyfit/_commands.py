"""One function for each command."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from . import _sheets
from ._inputs import stage
from ._process import LevyfitError, call, warn
from ._results import Batch, Comparison, Measurement, Result
from ._settings import arguments, flags
from ._workspace import Pathname, Workspace

SOME_FAILED = re.compile(r"(\d+) of (?!\1 )\d+ data sets failed")


def run(
    data: Any = (), *, out: Pathname | None = None, settings: Mapping[str, Any] | None = None, **options: Any
) -> Result:
    """Analyse one data set.

    `data` is a data frame with a row for each point, an array shaped (track, frame, axis), a path, or a list of
    those, which are pooled. `out` is a folder for the results; without it they last as long as the returned object.

    Other keywords are settings, named by the end of their key: `frame_interval=0.05`, `pixel_size=0.656`,
    `columns={"track": "cell"}`. `settings` takes whole keys, as in `{"output.length_unit": "mm"}`, and `config`
    a file of them. The command `levyfit init` lists them all.
    """
    workspace = Workspace()
    folder = workspace.folder_for(out)
    given = arguments({**(settings or {}), **options})
    text = call(["run", f"--out={folder}", *given, "--", *stage(data, workspace.path)], workspace.aliases)
    return Result(folder, text, workspace.keeper(out))


def measure(data: Any = (), *, settings: Mapping[str, Any] | None = None, **options: Any) -> Measurement:
    """Measure how tracks spread, at once and with no simulation. The tracks and settings are as for `run`."""
    workspace = Workspace()
    given = arguments({**(settings or {}), **options})
    text = call(["measure", "--json", *given, "--", *stage(data, workspace.path)], workspace.aliases)
    results = json.loads(text)
    for doubt in results["warnings"] or []:
        warn(doubt["code"], doubt["message"])
    return Measurement(results)


def batch(
    data: Any = (),
    *,
    condition: str | None = None,
    replicate: str | None = None,
    out: Pathname | None = None,
    settings: Mapping[str, Any] | None = None,
    **options: Any,
) -> Batch:
    """Analyse many data sets, each on its own. `out` and the settings are as for `run`.

    `data` is a data frame of tracks, which is split by the columns that `condition` and `replicate` name; a sample
    sheet, as a path or as a data frame with a `file` column; or files, folders, data frames and arrays in a list.
    Data sets that fail give a warning, or an exception if all do.
    """
    workspace = Workspace()
    folder = workspace.folder_for(out)
    given = arguments({**(settings or {}), **options})
    roles = {role: name for role, name in (("condition", condition), ("replicate", replicate)) if name is not None}
    is_frame = isinstance(data, pd.DataFrame)
    if roles and not is_frame:
        raise TypeError("condition and replicate name columns of one data frame; for files, give a sample sheet")
    if roles:
        inputs = ["--sheet=" + _sheets.split(data, roles, workspace.path)]
    elif is_frame and "file" in data.columns:
        inputs = ["--sheet=" + _sheets.relocate(data, workspace.path)]
    else:
        inputs = ["--", *stage(data, workspace.path)]
    try:
        call(["batch", f"--out={folder}", *given, *inputs], workspace.aliases)
    except LevyfitError as error:
        if options.get("strict") or not SOME_FAILED.match(str(error)):
            raise
        warn("failed", str(error))
    return Batch(folder, workspace.keeper(out))


def compare(
    *results: Pathname | Mapping[Any, Pathname | Sequence[Pathname]],
    reference: Any = None,
    paired: bool = False,
    time: float | None = None,
    panels: Sequence[str] | None = None,
    formats: Sequence[str] | None = None,
    out: Pathname | None = None,
    force: bool = False,
) -> Comparison:
    """Hold each condition against a reference, by default the first.

    Give a batch, or a dictionary from each condition to its result or list of replicates, as in
    `compare({"control": [a, b], "drug": [c, d]})`. A folder of results serves in place of either.
    The keywords are the flags of `levyfit compare`.
    """
    workspace = Workspace()
    folder = workspace.folder_for(out)
    options = dict(reference=reference, paired=paired, time=time, panels=panels, formats=formats, force=force)
    inputs = []
    aliases: dict[str, str] = {}
    for number, item in enumerate(results, 1):
        if isinstance(item, Mapping):
            for condition, replicates in item.items():
                inputs += labelled(str(condition), replicates, aliases)
        elif is_temporary(item):
            inputs += labelled(f"data set {number}", item, aliases)
        else:
            inputs.append(folder_of(item))
    text = call(["compare", f"--out={folder}", *flags(options), "--", *inputs], aliases)
    return Comparison(folder, text, workspace.keeper(out))


def is_temporary(item: object) -> bool:
    return isinstance(item, Result) and item._workspace is not None


def labelled(condition: str, replicates: Any, aliases: dict[str, str]) -> list[str]:
    """Return the arguments for a condition, and add to `aliases` a name for each of its temporary folders."""
    if "=" in condition:
        raise ValueError(f"the condition {condition!r} holds '='; name it without, or take it from a batch")
    if not isinstance(replicates, (list, tuple)):
        replicates = [replicates]
    if not replicates:
        raise ValueError(f"the condition {condition!r} has no results; give it some, or leave it out")
    for number, item in enumerate(replicates, 1):
        if is_temporary(item):
            aliases[folder_of(item)] = f"{condition} (replicate {number})"
    return [f"{condition}={folder_of(item)}" for item in replicates]


def folder_of(item: Any) -> str:
    if not isinstance(item, (str, os.PathLike)):
        raise TypeError(
            f"compare was given a {type(item).__name__}; give it what run or batch returns,"
            " as in compare({'control': [a, b], 'drug': [c, d]})"
        )
    return os.path.expanduser(str(os.fspath(item)))
