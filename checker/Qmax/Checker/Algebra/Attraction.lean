import Qmax.Checker.Algebra.Form

/-! Sums over the pairs that attract, in time that follows the links wherever the null model only repels. -/

namespace Qmax.Checker

def isInTerms (terms : List Term) (a : Nat) : Bool := terms.any fun t => entry t.field a ≠ 0 ∨ entry t.mass a ≠ 0

/-- Blocks can attract without a link only if both are in a term that has a negative number. -/
structure Attraction (F : Form) where
  signed : List Term
  blocks : List Nat
  blocks_eq : blocks = (List.range F.size).filter (isInTerms signed)
  repels : ∀ a < F.size, ∀ b < F.size, ¬(isInTerms signed a ∧ isInTerms signed b) → 0 ≤ nullWeight F.terms a b

def Form.attraction (F : Form) : Attraction F :=
  let signed := F.terms.filter fun t => (List.range F.size).any fun a => entry t.field a < 0 ∨ entry t.mass a < 0
  { signed, blocks := _, blocks_eq := rfl
    repels := fun a ha b hb outside => sum_nonneg fun t ht => by
      by_cases isSigned : t ∈ signed
      · have : entry t.field a = 0 ∨ entry t.mass b = 0 := by
          simp only [isInTerms, List.any_eq_true] at outside
          grind
        grind
      · simp [signed, ht] at isSigned
        exact Int.mul_nonneg (isSigned a ha).1 (isSigned b hb).2 }

namespace Attraction

variable {F : Form}

/-- Σ_b f(b, c_ab) over the blocks b that `keep` admits, for an f that is 0 unless c_ab > 0. -/
@[inline] def sumRow (A : Attraction F) (a : Nat) (keep : Nat → Bool) (f : Nat → Int → Int) : Int :=
  (∑ e ∈ (F.links.row a).entries F.size,
    if keep e.1 then let null := nullWeight F.terms a e.1; f e.1 (e.2 - null) - f e.1 (-null) else 0)
  + if isInTerms A.signed a then ∑ b ∈ A.blocks, if keep b then f b (-nullWeight F.terms a b) else 0 else 0

theorem sumRow_eq (A : Attraction F) {a : Nat} {keep : Nat → Bool} {f : Nat → Int → Int} (ha : a < F.size)
    (vanishes : ∀ b c, c ≤ 0 → f b c = 0) :
    A.sumRow a keep f = ∑ b < F.size, if keep b then f b (F.weight a b) else 0 := by
  simp only [sumRow, Sparse.sum_entries, A.blocks_eq, sum_filter, ← sum_ite, ← sum_add, Table.get_row, Form.weight]
  refine sum_range_congr fun b hb => ?_
  have := A.repels a ha b hb
  have := vanishes b (-nullWeight F.terms a b)
  by_cases unlinked : F.links.get a b = 0
  · simp only [unlinked, Int.zero_sub]; grind
  · grind

end Attraction

end Qmax.Checker
