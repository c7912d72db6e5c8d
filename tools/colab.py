"""Run the notebooks of a published site on Colab's versions, each alone in an empty folder.

The first installs Shigen by its own first cell, from an archive of this checkout, and must leave
Colab's packages as they are. Every slider is moved, and every starter is given its stored answer.
Case studies need SHIGEN_DATA. This installs from the network, so it is not one of the tests.

Run: python tools/colab.py [--lang ja] [CHAPTER ...]
"""

import argparse
import os
import re
import subprocess
import sys
import venv
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from zipfile import ZipFile

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell

from shigen import set_language
from shigen._language import LANGUAGES, tr
from shigen._site import launch, source

PINS = Path(__file__).with_suffix(".txt")
REPOSITORY = "owner/name"
MOVE_SLIDERS = """
import ipywidgets
explorers = [w for w in ipywidgets.Widget.widgets.values() if isinstance(w, ipywidgets.VBox)]
assert len(explorers) == {count}
for explorer in explorers:
    *controls, picture, readouts = explorer.children
    for control in controls:
        start, seen = control.index, {{(picture.value, readouts.value)}}
        for control.index in (0, len(control.options) - 1, start):
            seen.add((picture.value, readouts.value))
        assert len(seen) > 1, control.description + " changes nothing"
"""


def archive(path: Path) -> str:
    """Pack the checkout as GitHub would, and return the address of the file."""
    files = [*source.files_in(source.ROOT / "src"), *source.files_in(source.ROOT / "book")]
    files += [source.ROOT / n for n in ("pyproject.toml", "README.md", "_config.yml", "_toc.yml")]
    with ZipFile(path, "w") as packed:
        for file in files:
            packed.write(file, f"name-HEAD/{file.relative_to(source.ROOT).as_posix()}")
    return path.as_uri()


def has_stored_answer(cell: source.Cell) -> bool:
    """Whether a cell is a starter with an answer box. The project's answers are each reader's."""
    return source.tagged(cell, "starter") and "check_result(" in cell.source


def as_answered(path: Path, address: str) -> source.Notebook:
    """The published notebook, as a reader who gets all right and tries every slider leaves it."""
    stored = source.read_numbered(path)
    notebook = launch.standalone(stored, path.parent.name, REPOSITORY)
    boxes = {cell.id: source.pieces(cell) for cell in stored.cells}
    code, value = [cell for cell in notebook.cells if cell.cell_type == "code"], None
    code[0].source = re.sub(r"https://[^\"]+", address, code[0].source)
    for cell in code:
        value = next((box["value"] for box in boxes.get(cell.id, ()) if "value" in box), value)
        if has_stored_answer(cell):
            cell.source = cell.source.replace("answer = ...", f"answer = {value}")
    count = sum(bool(re.search(r"^explore\(", cell.source, re.MULTILINE)) for cell in code)
    notebook.cells.append(new_code_cell(MOVE_SLIDERS.format(count=count)))
    return notebook


def faults(path: Path, python: Path, address: str) -> list[str]:
    """Run one chapter, and list its errors, warnings and refused answers."""
    notebook = as_answered(path, address)
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    kernel.kernel_spec.argv = [str(python), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    client = NotebookClient(notebook, km=kernel, startup_timeout=300, allow_errors=True)
    client.execute(cwd=mkdtemp(dir=python.parents[2]), cleanup_kc=True)
    found = []
    for cell in [cell for cell in notebook.cells if cell.cell_type == "code"][1:]:
        found += [f"{o.ename}: {o.evalue}" for o in cell.outputs if o.output_type == "error"]
        found += [output.text for output in cell.outputs if output.get("name") == "stderr"]
        if has_stored_answer(cell) and tr("Right.") not in str(cell.outputs):
            found.append(f"The stored answer is not taken as right:\n{cell.source}")
    print(path.name, *found or ["passed"], sep="\n  " if found else " ", flush=True)
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chapters", nargs="*")
    parser.add_argument("--lang", choices=LANGUAGES, default="en")
    arguments = parser.parse_args()
    set_language(arguments.lang)
    paths = source.chosen(arguments.lang, arguments.chapters)
    if data := os.environ.get("SHIGEN_DATA"):
        os.environ["SHIGEN_DATA"] = str(Path(data).resolve())
    else:
        paths = [path for path in paths if not source.is_stored(path.stem)]
    os.environ.pop("PYTHONPATH", None)
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    with TemporaryDirectory() as folder:
        venv.create(Path(folder, "colab"), with_pip=True)
        python = Path(folder, "colab/bin/python")
        subprocess.check_call([python, "-m", "pip", "install", "-qq", "--no-compile", "-r", PINS])
        freeze = partial(subprocess.check_output, [python, "-m", "pip", "freeze"], text=True)
        before = set(freeze().splitlines())
        run = partial(faults, python=python, address=archive(Path(folder, "HEAD.zip")))
        results = [run(paths[0])]
        if changed := before - set(freeze().splitlines()):
            sys.exit(f"Installing Shigen replaced {', '.join(sorted(changed))}.")
        with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
            results += pool.map(run, paths[1:])
    failed = sum(map(bool, results))
    print(f"{len(results) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
