"""A chapter's first call, and its way to show a table."""

from collections.abc import Mapping

import matplotlib as mpl
import pandas as pd
from IPython.core.getipython import get_ipython

from shigen import _checks, set_language
from shigen._summary import Summary
from shigen.plots._internal import style


def setup(language: str = "en") -> None:
    """Set the language, and give the notebook's own figures the style of the package's.

    Examples
    --------
    >>> with mpl.rc_context():
    ...     setup()
    ...     mpl.rcParams["legend.frameon"]
    False
    """
    set_language(language)
    mpl.rcParams.update(style())


def table(frame: pd.DataFrame, digits: int = 4) -> Summary:
    """Show a data frame with readable headings and `digits` significant digits.

    Examples
    --------
    >>> table(pd.DataFrame({"year": [2020, 2021], "ssb": [12.3456, 7.0]}), digits=3)
    Year  SSB
    2020  12.3
    2021  7
    """
    return Summary(table=pd.DataFrame(frame), digits=_checks.integer("digits", digits, at_least=1))


def show(forms: Mapping[str, object], metadata: Mapping[str, object] | None = None) -> None:
    """Send one output to the notebook in all its `forms`, by MIME type, or else print it."""
    shell = get_ipython()
    if shell is None:
        print(forms["text/plain"])
    else:
        shell.display_pub.publish(dict(forms), dict(metadata or {}))
