import Qmax.Checker.Algebra.Form

/-! Items that are spread over several communities gain no more than in the best partition. Item i has the part
v i l of `whole` in community l. -/

namespace Qmax.Checker

variable {F : Form} {K : Nat} {whole : Int}

/-- Twice the gain within one community, of which item i has the part z i. -/
def Form.pairs (F : Form) (z : Nat → Int) : Int :=
  ∑ i < F.size, ∑ j < F.size, if i = j then 0 else F.weight i j * (z i * z j)

def Form.spread (F : Form) (K : Nat) (v : Nat → Nat → Int) : Int := ∑ l < K, F.pairs (v · l)

def unspread (whole : Int) (q : Nat → Nat) (i l : Nat) : Int := if q i = l then whole else 0

theorem Form.pairs_eq {z : Nat → Int} : F.pairs z
    = (∑ i < F.size, ∑ j < F.size, F.weight i j * (z i * z j)) - ∑ i < F.size, F.weight i i * (z i * z i) := by
  rw [← sum_sub]
  refine sum_range_congr fun i hi => ?_
  have own := sum_at (n := F.size) (a := i) (f := fun j => F.weight i j * (z i * z j))
  rw [if_pos hi] at own
  rw [← own, ← sum_sub]
  exact sum_congr fun j _ => by split <;> simp

theorem Form.spread_congr {u v : Nat → Nat → Int} (h : ∀ i < F.size, u i = v i) : F.spread K u = F.spread K v :=
  sum_congr fun _ _ => sum_range_congr fun i hi => sum_range_congr fun j hj => by simp only [h i hi, h j hj]

theorem Form.spread_unspread {q : Nat → Nat} (below : ∀ i < F.size, q i < K) :
    F.spread K (unspread whole q) = whole * whole * (F.value q - F.trace) := by
  have product : ∀ i < F.size, ∀ j, ∑ l < K, F.weight i j * (unspread whole q i l * unspread whole q j l)
      = whole * whole * (F.weight i j * together q i j) := fun i hi j => by
    rw [sum_single (below i hi) (by grind [unspread])]
    grind [unspread, together]
  simp only [spread, pairs_eq, sum_sub, value, trace, Int.mul_sub, mul_sum]
  rw [sum_comm, sum_comm (l := List.range K)]
  congr 1 <;> refine sum_range_congr fun i hi => ?_
  · rw [sum_comm]; exact sum_congr fun j _ => product i hi j
  · simp [product i hi]

/-- The gain is linear in each item, so it is the mean of the gains with that item in one community. -/
theorem Form.spread_mean {v : Nat → Nat → Int} {m : Nat} (total : ∑ l < K, v m l = whole) :
    whole * F.spread K v
      = ∑ c < K, v m c * F.spread K fun i l => if i = m then if c = l then whole else 0 else v i l := by
  simp only [spread, pairs, mul_sum]
  rw [sum_comm (l := List.range K) (k := List.range K)]
  refine sum_range_congr fun l hl => ?_
  rw [sum_comm (l := List.range K)]
  refine sum_congr fun i _ => ?_
  rw [sum_comm (l := List.range K)]
  refine sum_congr fun j _ => ?_
  by_cases same : i = j
  · simp [same]
  by_cases moved : i = m ∨ j = m
  · clear total
    rw [sum_single hl (by grind)]
    grind
  · simp only [not_or.1 moved, if_false, ← sum_mul, total]

theorem Form.spread_le {v : Nat → Nat → Int} {bound : Int} (holds : ∀ q, F.value q ≤ bound) (positive : 0 < whole)
    (nonneg : ∀ i < F.size, ∀ l, 0 ≤ v i l) (total : ∀ i < F.size, ∑ l < K, v i l = whole) :
    F.spread K v ≤ whole * whole * (bound - F.trace) := by
  suffices ∀ m ≤ F.size, ∀ q : Nat → Nat, (∀ i < F.size, m ≤ i → q i < K) →
      F.spread K (fun i => if i < m then v i else unspread whole q i) ≤ whole * whole * (bound - F.trace) from
    Int.le_trans (Int.le_of_eq (spread_congr fun i hi => (if_pos hi).symm)) (this _ (Nat.le_refl _) id (by omega))
  intro m
  induction m with
  | zero =>
    intro _ q below
    simp only [Nat.not_lt_zero, if_false]
    rw [spread_unspread fun i hi => below i hi (Nat.zero_le _)]
    exact Int.mul_le_mul_of_nonneg_left (Int.sub_le_sub_right (holds q) _)
      (Int.le_of_lt (Int.mul_pos positive positive))
  | succ m ih =>
    intro hm q below
    refine Int.le_of_mul_le_mul_left ?_ positive
    rw [spread_mean (m := m) (by simpa using total m hm)]
    conv => rhs; lhs; rw [← total m hm]
    rw [sum_mul, if_pos (Nat.lt_succ_self m)]
    refine sum_range_le fun c hc => Int.mul_le_mul_of_nonneg_left ?_ (nonneg m hm c)
    refine Int.le_trans (Int.le_of_eq (spread_congr fun i _ => funext fun l => ?_))
      (ih (by omega) (fun i => if i = m then c else q i) (by clear ih; grind))
    clear ih
    simp only [apply_ite fun f : Nat → Int => f l, unspread]
    grind

end Qmax.Checker
