"""Between the caller's nodes and the engine's indices."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from ._columns import text_of
from ._errors import InputError
from ._libraries import is_instance
from ._wire import Message, pack_groups

# The index of a node that the graph lacks. Only a start may name one.
GONE = -1


class Nodes:
    """The nodes of a graph, in the engine's order."""

    def __init__(self, items: Sequence[Hashable], aliases: Sequence[Hashable] = ()) -> None:
        """``aliases`` are other names by which an argument may give the same nodes."""
        self.items = items
        self._aliases = aliases

    @cached_property
    def indices(self) -> dict[Hashable, int]:
        """Each node's place."""
        return {node: index for nodes in (self._aliases, self.items) for index, node in enumerate(nodes)}

    @cached_property
    def names(self) -> list[str]:
        """A distinct text for each node, for files and messages."""
        for spelling in (self.items, map(repr, self.items)):
            names = list(map(text_of, spelling))
            if len(set(names)) == len(names):
                return names
        return [f"{node!a}#{index}" for index, node in enumerate(self.items)]

    @cached_property
    def _by_name(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.names)}

    def restore(self, name: str) -> Hashable:
        """The node of one of ``names``."""
        return self.items[self._by_name[name]]

    def index(self, node: Any, argument: str) -> int:
        """The index of a node that an argument names. As in a file, 7 and "7" may stand for each other."""
        if (index := self._find(node)) == GONE:
            raise InputError(f"{argument} names {node!r}, which is no node of the graph")
        return index

    def _find(self, node: Any) -> int:
        try:
            return self.indices[node] if node in self.indices else self._by_name[text_of(node)]
        except (KeyError, TypeError):
            return GONE

    def pairs(self, pairs: Any, argument: str) -> list[list[int]]:
        """The indices of pairs of nodes."""
        indices = []
        for pair in _listed(pairs, argument):
            if not _is_group(pair) or len(pair) != 2:
                raise InputError(f"{argument} takes pairs of nodes, not {pair!r}")
            indices.append([self.index(node, argument) for node in pair])
        return indices

    def values(self, values: Any, argument: str) -> list[Any]:
        """A value for each node, or None: from a mapping or a Series by node, or from a list in their order."""
        if isinstance(values, Mapping) or self._has_labels_of_nodes(values):
            found = {self.index(node, argument): value for node, value in values.items()}
            return [found.get(index) for index in range(len(self.items))]
        if len(items := _listed(values, argument)) != len(self.items):
            raise InputError(f"{argument} has {len(items)} values, but the graph has {len(self.items)} nodes")
        return items

    def groups(self, communities: Any, argument: str) -> Message:
        """Communities that may overlap and leave nodes out. The engine tells which labels mean no community."""
        if getattr(communities, "community_labels", None):
            communities = communities.membership
        communities = getattr(communities, "communities", communities)
        gone: list[str] = []

        def find(node: Any) -> int:
            index = self._find(node) if argument == "start" else self.index(node, argument)
            if index == GONE:
                gone.append(text_of(node))
            return index

        if is_instance(communities, "igraph", "Clustering") or is_instance(communities, "igraph", "Cover"):
            places = self._places_of(communities, argument)
            labelled = [(places[index], label) for label, group in enumerate(communities) for index in group]
        elif getattr(communities, "ndim", 1) > 1 and len(communities) == len(self.items):
            raise InputError(f"{argument} is a table, but needs one label for each node; give one of its columns")
        elif isinstance(communities, Mapping) or self._has_labels_of_nodes(communities):
            labelled = [(find(node), label) for node, label in communities.items()]
        elif all(map(_is_group, items := _listed(communities, argument))):
            labelled = [(find(node), label) for label, group in enumerate(items) for node in group]
        elif len(items) == len(self.items):
            labelled = list(enumerate(items))
        else:
            raise InputError(f"{argument} has {len(items)} labels, but the graph has {len(self.items)} nodes")

        groups: dict[Hashable, set[int]] = {}
        for index, label in labelled:
            if not isinstance(label, Hashable):
                raise InputError(f"{argument} has {label!r} as a node's community, which is no label")
            groups.setdefault(label, set()).add(index)
        labels = ["" if label is None else text_of(label) for label in groups]
        return {
            **pack_groups([sorted(group - {GONE}) for group in groups.values()]),
            "labels": labels,
            "areTexts": any(isinstance(label, str) for label in groups),
            "nodeCount": len(self.items),
            "gone": gone,
        }

    def _places_of(self, clustering: Any, argument: str) -> Sequence[int]:
        """The graph of an igraph clustering may list the same names in another order."""
        if clustering.n != len(self.items):
            raise InputError(f"{argument} is of {clustering.n} nodes, but the graph has {len(self.items)}")
        vertices = getattr(getattr(clustering, "graph", None), "vs", None)
        names = vertices["name"] if vertices is not None and "name" in vertices.attributes() else []
        return [self.indices[name] for name in names] if {*names} == {*self.items} else range(clustering.n)

    def _has_labels_of_nodes(self, column: Any) -> bool:
        """A Series goes by its index. But a matrix has no names, so for it one of AnnData goes by position."""
        if not is_instance(column, "pandas", "Series"):
            return False
        is_unnamed = isinstance(self.items, range) and not any(label in self.indices for label in column.index)
        return not is_unnamed or column.index.dtype.kind in "iu"


def nodes_in(partition: Any) -> Nodes:
    """The nodes of a partition that comes without its graph. Labels without names are of the nodes from 0."""
    if hasattr(partition, "nodes"):
        return Nodes(partition.nodes)
    if isinstance(partition, Mapping) or is_instance(partition, "pandas", "Series"):
        return Nodes(list(partition.keys()))
    if is_instance(partition, "igraph", "Clustering"):
        return Nodes(range(partition.n))
    items = _listed(partition, "a partition")
    are_groups = all(map(_is_group, items))
    return Nodes(list(dict.fromkeys(node for group in items for node in group)) if are_groups else range(len(items)))


def _listed(values: Any, argument: str) -> list[Any]:
    if isinstance(values, (str, bytes)) or not isinstance(values, Iterable):
        raise InputError(f"{argument} cannot be a {type(values).__name__}")
    return list(values.tolist() if hasattr(values, "tolist") else values)


def _is_group(item: object) -> bool:
    return isinstance(item, Iterable) and not isinstance(item, (str, bytes))
