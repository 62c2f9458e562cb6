\name{qmax}
\alias{qmax}
\alias{qmax_solve}
\alias{qmax_score}
\alias{qmax_sweep}
\alias{qmax_verify}
\alias{qmax_help}
\title{The commands of Qmax}
\description{
\code{qmax_solve} finds the best partition, \code{qmax_score} measures a given one, \code{qmax_sweep} finds the best at
every resolution, and \code{qmax_verify} checks a proof in exact arithmetic. \code{qmax} runs any command, and
\code{qmax_help} lists the commands or the options of one.
}
\usage{
qmax_solve(graph, ...)
qmax_score(graph, partition, ...)
qmax_sweep(graph, ...)
qmax_verify(graph, certificate, ...)
qmax(command, ..., weights = NULL)
qmax_help(command = NULL)
}
\arguments{
\item{graph, weights}{As for \code{\link{cluster_qmax}}.}
\item{partition}{A vector with each node's community, by name or in the order of the nodes; a list with the nodes of
each community; a \code{communities} object; a data frame; or a path. \code{NA} leaves a node unlabelled. A result is
measured under its own problem.}
\item{certificate}{A result that was found with \code{certificate = TRUE}, its bytes, or a path.}
\item{command}{Its name, such as \code{"alternatives"}.}
\item{\dots}{Options, by name: the command's \code{--max-communities 4} is \code{max_communities = 4}. For \code{qmax},
the arguments without a name are the command's own, in its order.}
}
\details{
An option that reads a file also takes an object: \code{start}, \code{fix} and \code{truth} take the forms of
\code{partition}. \code{node_weight} takes a number for each node, or the name of a vertex attribute.
\code{must_link} and \code{cannot_link} take pairs of nodes, as two columns or a list. A number is the
place of a node, except in a list of edges, where it is the node's name.

Ctrl-C ends a search, and the call returns its best result with the \code{stop_reason} \code{"interrupted"}. A second
Ctrl-C ends the call.

Bad input raises an error of the class \code{qmax_input_error}. If the problem differs from what the input lists, as when
a diagonal is left out, a warning of the class \code{qmax_input_warning} says how.
}
\value{
A list with the keys that the command prints with \code{--json}, in snake case. Tables are data frames, and a missing
figure is \code{NA}. Communities and modes count from 1. \code{membership} is \code{NULL} if there is no partition.
With \code{keep_labels = TRUE}, \code{community_labels} has the label of each community.
}
\examples{
if (nzchar(Sys.which("qmax"))) {
  ties <- data.frame(from = c("a", "a", "b", "c", "d", "d", "e"), to = c("b", "c", "c", "d", "e", "f", "f"))
  proven <- qmax_solve(ties, certificate = TRUE)
  print(qmax_verify(ties, proven)$optimal)
  print(qmax_score(ties, list(c("a", "b"), c("c", "d", "e", "f")), truth = proven)$nmi)
  print(qmax_sweep(ties)$ranges[c("from", "to", "communities")])
  print(qmax("alternatives", ties)$cores)
}
}
