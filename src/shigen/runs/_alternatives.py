"""Which choices decide the verdict? The whole chain again, with one choice changed at a time."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from shigen._checks import InputError, instance_of
from shigen._language import tr
from shigen._notes import Caution, Note, Text, shown
from shigen._result import Result
from shigen._summary import Summary, format_estimate
from shigen.runs import _choices
from shigen.runs._advice import Advice, advise, lighter
from shigen.runs._choices import Choice
from shigen.tuning import TunedVpa
from shigen.type1._internal import status_and_abc

FAR = 10  # a model this far behind in AIC has almost no support
OUTCOMES = ["ssb", "ssb_ratio", "f_ratio", "abc"]


@dataclass(frozen=True, repr=False, eq=False)
class Alternatives(Result):
    """What `compare_choices` returns.

    Attributes
    ----------
    last_year, abc_year
        The year of the status, and that of the ABC.
    notes
        Warnings of an alternative that fits far better or changes the verdict, then other notes.

    Examples
    --------
    See `compare_choices`.
    """

    last_year: int
    abc_year: int
    notes: tuple[str, ...]
    _table: pd.DataFrame

    def to_frame(self) -> pd.DataFrame:
        """A row for the run itself, then one for each alternative.

        ``choice`` and ``value`` say what was changed. ``ssb``, ``ssb_ratio``, ``f_ratio`` and
        ``abc`` are what follows, or NaN if no advice does. ``delta_aic`` is negative for a better
        fit than the run's, and NaN where fits cannot be compared. An alternative is ``reasonable``
        if it gives advice, its F does not run away, and its AIC is within 10 of the best for that
        choice. It ``changes_verdict`` if it lies in another quarter of the Kobe plot.
        """
        return self._table.rename(index=shown)

    @property
    def finding(self) -> str:
        """The answer, in a sentence."""
        changes = self._table["changes_verdict"]
        fair = self._table["reasonable"] | (self._table["choice"] == "as_run")
        names = [tr("“{name}”", name=shown(name)) for name in self._table.index[changes & fair]]
        answer = tr("The verdict changes with {names}", names=", ".join(names))
        if not names and changes.any():
            answer = tr("Only alternatives that fit poorly or run away change the verdict")
        elif not names:
            answer = tr("No alternative that was tried changes the verdict")
        ratio, abc = self._table["ssb_ratio"][fair], self._table["abc"][fair]
        return tr(
            "{answer}. Over the reasonable ones, SSB/SBmsy runs from {low:.2f} to {high:.2f} and "
            "the ABC from {least} to {most}.",
            answer=answer,
            low=ratio.min(),
            high=ratio.max(),
            least=format_estimate(abc.min()),
            most=format_estimate(abc.max()),
        )

    def _summary(self) -> Summary:
        title = tr(
            "Which choices decide the verdict? Status in {year}, and the ABC for {then}",
            year=self.last_year,
            then=self.abc_year,
        )
        table = self.to_frame()
        brief = table[OUTCOMES].round({"ssb_ratio": 2, "f_ratio": 2})
        # Where F runs away, the status and the ABC depend on where the search happened to stop.
        brief.loc[table["runaway"].astype(bool), OUTCOMES[1:]] = math.nan
        brief["delta_aic"] = table["delta_aic"].round(1)
        brief["verdict"] = ["", *(_remark(row) for _, row in table.iloc[1:].iterrows())]
        return Summary(title, table=brief, notes=self.notes, estimates=True)


def compare_choices(
    advice: Advice,
    tuned: TunedVpa | None = None,
    *,
    progress: Callable[[int, int], None] | None = None,
) -> Alternatives:
    """Carry the main alternatives through the curve, MSY and the rule, to the status and the ABC.

    They are the other tuning methods, no ridge, the other estimator, the other curves, and M a
    quarter lower and higher. An untuned analysis gets half and twice its last F in place of the
    first three, and estimates that were made elsewhere get the curves alone.

    Tuned analyses are compared by an AIC that counts each estimated F as well as each σ and b, and
    curves by their AICc.

    Parameters
    ----------
    advice
        From `advise`.
    tuned
        The tuned analysis that it rests on, if any.
    progress
        Called with (alternatives done, alternatives in all).

    Examples
    --------
    >>> from shigen import simulated, tuning
    >>> from shigen.runs import Settings, advise
    >>> stock = simulated.surveyed_stock()
    >>> fit = tuning.tune(stock.data, stock.indices)
    >>> advice = advise(fit.assessment, Settings(path=".", replicates=100))
    >>> table = compare_choices(advice, fit).to_frame()
    >>> table["ssb_ratio"][["As run", "Curve: Beverton-Holt"]].round(1).tolist()
    [1.0, 0.7]
    """
    stock = instance_of("advice", advice, Advice).model.assessment
    if tuned is None:
        choices = [*_choices.of_untuned(stock, advice.settings), *_choices.of_curve(advice)]
    else:
        instance_of("tuned", tuned, TunedVpa)
        choices = [*_choices.of_method(tuned), *_choices.of_fit(tuned), *_choices.of_curve(advice)]

    # Each has the same few futures. What that does to the run's own result is divided out.
    settings, future = lighter(advice.settings, stock.years[-1]), advice.project()

    def outcome(choice: Choice) -> "pd.Series[float]":
        again = advise(choice.stock or stock, settings.replace(**choice.settings))
        found = status_and_abc(again.points, again.project(), again.model.assessment)
        return pd.Series(found)[OUTCOMES]

    as_run = Choice(Text("As run"), "as_run", "", delta_aic=0.0)
    own = pd.Series(status_and_abc(advice.points, future, stock))[OUTCOMES]
    scale = (own / outcome(as_run)).replace([0, math.inf], math.nan).fillna(1)
    rows, notes = [_row(as_run) | own.to_dict()], []
    for done, choice in enumerate(choices, 1):
        try:
            if choice.error:
                raise choice.error
            rows.append(_row(choice) | (scale * outcome(choice)).to_dict())
        except InputError as error:
            rows.append(_row(choice))
            notes.append(
                Note(
                    "alternative_failed",
                    "“{name}” gives no advice. {error}",
                    name=choice.name,
                    error=error,
                )
            )
        if progress:
            progress(done, len(choices))

    names = pd.Index([each.name for each in (as_run, *choices)], dtype=object, name="alternative")
    table = _judged(pd.DataFrame(rows, names))
    warnings = [*better_fits(choices, table), *_other_verdicts(table)]
    return Alternatives(int(stock.years[-1]), future.abc_year, (*warnings, *notes), table)


def better_fits(choices: list[Choice], table: pd.DataFrame | None = None) -> list[str]:
    """A warning of the best alternative of each kind, if it fits far better than the run."""
    best: dict[str, Choice] = {}
    for choice in choices:
        # That F runs away without the ridge is the reason for having one.
        if choice.delta_aic < -FAR and not (choice.kind == "ridge" and choice.runaway):
            rival = best.get(choice.kind, choice)
            best[choice.kind] = min(rival, choice, key=lambda each: each.delta_aic)
    return [
        Caution(
            "alternative_fits_better",
            "“{name}” fits far better than the choice made here: its AIC is lower by {gain:.0f}. "
            "{effect}Consider {setting}.",
            name=choice.name,
            gain=-choice.delta_aic,
            effect=_effect(choice, table),
            setting=choice.remedy,
        )
        for choice in best.values()
    ]


def _effect(choice: Choice, table: pd.DataFrame | None) -> str:
    if choice.runaway:
        return Text("But its F runs away at some ages, and may need a ridge. ")
    if table is not None and not math.isnan((row := table.T[choice.name])["abc"]):
        return Text(
            "It gives a last SSB of {ssb}, SSB/SBmsy {ratio:.2f} and an ABC of {abc}. ",
            ssb=format_estimate(row["ssb"]),
            ratio=row["ssb_ratio"],
            abc=format_estimate(row["abc"]),
        )
    if choice.stock is None:
        return ""
    return Text("It puts the last SSB at {ssb}. ", ssb=format_estimate(choice.stock.ssb[-1]))


def _row(choice: Choice) -> dict[Any, Any]:
    return {
        "choice": choice.kind,
        "value": choice.value,
        **dict.fromkeys(OUTCOMES, math.nan),
        "delta_aic": choice.delta_aic,
        "runaway": choice.runaway,
    }


def _judged(table: pd.DataFrame) -> pd.DataFrame:
    sound = table["abc"].notna() & ~table["runaway"]
    best = table["delta_aic"].where(sound).groupby(table["choice"]).transform("min").clip(upper=0)
    sides = pd.concat([table["ssb_ratio"] < 1, table["f_ratio"] > 1], axis=1)
    return table.assign(
        reasonable=sound & ~(table["delta_aic"] > best.fillna(0) + FAR),
        changes_verdict=table["abc"].notna() & (sides != sides.iloc[0]).any(axis=1),
    )


def _other_verdicts(table: pd.DataFrame) -> list[str]:
    """One warning, which names them all and gives the figures of the furthest."""
    turning = table[table["reasonable"] & table["changes_verdict"]]
    if turning.empty:
        return []
    status = ["ssb_ratio", "f_ratio"]
    furthest = int((turning[status] - table[status].iloc[0]).abs().sum(axis=1).argmax())
    row, own = turning.iloc[furthest], table.iloc[0]
    return [
        Caution(
            "alternative_changes_verdict",
            "The verdict changes under {count} of {total} reasonable alternatives. With “{name}”, "
            "SSB/SBmsy is {ssb:.2f} instead of {own_ssb:.2f}, F/Fmsy {f:.2f} instead of "
            "{own_f:.2f}, and the ABC about {abc}.",
            count=len(turning),
            total=int(table["reasonable"].iloc[1:].sum()),
            name=turning.index[furthest],
            ssb=row["ssb_ratio"],
            own_ssb=own["ssb_ratio"],
            f=row["f_ratio"],
            own_f=own["f_ratio"],
            abc=format_estimate(row["abc"]),
        )
    ]


def _remark(row: "pd.Series[float]") -> str:
    if math.isnan(row["abc"]):
        return tr("no advice")
    verdict = tr("changes") if row["changes_verdict"] else tr("holds")
    if row["runaway"]:
        return tr("{verdict}, but F runs away", verdict=verdict)
    return verdict if row["reasonable"] else tr("{verdict}, but a poor fit", verdict=verdict)
