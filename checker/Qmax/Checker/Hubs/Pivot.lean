import Qmax.Checker.Hubs.Line

/-! One pivot of a Cholesky factorization in whole numbers. After some pivots, their rows of a quadratic form in y are
at least minus the `debt` of the lines that remain. -/

namespace Qmax.Checker

variable {length : Nat} {y : Nat → Int} {pivot : Line} {rest : List Line}

/-- What rounding may take from the diagonal, for each place in a row. -/
def reserve : Int := 2 ^ 28 + 4

def combination (lines : List Line) (y : Nat → Int) (t : Nat) : Int := ∑ r ∈ lines, y r.item * r.cell t

def squares (lines : List Line) (y : Nat → Int) : Int := ∑ r ∈ lines, y r.item * y r.item

/-- The squares that the pivots so far have borrowed, and what their rounding has cost. -/
def debt (length : Nat) (lines : List Line) (y : Nat → Int) : Int :=
  ∑ t < length, combination lines y t * combination lines y t + reserve * length * squares lines y

@[simp] theorem debt_nil : debt length [] y = 0 := by simp [debt, combination, squares]

theorem debt_cons (fits : pivot.Fits length) : debt length (pivot :: rest) y = debt length rest y
    + (pivot.norm + reserve * length) * (y pivot.item * y pivot.item)
    + 2 * y pivot.item * ∑ r ∈ rest, r.inner length pivot * y r.item := by
  have cross : ∑ r ∈ rest, r.inner length pivot * y r.item = ∑ t < length, combination rest y t * pivot.cell t := by
    simp only [Line.inner, combination, sum_mul, sum_comm (k := rest)]
    exact sum_congr fun _ _ => sum_congr fun _ _ => by ac_rfl
  have each : ∑ t < length, combination (pivot :: rest) y t * combination (pivot :: rest) y t
      = ∑ t < length, (combination rest y t * combination rest y t
        + pivot.cell t * pivot.cell t * (y pivot.item * y pivot.item)
        + 2 * y pivot.item * (combination rest y t * pivot.cell t)) :=
    sum_congr fun t _ => by simp only [combination, sum_cons]; grind
  rw [debt, debt, each, cross, fits.norm_eq, sum_add, sum_add, ← sum_mul, ← mul_sum, Line.inner, squares,
    squares, sum_cons]
  clear cross each
  grind

/-- The row of item j, whose coefficients are at least 2 A_i and were rounded down. -/
def roundedRow (A : Nat → Int) (j : Nat) (lines : List Line) (y : Nat → Int) : Int :=
  ∑ r ∈ lines, (2 * A r.item * (y j * y r.item) - (y j * y j + y r.item * y r.item))

/-- Gives each later line one more cell. `A` is the pivot's row. -/
@[specialize] def eliminate (A : Nat → Int) (pivot : Line) (rest : List Line) : Option (List Line) :=
  let diagonal := 2 * A pivot.item - 2 - pivot.norm - reserve * (pivot.cells.size + rest.length)
  let root := Int32.ofNat diagonal.toNat.sqrt
  if root.toInt * root.toInt ≤ min diagonal (2 ^ 60) then
    let next := rest.map fun r => pivot.extend root (A r.item) r
    if next.all (·.2) then some (next.map (·.1)) else none
  else none

theorem eliminate_sound {A : Nat → Int} {next : List Line} (fits : ∀ r ∈ pivot :: rest, r.Fits length)
    (h : eliminate A pivot rest = some next) :
    next.map (·.item) = rest.map (·.item) ∧ (∀ r ∈ next, r.Fits (length + 1)) ∧
      ∀ y, debt length (pivot :: rest) y ≤ roundedRow A pivot.item (pivot :: rest) y + debt (length + 1) next y := by
  obtain ⟨own, fits⟩ := List.forall_mem_cons.1 fits
  simp only [eliminate, Option.ite_none_right_eq_some, Option.some.injEq, Int.le_min, List.all_eq_true,
    List.forall_mem_map, List.map_map, own.size_eq] at h
  generalize Int32.ofNat _ = root at h
  obtain ⟨⟨covered, short⟩, near, rfl⟩ := h
  replace near := fun r hr => Line.extend_near (fits r hr) own short (near r hr)
  generalize made : ((·.1) ∘ fun r => pivot.extend root (A r.item) r) = longer
  have item : ∀ r, (longer r).item = r.item := fun _ => made ▸ rfl
  simp only [show ∀ r, (pivot.extend root (A r.item) r).1 = longer r from congrFun made] at near
  clear made
  refine ⟨by simp [item], List.forall_mem_map.2 fun r hr => (near r hr).1, fun y => ?_⟩
  have earlier : ∑ t < length, combination (rest.map longer) y t * combination (rest.map longer) y t
      = ∑ t < length, combination rest y t * combination rest y t := sum_range_congr fun t ht => by
    rw [show combination (rest.map longer) y t = combination rest y t from
      sum_map.trans (sum_congr fun r hr => by rw [item, (near r hr).2.1 t ht])]
  have same : squares (rest.map longer) y = squares rest y := by simp [squares, item]
  have row : 2 * y pivot.item * (∑ r ∈ rest, r.inner length pivot * y r.item)
      + 2 * root.toInt * y pivot.item * combination (rest.map longer) y length
      ≤ roundedRow A pivot.item rest y + reserve * ((∑ _ ∈ rest, y pivot.item * y pivot.item) + squares rest y) := by
    simp only [combination, sum_map, item, roundedRow, squares, mul_sum, ← sum_add]
    refine sum_le fun r hr => ?_
    have := (near r hr).2.2
    have := small_product (e := r.inner length pivot + (longer r).cell length * root.toInt - A r.item)
      (limit := 2 ^ 28 + 3) (by omega) (by omega) (y pivot.item) (y r.item)
    clear near earlier same covered short item fits
    grind [reserve]
  have diagonal := Int.mul_le_mul_of_nonneg_right covered (square_nonneg (y pivot.item))
  have square := square_nonneg (root.toInt * y pivot.item + combination (rest.map longer) y length)
  rw [sum_const] at row
  rw [debt_cons own, debt, debt, sum_range_succ, earlier, same, roundedRow, sum_cons, ← roundedRow]
  clear near earlier same covered short item fits
  grind

end Qmax.Checker
