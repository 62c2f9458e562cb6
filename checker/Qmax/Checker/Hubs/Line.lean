import Qmax.Checker.Algebra.Sum

/-! The rows of a Cholesky factor in whole numbers. They are multiplied in machine words, which is exact while their
norms are small. -/

namespace Qmax.Checker

theorem square_nonneg (a : Int) : 0 ≤ a * a := Int.natAbs_mul_self ▸ Int.natCast_nonneg _

/-- A product with a small factor costs little. -/
theorem small_product {e limit : Int} (low : -limit ≤ e) (high : e ≤ limit) (a b : Int) :
    2 * e * (a * b) ≤ limit * (a * a + b * b) := by
  have := Int.mul_nonneg (a := limit + e) (by omega) (square_nonneg (a - b))
  have := Int.mul_nonneg (a := limit - e) (by omega) (square_nonneg (a + b))
  grind

theorem product_within (a b : Int) : 2 * (a * b) ≤ a * a + b * b ∧ -(a * a + b * b) ≤ 2 * (a * b) := by
  have := small_product (e := 1) (limit := 1) (by decide) (by decide) a b
  have := small_product (e := -1) (limit := 1) (by decide) (by decide) a b
  omega

/-- An item's row of the factor, with the sum of its squares. -/
structure Line where
  item : Nat
  cells : Array Int32
  norm : Nat

namespace Line

/-- So large a literal would be parsed anew at each use. -/
@[noinline] def most : Nat := 2 ^ 60

def cell (r : Line) (t : Nat) : Int := (r.cells.getD t 0).toInt

def inner (length : Nat) (r s : Line) : Int := ∑ t < length, r.cell t * s.cell t

structure Fits (length : Nat) (r : Line) : Prop where
  size_eq : r.cells.size = length
  norm_eq : r.norm = inner length r r
  small : r.norm ≤ 2 ^ 60

variable {length : Nat} {r s : Line}

theorem inner_within (hr : r.Fits length) (hs : s.Fits length) :
    -2 ^ 60 ≤ inner length r s ∧ inner length r s ≤ 2 ^ 60 := by
  have high := sum_range_le (n := length) fun t _ => (product_within (r.cell t) (s.cell t)).1
  have low := sum_range_le (n := length) fun t _ => (product_within (r.cell t) (s.cell t)).2
  simp only [sum_neg, sum_add, ← mul_sum] at high low
  obtain ⟨-, _, _⟩ := hr
  obtain ⟨-, _, _⟩ := hs
  simp only [inner] at *
  omega

/-- Nearly all the time of a large check is spent here. -/
def dotBelow (u v : Array Int32) (i : USize) (inside : i.toNat ≤ min u.size v.size) (total : Int64) : Int64 :=
  if last : i = 0 then total else
    have less : (i - 1).toNat + 1 = i.toNat := by
      have : i.toNat ≠ 0 := fun zero => last (USize.toNat_inj.1 (by simpa))
      rw [USize.toNat_sub_of_le _ _ (USize.le_iff_toNat_le.2 (by simp; omega))]
      simp; omega
    dotBelow u v (i - 1) (by omega) (total + (u.uget (i - 1) (by omega)).toInt64 * (v.uget (i - 1) (by omega)).toInt64)
termination_by i.toNat
decreasing_by omega

theorem dotBelow_eq {i : USize} {inside : i.toNat ≤ min r.cells.size s.cells.size} {total : Int64} :
    dotBelow r.cells s.cells i inside total = total + .ofInt (inner i.toNat r s) := by
  fun_induction dotBelow r.cells s.cells i inside total with
  | case1 => simp [inner]
  | case2 i inside total last less ih =>
    have below : (i - 1).toNat < r.cells.size ∧ (i - 1).toNat < s.cells.size := by omega
    rw [ih, ← congrArg (inner · r s) less]
    simp only [inner, sum_range_succ, Int64.ofInt_add, Int64.ofInt_mul, cell, Int64.ofInt_int32ToInt, Array.uget,
      ← Array.getElem_eq_getD (h := below.1), ← Array.getElem_eq_getD (h := below.2)]
    ac_rfl

/-- The inner product, modulo 2⁶⁴. -/
def dot (r s : Line) : Int64 :=
  let length := min r.cells.size s.cells.size
  if short : length < 2 ^ 31 then dotBelow r.cells s.cells (.ofNat32 length (by omega)) (by simp [length]) 0
  else .ofInt (inner length r s)

theorem dot_eq (hr : r.Fits length) (hs : s.Fits length) : dot r s = .ofInt (inner length r s) := by
  simp [dot, dotBelow_eq, hr.size_eq, hs.size_eq]

theorem toInt_dot (hr : r.Fits length) (hs : s.Fits length) : (dot r s).toInt = inner length r s := by
  have := inner_within hr hs
  rw [dot_eq hr hs, Int64.toInt_ofInt_of_le (by omega) (by omega)]

def push (r : Line) (l : Int32) : Line := ⟨r.item, r.cells.push l, r.norm + l.toInt.natAbs * l.toInt.natAbs⟩

theorem cell_push (hr : r.Fits length) {l : Int32} {t : Nat} :
    (r.push l).cell t = if t = length then l.toInt else r.cell t := by
  simp only [cell, push, Array.getD_eq_getD_getElem?, Array.getElem?_push, hr.size_eq]
  split <;> rfl

theorem norm_push {l : Int32} : (r.push l).norm = r.norm + l.toInt * l.toInt := by
  rw [push, Int.natCast_add, Int.natAbs_mul_self]

theorem Fits.push (hr : r.Fits length) {l : Int32} (small : (r.push l).norm ≤ 2 ^ 60) :
    (r.push l).Fits (length + 1) := by
  refine ⟨by simp [Line.push, hr.size_eq], ?_, small⟩
  rw [norm_push, hr.norm_eq, inner, inner, sum_range_succ, cell_push hr, if_pos rfl]
  exact congrArg (· + _) (sum_range_congr fun t ht => by rw [cell_push hr, if_neg (by omega)])

/-- Appends the ℓ for which r · pivot + ℓ root comes nearest to `a`, and says whether it is within 2²⁸ + 3. -/
@[inline] def extend (pivot : Line) (root : Int32) (a : Int) (r : Line) : Line × Bool :=
  let rest := .ofInt a - dot r pivot
  let d := root.toInt64
  let l := ((if rest < 0 then rest - d / 2 else rest + d / 2) / d).toInt32
  let left := rest - l.toInt64 * d
  let next := r.push l
  (next, a.natAbs ≤ most && next.norm ≤ most && -268435459 ≤ left && left ≤ 268435459)

theorem extend_near {root : Int32} {a : Int} (hr : r.Fits length) (hs : s.Fits length)
    (short : root.toInt * root.toInt ≤ 2 ^ 60) (near : (extend s root a r).2) :
    (extend s root a r).1.Fits (length + 1) ∧ (∀ t < length, (extend s root a r).1.cell t = r.cell t) ∧
      (inner length r s + (extend s root a r).1.cell length * root.toInt - a).natAbs ≤ 2 ^ 28 + 3 := by
  simp only [extend, Bool.and_eq_true, decide_eq_true_eq, Int64.le_iff_toInt_le] at near ⊢
  generalize Int64.toInt32 _ = l at near ⊢
  unfold most at near
  obtain ⟨⟨⟨_, small⟩, low⟩, high⟩ := near
  refine ⟨hr.push small, fun t ht => by rw [cell_push hr, if_neg (by omega)], ?_⟩
  have := inner_within hr hs
  have := product_within l.toInt root.toInt
  have := norm_push (r := r) (l := l)
  rw [dot_eq hr hs, ← Int64.ofInt_int32ToInt, ← Int64.ofInt_int32ToInt, ← Int64.ofInt_mul, ← Int64.ofInt_sub,
    ← Int64.ofInt_sub, Int64.toInt_ofInt_of_le (n := a - _ - _) (by omega) (by omega)] at low high
  simp at low high
  rw [cell_push hr, if_pos rfl]
  omega

end Line

end Qmax.Checker
