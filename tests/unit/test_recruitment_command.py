"""``shigen recruitment`` gives what the library gives."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from shigen._cli import main
from shigen._cli import recruitment as command
from shigen.recruitment import bootstrap, fit_curve
from shigen.recruitment._curves import CURVES
from shigen.recruitment._estimate import AUTOCORRELATIONS
from shigen.recruitment._likelihood import LOSSES

YEARS = np.arange(2001, 2010)
SSB = np.array([10, 20, 30, 40, 50, 60, 35, 15, 45.0])
RECRUITS = np.array([21, 38, 63, 70, 66, 74, 58, 33, 80.0])


@pytest.fixture
def run(tmp_path, capsys):
    def run(*flags, status=0, **columns):
        table = pd.DataFrame({"year": YEARS, "SSB": SSB, "recruits": RECRUITS} | columns)
        table.to_csv(tmp_path / "stock.csv", index=False)
        words = ["recruitment", tmp_path / "stock.csv", "--replicates", 50, *flags]
        assert main(list(map(str, words))) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out) if "--json" in flags else out

    return run


def test_every_method_is_offered():
    offered = command.CURVES, command.LOSSES, command.AUTOCORRELATIONS
    assert offered == (CURVES, LOSSES, AUTOCORRELATIONS)


def test_the_best_fit_is_checked_by_default(run):
    data = run("--json")
    assert len(data["candidates"]) == 15
    assert data["fit"]["aicc"] == data["candidates"][0]["aicc"]
    assert any("--lag" in note for note in data["notes"])
    manual = (Path(__file__).parents[2] / "docs/commands/recruitment.md").read_text("utf-8")
    assert {*data, *data["fit"], *data["residuals"]} <= set(re.findall(r"`(\w+)`", manual))


def test_the_flags_reach_the_library(run):
    flags = "--curve ricker --loss L1 --autocorrelation two_step --lag 1 --exclude 2003"
    data = run(*f"{flags} --unfished-spr 2 --bootstrap parametric --seed 4 --json".split())
    method = {"loss": "L1", "autocorrelation": "two_step", "exclude": 2003, "unfished_spr": 2}
    fit = fit_curve(SSB[:-1], RECRUITS[1:], "ricker", years=YEARS[:-1], **method)
    for name in ("a", "b", "rho", "steepness"):
        assert data["fit"][name] == pytest.approx(getattr(fit, name))
    table = bootstrap(fit, method="parametric", replicates=50, seed=4).interval()
    assert data["bootstrap"]["intervals"][0]["upper"] == pytest.approx(table.loc["a", "upper"])


def test_a_missing_value_is_left_out_with_a_note(run):
    assert "Left out: 2003." in run("--lag", 1, recruits=np.where(YEARS == 2004, np.nan, RECRUITS))


def test_a_zero_is_refused_and_the_lag_explained(run):
    error = run("--lag", 2, recruits=np.where(YEARS == 2004, 0, RECRUITS), status=1)
    assert "stock.csv: recruits is 0 in year 2002" in error
    assert "the recruits of 2001 are in the row of 2003" in error


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--lag -1", "lag must be at least 0"),
        ("--lag 5", "Too few points"),
        ("--replicates 0", "--replicates must be at least 1"),
        ("--exclude 1999", "exclude holds 1999"),
        ("--loss L1 --autocorrelation joint", "needs least squares"),
    ],
)
def test_bad_flags_are_named(run, flags, message):
    assert message in run(*flags.split(), status=1)


def test_an_exact_fit_is_still_reported(run):
    data = run("--json", recruits=2 * np.minimum(SSB, 33))
    assert data["fit"]["b"] == pytest.approx(33)
    assert data["bootstrap"] is None


def test_out_writes_every_file_for_a_boundary_fit_and_overwrites_none(run, tmp_path):
    flags = "--curve", "beverton_holt", "--lang", "ja", "--out", tmp_path / "out"
    assert "b → ∞" in run(*flags, recruits=RECRUITS / SSB**2)
    assert len(list((tmp_path / "out").glob("*.png"))) == 9
    assert len(pd.read_csv(tmp_path / "out/bootstrap.csv")) == 50
    assert "--force" in run(*flags, status=1)


LONG = {
    "year": np.arange(2000, 2013),
    "SSB": [10, 30, 50, 70] * 3 + [20],
    "recruits": [90, 41, 118, 165, 155, 38, 125, 42, 38, 9, 33, 37, 44],
}


def test_regimes_start_in_the_row_that_holds_their_first_recruits(run, tmp_path):
    flags = ["--lag", 1, "--regimes", 2007, "--regime-keys", "high,low", "--differing", "a"]
    data = run(*flags, "--curve", "ricker", "--loss", "L2", "--scan-shift", "--json", **LONG)
    regimes = data["regimes"]
    assert [row["years"] for row in regimes["estimates"]] == ["2001–2006", "2007–2012"]
    assert (regimes["keys"], regimes["differing"]) == (["high", "low"], ["a"])
    assert regimes["aicc"] in [row["aicc"] for row in data["regime_candidates"]]
    assert data["shift_scan"]["start_year"] == 2007
    assert "other" not in data["note_kinds"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--differing", "a"], "needs --regimes"),
        (["--regimes", 2005, "--differing", "c"], "--differing must be one of"),
        (["--regimes", 2005, "--regime-keys", "0,1,0"], "one key more"),
        (["--regimes", 2009], "run from 2001 to 2009"),
    ],
)
def test_impossible_regimes_are_refused(run, flags, message):
    assert message in run(*flags, status=1)


def test_excluded_years_are_given_both_ways(run):
    text = run("--lag", 2, "--exclude", "2003-2004", **LONG)
    assert "the spawning of 2003–2004, which is the recruitment of 2005–2006" in text


def test_an_age_in_the_header_warns_first_until_a_lag_is_given(tmp_path, capsys):
    pd.DataFrame(LONG).rename(columns={"recruits": "Recruitment (age 2)"}).to_csv(
        file := tmp_path / "sr.csv", index=False
    )
    words = ["recruitment", str(file), "--replicates", "20", "--autocorrelation", "none"]
    main(words)
    assert re.match("Warning: .*--lag 2", capsys.readouterr().out)
    main([*words, "--lag", "2"])
    assert "Warning" not in capsys.readouterr().out


def test_without_years_what_needs_them_is_absent(tmp_path, capsys):
    pd.DataFrame({"SSB": SSB, "recruits": RECRUITS}).to_csv(
        file := tmp_path / "sr.csv", index=False
    )
    words = ["recruitment", str(file), "--replicates", "20"]
    assert main([*words, "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert {row["autocorrelation"] for row in data["candidates"]} == {"none"}
    assert data["residuals"]["trend"] is None
    assert set(data["residuals"]["correlations"]) == {None}
    assert data["residuals"]["shapiro_p"] > 0
    assert main([*words, "--autocorrelation", "joint"]) == 1
    assert "needs years" in capsys.readouterr().err
