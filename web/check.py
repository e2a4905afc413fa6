"""Uses the built site as a student would. The argument is the native program, and screenshots go to target/screens."""

import base64
import csv
import io
import json
import math
import subprocess
import sys
import tempfile
import tomllib
import zlib
from collections.abc import Callable
from pathlib import Path

import build
from driver import browser, click, draw_frames, open_page, press, solve
from PIL import Image
from playwright.sync_api import BrowserContext, Page

NATIVE = Path(sys.argv[1]).resolve()
SCREENS = build.BUILD / "screens"
MAX_DOWNLOAD = 6e6

# A canvas has no elements to find, so these are places in a window of 1366 × 768.
FILE_MENU, EXPORT, REL_FIELDS_AS_CSV = (22, 17), (60, 193), (280, 496)
ANIMATION_AS_GIF = (275, 273)
PRESSURE_SLIDER = (90, 171)
PICTURE = (330, 80, 1250, 500)


def coloured_pixels(page: Page, name: str) -> int:
    """The panels are grey, so strong colour in the middle of the window is a map or a curve."""
    picture = (
        Image.open(io.BytesIO(page.screenshot(path=SCREENS / f"{name}.png")))
        .crop(PICTURE)
        .convert("HSV")
    )
    pixels = picture.tobytes()
    return sum(
        saturation > 100 and value > 120
        for saturation, value in zip(pixels[1::3], pixels[2::3], strict=True)
    )


def wait_for_colour(page: Page, name: str, least: int) -> None:
    for _ in range(60):
        if coloured_pixels(page, name) >= least:
            return
        draw_frames(page, 10)
    raise AssertionError(f"{name} drew no flow")


def export(page: Page, item: tuple[int, int]) -> None:
    for place in (FILE_MENU, EXPORT, item):
        click(page, *place)


def assert_csv_matches_native(page: Page, case: str) -> None:
    with page.expect_download() as download:
        export(page, REL_FIELDS_AS_CSV)
    with tempfile.TemporaryDirectory() as folder:
        native = Path(folder, "native.csv")
        subprocess.run(
            [NATIVE, "run", case, "--flux", "rel", "--out", native],
            check=True,
            capture_output=True,
        )
        ours, theirs = (
            list(csv.reader(path.read_text().splitlines()))
            for path in (download.value.path(), native)
        )
    assert download.value.suggested_filename == "air-shock-tube.csv"
    assert ours[0] == theirs[0] and len(ours) == len(theirs) > 100
    worst = 0.0
    for column in range(len(ours[0])):
        a, b = (
            [float(row[column] or "nan") for row in table[1:]]
            for table in (ours, theirs)
        )
        assert list(map(math.isnan, a)) == list(map(math.isnan, b)), (
            f"the gaps in {ours[0][column]} differ"
        )
        pairs = [pair for pair in zip(a, b, strict=True) if not math.isnan(pair[0])]
        scale = max((abs(y) for _, y in pairs), default=0.0) or 1.0
        worst = max([worst, *(abs(x - y) / scale for x, y in pairs)])
    print(
        f"  the CSV is within {worst:.1e} of the native program's, relative to each column's largest value"
    )
    assert worst < 1e-10


def the_download_is_small(_: BrowserContext) -> None:
    assert sum(file.stat().st_size for file in build.SITE.iterdir()) <= MAX_DOWNLOAD


def the_papers_presets_open(context: BrowserContext) -> None:
    for preset, least in (
        ("material-interface", 1000),
        ("lobb-sphere", 10_000),
        ("double-cone", 10_000),
    ):
        page = open_page(context, f"#preset={preset}")
        assert page.title() == f"{preset} – Bowshock"
        wait_for_colour(page, preset, least)
        page.close()


def the_air_tube_downloads_the_native_result(context: BrowserContext) -> None:
    page = open_page(context, "?timings#preset=air-shock-tube")
    solve(page, lambda: press(page, "e"))
    wait_for_colour(page, "air-shock-tube", 1000)
    assert_csv_matches_native(page, "air-shock-tube")


def a_slider_edits_the_case_and_a_link_carries_it(context: BrowserContext) -> None:
    page = open_page(context, "?timings#preset=air-shock-tube")
    solve(page, lambda: press(page, "e"))
    page.mouse.move(*PRESSURE_SLIDER)
    page.mouse.down()
    draw_frames(page)
    page.mouse.move(PRESSURE_SLIDER[0] + 12, PRESSURE_SLIDER[1])
    draw_frames(page)
    page.mouse.up()
    page.wait_for_function(
        "document.title == 'air-shock-tube* – Bowshock' && location.hash == ''"
    )
    page.keyboard.press("Escape")
    draw_frames(page, 30)
    press(page, "l")
    link: str = page.evaluate("navigator.clipboard.readText()")
    assert link == page.url
    content = json.loads(
        zlib.decompress(base64.urlsafe_b64decode(link.split("#case=")[1] + "=="))
    )
    assert 1e5 <= tomllib.loads(content["case"])["states"]["left"]["p"] < 5e6
    coloured_pixels(page, "slider")
    page.close()

    page = open_page(context, link)
    press(page, "e")
    draw_frames(page, 30)
    wait_for_colour(page, "link", 1000)
    assert_csv_matches_native(page, link)


def a_link_opens_a_lesson_whose_step_runs(context: BrowserContext) -> None:
    page = open_page(context, "?timings#lesson=nozzle&step=2")
    assert page.title() == "laval-nozzle – Bowshock"
    draw_frames(page, 20)
    assert "solving 0 ms" not in solve(page, lambda: press(page, "PageDown"))
    press(page, "PageDown")
    wait_for_colour(page, "lesson", 1000)
    press(page, "PageDown")
    assert page.url.endswith("#lesson=nozzle&step=3")


def assert_link_is_refused(context: BrowserContext, link: str, name: str) -> None:
    page = open_page(context, "#preset=sod")
    page.goto(link)
    page.wait_for_function("location.hash == '#preset=sod'")
    draw_frames(page)
    coloured_pixels(page, name)
    assert page.is_hidden("#notice")


def a_damaged_link_leaves_the_case(context: BrowserContext) -> None:
    assert_link_is_refused(context, "#case=eNqrVkrL", "damaged-link")


def a_case_too_large_for_a_page_is_refused(context: BrowserContext) -> None:
    large = ["link", "four-quadrants", "--set", "mesh.cells=[2000,2000]"]
    link = subprocess.check_output([NATIVE, *large], text=True).strip()
    assert_link_is_refused(context, link[link.index("#") :], "large-case")


def an_animation_downloads(context: BrowserContext) -> None:
    page = open_page(context, "#preset=sod")
    for key in ("r", "ArrowRight", "ArrowRight"):
        press(page, key)
        draw_frames(page, 10)
    with page.expect_download() as download:
        export(page, ANIMATION_AS_GIF)
    animation = Image.open(download.value.path())
    assert animation.format == "GIF" and getattr(animation, "n_frames", 1) > 1


def files_open_by_the_picker_and_by_a_drop(context: BrowserContext) -> None:
    page = open_page(context, "#preset=sod")
    sod = (build.ROOT / "presets/sod.toml").read_text()
    with tempfile.TemporaryDirectory() as folder, page.expect_file_chooser() as chooser:
        table, case = Path(folder, "shot.csv"), Path(folder, "picked.toml")
        table.write_text("x,p\n0.1,0.5\n0.3,0.2\n")
        case.write_text(sod + "\n[[data]]\nfield = 'p'\npath = 'shots/shot.csv'\n")
        press(page, "Control+o")
        chooser.value.set_files([table, case])
        page.wait_for_function("document.title == 'picked – Bowshock'")
    wait_for_colour(page, "picked", 500)
    dropped = page.evaluate_handle(
        "text => { const data = new DataTransfer(); data.items.add(new File([text], 'dropped.toml')); return data; }",
        sod,
    )
    page.dispatch_event("#canvas", "drop", {"dataTransfer": dropped})
    page.wait_for_function("document.title == 'dropped – Bowshock'")


def notice_after(context: BrowserContext, name: str, fault: str) -> str:
    page = context.new_page()
    page.add_init_script(fault)
    page.goto("")
    page.wait_for_selector("#choices")
    page.screenshot(path=SCREENS / f"{name}.png")
    return page.inner_text("#notice")


def a_page_that_cannot_run_says_why(context: BrowserContext) -> None:
    assert "needs WebGL" in notice_after(
        context, "no-webgl", "HTMLCanvasElement.prototype.getContext = () => null"
    )
    # The program panics if what it finds is no canvas.
    assert "hit a bug" in notice_after(
        context, "panic", "window.HTMLCanvasElement = class {}"
    )


CHECKS: list[Callable[[BrowserContext], None]] = [
    the_download_is_small,
    the_papers_presets_open,
    the_air_tube_downloads_the_native_result,
    a_slider_edits_the_case_and_a_link_carries_it,
    a_link_opens_a_lesson_whose_step_runs,
    a_damaged_link_leaves_the_case,
    a_case_too_large_for_a_page_is_refused,
    an_animation_downloads,
    files_open_by_the_picker_and_by_a_drop,
    a_page_that_cannot_run_says_why,
]

if __name__ == "__main__":
    with browser() as context:
        for check in CHECKS:
            print(check.__name__.replace("_", " "), flush=True)
            check(context)
            for page in context.pages:
                page.close()
