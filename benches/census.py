"""Solves steady cases at random slider settings, and prints the failures and the times.

python3 benches/census.py [--seed N ...] [--count N] [--flux NAME ...] [--flight]
                          [--gas SET ...] [--model NAME ...]
"""

import argparse
import itertools
import json
import math
import random
import shlex
import statistics
import subprocess
import time
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

from benchmark import build

Range = tuple[float, float]
AIR = 'gas.species=["N2","O2","NO","N","O"]'
SETS = ["air5", "air5-mmt", "air11", "co2"]
MODELS = ["frozen", "vibration", "reacting", "equilibrium"]


@dataclass(frozen=True)
class Ranges:
    mach: Range
    speed: Range
    pressure: Range
    temperature: Range
    rates: Range
    radius: Range
    angles: tuple[Range, Range]


SLIDERS = Ranges(
    mach=(1.5, 25),
    speed=(500, 12000),
    pressure=(1e-2, 1e8),
    temperature=(30, 2e4),
    rates=(1e-6, 1e6),
    radius=(1e-3, 1),
    angles=((5, 70), (0, 70)),
)
FLIGHT = Ranges(
    mach=(2.5, 25),
    speed=(2000, 9000),
    pressure=(10, 3e4),
    temperature=(293, 293),
    rates=(1e-2, 1e4),
    radius=(6.35e-3, 6.35e-3),
    angles=((25, 25), (55, 55)),
)


class Ending(Enum):
    CONVERGED = "converged"
    STOPPED = "stopped and said why"
    FAILED = "failed"
    TIMED_OUT = "timed out"


@dataclass(frozen=True)
class Setting:
    gas: str
    model: str
    arguments: list[str]


@dataclass(frozen=True)
class Outcome:
    setting: Setting
    arguments: list[str]
    ending: Ending
    seconds: float
    message: str


def log_uniform(draws: random.Random, bounds: Range) -> float:
    return float(f"{math.exp(draws.uniform(*map(math.log, bounds))):.4g}")


def double_cone(draws: random.Random, ranges: Ranges) -> str:
    """Turns the two ramps of the preset, and keeps their lengths."""
    points = [[0.0, 0.0]]
    angles = [math.radians(draws.uniform(*bounds)) for bounds in ranges.angles]
    for angle, length in zip([*angles, 0.0], [0.1016, 0.1074, 0.04]):
        x, y = points[-1]
        x, y = x + length * math.cos(angle), y + length * math.sin(angle)
        points.append([round(x, 5), round(y, 5)])
    return f"mesh.points={json.dumps(points, separators=(',', ':'))}"


def draw(draws: random.Random, ranges: Ranges, gas: str, models: list[str]) -> Setting:
    """Draws the arguments of `bowshock run` for one setting, without the flux."""
    preset = draws.choice(["lobb-sphere", "lobb-experiment", "double-cone"])
    model = draws.choice(models)
    temperature = log_uniform(draws, ranges.temperature)
    pressure = log_uniform(draws, ranges.pressure)
    settings = [
        f"solver.order={draws.choice([1, 2])}",
        f"mesh.axisymmetric={draws.choice(['true', 'false'])}",
        f"gas.model={model}",
        f"gas.rate_multiplier={log_uniform(draws, ranges.rates)}",
        f"states.freestream.T={temperature}",
    ]
    if preset == "lobb-experiment":
        # The mesh is made for a bow shock, so the stream keeps the least Mach number.
        slowest = ranges.mach[0] * math.sqrt(1.4 * 288 * temperature)
        speed = draws.uniform(max(ranges.speed[0], slowest), ranges.speed[1])
        settings += [f"states.freestream.u={speed:.0f}"]
        settings += [f"states.freestream.p={pressure}"]
    else:
        settings += [f"states.freestream.mach={draws.uniform(*ranges.mach):.2f}"]
        settings += [f"states.freestream.rho={pressure / (288 * temperature):.4g}"]
    if preset == "double-cone":
        settings += [double_cone(draws, ranges)]
    else:
        settings += [f"mesh.radius={log_uniform(draws, ranges.radius)}"]
    if gas != "air5":
        settings += [f"gas.set={gas}"]
    elif preset == "lobb-sphere" and model in ("reacting", "equilibrium"):
        settings += [AIR]
    if gas == "co2":
        settings += ["states.freestream.Y={CO2=1}"]
    words = (word for setting in settings for word in ("--set", setting))
    return Setting(gas, model, [preset, *words])


def solve(binary: Path, setting: Setting, flux: str, limit: float) -> Outcome:
    drop = ["--set", "solver.residual_drop=1e-6"]
    arguments = [*setting.arguments, "--flux", flux, *drop]
    command = [str(binary), "run", *arguments, "--json"]
    started = time.perf_counter()
    try:
        run = subprocess.run(
            command, capture_output=True, text=True, timeout=limit, check=False
        )
    except subprocess.TimeoutExpired:
        return Outcome(setting, arguments, Ending.TIMED_OUT, limit, "")
    seconds = time.perf_counter() - started
    if run.returncode == 0:
        ending = Ending.CONVERGED
    elif "did not converge" in run.stderr:
        ending = Ending.STOPPED
    else:
        ending = Ending.FAILED
    return Outcome(setting, arguments, ending, seconds, run.stderr.strip())


def summarise(name: str, outcomes: list[Outcome]) -> None:
    times = sorted(outcome.seconds for outcome in outcomes)
    counts = [sum(one.ending is ending for one in outcomes) for ending in Ending]
    endings = ", ".join(f"{n} {ending.value}" for n, ending in zip(counts, Ending))
    print(
        f"{name}: {endings}. Seconds: median {statistics.median(times):.2f},"
        f" nine in ten {times[len(times) * 9 // 10]:.2f}, longest {times[-1]:.2f}.",
        flush=True,
    )


def report(flux: str, outcomes: list[Outcome]) -> None:
    for outcome in outcomes:
        if outcome.ending is not Ending.CONVERGED:
            print(f"{outcome.ending.value} after {outcome.seconds:.1f} s:")
            print(f"  bowshock run {shlex.join(outcome.arguments)}")
            print(f"  {outcome.message}")
    summarise(flux, outcomes)
    for name in SETS + MODELS:
        part = [one for one in outcomes if name in (one.setting.gas, one.setting.model)]
        if 0 < len(part) < len(outcomes):
            summarise(f"  {name}", part)
    print()


def main() -> None:
    parser = argparse.ArgumentParser(description="Solves random steady settings.")
    parser.add_argument("--seed", type=int, nargs="+", default=[1])
    parser.add_argument("--count", type=int, default=200, help="settings for each seed")
    parser.add_argument("--flux", nargs="+", default=["rel-hll", "god", "hll", "rel"])
    parser.add_argument("--gas", nargs="+", choices=SETS, default=SETS)
    parser.add_argument("--model", nargs="+", choices=MODELS, default=MODELS)
    parser.add_argument(
        "--flight",
        action="store_true",
        help="keep to the presets' shapes and to the conditions of flight",
    )
    parser.add_argument(
        "--limit", type=float, default=60, help="seconds after which a run is killed"
    )
    parser.add_argument(
        "--binary", type=Path, help="run this program instead of building it"
    )
    arguments = parser.parse_args()
    if arguments.count < 1:
        parser.error("--count must be at least 1")
    binary = (arguments.binary or build()).resolve()
    ranges = FLIGHT if arguments.flight else SLIDERS
    generators = [random.Random(seed) for seed in arguments.seed]
    gases = list(itertools.islice(itertools.cycle(arguments.gas), arguments.count))
    settings = [
        draw(one, ranges, gas, arguments.model) for one in generators for gas in gases
    ]
    for flux in arguments.flux:
        report(flux, [solve(binary, one, flux, arguments.limit) for one in settings])


if __name__ == "__main__":
    main()
