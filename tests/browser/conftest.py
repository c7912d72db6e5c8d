"""A built site, served locally, and a Chromium page that fails its test on any error."""

import os
from pathlib import Path

import chromium
import pytest

from shigen._cli import main


@pytest.fixture(scope="session")
def browser():
    if not chromium.find_chromium():
        pytest.skip("no Chromium or Chrome on the PATH, and SHIGEN_CHROMIUM names none")
    with chromium.launched() as launched:
        yield launched


@pytest.fixture(scope="session")
def site(browser, tmp_path_factory):
    """The build of both editions that SHIGEN_SITE names, or else a new one."""
    if os.environ.get("SHIGEN_SITE"):
        return Path(os.environ["SHIGEN_SITE"])
    folder = tmp_path_factory.mktemp("site")
    assert main(["book", "--lang", "all", "--out", str(folder), "--no-serve"]) == 0
    return folder


@pytest.fixture(scope="session")
def address(site):
    with chromium.served(site) as served:
        yield served


@pytest.fixture(scope="module")
def tab(browser, address):
    """One tab for a whole file: a new one for each test would add a third to the time."""
    with browser.new_context() as context:
        page = context.new_page()
        yield page, chromium.watch(page, address)


@pytest.fixture
def page(tab):
    page, faults = tab
    page.set_viewport_size(chromium.SLIDE)
    page.emulate_media(media="null", color_scheme="light")
    yield page
    page.evaluate("localStorage.clear()")  # the theme, and the words that a search highlights
    page.evaluate("document.body.style.display = 'none'")  # or the next size lays it out again
    seen, faults[:] = list(faults), []
    assert seen == []
