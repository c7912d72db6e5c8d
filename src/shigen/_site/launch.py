"""What a published site offers in place of a kernel: Colab, Binder and a notebook to download."""

import re
from collections.abc import Mapping
from pathlib import Path

from nbformat.v4 import new_code_cell

from shigen._checks import InputError
from shigen._language import tr
from shigen._site import source
from shigen._site.source import Notebook
from shigen._site.worksheet import worksheet

BRANCH = "shigen-notebooks"  # the Pages workflow puts the built notebooks there
_GITHUB = r"(?:(?:https://)?github\.com/|git@github\.com:)?(\w[\w-]*/[\w.-]+?)(?:\.git)?/?"
_INSTALL = """\
# {comment}
from importlib.util import find_spec

if not find_spec("shigen"):
    {install}
if not (find_spec("ipywidgets") and find_spec("mdit_py_plugins")):
    %pip install --quiet ipywidgets mdit-py-plugins"""


def repository_of(address: str) -> str:
    """The ``OWNER/NAME`` in a repository's address."""
    if match := re.fullmatch(_GITHUB, address, re.ASCII):
        return match[1]
    raise InputError(
        tr(
            "--repository must be like https://github.com/OWNER/NAME, but is {address}.",
            address=address,
        )
    )


def services(repository: str, language: str, name: str) -> dict[str, str]:
    """The addresses at which Colab and Binder open a chapter."""
    path = f"{language}/notebooks/{name}.ipynb"
    return {
        "Colab": f"https://colab.research.google.com/github/{repository}/blob/{BRANCH}/{path}",
        "Binder": f"https://mybinder.org/v2/gh/{repository}/{BRANCH}?urlpath=lab/tree/{path}",
    }


def requirement(repository: str) -> str:
    """Shigen for pip. It is not on PyPI, where its name alone could fetch a stranger's code."""
    return f"shigen[notebook] @ https://github.com/{repository}/archive/HEAD.zip"


def standalone(notebook: Notebook, language: str, repository: str) -> Notebook:
    """A learner's copy that installs what it lacks, and needs no file beside it."""
    sheet = worksheet(notebook)
    if repository:
        install = f'%pip install --quiet "{requirement(repository)}"'
    else:
        remedy = tr('Shigen is not installed. In its folder, run: pip install ".[notebook]"')
        install = f"raise ModuleNotFoundError({remedy!r})"
    book = f"https://github.com/{repository}/blob/HEAD/book"
    for cell in sheet.cells:
        if cell.metadata.get("jupyter", {}).get("source_hidden"):
            cell.metadata["cellView"] = "form"  # Colab's way to fold code, which holds answers
        if repository and cell.cell_type == "markdown":
            cell.source = cell.source.replace("](templates/", f"]({book}/templates/")
            cell.source = re.sub(r"\]\(([\w-]+\.md)", rf"]({book}/{language}/\1", cell.source)
    comment = tr("Run this first. It installs what this notebook needs, if anything is missing.")
    sheet.cells.insert(2, new_code_cell(_INSTALL.format(comment=comment, install=install)))
    return sheet


def write_notebooks(
    notebooks: Mapping[str, Notebook], language: str, site: Path, repository: str
) -> None:
    """Write the notebooks that the pages link to, and what Binder needs to run them."""
    files = {
        f"{language}/notebooks/{name}.ipynb": source.as_text(standalone(each, language, repository))
        for name, each in notebooks.items()
    }
    if repository:
        files["binder/requirements.txt"] = f"{requirement(repository)}\n"
        files["binder/runtime.txt"] = "python-3.12\n"
    for name, text in files.items():
        (site / name).parent.mkdir(parents=True, exist_ok=True)
        (site / name).write_text(text, encoding="utf-8")
