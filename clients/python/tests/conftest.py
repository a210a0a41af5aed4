"""Tracks whose speed is known by construction."""

import numpy as np
import pandas as pd
import pytest

import levyfit

TRACKS, FRAMES, INTERVAL = 20, 200, 0.05
QUICK = {"calibration.enabled": False, "sensitivity.enabled": False}


def swimmers(speed=2.0, seed=1):
    """Every step has the same length, and about one in ten follows a turn."""
    random = np.random.default_rng(seed)
    turns = (random.random((TRACKS, FRAMES)) < 0.1) * random.uniform(-np.pi, np.pi, (TRACKS, FRAMES))
    heading = np.cumsum(turns, axis=1) + random.uniform(-np.pi, np.pi, (TRACKS, 1))
    return pd.DataFrame({
        "track": np.repeat(np.arange(TRACKS), FRAMES),
        "frame": np.tile(np.arange(FRAMES), TRACKS),
        "x": np.cumsum(speed * INTERVAL * np.cos(heading), axis=1).ravel(),
        "y": np.cumsum(speed * INTERVAL * np.sin(heading), axis=1).ravel(),
    })


def speed_of(result):
    return result.estimates.loc["motion_speed", "value"]


def quick_run(data, **options):
    return levyfit.run(data, frame_interval=INTERVAL, settings=QUICK, **options)


@pytest.fixture
def tracks():
    return swimmers()


@pytest.fixture(scope="session")
def result():
    return quick_run(swimmers())
