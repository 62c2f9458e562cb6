import Qmax.Checker.Problems.Matrix

/-! Each objective's formula, brought into the form that the proofs work on. Statement.lean states the formulas in its
own words, and Lean checks that they are these. -/

namespace Qmax.Checker

abbrev Edges := List (Entry Rat)

def inRange (n : Nat) (edges : Edges) : Reader (PLift (∀ e ∈ edges, e.1 < n ∧ e.2.1 < n)) := do
  let ⟨h⟩ ← require (edges.all fun e => e.1 < n ∧ e.2.1 < n) "an edge has no node"
  return ⟨fun e he => of_decide_eq_true (List.all_eq_true.1 h e he)⟩

def total (n : Nat) (arcs : Edges) : Rat := ∑ i < n, ∑ j < n, matrixOf arcs i j

def expected (n : Nat) (arcs : Edges) (i j : Nat) : Rat :=
  (∑ t < n, matrixOf arcs i t) * (∑ t < n, matrixOf arcs t j) / total n arcs

def totalOf (n : Nat) (arcs : Edges) : Reader {W : Rat // W = total n arcs} := do
  let ⟨below⟩ ← inRange n arcs
  return ⟨∑ e ∈ arcs, e.2.2, by simpa [total] using (sum_matrixOf (f := fun _ _ => 1) below).symm⟩

def nullModel (n : Nat) (arcs : Edges) : Reader (Matrix n (expected n arcs)) := do
  let ⟨below⟩ ← inRange n arcs
  let out ← Loads.of (n := n) (u := fun i => ∑ t < n, matrixOf arcs i t) (tally n arcs (·.1) (·.2.2)) fun i hi => by
    simp only [entry_tally hi, matrixOf, sum_comm (k := arcs)]
    exact sum_congr fun e he => by rw [sum_single (below e he).2 (by grind)]; simp
  let into ← Loads.of (n := n) (u := fun j => ∑ t < n, matrixOf arcs t j) (tally n arcs (·.2.1) (·.2.2)) fun j hj => by
    simp only [entry_tally hj, matrixOf, sum_comm (k := arcs)]
    exact sum_congr fun e he => by rw [sum_single (below e he).1 (by grind)]; simp
  let ⟨W, isTotal⟩ ← totalOf n arcs
  return (Matrix.outer W⁻¹ out into).cast fun i _ j _ => by
    rw [expected, ← isTotal, Rat.div_def, Rat.mul_comm, Rat.mul_assoc]

def signedModel (n : Nat) (plus minus : Edges) :
    Reader (Matrix n fun i j => expected n plus i j - expected n minus i j) := do
  return (← nullModel n plus).sub (← nullModel n minus)

def newman (n : Nat) (γ : Rat) (arcs : Edges) :
    Reader (Quadratic n fun p =>
      (within n p fun i j => matrixOf arcs i j - γ * expected n arcs i j) / total n arcs) := do
  if arcs.any (·.2.2 < 0) then throw "the objective is undefined on negative weights"
  let ⟨W, isTotal⟩ ← totalOf n arcs
  ((Matrix.of arcs).sub ((← nullModel n arcs).scale γ)).toQuadratic 0 W (by simp [isTotal, Rat.zero_add])

/-- Σ (A − γ E) / Σ |A|, for any null model E. -/
def against {n : Nat} {E : Nat → Nat → Rat} (γ : Rat) (arcs plus minus : Edges) (null : Reader (Matrix n E)) :
    Reader (Quadratic n fun p =>
      (within n p fun i j => matrixOf arcs i j - γ * E i j) / (total n plus + total n minus)) := do
  let (⟨P, ofPlus⟩, ⟨N, ofMinus⟩) := (← totalOf n plus, ← totalOf n minus)
  ((Matrix.of arcs).sub ((← null).scale γ)).toQuadratic 0 (P + N) (by simp [ofPlus, ofMinus, Rat.zero_add])

def signedAsym (n : Nat) (γ : Rat) (plus minus : Edges) : Reader (Quadratic n fun p =>
    (within n p fun i j => matrixOf plus i j - γ * expected n plus i j) / total n plus
      - (within n p fun i j => matrixOf minus i j - γ * expected n minus i j) / (total n plus + total n minus)) := do
  let (⟨P, ofPlus⟩, ⟨N, ofMinus⟩) := (← totalOf n plus, ← totalOf n minus)
  let positive := (Matrix.of plus).sub ((← nullModel n plus).scale γ)
  let negative := (Matrix.of minus).sub ((← nullModel n minus).scale γ)
  if P + N = 0 then throw "the objective is undefined on this graph"
  ((positive.scale P⁻¹).add (negative.scale (-(P + N)⁻¹))).toQuadratic 0 1 fun p => by
    rw [within_add, within_mul, within_mul, ← ofPlus, ← ofMinus]
    generalize within (α := Rat) n p _ = x
    generalize within (α := Rat) n p _ = y
    clear ofPlus ofMinus
    grind

/-- An objective to which each edge adds `inside` if its ends are together, and else `outside`. -/
def byEdges (n : Nat) (edges : Edges) (inside outside : Entry Rat → Rat) : Reader {X : Edges × Rat //
    ∀ p, (∑ e ∈ edges, if p e.1 = p e.2.1 then inside e else outside e) = X.2 + within n p (matrixOf X.1)} := do
  let ⟨below⟩ ← inRange n edges
  return ⟨(edges.map fun e => (e.1, e.2.1, inside e - outside e), sum edges outside), fun p => by
    dsimp only
    rw [within_matrixOf (List.forall_mem_map.2 (by exact below)), sum_map, ← sum_add]
    exact sum_congr (by grind)⟩

def edgeSum (n : Nat) (edges : Edges) (inside outside : Entry Rat → Rat) :
    Reader (Quadratic n fun p => ∑ e ∈ edges, if p e.1 = p e.2.1 then inside e else outside e) := do
  let ⟨(gains, constant), eq⟩ ← byEdges n edges inside outside
  (Matrix.of gains).toQuadratic constant 1 fun p => by rw [eq]; clear eq; grind

def isAdjacent (edges : Edges) (i j : Nat) : Bool := edges.any fun e => e.1 = i ∧ e.2.1 = j ∨ e.1 = j ∧ e.2.1 = i

/-- An entry of 1 for each ordered pair of distinct nodes that has an edge. -/
def adjacency (edges : Edges) :
    {ones : Edges // ∀ i j, matrixOf ones i j = if i ≠ j ∧ isAdjacent edges i j then 1 else 0} :=
  let pairs := Std.HashSet.ofList ((edges.filter fun e => e.1 ≠ e.2.1).flatMap fun e => [(e.1, e.2.1), (e.2.1, e.1)])
  ⟨pairs.toList.map fun e => (e.1, e.2, 1), fun i j => by
    have members : (i, j) ∈ pairs.toList ↔ i ≠ j ∧ isAdjacent edges i j := by
      simp only [pairs, Std.HashSet.mem_toList, Std.HashSet.mem_ofList, List.contains_iff_mem, List.mem_flatMap,
        isAdjacent, List.any_eq_true, List.mem_filter]
      constructor
      · intro ⟨e, h⟩; exact ⟨by grind, e, by grind⟩
      · intro ⟨_, e, h⟩; exact ⟨e, by grind⟩
    have once := pairs.distinct_toList
    simp only [← members, matrixOf, sum_map]
    clear members
    generalize pairs.toList = l at once
    induction l with
    | nil => rfl
    | cons e l ih =>
      rw [List.pairwise_cons] at once
      rw [sum_cons, ih once.2]
      have := once.1 (i, j)
      clear ih once
      grind⟩

def pairs (n : Nat) (missing : Rat) (edges : Edges) : Reader (Quadratic n fun p =>
    (∑ e ∈ edges, if p e.1 = p e.2.1 then (if e.1 = e.2.1 then 0 else e.2.2) else 0)
      + (within n p fun i j => if i = j ∨ isAdjacent edges i j then 0 else missing) / 2) := do
  let ⟨(gains, constant), eq⟩ ← byEdges n edges (fun e => if e.1 = e.2.1 then 0 else e.2.2) fun _ => 0
  let unlisted : Matrix n fun i j => if i = j ∨ isAdjacent edges i j then 0 else missing :=
    if none : missing = 0 then Matrix.zero.cast (by simp [none]) else
      (((Matrix.distinctPairs n).sub (.of (adjacency edges).val)).scale missing).cast fun i _ j _ => by
        rw [(adjacency edges).property]; clear eq; grind
  ((Matrix.of gains).add (unlisted.scale (1 / 2))).toQuadratic constant 1 fun p => by
    rw [eq, within_add, within_mul]; clear eq; grind

def clusterEditing (n : Nat) (edges : Edges) : Reader (Quadratic n fun p =>
    -(∑ i < n, ∑ j < n, if i ≠ j ∧ isAdjacent edges i j ≠ (p i == p j) then (1 : Rat) else 0) / 2) := do
  let ⟨ones, eq⟩ := adjacency edges
  let ⟨count, isTotal⟩ ← totalOf n ones
  (((Matrix.of ones).scale 2).sub (.distinctPairs n)).toQuadratic (-count / 2) 2 fun p => by
    have edits : (∑ i < n, ∑ j < n, if i ≠ j ∧ isAdjacent edges i j ≠ (p i == p j) then (1 : Rat) else 0)
        = count - within n p fun i j => 2 * matrixOf ones i j - if i = j then 0 else 1 := by
      simp only [isTotal, total, within, ← sum_sub, eq]
      clear eq isTotal
      exact sum_congr fun i _ => sum_congr fun j _ => by cases isAdjacent edges i j <;> grind
    rw [edits]; clear edits eq isTotal; grind

end Qmax.Checker
