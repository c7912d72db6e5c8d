"""A whole site: each edition's pages and decks, under one front door."""

import os
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

from shigen import set_language
from shigen._checks import InputError
from shigen._language import current_language, tr
from shigen._site import assets, source
from shigen._site.execute import run_all, run_changed
from shigen._site.lab import write_notebooks
from shigen._site.pages import Notebooks, write_pages
from shigen._site.slides import write_deck_index, write_decks
from shigen.course._internal import RUNS_FLAG, course_root

MARK, KEPT_RUNS = ".shigen-site", ".runs"
_PAGES = (".ipynb", ".md")


def build(
    out: Path,
    languages: Sequence[str],
    *,
    pages: bool,
    chapters: Sequence[str] = (),
    pptx: bool = False,
) -> str:
    """Build the decks, with or without the pages, and return the address within `out` to open.

    `chapters` chooses some by number or by name, and the rest of an earlier build then stays.
    """
    chosen = {language: _chosen(language, chapters) for language in languages}
    _claim(out)
    spoken = current_language()
    try:
        editions = {}
        for language in languages:
            set_language(language)
            editions[language] = _run(out, language, chosen[language])
            _write_slides(out, language, editions[language], pptx)
            if pages:
                write_notebooks(editions[language], out / language / "notebooks")
        if pages:
            set_language(languages[0])
            print(tr("Writing the pages"), "...", file=sys.stderr)
            write_pages(editions, out)
        for language in languages:
            _fill_gaps(out, language)
    finally:
        set_language(spoken)
    page = chosen[languages[0]][0].stem if chapters else "index"
    front = f"{languages[0]}/{'' if pages else 'slides/'}{page}.html"
    if (pages and not chapters) or not (out / "index.html").exists():
        assets.write_page(out / "index.html", "redirect.html", languages[0], target=front)
    return front


def _chosen(language: str, wanted: Sequence[str]) -> list[Path]:
    listed = source.chapters(language)
    if not wanted:
        if unlisted := sorted(set(source.edition(language).glob("*.ipynb")) - set(listed)):
            names = ", ".join(path.name for path in unlisted)
            print(tr("Left out, as _toc.yml lacks them: {names}", names=names), file=sys.stderr)
        return listed
    chosen = []
    for name in wanted:
        prefix = f"{int(name):02}-" if name.isdecimal() else name.removesuffix(".ipynb")
        matches = [path for path in listed if path.stem.startswith(prefix)]
        if not matches:
            raise InputError(
                tr(
                    "_toc.yml lists no chapter {name}. Give --chapter the number or the name of "
                    "one of these: {names}.",
                    name=name,
                    names=", ".join(path.stem for path in listed),
                )
            )
        chosen += matches
    return chosen


def _claim(out: Path) -> None:
    """Build only where nothing but an earlier build can be overwritten."""
    if out.exists() and not (out / MARK).exists() and (out.is_file() or any(out.iterdir())):
        raise InputError(
            tr(
                "{folder} holds other files. Give --out a new or empty folder, "
                "or one that Shigen has built in.",
                folder=out,
            )
        )
    out.mkdir(parents=True, exist_ok=True)
    (out / MARK).write_text("Shigen built this site, and may build over it.\n", encoding="utf-8")
    (out / ".nojekyll").touch()  # or GitHub Pages would drop the folders that start with _


def _run(out: Path, language: str, paths: list[Path]) -> Notebooks:
    """The chapters with their outputs."""
    notebooks = {path.stem: source.read_numbered(path) for path in paths}
    live = {name: notebook for name, notebook in notebooks.items() if not source.is_stored(name)}
    if runs := os.environ.get(RUNS_FLAG):  # the tests compare these runs, so none may be old
        run_all(live, embed_explorers=True, beside=source.edition(language))
        (folder := Path(runs, language)).mkdir(parents=True, exist_ok=True)
        for name, notebook in live.items():
            (folder / f"{name}.ipynb").write_text(source.as_text(notebook), encoding="utf-8")
    else:
        run_changed(live, out / KEPT_RUNS / language, beside=source.edition(language))
    return notebooks


def _write_slides(out: Path, language: str, notebooks: Notebooks, pptx: bool) -> None:
    """The decks, their index, and the templates that they link to."""
    decks = out / language / "slides"
    write_decks(notebooks, language, decks)
    if pptx:
        from shigen._site.powerpoint import write_presentations  # its libraries load slowly

        write_presentations(notebooks, language, decks)
    titles = {path.stem: source.listed_title(path) for path in source.chapters(language)}
    write_deck_index(titles, language, decks)
    if (templates := course_root() / "book" / "templates").is_dir():
        shutil.copytree(templates, out / language / "templates", dirs_exist_ok=True)


def _fill_gaps(out: Path, language: str) -> None:
    """Where a link leads to a page that is not built, put one that says how to build it."""
    edition, twin = out / language, source.TWIN[language]
    built = (page.relative_to(edition) for page in edition.rglob("*.html"))
    wanted = [(twin, page) for page in built if page.parts[0] != "_static"]
    editions = (source.edition(language), source.ROOT / "book" / language)
    files = [file for each in editions for file in each.glob("*") if file.suffix in _PAGES]
    wanted += [(language, Path(f"{file.stem}.html")) for file in files]
    wanted += [(language, Path(f"slides/{path.stem}.html")) for path in source.chapters(language)]
    for page_language, page in wanted:
        if not (out / page_language / page).exists():
            set_language(page_language)
            assets.write_page(out / page_language / page, "unbuilt.html", page_language)
