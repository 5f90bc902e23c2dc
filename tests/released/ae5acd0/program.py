"""It runs after program.cpp, whose files it reads."""

import dataclasses

import nodeveil
import numpy as np

release = nodeveil.estimate(
    "log.csv", 1, nodes=9, format="csv", separator="semicolon", columns=(2, 3), header=True, skip=1
)
assert release.private and release.nodes == 9 and release.cap >= 1 and release.warnings == ()
assert release.average_degree == 2 * release.edges / 9
assert {"edges", "density", "model", "epsilon"} <= dataclasses.asdict(release).keys()

staged = nodeveil.estimate(
    "forged.mtx.gz", epsilon=4, model="erdos-renyi", algorithm="two-stage", insecure_seed=1
)
assert 1700 < staged.edges < 2300 and staged.coarse_epsilon + staged.fine_epsilon == 4

found = nodeveil.robust("forged.mtx.gz", model="inhomogeneous", spread=1, corruption=0.02)
assert len(found.suspects) >= 4 and found.suspects[0].weight >= 0.5

star = np.array([[0, 1], [0, 2], [0, 3]])
(cover,) = nodeveil.score(star, nodes=4, cap=2, edges=0, threads=1, device="cpu")
assert cover.lower <= 1 <= cover.upper

assert nodeveil.plan(nodes=10000, degree=20, target_error=0.01).epsilon_needed > 0

solution = nodeveil.solve("small.dat-s", accuracy=1e-7)
assert solution.status == "optimal" and np.allclose(solution.variables, [2, 0.5], atol=1e-3)
assert solution.blocks[0].dual.shape == (2, 2)

try:
    nodeveil.estimate(star, 1, nodes=2)
except ValueError:
    pass
else:
    raise AssertionError("an end outside the nodes was accepted")
