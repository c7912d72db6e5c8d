"""One Jupyter Server for a built site and, under ``/jupyter/``, the reader's own notebooks.

The pages are open to this computer. All that runs code needs the server's token, which the
printed address carries and which the browser then holds as a cookie.
"""

import os
import secrets
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from jupyter_server.auth.decorator import allow_unauthenticated
from jupyter_server.auth.identity import PasswordIdentityProvider
from jupyter_server.base.handlers import FileFindHandler, JupyterHandler
from jupyterlab.commands import get_user_settings_dir
from jupyterlab.labapp import LabApp
from tornado.ioloop import PeriodicCallback
from tornado.web import HTTPError, RequestHandler, authenticated

from shigen import set_language
from shigen._site import assets, lab, source


class OwnPagesOnly(PasswordIdentityProvider):
    """Jupyter's token and cookie, void in a request that another site has caused.

    Otherwise a link on that site could open a notebook, and so start a kernel.
    """

    def get_user(self, handler: RequestHandler) -> Any:
        foreign = handler.request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
        return None if foreign else super().get_user(handler)


class _Site(FileFindHandler):
    """The built files. While a build runs, a page that it has not reached says so."""

    _static_paths: dict[str, str] = {}  # not shared with Jupyter's own files  # noqa: RUF012

    @allow_unauthenticated
    async def get(self, path: str, include_body: bool = True) -> None:
        site, since = self.settings["site"], self.settings["building_since"]
        page = Path(os.path.normpath(site / path))
        language = "ja" if path.startswith("ja/") else "en"
        if not page.is_relative_to(site):
            raise HTTPError(404)
        if "token" in self.request.arguments:  # the cookie is set, so the address can lose it
            self.redirect(f"/{self.request.path.lstrip('/')}")
        elif path == f"{language}/_static/run.js":
            self.set_header("Content-Type", "text/javascript")
            self.set_header("Cache-Control", "no-store")
            self.write(Path(__file__).with_name("templates").joinpath("run.js").read_bytes())
        elif page.is_dir():
            self.redirect(f"/{(page / 'index.html').relative_to(site).as_posix()}")
        elif since and page.suffix == ".html" and not _is_newer(page, since):
            set_language(language)
            self.write(assets.filled("building.html", language))
        else:
            await super().get(path, include_body)


def _is_newer(file: Path, time: float) -> bool:
    return file.exists() and file.stat().st_mtime >= time


class _Run(JupyterHandler):
    """Leads to the reader's copy of a chapter, and first makes it if there is none."""

    @authenticated
    def get(self, language: str, name: str) -> None:
        if name not in [path.name for path in source.chapters(language)]:
            raise HTTPError(404)
        folder = self.settings["copies"] / language
        if not (folder / name).exists():
            set_language(language)
            lab.copy_course(folder, language)
        self.redirect(self.request.path.replace("/run/", "/lab/tree/", 1))


def run(site: Path, copies: Path, language: str, port: int, parent: Connection) -> None:
    """Serve until `parent` closes.

    It is sent the port and the token. It sends the time at which a build began, then 0 at its end.
    """
    own_settings, token = get_user_settings_dir(), secrets.token_hex(24)
    with lab.defaults(language) as config:
        # The user's own server settings are not read, since they might open it to others.
        os.environ.update(JUPYTER_CONFIG_DIR=config, JUPYTER_CONFIG_PATH=config)
        os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # the kernel must be this Python
        options = {
            "ServerApp.ip": "127.0.0.1",
            "ServerApp.port": port,
            "ServerApp.base_url": "/jupyter/",
            "ServerApp.root_dir": copies,
            "ServerApp.allow_remote_access": False,  # refuses any other Host header
            "ServerApp.allow_root": True,  # a container often has no other user
            "ServerApp.log_level": "ERROR",
            "ServerApp.identity_provider_class": f"{__name__}.OwnPagesOnly",
            "IdentityProvider.token": token,
            "IdentityProvider.cookie_options": "samesite=Strict",
            "LabApp.log_level": "ERROR",
            "LabApp.open_browser": False,
            "LabApp.extension_manager": "readonly",  # the other one asks PyPI for its list
            "LabApp.expose_app_in_browser": True,  # for run.js
            "LabApp.user_settings_dir": own_settings,
            "LabApp.workspaces_dir": config,
        }
        server = LabApp.initialize_server([f"--{key}={value}" for key, value in options.items()])
        settings = server.web_app.settings
        settings.update(site=site, copies=copies, building_since=parent.recv())
        files = {"path": [str(site)], "no_cache_paths": ["/"]}
        routes = [(r"/jupyter/run/(en|ja)/(.+)", _Run), (r"/(?!jupyter\b)(.*)", _Site, files)]
        server.web_app.add_handlers(".*", routes)

        def listen() -> None:
            try:
                if parent.poll():
                    settings["building_since"] = parent.recv()
            except (EOFError, OSError):
                listening.stop()
                server.stop()

        (listening := PeriodicCallback(listen, 200)).start()
        parent.send((server.port, token))
        server.start()
