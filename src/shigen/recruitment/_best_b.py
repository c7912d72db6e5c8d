"""The global search for b. Given b, the best log a is a mean or a median, so b is all there is.

The search runs along a unit-free coordinate t. Between the `Axis.nodes`, log residuals are linear
in t for the hockey stick and Ricker, so the loss is convex there; for Beverton-Holt they are
nearly linear, by a known margin. That lets whole intervals be ruled out, and none be missed.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from shigen._checks import Floats, InputError, Ints
from shigen._language import tr
from shigen.recruitment._curves import Curve, shape
from shigen.recruitment._likelihood import EXACT, Errors, Loss, centred, scale

Boundary: TypeAlias = Literal["lowest_ssb", "highest_ssb", "b_zero", "b_infinite"]

TOLERANCE = 1e-12  # losses this close are equal
TIE_WIDTH = 1e-4  # equal optima further apart than this, in t, are a tie
FLAT = 1e8  # the b·S at which a Beverton-Holt curve stands for a level line
STEEPEST = 300.0  # the largest b·S of a Ricker curve; a grows as exp(b·S)
MOST_INTERVALS = 512  # more than this can stay open only where the loss is flat


@dataclass(frozen=True)
class Axis:
    """The range of b for one curve and one series of SSB.

    With SSB in units of its geometric mean, t is log b (hockey stick), b (Ricker) or b/(1 + b)
    (Beverton-Holt).
    """

    curve: Curve
    ssb: Floats

    @cached_property
    def unit(self) -> float:
        return float(np.exp(np.log(self.ssb).mean()))

    @cached_property
    def nodes(self) -> Floats:
        """The ends of the range, and every t between them at which the curve has a corner."""
        relative = self.ssb / self.unit
        if self.curve == "hockey_stick":
            return np.unique(np.log(relative))
        if self.curve == "ricker":
            return np.array([0, STEEPEST / relative.max()])
        return np.array([0, 1 - max(relative.min() / FLAT, 1e-15)])

    def b(self, t: Floats) -> Floats:
        """b at `t`, in the data's units."""
        if self.curve != "hockey_stick":
            return (t if self.curve == "ricker" else t / (1 - t)) / self.unit
        b = np.where(t <= self.nodes[0], self.ssb.min(), np.exp(t) * self.unit)
        return np.where(t >= self.nodes[-1], self.ssb.max(), b)

    def t(self, b: Floats) -> Floats:
        """The inverse of `b`."""
        if self.curve == "hockey_stick":
            return np.log(b / self.unit)
        return b * self.unit if self.curve == "ricker" else 1 - 1 / (1 + b * self.unit)

    def log_curve(self, t: Floats) -> Floats:
        """Log recruits at each SSB, for each `t`, when a = 1/`unit`."""
        return np.asarray(np.log(shape(self.curve, self.ssb, self.b(t)[..., None]) / self.unit))

    def boundary(self, t: float) -> Boundary | None:
        """The end of the range at which `t` lies, if any."""
        if t == self.nodes[0]:
            return "lowest_ssb" if self.curve == "hockey_stick" else "b_zero"
        if t == self.nodes[-1]:
            return "highest_ssb" if self.curve == "hockey_stick" else "b_infinite"
        return None

    def check_range(self) -> None:
        """Refuse SSB that does not vary."""
        if np.ptp(self.ssb) <= EXACT * self.unit:
            raise InputError(
                tr(
                    "ssb is constant, so it cannot show how recruits depend on it. "
                    "A curve needs years of both low and high spawning biomass."
                )
            )

    def check_steepness(self, t: Floats) -> None:
        """Refuse a Ricker curve that is as steep as can be computed."""
        if self.curve == "ricker" and (t == self.nodes[-1]).any():
            raise InputError(
                tr("ssb varies too little to fit a Ricker curve. Choose another curve.")
            )

    def chord_error(self, left: Floats, right: Floats) -> Floats:
        """How far the loss can stray from a convex function between `left` and `right`.

        Up to terms that a absorbs, a Beverton-Holt residual is log(1 + t·d) with d = S − 1. It
        departs from its chord by at most width²/8 times its largest curvature, (d/(1 + t·d))².
        """
        if self.curve != "beverton_holt":
            return np.zeros(len(left))
        low, high = self.ssb.min() / self.unit - 1, self.ssb.max() / self.unit - 1
        slope = np.maximum(high / (1 + left * high), -low / (1 + right * low))
        return np.asarray(((right - left) * slope) ** 2 / 8)


@dataclass(frozen=True)
class Optimum:
    """For each series: the chosen t, its loss, and the first and last t that are as good."""

    t: Floats
    loss: Floats
    first: Floats
    last: Floats


def search(
    axis: Axis, log_recruits: Floats, loss: Loss, errors: Errors | None = None, slack: float = 0.0
) -> Optimum:
    """The global optimum for each row of `log_recruits`.

    Of tied optima it chooses the middle, or the first where they are separate peaks. With
    `slack`, it is quicker, and gives a loss that is at most that much above the least.
    """

    def loss_at(rows: Ints, t: Floats) -> Floats:
        residuals = log_recruits[rows] - axis.log_curve(t)
        return scale(centred(residuals, loss, None if errors is None else errors[rows]), loss)

    count = len(log_recruits)
    at_nodes = centred(
        log_recruits[:, None] - axis.log_curve(axis.nodes),
        loss,
        None if errors is None else errors[:, None],
    )
    node_loss = scale(at_nodes, loss)
    tried = [_flat(np.broadcast_to(axis.nodes, node_loss.shape), node_loss)]
    if loss == "L2" and axis.curve != "beverton_holt":
        tried.append(_flat(*_regress(axis.nodes, at_nodes)))
    else:
        best = node_loss.min(axis=1)
        rows, left, at_left = _flat(np.tile(axis.nodes[:-1], (count, 1)), node_loss[:, :-1])
        right, at_right = np.tile(axis.nodes[1:], count), node_loss[:, 1:].ravel()
        while len(rows):  # branch and bound: halve each interval that could hold an optimum
            middle = (left + right) / 2
            at_middle = loss_at(rows, middle)
            tried.append((rows, middle, at_middle))
            np.minimum.at(best, rows, at_middle)
            top, chord_error = np.maximum(at_left, at_right), axis.chord_error(left, right)
            floor = 2 * at_middle - top - 3 * chord_error
            keep = (floor <= best[rows] + TOLERANCE - slack) & (top - floor > TOLERANCE)
            keep &= (left < middle) & (middle < right)
            keep &= (chord_error == 0) | (np.bincount(rows)[rows] <= MOST_INTERVALS)
            rows = np.tile(rows[keep], 2)
            left, right = _halves(left, middle, right, keep)
            at_left, at_right = _halves(at_left, at_middle, at_right, keep)

    rows, t, losses = (np.concatenate(part) for part in zip(*tried, strict=True))
    best, first, last = np.full(count, np.inf), np.full(count, np.inf), np.full(count, -np.inf)
    np.minimum.at(best, rows, losses)
    equal = losses <= best[rows] + TOLERANCE
    np.minimum.at(first, rows[equal], t[equal])
    np.maximum.at(last, rows[equal], t[equal])

    tied, middle = last - first > TIE_WIDTH, (first + last) / 2
    apart = loss_at(np.arange(count), middle) > best + 100 * TOLERANCE
    at_first, at_last = ~tied & (first == axis.nodes[0]), ~tied & (last == axis.nodes[-1])
    chosen = np.select([at_last, at_first | apart], [last, first], middle)
    return Optimum(chosen, best, np.where(tied, first, chosen), np.where(tied, last, chosen))


def _regress(nodes: Floats, at_nodes: Floats) -> tuple[Floats, Floats]:
    """The least-squares t and loss between each pair of nodes, where residuals are linear in t."""
    start, step = at_nodes[:, :-1], np.diff(at_nodes, axis=1)
    length = np.maximum(np.vecdot(step, step), np.finfo(float).tiny)
    share = np.clip(-np.vecdot(start, step) / length, 0, 1)
    t = (1 - share) * nodes[:-1] + share * nodes[1:]
    return t, scale(start + share[..., None] * step, "L2")


def _flat(t: Floats, losses: Floats) -> tuple[Ints, Floats, Floats]:
    """Tables with a row for each series, as three lists: row, t and loss."""
    return np.repeat(np.arange(len(t)), t.shape[1]), t.ravel(), losses.ravel()


def _halves(
    left: Floats, middle: Floats, right: Floats, keep: np.typing.NDArray[np.bool_]
) -> tuple[Floats, Floats]:
    return np.concatenate([left[keep], middle[keep]]), np.concatenate([middle[keep], right[keep]])
