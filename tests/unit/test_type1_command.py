"""``shigen type1`` gives what the library gives, and says what it chose."""

import json
import re

import pandas as pd
import pytest

from shigen import simulated
from shigen._cli import build_parser, main
from shigen._cli._abbreviations import spelt_out
from shigen._summary import format_estimate
from shigen.recruitment import fit_curve
from shigen.type1 import AgeModel, find_msy, project

STOCK = simulated.stock().assessment
QUICK = "--natural-mortality 0.3 --replicates 40 --horizon 40 --years 11 --no-diagnostics"


@pytest.fixture
def command(tmp_path, capsys):
    (folder := tmp_path / "stock").mkdir()
    tables = {"catch": simulated.stock().observed_catch, "weight": STOCK.weight}
    for name, values in (tables | {"maturity": STOCK.maturity}).items():
        pd.DataFrame(values, STOCK.ages, STOCK.years).to_csv(folder / f"{name}.csv")

    def run(flags="", *more, status=0):
        assert main(["type1", str(folder), *QUICK.split(), *flags.split(), *more]) == status
        printed = capsys.readouterr()
        if status:
            return printed.err
        return json.loads(printed.out) if "--json" in flags else printed.out

    return run


def library(fit=(), model=(), draws=(), rule=(), future=()):
    pairs = STOCK.stock_recruit_pairs()
    curve = fit_curve(pairs["ssb"], pairs["recruits"], years=pairs["year"], **dict(fit))
    stock = AgeModel(STOCK, curve, **dict(model))
    points = find_msy(stock, replicates=40, horizon=40, **dict(draws))
    rule = points.rule(**dict(rule))
    projected = project(stock, rule, years=11, replicates=40, **dict(draws), **dict(future))
    return {
        "abc": projected.abc,
        "abc_year": projected.abc_year,
        "abc_upper": projected.abc_interval()[1],
        "msy": points.msy,
        "ssb_msy": points.ssb_msy,
        "f_msy_multiplier": points.f_msy_multiplier,
        "ssb_limit": rule.ssb_limit,
        "ssb_ban": rule.ssb_ban,
    }


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("", {}),
        ("--curve ricker --loss L1", {"fit": {"curve": "ricker", "loss": "L1"}}),
        (
            "--autocorrelation two_step --exclude 1993",
            {"fit": {"autocorrelation": "two_step", "exclude": [1993]}},
        ),
        (
            "--current-f-years 2010-2011 --biology-years 2000",
            {"model": {"current_f_years": [2010, 2011], "biology_years": [2000]}},
        ),
        ("--seed 7 --resample", {"draws": {"seed": 7, "resample": True}}),
        ("--beta 0.65 --limit lowest", {"rule": {"beta": 0.65, "limit": "lowest"}}),
        ("--limit 40000 --ban 0", {"rule": {"limit": 40_000, "ban": 0}}),
        ("--first-rule-year 2024", {"future": {"first_rule_year": 2024}}),
        (
            "--known-recruits 2024=9e4 --fixed-catch 2024=15000",
            {"future": {"recruits": {2024: 9e4}, "catches": {2024: 15_000}}},
        ),
    ],
)
def test_flags_reach_the_library(command, flags, options):
    expected, result = library(**options), command(f"--json {flags}")
    assert {key: result[key] for key in expected} == pytest.approx(expected)


def test_a_limit_may_be_any_share_of_msy(command):
    result = command("--json --limit 100% --ban ６０％")
    points = result["reference_points"]
    assert (result["ssb_limit"], result["ssb_ban"]) == (points[0]["ssb"], points[1]["ssb"])


def test_the_tables_include_the_chosen_beta(command):
    result = command("--json --beta 0.75")
    catches = {row["beta"]: row["catch_year_1"] for row in result["beta_summary"]}
    assert catches[0.75] == pytest.approx(result["abc"])


def test_the_full_summary_marks_every_default(command):
    text = command("--beta 0.8 --full")
    assert re.match(r"Warning: The F of 2023 is assumed.*\n\n?(Warning.*\n+)*ABC for 2025", text)
    assert re.search(r"^Mohn’s ρ of SSB +-0.002$", text, re.M)
    rows = {flag: rest for flag, *rest in re.findall(r"^--(\S+) +(\S+) +(yes|no)$", text, re.M)}
    assert {"curve", "horizon", "limit", "years", "fixed-catch", "seed"} <= set(rows)
    assert {"method", "bootstrap", "inner-replicates"}.isdisjoint(rows)
    assert rows["beta"] == ["0.8", "no"]
    assert rows["terminal-years"] == ["2020,2021,2022", "yes"]
    assert rows["first-rule-year"] == ["2025", "yes"]


def test_the_summary_is_short_and_opens_with_its_doubt(command):
    lines, result = command().splitlines(), command("--json")
    assert len(lines) <= 40 and lines[0].startswith("Warning: The F of 2023 is assumed")
    assert result["verdict"] in lines
    assert result["verdict"].endswith(f"ABC for 2025 is {format_estimate(result['abc'])}.")


def test_a_fixed_catch_is_not_called_an_abc(command):
    assert re.search(
        r"^Mean catch in 2025 +5,000", text := command("--fixed-catch 2025=5000"), re.M
    )
    assert "ABC for" not in text


def test_an_untuned_run_says_how_far_the_abc_moves(command):
    result = command("--json --diagnostics")
    assert result["note_kinds"][0] == "last_f_assumed"
    said = re.findall(r"ABC is about ([\d,]+)", result["notes"][0])
    for factor, abc in zip((0.5, 2), said, strict=True):
        last_f = ",".join(str(factor * f) for f in result["last_f"])
        expected = command(f"--json --terminal-f {last_f}")["abc"]
        assert float(abc.replace(",", "")) == pytest.approx(expected, rel=0.005)
    assert (result["last_year"], result["last_ssb"]) == (2023, pytest.approx(STOCK.ssb[-1]))


def test_years_and_ages_can_be_chosen(command):
    result = command("--json --data-years 1995-2020 --plus-age 4 --alpha 0.8")
    assert (result["kobe"][0]["year"], result["last_year"]) == (1995, 2020)
    assert len(result["last_f"]) == 4 - STOCK.ages[0] + 1
    assert result["last_f"][-1] == pytest.approx(0.8 * result["last_f"][-2])


def test_too_few_years_for_mohns_rho_is_only_a_note(command):
    result = command("--json --data-years 2016-2023")
    assert result["mohns_rho"] is None and "check_left_out" in result["note_kinds"]
    assert command("--json --data-years 2016-2023 --peels 4")["mohns_rho"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--replicates 1000000000", "GB of memory"),
        ("--first-rule-year 2020", "runs from 2024 to 2034"),
        ("--beta 80", "beta must be at most 2"),
        ("--limit 500", "must not be above the limit"),
        ("--limit 0.6 --ban 0.1", "--limit 60%"),
        ("--ban 10", "--ban 10%"),
        ("--limit inf", "limit must be a finite number"),
        ("--fixed-catch 2024=1 --fixed-catch 2024=2", "2024 appears more than once"),
        ("--loss L1 --autocorrelation joint", "needs least squares"),
        ("--target 0", "target must be above 0"),
        ("--curve none", "--proxy F30%SPR"),
        ("--ridge 0.1", "plays no part without tuning.index"),
    ],
)
def test_bad_settings_get_one_message(command, flags, message):
    assert message in command(flags, status=1)


@pytest.mark.parametrize("flags", ["--limit 120%", "--ban half", "--fixed-catch 2024"])
def test_unreadable_flags_show_how_to_write_them(command, capsys, flags):
    with pytest.raises(SystemExit):
        command(flags)
    assert ": write " in capsys.readouterr().err


def test_the_remedy_for_a_share_gives_the_default_levels(command):
    assert command("--json --limit 60% --ban 10%")["abc"] == command("--json")["abc"]


def test_abbreviations_keep_their_meaning(command):
    short = command("--json --bio=2020 --res --be 0.7 --current-f 2019-2020")
    full = "--json --biology-years 2020 --resample --beta 0.7 --current-f-years 2019-2020"
    assert short == command(full)
    assert command("--json --current-f 0.3")["settings"]["current_f"] == 0.3
    words = spelt_out(["recruitment", "stock.csv", "--d", "comma"])
    assert build_parser().parse_args(list(words)).decimal == "comma"


def test_force_spares_a_file_that_holds_a_named_table(tmp_path, capsys):
    (tmp_path / "assessment.csv").write_text("mine")
    flags = ["--table", "maturity=assessment.csv#maturity", "--out", str(tmp_path), "--force"]
    assert main(["type1", str(tmp_path / "stock.xlsx"), *flags]) == 1
    assert "assessment.csv is the input" in capsys.readouterr().err
