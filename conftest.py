"""Settings shared by the tests, the docstring examples and the notebooks."""

import os
from collections import Counter
from pathlib import Path

import matplotlib as mpl
import matplotlib.pyplot as plt
import pytest
from hypothesis import settings

import shigen

ROOT = Path(__file__).parent
SLOW = ROOT / "tests" / "slow.txt"
NEVER_QUICK = ("book/", "tests/browser/", "tests/third_party/")
ALWAYS_QUICK = (  # what any small change can break: translations, and what is public
    "tests/book/test_editions.py",
    "tests/unit/test_labels.py",
    "tests/unit/test_promise.py::test_every_promised_name",
)
QUICK_SECONDS = 55  # summed over the tests; two cores need about a minute, with their start

mpl.use("agg")
settings.register_profile("quick", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("quick")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out what takes long")
    parser.addoption("--list-slow", action="store_true", help="rewrite tests/slow.txt")


def pytest_configure(config):
    if config.getoption("numprocesses", None):  # the workers and their kernels inherit these
        for library in ("OMP_NUM", "OPENBLAS_NUM", "MKL_NUM", "VECLIB_MAXIMUM"):
            os.environ[f"{library}_THREADS"] = "1"
    if data := os.environ.get("SHIGEN_DATA"):  # a kernel starts in its notebook's folder
        os.environ["SHIGEN_DATA"] = str(Path(data).resolve())


def pytest_ignore_collect(collection_path, config):
    if config.getoption("quick") and collection_path in [ROOT / name for name in NEVER_QUICK]:
        return True
    return None


def pytest_collection_modifyitems(config, items):
    slow = SLOW.read_text(encoding="utf-8").split()
    kept, left_out = [], []
    for item in items:
        file, function = item.nodeid.partition("::")[0], _function(item.nodeid)
        is_slow = file.startswith(NEVER_QUICK) or file in slow or function in slow
        leave_out = (is_slow and config.getoption("quick")) or _run_by_the_build(item.path)
        (left_out if leave_out else kept).append(item)
    config.hook.pytest_deselected(items=left_out)
    items[:] = kept


def pytest_collection_finish():
    os.environ.pop("SHIGEN_RUNS", None)  # or a test's own small build would overwrite the runs


def _run_by_the_build(path):
    """Whether tests/test_built_outputs.py checks this notebook, so that nbval need not run it."""
    runs = os.environ.get("SHIGEN_RUNS")
    return runs and path.suffix == ".ipynb" and Path(runs, path.parent.name, path.name).exists()


def _function(test):
    return test.partition("[")[0]


def pytest_terminal_summary(terminalreporter, config):
    """With --list-slow, list the slowest tests, until the rest fit into a quick run."""
    if not config.getoption("list_slow"):
        return
    seconds = Counter()
    for outcome in ("", "passed", "failed"):  # "" holds the setting up and the tearing down
        for report in terminalreporter.getreports(outcome):
            if not report.nodeid.startswith(NEVER_QUICK):
                seconds[_function(report.nodeid)] += report.duration
    left, slow = seconds.total(), []
    for test, duration in seconds.most_common():
        if left > QUICK_SECONDS and not test.startswith(ALWAYS_QUICK):
            left -= duration
            slow.append(test)
    SLOW.write_text("".join(f"{test}\n" for test in sorted(slow)), encoding="utf-8", newline="\n")
    terminalreporter.write_line(f"Listed {len(slow)} of {len(seconds)} tests in {SLOW}")


@pytest.fixture(autouse=True)
def _leave_no_state():
    yield
    shigen.set_language("en")
    plt.close("all")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _allowing_no_skip((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _allowing_no_skip((yield))


def _allowing_no_skip(report):
    """With SHIGEN_NO_SKIPS set, as in CI, a test or a file that skips has failed."""
    if report.skipped and os.environ.get("SHIGEN_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"May not skip: {report.longrepr}"
    return report
