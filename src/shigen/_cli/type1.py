"""``shigen type1``: from catch at age, or frasyr's export, to reference points and an ABC."""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from shigen._cli import Commands
from shigen._cli._common import add_output_options, progress
from shigen._cli._flags import add_flags, flag_values
from shigen._cli._folder import check_out
from shigen._cli._help import ShortHelp
from shigen._language import tr
from shigen._notes import shown
from shigen._settings import SECTIONS, Settings, read

# The settings that `--help` shows. `--help-all` shows the others too.
EVERYDAY = ("index", "natural_mortality", "curve", "proxy", "beta", "name", "biomass_unit")


def register(commands: Commands) -> None:
    """Add ``shigen type1``."""
    parser = commands.add_parser(
        "type1",
        help="MSY reference points and an ABC from catch at age, by the type-1 rule",
        description="Calculate MSY reference points and an ABC from catch at age, by the type-1 "
        "rule. Flags override the run file.",
        usage="%(prog)s PATH [FLAGS]",
        add_help=False,
    )
    parser.add_argument(
        "path",
        type=Path,
        metavar="PATH",
        help="a run file (.toml), a folder or workbook of tables at age, or frasyr's vpa.csv",
    )
    output = add_output_options(parser, out="write a report, tables, figures and the run file here")
    output.add_argument("--full", action="store_true", help="print every setting, table and note")
    add_flags(parser.add_argument_group("everyday settings"), EVERYDAY)
    others = [parser.add_argument_group(shown(section.title)) for section in SECTIONS.values()]
    for group, section in zip(others, SECTIONS.values(), strict=True):
        add_flags(group, (each.name for each in section.settings if each.name not in EVERYDAY))
    short = "show the everyday flags and exit"
    parser.add_argument("-h", "--help", action=ShortHelp, nargs=0, const=others, help=short)
    parser.add_argument("--help-all", action="help", help="show every flag and exit")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    """Gather the settings, run them, and report."""
    from shigen import runs
    from shigen._cli._type1_report import ALWAYS_WRITTEN, report

    settings = _settings(arguments.path).replace(**flag_values(arguments))
    data, tables = settings["path"], (settings["table"] or {}).values()
    folder = data if data.is_dir() else data.parent
    arguments.inputs = [
        data,
        *(folder / file for name in tables for file in (name, name.partition("#")[0]) if file),
        *(index["file"] for index in settings["index"] or []),
    ]
    check_out(arguments, ALWAYS_WRITTEN)
    with _bars() as advance:
        result = runs.run(settings, progress=advance)
    report(arguments, result)


def _settings(path: Path) -> Settings:
    if path.suffix.lower() == ".toml" and not path.is_dir():
        return read(path)
    if (unused := path / "stock.toml").is_file():
        print(
            tr("{path} is not used. To use it, give it instead of its folder.", path=unused),
            file=sys.stderr,
        )
    return Settings(path=path)


@contextmanager
def _bars() -> Iterator[Callable[[str, int, int], None]]:
    """A callback that shows a new bar for each step."""
    bars: dict[str, Callable[[float, float], None]] = {}
    with ExitStack() as stack:

        def advance(step: str, done: int, total: int) -> None:
            if step not in bars:
                stack.close()
                bars[step] = stack.enter_context(progress(step))
            bars[step](done, total)

        yield advance
