"""Running chapters, dealing them into slides, and copying them for JupyterLab."""

import json
import subprocess
import sys

import pytest
import refresh
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from shigen._cli import main
from shigen._site import back_matter, source
from shigen._site.execute import BuildError, run_all
from shigen._site.serve import open_server
from shigen._site.slides import slides


def test_importing_shigen_loads_neither_matplotlib_nor_jupyter():
    models = [m for m in back_matter.public_modules() if "plots" not in m and "course" not in m]
    program = f"import sys, {', '.join(models)}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert {"matplotlib", "IPython", "ipywidgets", "nbformat"}.isdisjoint(loaded)


def test_a_warning_in_a_cell_fails_the_build():
    notebook = new_notebook(cells=[new_code_cell("import warnings; warnings.warn('Mind this')")])
    with pytest.raises(BuildError, match=r"(?s)chapter: Cell 1.* warned.*Mind this"):
        run_all({"chapter": notebook}, embed_explorers=True)


def test_refreshing_cannot_store_a_mismatch(tmp_path, monkeypatch):
    code = "from shigen.course import Published\nPublished('SPR', '3.216', 3.3)"
    text = source.as_text(new_notebook(cells=[new_code_cell(code)]))
    (path := tmp_path / "01.ipynb").write_text(text, encoding="utf-8")
    monkeypatch.setattr(sys, "argv", ["refresh.py", str(path)])
    with pytest.raises(SystemExit, match=r"3\.3 is not the printed 3\.216"):
        refresh.main()
    assert path.read_text(encoding="utf-8") == text


def test_cells_are_dealt_into_slides():
    def cell(text, kind, *tags):
        return new_markdown_cell(
            text, metadata={"slideshow": {"slide_type": kind}, "tags": [*tags]}
        )

    cells = [
        cell("## Idea", "slide"),
        cell("Prose with $a<b$", "notes"),
        cell("Hidden", "skip"),
        cell("See [it](02-x.ipynb)", "slide"),
        cell("Answer", None, "solution"),
    ]
    first, second = slides(new_notebook(cells=cells))
    assert first.body == ['<div class="cell"><h2>Idea</h2>\n</div>']
    assert r"\(a&lt;b\)" in first.notes[0]
    assert len(second.body) == 2
    assert "Idea" in second.body[0]
    assert 'href="../02-x.html"' in second.body[1]


def test_the_published_numbers_page_lists_every_declaration():
    notebooks = {path.stem: source.read(path) for path in source.chapters("en")}
    page = back_matter.published_numbers(notebooks)
    assert "| 3.216 | 3.2160 | matches |" in page
    assert "| 1.4664 | 1.668 | slip in the source |" in page


@pytest.mark.parametrize("language", ["en", "ja"])
def test_lab_copies_the_chapters_with_their_solutions_folded(tmp_path, language):
    assert main(["lab", str(tmp_path), "--no-serve", "--lang", language]) == 0
    assert len(list(tmp_path.glob("*.ipynb"))) == len(source.chapters("en"))
    for path in source.chapters(language):
        copy = source.read(tmp_path / path.name)
        assert not any(source.tagged(c, t) for c in copy.cells for t in ("solution", "slide-only"))
        folds = [cell for cell in copy.cells if cell.source.startswith("<details>")]
        assert len(folds) == sum(bool(fold) for fold, _ in source.reading_order(source.read(path)))
        solutions = [fold for fold in folds if source.folds()["solution"] in fold.source[:40]]
        assert path.stem.startswith("00-") or any("```python" in fold.source for fold in solutions)
        assert "Shift+Enter" in copy.cells[1].source


def test_lab_keeps_a_learners_edits_and_restores_what_is_missing(tmp_path):
    main(["lab", str(tmp_path), "--no-serve"])
    edited, removed = sorted(tmp_path.glob("*.ipynb"))[:2]
    edited.write_text("my work")
    removed.unlink()
    main(["lab", str(tmp_path), "--no-serve"])
    assert edited.read_text() == "my work"
    assert json.loads(removed.read_bytes())["cells"]


@pytest.mark.parametrize("command", ["book", "slides"])
def test_a_build_refuses_a_folder_with_other_files(tmp_path, capsys, command):
    (tmp_path / "index.html").write_text("mine")
    assert main([command, "--out", str(tmp_path), "--no-serve"]) == 1
    assert "holds other files" in capsys.readouterr().err
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [
        ("index.html", "mine")
    ]


def test_slides_alone_leave_no_dead_link(tmp_path):
    assert main(["slides", "--chapter", "1", "--out", str(tmp_path), "--no-serve"]) == 0
    page = "01-spawning-per-recruit.html"
    assert "shigen-explorer" in (tmp_path / "en/slides" / page).read_text(encoding="utf-8")
    assert "--lang en" in (tmp_path / "en" / page).read_text(encoding="utf-8")
    assert "--lang ja" in (tmp_path / "ja/slides" / page).read_text(encoding="utf-8")


def test_the_server_is_local_and_moves_off_a_busy_port(tmp_path):
    with open_server(tmp_path, 0) as first, open_server(tmp_path, first.server_port) as second:
        assert second.server_address[0] == "127.0.0.1"
        assert second.server_port != first.server_port
