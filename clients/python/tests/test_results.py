import html
import math
import pickle

import pytest
from conftest import TRACKS, quick_run

import levyfit


def test_tables(result):
    assert list(result.tracks["track_id"]) == list(range(TRACKS))
    assert result.tracks["speed"].to_numpy() == pytest.approx(2)
    assert result.runs["censored"].dtype == bool
    assert result.runs["speed"].median() == pytest.approx(2, rel=0.02)
    first = result.curves.query("curve == 'msd'").iloc[0]
    assert (first["t"], first["value"]) == pytest.approx((0.05, 0.1**2), rel=0.01)


def test_an_open_quantity_has_no_number():
    estimates = levyfit.Measurement({"estimates": {
        "alpha": {"value": 0.5, "low": 0.1, "high": 0.9, "unit": "", "open": True},
        "mu": {"value": 2, "low": 1, "high": None, "unit": "s"},
        "d_eff": None,
        "spread_time": 10,
    }}).estimates
    assert list(estimates.index) == ["alpha", "mu", "d_eff"]
    assert list(estimates["established"]) == [False, True, False]
    assert estimates.loc[["alpha", "d_eff"], ["value", "low", "high"]].isna().all(axis=None)
    assert list(estimates.loc["mu"]) == [2, 1, math.inf, "s", True]


def test_the_display_is_the_report(result):
    page = result._repr_html_().split('srcdoc="')[1].split('"')[0]
    assert html.unescape(page) == (result.folder / "report.html").read_text(encoding="utf-8")


def test_without_a_report_the_display_is_text(tracks):
    result = quick_run(tracks, report={"enabled": False})
    assert result._repr_html_() is None
    assert "20 tracks, 4,000 points" in repr(result)


def test_a_temporary_folder_lasts_as_long_as_the_result(tracks, tmp_path):
    result = quick_run(tracks)
    folder = result.folder
    (folder / "another.html").write_text("a page")
    names = sorted(path.relative_to(folder) for path in folder.rglob("*"))
    result.save(tmp_path)
    with pytest.raises(FileExistsError):
        result.save(tmp_path)
    with pytest.raises(TypeError, match="give out="):
        pickle.dumps(quick_run(tracks))
    del result
    assert not folder.parent.exists()
    assert sorted(path.relative_to(tmp_path) for path in tmp_path.rglob("*")) == names


def test_out_stays_and_guards_the_users_files(tracks, tmp_path):
    (tmp_path / "runs.csv").write_text("mine")
    with pytest.raises(levyfit.LevyfitError, match="runs.csv"):
        quick_run(tracks, out=tmp_path)
    copy = pickle.loads(pickle.dumps(quick_run(tracks, out=tmp_path, force=True)))
    assert copy.folder == tmp_path
    assert (tmp_path / "report.html").exists()
