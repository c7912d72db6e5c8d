"""A Sphinx extension for the search: it indexes prose alone, and leads a term to its chapter.

The glossary is the one list of terms and their synonyms.

Japanese has no spaces, and Sphinx's word splitter cuts technical terms differently in a page and
in a query. So both are cut into overlapping pairs of characters instead.
"""

import json
import re
from collections import defaultdict
from pathlib import Path
from typing import Any
from unicodedata import normalize

from docutils import nodes  # type: ignore[import-untyped]
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.search import SearchLanguage

# A digit belongs to the word that follows it, as in 2系.
_JAPANESE = "[0-9]?[\u3005\u3041-\u30fa\u30fc\u4e00-\u9fff]+"
# Patterns, for Python and JavaScript alike, that bring other spellings to one.
_SPELLINGS = {"・": "", "当た?り": "あたり", "産卵親魚": "親魚", " (?=系)": ""}
# The map, buttons, answer boxes, labels of folds and sections, and the review's hidden questions.
_FURNITURE = re.compile(
    r'class="[^"]*shigen-(map|run|number|hint|solution|audit|optional|stored|review)\b'
)


class Bigrams(SearchLanguage):
    """Indexes Latin words whole, and Japanese by single characters and their pairs."""

    lang = "ja"
    language_name = "Japanese"
    js_splitter_code = f"""
    var splitQuery = (typed) => {{
      const query = Object.entries({json.dumps(_SPELLINGS)}).reduce(
        (text, [from, to]) => text.replace(new RegExp(from, "g"), to), typed.normalize("NFKC"));
      return [
        ...(query.match(/[A-Za-z0-9_]+/g) ?? []).filter((word) => !/^[0-9]$/.test(word)),
        ...(query.match(/{_JAPANESE}/g) ?? []).flatMap((run) =>
          Array.from({{ length: Math.max(1, run.length - 1) }}, (_, i) => run.slice(i, i + 2))),
      ];
    }};
    """

    def split(self, input: str) -> list[str]:
        """The terms to index for a piece of text."""
        text = normalize("NFKC", input)
        for pattern, spelling in _SPELLINGS.items():
            text = re.sub(pattern, spelling, text)
        terms: list[str] = re.findall(r"[A-Za-z0-9_]+", text)
        for run in re.findall(_JAPANESE, text):
            terms += [*run, *(run[i : i + 2] for i in range(len(run) - 1))]
        return terms

    def stem(self, word: str) -> str:
        """Queries are made lower-case, so the index must be too."""
        return word.lower()

    def word_filter(self, word: str) -> bool:
        """Keep every term: Sphinx would drop short ones in hiragana."""
        return True


def terms_by_page(glossary: str) -> dict[str, list[str]]:
    """The names in the first two cells of each row, under the first page that its last links to.

    The start page, which only introduces a term, gives way to any other.

    >>> terms_by_page("| Kobe plot; Kobe chart | 神戸プロット | A plot | [11](11-msy.ipynb) |")
    {'11-msy': ['Kobe plot', 'Kobe chart', '神戸プロット']}
    """
    terms: dict[str, list[str]] = defaultdict(list)
    for row in re.findall(r"^\|(.+)\|", glossary, re.MULTILINE):
        *cells, last = row.split("|")
        if pages := re.findall(r"\]\(([\w-]+)\.(?:ipynb|md)", last):
            names = map(str.strip, re.split("[;,、（）()]", ";".join(cells[:2])))
            terms[min(pages, key=lambda page: page.startswith("00-"))] += filter(None, names)
    return dict(terms)


def _is_not_prose(node: nodes.Node) -> bool:
    if isinstance(node, nodes.raw):
        return bool(_FURNITURE.search(node.astext()))
    return isinstance(node, nodes.literal_block | nodes.doctest_block)


def _filter_index(app: Sphinx) -> None:
    """Hand the indexer a copy of each page with its prose alone, and its terms as main entries."""
    builder: Any = app.builder
    index_page, glossary = builder.index_page, Path(app.srcdir, "glossary.md")
    terms = terms_by_page(glossary.read_text("utf-8")) if glossary.exists() else {}

    def index_prose(name: str, page: nodes.document, title: str) -> None:
        page = page.deepcopy()
        for node in list(page.findall(_is_not_prose)):
            node.parent.remove(node)
        page += addnodes.index(
            entries=[("single", t, "", "main", None) for t in terms.get(name, ())]
        )
        index_page(name, page, title)

    builder.index_page = index_prose


def setup(app: Sphinx) -> dict[str, bool]:
    """Choose what is indexed, and replace Sphinx's own search support for Japanese."""
    app.connect("builder-inited", _filter_index)
    app.add_search_language(Bigrams)
    return {"parallel_read_safe": True}
