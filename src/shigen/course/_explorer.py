"""A view function together with its controls."""

from collections.abc import Callable, Mapping, Sequence
from math import prod

from shigen._checks import InputError
from shigen._summary import Summary
from shigen.course._controls import Control
from shigen.course._view import View


class Explorer:
    """A setting is one position for each control, in the order that they were given."""

    def __init__(self, view: Callable[..., View], controls: Mapping[str, Control]) -> None:
        if not controls or not all(isinstance(each, Control) for each in controls.values()):
            raise InputError("explore needs a Slider or a Choice for each argument of the view.")
        self._view = view
        self._names = list(controls)
        self.controls = list(controls.values())
        self.stops = [control._stops() for control in self.controls]
        self.start = [stops.start for stops in self.stops]
        self.size = prod(len(stops.values) for stops in self.stops)

    def view(self, setting: Sequence[int]) -> View:
        """What the reader sees at a setting."""
        values = (stops.values[i] for stops, i in zip(self.stops, setting, strict=True))
        view = self._view(**dict(zip(self._names, values, strict=True)))
        if not isinstance(view, View):
            raise InputError(f"view must return a View, but returned {type(view).__name__}.")
        return view

    def __repr__(self) -> str:
        """The starting setting and its read-outs: the stable form that nbval compares."""
        pairs = zip(self.controls, self.stops, strict=True)
        rows = [(control.label, stops.texts[stops.start]) for control, stops in pairs]
        return repr(Summary(rows=[*rows, *self.view(self.start).readouts.items()]))
