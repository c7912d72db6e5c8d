"""Options and output that the data commands share.

A command's ``run`` goes like this::

    check_out(arguments, ["abc.csv", "abc.png"])  # before any long work
    table = read_catch_cpue(arguments.file, **file_options(arguments))
    with progress(tr("Fitting")) as advance:
        result = fit(table.catch, progress=advance)
    emit(
        arguments,
        summary=result,
        data={"abc": result.abc},
        notes=[*table.notes, *result.notes],
        tables={"abc.csv": result.to_frame()},
        figures={"abc.png": drawing("production.plot_fit", result)},
    )
"""

import argparse
import gc
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any

import pandas as pd

from shigen._cli._folder import write
from shigen._cli._output import csv_bytes, image_bytes, json_text
from shigen._language import LANGUAGES, tr
from shigen._notes import Caution, cautions_first, kind_of, note_line
from shigen._result import Result
from shigen._settings import DECIMAL_MARKS
from shigen._summary import Summary


def add_file_options(parser: argparse.ArgumentParser, *columns: str) -> None:
    """Add ``--sheet``, ``--decimal``, and a flag like ``--year-column`` for each of `columns`."""
    group = parser.add_argument_group("reading the file")
    group.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook to read")
    for column in columns:
        group.add_argument(
            f"--{column}-column",
            metavar="NAME",
            help=f"the header or letter of the {column} column (default: found by its header)",
        )
    group.add_argument(
        "--decimal",
        choices=DECIMAL_MARKS,
        help="the decimal mark, where numbers such as 1,234 leave it in doubt",
    )
    parser.set_defaults(file_columns=columns)


def file_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The flags of `add_file_options`, as keyword arguments for a reader in `shigen.files`."""
    options = {"sheet": arguments.sheet, "decimal": DECIMAL_MARKS.get(arguments.decimal)}
    named = {column: getattr(arguments, f"{column}_column") for column in arguments.file_columns}
    if columns := {column: name for column, name in named.items() if name is not None}:
        options["columns"] = columns
    return options


def add_output_options(
    parser: argparse.ArgumentParser, out: str = "write tables and figures here"
) -> "argparse._ArgumentGroup":
    """Add ``--json``, ``--out``, ``--force`` and ``--lang``, and give their group."""
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print JSON instead of the summary")
    group.add_argument("--out", type=Path, metavar="DIR", help=out)
    group.add_argument(
        "--force", action="store_true", help="let --out replace an earlier run's files"
    )
    group.add_argument(
        "--lang", choices=LANGUAGES, default="en", help="language of the output (default: en)"
    )
    parser.set_defaults(record=f".shigen-{parser.prog.split()[-1]}.json")
    return group


@contextmanager
def progress(description: str) -> Iterator[Callable[[float, float], None]]:
    """Gives a callback ``(done, total)`` that draws a bar on stderr once work has taken a while."""
    from tqdm import tqdm

    with tqdm(
        desc=description,
        total=1,
        file=sys.stderr,
        delay=1.0,
        leave=False,
        mininterval=0.1 if sys.stderr.isatty() else 2.0,  # spare a log file
        miniters=0,
        bar_format="{l_bar}{bar}| {elapsed}<{remaining}",
    ) as bar:

        def advance(done: float, total: float = 1.0) -> None:
            bar.update(min(done / total, 1.0) - bar.n)

        yield advance


def bare(result: Result) -> Summary:
    """A result's summary without its notes, which a command shows together."""
    return replace(result._summary(), notes=())


def attributes(result: object, names: str) -> dict[str, Any]:
    """The attributes of a result whose `names` are listed with spaces between, for JSON."""
    return {name: getattr(result, name) for name in names.split()}


def drawing(plot: str, *inputs: Any, **options: Any) -> Callable[[], Any]:
    """A call of a function in `shigen.plots`, put off so that only ``--out`` loads Matplotlib."""
    module, name = f"shigen.plots.{plot}".rsplit(".", 1)
    return lambda: getattr(import_module(module), name)(*inputs, **options)


def emit(
    arguments: argparse.Namespace,
    *,
    summary: object,
    data: Mapping[str, object],
    notes: Iterable[str] = (),
    tables: Mapping[str, pd.DataFrame] | None = None,
    figures: Mapping[str, Callable[[], Any]] | None = None,
) -> None:
    """Write the files of ``--out``, then print the summary, or with ``--json`` the data.

    Parameters
    ----------
    summary
        Text, a result or a ``Summary``; or a list of them, printed with blank lines between.
    data
        The JSON object. Arrays and tables become lists; NaN, ∞ and ``Absent`` become null.
    notes
        Printed unless the summary shows them already: warnings before it, and the others after.
        In JSON they are ``notes``, and their kinds ``note_kinds``.
    tables
        File name, such as ``"abc.csv"``, to table. An index is written if it has a name or labels.
    figures
        File name, such as ``"abc.png"``, to a function that draws and returns a figure or axes.
        It is called only for ``--out``.
    """
    if arguments.out is not None:
        contents = {name: csv_bytes(table) for name, table in (tables or {}).items()}
        write(arguments, contents | images(figures or {}))
    show(arguments, summary=summary, data=data, notes=notes)


def show(
    arguments: argparse.Namespace,
    *,
    summary: object,
    data: Mapping[str, object],
    notes: Iterable[str] = (),
) -> None:
    """The printing half of `emit`."""
    own = data.get("notes")
    notes = cautions_first([*notes, *(own if isinstance(own, list | tuple) else ())])
    if arguments.json:
        unicode = (sys.stdout.encoding or "").lower() == "utf-8"
        remarks = {"notes": notes, "note_kinds": [kind_of(note) for note in notes]}
        print(json_text({**data, **remarks}, ascii_only=not unicode))
        return
    text = "\n\n".join(map(str, summary if isinstance(summary, list | tuple) else [summary]))
    unshown = [note for note in notes if note_line(note) not in text]
    above = "\n".join(note_line(note) for note in unshown if isinstance(note, Caution))
    below = "\n".join(note_line(note) for note in unshown if not isinstance(note, Caution))
    print("\n\n".join(part for part in (above, text, below) if part))


def images(figures: Mapping[str, Callable[[], Any]]) -> dict[str, bytes]:
    """The contents of each figure's file."""
    contents = {}
    with progress(tr("Drawing figures")) as advance, ExitStack() as after:
        gc.freeze()  # or each sweep for Matplotlib's garbage goes through all that is loaded
        after.callback(gc.unfreeze)
        for done, (name, draw) in enumerate(figures.items(), 1):
            contents[name] = image_bytes(draw)
            advance(done, len(figures))
    return contents
