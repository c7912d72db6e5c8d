"""Carry an English notebook's code and cells to its Japanese twin, and list what to translate.

The twin is the English notebook with its paragraphs, strings and comments replaced. A record in
tools/twins pairs the digest of each Japanese passage with that of the English that it translates.
A twin with no record yet is taken to have been current when it was last committed.
"""

import argparse
import ast
import copy
import re
import subprocess
import sys
from dataclasses import dataclass
from difflib import SequenceMatcher, get_close_matches
from functools import cache
from pathlib import Path

import nbformat
from passages import Passage, fault, needs_translation, passages, rewritten

from shigen._site.source import Notebook, as_text, read

UNKNOWN = "-"  # in a record: this passage translates nothing yet
INSTRUCTIONS = """\
Write the Japanese under each entry, or = to keep the English, then run again with --done.
What is filled in already is accepted as it stands. If an id stands twice, the last one counts.
"""


@dataclass(frozen=True)
class Translation:
    """A passage of the twin, with the digest of the English that it was made from."""

    english: str
    japanese: Passage


@dataclass(frozen=True)
class Files:
    """The files that belong to one English notebook."""

    english: Path

    @property
    def japanese(self) -> Path:
        return self.english.parents[1] / "ja" / self.english.name

    @property
    def record(self) -> Path:
        return self.english.parents[2] / "tools" / "twins" / f"{self.english.stem}.txt"

    @property
    def worksheet(self) -> Path:
        return self.english.parents[2] / "_build" / "twin" / f"{self.english.stem}.txt"


def git(path: Path, *arguments: str) -> str:
    """What git prints in the folder of `path`; nothing if it fails."""
    command = ["git", "-C", str(path.parent), *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8").stdout


def committed(path: Path, commit: str) -> Notebook:
    """A notebook as it was at a commit; empty if it was not there."""
    text = git(path, "show", f"{commit}:./{path.name}")
    return nbformat.v4.reads(text) if text else nbformat.v4.new_notebook()


def commits(path: Path, count: int) -> list[str]:
    """The latest commits that changed a file."""
    return git(path, "log", f"-{count}", "--format=%H", "--", path.name).split()


def side_by_side(english: Notebook, japanese: Notebook) -> list[tuple[Passage, Passage]]:
    """The passages of two notebooks that agree, in pairs, wherever a cell has as many in both."""
    if len(english.cells) != len(japanese.cells):
        return []
    pairs: list[tuple[Passage, Passage]] = []
    for cells in zip(english.cells, japanese.cells, strict=True):
        both = [passages([cell]) for cell in cells]
        for kind in ("paragraph", "string", "comment"):
            ours, theirs = ([p for p in found if p.kind == kind] for found in both)
            if len(ours) == len(theirs):
                pairs += zip(ours, theirs, strict=True)
    return pairs


def aligned(old: list[str], new: list[str]) -> dict[int, int]:
    """For a position in `new`, the one in `old` that it equals or has replaced one for one."""
    places: dict[int, int] = {}
    for _, a, a_end, b, b_end in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if a_end - a == b_end - b:
            places.update(zip(range(b, b_end), range(a, a_end), strict=True))
    return places


def translations(files: Files) -> list[Translation]:
    """What the twin holds now. Japanese that was polished by hand still translates its English."""
    if not files.japanese.exists():
        return []
    if files.record.exists():
        record = [line.split() for line in files.record.read_text(encoding="utf-8").splitlines()]
    else:
        last = commits(files.japanese, 1)
        both = (files.english, files.japanese)
        pairs = side_by_side(*(committed(path, last[0]) if last else read(path) for path in both))
        if not pairs:
            sys.exit(
                f"Cannot tell which English {files.japanese} translates. Give both the same cells "
                "and commit them together, or move the twin away to start it anew."
            )
        record = [[english.digest, japanese.digest] for english, japanese in pairs]
    present = passages(read(files.japanese).cells)
    places = aligned([japanese for _, japanese in record], [p.digest for p in present])
    moved = {japanese: english for english, japanese in record}
    return [
        Translation(record[places[i]][0] if i in places else moved.get(p.digest, UNKNOWN), p)
        for i, p in enumerate(present)
    ]


def out_of_date(files: Files) -> list[Passage]:
    """The English passages that the twin does not translate as they now stand."""
    translated = {translation.english for translation in translations(files)}
    english = passages(read(files.english).cells)
    return [p for p in english if needs_translation(p) and p.digest not in translated]


def words(text: str) -> tuple[str, ...]:
    """Long texts are compared by word: difflib would ignore their commonest letters."""
    return tuple(re.findall(r"\w+", text))


def match(
    english: list[Passage], known: list[Translation], earlier: dict[str, str]
) -> list[Translation | None]:
    """For each passage its translation, or else that of the passage that it was edited from."""
    digests = [passage.digest for passage in english]
    places = aligned([t.english for t in known], digests)
    by_digest = {t.english: t for t in known}
    spare = [t for t in known if t.english not in (UNKNOWN, *digests)]
    by_wording = {words(earlier[t.english]): t for t in spare if t.english in earlier}

    def candidates(i: int, passage: Passage) -> list[Translation]:
        in_place = [known[places[i]]] if i in places else []
        if passage.digest in by_digest:
            return [t for t in [*in_place, by_digest[passage.digest]] if t.english == digests[i]]
        alike = [by_wording[old] for old in get_close_matches(words(passage.text), by_wording)]
        return alike + [t for t in in_place if t in spare and t.english not in earlier]

    return [
        next((t for t in candidates(i, passage) if t.japanese.kind == passage.kind), None)
        for i, passage in enumerate(english)
    ]


@cache
def suggestions(files: Files) -> dict[str, str]:
    """How the other chapters translate their passages, by the digest of the English."""
    found = {}
    for path in sorted(files.english.parent.glob("*.ipynb")):
        if path != files.english and Files(path).japanese.exists():
            for english, japanese in side_by_side(read(path), read(Files(path).japanese)):
                if english.kind == "string" or english.digest != japanese.digest:
                    found[english.digest] = japanese.text
    return found


def read_answers(worksheet: Path) -> dict[str, str]:
    """The Japanese that a worksheet gives, by the digest of the English."""
    text = worksheet.read_text(encoding="utf-8-sig") if worksheet.exists() else ""
    entries = re.split(r"^@@ +(\S+).*$", text, flags=re.MULTILINE)[1:]
    answers = (re.sub(r"(?m)^(en|was)\|.*\n?", "", body).strip("\n") for body in entries[1::2])
    return {key: text.rstrip() for key, text in zip(entries[::2], answers, strict=True)}


def entry(passage: Passage, state: str, was: str, answer: str) -> str:
    """One passage of a worksheet."""
    lines = [f"@@ {passage.digest} {passage.kind}, cell {passage.cell}, {state}"]
    lines += [f"en| {line}" for line in passage.text.splitlines()]
    lines += [f"was| {line}" for line in was.splitlines()]
    return "\n".join([*lines, answer, ""])


def same_code(one: str, other: str) -> bool:
    """Whether two cells differ at most in how they are laid out."""

    def content(code: str) -> tuple[str, list[str]]:
        return ast.dump(ast.parse(code)), re.findall(r"#.*", code)

    try:
        return one == other or content(one) == content(other)
    except SyntaxError:  # a magic or a shell command
        return False


def make_twin(files: Files, texts: list[str]) -> Notebook:
    """The English notebook with `texts` for its passages. Unchanged code keeps its outputs."""
    twin = copy.deepcopy(read(files.english))
    for cell, text in zip(twin.cells, rewritten(twin.cells, texts), strict=True):
        cell.source = text
    ruff = [sys.executable, "-m", "ruff", "format", "--stdin-filename", str(files.japanese)]
    laid_out = subprocess.check_output(ruff, input=as_text(twin), encoding="utf-8")
    twin = nbformat.reads(laid_out, as_version=4)
    before = read(files.japanese).cells if files.japanese.exists() else []
    before = [cell for cell in before if cell.cell_type == "code"]
    for cell in twin.cells:
        if cell.cell_type == "code":
            same = next((old for old in before if same_code(old.source, cell.source)), None)
            cell.source = same.source if same else cell.source  # with its own brackets and lines
            cell.outputs = same.outputs if same else []
            cell.execution_count = same.execution_count if same else None
            before = [old for old in before if old is not same]
    return twin


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8", newline="\n")


def carry(files: Files, done: bool) -> int:
    """Rewrite the twin, its record and its worksheet. Return how many passages are left to do."""
    english, known = passages(read(files.english).cells), translations(files)
    history = (committed(files.english, commit) for commit in commits(files.english, 10))
    earlier = {p.digest: p.text for version in history for p in passages(version.cells)}
    answers = read_answers(files.worksheet)
    texts, sources, entries = [], [], {}
    for passage, old in zip(english, match(english, known, earlier), strict=True):
        text, source = passage.text, UNKNOWN
        if old and not fault(passage, old.japanese.text):
            text, source = old.japanese.text, old.english
        if source != passage.digest and not needs_translation(passage):
            text, source = passage.text, passage.digest
        if source != passage.digest:
            answer = answers.get(passage.digest, "")
            given = passage.text if answer == "=" else answer
            if done and answer and not fault(passage, given):
                text, source = given, passage.digest
            else:
                if done and answer:
                    print(f"{passage.digest}: {fault(passage, given)}", file=sys.stderr)
                if old and old.english == old.japanese.digest:  # it was never Japanese
                    old, text, source = None, passage.text, UNKNOWN
                offer = old.japanese.text if old else suggestions(files).get(passage.digest, "")
                state, was = ("out of date", earlier.get(old.english, "")) if old else ("new", "")
                entries.setdefault(passage.digest, entry(passage, state, was, answer or offer))
        texts.append(text)
        sources.append(source)

    twin = make_twin(files, texts)
    japanese = passages(twin.cells)
    record = "".join(f"{a} {b.digest}\n" for a, b in zip(sources, japanese, strict=True))
    # Japanese that the twin no longer holds may be in no commit, so it is set aside.
    kept = {p.digest for p in [*japanese, *english]}
    dropped = [t.japanese.text for t in known if t.japanese.digest not in kept]
    dropped += [text for key, text in answers.items() if key not in [*sources, *entries]]
    if dropped := [text for text in dropped if not text.isascii()]:
        aside = files.worksheet.with_suffix(".unused.txt")
        before = aside.read_text(encoding="utf-8") if aside.exists() else ""
        write(aside, before + "".join(f"{text}\n\n" for text in dropped))
        print(f"Japanese that is no longer used is in {aside}")
    write(files.japanese, as_text(twin))
    write(files.record, record)
    if entries:
        write(files.worksheet, "\n".join([INSTRUCTIONS, *entries.values()]))
    else:
        files.worksheet.unlink(missing_ok=True)
    return len(entries)


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="+", type=Path, help="notebooks in book/en")
    parser.add_argument("--done", action="store_true", help="take the worksheet's Japanese")
    options = parser.parse_args(arguments)
    every = [Files(path.resolve()) for path in options.notebooks]
    for path in (files.english for files in every):
        if path.parent.name != "en" or path.suffix != ".ipynb" or not path.is_file():
            parser.error(f"{path} is not a notebook in book/en")
    unfinished = False
    for files in every:
        try:
            left = carry(files, options.done)
        except SyntaxError as error:
            sys.exit(f"{files.english.name} or its twin has a cell that is not Python: {error}")
        if left:
            print(f"{left} to translate in {files.worksheet}. Then run again with --done.")
        else:
            print(f"{files.japanese} is current. If its code changed, run tools/refresh.py on it.")
        unfinished |= options.done and left > 0
    return int(unfinished)


if __name__ == "__main__":
    sys.exit(main())
