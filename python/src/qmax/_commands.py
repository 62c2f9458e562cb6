"""The commands of Qmax as functions. Each takes the command's options as keywords, in snake case."""

from __future__ import annotations

import pathlib
from collections.abc import Callable, Hashable, Iterable
from tempfile import TemporaryDirectory
from typing import Any

from ._certificates import Certified, with_certificate
from ._errors import InputError
from ._generated import Generated
from ._job import DEFAULT_WEIGHT, Job
from ._options import JOBS, Option, Path, help_for, is_path, with_options
from ._results import Fit, Measures, Progress, Report, Result, Score, Verification

# Objects of libraries that need not be installed. The docstring of solve lists them.
Graph = Any
Communities = Any
Pairs = Iterable[Iterable[Hashable]]

MODELS = [job.removeprefix("generate ") for job in JOBS if job.startswith("generate ")]


@with_options("solve")
def solve(
    graph: Graph,
    *,
    weight: Hashable = DEFAULT_WEIGHT,
    start: Communities = None,
    must_link: Pairs | None = None,
    cannot_link: Pairs | None = None,
    fix: Communities = None,
    certificate: bool | Path | None = None,
    progress: Callable[[Progress], object] | None = None,
    **options: Option,
) -> Result:
    """Find the best partition, and bound how far from optimal it can be.

    Ctrl-C ends the search, and the best result so far is returned with the ``stop_reason`` "interrupted".

    Args:
        graph: A graph of NetworkX or igraph, a matrix of SciPy or NumPy, a pandas table of edges or adjacency frame,
            the outcome of ``generate``, or a path. A list or dict of graphs is a multilayer network, whose nodes are
            (node, layer).
        weight: The edge attribute or column that holds the weight; by default it is chosen as in a file. None gives
            each edge the weight 1.
        start: A partition that seeds the search: {node: label}, labels in the order of the nodes, sets of nodes, an
            earlier result, or a path. It may lack new nodes, and name some that are gone.
        must_link: Pairs of nodes that share a community.
        cannot_link: Pairs of nodes that do not.
        fix: A partition of some nodes, in a form of ``start``. Those with one label stay together, the others apart.
        node_weight: A node attribute, a path, {node: weight}, or weights in the order of the nodes.
        certificate: True keeps a proof of the bound in ``result.certificate``; a path writes it there.
        progress: Called in this thread with each new value or bound. Raising StopIteration ends the search.

    Raises:
        InputError: The graph or an option cannot be used.
        EngineError: The engine crashed.
    """
    def run(proof: object) -> Result:
        job = Job("solve", {**options, "certificate": proof}).with_graph(graph, weight)
        return job.with_communities("start", start).with_rules(must_link, cannot_link, fix).run(Result, progress)

    return with_certificate(run, certificate)


@with_options("score")
def score(
    graph: Graph,
    communities: Communities,
    *,
    weight: Hashable = DEFAULT_WEIGHT,
    truth: Communities = None,
    must_link: Pairs | None = None,
    cannot_link: Pairs | None = None,
    fix: Communities = None,
    **options: Option,
) -> Score:
    """The value of given communities, and their agreement with a truth.

    ``communities`` and ``truth`` take the forms of ``start`` in ``solve``, and may overlap. A result is measured
    under its own problem, but for the options given. With constraints, ``feasible`` tells whether the partition obeys
    them.
    """
    job = Job("score", options).with_graph(graph, weight, communities).with_rules(must_link, cannot_link, fix)
    return job.with_communities("partition", communities).with_communities("truth", truth).run(Score)


@with_options("verify")
def verify(
    graph: Graph,
    certificate: Certified | bytes | Path,
    *,
    weight: Hashable = DEFAULT_WEIGHT,
    must_link: Pairs | None = None,
    cannot_link: Pairs | None = None,
    fix: Communities = None,
    **options: Option,
) -> Verification:
    """Check a certificate in exact arithmetic, without a solver.

    ``certificate`` is a result of ``solve`` or ``sweep`` with ``certificate=True``, its bytes, or a path. The graph
    must have its nodes in the order in which it was solved. If any constraint is given, the certificate must have
    exactly those. A certificate that is rejected gives an outcome that is false.
    """
    def run(proof: object) -> Verification:
        job = Job("verify", {**options, "certificate": proof}).with_graph(graph, weight)
        return job.with_rules(must_link, cannot_link, fix).run(Verification)

    if is_path(certificate):
        return run(certificate)
    content = certificate.certificate if isinstance(certificate, Certified) else certificate
    if not isinstance(content, bytes):
        raise InputError("verify takes a result of solve(..., certificate=True), its bytes, or a path")
    with TemporaryDirectory() as folder:
        file = pathlib.Path(folder, "certificate")
        file.write_bytes(content)
        return run(file)


@with_options("fit")
def fit(graph: Graph, *, weight: Hashable = DEFAULT_WEIGHT, **options: Option) -> Fit:
    """Find soft or overlapping memberships with a statistical model. Ctrl-C returns the best fit so far."""
    return Job("fit", options).with_graph(graph, weight).run(Fit)


@with_options("describe")
def describe(
    graph: Graph, partition: Communities = None, *, weight: Hashable = DEFAULT_WEIGHT, **options: Option
) -> Measures:
    """Measure a network, and a partition of it if one is given."""
    job = Job("describe", options).with_graph(graph, weight, partition)
    return job.with_communities("partition", partition).run(Measures)


@with_options("convert")
def convert(
    graph: Graph, output: Path, *, weight: Hashable = DEFAULT_WEIGHT, partition: Communities = None, **options: Option
) -> Report:
    """Write a network to a file, with a partition as the node attribute "community" if one is given."""
    job = Job("convert", {**options, "output": output}).with_graph(graph, weight)
    return job.with_communities("partition", partition).run(Report)


@with_options("export")
def export(
    graph: Graph,
    output: Path,
    *,
    weight: Hashable = DEFAULT_WEIGHT,
    must_link: Pairs | None = None,
    cannot_link: Pairs | None = None,
    fix: Communities = None,
    **options: Option,
) -> Report:
    """Write the problem as a model for another solver, to a path that ends in .lp or .mps."""
    job = Job("export", {**options, "output": output}).with_graph(graph, weight)
    return job.with_rules(must_link, cannot_link, fix).run(Report)


def generate(model: str, graph: Graph = None, **options: Option) -> Generated:
    """Make a benchmark network with planted communities. The model "rewire" randomises ``graph`` instead."""
    if model not in MODELS:
        raise InputError(f"unknown model {model!r}: choose from {', '.join(MODELS)}")
    if (graph is not None) != (model == "rewire"):
        raise InputError("the model rewire takes a graph, and no other does")
    if graph is None:
        return Job(f"generate {model}", options).run(Generated)
    weight: Any = options.pop("weight", DEFAULT_WEIGHT)
    return Job("generate rewire", options).with_graph(graph, weight).run(Generated)


generate.__doc__ = "\n\n".join([
    generate.__doc__ or "",
    *(f"Options of {model}:\n{help_for(f'generate {model}')}".replace(" (required)", "") for model in MODELS),
])
