import Qmax.Checker.Cases.Case

/-! Cases that evidently have no partition. -/

namespace Qmax.Checker.Case

variable {C : Case} {k a : Nat} {p : Nat → Nat} {c : Capacity}

/-- Whether the blocks below `n` that `a` may join make up its lack. It only spares `staysTooLight` the whole sum. -/
def makesUp (C : Case) (c : Capacity) (a : Nat) (lack : Int) : Nat → Bool
  | 0 => lack ≤ 0
  | b + 1 => lack ≤ 0 || C.makesUp c a (if b = a ∨ C.isApart a b then lack else lack - c.weight b) b

def staysTooLight (C : Case) (c : Capacity) (a : Nat) : Bool :=
  !C.makesUp c a (c.least - c.weight a) C.size
    && c.weight a + (∑ b ∈ others C.size a, if C.isApart a b then 0 else c.weight b) < c.least

theorem Has.not_staysTooLight (h : C.Has k p) (hc : c ∈ C.capacities) (ha : a < C.size) : ¬C.staysTooLight c a := by
  have least := (h.fits c hc).least_le _ (h.partition.below a ha)
  have partners : ∑ b ∈ others C.size a, c.weight b * together p a b
      ≤ ∑ b ∈ others C.size a, if C.isApart a b then 0 else c.weight b := sum_le fun b hb => by
    have hb : b < C.size := List.mem_range.1 (List.mem_filter.1 hb).1
    have := h.apart a ha b hb
    have := (h.fits c hc).nonneg b hb
    rw [mul_together]; grind
  rw [Capacity.load_own ha] at least
  simp only [staysTooLight, Bool.and_eq_true, decide_eq_true_eq]
  omega

def staysInPieces (C : Case) (a : Nat) : Bool := C.land.any fun L => L.isCut (fun b => !C.isApart a b) a a

theorem Has.not_staysInPieces (h : C.Has k p) (ha : a < C.size) : ¬C.staysInPieces a := by
  simp only [staysInPieces, Option.any_eq_true, not_exists, not_and]
  exact fun L hL => (h.connected L hL).not_isCut (fun b hb same => by have := h.apart a ha b hb; grind) rfl

def isEmpty (C : Case) : Bool :=
  C.size < C.fewest
    || C.most < C.size && (allBelow C.size fun a => allBelow a fun b => C.isApart b a)
    || !allBelow C.size fun a =>
      !C.isApart a a && !C.staysInPieces a && C.capacities.all fun c => c.weight a ≤ c.most && !C.staysTooLight c a

theorem Has.not_isEmpty (h : C.Has k p) : ¬C.isEmpty := by
  have := h.fewest_le
  have := h.le_most
  have := h.partition.count_le
  simp only [isEmpty, Bool.or_eq_true, not_or, Bool.not_eq_true', Bool.not_eq_false, Bool.and_eq_true, allBelow_iff,
    decide_eq_true_eq, List.all_eq_true]
  refine ⟨⟨by omega, fun ⟨many, apart⟩ => ?_⟩, fun a ha => ⟨⟨?_, ?_⟩, fun c hc => ⟨?_, ?_⟩⟩⟩
  · have := h.partition.le_count fun a ha b hb => h.apart b (by omega) a ha (apart a ha b hb)
    omega
  · simpa using h.apart a ha a ha
  · simpa using h.not_staysInPieces ha
  · exact Int.le_trans ((h.fits c hc).weight_le ha) ((h.fits c hc).le_most _ (h.partition.below a ha))
  · simpa using h.not_staysTooLight hc ha

end Qmax.Checker.Case
