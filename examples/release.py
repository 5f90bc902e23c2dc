"""release.py FILE NODES [SEED]: prints a private edge count. A seed makes it NOT private."""

import sys

import nodeveil

if len(sys.argv) < 3:
    sys.exit(__doc__)
path, nodes = sys.argv[1], int(sys.argv[2])
seed = int(sys.argv[3]) if len(sys.argv) > 3 else None

# In place of the path: an edge array, a sparse matrix, or a networkx or igraph graph.
release = nodeveil.estimate(path, epsilon=1, nodes=nodes, insecure_seed=seed)
print(release.edges)
