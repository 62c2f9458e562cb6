"""Probabilities of a match, in each kind of object."""

import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import qmax

PAIRS = [(0, 1, 1.0), (1, 2, 0.9), (0, 2, 0.0), (2, 3, 0.8)]


def as_networkx():
    graph = nx.Graph()
    graph.add_weighted_edges_from(PAIRS, weight="probability")
    return graph


def as_sparse():
    rows, columns, values = zip(*PAIRS)
    return scipy.sparse.csr_matrix((values, (rows, columns)), shape=(4, 4))


@pytest.mark.parametrize("graph", [
    as_networkx(),
    as_sparse(),
    as_sparse().toarray() + as_sparse().toarray().T + np.eye(4),
    pd.DataFrame(PAIRS, columns=["source", "target", "match_probability"]),
])
def test_a_probability_of_zero_keeps_a_pair_apart(graph):
    result = qmax.solve(graph, probabilities=True, certificate=True)

    assert sorted(map(sorted, result.communities)) == [[0, 1], [2, 3]]
    assert result.value == pytest.approx(40 + math.log(4))
    assert qmax.verify(graph, result, probabilities=True).optimal
    assert qmax.score(graph, result).value == pytest.approx(result.value)
    assert (result.bound_by, result.limited_by) in [("tree", None), ("presolve", None)]
