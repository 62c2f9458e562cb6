"""The functions, their options and their outcomes."""

import inspect
import pickle
import re
import subprocess
from datetime import timedelta
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from networkx.algorithms.community import modularity
from pytest import approx

import qmax


def partitions(nodes):
    if not nodes:
        yield []
        return
    for rest in partitions(nodes[1:]):
        yield [{nodes[0]}, *rest]
        for at in range(len(rest)):
            yield [*rest[:at], rest[at] | {nodes[0]}, *rest[at + 1:]]


def test_the_optimum_is_that_of_igraph():
    graph = igraph.Graph.Famous("Krackhardt_Kite")
    result = qmax.solve(graph)
    assert igraph.VertexClustering(graph, result.labels).modularity == approx(result.value)
    assert result.bound == approx(graph.community_optimal_modularity().modularity)


def test_constraints_go_by_the_callers_nodes():
    graph = nx.relabel_nodes(nx.gnm_random_graph(7, 11, seed=2), lambda node: ("n", -node))
    a, b, c, d = list(graph)[:4]
    allowed = [
        groups for groups in partitions(list(graph))
        if len(groups) <= 3 and any({a, b} <= one for one in groups) and not any({c, d} <= one for one in groups)
    ]

    result = qmax.solve(graph, must_link=[(a, b)], cannot_link={(c, d)}, max_communities=3)

    assert result.value == approx(max(modularity(graph, groups) for groups in allowed))
    assert result.problem["constraints"] == {"must_link": 1, "cannot_link": 1, "max_communities": 3}
    assert not qmax.score(graph, [set(graph)], cannot_link=[(c, d)]).feasible


def test_fixed_nodes_and_an_exact_count():
    graph = nx.relabel_nodes(nx.gnm_random_graph(7, 11, seed=4), dict(enumerate("abcdefg")))
    allowed = [
        groups for groups in partitions(list(graph))
        if len(groups) == 4 and any({"a", "b"} <= one and "c" not in one for one in groups)
    ]
    for fix in ({"a": "x", "b": "x", "c": "y"}, [{"a", "b"}, {"c"}], [1, 1, 2, None, None, None, None]):
        result = qmax.solve(graph, fix=fix, min_communities=4, max_communities=4)
        assert result.value == approx(max(modularity(graph, groups) for groups in allowed))


def test_constraints_on_a_file_go_by_its_names(repository):
    result = qmax.solve(repository / "instances/karate.gml", must_link=[(1, "34")])
    assert result.membership["1"] == result.membership["34"]


def test_an_infeasible_problem_has_no_partition(karate):
    result = qmax.solve(karate, max_communities=1, cannot_link=[(0, 1)])
    assert (result.status, result.value) == ("infeasible", None)
    assert (result.labels, result.membership, result.communities) == ([], {}, [])
    assert "infeasible" in repr(result)


def test_communities_are_taken_in_every_form(karate):
    graph = nx.relabel_nodes(karate, lambda node: f"n{node}")
    best = qmax.solve(graph, output="best.csv")
    forms = [
        best, best.membership, best.labels, best.communities, np.array(best.labels), pd.Series(best.membership)[::-1],
        pd.Categorical(best.labels), (list(group) for group in best.communities), Path("best.csv"),
    ]
    for form in forms:
        assert qmax.score(graph, form, truth=best).nmi == approx(1)
    assert qmax.solve(graph, method="greedy", start=best.membership).value == approx(best.value)

    zachary = igraph.Graph.Famous("Zachary")
    clustering = zachary.community_fastgreedy().as_clustering()
    assert qmax.score(zachary, clustering).value == approx(clustering.modularity)


def test_covers_have_no_value_but_an_agreement(karate):
    cover = [range(20), range(15, 34)]
    score = qmax.score(karate, cover, truth=cover)
    assert (score.value, score.f1) == (None, 1)
    assert qmax.score(karate, [range(20)], cover=True).community_count == 1


def test_tables_name_the_callers_nodes(karate):
    graph = nx.relabel_nodes(karate, lambda node: (node, "x"))
    measures = qmax.describe(graph, qmax.solve(graph))
    table = pd.DataFrame(measures.tables["nodes"]).set_index("node")
    assert table.degree.to_dict() == dict(graph.degree)
    assert table.clustering.to_dict() == approx(nx.clustering(graph))


def test_certificates_in_memory_and_in_files(karate):
    result = qmax.solve(karate, certificate=True)
    qmax.solve(karate, certificate="karate.cert")

    for certificate in (result, result.certificate, "karate.cert"):
        verdict = qmax.verify(karate, certificate)
        assert verdict and verdict.optimal and verdict.bound == approx(result.value)
    assert "resolution" in qmax.verify(karate, result, resolution=2).failure
    assert qmax.verify(karate, result, export="proof.txt")
    assert Path("proof.txt").read_text().startswith("qmax-proof\nnodes 34 undirected\nedges 78\n")
    qmax.convert(karate, "karate.gml")
    subprocess.run(["qmax", "verify", "karate.gml", "karate.cert"], check=True)
    karate.add_edge(5, 20)
    assert not qmax.verify(karate, result)


def test_a_solve_goes_on_from_its_checkpoint(karate, tmp_path):
    first = qmax.solve(karate, checkpoint=tmp_path / "saved", gap=0.1)
    second = qmax.solve(karate, checkpoint=tmp_path / "saved", certificate=True)

    assert (first.resumed, second.resumed, second.open_nodes) == (False, True, None)
    assert qmax.verify(karate, second).optimal
    with pytest.raises(qmax.InputError, match="checkpoint takes the path of a folder, not bool"):
        qmax.solve(karate, checkpoint=True)


def test_a_certificate_is_held_to_the_rules_that_are_given(karate):
    result = qmax.solve(karate, must_link=[(0, 33)], certificate=True)
    assert qmax.verify(karate, result, must_link=[(33, 0)])
    assert not qmax.verify(karate, result, must_link=[(0, 32)])
    assert not qmax.verify(karate, result, unconstrained=True)


def test_an_attribute_of_the_nodes_can_be_the_truth():
    graph = nx.karate_club_graph()
    assert qmax.score(graph, nx.get_node_attributes(graph, "club"), truth_attribute="club").nmi == approx(1)
    assert qmax.describe(graph, truth_attribute="club").community_count == 2
    with pytest.raises(qmax.InputError, match="no attribute 'team'"):
        qmax.score(graph, [graph], truth_attribute="team")


def test_a_fit_finds_two_cliques_that_share_a_node():
    graph = nx.compose(nx.complete_graph("abcdefx"), nx.complete_graph("xpqrstu"))

    cover = qmax.fit(graph, model="bigclam", communities=2)
    soft = qmax.fit(graph, model="em", communities=2)

    assert sorted(map(sorted, cover.communities)) == [list("abcdefx"), list("pqrstux")]
    assert min(cover.strengths["x"].values()) > cover.threshold > cover.strengths["a"].get(cover.membership["p"], 0)
    assert [sum(soft.strengths[node].values()) for node in graph] == approx([1] * len(graph), abs=1e-3)
    assert all(max(row, key=row.get) == soft.membership[node] for node, row in soft.strengths.items())


@pytest.mark.parametrize("model", ["lfr", "growth", "gaussian", "agm"])
def test_a_generated_graph_is_the_one_that_the_command_writes(model):
    made = qmax.generate(model, seed=3)
    subprocess.run(["qmax", "generate", model, "--seed", "3", "--output", "made.gml"], check=True)

    values = [
        qmax.score(graph, made.labels, objective="cpm").value
        for graph in ("made.gml", made, made.to_networkx(), made.to_igraph(), made.to_scipy())
    ]
    assert values == approx([values[0]] * 5)


def test_rewiring_keeps_nodes_and_degrees():
    graph = nx.florentine_families_graph()
    rewired = qmax.generate("rewire", graph).to_networkx()
    assert dict(rewired.degree) == dict(graph.degree) and rewired.edges != graph.edges


def test_options_take_the_values_of_python(karate):
    result = qmax.solve(karate, time_limit=timedelta(minutes=1), seed=np.int64(5), gap=None, warm_start=["leiden"])
    blocks = qmax.generate("blockmodel", sizes=(3, 4), probabilities=np.eye(2))
    assert (result.seed, result.warm_starts[0]["method"]) == (5, "leiden")
    assert len(blocks.edges) == 3 + 6
    assert not qmax.solve(karate.to_directed(), directed=False).graph["directed"]


@pytest.mark.parametrize("function", ["solve", "score", "verify", "fit", "describe", "convert", "export"])
def test_every_option_of_a_command_is_a_keyword(function):
    options = re.findall(r"^  --([\w-]+)", subprocess.check_output(["qmax", function, "--help"], text=True), re.M)
    keywords = set(inspect.signature(getattr(qmax, function)).parameters)
    assert {option.replace("-", "_") for option in options} - keywords == {"json"}


@pytest.mark.parametrize("options, message", [
    ({"time_limt": 1}, "unknown option 'time_limt' .did you mean time_limit"),
    ({"max_communities": 0}, "max_communities must be at least 1"),
    ({"method": "liden"}, "did you mean leiden"),
    ({"seed": 1.5}, "seed takes a whole number"),
    ({"seed": {}}, "seed cannot be a dict"),
    ({"constraints": [(0, 1)]}, "constraints takes the path"),
    ({"must_link": [(0, 99)]}, "must_link names 99"),
    ({"must_link": (0, 1)}, "must_link takes pairs"),
    ({"start": [0, 1]}, "2 labels, but the graph has 34"),
    ({"start": [{40, 41}]}, "no node of the graph"),
    ({"start": [range(34), [5]]}, "'5' into two"),
    ({"output": "no/such/folder.csv"}, "folder"),
    ({"output": "a\0b"}, "null character"),
    ({"progress": True}, "progress takes a function"),
])
def test_bad_options_are_refused_with_the_cause(karate, options, message):
    with pytest.raises(qmax.InputError, match=message):
        qmax.solve(karate, **options)


def test_levels_are_partitions(karate):
    levels = qmax.solve(karate, method="louvain").levels
    assert levels and all(level.value == approx(modularity(karate, level.communities)) for level in levels)


def test_every_outcome_pickles_and_has_a_summary(karate):
    result = qmax.solve(karate, certificate=True)
    outcomes = [
        result, qmax.score(karate, result), qmax.verify(karate, result), qmax.fit(karate), qmax.describe(karate),
        qmax.generate("girvan-newman"), qmax.export(karate, "model.lp"),
    ]
    for outcome in outcomes:
        assert repr(pickle.loads(pickle.dumps(outcome))) == repr(outcome)
        assert " nodes, " in outcome._repr_html_()
    assert "4 (sizes 12, 11, 6, 5)" in repr(result)


def test_the_summary_keeps_text_as_text():
    html = qmax.solve(pd.DataFrame({"source": [0], "target": [1], "<script>": [2]}), weight="<script>")._repr_html_()
    assert "&lt;script&gt;" in html and "<script>" not in html


@pytest.mark.parametrize("first, second, new", [(7, 3, 10), ("7", "3", "10"), ("B cell", "T cell", "10")])
def test_labels_are_kept_while_nodes_come_and_go(first, second, new):
    graph = nx.caveman_graph(3, 4)
    start = {0: first, 1: first, 2: first, **dict.fromkeys(range(4, 8), second), "gone": type(new)(9)}
    today = qmax.solve(graph, method="leiden", start=start, keep_labels=True)
    assert today.labels == 4 * [first] + 4 * [second] + 4 * [new]
    assert today.levels[-1].membership == today.membership
    assert any("5 new nodes" in note and "1 node left" in note for note in today.notes)

    graph.remove_nodes_from(range(4))
    assert qmax.solve(graph, start=today, keep_labels=True).labels == 4 * [second] + 4 * [new]
    with pytest.raises(qmax.InputError, match="no node of the graph"):
        qmax.solve(graph, start={"other": 1})
    with pytest.raises(qmax.InputError, match="seems to number the nodes from 0"):
        qmax.solve(nx.path_graph([1, 2, 3, 4]), start=pd.Series([first, first, second, second]))
    with pytest.raises(qmax.InputError, match="keep_labels needs start"):
        qmax.solve(graph, keep_labels=True)
