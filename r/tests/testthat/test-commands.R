needs_engine()

test_that("karate is proven, and igraph's functions take the result", {
  found <- cluster_qmax(karate())
  expect_equal(unclass(found)[c("status", "bound", "gap")], list(status = "optimal", bound = karate_optimum, gap = 0))
  expect_equal(igraph::modularity(found), karate_optimum)
  expect_equal(igraph::modularity(karate(), igraph::membership(found)), karate_optimum)
  expect_equal(as.vector(igraph::sizes(found)), c(12, 11, 6, 5))
  expect_equal(found[[4]], c(5, 6, 7, 11, 17))
  expect_equal(sum(igraph::crossing(found, karate())), 21)
  expect_output(print(found), "optimal.*gap 0%.*IGRAPH clustering qmax, groups: 4")
})

test_that("a heuristic claims no bound, and another objective no modularity", {
  found <- cluster_qmax(karate(), method = "leiden", objective = "cpm", resolution = 0.1)
  expect_equal(unclass(found)[c("status", "bound", "gap")], list(status = "feasible", bound = NA, gap = NA))
  expect_null(found$modularity)
  expect_output(print(found), "no bound")
})

test_that("rules name vertices by name, by place or as a sequence", {
  graph <- karate(as.character(34:1))
  found <- qmax_solve(
    graph,
    must_link = list(c("34", "1"), igraph::V(graph)[c(5, 25)]), cannot_link = cbind(1, 2), fix = c("2" = 1, "4" = 2)
  )$membership
  expect_equal(found[c(1, 5)], found[c(34, 25)], ignore_attr = TRUE)
  expect_true(found[1] != found[2] && found["2"] != found["4"])
  expect_error(qmax_solve(graph, must_link = c(1, 35)), "must_link names 35", class = "qmax_input_error")
  expect_error(qmax_solve(graph, must_link = c("1", "nobody")), "nobody", class = "qmax_input_error")
  expect_error(qmax_solve(graph, must_link = 1:3), "pairs")
})

test_that("node weights come from a vector or an attribute", {
  graph <- igraph::graph_from_data_frame(triangles(), directed = FALSE)
  people <- c(a = 0.1, b = 0.2, c = 0.1, d = 0.1, e = 0.05, f = 0.05)
  igraph::V(graph)$people <- people
  for (form in list("people", people, rev(people), unname(people))) {
    found <- qmax_solve(graph, node_weight = form, objective = "cut", max_communities = 2, balance = 0)
    expect_equal(found$value, -2)
    expect_equal(found$community_weights, c(0.3, 0.3))
    expect_true(qmax_score(graph, found)$feasible)
  }
  expect_error(qmax_solve(graph, node_weight = replace(people, 3, NA)), "'c' has no weight", class = "qmax_input_error")
})

test_that("rules that nothing obeys give no partition", {
  expect_equal(qmax_solve(karate(), min_size = 2, max_communities = 2, max_size = 5)$conflict[2], "max-size 5")
  expect_null(qmax_solve(karate(), max_communities = 2, max_size = 5)$membership)
  expect_error(cluster_qmax(karate(), max_communities = 2, max_size = 5), "obeys", class = "qmax_no_partition")
})

test_that("every form of a partition gets igraph's modularity", {
  graph <- karate(paste("member", 1:34))
  greedy <- igraph::cluster_fast_greedy(graph)
  labels <- igraph::membership(greedy)
  forms <- list(
    greedy, labels, rev(c(labels)), as.vector(labels), factor(letters[labels]), igraph::groups(greedy),
    split(1:34, labels), data.frame(node = names(labels), community = as.vector(labels))
  )
  for (form in forms) expect_equal(qmax_score(graph, form)$value, igraph::modularity(greedy))
  expect_error(qmax_score(graph, labels[-1]), "member 1")
  expect_error(qmax_score(graph, 1:3), "3 values, but the graph has 34")
  expect_error(qmax_score(triangles(), c(1, 1, 1, 2, 2, 2)), "needs names")
})

test_that("NA leaves a node unlabelled", {
  found <- cluster_qmax(karate())
  expect_equal(qmax_score(karate(), found, truth = replace(found$membership, 1:5, NA))$nmi, 1)
  expect_equal(qmax_solve(karate(), fix = c("a", rep(NA, 32), "b"))$value, karate_optimum)
})

test_that("a result is scored and verified under its own problem", {
  weights <- rep(1:3, 26)
  found <- cluster_qmax(karate(), weights, resolution = 0.7, certificate = TRUE)
  expect_equal(qmax_score(karate(), found)$value, igraph::modularity(karate(), found$membership, weights, 0.7))
  proof <- withr::local_tempfile()
  expect_true(qmax_verify(karate(), found, export = proof)$optimal)
  expect_equal(readLines(proof, 3), c("qmax-proof", "nodes 34 undirected", "edges 78"))
  expect_false(qmax_verify(karate(), found$certificate)$valid)
  expect_error(qmax_verify(karate(), cluster_qmax(karate())), "certificate = TRUE")
})

test_that("a result that obeys rules can be scored, and can start a search that keeps labels", {
  ruled <- cluster_qmax(karate(), must_link = c(1, 34))
  expect_equal(qmax_score(karate(), ruled)$value, igraph::modularity(karate(), ruled$membership))

  start <- c("w", "x", "y", "z")[cluster_qmax(karate())$membership]
  for (round in 1:2) start <- cluster_qmax(karate(), start = start, keep_labels = TRUE, method = "leiden")
  expect_equal(start$community_labels, c("w", "x", "y", "z"))
  expect_equal(igraph::modularity(karate(), start$membership), karate_optimum)
})

test_that("an option takes a matrix in the place of its file", {
  graph <- karate(paste0("v", 1:34))
  cells <- as.matrix(igraph::as_adjacency_matrix(graph))
  mask <- (cells + cells %*% cells > 0) - diag(34)
  file <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(mask, file)
  value <- function(mask) qmax_score(graph, rep(1:2, 17), objective = "blue", mask = mask)$value
  for (form in list(mask[34:1, 34:1], unname(mask))) expect_equal(value(form), value(file))
})

test_that("a sweep is a table with a partition in each row", {
  ranges <- qmax_sweep(karate(), min_resolution = 0.9, max_resolution = 1.2)$ranges
  at_one <- ranges[ranges$from <= 1 & 1 <= ranges$to, ]
  expect_true(at_one$proven)
  expect_equal(igraph::modularity(karate(), at_one$membership[[1]]), karate_optimum)
})

test_that("the general call runs other commands, whose tables agree with the membership", {
  others <- qmax("alternatives", karate())
  expect_equal(others$margins$community, others$partitions$membership[[1]])
  expect_equal(others$margins$node, 1:34)
  expect_setequal(others$cores[[4]], c(5, 6, 7, 11, 17))
  expect_output(print(others), "status +optimal.*Also:.*margins")

  fitted <- qmax("fit", karate(), model = "bigclam", communities = 2)
  expect_equal(names(which.max(fitted$strengths[[1]])), as.character(fitted$membership[1]))

  file <- withr::local_tempfile(fileext = ".gml")
  qmax("generate", "lfr", nodes = 1e3, output = file)
  expect_equal(igraph::vcount(igraph::read_graph(file, "gml")), 1000)
  expect_equal(qmax("generate", "rewire", karate(), output = file)$graph$edges, 78)
})

test_that("options are the engine's, in R's words", {
  found <- qmax_solve(karate(), warm_start = c("leiden", "greedy"), time_limit = as.difftime(1, units = "mins"))
  expect_setequal(found$warm_starts$method, c("leiden", "greedy"))
  expect_false(qmax_solve(igraph::as.directed(karate(), "arbitrary"), directed = FALSE)$graph$directed)
  expect_error(qmax_solve(karate(), time_limt = 1), "time_limit", class = "qmax_input_error")
  expect_error(qmax_solve(karate(), resolution = NA), "resolution")
  expect_error(qmax_solve(1:3), "not integer")
  expect_output(qmax_help("solve"), "max_communities")
})
