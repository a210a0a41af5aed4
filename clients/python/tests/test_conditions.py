import pandas as pd
import pytest
from conftest import QUICK, quick_run, speed_of, swimmers

import levyfit


def speed_row(comparison):
    return comparison.table.set_index("quantity").loc["motion_speed"]


def test_a_data_frame_becomes_a_comparison():
    films = [("+/+", 1, 2), ("+/+", 2, 8), ("#dose=1, <b>", 1, 4), ("#dose=1, <b>", 2, 36)]
    tracks = pd.concat(swimmers(speed, seed=speed).assign(genotype=name, day=day) for name, day, speed in films)
    batch = levyfit.batch(tracks, condition="genotype", replicate="day", frame_interval=0.05, settings=QUICK)
    assert list(batch.summary["motion_speed"]) == pytest.approx([2, 8, 4, 36])
    assert "<b>" not in batch._repr_html_()
    row = speed_row(levyfit.compare(batch, paired=True))
    assert list(row[["condition", "reference", "method"]]) == ["#dose=1, <b>", "+/+", "paired"]
    assert row["ratio"] == pytest.approx(3)  # the geometric mean of 2 and 4.5

    one = batch["+/+ 2"]
    shown = one.estimates["value"]
    in_summary = batch.summary.iloc[1][shown.index].astype(float)
    assert list(shown) == pytest.approx(list(in_summary), nan_ok=True)
    del batch
    assert (one.folder / "report.html").exists()


def test_the_first_category_is_the_reference():
    tracks = pd.concat([swimmers(6).assign(treatment="drug"), swimmers(2).assign(treatment="control")])
    tracks["treatment"] = pd.Categorical(tracks["treatment"], ["control", "drug"])
    batch = levyfit.batch(tracks, condition="treatment", frame_interval=0.05, from_=0, settings=QUICK)
    assert set(levyfit.compare(batch).table["reference"]) == {"control"}


def test_results_go_straight_to_compare(result):
    fast = [quick_run(swimmers(speed, seed=speed)) for speed in (4, 9)]
    comparison = levyfit.compare({"fast": fast, "slow": result}, reference="slow")
    assert speed_row(comparison)["ratio"] == pytest.approx(3)  # the geometric mean of 4 and 9, over 2
    assert "srcdoc" in comparison._repr_html_()
    row = speed_row(levyfit.compare(result, fast[0]))
    assert (row["condition"], row["ratio"]) == ("data set 2", pytest.approx(2))


def test_a_failed_data_set_is_a_warning_unless_all_fail(tracks, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tracks.to_csv("good.csv", index=False)
    sheet = pd.DataFrame({"file": ["good.csv", "absent.csv"], "frame_interval": [0.1, None]})
    with pytest.warns(levyfit.LevyfitWarning, match="1 of 2 data sets failed"):
        batch = levyfit.batch(sheet, settings=QUICK)
    assert speed_of(batch["good"]) == pytest.approx(1)
    with pytest.raises(levyfit.LevyfitError, match="absent failed"):
        batch["absent"]
    with pytest.raises(levyfit.LevyfitError, match="2 of 2 data sets failed"):
        levyfit.batch(sheet, columns={"x": "nose"})


def test_mistakes_name_the_remedy(tracks, result):
    with pytest.raises(ValueError, match="is no column"):
        levyfit.batch(tracks, condition="drug")
    with pytest.raises(ValueError, match="rows without a condition"):
        levyfit.batch(tracks.assign(drug=None), condition="drug")
    with pytest.raises(TypeError, match="what run or batch returns"):
        levyfit.compare({"a": tracks, "b": result})
    with pytest.raises(ValueError, match="holds '='"):
        levyfit.compare({"dose=1": result})
