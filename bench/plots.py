"""plots.py PICTURE: draws the score curve that `rates curve` prints, from standard input."""

import sys

from matplotlib.figure import Figure


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    rows = [line.strip("|\n").split("|") for line in sys.stdin if line.startswith("| ")]
    (across, *degrees), *curves = zip(*rows, strict=True)
    figure = Figure(figsize=(6.5, 4.2), layout="constrained")
    axes = figure.subplots()
    for (name, *levels), style in zip(curves, ("-", "--"), strict=True):
        axes.plot(list(map(float, degrees)), list(map(float, levels)), style, label=name.strip())
    axes.set(title="G(200, 0.2) with 5% forged hubs", xlabel=across.strip(), ylabel="Score")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(sys.argv[1], dpi=100)


if __name__ == "__main__":
    main()
