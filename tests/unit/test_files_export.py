"""frasyr's export is read as it stands, and what it does not state is inferred or refused."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from shigen import InputError, simulated
from shigen.assessment import vpa
from shigen.files import read_assessment, read_catch_at_age

EXAMPLE = simulated.stock()
TITLES = {
    "catch": "catch at age",
    "maturity": "maturity at age",
    "weight": "weight at age for biomass calculation",
    "catch_weight": "weight at age for catch calculation",
    "natural_mortality": "M at age",
    "fishing_mortality": "fishing mortality at age",
    "numbers": "numbers at age",
}


def assess(first_age=1, **options):
    life = EXAMPLE.life_history
    return vpa(
        EXAMPLE.observed_catch[:, -12:],
        ages=np.arange(7) + first_age,
        years=range(2012, 2024),
        weight=life.weight,
        maturity=life.maturity,
        natural_mortality=0.3,
        **options,
    )


STOCK = assess()


def export(stock=STOCK, *, digits=15, current=None, ssb=None, **tables):
    """The text that frasyr would write. `tables` replaces some of them."""

    def block(title, values, labels):
        table = pd.DataFrame(values, labels, stock.years)
        return f"\n# {title}\n{table.to_csv(float_format=f'%.{digits}g', na_rep='NA')}"

    text = "# RVPA outputs at  Mon Apr  1 09:00:00 2024  &  stock\n# VPA results\n"
    for name, title in TITLES.items():
        if (values := tables.get(name, getattr(stock, name))) is not None:
            text += block(title, values, stock.ages)
    text += "\n# Current F\n" + "".join(f"{f:.15g}\n" for f in stock.mean_f(current))
    totals = [stock.ssb if ssb is None else ssb, stock.biomass, stock.total_catch]
    labels = ["Spawning biomass", "Total biomass", "Catch biomass"]
    return text + block("total and spawning biomass ", totals, labels)


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "vpa.csv").write_text(text, encoding=encoding)
        return read_assessment(tmp_path / "vpa.csv", **options)

    return read


def assert_same(stock, other, rtol=1e-13):
    assert (stock.plus_group, stock.catch_equation) == (other.plus_group, other.catch_equation)
    for name in ("ages", "years", "numbers", "fishing_mortality", "ssb", "total_catch"):
        assert_allclose(getattr(stock, name), getattr(other, name), rtol, err_msg=name)


@pytest.mark.parametrize("digits", [15, 4])
@pytest.mark.parametrize("plus_group", [True, False])
@pytest.mark.parametrize("equation", ["pope", "baranov"])
def test_the_catch_equation_and_plus_group_are_inferred(read, equation, plus_group, digits):
    # These catches come from a plus group. Without one, the last F has to be assumed.
    terminal_f = None if plus_group else 0.4
    stock = assess(catch_equation=equation, plus_group=plus_group, terminal_f=terminal_f)
    found = read(export(stock, digits=digits))
    assert_same(found, stock, 10.0 ** (2 - digits))
    assert found.notes[:2] == (
        f"Inferred from the export's numbers: {equation.title()}'s catch equation.",
        f"Inferred from the export's numbers: age 7 is {'' if plus_group else 'not '}a plus group.",
    )


@pytest.mark.parametrize("first_age", [0, 1, 3])
def test_the_first_age_sets_the_lag(read, first_age):
    stock = assess(first_age)
    pairs = read(export(stock)).stock_recruit_pairs()
    assert_allclose(pairs["recruits"], stock.numbers[0, first_age:])
    assert_allclose(pairs["ssb"], stock.ssb[: 12 - first_age])


@pytest.mark.parametrize("title", [TITLES["catch_weight"], "Weight at age (for catch)"])
def test_separate_catch_weights(read, title):
    stock = assess(catch_weight=EXAMPLE.life_history.weight * 1.2)
    found = read(export(stock).replace(TITLES["catch_weight"], title))
    assert_same(found, stock)
    assert_allclose(found.total_catch, STOCK.total_catch * 1.2)
    assert "weights of its own" in found.notes[-1]


def test_after_a_trip_through_a_spreadsheet(read, tmp_path):
    rows = [line.split(",") for line in export().splitlines()]
    rows = [row + [""] * (13 - len(row)) for row in rows]
    padded = "\r\n".join(map(",".join, rows))
    assert_same(read(padded.replace("&  stock", "&  マサバ"), "cp932"), STOCK)
    assert_same(read(padded.replace(",", ";").replace(".", ",")), STOCK)
    pd.DataFrame(rows).to_excel(tmp_path / "vpa.xlsx", header=False, index=False)
    assert_same(read_assessment(tmp_path / "vpa.xlsx"), STOCK)


def test_what_is_not_used_is_noted(read):
    assert len(read(export()).notes) == 2
    assert "mean of 2018–2022" in read(export(current=range(2018, 2023))).notes[-1]
    assert "not a mean" in read(export().replace("# Current F\n0", "# Current F\n1")).notes[-1]
    assert "0.001 times" in read(export(ssb=STOCK.ssb / 1000)).notes[-1]
    extra = "\n# YPR & SPR history\n,YPR,%SPR\n2012,0.2,31\n"
    assert "Not used: 'YPR & SPR history'." in read(export() + extra).notes


def test_options_may_agree_but_not_contradict(read):
    assert read(export(), plus_group=True, catch_equation="pope").notes == ()
    for name, value in {"plus_group": False, "catch_equation": "baranov"}.items():
        with pytest.raises(InputError, match=f"{name} contradicts the export's numbers"):
            read(export(), **{name: value})
    for name, value in {"natural_mortality": 0.3, "terminal_f": 1, "terminal_years": 2020}.items():
        with pytest.raises(InputError, match=f"which {name} cannot change"):
            read(export(), **{name: value})


@pytest.mark.parametrize("share", [0, 0.5, 1])
@pytest.mark.parametrize("unit", [1, 1e-3])
def test_the_time_of_spawning_is_inferred(read, tmp_path, share, unit):
    z = STOCK.fishing_mortality + STOCK.natural_mortality
    ssb = (STOCK.numbers * STOCK.weight * STOCK.maturity * np.exp(-share * z)).sum(axis=0)
    text = export(ssb=ssb * unit)
    assert_allclose(read(text).ssb, ssb)
    data = read_catch_at_age(tmp_path / "vpa.csv")
    assert (data.f_before_spawning == share).all() and (data.m_before_spawning == share).all()
    assert any("before spawning" in note for note in data.notes) == bool(share)
    assert_allclose(read(text, f_before_spawning=share, m_before_spawning=share).ssb, ssb)
    with pytest.raises(InputError, match="Leave out any shares"):
        read(text, f_before_spawning=0.2)
    without_totals = text[: text.index("# total and")]
    assert_allclose(read(without_totals, f_before_spawning=share, m_before_spawning=share).ssb, ssb)


def scaled(table, cells, factor):
    table = table.copy()
    table[cells] *= factor
    return table


def plus_group_from_2018():
    numbers = STOCK.numbers.copy()
    left = np.exp(-STOCK.fishing_mortality - STOCK.natural_mortality)
    for year in range(1, 12):
        parents = slice(-2, None if year >= 6 else -1)
        numbers[-1, year] = (numbers * left)[parents, year - 1].sum()
    return replace(STOCK, numbers=numbers, catch=None)


IMMIGRANTS = replace(STOCK, numbers=scaled(STOCK.numbers, np.s_[2, 4], 1.3), catch=None)
FAULTS = {
    "'release alive dat' holds hatchery releases": export()
    + "\n# release alive dat\n,2012\n1,50\n",
    "over the years is not modelled. The years 2017–2023 are complete": export(
        catch=scaled(STOCK.catch, np.s_[-1, :5], np.nan)
    ),
    "is a plus group in 2018–2023, but not in 2013–2017": export(plus_group_from_2018()),
    "fish of age 3 in 2016, but F and M leave": export(IMMIGRANTS),
    "the catch of age 2 in 2015 is": export(catch=scaled(STOCK.catch, np.s_[1, 3], 1.1)),
    "the spawning biomass of 2012 is": export(ssb=STOCK.ssb * 0.8),
    "the export has no table '# numbers at age'": export(numbers=None),
    "a second table starts here": export() + export(),
    "row 5, column C: duplicate year: 2012": export().replace(",2013,", ",2012,", 1),
    "the ages disagree": export().replace("\n7,", "\n# 7,", 1),
    "row 5, column B: '#REF!' is not a year": export().replace(",2012,", ",#REF!,", 1),
    "row 5: found no table of ages and years": export().replace(",20", ",", 12),
    "M at age 1 is 'high'": export().replace("\n1,0.3,", "\n1,high,"),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_faults(read, tmp_path, cause):
    with pytest.raises(InputError) as error:
        read(FAULTS[cause])
    assert str(error.value).startswith(str(tmp_path / "vpa.csv")) and cause in str(error.value)
