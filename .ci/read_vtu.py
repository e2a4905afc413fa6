"""Checks that meshio finds in a VTU file the cells and values that the CSV file lists."""

import csv
import subprocess
import sys
import tempfile
from pathlib import Path

import meshio

CASES = {"sod": "40", "lobb-sphere": "[12,10]", "double-cone": "800"}


def check(binary: str, case: str, cells: str, folder: Path) -> None:
    table, grid = folder / "field.csv", folder / "field.vtu"
    options = ["--set", f"mesh.cells={cells}", "--out", str(table), "--out", str(grid)]
    subprocess.run([binary, "run", case, *options], check=True, capture_output=True)
    with table.open(newline="") as file:
        rows = list(csv.DictReader(file))
    mesh = meshio.read(grid)
    corners = [mesh.points[nodes] for block in mesh.cells for nodes in block.data]
    for points, row in zip(corners, rows, strict=True):
        assert points[:, 0].min() < float(row["x"]) < points[:, 0].max(), case
    for name in rows[0]:
        values = [
            float(value) for block in mesh.cell_data[name] for value in block.flat
        ]
        assert values == [float(row[name]) for row in rows], (case, name)
    print(f"meshio reads {case}: {len(rows)} cells, {len(rows[0])} fields")


if __name__ == "__main__":
    for preset, size in CASES.items():
        with tempfile.TemporaryDirectory() as scratch:
            check(sys.argv[1], preset, size, Path(scratch))
