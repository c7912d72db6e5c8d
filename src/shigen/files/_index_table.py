"""The indices of one file, and the choice among them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from shigen import _checks
from shigen._checks import InputError
from shigen._language import tr
from shigen._notes import Caution, Note, Text, kind_of
from shigen._result import Result
from shigen._summary import Summary
from shigen.assessment import CatchAtAge
from shigen.assessment._internal import age_range
from shigen.files import _surveys
from shigen.files._headers import is_summary
from shigen.files._index_labels import Span, read_label
from shigen.files._sheet import listed, not_used, quoted
from shigen.files._surveys import Series, names_of
from shigen.tuning import Index
from shigen.tuning._internal import Kind

_ANY_AGE = 999


@dataclass(frozen=True, repr=False, eq=False)
class IndexTable(Result):
    """What `read_indices` found: `values` has a row for each year and a column for each index.

    `stated` holds what the file says of each index, as arguments of `shigen.tuning.Index`.

    Examples
    --------
    >>> table = IndexTable(pd.DataFrame({"eggs": [31.0, 52.0]}, [2021, 2022]))
    >>> table.index("eggs", "ssb").values.to_dict()
    {2021: 31.0, 2022: 52.0}
    """

    values: pd.DataFrame
    stated: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    _found: tuple[Series, ...] = field(default=(), init=False)

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the indices."""
        return tuple(self.values.columns)

    def select(
        self,
        data: CatchAtAge | None = None,
        series: str | int | Sequence[str | int] | None = None,
        *,
        kind: Kind | None = None,
        ages: int | tuple[int, int] | str | None = None,
        timing: float | None = None,
        by_age: bool | None = None,
    ) -> "IndexTable":
        """The indices to fit, as one ``[[tuning.index]]`` of a run file chooses them.

        The result's ``notes`` say what was assumed, overridden, pooled or left out.

        Parameters
        ----------
        data
            The catch that they will be tuned to. A survey's ages are summed to its plus group, and
            ages that it lacks are left out.
        series
            The name of a series or of a survey, or several. By default, all that are indices.
        kind, timing
            For the series of which the file does not say them.
        ages
            Of a survey at age, the ages to use; ``"1-6+"`` says that 6 holds the older fish too.
            Of any other series, the ages that it counts.
        by_age
            Whether series headed 1, 2, … are the ages of one survey. By default they are if the
            years run down, or if `ages` is a range of them.

        Examples
        --------
        >>> names = ["trawl age 1", "trawl age 2", "trawl age 3", "trawl age 3 CV"]
        >>> rows = [[9.0, 4, 1, 0.2], [7, 5, 2, 0.3]]
        >>> table = IndexTable(pd.DataFrame(rows, [2021, 2022], names))
        >>> table.select(ages="1-2+").values.loc[2022].to_dict()
        {'trawl age 1': 7.0, 'trawl age 2+': 7.0}
        """
        notes = [note for note in self.notes if kind_of(note) != "zero_index"]
        every = self._found or described({x: self.values[x] for x in self.names}, self.stated)
        if series is None:
            chosen = _surveys.without_others(every, notes)
        else:
            names = [series] if isinstance(series, str | int) else series
            groups = [_surveys.without_others(_surveys.named(every, str(x)), notes) for x in names]
            chosen = list(dict.fromkeys(each for group in groups for each in group))
        span, plus = _span(ages)
        chosen = _numbers_settled(chosen, by_age, kind, span, notes)
        is_at_age = len(chosen) > 1 and any(each.ages == (each.age,) * 2 for each in chosen)
        counted = None if is_at_age or not span else (span[0], None if plus else span[1])
        if data is not None and counted and (counted[1] or 0) >= data.ages[-1]:
            counted = next((x.ages for x in chosen if x.ages == (counted[0], None)), counted)
        for key, value in {"kind": kind, "ages": counted, "timing": timing}.items():
            if value is not None:
                chosen = _surveys.with_given(chosen, key, value, notes)
        _surveys.check_known(chosen, notes)

        first, last = span if span and is_at_age else (0, None)
        last = _ANY_AGE if last is None else last
        if plus and is_at_age:
            chosen = _surveys.pooled(chosen, last, last, notes)
        if data is not None and data.plus_group and data.ages[-1] <= last:
            chosen = _surveys.pooled(
                chosen, int(data.ages[-1]), _surveys.oldest_caught(data), notes
            )
        chosen = [each for each in chosen if not each.ages or first <= each.ages[0] <= last]
        if not chosen:
            raise InputError(tr("No series there has any of the ages that were given."))
        if data is not None:
            chosen = _surveys.within(chosen, data, notes)
        return table_of([each.settled() for each in chosen], notes)

    def index(self, column: str | int, /, kind: Kind | None = None, **options: Any) -> Index:
        """One index, ready for tuning. `kind` and `options` override what the file says of it."""
        chosen = self.select(None, column, kind=kind, ages=options.pop("ages", None))
        if len(chosen.names) != 1:  # a whole survey, or a series with no values
            _checks.one_of("index", column, self.names)
        name = chosen.names[0]
        known = {key: x for key, x in self.stated.get(name, {}).items() if key != "ages"}
        known |= chosen.stated[name]
        known["inferred"] = [key for key in known["inferred"] if key not in options]
        return Index(chosen.values[name], **known | options)

    def indices(self) -> list[Index]:
        """Every index, where the file says what each follows. `select` gives more control."""
        chosen = self.select() if self.names else self
        return [
            Index(chosen.values[name], **{**self.stated.get(name, {}), **chosen.stated[name]})
            for name in chosen.names
        ]

    def to_frame(self) -> pd.DataFrame:
        """The values, NaN where missing."""
        return self.values.copy()

    def _summary(self) -> Summary:
        return Summary(table=self.to_frame(), notes=self.notes)


def table_of(series: Sequence[Series], notes: list[str]) -> IndexTable:
    """The table of some series. A value of 0 is missing in it."""
    values = pd.DataFrame({x.name: x.values for x in series}).sort_index().rename_axis("year")
    if zeros := [f"{x.name!r} {year}" for x in series for year in x.values.index[x.values == 0]]:
        notes.append(
            Caution(
                "zero_index",
                "An index of 0 has no logarithm, so these are read as missing: {items}.",
                items=listed(zeros),
            )
        )
    values = values.where(values > 0)
    if empty := [x.name for x in series if values[x.name].isna().all()]:
        notes.append(not_used(map(quoted, empty)))
    stated = {each.name: each.arguments() for each in series if each.name not in empty}
    table = IndexTable(values[list(stated)].dropna(how="all"), stated, tuple(dict.fromkeys(notes)))
    _checks.set_fields(table, _found=tuple(series))
    return table


def described(
    values: Mapping[str, "pd.Series[float]"], stated: Mapping[str, Mapping[str, Any]]
) -> list[Series]:
    """Each series with what is `stated` of it, and otherwise with what its label says."""
    labels = {name: read_label(str(name)) for name in values}
    at_age = {x.survey for x in labels.values() if x.ages and x.ages[0] == x.ages[1]}
    found = []
    for name, label in labels.items():
        said = {k: x for k, x in stated.get(name, {}).items() if k in ("kind", "ages", "timing")}
        if said.get("ages") is not None:
            said["ages"] = _span(said["ages"])[0]
        survey = label.survey
        if said:  # a fleet is an index, whatever it is called
            label = label._replace(is_other=False, is_unclear=False)
            survey = re.sub(r" age \d+$", "", name)
        elif len(labels) > 2 and " " not in name and is_summary(name):
            label = label._replace(is_other=bool(at_age) or "2" in labels)
        is_count = label.ages and label.may_count and label.survey in at_age
        read: dict[str, Any] = {"kind": "numbers" if is_count else label.kind, "ages": label.ages}
        read = {key: x for key, x in read.items() if x and key not in said and not label.is_other}
        inferred = frozenset([*read, *stated.get(name, {}).get("inferred", ())])
        found.append(Series(name, values[name], label, survey, **read, **said, inferred=inferred))
    return found


def _span(ages: Any) -> tuple[Span | None, bool]:
    """The first and last of `ages`, and whether a plus sign follows the last."""
    if ages is None or (isinstance(ages, tuple) and ages[1:] == (None,)):
        return ages, False
    if isinstance(ages, str) and (text := re.fullmatch(r"(\d+)(?:-(\d+))?(\+?)", ages)):
        return age_range((int(text[1]), int(text[2] or text[1]))), bool(text[3])
    return age_range(ages), False


def _numbers_settled(
    series: list[Series],
    by_age: bool | None,
    kind: Kind | None,
    ages: Span | None,
    notes: list[str],
) -> list[Series]:
    """The series, with the numbers that end their names taken for ages or not."""
    numbered = [each for each in series if each.number is not None]
    if by_age is None and _surveys.are_ages(series, kind, ages):
        numbered = [each for each in numbered if each.is_bare]
        text = Text(
            "In {file}, {names} are taken for the ages of one survey. If they are separate "
            "indices, give by_age = false.",
            file=quoted(numbered[0].survey),
            names=names_of(numbered),
        )
        remark = Note if numbered[0].is_likely_age and (kind or ages) else Caution
        notes.append(remark("numbers_taken_for_ages", text.english, **text.values))
    elif not by_age:
        if by_age is None and len(numbered) > 1 and kind in ("numbers", "biomass"):
            notes.append(
                Caution(
                    "numbers_not_ages",
                    "{names} are taken for separate indices of the same fish. If they are the "
                    "ages of one survey, give by_age = true.",
                    names=names_of(numbered),
                )
            )
        return series
    return [x.at_its_age(rename=len(numbered) > 1) if x in numbered else x for x in series]
