"""``--help`` in both languages. The Japanese is in src/shigen/_cli/help*.toml."""

import pytest

import shigen
from shigen._cli import build_parser, main
from shigen._cli._help import in_japanese, texts, translations


def pieces(parser):
    return {getattr(owner, name) for owner, name in texts(parser)}


def is_japanese(text):
    return any(character >= "ぁ" for character in text)


def test_no_help_lacks_its_japanese():
    shigen.set_language("ja")
    in_japanese(parser := build_parser())
    assert {text for text in pieces(parser) if not is_japanese(text)} == set()


def test_no_translation_is_unused():
    assert set(translations()) - pieces(build_parser()) == set()


@pytest.mark.parametrize("language", ["en", "ja"])
@pytest.mark.parametrize(
    "command", ["", "book", "data", "production", "recruitment", "type1", "type2"]
)
def test_help_is_shown_in_the_language_asked_for(capsys, command, language):
    with pytest.raises(SystemExit, match="0"):
        main([*command.split(), "--help", "--lang", language])
    assert is_japanese(capsys.readouterr().out) == (language == "ja")
