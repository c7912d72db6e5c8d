"""The outputs of a build's own run are the stored ones. This takes the place of a run by nbval."""

import os
from pathlib import Path

import pytest
from nbformat.v4 import new_code_cell, new_output

from shigen._site import source
from shigen._site.outputs import has_changed, texts

FOLDER = os.environ.get("SHIGEN_RUNS")
RUNS = sorted(Path(FOLDER).glob("*/*.ipynb")) if FOLDER else []


def test_a_changed_output_is_seen():
    def cell(printed, shown):
        outputs = [new_output("stream", text=part) for part in printed]
        return new_code_cell(outputs=[*outputs, new_output("display_data", {"text/plain": shown})])

    stored = cell(["3.2\n"], "42")
    assert not has_changed(stored, cell(["3.2", "\n"], "42"))
    assert has_changed(stored, cell(["3.3\n"], "42"))
    assert has_changed(stored, cell(["3.2\n"], "43"))


if RUNS:  # with no build, nbval runs the notebooks, so nothing is skipped

    @pytest.mark.parametrize("run", RUNS, ids=lambda p: f"{p.parent.name}/{p.stem}")
    def test_the_build_gave_the_stored_outputs(run):
        notebooks = source.read(source.edition(run.parent.name) / run.name), source.read(run)
        code = ([cell for cell in each.cells if cell.cell_type == "code"] for each in notebooks)
        for stored, fresh in zip(*code, strict=True):
            assert fresh.source == stored.source, "the build is of an older notebook"
            assert texts(fresh) == texts(stored), stored.source
            assert not has_changed(stored, fresh), stored.source
