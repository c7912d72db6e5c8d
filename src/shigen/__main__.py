"""Lets ``python -m shigen`` stand for ``shigen``."""

from shigen._cli import main

if __name__ == "__main__":
    raise SystemExit(main())
