"""Prints PyClaw's cell updates a second on the four-quadrant Riemann problem.

Classic solver, HLLE, first order, no transverse waves. Only the stepping is timed.
"""

import sys
import time

import numpy as np
from clawpack import pyclaw, riemann

GAMMA = 1.4
SPLIT = 0.8
# Density, u, v and pressure, by whether a quadrant lies to the right and above.
QUADRANTS = {
    (True, True): (1.5, 0.0, 0.0, 1.5),
    (False, True): (0.5323, 1.206, 0.0, 0.3),
    (False, False): (0.138, 1.206, 1.206, 0.029),
    (True, False): (0.5323, 0.0, 1.206, 0.3),
}


def updates_per_second(cells: int, steps: int) -> float:
    solver = pyclaw.ClawSolver2D(riemann.euler_hlle_2D)
    solver.order = 1
    solver.dimensional_split = False
    solver.transverse_waves = 0
    solver.cfl_desired, solver.cfl_max = 0.25, 0.5
    solver.all_bcs = pyclaw.BC.extrap

    domain = pyclaw.Domain([0.0, 0.0], [1.0, 1.0], [cells, cells])
    solution = pyclaw.Solution(solver.num_eqn, domain)
    solution.problem_data["gamma"] = GAMMA
    x, y = domain.grid.p_centers
    for (right, above), (rho, u, v, p) in QUADRANTS.items():
        energy = p / (GAMMA - 1) + 0.5 * rho * (u * u + v * v)
        inside = ((x >= SPLIT) == right) & ((y >= SPLIT) == above)
        solution.q[:, inside] = np.array([[rho], [rho * u], [rho * v], [energy]])

    solver.setup(solution)
    solver.dt = 0.1 / cells
    start = time.perf_counter()
    for _ in range(steps):
        solver.evolve_to_time(solution)
    seconds = time.perf_counter() - start
    if not np.isfinite(solution.q).all() or solution.t <= 0:
        raise SystemExit("PyClaw's run failed")
    return cells * cells * steps / seconds


if __name__ == "__main__":
    print(updates_per_second(int(sys.argv[1]), int(sys.argv[2])))
