import Qmax.Checker.Hubs.Averaging
import Qmax.Checker.Hubs.Centred

/-! The problem on blocks and hubs, and why its bound gives one on the blocks alone. A hub is spread over the
communities of its group's members, in proportion to their shares. -/

namespace Qmax.Checker

/-- The p, D and Y of the step. -/
structure Extension (n : Nat) extends Groups n where
  shares : Array Int
  diagonal : Array Int
  links : List (Entry Int)
  shares_nonneg : ∀ a < n, 0 ≤ entry shares a
  totals_pos : ∀ g < count, 0 < entry (toGroups.totals shares) g
  diagonal_nonneg : ∀ g < count, 0 ≤ entry diagonal (n + g)
  links_valid : ∀ e ∈ links, e.1 ≠ e.2.1 ∧ e.1 < n + count ∧ e.2.1 < n + count

namespace Extension

variable {n : Nat} {F : Form} {z : Nat → Int} {top bottom : Int}

def masses (H : Extension n) : Array Int :=
  let totals := H.totals H.shares
  tabulate (n + H.count) fun i => if i < n then 0 else entry totals (i - n)

/-- The links, less P_g P_h for two hubs. -/
def form (H : Extension n) : Form where
  size := n + H.count
  links := .ofList _ (H.links.flatMap fun e => [e, (e.2.1, e.1, e.2.2)])
  terms := [⟨H.masses, H.masses⟩]
  symmetric i hi j hj := by
    simp only [Table.get_ofList, hi, hj, matrixOf, sum_flatMap, nullWeight, sum_cons, sum_nil, Int.mul_comm (entry _ i)]
    exact congrArg (· - _) (sum_congr (by grind))

theorem pairs_form {H : Extension n} (means : H.Means H.shares z) : H.form.pairs z = 2 * quadratic H.links z
    - (∑ a < n, entry H.shares a * z a) * (∑ a < n, entry H.shares a * z a)
    + withinGroups n H.of [⟨H.shares, H.shares⟩] z := by
  have onHubs : ∀ f : Int → Int, f 0 = 0 →
      ∑ i < (n + H.count), f (entry H.masses i * z i) = ∑ g < H.count, f (groupSum n H.of H.shares z g) := by
    intro f zero
    rw [sum_range_add, sum_range_congr (g := fun _ => 0) fun a ha => by
      rw [masses, entry_tabulate (by omega), if_pos ha, Int.zero_mul, zero], sum_zero, Int.zero_add]
    exact sum_range_congr fun g hg => by
      rw [means g hg, masses, entry_tabulate (by omega), if_neg (by omega), Nat.add_sub_cancel_left]
  have all : ∑ a < n, entry H.shares a * z a = ∑ i < (n + H.count), entry H.masses i * z i :=
    ((onHubs id rfl).trans (sum_classes (f := fun a _ => entry H.shares a * z a) (by simpa using H.below))).symm
  have links : 2 * quadratic H.links z = quadratic H.form.links.entries z := by
    refine .trans ?_ (quadratic_ofList (n := n + H.count) (by have := H.links_valid; clear onHubs all; grind)).symm
    simp only [quadratic, sum_flatMap, mul_sum, sum_cons, sum_nil]
    clear onHubs all
    exact sum_congr (by grind)
  rw [withinGroups_eq H.below, sum_cons, sum_nil, Int.add_zero, ← onHubs (fun x => x * x) rfl, all, links,
    quadratic_entries, sum_mul, Form.pairs_eq]
  clear onHubs all links
  show (∑ i < (n + H.count), _) - (∑ i < (n + H.count), _) = (∑ i < (n + H.count), _) - _ + _
  simp only [← sum_sub, ← sum_add, mul_sum]
  refine sum_range_congr fun i hi => ?_
  have noLoop : H.form.links.get i i = 0 := (Table.get_ofList hi).trans (sum_eq_zero (by have := H.links_valid; grind))
  have weight : ∀ j, H.form.weight i j = H.form.links.get i j - entry H.masses i * entry H.masses j := fun j => by
    simp [Form.weight, form, nullWeight]
  show (∑ j < (n + H.count), _) - _ = (∑ j < (n + H.count), _) - _ + _
  rw [← sum_sub, weight i, noLoop, Int.sub_eq_add_neg]
  congr 1
  · exact sum_congr fun j _ => by rw [weight]; clear weight; grind
  · clear weight; grind

/-- The matrix N without the null model. A unit of the step is top / bottom of the part's. -/
def entries (H : Extension F.size) (top bottom : Int) : List (Entry Int) :=
  ((List.range (F.size + H.count)).map fun i => (i, i, top * entry H.diagonal i))
    ++ ((List.range F.size).map fun a => (a, a, bottom * F.weight a a))
    ++ (F.links.entries.map fun e => (e.1, e.2.1, -bottom * e.2.2))
    ++ H.links.map fun e => (e.1, e.2.1, 2 * top * e.2.2)

def _root_.Qmax.Checker.Form.scaledTerms (F : Form) (factor : Int) : List Term :=
  F.terms.map fun t => ⟨tabulate F.size (factor * entry t.field ·), t.mass⟩

/-- Within one community. -/
theorem pairs_le {H : Extension F.size} (means : H.Means H.shares z) (nonneg : ∀ a < F.size, 0 ≤ z a)
    (repels : ∀ a < F.size, ∀ b < F.size, top * (entry H.shares a * entry H.shares b) ≤ bottom * nullWeight F.terms a b)
    (semidefinite : 0 ≤ quadratic (H.entries top bottom) z + withinGroups F.size H.of (F.scaledTerms bottom) z) :
    bottom * F.pairs z ≤ top * ((∑ i < (F.size + H.count), entry H.diagonal i * (z i * z i)) + H.form.pairs z) := by
  have sparse : quadratic (H.entries top bottom) z = top * (∑ i < (F.size + H.count), entry H.diagonal i * (z i * z i))
      + bottom * (∑ a < F.size, F.weight a a * (z a * z a)) + -bottom * quadratic F.links.entries z
      + 2 * top * quadratic H.links z := by
    simp only [quadratic, entries, sum_append, sum_map, mul_sum, Int.mul_assoc]
  have null : bottom * (∑ a < F.size, ∑ b < F.size, F.weight a b * (z a * z b))
      + withinGroups F.size H.of (F.scaledTerms bottom) z
      + top * ((∑ a < F.size, entry H.shares a * z a) * ∑ a < F.size, entry H.shares a * z a)
      ≤ bottom * quadratic F.links.entries z + top * withinGroups F.size H.of [⟨H.shares, H.shares⟩] z := by
    rw [sum_mul]
    simp only [quadratic_entries, withinGroups, mul_sum, ← sum_add]
    refine sum_range_le fun a ha => sum_range_le fun b hb => ?_
    have := Int.mul_le_mul_of_nonneg_right (repels a ha b hb) (Int.mul_nonneg (nonneg a ha) (nonneg b hb))
    rw [show nullWeight (F.scaledTerms bottom) a b = bottom * nullWeight F.terms a b by
      simp only [nullWeight, Form.scaledTerms, sum_map, entry_tabulate ha, mul_sum, Int.mul_assoc],
      show nullWeight [⟨H.shares, H.shares⟩] a b = entry H.shares a * entry H.shares b by simp [nullWeight],
      Form.weight]
    clear sparse semidefinite repels nonneg
    split <;> grind
  rw [pairs_form means, Form.pairs_eq]
  rw [sparse] at semidefinite
  clear sparse repels nonneg
  grind

theorem exists_multiple {f : Nat → Int} (positive : ∀ g < n, 0 < f g) : ∃ whole, 0 < whole ∧ ∀ g < n, f g ∣ whole := by
  induction n with
  | zero => exact ⟨1, by simp⟩
  | succ n ih =>
    rw [Nat.forall_lt_succ_right] at positive
    obtain ⟨whole, above, divides⟩ := ih positive.1
    exact ⟨whole * f n, Int.mul_pos above positive.2,
      Nat.forall_lt_succ_right.2 ⟨fun g hg => Int.dvd_mul_of_dvd_left (divides g hg), Int.dvd_mul_left ..⟩⟩

/-- Each partition of the blocks gives the hubs their places. -/
theorem exists_spread (H : Extension n) {K : Nat} {q : Nat → Nat} (below : ∀ a < n, q a < K) :
    ∃ whole, 0 < whole ∧ ∃ v : Nat → Nat → Int, (∀ a < n, v a = unspread whole q a) ∧ (∀ l, H.Means H.shares (v · l))
      ∧ ∀ i < n + H.count, (∀ l, 0 ≤ v i l) ∧ ∑ l < K, v i l = whole := by
  obtain ⟨whole, positive, divides⟩ := exists_multiple H.totals_pos
  let part g l := ∑ a < n, if q a = l then (if H.of a = g then entry H.shares a else 0) else 0
  let total g := entry (H.totals H.shares) g
  refine ⟨whole, positive, fun i l => if i < n then unspread whole q i l else whole / total (i - n) * part (i - n) l,
    fun a ha => by simp [ha], fun l g hg => ?_, fun i hi => ?_⟩
  · dsimp only
    rw [if_neg (by omega), Nat.add_sub_cancel_left, ← Int.mul_assoc, Int.mul_ediv_cancel' (divides g hg), mul_sum]
    clear divides
    exact sum_range_congr (by grind [unspread])
  by_cases block : i < n <;> simp only [block, if_true, if_false]
  · exact ⟨fun l => by unfold unspread; omega, (sum_at (f := fun _ => whole)).trans (if_pos (below i block))⟩
  have hub : i - n < H.count := by omega
  refine ⟨fun l => Int.mul_nonneg (Int.ediv_nonneg (by omega) (Int.le_of_lt (H.totals_pos _ hub)))
    (sum_nonneg fun a ha => by have := H.shares_nonneg a (List.mem_range.1 ha); omega), ?_⟩
  rw [← mul_sum, sum_classes (f := fun a _ => if H.of a = i - n then entry H.shares a else 0) (by simpa using below),
    ← entry_tally hub]
  exact Int.ediv_mul_cancel (divides _ hub)

/-- Adds up the communities. -/
theorem value_le {H : Extension F.size} {bound : Int} (holds : ∀ q, H.form.value q ≤ bound) (unit : 0 ≤ top)
    (each : ∀ z, H.Means H.shares z → (∀ a < F.size, 0 ≤ z a) →
      bottom * F.pairs z ≤ top * ((∑ i < (F.size + H.count), entry H.diagonal i * (z i * z i)) + H.form.pairs z))
    {K : Nat} {q : Nat → Nat} (below : ∀ a < F.size, q a < K) :
    bottom * (F.value q - F.trace)
      ≤ top * ((∑ i < (F.size + H.count), entry H.diagonal i) + (bound - H.form.trace)) := by
  obtain ⟨whole, positive, v, blocks, means, parts⟩ := H.exists_spread below
  have all := sum_range_le (n := K) fun l _ => each (v · l) (means l) fun a ha => (parts a (by omega)).1 l
  rw [← mul_sum, ← mul_sum, sum_add, ← Form.spread, ← Form.spread, Form.spread_congr blocks, Form.spread_unspread below,
    sum_comm] at all
  have hubs := Form.spread_le holds positive (fun i hi => (parts i hi).1) fun i hi => (parts i hi).2
  have diagonal : ∑ i < (F.size + H.count), ∑ l < K, entry H.diagonal i * (v i l * v i l)
      ≤ ∑ i < (F.size + H.count), entry H.diagonal i * (whole * whole) := sum_range_le fun i hi => by
    obtain ⟨nonneg, total⟩ := parts i hi
    rw [← mul_sum]
    by_cases block : i < F.size
    · rw [blocks i block, sum_single (below i block) (by simp +contextual [unspread, eq_comm])]
      simp [unspread]
    refine Int.mul_le_mul_of_nonneg_left ?_
      (by simpa [Nat.add_sub_cancel' (Nat.not_lt.1 block)] using H.diagonal_nonneg (i - F.size) (by omega))
    conv => rhs; lhs; rw [← total]
    rw [sum_mul]
    exact sum_le fun l hl => Int.mul_le_mul_of_nonneg_left (total ▸ le_sum (fun l _ => nonneg l) hl) (nonneg l)
  have := Int.le_trans all (Int.mul_le_mul_of_nonneg_left (Int.add_le_add diagonal hubs) unit)
  rw [← sum_mul] at this
  refine Int.le_of_mul_le_mul_left ?_ (Int.mul_pos positive positive)
  clear all hubs diagonal parts means blocks each holds below
  grind

end Extension

end Qmax.Checker
