"""Runs chapters, each in a fresh kernel of this Python."""

import asyncio
import hashlib
import os
import re
import shutil
import sys
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib.font_manager  # noqa: F401  (builds the font cache, which a kernel would announce)
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from tqdm import tqdm

from shigen._language import tr
from shigen._site import source
from shigen._site.source import Cell, Notebook
from shigen.course._internal import BUILD_FLAG

MAX_KERNELS = 4
_PACKAGE = Path(__file__).parents[1]
_PICTURES = (".png", ".jpg", ".jpeg", ".gif", ".svg", ".webp")
_KERNEL_OPTIONS = (
    "--InlineBackend.figure_formats=retina",
    "--log-level=ERROR",
    # So that Japanese can be drawn even by a chapter that does not call setup().
    "--IPKernelApp.exec_lines=__import__('shigen.plots._style').plots._style.add_japanese_font()",
)


class BuildError(OSError):
    """A chapter or a page that cannot be built."""


def run_changed(
    notebooks: Mapping[str, Notebook], kept: Path, *, beside: Path | None = None
) -> None:
    """Give each notebook its outputs for a build: from its run in `kept`, or from a new one.

    A kept run serves as long as the chapter's code, the package, the libraries and the data files
    `beside` the chapter are the same. Its prose cannot change an output, and may differ.
    """
    files = [] if beside is None else source.companions(beside.name)
    runs = {name: _kept_run(kept, name, notebook, files) for name, notebook in notebooks.items()}
    stale = {name: notebooks[name] for name, run in runs.items() if not run.exists()}

    def keep(name: str) -> None:
        shutil.rmtree(runs[name].parent, ignore_errors=True)
        runs[name].parent.mkdir(parents=True)
        partial = runs[name].with_suffix(".part")
        partial.write_text(source.as_text(stale[name]), encoding="utf-8")
        partial.replace(runs[name])

    if stale:
        run_all(stale, embed_explorers=True, beside=beside, when_done=keep)
    for name in notebooks.keys() - stale.keys():
        for cell, ran in zip(_code(notebooks[name]), _code(source.read(runs[name])), strict=True):
            cell.outputs, cell.execution_count = ran.outputs, ran.execution_count


def _code(notebook: Notebook) -> list[Cell]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def _kept_run(kept: Path, name: str, notebook: Notebook, files: list[Path]) -> Path:
    code = repr([(cell.source, source.tagged(cell, "skip-execution")) for cell in _code(notebook)])
    digest = hashlib.sha256(_package_digest() + code.encode())
    for file in files:  # a picture matters only to code that names it
        if file.suffix.lower() not in _PICTURES or file.stem in code:
            digest.update(file.name.encode() + file.read_bytes())
    return kept / name / f"{digest.hexdigest()[:16]}.json"


@cache
def _package_digest() -> bytes:
    versions = [sys.version, *map(version, ("numpy", "scipy", "pandas", "matplotlib"))]
    digest = hashlib.sha256(repr(versions).encode())
    for file in source.files_in(_PACKAGE):
        if "_book" not in file.relative_to(_PACKAGE).parts:
            digest.update(file.read_bytes())
    return digest.digest()


def run_all(
    notebooks: Mapping[str, Notebook],
    *,
    embed_explorers: bool,
    beside: Path | None = None,
    when_done: Callable[[str], None] | None = None,
    strict: bool = True,
) -> None:
    """Run notebooks in place, several at a time. An error or a warning in a cell stops all.

    If not `strict`, each runs to its end, and keeps these among its outputs for `faults_of`.
    Each runs in an empty folder, with a copy of the data and pictures of the edition `beside`.
    """
    # With no folders to search, a "python3" kernel of another environment cannot be picked.
    specs = KernelSpecManager(kernel_dirs=[])
    kernels = {name: AsyncKernelManager(kernel_spec_manager=specs) for name in notebooks}
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MAX_KERNELS))
    try:
        runs = {
            pool.submit(_run, name, notebook, kernels[name], embed_explorers, beside, strict): name
            for name, notebook in notebooks.items()
        }
        finished = as_completed(runs)
        for run in tqdm(finished, tr("Running the chapters"), len(runs), unit=tr("chapter")):
            run.result()
            if when_done:
                when_done(runs[run])
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for kernel in kernels.values():  # after an error or Ctrl+C, wait for no running chapter
            if process := getattr(kernel.provisioner, "process", None):
                process.kill()
        pool.shutdown()


def _run(
    name: str,
    notebook: Notebook,
    kernel: AsyncKernelManager,
    embed_explorers: bool,
    beside: Path | None,
    strict: bool,
) -> None:
    environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    environment.pop("MPLBACKEND", None)
    if data := environment.get("SHIGEN_DATA"):  # the kernel starts in another folder
        environment["SHIGEN_DATA"] = str(Path(data).resolve())
    environment[BUILD_FLAG] = "1" if embed_explorers else ""
    client = NotebookClient(
        notebook,
        km=kernel,
        kernel_name="python3",
        timeout=1200,
        startup_timeout=300,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        force_raise_errors=strict,
        allow_errors=not strict,
        extra_arguments=list(_KERNEL_OPTIONS),
    )
    for cell in _code(notebook):  # so that a run that stops early keeps no old outputs
        cell.outputs = []
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        if beside is not None:
            pages = shutil.ignore_patterns("*.ipynb", "*.md", "*.yml", ".*")
            shutil.copytree(beside, folder, ignore=pages, dirs_exist_ok=True)
        # pyzmq needs a selector loop, which is not the default on Windows.
        runner = asyncio.Runner(loop_factory=asyncio.SelectorEventLoop)
        with runner, suppress(CellExecutionError):  # the error is among the cell's outputs
            runner.run(client.async_execute(env=environment, cwd=folder, cleanup_kc=True))
    if strict and (fault := next(faults_of(notebook), None)):
        raise BuildError(f"{name}: {fault}")


def faults_of(notebook: Notebook) -> Iterator[str]:
    """A message for each cell that failed or warned. A NameError that follows on is left out."""
    failed = False
    for place, cell in enumerate(notebook.cells):
        for output in cell.get("outputs", ()):
            if output.output_type == "error" and not (failed and output.ename == "NameError"):
                failed, trace = True, re.sub(r"\x1b\[[\d;]*m", "", "\n".join(output.traceback))
                yield tr("{cell} failed.", cell=source.cell_name(notebook, place)) + f"\n{trace}"
            elif output.get("name") == "stderr":
                text = output.text.rstrip()
                if re.search(r"Glyph \d+ .*(CJK|KANA|HIRAGANA)|glyph for '\\u[3-9]", text):
                    text = tr(
                        "A figure has Japanese text in a font that lacks it. Call "
                        "shigen.course.setup() after any change of style or font, and keep "
                        "Japanese and $…$ in separate labels."
                    )
                yield tr("{cell} warned.", cell=source.cell_name(notebook, place)) + f"\n{text}"
