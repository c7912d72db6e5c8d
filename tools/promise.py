"""Add what is newly public to tests/promised.txt, the list that may only grow.

A line names something that users may rely on: a name, a parameter with its position, a field, a
flag, a JSON key, or the address of a page.
"""

import argparse
import contextlib
import dataclasses
import inspect
import io
import json
import re
import typing
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from shigen._cli import build_parser
from shigen._cli import main as shigen
from shigen._language import LANGUAGES
from shigen._site import source
from shigen._site.back_matter import public_modules

LIST = Path(__file__).parents[1] / "tests" / "promised.txt"
TEMPLATES = source.ROOT / "book" / "templates"
# The commands whose JSON is read, each on a template. Add one for each new shape of output.
RUNS = [
    "type2 catch-cpue.csv",
    "type2 catch-cpue.csv --alpha-at 0.5 --max-change 0.2",
    "type2 catch-cpue.csv --rule 2-1",
    "type2 catch-cpue.csv --rule 2-2 --level middle",
    "recruitment stock-recruit.csv --replicates 20 --unfished-spr 2",
    "recruitment stock-recruit.csv --replicates 20 --curve ricker --regimes 2005 --scan-shift",
    "production catch-cpue.csv",
    "type1 catch-at-age.xlsx --replicates 50",
    "type1 ../../tools/promise.toml --replicates 50 --bootstrap 20 --closed-loop",
    "data",
]


def parameters(name: str, function: object) -> Iterator[str]:
    """Each way to pass an argument or to leave it out, in any of a function's overloads."""
    for overload in typing.get_overloads(function) if inspect.isfunction(function) else ():
        if function not in typing.get_overloads(overload):  # it is not an overload itself
            yield from parameters(name, overload)
    try:
        signature = inspect.signature(function)
    except ValueError:  # built in, as an exception is
        return
    for position, parameter in enumerate(signature.parameters.values()):
        kind = parameter.kind
        if kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            yield f"{name}({'*' if kind == parameter.VAR_POSITIONAL else '**'})"
            continue
        if parameter.name != "self" and not parameter.name.startswith("_"):
            ways = [str(position)] * (kind != parameter.KEYWORD_ONLY)
            ways += ["keyword"] * (kind != parameter.POSITIONAL_ONLY)
            ways += ["optional"] * (parameter.default is not parameter.empty)
            yield f"{name}({parameter.name}) {' '.join(ways)}"


def members(name: str, kind: type) -> Iterator[str]:
    """A class's own fields, properties and methods, with those that it has from Shigen's."""
    if dataclasses.is_dataclass(kind):
        yield from (f"{name}.{f.name} field" for f in dataclasses.fields(kind) if f.name[0] != "_")
    ours = [base for base in kind.__mro__ if base.__module__.startswith("shigen")]
    names = {each for base in ours for each in [*vars(base), *inspect.get_annotations(base)]}
    for member in names:
        if not member.startswith("_") or member == "__call__":
            yield f"{name}.{member}"
            if inspect.isroutine(method := getattr(kind, member, None)) and callable(method):
                yield from parameters(f"{name}.{member}", method)


def library() -> Iterator[str]:
    for module in map(import_module, public_modules()):
        for public in module.__all__:
            name, value = f"{module.__name__}.{public}", getattr(module, public)
            yield name
            if inspect.isclass(value):
                yield from members(name, value)
            if inspect.isclass(value) or inspect.isroutine(value):
                yield from parameters(name, value)


def flags(parser: argparse.ArgumentParser, command: str = "shigen") -> Iterator[str]:
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, subparser in action.choices.items():
                yield from flags(subparser, f"{command}:{name}")
        for flag in action.option_strings:
            yield " ".join([f"{command}:{flag}", *map(str, action.choices or ())])


def keys(name: str, value: object) -> Iterator[str]:
    if isinstance(value, list):
        for item in value:
            yield from keys(f"{name}[]", item)
    elif isinstance(value, dict):
        for key, item in value.items():
            path = f"{name}.{'N' if key.isdigit() else key.replace(' ', '␣')}"  # N: a year or age
            yield path
            yield from keys(path, item)


def json_keys() -> Iterator[str]:
    for run in RUNS:
        words = run.split()
        with contextlib.chdir(TEMPLATES), contextlib.redirect_stdout(io.StringIO()) as printed:
            status = shigen([*words, "--json"])
        if status:
            raise RuntimeError(f"shigen {run} failed")
        name = ",".join([words[0], *words[2:]])  # without the file
        yield from keys(f"json:{name}:", json.loads(printed.getvalue()))


def pages() -> Iterator[str]:
    for language in LANGUAGES:
        names = [path.stem for path in source.chapters(language)]
        found = [*names, *(path.stem for path in source.edition(language).glob("*.md"))]
        found += [f"slides/{name}" for name in ["index", *names]]
        found += [f"api/{module}" for module in public_modules()]
        yield from (f"page:{language}/{name}.html" for name in found)
        yield from (f"page:{language}/templates/{p.name}" for p in TEMPLATES.glob("*.*"))


def gathered(lines: list[str]) -> dict[str, set[str]]:
    """Each line's first word, with all the words that follow it on any line."""
    found: dict[str, set[str]] = {}
    for name, *traits in map(str.split, lines):
        found.setdefault(name, set()).update(traits)
    return found


def names() -> list[str]:
    """All that is public now but the JSON keys, for which the commands must run."""
    return [*library(), *flags(build_parser()), *pages()]


def promised() -> dict[str, set[str]]:
    """What the list holds."""
    return gathered(promises(LIST.read_text(encoding="utf-8")))


def promises(text: str) -> list[str]:
    """The lines of a list. A parameter with a leading underscore is no promise."""
    return [line for line in text.splitlines() if not re.match(r"\S+\(_", line)]


def broken(before: dict[str, set[str]], now: dict[str, set[str]]) -> list[str]:
    """What a program that was written against `before` would miss."""
    faults = [f"{name} is gone" for name in before if name not in now]
    for name, traits in now.items():
        if lost := before.get(name, set()) - traits:
            faults.append(f"{name} has lost: {' '.join(sorted(lost))}")
        function, bracket, _ = name.partition("(")
        required = bracket and traits and "optional" not in traits
        if required and function in before and name not in before:
            faults.append(f"{name} is new, and has no default")
    return faults


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    listed, now = promised(), gathered([*names(), *json_keys()])
    if faults := broken(listed, now):
        raise SystemExit("\n".join(["Nothing was added. Restore these first:", *faults]))
    # No line is ever rewritten: what has gained a trait gets a second line.
    old = promises(LIST.read_text(encoding="utf-8"))
    new = [
        " ".join([name, *sorted(traits)])
        for name, traits in now.items()
        if traits != listed.get(name)
    ]
    LIST.write_text("\n".join(sorted([*old, *new])) + "\n", encoding="utf-8", newline="\n")
    print(f"Added {len(new)} lines to {LIST}")


if __name__ == "__main__":
    main()
