"""plots.py RIVALS RATES FOLDER: draws the docs' plots from those two benchmarks' output."""

import sys
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure


def table(report: str, heading: str) -> dict[str, list[float]]:
    """The columns of the table under a heading. Of "median / percentile", it takes the median."""
    section = report.split("### " + heading)[1].split("###")[0]
    rows = [line.strip("|").split("|") for line in section.splitlines() if line.startswith("| ")]
    columns = zip(*rows, strict=True)
    return {name.strip(): [float(cell.split("/")[0]) for cell in cells] for name, *cells in columns}


def draw(
    axes: Any, columns: dict[str, list[float]], title: str, height: str, logarithmic: bool
) -> None:
    (across, places), *lines = columns.items()
    for name, values in lines:
        style = "--" if "not private" in name or name == "Envelope" else "-"
        axes.plot(
            places,
            values,
            style,
            marker="o" * logarithmic,
            label=name,
            linewidth=3 if name == "nodeveil" else 1.5,
        )
    axes.set(title=title, xlabel=across, ylabel=height)
    if logarithmic:
        axes.set(xscale="log", yscale="log")
        axes.set_xticks(places, [f"{place:g}" for place in places])
        axes.minorticks_off()
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small")


def main() -> None:
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    rivals, rates = (Path(name).read_text() for name in sys.argv[1:3])
    plots = {
        "rivals": [
            (
                table(rivals, "Public graphs"),
                "Seven public graphs, geometric mean",
                "Median error in edges",
            )
        ],
        "corruption": [
            (table(rates, f"{model} on"), f"{model}, ε = 1", "Median error, %")
            for model in ("inhomogeneous", "erdos-renyi")
        ],
        "envelope": [(table(rates, "Score curve"), "G(200, 0.2) with 5% forged hubs", "Score")],
    }
    for name, panels in plots.items():
        figure = Figure(figsize=(2.5 + 4 * len(panels), 4.2), layout="constrained")
        for axes, panel in zip(
            figure.subplots(1, len(panels), sharey=True, squeeze=False)[0], panels, strict=True
        ):
            draw(axes, *panel, logarithmic=name != "envelope")
        figure.savefig(Path(sys.argv[3]) / f"{name}.png", dpi=100)


if __name__ == "__main__":
    main()
