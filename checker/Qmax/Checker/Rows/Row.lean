import Qmax.Checker.Cases.Case

/-! A row is an inequality Σ coefficient · x_ab ≤ limit, with the proof that each partition of the case obeys it. -/

namespace Qmax.Checker

def leftSide (terms : List (Entry Int)) (p : Nat → Nat) : Int := ∑ e ∈ terms, e.2.2 * together p e.1 e.2.1

structure Row (C : Case) where
  terms : List (Entry Int)
  limit : Int
  valid : ∀ k p, C.Has k p → leftSide terms p ≤ limit

/-- Given a keyword, chooses how to read what follows the multiplier. -/
abbrev RowKinds := (C : Case) → String → Reader (Reader (Row C))

/-- A list of distinct blocks. -/
def Case.distinctBlocks (C : Case) : Reader {l : List Nat // l.Nodup ∧ ∀ a ∈ l, a < C.size} := do
  let blocks ← counted C.block
  let ⟨h⟩ ← require (distinct (blocks.map Fin.val)) "a row names a block twice"
  return ⟨blocks.map Fin.val, nodup_of_distinct h, by simp⟩

end Qmax.Checker
