import Qmax.Checker.Cases.Case

/-! A node of the assignment tree. Some communities are started, and some blocks are assigned to them. In a partition, a
block's label is the number of its community if that is started, and else the next number, which stands for the rest. -/

namespace Qmax.Checker

structure Assigned where
  started : Nat
  /-- The node that was named when a community was started, and its block. -/
  (anchor first : Nat → Nat)
  numbers : Array (Option Nat)

def Assigned.number (S : Assigned) (v : Nat) : Option Nat := S.numbers.getD v none

/-- The partition `p` of the case agrees with the assignments, and has these labels. -/
structure Labels (C : Case) (S : Assigned) (k : Nat) (p label : Nat → Nat) : Prop where
  has : C.Has k p
  le_started : ∀ v < C.size, label v ≤ S.started
  first_lt : ∀ j < S.started, S.first j < C.size
  label_first : ∀ j < S.started, label (S.first j) = j
  label_eq : ∀ v < C.size, ∀ j < S.started, (label v = j ↔ p v = p (S.first j))
  assigned : ∀ v < C.size, ∀ j, S.number v = some j → label v = j ∧ j < S.started

def Assigned.assign (S : Assigned) (node v j : Nat) : Assigned :=
  let numbers := S.numbers.setIfInBounds v (some j)
  if j < S.started then { S with numbers } else
    ⟨S.started + 1, fun i => if i = j then node else S.anchor i, fun i => if i = j then v else S.first i, numbers⟩

namespace Labels

variable {C : Case} {S : Assigned} {k v : Nat} {p label : Nat → Nat} {c : Capacity}

theorem assign (h : Labels C S k p label) (hv : v < C.size) (node : Nat) :
    ∃ next, Labels C (S.assign node v (label v)) k p next := by
  have numbers : ∀ u j, (S.numbers.setIfInBounds v (some (label v))).getD u none = some j →
      u = v ∧ j = label v ∨ S.number u = some j := fun u j => by
    simp only [Assigned.number, Array.getD_eq_getD_getElem?, Array.getElem?_setIfInBounds]
    grind
  obtain ⟨has, le_started, first_lt, label_first, label_eq, assigned⟩ := h
  unfold Assigned.assign
  split
  · exact ⟨label, has, le_started, first_lt, label_first, label_eq, fun u hu j number => by
      have := numbers u j number; have := assigned u hu j; clear numbers assigned label_eq; grind⟩
  · have last : label v = S.started := by have := le_started v hv; omega
    refine ⟨fun u => if label u = S.started ∧ p u ≠ p v then S.started + 1 else label u, has,
      fun u hu => ?_, fun j hj => ?_, fun j hj => ?_, fun u hu j hj => ?_, fun u hu j number => ?_⟩
    · have := le_started u hu; simp only; split <;> omega
    · simp only at hj ⊢; split; exact hv; exact first_lt j (by omega)
    · have := label_first j; clear numbers assigned label_eq label_first; grind
    · have := label_eq u hu j; have := label_eq u hu (label u); have := label_eq v hv (label u); have := le_started u hu
      clear numbers assigned label_eq label_first le_started first_lt; grind
    · have := numbers u j number; have := assigned u hu j; clear numbers assigned label_eq number; grind

theorem same_label (h : Labels C S k p label) {a b : Nat} (ha : a < C.size) (hb : b < C.size) (same : p a = p b) :
    label a = label b := by
  have := h.label_eq a ha (label a); have := h.label_eq b hb (label a); have := h.le_started a ha
  have := h.label_eq a ha (label b); have := h.label_eq b hb (label b); have := h.le_started b hb
  grind

/-- The started communities are distinct ones of the partition. -/
theorem started_le (h : Labels C S k p label) {f : Nat → Int} (nonneg : ∀ l < k, 0 ≤ f l) :
    ∑ j < S.started, f (p (S.first j)) ≤ ∑ l < k, f l := by
  rw [← sum_map (h := fun j => p (S.first j))]
  refine sum_subset_le (List.pairwise_map.2 (List.nodup_range.imp_of_mem fun hi hj differ same => differ ?_))
    (List.forall_mem_map.2 fun j hj => h.has.partition.below _ (h.first_lt j (List.mem_range.1 hj))) nonneg
  rw [List.mem_range] at hi hj
  rw [← h.label_first _ hi, h.same_label (h.first_lt _ hi) (h.first_lt _ hj) same, h.label_first _ hj]

theorem started_lt (h : Labels C S k p label) (hv : v < C.size) (last : label v = S.started) : S.started < k := by
  have := h.started_le (f := fun l => 1 - if p v = l then 1 else 0) (by intros; split <;> omega)
  rw [sum_range_congr (g := fun _ => 1) fun j hj => by rw [if_neg (by rw [← h.label_eq v hv j hj]; omega)]; rfl,
    sum_sub, sum_at, if_pos (h.has.partition.below v hv)] at this
  simp at this
  omega

theorem count_le (h : Labels C S k p label) :
    k ≤ S.started + ((List.range C.size).filter (S.number · = none)).length := by
  simpa using (List.nodup_range (n := k)).length_le_of_subset
    (l₂ := ((List.range S.started).map S.first ++ (List.range C.size).filter (S.number · = none)).map p) fun l hl => by
      obtain ⟨v, hv, rfl⟩ := h.has.partition.onto l (List.mem_range.1 hl)
      cases number : S.number v with
      | none => exact List.mem_map_of_mem (List.mem_append_right _ (by simp [hv, number]))
      | some j =>
        have ⟨isJ, hj⟩ := h.assigned v hv j number
        rw [(h.label_eq v hv j hj).1 isJ]
        exact List.mem_map_of_mem (List.mem_append_left _ (List.mem_map_of_mem (List.mem_range.2 hj)))

theorem load_started (h : Labels C S k p label) {j : Nat} (hj : j < S.started) :
    c.load C.size label j = c.load C.size p (p (S.first j)) :=
  sum_range_congr fun v hv => by simp only [h.label_eq v hv j hj]

end Labels

def Assigned.low (S : Assigned) (C : Case) (c : Capacity) (j : Nat) : Int :=
  if j < S.started then c.least else (C.fewest - S.started : Nat) * c.least

def Assigned.high (S : Assigned) (K : Nat) (c : Capacity) (j : Nat) : Int :=
  if j < S.started then c.most else (K - S.started : Int) * c.most

theorem Labels.load_within {C : Case} {S : Assigned} {k K j : Nat} {p label : Nat → Nat} {c : Capacity}
    (h : Labels C S k p label) (hc : c ∈ C.capacities) (few : C.most ≤ K) (limits : 0 ≤ c.least ∧ 0 ≤ c.most)
    (hj : j ≤ S.started) : S.low C c j ≤ c.load C.size label j ∧ c.load C.size label j ≤ S.high K c j := by
  have fits := h.has.fits c hc
  unfold Assigned.low Assigned.high
  split
  next started =>
    have inside := h.has.partition.below _ (h.first_lt j started)
    exact h.load_started started ▸ ⟨fits.least_le _ inside, fits.le_most _ inside⟩
  obtain rfl : j = S.started := by omega
  have byLabel : ∑ j < (S.started + 1), c.load C.size label j = c.total C.size :=
    sum_classes (f := fun a _ => c.weight a) fun v hv => Nat.lt_succ_of_le (h.le_started v (List.mem_range.1 hv))
  have byCommunity : ∑ l < k, c.load C.size p l = c.total C.size :=
    sum_classes (f := fun a _ => c.weight a) (by simpa using h.has.partition.below)
  rw [sum_range_succ, sum_range_congr fun j hj => h.load_started hj] at byLabel
  have low := h.started_le (f := fun l => c.load C.size p l - c.least) fun l hl => Int.sub_nonneg.2 (fits.least_le l hl)
  have high := h.started_le (f := fun l => c.most - c.load C.size p l) fun l hl => Int.sub_nonneg.2 (fits.le_most l hl)
  have count := h.started_le (f := fun _ => 1) (by simp)
  simp only [sum_sub, sum_const, List.length_range] at low high count
  have := h.has.fewest_le
  have := h.has.le_most
  have more : (C.fewest - S.started : Nat) * c.least ≤ (k - S.started : Int) * c.least :=
    Int.mul_le_mul_of_nonneg_right (by omega) limits.1
  have fewer : (k - S.started : Int) * c.most ≤ (K - S.started : Int) * c.most :=
    Int.mul_le_mul_of_nonneg_right (by omega) limits.2
  simp only [Int.sub_mul, show sum (List.range k) (c.load C.size p) = _ from byCommunity] at more fewer low high ⊢
  omega

end Qmax.Checker
