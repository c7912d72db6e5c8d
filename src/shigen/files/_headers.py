"""What a header, or the name of a file or sheet, stands for.

A header counts only if nothing is left of it but a known name, a unit and harmless words. So
"Total catch (t)" is the catch, and "catch limit", "bycatch" and "log CPUE" are nothing.
"""

import re
import unicodedata
from functools import lru_cache

from shigen.files._sheet import Cell

_NAMES = {
    "year": "year years yr season fy date 年 年度 漁期年 漁期 漁期年度 年次 暦年 西暦 和暦 "
    "西暦年 日付 年月日 année año ano jahr år",
    "catch": "catch catches landings landing 漁獲量 漁獲 漁獲重量 水揚量 水揚げ量",
    "cpue": "cpue lpue catchperuniteffort catchperunitofeffort catchrate abundanceindex "
    "indexofabundance biomassindex stockindex surveyindex cpueindex 資源量指標値 "
    "資源量指標 資源指標値 資源量指数 資源密度指数 単位努力量当たり漁獲量 単位努力量あたり漁獲量",
    "ssb": "ssb sb spawningbiomass spawningstockbiomass spawningstock spawnerbiomass spawners "
    "親魚量 産卵親魚量 親魚重量 親魚資源量",
    "recruits": "recruits recruit recruitment rec 加入量 加入尾数 加入 加入数 加入量尾数",
    "age": "age ages 年齢",
}
# These count only where no column has one of the names above.
_WEAK_NAMES = {
    "year": "yearclass cohort 年級 年級群",
    "catch": "yield",
    "cpue": "index 指標値",
    "ssb": "s stock",
    "recruits": "r",
}
_HARMLESS = re.compile(
    r"\b(?:total|annual|standardi[sz]ed|std|nominal|fishing|fiscal|calendar|estimated|in|x|"
    r"t|kt|mt|kg|g|metric|tons?|tonnes?|thousands?|millions?|billions?|fish|numbers?|10+[369]?)\b|"
    r"(?<!\w)(?:総|合計|年間|標準化|ノミナル)|合計\b|[千万百億]*(?:トン|尾)\b"
)
_DERIVED = re.compile(
    r"\b(?:log|log10|ln|cv|se|sd|var|ci|lower|upper|error|limit|quota|tac|abc|ratio|change|"
    r"cumulative|predicted|fitted)\b|%|対数|誤差|偏差|変動係数|上限|下限|前年比|累積|予測"
)
_PER_EFFORT = re.compile(r"(?:/|\bper\b)(?! ?(?:y|yr|year|年)\b)|あたり|当たり")
_AT_AGE = re.compile(r"(?<![a-z])(?:at[ _.])?age[-_. ]?\d\d?|\d\d? ?[歳才]魚?の?")
_SUMMARY = re.compile(
    r"(?<![a-z])(?:totals?|sum|(?:geo)?mean|average|avg|median|min|minimum|max|maximum|sd|stdev)"
    r"(?![a-z])|"
    r"合計|総計|小計|平均|最大|最小|中央値|標準偏差|^計$"
)
_BRACKETS = re.compile(r"[(\[【〔<]([^()\[\]【】〔〕<>]*)[)\]】〕>]")


def folded(text: str) -> str:
    """Text in one case and one width."""
    return unicodedata.normalize("NFKC", text).casefold()


def squeezed(text: str) -> str:
    """Text for comparing names: one case, one width, no spaces."""
    return "".join(folded(text).split())


def _words(text: str) -> str:
    """Words with one space between, split also where Latin letters meet digits or Japanese."""
    return " ".join(re.findall(r"[a-zà-ÿ]+|[0-9]+|[^\W_a-zà-ÿ0-9]+", text))


def _uncamelled(text: str) -> str:
    return folded(re.sub("(?<=[a-z]{2})(?=[A-Z])", " ", text))


@lru_cache(maxsize=4096)
def meaning(cell: Cell | None) -> tuple[str, bool] | None:
    """The quantity that a header names, and whether it names it beyond doubt.

    >>> meaning("漁獲量（トン）"), meaning("Index"), meaning("CPUE (CV)")
    (('catch', True), ('cpue', False), None)
    """
    if not isinstance(cell, str) or len(cell) > 100:
        return None
    text = _uncamelled(cell)
    if _DERIVED.search(text.replace("_", " ")):
        return None
    outside, inside = _BRACKETS.sub(" ", text), _BRACKETS.findall(text)
    outside = re.sub(r"(?:kg|t|トン|尾)(?: ?/ ?|[ _.]per[ _.])\w+\W*$", "", outside)
    words = _words(outside)
    names = {_HARMLESS.sub("", words).replace(" ", ""), words.replace(" ", "")}
    for table, sure in ((_NAMES, True), (_WEAK_NAMES, False)):
        for quantity, known in table.items():
            found = set(known.split())
            if names & found or (sure and set(words.split() or [""]) <= found):  # 年 Year
                per_effort = quantity in ("catch", "recruits") and _PER_EFFORT.search(text)
                return None if per_effort else (quantity, sure)
    # Recruits are all of one age. A catch or an index at one age is only part of the whole.
    ageless, count = _AT_AGE.subn(" ", text)
    if count and meaning(ageless) == ("recruits", True):
        return "recruits", True
    # "Ｘ(catch)" may be the catch under a name that is not known here.
    translated = meaning(inside[0]) if inside and not outside.isascii() else None
    return (translated[0], False) if translated and translated[1] else None


def is_summary(cell: Cell | None) -> bool:
    """Whether a label says that its row holds totals, means or the like."""
    return isinstance(cell, str) and bool(
        _SUMMARY.search(folded(cell)) or _SUMMARY.search(squeezed(cell))
    )


# The first that fits decides, so "catch weight" is not taken for the catch or for the weight.
_TABLES = {
    "releases": r"\b(?:release|hatcher|stocking\b|stocked\b)|放流",
    "f_before_spawning": r"\b(?:harvest|f) spwn\b|\bf before spawning|\b(?:prop f|f prop)\b",
    "m_before_spawning": r"\bm spwn\b|\bm before spawning|\bprop m\b|\bm prop\b",
    "catch_in_weight": r"^(?=.*\b(?:caa|catch|catches)\b)(?!.*\b(?:cpue|numbers?)\b)"
    r"(?:.*\b(?:in|by) weight\b|(?!.*\b(?:weights?|waa)\b).*\b(?:tons?|tonnes?|biomass)\b)",
    "catch_weight": r"^(?=.*\bcatch(?:es)?\b).*\b(?:weights?|waa|wts?|wgt|mass)\b"
    r"|\b(?:cwaa|weca)\b"
    r"|漁獲物.*体重|体重.*漁獲物",
    "landings_weight": r"^(?=.*\blandings?\b).*\b(?:weights?|waa|wts?)\b",
    "discards_weight": r"^(?=.*\bdiscards?\b).*\b(?:weights?|waa|wts?)\b",
    "maturity": r"\b(?:maa|mat|maturity|mature)\b|成熟",
    "weight": r"\b(?:waa|weights?)\b|体重",
    "catch": r"\b(?:caa|catch|catches)\b(?!.*\bcpue\b)|漁獲尾数",
    "natural_mortality": r"\b(?:m|natural ?mortality|natmort)\b|自然死亡",
}
# The short names of ICES's TAF, SAM, the Lowestoft suite and FLR, and tables of results.
_ABBREVIATIONS = {
    "f_before_spawning": r"^pf\b|\b(?:propf|fprop)\b",
    "m_before_spawning": r"^pm\b|\b(?:propm|mprop)\b",
    "catch_weight": r"\b(?:cw|wcatch)\b",
    "landings_weight": r"\b(?:lw|wland|wlandings|wela|weland)\b",
    "discards_weight": r"\b(?:dw|wdisc|wdiscards|wedi|wedis)\b",
    "landed_share": r"\b(?:lf|landfrac)\b",
    "maturity": r"\b(?:mo|matprop|propmat|ogive)\b",
    "weight": r"\b(?:sw|west|wstock|wt)\b",
    "catch": r"\b(?:cn|canum|catage)\b",
    "landings": r"\b(?:latage|lanum|landings n)\b",
    "discards": r"\b(?:datage|dinum|disnum|discards n)\b",
    "natural_mortality": r"\b(?:nm|natmor)\b",
    "fishing_mortality": r"\b(?:faa|fatage|harvest|fishing mortality)\b|^f\b|漁獲係数",
    "numbers": r"\b(?:naa|natage|stock n|stock numbers)\b|^numbers\b|資源尾数",
}


def table_kind(name: str) -> str | None:
    """Which table of an assessment the name of a file or a sheet stands for.

    >>> [table_kind(name) for name in ("caa_pma", "年齢別体重", "waa.catch", "M", "notes")]
    ['catch', 'weight', 'catch_weight', 'natural_mortality', None]
    """
    return _first_fit(_TABLES, name)


def abbreviated_kind(name: str) -> str | None:
    """As `table_kind`, for the short names that count only where no name says it in full.

    >>> [abbreviated_kind(name) for name in ("catage.csv", "sw.dat", "survey.dat")]
    ['catch', 'weight', None]
    """
    return _first_fit(_ABBREVIATIONS, name)


def _first_fit(forms: dict[str, str], name: str) -> str | None:
    words = _words(_uncamelled(name[:200]))
    return next((kind for kind, form in forms.items() if re.search(form, words)), None)
