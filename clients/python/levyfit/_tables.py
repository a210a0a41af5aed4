"""Turns the program's tables and JSON into data frames."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

TEXT_COLUMNS = ("track_id", "name", "file", "folder", "condition", "reference", "replicate")
# The JSON has this word where the files name no unit.
UNNAMED = re.compile(r"(^|[/( ])unit($|[/)^²³])")
# These keep their rows where they are null, as all of `estimates` do.
ALWAYS_LISTED = {
    "motion": ("d", "msd_exponent", "persistence_time"),
    "runs": ("turn_rate", "rest_share", "curving", "d_eff"),
}


def read_table(path: Path) -> pd.DataFrame:
    """Read a CSV file, in which only an empty cell is missing."""
    table = pd.read_csv(
        path,
        dtype=dict.fromkeys(TEXT_COLUMNS, str),
        keep_default_na=False,
        na_values=[""],
        float_precision="round_trip",
        low_memory=False,
    )
    for column in table.columns.intersection(TEXT_COLUMNS):
        # The apostrophe is there for spreadsheets only.
        table[column] = table[column].replace(r"^'(?=\s*[=+@-])", "", regex=True)
    if "track_id" in table and table["track_id"].astype(str).str.fullmatch(r"0|-?[1-9][0-9]{0,17}").all():
        table["track_id"] = table["track_id"].astype("int64")
    return table


def estimates(results: Mapping[str, Any]) -> pd.DataFrame:
    """List the quantities, under the names that they have in a batch's summary."""
    rows = {}
    for section in ("estimates", "motion", "runs"):
        for key, item in (results.get(section) or {}).items():
            is_quantity = isinstance(item, dict) and "value" in item
            is_listed = section == "estimates" or key in ALWAYS_LISTED[section]
            if is_quantity or item is None and is_listed:
                name = f"{section}_{key}" if section == "motion" or (section, key) == ("runs", "d_eff") else key
                rows[name] = quantity(item or {})
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("quantity")


def quantity(item: Mapping[str, Any]) -> dict[str, Any]:
    established = item.get("value") is not None and not item.get("open")
    value, low, high = interval(item) if established else (math.nan,) * 3
    unit = item.get("unit", "")
    if UNNAMED.search(unit):
        unit = ""
    return {"value": value, "low": low, "high": high, "unit": unit, "established": established}


def interval(item: Mapping[str, Any]) -> tuple[float, ...]:
    low = -math.inf if item["low"] is None else item["low"]
    high = math.inf if item["high"] is None else item["high"]
    return float(item["value"]), float(low), float(high)


def curves(results: Mapping[str, Any]) -> pd.DataFrame:
    """List the points of the motion's curves, one below the other."""
    rows = []
    for name, points in (results["motion"].get("curves") or {}).items():
        rows += [(name, point["t"], *interval(point)) for point in points or [] if isinstance(point, dict)]
    return pd.DataFrame(rows, columns=["curve", "t", "value", "low", "high"])
