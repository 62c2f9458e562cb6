import Qmax.Checker.Algebra.Form

/-! An objective on some of its blocks, in time that follows those blocks and their links. -/

namespace Qmax.Checker

/-- Distinct blocks below `n`, in some order, and the place of each. -/
structure Selection (n : Nat) where
  size : Nat
  block : Nat → Nat
  place : Nat → Nat
  block_lt : ∀ i < size, block i < n
  place_block : ∀ i < size, place (block i) = i

namespace Selection

variable {n : Nat} (S : Selection n)

def has (a : Nat) : Bool := let i := S.place a; i < S.size ∧ S.block i = a

theorem sum_blocks (f : Nat → Int) : ∑ i < S.size, f (S.block i) = ∑ a < n, if S.has a then f a else 0 := by
  rw [← sum_classes (n := n) (key := S.block) (f := fun _ a => f a) (by simpa using S.block_lt)]
  refine sum_congr fun a _ => ?_
  have := S.place_block
  split
  next has => rw [sum_single (of_decide_eq_true has).1 (by grind), if_pos (of_decide_eq_true has).2]
  next hasNot => exact sum_eq_zero (by grind [has])

def links (t : Table n) : Table S.size := .ofRows S.size fun i =>
  .ofList ((((t.row (S.block i)).entries n).filter (S.has ·.1)).map fun e => (S.place e.1, e.2))

def terms (terms : List Term) : List Term := terms.map fun t =>
  ⟨tabulate S.size fun i => entry t.field (S.block i), tabulate S.size fun i => entry t.mass (S.block i)⟩

variable {S} {i j : Nat}

theorem get_links {t : Table n} (hi : i < S.size) (hj : j < S.size) :
    (S.links t).get i j = t.get (S.block i) (S.block j) := by
  rw [links, Table.get_ofRows hi, Sparse.get_ofList, sum_map, sum_filter, Sparse.sum_entries,
    sum_single (S.block_lt j hj) (by grind [has])]
  by_cases t.get (S.block i) (S.block j) = 0 <;> simp [has, S.place_block j hj, *]

theorem nullWeight_terms {terms : List Term} (hi : i < S.size) (hj : j < S.size) :
    nullWeight (S.terms terms) i j = nullWeight terms (S.block i) (S.block j) := by
  simp only [nullWeight, Selection.terms, sum_map, entry_tabulate hi, entry_tabulate hj]

end Selection

def Form.restrict (F : Form) (S : Selection F.size) : Form where
  size := S.size
  links := S.links F.links
  terms := S.terms F.terms
  symmetric i hi j hj := by
    simp only [S.get_links, S.nullWeight_terms, hi, hj]
    exact F.symmetric _ (S.block_lt i hi) _ (S.block_lt j hj)

theorem Form.weight_restrict {F : Form} {S : Selection F.size} {i j : Nat} (hi : i < S.size) (hj : j < S.size) :
    (F.restrict S).weight i j = F.weight (S.block i) (S.block j) := by
  rw [weight, weight, ← S.get_links hi hj, ← S.nullWeight_terms hi hj]
  rfl

end Qmax.Checker
