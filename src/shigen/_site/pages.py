"""The book's web pages: stages executed chapters and back matter, then runs Jupyter Book."""

import re
import shutil
import subprocess
import sys
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

import yaml
from nbformat.v4 import new_markdown_cell

from shigen import set_language
from shigen._language import tr
from shigen._site import assets, back_matter, launch, listings, source
from shigen._site.execute import BuildError
from shigen._site.source import Cell, Notebook
from shigen.course._internal import course_root, render

Notebooks: TypeAlias = Mapping[str, Notebook]  # by their names
_TEMPLATE_LINK = re.compile(r"\[([^\]]+)\]\(\.\./(templates/[^)]+)\)")
_EXERCISE = re.compile(r"^### (?:Exercise |演習)(\d+)", re.MULTILINE)


def write_pages(
    editions: Mapping[str, Notebooks], site: Path, *, alone: bool = False, repository: str = ""
) -> None:
    """Write the pages of each language's notebooks to its folder in `site`, side by side.

    If the notebooks are only some of the chapters, only their pages and the front page are written,
    with the contents of the whole book beside them. `alone` previews them with no contents.
    """
    with TemporaryDirectory() as temporary:
        stages = {language: Path(temporary, language) for language in editions}
        for language, notebooks in editions.items():
            set_language(language)
            _stage(notebooks, language, stages[language], alone, repository)
        with ThreadPoolExecutor() as pool:
            built = dict(zip(stages, pool.map(_jupyter_book, stages.values()), strict=True))
        for language, notebooks in editions.items():
            unwanted = ["_sources", ".buildinfo"]
            if _left_out(notebooks, language) and not alone:
                # An earlier build's other pages and its search index stay.
                pages = built[language].glob("*.html")
                unwanted += [page.name for page in pages if page.stem not in [*notebooks, "index"]]
                unwanted += ["api", "searchindex.js", "objects.inv"]
            ignore = shutil.ignore_patterns(*unwanted)
            shutil.copytree(built[language], site / language, ignore=ignore, dirs_exist_ok=True)
            assets.copy_mathjax(site / language / "_static")
            listings.write_listings(language, site / language)


def _left_out(notebooks: Notebooks, language: str) -> list[Path]:
    return [path for path in source.chapters(language) if path.stem not in notebooks]


def _stage(notebooks: Notebooks, language: str, stage: Path, alone: bool, repository: str) -> None:
    """Write all that Jupyter Book reads to the new folder `stage`."""
    stage.mkdir()
    config, contents = _settings(language)
    config["sphinx"]["config"]["html_context"]["launch"] = {
        name: _run_button() + _launch_panel(name, language, repository) for name in notebooks
    }
    others = _left_out(notebooks, language)
    if others or alone or course_root() != source.ROOT:  # a link may lead to a page left out
        config["sphinx"]["config"]["suppress_warnings"] = ["myst.xref_missing"]
    parts = {part["chapters"][0]["file"]: part["caption"] for part in contents["parts"]}
    for name, notebook in notebooks.items():
        page = _page(name, notebook)
        if name in parts:  # a search for a part's name leads first to its first chapter
            page.cells.insert(1, new_markdown_cell(f"```{{index}} ! {parts[name]}\n```"))
        (stage / f"{name}.ipynb").write_text(source.as_text(page), encoding="utf-8")
    if alone:
        (stage / "index.md").write_text("# Shigen\n", encoding="utf-8")
        files = [{"file": name} for name in notebooks]
        contents = {"format": "jb-book", "root": "index", "chapters": files}
    else:
        back_matter.stage(notebooks, language, stage, api=not others)
        for path in others:
            title = source.listed_title(path)
            (stage / f"{path.stem}.md").write_text(f"# {title}\n", encoding="utf-8")
    shutil.copytree(source.STATIC, stage / "_static", ignore=shutil.ignore_patterns("slides.*"))
    for name, settings in (("_config.yml", config), ("_toc.yml", contents)):
        (stage / name).write_text(yaml.safe_dump(settings), encoding="utf-8")


def _settings(language: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """``_config.yml`` and ``_toc.yml``, in the words of the edition's ``_edition.yml``."""
    config, contents = source.settings(course_root() / "_config.yml"), source.contents(language)
    words = source.settings(source.edition(language) / "_edition.yml")
    twin = source.TWIN[language]
    config["title"] = words["title"]
    config["sphinx"]["config"]["html_theme_options"]["extra_footer"] = words["footer"]
    config["sphinx"]["config"] |= {
        "language": language,
        "nb_code_prompt_show": tr("Show code"),
        "nb_code_prompt_hide": tr("Hide code"),
        "templates_path": [str(Path(__file__).parent / "templates")],
        "html_context": {
            "default_mode": "auto",
            "twin": twin,
            "twin_name": source.LANGUAGE_NAMES[twin],
            "chapters": [path.stem for path in source.chapters(language)],
            "slides_label": tr("Slides"),
            "notebook_label": tr("Notebook"),
        },
    }
    for part in contents["parts"]:
        part["caption"] = words.get("parts", {}).get(part["caption"], part["caption"])
    return config, contents


def _page(name: str, notebook: Notebook) -> Notebook:
    """The chapter without its slide-only cells, with its folds made and its pieces rendered."""
    page = source.for_site(name, notebook)
    page.metadata.setdefault("language_info", {"name": "python"})  # only a fresh run adds it
    runs, page.cells = list(source.reading_order(page)), []
    exercise = ""
    for fold, cells in runs:
        for cell in cells:
            if cell.cell_type == "markdown" and (heading := _EXERCISE.search(cell.source)):
                exercise = heading[1]
        if fold == "solution" and exercise:
            starter = " data-starter" if source.tagged(page.cells[-1], "starter") else ""
            button = _run_button(f' data-exercise="{exercise}"{starter}')
            page.cells.append(new_markdown_cell(f"<p>{button}</p>"))
            exercise = ""
        if fold:
            opening = f'<details class="shigen-{fold}"><summary>{source.folds()[fold]}</summary>'
            cells = [new_markdown_cell(opening), *cells, new_markdown_cell("</details>")]
        page.cells += cells
    for cell in page.cells:
        if cell.cell_type == "markdown":
            cell.source = _TEMPLATE_LINK.sub(r'<a href="\2" download>\1</a>', cell.source)
        else:
            _render_pieces(cell)
    page.cells.append(new_markdown_cell(f"{listings.links(name)}\n\n{source.LOAD_MATHJAX}"))
    return page


def _run_button(attributes: str = "") -> str:
    """It opens the launch panel, or JupyterLab if ``shigen book`` is serving."""
    label = f'<i class="fas fa-rocket" aria-hidden="true"></i> {tr("Run this")}'
    return f'<button class="shigen-run" popovertarget="shigen-launch"{attributes}>{label}</button>'


def _launch_panel(name: str, language: str, repository: str) -> str:
    services = launch.services(repository, language, name) if repository else {}
    values = {"name": name, "repository": repository, "services": services}
    return assets.filled("launch.html", language, **values)


def _render_pieces(cell: Cell) -> None:
    if source.tagged(cell, "starter"):
        cell.outputs = []
    if source.is_scaffolding(cell):
        cell.metadata["tags"] = ["remove-input"]
    for output in cell.outputs:
        if piece := source.piece_of(output):
            html = render(piece, output.data.get("image/png", ""))
            output.data = {"text/html": source.linked_to_pages(html, "")}


def _jupyter_book(stage: Path) -> Path:
    """Build in a process of its own, since Sphinx keeps global state. A warning is an error."""
    python = [sys.executable, "-X", "utf8", "-c", "from jupyter_book.cli.main import main; main()"]
    command = [*python, "build", "-q", "-W", "--keep-going", "."]
    run = subprocess.run(command, cwd=stage, capture_output=True, encoding="utf-8", check=False)
    if run.returncode:
        raise BuildError(
            f"Jupyter Book failed.\n{run.stderr.partition('Traceback')[0] or run.stderr}"
        )
    return stage / "_build" / "html"
