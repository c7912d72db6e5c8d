"""A run file's choices reach the library, and ``--out`` reports and repeats the run."""

import json
import re
import shutil
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest

from shigen import InputError, runs, simulated, tuning, type1
from shigen._cli import main
from shigen._cli._type1_report import report
from shigen._cli._type1_sections import sections
from shigen.recruitment import StockRecruit, fit_curve, fit_regimes

STOCK = simulated.surveyed_stock()
NAME = '<script>alert("名")</script> & $x^$'
RUN_FILE = f"""
format = 1
stock = {{ name = '{NAME}', biomass_unit = '<b>t $^$' }}
data = {{ path = "tables", natural_mortality = 0.3 }}
reference_points.horizon = 30
projection = {{ n_years = 12, replicates = 30 }}
[tuning]
bootstrap = 4
[[tuning.index]]
file = "indices.csv"
series = "young"
name = '=<i>young $^$'
kind = "numbers"
ages = [1, 2]
[[tuning.index]]
file = "indices.csv"
series = "eggs"
kind = "ssb"
"""
INDICES = [
    simulated.survey(STOCK.truth, "numbers", ages=(1, 2), seed=1),
    simulated.survey(STOCK.truth, "ssb", seed=2),
]
YOUNG, EGGS = (replace(index, name=name) for index, name in zip(INDICES, "ab", strict=True))
RICKER = {"curve": "ricker", "a": 3.0, "b": 1e-5, "sd": 0.4}


@pytest.fixture(scope="module")
def run_file(tmp_path_factory):
    folder, data = tmp_path_factory.mktemp("work") / "stock", STOCK.data
    (folder / "tables").mkdir(parents=True)
    for name in ("catch", "weight", "maturity"):
        table = pd.DataFrame(getattr(data, name), data.ages, data.years)
        table.to_csv(folder / f"tables/{name}.csv")
    pd.DataFrame({"young": YOUNG.values, "eggs": EGGS.values}).to_csv(folder / "indices.csv")
    (folder / "stock.toml").write_text(RUN_FILE, encoding="utf-8")
    return folder / "stock.toml"


@pytest.fixture
def settings(run_file):
    return runs.read(run_file).replace(diagnostics=False, peels=1)


@pytest.mark.parametrize(
    ("changes", "options"),
    [
        ({}, {}),
        ({"estimator": "least_squares", "alpha": 0.8, "terminal_years": [2020, 2021]},) * 2,
        ({"selectivity_scale": "oldest"},) * 2,
        (
            {"method": "two_step", "terminal_selectivity": [0.2, 0.5, 1, 1, 1, 1, 1]},
            {"method": "two_step", "selectivity": [0.2, 0.5, 1, 1, 1, 1, 1]},
        ),
        (
            {"method": "all_ages", "ridge": 0.3, "ridge_power": 1.5}
            | {"ridge_eta": 0.9, "ridge_eta_ages": [1]},
            {"method": "all_ages", "ridge": tuning.Ridge(0.3, power=1.5, eta=0.9, eta_ages=[1])},
        ),
    ],
)
def test_tuning_reaches_the_library(settings, changes, options):
    expected = tuning.tune(STOCK.data, [YOUNG, EGGS], **options)
    result = runs.run(settings.replace(**changes))
    assert result.assessment.ssb == pytest.approx(expected.assessment.ssb, rel=1e-5)
    assert "last_f_assumed" not in [note.kind for note in result.notes]


def test_an_index_has_its_own_choices(settings):
    young, eggs = settings["index"]
    young |= {"b": "estimate", "timing": 0.5, "exclude": "2015-2016", "sigma_group": 1}
    fit = runs.run(settings.replace(index=[young, eggs | {"sigma_group": "1"}])).tuned
    first, second = fit.indices
    assert (first.b, first.timing, first.sigma_group) == (None, 0.5, second.sigma_group)
    assert set(YOUNG.values.index) - set(first.values.index) == {2015, 2016}
    with pytest.raises(InputError, match=r"tuning.index\[2\]: There is no value in 1900"):
        runs.run(settings.replace(index=[young, eggs | {"exclude": 1900}]))


def test_the_ridge_can_be_chosen_and_the_indices_set_aside(settings):
    chosen = runs.run(settings.replace(ridge="choose", ridge_quantity="recruits"))
    assert chosen.ridge_choice.quantity == "recruits" and chosen.tuned is chosen.ridge_choice.fit
    assert_documented_and_drawn(chosen, "ridge_choice.png")
    untuned = runs.run(settings.replace(method="untuned"))
    assert untuned.assessment.ssb == pytest.approx(STOCK.assessment.ssb)


def by_hand(stock=STOCK.assessment, curve=None, model=(), source=None, plan=None, proxy=None):
    if proxy:
        future = type1.AgeModel.without_curve(stock, **dict(model))
    else:
        future = type1.AgeModel(stock, curve or fitted(stock=stock), **dict(model))
    draws = {"replicates": 30, "recruitment": source}
    rule = type1.find_msy(future, horizon=30, proxy=proxy, **draws).rule()
    return type1.project(future, plan(rule, future) if plan else rule, n_years=12, **draws)


def fitted(curve="hockey_stick", fit=fit_curve, stock=STOCK.assessment, **options):
    pairs = stock.stock_recruit_pairs()
    return fit(pairs["ssb"], pairs["recruits"], curve, years=pairs["year"], **options)


def regimes(**options):
    return fitted(fit=fit_regimes, lag=1, start_years=[2005], **options)


def averaged(curves, weights=None):
    average = type1.ModelAverage(curves, weights)
    return by_hand(curve=curves[average.weights.index(max(average.weights))], source=average)


F_MSY = [0.1, 0.2, 0.3, 0.3, 0.3, 0.3, 0.3]
WEIGHT = (1.1 * STOCK.data.weight[:, -1]).tolist()
CASES = {
    "published": ({"published": RICKER}, lambda: by_hand(curve=StockRecruit(**RICKER))),
    "last regime": ({"regime_starts": 2005}, lambda: by_hand(curve=regimes(), model={"regime": 1})),
    "named regime": (
        {"regime_starts": 2005, "regime_names": ["x", 7], "future_regime": "x"}
        | {"regime_differing": ["a"]},
        lambda: by_hand(curve=regimes(differing=["a"]), model={"regime": 0}),
    ),
    "Akaike": (
        {"average": [{"curve": "hockey_stick"}, {"curve": "ricker"}]},
        lambda: averaged([fitted(), fitted("ricker")]),
    ),
    "weights": (
        {"average": [{"curve": "ricker", "loss": "L1", "weight": 1}, RICKER | {"weight": 3}]},
        lambda: averaged([fitted("ricker", loss="L1"), StockRecruit(**RICKER)], [1, 3]),
    ),
    "backward": (
        {"resample": True, "block_length": 4, "residual_years": "2005-2020"},
        lambda: by_hand(model={"residual_years": range(2005, 2021)}, source=type1.Resampling(4)),
    ),
    "releases": (
        {"hatchery_recruits": {2010: 9e3}, "released": 2e3, "release_survival": [0.1, 0.2]},
        lambda: by_hand(
            replace(STOCK.assessment, hatchery_recruits={2010: 9e3}),
            source=type1.Releases(2e3, [0.1, 0.2]),
        ),
    ),
    "future": (
        {"future_weight": WEIGHT, "rule_selectivity": F_MSY, "current_f": 0.3},
        lambda: by_hand(
            model={"future_weight": {2024: WEIGHT}, "selectivity": F_MSY, "current_f": [0.3] * 7}
        ),
    ),
    "management": (
        {"beta_by_year": {2026: 1.1}, "catch_limits": {"upper": 1.05, "years": "2027-2029"}}
        | {"carry_over": {"unused_share": 0.1, "max_share": 0.05}},
        lambda: by_hand(
            plan=lambda rule, _: type1.Management(
                rule,
                betas={2026: 1.1},
                limits=type1.CatchLimits(upper=1.05, years=[2027, 2028, 2029]),
                carry_over=type1.CarryOver(unused_share=0.1, max_share=0.05),
            )
        ),
    ),
    "1B": (
        {"curve": "none", "proxy": "F30%SPR", "recruit_years": "2014-2023"},
        lambda: by_hand(model={"recruit_years": range(2014, 2024)}, proxy="F30%SPR"),
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_advice_reaches_the_library(case):
    changes, expected = CASES[case]
    settings = runs.Settings(path=".", replicates=30, horizon=30, years=12, **changes)
    assert runs.advise(STOCK.assessment, settings).project().catch == pytest.approx(
        expected().catch
    )


def test_msy_may_keep_the_lognormal():
    plain = runs.Settings(path=".", replicates=30, horizon=30)
    first = runs.advise(STOCK.assessment, plain)
    second = runs.advise(STOCK.assessment, plain.replace(resample=True, resample_msy=False))
    assert second.rule == first.rule and second.project().abc != first.project().abc


def test_agreed_points_set_the_rule_and_are_shown(settings):
    result = runs.run(settings.replace(f_msy=F_MSY, target=5e4, limit=2e4, ban=1e3))
    rule, ssb = result.advice.rule, result.assessment.ssb[-1]
    assert rule.f_msy_multiplier * result.advice.model.future_f == pytest.approx(F_MSY)
    assert (rule.ssb_target, rule.ssb_limit, rule.ssb_ban) == (5e4, 2e4, 1e3)
    assert re.search(rf"SSB/agreed target in 2023 +{ssb / 5e4:.3g}", repr(result))


@pytest.mark.parametrize(
    ("average", "message"),
    [
        ([{"curve": "ricker", "a": 1}], "all of a, b and sd"),
        ([RICKER, RICKER | {"weight": 1}], "every"),
    ],
)
def test_curves_to_average_must_be_whole(average, message):
    with pytest.raises(InputError, match=message):
        runs.advise(STOCK.assessment, runs.Settings(path=".", average=average))


MANUAL = (Path(__file__).parents[2] / "docs/commands/type1.md").read_text(encoding="utf-8")


def assert_documented_and_drawn(result, figure):
    parts = list(sections(result))
    assert [
        n for part in parts for n in [*part.figures, *part.tables] if f"`{n}`" not in MANUAL
    ] == []
    (drawn,) = [part.figures[figure].draw() for part in parts if figure in part.figures]
    assert drawn.figure.axes[0].has_data()


@pytest.mark.parametrize("case", ["published", "weights", "1B", "named regime"])
def test_each_kind_of_recruitment_is_reported(settings, capsys, case):
    result = runs.run(settings.replace(method="untuned", **CASES[case][0]))
    assert_documented_and_drawn(result, "stock_recruit.png")
    report(SimpleNamespace(out=None, json=True), result)
    curves = json.loads(capsys.readouterr().out)["curves"]
    assert [curve["share"] for curve in curves] == ([0.25, 0.75] if case == "weights" else [1])


def test_regimes_are_checked(settings):
    result = runs.run(settings.replace(method="untuned", regime_starts=2005, diagnostics=True))
    assert result.regime_ranking.to_frame()["aicc"].min() <= result.advice.fit.aicc
    assert_documented_and_drawn(result, "shift_scan.png")


@pytest.mark.parametrize("reassess", [False, True])
def test_the_closed_loop_reaches_the_library(settings, reassess):
    how = {"inner_replicates": 3, "interim": "catch"}
    errors = {"catch_sd": 0.05, "index_sd": 0.2} if reassess else {}
    loop = {"closed_loop": True, "loop_replicates": 4, "assumed_curve": RICKER}
    result = runs.run(settings.replace(years=4, reassess=reassess, **loop, **how, **errors))
    how["reassess"] = type1.Reassessment(result.tuned, **errors) if reassess else None
    advice, assumed = result.advice, StockRecruit(**RICKER)
    loop = type1.closed_loop(
        advice.model, advice.rule, n_years=4, replicates=4, assumed=assumed, **how
    )
    assert result.closed_loop.catch == pytest.approx(loop.catch)
    assert list(result.performance.to_frame().index) == ["Projection", "Closed loop"]
    assert_documented_and_drawn(result, "closed_loop.png")


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        self.text += text


def test_out_reports_and_repeats_the_run(run_file, tmp_path, monkeypatch, capsys):
    def command(*arguments, status=0):
        assert main(["type1", *arguments, "--json", "--lang", "ja"]) == status
        printed = capsys.readouterr()
        return printed.err if status else json.loads(printed.out)

    shutil.copytree(run_file.parent, tmp_path / "before/stock")
    monkeypatch.chdir(tmp_path / "before")
    first = command(
        "stock/stock.toml",
        *["--beta", "0.7", "--replicates", "20", "--target", "5000", "--out", "結果"],
    )
    assert (first["beta"], first["settings"]["replicates"]) == (0.7, 20)
    assert first["intervals"]["abc"]["lower"] < first["intervals"]["abc"]["upper"]

    monkeypatch.chdir(tmp_path)
    out = Path("before").rename("moved") / "結果"
    assert command(str(out / "run.toml")) == first
    written = (out / "run.toml").read_bytes()
    assert "run.toml" in command(str(out / "run.toml"), "--out", str(out), "--force", status=1)
    assert "--force" in command("moved/stock/stock.toml", "--out", str(out), status=1)
    assert (out / "run.toml").read_bytes() == written

    files = [file.name for file in out.iterdir()]
    assert [name for name in [*first, *files] if f"`{name}`" not in MANUAL] == []
    assert pd.read_csv(out / "abc.csv")["abc"].item() == pytest.approx(first["abc"])
    catch = pd.read_csv(out / "beta_catch.csv", index_col="beta")
    assert catch.loc[0.7, "2025"] == pytest.approx(first["abc"])
    assert pd.read_csv(out / "index_parameters.csv").iloc[0, 0].startswith("'=")

    page = Page(out / "report.html")
    images = [attributes for tag, attributes in page.tags if tag == "img"]
    assert len(images) == len(list(out.glob("*.png")))
    assert all(not image["alt"].isascii() and image["src"].startswith("data:") for image in images)
    assert all(attributes.get("href", "#").startswith("#") for _, attributes in page.tags)
    assert {"script", "i", "b", "link"}.isdisjoint(tag for tag, _ in page.tags)
    assert NAME in page.text and all(note in page.text for note in first["notes"])
    assert page.text.index("警告") < page.text.index(first["verdict"])
