"""``shigen check``."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from shigen._checks import InputError
from shigen._cli import Commands
from shigen._cli.book import _add_from, _require_extra, _using
from shigen._language import LANGUAGES, tr

if TYPE_CHECKING:
    from shigen._site.check import Rerun


def register(commands: Commands) -> None:
    """Add the command."""
    summary = "rerun the chapters, and list changed outputs and numbers that are out of date"
    parser = commands.add_parser("check", help=summary, description=summary)
    _add_from(parser)
    parser.add_argument(
        "--chapter",
        action="append",
        default=[],
        metavar="N",
        help="check only this chapter, by its number or name; repeat the flag for more",
    )
    parser.add_argument("--accept", action="store_true", help="store the new outputs")
    parser.add_argument(
        "--lang", choices=[*LANGUAGES, "all"], default="en", help="the edition (default: en)"
    )
    parser.set_defaults(run=_check)


def _check(arguments: argparse.Namespace) -> None:
    _require_extra()
    from shigen._site import check, source

    here = Path("_toc.yml").is_file() and Path("book", "en").is_dir()
    course = arguments.course or (Path() if here else None)
    if arguments.accept and course is None:
        raise InputError(tr("--accept changes a copy of your own. Give --from its folder."))
    reruns = []
    with _using(course):
        for language in LANGUAGES if arguments.lang == "all" else [arguments.lang]:
            print(tr("Checking {folder}", folder=source.edition(language)), flush=True)
            reruns += check.rerun(source.chosen(language, arguments.chapter))
    failed = sum(not _passes(each, accept=arguments.accept) for each in reruns)
    if unrun := [each.path.stem for each in reruns if not check.can_run(each.path)]:
        note = tr(
            "Not rerun, since SHIGEN_DATA names no folder of their data: {names}. Their words were "
            "checked against their stored outputs.",
            names=", ".join(dict.fromkeys(unrun)),
        )
        print(f"\n{note}")
    print(
        f"\n{tr('{good} of {count} chapters pass.', good=len(reruns) - failed, count=len(reruns))}"
    )
    if failed:
        advice = tr(
            "Correct the numbers, or print them in a cell; the tag no-check exempts a cell's "
            "words. Only numbers are checked, so reread the claims and the right answers near "
            "each changed output. Then store the new outputs with --accept."
        )
        print(advice)
        raise SystemExit(1)


def _passes(chapter: "Rerun", *, accept: bool) -> bool:
    """Print what is wrong with a chapter, and store its outputs if that is wanted."""
    from shigen._site import source
    from shigen._site.outputs import store

    faults, changes, stale = chapter.faults(), chapter.changes(), chapter.stale()
    found = [*faults, *changes, *stale, *chapter.doubtful()]
    if accept and changes and faults:
        found.append(tr("Nothing was stored, since a cell failed."))
    elif accept and changes and source.read(chapter.path) != chapter.stored:
        faults.append(tr("Nothing was stored, since the notebook was edited during the run."))
        found += faults
    elif accept and changes:
        store(chapter.path, chapter.fresh)
        found.append(tr("The new outputs are stored."))
    if found:
        print(f"\n== {chapter.path.parent.name}/{chapter.path.name}", *found, sep="\n")
    return not (faults or stale or (changes and not accept))
