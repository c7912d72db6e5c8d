"""``--help`` in both languages. The Japanese is in src/shigen/_cli/help*.toml."""

import pytest

import shigen
from shigen._cli import build_parser, main
from shigen._cli._abbreviations import spelt_out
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


def test_type1_shows_the_everyday_flags_and_on_request_all(capsys):
    shown = {}
    for flag in ("--help", "--help-all"):
        with pytest.raises(SystemExit, match="0"):
            main(["type1", flag])
        shown[flag] = capsys.readouterr().out
    assert len(shown["--help"].splitlines()) <= 45 and "--help-all" in shown["--help"]
    assert "--ridge-eta" in shown["--help-all"] and "--ridge-eta" not in shown["--help"]


# The flags of `shigen type1` in the first release, and those that the second added.
FIRST = """
help curve loss autocorrelation exclude resample biology-years current-f-years horizon beta
limit ban first-rule-year years known-recruits fixed-catch replicates seed sheet decimal
natural-mortality plus-group no-plus-group catch-equation terminal-years terminal-f json out force
lang"""
SECOND = """
name biomass-unit number-unit data-years plus-age closure no-closure maturity weight table
alpha peels diagnostics no-diagnostics index method estimator terminal-selectivity selectivity-scale
ridge ridge-quantity ridge-penalty ridge-power ridge-eta ridge-eta-ages refit-b no-refit-b bootstrap
bootstrap-residuals regime-starts regime-names regime-differing future-regime recruit-years
no-resample resample-msy no-resample-msy block-length residual-years hatchery-recruits released
release-survival future-weight current-f rule-selectivity proxy f-msy target beta-by-year
closed-loop no-closed-loop loop-replicates inner-replicates interim reassess no-reassess catch-sd
index-sd"""


@pytest.mark.parametrize("release", [FIRST, f"{FIRST} {SECOND}"], ids=["first", "second"])
def test_every_released_abbreviation_keeps_its_meaning(release):
    def meant(typed, flags):
        return [typed] if typed in flags else [flag for flag in flags if flag.startswith(typed)]

    then = [f"--{name}" for name in release.split()]
    now = build_parser()._subparsers._group_actions[0].choices["type1"]._option_string_actions
    for flag in then:
        for typed in (flag[:length] for length in range(3, len(flag) + 1)):
            if meant(typed, then) == [flag]:
                value = "2020" if flag == "--current-f-years" else "0.3"
                assert meant(list(spelt_out(["type1", typed, value]))[1], now) == [flag], typed
