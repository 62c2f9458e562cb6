"""Node weights in each form that Python has for them."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import qmax

PEOPLE = {"a": 0.1, "b": 0.2, "c": 0.1, "d": 0.1, "e": 0.05, "f": 0.05}
RULES = {"objective": "cut", "max_communities": 2, "balance": 0, "connected": True}


@pytest.fixture
def triangles():
    graph = nx.Graph(["ab", "ac", "bc", "cd", "de", "df", "ef"])
    nx.set_node_attributes(graph, PEOPLE, "people")
    return graph


@pytest.mark.parametrize("weights", [
    "people", PEOPLE, dict(reversed(PEOPLE.items())), pd.Series(PEOPLE)[::-1], list(PEOPLE.values()),
    np.array(list(PEOPLE.values())),
])
def test_each_form_gives_the_same_districts(triangles, weights):
    result = qmax.solve(triangles, node_weight=weights, certificate=True, **RULES)
    assert (result.status, result.communities) == ("optimal", [{*"cdef"}, {*"ab"}])
    assert result.community_weights == [0.3, 0.3]
    assert qmax.verify(triangles, result, node_weight=PEOPLE, **RULES).optimal
    assert not qmax.verify(triangles, result, node_weight={**PEOPLE, "a": 0.2, "b": 0.1}, **RULES)


def test_other_graphs_take_them_too(triangles):
    nx.write_edgelist(triangles, "edges.txt", data=False)
    pd.Series(PEOPLE).to_csv("people.csv")
    for graph, weights in [
        (igraph.Graph.from_networkx(triangles), "people"), (nx.to_numpy_array(triangles), list(PEOPLE.values())),
        (nx.to_pandas_edgelist(triangles), PEOPLE), ("edges.txt", PEOPLE), (triangles, "people.csv"),
    ]:
        assert qmax.solve(graph, node_weight=weights, **RULES).value == -2


@pytest.mark.parametrize("weight, words", [
    (-1, "weight '-1"), (None, "no weight"), (np.nan, "no weight"), ("x", "weight 'x'"),
])
def test_a_bad_weight_names_its_node(triangles, weight, words):
    triangles.nodes["c"]["people"] = weight
    for weights in ("people", {**PEOPLE, "c": weight}):
        with pytest.raises(qmax.InputError, match=f"'c' has (the )?{words}"):
            qmax.solve(triangles, node_weight=weights, max_weight=1)


def test_a_conflict_is_named(triangles):
    result = qmax.solve(triangles, node_weight="people", max_weight=0.25, must_link=[("e", "f"), ("a", "b")])
    assert (result.status, result.conflict) == ("infeasible", ["must-link 'a' 'b'", "max-weight 0.25"])
