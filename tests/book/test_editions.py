"""The Japanese edition computes and says the same numbers as the English one."""

import ast

import pytest
import twin
from notebook_rules import JAPANESE, output_numbers, quoted_results, same_computation

from shigen._site import source
from shigen._site.quotes import SOURCES


@pytest.fixture(params=source.chapters("ja"), ids=lambda path: path.stem)
def pairs(request):
    """Each English cell beside its Japanese twin."""
    english = source.read(source.edition("en") / request.param.name)
    return list(zip(english.cells, source.read(request.param).cells, strict=True))


def test_every_page_has_a_twin():
    english, japanese = (
        sorted(page.name for page in source.edition(language).glob("*.*[db]"))
        for language in ("en", "ja")
    )
    assert english == japanese


@pytest.mark.parametrize("path", source.chapters("en"), ids=lambda path: path.stem)
def test_the_japanese_translates_the_present_english(path):
    stale = [passage.text for passage in twin.out_of_date(twin.Files(path))]
    assert stale == [], "run tools/twin.py"


def test_cells_are_of_the_same_kinds(pairs):
    for english, japanese in pairs:
        assert (english.cell_type, english.metadata) == (japanese.cell_type, japanese.metadata)


def test_the_code_differs_only_in_its_words(pairs):
    code = [(en.source, ja.source) for en, ja in pairs if en.cell_type == "code"]
    assert 'setup("ja")' in code[0][1]
    for english, japanese in code:
        assert same_computation(ast.parse(english), ast.parse(japanese)), japanese


def test_the_outputs_hold_the_same_numbers(pairs):
    for english, japanese in pairs:
        assert output_numbers(english) == output_numbers(japanese), japanese.source


def test_the_prose_is_translated_and_quotes_the_same_results(pairs):
    for english, japanese in pairs:
        if SOURCES.match(english.source):
            break
        if english.cell_type == "markdown":
            assert JAPANESE.search(japanese.source) or japanese.source.startswith("$$")
            ours, theirs = ({v for v, _ in quoted_results(c.source)} for c in (english, japanese))
            assert ours == theirs, japanese.source


def test_the_japanese_readme_states_as_many_limits_as_the_english():
    def limits(name, heading):
        section = (source.ROOT / name).read_text(encoding="utf-8").split(f"## {heading}\n")[1]
        return section.split("\n## ")[0].count("\n- ")

    # The last Japanese item is no limit: it leads to the sources and the manual.
    assert limits("README.ja.md", "ご注意") - 1 == limits("README.md", "Limits")
