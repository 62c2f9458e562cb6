import Qmax.Checker.Assignment.Flow
import Qmax.Checker.Cases.Empty
import Qmax.Checker.Cases.Narrow
import Qmax.Checker.Steps.Communities
import Qmax.Checker.Steps.Orbit

/-! A branching tree, and the bound that it proves. -/

namespace Qmax.Checker

/-- Two distinct blocks that are not apart, the lower one first. -/
def Case.openPair (C : Case) : Reader {e : Nat × Nat // e.1 < e.2 ∧ e.2 < C.size ∧ ¬C.isApart e.1 e.2} := do
  let a ← C.block
  let b ← C.block
  let e := (min a.val b.val, max a.val b.val)
  let ⟨h⟩ ← require (e.1 < e.2 ∧ e.2 < C.size ∧ ¬C.isApart e.1 e.2) "a decision on a pair that is decided already"
  return ⟨e, h⟩

/-- The pairs that both subtrees keep fixed, and a bound on the partitions that break one. -/
structure Fixings (C : Case) where
  joined : List (Nat × Nat)
  apart : List (Nat × Nat)
  excluded : Option Int
  covers : ∀ k p, C.Has k p → Keeps p joined ∧ Separates p apart ∨ Within (C.form.value p) excluded

/-- Reads a node's rows and fixings, and gives its own bound. -/
def readNode (kinds : RowKinds) (step : Rat) (C : Case) :
    Reader ({own : Int // ∀ k p, C.Has k p → C.form.value p ≤ own} × Fixings C) := do
  let D ← readDual kinds step C
  let trace := C.form.trace
  let scaled := D.scaled
  let less (lost : Int) := trace + 2 * ((scaled - lost) / D.bottom)
  let mut fixings : Fixings C := ⟨[], [], none, by simp [Keeps, Separates]⟩
  repeat
    let old := fixings
    if ← accept "together" then
      let ⟨e, order, below, isOpen⟩ ← C.openPair
      fixings := ⟨e :: old.joined, old.apart, higher old.excluded (less (max 0 (D.reduced e.1 e.2))), fun k p h => by
        have broken : p e.1 ≠ p e.2 → Within (C.form.value p) (less (max 0 (D.reduced e.1 e.2))) := fun broken =>
          D.value_le h (Int.le_trans (by simp [Dual.loss, mul_together, isOpen, broken]) (D.loss_le h order below))
        have := old.covers k p h
        simp only [Keeps, List.forall_mem_cons, within_higher] at this ⊢
        grind⟩
    else if ← accept "apart" then
      let ⟨e, order, below, isOpen⟩ ← C.openPair
      fixings := ⟨old.joined, e :: old.apart, higher old.excluded (less (max 0 (-D.reduced e.1 e.2))), fun k p h => by
        have broken : p e.1 = p e.2 → Within (C.form.value p) (less (max 0 (-D.reduced e.1 e.2))) := fun broken =>
          D.value_le h (Int.le_trans (by simp [Dual.loss, mul_together, isOpen, broken]; omega)
            (D.loss_le h order below))
        have := old.covers k p h
        simp only [Separates, List.forall_mem_cons, within_higher] at this ⊢
        grind⟩
    else break
  return (⟨less 0, fun _ _ h => D.value_le h (D.losses_nonneg h)⟩, fixings)

def readSplit (C : Case) : Reader (Split C) := do
  if ← accept "orbit" then return ← readOrbit C
  unless ← accept "split" do unexpected "'leaf' or 'split'"
  let ⟨e, _⟩ ← C.openPair
  return ⟨e, [e], fun _ p h _ he same => ⟨p, h, rfl, List.mem_singleton.1 he ▸ same⟩⟩

/-- The depth only makes the recursion finite. -/
def readTree (kinds : RowKinds) (step : Rat) (C : Case) (depth : Nat := 2 ^ 20) : Reader C.Bound := do
  let depth + 1 := depth | throw "the tree is too deep"
  if empty : C.isEmpty then
    expect "rows"; discard (whole 0 0); discard number; expect "leaf"
    return ⟨none, fun _ _ h => h.not_isEmpty empty⟩
  if ← accept "assignment" then return ← readAssignment step C
  if ← accept "communities" then return ← readCommunities step C
  let (⟨own, ownHolds⟩, fixings) ← readNode kinds step C
  if ← accept "leaf" then return ⟨own, ownHolds⟩
  let split ← readSplit C
  let ⟨first, toFirst⟩ ← C.narrow (split.first :: fixings.joined) fixings.apart
  let ⟨firstBound, firstHolds⟩ ← readTree kinds step first depth
  let ⟨second, toSecond⟩ ← C.narrow fixings.joined (split.pairs ++ fixings.apart)
  let ⟨secondBound, secondHolds⟩ ← readTree kinds step second depth
  let below := higher fixings.excluded (higher firstBound secondBound)
  have belowHolds : ∀ k p, C.Has k p → Within (C.form.value p) below := fun k p h => by
    simp only [below, within_higher]
    by_cases joins : ∃ e ∈ split.pairs, p e.1 = p e.2
    · obtain ⟨e, he, same⟩ := joins
      obtain ⟨q, hq, value, joined⟩ := split.covers k p h e he same
      rw [← value]
      refine (fixings.covers k q hq).symm.imp_right fun ⟨keeps, separates⟩ => .inl ?_
      obtain ⟨r, hr, value⟩ := toFirst k q hq (List.forall_mem_cons.2 ⟨joined, keeps⟩) separates
      exact value ▸ firstHolds k r hr
    · refine (fixings.covers k p h).symm.imp_right fun ⟨keeps, separates⟩ => .inr ?_
      obtain ⟨r, hr, value⟩ := toSecond k p h keeps
        (List.forall_mem_append.2 ⟨fun e he same => joins ⟨e, he, same⟩, separates⟩)
      exact value ▸ secondHolds k r hr
  return ⟨below.map (min own), fun k p h => by
    have := belowHolds k p h
    have := ownHolds k p h
    generalize below = bound at *
    cases bound with
    | none => assumption
    | some bound => exact Int.le_min.2 ⟨‹_›, ‹_›⟩⟩

end Qmax.Checker
