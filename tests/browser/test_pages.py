"""The pages of both editions that are not chapters, and the search, in Chromium."""

import re

import pytest
from chromium import visit
from page_checks import assert_fits_a_phone, assert_page_is_whole

from shigen._language import LANGUAGES
from shigen._site import back_matter, source

NAMES = [
    *(path.stem for path in sorted(source.edition("en").glob("*.md"))),
    *(f"api/{module}" for module in back_matter.public_modules()),
    "genindex",
    "py-modindex",
    "search",
]
both_editions = pytest.mark.parametrize("language", LANGUAGES)


@both_editions
def test_no_built_page_goes_untested(site, language):
    folder = site / language
    built = {page.relative_to(folder).with_suffix("").as_posix() for page in folder.rglob("*.html")}
    apart = ("_static/", "slides/", "_modules/", "code/")  # the source listings are all made alike
    chapters = (path.stem for path in source.chapters("en"))  # see test_chapter_pages.py
    assert {name for name in built if not name.startswith(apart)} == {*NAMES, *chapters}


def test_the_api_reference_leads_to_the_source(page, address):
    visit(page, f"{address}en/api/shigen.tuning.html")
    page.locator("[id='shigen.tuning.tune'] .viewcode-link").click()
    assert "def tune(" in page.locator(".viewcode-block#tune").inner_text()


@both_editions
@pytest.mark.parametrize("name", NAMES)
def test_page(page, site, address, language, name):
    visit(page, f"{address}{language}/{name}.html")
    assert_page_is_whole(page, site, address, language, name)
    assert_fits_a_phone(page)


@pytest.mark.parametrize(
    ("language", "term", "chapter"),
    [
        ("en", "plus group", "01"),
        ("ja", "加入", "01"),
        ("ja", "親魚量", "08"),
        ("ja", "漁獲係数", "02"),
        ("ja", "再生産関係", "08"),
        ("ja", "管理基準値", "11"),
        ("ja", "漁獲管理規則", "12"),
        ("ja", "神戸プロット", "11"),
        ("ja", "ズワイガニ", "13"),
        ("ja", "資源量指標値", "14"),
        ("ja", "網", "04"),
        ("ja", "産卵親魚量", "08"),
        ("ja", "加入量当たり", "03"),
        ("ja", "ホッケースティック", "08"),
        ("ja", "ＡＢＣ", "14"),
        ("ja", "MSY 水準", "11"),
    ],
)
def test_search_finds_a_term(page, address, language, term, chapter):
    visit(page, f"{address}{language}/search.html?q={term}")
    found = page.locator(f"ul.search a[href^='{chapter}-']").first
    found.wait_for(timeout=30_000)
    assert found.is_visible()


def test_a_search_for_a_part_leads_first_to_its_first_chapter(page, address):
    visit(page, f"{address}ja/search.html?q=2系")
    assert page.locator("ul.search a").first.get_attribute("href").startswith("14-")


def test_the_reference_calls_types_by_their_short_names(site):
    pages = "".join(page.read_text("utf-8") for page in (site / "en" / "api").glob("*.html"))
    assert "ArrayLike" in pages
    assert "_SupportsArray" not in pages
    assert "dtype[" not in re.sub("<.*?>", "", pages)


def test_the_front_door_leads_to_the_first_edition(page, address):
    page.goto(address)
    page.wait_for_url(f"{address}en/index.html")
    assert "Shigen" in page.title()
