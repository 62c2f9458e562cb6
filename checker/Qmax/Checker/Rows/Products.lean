import Qmax.Checker.Rows.Row

/-! The rows `c` and `crowd`. Both give each of some blocks a number B, and bound the sum over the communities of
(Σ B)², which is Σ B_a² + 2 Σ_{a<b} B_a B_b x_ab. -/

namespace Qmax.Checker

variable {k : Nat} {p : Nat → Nat} {items : List (Nat × Int)}

def products (sign : Int) (items : List (Nat × Int)) (terms : List (Entry Int) := []) : List (Entry Int) :=
  match items with
  | [] => terms
  | (a, B) :: rest => products sign rest (rest.foldl (fun terms e => (a, e.1, sign * B * e.2) :: terms) terms)

def share (items : List (Nat × Int)) (p : Nat → Nat) (l : Nat) : Int := ∑ e ∈ items, if p e.1 = l then e.2 else 0

theorem sum_share (below : ∀ e ∈ items, p e.1 < k) : ∑ l < k, share items p l = ∑ e ∈ items, e.2 :=
  sum_classes (key := fun e : Nat × Int => p e.1) (f := fun e _ => e.2) below

theorem leftSide_products {sign : Int} (below : ∀ e ∈ items, p e.1 < k) (terms : List (Entry Int)) :
    2 * leftSide (products sign items terms) p
      = 2 * leftSide terms p + sign * (∑ l < k, share items p l * share items p l - ∑ e ∈ items, e.2 * e.2) := by
  induction items generalizing terms with
  | nil => simp [products, share]
  | cons e rest ih =>
    obtain ⟨a, B⟩ := e
    have added : ∀ (l : List (Nat × Int)) terms,
        leftSide (l.foldl (fun terms e => (a, e.1, sign * B * e.2) :: terms) terms) p
          = leftSide terms p + sign * B * share l p (p a) := by
      clear ih below
      intro l
      induction l with
      | nil => simp [share]
      | cons e l ih =>
        intro terms
        rw [List.foldl_cons, ih]
        simp only [leftSide, share, sum_cons, mul_together]
        clear ih; grind
    have squares : ∑ l < k, share ((a, B) :: rest) p l * share ((a, B) :: rest) p l
        = ∑ l < k, (share rest p l * share rest p l + if p a = l then B * B + 2 * B * share rest p l else 0) :=
      sum_congr fun l _ => by simp only [share, sum_cons]; clear ih added below; grind
    rw [products, ih (fun e he => below e (by simp [he])), added, squares, sum_add, sum_at,
      if_pos (below (a, B) (by simp)), sum_cons]
    clear ih added squares below; grind

theorem consecutive_nonneg (t : Int) : 0 ≤ t * (t - 1) := by
  by_cases 1 ≤ t
  · exact Int.mul_nonneg (by omega) (by omega)
  · exact Int.mul_nonneg_of_nonpos_of_nonpos (by omega) (by omega)

/-- The line through t (t − 1) at q and q + 1 lies below it at all whole numbers. Any q would be sound. -/
def cutRow (C : Case) (items : List (Nat × Int)) (below : ∀ e ∈ items, e.1 < C.size) : Row C :=
  let total := ∑ e ∈ items, e.2
  let q := max total 0 / C.most
  { terms := products (-1) items
    limit := (∑ e ∈ items, e.2 * e.2 - (2 * q + 1) * total + C.most * (q * (q + 1))) / 2
    valid := fun k p h => by
      have labels : ∀ e ∈ items, p e.1 < k := fun e he => h.partition.below _ (below e he)
      have line : ∑ l < k, ((2 * q + 1) * share items p l - q * (q + 1)) ≤ ∑ l < k, share items p l * share items p l :=
        sum_le fun l _ => by have := consecutive_nonneg (share items p l - q); clear labels below; grind
      rw [sum_sub, ← mul_sum, sum_share labels, sum_const, List.length_range] at line
      have fewer : k * (q * (q + 1)) ≤ C.most * (q * (q + 1)) :=
        Int.mul_le_mul_of_nonneg_right (Int.ofNat_le.2 h.le_most)
          (by simpa [Int.mul_comm] using consecutive_nonneg (q + 1))
      have := leftSide_products (sign := -1) labels []
      rw [show leftSide [] p = 0 from rfl] at this
      simp only [total] at *
      omega }

def readCut (C : Case) : Reader (Row C) := do
  let items ← times (← below 1025) do return (← C.block, (← whole (-32) 32).val)
  return cutRow C (items.map fun e => (e.1.val, e.2)) (List.forall_mem_map.2 fun e _ => e.1.isLt)

/-- The sum of squares when `total` fills one community of size `most` after another. -/
def filled (most total : Int) : Int := total / most * (most * most) + total % most * (total % most)

theorem filled_add {most total s : Int} (positive : 0 < most) (low : 0 ≤ s) (high : s ≤ most) :
    filled most total + s * s ≤ filled most (total + s) := by
  unfold filled
  have split := Int.emod_add_mul_ediv total most
  have rest_nonneg := Int.emod_nonneg total (Int.ne_of_gt positive)
  have rest_lt := Int.emod_lt_of_pos total positive
  generalize total / most = q, total % most = r at *
  by_cases fits : r + s < most
  · obtain ⟨quotient, rest⟩ := (Int.ediv_emod_unique (a := total + s) (r := r + s) (q := q) positive).2 (by omega)
    have := Int.mul_nonneg rest_nonneg low
    rw [quotient, rest]; clear quotient rest; grind
  · obtain ⟨quotient, rest⟩ := (Int.ediv_emod_unique (a := total + s) (r := r + s - most) (q := q + 1) positive).2
      (by rw [Int.mul_add]; omega)
    have : 0 ≤ (most - r) * (most - s) := Int.mul_nonneg (by omega) (by omega)
    rw [quotient, rest]; clear quotient rest; grind

theorem squares_le_filled {most : Int} {l : List Nat} {s : Nat → Int} (positive : 0 < most)
    (within : ∀ a ∈ l, 0 ≤ s a ∧ s a ≤ most) : ∑ a ∈ l, s a * s a ≤ filled most (sum l s) := by
  induction l with
  | nil => simp [filled]
  | cons a l ih =>
    have := ih fun b hb => within b (by simp [hb])
    have := filled_add (total := sum l s) positive (within a (by simp)).1 (within a (by simp)).2
    rw [sum_cons, sum_cons, Int.add_comm (s a)]
    omega

def readCrowd (C : Case) (c : C.Limit) : Reader (Row C) := do
  let ⟨blocks, nodup, below⟩ ← C.distinctBlocks
  let ⟨_, positive⟩ := (← require (blocks.length ≤ 1024 ∧ 0 < c.val.most) "a crowd is too large").down
  let items := blocks.map fun a => (a, c.val.weight a)
  return {
    terms := products 1 items
    limit := (filled c.val.most (∑ e ∈ items, e.2) - ∑ e ∈ items, e.2 * e.2) / 2
    valid := fun k p h => by
      have fits := c.property k p h
      have labels : ∀ e ∈ items, p e.1 < k := List.forall_mem_map.2 fun a ha => h.partition.below _ (below a ha)
      have squares := squares_le_filled (l := List.range k) (s := share items p) positive fun l hl => by
        rw [share, sum_map]
        exact ⟨sum_nonneg fun a ha => by have := fits.nonneg a (below a ha); simp only; split <;> omega,
          Int.le_trans (fits.sum_le_load nodup below l) (fits.le_most l (List.mem_range.1 hl))⟩
      rw [show sum (List.range k) (share items p) = _ from sum_share labels] at squares
      have := leftSide_products (sign := 1) labels []
      rw [show leftSide [] p = 0 from rfl] at this
      omega }

end Qmax.Checker
