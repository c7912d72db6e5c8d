"""Questions, figures, drawings and the map, as data and as HTML.

Each is a plain dictionary, a *piece*, that travels in its output's metadata. Pages and decks are
rendered from that, so a stored notebook holds no markup and other formats can read it too.

========== ====================================================================
kind       other keys
========== ====================================================================
question   text, choices, reasons, answer (a position in choices)
prediction text, choices, answer, why
number     text, value, within, shown, mistakes (pairs of a value and a reason)
figure     caption, alt, width (the picture is the output's ``image/png``)
drawing    caption, name
map        steps
========== ====================================================================
"""

import hashlib
import json
import os
import re
from html import escape
from string import ascii_uppercase
from typing import Any, TypeAlias

from shigen._language import current_language, tr
from shigen.course import _svg
from shigen.course._explore import BUILD_FLAG
from shigen.course._markdown import inline
from shigen.course._notebook import show
from shigen.course._paths import STATIC

Piece: TypeAlias = dict[str, Any]
PIECE_KEY = "shigen_piece"
LETTERS = ascii_uppercase


def publish(piece: Piece, text: str, png: str = "") -> None:
    """Show a piece. `text` is its stable form, which nbval compares."""
    forms = {"text/plain": text}
    if not os.environ.get(BUILD_FLAG):  # JupyterLab has none of the site's styles or scripts
        styles = (STATIC / "pieces.css").read_text(encoding="utf-8")
        forms["text/html"] = f"<style>{styles}</style>{render(piece, png)}"
        if piece["kind"] == "number":
            script = (STATIC / "pieces.js").read_text(encoding="utf-8")
            forms["text/html"] += f"<script>{script}</script>"
    elif png:
        forms["image/png"] = png
    show(forms, {PIECE_KEY: piece})


def render(piece: Piece, png: str = "") -> str:
    """A piece for a reader who studies alone."""
    match piece["kind"]:
        case "question" | "prediction":
            return _choices(piece)
        case "number":
            return _number(piece)
        case "map":
            return _map(piece)
        case "drawing":
            return _figure(piece, _svg.render(piece["name"], current_language()))
        case _:
            look = f'alt="{escape(piece["alt"])}" width="{piece["width"]}"'
            look += f' style="--width: {piece["width"]}px"'
            return _figure(piece, f'<img {look} src="data:image/png;base64,{png}">')


def title(piece: Piece) -> str:
    """What a question or a prediction is headed."""
    return tr("Quick question") if piece["kind"] == "question" else tr("Predict")


def map_steps() -> dict[str, str]:
    """The steps from data to a catch limit, with their labels."""
    return {
        "data": tr("Data"),
        "assessment": tr("Assessment"),
        "reference_points": tr("Reference points"),
        "rule": tr("Harvest rule"),
        "abc": "ABC",
        "tac": "TAC",
    }


def _choices(piece: Piece) -> str:
    """Each choice is a fold, so it needs no script and opens from the keyboard."""
    folds = []
    for i, choice in enumerate(piece["choices"]):
        right = i == piece["answer"]
        if piece["kind"] == "question":
            reply = _verdict(right, piece["reasons"][i])
        else:
            told = tr("The answer is {letter}.", letter=LETTERS[piece["answer"]])
            verdict = _verdict(right, piece["why"] if right else f"{told} {piece['why']}")
            check = tr("Test your prediction below, then open this to check it")
            reply = f"<details><summary>{check}</summary>{verdict}</details>"
        label = f"<b>{LETTERS[i]}</b><span>{inline(choice)}</span>"
        opening = f'<details class="choice" data-key="{_key(choice)}">'
        folds.append(f"{opening}<summary>{label}</summary>{reply}</details>")
    why = piece["reasons"][piece["answer"]] if "reasons" in piece else piece["why"]
    return (
        f'<div class="shigen-piece shigen-ask {piece["kind"]} mathjax_process" '
        f'data-keys="{_key(piece["text"])} {_key(why)}">'
        f'<p class="kind">{title(piece)}</p><p>{inline(piece["text"])}</p>{"".join(folds)}</div>'
    )


def _key(text: str) -> str:
    """What a browser stores an answer under. It must never change; case and spacing are no part."""
    return hashlib.sha256(re.sub(r"[\s*,、。]", "", text.casefold()).encode()).hexdigest()[:12]


def _verdict(right: bool, reason: str) -> str:
    return _reply(*_judged(right), reason)


def _judged(right: bool) -> tuple[str, str]:
    return ("right", tr("Right.")) if right else ("wrong", tr("Not quite."))


def _reply(look: str, word: str, reason: str) -> str:
    return f'<p class="{look}"><strong>{word}</strong> {inline(reason)}</p>'


def replies(box: Piece) -> dict[float | str, tuple[str, str, str]]:
    """What an answer box can say, as (look, verdict, reason), by the number or kind of answer."""
    wrong, nearly = _judged(False), ("near", tr("Nearly."))
    return {
        box["value"]: (*_judged(True), tr("We get {value}.", value=box["shown"])),
        **{value: (*wrong, reason) for value, reason in box["mistakes"]},
        "rounded": (*nearly, tr("That is the answer rounded too far. Give more digits.")),
        "scale": (*nearly, tr("The digits are right, but not the unit. See which is asked for.")),
        "other": (*wrong, tr("Go through your steps again, or open the hint.")),
        "unread": ("", "", tr("Type one number, such as 0.25 or 1,200.")),
    }


def _number(piece: Piece) -> str:
    """Every reply is in the page, hidden; ``pieces.js`` only picks the one to show."""
    hidden = "".join(
        f'<div hidden data-for="{escape(json.dumps(answer))}">{_reply(*reply)}</div>'
        for answer, reply in replies(piece).items()
    )
    return (
        '<div class="shigen-piece shigen-ask shigen-number mathjax_process" '
        f'data-keys="{_key(piece["text"] + piece["shown"])} {_key(piece["shown"])}" '
        f'data-within="{piece["within"]}"><label><span>{inline(piece["text"])}</span> '
        '<input type="text" size="10" autocomplete="off"></label> '
        f'<button type="button">{tr("Check")}</button><div role="status">{hidden}</div></div>'
    )


def _figure(piece: Piece, picture: str) -> str:
    number = tr("Figure {number}", number=piece["number"]) if "number" in piece else ""
    caption = (f"<b>{number}</b> " if number else "") + inline(piece["caption"])
    cue = tr("Tap to enlarge, and swipe to see the rest")
    return (
        '<figure class="shigen-piece shigen-figure mathjax_process">'
        f'<div class="shigen-canvas" tabindex="0">{picture}</div><small class="cue">{cue}</small>'
        f"<figcaption>{caption}</figcaption></figure>"
    )


def _map(piece: Piece) -> str:
    steps = "".join(
        f'<li aria-current="step">{label}</li>' if step in piece["steps"] else f"<li>{label}</li>"
        for step, label in map_steps().items()
    )
    here = tr("You are here")
    return f'<div class="shigen-piece shigen-map"><span>{here}</span><ol>{steps}</ol></div>'
