import Qmax.Checker.Rows.Row

/-! The rows `cycle`, `forest` and `separator`, which follow paths. -/

namespace Qmax.Checker

variable {p : Nat → Nat}

/-- The steps of a path that starts at `a`, and its way back to `first`. -/
def cycleTerms (first a : Nat) (path : List Nat) (terms : List (Entry Int)) : List (Entry Int) :=
  match path with
  | [] => (first, a, -1) :: terms
  | b :: path => cycleTerms first b path ((a, b, 1) :: terms)

theorem cycleTerms_le {first a : Nat} {path : List Nat} {terms : List (Entry Int)} :
    leftSide (cycleTerms first a path terms) p ≤ leftSide terms p + path.length - together p first a := by
  induction path generalizing a terms with
  | nil => simp [cycleTerms, leftSide]; omega
  | cons b path ih =>
    refine Int.le_trans ih ?_
    simp only [leftSide, sum_cons, List.length_cons, together]
    clear ih; grind

def readCycle (C : Case) : Reader (Row C) := do
  let first :: path := (← counted C.block).map Fin.val | throw "a cycle is empty"
  return ⟨cycleTerms first first path [], path.length - 1, fun _ _ _ => Int.le_trans cycleTerms_le (by simp [leftSide])⟩

/-- Merging the communities of each pair that is apart costs one label for each such pair. -/
theorem exists_merged (p : Nat → Nat) (pairs : List (Nat × Nat)) : ∃ (merged : Nat → Nat) (lost : List Nat),
    Keeps (fun a => merged (p a)) pairs ∧ (∀ l, l ∉ lost → merged l = l)
      ∧ lost.length + ∑ e ∈ pairs, together p e.1 e.2 ≤ pairs.length := by
  induction pairs with
  | nil => exact ⟨id, [], by simp [Keeps]⟩
  | cons e pairs ih =>
    obtain ⟨merged, lost, keeps, kept, count⟩ := ih
    simp only [Keeps, List.forall_mem_cons, sum_cons, List.length_cons] at keeps ⊢
    by_cases same : p e.1 = p e.2
    · exact ⟨merged, lost, ⟨by rw [same], keeps⟩, kept, by rw [together, if_pos same]; omega⟩
    · refine ⟨fun l => if merged l = merged (p e.1) then merged (p e.2) else merged l, merged (p e.1) :: lost,
        ⟨by simp, fun d hd => by simp only [keeps d hd]⟩, by clear keeps; grind, ?_⟩
      rw [together, if_neg same, List.length_cons]; omega

def readForest (C : Case) : Reader (Row C) := do
  let pairs ← counted do return ((← C.block).val, (← C.block).val)
  let J ← join C.size pairs
  return {
    terms := pairs.map fun e => (e.1, e.2, 1)
    limit := pairs.length + J.count - C.fewest
    valid := fun k p h => by
      obtain ⟨merged, lost, keeps, kept, count⟩ := exists_merged p pairs
      have labels := (List.nodup_range (n := k)).length_le_of_subset
        (l₂ := lost ++ (List.range J.count).map fun i => merged (p (J.member i))) fun l hl => by
          obtain ⟨a, ha, rfl⟩ := h.partition.onto l (List.mem_range.1 hl)
          refine List.mem_append.2 (Classical.or_iff_not_imp_left.2 fun stays => List.mem_map.2 ?_)
          exact ⟨J.into a, List.mem_range.2 (J.into_lt a ha), (J.same _ keeps a ha).trans (kept _ stays)⟩
      have := h.fewest_le
      simp only [List.length_range, List.length_append, List.length_map] at labels
      simp only [leftSide, sum_map, Int.one_mul]
      omega }

/-- A community that holds a and b holds a block of each set that separates them. -/
def readSeparator (C : Case) : Reader (Row C) := do
  let ⟨isConnected⟩ ← require C.land.isSome "a separator needs the rule connected"
  let ⟨a, ha⟩ :: ⟨b, hb⟩ :: listed ← counted C.block | throw "a separator needs two blocks"
  let listed := listed.map Fin.val
  let deleted := Std.HashSet.ofList listed
  let keep c := !deleted.contains c && !C.isApart a c
  let ⟨_, cuts⟩ := (← require ((a ∉ listed ∧ b ∉ listed) ∧ (C.isApart a b ∨ (C.land.get isConnected).isCut keep a b))
    "the blocks of a separator do not separate").down
  let around := listed.map fun s => (a, s, -1)
  have valid : ∀ k p, C.Has k p → together p a b + leftSide around p ≤ 0 := fun k p h => by
    have nonneg : ∀ s ∈ listed, 0 ≤ together p a s := fun s _ => by unfold together; split <;> omega
    have := sum_nonneg nonneg
    simp only [leftSide, around, sum_map, Int.neg_mul, Int.one_mul, sum_neg]
    rw [together]
    split
    next same =>
      obtain ⟨s, hs, inside⟩ : ∃ s ∈ listed, p a = p s := Classical.byContradiction fun none =>
        cuts.elim (h.apart a ha b hb · same) <| (h.connected _ (Option.get_mem isConnected)).not_isCut
          (fun c hc inside => by
            have := h.apart a ha c hc
            simp only [keep, deleted, Std.HashSet.contains_ofList]
            clear cuts nonneg; grind) same.symm
      have := le_sum nonneg hs
      rw [together, if_pos inside] at this
      omega
    next => omega
  if same : a = b then
    return ⟨around, -1, fun k p h => by have := valid k p h; rw [together, if_pos (by rw [same])] at this; omega⟩
  else return ⟨(a, b, 1) :: around, 0, fun k p h => by simpa [leftSide] using valid k p h⟩

end Qmax.Checker
