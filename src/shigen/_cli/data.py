"""``shigen data``: real stocks' files, on request."""

import argparse
from dataclasses import asdict
from pathlib import Path

from shigen._checks import InputError
from shigen._cli import Commands
from shigen._cli._common import add_output_options, show
from shigen._language import tr


def register(commands: Commands) -> None:
    """Add ``shigen data``."""
    parser = commands.add_parser(
        "data",
        help="list real stocks, or fetch one's files",
        description="List real stocks, or fetch one's files. No other command downloads anything.",
    )
    parser.add_argument(
        "name", nargs="?", metavar="NAME", help="the stock to fetch (default: list them all)"
    )
    add_output_options(parser, out="copy the files here, with a run file if the stock has one")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    """List the stocks, or fetch one and say where it is."""
    from shigen.datasets import catalogue, fetch
    from shigen.datasets._internal import RUN_FILE, run_file_text

    stocks = catalogue()
    if arguments.name is None:
        if arguments.out is not None:
            raise InputError(tr("Name the stock to fetch: {names}.", names=", ".join(stocks)))
        how = tr("To fetch one: shigen data NAME --out DIR")
        listing = {"stocks": [asdict(stock) for stock in stocks.values()]}
        show(arguments, summary=[*stocks.values(), how], data=listing)
        return
    folder = fetch(arguments.name, arguments.out, force=arguments.force)
    stock = stocks[arguments.name]
    names = ", ".join(file.name for file in stock.files)
    summary = [stock, tr("In {folder}: {names}", folder=folder, names=names)]
    run_file: Path | None = None
    if arguments.out is not None and run_file_text(stock.name):
        run_file = folder / RUN_FILE
        summary.append(tr("To assess the stock: shigen type1 {path}", path=run_file))
    show(arguments, summary=summary, data=asdict(stock) | {"folder": folder, "run_file": run_file})
