"""``shigen book``, ``shigen slides`` and ``shigen lab``."""

import argparse
from importlib.util import find_spec
from pathlib import Path

from shigen._checks import InputError
from shigen._cli import Commands
from shigen._language import LANGUAGES, tr


def register(commands: Commands) -> None:
    """Add the three commands that need the book extra."""
    for name, what in (("book", "the book and its slide decks"), ("slides", "the slide decks")):
        summary = f"build {what}, and serve them on this computer"
        parser = commands.add_parser(name, help=summary, description=summary)
        parser.add_argument(
            "--out",
            type=Path,
            default=Path("_build/site"),
            metavar="DIR",
            help="a new or empty folder, or an earlier build (default: %(default)s)",
        )
        parser.add_argument("--no-serve", action="store_true", help="build only")
        parser.add_argument(
            "--lang", choices=[*LANGUAGES, "all"], default="en", help="the edition (default: en)"
        )
        parser.set_defaults(run=_build, pages=name == "book")

    summary = "copy the chapters to a folder, and open JupyterLab there"
    parser = commands.add_parser("lab", help=summary, description=summary)
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        metavar="DIR",
        help="files already there are left as they are (default: shigen-lab/en or shigen-lab/ja)",
    )
    parser.add_argument("--no-serve", action="store_true", help="copy only")
    parser.add_argument("--lang", choices=LANGUAGES, default="en", help="the edition (default: en)")
    parser.set_defaults(run=_lab)


def _require_extra() -> None:
    for module in ("jupyter_book", "jupyterlab", "ipywidgets", "sphinx_revealjs"):
        if find_spec(module) is None:
            raise InputError(
                tr(
                    "This command needs the book extra ({module} is missing). "
                    'In Shigen\'s folder, run: pip install ".[book]"',
                    module=module,
                )
            )


def _build(arguments: argparse.Namespace) -> None:
    _require_extra()
    from shigen._site.build import build
    from shigen._site.serve import serve

    languages = LANGUAGES if arguments.lang == "all" else [arguments.lang]
    front = build(arguments.out, languages, pages=arguments.pages)
    print(tr("Built: {path}", path=arguments.out / front))
    if not arguments.no_serve:
        serve(arguments.out, front)


def _lab(arguments: argparse.Namespace) -> None:
    _require_extra()
    from shigen._site.lab import copy_course, open_lab

    folder = arguments.folder or Path("shigen-lab") / arguments.lang
    copied, kept = copy_course(folder, arguments.lang)
    message = tr(
        "Copied {copied} files to {folder}, and left {kept} that were already there as they are.",
        copied=copied,
        kept=kept,
        folder=folder,
    )
    print(message, flush=True)
    if not arguments.no_serve and (status := open_lab(folder, arguments.lang)):
        raise SystemExit(status)
