"""The sweep and the alternatives, checked against NetworkX."""

import networkx as nx
import pytest

import qmax


def test_each_range_of_the_sweep_has_the_value_that_networkx_gives(karate):
    stages = []
    result = qmax.sweep(karate, min_resolution=0.5, max_resolution=2, progress=lambda point: stages.append(point.stage))

    assert result.complete and "proven" in stages[-1]
    for held in result.ranges:
        value = nx.community.modularity(karate, held.communities, resolution=held.max_resolution)
        assert held.value_to == pytest.approx(value)
    assert result.at(1).membership == qmax.solve(karate).membership
    assert result.at(1) in result.with_communities(4)
    assert "plateau" in repr(result)


def test_the_chosen_resolution_finds_each_clique():
    ring = nx.ring_of_cliques(30, 5)
    result = qmax.solve(ring, resolution="auto")

    assert result.communities == [set(range(first, first + 5)) for first in range(0, 150, 5)]
    assert qmax.sweep(ring, max_resolution=10).choice.saved_bits == pytest.approx(result.saved_bits)


def test_a_consensus_takes_partitions_in_any_form():
    result = qmax.consensus([{"a": 0, "b": 0, "c": 1}, [{"a", "b"}, {"c"}], ["x", "x", "x"]])

    assert (result.status, result.disagreements, result.communities) == ("optimal", 2, [{"a", "b"}, {"c"}])
    assert result.agreement["c"] == pytest.approx(7 / 9)


def test_flexibility_is_keyed_by_the_callers_actors():
    layers = [nx.Graph([(1, 2), (3, 4), (4, 5), (3, 5)]), nx.Graph([(1, 2), (2, 5), (1, 5), (3, 4)])]
    layers[0].add_edge(1, 3, weight=-1)
    nx.set_edge_attributes(layers[0], {edge: 1 for edge in layers[0].edges if set(edge) != {1, 3}}, "weight")

    result = qmax.solve(layers, objective="signed", ordinal=True, coupling=0.1)

    assert result.flexibility == {1: 0, 2: 0, 3: 0, 4: 0, 5: 1}


def test_a_node_between_two_triangles_is_doubtful():
    bow = nx.Graph(["ab", "bc", "ac", "cx", "xd", "de", "ef", "df"])

    result = qmax.alternatives(bow)

    assert result.complete and result.cores_proven
    assert result.cores == [set("abc"), set("def"), {"x"}]
    assert [nx.community.modularity(bow, one.communities) for one in result.partitions] == pytest.approx(
        [result.optimum] * 2
    )
    assert (result.certainty["x"], result.certainty["a"]) == ("doubtful", "certain")
    assert result.margins["x"].most == pytest.approx(0) and result.margins["a"].least > 0
    assert len(qmax.alternatives(bow, must_link=[("x", "a")]).partitions) == 1


def test_a_sweep_keeps_the_proof_of_its_ranges(karate):
    result = qmax.sweep(karate, min_resolution=0.5, max_resolution=1.5, certificate=True)

    verified = qmax.verify(karate, result, min_resolution=0.5)

    assert verified.optimal and [held["to"] for held in verified.ranges] == [r.max_resolution for r in result.ranges]
    assert not qmax.verify(karate, result, max_resolution=2)
