"""Time and memory of `shigen type1 RUN_FILE --out`, beside those of another version of Shigen.

The target, on chub mackerel, is about 10 s on two cores and under 500 MB. For the run file, use
`shigen data chub-mackerel --out mackerel`; for the other version, `git worktree add`.

Run: python benchmarks/whole_run.py mackerel/stock.toml [OTHER/src]     (not on Windows)
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import shigen

MB = 2**20 if sys.platform == "darwin" else 2**10  # the unit of ru_maxrss differs


def measure(run_file: str, source: str) -> tuple[float, float, float]:
    """Seconds by the clock, CPU seconds, and the peak memory in MB."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "shigen", "type1", run_file, "--out", f"{folder}/out"]
        environment, start = os.environ | {"PYTHONPATH": source}, time.perf_counter()
        with subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL) as process:
            _, status, used = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"The run failed with {source}.")
        return time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss / MB


def main() -> None:
    if not sys.argv[1:]:
        sys.exit(__doc__)
    sources = [str(Path(shigen.__file__).parents[1]), *sys.argv[2:]]
    results = [measure(sys.argv[1], source) for source in sources]
    print("clock (s)  CPU (s)  CPU ratio  memory (MB)  version")
    for source, (clock, cpu, memory) in zip(sources, results, strict=True):
        print(f"{clock:9.1f} {cpu:8.1f} {cpu / results[-1][1]:10.2f} {memory:12.0f}  {source}")


if __name__ == "__main__":
    main()
