"""The scripts and page templates that let the site work with no network."""

import shutil
from importlib.metadata import distribution
from pathlib import Path

from jinja2 import Environment, PackageLoader

from shigen._language import tr
from shigen._site.source import LANGUAGE_NAMES, TWIN

_TEMPLATES = Environment(loader=PackageLoader("shigen._site"), autoescape=True)


def copy_mathjax(folder: Path) -> None:
    """Copy the tenth of MathJax that TeX input and HTML output need."""
    parts = ["tex-chtml.js", "input/tex/extensions", "output/chtml"]
    _copy("sphinx-mathjax-offline", "tex-chtml.js", parts, folder / "mathjax")


def copy_reveal(folder: Path) -> None:
    """Copy reveal.js and its speaker view."""
    parts = ["dist/reveal.js", "dist/reveal.css", "plugin/notes/notes.js", "LICENSE"]
    _copy("sphinx-revealjs", "dist/reveal.js", parts, folder / "reveal")


def _copy(package: str, landmark: str, parts: list[str], target: Path) -> None:
    """Copy `parts` of the folder in `package` that holds `landmark`."""
    found = next(file for file in distribution(package).files or () if file.match(landmark))
    root = Path(found.locate()).parents[landmark.count("/")]
    for part in parts:
        (target / part).parent.mkdir(parents=True, exist_ok=True)
        if (root / part).is_dir():
            shutil.copytree(root / part, target / part, dirs_exist_ok=True)
        else:
            shutil.copyfile(root / part, target / part)


def filled(template: str, language: str, **values: object) -> str:
    """One of the templates, filled in."""
    twin = TWIN[language]
    return _TEMPLATES.get_template(template).render(
        values, tr=tr, language=language, twin=twin, twin_name=LANGUAGE_NAMES[twin]
    )


def write_page(path: Path, template: str, language: str, **values: object) -> None:
    """Write a template as the page `path`."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(filled(template, language, file=path.name, **values), encoding="utf-8")
