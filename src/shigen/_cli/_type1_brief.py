"""What ``shigen type1`` prints without ``--full``: one screen, which counts what it leaves out."""

from collections.abc import Iterable

from shigen._cli._type1_verdict import basis, certainty, key_numbers, verdict, what_could_change
from shigen._language import tr
from shigen._notes import Caution, Note, note_line
from shigen._summary import text_width
from shigen.runs import Run

LINES, COLUMNS = 40, 100
MOST_INDICES = 8  # rows


def brief(run: Run) -> str:
    """The warnings, the verdict, the main numbers, what was read, and the notes that fit."""
    cautions = [note for note in run.notes if isinstance(note, Caution)]
    answer = [run.settings["name"], verdict(run), certainty(run)]
    if not any(note.kind == "alternative_changes_verdict" for note in cautions):  # or it is said
        answer.append(what_could_change(run))
    parts = [
        "\n".join(lines_of(run, cautions)),
        "\n".join(line for line in answer if line),
        str(key_numbers(run)),
        str(basis(run, MOST_INDICES)),
    ]
    text = "\n\n".join(part for part in parts if part) + "\n"

    # What was assumed about the files may run on past the edge of the screen. The rest must fit.
    of_files = (run.tuned.data if run.tuned else run.assessment).notes
    notes = [note for note in run.notes if not isinstance(note, Caution)]
    first = lines_of(run, [note for note in notes if note in of_files])
    rest = lines_of(run, [note for note in notes if note not in of_files])
    lines, left_out = text.split("\n"), len(notes)
    for line, count in (first | rest).items():
        if (len(lines) + 1 if line in first else _height([*lines, line])) < LINES:
            lines.append(line)
            left_out -= count
    more = tr(
        "--full prints the settings, the tables and all notes ({count} more).", count=left_out
    )
    return "\n".join([*lines, more if left_out else tr("--full prints the settings and tables.")])


def lines_of(run: Run, notes: Iterable[str]) -> dict[str, int]:
    """Lines to print, with how many notes each stands for. A remark on several indices is one."""
    indices = [index.name for index in run.tuned.indices] if run.tuned else []
    lines: dict[str, int] = {}
    alike: dict[str, list[str]] = {}  # the indices that each template was filled with
    first: dict[str, str] = {}
    for note in notes:
        name = note.values.get("name") if isinstance(note, Note) else None
        key = note.english if isinstance(note, Note) and name in indices else note
        first.setdefault(key, note)
        alike.setdefault(key, []).append(str(name))
    for key, (_, *others) in alike.items():
        likewise = " " + tr("Likewise: {names}.", names=", ".join(others)) if others else ""
        lines[note_line(first[key]) + likewise] = 1 + len(others)
    return lines


def _height(lines: Iterable[str]) -> int:
    return sum(1 + text_width(line) // COLUMNS for line in lines)
