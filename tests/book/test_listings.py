"""Each chapter leads to the source of its mathematics."""

import re

from shigen._site import listings, source


def test_every_numbered_chapter_links_to_a_listing_that_is_written(tmp_path):
    listings.write_listings("en", tmp_path)
    for path in source.chapters("en"):
        pages = re.findall(r'href="([^"]+)"', listings.links(path.stem))
        assert pages or not source.chapter_number(path.stem), path.stem
        assert all((tmp_path / page).is_file() for page in pages)
    assert "work_back" in (tmp_path / "code/assessment._cohorts.html").read_text(encoding="utf-8")


def test_a_lecturers_own_chapter_gets_no_link():
    assert listings.links("07-my-own-chapter") == ""
