import Qmax.Checker.Run

/-!
# What the checker proves

The theorem is `check_sound`, at the end. The definitions above `section Wiring` are all that it rests on, and they use
nothing of the import. Numbers are exact fractions (`Rat`), and x / 0 is 0. Nodes and communities count from 0.
-/

namespace Qmax

def sum {α : Type} (items : List α) (f : α → Rat) : Rat := items.foldl (fun s item => s + f item) 0

local notation "∑ " i:max " < " n ", " f:67 => sum (List.range n) fun i => f

/-! ## Graphs -/

structure Graph where
  nodes : Nat
  isDirected : Bool
  /-- Each edge or arc once, as (source, target, weight). -/
  edges : List (Nat × Nat × Rat)

namespace Graph

variable (G : Graph)

/-- An undirected edge is an arc each way, so an undirected loop counts twice. -/
def arcs := if G.isDirected then G.edges else G.edges ++ G.edges.map fun (i, j, w) => (j, i, w)

/-- The adjacency matrix. -/
def A (i j : Nat) : Rat := sum G.arcs fun (a, b, w) => if a = i ∧ b = j then w else 0

/-- The total weight, which is 2m in an undirected graph. -/
def W : Rat := ∑ i < G.nodes, ∑ j < G.nodes, G.A i j

/-- The weight that the configuration model expects: out-degree times in-degree, over W. -/
def E (i j : Nat) : Rat := (∑ t < G.nodes, G.A i t) * (∑ t < G.nodes, G.A t j) / G.W

def adjacent (i j : Nat) : Bool := G.edges.any fun (a, b, _) => a = i ∧ b = j ∨ a = j ∧ b = i

def positive : Graph := { G with edges := G.edges.filter fun (_, _, w) => w > 0 }

/-- The negative edges, with their signs dropped. -/
def negative : Graph := positive { G with edges := G.edges.map fun (i, j, w) => (i, j, -w) }

/-- The edges within layer `s`. -/
def inLayer (layer : Nat → Nat) (s : Nat) : Graph :=
  { G with edges := G.edges.filter fun (i, j, _) => layer i = s ∧ layer j = s }

/-- Each edge as an arc from the first mode to the second. Its `A` is the incidence matrix of a two-mode network. -/
def fromMode (isFirst : Nat → Bool) : Graph :=
  { G with isDirected := true, edges := G.edges.map fun (i, j, w) => if isFirst i then (i, j, w) else (j, i, w) }

/-! ## Objectives

Node i is in the community `c i`, and γ is the resolution. -/

variable (c : Nat → Nat)

/-- Σ M_ij over all ordered pairs in one community, i = j included. -/
def within (M : Nat → Nat → Rat) : Rat := ∑ i < G.nodes, ∑ j < G.nodes, if c i = c j then M i j else 0

/-- Σ (A_ij − γ E_ij) within communities, for the null model E. -/
def surplus (γ : Rat) (E : Nat → Nat → Rat) : Rat := G.within c fun i j => G.A i j - γ * E i j

/-- The null model of a graph with weights of both signs. -/
def signedE (i j : Nat) : Rat := G.positive.E i j - G.negative.E i j

/-- Σ |A_ij| -/
def D : Rat := G.positive.W + G.negative.W

def modularity (γ : Rat) : Rat := G.surplus c γ G.E / G.W

end Graph

inductive Objective where
  | newman (γ : Rat)
  | barber (γ : Rat) (isFirst : Nat → Bool)
  | signed (γ : Rat)
  | signedAsym (γ : Rat)
  /-- `newman` or `signed`, with a null model for each layer. The coupling is among the edges. -/
  | multilayer (γ : Rat) (layers : Nat) (layer : Nat → Nat)
  | cpm (γ : Rat)
  /-- Each pair without an edge weighs `missing`. -/
  | pairs (missing : Rat)
  | clusterEditing
  | frustration
  | cut

def Objective.value (G : Graph) (c : Nat → Nat) : Objective → Rat
  | newman γ => G.modularity c γ
  | barber γ isFirst => (G.fromMode isFirst).modularity c γ
  | signed γ => G.surplus c γ G.signedE / G.D
  | signedAsym γ => G.positive.modularity c γ - G.negative.surplus c γ G.negative.E / G.D
  | multilayer γ layers layer => G.surplus c γ (fun i j => ∑ s < layers, (G.inLayer layer s).signedE i j) / G.D
  | cpm γ => G.surplus c γ (fun i j => if i = j then 0 else 1) / G.D
  | pairs missing =>
    (sum G.edges fun (i, j, w) => if c i = c j then (if i = j then 0 else w) else 0)
      + (G.within c fun i j => if i = j ∨ G.adjacent i j then 0 else missing) / 2
  | clusterEditing =>
    -(∑ i < G.nodes, ∑ j < G.nodes, if i ≠ j ∧ G.positive.adjacent i j ≠ (c i == c j) then 1 else 0) / 2
  | frustration => sum G.edges fun (i, j, w) => if c i = c j then min w 0 else -max w 0
  | cut => sum G.edges fun (i, j, w) => if c i = c j then 0 else -w

/-! ## Rules -/

inductive Rule where
  | maxCommunities (K : Nat)
  | minCommunities (K : Nat)
  | minSize (N : Nat)
  | maxSize (N : Nat)
  | mustLink (a b : Nat)
  | cannotLink (a b : Nat)
  | fixed (groups : List (List Nat))
  | minWeight (w : Nat → Rat) (L : Rat)
  | maxWeight (w : Nat → Rat) (U : Rat)
  | balance (w : Nat → Rat) (K : Nat) (T : Rat)
  | connected

/-- The total weight of the community `l`. -/
def Graph.weight (G : Graph) (w : Nat → Rat) (c : Nat → Nat) (l : Nat) : Rat :=
  ∑ i < G.nodes, if c i = l then w i else 0

/-- Whether the partition `c` into `k` communities obeys a rule. -/
def Rule.Holds (G : Graph) (k : Nat) (c : Nat → Nat) : Rule → Prop
  | maxCommunities K => k ≤ K
  | minCommunities K => K ≤ k
  | minSize N => ∀ l < k, N ≤ G.weight (fun _ => 1) c l
  | maxSize N => ∀ l < k, G.weight (fun _ => 1) c l ≤ N
  | mustLink a b => c a = c b
  | cannotLink a b => c a ≠ c b
  | fixed groups =>
    (∀ g ∈ groups, ∀ a ∈ g, ∀ b ∈ g, c a = c b) ∧ groups.Pairwise fun g h => ∀ a ∈ g, ∀ b ∈ h, c a ≠ c b
  | minWeight w L => ∀ l < k, L ≤ G.weight w c l
  | maxWeight w U => ∀ l < k, G.weight w c l ≤ U
  | balance w K T =>
    let mean := (∑ i < G.nodes, w i) / K
    (K ≤ k ∧ k ≤ K) ∧ (∀ l < k, (1 - T) * mean ≤ G.weight w c l) ∧ ∀ l < k, G.weight w c l ≤ (1 + T) * mean
  -- `TransGen` is the transitive closure: there is a path of positive edges within the community.
  | connected => ∀ i < G.nodes, ∀ j < G.nodes, c i = c j →
    i = j ∨ Relation.TransGen (fun a b => G.positive.adjacent a b ∧ c a = c b) i j

/-! ## Problems and partitions -/

structure Problem where
  graph : Graph
  objective : Objective
  rules : List Rule

structure Partition where
  count : Nat
  community : Nat → Nat

/-- Each node is in one of the communities, none of these is empty, and all rules hold. -/
def Problem.Admits (P : Problem) (π : Partition) : Prop :=
  (∀ i < P.graph.nodes, π.community i < π.count) ∧ (∀ l < π.count, ∃ i < P.graph.nodes, π.community i = l)
    ∧ ∀ rule ∈ P.rules, rule.Holds P.graph π.count π.community

def Problem.value (P : Problem) (π : Partition) : Rat := P.objective.value P.graph π.community

/-! ## The checker

This section needs no reading: the theorem holds for `check`, whatever it does. -/

section Wiring

open Checker

def Objective.prepare (G : Graph) : (o : Objective) → Reader (Quadratic G.nodes (o.value G ·))
  | newman γ => Checker.newman G.nodes γ G.arcs
  | barber γ isFirst => Checker.newman G.nodes γ (G.fromMode isFirst).arcs
  | signed γ => against γ G.arcs G.positive.arcs G.negative.arcs (signedModel G.nodes G.positive.arcs G.negative.arcs)
  | signedAsym γ => Checker.signedAsym G.nodes γ G.positive.arcs G.negative.arcs
  | multilayer γ layers layer => against γ G.arcs G.positive.arcs G.negative.arcs <|
    Matrix.sumOf layers fun s =>
      signedModel G.nodes (G.inLayer layer s).positive.arcs (G.inLayer layer s).negative.arcs
  | cpm γ => against γ G.arcs G.positive.arcs G.negative.arcs (pure (.distinctPairs G.nodes))
  | pairs missing => Checker.pairs G.nodes missing G.edges
  | clusterEditing => Checker.clusterEditing G.nodes G.positive.edges
  | frustration => edgeSum G.nodes G.edges (min ·.2.2 0) (-max ·.2.2 0)
  | cut => edgeSum G.nodes G.edges (fun _ => 0) (-·.2.2)

def Rule.prepare (G : Graph) : (r : Rule) → Law G.nodes (r.Holds G · ·)
  | maxCommunities K => .atMost K
  | minCommunities K => .atLeast K
  | minSize N => .minWeight (fun _ => 1) N
  | maxSize N => .maxWeight (fun _ => 1) N
  | mustLink a b => .mustLink a b
  | cannotLink a b => .cannotLink a b
  | fixed groups => .fixed groups
  | minWeight w L => .minWeight w L
  | maxWeight w U => .maxWeight w U
  | balance w K _ => ((Law.atLeast K).and (.atMost K)).and ((Law.minWeight w _).and (.maxWeight w _))
  | connected => .connected G.positive.edges

def prove (P : Problem) (π : Partition) :=
  run (P.objective.prepare P.graph) (.all (·.prepare P.graph) P.rules) (!P.rules.isEmpty) π.count π.community

/-- Gives the partition's value and the bound that the proof establishes, or the cause of its rejection. -/
def check (P : Problem) (π : Partition) (proof : ByteArray.Iterator) : Except String (Rat × Rat) :=
  match (prove P π).run proof with
  | .ok (proven, _) => .ok (proven.value, proven.bound)
  | .error cause => .error cause

end Wiring

/-! ## The theorem -/

/-- If the checker accepts, then the given partition obeys the rules and has the value, and no partition that obeys
them exceeds the bound. -/
theorem check_sound (P : Problem) (given : Partition) (proof : ByteArray.Iterator) (value bound : Rat)
    (accepted : check P given proof = .ok (value, bound)) :
    P.Admits given ∧ P.value given = value ∧ ∀ π, P.Admits π → P.value π ≤ bound := by
  unfold check at accepted
  split at accepted <;> cases accepted
  next proven _ _ =>
    exact ⟨⟨proven.partition.below, proven.partition.onto, proven.obeys⟩, proven.value_eq,
      fun π admits => proven.bound_holds π.count π.community ⟨admits.1, admits.2.1⟩ admits.2.2⟩

end Qmax
