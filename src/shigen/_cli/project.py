"""``shigen project``: a simulated stock for one learner, or for each student of a class."""

import argparse
import re
from pathlib import Path

import pandas as pd

from shigen._checks import InputError
from shigen._cli import Commands
from shigen._cli._common import progress
from shigen._cli._output import csv_bytes
from shigen._language import LANGUAGES, tr
from shigen._notes import Caution, cautions_first, note_line
from shigen._writing import write_files

_NOT_TEXT = re.compile(r"[\d\W]*\d[\d\We]*|true|false", re.IGNORECASE)  # to a spreadsheet


def register(commands: Commands) -> None:
    """Add ``shigen project`` and its four steps."""
    summary = "a simulated stock of your own, with a hidden truth and one trap"
    parser = commands.add_parser("project", help=summary, description=summary)
    steps = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    new, group, check, reveal = (
        steps.add_parser(name, help=text, description=text)
        for name, text in {
            "new": "write the files of one stock",
            "class": "write a folder for each student in a list, and a private key",
            "check": "check your answer to one stage",
            "reveal": "show the truth, and what your ABC would have done",
        }.items()
    )
    new.add_argument("name", metavar="NAME", help="any name or number")
    group.add_argument("file", type=Path, metavar="FILE", help="the class list, as CSV or xlsx")
    group.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook to read")
    group.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="HEADER",
        help="a column that names the students; repeat the flag for more (default: ID and name)",
    )
    for step in (new, group):
        step.add_argument(
            "--out", type=Path, required=True, metavar="DIR", help="a new or empty folder"
        )
    for step in (check, reveal):
        step.add_argument("folder", type=Path, metavar="DIR", help="the stock's folder")
    check.add_argument(
        "stage", metavar="STAGE", help="data, assessment, reference_points, abc or trap"
    )
    check.add_argument("answer", metavar="ANSWER", help="a number, or catch, cpue, regime or curve")
    reveal.add_argument("abc", metavar="ABC", help="your ABC, in tonnes")
    for step, run in {new: _new, group: _class, check: _check, reveal: _reveal}.items():
        step.add_argument(
            "--secret", default="", metavar="TEXT", help="a phrase that hides a class's truths"
        )
        step.add_argument(
            "--lang", choices=LANGUAGES, default="en", help="language of the output (default: en)"
        )
        step.set_defaults(run=run)


def _new(arguments: argparse.Namespace) -> None:
    from shigen.project import create

    folder = create(arguments.name, arguments.out, secret=arguments.secret)
    print(tr("Your simulated stock is in {folder}. Start with README.txt.", folder=folder))


def _check(arguments: argparse.Namespace) -> None:
    from shigen.project import check

    answer = arguments.answer if arguments.stage == "trap" else _number(arguments.answer)
    check(arguments.folder, arguments.stage, answer, secret=arguments.secret)


def _reveal(arguments: argparse.Namespace) -> None:
    from shigen.project import reveal

    print(reveal(arguments.folder, _number(arguments.abc), secret=arguments.secret))


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(
            tr("{text} is not a number. Write it as in 12500 or 0.95.", text=repr(text))
        ) from None


def _class(arguments: argparse.Namespace) -> None:
    from shigen.project._internal import folder_name, read_class, refuse_used, student

    out, secret = arguments.out, arguments.secret.strip()
    refuse_used(out)
    names, note = read_class(arguments.file, arguments.sheet, arguments.column)
    notes = [note]
    if not secret:
        notes.append(
            Caution(
                "no_secret",
                "With no --secret, each student can reveal their own answers. Give one for work "
                "that is marked.",
            )
        )
    print(*map(note_line, cautions_first(notes)), sep="\n", flush=True)

    contents, rows = dict[str, bytes](), []
    with progress(tr("Simulating the stocks")) as advance:
        for done, name in enumerate(names, 1):
            files, key = student(name, secret)
            folder = f"students/{folder_name(name)}"
            contents |= {f"{folder}/{file}": content for file, content in files.items()}
            rows.append({"name": _as_text(name), "folder": folder, **key})
            advance(done, len(names))
    contents["key.csv"] = csv_bytes(pd.DataFrame(rows).assign(secret=_as_text(secret)))
    for row in rows:
        (out / str(row["folder"])).mkdir(parents=True)
    write_files(out, contents, force=False)
    print(
        tr(
            "Stocks written: {count}. Give each student their folder from {students}, and keep "
            "{key} to yourself.",
            count=len(names),
            students=out / "students",
            key=out / "key.csv",
        )
    )


def _as_text(text: str) -> str:
    """A spreadsheet would turn 0012 into 12, and 3-14 into a date."""
    return f"'{text}" if _NOT_TEXT.fullmatch(text) else text
