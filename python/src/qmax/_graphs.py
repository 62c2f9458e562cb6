"""Hands the objects of other libraries to the engine as they are. Serving/SentGraph.cs decides what they mean."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Hashable, Mapping, Sequence
from importlib import import_module
from io import BytesIO
from numbers import Real
from typing import Any, NamedTuple

from ._columns import Column
from ._errors import InputError
from ._generated import Generated
from ._libraries import is_instance, is_sparse
from ._nodes import Nodes
from ._wire import Message

# The engine needs every cell of an array this narrow, to tell a list of edges from a matrix.
NARROW = 4

Attributes = dict[Hashable, list[Any]]


class Network(NamedTuple):
    """What is sent, and its nodes: the caller's own list, or a function that restores them from the engine's names."""

    sent: Message
    nodes: Nodes | Callable[[Message], Sequence[Hashable]]


def to_network(graph: Any, options: Mapping[str, Any]) -> Network:
    """Any accepted object that holds one network."""
    if is_instance(graph, "pandas", "DataFrame"):
        return _from_frame(graph)
    if is_sparse(graph) or is_instance(graph, "numpy", "ndarray"):
        return _from_array(graph, bool(options.get("bipartite")), keeps_zeros=bool(options.get("probabilities")))
    if is_instance(graph, "networkx", "Graph"):
        nodes, edges = Nodes(list(graph)), list(graph.edges(data=True))
        ends = [(nodes.indices[source], nodes.indices[target]) for source, target, _ in edges]
        of_nodes, of_edges = _by_name(list(graph.nodes.values())), _by_name([edge[2] for edge in edges])
        return _from_edges(nodes, ends, graph.is_directed(), of_nodes, of_edges, options)
    if is_instance(graph, "igraph", "Graph"):
        of_nodes, of_edges = ({name: part[name] for name in part.attributes()} for part in (graph.vs, graph.es))
        nodes = _vertices(graph.vcount(), of_nodes)
        return _from_edges(nodes, graph.get_edgelist(), graph.is_directed(), of_nodes, of_edges, options)
    if isinstance(graph, Generated):
        edges = graph.indexed_edges()
        weights: Attributes = {"weight": [edge[2] for edge in edges]}
        return _from_edges(Nodes(graph.nodes), edges, graph.directed, {}, weights, options)
    raise InputError(
        "the graph must be of NetworkX or igraph, a SciPy or NumPy matrix, a pandas DataFrame or a path, "
        f"not {type(graph).__name__}")


def stack(layers: Mapping[Hashable, tuple[Message, Sequence[Hashable]]]) -> Network:
    """A multilayer network, from what is sent of each layer and its nodes. Equal nodes are one actor."""
    actors = Nodes(list(dict.fromkeys(node for _, nodes in layers.values() for node in nodes)))
    keys = Nodes(list(layers))
    sent = [
        {**layer, "name": name, "actors": array("i", map(actors.indices.__getitem__, nodes))}
        for name, (layer, nodes) in zip(keys.names, layers.values())
        if nodes
    ]
    return Network({"names": actors.names, "layers": sent}, _copies(actors.restore, keys.restore))


def _copies(
    actor: Callable[[str], Hashable], layer: Callable[[str], Hashable]
) -> Callable[[Message], Sequence[Hashable]]:
    def restore(naming: Message) -> Sequence[Hashable]:
        names = naming["layers"] or []
        keys = {name: name if (key := layer(name)) is None else key for name in set(names)}
        return [(actor(name), keys[key]) for name, key in zip(naming["actors"] or [], names)]

    return restore


def _by_name(items: Sequence[Mapping[Hashable, Any]]) -> Attributes:
    return {name: [item.get(name) for item in items] for name in dict.fromkeys(name for item in items for name in item)}


def _vertices(count: int, attributes: Attributes) -> Nodes:
    """Those of igraph go by their names, if each has its own. As in igraph, an index names a vertex too."""
    unique = {
        key: values for key in ("name", "_nx_name", "label", "id")
        if len({*(values := attributes.get(key, []))} - {None}) == count
    }
    names = unique.get("name") or unique.get("_nx_name")
    if names is None:
        labels = (texts for texts in unique.values() if texts and isinstance(texts[0], str))
        return Nodes(range(count), next(labels, ()))
    return Nodes(names, () if any(isinstance(name, Real) for name in names) else range(count))


def _from_edges(
    nodes: Nodes, ends: Sequence[Any], directed: bool, of_nodes: Attributes, of_edges: Attributes,
    options: Mapping[str, Any],
) -> Network:
    columns = {name: Column(name, values) for name, values in of_edges.items()}
    sent = {
        "directed": directed,
        "nodeCount": len(nodes.items),
        "sources": array("i", [edge[0] for edge in ends]),
        "targets": array("i", [edge[1] for edge in ends]),
        "ofNodes": [Column(name, values).sent for name, values in _of_use(of_nodes, options).items()],
        "ofEdges": [column.sent for column in columns.values()],
    }
    if not isinstance(nodes.items, range):
        sent["names"] = nodes.names
    if options.get("layer") is None:
        return Network(sent, nodes)
    layers = columns.get(options["layer"]) or Column(None, [])
    return Network(sent, _copies(nodes.restore, layers.restore))


def _of_use(attributes: Attributes, options: Mapping[str, Any]) -> Attributes:
    """Those of the nodes that may give the modes, a truth or weights, and for a page all of texts or numbers."""
    weights = options.get("node_weight")
    named = ("bipartite", "type", options.get("truth_attribute"), weights if isinstance(weights, str) else None)
    chosen = {name: values for name, values in attributes.items() if name in named}
    if options.get("report") is None:
        return chosen
    try:
        # NetworkX's position has y upwards, and a page downwards.
        points = [(None, None) if at is None else (float(at[0]), -float(at[1])) for at in attributes["pos"]]
        attributes = {"x": [x for x, _ in points], "y": [y for _, y in points], **attributes}
    except (TypeError, ValueError, LookupError):
        pass
    return {
        name: values for name, values in attributes.items()
        if name in chosen or all(value is None or isinstance(value, (str, Real)) for value in values)
    }


def _from_array(matrix: Any, bipartite: bool, keeps_zeros: bool) -> Network:
    """A matrix crosses in compressed rows, and any other array as the bytes of a .npy file."""
    numpy = import_module("numpy")
    if not is_sparse(matrix):
        matrix = numpy.asarray(numpy.ma.filled(matrix, 0))
        if matrix.dtype.kind == "O":
            try:
                matrix = matrix.astype(float)
            except (TypeError, ValueError):
                matrix = matrix.astype(str)
        is_narrow = matrix.ndim == 2 and min(matrix.shape) < min(max(matrix.shape), NARROW + 1)
        if is_narrow or matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
            numpy.save(file := BytesIO(), matrix)
            are_numbers = matrix.dtype.kind not in "US"
            return Network({"npy": file.getbuffer()}, lambda naming: [
                int(name) if are_numbers and name.isdigit() else name for name in naming["names"]])
        rows, columns = (numpy.ones(matrix.shape, bool) if keeps_zeros else matrix).nonzero()
        offsets, values = numpy.searchsorted(rows, numpy.arange(len(matrix) + 1)), matrix[rows, columns]
    elif matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise InputError(f"a matrix has two dimensions and real numbers, not {matrix.ndim} and {matrix.dtype}")
    else:
        matrix = matrix.tocsr()
        if not matrix.has_canonical_format or not matrix.data.all():
            matrix = matrix.copy()
            matrix.sum_duplicates()
            if not keeps_zeros:
                matrix.eliminate_zeros()
        offsets, columns, values = matrix.indptr, matrix.indices, matrix.data

    height, width = matrix.shape
    sent = {
        "width": width,
        "offsets": memoryview(numpy.ascontiguousarray(offsets, "int32")),
        "targets": memoryview(numpy.ascontiguousarray(columns, "int32")),
    }
    if not (values == 1).all():
        sent["weights"] = memoryview(numpy.ascontiguousarray(values, "float64"))
    return Network(sent, Nodes(range(height if height == width and not bipartite else height + width)))


def _from_frame(frame: Any) -> Network:
    """It crosses as ``to_csv`` would write it, with its index in front."""
    index = frame.index.to_flat_index() if frame.columns.nlevels > 1 else frame.index
    columns = [Column(name, index.get_level_values(level)) for level, name in enumerate(index.names)]
    columns += [Column(name, values) for name, values in frame.items()]
    header = Column(None, list(frame.columns))

    def restore(naming: Message) -> Sequence[Hashable]:
        first, second, *layer = [columns[at] for at in naming["columns"]] or [columns[index.nlevels - 1], header]

        def node(text: str, ends: Sequence[Column] = (first, second)) -> Hashable:
            return next((found for end in ends if (found := end.restore(text)) is not None), text)

        if layer:
            return _copies(node, layer[0].restore)(naming)
        if prefix := len(naming["prefix"]):
            modes = zip(naming["modes"], naming["names"])
            return [(mode, node(name[mode * prefix:], [(first, second)[mode]])) for mode, name in modes]
        if "wholes" in first.sent and "wholes" in second.sent:
            return list(map(int, naming["names"]))
        return list(map(node, naming["names"]))

    sent = {"levels": index.nlevels, "rows": len(frame), "columns": [column.sent for column in columns]}
    return Network(sent, restore)
