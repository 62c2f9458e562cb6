import Qmax.Checker.Cases.Tests
import Qmax.Checker.Hubs.Owed

/-! Shows that a quadratic form is never negative, by eliminating its items in order, a tile at a time. What the tiles
leave on their borders is taken from the last tile. -/

namespace Qmax.Checker

variable {length : Nat} {z : Nat → Int} {lines : List Line}

/-- The form Σ_j z_j · (row j · z). It is factored in y_j = 2^(exponent j) z_j. -/
structure Rows where
  row : Nat → List (Nat × Int)
  exponents : Array Nat

def Rows.exponent (Q : Rows) (i : Nat) : Nat := Q.exponents.getD i 0

def Rows.scaled (Q : Rows) (z : Nat → Int) (i : Nat) : Int := 2 ^ Q.exponent i * z i

def Rows.value (Q : Rows) (z : Nat → Int) (j : Nat) : Int := z j * linear (Q.row j) z

theorem linear_eq {row : List (Nat × Int)} (once : (lines.map (·.item)).Nodup)
    (inside : ∀ e ∈ row, e.1 ∈ lines.map (·.item)) :
    linear row z = ∑ r ∈ lines, (Sparse.ofList row).get r.item * z r.item := by
  rw [← sum_map (f := fun i => (Sparse.ofList row).get i * z i)]
  simp only [Sparse.get_ofList, sum_mul, sum_comm (k := row)]
  refine sum_congr fun e he => ?_
  rw [← sum_at_member (f := (e.2 * z ·)) once (inside e he)]
  exact sum_congr fun _ _ => by split <;> simp

theorem rounded_le (c a b : Int) (s t : Nat) :
    2 * (c >>> (s + t + 1)) * (2 ^ s * a * (2 ^ t * b)) - (2 ^ s * a * (2 ^ s * a) + 2 ^ t * b * (2 ^ t * b))
      ≤ a * (c * b) := by
  have split : ((2 ^ (s + t + 1) : Nat) : Int) = 2 * (2 ^ s * 2 ^ t) := by simp [Int.pow_add, Int.mul_comm]
  have positive : (0 : Int) < 2 * (2 ^ s * 2 ^ t) := split ▸ Int.natCast_pos.2 (Nat.two_pow_pos _)
  rw [Int.shiftRight_eq_div_pow, split]
  generalize (2 : Int) ^ s = S, (2 : Int) ^ t = T at positive
  have whole := Int.mul_ediv_add_emod c (2 * (S * T))
  have low := Int.emod_nonneg c (Int.ne_of_gt positive)
  have high := Int.emod_lt_of_pos c positive
  generalize c / _ = A, c % _ = rest at whole low high
  subst whole
  clear split
  have := (product_within (S * a) (T * b)).2
  have := square_nonneg (S * a)
  have := square_nonneg (T * b)
  by_cases sign : 0 ≤ a * b
  · have := Int.mul_nonneg low sign
    grind
  · have := Int.mul_nonneg (a := 2 * (S * T) - rest) (b := -(a * b)) (by omega) (by omega)
    grind

/-- An entry of row j less what it owes, in scaled numbers. -/
@[inline] def Rows.rounded (Q : Rows) (row : Sparse) (owed : Ledger) (j i : Nat) : Int :=
  let c := row.get i
  (if c = 0 then 0 else c >>> (Q.exponent j + Q.exponent i + 1)) - owed.get (i - j)

theorem Rows.rounded_sound {Q : Rows} {owed : Ledger} {j : Nat} (once : (lines.map (·.item)).Nodup)
    (inside : ∀ e ∈ Q.row j, e.1 ∈ lines.map (·.item)) :
    roundedRow (Q.rounded (.ofList (Q.row j)) owed j) j lines (Q.scaled z)
      ≤ Q.value z j - 2 * Q.scaled z j * ∑ i ∈ lines.map (·.item), owed.get (i - j) * Q.scaled z i := by
  rw [value, linear_eq once inside, sum_map, mul_sum, mul_sum, ← sum_sub]
  refine sum_le fun r _ => ?_
  simp only [rounded, show ∀ (c : Int) (s : Nat), (if c = 0 then 0 else c >>> s) = c >>> s by simp +contextual]
  have := rounded_le ((Sparse.ofList (Q.row j)).get r.item) (z j) (z r.item) (Q.exponent j) (Q.exponent r.item)
  rw [← scaled, ← scaled] at this
  generalize (Sparse.ofList (Q.row j)).get r.item >>> (_ : Nat) = rounded at this ⊢
  clear inside once
  grind

/-- Eliminates `count` items, and gives the lines that remain. -/
def Rows.pivots (Q : Rows) (owed : Nat → Ledger) (border : Std.HashSet Nat) :
    (start count : Nat) → List Line → Option (List Line)
  | _, 0, lines => lines
  | _, _ + 1, [] => none
  | j, count + 1, pivot :: rest =>
    let row := Q.row j
    if row.all fun e => j ≤ e.1 && e.1 ≤ j + count || border.contains e.1 then
      let (row, own) := (Sparse.ofList row, owed j)
      (eliminate (Q.rounded row own j) pivot rest).bind (Q.pivots owed border (j + 1) count)
    else none

/-- The rows of `count` items, less what they owe. -/
def Rows.net (Q : Rows) (owed : Nat → Ledger) (border : List Nat) (start count : Nat) (z : Nat → Int) : Int :=
  ∑ j ∈ List.range' start count, (Q.value z j
    - 2 * Q.scaled z j * ∑ i ∈ List.range' j (start + count - j) ++ border, (owed j).get (i - j) * Q.scaled z i)

theorem Rows.pivots_sound {Q : Rows} {owed : Nat → Ledger} {border : List Nat} {start count : Nat} {left : List Line}
    (h : Q.pivots owed (.ofList border) start count lines = some left) (fits : ∀ r ∈ lines, r.Fits length)
    (items : lines.map (·.item) = List.range' start count ++ border) (once : (lines.map (·.item)).Nodup) :
    (∀ r ∈ left, r.Fits (length + count)) ∧
      ∀ z, debt length lines (Q.scaled z)
        ≤ Q.net owed border start count z + debt (length + count) left (Q.scaled z) := by
  induction count generalizing start lines length with
  | zero => cases h; simpa [net] using fits
  | succ count ih =>
    obtain _ | ⟨pivot, rest⟩ := lines
    · cases h
    simp only [pivots, Option.ite_none_right_eq_some, Option.bind_eq_some_iff, List.all_eq_true] at h
    obtain ⟨inside, next, step, h⟩ := h
    obtain ⟨same, longer, step⟩ := eliminate_sound fits step
    obtain ⟨first, others⟩ := List.cons.inj items
    obtain ⟨fitsLeft, later⟩ := ih h longer (same.trans others) (same ▸ (List.nodup_cons.1 once).2)
    rw [Nat.add_assoc, Nat.add_comm 1] at fitsLeft later
    refine ⟨fitsLeft, fun z => ?_⟩
    have row := rounded_sound (Q := Q) (owed := owed start) (j := start) (z := z) once fun e he => by
      rw [items, List.mem_append, List.mem_range'_1]
      simpa [Nat.lt_succ_iff, ← Nat.add_assoc] using inside e he
    have later := later z
    have step := step (Q.scaled z)
    rw [show pivot.item = start from first] at step
    rw [items] at row
    rw [net, Nat.add_assoc, Nat.add_comm 1] at later
    rw [net, List.range'_succ, sum_cons, Nat.add_sub_cancel_left]
    omega

/-- The items that are eliminated together, and the later items that their rows mention, in ascending order. -/
structure Tile where
  size : Nat
  border : List Nat

def Rows.eliminateTile (Q : Rows) (owed : Nat → Ledger) (start : Nat) (tile : Tile) :
    Reader {left : List Line // (∀ r ∈ left, r.Fits tile.size) ∧
      ∀ z, 0 ≤ Q.net owed tile.border start tile.size z + debt tile.size left (Q.scaled z)} := do
  let items := List.range' start tile.size ++ tile.border
  let ⟨once⟩ ← require (distinct items) "a tile borders itself"
  match h : Q.pivots owed (.ofList tile.border) start tile.size (items.map (⟨·, .emptyWithCapacity tile.size, 0⟩)) with
  | none => throw "the matrix of the hubs is not shown to be semidefinite"
  | some left => return ⟨left, by
    have same : (items.map (Line.mk · #[] 0)).map (·.item) = items := by simp [Function.comp_def]
    simpa [debt] using pivots_sound (length := 0) h (List.forall_mem_map.2 fun _ _ => ⟨rfl, rfl, Nat.zero_le _⟩) same
      (same.symm ▸ nodup_of_distinct once)⟩

/-- The items before `count` are eliminated. -/
structure Eliminated (Q : Rows) (first size : Nat) where
  count : Nat
  owed : Owed first size
  holds : ∀ z, 0 ≤ (∑ j < count, Q.value z j) + owed.value (Q.scaled z)

def Eliminated.next {Q : Rows} {first size : Nat} : Eliminated Q first size → Tile → Reader (Eliminated Q first size)
  | ⟨count, owed, holds⟩, tile => do
    let ⟨left, fits, more⟩ ← Q.eliminateTile (fun _ => ⟨#[]⟩) count tile
    match added : owed.add left with
    | none => throw "a tile borders another"
    | some owed => return ⟨count + tile.size, owed, fun z => by
      have := Owed.add_sound (y := Q.scaled z) fits added
      have := holds z
      have more := more z
      simp [Rows.net, Ledger.get, List.range'_eq_map_range] at more
      rw [sum_range_add]
      omega⟩

/-- The tiles hold the `first` items. The `count` after them are eliminated last, as one more tile. -/
def Rows.nonneg (Q : Rows) (first count : Nat) (tiles : List Tile) :
    Reader (PLift (∀ z, 0 ≤ ∑ j < (first + count), Q.value z j)) := do
  let ⟨done, owed, holds⟩ ← tiles.foldlM (Eliminated.next (Q := Q))
    ⟨0, .empty first (first + count), by simp [Owed.value_empty]⟩
  let ⟨left, _, last⟩ ← Q.eliminateTile owed.row first ⟨count, []⟩
  let ⟨all, settled⟩ := (← require (done = first ∧ left.isEmpty) "the tiles do not hold each block").down
  return ⟨fun z => by
    have := Int.add_nonneg (holds z) (last z)
    simp only [all, List.isEmpty_iff.1 settled, debt_nil, net, sum_sub, Owed.value, Ledger.linear, List.append_nil,
      List.range'_eq_map_range, sum_map, Nat.add_sub_cancel_left] at this
    rw [sum_range_add]
    omega⟩

end Qmax.Checker
