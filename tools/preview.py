"""Build one chapter's page and deck, and save screenshots: the page in parts, slides by sixes."""

import argparse
import sys
from io import BytesIO
from pathlib import Path

import chromium
from PIL import Image
from playwright.sync_api import Page

from shigen import set_language
from shigen._site import source
from shigen._site.execute import BuildError, run_all
from shigen._site.pages import write_pages
from shigen._site.slides import write_decks

COLUMN = (800, 1400)  # pixels of the page in each half of a screenshot
THUMBNAIL = (960, 540)


def save_sheets(pictures: list[Image.Image], per_sheet: int, stem: Path) -> None:
    """Save pictures of one size in two columns."""
    for old in stem.parent.glob(f"{stem.name}-*.png"):
        old.unlink()
    width, height = (side + 8 for side in pictures[0].size)
    for first in range(0, len(pictures), per_sheet):
        sheet = Image.new("RGB", (2 * width, per_sheet // 2 * height), "grey")
        for i, picture in enumerate(pictures[first : first + per_sheet]):
            sheet.paste(picture, (i % 2 * width, i // 2 * height))
        sheet.save(path := f"{stem}-{first // per_sheet + 1}.png")
        print(path)


def shoot_page(page: Page, stem: Path) -> None:
    """The whole page, with its solutions unfolded."""
    page.set_viewport_size({"width": COLUMN[0], "height": COLUMN[1]})
    page.evaluate("document.querySelectorAll('.shigen-solution').forEach(d => d.open = true)")
    chromium.settle(page)
    whole = Image.open(BytesIO(page.screenshot(full_page=True)))
    tops = range(0, whole.height, COLUMN[1])
    save_sheets([whole.crop((0, top, COLUMN[0], top + COLUMN[1])) for top in tops], 2, stem)


def shoot_deck(page: Page, stem: Path) -> None:
    """Every slide, reporting those that overflow."""
    page.set_viewport_size(chromium.SLIDE)
    pictures = []
    for number, faults in chromium.each_slide(page):
        pictures.append(
            Image.open(BytesIO(page.screenshot(animations="disabled"))).resize(THUMBNAIL)
        )
        if faults:
            print(f"Slide {number} overflows: {', '.join(faults)}")
    print(f"{len(pictures)} slides")
    save_sheets(pictures, 6, stem)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="+", type=Path, help="chapters of one edition")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    parser.add_argument("--deck-only", action="store_true", help="skip the page, which is slower")
    arguments = parser.parse_args()
    language = "ja" if arguments.notebooks[0].resolve().parent.name == "ja" else "en"
    set_language(language)
    notebooks = {path.stem: source.read_numbered(path) for path in arguments.notebooks}
    try:
        run_all(notebooks, embed_explorers=True)
        write_decks(notebooks, language, arguments.out / "site" / "slides")
        if not arguments.deck_only:
            write_pages(notebooks, language, arguments.out / "site", alone=True)
    except BuildError as error:
        sys.exit(str(error))
    with chromium.served(arguments.out / "site") as address, chromium.launched() as browser:
        page = browser.new_page()
        faults = chromium.watch(page, address)
        for name in notebooks:
            if not arguments.deck_only:
                chromium.visit(page, f"{address}{name}.html")
                shoot_page(page, arguments.out / f"{name}-page")
            chromium.visit(page, f"{address}slides/{name}.html")
            shoot_deck(page, arguments.out / f"{name}-slides")
    print(*faults, sep="\n")


if __name__ == "__main__":
    main()
