import numpy as np
import pytest
from conftest import quick_run, speed_of

import levyfit


@pytest.mark.parametrize("options", [
    {"pixel_size": np.float32(0.5), "z_size": None},
    {"input.pixel_size": 0.5},
    {"input": {"pixel_size": 0.5}},
    {"settings": {"input.pixel_size": 0.5}},
    {"settings": {"input.pixel_size": 7}, "pixel_size": 0.5},
    {"pixel_size": 500, "settings": {"output.length_unit": "mm"}},
    {"pixel_size": 0.5, "columns": "track=1,frame=2"},
])
def test_ways_to_give_a_setting(tracks, options):
    assert speed_of(levyfit.measure(tracks, frame_interval=0.05, **options)) == pytest.approx(1)


def test_keywords_beat_a_config(tracks, tmp_path):
    config = tmp_path / "lab.yaml"
    config.write_text("input: {frame_interval: 0.05, pixel_size: 7}")
    assert speed_of(levyfit.measure(tracks, config=config, pixel_size=3)) == pytest.approx(6)


def test_lists(tracks):
    tracks = tracks.assign(well=tracks["track"] // 10, cell=tracks["track"] % 10).drop(columns="track")
    result = quick_run(tracks, columns={"track": ["well", "cell"]}, rows=["cell>=3", "cell<5"])
    assert list(result.tracks["track_id"]) == ["0/3", "0/4", "1/3", "1/4"]


@pytest.mark.parametrize("options, words", [
    ({"pixle_size": 1}, 'did you mean "input.pixel_size"'),
    ({"length_unit": "mm"}, "input.length_unit or output.length_unit"),
    ({"pixel_size": [1, 2]}, "takes one"),
])
def test_mistakes_are_errors(tracks, options, words):
    with pytest.raises(levyfit.LevyfitError, match=words):
        levyfit.measure(tracks, **options)
