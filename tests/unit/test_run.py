"""run.py, with its subprocesses recorded, and the pins."""

import os
import runpy
import subprocess
import tomllib
import venv
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]


@pytest.fixture
def run(tmp_path, monkeypatch):
    for name in ("run.py", "requirements.txt", "pyproject.toml"):
        (tmp_path / name).write_bytes((ROOT / name).read_bytes())
    monkeypatch.setattr(venv, "create", lambda folder, **_: folder.mkdir(exist_ok=True))
    monkeypatch.setattr(os, "environ", os.environ.copy())
    monkeypatch.delenv("SHIGEN_SITE", raising=False)
    return runpy.run_path(str(tmp_path / "run.py"))


def record(monkeypatch, status=0):
    calls = []
    monkeypatch.setattr(subprocess, "call", lambda call, **_: calls.append(call[2:]) or status)
    return calls


def test_a_missing_wheel_is_reported_before_anything_is_installed(run, monkeypatch):
    calls = record(monkeypatch, status=1)
    with pytest.raises(SystemExit, match="Nothing was installed"):
        run["install"](["book"])
    assert [call[1] for call in calls] == ["download"]
    calls = record(monkeypatch)
    run["install"](["book"])
    run["install"](["book"])
    assert [call[1] for call in calls] == ["download", "install", "install"]


def test_only_the_tests_install_the_test_tools(run, monkeypatch):
    calls = record(monkeypatch)
    monkeypatch.setattr(subprocess, "Popen", lambda _: SimpleNamespace(wait=lambda: 0))
    for arguments in ([], ["lab"], ["test", "--version"], [], ["test", "--quick"]):
        assert run["main"](arguments) == 0
    reader, tester = (" ".join(call) for call in calls if call[:2] == ["pip", "download"])
    assert "jupyterlab" in reader and "jupyterlab" in tester
    for tool in ("playwright", "mypy", "ruff", "pytest", "nbval"):
        assert tool in tester and tool not in reader


@pytest.mark.parametrize(
    ("arguments", "programs", "parallel"),
    [
        ([], ["shigen", "pytest"], True),
        (["--quick"], ["pytest"], True),
        (["-q", "tests/unit"], ["pytest"], False),
    ],
)
def test_only_the_full_run_builds_the_site(run, monkeypatch, arguments, programs, parallel):
    calls = record(monkeypatch)
    assert run["test"](arguments) == 0
    assert [call[0] for call in calls] == programs
    assert ("--dist=loadfile" in calls[-1]) is parallel


@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13", "3.14", "3.15"])
def test_every_dependency_has_one_pin_that_suits_it(python):
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    here = {"python_version": python, "python_full_version": f"{python}.9"}
    pins = [pin for pin in pins if not pin.marker or pin.marker.evaluate(here)]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for group in [project["dependencies"], *project["optional-dependencies"].values()]:
        for needed in map(Requirement, group):
            (pin,) = (pin for pin in pins if pin.name == canonicalize_name(needed.name))
            assert str(pin.specifier).removeprefix("==") in needed.specifier
