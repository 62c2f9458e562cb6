"""What the functions return."""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from html import escape
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from ._certificates import Certified
from ._wire import Message, unpack_groups

SIZES_SHOWN = 12


class Progress(NamedTuple):
    """The best value and bound after so many seconds of search. Each is None until there is one."""

    seconds: float
    value: float | None
    bound: float | None
    gap: float | None
    stage: str | None = None


class Report:
    """The outcome of a job. Each key that the command prints with ``--json`` is an attribute, in snake case.

    Attributes:
        nodes: The graph's nodes, in the order of ``labels``.
        graph: The counts of the graph as Qmax took it: nodes, edges, directed, weighted and total_weight.
        notes: Remarks, such as each guess that was made about the graph.
    """

    nodes: Sequence[Hashable]
    graph: dict[str, Any]
    notes: list[str]

    _shown: tuple[str, ...] = ("variables", "rows")

    def __init__(self, reply: Message, nodes: Sequence[Hashable]) -> None:
        if "communities" in reply:
            reply["community_count"] = reply.pop("communities")
        vars(self).update(reply, nodes=nodes)

    if TYPE_CHECKING:
        def __getattr__(self, name: str) -> Any: ...

    def _summary(self) -> list[tuple[str, str]]:
        """The rows of the summary: a label and a text each."""
        figures = [(name, vars(self).get(name)) for name in self._shown]
        rows = [(name.replace("_", " "), _spell(name, value)) for name, value in figures if value is not None]
        rows += self._own_rows()
        if vars(self).get("graph"):
            kind = ", ".join(key if self.graph[key] else f"un{key}" for key in ("directed", "weighted"))
            rows.append(("graph", f"{self.graph['nodes']:,} nodes, {self.graph['edges']:,} edges, {kind}"))
        return rows + [("note", note) for note in vars(self).get("notes", [])]

    def _own_rows(self) -> list[tuple[str, str]]:
        return []

    def __repr__(self) -> str:
        rows = self._summary()
        width = max((len(label) for label, _ in rows), default=0)
        return "\n".join([f"qmax.{type(self).__name__}", *(f"  {label:{width}}  {text}" for label, text in rows)])

    def _repr_html_(self) -> str:
        cell = '<{0} style="text-align:left">{1}</{0}>'.format
        rows = [f"<tr>{cell('th', escape(label))}{cell('td', escape(text))}</tr>" for label, text in self._summary()]
        return f"<table><caption>qmax.{type(self).__name__}</caption>{''.join(rows)}</table>"


class Division(Report):
    """A partition of the nodes. Communities are numbered from 0, largest first. Without a partition, all is empty.

    Attributes:
        community_labels: After ``keep_labels=True``, the label of each community. ``labels`` and ``membership`` then
            hold these in the place of the numbers.
    """

    community_labels: list[Any] | None = None

    _shown: tuple[str, ...] = ("value",)

    def __init__(self, reply: Message, nodes: Sequence[Hashable]) -> None:
        self._labels: Sequence[int] = reply.pop("membership") or []
        super().__init__(reply, nodes)

    @cached_property
    def labels(self) -> list[Any]:
        """Each node's community, in the order of the nodes: for igraph's VertexClustering or a column of a frame."""
        return list(map(self.community_labels.__getitem__, self._labels) if self.community_labels else self._labels)

    @cached_property
    def membership(self) -> dict[Any, Any]:
        """Each node's community, keyed by the caller's nodes."""
        return dict(zip(self.nodes, self.labels))

    @cached_property
    def communities(self) -> list[set[Any]]:
        """The nodes of each community, as NetworkX has them."""
        if vars(self).get("_cover"):
            return [{self.nodes[index] for index in group} for group in unpack_groups(self._cover)]
        communities: list[set[Any]] = [set() for _ in range(max(self._labels, default=-1) + 1)]
        for node, label in zip(self.nodes, self._labels):
            communities[label].add(node)
        return communities

    def _own_rows(self) -> list[tuple[str, str]]:
        if not self.communities:
            return []
        sizes = ", ".join(str(len(community)) for community in self.communities[:SIZES_SHOWN])
        more = ", ..." if len(self.communities) > SIZES_SHOWN else ""
        return [("communities", f"{len(self.communities):,} (sizes {sizes}{more})")]


class Result(Division, Certified):
    """The outcome of ``solve``.

    Attributes:
        status: "optimal", "feasible", "infeasible" or "unknown".
        stop_reason: Why the search ended, such as "proven", "time-limit" or "interrupted".
        value: The objective's value for the partition; None without one.
        bound: No partition has a higher value; None if the method gives no bound.
        gap: (bound - value) / |value|.
        bound_by: What gave the bound, such as "tree".
        limited_by: "time" or "memory", if that is why a gap is left; else None.
        problem: The objective, resolution, read options and constraints that the result is for.
        conflict: If the status is "infeasible", a minimal set of rules that no partition obeys; else None.
        community_weights: With ``node_weight``, the total of each community.
        saved_bits: After ``resolution="auto"``, what the partition saves over one community.
        seconds: The time for reading, for solving, and for the earlier solves that a checkpoint held.
        resumed: Whether the search went on from a ``checkpoint``.
        open_nodes: The nodes that are left of a proof that has branched; else None.
        estimated_seconds_left: A rough estimate of the time that they take; else None.
        trace: Value and bound over time.
        levels: The hierarchy of the methods louvain and leiden, finest first.
        certificate: The proof, after ``certificate=True``.
        modes: In a two-mode network, each node's mode, 0 or 1.
        flexibility: On layers, how often each actor changes its community, from 0 to 1; NaN if it never could.
    """

    status: str
    stop_reason: str
    value: float | None
    bound: float | None
    gap: float | None
    bound_by: str | None
    limited_by: str | None
    method: str
    problem: dict[str, Any]
    conflict: list[str] | None
    seconds: dict[str, float]
    resumed: bool
    open_nodes: int | None
    estimated_seconds_left: float | None
    trace: list[dict[str, Any]]
    levels: list[Division]
    modes: dict[Any, int] | None = None
    flexibility: dict[Any, float] | None = None

    _shown = (
        "status", "stop_reason", "value", "bound", "gap", "limited_by", "saved_bits", "method", "problem", "seconds",
    )

    def __init__(self, reply: Message, nodes: Sequence[Hashable]) -> None:
        if tables := reply.pop("tables", None):
            copies: Any = nodes
            actors = dict.fromkeys(copy[0] for copy in copies) if isinstance(copies[0], tuple) else None
            self.flexibility = dict(zip(actors or tables["actors"]["actor"], tables["actors"]["flexibility"]))
        super().__init__(reply, nodes)
        self.levels = [Division(level, nodes) for level in reply["levels"]]
        if self.levels:
            self.levels[-1].community_labels = self.community_labels
        if reply.get("modes"):
            self.modes = dict(zip(nodes, reply["modes"]))

    def plot(self, pos: Mapping[Any, Sequence[float]] | None = None) -> Any:
        """A Matplotlib figure of the network, the sizes of its communities, and value and bound over time.

        The network is drawn if it has at most 1,000 nodes and 20,000 edges. ``pos`` may give each node's x and y.
        """
        return import_module("qmax._plots").of_result(self, pos)


class Fit(Division):
    """The outcome of ``fit``. Its ``communities`` may overlap, and ``labels`` has each node's strongest."""

    model: str
    stop_reason: str
    log_likelihood: float
    threshold: float

    _shown = ("model", "stop_reason", "log_likelihood", "threshold", "seconds")

    def __init__(self, reply: Message, nodes: Sequence[Hashable]) -> None:
        self._cover = reply.pop("cover")
        self._strengths = reply.pop("strengths")
        super().__init__(reply, nodes)

    @cached_property
    def strengths(self) -> dict[Any, dict[int, float]]:
        """For each node, how strongly it belongs to each community."""
        values = iter(self._strengths["values"])
        rows = unpack_groups(self._strengths)
        return {node: dict(zip(columns, values)) for node, columns in zip(self.nodes, rows)}


class Measures(Report):
    """The outcome of ``describe``: single figures as attributes, and ``tables``."""

    def __init__(self, reply: Message, nodes: Sequence[Hashable]) -> None:
        self._tables: Message = reply.pop("tables")
        super().__init__(reply, nodes)
        self._shown = (*(name for name, value in reply.items() if isinstance(value, (int, float))), "problem")

    @cached_property
    def tables(self) -> dict[str, dict[str, list[Any]]]:
        """Each table, such as "nodes", as a dict of columns that ``pandas.DataFrame`` takes."""
        return {
            title: {name: self._column(name, cells) for name, cells in table.items()}
            for title, table in self._tables.items()
        }

    def _column(self, name: str, cells: array[Any]) -> list[Any]:
        return [self.nodes[index] for index in cells] if name in ("node", "source", "target") else list(cells)


class Score(Measures):
    """The outcome of ``score``. A truth adds ``nmi``, ``ami``, ``ari``, ``accuracy``, ``overlapping_nmi`` and ``f1``.

    ``significance=True`` adds ``null_model``, ``tested_value``, ``z_score``, ``p_value`` and ``partition_p_value``.

    Attributes:
        value: The objective's value; None for communities that are no partition.
    """

    value: float | None
    community_count: int


class Verification(Report):
    """The outcome of ``verify``. It is true if the certificate is valid.

    Attributes:
        valid: Whether every step holds, for this graph and the problem that was asked for.
        optimal: Whether the certificate proves its partition optimal.
        failure: Why it was rejected.
    """

    valid: bool
    optimal: bool
    value: float | None
    bound: float | None
    gap: float | None
    failure: str | None

    _shown = ("valid", "failure", "optimal", "value", "bound", "gap", "objective", "resolution", "constrained")

    def __bool__(self) -> bool:
        return self.valid


def _spell(name: str, value: object) -> str:
    if isinstance(value, dict):
        parts = ((key, inner) for key, inner in value.items() if inner is not None and inner != {})
        return ", ".join(_spell(key, inner) if isinstance(inner, dict) else _named(key, inner) for key, inner in parts)
    if name == "gap" and isinstance(value, (int, float)):
        return f"{100 * value:.3g}%"
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def _named(name: str, value: object) -> str:
    return name if value is True else f"{name} {_spell(name, value)}"
