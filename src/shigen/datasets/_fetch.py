"""Finding a stock's files on this computer, or else downloading them."""

import hashlib
import os
import shutil
from importlib.resources import files
from pathlib import Path

from shigen._checks import InputError, one_of
from shigen._language import LANGUAGES, current_language, tr
from shigen._settings import Settings, from_text
from shigen._writing import check_folder, is_taken, write_files
from shigen.datasets._catalogue import Dataset, File, catalogue

RUN_FILE = "stock.toml"
TIMEOUT = 30  # seconds of silence from a server


def fetch(name: str, out: str | os.PathLike[str] | None = None, *, force: bool = False) -> Path:
    """The folder that holds a real stock's files, each checked against its SHA-256.

    They are looked for in ``stocks/NAME`` under the folder that the environment variable
    ``SHIGEN_DATA`` names, then in your cache, and are otherwise downloaded into the cache.

    Parameters
    ----------
    name
        A name in `catalogue`, such as ``"chub-mackerel"``.
    out
        A folder to copy them to, for work of your own. A stock with catch at age also gets the
        run file ``stock.toml`` there.
    force
        Whether to overwrite files in `out` that differ.
    """
    stocks = catalogue()
    stock = stocks[one_of("name", name, tuple(stocks))]
    folder = _folder(stock)
    if out is None:
        return folder
    contents = {file.name: (folder / file.name).read_bytes() for file in stock.files}
    if text := run_file_text(name):
        contents[RUN_FILE] = text.encode()
    _copy(contents, Path(out), force)
    return Path(out)


def settings(name: str) -> Settings:
    """The choices in a stock's ``stock.toml``, for `shigen.runs.run`. It fetches the files."""
    assessed = tuple(each for each in catalogue() if run_file_text(each))
    return from_text(run_file_text(one_of("name", name, assessed)) or "", fetch(name))


def run_file_text(name: str) -> str | None:
    """A stock's run file, if it has one, in the current language.

    In its template, a line that starts with "en: " or "ja: " belongs to that language alone.
    """
    template = files("shigen.datasets") / f"{name}.toml.in"
    if not template.is_file():
        return None
    others = tuple(f"{language}: " for language in LANGUAGES if language != current_language())
    lines = template.read_text("utf-8").splitlines(keepends=True)
    own = f"{current_language()}: "
    return "".join(line.removeprefix(own) for line in lines if not line.startswith(others))


def _folder(stock: Dataset) -> Path:
    own = _own_copies(stock)
    if len(own) == len(stock.files):
        return own[stock.files[0]].parent
    cache = _cache() / stock.name
    cache.mkdir(parents=True, exist_ok=True)
    for file in stock.files:
        if _is_intact(cache / file.name, file):
            continue
        if file in own:
            shutil.copyfile(own[file], cache / file.name)
        else:
            _download(file, cache)
    return cache


def _own_copies(stock: Dataset) -> dict[File, Path]:
    """Those of the stock's files that lie under SHIGEN_DATA."""
    if not (root := os.environ.get("SHIGEN_DATA")):
        return {}
    paths = {file: Path(root, "stocks", stock.name, file.name) for file in stock.files}
    for file, path in paths.items():
        if path.exists() and not _is_intact(path, file):
            raise InputError(
                tr(
                    "{path} is not the published file: its checksum differs. Move it away, or "
                    "replace it with {url}",
                    path=path,
                    url=file.url,
                )
            )
    return {file: path for file, path in paths.items() if path.exists()}


def _cache() -> Path:
    import pooch  # slow to load, and not needed with SHIGEN_DATA

    return Path(pooch.os_cache("shigen"), "stocks")


def _is_intact(path: Path, file: File) -> bool:
    return path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == file.sha256


def _download(file: File, folder: Path) -> None:
    """Pooch writes to a temporary file, and gives it its name only if the checksum is right."""
    import pooch

    try:
        downloader = pooch.HTTPDownloader(timeout=TIMEOUT)
        pooch.retrieve(file.url, file.sha256, file.name, folder, downloader=downloader)
    except (OSError, ValueError) as error:
        damaged = not isinstance(error, OSError)
        raise InputError(
            tr(
                "Could not download {name}: {reason}\nTo fetch it by hand, open\n  {url}\n"
                "save it as\n  {path}\nand try again.",
                name=file.name,
                reason=tr("what arrived has the wrong checksum.") if damaged else error,
                url=file.url,
                path=folder / file.name,
            )
        ) from error


def _copy(contents: dict[str, bytes], folder: Path, force: bool) -> None:
    check_folder(folder)
    new = {
        name: content
        for name, content in contents.items()
        if not (folder / name).is_file() or (folder / name).read_bytes() != content
    }
    taken = [name for name in new if is_taken(folder / name)]
    if taken and not force:
        raise InputError(
            tr(
                "{folder} already holds a different {names}. Choose another folder, or overwrite "
                "with --force (force=True in Python).",
                folder=folder,
                names=", ".join(taken),
            )
        )
    write_files(folder, new, force)
