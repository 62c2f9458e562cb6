import Qmax.Checker.Hubs.Tiles

/-! Shows that a quadratic form on blocks and hubs is not negative wherever each hub is the mean of its group. The form
is written in each block's distance from its hub, in which the links between tiles are small enough to be given up. -/

namespace Qmax.Checker

variable {n : Nat} {v z : Nat → Int} {entries : List (Entry Int)}

/-- Items are the `n` blocks, and then a hub for each group. -/
structure Groups (n : Nat) where
  count : Nat
  of : Nat → Nat
  below : ∀ a < n, of a < count

namespace Groups

variable (G : Groups n)

def ofItem (i : Nat) : Nat := if i < n then G.of i else i - n

def centred (v : Nat → Int) (i : Nat) : Int := if i < n then v i - v (n + G.of i) else v i

def totals (f : Array Int) : Array Int := Form.gather n G.count G.of f

def withHub (i : Nat) : List Nat := if i < n then [i, n + G.of i] else [i]

def centredEntries (entries : List (Entry Int)) : List (Entry Int) :=
  entries.flatMap fun e => (G.withHub e.1).flatMap fun i => (G.withHub e.2.1).map (i, ·, e.2.2)

def centredVector (f : Array Int) : Array Int :=
  let totals := G.totals f
  tabulate (n + G.count) fun i => if i < n then entry f i else entry totals (i - n)

variable {G} {g : Nat} {f : Array Int}

theorem ofItem_lt : ∀ i < n + G.count, G.ofItem i < G.count := fun i _ => by
  have := G.below i
  unfold ofItem; split <;> omega

theorem quadratic_centred : quadratic (G.centredEntries entries) (G.centred v) = quadratic entries v := by
  have parts : ∀ i, v i = sum (G.withHub i) (G.centred v) := fun i => by
    by_cases block : i < n <;> simp [withHub, centred, block, Nat.not_lt.2 (Nat.le_add_right n _)]
  simp only [quadratic, centredEntries, sum_flatMap, sum_map, ← mul_sum, ← sum_mul, ← parts]

theorem groupSum_items (hg : g < G.count) : groupSum (n + G.count) G.ofItem f (G.centred v) g
    = (∑ a < n, if G.of a = g then entry f a * (v a - v (n + g)) else 0) + entry f (n + g) * v (n + g) := by
  rw [groupSum, sum_range_add, sum_single hg (by grind [ofItem])]
  congr 1
  · exact sum_range_congr (by grind [ofItem, centred])
  · grind [ofItem, centred]

theorem sum_distances (hg : g < G.count) : (∑ a < n, if G.of a = g then entry f a * (v a - v (n + g)) else 0)
    = groupSum n G.of f v g - entry (G.totals f) g * v (n + g) := by
  rw [totals, Form.gather, entry_tally hg, groupSum, sum_mul, ← sum_sub]
  exact sum_congr (by grind)

theorem groupSum_centred (hg : g < G.count) :
    groupSum (n + G.count) G.ofItem (G.centredVector f) (G.centred v) g = groupSum n G.of f v g := by
  rw [groupSum_items hg, sum_range_congr fun a ha => by rw [centredVector, entry_tabulate (by omega), if_pos ha],
    sum_distances hg, centredVector, entry_tabulate (by omega), if_neg (by omega), Nat.add_sub_cancel_left]
  omega

/-- Each hub is the mean of its group, weighted by the shares. -/
def Means (G : Groups n) (shares : Array Int) (v : Nat → Int) : Prop :=
  ∀ g < G.count, groupSum n G.of shares v g = entry (G.totals shares) g * v (n + g)

theorem Means.groupSum_eq {shares : Array Int} (means : G.Means shares v) (hg : g < G.count) :
    groupSum (n + G.count) G.ofItem (tabulate n (entry shares)) (G.centred v) g = 0 := by
  rw [groupSum_items hg, sum_range_congr fun a ha => by rw [entry_tabulate ha], sum_distances hg, means g hg]
  simp [entry, tabulate]

end Groups

/-- Adds up the entries of each pair, in the row of its lower item. -/
def upper (size : Nat) (entries : List (Entry Int)) :
    Reader {t : Table size // ∀ z, quadratic t.entries z = quadratic entries z} := do
  let ⟨below⟩ ← require (entries.all fun e => e.1 < size ∧ e.2.1 < size) "a link has no item"
  return ⟨.ofList size (entries.map fun e => (min e.1 e.2.1, max e.1 e.2.1, e.2.2)), fun z => by
    simp only [List.all_eq_true, decide_eq_true_eq] at below
    rw [quadratic_ofList (List.forall_mem_map.2 fun e he => by have := below e he; dsimp only; omega),
      quadratic, sum_map]
    clear below
    exact sum_congr fun e _ => by by_cases order : e.1 ≤ e.2.1 <;> simp [Nat.min_def, Nat.max_def, order, Int.mul_comm]⟩

/-- Bounds some products by squares. -/
def giveUp (isFar : Nat → Nat → Bool) (entries : List (Entry Int)) : List (Entry Int) :=
  entries.flatMap fun e =>
    if isFar e.1 e.2.1 then
      let half : Int := (e.2.2.natAbs + 1) / 2
      [(e.1, e.1, -half), (e.2.1, e.2.1, -half)]
    else [e]

theorem quadratic_giveUp {isFar : Nat → Nat → Bool} : quadratic (giveUp isFar entries) z ≤ quadratic entries z := by
  rw [quadratic, giveUp, sum_flatMap]
  refine sum_le fun e _ => ?_
  split <;> simp only [sum_cons, sum_nil, Int.add_zero, Int.le_refl]
  generalize bound : ((e.2.2.natAbs : Int) + 1) / 2 = half
  have := small_product (e := -e.2.2) (limit := 2 * half) (by omega) (by omega) (z e.1) (z e.2.1)
  clear bound
  grind

/-- The tiles of the given sizes, each with the hubs that its rows mention. -/
def Groups.tiles (G : Groups n) (table : Table (n + G.count)) (start : Nat) : List Nat → List Tile
  | [] => []
  | size :: sizes =>
    let hubs := (List.range' start size).foldl (init := (∅ : Std.HashSet Nat)) fun hubs a =>
      (table.row a).values.fold (fun hubs i c => if n ≤ i ∧ c ≠ 0 then hubs.insert i else hubs)
        (hubs.insert (n + G.of a))
    ⟨size, hubs.toList.mergeSort⟩ :: G.tiles table (start + size) sizes

/-- Σ shares · distance is 0 in each group, so its product with Σ springs · distance may be added to the form. -/
def Groups.nonneg (G : Groups n) (tileSizes : List Nat) (shares springs : Array Int) (entries : List (Entry Int))
    (terms : List Term) :
    Reader (PLift (∀ v, G.Means shares v → 0 ≤ quadratic entries v + withinGroups n G.of terms v)) := do
  let size := n + G.count
  let tileOf := (tileSizes.zipIdx.flatMap fun (size, tile) => List.replicate size tile).toArray
  let isFar i j := i < n && j < n && tileOf[i]? != tileOf[j]?
  let ⟨merged, sameMerged⟩ ← upper size entries
  let ⟨table, sameTable⟩ ← upper size (giveUp isFar (G.centredEntries merged.entries))
  let dense := ⟨springs, tabulate n (entry shares)⟩
    :: terms.map fun t => ⟨G.centredVector t.field, G.centredVector t.mass⟩
  let members := buckets G.count (List.range size) G.ofItem
  let Q : Rows := {
    row := fun j => (table.row j).entries size ++ groupRow dense (members.getD (G.ofItem j) []) j
    -- A scaled diagonal has 57 or 58 bits. So rounding costs less than in `qmax verify`, which has 52.
    exponents := tabulate size fun j => ((table.get j j + nullWeight dense j j).toNat.log2 - 56) / 2 }
  let ⟨nonneg⟩ ← Q.nonneg n G.count (G.tiles table 0 tileSizes)
  return ⟨fun v means => by
    have rows z : ∑ j < size, Q.value z j = quadratic table.entries z + withinGroups size G.ofItem dense z := by
      rw [← sum_groupRow, quadratic, Table.entries, sum_flatMap, ← sum_add]
      refine sum_range_congr fun j hj => ?_
      simp only [Rows.value, Q, members, getD_buckets (G.ofItem_lt j hj), linear, sum_append, Int.mul_add, sum_map,
        mul_sum, Int.mul_left_comm]
    have same : withinGroups size G.ofItem dense (G.centred v) = withinGroups n G.of terms v := by
      rw [withinGroups_eq G.ofItem_lt, withinGroups_eq G.below, sum_cons, sum_map,
        sum_range_congr (g := fun _ => 0) fun g hg => by rw [means.groupSum_eq hg, Int.mul_zero], sum_zero,
        Int.zero_add]
      exact sum_congr fun t _ => sum_range_congr fun g hg => by rw [groupSum_centred hg, groupSum_centred hg]
    refine Int.le_trans (nonneg (G.centred v)) ?_
    rw [rows, same, sameTable, ← sameMerged, ← G.quadratic_centred (v := v)]
    exact Int.add_le_add_right quadratic_giveUp _⟩

end Qmax.Checker
