"""``--help``, short or in Japanese. Commands write it in English, and help*.toml translate it."""

import argparse
import textwrap
import tomllib
from collections.abc import Iterator
from importlib.resources import files


def translations() -> dict[str, str]:
    """English to Japanese. Flags made from the table of settings come translated already."""
    tables = (file for file in files("shigen._cli").iterdir() if file.name.endswith(".toml"))
    return dict(pair for file in tables for pair in tomllib.loads(file.read_text("utf-8")).items())


def in_japanese(parser: argparse.ArgumentParser) -> None:
    """Translate the help of `parser` and of its commands."""
    table = translations()
    for owner, name in texts(parser):
        setattr(owner, name, table.get(getattr(owner, name), getattr(owner, name)))
        if isinstance(owner, argparse.ArgumentParser):
            owner.formatter_class = _WideFormatter


def texts(parser: argparse.ArgumentParser) -> Iterator[tuple[object, str]]:
    """Each object that holds a piece of help, and the name of the attribute that holds it."""
    commands = [a for a in parser._actions if isinstance(a, argparse._SubParsersAction)]
    listed = [entry for action in commands for entry in action._choices_actions]
    for owner in (parser, *parser._action_groups, *parser._actions, *listed):
        for name in ("description", "epilog", "title", "help"):
            if getattr(owner, name, None) not in (None, "", argparse.SUPPRESS):
                yield owner, name
    for action in commands:
        for command in action.choices.values():
            yield from texts(command)


class ShortHelp(argparse.Action):
    """Print the help without the groups of flags in `const`."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        parser._action_groups = [g for g in parser._action_groups if g not in self.const]
        parser.print_help()
        parser.exit()


class _WideFormatter(argparse.HelpFormatter):
    """A Japanese character takes two columns."""

    def _split_lines(self, text: str, width: int) -> list[str]:
        return textwrap.wrap(text, max(width // 2, 10))

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        return "\n".join(indent + line for line in self._split_lines(text, width))
