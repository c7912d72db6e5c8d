"""Settings shared by the tests and the docstring examples."""

import os

import matplotlib as mpl
import matplotlib.pyplot as plt
import pytest
from hypothesis import settings

import shigen

mpl.use("agg")
settings.register_profile("quick", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def _leave_no_state():
    yield
    shigen.set_language("en")
    plt.close("all")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """With SHIGEN_NO_SKIPS set, as in CI, a test that skips has failed."""
    report = yield
    if report.skipped and os.environ.get("SHIGEN_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"May not skip: {report.longrepr}"
    return report
