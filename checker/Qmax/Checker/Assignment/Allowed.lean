import Qmax.Checker.Assignment.Labels

/-! The labels that each block can still get. -/

namespace Qmax.Checker

/-- What all nodes of an assignment tree share. -/
structure Setting (C : Case) where
  most : Nat
  most_le : C.most ≤ most
  limits : ∀ c ∈ C.capacities, 0 ≤ c.least ∧ 0 ≤ c.most
  /-- The other blocks that a block is apart from. -/
  enemies : Array (List Nat)
  enemies_apart : ∀ v, ∀ u ∈ enemies.getD v [], u < C.size ∧ C.isApart v u

variable {C : Case} {S : Assigned} {k v j : Nat} {p label : Nat → Nat}

def Setting.candidates (G : Setting C) (S : Assigned) (j : Nat) : Array Bool :=
  let rooms := C.capacities.map fun c => (c, c.most - ∑ u < C.size, if S.number u = some j then c.weight u else 0)
  tabulate C.size fun v =>
    (S.number v = none || S.number v = some j) && ((G.enemies.getD v []).all (S.number · ≠ some j))
      && rooms.all fun (c, room) => (if S.number v = none then c.weight v else 0) ≤ room

theorem Labels.is_candidate (h : Labels C S k p label) (G : Setting C) (hv : v < C.size)
    (started : label v < S.started) :
    (G.candidates S (label v)).getD v false := by
  have own := h.assigned v hv
  simp only [Setting.candidates, tabulate, Array.getD_eq_getD_getElem?, Array.getElem?_map, Array.getElem?_range,
    if_pos hv, Option.map_some, Option.getD_some, Bool.and_eq_true, List.all_eq_true, List.forall_mem_map,
    decide_eq_true_eq, Bool.or_eq_true]
  refine ⟨⟨by cases number : S.number v <;> grind, fun u hu number => ?_⟩, fun c hc => ?_⟩
  · have ⟨below, apart⟩ := G.enemies_apart v u (by simpa using hu)
    exact h.has.apart v hv u below apart
      (((h.label_eq v hv _ started).1 rfl).trans
        ((h.label_eq u below _ started).1 (h.assigned u below _ number).1).symm)
  · have most := (h.load_within hc G.most_le (G.limits c hc) (Nat.le_of_lt started)).2
    rw [Assigned.high, if_pos started] at most
    have inside : ∑ u < C.size, ((if S.number u = some (label v) then c.weight u else 0)
        + if v = u then (if S.number v = none then c.weight v else 0) else 0) ≤ c.load C.size label (label v) :=
      sum_range_le fun u hu => by
        have := h.assigned u hu (label v); have := (h.has.fits c hc).nonneg u hu
        clear own most; grind
    rw [sum_add, sum_at, if_pos hv] at inside
    omega

/-- Strikes the blocks that have a node which cannot be reached from the anchor. -/
def Land.reached (L : Land) (candidates : Array Bool) (anchor : Nat) : Array Bool :=
  let numbers := L.components (candidates.getD · false)
  L.nodes.fold (init := candidates) fun u _ allowed =>
    if numbers.getD u 0 = numbers.getD anchor 0 then allowed else allowed.setIfInBounds (L.block u) false

theorem Land.Holds.reached {L : Land} {n anchor : Nat} {candidates : Array Bool} (h : L.Holds n p) (hv : v < n)
    (kept : ∀ a < n, p a = p v → candidates.getD a false) (ha : anchor < L.nodes) (same : p (L.block anchor) = p v) :
    (L.reached candidates anchor).getD v false := by
  rw [Land.reached, Nat.fold_eq_finRange_foldl]
  refine List.foldlRecOn (motive := fun allowed : Array Bool => allowed.getD v false = true) _ _ (kept v hv rfl)
    fun allowed before u _ => ?_
  by_cases own : L.block u = v
  · exact (congrArg (Array.getD · v false) (if_pos (h.one_component kept u.isLt ha (by rw [own]) same))).trans before
  · have : (allowed.setIfInBounds (L.block u) false).getD v false := by simpa [own] using before
    exact iteInduction (motive := fun allowed : Array Bool => allowed.getD v false = true)
      (fun _ => before) fun _ => this

def Setting.allowing (G : Setting C) (S : Assigned) (j : Nat) : Array Bool :=
  if j < S.started then
    match C.land.filter fun L => S.anchor j < L.nodes ∧ L.block (S.anchor j) = S.first j with
    | some L => L.reached (G.candidates S j) (S.anchor j)
    | none => G.candidates S j
  else tabulate C.size (S.number · = none)

/-- For each label, the blocks that allow it. -/
structure Allowed (C : Case) (S : Assigned) where
  labels : Nat
  labels_le : labels ≤ S.started + 1
  table : Array (Array Bool)
  sound : ∀ k p label, Labels C S k p label → ∀ v < C.size, label v < labels ∧ (table.getD (label v) #[]).getD v false

def Allowed.allows (A : Allowed C S) (v j : Nat) : Bool := (A.table.getD j #[]).getD v false

def Allowed.labelsOf (A : Allowed C S) (v : Nat) : List Nat := (List.range A.labels).filter (A.allows v)

theorem Allowed.mem_labelsOf (A : Allowed C S) (h : Labels C S k p label) (hv : v < C.size) : label v ∈ A.labelsOf v :=
  List.mem_filter.2 ⟨List.mem_range.2 (A.sound k p label h v hv).1, (A.sound k p label h v hv).2⟩

/-- Whether some block allows no label. -/
def Allowed.hasStray (A : Allowed C S) : Bool := !allBelow C.size fun v => !allBelow A.labels (!A.allows v ·)

def Setting.allowed (G : Setting C) (S : Assigned) : Allowed C S :=
  let labels := if S.started < G.most then S.started + 1 else S.started
  { labels, table := tabulate labels (G.allowing S)
    labels_le := by simp only [labels]; split <;> omega
    sound := fun k p label h v hv => by
      have below : label v < labels := by
        have := h.le_started v hv; have := h.started_lt hv; have := h.has.le_most; have := G.most_le
        simp only [labels]; split <;> omega
      refine ⟨below, ?_⟩
      rw [show (tabulate labels (G.allowing S)).getD (label v) #[] = G.allowing S (label v) by simp [tabulate, below],
        Setting.allowing]
      split
      next started =>
        split
        next L land =>
          obtain ⟨land, anchored⟩ := Option.filter_eq_some_iff.1 land
          have ⟨inside, anchored⟩ := of_decide_eq_true anchored
          refine (h.has.connected L land).reached hv (fun a ha same => ?_) inside
            (anchored ▸ ((h.label_eq v hv _ started).1 rfl).symm)
          rw [← h.same_label ha hv same] at started ⊢
          exact h.is_candidate G ha started
        next => exact h.is_candidate G hv started
      next last =>
        have : S.number v = none := Option.eq_none_iff_forall_ne_some.2 fun j number => by
          have := h.assigned v hv j number; omega
        simp [tabulate, hv, this] }

/-- Whether the blocks and their labels evidently leave no partition. -/
def Allowed.isEmpty (A : Allowed C S) : Bool :=
  A.hasStray || S.started + ((List.range C.size).filter (S.number · = none)).length < C.fewest
    || C.capacities.any fun c =>
      !allBelow A.labels fun j => S.low C c j ≤ ∑ v < C.size, if A.allows v j then c.weight v else 0

theorem Labels.not_isEmpty (h : Labels C S k p label) (G : Setting C) (A : Allowed C S) : ¬A.isEmpty := by
  have sound := A.sound k p label h
  simp only [Allowed.isEmpty, Allowed.hasStray, Bool.or_eq_true, not_or, Bool.not_eq_true', Bool.not_eq_false,
    allBelow_iff, decide_eq_true_eq, List.any_eq_true, not_exists, not_and]
  refine ⟨⟨fun v hv => Bool.eq_false_iff.2 fun none => ?_, Nat.not_lt.2 (Nat.le_trans h.has.fewest_le h.count_le)⟩,
    fun c hc j hj => ?_⟩
  · have := allBelow_iff.1 none _ (sound v hv).1
    rw [Allowed.allows, (sound v hv).2] at this
    contradiction
  · refine Int.le_trans (h.load_within hc G.most_le (G.limits c hc) (by have := A.labels_le; omega)).1
      (sum_range_le fun v hv => ?_)
    have : A.allows v (label v) := (sound v hv).2
    have := (h.has.fits c hc).nonneg v hv
    clear sound; grind

end Qmax.Checker
