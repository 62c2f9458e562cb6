import Qmax.Checker.Problems.Laws
import Qmax.Checker.Steps.Hubs

/-! The whole check: the partition, its value, and the proof of the bound. -/

namespace Qmax.Checker

variable {n k : Nat} {p : Nat → Nat} {P : Nat → (Nat → Nat) → Prop}

def testPartition (n k : Nat) (p : Nat → Nat) : Reader (PLift (IsPartition n k p)) := do
  let members := n.fold (fun i _ members => members.setIfInBounds (p i) i) (Array.replicate k n)
  let ⟨h⟩ ← require ((allBelow n (p · < k)) ∧ allBelow k fun l => members.getD l n < n ∧ p (members.getD l n) = l)
    "the labels are no partition"
  return ⟨fun i hi => of_decide_eq_true (allBelow_iff.1 h.1 i hi),
    fun l hl => ⟨_, of_decide_eq_true (allBelow_iff.1 h.2 l hl)⟩⟩

/-- A least weight also limits the number of communities. -/
theorem Capacity.Holds.count_le {c : Capacity} (h : c.Holds n k p) (part : IsPartition n k p) (positive : 0 < c.least) :
    k ≤ (c.total n / c.least).toNat := by
  have all : ∑ l < k, c.load n p l = c.total n := sum_classes (f := fun a _ => c.weight a) (by simpa using part.below)
  have := all ▸ sum_range_le h.least_le
  rw [sum_const, List.length_range] at this
  have := Int.le_ediv_of_mul_le positive this
  omega

def Demands.case (D : Demands) (F : Form) : Case where
  form := F
  names := .ofNodes F.size
  apart := ∅
  fixed := .ofList D.fixed
  fewest := D.fewest
  most := D.capacities.foldr (fun c most =>
    if 0 < c.least then min most (c.total F.size / c.least).toNat else most) D.most
  capacities := D.capacities
  land := D.land

theorem Demands.Hold.has {D : Demands} {F : Form} (h : D.Hold F.size k p) (part : IsPartition F.size k p) :
    (D.case F).Has k p := by
  refine ⟨part, h.fewest_le, ?_, Case.apart_of_listed part h.fits (by simp [case]) ?_, h.fits, h.connected⟩
  · refine List.foldrRecOn (motive := (k ≤ ·)) _ _ h.le_most fun most before c hc => ?_
    split
    next positive => exact Nat.le_min.2 ⟨before, (h.fits c hc).count_le part positive⟩
    next => exact before
  · exact fun a fa b fb _ _ => h.fixed a (by simpa [case] using fa) b (by simpa [case] using fb)

def readUnderRules (step : Rat) (F : Form) (law : Law F.size P) :
    Reader {bound : Int // ∀ k p, IsPartition F.size k p → P k p → F.value p ≤ bound} := do
  let sizes : Capacity := ⟨tabulate F.size fun _ => 1, 1, F.size⟩
  let ⟨nonempty, slack⟩ := (← require (0 < F.size ∧ sizes.isSlack F.size) "the graph has no nodes").down
  let ⟨D, demanded⟩ ← law.impose ⟨1, F.size, [], [], [], [sizes], none⟩
  let ⟨C, toRoot⟩ ← (D.case F).narrow D.joined D.apart
  let ⟨some bound, holds⟩ ← readTree allRows step C | throw "the proof leaves no partition"
  return ⟨bound, fun k p part rule => by
    have h := demanded k p part rule ⟨Nat.zero_lt_of_lt (part.below 0 nonempty), part.count_le, nofun, nofun, nofun,
      List.forall_mem_singleton.2 (Capacity.holds_of_isSlack slack part), nofun⟩
    obtain ⟨q, has, value⟩ := toRoot k p (h.has part) h.joined h.apart
    exact Int.le_trans (Int.le_of_eq value.symm) (holds k q has)⟩

/-- What a proof establishes about the objective `f`, the rules `P`, and the partition `p` into `k` communities. -/
structure Proven (n : Nat) (f : (Nat → Nat) → Rat) (P : Nat → (Nat → Nat) → Prop) (k : Nat) (p : Nat → Nat) where
  value : Rat
  bound : Rat
  partition : IsPartition n k p
  obeys : P k p
  value_eq : f p = value
  bound_holds : ∀ k q, IsPartition n k q → P k q → f q ≤ bound

def readProof (step : Rat) (F : Form) (law : Law F.size P) (hasRules : Bool) :
    Reader {bound : Int // ∀ k p, IsPartition F.size k p → P k p → F.value p ≤ bound} := do
  if hasRules then
    unless ← accept "without-rules" do return ← readUnderRules step F law
  let ⟨bound, holds⟩ ← readFree (readHubsOrTree step) F
  return ⟨bound, fun _ p _ _ => holds p⟩

def run {f : (Nat → Nat) → Rat} (objective : Reader (Quadratic n f)) (law : Law n P) (hasRules : Bool) (k : Nat)
    (p : Nat → Nat) : Reader (Proven n f P k p) := do
  let ⟨F, offset, step, size_eq, positive, value_eq⟩ ← objective
  let ⟨partition⟩ ← testPartition n k p
  let ⟨obeys⟩ ← law.test k p
  let value := (F.contract k p).trace
  let ⟨bound, holds⟩ ← readProof step F (size_eq ▸ law) hasRules
  expect "end"
  expect ""
  return {
    value := offset + step * value / 2, bound := offset + step * bound / 2, partition, obeys
    value_eq := by
      rw [value_eq,
        show value = F.value p from Form.value_id.symm.trans (Form.value_contract (size_eq ▸ partition.below))]
    bound_holds := fun k q part rule => by
      have := Rat.mul_le_mul_of_nonneg_left
        (Rat.intCast_le_intCast.2 (holds k q (size_eq ▸ part) rule)) (Rat.le_of_lt positive)
      rw [value_eq]
      generalize step * (F.value q : Rat) = low, step * (bound : Rat) = high at this
      clear holds value_eq
      grind }

end Qmax.Checker
