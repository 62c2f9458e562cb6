import Qmax.Checker.Cases.Case

/-! Narrowing a case to the partitions that also join some pairs and separate others. -/

namespace Qmax.Checker.Case

variable {C : Case} {k : Nat} {p : Nat → Nat} {pairs : List (Nat × Nat)}

def separate (C : Case) (pairs : List (Nat × Nat)) : Case :=
  { C with apart := C.apart.insertMany (pairs.map fun e => (min e.1 e.2, max e.1 e.2)) }

theorem Has.separate (h : C.Has k p) (separates : Separates p pairs) : (C.separate pairs).Has k p := by
  refine ⟨h.partition, h.fewest_le, h.le_most, ?_, h.fits, h.connected⟩
  refine apart_of_listed (C := C.separate pairs) h.partition h.fits (fun e he => ?_) h.fixed
  simp only [Case.separate, Std.HashSet.mem_insertMany_list, List.contains_iff_mem, List.mem_map] at he
  obtain he | ⟨d, hd, rfl⟩ := he
  · exact h.listed e he
  · have := separates d hd
    grind

/-- Two fixed blocks that are joined become a block that is apart from itself. -/
def merge (C : Case) (J : Joining C.size pairs) : Case :=
  let fixed := C.fixed.toList.filter (· < C.size)
  let owner := Std.HashMap.ofList (fixed.map fun a => (J.into a, a))
  let candidates := C.apart.toList ++ fixed.map fun a => (a, owner.getD (J.into a) a)
  let apart := candidates.filter fun e => e.1 < C.size ∧ e.2 < C.size ∧ C.isApart e.1 e.2
  Case.separate
    { C with
      form := C.form.contract J.count J.into
      names := C.names.map J.into
      apart := ∅
      fixed := .ofList (fixed.map J.into)
      capacities := C.capacities.map (·.contract C.size J.count J.into)
      land := C.land.map (·.contract J.into) }
    (apart.map fun e => (J.into e.1, J.into e.2))

theorem Has.merge (h : C.Has k p) (J : Joining C.size pairs) (keeps : Keeps p pairs) :
    (C.merge J).Has k fun i => p (J.member i) := by
  have same := J.same p keeps
  have part := J.isPartition keeps h.partition
  have fits : ∀ c ∈ C.capacities.map (·.contract C.size J.count J.into), c.Holds J.count k fun i => p (J.member i) :=
    List.forall_mem_map.2 fun c hc => (h.fits c hc).contract J.into_lt same
  refine Has.separate ⟨part, h.fewest_le, h.le_most, apart_of_listed part fits (by simp) ?_, fits, ?_⟩ ?_
  · simp only [Std.HashSet.mem_ofList, List.contains_iff_mem, List.forall_mem_map, List.mem_filter,
      Std.HashSet.mem_toList, decide_eq_true_eq]
    intro a ⟨fa, ha⟩ b ⟨fb, hb⟩ _ _ differ
    rw [same a ha, same b hb]
    exact h.fixed a fa b fb ha hb fun equal => differ (equal ▸ rfl)
  · intro _ contracted
    obtain ⟨L, hL, rfl⟩ := Option.map_eq_some_iff.1 contracted
    exact (h.connected L hL).contract J.into_lt same
  · refine List.forall_mem_map.2 fun e he => ?_
    obtain ⟨ha, hb, apart⟩ := of_decide_eq_true (List.mem_filter.1 he).2
    simpa only [same _ ha, same _ hb] using h.apart _ ha _ hb apart

def narrow (C : Case) (joined apart : List (Nat × Nat)) : Reader {D : Case //
    ∀ k p, C.Has k p → Keeps p joined → Separates p apart → ∃ q, D.Has k q ∧ D.form.value q = C.form.value p} := do
  if joined.isEmpty then
    return ⟨C.separate apart, fun _ p h _ separates => ⟨p, h.separate separates, rfl⟩⟩
  let J ← join C.size joined
  return ⟨(C.separate apart).merge J, fun _ _ h keeps separates =>
    ⟨_, (h.separate separates).merge J keeps, J.value_eq keeps⟩⟩

end Qmax.Checker.Case
