"""Feeds the reference cases to the tests.

``test_vpa.py`` gets each case of ``vpa.json`` as its ``case`` argument, and so on. The files come
from the folder that SHIGEN_REFERENCE names, or else from ``cases``. A missing file is an error.
"""

import json
import os
from functools import cache
from pathlib import Path

import pytest

FOLDER = Path(os.environ.get("SHIGEN_REFERENCE") or Path(__file__).parent / "cases")


@cache
def load_cases(topic):
    cases = json.loads((FOLDER / f"{topic}.json").read_text(encoding="utf-8"))
    assert cases, f"{topic}.json holds no case"
    return {case["name"]: case for case in cases}


def pytest_generate_tests(metafunc):
    if "case" in metafunc.fixturenames:
        cases = load_cases(metafunc.definition.path.stem.removeprefix("test_"))
        metafunc.parametrize("case", cases.values(), ids=cases.keys())


@pytest.fixture(scope="session")
def cases_of():
    """Another file's cases by name, as in ``cases_of("vpa")["generated-1"]``."""
    return load_cases
