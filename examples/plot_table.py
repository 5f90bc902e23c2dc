#!/usr/bin/env python3
"""plot_table.py TABLE.csv PICTURE.png: draws what `estimate --csv` wrote, with its intervals."""

import csv
import sys
from pathlib import Path

try:
    from matplotlib.figure import Figure
except ImportError:
    sys.exit(
        "This needs Matplotlib. Run scripts/install-python plot, and use build/python/bin/python."
    )

rows = list(csv.DictReader(Path(sys.argv[1]).read_text().splitlines()))[::-1]
names = [f"{row['from']} and {row['to']}" for row in rows]
figure = Figure(figsize=(6.5, 3), layout="constrained")
axes = figure.subplots()
axes.hlines(names, [int(row["low"]) for row in rows], [int(row["high"]) for row in rows])
axes.plot([int(row["edges"]) for row in rows], names, "o")
axes.set(xlabel=f"Edges, with {float(rows[0]['confidence']):.0%} intervals", xlim=(0, None))
axes.grid(axis="x", alpha=0.3)
figure.savefig(sys.argv[2], dpi=100)
