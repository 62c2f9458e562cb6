import Qmax.Checker.Cases.Case
import Qmax.Checker.Communities.Rates

/-! The step `communities`. It visits every partition whose rounded weight reaches a level, so it proves the greater of
that level and the best exact value that it meets. The prices only make the search quick. -/

namespace Qmax.Checker

open Communities

namespace Case

variable (C : Case) (unit : Rat)

/-- ⌈c_ab / unit − 1 / 8192⌉, within ±2¹⁶. The search knows a pair that is apart only by its weight. -/
def rounded (a b : Nat) : Int :=
  if a = b ∨ C.size ≤ max a b then 0
  else if C.isApart a b then -65536
  else max (-65536) <| min 65536 <|
    -((unit.num - 8192 * (unit.den * C.form.weight (min a b) (max a b))) / (8192 * unit.num))

def pricing (sizes : Capacity) (prices : Array Int) : Pricing where
  weight := C.rounded unit
  rows := _
  -- Where the room runs out, only the greatest gain shows it.
  preferences := .of fun a => if sizes.most < sizes.total C.size then 0 else entry prices a / 2
  prices
  extra := 0
  sizes := sizes.weights
  least := sizes.least
  most := sizes.most
  rows_eq := rfl
  weight_comm a b := by simp only [rounded, Nat.min_comm a, Nat.max_comm a, eq_comm (a := a), isApart_comm (a := a)]
  weight_self := by simp [rounded]
  weight_small a b := by unfold rounded; split; decide; split <;> omega

/-- The value of the partition into these sets, unless one of them holds a pair that is apart. -/
def valueOfSets (otherwise : Int) (sets : List Blocks) : Int :=
  let labels := tabulate C.size fun a => sets.findIdx (·.has a)
  let p a := labels.getD a 0
  if allBelow C.size fun a => allBelow a fun b => p a ≠ p b ∨ !C.isApart a b then C.form.value p else otherwise

variable {C unit} {k : Nat} {p : Nat → Nat}

theorem Has.valueOfSets_eq (h : C.Has k p) {otherwise : Int} {sets : List Blocks}
    (communities : ∀ A ∈ sets, ∃ l, ∀ a, A.has a ↔ a < C.size ∧ p a = l) (all : ∀ a < C.size, ∃ A ∈ sets, A.has a) :
    C.valueOfSets otherwise sets = C.form.value p := by
  unfold valueOfSets
  extract_lets labels q
  have same : ∀ a < C.size, ∀ b < C.size, (q a = q b ↔ p a = p b) := fun a ha b hb => by
    have first := all a ha
    have second := all b hb
    simp only [q, labels, tabulate, Array.getD_eq_getD_getElem?, Array.getElem?_map, Array.getElem?_range, ha, hb,
      if_true, Option.map_some, Option.getD_some]
    clear all q labels
    induction sets with
    | nil => simp at first
    | cons A sets ih =>
      obtain ⟨⟨l, community⟩, others⟩ := List.forall_mem_cons.1 communities
      have := community a
      have := community b
      replace ih := ih others
      simp only [List.findIdx_cons, List.mem_cons, exists_eq_or_imp] at first second ⊢
      clear communities others community
      generalize (∃ A ∈ sets, A.has a) = laterA, (∃ A ∈ sets, A.has b) = laterB at first second ih
      grind
  rw [if_pos, Form.value_congr same]
  simp only [allBelow_iff, decide_eq_true_eq]
  intro a ha b hb
  have := h.apart a ha b (by omega)
  have := same a ha b (by omega)
  clear same all communities; grind

/-- There are at most 8192 pairs, so what the rounding forgives them adds up to at most one unit. -/
theorem Has.le_level (h : C.Has k p) {level : Int} (positive : 0 < unit.num) (few : C.size ≤ 128)
    (unclipped : ∀ a < C.size, ∀ b < C.size, C.rounded unit a b < 65536)
    (low : ∑ a < C.size, ∑ b < C.size, C.rounded unit a b * together p a b ≤ 2 * (level - 1)) :
    C.form.value p ≤ C.form.trace + 2 * (unit.num * level / unit.den) := by
  have each : ∀ a < C.size, ∀ b < C.size,
      8192 * (unit.den * (C.form.weight a b * together p a b - if a = b then C.form.weight a b else 0))
        ≤ unit.num * (8192 * (C.rounded unit a b * together p a b) + 1) := fun a ha b hb => by
    by_cases distinct : a = b
    · simpa [distinct, rounded] using Int.le_of_lt positive
    by_cases same : p a = p b
    · have sorted : C.form.weight (min a b) (max a b) = C.form.weight a b := by
        have := Form.weight_comm ha hb
        clear unclipped low; grind
      have small := unclipped a ha b hb
      have up : -C.rounded unit a b ≤ (unit.num - 8192 * (unit.den * C.form.weight a b)) / (8192 * unit.num) := by
        rw [rounded, if_neg (by omega), if_neg (h.apart a ha b hb · same), sorted] at small ⊢
        omega
      have := Int.mul_le_of_le_ediv (by omega) up
      simp only [mul_together, if_pos same, if_neg distinct]
      clear unclipped low up small sorted; grind
    · simpa [mul_together, same, distinct] using Int.le_of_lt positive
  have total := sum_range_le fun a ha => sum_range_le (each a ha)
  have diagonal : (∑ a < C.size, ∑ b < C.size, if a = b then C.form.weight a b else 0) = C.form.trace :=
    sum_range_congr fun a ha => by rw [sum_at, if_pos ha]
  simp only [← mul_sum (c := (8192 : Int)), ← mul_sum (c := (unit.den : Int)), ← mul_sum (c := unit.num), sum_add,
    sum_sub, sum_const, List.length_range, diagonal, Int.mul_one] at total
  rw [← Form.value, Form.value_eq_gain] at total
  have square : (C.size : Int) * C.size ≤ 128 * 128 := Int.ofNat_le.2 (Nat.mul_le_mul few few)
  have := Int.le_trans total (Int.mul_le_mul_of_nonneg_left (b := 16384 * level) (by omega) (Int.le_of_lt positive))
  have : C.form.gain p ≤ unit.num * level / unit.den :=
    Int.le_ediv_of_mul_le (Int.natCast_pos.2 unit.den_pos) (by clear each total low unclipped diagonal square; grind)
  rw [Form.value_eq_gain]
  omega

def readPrices (C : Case) : Reader (Array Int) := do
  let count ← whole C.size C.size
  let prices ← times count.val.toNat do return ((← C.block).val, (← whole (-2 ^ 20) (2 ^ 20)).val)
  unless distinct (prices.map (·.1)) do throw "a block has two prices"
  return tally C.size prices (·.1) (·.2)

end Case

/-- Reads what follows the word `communities`. A gain of 1 is `step` in the certificate's units. -/
def readCommunities (step : Rat) (C : Case) : Reader C.Bound := do
  let unit := (← number) / step
  let ⟨positive⟩ ← require (0 < unit.num) "the unit of the prices is not positive"
  let ⟨few⟩ ← require (C.size ≤ 128) "prices need from 1 to 128 blocks"
  let ⟨level, _⟩ ← whole (-2 ^ 24) (2 ^ 24)
  let prices ← C.readPrices
  let ⟨sizes, limited⟩ ← C.limit 0
  let ⟨nonempty⟩ ← require (allBelow C.size (1 ≤ sizes.weight ·)) "a block has no nodes"
  let ⟨coarse⟩ ← require (allBelow C.size fun a => ∑ b < C.size, max 0 (C.rounded unit a b) ≤ 16383)
    "the prices' unit is too small"
  let Q := C.pricing unit sizes prices
  let order := (List.range C.size).mergeSort fun a b => Q.price b ≤ Q.price a
  let atLevel := C.form.trace + 2 * (unit.num * level / unit.den)
  let V : Covering := ⟨Q.list order, C.valueOfSets atLevel⟩
  return ⟨V.best C.size (256 * (level - sum (.range C.size) Q.price)) atLevel, fun k p h => by
    simp only [allBelow_iff, decide_eq_true_eq] at nonempty coarse
    by_cases low : ∑ a < C.size, ∑ b < C.size, C.rounded unit a b * together p a b ≤ 2 * (level - 1)
    · refine Int.le_trans (h.le_level positive few (fun a ha b hb => ?_) low) Covering.le_cover
      have := le_sum (f := fun b => max 0 (C.rounded unit a b)) (by omega) (List.mem_range.2 hb)
      have := coarse a ha
      omega
    · have loads : ∀ l, sum (members C.size p l) Q.size = sizes.load C.size p l := fun l => by
        rw [members, sum_filter]
        exact sum_range_congr fun a ha => by
          simp only [decide_eq_true_eq, show Q.size a = sizes.weight a from Int.max_eq_right (nonempty a ha)]
      have serves : V.Serves (Q.sought C.size p) (C.form.value p) := {
        lists := fun _ _ a ha => Q.mem_list (List.mergeSort_perm ..) few ha
          (loads _ ▸ (limited k p h).least_le _ (h.partition.below a ha))
          (loads _ ▸ (limited k p h).le_most _ (h.partition.below a ha))
        values := fun _ communities all => Int.le_of_eq (h.valueOfSets_eq communities all).symm }
      refine serves.le_best few (Int.le_trans ?_ (Q.le_rates (n := C.size) h.partition))
      -- The sum counts each pair twice, so it is even.
      have even := sum_symmetric (n := C.size) (f := fun a b => Q.weight a b * together p a b)
        fun a _ b _ => by rw [Q.weight_comm, together_comm]
      simp only [Q.weight_self, Int.zero_mul, sum_zero] at even
      rw [show C.rounded unit = Q.weight from rfl] at low
      omega⟩

end Qmax.Checker
