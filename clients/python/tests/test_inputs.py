"""However the tracks are laid out, the program sees all of them, at their speed of 2."""

import numpy as np
import pandas as pd
import pytest
from conftest import FRAMES, INTERVAL, TRACKS, quick_run, speed_of

import levyfit


def positions(tracks):
    return tracks[["x", "y"]].to_numpy().reshape(TRACKS, FRAMES, 2)


def deeplabcut(tracks):
    animals = [f"mouse{number}" for number in range(TRACKS)]
    columns = pd.MultiIndex.from_product(
        [["net"], animals, ["body"], ["x", "y", "likelihood"]], names=["scorer", "individuals", "bodyparts", "coords"]
    )
    values = np.dstack([positions(tracks), np.ones((TRACKS, FRAMES))])
    return pd.DataFrame(values.swapaxes(0, 1).reshape(FRAMES, -1), columns=columns)


LAYOUTS = {
    "plain": lambda t: t,
    "shuffled": lambda t: t.sample(frac=1, random_state=1),
    "named index": lambda t: t.set_index("track"),
    "two levels": lambda t: t.set_index(["track", "frame"]),
    "index that is also a column": lambda t: t.set_index("frame", drop=False),
    "unnamed levels": lambda t: pd.concat({key: part.drop(columns="track") for key, part in t.groupby("track")}),
    "pivoted": lambda t: t.pivot(index="frame", columns="track"),
    "nullable and categorical": lambda t: t.convert_dtypes().astype({"track": "category"}),
    "a column with a number for its name": lambda t: pd.concat([t, pd.Series("note", t.index)], axis="columns"),
    "DeepLabCut": deeplabcut,
    "track, frame, axis": positions,
    "frame, track, axis": lambda t: positions(t).swapaxes(0, 1),
    "an array for each track": lambda t: list(positions(t)),
    "records": lambda t: t.to_records(index=False),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(tracks, layout):
    measured = levyfit.measure(LAYOUTS[layout](tracks), frame_interval=INTERVAL)
    assert measured.results["data"]["tracks"] == TRACKS
    assert measured.results["data"]["points"] == TRACKS * FRAMES
    assert speed_of(measured) == pytest.approx(2, rel=1e-12)


@pytest.mark.parametrize("start", [pd.Timestamp("2024-03-31 01:59:55", tz="Europe/Berlin"), pd.Timedelta(0)])
def test_times_in_the_index_run_on_through_daylight_saving(tracks, start):
    times = pd.Index(start + pd.to_timedelta(tracks.pop("frame") * 50, unit="ms")).rename(None)
    measured = levyfit.measure(tracks.set_index(times))
    assert measured.results["data"]["units"]["time"] == "s"
    assert speed_of(measured) == pytest.approx(2)


def test_missing_and_masked_points_are_skipped(tracks):
    masked = np.ma.masked_array(positions(tracks))
    masked[3, -7:] = np.ma.masked
    tracks.loc[:6] = np.nan
    for data in tracks, masked:
        assert levyfit.measure(data).results["data"]["points"] == TRACKS * FRAMES - 7


def test_no_digit_is_lost(tracks):
    tracks[["x", "y"]] = 1 + tracks[["x", "y"]] * 1e-11
    expected = np.linalg.norm(np.diff(positions(tracks), axis=1), axis=2).mean()
    assert levyfit.measure(tracks).results["data"]["mean_step"] == pytest.approx(expected, rel=1e-12, abs=0)


def test_unusual_column_names(tracks):
    tracks.columns = ['#cell, "no"', "when=", "a+b", "höhe"]
    columns = dict(zip(["track", "frame", "x", "y"], tracks.columns))
    assert speed_of(levyfit.measure(tracks, columns=columns, frame_interval=INTERVAL)) == pytest.approx(2)


def test_unusual_ids_come_back_as_they_were(tracks):
    ids = ["#1", "<script>x</script>", "a,b", "=1+1", "-/-", "007", 'q"r', "é;x", "'z"]
    ids += [f"cell {number}" for number in range(TRACKS - len(ids))]
    result = quick_run(tracks.assign(track=np.repeat(ids, FRAMES)))
    assert sorted(result.tracks["track_id"]) == sorted(ids)
    assert "<script>" not in result._repr_html_()


def test_paths_go_through_no_shell(tracks, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = "-my $HOME; tracks.csv"
    tracks.to_csv(name, index=False)
    for path in name, tmp_path / name, ["*.csv"]:
        assert speed_of(levyfit.measure(path, frame_interval=INTERVAL)) == pytest.approx(2)


@pytest.mark.parametrize("data, error, words", [
    ({"x": [1]}, TypeError, "of type dict"),
    (pd.DataFrame(np.ones((5, 4))), ValueError, "name them"),
    (np.ones((3, 2, 50)), ValueError, r"\(track, frame, axis\)"),
])
def test_other_data_are_refused(data, error, words):
    with pytest.raises(error, match=words):
        levyfit.measure(data)
