"""What the commands return."""

from __future__ import annotations

import html
import json
import shutil
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from . import _tables
from ._process import LevyfitError
from ._workspace import Pathname, Workspace


class Measurement:
    """How tracks spread. `results` is the JSON, in which an open quantity still has a value."""

    def __init__(self, results: dict[str, Any]) -> None:
        self.results = results

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """Each quantity with its 95% interval. One that is not established is NaN."""
        return _tables.estimates(self.results)

    @cached_property
    def curves(self) -> pd.DataFrame:
        """The MSD, the running D and the other curves over time, with 95% intervals."""
        return _tables.curves(self.results)

    def __repr__(self) -> str:
        return f"Motion: {self.results['motion']['kind']}\n{self.estimates}"

    def _repr_html_(self) -> str | None:
        return f"<p>Motion: {html.escape(self.results['motion']['kind'])}</p>{self.estimates.to_html(na_rep='')}"


class Stored:
    """Results in a `folder`. Without `out`, that lasts only as long as this object."""

    def __init__(self, folder: Path, text: str, workspace: Workspace | None) -> None:
        self.folder = folder
        self._text = text.strip()
        self._workspace = workspace

    def save(self, folder: Pathname) -> Path:
        """Copy every file to a new or empty folder, and return that."""
        target = Path(folder).expanduser()
        if target.exists() and any(target.iterdir()):
            raise FileExistsError(f"{target} is not empty; name a new folder")
        shutil.copytree(self.folder, target, dirs_exist_ok=True)
        return target

    def __fspath__(self) -> str:
        return str(self.folder)

    def __repr__(self) -> str:
        return self._text

    def _json(self, name: str) -> dict[str, Any]:
        return dict(json.loads((self.folder / name).read_bytes()))

    def _page(self, name: str) -> str | None:
        """Return a page in a frame of its own, so that its styles and the notebook's stay apart."""
        path = self.folder / name
        if not path.exists():
            return None
        page = html.escape(path.read_text(encoding="utf-8"))
        style = "width: 100%; height: 720px; border: 0; background: white"
        return f'<iframe title="levyfit" sandbox style="{style}" srcdoc="{page}"></iframe>'


class Result(Stored, Measurement):
    """The analysis of one data set. A notebook shows its report."""

    def __init__(self, folder: Path, text: str, workspace: Workspace | None) -> None:
        Stored.__init__(self, folder, text, workspace)
        Measurement.__init__(self, self._json("results.json"))
        # These are read at once, since a later run may replace the files.
        self.tracks = _tables.read_table(folder / "per_track.csv")
        self.runs = _tables.read_table(folder / "runs.csv")
        self._html = self._page("report.html")

    def _repr_html_(self) -> str | None:
        return self._html


class Batch(Stored):
    """Many analyses. `summary` has a row for each, and `batch[name]` is its Result."""

    def __init__(self, folder: Path, workspace: Workspace | None) -> None:
        self.summary = _tables.read_table(folder / "summary.csv")
        columns = ["name", "condition", "replicate", "status", "reason", "regime", "motion_kind", "tracks", "warnings"]
        self._brief = self.summary[columns].dropna(axis="columns", how="all")
        super().__init__(folder, self._brief.to_string(na_rep="", index=False), workspace)

    def __getitem__(self, name: str) -> Result:
        for row in self.summary[self.summary["name"] == name].itertuples():
            if row.status != "ok":
                raise LevyfitError(f"{name} failed: {row.reason}")
            folder = self.folder / row.folder
            return Result(folder, f"The results of {name} are in {folder}", self._workspace)
        raise KeyError(f"the batch has no data set {name!r}; its names are {list(self.summary['name'])}")

    def _repr_html_(self) -> str:
        return str(self._brief.to_html(na_rep="", index=False))


class Comparison(Stored):
    """Conditions against a reference. `table` has a row for each quantity, and `results` is the JSON."""

    def __init__(self, folder: Path, text: str, workspace: Workspace | None) -> None:
        super().__init__(folder, text, workspace)
        self.results = self._json("comparison.json")
        self.table = _tables.read_table(folder / "comparison.csv")
        self._html = self._page("comparison.html")

    def _repr_html_(self) -> str | None:
        return self._html
