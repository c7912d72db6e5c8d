"""Refresh chapters, build their pages and decks, and save contact sheets of both.

A chapter is run only if its code or the package has changed since its last run.
"""

import argparse
import sys
from io import BytesIO
from pathlib import Path

import chromium
from PIL import Image
from playwright.sync_api import Page
from refresh import refresh

from shigen import set_language
from shigen._language import LANGUAGES
from shigen._site import source
from shigen._site.execute import BuildError
from shigen._site.pages import write_pages
from shigen._site.slides import write_decks

COLUMN = (780, 2400)  # pixels of the page in each column of a sheet
PAGE_SCALE, SLIDE_SCALE = 0.6, 0.5
_UNFOLD = """() => document.querySelectorAll(".shigen-hint, .shigen-solution, .shigen-audit")
  .forEach(fold => fold.open = true)"""


def save_sheets(pictures: list[Image.Image], rows: int, stem: Path) -> None:
    """Save pictures of one size, three to a row."""
    for old in stem.parent.glob(f"{stem.name}-*.png"):
        old.unlink()
    width, height = (side + 6 for side in pictures[0].size)
    for number, first in enumerate(range(0, len(pictures), 3 * rows), start=1):
        batch = pictures[first : first + 3 * rows]
        sheet = Image.new("RGB", (3 * width, (len(batch) + 2) // 3 * height), "grey")
        for i, picture in enumerate(batch):
            sheet.paste(picture, (i % 3 * width, i // 3 * height))
        sheet.save(path := f"{stem}-{number}.png", compress_level=1)
        print(path)


def shoot_page(page: Page, stem: Path) -> None:
    """The whole page, with its hints, solutions and notes unfolded."""
    page.evaluate(_UNFOLD)
    chromium.settle(page)
    whole = Image.open(BytesIO(page.screenshot(full_page=True)))
    step = round(COLUMN[1] * PAGE_SCALE)
    tops = range(0, whole.height, step)
    save_sheets([whole.crop((0, top, whole.width, top + step)) for top in tops], 1, stem)


def shoot_deck(page: Page, stem: Path) -> None:
    """Every slide, reporting those that overflow."""
    pictures = []
    for number, faults in chromium.each_slide(page):
        pictures.append(Image.open(BytesIO(page.screenshot(animations="disabled"))))
        if faults:
            print(f"Slide {number} overflows: {', '.join(faults)}")
    print(f"{len(pictures)} slides")
    save_sheets(pictures, 4, stem)


def language_of(path: Path) -> str:
    """The edition that a notebook's folder names."""
    return "ja" if path.resolve().parent.name == "ja" else "en"


def build(runs: dict[Path, source.Notebook], site: Path, only: str | None) -> None:
    """Write the pages and decks of executed chapters."""
    for language in LANGUAGES:
        set_language(language)
        paths = [path for path in runs if language_of(path) == language]
        notebooks = {path.stem: source.numbered(path.stem, runs[path]) for path in paths}
        if notebooks and only != "page":
            write_decks(notebooks, language, site / language / "slides")
        if notebooks and only != "deck":
            write_pages({language: notebooks}, site, alone=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="+", type=Path)
    parser.add_argument("--out", type=Path, default=Path("_build/preview"), metavar="DIR")
    parser.add_argument("--only", choices=["page", "deck"], help="skip the other")
    parser.add_argument("--dark", action="store_true", help="show the page in the dark theme")
    arguments = parser.parse_args()
    site = arguments.out / "site"
    try:
        build(refresh(arguments.notebooks, reuse=True), site, arguments.only)
    except BuildError as error:
        sys.exit(str(error))
    views = {
        "page": ("", {"width": COLUMN[0], "height": 900}, PAGE_SCALE, shoot_page),
        "deck": ("slides/", chromium.SLIDE, SLIDE_SCALE, shoot_deck),
    }
    scheme = "dark" if arguments.dark else "light"
    with chromium.served(site) as address, chromium.launched() as browser:
        for kind in [arguments.only] if arguments.only else views:
            folder, size, scale, shoot = views[kind]
            page = browser.new_page(viewport=size, device_scale_factor=scale, color_scheme=scheme)
            faults = chromium.watch(page, address)
            for path in arguments.notebooks:
                language = language_of(path)
                chromium.visit(page, f"{address}{language}/{folder}{path.stem}.html")
                faults += [f"Not rendered: {text}" for text in chromium.unrendered(page)]
                shoot(page, arguments.out / f"{path.stem}-{language}-{kind}")
            for fault in faults:
                print(fault)
            page.close()


if __name__ == "__main__":
    main()
