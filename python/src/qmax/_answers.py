"""The functions that deal with many partitions, and what they return."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from importlib import import_module
from typing import Any, NamedTuple

from ._certificates import Certified, with_certificate
from ._commands import Communities, Graph, Pairs
from ._errors import InputError
from ._job import DEFAULT_WEIGHT, Job
from ._libraries import is_instance
from ._options import Option, Path, is_path, with_options
from ._results import Division, Progress, Report
from ._wire import Message, unpack_groups


class Range(Division):
    """A partition, and the resolutions at which it is optimal or the best found.

    Attributes:
        min_resolution: Where the range starts.
        max_resolution: Where it ends.
        proven: Whether the partition is proven optimal throughout.
        gap: The greater of the relative gaps at the two ends.
        saved_bits: By how much it shortens the network's description; None on layers or with negative weights.
    """

    min_resolution: float
    max_resolution: float
    community_count: int
    proven: bool
    gap: float
    saved_bits: float | None

    _shown = ("min_resolution", "max_resolution", "proven", "gap", "saved_bits")

    def __init__(self, reply: Message, nodes: Sequence[Hashable]) -> None:
        super().__init__(_name_ends(reply), nodes)


class Sweep(Report, Certified):
    """The outcome of ``sweep``.

    Attributes:
        complete: Whether every range is proven.
        ranges: They cover the interval in ascending order.
        choice: The range that saves most bits; None if each costs more than one community.
        plateaus: The widest ranges, widest first.
        counts: The intervals that give each number of communities.
        certificate: The proof of all ranges, after ``certificate=True``.
    """

    complete: bool
    status: str
    stop_reason: str
    ranges: list[Range]
    choice: Range | None
    plateaus: list[Range]
    counts: list[dict[str, Any]]

    _shown = ("complete", "stop_reason", "saved_bits", "problem", "seconds")

    def __init__(self, reply: Message, nodes: Sequence[Hashable]) -> None:
        super().__init__(reply, nodes)
        self.ranges = [Range(row, nodes) for row in reply["ranges"]]
        self.choice = self.ranges[reply["choice"] - 1] if reply["choice"] else None
        self.plateaus = [self.ranges[row["range"] - 1] for row in reply["plateaus"]]
        self.counts = [_name_ends(row) for row in reply["counts"]]

    def at(self, resolution: float) -> Range:
        """The range that holds a resolution; at a corner, the lower one."""
        for held in self.ranges:
            if held.min_resolution <= resolution <= held.max_resolution:
                return held
        raise InputError(f"the sweep has no range at the resolution {resolution}")

    def with_communities(self, count: int) -> list[Range]:
        """The ranges whose partition has so many communities."""
        return [held for held in self.ranges if held.community_count == count]

    def plot(self) -> Any:
        """A Matplotlib figure of the number of communities, the value and the bound, by resolution."""
        return import_module("qmax._plots").of_sweep(self)

    def _own_rows(self) -> list[tuple[str, str]]:
        rows = [("ranges", f"{len(self.ranges)}, of which {sum(held.proven for held in self.ranges)} are proven")]
        return rows + [
            (label, f"{held.min_resolution:.4g} to {held.max_resolution:.4g}, {held.community_count} communities")
            for label, held in [("choice", self.choice), *(("plateau", plateau) for plateau in self.plateaus)]
            if held is not None
        ]


class Margin(NamedTuple):
    """The least loss of parting a node from its community's core: as found, and its proven interval."""

    found: float
    least: float
    most: float
    proven: bool


class Alternatives(Report):
    """The outcome of ``alternatives``.

    Attributes:
        optimum: None unless it is proven; ``value`` and ``bound`` are always there.
        partitions: The admitted partitions, best first, each with its ``value``.
        complete: Whether it is proven that no other partition is admitted.
        best_proven: Whether it is proven that no partition outside the list is better than its last.
        cores: The sets of nodes that no admitted partition was found to part, largest first.
        cores_proven: Whether it is proven that none does.
        conclusion: What was proven of the memberships, in words; None unless the optimum is proven.
        certainty: For each node "certain", "open", "doubtful" or "alone". "certain" speaks only of the admitted
            partitions, so every node of a unique optimum's communities is so at ``within=0``.
        margins: For each node but those that are their community's whole core.
    """

    status: str
    stop_reason: str
    optimum: float | None
    value: float | None
    bound: float | None
    partitions: list[Division]
    complete: bool
    best_proven: bool
    cores: list[set[Any]]
    cores_proven: bool
    conclusion: str | None
    certainty: dict[Any, str]
    margins: dict[Any, Margin]

    _shown = ("status", "stop_reason", "value", "gap", "threshold", "complete", "cores_proven", "problem", "seconds")

    def __init__(self, reply: Message, nodes: Sequence[Hashable]) -> None:
        table = reply.pop("tables")["margins"]
        super().__init__(reply, nodes)
        self.partitions = [Division(row, nodes) for row in reply["partitions"]]
        self.cores = [{nodes[index] for index in core} for core in unpack_groups(reply["cores"])]
        self.certainty = dict(zip(nodes, table["certainty"]))
        columns = (table[name] for name in ("margin", "margin_least", "margin_most", "proven"))
        self.margins = {
            node: Margin(found, least, most, bool(proven))
            for node, found, least, most, proven in zip(nodes, *columns)
            if not math.isnan(found)
        }

    def plot(self, pos: Mapping[Any, Sequence[float]] | None = None) -> Any:
        """A Matplotlib figure of the network as in ``Result.plot``, the partitions' values, and the least margins."""
        return import_module("qmax._plots").of_alternatives(self, pos)

    def _own_rows(self) -> list[tuple[str, str]]:
        return [("partitions", f"{len(self.partitions):,}"), ("conclusion", self.conclusion or "none")]


class Consensus(Division):
    """The outcome of ``consensus``. Its status, value, bound and gap are those of ``solve`` under the objective pairs.

    Attributes:
        disagreements: The pairs of nodes that it treats otherwise than a given partition, added up over those.
        agreement: For each node, the mean Jaccard index of its community and its communities in the given partitions.
    """

    status: str
    stop_reason: str
    value: float
    bound: float | None
    gap: float | None
    disagreements: int
    agreement: dict[Any, float]

    _shown = ("status", "stop_reason", "partitions", "disagreements", "gap", "mean_agreement", "seconds")

    def __init__(self, reply: Message, nodes: Sequence[Hashable]) -> None:
        self.agreement = dict(zip(nodes, reply.pop("tables")["nodes"]["agreement"]))
        del reply["graph"]
        super().__init__(reply, nodes)


@with_options("consensus")
def consensus(
    partitions: Iterable[Communities], *, progress: Callable[[Progress], object] | None = None, **options: Option
) -> Consensus:
    """Find the partition that disagrees with the given ones on the fewest pairs of nodes, and prove it.

    Each partition takes a form of ``start`` in ``solve``. A pandas DataFrame holds one in each column.
    """
    frame: Any = partitions
    if is_instance(frame, "pandas", "DataFrame"):
        partitions = [column for _, column in frame.items()]
    listed = [partitions] if is_path(partitions) else list(partitions)
    return Job("consensus", options).with_partitions(listed).run(Consensus, progress)


@with_options("alternatives")
def alternatives(
    graph: Graph,
    *,
    weight: Hashable = DEFAULT_WEIGHT,
    must_link: Pairs | None = None,
    cannot_link: Pairs | None = None,
    fix: Communities = None,
    progress: Callable[[Progress], object] | None = None,
    **options: Option,
) -> Alternatives:
    """List the optimal or nearly optimal partitions, and tell which memberships they share.

    The arguments are those of ``solve``. At the time limit, and after Ctrl-C, the outcome says what is proven.
    """
    job = Job("alternatives", options).with_graph(graph, weight)
    return job.with_rules(must_link, cannot_link, fix).run(Alternatives, progress)


@with_options("sweep")
def sweep(
    graph: Graph,
    *,
    weight: Hashable = DEFAULT_WEIGHT,
    must_link: Pairs | None = None,
    cannot_link: Pairs | None = None,
    fix: Communities = None,
    certificate: bool | Path | None = None,
    progress: Callable[[Progress], object] | None = None,
    **options: Option,
) -> Sweep:
    """Find the optimal partition at every resolution, each with its exact range.

    The arguments are those of ``solve``. At the time limit, and after Ctrl-C, each range has the best partition found
    and its gap. ``progress`` hears in ``stage`` how many ranges are proven.
    """
    def run(proof: object) -> Sweep:
        job = Job("sweep", {**options, "certificate": proof}).with_graph(graph, weight)
        return job.with_rules(must_link, cannot_link, fix).run(Sweep, progress)

    return with_certificate(run, certificate)


def _name_ends(row: Message) -> Message:
    """``from`` is a keyword, so it cannot be an attribute."""
    names = {"from": "min_resolution", "to": "max_resolution"}
    return {names.get(key, key): value for key, value in row.items()}
