import Std.Data.HashSet
import Qmax.Words

/-! Tests that the checker runs, with what they establish. -/

namespace Qmax.Checker

/-- Rejects the certificate unless the fact holds, and otherwise gives its proof. -/
@[macro_inline] def require (fact : Prop) [test : Decidable fact] (cause : String) : Reader (PLift fact) :=
  match test with
  | isTrue h => pure ⟨h⟩
  | isFalse _ => throw cause

/-- A fraction that is not negative. -/
structure Ratio where
  top : Nat
  bottom : Nat
  positive : 0 < bottom

/-- Reads a UNIT, and gives it in steps. -/
def readUnit (step : Rat) : Reader Ratio := do
  let unit := (← number) / step
  if unit < 0 then throw "the unit of the multipliers is negative"
  return ⟨unit.num.toNat, unit.den, unit.den_pos⟩

def whole (least most : Int) : Reader {n : Int // least ≤ n ∧ n ≤ most} := do
  let n ← integer
  let ⟨h⟩ ← require (least ≤ n ∧ n ≤ most) s!"{n} is not from {least} to {most}"
  return ⟨n, h⟩

/-- Stops at the first failure, and needs no stack. -/
@[specialize] def allBelow (n : Nat) (test : Nat → Bool) : Bool :=
  match n with
  | 0 => true
  | n + 1 => test n && allBelow n test

@[simp] theorem allBelow_iff {n : Nat} {test : Nat → Bool} : allBelow n test ↔ ∀ a < n, test a := by
  induction n <;> simp [allBelow, Nat.forall_lt_succ_right, and_comm, *]

def distinct (l : List Nat) (seen : Std.HashSet Nat := ∅) : Bool :=
  match l with
  | [] => true
  | a :: l => !seen.contains a && distinct l (seen.insert a)

theorem nodup_of_distinct {l : List Nat} (h : distinct l) : l.Nodup := by
  have general : ∀ seen, distinct l seen → l.Nodup ∧ ∀ a ∈ l, a ∉ seen := by
    clear h
    induction l with
    | nil => simp
    | cons a l ih => intro seen h; have := ih (seen.insert a); grind [distinct]
  exact (general _ h).1

/-- Which block each node names. A wrong name only makes a step speak of other blocks, so nothing is proven of it. -/
structure Names where
  place : Nat → Nat
  blocks : Array Nat

def Names.ofNodes (n : Nat) : Names := ⟨id, .range n⟩

def Names.map (names : Names) (into : Nat → Nat) : Names := { names with blocks := names.blocks.map into }

def Names.find (names : Names) (size node : Nat) : Reader (Fin size) := do
  let block := names.blocks.getD (names.place node) size
  let ⟨h⟩ ← require (block < size) s!"node {node} is not in the part at hand"
  return ⟨block, h⟩

def Names.read (names : Names) (size : Nat) : Reader (Fin size) := do names.find size (← natural)

end Qmax.Checker
