import Qmax.Checker.Algebra.Table

/-!
The blocks that may still join a set, each with its gain, which is its weight to the set plus its surcharge. The
search spends its time in these loops, so a candidate is one 32-bit word, which an array holds without a box.
-/

namespace Qmax.Checker.Communities

/-- 128 (gain + 2²⁴) + block -/
structure Candidate where
  word : UInt32

/-- For each block, what to add to its candidate's word. -/
abbrev Increments := Vector UInt32 128

def Increments.of (f : Nat → Int) : Increments := .ofFn fun b => .ofNat (128 * f b % 2 ^ 32).toNat

namespace Candidate

@[inline] def ofBlock (a gain : Nat) : Candidate := ⟨0x80000000 + .ofNat (128 * gain + a)⟩

@[inline] def block (x : Candidate) : Nat := (x.word % 128).toNat

/-- The gain plus 2²⁴. -/
@[inline] def raised (x : Candidate) : UInt32 := x.word / 128

@[inline] def gain (x : Candidate) : Int := x.raised.toNat - 0x1000000

variable {x : Candidate}

theorem block_eq : x.block = x.word.toNat % 128 := UInt32.toNat_mod ..

theorem gain_eq : x.gain = (x.word.toNat / 128 : Nat) - 0x1000000 := by rw [gain, raised, UInt32.toNat_div]; rfl

theorem block_lt : x.block < 128 := by rw [block_eq]; omega

@[inline] def add (row : Increments) (x : Candidate) : Candidate := ⟨x.word + row[x.block]'block_lt⟩

theorem ofBlock_eq {a gain : Nat} (below : a < 128) (small : gain ≤ 65536) :
    (ofBlock a gain).block = a ∧ (ofBlock a gain).gain = gain := by
  simp only [block_eq, gain_eq, ofBlock, UInt32.toNat_add, UInt32.toNat_ofNat', UInt32.reduceToNat]
  omega

theorem add_eq {f : Nat → Int} (small : (x.gain + f x.block).natAbs < 2 ^ 24) :
    (x.add (.of f)).block = x.block ∧ (x.add (.of f)).gain = x.gain + f x.block := by
  have word : (x.add (.of f)).word.toNat = (x.word.toNat + (128 * f x.block % 2 ^ 32).toNat % 2 ^ 32) % 2 ^ 32 := by
    simp only [add, Increments.of, Vector.getElem_ofFn, UInt32.toNat_add, UInt32.toNat_ofNat']
  generalize f x.block = w at *
  simp only [block_eq, gain_eq] at small ⊢
  have : ((x.add (.of f)).word.toNat : Int) = x.word.toNat + 128 * w := by omega
  clear word; omega

@[inline] def positivePart (x : Candidate) : UInt64 := (max x.raised 0x1000000).toUInt64 - 0x1000000

theorem positivePart_eq : x.positivePart.toNat = max 0 x.gain ∧ x.positivePart.toNat < 2 ^ 32 := by
  have := x.raised.toNat_lt
  have larger : max x.raised 0x1000000 = if x.raised ≤ 0x1000000 then 0x1000000 else x.raised := rfl
  simp only [positivePart, gain, larger, UInt32.le_iff_toNat_le, UInt64.toNat_sub, UInt32.toNat_toUInt64]
  split <;> simp only [UInt32.reduceToNat, UInt64.reduceToNat] at * <;> omega

end Candidate

variable {K : Array Candidate} {row : Increments}

/-- The sum of the positive gains, once a row is added. -/
def positiveGains (K : @& Array Candidate) (row : @& Increments) : UInt64 :=
  K.foldl (fun total x => total + (x.add row).positivePart) 0

theorem positiveGains_eq (few : K.size ≤ 128) :
    (positiveGains K row).toNat = ∑ x ∈ (K.toList.map (·.add row)), max 0 x.gain := by
  have general : ∀ (l : List Candidate) (start : UInt64), start.toNat + l.length * 2 ^ 32 < 2 ^ 64 →
      (l.foldl (fun total x => total + (x.add row).positivePart) start).toNat
        = start.toNat + ∑ x ∈ l, max 0 (x.add row).gain := by
    intro l
    induction l with
    | nil => simp
    | cons x l ih =>
      intro start fits
      have := (x.add row).positivePart_eq
      rw [List.length_cons] at fits
      rw [List.foldl_cons, ih, sum_cons] <;> rw [UInt64.toNat_add] <;> omega
  rw [positiveGains, ← Array.foldl_toList, general, sum_map] <;> simp; omega

/-- Adds a row, and keeps the candidates whose gain is then at least `least` − 2²⁴. -/
def keepFrom (K : @& Array Candidate) (row : @& Increments) (least : UInt32) : Array Candidate :=
  K.foldl (fun kept x => if least ≤ (x.add row).raised then kept.push (x.add row) else kept) (.emptyWithCapacity K.size)

/-- Adds a row, and drops the candidates whose gain would use up a positive slack. -/
@[inline] def affordable (K : Array Candidate) (row : Increments) (slack : Int) : Array Candidate :=
  keepFrom K row (.ofNat (0x1000000 - (slack - 1).toNat))

theorem affordable_eq {slack : Int} (positive : 0 < slack) :
    (affordable K row slack).toList = (K.toList.map (·.add row)).filter fun x => 0 < slack + x.gain := by
  have general : ∀ (least : UInt32) (l : List Candidate) (start : Array Candidate),
      (l.foldl (fun kept x => if least ≤ (x.add row).raised then kept.push (x.add row) else kept) start).toList
        = start.toList ++ (l.map (·.add row)).filter (least ≤ ·.raised) := by
    intro least l
    induction l with
    | nil => simp
    | cons x l ih => intro start; by_cases kept : least ≤ (x.add row).raised <;> simp [ih, kept]
  rw [affordable, keepFrom, ← Array.foldl_toList, general]
  refine List.filter_congr fun x _ => decide_eq_decide.2 ?_
  rw [UInt32.le_iff_toNat_le, UInt32.toNat_ofNat', Candidate.gain]
  omega

theorem size_affordable {slack : Int} (positive : 0 < slack) : (affordable K row slack).size ≤ K.size := by
  rw [← Array.length_toList, affordable_eq positive]
  exact Nat.le_trans (List.length_filter_le ..) (by simp)

/-- The place of the greatest gain plus preference. Any place would be sound, so nothing is proven of it. -/
def favourite (K : @& Array Candidate) (preferences : @& Increments) (i : Nat := 0) (best : UInt32 := 0) : Nat :=
  if h : i < K.size then favourite K preferences (i + 1) (max best ((K[i].add preferences).raised * 128 + .ofNat i))
  else (best % 128).toNat

@[inline] def remove (K : Array Candidate) (i : Fin K.size) : Array Candidate :=
  (K.swap i (K.size - 1) i.isLt (Nat.sub_one_lt_of_lt i.isLt)).pop

theorem size_remove {i : Fin K.size} : (remove K i).size < K.size := by
  simpa [remove] using Nat.sub_one_lt_of_lt i.isLt

theorem remove_perm (i : Fin K.size) : K.toList.Perm (K[i] :: (remove K i).toList) := by
  have last := Nat.sub_one_lt_of_lt i.isLt
  have swapped : K.swap i (K.size - 1) = (remove K i).push K[i] := by
    refine Array.ext (by simp [remove]; omega) fun j _ _ => ?_
    simp only [remove, Array.getElem_push]; grind
  refine (Array.swap_perm i.isLt last).toList.symm.trans ?_
  rw [swapped, Array.toList_push]
  exact List.perm_append_singleton ..

end Qmax.Checker.Communities
