import Qmax.Checker.Algebra.Table

/-! A set of blocks below 128, in two machine words. -/

namespace Qmax.Checker.Communities

def countBits (width x : Nat) : Nat := (List.range width).countP x.testBit

def bitsOfByte : Vector Nat 256 := .ofFn (countBits 8 ·)

/-- The number of ones in the lowest bytes of a word. -/
@[irreducible] def ones (x : UInt64) (bytes : Nat) (before : Nat := 0) : Nat :=
  match bytes with
  | 0 => before
  | bytes + 1 => ones (x >>> 8) bytes (before + bitsOfByte[x.toUInt8.toNat]'x.toUInt8.toNat_lt)

theorem ones_eq {x : UInt64} {bytes before : Nat} : ones x bytes before = before + countBits (8 * bytes) x.toNat := by
  induction bytes generalizing x before with
  | zero => rw [ones]; rfl
  | succ bytes ih =>
    rw [ones, ih, Nat.mul_succ, Nat.add_comm _ 8, Nat.add_assoc]
    simp only [bitsOfByte, Vector.getElem_ofFn, countBits, List.range_add, List.countP_append, List.countP_map]
    congr 2 <;> refine List.countP_congr fun a ha => ?_
    · rw [UInt64.toNat_toUInt8, Nat.testBit_mod_two_pow]; simp [List.mem_range.1 ha]
    · simp

structure Blocks where
  (low high : UInt64)

namespace Blocks

def has (A : Blocks) (a : Nat) : Bool := if a < 64 then A.low.toBitVec.getLsbD a else A.high.toBitVec.getLsbD (a - 64)

def empty : Blocks := ⟨0, 0⟩

@[inline] def insert (A : Blocks) (a : Nat) : Blocks :=
  if a < 64 then ⟨A.low ||| 1 <<< a.toUInt64, A.high⟩ else ⟨A.low, A.high ||| 1 <<< (a - 64).toUInt64⟩

def ofList (members : List Nat) : Blocks := members.foldr (fun a A => A.insert a) empty

@[inline] def inter (A B : Blocks) : Blocks := ⟨A.low &&& B.low, A.high &&& B.high⟩

@[inline] def diff (A B : Blocks) : Blocks := ⟨A.low &&& ~~~B.low, A.high &&& ~~~B.high⟩

@[inline] def avoids (A B : Blocks) : Bool := A.low &&& B.low ||| A.high &&& B.high = 0

@[inline] def count (A : Blocks) : Nat := ones A.high 8 (ones A.low 8)

/-- Σ f over the set. -/
def total (A : Blocks) (f : Nat → Int) : Int := ∑ a < 128, if A.has a then f a else 0

variable {A B : Blocks} {a b : Nat} {f : Nat → Int} {most : Int}

theorem lt_of_has (h : A.has a) : a < 128 := by
  unfold has at h
  split at h <;> have := BitVec.lt_of_getLsbD h <;> omega

@[simp] theorem has_empty : empty.has a = false := by simp [has, empty]

theorem has_insert (below : b < 128) : (A.insert b).has a ↔ a = b ∨ A.has a := by
  have bit : ∀ i < 64, ∀ j, ((1 : UInt64) <<< i.toUInt64).toBitVec.getLsbD j = decide (j = i) := fun i hi j => by
    have : i % 2 ^ 64 % 64 = i := by omega
    simp [this]; grind
  rw [insert, has, has]
  by_cases low : b < 64 <;> simp only [low, if_true, if_false, UInt64.toBitVec_or, BitVec.getLsbD_or] <;>
    rw [bit _ (by omega)] <;> clear bit <;> grind

theorem has_ofList {members : List Nat} (below : ∀ b ∈ members, b < 128) : (ofList members).has a ↔ a ∈ members := by
  induction members with
  | nil => simp [ofList]
  | cons b members ih =>
    rw [List.forall_mem_cons] at below
    rw [List.mem_cons, ← ih below.2]
    exact has_insert below.1

@[simp] theorem has_inter : (A.inter B).has a = (A.has a && B.has a) := by
  unfold has inter; split <;> simp only [UInt64.toBitVec_and, BitVec.getLsbD_and]

@[simp] theorem has_diff : (A.diff B).has a = (A.has a && !B.has a) := by
  have word : ∀ (x y : UInt64) i, (x &&& ~~~y).toBitVec.getLsbD i = (x.toBitVec.getLsbD i && !y.toBitVec.getLsbD i) :=
    fun x y i => by
      have := @BitVec.lt_of_getLsbD _ x.toBitVec i
      simp only [UInt64.toBitVec_and, BitVec.getLsbD_and, UInt64.toBitVec_not, BitVec.getLsbD_not]; grind
  unfold has diff; split <;> exact word ..

theorem avoids_iff : A.avoids B ↔ ∀ a, A.has a → B.has a = false := by
  simp only [avoids, decide_eq_true_eq, ← UInt64.toBitVec_inj, BitVec.eq_of_getLsbD_eq_iff, UInt64.toBitVec_or,
    UInt64.toBitVec_and, BitVec.getLsbD_or, BitVec.getLsbD_and, UInt64.toBitVec_zero, BitVec.getLsbD_zero]
  refine ⟨fun h a ha => ?_, fun h i hi => ?_⟩
  · have := lt_of_has ha
    have := h a
    have := h (a - 64)
    clear h; grind [has]
  · have low := h i
    have high := h (i + 64)
    simp only [has, if_pos hi, if_neg (Nat.not_lt.2 (Nat.le_add_left 64 i)), Nat.add_sub_cancel] at low high
    clear h; grind

theorem count_eq : A.count = (List.range 128).countP A.has := by
  have low : (List.range 64).countP A.has = countBits 64 A.low.toNat :=
    List.countP_congr fun a ha => by rw [has, if_pos (List.mem_range.1 ha)]; rfl
  have high : (List.range 64).countP (A.has ∘ (64 + ·)) = countBits 64 A.high.toNat :=
    List.countP_congr fun a _ => by rw [Function.comp, has, if_neg (by omega), Nat.add_sub_cancel_left]; rfl
  rw [List.range_add (n := 64) (m := 64), List.countP_append, List.countP_map, low, high]
  simp only [count, ones_eq, Nat.zero_add, Nat.reduceMul]

theorem count_pos (h : A.has a) : 0 < A.count :=
  count_eq ▸ List.countP_pos_iff.2 ⟨a, List.mem_range.2 (lt_of_has h), h⟩

theorem count_split (A B : Blocks) : A.count = (A.inter B).count + (A.diff B).count := by
  simp only [count_eq]
  induction List.range 128 with
  | nil => rfl
  | cons a l ih => simp only [List.countP_cons, has_inter, has_diff]; grind

theorem count_diff : A.count - (A.inter B).count = (A.diff B).count := by
  have := A.count_split B; omega

theorem total_split (A B : Blocks) : A.total f = (A.inter B).total f + (A.diff B).total f := by
  simp only [total, ← sum_add, has_inter, has_diff]
  exact sum_congr (by grind)

theorem total_le (h : ∀ a, A.has a → f a ≤ most) : A.total f ≤ A.count * most := by
  rw [total, ← sum_filter, count_eq, List.countP_eq_length_filter, ← sum_const]
  exact sum_le fun a ha => h a (List.mem_filter.1 ha).2

end Blocks

end Qmax.Checker.Communities
