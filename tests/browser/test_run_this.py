"""The button "Run this" while ``shigen book`` serves, with a real browser and kernel."""

import json
import os
import re
import signal
import subprocess
import sys
from contextlib import contextmanager
from http.client import HTTPConnection
from types import SimpleNamespace

import chromium
import psutil
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from shigen._cli import main
from shigen._site import source

PATIENCE = 180_000  # milliseconds
CARELESS = {  # a user's own settings for Jupyter, which must not apply
    "ServerApp": {"allow_origin": "*", "allow_remote_access": True, "disable_check_xsrf": True},
    "IdentityProvider": {"token": ""},
}


def exercise(number):
    starter = f"answer = ...  # {number} times the weight\ncheck_result({number}, answer)"
    return [
        new_markdown_cell(f"### Exercise {number}\n\n" + "A long text.\n\n" * 30),
        new_code_cell(f"check_answer('Weight', {number} * weight, exercise={number})"),
        new_code_cell(starter, metadata={"tags": ["starter"]}),
        new_markdown_cell("The solution.", metadata={"tags": ["solution"]}),
    ]


def write_course(folder):
    """Three short chapters. The build of the last waits for the file named in GATE."""
    assert main(["source", str(folder)]) == 0
    setup = "from shigen.course import check_answer, check_result, setup\nsetup()\nweight = 7"
    setup += "\nimport ipywidgets\nipywidgets.IntSlider()"
    gate = "import os, time\nwhile not os.path.exists(os.environ['GATE']): time.sleep(0.1)"
    chapters = {"21-new": setup, "22-old": setup, "23-slow": f"{gate}\n{setup}"}
    for name, code in chapters.items():
        cells = [
            new_markdown_cell(f"# {name}\n\n## Exercises"),
            new_code_cell(code),
            *exercise(1),
            *exercise(2),
        ]
        kernel = {"name": "python3", "display_name": "Python 3"}
        notebook = new_notebook(cells=cells, metadata={"kernelspec": kernel})
        (folder / f"book/en/{name}.ipynb").write_text(source.as_text(notebook), encoding="utf-8")
    files = [{"file": name} for name in chapters]
    contents = {
        "format": "jb-book",
        "root": "index",
        "parts": [{"caption": "A", "chapters": files}],
    }
    (folder / "_toc.yml").write_text(json.dumps(contents))
    for page in folder.glob("book/en/*.md"):
        page.unlink()
    (folder / "book/en/index.md").write_text("# Front\n")


@contextmanager
def serving(folder):
    """``shigen book``, as soon as it has printed its address."""
    write_course(folder / "course")
    (folder / "jupyter_server_config.json").write_text(json.dumps(CARELESS))
    environment = os.environ | {"GATE": str(folder / "gate")}
    environment |= dict.fromkeys(["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"], str(folder))
    command = [sys.executable, "-m", "shigen", "book", "--from", "course", "--out", "site"]
    with psutil.Popen(
        command, cwd=folder, env=environment, stdout=subprocess.PIPE, start_new_session=True
    ) as process:
        try:
            line = process.stdout.readline().decode()
            found = re.search(r"(http://127\.0\.0\.1:(\d+)/)\S+\?token=(\w+)", line)
            printed, home, port, token = found.group(0, 1, 2, 3)
            yield SimpleNamespace(
                folder=folder, process=process, printed=printed, home=home, port=port, token=token
            )
        finally:
            (folder / "gate").touch()
            if process.poll() is None:
                process.kill()


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("reader")) as served:
        yield served


@contextmanager
def reading(browser, address):
    with browser.new_context() as context:
        context.set_default_timeout(PATIENCE)
        page = context.new_page()
        page.goto(address)
        yield page


def ask(book, method, path, **headers):
    """The status and the body of one request to the server."""
    connection = HTTPConnection("127.0.0.1", int(book.port), timeout=60)
    connection.request(method, path, headers=headers)
    with connection.getresponse() as response:
        return response.status, response.read()


def kernels(book):
    return json.loads(ask(book, "GET", f"/jupyter/api/kernels?token={book.token}")[1])


def press(page, button):
    """Press a button, and return JupyterLab's new tab."""
    with page.context.expect_page() as opened:
        page.locator(button).click()
    return opened.value


def answer(lab, marker, code):
    """Wait until the cell with `marker` is the active one, then type `code` there and run it."""
    cell = lab.locator(".jp-Notebook:visible .jp-Cell.jp-mod-active", has_text=marker)
    expect(cell).to_be_in_viewport(timeout=PATIENCE)
    cell.locator(".cm-content").fill(code)
    lab.keyboard.press("Control+Enter")
    return lab.locator(".jp-Notebook:visible .jp-Cell.jp-mod-active .jp-OutputArea")


def test_another_site_can_neither_start_nor_reach_a_kernel(browser, book, tmp_path):
    before, start = kernels(book), "/jupyter/api/kernels"
    assert ask(book, "POST", start)[0] == 403
    assert ask(book, "GET", "/jupyter/run/en/21-new.ipynb")[0] == 302
    assert not (book.folder / "shigen-lab/en").exists()
    for path in (f"{start}?token={book.token}", "/en/index.html"):
        assert ask(book, "GET", path)[0] == 200
        assert ask(book, "GET", path, Host=f"other.example:{book.port}")[0] == 403
    assert ask(book, "GET", "/../jupyter_server_config.json")[0] == 404

    # Another port of this computer is the hardest case: the browser sends it the same cookies.
    (tmp_path / "index.html").write_text("<title>Another site</title>")
    with reading(browser, book.printed) as page, chromium.served(tmp_path) as other:
        assert page.evaluate(f"fetch('{start}').then(reply => reply.status)") == 200
        page.goto(other)
        target = book.home + start[1:]
        page.evaluate(
            f"fetch('{target}', {{method: 'POST', mode: 'no-cors', credentials: 'include'}})"
        )
        page.evaluate(f"location = '{book.home}jupyter/lab/tree/en/21-new.ipynb'")
        page.wait_for_url("**/jupyter/login*")
        assert kernels(book) == before

        kernel = json.loads(ask(book, "POST", f"{start}?token={book.token}")[1])["id"]
        connect = """address => new Promise(done => Object.assign(new WebSocket(address),
            {onopen: () => done(true), onerror: () => done(false)}))"""
        for origin, allowed in ((other, False), (book.home + "en/index.html", True)):
            page.goto(origin)
            socket = f"{target.replace('http', 'ws')}/{kernel}/channels"
            assert page.evaluate(connect, socket) is allowed


def test_the_first_chapter_is_shown_while_the_rest_is_built(browser, book):
    with reading(browser, book.printed) as page:
        assert page.url == f"{book.home}en/index.html"
        page.goto(f"{book.home}en/21-new.html")
        expect(page.locator("article")).to_contain_text("answer = ...")
        expect(page.locator("article")).not_to_contain_text("three dots")
        page.goto(f"{book.home}en/23-slow.html")
        expect(page.locator("body")).to_contain_text("still being built")
        (book.folder / "gate").touch()
        expect(page.locator("article")).to_contain_text("Exercise 2", timeout=PATIENCE)
    assert book.process.stdout.readline().startswith(b"Built")
    built = (file for file in (book.folder / "site").rglob("*") if file.is_file())
    assert not any(book.token.encode() in file.read_bytes() for file in built)


def test_the_buttons_lead_to_a_running_chapter_and_a_checked_answer(browser, book):
    with reading(browser, book.printed) as page:
        page.goto(f"{book.home}en/21-new.html")
        lab = press(page, ".shigen-links .shigen-run")
        expect(lab.locator(".noUi-handle")).to_be_visible(timeout=PATIENCE)
        page.locator(".shigen-run[data-exercise='1']").click()
        output = answer(lab, "1 times", "check_result(1, weight)\nweight = 2 * weight")
        expect(output).to_contain_text("Right.", timeout=PATIENCE)
        lab.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex = 0")

        # The same tab serves again, and what the kernel has run is not run twice.
        page.locator(".shigen-run[data-exercise='2']").click()
        output = answer(lab, "2 times", "print(weight)")
        expect(output).to_have_text("14", timeout=PATIENCE)
        assert len(page.context.pages) == 2


def test_an_earlier_copy_is_opened_as_it_is(browser, book):
    (book.folder / "gate").touch()
    cells = [
        new_markdown_cell("# My notes"),
        new_code_cell("an_unfinished_thought"),
        new_code_cell("weight = 8"),
        new_markdown_cell("### Exercise 1"),
        new_code_cell("# Your answer"),
    ]
    kernel = {"name": "python3", "display_name": "Python 3"}
    text = source.as_text(new_notebook(cells=cells, metadata={"kernelspec": kernel}))
    (copy := book.folder / "shigen-lab/en/22-old.ipynb").parent.mkdir(exist_ok=True)
    copy.write_text(text, encoding="utf-8")
    with reading(browser, book.printed) as page:
        page.goto(f"{book.home}en/22-old.html")
        lab = press(page, ".shigen-run[data-exercise='1']")
        for warning in ("has no starter", "an_unfinished_thought"):
            expect(lab.locator(".jp-toast-message", has_text=warning)).to_be_visible(
                timeout=PATIENCE
            )
        assert copy.read_text(encoding="utf-8") == text
        expect(answer(lab, "Your answer", "print(weight)")).to_have_text("8", timeout=PATIENCE)


def test_ctrl_c_ends_the_server_and_its_kernels(book):
    (book.folder / "gate").touch()  # a build lets the chapters that it is running finish
    ask(book, "POST", f"/jupyter/api/kernels?token={book.token}")
    started = book.process.children(recursive=True)
    assert any("ipykernel_launcher" in child.cmdline() for child in started)
    # Windows and a shell's background jobs cannot be sent Ctrl+C, and all must end even so.
    if os.name == "nt" or signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        book.process.kill()
    else:
        os.killpg(book.process.pid, signal.SIGINT)
        assert book.process.wait(60) == 130
    _, left = psutil.wait_procs(started, timeout=30)
    assert [child for child in left if child.status() != psutil.STATUS_ZOMBIE] == []
