"""The outputs that a chapter stores, and how a new run is compared with them."""

from base64 import b64decode, b64encode
from copy import deepcopy
from io import BytesIO
from itertools import groupby
from pathlib import Path

from PIL import Image

from shigen._site import source
from shigen._site.source import Cell, Notebook
from shigen._writing import write_files
from shigen.course._internal import METADATA_KEY, PIECE_KEY

STORED_WIDTH = 1200  # pixels


def texts(cell: Cell) -> list[str]:
    """What a cell prints and shows, as text. How a stream was cut into parts does not count."""
    runs = groupby(cell.get("outputs", ()), lambda output: output.output_type == "stream")
    return [("" if stream else "\n").join(map(source.text_of, run)) for stream, run in runs]


def has_changed(stored: Cell, fresh: Cell) -> bool:
    """Whether a cell's text or tables differ. Pictures are not compared."""
    return texts(stored) != texts(fresh) or _tables(stored) != _tables(fresh)


def _tables(cell: Cell) -> list[str]:
    outputs = (output for output in cell.get("outputs", ()) if not source.piece_of(output))
    shown = (output.get("data", {}).get("text/html", "") for output in outputs)
    return [html for html in shown if html and "shigen-explorer" not in html]


def stripped(notebook: Notebook, *, keep_pictures: bool) -> Notebook:
    """A copy whose outputs hold only what is the same on every machine, and pictures if asked."""
    notebook = deepcopy(notebook)
    for output in (each for cell in notebook.cells for each in cell.get("outputs", ())):
        if "data" not in output:
            continue
        png = output.data.get("image/png")
        output.data = {k: v for k, v in output.data.items() if k.startswith("text/")}
        output.metadata = {
            k: v for k, v in output.metadata.items() if k in (METADATA_KEY, PIECE_KEY)
        }
        if keep_pictures and png:
            output.data["image/png"] = _shrunk(png)
        if not keep_pictures and "shigen-explorer" in output.data.get("text/html", ""):
            del output.data["text/html"]
    return notebook


def _shrunk(png: str) -> str:
    picture, file = Image.open(BytesIO(b64decode(png))).convert("RGB"), BytesIO()
    picture.thumbnail((STORED_WIDTH, 2 * STORED_WIDTH), Image.Resampling.LANCZOS)
    picture.quantize(96, Image.Quantize.MAXCOVERAGE).save(file, "png", optimize=True)
    return b64encode(file.getvalue()).decode()


def store(path: Path, run: Notebook) -> None:
    """Put a run's outputs into the notebook at `path`, and change nothing else in it."""
    kept = stripped(run, keep_pictures=source.is_stored(path.stem))
    write_files(path.parent, {path.name: source.as_text(kept).encode()}, force=True)
