import Qmax.Checker.Communities.Candidates
import Qmax.Checker.Communities.Surcharges

/-!
Lists every set of blocks whose weight exceeds its prices. Each block in turn grows into sets S, with the blocks before
it as candidates. The earlier turns have left surcharges M, which bound the profit of each set T of those. So S ∪ T has
at most profit(S) + M.flat plus the candidates' positive gains, and that sum is the slack of S.
-/

namespace Qmax.Checker.Communities

theorem sum_perm {ι : Type} {l k : List ι} {f : ι → Int} (h : l.Perm k) : sum l f = sum k f := by
  induction h <;> simp_all only [sum_cons, Int.add_left_comm]

theorem sum_le_of_subset {l k : List Nat} {f : Nat → Int} (distinct : l.Nodup) (within : l ⊆ k)
    (nonneg : ∀ a, 0 ≤ f a) : sum l f ≤ sum k f := by
  induction l generalizing k with
  | nil => exact sum_nonneg fun a _ => nonneg a
  | cons a l ih =>
    rw [List.nodup_cons] at distinct
    rw [sum_perm (List.perm_cons_erase (within List.mem_cons_self)), sum_cons, sum_cons]
    exact Int.add_le_add_left (ih distinct.2 fun b hb =>
      (List.mem_erase_of_ne (ne_of_mem_of_not_mem hb distinct.1)).2 (within (List.mem_cons_of_mem _ hb))) _

/-- Rounded weights, prices, and the limits on a set's size. -/
structure Pricing where
  weight : Nat → Nat → Int
  rows : Vector Increments 128
  preferences : Increments
  prices : Array Int
  /-- It is added to each price. -/
  extra : Int
  sizes : Array Int
  (least most : Int)
  rows_eq : rows = .ofFn fun a => .of (weight a)
  weight_comm : ∀ a b, weight a b = weight b a
  weight_self : ∀ a, weight a a = 0
  weight_small : ∀ a b, (weight a b).natAbs ≤ 2 ^ 16

/-- Sets, with their profits. -/
abbrev Found := List (List Nat × Int)

@[irreducible] def isWorthATask (S : @& List Nat) (K : @& Array Candidate) : Bool := S matches [_] && 48 ≤ K.size

namespace Pricing

variable (Q : Pricing)

-- These borrow, since a count of references to what threads share would be dear.
@[noinline] def price (Q : @& Pricing) (a : @& Nat) : Int := entry Q.prices a + Q.extra

@[noinline] def size (Q : @& Pricing) (a : @& Nat) : Int := max 1 (entry Q.sizes a)

def gain (S : List Nat) (b : Nat) : Int := ∑ a ∈ S, Q.weight a b

def profit : List Nat → Int
  | [] => 0
  | a :: S => profit S + Q.gain S a - Q.price a

/-- Whether the room is too small for a profit, as no candidate gains more than `top`. -/
@[inline] def isCramped (K : Array Candidate) (flat profit room top : Int) : Bool :=
  room < K.size ∧ profit + flat + room * top ≤ 0 ∧ K.all (·.gain ≤ top)

mutual

/-- Visits S and what it can become. The candidates' gains still lack the row of its last block. -/
def visit (Q : @& Pricing) (M : @& Surcharges) (S : List Nat) (profit room : Int) (row : @& Increments)
    (K : @& Array Candidate) : Found :=
  if room < 0 then [] else
  let slack := profit + M.flat + (positiveGains K row).toNat
  let larger := if _ : 0 < slack ∧ 0 < room then grow Q M S profit room slack (affordable K row slack) else []
  if 0 < profit then (S, profit) :: larger else larger
termination_by 3 * K.size + 1
decreasing_by exact Nat.lt_succ_of_le (Nat.mul_le_mul_left 3 (size_affordable ‹_ ∧ _›.1))

/-- Visits the sets that add candidates to S: those with the favourite, and those without. -/
def grow (Q : @& Pricing) (M : @& Surcharges) (S : List Nat) (profit room slack : Int) (K : Array Candidate) : Found :=
  if h : 0 < slack ∧ 0 < K.size then
    let i : Fin K.size := ⟨min (favourite K Q.preferences) (K.size - 1), by omega⟩
    let x := K[i]
    have := size_remove (i := i)
    if isCramped K M.flat profit room (max 0 x.gain) then [] else
    let joined := profit + x.gain - M.of x.block - Q.price x.block
    let row := Q.rows[x.block]'x.block_lt
    if isWorthATask S K then
      share Q M S x.block joined (room - Q.size x.block) row profit room (slack - max 0 x.gain) (remove K i)
    else
      visit Q M (x.block :: S) joined (room - Q.size x.block) row (remove K i)
        ++ grow Q M S profit room (slack - max 0 x.gain) (remove K i)
  else []
termination_by 3 * K.size
decreasing_by all_goals simp only [i] at this; omega

/-- Leaves the sets with the block `a` to another thread. Within `grow`, each step would make the task's closure. -/
@[noinline] def share (Q : @& Pricing) (M : @& Surcharges) (S : List Nat) (a : Nat) (joined left : Int)
    (row : @& Increments) (profit room slack : Int) (K : Array Candidate) : Found :=
  let task := Task.spawn fun _ => visit Q M (a :: S) joined left row K
  let later := grow Q M S profit room slack K
  task.get ++ later
termination_by 3 * K.size + 2

end

/-- Searches the sets of these blocks. It is quickest if the dearest come first. -/
def search : List Nat → Surcharges × Found
  | [] => ({}, [])
  | a :: before =>
    let (M, found) := search before
    let new := Q.visit M [a] (-Q.price a) (Q.most - Q.size a) (Q.rows[(Candidate.ofBlock a 0).block]'Candidate.block_lt)
      (before.toArray.map fun b => .ofBlock b (M.of b))
    (M.raise a (M.excessOf new), new ++ found)

variable {Q} {M : Surcharges} {L S T : List Nat} {K : List Candidate} {x : Candidate}

theorem twice_profit : 2 * Q.profit S = sum S (Q.gain S) - 2 * sum S Q.price := by
  induction S with
  | nil => rfl
  | cons a S ih =>
    have : sum S (Q.gain (a :: S)) = Q.gain S a + sum S (Q.gain S) := by
      rw [gain, ← sum_add]
      exact sum_congr fun b _ => by rw [gain, sum_cons, Q.weight_comm, gain]
    have : Q.gain (a :: S) a = Q.gain S a := by rw [gain, sum_cons, Q.weight_self, Int.zero_add, gain]
    rw [profit, sum_cons, sum_cons]; omega

theorem profit_perm (h : S.Perm T) : Q.profit S = Q.profit T := by
  have first := Q.twice_profit (S := S)
  rw [sum_perm h, sum_perm h, sum_congr (f := Q.gain S) (g := Q.gain T) fun _ _ => sum_perm h, ← twice_profit] at first
  omega

theorem profit_append : Q.profit (T ++ S) = Q.profit S + Q.profit T + sum T (Q.gain S) := by
  induction T with
  | nil => simp [profit]
  | cons a T ih => simp only [List.cons_append, profit, ih, sum_cons, gain, sum_append]; omega

theorem length_le_size : T.length ≤ sum T Q.size := by
  simpa using sum_le (l := T) (f := fun _ => 1) (g := Q.size) fun _ _ => Int.le_max_left ..

theorem add_row {a : Nat} (below : a < 128) (few : S.length ≤ 128) (gain : x.gain = Q.gain S x.block + M.of x.block) :
    (x.add Q.rows[a]).block = x.block ∧ (x.add Q.rows[a]).gain = Q.gain (a :: S) x.block + M.of x.block := by
  have : ((Q.gain S x.block).natAbs : Int) ≤ S.length * 2 ^ 16 := Int.le_trans natAbs_sum_le
    (sum_const ▸ sum_le fun b _ => by have := Q.weight_small b x.block; omega)
  have := Q.weight_small a x.block
  have := M.of_le (a := x.block)
  have added := x.add_eq (f := Q.weight a) (by omega)
  simp only [Q.rows_eq, Vector.getElem_ofFn, added, true_and]
  rw [gain, Pricing.gain, Pricing.gain, sum_cons]; omega

/-- The set L consists of S and the candidates T, of which no subset has more profit than M allows. -/
structure Way (Q : Pricing) (M : Surcharges) (L S T : List Nat) (K : List Candidate) : Prop where
  perm : L.Perm (T ++ S)
  distinct : T.Nodup
  among : T ⊆ K.map (·.block)
  capped : ∀ U, U.Nodup → U ⊆ T → Q.profit U ≤ M.total U
  few : S.length + K.length ≤ 128
  gains : ∀ x ∈ K, x.gain = Q.gain S x.block + M.of x.block

namespace Way

theorem profit_le (h : Way Q M L S T K) : Q.profit L ≤ Q.profit S + M.flat + ∑ a ∈ T, (Q.gain S a + M.of a) := by
  have := h.capped T h.distinct (List.Subset.refl _)
  have : sum T (fun a => Q.gain S a) = sum T (Q.gain S) := rfl
  rw [profit_perm h.perm, profit_append, sum_add]
  unfold Surcharges.total at *
  omega

theorem le_slack (h : Way Q M L S T K) {a : Nat} (ha : a ∈ T) :
    Q.profit L ≤ Q.profit S + M.flat + (∑ x ∈ K, max 0 x.gain) + min 0 (Q.gain S a + M.of a) := by
  have all := sum_le_of_subset (f := fun a => max 0 (Q.gain S a + M.of a)) h.distinct h.among (by omega)
  rw [sum_map, sum_congr (l := K) fun x hx => congrArg (max 0) (h.gains x hx).symm] at all
  have one := le_sum (f := fun a => max 0 (Q.gain S a + M.of a) - (Q.gain S a + M.of a)) (by omega) ha
  rw [sum_sub] at one
  have := h.profit_le
  omega

theorem room_eq (h : Way Q M L S T K) : sum L Q.size = sum T Q.size + sum S Q.size := by
  rw [sum_perm h.perm, sum_append]

theorem not_isCramped {K : Array Candidate} {top : Int} (h : Way Q M L S T K.toList) (pays : 0 < Q.profit L)
    (fits : sum L Q.size ≤ Q.most) (nonneg : 0 ≤ top) :
    ¬isCramped K M.flat (Q.profit S) (Q.most - sum S Q.size) top := by
  simp only [isCramped, decide_eq_true_eq, ← Array.all_toList, List.all_eq_true]
  intro ⟨_, low, all⟩
  have each : ∑ a ∈ T, (Q.gain S a + M.of a) ≤ T.length * top := sum_const ▸ sum_le fun a ha => by
    obtain ⟨x, hx, rfl⟩ := List.mem_map.1 (h.among ha)
    exact h.gains x hx ▸ all x hx
  have := h.room_eq
  have := Q.length_le_size (T := T)
  have := Int.mul_le_mul_of_nonneg_right (show T.length ≤ Q.most - sum S Q.size by omega) nonneg
  have := h.profit_le
  omega

theorem restrict (h : Way Q M L S T K) {J : List Candidate} (within : J ⊆ K) (fewer : J.length ≤ K.length)
    (keeps : ∀ x ∈ K, x.block ∈ T → x ∈ J) : Way Q M L S T J := by
  refine ⟨h.perm, h.distinct, fun a ha => ?_, h.capped, by have := h.few; omega, fun x hx => h.gains x (within hx)⟩
  obtain ⟨x, hx, rfl⟩ := List.mem_map.1 (h.among ha)
  exact List.mem_map_of_mem (keeps x hx ha)

/-- The block `a` of L joins S. -/
theorem join {a : Nat} (below : a < 128) (perm : L.Perm (T ++ S)) (distinct : T.Nodup) (ha : a ∈ T)
    (among : T ⊆ a :: K.map (·.block)) (capped : ∀ U, U.Nodup → U ⊆ T.erase a → Q.profit U ≤ M.total U)
    (few : S.length + (K.length + 1) ≤ 128) (gains : ∀ x ∈ K, x.gain = Q.gain S x.block + M.of x.block) :
    Way Q M L (a :: S) (T.erase a) (K.map (·.add Q.rows[a])) := by
  have added := fun x hx => add_row below (by omega) (gains x hx)
  refine ⟨perm.trans (((List.perm_cons_erase ha).append_right S).trans List.perm_middle.symm), distinct.erase a,
    fun b hb => ?_, capped, by simp; omega, List.forall_mem_map.2 fun x hx => by rw [(added x hx).1, (added x hx).2]⟩
  rw [distinct.mem_erase_iff] at hb
  obtain ⟨x, hx, rfl⟩ := List.mem_map.1 ((List.mem_cons.1 (among hb.2)).resolve_left hb.1)
  exact List.mem_map.2 ⟨_, List.mem_map_of_mem hx, (added x hx).1⟩

end Way

/-- The search has recorded the set L. -/
def Has (Q : Pricing) (found : Found) (L : List Nat) : Prop := ∃ S, S.Perm L ∧ (S, Q.profit L) ∈ found

theorem Has.mono {found more : Found} (h : Q.Has found L) (within : found ⊆ more) : Q.Has more L :=
  h.imp fun _ h => ⟨h.1, within h.2⟩

theorem share_eq {a : Nat} {joined left profit room slack : Int} {row : Increments} {K : Array Candidate} :
    Q.share M S a joined left row profit room slack K
      = Q.visit M (a :: S) joined left row K ++ Q.grow M S profit room slack K := by
  rw [share]; rfl

mutual

theorem has_visit {S T : List Nat} {row : Increments} (K : Array Candidate) (pays : 0 < Q.profit L)
    (fits : sum L Q.size ≤ Q.most) (h : Way Q M L S T (K.toList.map (·.add row))) :
    Q.Has (Q.visit M S (Q.profit S) (Q.most - sum S Q.size) row K) L := by
  have room := h.room_eq
  have length := Q.length_le_size (T := T)
  rw [visit, if_neg (by omega)]
  extract_lets slack larger
  match T with
  | [] =>
    have same : Q.profit L = Q.profit S := profit_perm h.perm
    exact ⟨S, h.perm.symm, by rw [← same, if_pos pays]; exact List.mem_cons_self⟩
  | a :: T =>
    have slack_eq : slack = Q.profit S + M.flat + ∑ x ∈ (K.toList.map (·.add row)), max 0 x.gain := by
      rw [← positiveGains_eq (by have := h.few; simp at this; omega)]
    have positive : 0 < slack := by have := h.le_slack List.mem_cons_self; omega
    have := size_affordable (K := K) (row := row) positive
    refine Has.mono (found := larger) ?_ (by split <;> simp)
    unfold larger
    rw [dif_pos ⟨positive, by rw [List.length_cons] at length; omega⟩]
    refine has_grow (T := a :: T) (affordable K row slack) pays fits ?_ List.mem_cons_self ?_ <;>
      rw [affordable_eq positive]
    · refine h.restrict List.filter_sublist.subset (List.length_filter_le ..) fun x hx used => ?_
      have := h.le_slack used
      exact List.mem_filter.2 ⟨hx, by rw [h.gains x hx, decide_eq_true_eq]; omega⟩
    · rw [sum_filter]
      exact Int.le_trans (Int.add_le_add_left (sum_le (by omega)) _) (Int.le_of_eq slack_eq.symm)
termination_by 2 * K.size + 1
decreasing_by exact Nat.lt_succ_of_le (Nat.mul_le_mul_left 2 this)

theorem has_grow {S T : List Nat} {slack : Int} {a : Nat} (K : Array Candidate) (pays : 0 < Q.profit L)
    (fits : sum L Q.size ≤ Q.most) (h : Way Q M L S T K.toList) (ha : a ∈ T)
    (le_slack : Q.profit S + M.flat + (∑ x ∈ K.toList, max 0 x.gain) ≤ slack) :
    Q.Has (Q.grow M S (Q.profit S) (Q.most - sum S Q.size) slack K) L := by
  rw [grow, dif_pos ⟨by have := h.le_slack ha; omega, by simpa using List.length_pos_of_mem (h.among ha)⟩]
  extract_lets i x _ joinedProfit row
  have := size_remove (i := i)
  have perm : K.toList.Perm (x :: (remove K i).toList) := remove_perm i
  have way := h.restrict perm.symm.subset (Nat.le_of_eq perm.length_eq.symm) fun _ hx _ => perm.subset hx
  rw [if_neg (h.not_isCramped pays fits (Int.le_max_left ..)), share_eq, ite_self]
  unfold joinedProfit
  by_cases used : x.block ∈ T
  · have joined := has_visit (remove K i) pays fits <|
      Way.join x.block_lt h.perm h.distinct used way.among
        (fun U distinct within => h.capped U distinct (List.Subset.trans within List.erase_subset)) way.few
        (List.forall_mem_cons.1 way.gains).2
    rw [profit, sum_cons, Int.add_comm (Q.size _), ← Int.sub_sub] at joined
    rw [way.gains x List.mem_cons_self, ← Int.add_assoc, Int.add_sub_cancel]
    exact joined.mono (List.subset_append_left ..)
  · refine (has_grow (remove K i) pays fits (way.restrict (List.subset_cons_self ..) (Nat.le_succ _) fun y hy wanted =>
      (List.mem_cons.1 hy).resolve_left fun same => used (same ▸ wanted)) ha ?_).mono (List.subset_append_right ..)
    rw [sum_perm perm, sum_cons] at le_slack
    omega
termination_by 2 * K.size
decreasing_by all_goals simp only [i] at this; omega

end

/-- The search finds each set that pays and fits, and its surcharges bound the set's profit. -/
theorem has_search {blocks : List Nat} (few : blocks.length ≤ 128) (below : ∀ a ∈ blocks, a < 128) (distinct : L.Nodup)
    (within : L ⊆ blocks) (pays : 0 < Q.profit L) (fits : sum L Q.size ≤ Q.most) :
    Q.Has (Q.search blocks).2 L ∧ Q.profit L ≤ (Q.search blocks).1.total L := by
  induction blocks generalizing L with
  | nil => simp [List.subset_nil.1 within, profit] at pays
  | cons a before ih =>
    rw [List.forall_mem_cons] at below
    replace ih := fun {L} => @ih L (Nat.le_of_succ_le few) below.2
    have others : L.erase a ⊆ before := fun b hb =>
      (List.mem_cons.1 (within (List.mem_of_mem_erase hb))).resolve_left (distinct.mem_erase_iff.1 hb).1
    rw [search]
    generalize Q.search before = earlier at ih ⊢
    obtain ⟨M, found⟩ := earlier
    dsimp -zeta only at ih ⊢
    extract_lets new
    have raised := M.total_raise (S := L) (a := a) (excess := M.excessOf new)
    by_cases used : a ∈ L
    · have start := fun b hb => Candidate.ofBlock_eq (below.2 b hb) (M.of_le (a := b))
      have way : Way Q M L [a] (L.erase a)
          ((before.map fun b => Candidate.ofBlock b (M.of b)).map (·.add (Q.rows[a]'below.1))) := by
        refine Way.join below.1 (by simp) distinct used ?_ (fun U nodup part => ?_) (by simpa using few)
          (List.forall_mem_map.2 fun b hb => by simp [start b hb, gain])
        · rwa [List.map_map, Function.comp_def, List.map_congr_left (g := id) fun b hb => (start b hb).1, List.map_id]
        · have := sum_le_of_subset (f := Q.size) nodup (List.Subset.trans part List.erase_subset)
            (by unfold size; omega)
          have := fun pays => (ih nodup (List.Subset.trans part others) pays (by omega)).2
          have := M.total_nonneg (S := U)
          omega
      have has : Q.Has new L := by
        simpa [new, profit, gain, (Candidate.ofBlock_eq below.1 (Nat.zero_le _)).1] using
          has_visit (before.map fun b => Candidate.ofBlock b (M.of b)).toArray pays fits way
      refine ⟨has.mono (List.subset_append_left ..), ?_⟩
      obtain ⟨S, perm, listed⟩ := has
      have := M.le_excessOf listed
      rw [Surcharges.total, sum_perm perm, ← Surcharges.total] at this
      rw [if_pos used] at raised
      exact Int.le_trans this raised
    · have ⟨has, capped⟩ := ih distinct (List.erase_of_not_mem used ▸ others) pays fits
      exact ⟨has.mono (List.subset_append_right ..), Int.le_trans (by omega) raised⟩

end Pricing

end Qmax.Checker.Communities
