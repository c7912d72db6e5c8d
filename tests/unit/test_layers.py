"""Imports run one way: core, models, plots and files, course, runs, command line."""

import ast
import subprocess
import sys
from functools import cache
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path

import pytest

import shigen

PACKAGE = Path(shigen.__file__).parent
CORE, MODELS = 0, 1
LAYERS = dict.fromkeys(["_checks", "_language", "_result", "_summary", "_mortality"], CORE)
LAYERS |= dict.fromkeys(
    ["_notes", "_yearly", "_labelled", "_peaks", "_quantiles", "_writing"], CORE
)
LAYERS |= {"plots": 2, "files": 2, "course": 3, "_site": 3, "_settings": 2}
LAYERS |= {"runs": 4, "datasets": 4, "project": 4, "_cli": 5, "__main__": 5}
TOPICS = sorted(
    {file.relative_to(PACKAGE).with_suffix("").parts[0] for file in PACKAGE.rglob("*.py")}
)


@cache
def imports(topic):
    return list(_imports(topic))


def _imports(topic):
    for file in [*PACKAGE.glob(f"{topic}.py"), *PACKAGE.glob(f"{topic}/**/*.py")]:
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("topic", TOPICS)
def test_nothing_imports_from_a_higher_layer(topic):
    layer, used = LAYERS.get(topic, MODELS), [name.split(".") for name in imports(topic)]
    ours = {parts[1] for parts in used if parts[0] == "shigen" and parts[1:]} & set(TOPICS)
    assert {name for name in ours if LAYERS.get(name, MODELS) > layer} == set()
    if layer <= MODELS:
        libraries = {parts[0] for parts in used} - sys.stdlib_module_names
        assert libraries <= {"shigen", "numpy", "scipy", "pandas"}


@pytest.mark.parametrize("topic", TOPICS)
def test_a_package_is_reached_only_by_its_public_names_or_its_internal_interface(topic):
    used = [name.split(".")[1:] for name in imports(topic) if name.startswith("shigen.")]
    inside = [parts for parts in used if parts[0] != topic and (PACKAGE / parts[0]).is_dir()]
    private = [parts for parts in inside if any(part.startswith("_") for part in parts[1:])]
    assert [".".join(parts) for parts in private if parts[1] != "_internal"] == []


@pytest.mark.parametrize("file", sorted(PACKAGE.glob("*/_internal.py")), ids=lambda f: f.parts[-2])
def test_an_internal_interface_is_short_and_all_of_it_is_used(file):
    module = f"shigen.{file.parent.name}._internal"
    names = {f"{module}.{name}" for name in import_module(module).__all__}
    assert len(names) <= 20
    assert names - {name for topic in TOPICS for name in imports(topic)} == set()


def test_the_models_load_neither_matplotlib_nor_jupyter():
    models = ", ".join(f"shigen.{t}" for t in TOPICS if t not in LAYERS and t != "__init__")
    program = f"import sys, {models}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "shigen.type1" in loaded
    assert {"matplotlib", "IPython", "ipywidgets", "nbformat"}.isdisjoint(loaded)


def test_no_module_imports_itself_through_others():
    modules = {
        ".".join(("shigen", *file.relative_to(PACKAGE).with_suffix("").parts)): file
        for file in PACKAGE.rglob("*.py")
        if file.name != "__init__.py"
    }
    graph = {}
    for name, file in modules.items():
        nodes = ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        found = [node for node in nodes if isinstance(node, ast.ImportFrom)]
        used = {node.module for node in found}
        used |= {f"{node.module}.{alias.name}" for node in found for alias in node.names}
        graph[name] = used & set(modules)
    assert len(list(TopologicalSorter(graph).static_order())) == len(modules)  # a circle raises
