import Qmax.Checker.Cases.Partition
import Qmax.Checker.Communities.Cover
import Qmax.Checker.Communities.Listing

/-! The profitable sets as the lists of the cover, and what a partition's communities earn in them. -/

namespace Qmax.Checker.Communities

/-- The profit for each block, times 256 and rounded up. -/
def rateOf (profit : Int) (count : Nat) : Int := divideUp (256 * profit) count

def members (n : Nat) (p : Nat → Nat) (l : Nat) : List Nat := (List.range n).filter (p · = l)

namespace Pricing

variable (Q : Pricing)

/-- The sets within the rest whose rate exceeds the floor, and perhaps a few more. -/
def list (order : List Nat) (rest : Blocks) (floor : Int) : List Listed :=
  let extra := floor / 256
  let found := ({ Q with extra := Q.extra + extra }.search (order.filter rest.has)).2
  (found.filter fun (S, _) => Q.least ≤ sum S Q.size).map fun (S, profit) =>
    let A := Blocks.ofList S
    ⟨A.low, A.high, rateOf (profit + S.length * extra) S.length⟩

def sought (n : Nat) (p : Nat → Nat) : Sought :=
  ⟨n, p, fun l => rateOf (Q.profit (members n p l)) (members n p l).length⟩

variable {Q} {n k : Nat} {p : Nat → Nat}

theorem profit_extra {S : List Nat} {extra : Int} :
    { Q with extra := Q.extra + extra }.profit S = Q.profit S - S.length * extra := by
  induction S with
  | nil => simp [profit]
  | cons a S ih => simp only [profit, ih, gain, price, List.length_cons, Int.natCast_succ, Int.add_mul]; omega

theorem mem_list {order : List Nat} {rest : Blocks} {floor : Int} {a : Nat} (perm : order.Perm (.range n))
    (few : n ≤ 128) (ha : a < n) (large : Q.least ≤ sum (members n p (p a)) Q.size)
    (fits : sum (members n p (p a)) Q.size ≤ Q.most) (whole : ∀ b < n, p b = p a → rest.has b)
    (above : floor < (Q.sought n p).rate (p a)) :
    ∃ e ∈ Q.list order rest floor, (Q.sought n p).IsEntry e (p a) := by
  have mem : ∀ b, b ∈ members n p (p a) ↔ b < n ∧ p b = p a := by simp [members]
  have nonempty := List.length_pos_of_mem ((mem a).2 ⟨ha, rfl⟩)
  have pays : (members n p (p a)).length * (floor / 256) < Q.profit (members n p (p a)) := Int.not_le.1 fun low => by
    have := Int.le_ediv_of_mul_le (a := -(256 * (floor / 256))) (b := -(256 * Q.profit (members n p (p a))))
      (Int.natCast_pos.2 nonempty) (by rw [Int.neg_mul, Int.mul_assoc, Int.mul_comm (floor / 256)]; omega)
    simp only [sought, rateOf, divideUp] at above
    omega
  have found := has_search (Q := { Q with extra := Q.extra + floor / 256 }) (L := members n p (p a))
    (blocks := order.filter rest.has) (Nat.le_trans (List.length_filter_le ..) (by simpa [perm.length_eq]))
    (fun b hb => Blocks.lt_of_has (List.mem_filter.1 hb).2) (List.nodup_range.filter _)
    (fun b hb => by simp [perm.mem_iff, (mem b).1 hb, whole b]) (by rw [profit_extra]; omega) fits
  obtain ⟨S, same, listed⟩ := found.1
  refine ⟨_, List.mem_map_of_mem (List.mem_filter.2 ⟨listed, by simpa [sum_perm same]⟩), fun b => ?_, ?_⟩
  · exact (Blocks.has_ofList fun b hb => Nat.lt_of_lt_of_le ((mem b).1 (same.subset hb)).1 few).trans
      (same.mem_iff.trans (mem b))
  · simp only [profit_extra, same.length_eq, Int.sub_add_cancel, sought]

theorem sum_members (part : IsPartition n k p) (f : Nat → Nat → Int) :
    ∑ l < k, ∑ a ∈ (members n p l), f a l = ∑ a < n, f a (p a) := by
  simpa only [members, sum_filter, decide_eq_true_eq] using sum_classes (key := p) (f := f) (by simpa using part.below)

/-- The rates add up to at least the weight within the communities, less all prices. -/
theorem le_rates (part : IsPartition n k p) :
    128 * (∑ a < n, ∑ b < n, Q.weight a b * together p a b) - 256 * sum (.range n) Q.price
      ≤ ∑ a < n, (Q.sought n p).rate (p a) := by
  have own : ∀ a, Q.gain (members n p (p a)) a = ∑ b < n, Q.weight a b * together p a b := fun a => by
    simp only [gain, members, sum_filter, mul_together, decide_eq_true_eq, Q.weight_comm a, eq_comm (a := p a)]
  simp only [← own]
  rw [← sum_members part fun a l => Q.gain (members n p l) a, ← sum_members part fun a _ => Q.price a,
    ← sum_members part fun _ l => (Q.sought n p).rate l, mul_sum, mul_sum, ← sum_sub]
  refine sum_range_le fun l hl => ?_
  obtain ⟨a, ha, label⟩ := part.onto l hl
  have nonempty := List.length_pos_of_mem (show a ∈ members n p l by simp [members, ha, label])
  have := Int.mul_ediv_self_le (x := -(256 * Q.profit (members n p l))) (Int.natCast_ne_zero.2 (Nat.ne_of_gt nonempty))
  have : _ = (∑ a ∈ _, Q.gain _ a) - 2 * ∑ a ∈ _, Q.price a := Q.twice_profit (S := members n p l)
  simp only [sum_const, sought, rateOf, divideUp, Int.mul_neg]
  omega

end Pricing

end Qmax.Checker.Communities
