"""Figures of production models and their fits."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from shigen._checks import instance_of
from shigen._language import heading, tr
from shigen.plots._style import (
    BLACK,
    BLUE,
    GREY,
    ORANGE,
    PURPLE,
    TARGET,
    level_looks,
    one_panel,
    panels,
    styled,
)
from shigen.production import ProductionAdvice, ProductionBootstrap, ProductionFit, ProductionModel
from shigen.production._internal import DEVIANCE_95

__all__ = ["plot_advice", "plot_fit", "plot_profile", "plot_surplus"]


@styled
def plot_surplus(*models: ProductionModel, ax: Axes | None = None) -> Axes:
    """Each model's surplus against biomass, with a dot at Bmsy and MSY.

    Examples
    --------
    >>> ax = plot_surplus(ProductionModel(0.4, 1000), ProductionModel(0.27, 1000, shape=1))
    """
    for given in models or [None]:
        instance_of("models", given, ProductionModel)
    ax = one_panel(ax)
    for model in models:
        biomass = np.linspace(0, model.k, 201)
        (line,) = ax.plot(
            biomass, model.surplus(biomass), label=f"{model._title()}, r = {model.r:.2g}"
        )
        ax.plot(model.b_msy, model.msy, "o", color=line.get_color(), markersize=7)
    ax.set(xlabel=tr("Biomass"), ylabel=tr("Surplus (per year)"), xlim=(0, None), ylim=(0, None))
    ax.legend(loc="lower center")
    return ax


@styled
def plot_fit(
    result: ProductionFit | ProductionBootstrap, *, axes: Sequence[Axes] | None = None
) -> Figure:
    """Three panels: catch, CPUE with the fitted line, and biomass. A bootstrap adds its band.

    Examples
    --------
    >>> from shigen.production import fit_production
    >>> data = ProductionModel(0.4, 1000).simulate([0.35] * 12 + [0.05] * 12, index_error=0.1)
    >>> figure = plot_fit(fit_production(data.year, data.catch, data.cpue))
    """
    instance_of("result", result, ProductionFit, ProductionBootstrap)
    figure, (catch, cpue, biomass) = panels(axes, 1, 3, (9.0, 3.4))
    fitted = result.fit if isinstance(result, ProductionBootstrap) else result
    years = fitted.years
    catch.bar(years, fitted.catch, color=GREY)
    catch.axhline(fitted.model.msy, color=TARGET, linestyle="--", label="MSY")
    cpue.plot(years, fitted.cpue, "o", color=BLACK, markersize=4, label=tr("Observed"))
    cpue.plot(years, fitted.catchability * fitted.biomass, color=BLUE, label=tr("Fitted"))
    biomass.plot(years, fitted.biomass, color=BLUE)
    if isinstance(result, ProductionBootstrap):
        low, high = result._bounds(result.biomass)
        label = tr("{level:g}% interval", level=100 * result.coverage)
        biomass.fill_between(years, low, high, color=BLUE, alpha=0.25, linewidth=0, label=label)
    biomass.axhline(fitted.model.b_msy, color=TARGET, linestyle="--", label="Bmsy")
    for ax, label in ((catch, tr("Catch")), (cpue, tr("CPUE")), (biomass, tr("Biomass"))):
        ax.set(xlabel=tr("Year"), ylabel=label, ylim=(0, 1.15 * ax.get_ylim()[1]))
        ax.locator_params(axis="x", integer=True, nbins=4)
        ax.legend(loc="upper right")
    return figure


@styled
def plot_profile(result: ProductionFit, *, axes: Sequence[Axes] | None = None) -> Figure:
    """Two panels against r: the deviance with its 95% limit, and the K that fits best.

    A flat deviance, with K falling as r rises, means that the data cannot tell r from K.

    Examples
    --------
    >>> from shigen.production import fit_production
    >>> data = ProductionModel(0.4, 1000).simulate([0.1] * 15, index_error=0.1)
    >>> figure = plot_profile(fit_production(data.year, data.catch, data.cpue))
    """
    instance_of("result", result, ProductionFit)
    figure, (deviance, capacity) = panels(axes, 1, 2, (8.0, 3.4))
    table = result.profile
    deviance.plot(table["r"], table["deviance"], color=BLUE)
    deviance.axhline(DEVIANCE_95, color=GREY, linestyle="--", linewidth=1)
    deviance.set(ylabel=tr("Deviance"), ylim=(0, 20))
    capacity.plot(table["r"], table["k"], color=BLUE)
    capacity.plot(result.model.r, result.model.k, "o", color=BLACK, label=tr("Best fit"))
    capacity.set(ylabel=tr("Carrying capacity K"), yscale="log")
    low, high = capacity.get_ylim()
    capacity.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 100 * low else (1,)))
    capacity.yaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    capacity.yaxis.set_minor_formatter(NullFormatter())
    for ax in (deviance, capacity):
        ax.axvspan(
            *result.r_range, color=ORANGE, alpha=0.2, linewidth=0, label=tr("95% range of r")
        )
        ax.set(xlabel=tr("Growth rate r (per year)"), xscale="log")
        ax.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
        ax.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    capacity.legend(loc="lower left")
    return figure


@styled
def plot_advice(advice: ProductionAdvice, *, ax: Axes | None = None) -> Axes:
    """The harvest control rule against biomass, with the stock's path and the ABC year's point.

    Examples
    --------
    >>> from shigen.production import abc, fit_production
    >>> data = ProductionModel(0.4, 1000).simulate([0.35] * 12 + [0.05] * 12, index_error=0.1)
    >>> ax = plot_advice(abc(fit_production(data.year, data.catch, data.cpue)))
    """
    instance_of("advice", advice, ProductionAdvice)
    ax, rule, model, past = one_panel(ax), advice.rule, advice.fit.model, advice.fit.by_year()
    levels = rule.ssb_target, rule.ssb_limit, rule.ssb_ban
    for level, (label, color, dashes) in zip(levels, level_looks(), strict=True):
        ax.axvline(level, color=color, linestyle=dashes, linewidth=1.5, label=label)
    ax.axhline(model.f_msy, color=BLACK, linestyle=":", linewidth=1, label="Fmsy")
    path = past[["biomass", "harvest_rate"]].to_numpy()
    ax.plot(*path.T, "o-", color=GREY, linewidth=0.8, markersize=3, label=tr("Past years"))
    for row in (0, -1):
        ax.annotate(str(past.index[row]), path[row], (4, 4), textcoords="offset points", size=9)
    biomass = np.sort([*np.linspace(0, model.k, 201), *levels])
    rate = rule.multiplier(biomass) / rule.f_msy_multiplier * model.f_msy
    ax.plot(biomass, rate, color=BLUE, label=tr("Rule"))
    label = tr("ABC for {year}", year=advice.abc_year)
    ax.plot(advice.biomass, advice.harvest_rate, "D", color=PURPLE, markersize=8, label=label)
    ax.set(xlabel=tr("Biomass"), ylabel=heading("harvest_rate"), xlim=(0, None), ylim=(0, None))
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return ax
