import Qmax.Checker.Hubs.Pivot
import Qmax.Checker.Hubs.Quadratic

/-! What an eliminated tile takes from the rows of its border. -/

namespace Qmax.Checker

variable {ι : Type} {length : Nat} {y : Nat → Int} {lines : List Line}

/-- Sums of machine words, with gains and losses kept apart: `Nat` is fast up to 2⁶³, but `Int` only up to 2³¹. -/
structure Ledger where
  cells : Array Nat

namespace Ledger

def get (v : Ledger) (i : Nat) : Int := v.cells.getD (2 * i) 0 - v.cells.getD (2 * i + 1) 0

@[inline] def add (v : Ledger) (i : Nat) (x : Int64) : Ledger :=
  let isLoss := x < 0
  ⟨v.cells.modify (i + i + if isLoss then 1 else 0) (· + (if isLoss then -x else x).toUInt64.toNat)⟩

theorem get_add {v : Ledger} {i j : Nat} {x : Int64} (inside : 2 * j + 1 < v.cells.size) :
    (v.add i x).get j = v.get j + if i = j then x.toInt else 0 := by
  have bits : x.toInt = if 2 * x.toUInt64.toNat < 2 ^ 64 then (x.toUInt64.toNat : Int) else x.toUInt64.toNat - 2 ^ 64 :=
    BitVec.toInt_eq_toNat_cond x.toBitVec
  have negated : (-x).toUInt64.toNat = (2 ^ 64 - x.toUInt64.toNat) % 2 ^ 64 := BitVec.toNat_neg x.toBitVec
  have := x.toUInt64.toNat_lt
  simp only [get, add, Array.getD_eq_getD_getElem?, Array.getElem?_modify, Int64.lt_iff_toInt_lt, Int64.toInt_zero,
    Array.getElem?_eq_getElem inside, Array.getElem?_eq_getElem (Nat.lt_of_succ_lt inside), Option.map_some,
    apply_ite (Option.getD · 0), Option.getD_some, apply_ite fun x : Int64 => x.toUInt64.toNat]
  generalize x.toInt = value, x.toUInt64.toNat = up, (-x).toUInt64.toNat = down at *
  by_cases isLoss : value < 0 <;> simp only [isLoss, if_true, if_false] <;> split <;> split <;> omega

def linear (v : Ledger) (width : Nat) (f : Nat → Int) : Int := ∑ t < width, v.get t * f t

@[inline] def addAll (v : Ledger) (items : List ι) (key : ι → Nat) (value : ι → Int64) : Ledger :=
  items.foldl (fun v a => v.add (key a) (value a)) v

variable {v : Ledger} {items : List ι} {key : ι → Nat} {value : ι → Int64} {width : Nat} {f : Nat → Int}

theorem size_add {i : Nat} {x : Int64} : (v.add i x).cells.size = v.cells.size := Array.size_modify

theorem size_addAll : (v.addAll items key value).cells.size = v.cells.size :=
  List.foldlRecOn (motive := fun u : Ledger => u.cells.size = v.cells.size) items _ rfl fun _ same _ _ =>
    size_add.trans same

theorem linear_add {i : Nat} {x : Int64} (full : v.cells.size = 2 * width) (inside : i < width) :
    (v.add i x).linear width f = v.linear width f + x.toInt * f i := by
  have own := sum_at (n := width) (a := i) (f := (x.toInt * f ·))
  rw [if_pos inside] at own
  rw [← own, linear, linear, ← sum_add]
  exact sum_range_congr fun t ht => by rw [get_add (by omega), Int.add_mul]; split <;> simp

theorem linear_addAll (full : v.cells.size = 2 * width) (inside : ∀ a ∈ items, key a < width) :
    (v.addAll items key value).linear width f = v.linear width f + ∑ a ∈ items, (value a).toInt * f (key a) := by
  induction items generalizing v with
  | nil => simp [addAll]
  | cons a items ih =>
    rw [List.forall_mem_cons] at inside
    rw [addAll, List.foldl_cons, ← addAll, ih (size_add.trans full) inside.2, linear_add full inside.1, sum_cons,
      Int.add_assoc]

end Ledger

/-- The upper triangle of a quadratic form on the items from `first` to before `size`. -/
structure Owed (first size : Nat) where
  rows : Array Ledger
  shaped : ∀ j, first ≤ j → j < size → ∃ v, rows[j]? = some v ∧ v.cells.size = 2 * (size - j)

namespace Owed

variable {first size : Nat}

def empty (first size : Nat) : Owed first size :=
  ⟨tabulate size fun j => ⟨.replicate (if first ≤ j then 2 * (size - j) else 0) 0⟩, by simp +contextual [tabulate]⟩

def row (O : Owed first size) (j : Nat) : Ledger := O.rows.getD j ⟨#[]⟩

def value (O : Owed first size) (y : Nat → Int) : Int :=
  ∑ j ∈ List.range' first (size - first), 2 * y j * (O.row j).linear (size - j) fun t => y (j + t)

theorem value_empty : (empty first size).value y = 0 := sum_eq_zero fun j hj => by
  have below : j < size := by have := List.mem_range'_1.1 hj; omega
  rw [Ledger.linear, sum_eq_zero, Int.mul_zero]
  simp [row, empty, tabulate, below, Ledger.get, Array.getElem?_replicate, apply_ite (Option.getD · 0)]

@[inline] def change (O : Owed first size) (j : Nat) (f : Ledger → Ledger)
    (keeps : ∀ v, (f v).cells.size = v.cells.size) : Owed first size :=
  ⟨O.rows.modify j f, fun i low high => by
    obtain ⟨v, found, full⟩ := O.shaped i low high
    by_cases same : j = i <;> simp [Array.getElem?_modify, same, found, keeps, full]⟩

theorem value_change {O : Owed first size} {j : Nat} {f : Ledger → Ledger} {keeps} {more : Int} (low : first ≤ j)
    (high : j < size) (adds : ∀ v : Ledger, v.cells.size = 2 * (size - j) →
      (f v).linear (size - j) (fun t => y (j + t)) = v.linear (size - j) (fun t => y (j + t)) + more) :
    (O.change j f keeps).value y = O.value y + 2 * y j * more := by
  obtain ⟨v, found, full⟩ := O.shaped j low high
  rw [← sum_at_member (l := List.range' first (size - first)) (a := j) (f := (2 * y · * more)) (List.nodup_range' ..)
    (List.mem_range'_1.2 (by omega)), value, value, ← sum_add]
  refine sum_congr fun i _ => ?_
  by_cases same : j = i
  · simp [row, change, Array.getElem?_modify, ← same, found, adds v full, Int.mul_add]
  · simp [row, change, Array.getElem?_modify, same]

/-- Adds the debt of the lines, whose items must ascend. -/
def add (O : Owed first size) : List Line → Option (Owed first size)
  | [] => O
  | line :: later =>
    let diagonal := line.norm + reserve * line.cells.size
    let half := Int64.ofInt ((diagonal + 1) / 2)
    if diagonal ≤ 2 * half.toInt ∧ first ≤ line.item
        ∧ (line :: later).all fun r => line.item ≤ r.item ∧ r.item < size then
      let more := O.change line.item (fun v => (v.add 0 half).addAll later (·.item - line.item) (·.dot line))
        fun _ => Ledger.size_addAll.trans Ledger.size_add
      more.add later
    else none

theorem add_sound {O result : Owed first size} (fits : ∀ r ∈ lines, r.Fits length) (h : O.add lines = some result) :
    O.value y + debt length lines y ≤ result.value y := by
  induction lines generalizing O with
  | nil => cases h; simp
  | cons line later ih =>
    obtain ⟨own, fits⟩ := List.forall_mem_cons.1 fits
    simp only [add, Option.ite_none_right_eq_some, List.all_eq_true, decide_eq_true_eq, List.forall_mem_cons] at h
    obtain ⟨⟨covered, low, ⟨-, high⟩, inside⟩, h⟩ := h
    have rest := ih fits h
    rw [value_change (more := _ * y line.item + ∑ r ∈ later, r.inner length line * y r.item) low high fun v full => by
      rw [Ledger.linear_addAll (Ledger.size_add.trans full) fun r hr => by have := inside r hr; omega,
        Ledger.linear_add full (by omega), Int.add_assoc]
      refine congrArg _ (congrArg _ (sum_congr fun r hr => ?_))
      rw [Line.toInt_dot (fits r hr) own, Nat.add_sub_cancel' (inside r hr).1]] at rest
    have := Int.mul_le_mul_of_nonneg_right covered (square_nonneg (y line.item))
    generalize Int64.toInt _ = half at this rest
    rw [debt_cons own]
    rw [own.size_eq] at this
    clear ih h covered inside fits
    grind

end Owed

end Qmax.Checker
