"""An assessment from tables of catch, weight and maturity at age, or from frasyr's export."""

import io
from os import PathLike
from pathlib import Path

import pandas as pd
from numpy.typing import ArrayLike

from shigen._mortality import CatchEquation
from shigen.assessment import Assessment, vpa


def read_assessment(
    path: str | PathLike[str],
    *,
    natural_mortality: ArrayLike | None = None,
    plus_group: bool | None = None,
    catch_equation: CatchEquation | None = None,
    terminal_years: ArrayLike | None = None,
    terminal_f: ArrayLike | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> Assessment:
    """Run `vpa` on a folder of tables, or read frasyr's export. `notes` says what was inferred."""
    if Path(path).is_dir():
        catch, weight, maturity = (
            pd.read_csv(next(Path(path).glob(f"{name}*")), index_col=0)
            for name in ("caa", "waa", "maa")
        )
        return vpa(
            catch,
            ages=catch.index,
            years=catch.columns.astype(int),
            weight=weight,
            maturity=maturity,
            natural_mortality=natural_mortality,
            plus_group=plus_group is not False,
            catch_equation=catch_equation or "pope",
            terminal_years=terminal_years,
            terminal_f=terminal_f,
        )
    blocks = [block.partition("\n") for block in Path(path).read_text().split("\n\n# ")[1:]]
    catch, maturity, weight, m, f, _, numbers = (
        pd.read_csv(io.StringIO(block[2]), index_col=0) for block in blocks[:7]
    )
    return Assessment(
        ages=catch.index,
        years=catch.columns.astype(int),
        numbers=numbers,
        fishing_mortality=f,
        weight=weight,
        maturity=maturity,
        natural_mortality=m,
        catch=catch,
    )
