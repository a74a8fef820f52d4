"""Make images/editor.png. It needs the development install, and chromium on PATH."""

import io
import sys
from pathlib import Path

from PIL import Image

DOCS = Path(__file__).resolve().parent
sys.path.append(str(DOCS.parent / "tests"))

from editor_driver import Running, choose, chromium, drag, places, press, settle, visit  # noqa: E402

with chromium() as browser, Running() as server:
    page = browser.new_page(viewport={"width": 1120, "height": 800})
    visit(page, server.url)
    choose(page, "Dodecahedron")
    press(page, "Untangle")
    press(page, "Four colours")
    x, y = min(places(page), key=lambda p: abs(p[0] - 297) + abs(p[1] - 565))
    drag(page, (x, y), (x - 227, y + 65))
    page.mouse.move(400, 20)
    settle(page)
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
picture.save(DOCS / "images" / "editor.png", optimize=True)
