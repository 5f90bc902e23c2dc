"""The results, with the tool's JSON keys as their fields."""

import importlib
from dataclasses import asdict, dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, kw_only=True)
class Interval:
    low: int
    high: int
    confidence: float


@dataclass(frozen=True, kw_only=True)
class Group:
    """`size` is None if membership is secret."""

    name: str
    size: int | None


@dataclass(frozen=True, kw_only=True)
class Cell:
    """The edges between two groups, or within one. `from_` is the JSON key "from".

    `measured` is the count before it was shrunk, with Laplace noise of scale `noise_scale`.
    """

    from_: str
    to: str
    edges: int
    interval: Interval
    density: float | None
    cap: int
    measured: float | None = None
    noise_scale: float | None = None


@dataclass(frozen=True, kw_only=True)
class Total:
    edges: int
    interval: Interval


@dataclass(frozen=True, kw_only=True)
class Reach:
    """How far an interval reaches from its count, in edges."""

    below: float
    above: float


@dataclass(frozen=True, kw_only=True)
class Fit:
    """The private check of a random-graph model. Unless it `fits`, do not trust the count."""

    set_aside: int
    fits: bool
    undetected: int


@dataclass(frozen=True, kw_only=True)
class Release:
    """The draws and the public parameters. All of it may be published if `private`.

    With no public node count, `nodes`, `average_degree` and `density` are None.
    """

    edges: int
    average_degree: float | None
    density: float | None
    nodes: int | None
    epsilon: float
    model: str
    private: bool
    cap: int | None = None
    spread: float | None = None
    corruption: float | None = None
    algorithm: str | None = None
    constants: str | None = None
    coarse_edges: int | None = None
    coarse_epsilon: float | None = None
    fine_epsilon: float | None = None
    warnings: tuple[str, ...] = ()
    interval: Interval | None = None
    groups: tuple[Group, ...] = ()
    cells: tuple[Cell, ...] = ()
    within: Total | None = None
    between: Total | None = None
    mostly_noise: bool | None = None
    fit: Fit | None = None

    @classmethod
    def from_fields(cls, fields: dict[str, Any]) -> "Release":
        """From the tool's JSON object."""
        cells = tuple(
            Cell(
                from_=one["from"],
                to=one["to"],
                edges=one["edges"],
                interval=Interval(**one["interval"]),
                density=one["density"],
                cap=one["cap"],
                measured=one.get("measured"),
                noise_scale=one.get("noise_scale"),
            )
            for one in fields.get("cells", ())
        )
        nested: dict[str, Any] = {
            "interval": Interval(**fields["interval"]),
            "warnings": tuple(fields.get("warnings", ())),
            "groups": tuple(Group(**one) for one in fields.get("groups", ())),
            "cells": cells,
            "fit": Fit(**fields["fit"]) if fields.get("fit") else None,
        }
        for key in fields.keys() & {"within", "between"}:
            total = fields[key]
            nested[key] = Total(edges=total["edges"], interval=Interval(**total["interval"]))
        return cls(**{**fields, **nested})

    def to_frame(self, library: Literal["pandas", "polars"] = "pandas") -> Any:
        """A row for each cell of a table by group."""
        if not self.cells:
            raise ValueError("only a release with groups= has a table")
        rows = [
            {
                "from": cell.from_,
                "to": cell.to,
                "edges": cell.edges,
                **asdict(cell.interval),
                "density": cell.density,
                "measured": cell.measured,
                "noise_scale": cell.noise_scale,
            }
            for cell in self.cells
        ]
        return importlib.import_module(library).DataFrame(rows)


@dataclass(frozen=True, kw_only=True)
class Charge:
    """`result` is None if the release was interrupted, or is still running."""

    time: str
    epsilon: float
    options: dict[str, Any]
    result: Release | None


@dataclass(frozen=True, kw_only=True)
class Ledger:
    budget: float
    spent: float
    remaining: float
    releases: tuple[Charge, ...]


@dataclass(frozen=True, kw_only=True)
class Inspection:
    """What a graph is read as. Warnings name the tool's options. NOT private."""

    nodes: int
    edges: int
    max_degree: int
    warnings: tuple[str, ...]
    column_names: tuple[str, ...]
    first_edges: tuple[tuple[str, str], ...]
    busiest_nodes: tuple[tuple[str, int], ...]
    node_count: str
    format: str
    compression: str
    encoding: str
    skipped_lines: int
    comment_lines: int
    dropped_loops: int
    dropped_repeats: int
    dropped_reversed: int
    guessed: bool
    options: str
    strict: bool = False
    command: str = ""
    separator: str | None = None
    columns: tuple[int, ...] = ()
    header: bool | None = None
    groups: tuple[Group, ...] = ()
    ungrouped: int | None = None
    group_columns: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Conversion:
    """What was written, and the tool's command that releases it. NOT private."""

    nodes: int
    edges: int
    max_degree: int
    warnings: tuple[str, ...]
    command: str


@dataclass(frozen=True, kw_only=True)
class Suspect:
    """`name` is the id in a file or the node of a graph in memory, or None if it has neither."""

    name: Any
    weight: float


@dataclass(frozen=True, kw_only=True)
class RobustEstimate:
    """The density among the nodes that are not suspects. NOT private."""

    edges: float
    average_degree: float
    density: float
    suspects: tuple[Suspect, ...]
    removed_share: float
    exceeds_corruption: bool


@dataclass(frozen=True, kw_only=True)
class Bracket:
    """Certified bounds on a score. NOT private."""

    lower: float
    upper: float


@dataclass(frozen=True, kw_only=True)
class LowerBound:
    """One of the paper's bounds on the relative error of any estimator."""

    name: str
    error: float
    applies: bool


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A forecast. Errors are relative, and hold with the chance `confidence`."""

    edges: float
    epsilon: float
    confidence: float
    error: float
    laplace_error: float
    sampling_error: float
    lower_bounds: tuple[LowerBound, ...]
    epsilon_needed: float | None = None
    interval: Reach | None = None
    table_error: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Block:
    """One block of X and of Y: square matrices, or vectors for a diagonal block."""

    slack: NDArray[np.float64]
    dual: NDArray[np.float64]


@dataclass(frozen=True, kw_only=True, eq=False)
class Solution:
    """For an infeasible problem the figures are None, and the point is the certificate.

    If only the diagonal of Y is fixed, Y = factor factor^T, and its block may be left empty.
    """

    status: str
    objective: float | None
    dual_objective: float | None
    primal_residual: float | None
    dual_residual: float | None
    gap: float | None
    iterations: int
    variables: NDArray[np.float64]
    blocks: tuple[Block, ...]
    factor: NDArray[np.float64] | None = None
