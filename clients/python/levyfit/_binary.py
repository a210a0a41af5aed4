"""Finds the levyfit program."""

from __future__ import annotations

import os
import shutil
from importlib import metadata
from pathlib import Path

NAME = "levyfit.exe" if os.name == "nt" else "levyfit"


def find_binary() -> str:
    """Return the path of the program that was installed with this package, or else of the one on the PATH."""
    # A notebook's kernel often lacks its own environment on the PATH, so the installer's record comes first.
    site = Path(__file__).parent.parent
    candidates: list[str] = []
    for installed in metadata.distributions(name="levyfit", path=[str(site)]):
        candidates.append(str(site / "bin" / NAME))  # where pip install --target puts it, unlike its record
        candidates += [str(file.locate()) for file in installed.files or [] if file.name == NAME]
    for candidate in candidates:
        if os.path.isfile(candidate):
            return os.path.realpath(candidate)
    found = shutil.which(NAME)
    if found is None:
        raise FileNotFoundError("the levyfit program is missing; install the wheel again, or put levyfit on the PATH")
    return found
