"""What ``shigen type1`` prints without ``--full``: one screen, which counts what it leaves out."""

from collections.abc import Iterable

from shigen._cli._type1_verdict import basis, certainty, key_numbers, verdict, what_could_change
from shigen._language import tr
from shigen._notes import Caution, Note, kind_of, note_line
from shigen._summary import text_width
from shigen.runs import Run

LINES, COLUMNS = 40, 100
MOST_INDICES = 6


def brief(run: Run) -> str:
    """The warnings, the verdict, the main numbers, what was read, and the notes that fit."""
    cautions = [note for note in run.notes if isinstance(note, Caution)]
    answer = [run.settings["name"], verdict(run), certainty(run)]
    if not any(note.kind == "alternative_changes_verdict" for note in cautions):  # or it is said
        answer.append(what_could_change(run))
    parts = [
        "\n".join(lines_of(cautions)),
        "\n".join(line for line in answer if line),
        str(key_numbers(run)),
        str(basis(run, MOST_INDICES)),
    ]
    text = "\n\n".join(part for part in parts if part) + "\n"

    # What was assumed about the files may run on past the edge of the screen. The rest must fit.
    of_files = (run.tuned.data if run.tuned else run.assessment).notes
    notes = [note for note in run.notes if not isinstance(note, Caution)]
    first = lines_of(note for note in notes if note in of_files)
    lines, left_out = text.split("\n"), len(notes)
    for line, count in (first | lines_of(note for note in notes if note not in of_files)).items():
        if (len(lines) + 1 if line in first else _height([*lines, line])) < LINES:
            lines.append(line)
            left_out -= count
    more = tr(
        "--full prints the settings, the tables and all notes ({count} more).", count=left_out
    )
    return "\n".join([*lines, more if left_out else tr("--full prints the settings and tables.")])


def lines_of(notes: Iterable[str]) -> dict[str, int]:
    """Lines to print, with how many notes each stands for. Notes that differ by name share one.

    >>> notes = [Note("late", "{name} is late.", name=name) for name in "ABC"]
    >>> lines_of(notes)
    {'Note: A is late. Likewise: B, C.': 3}
    """
    alike: dict[object, list[str]] = {}
    for note in notes:
        is_named = isinstance(note, Note) and "name" in note.values and "note" not in note.values
        alike.setdefault((kind_of(note), note.english) if is_named else note, []).append(note)
    lines = {}
    for first, *others in alike.values():
        names = ", ".join(str(note.values["name"]) for note in others)
        likewise = " " + tr("Likewise: {names}.", names=names) if others else ""
        lines[note_line(first) + likewise] = 1 + len(others)
    return lines


def _height(lines: Iterable[str]) -> int:
    return sum(1 + text_width(line) // COLUMNS for line in lines)
