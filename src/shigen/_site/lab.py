"""Copies of the course that are the user's own: a learner's for JupyterLab, and a lecturer's."""

import json
import os
import subprocess
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from shigen._site import back_matter, source
from shigen._site.worksheet import worksheet
from shigen.course._internal import ROOT, course_root

_LOCALES = {"en": "en", "ja": "ja_JP"}


def copy_course(folder: Path, language: str, *, answers: bool = True) -> tuple[int, int]:
    """Write the files that `folder` lacks. Returns how many were written, and how many left."""
    return _write_missing(folder, _learners_files(language, answers))


def copy_source(folder: Path) -> tuple[int, int]:
    """As `copy_course`, for the whole source of both editions."""
    files = [ROOT / "_config.yml", ROOT / "_toc.yml", *source.files_in(ROOT / "book")]
    contents = {file.relative_to(ROOT): file.read_bytes() for file in files}
    contents[Path("pytest.ini")] = b"[pytest]\ntestpaths = book\n"  # not a build's notebooks
    return _write_missing(folder, contents.items())


def _write_missing(folder: Path, files: Iterable[tuple[str | Path, bytes]]) -> tuple[int, int]:
    copied = kept = 0
    for name, content in files:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        try:
            with (folder / name).open("xb") as file:
                file.write(content)
            copied += 1
        except FileExistsError:
            kept += 1
    return copied, kept


@contextmanager
def defaults(language: str) -> Iterator[str]:
    """A folder of settings for JupyterLab. What the user has chosen in its menus still holds."""
    settings = {
        "@jupyterlab/apputils-extension:notification": {"fetchNews": "false"},
        "@jupyterlab/docmanager-extension:plugin": {
            "defaultViewers": {"markdown": "Markdown Preview"}
        },
        "@jupyterlab/translation-extension:plugin": {"locale": _LOCALES[language]},
    }
    with TemporaryDirectory() as config:
        Path(config, "labconfig").mkdir()
        Path(config, "labconfig/default_setting_overrides.json").write_text(json.dumps(settings))
        yield config


def open_lab(folder: Path, language: str) -> int:
    """Run JupyterLab in `folder`, at the first chapter, and return its exit status."""
    options = [
        f"--LabApp.default_url=/lab/tree/{source.chapters(language)[0].name}",
        "--allow-root",  # a container often has no other user
    ]
    with defaults(language) as config:
        paths = os.pathsep.join(filter(None, [os.environ.get("JUPYTER_CONFIG_PATH"), config]))
        lab = subprocess.Popen(
            [sys.executable, "-m", "jupyterlab", *options],
            cwd=folder,
            env=os.environ | {"JUPYTER_CONFIG_PATH": paths},
        )
        while True:
            with suppress(KeyboardInterrupt):  # JupyterLab gets Ctrl+C too, and asks first
                return lab.wait()


def _learners_files(language: str, answers: bool) -> Iterator[tuple[str | Path, bytes]]:
    notebooks = {path.stem: source.read_numbered(path) for path in source.chapters(language)}
    for name, notebook in notebooks.items():
        yield f"{name}.ipynb", source.as_text(worksheet(notebook, answers=answers)).encode()
    for name, text in back_matter.markdown_pages(notebooks, language).items():
        if name != "for-lecturers.md":  # it gives answers away
            yield name, text.encode()
    book = course_root() / "book"
    for file in source.files_in(book / "templates"):
        yield file.relative_to(book), file.read_bytes()
    # What a lecturer has added must travel too.
    for file in source.companions(language):
        yield file.relative_to(source.edition(language)), file.read_bytes()
    for file in source.files_in(book / "drawings"):
        ours = ROOT / "book" / "drawings" / file.name
        if not ours.exists() or ours.read_bytes() != file.read_bytes():
            yield file.relative_to(book), file.read_bytes()
