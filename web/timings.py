"""Times the built site against the native program on one thread.

The arguments are that program's release build, and any options for it.
"""

import json
import re
import statistics
import subprocess
import sys
from pathlib import Path

from driver import browser, draw_frames, open_page, solve
from playwright.sync_api import BrowserContext

ROUNDS = 3
# Each case has the fluxes that the window opens it with.
CASES = {
    "lobb-sphere": (["god", "hll", "rel"], []),
    "air-shock-tube": (["god", "hll", "rel"], ["mesh.cells=2000"]),
    "lobb-experiment": (["rel-hll"], []),
    "shock-bubble": (["rel-hll"], ["mesh.cells=[144,32]"]),
}


def native(*arguments: str) -> str:
    return subprocess.run(
        [*sys.argv[1:], *arguments], check=True, capture_output=True, text=True
    ).stdout


def in_browser(context: BrowserContext, link: str) -> tuple[float, list[float]]:
    """Returns the seconds spent solving, and the program's milliseconds in each frame meanwhile."""
    page = open_page(context, "?timings#preset=sod")
    draw_frames(page, 20)
    page.evaluate("frameTimes.length = 0")

    def start() -> None:
        page.evaluate(
            "fragment => { location.hash = fragment; }", link[link.index("#") :].strip()
        )

    timings = re.search(r"solving (\d+) ms", solve(page, start))
    frames: list[float] = page.evaluate("frameTimes")
    page.close()
    assert timings
    return int(timings[1]) / 1000, frames


def main() -> None:
    print(
        "| case | native, s | browser, s | ratio | median frame, ms | 95% of frames under, ms |"
    )
    with browser() as context:
        context.set_default_timeout(600_000)
        context.add_init_script(path=Path(__file__).with_name("frame_times.js"))
        for case, (fluxes, overrides) in CASES.items():
            words = [
                case,
                *(word for override in overrides for word in ("--set", override)),
            ]
            pairs, frames = [], []
            for _ in range(ROUNDS):
                runs = (
                    native("run", *words, "--flux", flux, "--threads", "1", "--json")
                    for flux in fluxes
                )
                own = sum(json.loads(run)["seconds"] for run in runs)
                seconds, times = in_browser(context, native("link", *words))
                pairs.append((own, seconds, seconds / own))
                frames += times
            own, seconds, ratio = map(statistics.median, zip(*pairs, strict=True))
            median, slow = (
                statistics.median(frames),
                statistics.quantiles(frames, n=20)[-1],
            )
            print(
                f"| `{case}` | {own:.2f} | {seconds:.2f} | {ratio:.1f} | {median:.0f} | {slow:.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
