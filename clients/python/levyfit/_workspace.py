"""The temporary folder of one call."""

from __future__ import annotations

import os
import shutil
import tempfile
import weakref
from pathlib import Path
from typing import NoReturn, Union

Pathname = Union[str, "os.PathLike[str]"]


class Workspace:
    """A folder that is removed once nothing refers to this object."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="levyfit-"))
        self.aliases = {f"{self.path}{os.sep}": ""}
        weakref.finalize(self, remove, self.path, os.getpid())

    def __reduce__(self) -> NoReturn:
        raise TypeError("these results are in a temporary folder, and cannot be pickled; give out= to keep them")

    def folder_for(self, out: Pathname | None) -> Path:
        """Return the folder for results: `out`, or else one in here."""
        if out is None:
            return self.path / "results"
        return Path(out).expanduser().absolute()

    def keeper(self, out: Pathname | None) -> Workspace | None:
        """Return what results must hold on to, so that their folder stays."""
        return self if out is None else None


def remove(path: Path, owner: int) -> None:
    if os.getpid() == owner:  # a forked process leaves its parent's folders alone
        shutil.rmtree(path, ignore_errors=True)
