"""Blimit and Bban, as rules 1-1 and 1-2 both use them."""

from shigen import _checks
from shigen._checks import InputError
from shigen._language import tr
from shigen._notes import Caution
from shigen.type1._internal import biomass_level
from shigen.type2._internal import reaches


def share_of_reference(biomass: float, b_limit: float, b_ban: float) -> float:
    """Flimit over the reference F: 1 from Blimit up, B/Blimit below it, and 0 below Bban."""
    if reaches(biomass, b_limit):
        return 1.0
    return biomass / b_limit if reaches(biomass, b_ban) else 0.0


def thresholds(b_limit: float, b_ban: float, usual: float) -> tuple[float, float]:
    """Blimit and Bban, checked against each other and the `usual` size of the stock."""
    b_limit = biomass_level("b_limit", _checks.number("b_limit", b_limit, above=0), usual)
    b_ban = biomass_level("b_ban", b_ban, usual)
    if not reaches(b_limit, b_ban):
        raise InputError(
            tr(
                "b_ban ({ban:g}) must not be above b_limit ({limit:g}).",
                ban=b_ban,
                limit=b_limit,
            )
        )
    return b_limit, b_ban


def ban_note() -> str:
    """What a result says when the fishery closes."""
    return Caution("below_ban", "The stock is below Bban, so the fishery closes.")
