import Qmax.Checker.Algebra.Form

/-! Partitions whose communities are numbered without a gap, and limits on the weight of each community. -/

namespace Qmax.Checker

variable {n k : Nat} {p : Nat → Nat}

/-- `p` maps the `n` blocks onto the `k` communities. -/
structure IsPartition (n k : Nat) (p : Nat → Nat) : Prop where
  below : ∀ a < n, p a < k
  onto : ∀ l < k, ∃ a < n, p a = l

theorem IsPartition.count_le (h : IsPartition n k p) : k ≤ n := by
  simpa using (List.nodup_range (n := k)).length_le_of_subset (l₂ := (List.range n).map p)
    fun l hl => by simpa using h.onto l (List.mem_range.1 hl)

theorem IsPartition.le_count (h : IsPartition n k p) (apart : ∀ a < n, ∀ b < a, p b ≠ p a) : n ≤ k := by
  have labels : ((List.range n).map p).Nodup :=
    List.pairwise_map.2 (List.pairwise_lt_range.imp_of_mem fun _ ha less => apart _ (List.mem_range.1 ha) _ less)
  simpa using labels.length_le_of_subset (l₂ := List.range k) fun l hl => by have := h.below; grind

/-- Any labels can be renumbered. -/
theorem exists_partition (n : Nat) (p : Nat → Nat) :
    ∃ k q, IsPartition n k q ∧ ∀ a < n, ∀ b < n, (p a = p b ↔ q a = q b) := by
  induction n with
  | zero => exact ⟨0, p, ⟨by simp, by simp⟩, by simp⟩
  | succ n ih =>
    obtain ⟨k, q, ⟨below, onto⟩, same⟩ := ih
    have old : ∀ new, ∀ l < k, ∃ a < n + 1, (if a = n then new else q a) = l := fun new l hl => by
      obtain ⟨a, ha, rfl⟩ := onto l hl
      exact ⟨a, by grind⟩
    clear onto
    by_cases seen : ∃ b < n, p b = p n
    · obtain ⟨b, hb, label⟩ := seen
      exact ⟨k, fun a => if a = n then q b else q a, ⟨by clear old; grind, old _⟩, by clear old; grind⟩
    · refine ⟨k + 1, fun a => if a = n then k else q a, ⟨by clear old; grind, fun l hl => ?_⟩, by clear old; grind⟩
      by_cases less : l < k
      · exact old _ l less
      · exact ⟨n, by omega, by simp; omega⟩

def Keeps (p : Nat → Nat) (pairs : List (Nat × Nat)) : Prop := ∀ e ∈ pairs, p e.1 = p e.2

def Separates (p : Nat → Nat) (pairs : List (Nat × Nat)) : Prop := ∀ e ∈ pairs, p e.1 ≠ p e.2

def divideUp (a b : Int) : Int := -(-a / b)

def others (n a : Nat) : List Nat := (List.range n).filter (· ≠ a)

/-- Each community's total weight lies from `least` to `most`. Sizes are the case in which each node weighs 1. -/
structure Capacity where
  weights : Array Int
  least : Int
  most : Int

namespace Capacity

variable {c : Capacity} {a b : Nat}

def weight (c : Capacity) (a : Nat) : Int := entry c.weights a

def total (c : Capacity) (n : Nat) : Int := ∑ a < n, c.weight a

def load (c : Capacity) (n : Nat) (p : Nat → Nat) (l : Nat) : Int := ∑ a < n, if p a = l then c.weight a else 0

structure Holds (c : Capacity) (n k : Nat) (p : Nat → Nat) : Prop where
  nonneg : ∀ a < n, 0 ≤ c.weight a
  least_le : ∀ l < k, c.least ≤ c.load n p l
  le_most : ∀ l < k, c.load n p l ≤ c.most

theorem load_own (ha : a < n) : c.load n p (p a) = c.weight a + ∑ b ∈ others n a, c.weight b * together p a b := by
  have own := sum_at (n := n) (a := a) (f := c.weight)
  rw [if_pos ha] at own
  rw [← own, others, sum_filter, ← sum_add]
  exact sum_congr fun b _ => by rw [mul_together]; grind

/-- Distinct blocks put no more into a community than it holds. -/
theorem Holds.sum_le_load (h : c.Holds n k p) {blocks : List Nat} (nodup : blocks.Nodup) (below : ∀ a ∈ blocks, a < n)
    (l : Nat) : (∑ a ∈ blocks, if p a = l then c.weight a else 0) ≤ c.load n p l :=
  sum_subset_le nodup below fun a ha => by have := h.nonneg a ha; grind

theorem Holds.pair_le (h : c.Holds n k p) (part : IsPartition n k p) (ha : a < n) (hb : b < n) (differ : a ≠ b)
    (same : p a = p b) : c.weight a + c.weight b ≤ c.most := by
  have both := h.sum_le_load (blocks := [a, b]) (by simpa) (by simp [ha, hb]) (p b)
  have := h.le_most _ (part.below b hb)
  simp [same] at both
  omega

theorem Holds.weight_le (h : c.Holds n k p) (ha : a < n) : c.weight a ≤ c.load n p (p a) := by
  simpa using h.sum_le_load (blocks := [a]) (by simp) (by simpa) (p a)

/-- Whether no community can break the limits. -/
def isSlack (c : Capacity) (n : Nat) : Bool :=
  c.least ≤ 1 ∧ c.total n ≤ c.most ∧ (List.range n).all fun a => 0 ≤ c.weight a ∧ c.least ≤ c.weight a

theorem holds_of_isSlack (slack : c.isSlack n) (part : IsPartition n k p) : c.Holds n k p := by
  simp only [isSlack, List.all_eq_true, List.mem_range, decide_eq_true_eq] at slack
  obtain ⟨-, total, each⟩ := slack
  refine ⟨fun a ha => (each a ha).1, fun l hl => ?_, fun l _ => Int.le_trans (sum_range_le (by grind)) total⟩
  obtain ⟨a, ha, rfl⟩ := part.onto l hl
  exact Int.le_trans (by simpa using (each a ha).2) (le_sum (a := a) (by grind) (List.mem_range.2 ha))

def contract (c : Capacity) (n count : Nat) (into : Nat → Nat) : Capacity :=
  { c with weights := Form.gather n count into c.weights }

theorem Holds.contract (h : c.Holds n k p) {count : Nat} {into q : Nat → Nat} (below : ∀ a < n, into a < count)
    (same : ∀ a < n, q (into a) = p a) : (c.contract n count into).Holds count k q := by
  have weights : ∀ i < count, (c.contract n count into).weight i = ∑ a < n, if into a = i then c.weight a else 0 :=
    fun i hi => entry_tally hi
  have loads : ∀ l, (c.contract n count into).load count q l = c.load n p l := fun l => by
    rw [load, load, ← sum_classes (l := List.range n) (n := count) (key := into)
      (f := fun a _ => if p a = l then c.weight a else 0) (by simpa using below)]
    refine sum_range_congr fun i hi => ?_
    rw [weights i hi, ← sum_ite]
    exact sum_range_congr (by clear weights; grind)
  refine ⟨fun i hi => ?_, fun l hl => loads l ▸ h.least_le l hl, fun l hl => loads l ▸ h.le_most l hl⟩
  rw [weights i hi]
  exact sum_nonneg fun a ha => by have := h.nonneg a (List.mem_range.1 ha); split <;> omega

end Capacity

end Qmax.Checker
