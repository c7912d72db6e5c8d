"""Serves a built site to this computer alone."""

import multiprocessing
import signal
import sys
import time
import webbrowser
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import quote

from shigen._language import tr

USUAL_PORT = 8000


class _Handler(SimpleHTTPRequestHandler):
    # Windows' registry can call a script plain text, which browsers refuse to run.
    extensions_map = {".js": "text/javascript"}  # noqa: RUF012

    def log_message(self, format: str, *args: object) -> None:
        """Keep the terminal quiet."""


class _Server(ThreadingHTTPServer):
    request_queue_size = 64
    allow_reuse_address = sys.platform != "win32"  # there it would share a port that is in use

    def handle_error(self, request: object, client_address: object) -> None:
        """A browser that leaves a page drops its connections, and that is no fault."""
        if not isinstance(sys.exception(), ConnectionError):
            print(f"shigen: {sys.exception()}", file=sys.stderr)


def open_server(folder: Path, port: int) -> ThreadingHTTPServer:
    """A server on `port`, or on any free one if that is taken."""
    handler = partial(_Handler, directory=str(folder))
    try:
        return _Server(("127.0.0.1", port), handler)
    except OSError:
        return _Server(("127.0.0.1", 0), handler)


def serve(folder: Path, page: str) -> None:
    """Serve the files alone, until interrupted."""
    with open_server(folder, USUAL_PORT) as server:
        _announce(f"http://127.0.0.1:{server.server_port}/{page}")
        server.serve_forever()


@contextmanager
def serving_with_lab(site: Path, copies: Path, language: str) -> Iterator[Callable[[str], None]]:
    """Serve `site` while it is built, with JupyterLab on `copies`, and then until interrupted.

    Gives a function that shows the reader a page. The server is a process of its own. It stops,
    with its kernels, when this one closes their pipe or dies.
    """
    spawn = multiprocessing.get_context("spawn")
    pipe, far_end = spawn.Pipe()
    server = spawn.Process(target=_lab, args=(site.resolve(), copies.resolve(), language, far_end))
    server.start()
    far_end.close()

    def show(page: str) -> None:
        try:
            port, token = pipe.recv()
        except (EOFError, OSError):
            raise OSError(tr("JupyterLab did not start. The messages above say why.")) from None
        _announce(f"http://127.0.0.1:{port}/{quote(page)}?token={token}")

    try:
        pipe.send(time.time())
        yield show
        with suppress(OSError):  # the reader may have shut it down from its menu
            pipe.send(0)
        while server.is_alive():
            time.sleep(0.2)  # on Windows, Ctrl+C cannot interrupt a join
    finally:
        pipe.close()
        server.join()


def _lab(site: Path, copies: Path, language: str, parent: Any) -> None:
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the parent, which then stops us
    from shigen._site import live

    with suppress(EOFError, ConnectionError):  # the parent has ended already
        live.run(site, copies, language, USUAL_PORT, parent)


def _announce(address: str) -> None:
    """Print the address. From a terminal, also open it in the browser."""
    print(tr("Serving at {address} (Ctrl+C stops it)", address=address), flush=True)
    if sys.stdout.isatty():
        webbrowser.open(address)
