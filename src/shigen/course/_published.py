"""Checks of our computed values against the numbers that a publication prints."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal

import pandas as pd

from shigen import _checks
from shigen._checks import InputError, instance_of
from shigen._language import tr
from shigen._summary import Summary
from shigen.course._margin import Margin, digits, half_unit, is_near, last_place
from shigen.course._notebook import show

METADATA_KEY = "shigen_published"  # where the "Published numbers" page finds the declarations


@dataclass(frozen=True)
class Source:
    """A publication whose numbers a notebook checks.

    Parameters
    ----------
    citation
        Its authors, year and short title.
    read_in
        Where its numbers were read, if not in the publication itself.

    Examples
    --------
    >>> print(Source("Ricker (1954)", read_in="a textbook"))
    Ricker (1954), read at second hand in a textbook
    """

    citation: str
    _: KW_ONLY
    read_in: str = ""

    def __str__(self) -> str:
        if not self.read_in:
            return self.citation
        return tr(
            "{source}, read at second hand in {copy}", source=self.citation, copy=self.read_in
        )


def sources() -> dict[str, str]:
    """A short citation for each publication that several chapters use."""
    return {
        "spr_lecture": tr("FRA (2021), training lecture BASE-08"),
        "andersen_slides": tr("Study slides on chapter 5 of Andersen (2019)"),
        "abc_rules": tr("Fisheries Agency and FRA (2022), Basic rules for calculating ABC"),
        "snow_crab": tr("FRA (2020), reference points for snow crab, Sea of Japan, area A"),
        "type2_lecture": tr("FRA (2022), training lecture Type2-01"),
    }


def kinds() -> dict[str, str]:
    """Each kind of check in words, from the strongest evidence to the weakest."""
    return {
        "reproduced": tr("from inputs"),
        "predicted": tr("after a fit"),
        "arithmetic": tr("arithmetic"),
    }


def verdicts() -> dict[str, str]:
    """Each verdict in words."""
    return {
        "matches": tr("matches"),
        "rounding": tr("matches by the source's rounding"),
        "slip": tr("slip in the source"),
        "differs": tr("differs"),
    }


@dataclass(frozen=True)
class Published:
    """A published number, our value for it, and a verdict. A false verdict raises an error.

    Parameters
    ----------
    what
        What the number is, with its unit.
    printed
        Its digits as printed. They set the precision: "3.20" stands for 3.195 to 3.205.
    computed
        Our unrounded value.
    verdict
        "matches" if `computed` agrees with `printed`. The others need it to disagree, and to round
        to `ours`: "rounding" if `rounded` agrees instead, or else "slip" or "differs".
    kind
        "reproduced" by a model of the package from the source's inputs; "predicted" after fitting
        to, or taking over, other printed results; or "arithmetic" on printed numbers.
    margin
        How far beyond the rounding of `printed` still agrees: `monte_carlo`, `input_rounding`, or
        their sum.
    within
        A distance of your own choice, in place of `margin`. The book may not use it.
    rounded
        The value computed with the source's own intermediate rounding.
    ours
        The digits of our value, which pin it where the source cannot.
    note
        The reason. Every verdict but "matches" needs one.

    Examples
    --------
    >>> Published("Unfished SPR (kg)", "1.809", 1.80888, kind="reproduced").verdict
    'matches'
    >>> Published("Unfished SPR (kg)", "1.809", 1.82, kind="reproduced")
    Traceback (most recent call last):
    AssertionError: Unfished SPR (kg): the verdict is 'matches', but 1.82 is not the printed 1.809.
    """

    what: str
    printed: str
    computed: float
    verdict: Literal["matches", "rounding", "slip", "differs"] = "matches"
    _: KW_ONLY
    kind: Literal["reproduced", "predicted", "arithmetic"] | None = None
    margin: Margin | None = None
    within: float | None = None
    rounded: float | None = None
    ours: str | None = None
    note: str = ""

    def __post_init__(self) -> None:
        _checks.one_of("verdict", self.verdict, verdicts())
        if self.kind is not None:
            _checks.one_of("kind", self.kind, kinds())
        if self.margin is not None and not isinstance(self.margin, Margin):
            raise InputError(f"{self.what}: margin must come from monte_carlo or input_rounding.")
        if self.margin is not None and self.within is not None:
            raise InputError(f"{self.what}: give margin or within, not both.")
        if self.verdict != "matches" and not self.note:
            raise InputError(f"{self.what}: the verdict {self.verdict!r} needs a note.")
        if fault := self._fault():
            remedy = tr(
                "If you changed the chapter's inputs on purpose, they are no longer the source's: "
                "delete this Published(…) row, or the whole check_published cell. If not, undo "
                "the change."
            )
            error = AssertionError(f"{self.what}: the verdict is {self.verdict!r}, but {fault}.")
            vars(error)["_render_traceback_"] = lambda: [str(error), remedy]  # all IPython shows
            raise error

    def _distance(self) -> float:
        """How far from the printed number a value may lie and still agree with it."""
        if self.within is not None:
            return _checks.number("within", self.within, above=0)
        return half_unit(digits("printed", self.printed)) + (self.margin or Margin()).size

    def _fault(self) -> str | None:
        computed = _checks.number("computed", self.computed)
        agrees = is_near(computed, digits("printed", self.printed), self._distance())
        if self.verdict == "matches":
            return None if agrees else f"{computed:.10g} is not the printed {self.printed}"
        if agrees:
            return f"{computed:.10g} matches the printed {self.printed}"
        if self.verdict == "rounding":
            fault = _misses(_checks.number("rounded", self.rounded), self.printed)
            if fault or self.kind is None:  # a row with no kind need not give `ours`
                return fault
        return _misses(computed, self.ours or "")

    def _verdict_text(self) -> str:
        if self.verdict != "matches" or not (self.margin or self.within):
            return verdicts()[self.verdict]
        text = tr("matches within ±{within:.3g}", within=self._distance())
        if self.margin is None:
            return text
        if not _misses(self.computed, self.printed):
            return verdicts()["matches"]  # the margin was not needed
        if self.margin.simulation and self.margin.inputs:
            return tr("{verdict} (simulation, rounded inputs)", verdict=text)
        if self.margin.simulation:
            return tr("{verdict} (simulation)", verdict=text)
        return tr("{verdict} (rounded inputs)", verdict=text)

    def _row(self) -> dict[str, str]:
        """The declaration as text, with our value to one more place than was printed."""
        places = max(0, 1 - last_place(digits("printed", self.printed)))
        return {
            "quantity": self.what,
            "printed": self.printed,
            "computed": self.ours or f"{self.computed:z.{places}f}",
            "verdict": self._verdict_text(),
        }

    def _record(self) -> dict[str, object]:
        """What a notebook stores, for the "Published numbers" page and the book's tests."""
        return self._row() | {
            "kind": self.kind,
            "outcome": self.verdict,
            "distance": float(f"{self._distance():.3g}"),
            "note": self.note,
        }


def check_published(source: str | Source, *numbers: Published) -> None:
    """Show checked numbers from one publication, and list them on the "Published numbers" page.

    `source` is a `Source`, or one of "spr_lecture", "andersen_slides", "abc_rules", "snow_crab"
    and "type2_lecture".

    Examples
    --------
    >>> row = Published("Unfished SPR (kg)", "1.809", 1.80888, kind="reproduced")
    >>> check_published("spr_lecture", row)
    Checked against: FRA (2021), training lecture BASE-08
    <BLANKLINE>
    Quantity           Printed  Computed  Verdict  Kind of check
    Unfished SPR (kg)  1.809    1.8089    matches  from inputs
    """
    if not isinstance(source, Source):
        source = Source(sources()[_checks.one_of("source", source, sources())])
    if not numbers:
        raise InputError("check_published needs at least one Published number.")
    frame = pd.DataFrame([instance_of("numbers", each, Published)._row() for each in numbers])
    if any(each.kind for each in numbers):
        frame["published_kind"] = [kinds().get(each.kind or "", "") for each in numbers]
    summary = Summary(
        tr("Checked against: {source}", source=source),
        table=frame,
        notes=[
            tr("{what}: {note}", what=each.what, note=each.note) for each in numbers if each.note
        ],
    )
    records = [each._record() | {"source": str(source)} for each in numbers]
    show({"text/plain": repr(summary), "text/html": summary._repr_html_()}, {METADATA_KEY: records})


def _misses(value: float, text: str) -> str | None:
    """The complaint, if `value` does not round to the digits in `text`."""
    number = digits("ours", text)
    return None if is_near(value, number, half_unit(number)) else f"{value:.10g} is not {text}"
