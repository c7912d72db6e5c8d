"""From the series of a file to indices: what each counts, by the file, the user and the catch."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from shigen._checks import InputError
from shigen._language import tr
from shigen._notes import Caution, Note
from shigen.assessment import CatchAtAge
from shigen.files._headers import folded, squeezed
from shigen.files._index_labels import Label, Span
from shigen.files._sheet import listed, quoted
from shigen.tuning._internal import FEWEST_VALUES, Kind


@dataclass(frozen=True, eq=False)
class Series:
    """One series, with its zeros, and what is known of it so far."""

    name: str
    values: "pd.Series[float]"
    label: Label
    survey: str  # the ages of one survey share it
    kind: Kind | None = None
    ages: Span | None = None
    timing: float | None = None
    inferred: frozenset[str] = frozenset()
    given: frozenset[str] = frozenset()  # by the user
    is_likely_age: bool = False  # its name is a bare number, which the layout suggests is an age

    @property
    def age(self) -> int | None:
        """Its age, if it counts one age or a plus group."""
        return self.ages[0] if self.ages and self.ages[1] in (self.ages[0], None) else None

    @property
    def number(self) -> int | None:
        """The number that ends its name, if it has no ages."""
        found = re.search(r"(?<!\d)(\d\d?)\+?$", self.name)
        return int(found[1]) if found and self.ages is None else None

    @property
    def is_bare(self) -> bool:
        """Whether its name is only a number, as R or a spreadsheet writes one."""
        return bool(re.fullmatch(r"X?\d\d?\+?", self.name))

    def at_its_age(self, *, rename: bool) -> "Series":
        """The series, with its `number` taken for its age."""
        age, plus = self.number or 0, "+" * self.name.endswith("+")
        survey = self.survey if self.is_bare else self.name.rstrip("+0123456789").strip("_.-: ")
        return replace(
            self,
            name=f"{survey} age {age}{plus}" if rename and self.is_bare else self.name,
            label=self.label._replace(may_count=True, is_unclear=False),
            survey=survey,
            kind=self.kind or "numbers",
            ages=(age, None if plus else age),
            inferred=self.inferred | {"kind", "ages"},
        )

    def settled(self) -> "Series":
        """The series, now that it is chosen and nothing about it is in doubt."""
        return replace(self, label=self.label._replace(is_other=False), is_likely_age=False)

    def arguments(self) -> dict[str, Any]:
        """What is known of it, as `shigen.tuning.Index` takes it. A default counts as inferred."""
        ages = self.age if self.ages == (self.age, self.age) else self.ages
        known = {"kind": self.kind, "ages": ages, "timing": self.timing}
        # By default, an index of SSB has the ages and the timing of spawning.
        assumed = {key for key in ("ages", "timing") if known[key] is None and self.kind != "ssb"}
        known = {key: value for key, value in known.items() if value is not None}
        return known | {"inferred": tuple(sorted(self.inferred | assumed))} if known else {}


def names_of(series: Iterable[Series]) -> str:
    """Their names, for a message."""
    return listed(quoted(each.name) for each in series)


def named(series: Sequence[Series], name: str) -> list[Series]:
    """The series of that name; or else the ages of the survey whose name is, or starts with, it."""
    start = re.compile(rf"{re.escape(folded(name))}(?!(?<=[a-z])[a-z]|(?<=\d)\d)")  # whole words
    found = (
        [each for each in series if each.name == name]
        or [each for each in series if squeezed(each.name) == squeezed(name)]
        or [each for each in series if squeezed(each.survey) == squeezed(name)]
        or [each for each in series if start.match(folded(each.name)) and not name.isdigit()]
    )
    if not found:
        surveys = dict.fromkeys(quoted(x.name if x.is_bare else x.survey or x.name) for x in series)
        cause = tr(
            "index must be one of {names}, but is {name}.",
            names=listed(surveys, 20),
            name=quoted(name),
        )
        raise InputError(cause)
    return found


def without_others(series: Sequence[Series], notes: list[str]) -> list[Series]:
    """The series without errors, logarithms and the like, unless there is nothing else."""
    others = [each for each in series if each.label.is_other]
    if len(others) == len(series):
        notes.append(
            Caution(
                "not_an_index",
                "By its label, {names} is not itself an index of abundance, but it is fitted as "
                "one. Tuning needs the index, not its error or its logarithm.",
                names=names_of(others),
            )
        )
        return list(series)
    if others:
        notes.append(
            Note(
                "not_an_index",
                "Left out, as their labels say that they are not indices: {names}. To use one, "
                "name it with series.",
                names=names_of(others),
            )
        )
    return [each for each in series if each not in others]


def are_ages(series: Sequence[Series], kind: Kind | None, ages: Span | None) -> bool:
    """Whether bare numbers are ages, rather than FRA's numbers for its indices.

    The file's layout makes that likely or not, and what the user has given may settle it.
    """
    numbers = {each.number for each in series if each.is_bare} - {None}
    likely = any(each.is_likely_age for each in series)
    if not numbers or kind not in (None, "numbers"):
        return False
    if ages is None or len(numbers) == 1:
        return likely and ages is None
    if ages[0] == ages[1]:
        return likely and ages[0] in numbers
    return likely or set(ages) - {None} <= numbers


def with_given(series: Sequence[Series], key: str, value: Any, notes: list[str]) -> list[Series]:
    """The series with the user's `value` for "kind", "ages" or "timing".

    It is meant for those of which the file says nothing, or the same. Only if there are none does
    it replace what the file says, with a warning.
    """
    meant = [each for each in series if getattr(each, key) in (None, value)]
    if not meant and key == "kind" and value != "ssb":  # "age 1" says nothing against biomass
        meant = [each for each in series if key in each.inferred and each.label.may_count]
    if not meant:
        meant = list(series)
        notes.append(
            Caution(
                "file_overridden",
                "For {names}, what you gave as {key} replaces what the file says ({stated}).",
                names=names_of(series),
                key=key,
                stated=listed(dict.fromkeys(_written(getattr(each, key)) for each in series)),
            )
        )
    elif kept := [each for each in series if each not in meant]:
        notes.append(
            Note(
                "file_kept",
                "For {names}, the file gives another {key}, which is kept.",
                names=listed(dict.fromkeys(quoted(each.survey or each.name) for each in kept)),
                key=key,
            )
        )

    def changed(each: Series) -> Series:
        if value == "ssb" and each.kind not in (None, "ssb"):
            each = replace(each, ages=None, inferred=each.inferred - {"ages"})
        return replace(
            each, **{key: value}, inferred=each.inferred - {key}, given=each.given | {key}
        )

    return [changed(each) if each in meant else each for each in series]


def _written(value: object) -> str:
    if not isinstance(value, tuple):
        return f"{value:g}" if isinstance(value, float) else str(value)
    return f"{value[0]}+" if value[1] is None else "–".join(map(str, dict.fromkeys(value)))


def pooled(series: Sequence[Series], age: int, reach: int, notes: list[str]) -> list[Series]:
    """The series with each survey's ages from `age` on summed, if they go on to the age `reach`."""
    result = list(series)
    for first in (each for each in series if each.age == age and "ages" not in each.given):
        same = (first.survey, first.kind)
        group = [x for x in series if (x.survey, x.kind) == same and (x.age or 0) >= age]
        ages = sorted(each.age or 0 for each in group)
        is_whole = ages[-1] >= reach or any(each.ages == (ages[-1], None) for each in group)
        if not is_whole or ages != list(range(age, ages[-1] + 1)):
            continue
        whole = replace(first, ages=(age, None))
        if len(group) > 1:
            values = pd.concat([each.values for each in group], axis=1).sum(axis=1, skipna=False)
            whole = replace(whole, name=f"{first.survey} age {age}+".strip(), values=values)
            notes.append(
                Note(
                    "survey_ages_pooled",
                    "{name} is the sum of that survey's ages {first}–{last}.",
                    name=quoted(whole.name),
                    first=age,
                    last=ages[-1],
                )
            )
        elif first.ages != whole.ages:
            whole = replace(whole, inferred=first.inferred | {"ages"})
        result = [whole if x is first else x for x in result if x is first or x not in group]
    return result


def oldest_caught(data: CatchAtAge) -> int:
    """The oldest age in the file of the catch, before any were pooled."""
    pooling = (x for x in data.notes if isinstance(x, Note) and x.kind == "ages_pooled")
    return next((int(str(note.values["last"])) for note in pooling), int(data.ages[-1]))


def within(series: Sequence[Series], data: CatchAtAge, notes: list[str]) -> list[Series]:
    """The series that can be fitted to `data`, with their ages closed at its oldest."""
    youngest, oldest = int(data.ages[0]), int(data.ages[-1])
    own = [each for each in series if each.ages and "ages" not in each.given]
    outside = [x for x in own if x.ages and not youngest <= x.ages[0] <= oldest]
    partial = [x for x in own if x.ages == (oldest, oldest) and oldest < oldest_caught(data)]
    kept = [
        replace(x, ages=(x.ages[0], oldest)) if _passes(x.ages, oldest) and x.ages else x
        for x in series
        if x not in outside + partial
    ]
    short = [each for each in kept if _count(each, data) < FEWEST_VALUES and len(series) > 1]
    if outside:
        notes.append(
            Note(
                "index_left_out",
                "Left out, as the analysis has only ages {first}–{last}: {names}.",
                first=youngest,
                last=oldest,
                names=names_of(outside),
            )
        )
    if partial:
        notes.append(
            Note(
                "index_left_out",
                "Left out, as age {age} now stands for all older fish too: {names}. If that "
                "survey's last age holds them as well, say so with a plus sign, as in "
                'ages = "{ages}+".',
                age=oldest,
                names=names_of(partial),
                ages=oldest if len(series) == 1 else f"{youngest}-{oldest}",
            )
        )
    if short:
        notes.append(
            Note(
                "index_left_out",
                "Left out, as they have fewer than {count} values in the years of the catch: "
                "{names}.",
                count=FEWEST_VALUES,
                names=names_of(short),
            )
        )
    return [each for each in kept if each not in short]


def _passes(ages: Span | None, oldest: int) -> bool:
    return ages is not None and ages[0] <= oldest and (ages[1] is None or ages[1] > oldest)


def _count(series: Series, data: CatchAtAge) -> int:
    """The year after the last catch counts too, unless the series holds only its recruits."""
    ahead = series.ages is None or series.ages[1] != data.ages[0]
    return int((series.values.loc[data.years[0] : data.years[-1] + ahead] > 0).sum())


def check_known(series: Sequence[Series], notes: list[str]) -> None:
    """Refuse a series of which it is not known what it counts."""
    if unknown := [each for each in series if each.kind is None]:
        cause = tr(
            "The file does not say what {names} follows. Give its kind: 'numbers', 'biomass' or "
            "'ssb', and its ages unless it counts them all. Series that differ in these need an "
            "index each, chosen with series.",
            names=names_of(unknown),
        )
        if sum(each.number is not None for each in unknown) > 1:
            cause += " " + tr("If their numbers are ages, give by_age = true instead.")
        raise InputError(cause)
    ageless = [each for each in series if each.ages is None]
    if unclear := [each for each in ageless if each.label.is_unclear]:
        raise InputError(
            tr(
                "The ages in the label {name} are not understood. Give it an index of its own, "
                "with series and ages.",
                name=quoted(unclear[0].name),
            )
        )
    if young := [each for each in ageless if each.label.is_young and each.kind != "ssb"]:
        notes.append(
            Caution(
                "young_index_of_all_ages",
                "By its label, {names} counts young fish, but it is fitted to all ages. Give its "
                "ages.",
                names=names_of(young),
            )
        )
