import Qmax.Checker.Algebra.Attraction
import Qmax.Checker.Rows.Row

/-! The bound that a tree node's rows prove. For multipliers y ≥ 0, c·x ≤ y·limit + Σ max(0, r_ab), with the reduced
costs r = c − Aᵀy. -/

namespace Qmax.Checker

variable {n : Nat} {p : Nat → Nat}

def loaded (loads : Table n) (p : Nat → Nat) : Int := sumPairs n fun a b => loads.get a b * together p a b

/-- Adds y times the terms. The result is `none` unless each is of two distinct blocks. -/
def addTerms (loads : Table n) (y : Int) : List (Entry Int) → Option (Table n)
  | [] => loads
  | (a, b, coefficient) :: terms =>
    if a ≠ b ∧ max a b < n then addTerms (loads.add (min a b) (max a b) (y * coefficient)) y terms else none

theorem loaded_add {loads : Table n} {a b : Nat} {c : Int} (order : a < b) (below : b < n) :
    loaded (loads.add a b c) p = loaded loads p + c * together p a b := by
  have added := sum_matrixOf (n := n) (entries := [(a, b, c)]) (f := together p) (by simp; omega)
  simp only [matrixOf, sum_cons, sum_nil, Int.add_zero] at added
  simp only [← added, loaded, sumPairs, ← sum_add]
  exact sum_range_congr fun i hi => sum_range_congr fun j _ => by rw [Table.get_add hi]; clear added; grind

theorem loaded_addTerms {loads result : Table n} {y : Int} {terms : List (Entry Int)}
    (h : addTerms loads y terms = some result) : loaded result p = loaded loads p + y * leftSide terms p := by
  fun_induction addTerms loads y terms with
  | case1 => cases h; simp [leftSide]
  | case2 loads a b coefficient terms valid ih =>
    have sorted : together p (min a b) (max a b) = together p a b := by clear ih; grind [together]
    rw [ih h, loaded_add (by omega) valid.2, sorted, leftSide, leftSide, sum_cons,
      Int.mul_add, Int.mul_assoc, Int.add_assoc]
  | case3 => cases h

/-- Σ max(0, bottom · c − top · load). It starts as if no pair had a load, and corrects for those that do. -/
@[inline] def Form.excess (F : Form) (isApart : Nat → Nat → Bool) (loads : Table F.size) (top bottom : Int) : Int :=
  let attraction := F.attraction
  ∑ a < F.size, (bottom * attraction.sumRow a (a < ·) (fun b c => if c ≤ 0 ∨ isApart a b then 0 else c)
    + ∑ e ∈ (loads.row a).entries F.size,
      if a < e.1 ∧ !isApart a e.1 then let c := bottom * F.weight a e.1; max 0 (c - top * e.2) - max 0 c else 0)

theorem Form.excess_eq {F : Form} {isApart : Nat → Nat → Bool} {loads : Table F.size} {top bottom : Int}
    (nonneg : 0 ≤ bottom) : F.excess isApart loads top bottom
      = sumPairs F.size fun a b => if isApart a b then 0 else max 0 (bottom * F.weight a b - top * loads.get a b) := by
  refine sum_range_congr (α := Int) fun a ha => ?_
  rw [Attraction.sumRow_eq _ ha (by simp +contextual), Sparse.sum_entries, mul_sum, ← sum_add]
  refine sum_congr fun b _ => ?_
  have low : F.weight a b ≤ 0 → bottom * F.weight a b ≤ 0 := Int.mul_nonpos_of_nonneg_of_nonpos nonneg
  have high : 0 ≤ F.weight a b → 0 ≤ bottom * F.weight a b := Int.mul_nonneg nonneg
  simp only [Table.get_row]
  by_cases order : a < b <;> by_cases apart : isApart a b <;> simp [order, apart]
  by_cases unloaded : loads.get a b = 0 <;> by_cases repels : F.weight a b ≤ 0 <;> simp [unloaded, repels] <;> omega

/-- A sum of multiples of rows. -/
structure RowSum (C : Case) where
  loads : Table C.size
  limit : Int
  valid : ∀ k p, C.Has k p → loaded loads p ≤ limit

def readRows (kinds : RowKinds) (C : Case) : Nat → RowSum C → Reader (RowSum C)
  | 0, rows => pure rows
  | count + 1, ⟨loads, limit, valid⟩ => do
    let read ← kinds C (← word)
    let ⟨y, nonneg, _⟩ ← whole 0 (2 ^ 60)
    let row ← read
    match added : addTerms loads y row.terms with
    | none => throw "a row pairs a block with itself"
    | some loads => readRows kinds C count ⟨loads, limit + y * row.limit, fun k p h =>
      loaded_addTerms added ▸ Int.add_le_add (valid k p h) (Int.mul_le_mul_of_nonneg_left (row.valid k p h) nonneg)⟩

/-- The rows, and the fraction top / bottom that a multiplier of 1 stands for. -/
structure Dual (C : Case) extends Ratio where
  rows : RowSum C

namespace Dual

variable {C : Case} (D : Dual C)

/-- r_ab times `bottom`, for a < b. -/
def reduced (a b : Nat) : Int := D.bottom * C.form.weight a b - D.top * D.rows.loads.get a b

/-- The bound on the gain, times `bottom`. -/
def scaled : Int := D.top * D.rows.limit + C.form.excess C.isApart D.rows.loads D.top D.bottom

theorem scaled_eq :
    D.scaled = D.top * D.rows.limit + sumPairs C.size fun a b => if C.isApart a b then 0 else max 0 (D.reduced a b) :=
  congrArg (_ + ·) (Form.excess_eq (Int.natCast_nonneg _))

/-- How far a pair's term stays below its greatest. -/
def loss (p : Nat → Nat) (a b : Nat) : Int :=
  (if C.isApart a b then 0 else max 0 (D.reduced a b)) - D.reduced a b * together p a b

variable {D} {k : Nat}

theorem loss_nonneg (h : C.Has k p) {a : Nat} (ha : a ∈ List.range C.size) :
    ∀ b ∈ List.range C.size, 0 ≤ if a < b then D.loss p a b else 0 := fun b hb => by
  have := h.apart a (List.mem_range.1 ha) b (List.mem_range.1 hb)
  rw [loss, mul_together]; grind

theorem gain_le (h : C.Has k p) : D.bottom * C.form.gain p + sumPairs C.size (D.loss p) ≤ D.scaled := by
  have rows := Int.mul_le_mul_of_nonneg_left (D.rows.valid k p h) (Int.natCast_nonneg D.top)
  refine Int.le_trans (Int.le_of_eq ?_) (D.scaled_eq ▸ Int.add_le_add_right rows _)
  simp only [Form.gain, loaded, sumPairs, mul_sum, ← sum_add]
  exact sum_congr fun a _ => sum_congr fun b _ => by simp only [loss, reduced]; clear rows; grind

theorem value_le (h : C.Has k p) {lost : Int} (atLeast : lost ≤ sumPairs C.size (D.loss p)) :
    C.form.value p ≤ C.form.trace + 2 * ((D.scaled - lost) / D.bottom) := by
  have := gain_le (D := D) h
  have : C.form.gain p ≤ (D.scaled - lost) / D.bottom :=
    Int.le_ediv_of_mul_le (Int.natCast_pos.2 D.positive) (by rw [Int.mul_comm]; omega)
  rw [Form.value_eq_gain]
  omega

theorem losses_nonneg (h : C.Has k p) : 0 ≤ sumPairs C.size (D.loss p) :=
  sum_nonneg fun _ ha => sum_nonneg (loss_nonneg h ha)

theorem loss_le (h : C.Has k p) {a b : Nat} (order : a < b) (below : b < C.size) :
    D.loss p a b ≤ sumPairs C.size (D.loss p) := by
  have ha : a ∈ List.range C.size := List.mem_range.2 (by omega)
  have inner := le_sum (loss_nonneg (D := D) h ha) (List.mem_range.2 below)
  rw [if_pos order] at inner
  exact Int.le_trans inner (le_sum (fun _ ha => sum_nonneg (loss_nonneg h ha)) ha)

end Dual

/-- Reads the rows of a tree node. A gain of 1 is `step` in the certificate's units. -/
def readDual (kinds : RowKinds) (step : Rat) (C : Case) : Reader (Dual C) := do
  expect "rows"
  let count ← natural
  let unit ← readUnit step
  let rows ← readRows kinds C count ⟨.empty _, 0, fun _ _ _ => by simp [loaded, sumPairs]⟩
  return ⟨unit, rows⟩

end Qmax.Checker
