"""Serves a built site to this computer alone."""

import sys
import webbrowser
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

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
    """Serve until interrupted. From a terminal, also open `page` in the browser."""
    with open_server(folder, USUAL_PORT) as server:
        address = f"http://127.0.0.1:{server.server_port}/{page}"
        print(tr("Serving at {address} (Ctrl+C stops it)", address=address), flush=True)
        if sys.stdout.isatty():
            webbrowser.open(address)
        server.serve_forever()
