"""``shigen book``, ``shigen slides``, ``shigen lab`` and ``shigen source``."""

import argparse
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from importlib.util import find_spec
from pathlib import Path

from shigen._checks import InputError
from shigen._cli import Commands
from shigen._language import LANGUAGES, tr

COPIES = Path("shigen-lab")  # a reader's own notebooks, by language


def register(commands: Commands) -> None:
    """Add the commands that need the book extra."""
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
        _add_from(parser)
        parser.add_argument(
            "--chapter",
            action="append",
            default=[],
            metavar="N",
            help="build only this chapter, by its number or name; repeat the flag for more",
        )
        if name == "slides":
            parser.add_argument("--pptx", action="store_true", help="write PowerPoint files too")
        else:
            parser.add_argument(
                "--repository",
                metavar="URL",
                help="Shigen's address on GitHub, for a published site's links to Colab and Binder",
            )
        parser.set_defaults(run=_build, pages=name == "book", pptx=False, repository=None)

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
    parser.add_argument(
        "--worksheets",
        action="store_true",
        help="leave out solutions and answers (default folder: shigen-worksheets/en or /ja)",
    )
    _add_from(parser)
    parser.set_defaults(run=_lab)

    summary = "copy the whole editable course to a folder, for a version of your own"
    parser = commands.add_parser("source", help=summary, description=summary)
    parser.add_argument(
        "folder", type=Path, metavar="DIR", help="files already there are left as they are"
    )
    parser.add_argument(
        "--lang", choices=LANGUAGES, default="en", help="language of the output (default: en)"
    )
    parser.set_defaults(run=_source)


def _add_from(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--from",
        dest="course",
        type=Path,
        metavar="DIR",
        help="use your own version of the course, which shigen source made",
    )


@contextmanager
def _using(course: Path | None) -> Iterator[None]:
    """Take the book's source from `course`, here and in the kernels that run it."""
    from shigen.course._internal import COURSE_FLAG

    if course is None:
        yield
        return
    if not (course / "_toc.yml").is_file() or not (course / "book").is_dir():
        raise InputError(
            tr(
                "{folder} holds no course: it needs _toc.yml and a folder named book. Give --from "
                "the folder that shigen source DIR made.",
                folder=course,
            )
        )
    os.environ[COURSE_FLAG] = str(course.resolve())
    try:
        yield
    finally:
        del os.environ[COURSE_FLAG]


def _require_extra() -> None:
    for module in ("jupyter_book", "jupyterlab", "ipywidgets", "sphinx_revealjs", "resvg_py"):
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
    from shigen._site.launch import repository_of
    from shigen._site.serve import serve, serving_with_lab

    languages = LANGUAGES if arguments.lang == "all" else [arguments.lang]
    repository = repository_of(arguments.repository) if arguments.repository else ""
    with_lab = arguments.pages and not arguments.no_serve and _can_keep_copies()
    server = serving_with_lab(arguments.out, COPIES, languages[0]) if with_lab else nullcontext()
    with _using(arguments.course), server as show:
        front = build(
            arguments.out,
            languages,
            pages=arguments.pages,
            chapters=arguments.chapter,
            pptx=arguments.pptx,
            repository=repository,
            show=show,
        )
        print(tr("Built: {path}", path=arguments.out / front), flush=True)
    for language in languages if arguments.pptx else ():
        print(tr("PowerPoint files: {path}", path=arguments.out / language / "slides"))
    if not arguments.no_serve and not with_lab:
        serve(arguments.out, front)


def _can_keep_copies() -> bool:
    try:
        COPIES.mkdir(exist_ok=True)
    except OSError as error:
        off = tr("Run this is off, since your copies cannot be kept here. {error}", error=error)
        print(off, file=sys.stderr)
    return COPIES.is_dir()


def _lab(arguments: argparse.Namespace) -> None:
    _require_extra()
    from shigen._site.lab import copy_course, open_lab

    usual = Path("shigen-worksheets") if arguments.worksheets else COPIES
    folder = arguments.folder or usual / arguments.lang
    with _using(arguments.course):
        copied, kept = copy_course(folder, arguments.lang, answers=not arguments.worksheets)
        _say_copied(folder, copied, kept)
        if arguments.worksheets and kept:
            print(tr("Those that were already there may hold solutions. Check before you share."))
        if not arguments.no_serve and (status := open_lab(folder, arguments.lang)):
            raise SystemExit(status)


def _source(arguments: argparse.Namespace) -> None:
    _require_extra()
    from shigen._site.lab import copy_source

    _say_copied(arguments.folder, *copy_source(arguments.folder))
    print(tr("Build your version with: shigen slides --from {folder}", folder=arguments.folder))
    print(tr("After an edit, check it with: shigen check --from {folder}", folder=arguments.folder))


def _say_copied(folder: Path, copied: int, kept: int) -> None:
    message = tr(
        "Copied {copied} files to {folder}, and left {kept} that were already there as they are.",
        copied=copied,
        kept=kept,
        folder=folder,
    )
    print(message, flush=True)
