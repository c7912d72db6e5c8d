"""The search leads a term and its synonyms to their chapter, and knows the prose alone."""

import pytest
from chromium import visit


def found(page, address, language, query):
    """The pages that a search finds, best first."""
    visit(page, f"{address}{language}/search.html?q={query}")
    page.wait_for_function("Search.hasIndex()")
    results = "query => Search._performSearch(...Search._parseQuery(query)).map(each => each[0])"
    return page.evaluate(results, query)[::-1]


@pytest.mark.parametrize(
    ("language", "term", "chapter"),
    [
        ("ja", "漁獲管理規則", "12"),
        ("ja", "再生産関係", "08"),
        ("ja", "神戸プロット", "11"),
        ("ja", "神戸チャート", "11"),
        ("ja", "モデル診断", "09"),
        ("ja", "ペナルティ", "17"),
        ("ja", "Kobe plot", "11"),
        ("en", "harvest control rule", "12"),
        ("en", "VPA", "07"),
        ("en", "再生産関係", "08"),
    ],
)
def test_a_term_leads_first_to_its_chapter(page, address, language, term, chapter):
    visit(page, f"{address}{language}/search.html?q={term}")
    assert page.locator("ul.search a").first.get_attribute("href").startswith(f"{chapter}-")


def test_an_excerpt_is_from_the_prose(page, address):
    visit(page, f"{address}ja/search.html?q=漁獲管理規則")
    excerpt = page.locator("ul.search li").first.locator(".context").text_content()
    assert "漁獲管理規則" in excerpt
    assert not any(word in excerpt for word in ("English", "目次", "現在地", "import"))


@pytest.mark.parametrize(("language", "on_the_map"), [("en", "harvest rule"), ("ja", "管理規則")])
def test_navigation_and_code_are_not_indexed(page, address, language, on_the_map):
    assert "04-size-spectrum" not in found(page, address, language, on_the_map)
    assert "review" not in found(page, address, language, "SPR")
    assert [name for name in found(page, address, language, "subplots") if name[0].isdigit()] == []
