"""Writes the sample sheet of a batch from a data frame."""

from __future__ import annotations

import csv
import os
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from ._inputs import plain, write_frame


def split(tracks: pd.DataFrame, roles: Mapping[str, str], folder: Path) -> str:
    """Write a file for each condition and replicate, and return the sheet that lists them."""
    table = plain(tracks)
    for role, column in roles.items():
        if column not in table.columns:
            raise ValueError(f"{role}={column!r} is no column; the columns are {list(table.columns)}")
        if table[column].isna().any():
            raise ValueError(f"the column {column!r} has rows without a {role}; fill them in, or drop them")
    columns = list(roles.values())
    if "condition" in roles and table[roles["condition"]].dtype == "category":
        table = table.sort_values(roles["condition"], kind="stable")  # so that the first category is the reference
    numbers = table.groupby(columns, sort=False, observed=True).ngroup()
    rows: list[dict[str, str]] = []
    for number in numbers.unique():
        part = table[numbers == number]
        labels = {role: str(part[column].iloc[0]) for role, column in roles.items()}
        file = f"tracks{len(rows) + 1}.csv"
        write_frame(part.drop(columns=columns), folder / file)
        rows.append({"file": file, "name": " ".join(labels.values()), **labels})
    return write(pd.DataFrame(rows), folder)


def relocate(sheet: pd.DataFrame, folder: Path) -> str:
    """Write a sheet whose paths start from the working folder."""
    table = plain(sheet)
    if "name" not in table.columns:
        table["name"] = table["file"].map(lambda file: os.path.splitext(file)[0], na_action="ignore")
    table["file"] = table["file"].map(lambda file: os.path.abspath(os.path.expanduser(file)), na_action="ignore")
    return write(table, folder)


def write(sheet: pd.DataFrame, folder: Path) -> str:
    path = folder / "samples.csv"
    sheet.to_csv(path, index=False, quoting=csv.QUOTE_NONNUMERIC)
    return str(path)
