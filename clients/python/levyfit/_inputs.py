"""Writes data frames and arrays as files that the program reads."""

from __future__ import annotations

import csv
import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd


def stage(data: Any, folder: Path) -> list[str]:
    """Return the paths of a data frame, an array, a path or a list of them."""
    if not isinstance(data, (list, tuple)) and not hasattr(data, "__next__"):
        return [stage_one(data, folder / "tracks")]
    return [stage_one(item, folder / f"tracks{number}") for number, item in enumerate(data, 1)]


def stage_one(data: Any, stem: Path) -> str:
    if isinstance(data, (str, os.PathLike)):
        return os.path.expanduser(str(os.fspath(data)))
    if isinstance(data, pd.DataFrame):
        return write_frame(data, stem.with_suffix(".csv"))
    if isinstance(data, np.ndarray):
        return write_array(data, stem.with_suffix(".npz"))
    raise TypeError(
        f"the tracks are of type {type(data).__name__}; give a pandas data frame, a NumPy array, a path or a list"
        " of those"
    )


def write_frame(frame: pd.DataFrame, path: Path) -> str:
    if "bodyparts" in frame.columns.names:
        frame.to_csv(path)  # which is DeepLabCut's own CSV
    else:
        # Quotes keep a row that begins with # from being a comment.
        plain(frame).to_csv(path, index=False, quoting=csv.QUOTE_NONNUMERIC)
    return str(path)


def plain(frame: pd.DataFrame) -> pd.DataFrame:
    """Return a frame with one row of column names, and with whatever its index says among the columns."""
    if len(frame.columns) > 0 and pd.api.types.is_numeric_dtype(frame.columns):
        raise ValueError("the data frame's columns have only numbers; name them, as in ['track', 'frame', 'x', 'y']")
    table = frame.reset_index(drop=True)
    table.columns = [column_name(label) for label in frame.columns]
    for level, label in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        only_numbers_rows = label is None and frame.index.nlevels == 1 and pd.api.types.is_integer_dtype(values)
        if label is None:
            label = "time" if values.dtype.kind in "mM" else f"level_{level}"
        # trackpy has the frame both in the index and in a column.
        if not only_numbers_rows and str(label) not in table.columns:
            table[str(label)] = values
    return table


def column_name(label: Any) -> str:
    parts = label if isinstance(label, tuple) else (label,)
    return "_".join(str(part) for part in parts if part != "")


def write_array(array: Any, path: Path) -> str:
    if hasattr(array, "mask") and array.dtype.names is None:
        array = array.astype(float).filled(np.nan)
    if array.ndim != 3:
        np.savez(path, tracks=array)
    elif array.shape[2] in (2, 3):
        # The program expects frames first, and warns if the steps say otherwise.
        np.savez(path, positions=array.swapaxes(0, 1), track=np.arange(len(array)))
    else:
        raise ValueError(f"the array has the shape {array.shape}; it must be (track, frame, axis), with 2 or 3 axes")
    return str(path)
