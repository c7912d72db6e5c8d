"""Cohort analysis: from catches at age back to the fish that there must have been."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from shigen import _checks
from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen._mortality import CATCH_EQUATIONS, CatchEquation, share_caught
from shigen.assessment._assessment import RECENT_YEARS, Assessment
from shigen.assessment._tables import at_age, consecutive, positions

LOWEST_F, HIGHEST_F = 1e-6, 50.0  # the search for the last year's F, per year
HIGHEST_M = 10.0  # per year; it stops a percentage, under which the numbers would overflow


def vpa(
    catch: ArrayLike,
    *,
    ages: ArrayLike,
    years: ArrayLike,
    weight: ArrayLike,
    maturity: ArrayLike,
    natural_mortality: ArrayLike,
    catch_weight: ArrayLike | None = None,
    plus_group: bool = True,
    catch_equation: CatchEquation = "pope",
    terminal_years: ArrayLike | None = None,
    terminal_f: ArrayLike | None = None,
) -> Assessment:
    """Estimate numbers and F from catch at age, by untuned virtual population analysis (VPA).

    It works backwards along each cohort. With Pope's equation a step is
    N(age, year) = N(age + 1, year + 1)·exp(M) + catch·exp(M/2). In each year the oldest two ages
    share one F, and with a plus group their survivors together make next year's oldest age.

    In the last year, each age's F is its own mean over `terminal_years`. For the oldest ages that
    is one equation with at most one positive root, and each younger age then follows from the
    next, so no starting value is needed. If there is no root, an error says so.

    Parameters
    ----------
    catch
        Fish caught, in numbers, with a row for each age and a column for each year. It must be
        above 0 in the last year and at the oldest two ages, where the cohorts start.
    ages, years, weight, maturity, natural_mortality, catch_weight, plus_group, catch_equation
        As for `Assessment`.
    terminal_years
        By default, the three years before the last.
    terminal_f
        The last year's F, to be assumed instead: one value for each age, or one for all.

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
    ages, years = consecutive("ages", ages), consecutive("years", years)
    caught = at_age("catch", catch, ages, years)
    m = at_age("natural_mortality", natural_mortality, ages, years, spread=True)
    _checks.number("natural_mortality", m.max(), at_most=HIGHEST_M)
    _checks.one_of("catch_equation", catch_equation, CATCH_EQUATIONS)
    if len(ages) < 2 or len(years) < 2:
        raise InputError(tr("Cohort analysis needs at least two ages and two years."))
    notes = _check_zeros(caught, ages, years)

    def oldest(last_f: Floats | float) -> tuple[Floats, Floats]:
        return _oldest_ages(caught[-2:], m[-2:], last_f, plus_group, catch_equation)

    n, f = np.empty(caught.shape), np.empty(caught.shape)
    if terminal_f is None:
        terminal = _terminal_columns(terminal_years, years)
        n[-2:], f[-2:] = oldest(_terminal_root(lambda x: oldest(x)[1][0, terminal].mean()))
    elif terminal_years is None:
        f[:, -1] = _assumed_f(terminal_f, ages, years)
        n[-2:], f[-2:] = oldest(f[-2:, -1])
    else:
        raise InputError(tr("Give terminal_years or terminal_f, not both."))

    for age in reversed(range(len(ages) - 2)):
        for year, survivors in enumerate(n[age + 1, 1:]):
            cell = np.s_[age : age + 1, year]
            f[age, year] = _f_leaving(survivors, caught[cell], m[cell], catch_equation)
        if terminal_f is None:
            f[age, -1] = f[age, terminal].mean()
        if f[age, -1] == 0:
            raise InputError(
                tr(
                    "Age {age} has no catch in terminal_years, so its last F would be 0. "
                    "Choose other terminal_years, or give terminal_f.",
                    age=ages[age],
                )
            )
        n[age, :-1] = n[age + 1, 1:] * np.exp(f[age, :-1] + m[age, :-1])
        n[age, -1] = caught[age, -1] / share_caught(f[age, -1], m[age, -1], catch_equation)

    return Assessment(
        ages=ages,
        years=years,
        numbers=n,
        fishing_mortality=f,
        weight=weight,
        maturity=maturity,
        natural_mortality=m,
        catch=caught,
        catch_weight=catch_weight,
        plus_group=plus_group,
        catch_equation=catch_equation,
        terminal_years=years[terminal] if terminal_f is None else None,
        notes=notes,
    )


def _f_leaving(survivors: float, catch: Floats, m: Floats, equation: CatchEquation) -> float:
    """The one F at which ages with these catches and M leave `survivors` between them."""
    pope = float(np.log1p((catch * np.exp(-m / 2)).sum() / survivors))
    if equation == "pope" or pope == 0:
        return pope

    def excess(f: float) -> float:
        return float((catch / share_caught(f, m, equation) * np.exp(-f - m)).sum() - survivors)

    # Baranov's F lies between exp(−M/2) times Pope's and Pope's itself.
    return brentq(excess, pope * np.exp(-m.max()) / 2, pope * 1.01, xtol=1e-14 * pope)


def _oldest_ages(
    catch: Floats, m: Floats, last_f: Floats | float, plus_group: bool, equation: CatchEquation
) -> tuple[Floats, Floats]:
    """Numbers and F of the oldest two ages, which depend on no younger age."""
    n, f = np.empty(catch.shape), np.empty(catch.shape)
    f[:, -1] = last_f
    parents = slice(None) if plus_group else slice(1)  # the ages that feed the oldest
    for year in reversed(range(catch.shape[1])):
        if year < catch.shape[1] - 1:
            cell = parents, year
            f[:, year] = _f_leaving(n[1, year + 1], catch[cell], m[cell], equation)
        n[:, year] = catch[:, year] / share_caught(f[:, year], m[:, year], equation)
    return n, f


def _terminal_root(mean_f: Callable[[float], float]) -> float:
    """The last F that equals `mean_f` of itself. That function is concave, and 0 at 0."""
    if mean_f(LOWEST_F) <= LOWEST_F or mean_f(HIGHEST_F) >= HIGHEST_F:
        raise InputError(
            tr(
                "Cohort analysis did not converge: no F in the last year equals its own mean over "
                "terminal_years. Check the catches of the oldest two ages and natural_mortality, "
                "choose other terminal_years, or give terminal_f."
            )
        )
    return brentq(lambda f: mean_f(f) / f - 1, LOWEST_F, HIGHEST_F)


def _terminal_columns(terminal_years: ArrayLike | None, years: Ints) -> Ints:
    if terminal_years is None and len(years) <= RECENT_YEARS:
        raise InputError(tr("With fewer than four years, give terminal_years or terminal_f."))
    chosen = years[-RECENT_YEARS - 1 : -1] if terminal_years is None else terminal_years
    return positions("terminal_years", chosen, years[:-1])


def _assumed_f(terminal_f: ArrayLike, ages: Ints, years: Ints) -> Floats:
    given = _checks.array("terminal_f", terminal_f, above=0, at_most=HIGHEST_F)
    if given.ndim:
        _checks.same_length(terminal_f=_checks.vector("terminal_f", given), ages=ages)
    return at_age("terminal_f", terminal_f, ages, years, spread=True)[:, -1]


def _check_zeros(catch: Floats, ages: Ints, years: Ints) -> list[str]:
    """Refuse a zero catch where a cohort starts, and give a note on any others."""
    zeros = np.argwhere(catch == 0)
    for age, year in zeros:
        if age >= len(ages) - 2 or year == len(years) - 1:
            raise InputError(
                tr(
                    "The catch of age {age} in {year} is 0, so the size of that cohort cannot be "
                    "estimated. Cohort analysis needs a catch at every age in the last year, and "
                    "at the oldest two ages in every year. Pool the old ages in a younger plus "
                    "group, or leave out the age or year.",
                    age=ages[age],
                    year=years[year],
                )
            )
    if not len(zeros):
        return []
    note = tr(
        "F is 0 where the catch is 0: in {count} of the cells, such as age {age} in {year}. "
        "Check that these are not missing values.",
        count=len(zeros),
        age=ages[zeros[0, 0]],
        year=years[zeros[0, 1]],
    )
    return [note]
