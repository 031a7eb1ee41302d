"""Times SciPy's default splu on the convection-diffusion matrix of sparse-lu.bench.ts."""

import json
import sys
import time

import numpy as np
from scipy.sparse import diags, kronsum
from scipy.sparse.linalg import splu


def best_of(runs, work):
    times = []
    for _ in range(runs):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result


side = int(sys.argv[1])
line = diags([-1.3, 2.0, -0.7], [-1, 0, 1], shape=(side, side))
matrix = kronsum(line, line, format="csc")
rhs = matrix @ np.ones(side * side)
factor, lu = best_of(3, lambda: splu(matrix))
solve, _ = best_of(5, lambda: lu.solve(rhs))
print(json.dumps({"factor": factor, "solve": solve}))
