"""The templates hold the simulated stock, and give the results that chapter 16 shows."""

import json
import re
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

from shigen import simulated
from shigen._cli import main
from shigen._summary import format_estimate
from shigen.files import read_assessment, read_catch_cpue, read_stock_recruit

BOOK = Path(__file__).parents[2] / "book"
TEMPLATES = BOOK / "templates"
EXAMPLE = simulated.stock()
editions = pytest.mark.parametrize(("language", "suffix"), [("en", ""), ("ja", "-ja")])


def chapter(language):
    return (BOOK / language / "16-your-own-stock.ipynb").read_text(encoding="utf-8")


@pytest.mark.parametrize("suffix", ["", "-ja"])
def test_they_hold_the_simulated_stock(suffix):
    series = read_catch_cpue(TEMPLATES / f"catch-cpue{suffix}.csv")
    assert_allclose(series.catch, EXAMPLE.truth.total_catch, atol=0.5)
    pairs = read_stock_recruit(TEMPLATES / f"stock-recruit{suffix}.csv")
    assert_allclose(pairs.to_frame(), EXAMPLE.assessment.stock_recruit_pairs(), atol=0.5)
    stock = read_assessment(TEMPLATES / f"catch-at-age{suffix}.xlsx")
    assert_allclose(stock.catch, EXAMPLE.observed_catch, atol=0.05)
    assert_allclose(stock.ssb, EXAMPLE.assessment.ssb, rtol=1e-3)


@editions
def test_the_chapter_links_to_each(language, suffix):
    linked = set(re.findall(r"\]\(\.\./templates/([^)]+)\)", chapter(language)))
    ours = {file.name for file in TEMPLATES.iterdir() if file.stem.endswith("-ja") == bool(suffix)}
    assert linked == ours


@editions
@pytest.mark.parametrize("command", ["type1", "type2"])
def test_the_chapters_commands_give_its_abc(language, suffix, command, monkeypatch, capsys):
    text = chapter(language)
    words = re.search(rf"shigen ({command} catch-[\w-]+?{suffix}\..*?) --out", text)[1].split()
    monkeypatch.chdir(TEMPLATES)
    assert main([*words, "--json"]) == 0
    abc = json.loads(capsys.readouterr().out)["abc"]
    assert (format_estimate(abc) if command == "type1" else f"{abc:,.0f}") in text
