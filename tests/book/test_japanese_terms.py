"""The Japanese uses the field's terms, and not literal translations of plain English."""

import re
from pathlib import Path

import pytest

import shigen
from shigen._site import source

INSTEAD = {
    "罰則": "ペナルティ",
    "点検": "モデル診断, or 確認",
    "ブレーキ": "what happens to F",
    "ピール": "how many years are removed",
    "漁具能率": "比例定数",
    "年生残率": "年間生残率",
    r"\d ?[百十][万億]尾|十億尾": "a number in 万尾 or 億尾",
}
FILES = [
    *Path(shigen.__file__).parent.rglob("*.toml*"),
    *source.files_in(source.edition("ja")),
    *(source.ROOT / "book" / "drawings").glob("*.svg"),
    source.ROOT / "README.ja.md",
]


def text_of(file):
    text = file.read_text("utf-8", errors="ignore")
    if file.name == "glossary.md":  # its names include the synonyms that a search should find
        return re.sub(r"^\|[^|$]*\|", "", text, flags=re.MULTILINE)
    return text


@pytest.mark.parametrize("rejected", INSTEAD, ids=range(len(INSTEAD)))
def test_a_rejected_term_stands_nowhere(rejected):
    users = [file.name for file in FILES if re.search(rejected, text_of(file))]
    assert users == [], f"for {rejected}, give {INSTEAD[rejected]}"
