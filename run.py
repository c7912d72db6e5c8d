"""Install Shigen into .venv, then use it. Needs nothing but Python 3.11 to 3.15.

python run.py                 build the book and serve it
python run.py test            add the test tools, and run every test
python run.py test --quick    run those that take about a minute in all
python run.py test ARGS       run `pytest ARGS`
python run.py ARGS            run `shigen ARGS`
"""

import hashlib
import os
import platform
import subprocess
import sys
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# A file's tests stay in one process: a notebook's cells must, and fixtures are then made once.
PARALLEL = ["--numprocesses=auto", "--maxprocesses=8", "--dist=loadfile"]
NO_BUILD = {"--quick", "--help", "-h", "--version"}
NO_WHEEL = """
Nothing was installed: pip could not fetch the package that it names above, ready-built for
Python {python} on {system}.
If the network is down, run this again when it is back. Otherwise delete {folder},
and run this with a standard 64-bit Python from 3.12 to 3.15, on Windows, on macOS 14 or later,
or on Linux with glibc 2.28 or later."""


def pip(*arguments: str) -> int:
    return subprocess.call([PYTHON, "-m", "pip", *arguments], cwd=ROOT, stdout=sys.stderr)


def install(extras: list[str]) -> None:
    """Make the environment, unless it has these extras already, for these pins and this folder."""
    import tomllib  # an older Python lacks it, and must get as far as being told so

    pins = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    wanted = [hashlib.sha256(pins + bytes(ROOT)).hexdigest(), *extras]
    stamp = ENVIRONMENT / "shigen-installed"
    if stamp.exists() and set(wanted) <= set(stamp.read_text().split()):
        return
    print(f"Installing into {ENVIRONMENT}. This takes a minute or two, once.", file=sys.stderr)
    venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needed = project["dependencies"]
    for extra in extras:
        needed += project["optional-dependencies"][extra]
    # Every wheel is fetched before any is installed, and nothing is ever built from source.
    with TemporaryDirectory() as wheels:
        pinned = ["--only-binary=:all:", "--constraint=requirements.txt", *needed]
        if pip("download", "--dest", wheels, *pinned):
            here = {"python": platform.python_version(), "system": platform.platform()}
            sys.exit(NO_WHEEL.format(folder=ENVIRONMENT, **here))
        # Most modules are never imported. Python compiles the others when it first needs them.
        failed = pip("install", "--no-index", "--no-compile", "--find-links", wheels, *pinned)
    if failed or pip("install", "--no-deps", "-e", "."):
        sys.exit("The installation failed. Mend what pip reports above, then run this again.")
    stamp.write_text(" ".join(wanted))


def test(arguments: list[str]) -> int:
    """Run pytest. With options alone, run the whole suite, or its quick part, on all cores."""
    pytest = [PYTHON, "-m", "pytest"]
    if not all(argument.startswith("-") for argument in arguments):
        return subprocess.call([*pytest, *arguments], cwd=ROOT)
    environment = dict(os.environ)
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        if "SHIGEN_SITE" not in environment and NO_BUILD.isdisjoint(arguments):
            # One build serves the browser tests, and its run of each notebook is checked too.
            site = str(Path(folder, "site"))
            environment.update(SHIGEN_SITE=site, SHIGEN_RUNS=str(Path(folder, "runs")))
            build = [PYTHON, "-m", "shigen", "book", "--lang", "all", "--out", site, "--no-serve"]
            if status := subprocess.call(build, cwd=ROOT, env=environment):
                return status
        return subprocess.call([*pytest, *PARALLEL, *arguments], cwd=ROOT, env=environment)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Shigen needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each kernel would compile them again
    if arguments[:1] == ["test"]:
        install(["book", "dev"])
        return test(arguments[1:])
    install(["book"])
    process = subprocess.Popen([PYTHON, "-m", "shigen", *(arguments or ["book"])])
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            pass  # the command gets Ctrl+C too, and stops what it has started


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
