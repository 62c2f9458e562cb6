import Qmax.Checker.Cases.Joining

/-! The rule that communities are connected. It speaks of nodes, since a block need not be connected in itself. -/

namespace Qmax.Checker

structure Land where
  nodes : Nat
  touching : List (Nat × Nat)
  blocks : Array Nat

namespace Land

variable {L : Land} {n : Nat} {p : Nat → Nat}

def block (L : Land) (node : Nat) : Nat := L.blocks.getD node 0

structure Holds (L : Land) (n : Nat) (p : Nat → Nat) : Prop where
  block_lt : ∀ u < L.nodes, L.block u < n
  touching_lt : ∀ e ∈ L.touching, e.1 < L.nodes ∧ e.2 < L.nodes
  /-- What does not change along the touching pairs within communities is constant on each community. -/
  connected : ∀ q : Nat → Nat, (∀ e ∈ L.touching, p (L.block e.1) = p (L.block e.2) → q e.1 = q e.2) →
    ∀ u < L.nodes, ∀ v < L.nodes, p (L.block u) = p (L.block v) → q u = q v

def contract (L : Land) (into : Nat → Nat) : Land := { L with blocks := tabulate L.nodes fun u => into (L.block u) }

theorem Holds.contract (h : L.Holds n p) {count : Nat} {into q : Nat → Nat} (below : ∀ a < n, into a < count)
    (same : ∀ a < n, q (into a) = p a) : (L.contract into).Holds count q := by
  have blocks : ∀ u < L.nodes, (L.contract into).block u = into (L.block u) := fun u hu => by
    simp [Land.contract, block, tabulate, hu]
  have labels : ∀ u < L.nodes, q ((L.contract into).block u) = p (L.block u) := fun u hu => by
    rw [blocks u hu, same _ (h.block_lt u hu)]
  refine ⟨fun u hu => blocks u hu ▸ below _ (h.block_lt u hu), h.touching_lt, fun r steady u hu v hv => ?_⟩
  rw [labels u hu, labels v hv]
  refine h.connected r (fun e he => ?_) u hu v hv
  rw [← labels _ (h.touching_lt e he).1, ← labels _ (h.touching_lt e he).2]
  exact steady e he

/-- Numbers the components that are left on the nodes of the blocks that `keep` admits. The numbers are tested here, so
union and find need no proof that they miss nothing. -/
def components (L : Land) (keep : Nat → Bool) : Array Nat :=
  let left := L.touching.filter fun e => keep (L.block e.1) && keep (L.block e.2)
  let parent := unite (.range L.nodes) (.replicate L.nodes 1) left
  let numbers := tabulate L.nodes (rootOf parent)
  if left.all fun e => numbers.getD e.1 0 = numbers.getD e.2 0 then numbers else #[]

/-- A community of which all blocks are kept lies in one component. -/
theorem Holds.one_component (h : L.Holds n p) {keep : Nat → Bool} {l u v : Nat} (kept : ∀ a < n, p a = l → keep a)
    (hu : u < L.nodes) (hv : v < L.nodes) (lu : p (L.block u) = l) (lv : p (L.block v) = l) :
    (L.components keep).getD u 0 = (L.components keep).getD v 0 := by
  have steady : ∀ e ∈ L.touching, keep (L.block e.1) → keep (L.block e.2) →
      (L.components keep).getD e.1 0 = (L.components keep).getD e.2 0 := fun e he first second => by
    simp only [components]
    split
    next all => exact of_decide_eq_true (List.all_eq_true.1 all e (by simp [he, first, second]))
    next => rfl
  have := h.connected (fun u => if p (L.block u) = l then (L.components keep).getD u 0 else 0) (fun e he same => ?_)
    u hu v hv (lu.trans lv.symm)
  · rwa [if_pos lu, if_pos lv] at this
  · rw [← same]
    split
    next label =>
      exact steady e he (kept _ (h.block_lt _ (h.touching_lt e he).1) label)
        (kept _ (h.block_lt _ (h.touching_lt e he).2) (same ▸ label))
    next => rfl

/-- Whether the nodes of the blocks `a` and `b` lie in several components of what `keep` leaves. -/
def isCut (L : Land) (keep : Nat → Bool) (a b : Nat) : Bool :=
  match (List.range L.nodes).filter fun u => L.block u = a ∨ L.block u = b with
  | u :: v :: rest =>
    let numbers := L.components keep
    (v :: rest).any fun v => numbers.getD u 0 ≠ numbers.getD v 0
  | _ => false

theorem Holds.not_isCut (h : L.Holds n p) {keep : Nat → Bool} {a b : Nat} (kept : ∀ c < n, p c = p a → keep c)
    (same : p b = p a) : ¬L.isCut keep a b := by
  have inside : ∀ u ∈ (List.range L.nodes).filter fun u => L.block u = a ∨ L.block u = b,
      u < L.nodes ∧ p (L.block u) = p a := by clear kept; grind
  unfold isCut
  split
  next u v rest nodes =>
    rw [nodes] at inside
    simp only [List.any_eq_true, decide_eq_true_eq, not_exists, not_and, Decidable.not_not]
    intro w hw
    have first := inside u (by simp)
    have second := inside w (List.mem_cons_of_mem _ hw)
    exact h.one_component kept first.1 second.1 first.2 second.2
  next => simp

end Land

end Qmax.Checker
