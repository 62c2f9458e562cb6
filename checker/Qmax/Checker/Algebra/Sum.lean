/-! Finite sums, and the few facts about them that the proofs need. -/

namespace Qmax.Checker

open Lean.Grind (CommRing)

variable {ι κ α : Type}

@[inline] def sum [CommRing α] (l : List ι) (f : ι → α) : α := l.foldl (fun s i => s + f i) 0

scoped notation "∑ " i:max " ∈ " l ", " f:67 => sum l fun i => f
scoped notation "∑ " i:max " < " n ", " f:67 => sum (List.range n) fun i => f

section Ring

variable [CommRing α] {l : List ι} {f g : ι → α} {n : Nat}

@[simp] theorem sum_nil : sum [] f = 0 := rfl

@[simp] theorem sum_cons {a : ι} : sum (a :: l) f = f a + sum l f := by
  have shift : ∀ (l : List ι) (s t : α), l.foldl (· + f ·) (s + t) = t + l.foldl (· + f ·) s := by
    intro l
    induction l with
    | nil => grind
    | cons b l ih => intro s t; rw [List.foldl_cons, List.foldl_cons, ← ih]; congr 1; grind
  exact shift l 0 (f a)

@[simp] theorem sum_append {k : List ι} : sum (l ++ k) f = sum l f + sum k f := by
  induction l <;> simp only [List.nil_append, List.cons_append, sum_nil, sum_cons] <;> grind

@[simp] theorem sum_map {k : List κ} {h : κ → ι} : sum (k.map h) f = ∑ a ∈ k, f (h a) := by
  induction k <;> simp [*]

@[simp] theorem sum_flatMap {k : List κ} {h : κ → List ι} : sum (k.flatMap h) f = ∑ a ∈ k, sum (h a) f := by
  induction k <;> simp [*]

theorem sum_filter {keep : ι → Bool} : sum (l.filter keep) f = ∑ a ∈ l, if keep a then f a else 0 := by
  induction l with
  | nil => rfl
  | cons a l ih => cases h : keep a <;> simp [h, ih]; grind

theorem sum_congr (h : ∀ a ∈ l, f a = g a) : sum l f = sum l g := by
  induction l <;> simp_all

theorem sum_range_congr {f g : Nat → α} (h : ∀ a < n, f a = g a) : ∑ a < n, f a = ∑ a < n, g a :=
  sum_congr fun a ha => h a (List.mem_range.1 ha)

@[simp] theorem sum_zero : ∑ _ ∈ l, (0 : α) = 0 := by
  induction l <;> simp only [sum_nil, sum_cons]; grind

theorem sum_eq_zero (h : ∀ a ∈ l, f a = 0) : sum l f = 0 := (sum_congr h).trans sum_zero

theorem sum_add : ∑ a ∈ l, (f a + g a) = sum l f + sum l g := by
  induction l <;> simp only [sum_nil, sum_cons] <;> grind

theorem sum_sub : ∑ a ∈ l, (f a - g a) = sum l f - sum l g := by
  induction l <;> simp only [sum_nil, sum_cons] <;> grind

theorem sum_neg : ∑ a ∈ l, -f a = -sum l f := by
  induction l <;> simp only [sum_nil, sum_cons] <;> grind

theorem mul_sum {c : α} : c * sum l f = ∑ a ∈ l, c * f a := by
  induction l <;> simp only [sum_nil, sum_cons] <;> grind

theorem sum_mul {c : α} : sum l f * c = ∑ a ∈ l, f a * c := by
  induction l <;> simp only [sum_nil, sum_cons] <;> grind

theorem sum_ite {P : Prop} [Decidable P] : ∑ a ∈ l, (if P then f a else 0) = if P then sum l f else 0 := by
  split <;> simp

theorem sum_comm {k : List κ} {f : ι → κ → α} : ∑ a ∈ l, ∑ b ∈ k, f a b = ∑ b ∈ k, ∑ a ∈ l, f a b := by
  induction l <;> simp [sum_add, *]

theorem sum_range_succ {f : Nat → α} : ∑ a < (n + 1), f a = ∑ a < n, f a + f n := by
  simp only [List.range_succ, sum_append, sum_cons, sum_nil]; grind

theorem sum_at {a : Nat} {f : Nat → α} : ∑ b < n, (if a = b then f b else 0) = if a < n then f a else 0 := by
  induction n with
  | zero => rfl
  | succ n ih => rw [sum_range_succ, ih]; grind

/-- A sum in which only the term at `a` counts. -/
theorem sum_single {a : Nat} {f : Nat → α} (ha : a < n) (h : ∀ b < n, b ≠ a → f b = 0) : ∑ b < n, f b = f a := by
  rw [sum_range_congr (g := fun b => if a = b then f b else 0) (by grind), sum_at, if_pos ha]

theorem sum_subset {l : List Nat} {f : Nat → α} (distinct : l.Nodup) (below : ∀ a ∈ l, a < n) :
    sum l f = ∑ a < n, if a ∈ l then f a else 0 := by
  induction l with
  | nil => simp
  | cons a l ih =>
    have at_a := sum_at (n := n) (a := a) (f := f)
    rw [if_pos (below a (by simp))] at at_a
    rw [sum_cons, ih (by grind) (by grind), ← at_a, ← sum_add]
    exact sum_congr (by grind)

/-- Summing class by class. -/
theorem sum_classes {key : ι → Nat} {f : ι → Nat → α} (below : ∀ a ∈ l, key a < n) :
    ∑ k < n, ∑ a ∈ l, (if key a = k then f a k else 0) = ∑ a ∈ l, f a (key a) := by
  rw [sum_comm]
  exact sum_congr fun a ha => by rw [sum_at, if_pos (below a ha)]

end Ring

section Order

variable {l : List ι} {f g : ι → Int} {n : Nat}

theorem sum_le (h : ∀ a ∈ l, f a ≤ g a) : sum l f ≤ sum l g := by
  induction l <;> simp_all [Int.add_le_add]

theorem sum_range_le {f g : Nat → Int} (h : ∀ a < n, f a ≤ g a) : ∑ a < n, f a ≤ ∑ a < n, g a :=
  sum_le fun a ha => h a (List.mem_range.1 ha)

theorem sum_nonneg (h : ∀ a ∈ l, 0 ≤ f a) : 0 ≤ sum l f := by
  simpa using sum_le h

theorem le_sum {a : ι} (h : ∀ a ∈ l, 0 ≤ f a) (ha : a ∈ l) : f a ≤ sum l f := by
  induction l with
  | nil => cases ha
  | cons b l ih =>
    have : 0 ≤ sum l f := sum_nonneg (by grind)
    have := h b (by simp)
    rw [sum_cons]; grind

theorem sum_subset_le {l : List Nat} {f : Nat → Int} (distinct : l.Nodup) (below : ∀ a ∈ l, a < n)
    (h : ∀ a < n, 0 ≤ f a) : sum l f ≤ ∑ a < n, f a := by
  rw [sum_subset distinct below]
  exact sum_range_le (by grind)

@[simp] theorem sum_const {c : Int} : ∑ _ ∈ l, c = l.length * c := by
  induction l <;> simp [Int.add_mul, Int.add_comm, *]

theorem natAbs_sum_le : ((sum l f).natAbs : Int) ≤ ∑ a ∈ l, ((f a).natAbs : Int) := by
  induction l <;> simp only [sum_nil, sum_cons] <;> omega

theorem cast_sum : ((sum l f : Int) : Rat) = ∑ a ∈ l, (f a : Rat) := by
  induction l <;> simp [Rat.intCast_add, *]

end Order

end Qmax.Checker
