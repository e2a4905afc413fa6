"""Opens the built site in headless Chromium, for its checks and its benchmark."""

import contextlib
import shutil
import sys
import threading
from collections.abc import Callable, Iterator

import build
from playwright.sync_api import BrowserContext, Page, sync_playwright

# Only a check that is going to fail waits this long, in milliseconds.
MAX_WAIT = 120_000


@contextlib.contextmanager
def browser() -> Iterator[BrowserContext]:
    """Serves the site, and yields a browser whose relative addresses lead to it."""
    program = (
        shutil.which("chromium")
        or shutil.which("chromium-browser")
        or shutil.which("google-chrome")
    )
    if program is None:
        sys.exit("error: there is no Chromium on the PATH; install it")
    with build.server(0) as server, sync_playwright() as playwright:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        chromium = playwright.chromium.launch(executable_path=program)
        context = chromium.new_context(
            base_url=f"http://127.0.0.1:{server.server_port}/",
            viewport={"width": 1366, "height": 768},
            permissions=["clipboard-read", "clipboard-write"],
            color_scheme="dark",
        )
        context.set_default_timeout(MAX_WAIT)
        try:
            yield context
        finally:
            chromium.close()
            server.shutdown()


def open_page(context: BrowserContext, link: str) -> Page:
    page = context.new_page()
    # Playwright takes over the file picker some time after its first listener. Until then, Chromium cancels it.
    page.on("filechooser", lambda _: None)
    page.goto(link)
    page.wait_for_selector("#notice", state="hidden")
    page.wait_for_function("document.title.endsWith(' – Bowshock')")
    return page


def draw_frames(page: Page, count: int = 4) -> None:
    """The window reads its input once a frame, and a menu spends a frame on finding its size."""
    for _ in range(count):
        page.evaluate("new Promise(requestAnimationFrame)")


def click(page: Page, x: float, y: float) -> None:
    page.mouse.move(x, y)
    draw_frames(page)
    page.mouse.click(x, y)
    draw_frames(page, 8)


def press(page: Page, key: str) -> None:
    page.keyboard.press(key)
    draw_frames(page)


def solve(page: Page, start: Callable[[], object]) -> str:
    """Calls `start`, waits for the run to end, and returns its timings. The page's address must ask for those."""
    with page.expect_console_message(
        lambda message: "done at" in message.text
    ) as logged:
        start()
    return logged.value.text
