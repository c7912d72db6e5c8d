"""Reruns chapters, and says which outputs have changed and which quoted numbers are stale."""

import difflib
import os
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from shigen._language import tr
from shigen._site import outputs, source
from shigen._site.execute import faults_of, run_all
from shigen._site.quotes import Quote, doubtful_numbers, stale_numbers
from shigen._site.source import Notebook

SHOWN_LINES = 8  # of one changed output


@dataclass(frozen=True)
class Rerun:
    """A chapter as it is stored, beside a new run of it."""

    path: Path
    stored: Notebook
    fresh: Notebook

    def faults(self) -> list[str]:
        """A message for the cells that failed or warned."""
        return list(faults_of(self.fresh))

    def changes(self) -> list[str]:
        """A message for each changed output, with the old and the new lines."""
        found = []
        for place, (old, new) in enumerate(zip(self.stored.cells, self.fresh.cells, strict=True)):
            if outputs.has_changed(old, new):
                before, after = ("\n".join(outputs.texts(c)).splitlines() for c in (old, new))
                lines = [line for line in difflib.ndiff(before, after) if line[0] in "-+"]
                if len(lines) > SHOWN_LINES:
                    lines[SHOWN_LINES:] = [tr("({count} more)", count=len(lines) - SHOWN_LINES)]
                cell = source.cell_name(self.stored, place)
                found.append(
                    "\n  ".join([tr("{cell}: the output has changed.", cell=cell), *lines])
                )
        return found

    def stale(self) -> list[str]:
        """A message for each cell whose words quote numbers that the code does not give."""
        found = stale_numbers(self.stored, self.fresh)
        return list(self._by_cell(found, tr("the code does not give these numbers.")))

    def doubtful(self) -> list[str]:
        """As `stale`, for numbers that have left one output but stand in another."""
        found = doubtful_numbers(self.stored, self.fresh)
        return list(self._by_cell(found, tr("these numbers may be out of date.")))

    def _by_cell(self, found: list[tuple[int, Quote]], complaint: str) -> Iterator[str]:
        for place in dict(found):
            lines = dict.fromkeys(
                f"{q.written:>8}  … {q.context} …" for at, q in found if at == place
            )
            yield "\n  ".join([f"{source.cell_name(self.stored, place)}: {complaint}", *lines])


def can_run(path: Path) -> bool:
    """Whether a chapter has what it needs. A case study needs its data."""
    return not source.is_stored(path.stem) or bool(os.environ.get("SHIGEN_DATA"))


def rerun(paths: Sequence[Path]) -> list[Rerun]:
    """Run one edition's chapters to their ends. One that cannot run keeps its stored outputs."""
    found = [Rerun(path, source.read(path), source.read(path)) for path in paths]
    live = {each.path.stem: each.fresh for each in found if can_run(each.path)}
    if live:
        run_all(live, embed_explorers=True, beside=paths[0].parent, strict=False)
    return found


def warn_of_stale_numbers(paths: Sequence[Path], runs: dict[str, Notebook]) -> None:
    """For a build of an edited copy, which has just run the chapters."""
    reruns = (Rerun(path, source.read(path), runs[path.stem]) for path in paths)
    for each in reruns:
        if stale := each.stale():
            title = tr(
                "Warning: {path} quotes numbers that its code does not give. They are in the "
                "pages and slides as they stand. Correct them, and see shigen check.",
                path=each.path,
            )
            print(title, *stale, *each.doubtful(), "", sep="\n", file=sys.stderr)
