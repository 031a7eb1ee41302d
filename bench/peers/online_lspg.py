"""LSPG or GNAT for Burgers' equation under backward Euler: online_lspg.py PROBLEM.json lstsq|dgels"""

import json
import sys
import time

import numpy as np

with open(sys.argv[1]) as file:
    problem = {name: np.array(values) for name, values in json.load(file).items()}
cells, dt, steps, tolerance, typical_norm = problem["settings"]
inflow, source = problem["parameters"]
rows, stencil = problem["rows"], problem["stencil"]
modes = problem["modes"].reshape(-1, len(stencil)).T
weight = problem["weight"].reshape(len(rows), -1).T if problem["weight"].size else None

interior = rows > 0
own_modes = np.ascontiguousarray(modes[np.searchsorted(stencil, rows)])
upwind_modes = modes[np.searchsorted(stencil, rows - 1)] * interior[:, None]

if sys.argv[2] == "dgels":
    from scipy.linalg.lapack import dgels

    def least_squares(a, b):
        return dgels(a, b)[1][: a.shape[1]]

else:

    def least_squares(a, b):
        return np.linalg.lstsq(a, b, rcond=None)[0]


def predict():
    forcing = 0.02 * np.exp(source * (rows + 0.5) / cells)
    upwind_offset = np.where(interior, 1.0, inflow)
    trajectory = np.zeros((int(steps) + 1, modes.shape[1]))
    iterations = 0
    for n in range(int(steps)):
        q = trajectory[n].copy()
        before = 1 + own_modes @ q
        while True:
            w = 1 + own_modes @ q
            upwind = upwind_offset + upwind_modes @ q
            residual = w - before - dt * (0.5 * cells * (upwind**2 - w**2) + forcing)
            jacobian = (1 + dt * cells * w)[:, None] * own_modes - (dt * cells * upwind)[:, None] * upwind_modes
            if weight is not None:
                residual, jacobian = weight @ residual, weight @ jacobian
            step = least_squares(jacobian, residual)
            q -= step
            iterations += 1
            if np.linalg.norm(step) <= tolerance * max(np.linalg.norm(q), typical_norm):
                break
        trajectory[n + 1] = q
    return trajectory, iterations


seconds = []
for _ in range(5):
    start = time.process_time()
    trajectory, iterations = predict()
    seconds.append(time.process_time() - start)
print(json.dumps({"seconds": min(seconds), "iterations": iterations, "final": trajectory[-1].tolist()}))
