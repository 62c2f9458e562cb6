import Qmax.Statement

/-! Reads the problem from what `qmax verify --export` writes: the graph, and then the certificate. This is trusted. -/

namespace Qmax

structure Input where
  problem : Problem
  given : Partition
  /-- What the certificate claims. It was rounded, so it may be off by 10⁻⁹ (magnitude + |value|). -/
  (value bound magnitude : Rat)

def optional {α : Type} (keyword : String) (item : Reader α) : Reader (Option α) := do
  if ← accept keyword then item else return none

def node (n : Nat) : Reader Nat := Fin.val <$> below n

def amount : Reader Rat := do
  let x ← number
  if x < 0 then throw s!"{x} is negative" else return x

def readGraph : Reader Graph := do
  let n ← expect "nodes" *> natural
  let isDirected ← accept "directed"
  unless isDirected do expect "undirected"
  return ⟨n, isDirected, ← expect "edges" *> counted do return (← node n, ← node n, ← number)⟩

def readObjective (G : Graph) (modes layers : Option (List Nat)) : Reader Objective := do
  let (name, γ) := (← expect "objective" *> word, ← amount)
  let missing ← if name = "pairs" then optional "missing" number else pure none
  if let some layers := layers then
    unless name = "newman" ∨ name = "signed" do throw s!"this checker does not cover the objective {name} with layers"
    let layer := layers.toArray
    return .multilayer γ (layers.foldl max 0 + 1) (layer.getD · 0)
  match name with
  | "newman" => return .newman γ
  | "barber" =>
    let some mode := modes.map List.toArray | throw "barber needs two modes"
    if G.edges.any fun (i, j, _) => mode[i]? = mode[j]? then throw "an edge lies within one mode"
    return .barber γ (mode[·]? = some 0)
  | "signed" => return .signed γ
  | "signed-asym" => return .signedAsym γ
  | "cpm" => return .cpm γ
  | "pairs" => return .pairs (missing.getD 0)
  | "cluster-editing" =>
    if G.isDirected ∨ G.edges.any fun (i, j, w) => i ≠ j ∧ w ≠ 0 ∧ w ≠ 1 then throw s!"{name} needs a simple graph"
    return .clusterEditing
  | "frustration" => return .frustration
  | "cut" => return .cut
  | _ => throw s!"this checker does not cover the objective {name}"

def readRules (n : Nat) : Reader (List Rule) := do
  let limit (keyword : String) : Reader (Option Nat) := do return (some (← expect keyword *> natural)).filter (· > 0)
  let pairs (keyword : String) (rule : Nat → Nat → Rule) :=
    expect keyword *> counted do return rule (← node n) (← node n)
  let most ← limit "max-communities"
  let sizes := [(← limit "min-size").map Rule.minSize, (← limit "max-size").map .maxSize]
  let links := (← pairs "must-link" .mustLink) ++ (← pairs "cannot-link" .cannotLink)
  let fewest ← optional "min-communities" natural
  let groups ← optional "fixed" (counted (counted (node n)))
  if fewest = some 0 ∨ groups.any (·.contains []) then throw "a rule is empty"
  let weights := (← optional "node-weights" (times n amount)).map List.toArray
  let w i := (weights.getD #[]).getD i 1
  let onWeights := [(← optional "min-weight" amount).map (Rule.minWeight w),
    (← optional "max-weight" amount).map (.maxWeight w), (← optional "balance" amount).map (.balance w (most.getD 0))]
  if weights.isSome ∧ onWeights.all (·.isNone) then throw "no rule uses the node weights"
  let others := [most.map Rule.maxCommunities, fewest.map .minCommunities, (groups.filter (· ≠ [])).map .fixed,
    ← optional "connected" (pure .connected)]
  return (others ++ sizes ++ onWeights).reduceOption ++ links

/-- Numbers the labels that are used from 0, in their order. -/
def readPartition (n : Nat) : Reader Partition := do
  let labels ← expect "partition" *> times n (node n)
  let used := (labels.mergeSort.eraseReps).zipIdx
  let ranks := Std.HashMap.ofList used
  let communities := (labels.map (ranks.getD · 0)).toArray
  return ⟨used.length, (communities.getD · 0)⟩

def readInput : Reader Input := do
  expect "qmax-proof"
  let G ← readGraph
  let modes ← optional "modes" (times G.nodes (node 2))
  let layers ← optional "layers" (times G.nodes natural)
  let magnitude ← expect "magnitude" *> amount
  let version ← expect "qmax-certificate" *> natural
  unless 1 ≤ version ∧ version ≤ 3 do throw s!"this checker does not know version {version}"
  expect "graph" <* word
  let problem : Problem := ⟨G, ← readObjective G modes layers, ← readRules G.nodes⟩
  return ⟨problem, ← readPartition G.nodes, ← expect "value" *> number, ← expect "bound" *> number, magnitude⟩

end Qmax
