import Qmax.Checker.Algebra.Table

/-!
An objective in whole numbers, on blocks numbered from 0: a symmetric matrix c, which is a sparse one less a null model
of low rank. A partition `p` gives each block a label. Its value is Σ c_ab over all ordered pairs of one label, a = b
included. So it is the trace plus twice the gain, which counts each pair a < b once.
-/

namespace Qmax.Checker

/-- x_ab -/
def together (p : Nat → Nat) (a b : Nat) : Int := if p a = p b then 1 else 0

theorem together_comm {p : Nat → Nat} {a b : Nat} : together p a b = together p b a := by grind [together]

@[simp] theorem together_self {p : Nat → Nat} {a : Nat} : together p a a = 1 := by simp [together]

theorem mul_together {p : Nat → Nat} {a b : Nat} {c : Int} : c * together p a b = if p a = p b then c else 0 := by
  grind [together]

def sumPairs (n : Nat) (f : Nat → Nat → Int) : Int := ∑ a < n, ∑ b < n, if a < b then f a b else 0

theorem sum_symmetric {n : Nat} {f : Nat → Nat → Int} (symm : ∀ a < n, ∀ b < n, f a b = f b a) :
    ∑ a < n, ∑ b < n, f a b = ∑ a < n, f a a + 2 * sumPairs n f := by
  have lower : sumPairs n f = ∑ a < n, ∑ b < n, if b < a then f b a else 0 := sum_comm
  have diagonal : ∑ a < n, f a a = ∑ a < n, ∑ b < n, if a = b then f a b else 0 :=
    sum_range_congr fun a ha => by rw [sum_at, if_pos ha]
  rw [Int.two_mul]
  conv => rhs; rhs; rhs; rw [lower]
  simp only [diagonal, sumPairs, ← sum_add]
  exact sum_range_congr fun a ha => sum_range_congr fun b hb => by have := symm a ha b hb; grind

/-- The term field_a · mass_b of a null model. -/
structure Term where
  field : Array Int
  mass : Array Int

def nullWeight (terms : List Term) (a b : Nat) : Int := ∑ t ∈ terms, entry t.field a * entry t.mass b

structure Form where
  size : Nat
  links : Table size
  terms : List Term
  symmetric : ∀ a < size, ∀ b < size, links.get a b - nullWeight terms a b = links.get b a - nullWeight terms b a

namespace Form

variable (F : Form)

/-- c_ab -/
def weight (a b : Nat) : Int := F.links.get a b - nullWeight F.terms a b

def value (p : Nat → Nat) : Int := ∑ a < F.size, ∑ b < F.size, F.weight a b * together p a b

def trace : Int := ∑ a < F.size, F.weight a a

def gain (p : Nat → Nat) : Int := sumPairs F.size fun a b => F.weight a b * together p a b

variable {F} {p q : Nat → Nat} {a b : Nat}

theorem weight_comm (ha : a < F.size) (hb : b < F.size) : F.weight a b = F.weight b a := F.symmetric a ha b hb

theorem value_eq_gain : F.value p = F.trace + 2 * F.gain p := by
  rw [value, sum_symmetric fun a ha b hb => by rw [weight_comm ha hb, together_comm]]
  simp [trace, gain]

theorem value_congr (h : ∀ a < F.size, ∀ b < F.size, (p a = p b ↔ q a = q b)) : F.value p = F.value q :=
  sum_range_congr fun a ha => sum_range_congr fun b hb => by simp only [together, h a ha b hb]

theorem value_id : F.value id = F.trace :=
  sum_range_congr fun a ha => by rw [sum_single ha (by grind [together])]; simp

/-! Contraction: block a becomes a member of block `into a`. -/

def gather (size count : Nat) (into : Nat → Nat) (v : Array Int) : Array Int :=
  tally count (List.range size) into (entry v)

def contractLinks (F : Form) (count : Nat) (into : Nat → Nat) : Table count :=
  .ofList count (F.links.entries.map fun e => (into e.1, into e.2.1, e.2.2))

def contractTerms (F : Form) (count : Nat) (into : Nat → Nat) : List Term :=
  F.terms.map fun t => ⟨gather F.size count into t.field, gather F.size count into t.mass⟩

theorem contracted_weight {count : Nat} {into : Nat → Nat} {i j : Nat} (hi : i < count) (hj : j < count) :
    (F.contractLinks count into).get i j - nullWeight (F.contractTerms count into) i j
      = ∑ a < F.size, ∑ b < F.size, if into a = i ∧ into b = j then F.weight a b else 0 := by
  have null : nullWeight (F.contractTerms count into) i j
      = ∑ a < F.size, ∑ b < F.size, if into a = i ∧ into b = j then nullWeight F.terms a b else 0 := by
    simp only [nullWeight, contractTerms, sum_map, gather, entry_tally hi, entry_tally hj, ← sum_ite,
      sum_comm (k := F.terms), sum_mul]
    simp only [mul_sum]
    exact sum_congr fun t _ => sum_congr fun a _ => sum_congr fun b _ => by grind
  simp only [null, contractLinks, Table.get_ofList hi, matrixOf, sum_map, Table.sum_entries, ← sum_sub, weight]
  exact sum_congr fun a _ => sum_congr fun b _ => by grind

def contract (F : Form) (count : Nat) (into : Nat → Nat) : Form where
  size := count
  links := F.contractLinks count into
  terms := F.contractTerms count into
  symmetric i hi j hj := by
    rw [contracted_weight hi hj, contracted_weight hj hi, sum_comm]
    exact sum_range_congr fun a ha => sum_range_congr fun b hb => by simp only [weight_comm ha hb, and_comm]

theorem value_contract {count : Nat} {into : Nat → Nat} (below : ∀ a < F.size, into a < count) :
    (F.contract count into).value q = F.value fun a => q (into a) := by
  have spread : (F.contract count into).value q = ∑ i < count, ∑ j < count,
      ∑ a < F.size, ∑ b < F.size, if into a = i ∧ into b = j then F.weight a b * together q i j else 0 :=
    sum_range_congr fun i hi => sum_range_congr fun j hj => by
      rw [show (F.contract count into).weight i j = _ from contracted_weight hi hj]
      simp only [sum_mul]
      exact sum_congr fun a _ => sum_congr fun b _ => by grind
  rw [spread, sum_congr fun i _ => sum_comm, sum_comm]
  refine sum_range_congr fun a ha => ?_
  rw [sum_congr fun i _ => sum_comm, sum_comm]
  refine sum_range_congr fun b hb => ?_
  rw [sum_single (below a ha) fun i _ _ => sum_eq_zero (by grind), sum_single (below b hb) (by grind)]
  simp [together]

end Form

end Qmax.Checker
