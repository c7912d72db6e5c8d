"""Writing files into a user's folder, so that a failure loses nothing."""

from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from shigen._checks import InputError
from shigen._language import tr


def is_taken(path: Path) -> bool:
    """Whether anything has this name, even a link that leads nowhere."""
    return path.exists() or path.is_symlink()


def check_folder(folder: Path) -> None:
    """Refuse a path that is not a folder and cannot become one."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if is_taken(path))
    if not nearest.is_dir():
        raise InputError(tr("--out needs a folder, but {path} is not one.", path=nearest))


def write_files(folder: Path, contents: Mapping[str, bytes], force: bool) -> None:
    """Write all the files or none. Only `force` replaces one that is there.

    A full disk, or a table that is open in Excel, must not leave two runs' files mixed.
    """
    folder.mkdir(parents=True, exist_ok=True)
    replaced = []
    with ExitStack() as undo:
        for name, content in contents.items():
            path = folder / name
            # This moves a link, not the file that it points to. A folder is never replaced.
            if force and (path.is_symlink() or path.is_file()):
                replaced.append(path.replace(folder / f".shigen-old-{name}"))
                undo.callback(replaced[-1].replace, path)
            with path.open("xb") as file:
                undo.callback(path.unlink)
                file.write(content)
        undo.pop_all()
    for old in replaced:
        old.unlink()
