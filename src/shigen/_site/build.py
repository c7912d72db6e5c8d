"""A whole site: each edition's pages and decks, under one front door."""

import os
import shutil
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from shigen import set_language
from shigen._checks import InputError
from shigen._language import current_language, tr
from shigen._site import assets, source
from shigen._site.check import warn_of_stale_numbers
from shigen._site.execute import run_all, run_changed
from shigen._site.launch import write_notebooks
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
    repository: str = "",
    show: Callable[[str], None] | None = None,
) -> str:
    """Build the decks, with or without the pages, and return the address within `out` to open.

    `chapters` chooses some by number or by name, and the rest of an earlier build then stays.
    With a `repository`, as ``OWNER/NAME``, the pages link to Colab and Binder. `show` is given the
    address as soon as there is something to read, for which the first chapter is built ahead.
    """
    chosen = {language: _chosen(language, chapters) for language in languages}
    _claim(out)
    first, spoken = languages[0], current_language()
    page = chosen[first][0].stem if chapters else "index"
    front = f"{first}/{'' if pages else 'slides/'}{page}.html"
    if (pages and not chapters) or not (out / "index.html").exists():
        assets.write_page(out / "index.html", "redirect.html", first, target=front)
    try:
        if show and not chapters:
            _write(out, {first: chosen[first][:1]}, pages, pptx, repository)
            ready = tr("The first chapter is ready. The others follow in a few minutes.")
            print(ready, file=sys.stderr)
            show(front)
        _write(out, chosen, pages, pptx, repository)
        for language in languages:
            _fill_gaps(out, language)
    finally:
        set_language(spoken)
    if show and chapters:
        show(front)
    return front


def _write(
    out: Path, chosen: dict[str, list[Path]], pages: bool, pptx: bool, repository: str
) -> None:
    """Run each language's chosen chapters, and write what is made from them."""
    editions = {}
    for language, paths in chosen.items():
        set_language(language)
        editions[language] = _run(out, language, paths)
        _write_slides(out, language, editions[language], pptx)
        if pages:
            write_notebooks(editions[language], language, out, repository)
    if pages:
        set_language(next(iter(chosen)))
        print(tr("Writing the pages"), "...", file=sys.stderr)
        write_pages(editions, out, repository=repository)


def _chosen(language: str, wanted: Sequence[str]) -> list[Path]:
    chosen = source.chosen(language, wanted)
    unlisted = sorted(set(source.edition(language).glob("*.ipynb")) - set(chosen))
    if unlisted and not wanted:
        names = ", ".join(path.name for path in unlisted)
        print(tr("Left out, as _toc.yml lacks them: {names}", names=names), file=sys.stderr)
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
    if course_root() != source.ROOT:
        warn_of_stale_numbers(paths, notebooks)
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
