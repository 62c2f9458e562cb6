import Std.Data.HashMap
import Qmax.Checker.Algebra.Sum

/-! Dense vectors, sparse vectors and sparse matrices, each known to the proofs only through its entries. -/

namespace Qmax.Checker

open Lean.Grind (CommRing)

variable {ι α : Type} {n : Nat}

/-- An entry of a dense vector, which is 0 beyond its end. -/
@[inline] def entry [CommRing α] (v : Array α) (a : Nat) : α := v.getD a 0

@[inline] def tabulate (n : Nat) (f : Nat → α) : Array α := (Array.range n).map f

theorem entry_tabulate [CommRing α] {f : Nat → α} {a : Nat} (h : a < n) : entry (tabulate n f) a = f a := by
  simp [entry, tabulate, h]

/-- For each key below `n`, the sum of its items' values. -/
@[inline] def tally [CommRing α] (n : Nat) (items : List ι) (key : ι → Nat) (value : ι → α) : Array α :=
  items.foldl (fun v i => v.modify (key i) (· + value i)) (Array.replicate n 0)

theorem entry_tally [CommRing α] {items : List ι} {key : ι → Nat} {value : ι → α} {a : Nat} (h : a < n) :
    entry (tally n items key value) a = ∑ i ∈ items, if key i = a then value i else 0 := by
  have step : ∀ v : Array α, a < v.size → entry (items.foldl (fun v i => v.modify (key i) (· + value i)) v) a
      = entry v a + ∑ i ∈ items, if key i = a then value i else 0 := by
    induction items with
    | nil => intros; simp only [List.foldl_nil, sum_nil]; grind
    | cons i items ih =>
      intro v hv
      rw [List.foldl_cons, ih _ (by simpa), sum_cons]
      simp only [entry, Array.getD_eq_getD_getElem?]
      grind
  rw [tally, step _ (by simpa)]
  simp only [entry, Array.getD_eq_getD_getElem?]
  grind

structure Sparse where
  values : Std.HashMap Nat Int

namespace Sparse

def empty : Sparse := ⟨.emptyWithCapacity 1⟩

def get (v : Sparse) (a : Nat) : Int := v.values.getD a 0

def add (v : Sparse) (a : Nat) (c : Int) : Sparse := ⟨v.values.alter a fun old => some (old.getD 0 + c)⟩

def ofList (items : List (Nat × Int)) : Sparse := items.foldl (fun v i => v.add i.1 i.2) empty

def map (v : Sparse) (f : Nat → Int → Int) : Sparse := ⟨v.values.map f⟩

/-- Those below `n` that are not 0. -/
def entries (v : Sparse) (n : Nat) : List (Nat × Int) := v.values.toList.filter fun e => e.1 < n ∧ e.2 ≠ 0

variable {v : Sparse} {a b : Nat} {c : Int}

@[simp] theorem get_empty : empty.get a = 0 := by simp [empty, get]

theorem get_add : (v.add a c).get b = v.get b + if a = b then c else 0 := by
  simp only [get, add, Std.HashMap.getD_eq_getD_getElem?, Std.HashMap.getElem?_alter]
  grind

theorem get_ofList {items : List (Nat × Int)} : (ofList items).get a = ∑ i ∈ items, if i.1 = a then i.2 else 0 := by
  have step : ∀ v : Sparse, (items.foldl (fun v i => v.add i.1 i.2) v).get a
      = v.get a + ∑ i ∈ items, if i.1 = a then i.2 else 0 := by
    induction items <;> simp [get_add, Int.add_assoc, *]
  simp [ofList, step]

theorem get_map {f : Nat → Int → Int} (zero : f a 0 = 0) : (v.map f).get a = f a (v.get a) := by
  simp only [get, map, Std.HashMap.getD_eq_getD_getElem?, Std.HashMap.getElem?_map]
  cases v.values[a]? <;> simp [zero]

theorem mem_entries : (a, c) ∈ v.entries n ↔ a < n ∧ c ≠ 0 ∧ v.get a = c := by
  simp only [entries, List.mem_filter, Std.HashMap.mem_toList_iff_getElem?_eq_some, get,
    Std.HashMap.getD_eq_getD_getElem?]
  cases v.values[a]? <;> grind

theorem sum_entries [CommRing α] {f : Nat × Int → α} :
    sum (v.entries n) f = ∑ a < n, if v.get a = 0 then 0 else f (a, v.get a) := by
  have distinct : ((v.entries n).map (·.1)).Nodup :=
    List.pairwise_map.2 ((v.values.distinct_keys_toList.filter _).imp (by simp))
  have keys : ∀ a, a ∈ (v.entries n).map (·.1) ↔ a < n ∧ v.get a ≠ 0 := by simp [mem_entries]
  have byKey : sum (v.entries n) f = ∑ a ∈ (v.entries n).map (·.1), f (a, v.get a) := by
    rw [sum_map]
    exact sum_congr fun (a, c) h => by rw [(mem_entries.1 h).2.2]
  rw [byKey, sum_subset (n := n) distinct fun a h => ((keys a).1 h).1]
  exact sum_range_congr fun a ha => by simp only [keys]; grind

end Sparse

/-- Two indices and a coefficient. -/
abbrev Entry (α : Type) := Nat × Nat × α

/-- The matrix of a list of entries, in which repeats add up. -/
def matrixOf [CommRing α] (entries : List (Entry α)) (a b : Nat) : α :=
  ∑ e ∈ entries, if e.1 = a ∧ e.2.1 = b then e.2.2 else 0

/-- A sum over a matrix is one over its entries. -/
theorem sum_matrixOf [CommRing α] {entries : List (Entry α)} {f : Nat → Nat → α}
    (below : ∀ e ∈ entries, e.1 < n ∧ e.2.1 < n) :
    ∑ a < n, ∑ b < n, matrixOf entries a b * f a b = ∑ e ∈ entries, e.2.2 * f e.1 e.2.1 := by
  simp only [matrixOf, sum_mul, sum_comm (k := entries)]
  refine sum_congr fun e he => ?_
  rw [sum_single (below e he).1 fun a _ _ => sum_eq_zero (by grind), sum_single (below e he).2 (by grind)]
  simp

structure Table (n : Nat) where
  rows : Array Sparse
  size_rows : rows.size = n

namespace Table

def empty (n : Nat) : Table n := ⟨.replicate n .empty, by simp⟩

def ofRows (n : Nat) (row : Nat → Sparse) : Table n := ⟨tabulate n row, by simp [tabulate]⟩

def row (t : Table n) (a : Nat) : Sparse := t.rows.getD a .empty

def get (t : Table n) (a b : Nat) : Int := (t.row a).get b

def add (t : Table n) (a b : Nat) (c : Int) : Table n := ⟨t.rows.modify a (·.add b c), by simp [t.size_rows]⟩

def ofList (n : Nat) (entries : List (Entry Int)) : Table n :=
  entries.foldl (fun t e => t.add e.1 e.2.1 e.2.2) (empty n)

/-- Those that are not 0. -/
def entries (t : Table n) : List (Entry Int) := (List.range n).flatMap fun a => ((t.row a).entries n).map (a, ·)

variable {t : Table n} {a b i j : Nat} {c : Int}

@[simp] theorem get_row : (t.row a).get b = t.get a b := rfl

@[simp] theorem get_empty : (empty n).get a b = 0 := by
  by_cases h : a < n <;> simp [get, row, empty, h, -get_row]

theorem get_ofRows {row : Nat → Sparse} (h : a < n) : (ofRows n row).get a b = (row a).get b := by
  simp [get, Table.row, ofRows, tabulate, h, -get_row]

theorem get_add (h : i < n) : (t.add a b c).get i j = t.get i j + if a = i ∧ b = j then c else 0 := by
  have inside : i < t.rows.size := t.size_rows.symm ▸ h
  by_cases same : a = i <;> simp [get, row, add, Array.getElem_modify, inside, same, Sparse.get_add, -get_row]

theorem get_ofList {entries : List (Entry Int)} (h : a < n) : (ofList n entries).get a b = matrixOf entries a b := by
  have step : ∀ t : Table n, (entries.foldl (fun t e => t.add e.1 e.2.1 e.2.2) t).get a b
      = t.get a b + matrixOf entries a b := by
    induction entries <;> simp_all [get_add, matrixOf, Int.add_assoc]
  simp [ofList, step]

theorem mem_entries : (a, b, c) ∈ t.entries ↔ a < n ∧ b < n ∧ c ≠ 0 ∧ t.get a b = c := by
  simp [entries, Sparse.mem_entries]

theorem sum_entries [CommRing α] {f : Entry Int → α} :
    sum t.entries f = ∑ a < n, ∑ b < n, if t.get a b = 0 then 0 else f (a, b, t.get a b) := by
  simp only [entries, sum_flatMap, sum_map, Sparse.sum_entries]; rfl

end Table

end Qmax.Checker
