"""The spectral program, handed whole to SCS."""

from typing import Any

import numpy as np
import scipy.sparse as sp
from conic import Conic, Result, Timing, fastest_scs, packed_index

# Its QDLDL and indirect solvers are slower here.
SETTINGS: list[dict[str, Any]] = [
    {"linear_solver": "mkl", "normalize": False},
    {"linear_solver": "mkl"},
]


def spectral_program(adjacency: Any, tolerance: float, degree: float) -> Conic:
    """In the variables and the scaling that suit ADMM best, which are those of our own solver.

    The variables are a constant 1, X, both mu, kappa, and the row sums of K. Naming the sums keeps
    the linear system sparse. Each expression is a sparse matrix over them, with a row for a value.
    """
    nodes = adjacency.shape[0]
    level, border, weight = 4.5, max(2, np.sqrt(nodes) / 4), np.sqrt(2)
    j, i = np.triu_indices(nodes)
    pairs, own = len(i), packed_index(nodes, np.arange(nodes), np.arange(nodes))
    unit = sp.identity(2 + pairs + 3 * nodes, format="csr")
    cuts = np.cumsum([0, 1, pairs, nodes, nodes, 1, nodes])
    one, moments, mu_plus, mu_minus, kappa, sums = (
        unit[a:b] for a, b in zip(cuts, cuts[1:], strict=False)
    )
    x = moments[own]

    def spread(rows: Any, values: Any = 1.0) -> Any:
        """Sends each entry of a vector to a row."""
        columns = np.arange(len(rows))
        return sp.csr_matrix(
            (values * np.ones(len(rows)), (rows, columns)), (rows.max() + 1, len(rows))
        )

    centred = level / tolerance * (adjacency.toarray()[i, j] - degree / nodes)
    kept = sp.diags(centred) @ (one[np.zeros(pairs, int)] - x[i] - x[j] + moments)
    total = spread(np.zeros(nodes, int)) @ sums
    packing = sp.diags(np.where(i == j, 1, np.sqrt(2)))

    rows = [(spread(i) + spread(j, i != j)) @ kept - sums]
    rows += [weight * border**2 * one, weight * np.sqrt(2) * border * x, weight * packing @ moments]
    for sign, mu in ((1, mu_plus), (-1, mu_minus)):
        edge = (level * (one[np.zeros(nodes, int)] - x) - mu) / 2 + sign * sums
        rows += [(level * kappa - sign * total) / border**2, np.sqrt(2) / border * edge]
        rows += [spread(own) @ mu - sign * packing @ kept]
    whole = sp.vstack(rows).tocsc()
    cost = np.asarray(x.sum(axis=0) + kappa.toarray()).ravel()[1:] / 2
    return Conic(
        whole[:, 1:], whole[:, 0].toarray().ravel(), cost, {"z": nodes, "s": [nodes + 1] * 3}
    )


def time_scs(problem: Conic, lower: float, upper: float, limit: float) -> Timing:
    """SCS need prove nothing: both its objectives must just come within 0.025 of our bracket."""

    def is_near(result: Result) -> bool:
        objectives = result["info"]["pobj"], result["info"]["dobj"]
        return all(lower - 0.025 <= value <= upper + 0.025 for value in objectives)

    return fastest_scs(problem, SETTINGS, is_near, Timing(limit, False))
