import Qmax.Checker.Algebra.Selection
import Qmax.Checker.Steps.Presolve
import Qmax.Checker.Steps.Tree

/-! A proof that uses no rule: the passes, and then the parts. -/

namespace Qmax.Checker

abbrev Form.Bound (F : Form) := {bound : Int // ∀ p, F.value p ≤ bound}

/-- A problem without rules. Its blocks hold `sizes` of the `nodes`. -/
structure Free where
  form : Form
  names : Names
  sizes : Array Int
  nodes : Nat

def Free.ofNodes (F : Form) : Free := ⟨F, .ofNodes F.size, .replicate F.size 1, F.size⟩

/-- A bound from the case whose limits every partition obeys. -/
def Free.byCase (B : Free) (read : (C : Case) → Reader C.Bound) : Reader B.form.Bound := do
  let sizes : Capacity := ⟨B.sizes, 1, B.nodes⟩
  let C : Case := ⟨B.form, B.names, ∅, ∅, 1, B.nodes, [sizes], none⟩
  let ⟨nonempty, few, slack⟩ := (← require (0 < B.form.size ∧ B.form.size ≤ B.nodes ∧ sizes.isSlack B.form.size)
    "a part is empty").down
  let ⟨some bound, holds⟩ ← read C | throw "a part has no partition"
  return ⟨bound, fun p => by
    obtain ⟨k, q, part, same⟩ := exists_partition B.form.size p
    have fits : ∀ c ∈ C.capacities, c.Holds C.size k q :=
      List.forall_mem_singleton.2 (Capacity.holds_of_isSlack slack part)
    rw [Form.value_congr same]
    exact holds k q ⟨part, Nat.zero_lt_of_lt (part.below 0 nonempty), Nat.le_trans part.count_le few,
      Case.apart_of_listed part fits (by simp [C]) (by simp [C]), fits, nofun⟩⟩

/-- The places of a list's items. Anything else gets the list's length. -/
structure Places where
  places : Std.HashMap Nat Nat
  count : Nat

def Places.of (items : List Nat) : Places := ⟨.ofList items.zipIdx, items.length⟩

def Places.find (P : Places) (item : Nat) : Nat := P.places.getD item P.count

def select (n : Nat) (blocks : List Nat) (cause : String) : Reader (Selection n) := do
  let places := Places.of blocks
  let array := blocks.toArray
  let block i := array.getD i 0
  let ⟨h⟩ ← require (allBelow array.size fun i => block i < n ∧ places.find (block i) = i) cause
  return ⟨array.size, block, places.find, fun i hi => (of_decide_eq_true (allBelow_iff.1 h i hi)).1,
    fun i hi => (of_decide_eq_true (allBelow_iff.1 h i hi)).2⟩

def Form.rowValue (F : Form) (p : Nat → Nat) (a : Nat) : Int := ∑ b < F.size, F.weight a b * together p a b

/-- A block's row is at most its part within a set, plus all attraction from outside. -/
theorem Attraction.rowValue_le {F : Form} (A : Attraction F) {a : Nat} (ha : a < F.size) (inside : Nat → Bool)
    (p : Nat → Nat) : F.rowValue p a
      ≤ (∑ b < F.size, if inside b then F.weight a b * together p a b else 0)
        + A.sumRow a (!inside ·) fun _ c => max 0 c := by
  rw [A.sumRow_eq ha (by omega), ← sum_add]
  exact sum_le fun b _ => by rw [mul_together]; grind

/-- A bound on the rows of the matrix that belong to some blocks. -/
structure Covered (F : Form) where
  blocks : List Nat
  bound : Int
  below : ∀ a ∈ blocks, a < F.size
  holds : ∀ p, sum blocks (F.rowValue p) ≤ bound

/-- Reads what bounds a part. -/
abbrev PartReader := (B : Free) → Reader B.form.Bound

def readPart (within : PartReader) (B : Free) (A : Attraction B.form) (done : Covered B.form) :
    Reader (Covered B.form) := do
  expect "part"
  let nodes ← counted natural
  let blocks ← nodes.mapM (Fin.val <$> B.names.find B.form.size ·)
  let S ← select B.form.size blocks "a node is in two parts"
  let places := Places.of nodes
  let sizes := tabulate S.size fun i => entry B.sizes (S.block i)
  let ⟨bound, holds⟩ ← within ⟨B.form.restrict S, ⟨places.find, .range S.size⟩, sizes, B.nodes⟩
  return {
    blocks := (List.range S.size).map S.block ++ done.blocks
    bound := bound + (∑ i < S.size, A.sumRow (S.block i) (!S.has ·) fun _ c => max 0 c) + done.bound
    below := List.forall_mem_append.2 ⟨by simpa using S.block_lt, done.below⟩
    holds := fun p => by
      rw [sum_append, sum_map]
      refine Int.add_le_add (Int.le_trans (sum_range_le fun i hi => A.rowValue_le (S.block_lt i hi) S.has p) ?_)
        (done.holds p)
      rw [sum_add]
      refine Int.add_le_add_right (Int.le_trans (Int.le_of_eq ?_) (holds fun i => p (S.block i))) _
      refine sum_range_congr fun i hi => ?_
      rw [← S.sum_blocks]
      exact sum_range_congr fun j hj => congrArg (· * _) (Form.weight_restrict hi hj).symm }

def readParts (within : PartReader) (B : Free) : Reader B.form.Bound := do
  let A := B.form.attraction
  expect "parts"
  let done ← (← natural).foldM (fun _ _ => readPart within B A) ⟨[], 0, nofun, by simp⟩
  let ⟨once⟩ ← require (distinct done.blocks) "a node is in two parts"
  let listed := Std.HashSet.ofList done.blocks
  let alone a := B.form.weight a a + A.sumRow a (fun b => !decide (a = b)) fun _ c => max 0 c
  return ⟨done.bound + ∑ a < B.form.size, if listed.contains a then 0 else alone a, fun p => by
    refine Int.le_trans ?_ (Int.add_le_add_right (done.holds p) _)
    rw [sum_subset (nodup_of_distinct once) done.below, ← sum_add]
    refine sum_range_le fun a ha => ?_
    have := A.rowValue_le ha (a = ·) p
    simp only [decide_eq_true_eq, sum_at, if_pos ha, together_self, Int.mul_one] at this
    by_cases isListed : a ∈ done.blocks
    · simp [listed, isListed, Form.rowValue]
    · simpa [listed, isListed, Form.rowValue] using this⟩

def readPasses (within : PartReader) (B : Free) : Nat → Reader B.form.Bound
  | 0 => readParts within B
  | passes + 1 => do
    let ⟨pairs, mayJoin⟩ ← readPass B.form B.names
    let J ← join B.form.size pairs
    let sizes := Form.gather B.form.size J.count J.into B.sizes
    let ⟨bound, holds⟩ ← readPasses within ⟨B.form.contract J.count J.into, B.names.map J.into, sizes, B.nodes⟩ passes
    return ⟨bound, fun p => let ⟨_, better, keeps⟩ := mayJoin p; Int.le_trans better (J.value_eq keeps ▸ holds _)⟩

def readFree (within : PartReader) (F : Form) : Reader F.Bound := do
  expect "passes"
  readPasses within (.ofNodes F) (← natural)

end Qmax.Checker
