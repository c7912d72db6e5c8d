"""From the files to an assessment, tuned or not."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from shigen import tuning
from shigen._checks import InputError, number
from shigen._language import tr
from shigen._notes import Note
from shigen._settings import DECIMAL_MARKS, Settings
from shigen.assessment import Assessment, CatchAtAge, vpa
from shigen.assessment._internal import data_of
from shigen.files import read_assessment, read_catch_at_age, read_indices


def untuned(settings: Settings) -> Assessment:
    """A plain cohort analysis, or the estimates in frasyr's export."""
    terminal = {name: settings[name] for name in ("terminal_years", "terminal_f")}
    stock = read_assessment(settings["path"], **_reading(settings), **terminal)
    if "alpha" not in settings.given:
        return stock
    if is_export(stock, settings):
        raise InputError(tr("An export's estimates are taken as they stand. Leave out alpha."))
    return vpa(data_of(stock, stock.notes), alpha=settings["alpha"], **terminal)


def is_export(stock: Assessment, settings: Settings) -> bool:
    """Whether what `untuned` gave was estimated elsewhere."""
    return stock.terminal_years is None and settings["terminal_f"] is None


def tuned(
    settings: Settings, progress: Callable[[int, int], None]
) -> tuple[tuning.TunedVpa, tuning.RidgeChoice | None]:
    """The tuned analysis and, if λ was to be chosen, the search for it."""
    data = read_catch_at_age(settings["path"], **_reading(settings))
    indices, notes = [], list(_notes_of(data, settings))
    for count, entry in enumerate(settings["index"], 1):
        try:
            indices += _indices(entry, notes)
        except InputError as error:
            raise InputError(f"tuning.index[{count}]: {error}") from None
    names = ("method", "estimator", "alpha", "terminal_years", "selectivity_scale")
    fit = tuning.tune(
        replace(data, notes=tuple(dict.fromkeys(notes))),
        indices,
        selectivity=settings["terminal_selectivity"],
        ridge=_ridge(settings),
        **{name: settings[name] for name in names},
    )
    if settings["ridge"] != "choose":
        return fit, None
    peels = {name: settings[name] for name in ("peels", "refit_b")}
    choice = tuning.choose_ridge(fit, settings["ridge_quantity"], progress=progress, **peels)
    return choice.fit, choice


def _reading(settings: Settings) -> dict[str, Any]:
    names = ["natural_mortality", "maturity", "weight", "f_before_spawning", "m_before_spawning"]
    names += ["first_age", "plus_age", "plus_group", "closure", "catch_equation", "sheet"]
    return {name: settings[name] for name in names} | {
        "tables": settings["table"],
        "years": settings["data_years"],
        "decimal": DECIMAL_MARKS.get(settings["decimal"]),
    }


def _notes_of(data: CatchAtAge, settings: Settings) -> Iterator[str]:
    """The reader lists the files that it passed over, but those of the indices are used."""
    used = {repr(entry["file"].name) for entry in settings["index"]}
    for note in data.notes:
        if not isinstance(note, Note) or note.kind != "not_used" or set(note.values) != {"items"}:
            yield note
        elif others := [item for item in str(note.values["items"]).split(", ") if item not in used]:
            yield Note(note.kind, "Not used: {items}.", items=", ".join(others))


def _indices(entry: dict[str, Any], notes: list[str]) -> list[tuning.Index]:
    """The indices of one [[tuning.index]]. The file's remarks are added to `notes`."""
    decimal = DECIMAL_MARKS.get(entry.pop("decimal", ""))
    table = read_indices(entry.pop("file"), sheet=entry.pop("sheet", None), decimal=decimal)
    notes += table.notes
    series = [entry.pop("series")] if "series" in entry else table.names
    exclude, name = entry.pop("exclude", []), entry.pop("name", "")
    if entry.get("b") == "estimate":
        entry["b"] = None
    indices = [table.index(each, **entry) for each in series]
    if unknown := set(exclude).difference(*(index.values.index for index in indices)):
        raise InputError(tr("There is no value in {year} to exclude.", year=min(unknown)))
    return [
        replace(
            index,
            values=index.values.drop(exclude, errors="ignore"),
            name=name if name and len(indices) == 1 else f"{name} {index.name}".strip(),
        )
        for index in indices
    ]


def _ridge(settings: Settings) -> tuning.Ridge | None:
    if settings["ridge"] is None:
        return None
    strength = 0 if settings["ridge"] == "choose" else settings["ridge"]
    return tuning.Ridge(
        number("ridge", strength, at_least=0, below=1),
        penalty=settings["ridge_penalty"],
        power=settings["ridge_power"],
        eta=settings["ridge_eta"],
        eta_ages=settings["ridge_eta_ages"] or (),
    )
