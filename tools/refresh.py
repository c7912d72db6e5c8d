"""Run chapters and store their text outputs, which nbval then compares.

Figures and explorers are left out, since a build makes them anew. A case study keeps them.
"""

import argparse
import shutil
import sys
from pathlib import Path

from shigen._language import LANGUAGES
from shigen._site import source
from shigen._site.check import can_run
from shigen._site.execute import BuildError, run_changed
from shigen._site.outputs import store

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
RUNS = source.ROOT / "_build" / "last-runs"


def tidy(notebook: source.Notebook) -> None:
    """Drop the metadata that an editor leaves."""
    notebook.metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    notebook.nbformat_minor = 5
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata = {k: v for k, v in cell.metadata.items() if k in ("slideshow", "tags")}


def refresh(paths: list[Path], *, reuse: bool = False) -> dict[Path, source.Notebook]:
    """Run and store notebooks, and return them with the outputs that a build would show.

    With `reuse`, one whose code and package are as in its last run takes that run's outputs.
    """
    notebooks = {path: source.read(path) for path in paths}
    fresh = []
    for path in paths:
        if not can_run(path):
            print(f"{path} is left as it is: SHIGEN_DATA names no folder of data.")
        else:
            fresh.append(path)
    named = {f"{path.resolve().parent.name}/{path.stem}": notebooks[path] for path in fresh}
    for name in () if reuse else named:
        shutil.rmtree(RUNS / name, ignore_errors=True)
    try:
        run_changed(named, RUNS)
    except BuildError as error:
        sys.exit(f"Nothing was stored. {error}")
    for path in fresh:
        tidy(notebooks[path])
        store(path, notebooks[path])
        if source.is_stored(path.stem):
            notebooks[path] = source.read(path)
    return notebooks


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path, help="default: every chapter")
    every = [path for language in LANGUAGES for path in source.chapters(language)]
    refresh(parser.parse_args().notebooks or every)


if __name__ == "__main__":
    main()
