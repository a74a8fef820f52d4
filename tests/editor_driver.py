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


def says(page, part, text):
    from playwright.sync_api import expect

    expect(page.locator(f"#{part}")).to_contain_text(text)


def click(page, *points):
    for point in points:
        page.mouse.click(*point)
    settle(page)


def key(page, *names):
    for name in names:
        page.keyboard.press(name)
        settle(page)


def choose(page, example):
    page.keyboard.press("e")
    press(page, example)


def middle(*points):
    return [sum(values) / len(points) for values in zip(*points, strict=True)]


def strokes(page, kind):
    return page.locator(f"#still .{kind}").first.get_attribute("d").count("M")


def downloaded(page, action):
    with page.expect_download() as event:
        action()
    return event.value.path().read_bytes()


def shifted(page, action, *arguments):
    page.keyboard.down("Shift")
    action(page, *arguments)
    page.keyboard.up("Shift")


def work(page):
    return page.evaluate("async () => (await import('./state.js')).state.work")


def named_edges(page):
    """Each as the two names, in order and in one string."""
    shown = work(page)
    names = [node["name"] for node in shown["nodes"]]
    return sorted("-".join(sorted((names[e["u"]], names[e["v"]]))) for e in shown["edges"])


def pick(page, name, data):
    page.set_input_files("#picker", {"name": name, "mimeType": "", "buffer": data})


def add_list(page, text):
    page.keyboard.press("v")
    page.get_by_label("The edges").fill(text)
    press(page, "Add to the graph")


@contextmanager
def held(page, question, action):
    """The next such question, which `action` brings about, is answered only after the block."""
    page.evaluate(
        """question => {
        const real = fetch;
        window.caught = new Promise(caught => {
            window.fetch = (address, options) => {
                if (!address.startsWith(`api/${question}`)) return real(address, options);
                window.fetch = real;
                const answer = new Promise(resolve => { window.release = resolve; })
                    .then(() => real(address, options));
                window.released = answer.then(response => response.clone().text()).catch(() => {});
                caught();
                return answer;
            };
        });
    }""",
        question,
    )
    action()
    page.evaluate("caught")
    yield
    page.evaluate("release(), released")
    settle(page)
