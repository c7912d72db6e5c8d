"""The run file: settings as commented TOML. Every later release must read what this writes."""

import os
import re
import tomllib
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from shigen._checks import InputError
from shigen._language import tr
from shigen._notes import shown
from shigen._settings._setting import Fields, Setting, as_toml, unknown_key
from shigen._settings._table import KEYS, SECTIONS
from shigen._settings._values import Settings

FORMAT = 1
MAX_BYTES = 1_000_000


def read(path: str | os.PathLike[str]) -> Settings:
    """The settings in a run file. Its paths are taken from the folder that it lies in."""
    path = Path(path)
    try:
        return from_text(_text(path), path.parent)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _text(path: Path) -> str:
    from shigen.files._internal import decode

    if not path.is_file():
        raise InputError(tr("There is no such run file."))
    if path.stat().st_size > MAX_BYTES:
        raise InputError(tr("A run file is at most 1 MB. Check that this is the right file."))
    if (text := decode(path.read_bytes())) is None:
        raise InputError(tr("This is not text. Save the run file again as UTF-8."))
    return re.sub("\r+\n|\r", "\n", text)


def from_text(text: str, folder: Path) -> Settings:
    """The settings in the text of a run file that lies in `folder`."""
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            tr(
                "This is not TOML: {error}. Give each key once, put words and ranges of years in "
                "quotes, and write paths with /.",
                error=error,
            )
        ) from None
    _check_format(document.pop("format", None))
    values = {}
    for section, table in document.items():
        if section not in SECTIONS:
            raise unknown_key(section, SECTIONS if isinstance(table, dict) else KEYS)
        if not isinstance(table, dict):
            raise InputError(tr("{key} is a section. Head it with [{key}].", key=section))
        for word, value in table.items():
            if (key := f"{section}.{word}") not in KEYS:
                raise unknown_key(key, KEYS)
            values[KEYS[key].name] = KEYS[key].read(value, key)
    if "path" not in values:
        raise InputError(tr("{key} needs a line like {line}.", key="[data]", line='path = "."'))
    return Settings(**with_paths(values, lambda path: folder / path))


def _check_format(version: object) -> None:
    if type(version) is not int or version < 1:
        raise InputError(tr("A run file begins with the line format = {format}.", format=FORMAT))
    if version > FORMAT:
        raise InputError(
            tr(
                "This run file has format {version}, and this Shigen reads up to {format}. "
                "Update Shigen.",
                version=version,
                format=FORMAT,
            )
        )


def with_paths(value: Any, change: Callable[[Path], Any]) -> Any:
    """A copy of nested lists and tables, with each path in them changed."""
    if isinstance(value, Mapping):
        return {key: with_paths(item, change) for key, item in value.items()}
    if isinstance(value, list):
        return [with_paths(item, change) for item in value]
    return change(value) if isinstance(value, Path) else value


def to_text(settings: Settings, folder: Path) -> str:
    """A run file for `folder`. Settings that were not given are there too, as comments."""
    given = with_paths(settings.given, lambda path: _relative(path, folder))
    lines = [
        "# "
        + tr("To repeat the run: shigen type1 THIS_FILE. Paths start from this file's folder."),
        "# " + tr("A setting after # is not in force, and shows its default or an example."),
        f"format = {FORMAT}",
    ]
    for name, section in SECTIONS.items():
        lines += ["", "", f"[{name}]  # {shown(section.title)}"]
        # In TOML a section's own keys must come before the tables within it.
        for setting in sorted(section.settings, key=lambda each: isinstance(each.form, Fields)):
            lines += ["", *_lines(setting, given.get(setting.name), name)]
    return "\n".join(lines) + "\n"


def _lines(setting: Setting, value: Any, section: str) -> Iterator[str]:
    form = setting.form
    yield f"## {described(setting)}"
    if not isinstance(form, Fields):
        text = as_toml(setting.sample if value is None else form.write(value))
        yield f"{'# ' if value is None else ''}{setting.key} = {text}"
        return
    key = f"{section}.{setting.key}"
    header = f"[[{key}]]" if form.many else f"[{key}]"
    if not value:
        yield f"# {header}"
        for field in form.settings:
            yield f"# {field.key} = {as_toml(field.sample)}  ## {described(field)}"
        return
    for table in value if form.many else [value]:
        yield header
        for field in form.settings:
            if field.key in table:
                assert not isinstance(field.form, Fields)
                text = as_toml(field.form.write(table[field.key]))
                yield f"{field.key} = {text}  ## {described(field)}"


def described(setting: Setting) -> str:
    """A setting's help, with the words to choose from."""
    choices = getattr(setting.form, "choices", ())
    return shown(setting.help) + (f" [{', '.join(choices)}]" if choices else "")


def _relative(path: Path, folder: Path) -> str:
    """Links are followed first, since ".." out of a linked folder leads to its target's parent."""
    target = path.resolve() if path.is_dir() else path.parent.resolve() / path.name
    try:
        return Path(os.path.relpath(target, folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return target.as_posix()
