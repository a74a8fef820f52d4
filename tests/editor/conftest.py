import pytest
from editor_driver import Running, visit


@pytest.fixture
def page(browser):
    """Fails the test if a script throws, or asks for anything but this machine."""
    from playwright.sync_api import expect

    expect.set_options(timeout=30_000)
    faults = []
    size = {"width": 1200, "height": 760}
    with browser.new_context(viewport=size, has_touch=True, reduced_motion="reduce") as context:
        context.on("weberror", lambda thrown: faults.append(thrown.error.stack))
        context.on("request", lambda r: "//127.0.0.1:" in r.url or faults.append(r.url))
        yield context.new_page()
    assert not faults


@pytest.fixture
def blank(page):
    with Running() as server:
        visit(page, server.url)
        yield page


@pytest.fixture(scope="module")
def server():
    with Running() as running:
        yield running
