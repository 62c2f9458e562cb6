"""Turns a function's arguments into a call of the engine, and the reply into a report."""

from __future__ import annotations

import inspect
import os
import warnings
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, TypeVar

from . import _engine
from ._columns import Column, text_of
from ._errors import InputError, InputWarning
from ._graphs import Network, stack, to_network
from ._libraries import is_sparse
from ._nodes import Nodes, nodes_in
from ._options import JOBS, in_python_words, is_path, spell
from ._results import Progress, Report, Result
from ._wire import Message, pack_groups

Outcome = TypeVar("Outcome", bound=Report)


class _Default(str):
    """Tells the default of ``weight`` from the same word given."""


DEFAULT_WEIGHT = _Default("weight")
READ_OPTIONS = {name.replace("-", "_") for name in JOBS["nodes"]}


class Job:
    """One call: its options, its graph, and the other inputs, each a path or by the caller's nodes."""

    def __init__(self, command: str, options: Mapping[str, object]) -> None:
        self._command = command
        self._options: dict[str, Any] = dict(options)
        self._inputs: Message = {}
        self._reading: dict[str, object] = {}
        self._own_nodes: Nodes | Callable[[Message], Sequence[Hashable]] = lambda naming: list(naming["names"])

    def with_graph(self, graph: Any, weight: Hashable, measured: object = None) -> Job:
        """Give the job its graph. If ``measured`` is a result, its problem fills the options that are not given."""
        if weight is not DEFAULT_WEIGHT:
            self._options["weight"] = weight
        if isinstance(measured, Result):
            self._options = {**self._problem_of(measured, graph), **self._options}
        self._reading = {name: value for name, value in self._options.items() if name in READ_OPTIONS}
        self._reading["graph"] = _kind_of(graph)

        weight = self._options.pop("weight", DEFAULT_WEIGHT)
        if weight not in (None, DEFAULT_WEIGHT):
            self._options["weight"] = text_of(weight)
        if is_path(graph):
            self._options.update({"graph": graph, **({"unweighted": True} if weight is None else {})})
            return self

        # Labels of columns may be numbers or hold commas, which the option of the command cannot spell.
        columns = self._options.pop("columns", None)
        extras: Message = {"ignoresWeights": weight is None, "namesWeight": not isinstance(weight, _Default)}
        if columns is not None:
            extras["chosen"] = columns.split(",") if isinstance(columns, str) else list(map(text_of, columns))
        sent, self._own_nodes = self._to_network(graph, extras)
        self._inputs["graph"] = sent
        return self

    def with_communities(self, name: str, communities: Any) -> Job:
        """Give a partition, or communities that may overlap and leave nodes out."""
        if is_path(communities):
            self._options[name] = communities
        elif communities is not None:
            self._inputs[name] = self._nodes.groups(communities, name)
        return self

    def with_partitions(self, partitions: Sequence[Any]) -> Job:
        """Give several partitions in the place of a graph. The first tells the nodes."""
        self._reading["graph"] = "partitions"
        if partitions and all(map(is_path, partitions)):
            self._options["partition"] = "\n".join(map(os.fsdecode, partitions))
            return self
        if not partitions or any(map(is_path, partitions)):
            raise InputError("partitions takes one or more, and either all as paths or none")
        self._own_nodes = nodes_in(partitions[0])
        self._inputs.update(names=self._own_nodes.names, withoutEdges=True)
        for index, partition in enumerate(partitions):
            self.with_communities(f"partitions[{index}]", partition)
        return self

    def with_rules(self, must_link: Any, cannot_link: Any, fix: Any) -> Job:
        """Give the constraints that name nodes, and the nodes' weights unless a text tells where they are."""
        if (weights := self._options.get("node_weight")) is not None and not is_path(weights):
            del self._options["node_weight"]
            values = self._nodes.values(weights, "node_weight")
            self._inputs["nodeWeights"] = {**Column(None, values).sent, "nodeCount": len(values)}
        if must_link is not None:
            self._inputs["mustLink"] = pack_groups(self._nodes.pairs(must_link, "must_link"))
        if cannot_link is not None:
            self._inputs["cannotLink"] = pack_groups(self._nodes.pairs(cannot_link, "cannot_link"))
        return self.with_communities("fix", fix)

    def run(self, outcome: type[Outcome], progress: Callable[[Progress], object] | None = None) -> Outcome:
        """Call the engine."""
        if progress is not None and not callable(progress):
            raise InputError(f"progress takes a function, not {type(progress).__name__}")
        own = self._own_nodes
        wants_names = callable(own) and bool(self._reading)
        reply = _call(self._command, self._options, {**self._inputs, "wantsNames": wants_names}, progress)
        naming = reply.pop("naming", None)
        reply["_sketch"] = reply.pop("sketch")
        reply["notes"] = [in_python_words(note) for note in reply.get("notes", [])]
        for change in reply.pop("changes"):
            _warn(InputWarning(in_python_words(change)))
        if unwritten := reply.pop("unwritten", None):
            reply["notes"].append(unwritten)
            _warn(RuntimeWarning(unwritten))
        if "community_labels" in reply and self._inputs.get("start", {}).get("areTexts"):
            reply["community_labels"] = list(map(str, reply["community_labels"]))
        if not self._reading:
            return outcome(reply, range(reply["graph"]["nodes"]))
        return outcome({**reply, "_reading": self._reading}, own.items if isinstance(own, Nodes) else own(naming))

    @property
    def _nodes(self) -> Nodes:
        """Only the engine knows those of a file or a frame. That takes a reading, so it is asked only if need be."""
        if callable(self._own_nodes):
            self._own_nodes = self._nodes_of(Network(self._inputs.get("graph", {}), self._own_nodes), self._options)
            self._inputs["names"] = self._own_nodes.names
        return self._own_nodes

    @staticmethod
    def _nodes_of(network: Network, options: Mapping[str, object]) -> Nodes:
        if isinstance(network.nodes, Nodes):
            return network.nodes
        reading = {name: value for name, value in options.items() if name in READ_OPTIONS or name == "graph"}
        inputs = {"graph": network.sent} if network.sent else {}
        return Nodes(network.nodes(_call("nodes", reading, {**inputs, "wantsNames": True}, None)["naming"]))

    def _to_network(self, graph: Any, extras: Message) -> Network:
        if not isinstance(graph, (Mapping, list, tuple)) or is_sparse(graph):
            sent, nodes = to_network(graph, self._options)
            return Network({**sent, **extras}, nodes)

        flat = {**self._options, "coupling": None, "ordinal": None, "active_only": None}
        layers = {}
        for key, layer in graph.items() if isinstance(graph, Mapping) else enumerate(graph):
            try:
                sent, nodes = to_network(layer, flat)
                sent.update(extras)
                layers[key] = sent, [] if sent.get("rows") == 0 else self._nodes_of(Network(sent, nodes), flat).items
            except InputError as error:
                raise InputError(f"a list or dict holds the layers of a network; in layer {key!r}, {error}") from None
        self._options["layer"] = self._options.get("layer") or "relation"
        return stack(layers)

    def _problem_of(self, result: Result, graph: Any) -> dict[str, object]:
        """Another objective comes without the result's resolution, and another kind of graph without its columns."""
        options = dict(result._reading)
        if options.pop("graph") != _kind_of(graph):
            options.update(dict.fromkeys(["format", "sheet", "header", "no_header", "columns"]))
        if self._options.get("objective") in (None, result.problem["objective"]):
            known = JOBS[self._command].keys() - {"constraints"}
            options.update({name: value for name, value in result.problem.items() if name.replace("_", "-") in known})
        return options


def _kind_of(graph: object) -> str:
    return "path" if is_path(graph) else type(graph).__name__


def _warn(warning: Warning) -> None:
    """The warning points at the caller's line."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


def _call(
    command: str, options: Mapping[str, Any], inputs: Message, progress: Callable[[Progress], object] | None
) -> Message:
    def report(point: Message) -> None:
        if progress is not None:
            progress(Progress(point["seconds"], point["value"], point["bound"], point["gap"], point["stage"]))

    if any(is_path(value) and os.fspath(value) == "-" for value in options.values()):
        raise InputError("the standard streams are for the command: name a file in the place of '-'")
    reply = _engine.call({"command": command, "options": spell(command, options), **inputs}, progress and report)
    if reply.pop("kind") == "badInput":
        raise InputError(in_python_words(reply["message"]))
    return reply
