import Qmax.Checker.Algebra.InSteps
import Qmax.Checker.Rows.Kinds
import Qmax.Checker.Steps.Free

/-! The row `lemma`: a small problem of its own on some blocks, with the proof of its bound. -/

namespace Qmax.Checker

def readLemma (C : Case) : Reader (Row C) := do
  let blocks := (← C.distinctBlocks).val.toArray
  if blocks.isEmpty then throw "a lemma has no blocks"
  let links ← counted (α := {e : Entry Int // e.1 < blocks.size ∧ e.2.1 < blocks.size}) do
    let (i, j, weight) := (← below blocks.size, ← below blocks.size, ← whole (-2 ^ 60) (2 ^ 60))
    unless i < j do throw "a lemma's link does not ascend"
    return ⟨(i, j, weight), i.isLt, j.isLt⟩
  let entries := links.map (·.val)
  let some inner := inSteps blocks.size entries [] | throw "a lemma has no step"
  let ⟨bound, holds⟩ ← readFree (·.byCase (readTree plainRows inner.step ·)) inner.form
  let block i := blocks.getD i 0
  return {
    terms := entries.map fun e => (block e.1, block e.2.1, e.2.2)
    limit := inner.constant + inner.step * bound / 2
    valid := fun _ p _ => by
      have value := inner.value_eq fun i => p (block i)
      have := Int.mul_le_mul_of_nonneg_left (holds fun i => p (block i)) (Int.le_of_lt inner.positive)
      rw [within_congr (N := matrixOf entries) (by simp [productsAt]),
        within_matrixOf (List.forall_mem_map.2 fun e _ => e.property)] at value
      rw [leftSide, sum_map]
      simp only [mul_together, entries] at value ⊢
      omega }

def allRows : RowKinds := fun C kind => if kind = "lemma" then pure (readLemma C) else plainRows C kind

end Qmax.Checker
