"""Figures printed in FRA's 2020 report on snow crab, Sea of Japan stock, area A.

They are the Japan Fisheries Research and Education Agency's results, kept here for comparison.
"""

import pandas as pd

from shigen import _checks as check

TONNES = 100.0  # in one unit of the printed SSB and catch
BETAS = (1.0, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.0)
YEARS = (*range(2019, 2031), 2040, 2050)

_PROJECTIONS = {
    4: [
        [100, 100, 18, 48, 62, 44, 24, 22, 33, 46, 41, 38, 47, 47],
        [100, 100, 22, 56, 79, 70, 49, 48, 59, 72, 67, 61, 70, 70],
        [100, 100, 27, 64, 91, 89, 76, 73, 83, 91, 88, 80, 86, 86],
        [100, 100, 33, 71, 97, 97, 93, 92, 95, 98, 97, 89, 95, 94],
        [100, 100, 39, 78, 99, 100, 99, 99, 99, 100, 99, 93, 98, 98],
        [100, 100, 45, 84, 100, 100, 100, 100, 100, 100, 100, 96, 99, 99],
        [100, 100, 52, 89, 100, 100, 100, 100, 100, 100, 100, 97, 100, 99],
        [100, 100, 58, 93, 100, 100, 100, 100, 100, 100, 100, 98, 100, 99],
        [100, 100, 64, 96, 100, 100, 100, 100, 100, 100, 100, 99, 100, 98],
        [100, 100, 71, 98, 100, 100, 100, 100, 100, 100, 100, 99, 100, 96],
        [100, 100, 77, 99, 100, 100, 100, 100, 100, 100, 100, 100, 100, 92],
    ],
    5: [
        [100, 100, 94, 98, *[100] * 10],
        [100, 100, 96, 99, *[100] * 10],
        [100, 100, 98, 99, *[100] * 10],
        [100, 100, 99, 100, *[100] * 10],
        *[[100] * 14] * 7,
    ],
    6: [[100] * 14] * 11,
    7: [
        [37, 30, 24, 31, 32, 30, 28, 27, 29, 30, 29, 29, 30, 30],
        [37, 30, 26, 33, 35, 33, 30, 30, 31, 33, 32, 32, 33, 33],
        [37, 30, 27, 36, 37, 36, 33, 33, 35, 37, 36, 35, 36, 35],
        [37, 30, 28, 38, 41, 40, 37, 37, 38, 40, 40, 38, 38, 38],
        [37, 30, 29, 41, 44, 43, 41, 41, 42, 44, 44, 41, 41, 41],
        [37, 30, 31, 43, 48, 48, 45, 45, 47, 49, 48, 45, 44, 43],
        [37, 30, 32, 46, 52, 53, 50, 50, 52, 54, 53, 48, 48, 45],
        [37, 30, 34, 50, 56, 58, 56, 55, 58, 59, 59, 52, 52, 47],
        [37, 30, 35, 53, 61, 64, 62, 62, 64, 65, 65, 56, 57, 47],
        [37, 30, 37, 57, 66, 71, 69, 69, 71, 72, 71, 60, 62, 46],
        [37, 30, 39, 60, 72, 78, 76, 76, 79, 79, 78, 65, 68, 43],
    ],
    8: [
        [28, 28, 36, 35, 36, 38, 35, 34, 34, 35, 36, 36, 37, 36],
        [28, 28, 34, 33, 36, 38, 35, 34, 34, 36, 36, 36, 36, 36],
        [28, 28, 31, 31, 34, 37, 35, 34, 34, 35, 36, 36, 36, 36],
        [28, 28, 28, 29, 33, 36, 35, 34, 34, 35, 36, 35, 34, 34],
        [28, 28, 25, 27, 31, 35, 34, 33, 32, 34, 34, 34, 32, 32],
        [28, 28, 21, 24, 28, 33, 32, 31, 31, 32, 33, 32, 30, 29],
        [28, 28, 18, 20, 25, 29, 29, 28, 28, 29, 30, 29, 26, 25],
        [28, 28, 14, 16, 21, 25, 25, 24, 24, 25, 25, 24, 22, 20],
        [28, 28, 9, 12, 15, 19, 19, 19, 19, 19, 19, 18, 16, 14],
        [28, 28, 5, 6, 8, 11, 11, 11, 11, 11, 11, 10, 9, 7],
        [28, 28, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
    ],
}


def report_table(number: int) -> pd.DataFrame:
    """A table of results from the snow crab report, with its digits and units as printed.

    The figures are from Japan Fisheries Research and Education Agency (2020), *Reference points
    for snow crab, Sea of Japan stock, area A*. Table 2 holds the inputs: see `SnowCrab`.

    Parameters
    ----------
    number
        - 1: the four stock-recruit fits, with a and b from the report's appendix table 1-1.
        - 3: the reference points. SSB and catch are in hundreds of tonnes.
        - 4, 5, 6: the chance (%) that SSB is above the target, the limit and the ban level.
        - 7, 8: mean SSB and mean catch, in hundreds of tonnes.
        - 9: a summary of tables 4, 5, 7 and 8, with columns named (table, year).

        Tables 4 to 9 have a row for each β, and tables 4 to 8 a column for each year.

    Examples
    --------
    >>> report_table(8).loc[0.8, [2021, 2030]].tolist()
    [31, 36]
    """
    check.one_of("number", number, (1, 3, *_PROJECTIONS, 9))
    if number == 1:
        fits = [
            ("hockey_stick", "L1", 13.4, 1489, 0.220, 14, 1.52),
            ("ricker", "L1", 22.2, 3.68e-4, 0.182, 14, -3.72),
            ("hockey_stick", "L2", 13.2, 1489, 0.204, 14, 3.58),
            ("ricker", "L2", 22.7, 3.75e-4, 0.182, 14, 0.35),
        ]
        names = ["curve", "loss", "a", "b", "sd", "n", "aicc"]
        return pd.DataFrame(fits, columns=names).set_index(["curve", "loss"])
    if number == 3:
        points = {
            "ssb": [30, 15, 1],
            "share_of_unfished": [0.50, 0.25, 0.02],
            "catch": [37, 28, 4],
            "percent_spr": [50.3, 24.9, 2.3],
            "harvest_rate": [0.21, 0.27, 0.31],
            "multiplier": [1.68, 2.68, 3.62],
        }
        return pd.DataFrame(points, index=["target", "limit", "ban"])
    if number == 9:
        cells = [(7, 2030), (4, 2030), (8, 2021), (8, 2025), (8, 2030), (5, 2030)]
        return pd.DataFrame({(table, year): report_table(table)[year] for table, year in cells})
    return pd.DataFrame(_PROJECTIONS[number], index=pd.Index(BETAS, name="beta"), columns=YEARS)
