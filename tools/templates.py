"""Write the templates that chapter 16 offers for download, in English and in Japanese.

They all hold the book's simulated stock, and say so in their first row.
"""

import argparse
import csv
from pathlib import Path

import numpy as np
import openpyxl
from openpyxl.styles import Font

from shigen import simulated

FOLDER = Path(__file__).parents[1] / "book" / "templates"
# Chapter 16 simulates the same index: CPUE = CATCHABILITY × fishable biomass × lognormal error.
CATCHABILITY, INDEX_SD, SEED = 0.001, 0.15, 16

WORDS = {
    "": {
        "title": "Simulated data. Replace it with your own, and change this title.",
        "catch-cpue": ["Year", "Catch (t)", "CPUE (kg per haul)"],
        "stock-recruit": ["Year", "SSB (t)", "Recruits (thousands)"],
        "lag": "Each row holds a year's SSB and the recruits that it produced.",
        "age": "Age",
        "sheets": {
            "catch": "Fish caught (thousands). Write 0 for none, and leave no cell blank.",
            "weight": "Mean weight of a fish (kg). Thousands of fish × kg gives tonnes.",
            "maturity": "Share that spawns, from 0 to 1.",
            "M": "Natural mortality (per year).",
        },
    },
    "-ja": {
        "title": "シミュレーションデータです。手元のデータに置き換え、表題も変えてください。",
        "catch-cpue": ["年", "漁獲量（トン）", "資源量指標値（kg/網）"],
        "stock-recruit": ["年", "親魚量（トン）", "加入量（千尾）"],
        "lag": "各行には、その年の親魚量と、その親魚から生まれた加入量を書きます。",
        "age": "年齢",
        "sheets": {
            "漁獲尾数": "漁獲尾数（千尾）。漁獲がなければ 0 と書き、空欄は残さないでください。",
            "体重": "平均体重（kg）。千尾 × kg でトンになります。",
            "成熟率": "産卵する個体の割合（0〜1）。",
            "自然死亡係数": "自然死亡係数（年あたり）。",
        },
    },
}


def write_templates(folder: Path) -> None:
    """Write every template into `folder`."""
    stock = simulated.stock()
    truth, pairs = stock.truth, stock.assessment.stock_recruit_pairs().round().astype(int)
    years = truth.years.tolist()
    fishable = stock.selectivity @ (truth.numbers * truth.weight)
    error = np.random.default_rng(SEED).lognormal(0, INDEX_SD, len(years))
    series = zip(
        years,
        truth.total_catch.round().astype(int),
        (CATCHABILITY * fishable * error).round(1),
        strict=True,
    )
    series_rows = [list(row) for row in series]
    tables = [stock.observed_catch.round(1), truth.weight, truth.maturity, truth.natural_mortality]
    ages = [*truth.ages[:-1].tolist(), f"{truth.ages[-1]}+"]

    folder.mkdir(parents=True, exist_ok=True)
    for suffix, words in WORDS.items():
        title = [words["title"]]
        _write_csv(folder / f"catch-cpue{suffix}.csv", [title, words["catch-cpue"], *series_rows])
        rows = [title, [words["lag"]], words["stock-recruit"], *pairs.to_numpy().tolist()]
        _write_csv(folder / f"stock-recruit{suffix}.csv", rows)

        book = openpyxl.Workbook()
        book.remove(book.active)
        for (name, about), values in zip(words["sheets"].items(), tables, strict=True):
            sheet = book.create_sheet(name)
            body = ([age, *row] for age, row in zip(ages, values.tolist(), strict=True))
            for row in (title, [about], [words["age"], *years], *body):
                sheet.append(row)
            for cell in (*sheet[3], *sheet["A"][3:]):
                cell.font = Font(name="Calibri", size=11, bold=True)
            sheet.freeze_panes = "B4"
        book.save(folder / f"catch-at-age{suffix}.xlsx")


def _write_csv(path: Path, rows: list[list[object]]) -> None:
    with path.open("w", encoding="utf-8-sig", newline="") as file:  # Excel needs the mark
        csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=FOLDER, help="default: book/templates")
    write_templates(parser.parse_args().out)
