"""Says how tracked organisms move and spread, and whether that is a Lévy walk.

    result = levyfit.run(tracks, frame_interval=0.05)

The work is done by the levyfit program, which is installed with this package.
"""

from ._binary import find_binary
from ._commands import batch, compare, measure, run
from ._process import LevyfitError, LevyfitWarning
from ._results import Batch, Comparison, Measurement, Result

__all__ = [
    "Batch",
    "Comparison",
    "LevyfitError",
    "LevyfitWarning",
    "Measurement",
    "Result",
    "batch",
    "compare",
    "find_binary",
    "measure",
    "run",
]
