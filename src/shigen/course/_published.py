"""Checks of our computed values against the numbers that a publication prints."""

from dataclasses import KW_ONLY, dataclass
from decimal import Decimal, InvalidOperation
from typing import Literal

import pandas as pd

from shigen import _checks
from shigen._checks import InputError
from shigen._language import tr
from shigen._summary import Summary
from shigen.course._notebook import show

METADATA_KEY = "shigen_published"  # where the "Published numbers" page finds the declarations


def sources() -> dict[str, str]:
    """A short citation for each publication."""
    return {
        "spr_lecture": tr("FRA (2021), training lecture BASE-08"),
        "andersen_slides": tr("Study slides on chapter 5 of Andersen (2019)"),
        "abc_rules": tr("Fisheries Agency and FRA (2022), Basic rules for calculating ABC"),
        "snow_crab": tr("FRA (2020), reference points for snow crab, Sea of Japan, area A"),
        "type2_lecture": tr("FRA (2022), training lecture Type2-01"),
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
        "matches" if `computed` agrees with `printed`. The others need it to disagree: "rounding"
        if `rounded` agrees instead; "slip" or "differs" if `computed` agrees with `ours`.
    within
        How far from `printed` still agrees, where that is not just its rounding.
    rounded
        The value computed with the source's own intermediate rounding.
    ours
        The digits of our value, which pin it where the source cannot.
    note
        The reason. Every verdict but "matches" needs one.

    Examples
    --------
    >>> Published("Unfished SPR (kg)", "1.809", 1.80888).verdict
    'matches'
    >>> Published("Unfished SPR (kg)", "1.809", 1.82)
    Traceback (most recent call last):
    AssertionError: Unfished SPR (kg): the verdict is 'matches', but 1.82 is not the printed 1.809.
    """

    what: str
    printed: str
    computed: float
    verdict: Literal["matches", "rounding", "slip", "differs"] = "matches"
    _: KW_ONLY
    within: float | None = None
    rounded: float | None = None
    ours: str | None = None
    note: str = ""

    def __post_init__(self) -> None:
        _checks.one_of("verdict", self.verdict, verdicts())
        if self.verdict != "matches" and not self.note:
            raise InputError(f"{self.what}: the verdict {self.verdict!r} needs a note.")
        if fault := self._fault():
            raise AssertionError(f"{self.what}: the verdict is {self.verdict!r}, but {fault}.")

    def _fault(self) -> str | None:
        computed = _checks.number("computed", self.computed)
        agrees = _agrees(computed, _digits("printed", self.printed), self.within)
        if self.verdict == "matches":
            return None if agrees else f"{computed:.10g} is not the printed {self.printed}"
        if agrees:
            return f"{computed:.10g} matches the printed {self.printed}"
        if self.verdict == "rounding":
            value, digits = _checks.number("rounded", self.rounded), self.printed
        else:
            value, digits = computed, self.ours or ""
        return None if _agrees(value, _digits("ours", digits)) else f"{value:.10g} is not {digits}"

    def _row(self) -> dict[str, str]:
        """The declaration as text, with our value to one more place than was printed."""
        places = max(0, 1 - _last_place(_digits("printed", self.printed)))
        verdict = verdicts()[self.verdict]
        if self.within is not None and self.verdict == "matches":
            verdict = tr("matches within ±{within:.3g}", within=self.within)
        return {
            "quantity": self.what,
            "printed": self.printed,
            "computed": self.ours or f"{self.computed:z.{places}f}",
            "verdict": verdict,
        }


def check_published(source: str, *numbers: Published) -> None:
    """Show checked numbers from one publication, and list them on the "Published numbers" page.

    `source` is "spr_lecture", "andersen_slides", "abc_rules", "snow_crab" or "type2_lecture".

    Examples
    --------
    >>> check_published("spr_lecture", Published("Unfished SPR (kg)", "1.809", 1.80888))
    Checked against: FRA (2021), training lecture BASE-08
    <BLANKLINE>
    Quantity           Printed  Computed  Verdict
    Unfished SPR (kg)  1.809    1.8089    matches
    """
    citation = sources()[_checks.one_of("source", source, sources())]
    if not numbers:
        raise InputError("check_published needs at least one Published number.")
    summary = Summary(
        tr("Checked against: {source}", source=citation),
        table=pd.DataFrame([number._row() for number in numbers]),
        notes=[
            tr("{what}: {note}", what=each.what, note=each.note) for each in numbers if each.note
        ],
    )
    records = [
        {"source": source, "kind": number.verdict, "note": number.note} | number._row()
        for number in numbers
    ]
    show({"text/plain": repr(summary), "text/html": summary._repr_html_()}, {METADATA_KEY: records})


def _digits(name: str, text: str) -> Decimal:
    try:
        number = Decimal(text.replace(",", "").replace("−", "-"))
    except (InvalidOperation, AttributeError):
        number = Decimal("NaN")
    if not number.is_finite():
        raise InputError(f"{name} must be a number in quotes, such as '3.20', but is {text!r}.")
    return number


def _last_place(number: Decimal) -> int:
    return int(number.as_tuple().exponent)


def _agrees(value: float, printed: Decimal, within: float | None = None) -> bool:
    if within is None:
        within = 0.5 * 10.0 ** _last_place(printed)
    slack = 1 + 1e-9  # an exact tie may round either way, and floats blur it
    return abs(value - float(printed)) <= _checks.number("within", within, above=0) * slack
