import Qmax.Checker.Rows.Row

/-! The rows `max`, `min` and `lack`, on the size of one block's community. -/

namespace Qmax.Checker

def readMax (C : Case) (c : C.Limit) : Reader (Row C) := do
  let ⟨a, ha⟩ ← C.block
  return {
    terms := (others C.size a).map fun b => (a, b, c.val.weight b)
    limit := c.val.most - c.val.weight a
    valid := fun k p h => by
      have := (c.property k p h).le_most _ (h.partition.below a ha)
      rw [Capacity.load_own ha] at this
      simp only [leftSide, sum_map]
      omega }

def readMin (C : Case) (c : C.Limit) : Reader (Row C) := do
  let ⟨a, ha⟩ ← C.block
  return {
    terms := (others C.size a).map fun b => (a, b, -c.val.weight b)
    limit := c.val.weight a - c.val.least
    valid := fun k p h => by
      have := (c.property k p h).least_le _ (h.partition.below a ha)
      rw [Capacity.load_own ha] at this
      simp only [leftSide, sum_map, Int.neg_mul, sum_neg]
      omega }

theorem min_sum_le {l : List Nat} {f : Nat → Int} {cap : Int} (cap_nonneg : 0 ≤ cap) (nonneg : ∀ a ∈ l, 0 ≤ f a) :
    min (sum l f) cap ≤ ∑ a ∈ l, min (f a) cap := by
  induction l with
  | nil => simp only [sum_nil]; omega
  | cons a l ih =>
    have rest : ∀ b ∈ l, 0 ≤ f b := fun b hb => nonneg b (by simp [hb])
    have := ih rest
    have := sum_nonneg rest
    have := nonneg a (by simp)
    simp only [sum_cons]
    omega

/-- What the third block `t` adds to a row `lack`. -/
def lackTerms (a b t : Nat) (weight : Int) (isListed : Bool) : List (Entry Int) :=
  if isListed then [(a, t, -weight), (a, b, weight), (b, t, weight)] else [(a, t, -2 * weight)]

theorem lackTerms_le {p : Nat → Nat} {a b t : Nat} {weight : Int} {isListed : Bool} (nonneg : 0 ≤ weight) :
    leftSide (lackTerms a b t weight isListed) p - (if isListed then weight else 0)
      ≤ if p a ≠ p b ∧ p a = p t then -2 * weight else 0 := by
  cases isListed <;> simp [leftSide, lackTerms, mul_together] <;> grind

/-- If a is apart from b, then partners that are apart from b make up what a lacks of the least size. -/
def readLack (C : Case) (c : C.Limit) : Reader (Row C) := do
  let ⟨a :: b :: listed, _, below⟩ ← C.distinctBlocks | throw "a lack row needs two or more distinct blocks"
  let listed := Std.HashSet.ofList listed
  let lack := max 0 (c.val.least - c.val.weight a)
  let weight t := min (c.val.weight t) lack
  let thirds := (others C.size a).filter (· ≠ b)
  return {
    terms := (a, b, -2 * lack) :: thirds.flatMap fun t => lackTerms a b t (weight t) (listed.contains t)
    limit := (∑ t ∈ thirds, if listed.contains t then weight t else 0) - 2 * lack
    valid := fun k p h => by
      have ha := below a (by simp)
      have lack_nonneg : 0 ≤ lack := Int.le_max_left ..
      have nonneg : ∀ t ∈ others C.size a, 0 ≤ c.val.weight t := fun t ht =>
        (c.property k p h).nonneg t (List.mem_range.1 (List.mem_filter.1 ht).1)
      have each := sum_le (l := thirds) fun t ht => lackTerms_le (p := p) (a := a) (b := b) (t := t)
        (weight := weight t) (isListed := listed.contains t)
        (Int.le_min.2 ⟨nonneg t (List.mem_filter.1 ht).1, lack_nonneg⟩)
      rw [sum_sub] at each
      rw [leftSide, sum_cons, sum_flatMap, mul_together]
      simp only [leftSide] at each ⊢
      by_cases same : p a = p b
      · rw [sum_eq_zero (f := fun t => if p a ≠ p b ∧ p a = p t then -2 * weight t else 0) (by simp [same])] at each
        rw [if_pos same]
        omega
      · have least := (c.property k p h).least_le _ (h.partition.below a ha)
        rw [Capacity.load_own ha] at least
        have present : ∀ t ∈ others C.size a, 0 ≤ c.val.weight t * together p a t := fun t ht => by
          have := nonneg t ht; rw [mul_together]; split <;> omega
        have capped := min_sum_le lack_nonneg present
        have := sum_nonneg present
        have partners : (∑ t ∈ thirds, if p a ≠ p b ∧ p a = p t then -2 * weight t else 0)
            = -2 * ∑ t ∈ others C.size a, min (c.val.weight t * together p a t) lack := by
          rw [sum_filter, mul_sum]
          refine sum_congr fun t _ => ?_
          simp only [mul_together, weight]
          by_cases p a = p t <;> by_cases t = b <;> simp_all <;> omega
        rw [if_neg same]
        omega }

/-- A community's weights, divided by a grain and rounded down, add up to at most its limit, rounded down. -/
def Case.Limit.floor {C : Case} (c : C.Limit) (grain : Int) (positive : 0 < grain) : C.Limit :=
  ⟨⟨tabulate C.size fun a => c.val.weight a / grain, 0, max 1 (c.val.most / grain)⟩, fun k p h => by
    have fits := c.property k p h
    generalize coarse : Capacity.mk .. = d
    have weights : ∀ a < C.size, d.weight a = c.val.weight a / grain := fun a ha => coarse ▸ entry_tabulate ha
    have nonneg : ∀ a < C.size, 0 ≤ d.weight a := fun a ha =>
      weights a ha ▸ Int.ediv_nonneg (fits.nonneg a ha) (Int.le_of_lt positive)
    refine ⟨nonneg, fun l _ => ?_, fun l hl => ?_⟩
    · rw [show d.least = 0 from coarse ▸ rfl]
      exact sum_nonneg fun a ha => by have := nonneg a (List.mem_range.1 ha); split <;> omega
    · rw [show d.most = max 1 (c.val.most / grain) from coarse ▸ rfl]
      refine Int.le_trans (Int.le_ediv_of_mul_le positive (Int.le_trans ?_ (fits.le_most l hl))) (Int.le_max_right ..)
      rw [Capacity.load, sum_mul]
      refine sum_range_le fun a ha => ?_
      split
      · exact weights a ha ▸ Int.ediv_mul_le _ (Int.ne_of_gt positive)
      · simp⟩

/-- The same when rounding up, for the least weight. -/
def Case.Limit.ceil {C : Case} (c : C.Limit) (grain : Int) (positive : 0 < grain) : C.Limit :=
  let rounded := tabulate C.size fun a => divideUp (c.val.weight a) grain
  ⟨⟨rounded, divideUp c.val.least grain, ∑ a < C.size, entry rounded a⟩, fun k p h => by
    have fits := c.property k p h
    have weights : ∀ a < C.size, entry rounded a = -(-c.val.weight a / grain) := fun a ha => entry_tabulate ha
    have nonneg : ∀ a < C.size, 0 ≤ entry rounded a := fun a ha => by
      have := Int.ediv_nonpos_of_nonpos_of_neg (Int.neg_nonpos_of_nonneg (fits.nonneg a ha)) positive
      rw [weights a ha]; omega
    refine ⟨nonneg, fun l hl => ?_, fun l _ => sum_range_le fun a ha => ?_⟩
    · refine Int.neg_le_of_neg_le (Int.le_ediv_of_mul_le positive
        (Int.le_trans ?_ (Int.neg_le_neg (fits.least_le l hl))))
      rw [Capacity.load, Capacity.load, ← sum_neg, ← sum_neg, sum_mul]
      refine sum_range_le fun a ha => ?_
      split
      · rw [Capacity.weight, weights a ha, Int.neg_neg]
        exact Int.ediv_mul_le _ (Int.ne_of_gt positive)
      · simp
    · have := nonneg a ha
      simp only [Capacity.weight]
      split <;> omega⟩

end Qmax.Checker
