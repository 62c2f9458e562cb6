import Qmax.Checker.Cases.Land
import Qmax.Checker.Problems.Objectives

/-! Each rule, as a test of the given partition and as what it demands of the first case. -/

namespace Qmax.Checker

variable {n k : Nat} {p : Nat → Nat} {P R : Nat → (Nat → Nat) → Prop}

structure Demands where
  fewest : Nat
  most : Nat
  joined : List (Nat × Nat)
  apart : List (Nat × Nat)
  fixed : List Nat
  capacities : List Capacity
  land : Option Land

structure Demands.Hold (D : Demands) (n k : Nat) (p : Nat → Nat) : Prop where
  fewest_le : D.fewest ≤ k
  le_most : k ≤ D.most
  joined : Keeps p D.joined
  apart : Separates p D.apart
  fixed : ∀ a ∈ D.fixed, ∀ b ∈ D.fixed, a ≠ b → p a ≠ p b
  fits : ∀ c ∈ D.capacities, c.Holds n k p
  connected : ∀ L ∈ D.land, L.Holds n p

/-- The rule `P` on a partition's number of communities and its labels. -/
structure Law (n : Nat) (P : Nat → (Nat → Nat) → Prop) where
  test : (k : Nat) → (p : Nat → Nat) → Reader (PLift (P k p))
  impose : (D : Demands) → Reader {E : Demands // ∀ k p, IsPartition n k p → P k p → D.Hold n k p → E.Hold n k p}

namespace Law

def broken := "the partition breaks the constraints"

def and (first : Law n P) (second : Law n R) : Law n fun k p => P k p ∧ R k p where
  test k p := do return ⟨(← first.test k p).down, (← second.test k p).down⟩
  impose D := do
    let ⟨D, toFirst⟩ ← first.impose D
    let ⟨D, toSecond⟩ ← second.impose D
    return ⟨D, fun k p part both h => toSecond k p part both.2 (toFirst k p part both.1 h)⟩

def testEach {ρ : Type} {P : ρ → Prop} {goal : Prop} (test : (r : ρ) → Reader (PLift (P r))) :
    (rules : List ρ) → ((∀ r ∈ rules, P r) → goal) → Reader (PLift goal)
  | [], finish => pure ⟨finish nofun⟩
  | r :: rules, finish => do
    let ⟨holds⟩ ← test r
    testEach test rules fun rest => finish (List.forall_mem_cons.2 ⟨holds, rest⟩)

def all {ρ : Type} {P : ρ → Nat → (Nat → Nat) → Prop} (law : (r : ρ) → Law n (P r)) (rules : List ρ) :
    Law n fun k p => ∀ r ∈ rules, P r k p where
  test k p := testEach (fun r => (law r).test k p) rules id
  impose D := rules.attach.foldlM (init := ⟨D, fun _ _ _ _ h => h⟩) fun ⟨D, before⟩ ⟨r, hr⟩ => do
    let ⟨D, after⟩ ← (law r).impose D
    return ⟨D, fun k p part all h => after k p part (all r hr) (before k p part all h)⟩

def atMost (K : Nat) : Law n fun k _ => k ≤ K where
  test _ _ := require _ broken
  impose D := pure ⟨{ D with most := min D.most K },
    fun _ _ _ rule h => { h with le_most := Nat.le_min.2 ⟨h.le_most, rule⟩ }⟩

def atLeast (K : Nat) : Law n fun k _ => K ≤ k where
  test _ _ := require _ broken
  impose D :=
    pure ⟨{ D with fewest := max D.fewest K },
      fun _ _ _ rule h => { h with fewest_le := Nat.max_le.2 ⟨h.fewest_le, rule⟩ }⟩

def mustLink (a b : Nat) : Law n fun _ p => p a = p b where
  test _ _ := require _ broken
  impose D :=
    pure ⟨{ D with joined := (a, b) :: D.joined },
      fun _ _ _ rule h => { h with joined := List.forall_mem_cons.2 ⟨rule, h.joined⟩ }⟩

def cannotLink (a b : Nat) : Law n fun _ p => p a ≠ p b where
  test _ _ := require _ broken
  impose D :=
    pure ⟨{ D with apart := (a, b) :: D.apart },
      fun _ _ _ rule h => { h with apart := List.forall_mem_cons.2 ⟨rule, h.apart⟩ }⟩

def fixed (groups : List (List Nat)) : Law n fun _ p =>
    (∀ g ∈ groups, ∀ a ∈ g, ∀ b ∈ g, p a = p b) ∧ groups.Pairwise fun g h => ∀ a ∈ g, ∀ b ∈ h, p a ≠ p b where
  test _ p := do
    let ⟨alike, once⟩ := (← require ((groups.all fun g => g.all (p · = p (g.headD 0)))
      ∧ distinct (groups.map fun g => p (g.headD 0))) broken).down
    have alike : ∀ g ∈ groups, ∀ a ∈ g, p a = p (g.headD 0) := by
      simpa only [List.all_eq_true, decide_eq_true_eq] using alike
    return ⟨fun g hg a ha b hb => (alike g hg a ha).trans (alike g hg b hb).symm,
      (List.pairwise_map.1 (nodup_of_distinct once)).imp_of_mem fun hg hh differ a ha b hb => by
        rwa [alike _ hg a ha, alike _ hh b hb]⟩
  impose D := pure ⟨
    { D with
      joined := (groups.flatMap fun g => g.map (·, g.headD 0)) ++ D.joined
      fixed := groups.filterMap List.head? },
    fun _ p _ rule h => { h with
      joined := List.forall_mem_append.2 ⟨List.forall_mem_flatMap.2 fun g hg => List.forall_mem_map.2 fun a ha =>
        rule.1 g hg a ha _ (by cases g <;> simp_all), h.joined⟩
      fixed := by
        have heads : (groups.filterMap List.head?).Pairwise fun a b => a ≠ b → p a ≠ p b :=
          rule.2.filterMap _ fun _ _ apart a ha b hb _ => apart a (List.mem_of_head? ha) b (List.mem_of_head? hb)
        exact fun a ha b hb => List.Pairwise.forall_of_forall_of_flip (fun _ _ differ => (differ rfl).elim) heads
          (heads.imp fun apart differ => (apart differ.symm).symm) ha hb }⟩

end Law

/-- Limits on the same loads become one capacity. -/
def Demands.limit (D : Demands) (c : Capacity) : Demands :=
  { D with capacities :=
    if D.capacities.any (·.weights = c.weights) then
      D.capacities.map fun d => if d.weights = c.weights then ⟨d.weights, max d.least c.least, min d.most c.most⟩ else d
    else D.capacities ++ [c] }

theorem Demands.Hold.limit {D : Demands} {c : Capacity} (h : D.Hold n k p) (fits : c.Holds n k p) :
    (D.limit c).Hold n k p := by
  refine { h with fits := ?_ }
  simp only [Demands.limit]
  split
  · refine List.forall_mem_map.2 fun d hd => ?_
    have old := h.fits d hd
    split
    next same =>
      have loads : ∀ l, c.load n p l = d.load n p l := by simp [Capacity.load, Capacity.weight, same]
      exact ⟨old.nonneg,
        fun l hl => Int.max_le.2 ⟨old.least_le l hl, (loads l ▸ fits.least_le l hl : _ ≤ d.load n p l)⟩,
        fun l hl => Int.le_min.2 ⟨old.le_most l hl, (loads l ▸ fits.le_most l hl : d.load n p l ≤ _)⟩⟩
    next => exact old
  · exact List.forall_mem_append.2 ⟨h.fits, List.forall_mem_singleton.2 fits⟩

def weightOf (n : Nat) (w : Nat → Rat) (p : Nat → Nat) (l : Nat) : Rat := ∑ i < n, if p i = l then w i else 0

/-- A rule that each community's weight passes `allows`, which bounds it in whole loads by `least` and `most`. -/
def Law.weight (w : Nat → Rat) (allows : Rat → Prop) [DecidablePred allows] (least most : Rat → Option Int)
    (bounds : ∀ unit (load : Int), 0 < unit → allows (unit * load) →
      (∀ L ∈ least unit, L ≤ load) ∧ ∀ U ∈ most unit, load ≤ U) :
    Law n fun k p => ∀ l < k, allows (weightOf n w p l) where
  test k p := do
    let weights := tally k (List.range n) p w
    let ⟨h⟩ ← require (allBelow k fun l => allows (entry weights l)) Law.broken
    return ⟨fun l hl => by
      simpa only [weights, entry_tally hl, decide_eq_true_eq, weightOf] using allBelow_iff.1 h l hl⟩
  impose D := do
    let W ← Loads.of (n := n) (u := w) (tabulate n w) fun _ hi => (entry_tabulate hi).symm
    let total := ∑ i < n, entry W.values i
    let ⟨nonneg, _⟩ := (← require ((allBelow n (0 ≤ entry W.values ·)) ∧ 0 < total ∧ total ≤ 2 ^ 49)
      "the node weights are negative, add up to 0, or have too many digits").down
    have nonneg : ∀ i < n, 0 ≤ entry W.values i := by simpa using nonneg
    let c : Capacity := ⟨W.values, max 0 ((least W.unit).getD 0), min total ((most W.unit).getD total)⟩
    return ⟨D.limit c, fun k p _ rule h => h.limit <| by
      have each : ∀ l < k, c.least ≤ c.load n p l ∧ c.load n p l ≤ c.most := fun l hl => by
        have scaled : weightOf n w p l = W.unit * c.load n p l := by
          rw [Capacity.load, cast_sum, mul_sum]
          exact sum_range_congr fun i hi => by split <;> simp [W.eq i hi, c, Capacity.weight]
        have limits := bounds _ _ W.positive (scaled ▸ rule l hl)
        have low : 0 ≤ c.load n p l := sum_nonneg fun i hi => by split; exact nonneg i (List.mem_range.1 hi); omega
        have high : c.load n p l ≤ total := sum_range_le fun i hi => by split; exact Int.le_refl _; exact nonneg i hi
        generalize c.load n p l = load at limits low high
        simp only [c]
        generalize least W.unit = L, most W.unit = U at limits
        cases L <;> cases U <;> simp at limits ⊢ <;> omega
      exact ⟨nonneg, fun l hl => (each l hl).1, fun l hl => (each l hl).2⟩⟩

def Law.minWeight (w : Nat → Rat) (L : Rat) : Law n fun k p => ∀ l < k, L ≤ weightOf n w p l :=
  .weight w (L ≤ ·) (fun unit => (L / unit).ceil) (fun _ => none) fun unit load positive rule => ⟨fun _ h => by
    cases h
    rwa [Rat.ceil_le_iff, ← Rat.not_lt, Rat.lt_div_iff' positive, Rat.not_lt], nofun⟩

def Law.maxWeight (w : Nat → Rat) (U : Rat) : Law n fun k p => ∀ l < k, weightOf n w p l ≤ U :=
  .weight w (· ≤ U) (fun _ => none) (fun unit => (U / unit).floor) fun unit load positive rule => ⟨nofun, fun _ h => by
    cases h
    rwa [Rat.le_floor_iff, ← Rat.not_lt, Rat.div_lt_iff' positive, Rat.not_lt]⟩

def Reaches (edges : Edges) (p : Nat → Nat) (i j : Nat) : Prop :=
  i = j ∨ Relation.TransGen (fun a b => isAdjacent edges a b ∧ p a = p b) i j

theorem Reaches.step {edges : Edges} {i a b : Nat} (h : Reaches edges p i a) (adjacent : isAdjacent edges a b)
    (same : p a = p b) : Reaches edges p i b :=
  .inr (h.elim (fun start => .single (start ▸ ⟨adjacent, same⟩)) (.tail · ⟨adjacent, same⟩))

def Law.connected (edges : Edges) : Law n fun _ p => ∀ i < n, ∀ j < n, p i = p j → Reaches edges p i j where
  test k p := do
    let inside := (edges.filter fun e => p e.1 = p e.2.1).map fun e => (e.1, e.2.1)
    let J ← join n inside
    let pieces := n.fold (fun i _ pieces => pieces.setIfInBounds (p i) (J.into i)) (Array.replicate k 0)
    let ⟨h⟩ ← require (allBelow n fun i => J.into i = pieces.getD (p i) 0) Law.broken
    return ⟨fun i hi j hj same => by
      have piece := fun i hi => of_decide_eq_true (allBelow_iff.1 h i hi)
      classical
      have keeps : Keeps (fun a => if Reaches edges p i a then 0 else 1) inside := List.forall_mem_map.2 fun e he => by
        have ⟨he, same⟩ := List.mem_filter.1 he
        have same := of_decide_eq_true same
        have both : Reaches edges p i e.1 ↔ Reaches edges p i e.2.1 :=
          ⟨(·.step (List.any_eq_true.2 ⟨e, he, by simp⟩) same),
            (·.step (List.any_eq_true.2 ⟨e, he, by simp⟩) same.symm)⟩
        simp only [both]
      have ofJ := J.same _ keeps j hj
      rw [piece j hj, ← same, ← piece i hi, J.same _ keeps i hi, if_pos (.inl rfl)] at ofJ
      exact Classical.byContradiction fun unreached => by simp [unreached] at ofJ⟩
  impose D := do
    let ⟨below⟩ ← inRange n edges
    let L : Land := ⟨n, edges.map fun e => (e.1, e.2.1), .range n⟩
    return ⟨{ D with land := L }, fun k p _ rule h => by
      refine { h with connected := fun _ isL => ?_ }
      cases isL
      have blocks : ∀ u < n, L.block u = u := fun u hu => by simp [L, Land.block, hu]
      refine ⟨fun u hu => (blocks u hu).symm ▸ hu, List.forall_mem_map.2 below, fun q steady u hu v hv same => ?_⟩
      have along : ∀ a b, isAdjacent edges a b ∧ p a = p b → q a = q b := fun a b ⟨adjacent, same⟩ => by
        obtain ⟨e, he, ends⟩ := List.any_eq_true.1 adjacent
        have := steady _ (List.mem_map_of_mem he)
        rw [blocks _ (below e he).1, blocks _ (below e he).2] at this
        clear steady blocks rule below
        grind
      rw [blocks u hu, blocks v hv] at same
      obtain rfl | path := rule u hu v hv same
      · rfl
      clear same hv
      induction path with
      | single step => exact along _ _ step
      | tail _ step ih => exact ih.trans (along _ _ step)⟩

end Qmax.Checker
