"""A type-1 run in a minute: where the stock stands, how sure that is, and what it rests on."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import pandas as pd

from shigen._language import tr
from shigen._summary import Summary, format_estimate
from shigen.recruitment import RegimeFit, StockRecruit
from shigen.recruitment._internal import curve_name
from shigen.runs import Advice, Run
from shigen.tuning import TunedVpa
from shigen.tuning._internal import index_rows


def verdict(run: Run) -> str:
    """The status and the ABC, in a sentence. They are judged by the points that the rule uses."""
    rule, ssb, future = run.advice.rule, run.assessment.ssb[-1], run.future
    if ssb < rule.ssb_ban:
        stock = tr("was below the ban level")
    elif ssb < rule.ssb_limit:
        stock = tr("was below its limit")
    else:
        stock = tr("was below its target") if ssb < rule.ssb_target else tr("was above its target")
    f_msy, ratio = "Fmsy", status(run)["f_ratio"]
    if run.settings["f_msy"] is not None:
        f_msy = tr("the agreed Fmsy")
    elif run.settings["proxy"]:
        f_msy = tr("the proxy {proxy}", proxy=run.settings["proxy"])
    fishing = tr("was above {f}", f=f_msy) if ratio > 1 else tr("was below {f}", f=f_msy)
    return tr(
        "In {year} the spawning biomass {stock} and fishing {fishing}; the {catch} is {value}.",
        year=run.assessment.years[-1],
        stock=stock,
        fishing=tr("cannot be compared with {f}", f=f_msy) if math.isnan(ratio) else fishing,
        catch=tr("ABC for {year}", year=future.abc_year)
        if future.is_abc
        else tr("catch fixed for {year}", year=future.abc_year),
        value=weight(run, future.abc),
    )


def certainty(run: Run) -> str:
    """How sure the status is, in a sentence."""
    if not run.intervals:
        return tr("The assessment's error was not measured, so the status has no interval.")
    count = len(run.intervals.to_frame())
    return tr(
        "Allowing for the assessment's error, the chance is {below} that SSB was below the "
        "target, and {above} that F was above Fmsy.",
        below=chance(run.intervals.probability_below_target, count),
        above=chance(run.intervals.probability_above_f_msy, count),
    )


def what_could_change(run: Run) -> str:
    """Which other choices would change the verdict, in a sentence."""
    return run.alternatives.finding if run.alternatives else tr("No other choices were tried.")


@lru_cache(maxsize=1)  # it is asked for several times, and takes a life history for each year
def status(run: Run) -> dict[str, float]:
    """The last SSB over the rule's target, and the last F over its Fmsy."""
    rule = run.advice.rule
    return {
        "ssb_ratio": run.assessment.ssb[-1] / rule.ssb_target,
        "f_ratio": run.advice.model.past_f_ratio(rule.f_msy_multiplier).iloc[-1],
    }


def key_numbers(run: Run) -> Summary:
    """The ABC and the status, with their intervals."""
    stock, future, settings = run.assessment, run.future, run.settings
    year, ratios = stock.years[-1], status(run)
    spread, ends = tr("80% interval, from future recruitment"), {"abc": future.abc_interval()}
    if run.intervals:
        table = run.intervals.interval()[["lower", "upper"]]
        spread = tr("{percent:g}% interval", percent=80)
        ends = {name: (lower, upper) for name, lower, upper in table.itertuples()}

    def row(label: str, value: float, name: str = "") -> tuple[str, str, str]:
        text = format_estimate(value) if name.endswith("ratio") else weight(run, value)
        return label, text, " – ".join(dict.fromkeys(map(format_estimate, ends.get(name, ()))))

    ssb_ratio = tr("SSB/SBmsy in {year}", year=year)
    if settings["target"] is not None:
        ssb_ratio = tr("SSB/agreed target in {year}", year=year)
    f_ratio = tr("F/Fmsy in {year}", year=year)
    if settings["f_msy"] is not None:
        f_ratio = tr("F/agreed Fmsy in {year}", year=year)
    rows = [
        row(future._summary().rows[0][0], future.abc, "abc"),
        row(ssb_ratio, ratios["ssb_ratio"], "ssb_ratio"),
        row(f_ratio, ratios["f_ratio"], "f_ratio"),
        row(tr("SSB in {year}", year=year), stock.ssb[-1], "ssb"),
        row(tr("Target SSB"), run.advice.rule.ssb_target, "ssb_target"),
    ]
    if not math.isclose(future.expected_catch, future.abc):
        rows.insert(1, row(tr("Expected catch, after the unused quota"), future.expected_catch))
    return Summary(table=pd.DataFrame(rows, columns=["", tr("Estimate"), spread]))


def basis(run: Run, most_indices: int | None = None) -> Summary:
    """What was read, what it was taken to mean, and the main choices."""
    stock, rule, recent = run.assessment, run.advice.rule, f_bar(run).tail(5)
    data = tr(
        "catch at ages {ages}, {first}–{last}",
        ages=f"{stock.ages[0]}–{stock.ages[-1]}{'+' if stock.plus_group else ''}",
        first=stock.years[0],
        last=stock.years[-1],
    )
    indices = list(_surveys(run.tuned)) if run.tuned else []
    if most_indices and len(indices) > most_indices:
        more = tr("{count} more: see --full", count=len(indices) - most_indices + 1)
        indices[most_indices - 1 :] = [("…", more)]
    levels = tr(
        "β = {beta:g} in {year}, limit {limit}, ban level {ban}",
        year=run.future.abc_year,
        beta=(run.settings["beta_by_year"] or {}).get(run.future.abc_year, rule.beta),
        limit=weight(run, rule.ssb_limit),
        ban=weight(run, rule.ssb_ban),
    )
    by_year = ", ".join(f"{year}: {format_estimate(f)}" for year, f in recent.items())
    rows = [
        (tr("Input"), data),
        *indices,
        (tr("SSB is taken"), spawning_time(run)),
        (f_bar_name(run), by_year),
        (tr("Recruitment"), "; ".join(curve_labels(run.advice))),
        (tr("Rule"), levels),
    ]
    return Summary(rows=rows)


def _surveys(fit: TunedVpa) -> Iterator[tuple[str, object]]:
    """What each index was fitted to. Those that are one survey, age by age, share a row."""
    surveys: list[tuple[tuple[Any, ...], list[str]]] = []
    table, next_age = fit.fitted_to(), None
    for name, row in table.iterrows():
        stem = re.sub(r"\d+\+?(?=\D*$)", "#", str(name))  # without its last number
        alike = (stem, *row.drop(["first_age", "last_age"]))
        one_age = row["first_age"] == row["last_age"]
        if not (one_age and row["first_age"] == next_age and alike == surveys[-1][0]):
            surveys.append((alike, []))
        surveys[-1][1].append(str(name))
        next_age = row["last_age"] + 1 if one_age else None
    for _, names in surveys:
        whole = table.loc[names[:1]].assign(last_age=table["last_age"][names[-1]])
        ((name, words),) = index_rows(whole, fit.data)
        if len(names) > 1:
            name = tr("{first} and {count} more", first=name, count=len(names) - 1)
            words = tr("one for each age: {words}", words=words)
        yield name, words


def spawns_late(run: Run) -> bool:
    """Whether some fish die in a year before its SSB is counted."""
    return bool(run.assessment.f_before_spawning.any() or run.assessment.m_before_spawning.any())


def spawning_time(run: Run) -> str:
    """When SSB is counted, and which SSB the rule sees."""
    if not spawns_late(run):
        return tr("at the start of the year, for the status and the rule alike")
    stock = run.assessment
    f, m = (
        "–".join(dict.fromkeys(format_estimate(end) for end in (shares.min(), shares.max())))
        for shares in (stock.f_before_spawning, stock.m_before_spawning)
    )
    seen = tr("the rule sees that SSB")
    if run.advice.model.life_history.f_before_spawning.any():
        seen = tr("the rule sees what β·Fmsy would leave to spawn")
    return tr("at spawning, after {f} of F and {m} of M; {seen}", f=f, m=m, seen=seen)


def f_bar_ages(run: Run) -> tuple[int, int]:
    """The first and last ages of F̄: those of ``mean_f_ages``, or else all."""
    ages = run.settings["mean_f_ages"]
    ages = run.assessment.ages if ages is None else pd.Series(ages).to_numpy()
    return int(ages[0]), int(ages[-1])


def f_bar(run: Run) -> "pd.Series[float]":
    """F̄ by year."""
    years = pd.Index(run.assessment.years, name="year")
    return pd.Series(run.assessment.f_bar(f_bar_ages(run)), years, name="f_bar")


def f_bar_name(run: Run) -> str:
    """F̄ with its ages."""
    first, last = f_bar_ages(run)
    if first == last:
        return tr("F at age {age}", age=first)
    return tr("Mean F, ages {ages}", ages=f"{first}–{last}")


def curves(advice: Advice) -> list[StockRecruit]:
    """Each curve that future recruits follow."""
    averaged: list[Any] = [getattr(curve, "stock_recruit", curve) for curve in advice.curves]
    return averaged if len(averaged) > 1 else [advice.model.stock_recruit]


def curve_labels(advice: Advice) -> list[str]:
    """The names of those curves, with their shares if they are averaged."""
    if not advice.curves:
        return [tr("Mean of the chosen years")]
    labels = []
    for source, share in zip(advice.curves, advice.weights, strict=True):
        label = curve_name(source.curve)
        if isinstance(source, StockRecruit):
            label = tr("{curve}, as given", curve=label)
        elif isinstance(source, RegimeFit):
            label = tr("{curve}, with regimes", curve=label)
        labels.append(f"{label} ({share:.0%})" if share < 1 else label)
    return labels


def weight(run: Run, value: float) -> str:
    """A biomass or a catch, with its unit if the user named one."""
    return f"{format_estimate(value)} {run.settings['biomass_unit'] or ''}".rstrip()


def chance(share: float, replicates: int) -> str:
    """A share of replicates. What none of n shows may still have a chance of 3/n.

    >>> chance(0.614, 1000), chance(1.0, 1000), chance(0.0, 100)
    ('61%', 'over 99%', 'under 3%')
    """
    least = min(math.ceil(300 / replicates), 50)
    if 100 * share < least / 3:
        return tr("under {percent}%", percent=least)
    if 100 * (1 - share) < least / 3:
        return tr("over {percent}%", percent=100 - least)
    return f"{min(max(share, 0.01), 0.99):.0%}"
