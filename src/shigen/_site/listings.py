"""Links from each chapter to the source files that hold its mathematics, and those files' pages."""

from pathlib import Path

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from shigen._language import tr
from shigen._site import assets, source

PACKAGE = Path(__file__).parents[1]
CHAPTERS_OF = {
    "_mortality": ["01", "03"],
    "per_recruit/_curves": ["01", "02", "03"],
    "size_spectrum/_cohort": ["04", "05", "06"],
    "size_spectrum/_reference": ["05"],
    "assessment/_cohorts": ["07"],
    "recruitment/_estimate": ["08", "09"],
    "recruitment/_refits": ["09"],
    "older_rules/_rule_1_1": ["10"],
    "type1/_reference_points/msy": ["11"],
    "type1/_rule/harvest_rule": ["12"],
    "type1/_population/loop": ["11", "12"],
    "snow_crab/_model": ["13"],
    "type2/_core": ["14"],
    "production/_model": ["15"],
    "rule_testing/_loop": ["15"],
    "runs/_run": ["16"],
    "tuning/_equations": ["17"],
    "recruitment/_regime_estimate": ["18"],
    "type1/_testing/closed_loop": ["19"],
    "samples/_growth": ["primer-growth"],
    "samples/_mortality": ["primer-growth"],
    "recruitment/_likelihood": ["primer-likelihood"],
}


def links(name: str) -> str:
    """A paragraph that leads from one of our chapters to its files, or else nothing."""
    files = [file for file, starts in CHAPTERS_OF.items() if name.startswith(tuple(starts))]
    if not files or not (source.ROOT / "book" / "en" / f"{name}.ipynb").exists():
        return ""
    anchors = (f'<a href="{_address(file)}"><code>{file}.py</code></a>' for file in files)
    words = tr("Read this chapter's mathematics as the package computes it:")
    return f'<p class="shigen-stored">{words} {", ".join(anchors)}</p>'


def write_listings(language: str, folder: Path) -> None:
    """Write each file as a page of the edition in `folder`."""
    for file in CHAPTERS_OF:
        text = (PACKAGE / f"{file}.py").read_text(encoding="utf-8")
        code = highlight(text, PythonLexer(), HtmlFormatter(noclasses=True))
        assets.write_page(folder / _address(file), "listing.html", language, name=file, code=code)


def _address(file: str) -> str:
    return f"code/{file.replace('/', '.')}.html"
