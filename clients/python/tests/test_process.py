import os
import signal
import subprocess
import tempfile
import threading

import pytest
from conftest import quick_run

import levyfit


def test_an_error_has_the_programs_message(tracks):
    with pytest.raises(levyfit.LevyfitError, match=r'^tracks\.csv: .*x="nose"') as raised:
        levyfit.run(tracks, columns={"x": "nose"})
    assert raised.value.status == 1


@pytest.mark.parametrize("command", [quick_run, levyfit.measure])
def test_a_warning_comes_once_and_whole_at_the_callers_line(tracks, command):
    tracks["x"] += tracks["frame"]
    with pytest.warns(levyfit.LevyfitWarning) as caught:
        result = command(tracks)
    [message] = [doubt["message"] for doubt in result.results["warnings"] if doubt["code"] == "drift"]
    [warning] = [warning for warning in caught if str(warning.message).startswith("drift:")]
    assert str(warning.message) == f"drift: {message}"
    assert os.path.dirname(warning.filename) == os.path.dirname(__file__)


@pytest.mark.skipif(os.name == "nt", reason="it needs signals")
def test_ctrl_c_stops_the_program_and_leaves_nothing(tracks, tmp_path, monkeypatch):
    started = []

    class Interrupted(subprocess.Popen):
        def __init__(self, arguments, **options):
            super().__init__(arguments, **options)
            if arguments[1] == "run":
                started.append(self)
                threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()

    monkeypatch.setattr(subprocess, "Popen", Interrupted)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores Ctrl-C
    try:
        with pytest.raises(KeyboardInterrupt):
            levyfit.run(tracks, effort=10, workers=1)
    finally:
        signal.signal(signal.SIGINT, before)
    assert started[0].returncode == 130
    assert not list(tmp_path.iterdir())
