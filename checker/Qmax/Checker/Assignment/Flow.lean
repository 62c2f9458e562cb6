import Qmax.Checker.Assignment.Allowed
import Qmax.Checker.Steps.Dual

/-! The leaves of the assignment tree, and the tree. A pair whose blocks get different labels loses its weight. A flow
for each label moves that loss to the blocks, and prices do the same for the capacities. -/

namespace Qmax.Checker

variable {C : Case} {S : Assigned}

/-- The gain is at most `rest` plus the weights of those listed pairs that are together. -/
structure Listed (C : Case) where
  pairs : List (Entry Int)
  rest : Int
  trace : Int
  valid : ∀ e ∈ pairs, e.1 < C.size ∧ e.2.1 < C.size ∧ 0 ≤ e.2.2
  holds : ∀ p, C.form.value p ≤ trace + 2 * (rest + leftSide pairs p)

def readListed (C : Case) : Reader (Listed C) := do
  let pairs ← counted (α := {e : Entry Int // e.1 < C.size ∧ e.2.1 < C.size ∧ 0 ≤ e.2.2}) do
    let (a, b) := (← C.block, ← C.block)
    let ⟨attracts⟩ ← require (0 < C.form.weight a b) "a listed pair does not attract"
    return ⟨(a, b, C.form.weight a b), a.isLt, b.isLt, Int.le_of_lt attracts⟩
  let entries := pairs.map (·.val)
  unless distinct (entries.map fun e => min e.1 e.2.1 * C.size + max e.1 e.2.1) do throw "a pair is listed twice"
  match added : addTerms (.empty C.size) 1 entries with
  | none => throw "a listed pair is of one block"
  | some loads => return {
    pairs := entries, rest := C.form.excess (fun _ _ => false) loads 1 1, trace := C.form.trace
    valid := List.forall_mem_map.2 fun e _ => e.property
    holds := fun p => by
      have load : leftSide entries p = loaded loads p := by rw [loaded_addTerms added]; simp [loaded, sumPairs]
      have : C.form.gain p ≤ C.form.excess (fun _ _ => false) loads 1 1 + loaded loads p := by
        simp only [Form.excess_eq (bottom := 1) (by omega), loaded, Form.gain, sumPairs, ← sum_add]
        exact sum_le fun a _ => sum_le fun b _ => by simp only [mul_together]; clear load added; grind
      rw [Form.value_eq_gain]
      omega }

abbrev Assigned.Bound (S : Assigned) (C : Case) :=
  {bound : Option Int // ∀ k p label, Labels C S k p label → Within (C.form.value p) bound}

/-- Each item of a list with what is read for it. -/
@[inline] def readEach {α β : Type} (items : List α) (read : Reader β) :
    Reader {l : List (α × β) // l.map (·.1) = items} :=
  go items [] rfl
where
  @[specialize] go (rest : List α) (done : List (α × β)) (h : done.reverse.map (·.1) ++ rest = items) :
      Reader {l : List (α × β) // l.map (·.1) = items} :=
    match rest with
    | [] => pure ⟨done.reverse, by simpa using h⟩
    | a :: rest => do go rest ((a, ← read) :: done) (by simpa using h)

/-- So many numbers from `least` to `most`, and zeros beyond. -/
def readWholes (count : Nat) (least most : Int) (zero : least ≤ 0 ∧ 0 ≤ most) :
    Reader {v : Array Int // ∀ j, least ≤ entry v j ∧ entry v j ≤ most} :=
  count.foldM (init := ⟨.emptyWithCapacity count, by simpa [entry] using zero⟩) fun _ _ ⟨v, before⟩ => do
    let ⟨n, inside⟩ ← whole least most
    return ⟨v.push n, fun j => by
      have := before j
      simp only [entry, Array.getD_eq_getD_getElem?, Array.getElem?_push] at this ⊢
      split <;> assumption⟩

/-- The least `f j` over the labels that a block allows. -/
@[inline] def Allowed.least (A : Allowed C S) (v : Nat) (f : Nat → Int) : Option Int :=
  ((A.labelsOf v).map f).min?

theorem Allowed.least_le (A : Allowed C S) {k v : Nat} {p label : Nat → Nat} (h : Labels C S k p label)
    (hv : v < C.size)
    (f : Nat → Int) : (A.least v f).getD 0 ≤ f (label v) := by
  have own := List.mem_map_of_mem (f := f) (A.mem_labelsOf h hv)
  obtain ⟨least, found⟩ := Option.isSome_iff_exists.1 (List.isSome_min?_of_mem own)
  rw [Allowed.least, found]
  exact (List.le_min?_iff found).1 (Int.le_refl _) _ own

def readFlow (G : Setting C) (E : Listed C) (A : Allowed C S) (step : Rat) : Reader (S.Bound C) := do
  if A.hasStray then throw "a block allows no label"
  let ⟨D, positive, _⟩ ← whole 1 (2 ^ 30)
  let unit ← readUnit step
  let ⟨prices, ofCapacities⟩ ← readEach C.capacities (readWholes A.labels (-2 ^ 60) (2 ^ 60) (by decide))
  let ⟨flows, ofPairs⟩ ← readEach E.pairs (readWholes A.labels 0 D (by omega))
  let sent (side : Entry Int → Nat) :=
    tabulate A.labels fun j => tally C.size flows (side ·.1) fun f => f.1.2.2 * entry f.2.val j
  let out := sent (·.1)
  let into := sent (·.2.1)
  let net v j := entry (out.getD j #[]) v - entry (into.getD j #[]) v
  let paid v j := ∑ c ∈ prices, entry c.2.val j * c.1.weight v
  let ofFlow : Int := unit.bottom
  let ofPrice := D * unit.top
  let refund := ∑ c ∈ prices, ∑ j < A.labels,
    max (entry c.2.val j * S.low C c.1 j) (entry c.2.val j * S.high G.most c.1 j)
  let charged := ∑ v < C.size, (A.least v fun j => ofFlow * net v j + ofPrice * paid v j).getD 0
  let all := ∑ e ∈ E.pairs, e.2.2
  return ⟨E.trace + 2 * (E.rest + all + (ofPrice * refund - charged) / (ofFlow * D)), fun k p label h => by
    have labelled := fun v hv => (A.sound k p label h v hv).1
    have valid : ∀ f ∈ flows, f.1.1 < C.size ∧ f.1.2.1 < C.size ∧ 0 ≤ f.1.2.2 :=
      List.forall_mem_map.1 (ofPairs ▸ E.valid)
    have bySide : ∀ side : Entry Int → Nat, (∀ f ∈ flows, side f.1 < C.size) →
        ∑ v < C.size, entry ((sent side).getD (label v) #[]) v
          = ∑ f ∈ flows, f.1.2.2 * entry f.2.val (label (side f.1)) :=
      fun side below => by
        rw [← sum_classes (n := C.size) (f := fun f v => f.1.2.2 * entry f.2.val (label v)) below]
        refine sum_range_congr fun v hv => ?_
        rw [← entry_tally hv]
        simp [sent, tabulate, labelled v hv]
    have ofFlows : ∑ v < C.size, net v (label v) ≤ D * (all - leftSide E.pairs p) := by
      simp only [net, sum_sub, out, into]
      rw [bySide (·.1) fun f hf => (valid f hf).1, bySide (·.2.1) fun f hf => (valid f hf).2.1]
      simp only [all, leftSide, ← ofPairs, sum_map, ← sum_sub, mul_sum]
      refine sum_le fun f hf => ?_
      have ⟨ha, hb, nonneg⟩ := valid f hf
      rw [mul_together]
      split
      next same => simp [h.same_label ha hb same]
      next =>
        have := f.2.property (label f.1.1); have := f.2.property (label f.1.2.1)
        rw [← Int.mul_sub, Int.sub_zero, Int.mul_comm D]
        exact Int.mul_le_mul_of_nonneg_left (by omega) nonneg
    have ofPrices : ∑ v < C.size, paid v (label v) ≤ refund := by
      rw [sum_comm]
      refine sum_le fun c hc => ?_
      have hc : c.1 ∈ C.capacities := ofCapacities ▸ List.mem_map_of_mem hc
      rw [← sum_classes (n := A.labels) (key := label) (f := fun v j => entry c.2.val j * c.1.weight v)
        (by simpa using labelled)]
      refine sum_range_le fun j hj => ?_
      have ⟨low, high⟩ := h.load_within (j := j) hc G.most_le (G.limits _ hc) (by have := A.labels_le; omega)
      rw [show (∑ v < C.size, if label v = j then entry c.2.val j * c.1.weight v else 0)
          = entry c.2.val j * c.1.load C.size label j by
        simp only [Capacity.load, mul_sum, apply_ite (entry c.2.val j * ·), Int.mul_zero]]
      obtain sign | sign := Int.le_total 0 (entry c.2.val j)
      · exact Int.le_trans (Int.mul_le_mul_of_nonneg_left high sign) (Int.le_max_right ..)
      · exact Int.le_trans (Int.mul_le_mul_of_nonpos_left sign low) (Int.le_max_left ..)
    have each : charged ≤ ∑ v < C.size, (ofFlow * net v (label v) + ofPrice * paid v (label v)) :=
      sum_range_le fun v hv => A.least_le h hv _
    rw [sum_add, ← mul_sum, ← mul_sum] at each
    have := Int.mul_le_mul_of_nonneg_left ofFlows (show 0 ≤ ofFlow from Int.natCast_nonneg _)
    have := Int.mul_le_mul_of_nonneg_left ofPrices
      (show 0 ≤ ofPrice from Int.mul_nonneg (by omega) (Int.natCast_nonneg _))
    have : leftSide E.pairs p - all ≤ (ofPrice * refund - charged) / (ofFlow * D) :=
      Int.le_ediv_of_mul_le (Int.mul_pos (Int.natCast_pos.2 unit.positive) (by omega)) <| by
        rw [Int.mul_comm, Int.mul_assoc, ← Int.neg_sub all, Int.mul_neg, Int.mul_neg]
        omega
    have := E.holds p
    show _ ≤ _
    omega⟩

/-- One subtree for each of the labels of the block `v`. -/
def readBranches (v : Nat) (read : (j : Nat) → Reader {bound : Option Int //
      ∀ k p label, Labels C S k p label → label v = j → Within (C.form.value p) bound}) :
    (labels : List Nat) → Reader {bound : Option Int //
      ∀ k p label, Labels C S k p label → label v ∈ labels → Within (C.form.value p) bound}
  | [] => pure ⟨none, nofun⟩
  | j :: labels => do
    let ⟨first, ofFirst⟩ ← read j
    let ⟨rest, ofRest⟩ ← readBranches v read labels
    return ⟨higher first rest, fun k p label h among =>
      within_higher.2 ((List.mem_cons.1 among).imp (ofFirst k p label h) (ofRest k p label h))⟩

def readAssigned (G : Setting C) (E : Listed C) (step : Rat) (S : Assigned) : (depth : Nat) → Reader (S.Bound C)
  | 0 => throw "the tree is too deep"
  | depth + 1 => do
    let A := G.allowed S
    if ← accept "flow" then return ← readFlow G E A step
    if ← accept "empty" then
      let ⟨empty⟩ ← require A.isEmpty "an assignment that is said to be empty may have a partition"
      return ⟨none, fun _ _ _ h => h.not_isEmpty G A empty⟩
    expect "assign"
    let node ← natural
    let ⟨v, hv⟩ ← C.names.find C.size node
    if (S.number v).isSome then throw "a block is assigned twice"
    let ⟨bound, holds⟩ ← readBranches (S := S) v (labels := A.labelsOf v) fun j => do
      let ⟨bound, holds⟩ ← readAssigned G E step (S.assign node v j) depth
      return ⟨bound, fun k p _ h isJ => let ⟨next, h⟩ := h.assign hv node; holds k p next (isJ ▸ h)⟩
    return ⟨bound, fun k p label h => holds k p label h (A.mem_labelsOf h hv)⟩

def readAssignment (step : Rat) (C : Case) : Reader C.Bound := do
  let most ← natural
  let ⟨few, _, limits⟩ := (← require (C.most ≤ most ∧ most ≤ 64 ∧ ∀ c ∈ C.capacities, 0 ≤ c.least ∧ 0 ≤ c.most)
    "an assignment tree has too few or too many communities").down
  let G : Setting C := ⟨most, few, limits,
    tabulate C.size fun v => (List.range C.size).filter (C.isApart v), fun v u => by
    by_cases hv : v < C.size <;> simp [tabulate, hv]⟩
  let ⟨bound, holds⟩ ← readAssigned G (← readListed C) step ⟨0, id, id, .replicate C.size none⟩ (C.size + 1)
  return ⟨bound, fun k p h => holds k p (fun _ => 0)
    ⟨h, by simp, nofun, nofun, nofun, fun v hv => by simp [Assigned.number, hv]⟩⟩

end Qmax.Checker
