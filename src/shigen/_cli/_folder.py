"""The folder of ``--out``: what may be written there, and a hidden list of what was."""

import argparse
import hashlib
import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from shigen._checks import InputError
from shigen._language import tr
from shigen._writing import check_folder, is_taken, write_files

MOST_NAMED = 20  # files in one message


def check_out(arguments: argparse.Namespace, names: Iterable[str]) -> None:
    """Refuse now if ``--out`` could not take files of these names. It writes nothing.

    Even ``--force`` does not touch an input: any other argument that is a `Path` or a list of them.
    """
    folder: Path | None = arguments.out
    if folder is None:
        return
    check_folder(folder)
    taken = [folder / name for name in names if is_taken(folder / name)]
    inputs = _inputs(arguments)
    for path in (folder, *taken):
        if _is_among(path, inputs):
            raise InputError(tr("{path} is the input. Give --out another folder.", path=path))
    for path in taken:
        if path.is_dir():
            raise InputError(
                tr("{path} is a folder, where a file must go. Give --out another.", path=path)
            )
    if taken and not arguments.force:
        raise InputError(
            tr(
                "{folder} already holds {names}. Give --out another folder, or add --force to "
                "overwrite.",
                folder=folder,
                names=", ".join(path.name for path in taken),
            )
        )


def write(arguments: argparse.Namespace, contents: Mapping[str, bytes]) -> None:
    """Write the files of ``--out``, by their names."""
    check_out(arguments, contents)
    folder: Path = arguments.out
    write_files(folder, contents, arguments.force)
    names = ", ".join(contents)
    if len(contents) > MOST_NAMED:
        names = tr("{first} and {count} more", first=next(iter(contents)), count=len(contents) - 1)
    print(tr("Wrote {names} in {folder}.", names=names, folder=folder), file=sys.stderr)
    if kept := _renew(folder / arguments.record, contents, _inputs(arguments), arguments.force):
        print(tr("Left from an earlier run: {names}.", names=", ".join(kept)), file=sys.stderr)


def _inputs(arguments: argparse.Namespace) -> list[Path]:
    given = [value for name, value in vars(arguments).items() if name != "out"]
    given += [item for value in given if isinstance(value, list) for item in value]
    return [value for value in given if isinstance(value, Path)]


def _is_among(path: Path, inputs: Sequence[Path]) -> bool:
    return path.exists() and any(source.exists() and path.samefile(source) for source in inputs)


def _renew(
    record: Path, contents: Mapping[str, bytes], inputs: Sequence[Path], force: bool
) -> list[str]:
    """List `contents` in `record`, and with `force` remove the other files that it listed.

    A file that was edited since, or is now an input, stays. It returns the names of all that stay.
    """
    before, kept = _read(record), []
    for path in sorted(record.parent.iterdir()):
        if path.name in before and path.name not in contents and path.is_file():
            spared = not force or _is_among(path, inputs)
            if spared or _checksum(path.read_bytes()) != before[path.name]:
                kept.append(path.name)
            else:
                path.unlink()
    record.unlink(missing_ok=True)
    checksums = {name: _checksum(content) for name, content in contents.items()}
    record.write_text(json.dumps(checksums, indent=2), encoding="utf-8")
    return kept


def _read(record: Path) -> dict[str, str]:
    try:
        listed = json.loads(record.read_bytes())
    except (OSError, ValueError):
        return {}
    return listed if isinstance(listed, dict) else {}


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
