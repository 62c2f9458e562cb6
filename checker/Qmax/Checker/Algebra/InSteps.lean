import Qmax.Checker.Algebra.Form

/-! Making a matrix of whole numbers symmetric, and dividing it by its step. Rounding to whole numbers is then rounding
to the step. -/

namespace Qmax.Checker

open Lean.Grind (CommRing)

variable {α : Type} {n : Nat}

/-- The matrix factor · left_i · right_j. -/
structure Product (α : Type) where
  factor : α
  left : Array Int
  right : Array Int

def productsAt (products : List (Product Int)) (i j : Nat) : Int :=
  ∑ t ∈ products, t.factor * entry t.left i * entry t.right j

/-- The sum of a matrix over the ordered pairs within communities. -/
def within [CommRing α] (n : Nat) (p : Nat → Nat) (M : Nat → Nat → α) : α :=
  ∑ i < n, ∑ j < n, if p i = p j then M i j else 0

theorem within_congr [CommRing α] {p : Nat → Nat} {M N : Nat → Nat → α} (h : ∀ i < n, ∀ j < n, M i j = N i j) :
    within n p M = within n p N :=
  sum_range_congr fun i hi => sum_range_congr fun j hj => by rw [h i hi j hj]

theorem within_matrixOf [CommRing α] {p : Nat → Nat} {entries : List (Entry α)}
    (below : ∀ e ∈ entries, e.1 < n ∧ e.2.1 < n) :
    within n p (matrixOf entries) = ∑ e ∈ entries, if p e.1 = p e.2.1 then e.2.2 else 0 := by
  have := sum_matrixOf (f := fun i j => if p i = p j then (1 : α) else 0) below
  refine .trans (sum_congr fun i _ => sum_congr fun j _ => ?_) (this.trans (sum_congr fun e _ => ?_)) <;>
    (clear this; grind)

def bothWays (products : List (Product Int)) : List (Product Int) :=
  products.flatMap fun t =>
    if t.left = t.right then [{ t with factor := 2 * t.factor }] else [t, { t with left := t.right, right := t.left }]

theorem productsAt_bothWays {products : List (Product Int)} {i j : Nat} :
    productsAt (bothWays products) i j = productsAt products i j + productsAt products j i := by
  simp only [productsAt, bothWays, sum_flatMap, ← sum_add]
  exact sum_congr fun t _ => by split <;> simp only [sum_cons, sum_nil] <;> grind

/-- Twice the sum of `M` within communities is 2 · constant + step · value. -/
structure InSteps (n : Nat) (M : Nat → Nat → Int) where
  form : Form
  constant : Int
  step : Int
  size_eq : form.size = n
  positive : 0 < step
  value_eq : ∀ p, 2 * within n p M = 2 * constant + step * form.value p

def inSteps (n : Nat) (entries : List (Entry Int)) (products : List (Product Int)) :
    Option (InSteps n fun i j => matrixOf entries i j + productsAt products i j) :=
  let between := entries.filter fun e => e.1 ≠ e.2.1
  let table := Table.ofList n (between.flatMap fun e => [e, (e.2.1, e.1, e.2.2)])
  let links := table.entries
  let terms := bothWays products
  let step : Int := max 1 (terms.foldl (Int.gcd · ·.factor) (links.foldl (Int.gcd · ·.2.2) (0 : Int)))
  if divides : (links.all (step ∣ ·.2.2)) ∧ terms.all (step ∣ ·.factor) then
    let S i j := matrixOf between i j + productsAt products i j
    let divided := Table.ofRows n fun i => (table.row i).map fun _ c => c / step
    let null : List Term := terms.map fun t => ⟨tabulate n fun i => -(t.factor / step) * entry t.left i, t.right⟩
    have positive : 0 < step := Int.lt_of_lt_of_le Int.one_pos (Int.le_max_left ..)
    have weights : ∀ i < n, ∀ j < n, step * (divided.get i j - nullWeight null i j) = S i j + S j i := by
      intro i hi j hj
      simp only [List.all_eq_true, decide_eq_true_eq] at divides
      have ofLinks : step * divided.get i j = matrixOf between i j + matrixOf between j i := by
        have whole : step ∣ table.get i j := by
          by_cases zero : table.get i j = 0
          · simp [zero]
          · exact divides.1 (i, j, _) (Table.mem_entries.2 ⟨hi, hj, zero, rfl⟩)
        rw [Table.get_ofRows hi, Sparse.get_map (by simp), Table.get_row, Int.mul_ediv_cancel' whole,
          Table.get_ofList hi]
        simp only [matrixOf, sum_flatMap, sum_cons, sum_nil, ← sum_add, Int.add_zero, and_comm]
      have ofTerms : step * nullWeight null i j = -productsAt terms i j := by
        simp only [nullWeight, null, sum_map, entry_tabulate hi, mul_sum, productsAt, ← sum_neg]
        refine sum_congr fun t ht => ?_
        simp only [← Int.mul_assoc, Int.mul_neg, Int.neg_mul, Int.mul_ediv_cancel' (divides.2 t ht)]
      rw [Int.mul_sub, ofLinks, ofTerms, productsAt_bothWays]
      simp only [S]; omega
    some {
      form := ⟨n, divided, null, fun i hi j hj => Int.eq_of_mul_eq_mul_left (Int.ne_of_gt positive) <| by
        rw [weights i hi j hj, weights j hj i hi, Int.add_comm]⟩
      constant := ∑ e ∈ entries, if e.1 = e.2.1 ∧ e.1 < n then e.2.2 else 0
      step, size_eq := rfl, positive
      value_eq := fun p => by
        have diagonal : (∑ e ∈ entries, if e.1 = e.2.1 ∧ e.1 < n then e.2.2 else 0)
            = ∑ i < n, ∑ j < n, if i = j then matrixOf entries i j else 0 := by
          rw [sum_range_congr (g := fun i => matrixOf entries i i)
            (f := fun i => ∑ j < n, if i = j then matrixOf entries i j else 0)
            fun i hi => by rw [sum_at, if_pos hi]]
          simp only [matrixOf, sum_comm (k := entries)]
          refine sum_congr fun e _ => ?_
          clear weights divides
          by_cases inside : e.1 < n
          · rw [sum_single inside (by grind)]; grind
          · rw [sum_eq_zero (by grind)]; grind
        have split : (within n p fun i j => matrixOf entries i j + productsAt products i j)
            = (∑ i < n, ∑ j < n, if i = j then matrixOf entries i j else 0) + within n p S := by
          simp only [within, ← sum_add]
          refine sum_congr fun i _ => sum_congr fun j _ => ?_
          have : matrixOf between i j = if i = j then 0 else matrixOf entries i j := by
            clear weights divides diagonal
            simp only [matrixOf, between, sum_filter]
            split
            · exact sum_eq_zero (by grind)
            · exact sum_congr (by grind)
          by_cases i = j <;> simp_all [S]
        have mirrored : within n p S = ∑ i < n, ∑ j < n, if p j = p i then S j i else 0 := sum_comm
        rw [split, ← diagonal, Int.mul_add, Int.two_mul (within n p S)]
        conv => lhs; rhs; rhs; rw [mirrored]
        simp only [within, Form.value, mul_sum, ← sum_add, Form.weight, mul_together]
        refine congrArg _ (sum_range_congr (α := Int) fun i hi => sum_range_congr fun j hj => ?_)
        by_cases same : p i = p j
        · simp only [same, if_true]; exact (weights i hi j hj).symm
        · simp [same, Ne.symm same] }
  else none

end Qmax.Checker
