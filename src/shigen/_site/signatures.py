"""A Sphinx extension that keeps the signatures of the API reference readable."""

import re
from typing import Any

from numpy.typing import ArrayLike
from sphinx.application import Sphinx
from sphinx.domains.python import PyProperty
from sphinx.util.typing import stringify_annotation

_ARRAY = re.compile(r"(~?numpy\.)?ndarray\[tuple\[[^\]]*\], (~?numpy\.)?dtype\[[^\]]*\]\]")
_PRIVATE_ARGUMENT = re.compile(r"(\(|, )_\w+:")
_UNPRINTABLE_DEFAULT = re.compile(r"= <[^>]*>")


def shorten(text: str) -> str:
    """Types by their usual names, where autodoc spells out NumPy's definitions.

    >>> shorten(f"(f: {stringify_annotation(ArrayLike | None, 'smart')} = <factory>)")
    '(f: ArrayLike | None = ...)'
    """
    text = text.replace(stringify_annotation(ArrayLike, "smart"), "ArrayLike")
    return _UNPRINTABLE_DEFAULT.sub("= ...", _ARRAY.sub("ndarray", text))


def _signature(*event: str | None) -> tuple[str, str]:
    arguments, returns = (shorten(part or "") for part in event[-2:])
    # A result with private fields is made by a function, so its constructor is left out.
    return "" if _PRIVATE_ARGUMENT.search(arguments) else arguments, returns


def _skip_tuple_field(app: Sphinx, what: str, name: str, member: object, *_: object) -> bool | None:
    return (member.__doc__ or "").startswith("Alias for field number") or None


class _Property(PyProperty):
    """A property's type passes through no event, so it is shortened here."""

    def run(self) -> list[Any]:
        self.options["type"] = shorten(self.options.get("type", ""))
        return super().run()


def setup(app: Sphinx) -> dict[str, bool]:
    """Shorten what autodoc writes."""
    app.connect("autodoc-process-signature", _signature)
    app.connect("autodoc-skip-member", _skip_tuple_field)
    app.add_directive_to_domain("py", "property", _Property, override=True)
    return {"parallel_read_safe": True}
