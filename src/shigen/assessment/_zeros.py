"""Zeros in the catch at age. Most give F = 0, but one where a cohort starts would erase it."""

import numpy as np
from numpy.typing import NDArray

from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen._notes import Caution, Note, Text
from shigen.assessment._catch_at_age import CatchAtAge

_SHRINK = 0.3  # draws each cohort's effect towards 0, which settles one that was never caught
_LARGE_SHARE = 0.1  # of the last year's fish, or of an age's years


def usable_catch(data: CatchAtAge, terminal_years: Ints | None = None) -> Floats:
    """The catch, with a stand-in for each 0 in the last year or at the oldest two ages.

    The backward pass starts there from N = C / share caught. A 0 or a tiny catch would leave the
    cohort no survivors, and so a huge F in the year before. So it is taken as fish that the
    samples missed, and this model, fitted by least squares to the other cells, stands in::

        ln C(age, year) = an effect of the age + one of the year + one of the cohort

    A plus group holds many cohorts. Its stand-in is the usual share of the oldest two ages' catch a
    year before, changed as the year's effect has.
    """
    gaps, caught = _gaps(data), data.catch > 0
    _check_caught(data, terminal_years)
    if not gaps.any():
        return data.catch

    age, year = np.indices(caught.shape)
    levels = age, year, year - age + age.max()
    effects = np.concatenate([np.eye(each.max() + 1)[each] for each in levels], axis=-1)
    prior = _SHRINK * np.eye(effects.shape[-1])[sum(caught.shape) :]
    log_catch = np.r_[np.log(data.catch[caught]), np.zeros(len(prior))]
    fitted = np.linalg.lstsq(np.vstack([effects[caught], prior]), log_catch, rcond=1e-10)[0]
    catch = np.where(gaps, np.exp(effects @ fitted), data.catch)

    if data.plus_group and (seen := caught[-1, 1:]).any():
        year_effects = fitted[len(data.ages) : sum(caught.shape)]
        carried = catch[-2:, :-1].sum(axis=0) * np.exp(np.diff(year_effects))
        usual = np.median((catch[-1, 1:] / carried)[seen])
        catch[-1, 1:] = np.where(seen, catch[-1, 1:], usual * carried)
    return catch


def _check_caught(data: CatchAtAge, terminal_years: Ints | None) -> None:
    """Refuse a year or an age with no catch, or none in the years that give its last F."""
    caught = data.catch > 0
    if not caught.any(axis=0).all():
        raise InputError(
            tr(
                "The catch is 0 at every age in {year}, and cohort analysis needs some catch in "
                "every year. Use only the years before it, or only those after it.",
                year=data.years[caught.any(axis=0).argmin()],
            )
        )
    if not caught.any(axis=1).all():
        row = int(caught.any(axis=1).argmin())
        never = tr("Age {age} has no catch in any year.", age=data.ages[row])
        raise InputError(f"{never} {_fewer_ages(data, row)}")
    if terminal_years is None:
        return
    terminal = np.isin(data.years, terminal_years) & (data.years < data.years[-1])
    uncaught = np.flatnonzero(~caught[:-2, terminal].any(axis=1))
    if len(uncaught):
        # Of a run of the youngest ages, name the last, so that one remedy does for them all.
        row = int(uncaught[-1] if uncaught[-1] == len(uncaught) - 1 else uncaught[0])
        problem = tr(
            "Age {age} has no catch in terminal_years, so its last F would be 0. "
            "Choose other terminal_years, or do without that age.",
            age=data.ages[row],
        )
        raise InputError(f"{problem} {_fewer_ages(data, row)}")


def zero_notes(data: CatchAtAge, n: Floats) -> list[str]:
    """Where the zeros are and what was done, with a warning if the last year's `n` rests on it."""
    gaps, notes = _gaps(data), list[str]()
    if (others := (data.catch == 0) & ~gaps).any():
        notes.append(
            Note(
                "zero_catch",
                "F is 0 where the catch is 0: in {count} of the cells, such as age {age} in "
                "{year}. Check that these are not missing values.",
                **_cells(data, others),
            )
        )
    if gaps.any():
        notes.append(
            Note(
                "zero_catch_replaced",
                "A catch of 0 in the last year or at the oldest two ages would erase its cohort. "
                "In {count} of the cells, such as age {age} in {year}, numbers and F come from the "
                "catch expected for that age, year and cohort. The reported catch stays 0.",
                **_cells(data, gaps),
            )
        )
    sparse = (data.catch == 0).mean(axis=1) > _LARGE_SHARE
    sparse[: data.catch.sum(axis=1).argmax()] = False
    if gaps[-2:, :-1].mean() > 2 * _LARGE_SHARE and sparse.any():
        notes.append(
            Caution(
                "oldest_ages_sparse",
                "The oldest two ages have no catch in {share:.0f}% of their cells, so the result "
                "leans on the catches that stand in for these. {remedy}",
                share=100 * (data.catch[-2:] == 0).mean(),
                remedy=_fewer_ages(data, int(sparse.argmax())),
            )
        )
    amounts = n[:, -1], n[:, -1] * data.weight[:, -1]
    share = max(each[gaps[:, -1]].sum() / each.sum() for each in amounts) if gaps.any() else 0
    if share > _LARGE_SHARE:
        notes.append(
            Caution(
                "last_year_uncaught",
                "Age {ages} has no catch in {year}, so {share:.0f}% of that year's stock, by "
                "number or by weight, is a guess from the catches of other years.",
                ages=", ".join(map(str, data.ages[gaps[:, -1]])),
                year=data.years[-1],
                share=100 * share,
            )
        )
    return notes


def _gaps(data: CatchAtAge) -> NDArray[np.bool_]:
    gaps = np.asarray(data.catch == 0)
    gaps[:-2, :-1] = False
    return gaps


def _cells(data: CatchAtAge, chosen: NDArray[np.bool_]) -> dict[str, object]:
    age, year = np.argwhere(chosen)[0]
    return {"count": int(chosen.sum()), "age": data.ages[age], "year": data.years[year]}


def _fewer_ages(data: CatchAtAge, row: int) -> str:
    """How to do without one age: start after it if it is young, and pool it if it is old."""
    age = int(data.ages[row])
    if row < data.catch.sum(axis=1).argmax():
        return Text("Start at age {age}: --first-age {age}, or first_age={age}.", age=age + 1)
    return Text("Pool the ages from {age} up: --plus-age {age}, or plus_age={age}.", age=age - 1)
