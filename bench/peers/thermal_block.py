"""Times pyMOR's reduced thermal block: thermal_block.py PYMOR_FOLDER MODES."""

import json
import sys
import time

sys.path.insert(0, sys.argv[1])

from pymor.algorithms.pod import pod
from pymor.analyticalproblems.thermalblock import thermal_block_problem
from pymor.core.logger import set_log_levels
from pymor.discretizers.builtin import discretize_stationary_cg
from pymor.parameters.functionals import ExpressionParameterFunctional
from pymor.reductors.coercive import CoerciveRBReductor

set_log_levels({"pymor": "ERROR"})
problem = thermal_block_problem((3, 3), parameter_range=(0.1, 10))
full, _ = discretize_stationary_cg(problem, diameter=1 / 12)
points = problem.parameter_space.sample_randomly(50)
snapshots = full.solution_space.empty()
for point in points:
    snapshots.append(full.solve(point))
product = full.h1_0_semi_product
modes, _ = pod(snapshots, product=product, modes=int(sys.argv[2]))
coercivity = ExpressionParameterFunctional("min(diffusion)", full.parameters)
reduced = CoerciveRBReductor(full, modes, product=product, coercivity_estimator=coercivity).reduce()
reduced.disable_caching()


def seconds(work):
    batches = []
    for _ in range(15):
        start = time.process_time()
        for point in points:
            work(point)
        batches.append(time.process_time() - start)
    return min(batches) / len(points)


def solve_and_bound(point):
    return reduced.compute(solution=True, solution_error_estimate=True, mu=point)


print(json.dumps({"solve": seconds(reduced.solve), "bounded": seconds(solve_and_bound)}))
