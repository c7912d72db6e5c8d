"""What the label of a series says of it. Its ages are understood whole, or not at all."""

import re
import unicodedata
from typing import NamedTuple, TypeAlias

from shigen.files._headers import meaning
from shigen.tuning._internal import Kind

Span: TypeAlias = tuple[int, int | None]  # the first and last age; None is "and all older"

_AGES = re.compile(
    r"""(?ix)
    (?: (?P<age> (?<![a-z]) (?:at[ _.])? ages? [-_.: ]* ) | (?<![\d.]) )
    (?P<first> \d\d? ) (?!\d)
    (?: [ ]?[歳才]?[ ]? (?:[-–~〜:]|to|から) [ ]? (?:age[ ]?)? (?P<last> \d\d? ) (?!\d) )?
    (?P<plus> [ ]?\+ )?
    (?(age) | [- ]? (?: [歳才]魚? | group | years?[- ]olds? ) )
    (?P<older> [ _]? (?: \+ | 以上 | plus | (?:and|or|&)[ ](?:older|over|above|up) ) (?![a-z]) )?
    """
)
# What is left over must not go on about ages. "@" stands where they were.
_MORE_AGES = re.compile(
    r"(?i)@[-,./&・、_ ]*(?:and |or |to |と)?\d\d?(?!\d)|\d ?(?:[,・、/&と]|and) ?@|@.*@|[<>≤≥≦≧+]|"
    r"以下|未満|以上|以外|除|\b(?:under|below|younger|up to|over|above|older|plus|excl\w*|except)\b"
)
_SOME_AGE = re.compile(r"(?i)(?<![a-z])ages?\W*\d|[歳才]|\d\+|\d ?-?(?:wr|ringers?)\b")
# The first that fits decides. 現存量 is said of numbers and of weight alike.
_KINDS: dict[Kind | None, str] = {
    "ssb": r"\bssb\b|\bspawn(?:ing|er) (?:stock )?biomass|親魚量",
    "numbers": r"^(?!.*\b(?:biomass|kg)\b).*(?:\bnumbers?\b|尾|個体)",
    "biomass": r"\b(?:biomass|weight|kg|kt|tons?|tonnes?)\b|\( \d* ?[gt]\b|トン|重量|資源量(?!指)",
    None: r"現存量|\b(?:mature|adults?|spawners?)\b|親魚",
}
_NO_INDEX = re.compile(
    r"\b(?:log\d*|ln|cvs?|se|sd(?! ?\d)|stdev|std ?err\w*|sigma|var|variance|errors?|ci|lower|upper"
    r"|lwr|upr|predicted|fitted|residuals?|mean (?:weight|length)|samples?|hauls|stations)\b"
    r"|^(?!.*(?:\bper\b|/)).*\beffort\b|対数|誤差|偏差|分散|変動係数|上限|下限|予測|残差|体重|体長|"
    r"^(?!.*(?:あたり|当たり|/)).*努力量"
)
_YOUNG = re.compile(r"recruit|juvenile|\byoy\b|\brec\b|加入|幼魚|稚魚")


class Label(NamedTuple):
    """What `read_label` found."""

    survey: str  # the label without its ages
    ages: Span | None
    kind: Kind | None
    may_count: bool  # no word tells against its being a count of fish
    is_unclear: bool  # it speaks of ages, in a way that is not understood
    is_young: bool
    is_other: bool  # it holds an index's error or logarithm, the effort, or the like


def read_label(text: str) -> Label:
    """What a label says.

    >>> [read_label(x).ages for x in ("Trawl age 2", "1〜3歳", "age 1 and older", "ages 1, 3")]
    [(2, 2), (1, 3), (1, None), None]
    >>> read_label("age 1 biomass (kg)").kind, read_label("survey age 1 CV").is_other
    ('biomass', True)
    """
    text = re.sub("(?<=[a-z]{2})(?=[A-Z])", " ", unicodedata.normalize("NFKC", text[:200]))
    text = re.sub(r"(?i)^(\S*age\.?\d\d?)\.$", r"\1+", text)  # R turns "age 6+" into "age.6."
    rest = _AGES.sub("@", text.replace("@", " "))
    words = " ".join(re.findall(r"[a-zà-ÿ]+\d*|\d+|[/(]|[^\W_a-zà-ÿ\d]+", rest.casefold()))
    found, ages = _AGES.search(text), None
    is_unclear = bool(_SOME_AGE.search(rest) or (found and _MORE_AGES.search(rest)))
    if found and not is_unclear:
        first, last = int(found["first"]), int(found["last"] or found["first"])
        is_unclear = last < first
        ages = None if is_unclear else (first, None if found["plus"] or found["older"] else last)
    kinds = [kind for kind, form in _KINDS.items() if re.search(form, words)]
    # With no age, a weight may be that of the whole stock or of its spawners.
    kind = kinds[0] if kinds and (ages or kinds[0] == "ssb") else None
    return Label(
        survey=" ".join(rest.replace("@", " ").split()).strip("_.-,: ") if ages else text,
        ages=ages,
        kind=kind,
        may_count=not kinds,
        is_unclear=is_unclear,
        is_young=bool(_YOUNG.search(words)),
        is_other=bool(_NO_INDEX.search(words)) or meaning(text) == ("catch", True),
    )
