import Qmax.Checker.Cases.Case

/-! Branching. Swapping two twins keeps each partition in the case, at the same value. So if a partition joins a twin of
a and a twin of b, one of equal value joins a and b. -/

namespace Qmax.Checker

variable {n k a b : Nat} {p : Nat → Nat} {C : Case}

def swap (a b i : Nat) : Nat := if i = a then b else if i = b then a else i

@[simp] theorem swap_swap {i : Nat} : swap a b (swap a b i) = i := by grind [swap]

theorem swap_lt (ha : a < n) (hb : b < n) {i : Nat} (hi : i < n) : swap a b i < n := by grind [swap]

theorem sum_swap (ha : a < n) (hb : b < n) (f : Nat → Int) : ∑ i < n, f (swap a b i) = ∑ i < n, f i := by
  rw [sum_congr (g := fun i => f i + (if a = i then f b - f a else 0) + if b = i then f a - f b else 0)
    (by grind [swap]),
    sum_add, sum_add, sum_at, sum_at, if_pos ha, if_pos hb]
  show sum _ f + _ + _ = sum _ f
  omega

theorem swap_invariant {α : Type} {f : Nat → Nat → α} (symm : ∀ i < n, ∀ j < n, f i j = f j i) (ha : a < n) (hb : b < n)
    (twins : ∀ t < n, t ≠ a → t ≠ b → f a t = f b t) {i j : Nat} (hi : i < n) (hj : j < n) (differ : i ≠ j) :
    f (swap a b i) (swap a b j) = f i j := by
  have := twins i hi; have := twins j hj
  have := symm a ha b hb; have := symm a ha i hi; have := symm b hb i hi
  clear symm twins; grind [swap]

def Case.areTwins (C : Case) (a b : Nat) : Bool :=
  a = b || C.land.isNone && (C.capacities.all fun c => c.weight a = c.weight b ∨ c.isSlack C.size)
    && allBelow C.size fun t => t = a ∨ t = b ∨ C.form.weight a t = C.form.weight b t ∧ C.isApart a t = C.isApart b t

def Case.MaySwap (C : Case) (a b : Nat) : Prop :=
  ∀ k p, C.Has k p → C.Has k (fun i => p (swap a b i)) ∧ C.form.value (fun i => p (swap a b i)) = C.form.value p

theorem Form.value_swap {F : Form} (ha : a < F.size) (hb : b < F.size)
    (twins : ∀ t < F.size, t ≠ a → t ≠ b → F.weight a t = F.weight b t) :
    F.value (fun i => p (swap a b i)) = F.value p := by
  have off : ∀ p, F.value p
      = F.trace + ∑ i < F.size, ∑ j < F.size, if i = j then 0 else F.weight i j * together p i j :=
    fun p => by
      rw [trace, ← sum_add]
      refine sum_range_congr fun i hi => ?_
      have own := sum_at (n := F.size) (a := i) (f := F.weight i)
      rw [if_pos hi] at own
      rw [← own, ← sum_add]
      exact sum_congr fun j _ => by clear twins own; grind [together]
  rw [off, off p]
  conv => rhs; rw [← sum_swap ha hb]
  refine congrArg _ (sum_range_congr fun i hi => ?_)
  conv => rhs; rw [← sum_swap ha hb]
  refine sum_range_congr fun j hj => ?_
  by_cases same : i = j
  · simp [same]
  · rw [if_neg same, if_neg (by clear off twins; grind [swap]),
      swap_invariant (f := F.weight) F.symmetric ha hb twins hi hj same]
    rfl

theorem Capacity.Holds.swap {c : Capacity} (h : c.Holds n k p) (ha : a < n) (hb : b < n)
    (equal : c.weight a = c.weight b) :
    c.Holds n k fun i => p (swap a b i) := by
  have loads : ∀ l, c.load n (fun i => p (Checker.swap a b i)) l = c.load n p l := fun l => by
    conv => rhs; rw [load, ← sum_swap ha hb]
    exact sum_congr fun i _ => by rw [show c.weight (Checker.swap a b i) = c.weight i by grind [Checker.swap]]
  exact ⟨h.nonneg, fun l hl => loads l ▸ h.least_le l hl, fun l hl => loads l ▸ h.le_most l hl⟩

theorem Case.maySwap (ha : a < C.size) (hb : b < C.size) (twins : C.areTwins a b) : C.MaySwap a b := by
  intro k p h
  simp only [areTwins, Bool.or_eq_true, Bool.and_eq_true, decide_eq_true_eq, List.all_eq_true, allBelow_iff,
    Option.isNone_iff_eq_none] at twins
  obtain rfl | ⟨⟨noLand, weights⟩, thirds⟩ := twins
  · rw [show (fun i => p (swap a a i)) = p from funext (by grind [swap])]
    exact ⟨h, rfl⟩
  have thirds := fun t ht notA notB => ((thirds t ht).resolve_left notA).resolve_left notB
  have part : IsPartition C.size k fun i => p (swap a b i) :=
    ⟨fun i hi => h.partition.below _ (swap_lt ha hb hi), fun l hl =>
      let ⟨i, hi, label⟩ := h.partition.onto l hl; ⟨swap a b i, swap_lt ha hb hi, by simpa⟩⟩
  refine ⟨⟨part, h.fewest_le, h.le_most, fun i hi j hj apart => ?_, fun c hc => ?_, by simp [noLand]⟩,
    Form.value_swap ha hb fun t ht notA notB => (thirds t ht notA notB).1⟩
  · refine h.apart _ (swap_lt ha hb hi) _ (swap_lt ha hb hj) ?_
    rwa [swap_invariant (f := C.isApart) (fun _ _ _ _ => isApart_comm) ha hb
      (fun t ht notA notB => (thirds t ht notA notB).2) hi hj fun same => h.apart i hi j hj apart (same ▸ rfl)]
  · exact (weights c hc).elim ((h.fits c hc).swap ha hb) (Capacity.holds_of_isSlack · part)

/-- Each partition separates all the `pairs`, or has the value of one that joins the `first`. -/
structure Split (C : Case) where
  first : Nat × Nat
  pairs : List (Nat × Nat)
  covers : ∀ k p, C.Has k p → ∀ e ∈ pairs, p e.1 = p e.2 →
    ∃ q, C.Has k q ∧ C.form.value q = C.form.value p ∧ q first.1 = q first.2

def readTwins (C : Case) : Reader ((first : Nat) × {l : List Nat // ∀ a ∈ l, C.MaySwap first a}) := do
  let first :: rest ← counted C.block | throw "an orbit has an empty side"
  let ⟨twins⟩ ← require ((first :: rest).all fun a => C.areTwins first a) "an orbit has blocks that are not twins"
  return ⟨first, (first :: rest).map Fin.val,
    List.forall_mem_map.2 fun a ha => Case.maySwap first.isLt a.isLt (List.all_eq_true.1 twins a ha)⟩

def readOrbit (C : Case) : Reader (Split C) := do
  let ⟨a, left, ofA⟩ ← readTwins C
  let ⟨b, right, ofB⟩ ← readTwins C
  let ⟨differ⟩ ← require (a ≠ b) "an orbit starts with one block twice"
  if left.length * right.length > 2 ^ 20 then throw "an orbit is too large"
  return {
    first := (a, b)
    pairs := left.flatMap fun i => (right.filter (· ≠ i)).map (i, ·)
    covers := fun k p h e he same => by
      simp only [List.mem_flatMap, List.mem_map, List.mem_filter, decide_eq_true_eq] at he
      obtain ⟨i, hi, j, ⟨hj, distinct⟩, rfl⟩ := he
      -- One of the two orders of swapping works, unless the pair is (b, a) already.
      have ⟨byA, valueA⟩ := ofA i hi k p h
      have ⟨byB, valueB⟩ := ofB j hj k p h
      have ⟨byAB, valueAB⟩ := ofB j hj k _ byA
      have ⟨byBA, valueBA⟩ := ofA i hi k _ byB
      clear ofA ofB
      by_cases j = a
      · by_cases i = b
        · exact ⟨p, h, rfl, by grind⟩
        · exact ⟨_, byBA, valueBA.trans valueB, by grind [swap]⟩
      · exact ⟨_, byAB, valueAB.trans valueA, by grind [swap]⟩ }

end Qmax.Checker
