"""What `pytest --nbval` needs to check these notebooks. `shigen check` says more, more briefly."""

import os
from pathlib import Path

import pytest


def pytest_configure(config):
    config.option.nbval_current_env = True  # and not another environment's "python3" kernel
    if data := os.environ.get("SHIGEN_DATA"):  # a kernel starts in its notebook's folder
        os.environ["SHIGEN_DATA"] = str(Path(data).resolve())


def pytest_collectstart(collector):
    if hasattr(collector, "skip_compare"):  # live HTML holds pictures; its text form is compared
        collector.skip_compare += ("text/html",)


def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.match("case-*.ipynb") and not os.environ.get("SHIGEN_DATA"):
            item.add_marker(pytest.mark.skip(reason="a case study needs SHIGEN_DATA"))
