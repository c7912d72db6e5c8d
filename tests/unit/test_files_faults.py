"""Invented files that stand for faults in real ones give the right result, and remedies work."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from shigen import InputError, files, set_language
from shigen._cli import main
from shigen._notes import Caution, Note, kind_of, shown
from shigen.assessment import CatchAtAge, vpa
from shigen.production import fit_production
from shigen.recruitment import fit_curve

FAULTS = Path(__file__).with_name("faults")
PLACEHOLDER, ALPHA = FAULTS / "01-placeholder-year/vpa.csv", FAULTS / "14-alpha-export/vpa.csv"
CLEAN = files.read_catch_at_age(FAULTS / "clean")
SSB, RECRUITS = [10, 20, 30, 40, 50, 60, 70, 80], [21, 37, 66, 70, 81, 72, 85, 74]


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(FAULTS / "clean", tmp_path / "stock"))


def edit(file, change):
    table = pd.read_csv(file, index_col=0).rename(columns=int).astype(float)
    change(table).to_csv(file)


def put(file, age, year, value):
    def change(table):
        table.loc[age, year] = value
        return table

    edit(file, change)


def written(tmp_path, text):
    (tmp_path / "data.csv").write_text(text, encoding="utf-8")
    return tmp_path / "data.csv"


def kinds(result):
    assert all(isinstance(note, Note) for note in result.notes)
    return [kind_of(note) for note in result.notes]


def assert_clean(data, expected=CLEAN):
    for name in ("ages", "years", "catch", "weight", "maturity", "natural_mortality"):
        assert_array_equal(getattr(data, name), getattr(expected, name), name)


def test_lowestoft_files_and_taf_names(folder):
    assert_clean(files.read_catch_at_age(FAULTS / "11-lowestoft"))
    names = {"caa": "catage", "waa": "wstock", "maa": "maturity", "M": "natmort"}
    for old, new in names.items():
        (folder / f"{old}.csv").rename(folder / f"{new}.csv")
        shutil.copy(folder / f"{new}.csv", folder / f"{new}_full.csv")
        edit(folder / f"{new}_full.csv", lambda table: table / 2)
    (folder / "catch.csv").write_text("Year,Landings,Discards\n2019,90,8\n2020,95,7\n2021,99,6\n")
    assert_clean(files.read_catch_at_age(folder))


@pytest.mark.parametrize("catch", [0, np.nan, None])
def test_a_year_without_catch_gives_next_year_s_biology(folder, catch):
    if catch is not None:
        put(folder / "caa.csv", slice(None), 2021, catch)
    put(folder / "waa.csv", slice(None), 2021, [0.1, 0.2, 0.5, 0.9])
    put(folder / "maa.csv", slice(None), 2021, [0, 0.4, 1, 1])
    data = files.read_catch_at_age(folder)
    assert_clean(data)
    assert (data.next_weight[-1], data.next_maturity[1]) == (0.9, 0.4)
    assert ("placeholder_year" if catch == 0 else "years_without_catch") in kinds(data)


def test_placeholder_weights_of_zero_are_not_next_year_s(folder):
    for name in ("caa", "waa"):
        put(folder / f"{name}.csv", slice(None), 2021, 0)
    assert files.read_catch_at_age(folder).next_weight is None


def test_a_real_closure_in_tables(folder):
    for name, value in {"caa": 0, "waa": 1, "maa": 1, "M": 0.4}.items():
        put(folder / f"{name}.csv", slice(None), 2021, value)
    assert files.read_catch_at_age(folder, closure=True).years[-1] == 2021
    with pytest.raises(InputError, match=r"Leave out --closure, and give .* --fixed-catch 2021=0"):
        files.read_assessment(folder, closure=True)
    assert main(["type1", str(folder), "--fixed-catch", "2021=0", "--replicates", "20"]) == 0


@pytest.mark.parametrize(("cell", "recruits"), [("847", 847), ("NA", None), ("0", None)])
def test_an_export_s_placeholder_year(tmp_path, cell, recruits):
    text = PLACEHOLDER.read_text().replace("914,847", f"914,{cell}")
    path = written(tmp_path, text)
    stock = files.read_assessment(path)
    assert (stock.years[-1], stock.next_recruits) == (2020, recruits)
    assert files.read_assessment(path, years=range(2010, 2020)).next_recruits is None
    assert_clean(files.read_catch_at_age(path))
    if recruits:
        closed = files.read_assessment(path, closure=True)
        assert (closed.years[-1], closed.total_catch[-1], closed.next_recruits) == (2021, 0, None)
    else:
        with pytest.raises(InputError, match="no recruits for 2021"):
            files.read_assessment(path, closure=True)


def test_a_curve_is_fitted_to_wild_recruits():
    stock = files.read_assessment(FAULTS / "exports/releases_in_sr_data.csv")
    assert set(stock.hatchery_recruits) == {400}
    pairs = stock.stock_recruit_pairs()
    fit = fit_curve(pairs["ssb"], pairs["recruits"], "hockey_stick")
    assert fit.stock_recruit.a == pytest.approx(0.00646, rel=1e-3)


def test_an_export_s_projection_is_not_used(tmp_path):
    text = PLACEHOLDER.read_text()
    titles = ["future weight (for catch) at age- HCR", "future total catch- HCR", "Kobe table"]
    future = "".join(f"\n# {title}\n,2022,2023\n0,5,6\n1,7,8\n" for title in titles)
    stock = files.read_assessment(written(tmp_path, text + future))
    assert stock.catch_weight is None
    assert stock.notes[0] == f"Not used: {', '.join(map(repr, titles))}."


def test_an_approximate_f_of_the_plus_group():
    stock = files.read_assessment(ALPHA)
    assert (stock.plus_group, stock.catch_equation) == (True, "pope")
    assert "plus_group_f_approximate" in kinds(stock)
    assert_allclose(stock.catch, CLEAN.catch, rtol=1e-5)


def test_what_frasyr_can_do_and_is_not_modelled_is_named(tmp_path):
    with pytest.raises(InputError, match=r"is 32\.77, .* 32\.1211 by Pope's .* 33\.1183 .*p\.pope"):
        files.read_assessment(FAULTS / "exports/p_pope_0.45.csv")
    totals = "\n# total and spawning biomass \n,NA,2009,2010\nSpawning biomass,0,264.5,315.4\n"
    with pytest.raises(InputError, match=r"ssb\.lag"):
        files.read_assessment(written(tmp_path, ALPHA.read_text() + totals))


@pytest.mark.parametrize(("name", "value"), [("waa", np.nan), ("caa", -1), ("caa", np.nan)])
def test_the_advice_on_a_missing_value_works(folder, name, value):
    put(folder / f"{name}.csv", 2, 2020, value)
    with pytest.raises(InputError, match=r"--data-years 2009-2019.*nearby years") as error:
        files.read_assessment(folder)
    assert "blank" not in str(error.value).split(": ", 1)[1]
    shorter = files.read_assessment(folder, years=range(2009, 2020))
    assert_array_equal(shorter.ssb, vpa(CLEAN.between(last=2019)).ssb)
    put(folder / f"{name}.csv", 2, 2020, {"waa": 0.45, "caa": 112.756}[name])
    assert_clean(files.read_catch_at_age(folder))


def test_0_is_advised_for_a_blank_catch(folder):
    put(folder / "caa.csv", 0, 2013, np.nan)
    with pytest.raises(InputError, match="Write 0 only if"):
        files.read_assessment(folder)
    put(folder / "caa.csv", 0, 2013, 0)
    assert files.read_assessment(folder).fishing_mortality[0, 4] == 0


def test_a_weight_of_0(folder):
    put(folder / "waa.csv", 2, 2020, 0)
    with pytest.raises(InputError, match="weight is 0 at age 2 in 2020"):
        files.read_assessment(folder)
    unweighed = [0, 0.2, 0.45, 0.8]
    with pytest.raises(InputError, match="weight is 0 at age 0 in 2009"):
        replace(CLEAN, weight=unweighed)
    with pytest.raises(InputError, match="catch_weight is 0 at age 0"):
        replace(CLEAN, catch_weight=unweighed)
    ordinary = replace(CLEAN, weight=unweighed, catch_weight=CLEAN.weight)
    assert_array_equal(vpa(ordinary).ssb, vpa(CLEAN).ssb)


@pytest.mark.parametrize(("whole", "digits"), [(1, 6), (1, 2), (100, 0)])
def test_proportions_are_refused(whole, digits):
    shares = (whole * CLEAN.catch / CLEAN.catch.sum(axis=0)).round(digits)
    with pytest.raises(InputError, match="proportions"):
        replace(CLEAN, catch=shares)


def test_a_steady_catch_that_sums_to_100_is_not_refused():
    steady = replace(CLEAN, catch=np.tile([[50], [30], [15], [5]], 12))
    assert kinds(steady) == kinds(CLEAN)
    short = CatchAtAge(
        [[70, 60], [30, 40]], ages=[1, 2], years=[1, 2], weight=1, maturity=1, natural_mortality=0.3
    )
    assert kinds(short) == ["catch_as_proportions"]


@pytest.mark.parametrize(
    ("kind", "change"),
    [
        ("catch_like_weight", {"catch": CLEAN.weight * 1.1}),
        ("falls_with_age", {"weight": CLEAN.catch}),
        ("falls_with_age", {"maturity": [0.8, 0.5, 0.4, 0.4]}),
        ("weight_unit_changes", {"weight": CLEAN.weight * np.where(CLEAN.years > 2015, 1e3, 1)}),
        ("catch_weight_unit", {"catch_weight": CLEAN.weight * 1000}),
    ],
)
def test_one_table_taken_for_another(kind, change):
    doubtful = replace(CLEAN, **change)
    assert isinstance(doubtful.notes[0], Caution) and kinds(doubtful.between(2010)).count(kind) == 1
    assert kind not in kinds(replace(doubtful, **{name: getattr(CLEAN, name) for name in change}))


def test_notes_are_translated_when_shown():
    notes = files.read_assessment(PLACEHOLDER).notes
    set_language("ja")
    assert not any(shown(note).isascii() or " the " in shown(note) for note in notes)


ROWS = [f"{ssb},{recruits}\n" for ssb, recruits in zip(SSB, RECRUITS, strict=True)]
DATED = "".join(f"{year},{row}" for year, row in enumerate(ROWS, 2001))
SERIES = {
    "long": (FAULTS / "long.csv").read_text(),
    "stock": f"year,stock,recruits\n{DATED}",
    "the stock's name": "stock,year,S,R\n" + "".join(f"cod,{x}\n" for x in DATED.split()),
    "mean row": f"year,ssb,recruits\n{DATED}Mean01-2008,45,63.25\n",
    "write.table": '"year" "ssb" "recruits"\n'
    + "".join(f'"{i}" {x.replace(",", " ")}\n' for i, x in enumerate(DATED.split(), 1)),
    "years as row names": "ssb recruits\n" + DATED.replace(",", " "),
    "no years": "ssb,recruits\n" + "".join(ROWS),
    "no years, a total": ",ssb,recruits\n" + "".join(f",{x}" for x in ROWS) + "Total,360,506",
    "no years, across": f"ssb,{str(SSB)[1:-1]}\nrecruits,{str(RECRUITS)[1:-1]}",
}


@pytest.mark.parametrize("form", SERIES)
def test_stock_and_recruits(tmp_path, form):
    table = files.read_stock_recruit(written(tmp_path, SERIES[form]))
    assert (table.ssb.tolist(), table.recruits.tolist()) == (SSB, RECRUITS)
    if form.startswith("no years"):
        assert table.years is None and "no_years" in kinds(table)
    else:
        assert table.years.tolist() == list(range(2001, 2009))


def test_the_hockey_stick_of_a_long_table():
    table = files.read_stock_recruit(FAULTS / "long.csv")
    curve = fit_curve(table.ssb, table.recruits, "hockey_stick").stock_recruit
    assert (curve.a, curve.b) == pytest.approx((2.0446, 37.266), rel=1e-4)


def test_a_split_number_is_not_taken_for_r_s_row_names(tmp_path):
    with pytest.raises(InputError, match="more cells than the header"):
        files.read_catch_cpue(written(tmp_path, "year,catch,cpue\n2016,1,234,5\n2017,1,300,6\n"))


@pytest.mark.parametrize("across", [False, True])
def test_counted_years(tmp_path, across):
    frame = pd.DataFrame({"year": range(1, 9), "catch": SSB, "cpue": RECRUITS}).set_index("year")
    text = frame.T.to_csv(index_label="year") if across else frame.to_csv()
    table = files.read_catch_cpue(written(tmp_path, text))
    assert table.years.tolist() == list(range(1, 9)) and table.catch.tolist() == SSB
    assert "counted_years" in kinds(table)


def test_years_of_two_digits_are_not_counted(tmp_path):
    with pytest.raises(InputError, match="'99' is not a year"):
        files.read_catch_cpue(written(tmp_path, "year,catch,cpue\n99,1,1\n00,2,2\n01,3,3\n"))


def test_the_age_of_the_recruits(tmp_path):
    table = files.read_stock_recruit(FAULTS / "recruit-age.csv")
    assert table.recruit_age == 2
    assert isinstance(table.notes[0], Caution) and "--lag 2" in table.notes[0]
    curve = fit_curve(table.ssb[:-2], table.recruits[2:], "hockey_stick", loss="L1").stock_recruit
    assert (curve.a, curve.b) == pytest.approx((5.172, 70.37), rel=2e-4)
    for header, age in {"R\n,t,age 3": 3, "加入尾数(0歳)": 0, "recruits": None}.items():
        table = files.read_stock_recruit(written(tmp_path, f"year,ssb,{header}\n{DATED}"))
        assert (table.recruit_age, "recruit_age" in kinds(table)) == (age, bool(age))


def test_the_command_warns_of_the_age_and_its_remedy_works(capsys):
    def command(*flags):
        how = ["--curve", "hockey_stick", "--loss", "L1", "--replicates", "20", "--json"]
        assert main(["recruitment", str(FAULTS / "recruit-age.csv"), *how, *flags]) == 0
        return json.loads(capsys.readouterr().out)

    assert command()["note_kinds"][0] == "recruit_age"
    lagged = command("--lag", "2")
    assert "recruit_age" not in lagged["note_kinds"]
    assert (lagged["fit"]["a"], lagged["fit"]["b"]) == pytest.approx((5.172, 70.37), rel=2e-4)


def test_k_at_the_search_limit_has_a_remedy():
    table = files.read_catch_cpue(FAULTS / "production.csv")
    stuck = fit_production(table.years, table.catch, table.cpue)
    assert "at_search_limit" in kinds(stuck)
    assert "initial_depletion=None" in " ".join(stuck.notes)
    mended = fit_production(table.years, table.catch, table.cpue, initial_depletion=None)
    assert mended.model.msy == pytest.approx(100, rel=0.1)


def test_a_cpue_that_is_not_needed_is_not_read(tmp_path):
    path = written(tmp_path, "year,catch,cpue,CPUE\n2016,5,x,1\n2018,6,-1,2\n")
    table = files.read_catch_cpue(path, ignore_cpue=True)
    assert table.catch.tolist() == [5, 6] and np.isnan(table.cpue).all()
    assert (table.notes[-1].kind, table.notes[-1].values["series"]) == ("missing_years", "catch")
