"""Time from a newcomer's ``python run.py`` to the first page, for this checkout and an earlier one.

Each is copied to a new folder, and both are started together, so that they meet the same load and
the same cache of pip's. With `--in-turn` each has the machine to itself. The target is half of the
earlier time, and the exit status is 1 if it is missed. It needs Linux or macOS, and the network.

Run: python benchmarks/first_page.py EARLIER_CHECKOUT [--in-turn]
"""

import os
import re
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import ProxyHandler, build_opener

import psutil

LEFT_OUT = shutil.ignore_patterns(".*", "_build", "shigen-lab", "__pycache__")


def first_page(checkout: Path) -> tuple[float, float, float]:
    """Seconds by the clock and of CPU until the printed address gives a page, and MB installed."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    with TemporaryDirectory() as folder:
        copy = shutil.copytree(checkout, Path(folder, "shigen"), ignore=LEFT_OUT)
        start = time.perf_counter()
        with psutil.Popen(
            [sys.executable, "run.py"],
            cwd=copy,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
            start_new_session=True,
        ) as run:
            try:
                found = (re.search(r"http://127\.0\.0\.1:[^\s?]+", line) for line in run.stdout)
                with build_opener(ProxyHandler({})).open(next(filter(None, found))[0]) as page:
                    assert b"<article" in page.read()
                clock = time.perf_counter() - start
                cpu = sum(sum(each.cpu_times()[:4]) for each in [run, *run.children(True)])
            finally:
                os.killpg(run.pid, signal.SIGTERM)
                run.wait()
        files = (file for file in (copy / ".venv").rglob("*") if file.is_file())
        return clock, cpu, sum(file.lstat().st_size for file in files) / 1e6


if __name__ == "__main__":
    checkouts = {"now": Path(__file__).parents[1], "earlier": Path(sys.argv[1])}
    with ThreadPoolExecutor(1 if "--in-turn" in sys.argv else 2) as pool:
        now, earlier = results = list(pool.map(first_page, checkouts.values()))
    for name, (clock, cpu, size) in zip(checkouts, results, strict=True):
        print(f"{name:8}{clock:6.0f} s by the clock{cpu:6.0f} s of CPU{size:6.0f} MB")
    print(f"Ratio: {now[0] / earlier[0]:.2f} by the clock, {now[1] / earlier[1]:.2f} of CPU")
    sys.exit(now[0] > earlier[0] / 2)
