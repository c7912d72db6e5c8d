"""How methods and warnings are put to the reader."""

from shigen._language import tr
from shigen._summary import format_value
from shigen.recruitment._curves import Curve, curve_name
from shigen.recruitment._estimate import Autocorrelation, Boundary
from shigen.recruitment._likelihood import Loss


def autocorrelation_name(autocorrelation: Autocorrelation) -> str:
    names = {"none": tr("none"), "two_step": tr("two-step"), "joint": tr("joint")}
    return names[autocorrelation]


def method_name(curve: Curve, loss: Loss, autocorrelation: Autocorrelation) -> str:
    name = tr(
        "{curve}, {loss}",
        curve=curve_name(curve),
        loss=tr("least squares") if loss == "L2" else tr("least absolute deviations"),
    )
    if autocorrelation == "none":
        return name
    method = autocorrelation_name(autocorrelation)
    return tr("{name}, {method} autocorrelation", name=name, method=method)


def boundary_name(boundary: Boundary) -> str:
    names = {
        "lowest_ssb": tr("b at lowest SSB"),
        "highest_ssb": tr("b at highest SSB"),
        "b_zero": "b → 0",
        "b_infinite": "b → ∞",
    }
    return names[boundary]


def boundary_note(boundary: Boundary) -> str:
    notes = {
        "lowest_ssb": tr(
            "The break point is at a boundary, the lowest observed SSB. The data show no fall in "
            "recruits at low SSB, so the slope a is an assumption rather than an estimate."
        ),
        "highest_ssb": tr(
            "The break point is at a boundary, the highest observed SSB. The data show no "
            "levelling off, so the plateau is an assumption rather than an estimate."
        ),
        "b_zero": tr(
            "The fit is at a boundary, b → 0. The curve is a straight line with no density "
            "dependence, and gives no SB₀ or MSY."
        ),
        "b_infinite": tr(
            "The Beverton-Holt fit is at a boundary, b → ∞, so a and b are not estimated. The "
            "curve is level, as if recruits did not depend on spawners at all."
        ),
    }
    return notes[boundary]


def tie_note(name: str, low: float, high: float) -> str:
    return tr(
        "The optimum is not unique: tied fits have {name} from {low} to {high}.",
        name=name,
        low=format_value(low),
        high=format_value(high),
    )
