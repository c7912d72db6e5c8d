"""Stocks that nobody chose, in each format and with a flaw in their tables, through the command.

It must give the truth, a warning that names the cause, or a refusal whose remedy leads to these.
SHIGEN_SEEDS=100-200 tries other seeds.
"""

import json
import os
import re

import numpy as np
import pandas as pd
import pytest
import tomlkit
from numpy.testing import assert_allclose

from shigen._cli import main
from shigen.assessment import vpa
from shigen.simulated import awkward_stock

SEEDS = range(*map(int, os.environ.get("SHIGEN_SEEDS", "0-35").split("-")))
NOISE = 0.02  # times the usual, so that errors are below 1%
QUICK = ["--no-diagnostics", "--replicates", "10", "--horizon", "20", "--peels", "1", "--json"]
SHARES = ("f_before_spawning", "m_before_spawning")
TABLES = ("catch", "catch_weight", "weight", "natural_mortality", "maturity", *SHARES)


def tables_of(data):
    values = {name: getattr(data, name.replace("catch_weight", "weight")) for name in TABLES}
    return {name: pd.DataFrame(table.T, data.years, data.ages) for name, table in values.items()}


# Each writer takes the tables, with years down and ages across, and the indices. It gives the run
# file's [data] and its index blocks, which say no more than the files leave out.


def _surveys(indices):
    *trawl, acoustic, eggs = indices
    at_age = pd.DataFrame({index.ages[0]: index.values for index in trawl})
    return at_age, trawl[0].timing, acoustic, eggs


def _fleet(name, table, timing):
    table = table.reindex(range(table.index[0], table.index[-1] + 1))
    rows = (table * 7).set_axis([7] * len(table)).to_csv(sep="\t", header=False, na_rep="-1")
    years, ages = (f"{labels[0]} {labels[-1]}" for labels in (table.index, table.columns))
    return f"{name}\n{years}\n1 1 {timing} {timing}\n{ages}\n{rows}"


def lowestoft(folder, tables, indices, names=("cn", "cw", "sw", "nm", "mo", "pf", "pm")):
    for name, code, table in zip(names, range(2, 9), tables.values(), strict=True):
        years, ages = (f"{labels[0]} {labels[-1]}" for labels in (table.index, table.columns))
        rows = table.to_csv(sep=" ", header=False, index=False, na_rep="-1")
        (folder / f"{name}.dat").write_text(f"Simulated\n1 {code}\n{years}\n{ages}\n1\n{rows}")
    at_age, timing, acoustic, eggs = _surveys(indices)
    fleets = _fleet("Trawl", at_age, timing) + _fleet("Eggs", eggs.values.to_frame(-1), 0)
    fleets += _fleet("Acoustic", acoustic.values.to_frame(-1), acoustic.timing)
    (folder / "survey.dat").write_text(f"Simulated\n103\n{fleets}")
    return {"path": "."}, [
        {"file": "survey.dat", "series": ["Trawl", "Eggs"], "kind": "ssb"},
        {"file": "survey.dat", "series": "Acoustic", "kind": "biomass", "ages": acoustic.ages},
    ]


def lowestoft_index(folder, tables, indices):
    names = [f"sim{code}" for code in range(2, 9)]
    _, blocks = lowestoft(folder, tables, indices, names)
    listed = "".join(f"C:\\wg\\{name.upper()}.DAT\n" for name in names)
    (folder / "sim.idx").write_text(f"Simulated\n1\n{listed}")
    return {"path": "sim.idx"}, blocks


def taf(folder, tables, indices):
    names = ("catage", "wcatch", "wstock", "natmort", "maturity", "propf", "propm")
    at_age, timing, acoustic, eggs = _surveys(indices)
    others = {f"acoustic biomass age {acoustic.ages[0]}+": acoustic.values, "SSB": eggs.values}
    others = pd.DataFrame(others).assign(**{"SSB CV": 0.3})
    files = dict(zip(names, tables.values(), strict=True)) | {"trawl": at_age, "others": others}
    for name, table in files.items():
        table.to_csv(folder / f"{name}.csv", index_label="Year", na_rep="NA")
    return {"path": "."}, [
        {"file": "trawl.csv", "timing": timing},
        {"file": "others.csv", "series": "acoustic", "timing": acoustic.timing},
        {"file": "others.csv", "series": "SSB"},
    ]


def _long(tables, key):
    cells = {name: table.unstack() for name, table in tables.items()}
    rows = pd.concat(cells, names=[key, "age", "year"]).rename("data").reset_index()
    return rows.assign(unit="unique", season="all", area="unique", iter=1)


def flr(folder, tables, indices):
    names = ("catch.n", "catch.wt", "stock.wt", "m", "mat", "harvest.spwn", "m.spwn")
    slots = dict(zip(names, tables.values(), strict=True))
    slots |= {"catch": tables["catch"].sum(axis=1).to_frame("all"), "stock.n": slots["m"] * np.nan}
    _long(slots, "slot").to_csv(folder / "stock.csv", na_rep="NA")
    at_age, timing, acoustic, eggs = _surveys(indices)
    surveys = {"Trawl": at_age, "Acoustic": acoustic.values.to_frame("all")}
    rows = _long(surveys | {"Eggs": eggs.values.to_frame("all")}, "cname")
    slots = [rows.assign(slot="index"), rows.assign(slot="index.var", data=0.1)]
    pd.concat(slots).to_csv(folder / "indices.csv", index=False)
    biomass = {"kind": "biomass", "ages": acoustic.ages, "timing": acoustic.timing}
    return {"path": "stock.csv"}, [
        {"file": "indices.csv", "series": "Trawl", "timing": timing},
        {"file": "indices.csv", "series": "Acoustic", **biomass},
        {"file": "indices.csv", "series": "Eggs", "kind": "ssb"},
    ]


def workbook(folder, tables, indices):
    titles = ("年齢別漁獲尾数", "漁獲物の体重", "年齢別体重", "自然死亡係数", "成熟率")
    at_age, timing, acoustic, eggs = _surveys(indices)
    series = at_age.add_prefix("トロール").add_suffix("歳魚（尾/網）")
    others = {f"音響{acoustic.ages[0]}歳以上資源量（トン）": acoustic.values, "産卵量": eggs.values}
    with pd.ExcelWriter(folder / "stock.xlsx") as book:
        for title, table in zip(titles, tables.values(), strict=False):
            table = table.add_suffix("歳").rename(
                columns={f"{table.columns[-1]}歳": f"{table.columns[-1]}歳以上"}
            )
            table.T.to_excel(book, sheet_name=title, index_label="年齢＼年")
        pd.concat([series, pd.DataFrame(others)], axis=1).T.to_excel(book, sheet_name="指標値")
    sheet = {"file": "stock.xlsx", "sheet": "指標値"}
    return {"path": "stock.xlsx"} | {name: tables[name].iloc[-1, 0] for name in SHARES}, [
        sheet | {"series": "トロール", "timing": timing},
        sheet | {"series": "音響", "timing": acoustic.timing},
        sheet | {"series": "産卵量", "kind": "ssb"},
    ]


def frasyr(folder, stock):
    """An export of the cohort analysis that starts from the true last F."""
    result = vpa(stock.data, terminal_f=stock.truth.fishing_mortality[:, -1])
    titles = {
        "catch": "catch at age",
        "maturity": "maturity at age",
        "weight": "weight at age for biomass calculation",
        "natural_mortality": "M at age",
        "fishing_mortality": "fishing mortality at age",
        "numbers": "numbers at age",
    }
    blocks = {
        title: pd.DataFrame(getattr(result, name), result.ages, result.years)
        for name, title in titles.items()
    }
    totals = pd.DataFrame([result.ssb], ["Spawning biomass"], result.years)
    blocks["total and spawning biomass"] = totals
    (folder / "vpa.csv").write_text("".join(f"\n# {x}\n{blocks[x].to_csv()}" for x in blocks))
    return {"path": "vpa.csv"}, []


WRITERS = (lowestoft, lowestoft_index, taf, flr, workbook)


def nothing(tables):
    pass


def a_year_unsampled(tables):
    tables["catch"].iloc[4] = np.nan


def youngest_unsampled(tables):
    tables["catch"].iloc[:-4, 0] = np.nan


def youngest_never_caught(tables):
    tables["catch"].iloc[:, 0], tables["catch_weight"].iloc[:, 0] = 0, np.nan


def plus_group_was_younger(tables):
    early = tables["catch"].iloc[:-4, -2:].copy()
    for name, table in tables.items():
        mean = (table.iloc[:-4, -2:] * early).sum(axis=1) / early.sum(axis=1)
        table.iloc[:-4, -2] = early.sum(axis=1) if name == "catch" else mean
        table.iloc[:-4, -1] = np.nan


def zero_in_plus_group(tables):
    tables["catch"].iloc[3, -1] = 0


def surplus_weights(tables):
    weight = tables["weight"]
    weight.loc[weight.index[-1] + 1] = weight.iloc[-1]
    weight[weight.columns[-1] + 1] = 2 * weight.iloc[:, -1]


FLAWS = (
    nothing,
    a_year_unsampled,
    youngest_unsampled,
    youngest_never_caught,
    plus_group_was_younger,
    zero_in_plus_group,
    surplus_weights,
)


@pytest.fixture
def command(tmp_path, capsys):
    """Run the command. If it refuses, do what it says first, and run it again."""

    def command(data, blocks, *flags):
        run_file = {"format": 1, "data": data} | ({"tuning": {"index": blocks}} if blocks else {})
        (tmp_path / "stock.toml").write_text(tomlkit.dumps(run_file), encoding="utf-8")
        arguments = ["type1", str(tmp_path / "stock.toml"), *QUICK, *flags]
        if main(arguments):
            refusal = capsys.readouterr().err
            remedy = re.search(r"(--[a-z-]+) ([\d-]+)", refusal)
            assert remedy, refusal
            assert main([*arguments, *remedy.groups()]) == 0, refusal + capsys.readouterr().err
        return json.loads(capsys.readouterr().out)

    return command


def assert_true(result, truth, ages, rtol):
    recent = result["history"][-5:]
    assert result["last_year"] == truth.years[-1]
    assert_allclose([year["ssb"] for year in recent], truth.ssb[-5:], rtol)
    assert_allclose([year["f_bar"] for year in recent], truth.f_bar(ages)[-5:], rtol)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_tuned_stock(command, tmp_path, seed):
    """There are 5 formats and 7 flaws, so any 35 seeds in a row have every pair."""
    stock, flaw = awkward_stock(seed, noise=NOISE), FLAWS[seed % len(FLAWS)]
    tables = {name: table.copy() for name, table in tables_of(stock.data).items()}
    flaw(tables)
    data, blocks = WRITERS[seed % len(WRITERS)](tmp_path, tables, stock.indices)
    ages = int(stock.truth.ages[1]), int(stock.truth.ages[-3])
    flags = ["--mean-f-ages", f"{ages[0]}-{ages[1]}"]
    if flaw is plus_group_was_younger:  # the younger group is not fished like the age below it
        f = stock.truth.fishing_mortality[:, -2]
        flags += ["--alpha", str(f[-2] / f[-3])]
    result = command(data, blocks, *flags)

    meant = {(index.kind, index.ages and index.ages[0], index.timing) for index in stock.indices}
    for row in result["tuning"]["indices"]:
        first = None if row["kind"] == "ssb" else row["first_age"]
        assert (row["kind"], first, row["timing"]) in meant
    assert len(result["tuning"]["indices"]) >= len(meant) - 1  # an age may have been left out

    steady = awkward_stock(seed, noise=NOISE, selectivity_shift=0)
    has_shifted = not np.array_equal(steady.selectivity, stock.selectivity)
    if not (has_shifted and "alternative_fits_better" in result["note_kinds"]):
        assert_true(result, stock.truth, ages, rtol=0.05)


@pytest.mark.parametrize("seed", SEEDS[::6])
def test_an_export(command, tmp_path, seed):
    stock = awkward_stock(seed, noise=NOISE, spawning_time=(0, 0.5, 1)[seed // 6 % 3])
    assert_true(command(*frasyr(tmp_path, stock)), stock.truth, None, rtol=0.02)
