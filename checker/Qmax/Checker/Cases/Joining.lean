import Qmax.Checker.Cases.Partition
import Qmax.Checker.Cases.Tests

/-! The sets of blocks that some pairs connect, found by union and find. -/

namespace Qmax.Checker

variable {n k : Nat} {p : Nat → Nat} {pairs : List (Nat × Nat)}

/-- Union by size keeps each tree shallower than the fuel. -/
def rootOf (parent : Array Nat) (a : Nat) (fuel : Nat := 64) : Nat :=
  match fuel with
  | 0 => a
  | fuel + 1 => if parent.getD a a = a then a else rootOf parent (parent.getD a a) fuel

theorem label_rootOf {parent : Array Nat} (h : ∀ a, p (parent.getD a a) = p a) (a fuel : Nat) :
    p (rootOf parent a fuel) = p a := by
  induction fuel generalizing a with
  | zero => rfl
  | succ fuel ih => rw [rootOf]; split; rfl; rw [ih, h]

def unite (parent sizes : Array Nat) : List (Nat × Nat) → Array Nat
  | [] => parent
  | (a, b) :: pairs =>
    let r := rootOf parent a
    let s := rootOf parent b
    let size := if r = s then sizes.getD r 0 else sizes.getD r 0 + sizes.getD s 0
    if sizes.getD r 0 < sizes.getD s 0 then unite (parent.setIfInBounds r s) (sizes.setIfInBounds s size) pairs
    else unite (parent.setIfInBounds s r) (sizes.setIfInBounds r size) pairs

theorem label_unite {parent sizes : Array Nat} (keeps : Keeps p pairs) (h : ∀ a, p (parent.getD a a) = p a) :
    ∀ a, p ((unite parent sizes pairs).getD a a) = p a := by
  induction pairs generalizing parent sizes with
  | nil => exact h
  | cons e pairs ih =>
    have roots : p (rootOf parent e.1) = p (rootOf parent e.2) := by
      rw [label_rootOf h, label_rootOf h, keeps e (by simp)]
    have link : ∀ r s, p r = p s → ∀ a, p ((parent.setIfInBounds r s).getD a a) = p a := fun r s same a => by
      have := h a
      simp only [Array.getD_eq_getD_getElem?, Array.getElem?_setIfInBounds] at this ⊢
      clear ih h; grind
    have rest : Keeps p pairs := fun e he => keeps e (by simp [he])
    simp only [unite]
    split
    · exact ih rest (link _ _ roots)
    · exact ih rest (link _ _ roots.symm)

/-- Block a goes into the set `into a`, and `member i` is a block of set i. -/
structure Joining (n : Nat) (pairs : List (Nat × Nat)) where
  count : Nat
  into : Nat → Nat
  member : Nat → Nat
  into_lt : ∀ a < n, into a < count
  member_lt : ∀ i < count, member i < n
  same : ∀ p, Keeps p pairs → ∀ a < n, p (member (into a)) = p a

def join (n : Nat) (pairs : List (Nat × Nat)) : Reader (Joining n pairs) := do
  let parent := unite (.range n) (.replicate n 1) pairs
  let roots := (Array.range n).filter fun a => rootOf parent a = a
  let places := roots.size.fold (fun i _ places => places.setIfInBounds roots[i] i) (Array.replicate n 0)
  let sets := tabulate n fun a => places.getD (rootOf parent a) 0
  let into a := sets.getD a 0
  let member i := roots.getD i 0
  let ⟨h⟩ ← require ((allBelow n fun a => into a < roots.size ∧ member (into a) = rootOf parent a)
    ∧ allBelow roots.size fun i => member i < n) "the blocks cannot be joined"
  return {
    count := roots.size, into, member
    into_lt := fun a ha => (of_decide_eq_true (allBelow_iff.1 h.1 a ha)).1
    member_lt := fun i hi => of_decide_eq_true (allBelow_iff.1 h.2 i hi)
    same := fun p keeps a ha => by
      rw [(of_decide_eq_true (allBelow_iff.1 h.1 a ha)).2]
      exact label_rootOf (label_unite keeps fun a => by by_cases a < n <;> simp [*]) a _ }

theorem Joining.value_eq {F : Form} (J : Joining F.size pairs) (keeps : Keeps p pairs) :
    (F.contract J.count J.into).value (fun i => p (J.member i)) = F.value p := by
  rw [Form.value_contract J.into_lt]
  exact Form.value_congr fun a ha b hb => by rw [J.same p keeps a ha, J.same p keeps b hb]

theorem Joining.isPartition (J : Joining n pairs) (keeps : Keeps p pairs) (h : IsPartition n k p) :
    IsPartition J.count k fun i => p (J.member i) where
  below i hi := h.below _ (J.member_lt i hi)
  onto l hl := let ⟨a, ha, label⟩ := h.onto l hl; ⟨J.into a, J.into_lt a ha, (J.same p keeps a ha).trans label⟩

end Qmax.Checker
