"""Untuned cohort analysis: the last year's F is assumed, and the catches give the rest."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from shigen import _checks
from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen._mortality import CatchEquation
from shigen.assessment._assessment import RECENT_YEARS, Assessment
from shigen.assessment._biology import biology_of
from shigen.assessment._catch_at_age import CatchAtAge
from shigen.assessment._cohorts import HIGHEST_F, LOWEST_F, work_back
from shigen.assessment._tables import at_age, positions
from shigen.assessment._zeros import usable_catch, zero_notes


def vpa(
    catch: ArrayLike | CatchAtAge,
    *,
    ages: ArrayLike | None = None,
    years: ArrayLike | None = None,
    weight: ArrayLike | None = None,
    maturity: ArrayLike | None = None,
    natural_mortality: ArrayLike | None = None,
    f_before_spawning: ArrayLike | None = None,
    m_before_spawning: ArrayLike | None = None,
    catch_weight: ArrayLike | None = None,
    plus_group: bool | None = None,
    catch_equation: CatchEquation | None = None,
    terminal_years: ArrayLike | None = None,
    terminal_f: ArrayLike | None = None,
    alpha: float = 1.0,
) -> Assessment:
    """Estimate numbers and F from catch at age, by untuned virtual population analysis (VPA).

    It works backwards along each cohort. With Pope's equation a step is
    N(age, year) = N(age + 1, year + 1)·exp(M) + catch·exp(M/2). In each year the oldest age takes
    α times the F of the one below, and with a plus group their survivors together make next year's
    oldest age.

    The catches cannot tell the last year's F, so it is assumed: each age's F is its own mean over
    `terminal_years`. If fishing has changed lately, the recent stock can be several times too high
    or too low. With an index of abundance, use `shigen.tuning.tune` instead.

    Parameters
    ----------
    catch
        A `CatchAtAge`; or the fish caught, in numbers, with a row for each age and a column for
        each year. A 0 in the last year or at the oldest two ages, where the cohorts start, is
        taken as the catch expected for its age, year and cohort, with a note.
    ages, years, weight, maturity, natural_mortality, catch_weight, plus_group, catch_equation
        As for `CatchAtAge`, unless `catch` is one.
    f_before_spawning, m_before_spawning
        Likewise. They change the SSB, but not the numbers or F.
    terminal_years
        By default, the three years before the last.
    terminal_f
        The last year's F, to be assumed instead: one value for each age, or one for all.
    alpha
        α, the F of the oldest age over that of the age below.

    Examples
    --------
    >>> stock = vpa(
    ...     [[300, 280, 310, 290], [200, 210, 190, 220], [80, 75, 85, 70]],
    ...     ages=[0, 1, 2],
    ...     years=range(2020, 2024),
    ...     weight=[0.1, 0.4, 0.8],
    ...     maturity=[0, 0.5, 1],
    ...     natural_mortality=0.4,
    ... )
    >>> stock.recruits.round()
    array([1028.,  910., 1054.,  974.])
    """
    data = _as_data(
        catch,
        ages=ages,
        years=years,
        weight=weight,
        maturity=maturity,
        natural_mortality=natural_mortality,
        f_before_spawning=f_before_spawning,
        m_before_spawning=m_before_spawning,
        catch_weight=catch_weight,
        plus_group=plus_group,
        catch_equation=catch_equation,
    )
    alpha, averaged = check_alpha(alpha), None
    if terminal_f is None:
        terminal = terminal_columns(terminal_years, data.years)
        averaged = data.years[terminal]
    elif terminal_years is not None:
        raise InputError(tr("Give terminal_years or terminal_f, not both."))
    c = usable_catch(data, averaged)
    if terminal_f is None:
        last_f = _recent_mean_f(data, c, terminal, alpha)
    else:
        last_f = _assumed_f(terminal_f, data)
    n, f = work_back(c, data.natural_mortality, last_f, data.plus_group, data.catch_equation, alpha)
    return assess(data, n, f, terminal_years=averaged)


def assess(
    data: CatchAtAge,
    n: Floats,
    f: Floats,
    *,
    terminal_years: Ints | None = None,
    notes: Iterable[str] = (),
) -> Assessment:
    """The data, with the numbers and F that were estimated from them."""
    return Assessment(
        **biology_of(data),
        numbers=n,
        fishing_mortality=f + 0.0,  # no catch gives F = −0.0
        catch=data.catch,
        terminal_years=terminal_years,
        notes=[*data.notes, *zero_notes(data, n), *notes],
    )


def data_of(stock: Assessment, notes: Iterable[str] = ()) -> CatchAtAge:
    """The reverse of `assess`: what a cohort analysis started from."""
    return CatchAtAge(stock.catch, **biology_of(stock), notes=notes)


def _recent_mean_f(data: CatchAtAge, catch: Floats, terminal: Ints, alpha: float) -> Floats:
    """The last F that equals, at each age, its own mean over the `terminal` columns.

    The oldest two ages depend on no other, and give one equation with at most one positive root.
    Each younger age then follows from the older ones, so no starting value is needed.
    """
    start = terminal.min()

    def mean_f(last_f: Floats) -> Floats:
        """For as many of the oldest ages as `last_f` holds."""
        part = np.s_[-len(last_f) :, start:]
        c, m = catch[part], data.natural_mortality[part]
        _, f = work_back(c, m, last_f, data.plus_group, data.catch_equation, alpha)
        return np.asarray(f[:, terminal - start].mean(axis=1))

    def excess(f: float) -> float:
        return float(mean_f(np.array([f, alpha * f]))[0] / f - 1)

    if excess(LOWEST_F) <= 0 or excess(HIGHEST_F) >= 0:
        raise InputError(
            tr(
                "Cohort analysis did not converge: no F in the last year equals its own mean over "
                "terminal_years. Check the catches of the oldest two ages and natural_mortality, "
                "choose other terminal_years, or give terminal_f."
            )
        )
    last_f = np.ones(len(data.ages))
    last_f[-2:] = brentq(excess, LOWEST_F, HIGHEST_F) * np.array([1, alpha])
    for age in reversed(range(len(data.ages) - 2)):
        last_f[age] = mean_f(last_f[age:])[0]
    return last_f


def _as_data(catch: ArrayLike | CatchAtAge, **parts: Any) -> CatchAtAge:
    given = {name: value for name, value in parts.items() if value is not None}
    if isinstance(catch, CatchAtAge):
        if given:
            raise InputError(
                tr(
                    "The CatchAtAge already holds {names}. Leave that out, or change it with "
                    "dataclasses.replace.",
                    names=", ".join(given),
                )
            )
        return catch
    needed = ("ages", "years", "weight", "maturity", "natural_mortality")
    if missing := [name for name in needed if name not in given]:
        raise InputError(
            tr("With a table of catches, also give {names}.", names=", ".join(missing))
        )
    return CatchAtAge(catch, **given)


def check_alpha(alpha: float) -> float:
    """α, if it is within reason."""
    return _checks.number("alpha", alpha, at_least=0.01, at_most=10)


def terminal_columns(terminal_years: ArrayLike | None, years: Ints) -> Ints:
    """Where `terminal_years`, by default the three before the last, stand among `years`."""
    if terminal_years is None and len(years) <= RECENT_YEARS:
        raise InputError(tr("With fewer than four years, give terminal_years or terminal_f."))
    chosen = years[-RECENT_YEARS - 1 : -1] if terminal_years is None else terminal_years
    return positions("terminal_years", chosen, years[:-1])


def _assumed_f(terminal_f: ArrayLike, data: CatchAtAge) -> Floats:
    given = _checks.array("terminal_f", terminal_f, above=0, at_most=HIGHEST_F)
    if given.ndim:
        _checks.same_length(terminal_f=_checks.vector("terminal_f", given), ages=data.ages)
    return at_age("terminal_f", terminal_f, data.ages, data.years, spread=True)[:, -1]
