"""What a published site offers: its links, the branch that they open, and its notebooks."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
import yaml
from IPython.core.inputtransformer2 import TransformerManager

from shigen import InputError, set_language
from shigen._site import launch, pages, source

ROOT = Path(__file__).parents[2]
NAME = "16-your-own-stock"


def chapter(language="en"):
    return source.read_numbered(source.edition(language) / f"{NAME}.ipynb")


@pytest.mark.parametrize(
    "address",
    ["a-b/c.d", "https://github.com/a-b/c.d/", "github.com/a-b/c.d", "git@github.com:a-b/c.d.git"],
)
def test_a_repository_is_read_in_its_usual_forms(address):
    assert launch.repository_of(address) == "a-b/c.d"


@pytest.mark.parametrize(
    "address",
    ["shigen", "https://gitlab.com/a/b", "github.com/a", "a/b/tree/main", 'a/b" c', "a/$b"],
)
def test_any_other_address_is_refused(address):
    with pytest.raises(InputError, match="--repository must be like"):
        launch.repository_of(address)


def installs(repository, *missing):
    """The arguments that a notebook's first cell gives pip, if these modules are missing."""
    cells = launch.standalone(chapter(), "en", repository).cells
    code = next(cell.source for cell in cells if cell.cell_type == "code")
    calls = []
    shell = SimpleNamespace(run_line_magic=lambda _, line: calls.append(line))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("importlib.util.find_spec", lambda name: name not in missing)
        exec(TransformerManager().transform_cell(code), {"get_ipython": lambda: shell})
    return calls


def test_a_notebook_installs_only_what_it_lacks_and_never_shigen_by_name():
    assert installs("a/b") == installs("") == []
    assert installs("a/b", "shigen") == [
        'install --quiet "shigen[notebook] @ https://github.com/a/b/archive/HEAD.zip"'
    ]
    assert installs("", "ipywidgets") == ["install --quiet ipywidgets mdit-py-plugins"]
    with pytest.raises(ModuleNotFoundError, match=r'pip install "\.\[notebook\]"'):
        installs("", "shigen")


def test_a_notebooks_links_to_files_lead_to_the_repository():
    text = "".join(cell.source for cell in launch.standalone(chapter(), "en", "a/b").cells)
    assert not re.search(r"\]\((?!https:)[^)]*\.(csv|xlsx|md)", text)
    linked = re.findall(r"\]\(https://github\.com/a/b/blob/HEAD/([^)#]+)", text)
    assert linked and all((ROOT / path).exists() for path in linked)


def test_without_an_address_the_panel_says_how_to_install():
    panel = pages._launch_panel(NAME, "en", "")
    assert "python run.py" in panel and "https://" not in panel


def test_the_workflow_publishes_the_notebooks_that_the_links_open(tmp_path):
    if os.name == "nt" or not shutil.which("git"):
        pytest.skip("the workflow's step needs bash and git")
    site, job, remote = (tmp_path / name for name in ("site", "job", "remote"))
    jobs = yaml.safe_load((ROOT / ".github/workflows/publish.yml").read_bytes())["jobs"]
    assert any("--repository" in step.get("run", "") for step in jobs["build"]["steps"])
    panels = ""
    for language in ("en", "ja"):
        set_language(language)
        launch.write_notebooks({NAME: chapter(language)}, language, site, "a/b")
        panels += pages._launch_panel(NAME, language, "a/b")
    shutil.make_archive(job / "artifact", "tar", site)
    subprocess.run(["git", "init", "--quiet", "--bare", remote], check=True)
    github = {"REMOTE": str(remote), "GITHUB_ACTOR": "publisher", "GITHUB_SHA": "0"}
    step = jobs["notebooks"]["steps"][-1]["run"]
    subprocess.run(["bash", "-ec", step], cwd=job, env=os.environ | github, check=True)

    def published(branch, path):
        return subprocess.check_output(["git", "-C", remote, "show", f"{branch}:{path}"])

    colab = re.findall(r'colab\.research\.google\.com/github/a/b/blob/([^/]+)/([^"]+)', panels)
    binder = re.findall(r'mybinder\.org/v2/gh/a/b/([^?]+)\?urlpath=lab/tree/([^"]+)', panels)
    assert len(colab) == len(binder) == 2
    for branch, path in colab + binder:
        assert b"%pip install" in published(branch, path)
        assert published(branch, "binder/requirements.txt").startswith(b"shigen[notebook] @ https")


def test_the_course_names_its_extra_when_that_is_missing():
    program = "import sys; sys.modules['ipywidgets'] = None; import shigen.course"
    error = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stderr
    assert 'pip install ".[notebook]"' in error.splitlines()[-1]
