"""Run chapters and store their text outputs, which nbval then compares.

Figures and widgets are left out: nbval cannot compare them, and the book build makes them anew.
"""

import argparse
import sys
from pathlib import Path

from shigen._language import LANGUAGES
from shigen._site import source
from shigen._site.execute import BuildError, run_all
from shigen.course._published import METADATA_KEY

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def strip(notebook: source.Notebook) -> None:
    """Keep only what is the same on every machine."""
    notebook.metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    notebook.nbformat_minor = 5
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata = {k: v for k, v in cell.metadata.items() if k in ("slideshow", "tags")}
        for output in cell.get("outputs", ()):
            if "data" in output:
                output.data = {k: v for k, v in output.data.items() if k.startswith("text/")}
                output.metadata = {k: v for k, v in output.metadata.items() if k == METADATA_KEY}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path, help="default: every chapter")
    every = [path for language in LANGUAGES for path in source.chapters(language)]
    notebooks = {str(path): source.read(path) for path in parser.parse_args().notebooks or every}
    try:
        run_all(notebooks, embed_explorers=False)
    except BuildError as error:
        sys.exit(f"Nothing was stored. {error}")
    for name, notebook in notebooks.items():
        strip(notebook)
        Path(name).write_text(source.as_text(notebook), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
