"""Driving the editor as a user does. The screenshot and the benchmark use this too."""

import shutil
import threading
from contextlib import contextmanager

from planum.editor.files import NamedFile
from planum.editor.server import Server

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
# Labels and keys that a trip through JavaScript or HTML would spoil.
ODD = {
    "planum": 1,
    "nodes": ["<i>&amp;</i>", [1, ["a", 2.0]], 2**70 + 1, 1.0, {"bytes": "00ff"}, None],
    "edges": [[0, 1], [1, 2], [2, 3], [3, 4], [4, 5], [5, 0], [0, 1], [3, 3]],
    "weights": [0.1, 2.0, -3.5, 1e300, 5.0, 6.0, 7.0, 0.0],
    "source": {"id": 2**64 + 1, "tags": ["é"]},
}


class Running:
    """A server on a thread of this process."""

    def __init__(self, path=None, port=0):
        self._server = Server(None if path is None else NamedFile(str(path)), port)
        self.url, self.port = self._server.url, self._server.server_port
        self.address = self._server.socket.getsockname()
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()

    def stop(self):
        self._server.shutdown()
        self._server.server_close()

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.stop()


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        yield browser
        browser.close()


def settle(page):
    """Wait until the answers are in and the picture is at rest."""
    page.evaluate(
        """async () => {
        const { state } = await import("./state.js");
        const waiting = () => !state.offline && state.analysis?.work !== state.work
            || document.querySelector(".busy, [aria-busy=true]")
            || document.getElementById("still").style.transform
            || state.overlay && document.getElementById("overlay-note").textContent === "Working…";
        const deadline = performance.now() + 30000;
        for (let calm = 0; calm < 2; calm = waiting() ? 0 : calm + 1) {
            if (performance.now() > deadline) throw new Error("the page does not come to rest");
            await new Promise(requestAnimationFrame);
        }
    }"""
    )


def visit(page, url):
    page.goto(url)
    settle(page)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    settle(page)


def places(page):
    """The middle of each node that is drawn, in the pixels of the window."""
    return page.eval_on_selector_all(
        "#still .node",
        """nodes => nodes.map(node => node.getBoundingClientRect())
            .map(box => [box.x + box.width / 2, box.y + box.height / 2])""",
    )


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()
    settle(page)
