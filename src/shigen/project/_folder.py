"""A learner's folder: the data, a run file, and a record of whose stock it is."""

import hashlib
import json
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from shigen._checks import InputError, instance_of
from shigen._language import tr
from shigen._writing import is_taken, write_files
from shigen.project._case import Case, choose, draw, plain

RECORD, FORMAT = "project.json", 1
RUN_FILE = """\
format = 1

[stock]
name = "{title}"
biomass_unit = "t"

[data]
path = "."

[recruitment]
curve = "hockey_stick"
"""


def create(name: str | int, folder: str | PathLike[str], *, secret: str = "") -> Path:
    """Write the files of `name`'s simulated stock in a new or empty folder, and give its path.

    Case, spaces and Unicode form do not count in a name or a `secret`. With a secret, the name
    gives another stock, whose truth only that secret opens. A folder that holds this stock already
    is left as it is, with your changes.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     sorted(path.stem for path in create("Ada", folder).glob("*.csv"))
    ['catch', 'indices', 'landings', 'maturity', 'natural_mortality', 'weight']
    """
    name, folder = str(name).strip(), Path(folder)
    if not plain(name):
        raise InputError(tr("Give a name or a number, from which the stock is made."))
    case = choose(name, instance_of("secret", secret, str))
    if not is_taken(folder / RECORD) or _record(folder)["checksum"] != _checksum(case):
        refuse_used(folder)
        write_files(folder, files_of(case, name, secret), force=False)
    return folder


def refuse_used(folder: Path) -> None:
    """Refuse anything but a new or empty folder."""
    if is_taken(folder) and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(tr("{path} is in use. Give a new or empty folder.", path=folder))


def files_of(case: Case, name: str, secret: str) -> dict[str, bytes]:
    """The contents of each file. Only the data depend on the trap."""
    stock, title = case.stock, tr("Simulated stock")
    run_file = RUN_FILE.format(title=title)
    for index in stock.indices:
        run_file += f'\n[[tuning.index]]\nfile = "indices.csv"\nseries = "{index.name}"\n'
        run_file += f'kind = "{index.kind}"\ntiming = 0\n'
        run_file += f"ages = {list(index.ages)}\n" if isinstance(index.ages, tuple) else ""
    series = {
        "indices": {index.name: index.values / index.values.mean() for index in stock.indices},
        "landings": {"Landings (t)": pd.Series(stock.truth.total_catch, stock.truth.years)},
    }
    record = {"format": FORMAT, "name": name, "has_secret": bool(plain(secret))}
    record |= {"attempt": case.attempt, "checksum": _checksum(case)}
    tables = _at_age(case) | {
        f"{kind}.csv": _csv(pd.DataFrame(columns), "Year", kind) for kind, columns in series.items()
    }
    return {
        "README.txt": f"{title}: {name}\n\n{_instructions()}\n".encode("utf-8-sig"),
        "stock.toml": run_file.encode(),
        **{file: text.encode("utf-8-sig") for file, text in tables.items()},
        RECORD: json.dumps(record, indent=2).encode(),
    }


def reopen(folder: Path, secret: str) -> Case:
    """The stock from which a folder was made."""
    record, given = _record(folder), plain(instance_of("secret", secret, str))
    if record["has_secret"] and not given:
        raise InputError(tr("This needs the secret, which your lecturer has."))
    case = draw(record["name"], secret if record["has_secret"] else "", record["attempt"])
    if _checksum(case) != record["checksum"]:
        raise InputError(
            tr(
                "This is not the stock that {path} records. The secret is wrong, that file was "
                "edited, or it needs the versions of Shigen and NumPy that made it.",
                path=folder / RECORD,
            )
        )
    return case


def _record(folder: Path) -> dict[str, Any]:
    path = folder / RECORD
    kinds = {"name": str, "has_secret": bool, "attempt": int, "checksum": str}
    try:
        record = dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        record = {}
    if record.get("format", FORMAT) != FORMAT:
        raise InputError(tr("{path} comes from a later Shigen. Update yours.", path=path))
    if any(type(record.get(key)) is not kind for key, kind in kinds.items()):
        raise InputError(
            tr("{path} is missing or damaged. Give a stock's folder as it was made.", path=path)
        )
    return record


def _at_age(case: Case) -> dict[str, str]:
    data = case.stock.data
    ages = [*data.ages[:-1], f"{data.ages[-1]}+"]
    return {
        f"{kind}.csv": _csv(pd.DataFrame(getattr(data, kind), ages, data.years), "Age", kind)
        for kind in ("catch", "weight", "maturity", "natural_mortality")
    }


def _csv(table: pd.DataFrame, corner: str, title: str) -> str:
    text = table.to_csv(
        index_label=corner, float_format=lambda x: f"{float(f'{x:.4g}'):.10g}", lineterminator="\n"
    )
    return f"# {title} (simulated)\n{text}"


def _checksum(case: Case) -> str:
    catch = " ".join(f"{number:.3g}" for number in case.stock.observed_catch.ravel())
    return hashlib.sha256(catch.encode()).hexdigest()[:16]


def _instructions() -> str:
    return tr(
        "These data are simulated. Advise on the catch for 2026. One thing in the data or in the "
        "run file will mislead you: find it, and deal with it.\n\n"
        "catch.csv: thousands of fish caught, by age and year\n"
        "weight.csv, maturity.csv, natural_mortality.csv: kg, the mature share, and M per year\n"
        "landings.csv: tonnes weighed at the ports, from all fleets\n"
        "indices.csv: two research surveys, and the fishing fleet's catch per unit of effort\n"
        "stock.toml: a first run, for shigen type1 stock.toml\n"
        "project.json: whose stock this is. Leave it as it is.\n\n"
        "The page “A stock of your own” in the book takes you through the stages."
    )
