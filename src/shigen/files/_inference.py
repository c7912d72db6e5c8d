"""What an export does not state, but its numbers show: the catch equation and the plus group."""

import numpy as np

from shigen._checks import Floats
from shigen._language import tr
from shigen._mortality import CATCH_EQUATIONS, CatchEquation, share_caught
from shigen._notes import Note, Text
from shigen.assessment import Assessment
from shigen.files._sheet import Sheet, spans

TOLERANCE = 0.02  # room for rounding, and for a solver that stopped early
_APPROXIMATED = 0.5  # the same for an oldest age whose F frasyr only approximates


def _misfit(expected: Floats, stated: Floats) -> Floats:
    """Relative differences. Values that are tiny for their age count as equal."""
    floor = 1e-3 * stated.max(axis=-1, keepdims=True, initial=0) + np.finfo(float).tiny
    return np.asarray(abs(expected - stated) / np.maximum(np.maximum(expected, stated), floor))


def _survivors(stock: Assessment) -> Floats:
    """Those of each age that are left at the end of each year but the last."""
    z = stock.fishing_mortality + stock.natural_mortality
    return np.asarray(stock.numbers * np.exp(-z))[:, :-1]


def infer_catch_equation(
    sheet: Sheet, stock: Assessment, given: CatchEquation | None, notes: list[str]
) -> CatchEquation:
    """The equation that turns the numbers, F and M into the catches."""
    f, m = stock.fishing_mortality, stock.natural_mortality
    catches = {name: stock.numbers * share_caught(f, m, name) for name in CATCH_EQUATIONS}
    misfits = {name: _misfit(catch, stock.catch) for name, catch in catches.items()}
    # frasyr's F of the plus group is exact only if the oldest two ages share both F and M.
    approximated = np.zeros(f.shape, dtype=bool)
    if len(f) > 1:
        approximated[-1] = ~(np.isclose(f[-1], f[-2], rtol=1e-3) & np.isclose(m[-1], m[-2]))
    exact = {name: misfit[~approximated].mean() for name, misfit in misfits.items()}
    best = min(CATCH_EQUATIONS, key=lambda name: exact[name])
    failing = misfits[best] > np.where(approximated, _APPROXIMATED, TOLERANCE)
    if failing.any():
        neither = np.minimum(*misfits.values())  # so that both values quoted are seen to differ
        age, year = np.unravel_index(
            np.where(failing | ~approximated, neither, -1).argmax(), f.shape
        )
        cause = tr(
            "the catch of age {age} in {year} is {catch:.6g}, but the numbers, F and M give "
            "{pope:.6g} by Pope's equation and {baranov:.6g} by Baranov's. Other catch equations, "
            "such as frasyr's with another p.pope, are not modelled. Check that the tables come "
            "from one run and share their units.",
            age=stock.ages[age],
            year=stock.years[year],
            catch=stock.catch[age, year],
            pope=catches["pope"][age, year],
            baranov=catches["baranov"][age, year],
        )
        raise sheet.error(cause)
    if misfits[best].max() > TOLERANCE:
        notes.append(
            Note(
                "plus_group_f_approximate",
                "The oldest age's F gives a catch that is up to {share:.0%} off the export's. "
                "frasyr only approximates that F when alpha is not 1, or M differs between the "
                "oldest two ages.",
                share=misfits[best].max(),
            )
        )
    if given is not None and exact[given] <= 2 * exact[best] + 1e-9:
        return given
    name = Text("Pope's catch equation") if best == "pope" else Text("Baranov's catch equation")
    if given is not None:
        raise sheet.error(_contradiction(name, "catch_equation"))
    notes.append(inferred(name))
    return best


def check_survival(sheet: Sheet, stock: Assessment) -> None:
    """Refuse cohorts that gain or lose fish by anything but F and M."""
    survivors, stated = _survivors(stock)[:-2], stock.numbers[1:-1, 1:]
    if (wrong := _misfit(survivors, stated) > TOLERANCE).any():
        age, year = np.argwhere(wrong)[0]
        cause = tr(
            "there are {stated:.6g} fish of age {age} in {year}, but F and M leave {left:.6g} from "
            "the year before. Hatchery releases, migration, process error and a plus group that "
            "changes over the years are not modelled.",
            stated=stated[age, year],
            age=stock.ages[age + 1],
            year=stock.years[year + 1],
            left=survivors[age, year],
        )
        raise sheet.error(cause)


def infer_plus_group(sheet: Sheet, stock: Assessment, given: bool | None, notes: list[str]) -> bool:
    """Whether the oldest age is fed by its own survivors as well as by those of the age below."""
    survivors, oldest = _survivors(stock), stock.numbers[-1, 1:]
    # Where the plus group's F is approximate, its catch still gives the survivors by Pope's step.
    half = np.exp(-stock.natural_mortality / 2)
    by_catch = ((stock.numbers * half - stock.catch) * half)[-2:, :-1]
    with_plus = np.minimum(
        _misfit(survivors[-2:].sum(axis=0), oldest), _misfit(by_catch.sum(axis=0), oldest)
    )
    without = _misfit(survivors[-2], oldest)
    # A year tells only if one reading fits it far better than the other.
    years = stock.years[1:]
    plus, no_plus = years[3 * with_plus + 1e-4 < without], years[3 * without + 1e-4 < with_plus]
    best = with_plus if with_plus.sum() <= without.sum() else without
    if plus.size and no_plus.size and best.max() > TOLERANCE:
        cause = tr(
            "the oldest age is a plus group in {plus}, but not in {no_plus}. A plus group that "
            "changes over the years is not modelled.",
            plus=spans(plus),
            no_plus=spans(no_plus),
        )
        raise sheet.error(cause)
    if (best > TOLERANCE).any():
        cause = tr(
            "the numbers of the oldest age in {year} follow from the year before neither with a "
            "plus group nor without one. A plus group that changes over the years is not modelled.",
            year=years[best > TOLERANCE][0],
        )
        raise sheet.error(cause)
    age = stock.ages[-1]
    if not plus.size and not no_plus.size:
        if given is None:
            notes.append(plus_group_assumed(age))
        return given is not False
    found = best is with_plus
    if found:
        finding = Text("age {age} is a plus group", age=age)
    else:
        finding = Text("age {age} is not a plus group", age=age)
    if given is None:
        notes.append(inferred(finding))
    elif given != found:
        raise sheet.error(_contradiction(finding, "plus_group"))
    return found


def inferred(finding: str) -> str:
    """The note for what an export's numbers show."""
    return Note("inferred", "Inferred from the export's numbers: {finding}.", finding=finding)


def plus_group_assumed(age: int) -> str:
    """The note for an oldest age about which the files say nothing."""
    return Note(
        "plus_group_assumed",
        "Age {age} is assumed to be a plus group. If it is not, give --no-plus-group "
        "(plus_group=False in Python).",
        age=age,
    )


def _contradiction(finding: str, option: str) -> str:
    return tr(
        "what was given for {option} contradicts the export's numbers, which show this: {finding}.",
        option=option,
        finding=finding,
    )
