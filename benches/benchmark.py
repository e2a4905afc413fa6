"""Builds Bowshock, times it beside PyClaw, and prints Markdown tables of medians and ratios.

pip install clawpack    # needs gfortran
python3 benches/benchmark.py [--repeats N] [--quick] [--instructions avx2]
"""

import argparse
import importlib.util
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EXPLICIT = "solver.accelerate=false"
FIVE_SPECIES = 'gas.species=["N2","O2","NO","N","O"]'
# The same flow at sixteen times the temperature, 1000 to 5000 K, so that nearly every cell reacts.
HOT = (
    "states.upper-right.p=2160000",
    "states.upper-left.p=432000",
    "states.lower-left.p=41806",
    "states.lower-right.p=432000",
    "states.upper-left.u=1447.25",
    "states.lower-left.u=1447.25",
    "states.lower-left.v=1447.25",
    "states.lower-right.v=1447.25",
)
# Two of the states blended by a sine wave, so that no gas is undisturbed.
FILLED = 'initial.region=[{state="upper-left", wave={per_metre=[3,2]}}]'
HEUN = ("solver.order=2", "solver.integrator=heun")
HANCOCK = ("solver.order=2", "solver.integrator=hancock")


@dataclass(frozen=True)
class Result:
    rate: float
    seconds: float
    steps: int
    converged: bool
    bytes_per_cell: float
    density_error: float


@dataclass(frozen=True)
class Job:
    case: str
    settings: tuple[str, ...]
    threads: int = 1

    def run(self, program: list[str]) -> Result:
        command = [
            *program,
            "run",
            self.case,
            "--json",
            "--threads",
            str(self.threads),
        ]
        for setting in self.settings:
            command += ["--set", setting]
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as notes:
            process = subprocess.Popen(command, stdout=output, stderr=notes)
            _, status, usage = os.wait4(process.pid, 0)
            if os.waitstatus_to_exitcode(status) not in (0, 1):
                notes.seek(0)
                raise SystemExit(
                    f"failed: {' '.join(command)}\n{notes.read().decode()}"
                )
            output.seek(0)
            summary = json.load(output)
        peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Result(
            rate=summary["cells"] * summary["steps"] / summary["seconds"],
            seconds=summary["seconds"],
            steps=summary["steps"],
            converged=summary.get("converged", False),
            bytes_per_cell=peak_bytes / summary["cells"],
            density_error=summary.get("density_error", math.nan),
        )


def box(cells: int, steps: int, *settings: str, threads: int = 1) -> Job:
    sized = (f"mesh.cells=[{cells},{cells}]", f"solver.max_steps={steps}")
    return Job("four-quadrants", ("solver.flux=rel", *sized, *settings), threads)


SPHERE = "mesh.cells=[160,160]"
CONE = "mesh.cells=52000"
RATES = {
    "REL, 52,000-cell cone": Job(
        "double-cone", (CONE, EXPLICIT, "solver.max_steps=400")
    ),
    "REL": box(256, 600),
    "REL, filled": box(256, 600, FILLED),
    "REL, filled, Heun": box(256, 200, FILLED, *HEUN),
    "REL, filled, Hancock": box(256, 200, FILLED, *HANCOCK),
    "REL, filled, Hancock, two threads": box(256, 200, FILLED, *HANCOCK, threads=2),
    "REL-HLL": box(256, 600, "solver.flux=rel-hll"),
    "HLL": box(256, 600, "solver.flux=hll"),
    "GOD": box(256, 600, "solver.flux=god"),
    "REL, 160² sphere": Job("lobb-sphere", (SPHERE, EXPLICIT, "solver.max_steps=1500")),
    "REL, 512²": box(512, 400),
    "REL, 512², two threads": box(512, 400, threads=2),
    "REL, 1024²": box(1024, 40),
    "five species, frozen": box(256, 200, FIVE_SPECIES, *HOT),
    "five species, vibration": box(256, 100, FIVE_SPECIES, *HOT, "gas.model=vibration"),
    "five species, reacting": box(256, 100, FIVE_SPECIES, *HOT, "gas.model=reacting"),
    "five species, reacting, two threads": box(
        256, 100, FIVE_SPECIES, *HOT, "gas.model=reacting", threads=2
    ),
    "five species, reacting, cold": box(256, 200, FIVE_SPECIES, "gas.model=reacting"),
}
COMPARED_WITH = {
    "REL-HLL": "REL",
    "REL, 160² sphere": "REL",
    "REL, 512²": "REL",
    "REL, 512², two threads": "REL, 512²",
    "REL, 1024²": "REL",
    "REL, filled, Heun": "REL, filled",
    "REL, filled, Hancock": "REL, filled",
    "REL, filled, Hancock, two threads": "REL, filled, Hancock",
    "five species, reacting, two threads": "five species, reacting",
    "five species, frozen": "REL",
    "five species, vibration": "five species, frozen",
    "five species, reacting": "five species, frozen",
    "five species, reacting, cold": "five species, frozen",
}
STEADY = {
    "160² sphere": Job("lobb-sphere", (SPHERE,)),
    "160² cylinder": Job("lobb-sphere-planar", (SPHERE,)),
    "52,000-cell cone": Job("double-cone", (CONE,)),
}


def build() -> Path:
    command = ["cargo", "build", "--release", "--no-default-features"]
    subprocess.run(command, cwd=ROOT, check=True)
    return (
        Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
        / "release"
        / "bowshock"
    )


def pyclaw_rate() -> float:
    command = [sys.executable, str(ROOT / "benches" / "pyclaw_rate.py"), "256", "100"]
    # PyClaw leaves a log in its working folder.
    with tempfile.TemporaryDirectory() as folder:
        return float(
            subprocess.check_output(command, cwd=folder, text=True).split()[-1]
        )


def report_rates(program: list[str], repeats: int) -> None:
    # In turn, so that a change in the machine's load falls on all alike.
    rounds = [
        (pyclaw_rate(), {name: job.run(program) for name, job in RATES.items()})
        for _ in range(repeats)
    ]
    rates = {name: [ours[name].rate for _, ours in rounds] for name in RATES}
    rates["PyClaw"] = [theirs for theirs, _ in rounds]
    print("| run | million cell updates a second | ratio | its range | to |")
    print("|---|---|---|---|---|")
    print(f"| PyClaw | {statistics.median(rates['PyClaw']) / 1e6:.1f} | | | |")
    for name in RATES:
        other = COMPARED_WITH.get(name, "PyClaw")
        ratios = [ours / theirs for ours, theirs in zip(rates[name], rates[other])]
        print(
            f"| {name} | {statistics.median(rates[name]) / 1e6:.1f}"
            f" | {statistics.median(ratios):.3g}"
            f" | {min(ratios):.3g} to {max(ratios):.3g} | {other} |"
        )
    memory = rounds[0][1]["REL, 1024²"].bytes_per_cell
    print(f"\nPeak memory at 1024²: {memory:.0f} bytes a cell.\n", flush=True)


def report_time_to_error(program: list[str], target: float = 0.005) -> None:
    """Refines the air shock tube by a tenth at a time, until its error is small enough."""
    print(
        f"| to an L1 error of {target} | cells | steps | seconds |\n|---|---|---|---|"
    )
    schemes = {"first order": ("solver.order=1",), "Heun": HEUN, "Hancock": HANCOCK}
    for name, scheme in schemes.items():
        cells = 400
        while True:
            job = Job("air-shock-tube", (*scheme, f"mesh.cells={cells}"))
            result = job.run(program)
            if result.density_error <= target:
                break
            cells = 2 * round(0.55 * cells)
        print(f"| {name} | {cells} | {result.steps} | {result.seconds:.2g} |")
    print(flush=True)


def report_steady(program: list[str]) -> None:
    def describe(result: Result) -> str:
        ending = "" if result.converged else ", not converged"
        return f"{result.seconds:.1f} s, {result.steps} steps{ending}"

    print("| to 1e-10 with REL | explicit | accelerated | ratio |\n|---|---|---|---|")
    for name, job in STEADY.items():
        explicit = Job(job.case, (*job.settings, EXPLICIT)).run(program)
        accelerated = job.run(program)
        ratio = explicit.seconds / accelerated.seconds
        print(
            f"| {name} | {describe(explicit)} | {describe(accelerated)} | {ratio:.1f} |",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description="Times Bowshock beside PyClaw.")
    parser.add_argument(
        "--repeats", type=int, default=5, help="rounds to take the median of"
    )
    parser.add_argument(
        "--quick", action="store_true", help="leave out the steady runs"
    )
    parser.add_argument(
        "--binary", type=Path, help="time this program instead of building it"
    )
    parser.add_argument(
        "--instructions", help="force these vector instructions, such as avx2"
    )
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    if importlib.util.find_spec("clawpack") is None:
        parser.error(
            "PyClaw is missing: install gfortran, then run `pip install clawpack`"
        )
    program = [str((arguments.binary or build()).resolve())]
    if arguments.instructions:
        program += ["--instructions", arguments.instructions]
    report_rates(program, arguments.repeats)
    report_time_to_error(program)
    if not arguments.quick:
        report_steady(program)


if __name__ == "__main__":
    main()
