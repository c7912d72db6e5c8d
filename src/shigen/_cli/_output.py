"""Results as the contents of files: strict JSON, CSV for Excel, and images."""

import csv
import io
import json
import math
import sys
from collections.abc import Callable, Mapping
from pathlib import PurePath
from typing import Any

import numpy as np
import pandas as pd

from shigen._result import Absent

_FORMULA_STARTS = tuple("=+-@＝＋－＠")
# No title of ours has ticks to avoid, and hinting adds little at 150 dpi. Both take time.
_QUICK: dict[Any, Any] = {"axes.titley": 1.0, "text.hinting": "none"}


def json_text(data: Mapping[str, object], *, ascii_only: bool = False) -> str:
    """JSON that any parser accepts: what is not a finite number is null.

    >>> json.loads(json_text({"f": np.array([0.5, np.nan]), "f_max": Absent("no peak")}))
    {'f': [0.5, None], 'f_max': None}
    """
    return json.dumps(_plain(data), indent=2, ensure_ascii=ascii_only, allow_nan=False)


def _plain(value: object) -> object:
    if isinstance(value, pd.DataFrame):
        value = _with_index(value).to_dict("records")
    elif isinstance(value, np.ndarray | np.generic | pd.Series | pd.Index):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if isinstance(value, Absent) or value is pd.NA:
        return None
    return str(value) if isinstance(value, PurePath) else value


def _with_index(table: pd.DataFrame) -> pd.DataFrame:
    """The table with its index as columns, unless the index only counts rows."""
    if any(table.index.names) or not pd.api.types.is_integer_dtype(table.index):
        return table.reset_index(allow_duplicates=True)
    return table


def csv_bytes(table: pd.DataFrame) -> bytes:
    """A table as UTF-8 with a byte-order mark, without which Japanese Excel assumes CP932.

    Text that a spreadsheet would run as a formula gets a leading apostrophe.

    >>> csv_bytes(pd.DataFrame({"name": ["=A1"], "value": [-1.5]})).decode("utf-8-sig").split()
    ['name,value', "'=A1,-1.5"]
    """
    table = _with_index(table)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, table.columns))
    writer.writerows(map(_cell, row) for row in table.itertuples(index=False))
    return text.getvalue().encode("utf-8-sig", errors="backslashreplace")


def _cell(value: object) -> object:
    value = _plain(value)
    if isinstance(value, list):
        value = " ".join(map(str, value)).strip()
    if isinstance(value, str) and value.lstrip().startswith(_FORMULA_STARTS):
        return "'" + value
    return value


def image_bytes(draw: Callable[[], Any]) -> bytes:
    """The PNG of the figure, or of the axes' figure, that `draw` returns."""
    import matplotlib as mpl

    if "matplotlib.pyplot" not in sys.modules:  # no window is needed; leave a notebook's alone
        mpl.use("agg")
    import matplotlib.pyplot as plt

    from shigen.plots._internal import style

    image = io.BytesIO()
    with mpl.rc_context(style() | _QUICK):  # tick labels are made only when the figure is saved
        figure = draw().figure
        figure.set_dpi(150)
        if layout := figure.get_layout_engine():
            layout.execute(figure)
        mpl.rcParams["figure.constrained_layout.use"] = False
        figure.set_layout_engine(None)  # with one, saving would draw everything twice
        figure.savefig(image, format="png", dpi=150, pil_kwargs={"compress_level": 3})
    plt.close(figure)
    return image.getvalue()
