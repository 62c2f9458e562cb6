import Qmax.Checker.Algebra.Form

/-! Quadratic forms that are sparse but for a part of low rank within each group of items. -/

namespace Qmax.Checker

variable {ι : Type} {n k : Nat} {group : Nat → Nat} {z : Nat → Int} {entries : List (Entry Int)} {terms : List Term}

theorem sum_range_add {f : Nat → Int} : ∑ i < (n + k), f i = ∑ i < n, f i + ∑ g < k, f (n + g) := by
  rw [List.range_add, sum_append, sum_map]

theorem sum_at_member {l : List Nat} {a : Nat} {f : Nat → Int} (once : l.Nodup) (member : a ∈ l) :
    ∑ b ∈ l, (if a = b then f b else 0) = f a := by
  induction l with
  | nil => cases member
  | cons b l ih =>
    by_cases same : a = b
    · rw [sum_cons, sum_eq_zero (by grind)]; simp [same]
    · rw [sum_cons, ih (by grind) (by grind)]; simp [same]

/-- For each key below `n`, its items. -/
@[inline] def buckets (n : Nat) (items : List ι) (key : ι → Nat) : Array (List ι) :=
  items.foldr (fun i lists => lists.modify (key i) (i :: ·)) (.replicate n [])

theorem getD_buckets {items : List ι} {key : ι → Nat} {a : Nat} (h : a < n) :
    (buckets n items key).getD a [] = items.filter (key · = a) := by
  have : (buckets n items key)[a]? = some (items.filter (key · = a)) := by
    induction items with
    | nil => simp [buckets, h]
    | cons i items ih => rw [buckets, List.foldr_cons, Array.getElem?_modify, ← buckets, ih]; split <;> simp [*]
  simp [this]

def linear (row : List (Nat × Int)) (z : Nat → Int) : Int := ∑ e ∈ row, e.2 * z e.1

def quadratic (entries : List (Entry Int)) (z : Nat → Int) : Int := ∑ e ∈ entries, e.2.2 * (z e.1 * z e.2.1)

theorem quadratic_entries {t : Table n} : quadratic t.entries z = ∑ a < n, ∑ b < n, t.get a b * (z a * z b) := by
  rw [quadratic, Table.sum_entries]
  exact sum_congr fun a _ => sum_congr fun b _ => by split <;> simp [*]

theorem quadratic_ofList (below : ∀ e ∈ entries, e.1 < n ∧ e.2.1 < n) :
    quadratic (Table.ofList n entries).entries z = quadratic entries z := by
  rw [quadratic_entries, quadratic, ← sum_matrixOf (f := fun a b => z a * z b) below]
  exact sum_range_congr fun a ha => by simp only [Table.get_ofList ha]

def groupSum (n : Nat) (group : Nat → Nat) (f : Array Int) (z : Nat → Int) (g : Nat) : Int :=
  ∑ a < n, if group a = g then entry f a * z a else 0

def withinGroups (n : Nat) (group : Nat → Nat) (terms : List Term) (z : Nat → Int) : Int :=
  ∑ a < n, ∑ b < n, if group a = group b then nullWeight terms a b * (z a * z b) else 0

theorem withinGroups_eq (below : ∀ a < n, group a < k) : withinGroups n group terms z
    = ∑ t ∈ terms, ∑ g < k, groupSum n group t.field z g * groupSum n group t.mass z g := by
  simp only [withinGroups, nullWeight, sum_mul, ← sum_ite, sum_comm (k := terms), groupSum]
  refine sum_congr fun t _ => ?_
  rw [sum_comm (l := List.range k)]
  refine sum_range_congr fun a ha => ?_
  rw [sum_single (below a ha) (by simp +contextual [eq_comm]), mul_sum]
  exact sum_congr fun b _ => by grind

/-- Each item's coefficients towards itself and the later items of its group. -/
def groupRow (terms : List Term) (members : List Nat) (a : Nat) : List (Nat × Int) :=
  (members.filter (a ≤ ·)).map fun b => (b, nullWeight terms a b + if a = b then 0 else nullWeight terms b a)

theorem sum_groupRow : ∑ a < n, z a * linear (groupRow terms ((List.range n).filter (group · = group a)) a) z
    = withinGroups n group terms z := by
  let part (a b : Nat) := if group a = group b then nullWeight terms a b * (z a * z b) else 0
  have split : withinGroups n group terms z
      = (∑ a < n, ∑ b < n, if a ≤ b then part a b else 0) + ∑ a < n, ∑ b < n, if a < b then part b a else 0 := by
    rw [sum_comm (f := fun a b => if a < b then part b a else 0)]
    simp only [← sum_add]
    exact sum_congr fun a _ => sum_congr fun b _ => by show part a b = _; omega
  simp only [split, linear, groupRow, sum_map, sum_filter, mul_sum, ← sum_add, part]
  clear split
  exact sum_congr fun a _ => sum_congr fun b _ => by grind

end Qmax.Checker
