"""The front page shows the sardine and a slider, and what it says of them is true."""

import re

import pytest

from shigen._site import back_matter, front_page, source


@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_site_has_the_figure_and_the_slider_and_jupyterlab_the_figure(language, tmp_path):
    back_matter.stage({}, language, tmp_path, api=False)
    site = (tmp_path / "index.md").read_text(encoding="utf-8")
    lab = back_matter.markdown_pages({}, language)["index.md"]
    assert site.count("data:image/png") == lab.count("data:image/png") == 1
    assert "shigen-explorer" in site and 'id="slider"' not in site
    assert "shigen-explorer" not in lab and 'id="slider"' in lab


def test_the_opening_quotes_the_case_study():
    case = source.read(source.edition("en") / "case-sardine.ipynb")
    printed = "".join(source.text_of(o) for cell in case.cells for o in cell.get("outputs", ()))
    peak, low = (
        int(re.search(rf"{year}: SSB ([\d,]+) thousand t", printed)[1].replace(",", ""))
        for year in (1988, 2008)
    )
    assert round(peak / 1000) == 13 and low < peak / 400


def test_the_edge_is_msy_and_lands_the_most_fish():
    readouts = {quota: front_page._fished(quota).readouts for quota in range(0, 201, 10)}
    lasting = [quota for quota, shown in readouts.items() if "left" in shown["The stock"]]
    landed = {q: int(r["Total catch (thousand t)"].replace(",", "")) for q, r in readouts.items()}
    assert max(lasting) == max(landed, key=landed.get) == front_page.STOCK.msy
