"""The answer at each stage of the project."""

import math
from os import PathLike
from pathlib import Path
from types import EllipsisType

from shigen import _checks, runs
from shigen._language import tr
from shigen.files import read_indices
from shigen.project._case import TRAPS, plain
from shigen.project._folder import reopen

STAGES = ("data", "assessment", "reference_points", "abc", "trap")
WITHIN = 0.02


def check(
    folder: str | PathLike[str], stage: str, answer: float | str | EllipsisType, *, secret: str = ""
) -> None:
    """Say whether `answer` is right for a stage, without giving the right one.

    A number must be within 2% of what the folder's files and its ``stock.toml`` give as they stand.

    Parameters
    ----------
    stage
        ``"data"``: numbers caught × weight, over the landings, both summed over all years.
        ``"assessment"``: the last year's SSB. ``"reference_points"``: SBmsy. ``"abc"``: the ABC.
        ``"trap"``: one of ``"catch"``, ``"cpue"``, ``"regime"`` and ``"curve"``.
    secret
        That of a class's stock. Only the trap needs it.

    Examples
    --------
    >>> import tempfile
    >>> from shigen.project import create
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     check(create("Ada", folder), "data", 1000)
    Not yet. Thousands of fish times kg are tonnes. Sum over ages and years, then divide.
    """
    _checks.one_of("stage", stage, STAGES)
    if answer is ...:
        print(tr("Put your code in place of the three dots, then run this cell again."))
        return
    if stage == "trap":
        named = _checks.one_of("answer", plain(str(answer)), TRAPS)
        right = named == reopen(Path(folder), secret).trap
    else:
        number = _checks.number("answer", answer)
        right = math.isclose(number, _from_files(Path(folder))[stage], rel_tol=WITHIN)
    print(tr("That is right.") if right else tr("Not yet. {hint}", hint=_hint(stage)))


def answers(advice: runs.Advice, landings: float) -> dict[str, float]:
    """The number that each stage asks for. `landings` is their sum over all years."""
    stock = advice.model.assessment
    return {
        "data": float(stock.total_catch.sum() / landings),
        "assessment": float(stock.ssb[-1]),
        "reference_points": advice.points.ssb_msy,
        "abc": advice.project().abc,
    }


def _from_files(folder: Path) -> dict[str, float]:
    run = runs.run(runs.read(folder / "stock.toml").replace(diagnostics=False, years=2))
    return answers(run.advice, read_indices(folder / "landings.csv").values.to_numpy().sum())


def _hint(stage: str) -> str:
    return {
        "data": tr("Thousands of fish times kg are tonnes. Sum over ages and years, then divide."),
        "assessment": tr("Give the last year's SSB in tonnes, from stock.toml as it stands."),
        "reference_points": tr("Give SBmsy in tonnes, from stock.toml as it stands."),
        "abc": tr("Give the ABC for 2026 in tonnes, from stock.toml as it stands."),
        "trap": tr("Take the signs in order: a fault in one stage also spoils those after it."),
    }[stage]
