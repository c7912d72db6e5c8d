"""Flags that are made from tables, and the library's messages in terms of those flags."""

import argparse
import re
from collections.abc import Callable, Collection, Container, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

from shigen._checks import InputError
from shigen._language import tr
from shigen._notes import Note, shown
from shigen._settings import BY_YEAR, NUMBERS, SETTINGS, SWITCH, YEARS, Form, Setting
from shigen._summary import format_value

# A command's own settings: the type or choices (bool for a switch), placeholder and help of each.
Flags: TypeAlias = dict[str, tuple[Any, str | None, str]]

# Of the run file's settings that are tables, these two have a flag. It may be repeated.
_SHORT_FORMS = {
    "index": Form("", "survey.dat", lambda text: {"file": text}, metavar="FILE"),
    "table": Form("", "maturity=mo.csv", dict, lambda text: [text.split("=", 1)], "KIND=NAME"),
}
_REPEATED = (BY_YEAR, *_SHORT_FORMS.values())


def flag_name(setting: str) -> str:
    """A setting's name as it is typed."""
    return "--" + setting.replace("_", "-")


def add_group(group: "argparse._ActionsContainer", flags: Flags) -> None:
    """Add a command's own flags. One that is not given is None: the library holds the defaults."""
    for name, (kind, metavar, text) in flags.items():
        how: dict[str, Any] = {"type": kind, "metavar": metavar}
        if kind is bool:
            how = {"action": "store_true", "default": None}
        elif isinstance(kind, tuple):
            how = {"choices": kind}
        group.add_argument(flag_name(name), help=text, **how)


def given_flags(arguments: argparse.Namespace, names: Iterable[str]) -> dict[str, Any]:
    """Those of the settings that the user gave."""
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def flag_form(setting: Setting) -> Form | None:
    """The form of a setting's flag, if it has one."""
    if setting.name == "path":
        return None
    return setting.form if isinstance(setting.form, Form) else _SHORT_FORMS.get(setting.name)


def add_flags(group: "argparse._ActionsContainer", names: Iterable[str]) -> None:
    """Add the flags of these settings of the run file. One that is not given is None."""
    for name in names:
        setting = SETTINGS[name]
        if (form := flag_form(setting)) is None:
            continue
        how: dict[str, Any] = {"type": typed(form, setting.sample), "metavar": form.metavar}
        text = shown(setting.help)
        if form is SWITCH:
            how = {"action": argparse.BooleanOptionalAction}
        elif form.choices:
            how = {"choices": form.choices}
        elif form in _REPEATED:
            how |= {"type": typed(form, form.example), "action": "append"}
            text = tr("{text}; repeat the flag for more", text=text)
        if setting.default not in (None, [], {}) or setting.default == 0:
            text = tr("{text} (default: {value})", text=text, value=as_typed(setting.default))
        group.add_argument(flag_name(name), help=text.replace("%", "%%"), **how)


def typed(form: Form, example: Any) -> Callable[[str], Any]:
    """An argparse ``type`` for a form."""
    if isinstance(example, dict) and form is not BY_YEAR:  # a flag gives one period
        example = next(iter(example.values()))

    def read(text: str) -> Any:
        try:
            return form.read(form.parse(text))
        except (ValueError, OverflowError):
            message = tr(
                "cannot read {text!r}: write it like {example}",
                text=text,
                example=as_typed(example),
            )
            wanted = f" ({shown(form.expected)})" if form.expected else ""
            raise argparse.ArgumentTypeError(message + wanted) from None

    return read


year_range = typed(YEARS, YEARS.example)
numbers = typed(NUMBERS, NUMBERS.example)
year_and_value = typed(BY_YEAR, BY_YEAR.example)


def flag_values(arguments: argparse.Namespace) -> dict[str, Any]:
    """The settings that were given as flags."""
    values = {}
    for name, setting in SETTINGS.items():
        form, value = flag_form(setting), getattr(arguments, name, None)
        if form is not None and value is not None:
            is_table = form in _REPEATED and name != "index"
            values[name] = _joined(name, value) if is_table else value
    return values


def _joined(name: str, tables: list[dict[Any, Any]]) -> dict[Any, Any]:
    """The values of a repeated flag, as one table."""
    whole: dict[Any, Any] = {}
    for key, value in (pair for table in tables for pair in table.items()):
        if key in whole:
            raise InputError(
                tr("{flag}: {key} appears more than once.", flag=flag_name(name), key=key)
            )
        whole[key] = value
    return whole


def as_typed(value: object) -> str:
    """A value as it would follow a flag.

    >>> as_typed({2024: 15000.0}), as_typed([0.5, 0.4])
    ('2024=15000', '0.5,0.4')
    """
    if isinstance(value, dict):
        return " ".join(f"{key}={as_typed(item)}" for key, item in value.items()) or "–"
    if isinstance(value, list):
        return ("; " if any(isinstance(v, dict) for v in value) else ",").join(
            map(as_typed, value)
        ) or "–"
    return f"{value:.12g}" if isinstance(value, float) else format_value(value)


def with_flags(message: str, settings: Iterable[str], given: Container[str] = ()) -> str:
    """Name settings by their flags. A name that is also a plain word: once, and only if `given`.

    >>> with_flags("Raise catch_years or the level.", ["catch_years", "level"])
    'Raise --catch-years or the level.'
    """
    text = message
    for name in settings:
        if "_" in name or name in given:
            word = rf"(?<![\w-]){name}(?![\w-])"
            text = re.sub(word, flag_name(name), text, count="_" not in name, flags=re.ASCII)
    return type(message)(message.kind, "{text}", text=text) if isinstance(message, Note) else text


@contextmanager
def errors_with_flags(arguments: argparse.Namespace, settings: Collection[str]) -> Iterator[None]:
    """Reword an `InputError` by `with_flags`."""
    try:
        yield
    except InputError as error:
        given = given_flags(arguments, settings)
        raise InputError(with_flags(str(error), settings, given)) from None
