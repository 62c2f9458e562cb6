import Qmax.Checker.Cases.Land

/-! A case is a set of partitions of some blocks. Each step of a tree gives a number together with the proof that it
bounds the values in a case. -/

namespace Qmax.Checker

structure Case where
  form : Form
  names : Names
  /-- Pairs with the lower block first. A block that is apart from itself leaves no partition. -/
  apart : Std.HashSet (Nat × Nat)
  /-- Blocks of which no two are together. -/
  fixed : Std.HashSet Nat
  fewest : Nat
  most : Nat
  /-- The sizes come first. -/
  capacities : List Capacity
  land : Option Land

/-- A bound of `none` says that there is no partition. -/
def Within (value : Int) : Option Int → Prop
  | none => False
  | some bound => value ≤ bound

def higher : Option Int → Option Int → Option Int
  | some a, some b => some (max a b)
  | a, none => a
  | none, b => b

@[simp] theorem within_higher {v : Int} {a b : Option Int} : Within v (higher a b) ↔ Within v a ∨ Within v b := by
  cases a <;> cases b <;> simp [higher, Within]; omega

namespace Case

abbrev size (C : Case) : Nat := C.form.size

def isApart (C : Case) (a b : Nat) : Bool :=
  C.apart.contains (min a b, max a b)
    || a != b && (C.fixed.contains a && C.fixed.contains b
      || C.capacities.any fun c => c.most < c.weight a + c.weight b)

/-- The case has the partition `p` into `k` communities. -/
structure Has (C : Case) (k : Nat) (p : Nat → Nat) : Prop where
  partition : IsPartition C.size k p
  fewest_le : C.fewest ≤ k
  le_most : k ≤ C.most
  apart : ∀ a < C.size, ∀ b < C.size, C.isApart a b → p a ≠ p b
  fits : ∀ c ∈ C.capacities, c.Holds C.size k p
  connected : ∀ L ∈ C.land, L.Holds C.size p

abbrev Bound (C : Case) := {bound : Option Int // ∀ k p, C.Has k p → Within (C.form.value p) bound}

variable {C : Case} {k a b : Nat} {p : Nat → Nat}

theorem isApart_comm : C.isApart a b = C.isApart b a := by
  simp only [isApart, Nat.min_comm a, Nat.max_comm a, bne_comm (a := a), Bool.and_comm (C.fixed.contains a),
    Int.add_comm (Capacity.weight _ a)]

/-- The pairs that are too heavy need no proof of their own. -/
theorem apart_of_listed (part : IsPartition C.size k p) (fits : ∀ c ∈ C.capacities, c.Holds C.size k p)
    (listed : ∀ e ∈ C.apart, e.1 ≤ e.2 → e.2 < C.size → p e.1 ≠ p e.2)
    (fixed : ∀ a ∈ C.fixed, ∀ b ∈ C.fixed, a < C.size → b < C.size → a ≠ b → p a ≠ p b) :
    ∀ a < C.size, ∀ b < C.size, C.isApart a b → p a ≠ p b := by
  intro a ha b hb h same
  simp [isApart] at h
  obtain h | ⟨differ, h | ⟨c, hc, heavy⟩⟩ := h
  · have := listed _ h (by simp only; omega) (by simp only; omega)
    clear listed fixed; grind
  · exact fixed a h.1 b h.2 ha hb differ same
  · have := (fits c hc).pair_le part ha hb differ same
    omega

theorem Has.listed (h : C.Has k p) : ∀ e ∈ C.apart, e.1 ≤ e.2 → e.2 < C.size → p e.1 ≠ p e.2 := fun e he order below =>
  h.apart _ (by omega) _ below (by simp [isApart, Nat.min_eq_left order, Nat.max_eq_right order, he])

theorem Has.fixed (h : C.Has k p) : ∀ a ∈ C.fixed, ∀ b ∈ C.fixed, a < C.size → b < C.size → a ≠ b → p a ≠ p b :=
  fun a fa b fb ha hb differ => h.apart a ha b hb (by simp [isApart, fa, fb, differ])

def block (C : Case) : Reader (Fin C.size) := C.names.read C.size

/-- A capacity that all partitions of the case respect. -/
abbrev Limit (C : Case) := {c : Capacity // ∀ k p, C.Has k p → c.Holds C.size k p}

def limit (C : Case) (index : Nat) : Reader C.Limit := do
  let ⟨h⟩ ← require (index < C.capacities.length) "there is no limit on weights"
  return ⟨C.capacities[index], fun _ _ has => has.fits _ (List.getElem_mem h)⟩

end Case

end Qmax.Checker
