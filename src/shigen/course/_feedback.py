"""Questions that tell readers whether they have understood. Their texts are lines of Markdown."""

from collections.abc import Mapping, Sequence
from types import EllipsisType

import numpy as np
from numpy.typing import ArrayLike

from shigen import _checks
from shigen._checks import InputError
from shigen._language import tr
from shigen._summary import format_value
from shigen.course._markdown import inline
from shigen.course._notebook import show
from shigen.course._pieces import LETTERS, Piece, publish, replies

_boxes: dict[int, Piece] = {}  # the answer box of each exercise that this notebook has run


def ask(question: str, choices: Mapping[str, str], answer: str) -> None:
    """A quick question. `choices` maps each to why it is right or wrong; `answer` is a letter.

    Examples
    --------
    >>> ask("Can F be above 1?", {"No": "F is not a share.", "Yes": "It is a rate."}, "B")
    Can F be above 1?
    [ ] No | F is not a share.
    [x] Yes | It is a rate.
    """
    if not isinstance(choices, Mapping) or not all(choices.values()):
        raise InputError("choices must map each choice to the reason that it is right or wrong.")
    right = _position(answer, len(choices))
    piece = {"kind": "question", "text": question, "answer": right}
    piece |= {"choices": list(choices), "reasons": list(choices.values())}
    lines = _ticked([f"{choice} | {reason}" for choice, reason in choices.items()], right)
    publish(piece, f"{question}\n{lines}")


def predict(question: str, choices: Sequence[str], answer: str, why: str) -> None:
    """A prediction, to stand before an explorer. `why` can be opened only after choosing.

    Examples
    --------
    >>> predict("Double F. What does SPR do?", ["It falls", "It rises"], "A", "Fewer survive.")
    Double F. What does SPR do?
    [x] It falls
    [ ] It rises
    Fewer survive.
    """
    if isinstance(choices, str | Mapping):
        raise InputError("choices must be a list of texts.")
    right = _position(answer, len(choices))
    piece = {"kind": "prediction", "text": question, "choices": list(choices), "answer": right}
    publish(piece | {"why": why}, f"{question}\n{_ticked(choices, right)}\n{why}")


def check_answer(
    label: str,
    value: float,
    mistakes: Mapping[str, float] | None = None,
    *,
    within: float | None = None,
    exercise: int | None = None,
) -> None:
    """A box that checks the reader's number against `value`.

    `mistakes` maps what to say about a usual mistake to the number that it gives. An answer is
    right `within` this distance of `value`, by default 1% of it. With the number of its
    `exercise`, `check_result` can check the same answer in code.

    Examples
    --------
    >>> check_answer("Survival (%)", 81.873, {"That is 1 − M, not exp(−M).": 80})
    Survival (%): 81.87
    80 | That is 1 − M, not exp(−M).
    """
    value = _checks.number("value", value)
    if within is None and value == 0:
        raise InputError("An answer of 0 needs within=, the distance that counts as right.")
    within = _checks.number("within", abs(value) / 100 if within is None else within, above=0)
    wrong = [(_checks.number("mistakes", x), reason) for reason, x in (mistakes or {}).items()]
    for number, reason in wrong:
        if abs(number - value) <= within:
            raise InputError(
                f"The mistake {reason!r} gives {number:g}, which would count as right. "
                "Give a smaller within=, or leave the mistake out."
            )
    shown = format_value(value)
    piece = {"kind": "number", "text": label, "value": _stable(value), "shown": shown}
    piece |= {"within": _stable(within), "mistakes": [[_stable(x), why] for x, why in wrong]}
    lines = [f"{format_value(number)} | {reason}" for number, reason in wrong]
    if exercise is not None:
        _boxes[_checks.integer("exercise", exercise, at_least=1)] = piece
    publish(piece, "\n".join([f"{label}: {shown}", *lines]))


def check_result(exercise: int, result: ArrayLike | EllipsisType) -> None:
    """Say whether `result` is the answer to an exercise, whose `check_answer` has been run.

    Examples
    --------
    >>> check_answer("Survival", 0.916, exercise=1)
    Survival: 0.916
    >>> check_result(1, ...)
    Put your code in place of the three dots, then run this cell again.
    >>> check_result(1, 0.9)
    Nearly. That is the answer rounded too far. Give more digits.
    >>> check_result(1, 0.9163)
    Right. We get 0.916.
    """
    if result is ...:
        print(tr("Put your code in place of the three dots, then run this cell again."))
    elif exercise not in _boxes:
        print(tr("Run the cells above first: in the Run menu, choose Run All Above Selected Cell."))
    elif np.size(result) != 1 or np.asarray(result).dtype.kind not in "iuf":
        kind = type(result).__name__
        print(tr("The answer is one number, but this is a {kind}. Print it to see.", kind=kind))
    else:
        _, word, why = _reply(_boxes[exercise], np.asarray(result, dtype=float).item())
        html = f"<p><strong>{word}</strong> {inline(why)}</p>"
        show({"text/plain": f"{word} {why}", "text/html": html})


def _reply(box: Piece, answer: float) -> tuple[str, str, str]:
    """The reply that fits. ``pieces.js`` picks a typed answer's in the same way."""
    value, said = box["value"], replies(box)
    if abs(answer - value) <= box["within"] * (1 + 1e-9):
        return said[value]
    for mistake, _ in box["mistakes"]:
        if abs(answer - mistake) <= abs(mistake) / 100:
            return said[mistake]
    if any(answer == float(f"{value:.{digits}g}") for digits in range(1, 6)):
        return said["rounded"]
    scaled = (answer / 10.0**power for power in (-6, -3, -2, 2, 3, 6))
    if answer and value and any(abs(each - value) <= box["within"] for each in scaled):
        return said["scale"]
    return said["other"]


def _stable(number: float) -> float:
    """Without the last digits, which differ between machines."""
    return float(f"{number:.8g}")


def _position(answer: str, count: int) -> int:
    if not 2 <= count <= 5:
        raise InputError(f"choices must hold two to five different texts, but holds {count}.")
    return LETTERS.index(_checks.one_of("answer", answer, list(LETTERS[:count])))


def _ticked(lines: Sequence[str], right: int) -> str:
    return "\n".join(f"[{'x' if i == right else ' '}] {line}" for i, line in enumerate(lines))
