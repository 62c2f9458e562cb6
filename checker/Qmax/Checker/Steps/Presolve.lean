import Qmax.Checker.Cases.Joining

/-! The passes that join blocks which some optimum has together. No rules are in force. -/

namespace Qmax.Checker

variable {F : Form} {p : Nat → Nat} {a b : Nat} {P Q : Int}

def move (p : Nat → Nat) (a b : Nat) (i : Nat) : Nat := if i = a then p b else p i

namespace Form

theorem value_move (ha : a < F.size) : F.value (move p a b)
    = F.value p + 2 * ∑ t < F.size, if t = a then 0 else F.weight a t * (together p b t - together p a t) := by
  let change t := if t = a then 0 else F.weight a t * (together p b t - together p a t)
  have each : F.value (move p a b) = ∑ i < F.size, ∑ j < F.size,
      (F.weight i j * together p i j + (if a = i then change j else 0) + if a = j then change i else 0) :=
    sum_range_congr fun i hi => sum_range_congr fun j _ => by
      have := weight_comm ha hi
      simp only [change, Int.mul_sub, mul_together, move]
      grind
  simp only [each, sum_add, sum_ite, sum_at, if_pos ha]
  rw [Int.two_mul, ← Int.add_assoc]
  rfl

/-- Σ |P c_at − Q c_bt| over the third blocks t. -/
def difference (F : Form) (a b : Nat) (P Q : Int) : Int :=
  ∑ t < F.size, if t = a ∨ t = b then 0 else ((P * F.weight a t - Q * F.weight b t).natAbs : Int)

/-- What P times the move of a to b and Q times that of b to a gain at least. -/
theorem moves_gain (ha : a < F.size) (hb : b < F.size) (apart : p a ≠ p b) :
    2 * ((P + Q) * F.weight a b - F.difference a b P Q)
      ≤ P * (F.value (move p a b) - F.value p) + Q * (F.value (move p b a) - F.value p) := by
  have each : ∑ t < F.size, ((if b = t then P * F.weight a b else 0) + (if a = t then Q * F.weight b a else 0)
        - if t = a ∨ t = b then 0 else ((P * F.weight a t - Q * F.weight b t).natAbs : Int))
      ≤ ∑ t < F.size, (P * (if t = a then 0 else F.weight a t * (together p b t - together p a t))
        + Q * if t = b then 0 else F.weight b t * (together p a t - together p b t)) := sum_le fun t _ => by
    have differ : a ≠ b := fun same => apart (same ▸ rfl)
    by_cases isA : t = a
    · simp [isA, differ, differ.symm, together, apart.symm]
    by_cases isB : t = b
    · simp [isB, differ, differ.symm, together, apart]
    simp only [isA, isB, Ne.symm isA, Ne.symm isB, together, if_false, or_false]
    split <;> split <;> simp [Int.mul_neg] <;> omega
  rw [sum_sub, sum_add, sum_add, sum_at, sum_at, if_pos ha, if_pos hb, ← mul_sum, ← mul_sum, weight_comm hb ha] at each
  rw [value_move ha, value_move hb, difference]
  grind

/-- Each term with its Σ |mass|. -/
def masses (F : Form) : List (Term × Int) := F.terms.map fun t => (t, ∑ a < F.size, ((entry t.mass a).natAbs : Int))

def scaledRow (F : Form) (a : Nat) (P : Int) : List (Nat × Int) :=
  if P = 0 then [] else ((F.links.row a).entries F.size).map fun e => (e.1, P * e.2)

theorem sum_scaledRow {t : Nat} (ht : t < F.size) :
    (∑ e ∈ F.scaledRow a P, if e.1 = t then e.2 else 0) = P * F.links.get a t := by
  unfold scaledRow
  split
  · simp [*]
  · rw [sum_map, Sparse.sum_entries, sum_single ht (by grind)]
    by_cases F.links.get a t = 0 <;> simp [*]

/-- At least the `difference`, in time that follows the links: it takes the unlinked blocks a term at a time. -/
def overstated (F : Form) (masses : List (Term × Int)) (a b : Nat) (P Q : Int) : Int :=
  let links := Sparse.ofList (F.scaledRow a P ++ F.scaledRow b (-Q))
  let fields := masses.map fun m => (P * entry m.1.field a - Q * entry m.1.field b, m)
  let exact t link := ((link - ∑ m ∈ fields, m.1 * entry m.2.1.mass t).natAbs : Int)
  let coarse t := ∑ m ∈ fields, (m.1.natAbs : Int) * (entry m.2.1.mass t).natAbs
  let counted t := if links.get t = 0 then coarse t else exact t (links.get t)
  (∑ m ∈ fields, (m.1.natAbs : Int) * m.2.2) + (∑ e ∈ links.entries F.size, (exact e.1 e.2 - coarse e.1))
    - counted a - counted b

theorem difference_le (ha : a < F.size) (hb : b < F.size) (differ : a ≠ b) :
    F.difference a b P Q ≤ F.overstated F.masses a b P Q := by
  unfold overstated
  extract_lets links fields exact coarse counted
  have all : ∑ m ∈ fields, (m.1.natAbs : Int) * m.2.2 = ∑ t < F.size, coarse t := by
    simp only [coarse, fields, masses, sum_map, mul_sum]
    exact sum_comm
  have own : ∀ i < F.size, counted i = ∑ t < F.size, if i = t then counted t else 0 := fun i hi => by
    rw [sum_at, if_pos hi]
  rw [all, Sparse.sum_entries, own a ha, own b hb, ← sum_add, ← sum_sub, ← sum_sub]
  refine sum_range_le fun t ht => ?_
  have combined : P * F.weight a t - Q * F.weight b t = links.get t - ∑ m ∈ fields, m.1 * entry m.2.1.mass t := by
    simp only [links, Sparse.get_ofList, sum_append, sum_scaledRow ht, fields, masses, sum_map, Int.sub_mul, sum_sub,
      Int.mul_assoc, ← mul_sum, weight, nullWeight, Int.mul_sub, Int.neg_mul]
    omega
  have unlinked : ((∑ m ∈ fields, m.1 * entry m.2.1.mass t).natAbs : Int) ≤ coarse t :=
    Int.le_trans natAbs_sum_le (by simp [coarse, Int.natAbs_mul])
  simp only [combined, counted, exact]
  generalize links.get t = link, coarse t = high, (∑ m ∈ fields, m.1 * entry m.2.1.mass t) = null at unlinked
  clear combined own all
  grind

/-- Whether the two moves together gain at least `margin`. -/
def pulls (F : Form) (masses : List (Term × Int)) (a b : Nat) (P Q margin : Int) : Bool :=
  let limit := (P + Q) * F.weight a b - margin
  a ≠ b && (F.overstated masses a b P Q ≤ limit || F.difference a b P Q ≤ limit)

theorem gain_of_pulls {margin : Int} (ha : a < F.size) (hb : b < F.size) (pulls : F.pulls F.masses a b P Q margin)
    (apart : p a ≠ p b) :
    2 * margin ≤ P * (F.value (move p a b) - F.value p) + Q * (F.value (move p b a) - F.value p) := by
  simp only [Form.pulls, Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq] at pulls
  have := difference_le (P := P) (Q := Q) ha hb pulls.1
  have := moves_gain (P := P) (Q := Q) ha hb apart
  omega

/-- Each partition is matched by one that has the pairs together. -/
def MayJoin (F : Form) (pairs : List (Nat × Nat)) : Prop := ∀ p, ∃ q, F.value p ≤ F.value q ∧ Keeps q pairs

/-- The moves are made one after another, and none undoes an earlier one. -/
theorem mayJoin_of_moves {moves : List (Nat × Nat)} (once : (moves.map (·.1)).Nodup)
    (independent : ∀ e ∈ moves, ∀ d ∈ moves, e.1 ≠ d.2)
    (pulls : ∀ e ∈ moves, e.1 < F.size ∧ e.2 < F.size ∧ F.pulls F.masses e.1 e.2 1 0 0) : F.MayJoin moves := by
  intro p
  induction moves with
  | nil => exact ⟨p, Int.le_refl _, nofun⟩
  | cons e moves ih =>
    rw [List.map_cons, List.nodup_cons] at once
    obtain ⟨q, better, keeps⟩ := ih once.2 (fun e he d hd => independent e (.tail _ he) d (.tail _ hd))
      fun d hd => pulls d (.tail _ hd)
    by_cases same : q e.1 = q e.2
    · exact ⟨q, better, List.forall_mem_cons.2 ⟨same, keeps⟩⟩
    obtain ⟨ha, hb, pull⟩ := pulls e (.head _)
    have := gain_of_pulls ha hb pull same
    refine ⟨move q e.1 e.2, by omega, List.forall_mem_cons.2 ⟨by simp [move], fun d hd => ?_⟩⟩
    rw [move, move, if_neg fun equal => once.1 (List.mem_map.2 ⟨d, hd, equal⟩),
      if_neg (independent e (.head _) d (.tail _ hd)).symm, keeps d hd]

/-- Values are bounded, so improving must end. -/
theorem mayJoin_of_improvements {pairs : List (Nat × Nat)}
    (improves : ∀ e ∈ pairs, ∀ p, p e.1 ≠ p e.2 → ∃ q, F.value p < F.value q) : F.MayJoin pairs := by
  obtain ⟨top, bounded⟩ : ∃ top, ∀ p, F.value p ≤ top := ⟨∑ a < F.size, ∑ b < F.size, max 0 (F.weight a b), fun p =>
    sum_le fun a _ => sum_le fun b _ => by rw [mul_together]; split <;> omega⟩
  intro p
  induction room : (top - F.value p).toNat using Nat.strongRecOn generalizing p with
  | _ _ ih =>
    by_cases broken : ∃ e ∈ pairs, p e.1 ≠ p e.2
    · obtain ⟨e, he, apart⟩ := broken
      obtain ⟨q, better⟩ := improves e he p apart
      obtain ⟨r, best, keeps⟩ := ih _ (by have := bounded q; omega) q rfl
      exact ⟨r, by omega, keeps⟩
    · exact ⟨p, Int.le_refl _, fun e he => Decidable.not_not.1 fun apart => broken ⟨e, he, apart⟩⟩

theorem improves_of_pulls {P Q : Nat} (ha : a < F.size) (hb : b < F.size) (pulls : F.pulls F.masses a b P Q 1)
    (apart : p a ≠ p b) : ∃ q, F.value p < F.value q := by
  refine Classical.byContradiction fun optimal => ?_
  have loses : ∀ q (R : Nat), R * (F.value q - F.value p) ≤ 0 := fun q R =>
    Int.mul_nonpos_of_nonneg_of_nonpos (Int.natCast_nonneg R) (by have := not_exists.1 optimal q; omega)
  have := loses (move p a b) P
  have := loses (move p b a) Q
  have := gain_of_pulls ha hb pulls apart
  omega

end Form

def readPass (F : Form) (names : Names) : Reader {pairs : List (Nat × Nat) // F.MayJoin pairs} := do
  let masses := F.masses
  let block := names.read F.size
  if ← accept "joins" then
    let joins ← counted (α := {e : Nat × Nat // ∀ p, p e.1 ≠ p e.2 → ∃ q, F.value p < F.value q}) do
      let (a, b, P, Q) := (← block, ← block, ← natural, ← natural)
      let ⟨pulls⟩ ← require (F.pulls masses a b P Q 1) "a join is of nodes that an optimum may keep apart"
      return ⟨(a, b), fun _ => Form.improves_of_pulls a.isLt b.isLt pulls⟩
    return ⟨joins.map (·.val), Form.mayJoin_of_improvements (List.forall_mem_map.2 fun e _ => e.property)⟩
  expect "moves"
  let moves ← counted do return ((← block).val, (← block).val)
  let moved := Std.HashSet.ofList (moves.map (·.1))
  let ⟨once, independent⟩ := (← require (distinct (moves.map (·.1)) ∧ moves.all fun e => !moved.contains e.2)
    "the moves of a pass depend on each other").down
  let ⟨pulls⟩ ← require (moves.all fun e => e.1 < F.size ∧ e.2 < F.size ∧ F.pulls masses e.1 e.2 1 0 0)
    "a move joins nodes that an optimum may have to keep apart"
  return ⟨moves, Form.mayJoin_of_moves (nodup_of_distinct once)
    (fun e he d hd equal => by
      have := List.all_eq_true.1 independent d hd
      rw [← equal, Std.HashSet.contains_ofList, List.contains_iff_mem.2 (List.mem_map_of_mem he)] at this
      contradiction)
    fun e he => of_decide_eq_true (List.all_eq_true.1 pulls e he)⟩

end Qmax.Checker
