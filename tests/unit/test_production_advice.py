"""The type-1C ABC against closed forms, and ``shigen production``."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from shigen import InputError, type2
from shigen._cli import main
from shigen._cli import production as command
from shigen._cli._flags import flag_name
from shigen.plots.production import plot_advice
from shigen.production import ProductionModel, abc, bootstrap, fit_production

TRUTH = ProductionModel(0.4, 1000)
RATES = [0.35] * 12 + [0.05] * 12
NOISY = TRUTH.simulate(RATES, index_error=0.1).drop(columns="biomass")
NOISY["year"] += 2000
LIMIT, BAN = 500 * (1 - np.sqrt([0.4, 0.9]))  # Schaefer: Bmsy·(1 − √(1 − share of MSY))


def fitted(data, **options):
    return fit_production(data.year, data.catch, data.cpue, **options)


@pytest.fixture(scope="module")
def fit():
    return fitted(NOISY)


@pytest.mark.parametrize("rates", [RATES, [0.4] * 15, [0.6] * 12, [*RATES, 0, 0, 0]])
def test_exact_data_give_the_abc_by_hand(rates):
    advice = abc(fitted(TRUTH.simulate(rates)))
    biomass = TRUTH.simulate([*rates, rates[-1], 0]).biomass.iloc[-1]
    gamma = np.clip((biomass - BAN) / (LIMIT - BAN), 0, 1)
    assert (advice.rule.ssb_limit, advice.rule.ssb_ban) == pytest.approx((LIMIT, BAN), rel=1e-5)
    assert advice.abc == pytest.approx(0.8 * gamma * 0.2 * biomass, rel=1e-5)
    assert advice.to_frame().loc[len(rates) + 2, "catch"] == advice.abc


@pytest.mark.parametrize("shape", [0.5, 1, 3])
def test_the_levels_yield_their_share_of_msy(shape):
    advice = abc(fitted(NOISY, shape=shape))
    model, rule = advice.fit.model, advice.rule
    assert rule.ssb_ban < rule.ssb_limit < model.b_msy
    assert model.surplus([rule.ssb_limit, rule.ssb_ban]) / model.msy == pytest.approx([0.6, 0.1])


def test_own_settings(fit):
    advice = abc(fit, beta=0.5, limit=950, ban=100, years_ahead=3, catches={2025: 300, 2026: 0})
    biomass = fit.model.project([*fit.catch, 300, 0])[-1]
    assert advice.abc == pytest.approx(0.5 * (biomass - 100) / 850 * fit.model.f_msy * biomass)
    assert [note.kind for note in advice.notes] == ["needs_absolute_biomass"]


def test_a_level_may_be_any_share_of_msy(fit):
    rule = abc(fit, limit="75%", ban="0%").rule
    assert (rule.ssb_limit, rule.ssb_ban) == pytest.approx((fit.model.b_msy / 2, 0))


def test_the_condition_comes_first_and_its_remedy_works(fit):
    assert repr(abc(fit)).splitlines()[2].startswith("Warning: FRA allows")
    assert type2.abc(fit.years, fit.catch, fit.biomass).current_cpue == fit.biomass[-1]


def test_the_interval_is_that_of_each_refits_own_abc():
    fit = fitted(TRUTH.simulate([0.4] * 15, index_error=0.1))
    spread = bootstrap(fit, 20)
    models = map(ProductionModel, spread.samples.r, spread.samples.k)
    each = [abc(replace(fit, model=model)).abc for model in models]
    ends = np.quantile(each, [0.2, 0.8], method="weibull")
    assert abc(spread).interval("abc", 0.6) == pytest.approx(ends)
    with pytest.raises(InputError, match="bootstrap"):
        abc(fit).interval("abc")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"limit": 200_000}, "unit of the catch"),
        ({"limit": "160%"}, 'from "0%" to "100%"'),
        ({"beta": 80}, "beta"),
        ({"catches": {2026: 50}}, "not between"),
        ({"catches": {2025: 50_000}}, "unit of the other catches"),
        ({"catches": [50]}, "catches must be of type"),
    ],
)
def test_bad_settings_are_refused(fit, options, message):
    with pytest.raises(InputError, match=message):
        abc(fit, **options)


def test_the_figure_puts_the_abc_on_the_rule(fit):
    advice = abc(fit, limit=950)
    *_, rule, point = plot_advice(advice).lines
    assert point.get_xydata().tolist() == [[advice.biomass, advice.harvest_rate]]
    assert np.interp(advice.biomass, *rule.get_data()) == pytest.approx(advice.harvest_rate)


@pytest.fixture
def run(tmp_path, capsys):
    def run(flags="", data=NOISY):
        data.to_csv(tmp_path / "stock.csv", index=False)
        words = ["production", str(tmp_path / "stock.csv"), "--json", "--replicates", "20"]
        status = main([*words, *flags.split()])
        printed = capsys.readouterr()
        return printed.err if status else json.loads(printed.out)

    return run


def test_the_command_gives_what_the_library_gives_and_the_manual_lists_it(run):
    printed = run("--shape 1 --beta 0.7 --limit 95% --fixed-catch 2025=80 --coverage 0.5 --seed 2")
    spread = bootstrap(fitted(NOISY, shape=1), 20, coverage=0.5, seed=2)
    advice = abc(spread, beta=0.7, limit="95%", catches={2025: 80})
    assert (printed["msy"], printed["abc"]) == pytest.approx((spread.fit.model.msy, advice.abc))
    assert printed["intervals"]["abc"] == pytest.approx(advice.interval("abc"))
    manual = (Path(__file__).parents[2] / "docs/commands/production.md").read_text("utf-8")
    words = [*printed, *command.FILES, *map(flag_name, command.SETTINGS)]
    assert [word for word in words if f"`{word}" not in manual] == []


def test_out_writes_a_trend_that_the_type_2_rule_reads(run, fit, tmp_path, capsys):
    out = tmp_path / "out"
    run(f"--lang ja --out {out}")
    assert all((out / name).stat().st_size for name in command.FILES)
    assert main(["type2", str(out / "fit.csv"), "--cpue-column", "fitted_cpue", "--json"]) == 0
    expected = type2.abc(fit.years, fit.catch, fit.biomass).abc
    assert json.loads(capsys.readouterr().out)["abc"] == pytest.approx(expected)


def test_a_stock_that_started_depleted(run):
    catch = [80, 75, 70, 65, 60, 60, 60, 65, 70, 80, 90, 100, 110, 110]
    cpue = [3.05, 2.99, 3.18, 3.26, 3.56, 3.82, 4.2, 4.56, 4.9, 5.24, 5.36, 5.56, 5.42, 5.46]
    data = pd.DataFrame({"year": range(2005, 2019), "catch": catch, "cpue": cpue})
    assert run(data=data)["note_kinds"][:2] == ["r_k_not_separated", "start_contradicted"]
    assert run("--initial-depletion estimate", data)["msy"] == pytest.approx(100, rel=0.03)


def changed(column, year, value):
    return NOISY.assign(**{column: NOISY[column].mask(NOISY.year == year, value)})


def test_gaps_are_named_and_their_remedies_work(run):
    gap = changed("catch", 2023, np.nan)
    assert "no catch for 2023" in run(data=gap)
    assert run("--years 2001-2022", gap)["abc_year"] == 2024
    assert "CPUE of 0 in 2005" in run(data=changed("cpue", 2005, 0))
    assert run(data=changed("cpue", 2005, np.nan))["table"][4]["cpue"] is None
    late = run(data=changed("catch", 2024, np.nan))
    assert (late["abc_year"], "years_left_out" in late["note_kinds"]) == (2025, True)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--initial-depletion 50", "--initial-depletion must be at most 1"),
        ("--initial-depletion half", "--initial-depletion must be a single number"),
        ("--limit 0.6", "--limit 0.6 is read as a biomass"),
        ("--coverage 90", "--coverage must be below 1"),
        ("--fixed-catch 2025=1 --fixed-catch 2025=2", "twice"),
        ("--years 1950-1960", "no catch in the years"),
    ],
)
def test_an_error_names_the_flag(run, flags, message):
    assert message in run(flags)
