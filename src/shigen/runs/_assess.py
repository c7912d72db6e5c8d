"""From the files to an assessment, tuned or not."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from shigen import tuning
from shigen._checks import InputError, array, number
from shigen._language import tr
from shigen._notes import Caution, kind_of, shown
from shigen._settings import DECIMAL_MARKS, Settings
from shigen.assessment import Assessment, CatchAtAge, vpa
from shigen.assessment._internal import age_range, data_of
from shigen.files import read_assessment, read_catch_at_age, read_indices
from shigen.files._internal import with_used

PLAINLY_BETTER = 5.0  # in log-likelihood: odds of about 150 to 1


def untuned(settings: Settings) -> Assessment:
    """A plain cohort analysis, or the estimates in frasyr's export."""
    terminal = {name: settings[name] for name in ("terminal_years", "terminal_f")}
    stock = read_assessment(settings["path"], **_reading(settings), **terminal)
    _check_mean_f_ages(stock, settings)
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
    _check_mean_f_ages(data, settings)
    used = [x for entry in settings["index"] for x in (entry["file"].name, entry.get("sheet"))]
    notes = list(with_used(data.notes, used))
    remarks: list[str] = []
    indices = _all_indices(settings, data, remarks)
    if indices:
        notes += remarks
    elif not (indices := _as_plus_group(settings, notes)):
        reasons = [shown(note) for note in remarks if kind_of(note) == "index_left_out"]
        if settings["plus_age"] is not None:
            reasons.append(tr("Or pool fewer ages, with a higher plus_age."))
        raise InputError(" ".join([tr("No index is left to tune to."), *reasons]))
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


def _check_mean_f_ages(stock: Assessment | CatchAtAge, settings: Settings) -> None:
    """They are needed only for the report, but a slip should not cost a whole run."""
    if (ages := settings["mean_f_ages"]) is not None:
        array("mean_f_ages", ages, at_least=stock.ages[0], at_most=stock.ages[-1])
        age_range(ages)


def _all_indices(settings: Settings, data: CatchAtAge, notes: list[str]) -> list[tuning.Index]:
    indices: list[tuning.Index] = []
    for count, entry in enumerate(settings["index"], 1):
        try:
            indices += _indices(entry, data, [index.name for index in indices], notes)
        except InputError as error:
            raise InputError(f"tuning.index[{count}]: {error}") from None
    return indices


def _as_plus_group(settings: Settings, notes: list[str]) -> list[tuning.Index]:
    """The indices of the age `plus_age`, if they plainly follow the older fish too.

    A user who pools the catch may have pooled the survey and kept its label. The catch at every
    age can tell, since the two readings can both be fitted to it.
    """
    age, remarks = settings["plus_age"], list[str]()
    try:
        data = read_catch_at_age(settings["path"], **_reading(settings.replace(plus_age=None)))
        labelled = [x for x in _all_indices(settings, data, remarks) if x.ages == (age, age)]
        pooled = [replace(x, ages=(age, None), inferred=(*x.inferred, "ages")) for x in labelled]
        gain = tuning.tune(data, pooled).log_likelihood - tuning.tune(data, labelled).log_likelihood
    except InputError:
        return []
    if gain < PLAINLY_BETTER:
        return []
    doubt = Caution(
        "index_taken_as_plus_group",
        "{names} is labelled age {age}, but is fitted to ages {age}+, which it follows far better "
        '(by {gain:.0f} in log-likelihood). If that is right, give ages = "{age}+".',
        names=", ".join(repr(index.name) for index in pooled),
        age=age,
        gain=gain,
    )
    notes += [doubt, *remarks]
    return pooled


def _indices(
    entry: dict[str, Any], data: CatchAtAge, taken: list[str], notes: list[str]
) -> list[tuning.Index]:
    """The indices of one [[tuning.index]], under names that are not `taken`. It adds to `notes`."""
    file, sheet = entry["file"], entry.get("sheet")
    table = read_indices(file, sheet=sheet, decimal=DECIMAL_MARKS.get(entry.get("decimal", "")))
    choices = ("series", "kind", "ages", "timing", "by_age")
    chosen = table.select(data, **{key: entry[key] for key in choices if key in entry})
    notes += chosen.notes
    exclude, source = entry.get("exclude", []), sheet or file.stem
    if unknown := set(exclude).difference(chosen.values.index if chosen.names else exclude):
        raise InputError(tr("There is no value in {year} to exclude.", year=min(unknown)))
    options = {key: entry[key] for key in ("b", "weight", "sigma_group") if key in entry}
    if options.get("b") == "estimate":
        options["b"] = None
    prefix = entry.get("name") or (source if set(taken).intersection(chosen.names) else "")

    def renamed(name: str) -> str:
        if entry.get("name") and len(chosen.names) == 1:
            return str(prefix)
        return f"{prefix} {name.removeprefix(f'{source} ')}" if prefix else name

    return [
        replace(x, values=x.values.drop(exclude, errors="ignore"), name=renamed(x.name), **options)
        for x in chosen.indices()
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
