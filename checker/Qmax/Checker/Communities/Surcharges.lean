import Qmax.Checker.Algebra.Table

/-! A bound on the profit of sets: a flat amount, plus a surcharge for each block. -/

namespace Qmax.Checker.Communities

structure Surcharges where
  flat : Nat := 0
  charges : Array Nat := .replicate 128 0

namespace Surcharges

variable (M : Surcharges)

@[noinline] def of (M : @& Surcharges) (a : @& Nat) : Nat := min (M.charges.getD a 0) 65536

def total (S : List Nat) : Int := M.flat + ∑ a ∈ S, (M.of a : Int)

/-- Raises the bound on the sets with this block. The flat amount weighs on every branch, so it is the last resort. -/
def raise (a excess : Nat) : Surcharges :=
  if a < M.charges.size ∧ M.of a + excess ≤ 65536 then ⟨M.flat, M.charges.setIfInBounds a (M.of a + excess)⟩
  else ⟨M.flat + excess, M.charges⟩

variable {M} {S : List Nat} {a excess : Nat}

theorem of_le : M.of a ≤ 65536 := Nat.min_le_right ..

theorem total_nonneg : 0 ≤ M.total S :=
  Int.add_nonneg (Int.natCast_nonneg _) (sum_nonneg fun _ _ => Int.natCast_nonneg _)

theorem total_raise : M.total S + (if a ∈ S then excess else 0 : Nat) ≤ (M.raise a excess).total S := by
  by_cases fits : a < M.charges.size ∧ M.of a + excess ≤ 65536
  · let added (b : Nat) : Int := if b = a then excess else 0
    have each : ∀ b, ((M.raise a excess).of b : Int) = M.of b + added b := fun b => by
      rw [raise, if_pos fits, of]
      by_cases same : b = a
      · simp [added, same, fits]
      · simp [added, same, of, Ne.symm same]
    have nonneg : ∀ b ∈ S, 0 ≤ added b := fun b _ => by unfold added; omega
    have : (if a ∈ S then excess else 0 : Nat) ≤ sum S added := by
      split
      · exact Int.le_trans (Int.le_of_eq (if_pos rfl).symm) (le_sum nonneg ‹_›)
      · exact sum_nonneg nonneg
    simp only [total, each, sum_add]
    rw [raise, if_pos fits]
    dsimp only; omega
  · rw [raise, if_neg fits]
    simp only [total, of]
    split <;> omega

/-- The most by which a profit of these sets exceeds its bound. -/
def excessOf (M : Surcharges) (sets : List (List Nat × Int)) : Nat :=
  (sets.map fun (S, profit) => (profit - M.total S).toNat).max?.getD 0

theorem le_excessOf {sets : List (List Nat × Int)} {profit : Int} (h : (S, profit) ∈ sets) :
    profit ≤ M.total S + M.excessOf sets := by
  have : (profit - M.total S).toNat ≤ M.excessOf sets := List.le_max?_getD_of_mem (List.mem_map.2 ⟨_, h, rfl⟩)
  omega

end Surcharges

end Qmax.Checker.Communities
