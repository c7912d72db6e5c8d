"""Drives Chromium over a built site, for the browser tests and for previews."""

import os
import re
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from shigen._site.serve import open_server

SLIDE = {"width": 1280, "height": 720}

# What sticks out of the slide's frame, or out of its own box, as a list of descriptions.
_OVERFLOW = """() => {
  const frame = Reveal.getCurrentSlide().querySelector(".frame");
  const edge = frame.getBoundingClientRect();
  const faults = [];
  const inner = "svg *, mjx-math *, mjx-assistive-mml, mjx-assistive-mml *";
  for (const node of frame.querySelectorAll(`:not(${inner})`)) {
    const box = node.getBoundingClientRect();
    const over = Math.max(
      box.bottom - edge.bottom + 16, box.right - edge.right + 16, edge.top - box.top,
      node.matches(".cell, .shigen-explorer") ? node.scrollHeight - node.clientHeight - 12 : 0);
    if (box.width && over > 0) faults.push(`${node.localName} by ${Math.ceil(over)} px`);
  }
  return faults.slice(0, 2);
}"""

_PROSE = """() => {
  const copy = document.querySelector("main, .slides").cloneNode(true);
  const literal = "pre, code, script, mjx-container, .shigen-summary, .sig, #jb-print-docs-body";
  copy.querySelectorAll(`${literal}, .field-list strong`).forEach(node => node.remove());
  return copy.textContent;
}"""


def find_chromium() -> str | None:
    """The browser that SHIGEN_CHROMIUM names, or else one on the PATH."""
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return os.environ.get("SHIGEN_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def launched() -> Iterator[Browser]:
    """A headless Chromium that can reach no other computer."""
    offline = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=find_chromium(), args=[*offline, "--disable-quic"]
        )


@contextmanager
def served(folder: Path) -> Iterator[str]:
    """The address at which `folder` is served meanwhile."""
    with open_server(folder, 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


def watch(page: Page, address: str) -> list[str]:
    """Block requests beyond `address`. Returns a list that collects them, and all errors."""
    faults: list[str] = []
    page.set_default_timeout(120_000)
    page.route(
        lambda url: not url.startswith(address),
        lambda route: (faults.append(f"outside request: {route.request.url}"), route.abort()),
    )
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on(
        "console",
        lambda line: (
            faults.append(f"{line.text} {line.location}") if line.type == "error" else None
        ),
    )
    return faults


def visit(page: Page, url: str) -> None:
    """Open a page or a deck, and wait for its maths and its explorers."""
    page.goto(url)
    page.evaluate("window.MathJax?.startup?.promise")
    page.wait_for_function("!document.querySelector('.shigen-explorer:not(.ready)')")
    page.wait_for_function("!window.Reveal || Reveal.isReady()")
    page.evaluate("document.fonts.ready")


def settle(page: Page) -> None:
    """Wait until explorers have redrawn for their new size."""
    page.evaluate(
        "async () => { for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame) }"
    )


def unrendered(page: Page) -> list[str]:
    """TeX or Markdown that is left as text, and maths that MathJax did not understand."""
    left = re.findall(r".{0,30}(?:\$|\\[(\[a-z]|\*\*|\]\(|```).{0,30}", page.evaluate(_PROSE))
    return left + page.locator("mjx-merror, mjx-mtext[style*='red']").all_text_contents()


def each_slide(page: Page) -> Iterator[tuple[int, list[str]]]:
    """Show each slide in turn with all its fragments, giving its number and what overflows."""
    for index in range(page.evaluate("Reveal.getTotalSlides()")):
        page.evaluate("index => Reveal.slide(index, 0, 99)", index)
        settle(page)
        yield index + 1, page.evaluate(_OVERFLOW)
