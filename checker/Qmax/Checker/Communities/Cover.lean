import Qmax.Checker.Communities.Blocks

/-!
The search for the partitions whose communities earn enough. A community's rate is what each of its blocks earns. The
search takes communities by descending rate from a list, which holds all whose rate exceeds some floor.
-/

namespace Qmax.Checker.Communities

/-- A set and its rate. The words are its own fields, which spares each scan a pointer. -/
structure Listed where
  (low high : UInt64)
  rate : Int

@[inline] def Listed.blocks (e : Listed) : Blocks := ⟨e.low, e.high⟩

/-- Whether the `left` blocks of the rest may earn the need, with the sets from place `i` on that avoid `taken`. No
block earns more than the rate of the first set that holds it. -/
def mayEarn (list : @& Array Listed) (floor : @& Int) (taken : @& Blocks) (rest : Blocks) (left : Nat) (need : Int)
    (i : Nat) : Bool :=
  if h : i < list.size then
    let e := list[i]
    if !e.blocks.avoids taken then mayEarn list floor taken rest left need (i + 1)
    else if left * e.rate < need then false
    else if e.blocks.avoids rest then mayEarn list floor taken rest left need (i + 1)
    else
      let met := (rest.inter e.blocks).count
      let need := need - met * e.rate
      need ≤ (left - met : Nat) * floor || mayEarn list floor taken (rest.diff e.blocks) (left - met) need (i + 1)
  else need ≤ left * floor

/-- Adds the sets from place `i` on that avoid `taken`. -/
def avoiding (list : @& Array Listed) (taken : @& Blocks) (i : Nat) (kept : Array Listed := #[]) : Array Listed :=
  if h : i < list.size then
    avoiding list taken (i + 1) (if list[i].blocks.avoids taken then kept.push list[i] else kept)
  else kept

theorem avoiding_eq {list kept : Array Listed} {taken : Blocks} {i : Nat} :
    (avoiding list taken i kept).toList = kept.toList ++ (list.toList.drop i).filter (·.blocks.avoids taken) := by
  fun_induction avoiding list taken i kept with
  | case1 i kept h ih =>
    rw [List.drop_eq_getElem_cons (by simpa), List.filter_cons, Array.getElem_toList]
    split <;> simp_all
  | case2 i kept h => simp [List.drop_eq_nil_of_le (as := list.toList) (Nat.le_of_not_lt h)]

/-- Tries each set from place `i` on as the first community. That one has at least the mean rate. -/
@[specialize] def tryEach (list : Array Listed) (left : Nat) (need : Int) (choose : Listed → Nat → Int → Int) (i : Nat)
    (best : Int) : Int :=
  if h : i < list.size then
    if left * list[i].rate < need then best else tryEach list left need choose (i + 1) (choose list[i] (i + 1) best)
  else best

structure Covering where
  /-- The sets within some blocks whose rate exceeds a floor. -/
  list : Blocks → Int → List Listed
  value : List Blocks → Int

namespace Covering

variable (V : Covering)

/-- The sets whose rate exceeds the floor and is new to the list, by descending rate. -/
def above (rest : Blocks) (floor : Int) (isNew : Int → Bool) : List Listed :=
  ((V.list rest floor).filter fun e => floor < e.rate ∧ isNew e.rate).mergeSort fun e f => f.rate ≤ e.rate

/-- If sets that are not listed might earn the need, the floor falls as far below the mean rate as it was above. -/
def deepen (rest : Blocks) (left : Nat) (need floor : Int) (list : Array Listed) : Int × Array Listed :=
  let mean := (need - 1) / left
  if floor ≤ mean then (floor, list) else (2 * mean - floor, list ++ V.above rest (2 * mean - floor) (· ≤ floor))

/-- The greater of `best` and the values of the partitions that add to the chosen sets and earn the need on the rest.
The fuel exceeds the number of blocks in the rest. -/
def cover (fuel : Nat) (chosen : List Blocks) (rest : Blocks) (need floor : Int) (list : Array Listed)
    (best : Int) : Int :=
  match fuel with
  | 0 => best
  | fuel + 1 =>
    let left := rest.count
    if left = 0 then if need ≤ 0 then max best (V.value chosen) else best else
    let deeper := V.deepen rest left need floor list
    let floor := deeper.1
    let list := deeper.2
    tryEach list left need (i := 0) (best := best) fun e later best =>
      let met := (rest.inter e.blocks).count
      let need := need - met * e.rate
      let rest := rest.diff e.blocks
      if need ≤ (left - met : Nat) * floor ∨ mayEarn list floor e.blocks rest (left - met) need later then
        cover fuel (e.blocks :: chosen) rest need floor (avoiding list e.blocks later) best
      else best

/-- The greater of `start` and the values of the partitions of all blocks that earn the need. -/
def best (size : Nat) (need start : Int) : Int :=
  let all := Blocks.ofList (.range size)
  V.cover (all.count + 1) [] all need 0 (V.above all 0 fun _ => true).toArray start

end Covering

/-! The proof follows one partition, and shows that the search meets it. -/

/-- A partition of `size` blocks, and the rate of each label. -/
structure Sought where
  size : Nat
  label : Nat → Nat
  rate : Nat → Int

namespace Sought

variable (G : Sought)

def IsCommunity (A : Blocks) (l : Nat) : Prop := ∀ a, A.has a ↔ a < G.size ∧ G.label a = l

def IsEntry (e : Listed) (l : Nat) : Prop := G.IsCommunity e.blocks l ∧ e.rate = G.rate l

/-- The rest earns the need, and the list has each of its communities above the floor. -/
structure Earns (rest : Blocks) (need floor : Int) (list : List Listed) : Prop where
  sorted : list.Pairwise fun e f => f.rate ≤ e.rate
  above : ∀ e ∈ list, floor ≤ e.rate
  inside : ∀ a, rest.has a → a < G.size
  enough : need ≤ rest.total fun a => G.rate (G.label a)
  listed : ∀ a, rest.has a → floor < G.rate (G.label a) → ∃ e ∈ list, G.IsEntry e (G.label a)

variable {G} {rest taken : Blocks} {need floor : Int} {list : List Listed} {e : Listed}

theorem Earns.le_floor (h : G.Earns rest need floor []) : need ≤ rest.count * floor :=
  Int.le_trans h.enough (Blocks.total_le fun a ha => by simpa using h.listed a ha)

theorem Earns.rate_le (h : G.Earns rest need floor (e :: list)) {a : Nat} (ha : rest.has a) :
    G.rate (G.label a) ≤ e.rate := by
  have := h.above e (by simp)
  refine Int.not_lt.1 fun more => ?_
  obtain ⟨f, hf, -, rate⟩ := h.listed a ha (by omega)
  obtain rfl | hf := List.mem_cons.1 hf
  · omega
  · have := (List.pairwise_cons.1 h.sorted).1 f hf
    omega

theorem Earns.le_first (h : G.Earns rest need floor (e :: list)) : need ≤ rest.count * e.rate :=
  Int.le_trans h.enough (Blocks.total_le fun _ => h.rate_le)

theorem Earns.skip (h : G.Earns rest need floor (e :: list)) (foreign : ∀ a, rest.has a → ¬G.IsEntry e (G.label a)) :
    G.Earns rest need floor list :=
  ⟨h.sorted.of_cons, fun f hf => h.above f (by simp [hf]), h.inside, h.enough, fun a ha more => by
    simpa [foreign a ha] using h.listed a ha more⟩

/-- This holds whether or not the first set is a community. -/
theorem Earns.take (h : G.Earns rest need floor (e :: list)) :
    G.Earns (rest.diff e.blocks) (need - (rest.inter e.blocks).count * e.rate) floor list := by
  have within : ∀ a, (rest.diff e.blocks).has a → rest.has a := by simp +contextual
  refine skip (e := e) ⟨h.sorted, h.above, fun a ha => h.inside a (within a ha), ?_,
    fun a ha => h.listed a (within a ha)⟩ fun a ha entry => ?_
  · have := Blocks.total_split rest e.blocks ▸ h.enough
    have := Blocks.total_le (A := rest.inter e.blocks) fun a ha => h.rate_le (a := a) (by simp at ha; exact ha.1)
    omega
  · simp [(entry.1 a).2 ⟨h.inside a (within a ha), rfl⟩] at ha

theorem Earns.avoid (h : G.Earns (rest.diff taken) need floor list) {l : Nat} (community : G.IsCommunity taken l) :
    G.Earns (rest.diff taken) need floor (list.filter (·.blocks.avoids taken)) := by
  refine ⟨h.sorted.filter _, fun e he => h.above e (List.mem_filter.1 he).1, h.inside, h.enough, fun a ha more => ?_⟩
  obtain ⟨e, he, entry⟩ := h.listed a ha more
  refine ⟨e, List.mem_filter.2 ⟨he, Blocks.avoids_iff.2 fun b hb => Bool.eq_false_iff.2 fun both => ?_⟩, entry⟩
  simp [(community a).2 ⟨h.inside a ha, ((entry.1 b).1 hb).2.symm.trans ((community b).1 both).2⟩] at ha

theorem Earns.mayEarn {rest : Blocks} {need : Int} {list : Array Listed} {i : Nat}
    (h : G.Earns rest need floor ((list.toList.drop i).filter (·.blocks.avoids taken))) :
    mayEarn list floor taken rest rest.count need i := by
  rw [Communities.mayEarn]
  split
  next inside =>
    rw [List.drop_eq_getElem_cons (by simpa), List.filter_cons, Array.getElem_toList] at h
    split at h
    next avoids =>
      simp only [avoids, Bool.not_true, Bool.false_eq_true, if_false, Int.not_lt.2 h.le_first, Blocks.count_diff]
      split
      next foreign =>
        refine mayEarn (h.skip fun a ha entry => ?_)
        simp [Blocks.avoids_iff.1 foreign a ((entry.1 a).2 ⟨h.inside a ha, rfl⟩)] at ha
      next => simp only [h.take.mayEarn, Bool.or_true]
    next meets => simpa only [meets, Bool.not_false, if_true] using h.mayEarn
  next outside =>
    rw [List.drop_eq_nil_of_le (Nat.le_of_not_lt outside)] at h
    exact decide_eq_true h.le_floor
termination_by list.size - i

end Sought

theorem le_tryEach {list : Array Listed} {left i : Nat} {need best : Int} {choose : Listed → Nat → Int → Int}
    (rises : ∀ e later best, best ≤ choose e later best) : best ≤ tryEach list left need choose i best := by
  fun_induction tryEach list left need choose i best with
  | case2 _ _ _ _ ih => exact Int.le_trans (rises ..) ih
  | _ => exact Int.le_refl _

variable {V : Covering} {G : Sought} {rest : Blocks} {need floor best goal : Int} {list : Array Listed}

theorem Sought.Earns.le_tryEach {i : Nat} {choose : Listed → Nat → Int → Int}
    (h : G.Earns rest need floor (list.toList.drop i)) (short : rest.count * floor < need)
    (rises : ∀ e later best, best ≤ choose e later best)
    (meets : ∀ e later best a, rest.has a → G.IsEntry e (G.label a) →
      G.Earns rest need floor (e :: list.toList.drop later) → goal ≤ choose e later best) :
    goal ≤ tryEach list rest.count need choose i best := by
  fun_induction tryEach list rest.count need choose i best with
  | case1 i _ _ low =>
    rw [List.drop_eq_getElem_cons (by simpa)] at h
    exact absurd h.le_first (Int.not_le.2 low)
  | case2 i _ _ _ ih =>
    rw [List.drop_eq_getElem_cons (by simpa)] at h
    by_cases own : ∃ a, rest.has a ∧ G.IsEntry list[i] (G.label a)
    · obtain ⟨a, ha, entry⟩ := own
      exact Int.le_trans (meets _ _ _ a ha entry h) (Communities.le_tryEach rises)
    · exact ih (h.skip fun a ha entry => own ⟨a, ha, entry⟩)
  | case3 i _ outside =>
    rw [List.drop_eq_nil_of_le (Nat.le_of_not_lt outside)] at h
    exact absurd h.le_floor (Int.not_le.2 short)

namespace Covering

theorem le_cover {fuel : Nat} {chosen : List Blocks} : best ≤ V.cover fuel chosen rest need floor list best := by
  induction fuel generalizing chosen rest need floor list best with
  | zero => exact Int.le_refl _
  | succ fuel ih =>
    simp only [cover]
    split
    · split <;> omega
    · exact le_tryEach fun _ _ _ => by split; exact ih; exact Int.le_refl _

/-- The lists miss no community of the partition, and its value is at least the goal. -/
structure Serves (V : Covering) (G : Sought) (goal : Int) : Prop where
  lists : ∀ rest floor, ∀ a < G.size, (∀ b < G.size, G.label b = G.label a → rest.has b) →
    floor < G.rate (G.label a) → ∃ e ∈ V.list rest floor, G.IsEntry e (G.label a)
  values : ∀ chosen, (∀ A ∈ chosen, ∃ l, G.IsCommunity A l) → (∀ a < G.size, ∃ A ∈ chosen, A.has a) →
    goal ≤ V.value chosen

theorem mem_above {e : Listed} {isNew : Int → Bool} :
    e ∈ V.above rest floor isNew ↔ e ∈ V.list rest floor ∧ floor < e.rate ∧ isNew e.rate := by simp [above]

theorem above_sorted {isNew : Int → Bool} : (V.above rest floor isNew).Pairwise fun e f => f.rate ≤ e.rate :=
  (List.pairwise_mergeSort (by simp; omega) (by simp; omega) _).imp of_decide_eq_true

/-- Lowers the floor of a rest that consists of whole communities. -/
theorem Serves.lower (serves : V.Serves G goal) {list : List Listed} {lower : Int} (h : G.Earns rest need floor list)
    (whole : ∀ a, rest.has a → ∀ b < G.size, G.label b = G.label a → rest.has b) (falls : lower ≤ floor) :
    G.Earns rest need lower (list ++ V.above rest lower (· ≤ floor)) where
  sorted := List.pairwise_append.2 ⟨h.sorted, above_sorted, fun e he _ hf =>
    Int.le_trans (of_decide_eq_true (mem_above.1 hf).2.2) (h.above e he)⟩
  above := List.forall_mem_append.2
    ⟨fun e he => Int.le_trans falls (h.above e he), fun _ he => Int.le_of_lt (mem_above.1 he).2.1⟩
  inside := h.inside
  enough := h.enough
  listed a ha more := by
    by_cases old : floor < G.rate (G.label a)
    · obtain ⟨e, he, entry⟩ := h.listed a ha old
      exact ⟨e, List.mem_append_left _ he, entry⟩
    · obtain ⟨e, he, entry⟩ := serves.lists rest lower a (h.inside a ha) (whole a ha) more
      exact ⟨e, List.mem_append_right _ (mem_above.2 ⟨he, by simpa [entry.2, more] using old⟩), entry⟩

theorem Serves.deepen (serves : V.Serves G goal) (h : G.Earns rest need floor list.toList) (nonempty : rest.count ≠ 0)
    (whole : ∀ a, rest.has a → ∀ b < G.size, G.label b = G.label a → rest.has b) :
    let deeper := V.deepen rest rest.count need floor list
    G.Earns rest need deeper.1 deeper.2.toList ∧ rest.count * deeper.1 < need := by
  have short : ∀ lower ≤ (need - 1) / rest.count, rest.count * lower < need := fun lower le => by
    have := Int.mul_le_of_le_ediv (by omega) le
    rw [Int.mul_comm]; omega
  simp only [Covering.deepen]
  split
  next low => exact ⟨h, short _ low⟩
  next high => exact ⟨by simpa using serves.lower h whole (by omega), short _ (by simp only; omega)⟩

theorem Serves.le_cover (serves : V.Serves G goal) {fuel : Nat} {chosen : List Blocks}
    (h : G.Earns rest need floor list.toList) (enough : rest.count < fuel)
    (communities : ∀ A ∈ chosen, ∃ l, G.IsCommunity A l) (others : ∀ a < G.size, rest.has a ↔ ∀ A ∈ chosen, ¬A.has a) :
    goal ≤ V.cover fuel chosen rest need floor list best := by
  induction fuel generalizing chosen rest need floor list best with
  | zero => omega
  | succ fuel ih =>
    simp only [cover]
    split
    next empty =>
      have none : ∀ a, ¬rest.has a := fun a ha => Nat.ne_of_gt (Blocks.count_pos ha) empty
      have := Int.le_trans h.enough (Blocks.total_le (most := 0) fun a ha => absurd ha (none a))
      have := serves.values chosen communities fun a ha => by simpa [none a] using others a ha
      rw [if_pos (by omega)]; omega
    next nonempty =>
      have ⟨earns, short⟩ := serves.deepen h nonempty fun a ha b hb same => (others b hb).2 fun A hA has =>
        have ⟨l, community⟩ := communities A hA
        (others a (h.inside a ha)).1 ha A hA ((community a).2 ⟨h.inside a ha, same ▸ ((community b).1 has).2⟩)
      refine earns.le_tryEach (i := 0) short (fun _ _ _ => by split; exact Covering.le_cover; exact Int.le_refl _)
        fun e later best a ha entry first => ?_
      have next := first.take.avoid entry.1
      rw [Blocks.count_diff, if_pos (.inr next.mayEarn)]
      refine ih (by rwa [avoiding_eq]) ?_ (List.forall_mem_cons.2 ⟨⟨_, entry.1⟩, communities⟩) fun b hb => ?_
      · have := rest.count_split e.blocks
        have := Blocks.count_pos (A := rest.inter e.blocks) (a := a) (by simp [ha, entry.1 a, h.inside a ha])
        omega
      · simp [others b hb, and_comm]

theorem Serves.le_best (serves : V.Serves G goal) {start : Int} (few : G.size ≤ 128)
    (enough : need ≤ ∑ a < G.size, G.rate (G.label a)) : goal ≤ V.best G.size need start := by
  have below : ∀ a ∈ List.range G.size, a < 128 := fun a ha => Nat.lt_of_lt_of_le (List.mem_range.1 ha) few
  have all : ∀ a, (Blocks.ofList (.range G.size)).has a ↔ a < G.size := by simp [Blocks.has_ofList below]
  refine serves.le_cover ?_ (Nat.lt_succ_self _) nofun (by simp [all])
  rw [List.toList_toArray]
  refine ⟨above_sorted, fun _ he => Int.le_of_lt (mem_above.1 he).2.1, fun a => (all a).1, ?_, fun a ha more => ?_⟩
  · simpa only [sum_subset List.nodup_range below, Blocks.total, all, List.mem_range] using enough
  · obtain ⟨e, he, entry⟩ := serves.lists _ 0 a ((all a).1 ha) (fun b hb _ => (all b).2 hb) more
    exact ⟨e, mem_above.2 ⟨he, entry.2 ▸ more, rfl⟩, entry⟩

end Covering

end Qmax.Checker.Communities
