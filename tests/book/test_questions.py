"""A reader who knows nothing should gain nothing from the form of a question.

Each trick picks some of a question's choices by their form alone. Over the book, the picked ones
must be right about as often as chance gives. Run this file to see the scores of some chapters.
"""

import re
import sys
from math import sqrt

import pytest

from shigen._site import source

STANDARD_ERRORS = 2.5  # about 1 in 100 for each trick, if the form tells nothing
WORDS = {
    "appends a reason": r"[:;：]|, (?:as|so|for) |\b(?:because|since)\b|から(?:です|だ)|ので|ため",
    "says yes": r"^(?:Yes\b|はい)",
    "says no": r"^(?:No\b[,:.]|No$|いいえ)",
    "hedges": r"\b(?:may|might|can|could|about|roughly|nearly|almost|depends?|necessarily|usually"
    r"|probably|likely|tends?|slightly|a little|hardly)\b"
    r"|かもしれ|とは限ら|約|およそ|ほぼ|ほとんど|次第|によ[るり]|可能性|少し|わずか",
    "is absolute": r"\b(?:always|never|only|every|all|none|nothing|exactly|must)\b"
    r"|必ず|常に|決して|だけ|すべて|まったく|ちょうど",
}
AWAY = re.compile(
    r"(?i)\b(?:th(?:is|e) (?:figure|table|explorer|drawing|output)|(?:shown|printed|seen) above)\b"
    r"|(?:上|下|こ)の(?:図|表|出力)"
)


def matching(pattern):
    return lambda choices: [i for i, c in enumerate(choices) if re.search(pattern, c, re.I)]


def by_length(pick):
    return lambda choices: [i for i, c in enumerate(choices) if len(c) == pick(map(len, choices))]


TRICKS = {name: matching(pattern) for name, pattern in WORDS.items()} | {
    "is the longest": by_length(max),
    "is the shortest": by_length(min),
    "is the first": lambda choices: [0],
    "is the second": lambda choices: [1],
    "is the last": lambda choices: [len(choices) - 1],
}


def questions(paths):
    cells = (cell for path in paths for cell in source.read(path).cells)
    return [piece for cell in cells for piece in source.pieces(cell) if "choices" in piece]


def score(trick, asked):
    """How often the trick holds the right choice, what chance gives, and its standard error."""
    picks = [(q["answer"], trick(q["choices"]), len(q["choices"])) for q in asked]
    telling = [(right in some, len(some) / n) for right, some, n in picks if 0 < len(some) < n]
    error = sqrt(sum(p * (1 - p) for _, p in telling))
    return sum(hit for hit, _ in telling), sum(p for _, p in telling), error


def gives_away(trick, asked):
    right, by_chance, error = score(trick, asked)
    return abs(right - by_chance) > STANDARD_ERRORS * error


@pytest.fixture(scope="module", params=["en", "ja"])
def asked(request):
    return questions(source.chapters(request.param))


@pytest.mark.parametrize("name", TRICKS)
def test_no_trick_does_better_or_worse_than_chance(asked, name):
    assert not gives_away(TRICKS[name], asked), score(TRICKS[name], asked)


def test_a_telling_form_is_caught():
    fair = [{"choices": ["Up, as it grows", "Down"], "answer": i % 2} for i in range(18)]
    assert not gives_away(TRICKS["appends a reason"], fair)
    assert gives_away(TRICKS["appends a reason"], [q | {"answer": 1} for q in fair])


def test_a_quick_question_can_be_asked_away_from_its_chapter(asked):
    assert [q["text"] for q in asked if q["kind"] == "question" and AWAY.search(q["text"])] == []


if __name__ == "__main__":
    for language in ("en", "ja"):
        names = tuple(sys.argv[1:]) or ""
        found = questions(p for p in source.chapters(language) if p.name.startswith(names))
        for name, trick in TRICKS.items():
            right, by_chance, error = score(trick, found)
            print(
                f"{language}  {name:17} right {right:3}, by chance {by_chance:5.1f} ± {error:.1f}"
            )
