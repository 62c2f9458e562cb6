import Qmax.Checker.Algebra.InSteps
import Qmax.Checker.Cases.Tests

/-! Matrices of fractions, held as entries plus products of vectors. The type says which matrix is held. -/

namespace Qmax.Checker

variable {n : Nat} {M N : Nat → Nat → Rat}

def withDenominator (common : Nat) (x : Rat) : Nat := if common % x.den = 0 then common else common.lcm x.den

def gcdOfFractions (l : List Rat) : Rat :=
  let top := l.foldl (Nat.gcd · ·.num.natAbs) 0
  if top = 0 then 1 else mkRat top (l.foldl withDenominator 1)

/-- A vector as a unit times whole numbers that have no common divisor. -/
structure Loads (n : Nat) (u : Nat → Rat) where
  unit : Rat
  values : Array Int
  positive : 0 < unit
  eq : ∀ i < n, u i = unit * (entry values i : Int)

def Loads.of {u : Nat → Rat} (v : Array Rat) (eq : ∀ i < n, u i = entry v i) : Reader (Loads n u) := do
  let unit := gcdOfFractions v.toList
  let values := v.map fun x => (x / unit).num
  let ⟨h⟩ ← require (0 < unit ∧ allBelow n fun i => entry v i = unit * (entry values i : Int)) "a vector has no unit"
  return ⟨unit, values, h.1, fun i hi => (eq i hi).trans (of_decide_eq_true (allBelow_iff.1 h.2 i hi))⟩

def Loads.ones (n : Nat) : Loads n fun _ => 1 :=
  ⟨1, tabulate n fun _ => 1, by decide, fun i hi => by rw [entry_tabulate hi]; simp⟩

def fractionsAt (products : List (Product Rat)) (i j : Nat) : Rat :=
  ∑ t ∈ products, t.factor * (entry t.left i : Int) * (entry t.right j : Int)

structure Matrix (n : Nat) (M : Nat → Nat → Rat) where
  entries : List (Entry Rat)
  products : List (Product Rat)
  eq : ∀ i < n, ∀ j < n, M i j = matrixOf entries i j + fractionsAt products i j

namespace Matrix

def cast (X : Matrix n M) (h : ∀ i < n, ∀ j < n, N i j = M i j) : Matrix n N :=
  ⟨X.entries, X.products, fun i hi j hj => (h i hi j hj).trans (X.eq i hi j hj)⟩

def of (entries : List (Entry Rat)) : Matrix n (matrixOf entries) :=
  ⟨entries, [], by simp [fractionsAt, Rat.add_zero]⟩

def zero : Matrix n fun _ _ => 0 := of []

def outer {u v : Nat → Rat} (factor : Rat) (U : Loads n u) (V : Loads n v) : Matrix n fun i j => factor * u i * v j :=
  ⟨[], [⟨factor * U.unit * V.unit, U.values, V.values⟩], fun i hi j hj => by
    simp only [U.eq i hi, V.eq j hj, matrixOf, fractionsAt, sum_cons, sum_nil]; grind⟩

def add (X : Matrix n M) (Y : Matrix n N) : Matrix n fun i j => M i j + N i j :=
  ⟨X.entries ++ Y.entries, X.products ++ Y.products, fun i hi j hj => by
    simp only [X.eq i hi j hj, Y.eq i hi j hj, matrixOf, fractionsAt, sum_append]; grind⟩

def scale (c : Rat) (X : Matrix n M) : Matrix n fun i j => c * M i j :=
  ⟨X.entries.map fun e => (e.1, e.2.1, c * e.2.2), X.products.map fun t => { t with factor := c * t.factor },
    fun i hi j hj => by
      simp only [X.eq i hi j hj, matrixOf, fractionsAt, sum_map, Rat.mul_add, mul_sum]
      congr 1 <;> exact sum_congr (by grind)⟩

def sub (X : Matrix n M) (Y : Matrix n N) : Matrix n fun i j => M i j - N i j :=
  (X.add (Y.scale (-1))).cast (by grind)

def sumOf {M : Nat → Nat → Nat → Rat} (count : Nat) (each : (s : Nat) → Reader (Matrix n (M s))) :
    Reader (Matrix n fun i j => ∑ s < count, M s i j) :=
  match count with
  | 0 => pure zero
  | count + 1 => do return ((← sumOf count each).add (← each count)).cast fun _ _ _ _ => sum_range_succ

/-- 1 for each pair of distinct nodes. -/
def distinctPairs (n : Nat) : Matrix n fun i j => if i = j then 0 else 1 :=
  ((outer 1 (.ones n) (.ones n)).add (of ((List.range n).map fun i => (i, i, -1)))).cast fun i hi j _ => by
    rw [matrixOf, sum_map, sum_single hi (by grind)]; grind

/-- Multiplies all by a common denominator. -/
def toWhole (X : Matrix n M) : Reader ((factor : Rat) × (entries : List (Entry Int)) × {products : List (Product Int) //
    0 < factor ∧ ∀ i < n, ∀ j < n, factor * M i j = (matrixOf entries i j + productsAt products i j : Int)}) := do
  -- A product with a vector of zeros would only make the step finer.
  let isNeeded (t : Product Rat) := !(allBelow n (entry t.left · = 0) || allBelow n (entry t.right · = 0))
  let products := X.products.filter isNeeded
  let common := products.foldl (withDenominator · ·.factor) (X.entries.foldl (withDenominator · ·.2.2) 1)
  let whole (x : Rat) : Int := x.num * (common / x.den : Nat)
  have scaled : ∀ x : Rat, x.den ∣ common → (whole x : Rat) = common * x := fun x ⟨m, multiple⟩ => by
    have cancel : x * x.den = x.num := by
      have := Rat.div_mul_cancel (a := x.num) (b := x.den) (by simp [x.den_nz])
      rwa [← Rat.mkRat_eq_div, Rat.mkRat_self] at this
    simp only [whole, multiple, Nat.mul_div_cancel_left _ x.den_pos, Rat.intCast_mul, Rat.natCast_mul,
      Rat.intCast_natCast]
    rw [← cancel, Rat.mul_assoc, Rat.mul_comm]
  let ⟨h⟩ ← require (0 < common ∧ (X.entries.all (·.2.2.den ∣ common)) ∧ products.all (·.factor.den ∣ common))
    "the weights have no common denominator"
  return ⟨common, X.entries.map fun e => (e.1, e.2.1, whole e.2.2),
    products.map fun t => ⟨whole t.factor, t.left, t.right⟩,
    Rat.natCast_pos.2 h.1, fun i hi j hj => by
      simp only [List.all_eq_true, decide_eq_true_eq] at h
      simp only [X.eq i hi j hj, Rat.intCast_add, matrixOf, productsAt, fractionsAt, cast_sum, sum_map, Rat.mul_add,
        mul_sum]
      congr 1
      · exact sum_congr fun e he => by split <;> simp [scaled _ (h.2.1 e he)]
      · rw [sum_filter]
        refine sum_congr fun t ht => ?_
        split
        next needed => simp only [Rat.intCast_mul, scaled _ (h.2.2 t (List.mem_filter.2 ⟨ht, needed⟩)), Rat.mul_assoc]
        next zeros =>
          simp only [isNeeded, Bool.not_eq_true', Bool.not_eq_false, Bool.or_eq_true, allBelow_iff,
            decide_eq_true_eq] at zeros
          obtain zeros | zeros := zeros <;> simp [zeros, hi, hj]⟩

end Matrix

theorem within_mul {p : Nat → Nat} {c : Rat} : (within n p fun i j => c * M i j) = c * within n p M := by
  simp only [within, mul_sum]
  exact sum_congr fun _ _ => sum_congr (by grind)

theorem within_add {p : Nat → Nat} : (within n p fun i j => M i j + N i j) = within n p M + within n p N := by
  simp only [within, ← sum_add]
  exact sum_congr fun _ _ => sum_congr (by grind)

/-- An objective `f` as offset + step · value / 2. -/
structure Quadratic (n : Nat) (f : (Nat → Nat) → Rat) where
  form : Form
  offset : Rat
  step : Rat
  size_eq : form.size = n
  positive : 0 < step
  value_eq : ∀ p, f p = offset + step * form.value p / 2

def Matrix.toQuadratic {f : (Nat → Nat) → Rat} (X : Matrix n M) (constant divisor : Rat)
    (eq : ∀ p, f p = constant + within n p M / divisor) : Reader (Quadratic n f) := do
  let ⟨defined⟩ ← require (0 < divisor) "the objective is undefined on this graph"
  let ⟨factor, entries, products, positive, whole⟩ ← X.toWhole
  let some S := inSteps n entries products | throw "the objective has no step"
  return {
    form := S.form, size_eq := S.size_eq
    offset := constant + S.constant / factor / divisor
    step := S.step / factor / divisor
    positive :=
      Rat.mul_pos (Rat.mul_pos (Rat.intCast_pos.2 S.positive) (Rat.inv_pos.2 positive)) (Rat.inv_pos.2 defined)
    value_eq := fun p => by
      have cast : factor * within n p M
          = (within n p fun i j => matrixOf entries i j + productsAt products i j : Int) := by
        rw [← within_mul, within_congr whole]
        simp only [within, cast_sum, apply_ite Int.cast, Rat.intCast_zero]
      have value := congrArg (Int.cast (R := Rat)) (S.value_eq p)
      simp only [Rat.intCast_add, Rat.intCast_mul, ← cast] at value
      have := Rat.ne_of_gt positive
      have := Rat.ne_of_gt defined
      rw [eq]
      clear whole cast eq
      grind }

end Qmax.Checker
