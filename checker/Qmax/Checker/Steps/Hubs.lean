import Qmax.Checker.Hubs.Extension
import Qmax.Checker.Steps.Lemma

/-! The step `hubs`, which stands in the place of a part's tree. -/

namespace Qmax.Checker

/-- The greatest multiple of the shares that is nowhere above `f`. -/
def leastRatio (n : Nat) (shares f : Array Int) :
    Reader {ratio : Rat // 0 ≤ ratio ∧ ∀ a < n, ratio * (entry shares a : Int) ≤ (entry f a : Int)} := do
  let drawn := (List.range n).filter (0 < entry shares ·)
  let ratio := (drawn.map fun a => mkRat (entry f a) (entry shares a).toNat).min?.getD 0
  let ⟨h⟩ ← require (0 ≤ ratio ∧ allBelow n fun a => ratio * (entry shares a : Int) ≤ (entry f a : Int))
    "the null model of the hubs has a negative number"
  return ⟨ratio, h.1, fun a ha => of_decide_eq_true (allBelow_iff.1 h.2 a ha)⟩

/-- A multiple of p_a p_b that is nowhere above the null model. -/
def leastRepulsion {n : Nat} (H : Extension n) : (terms : List Term) → Reader {least : Rat //
    ∀ a < n, ∀ b < n, least * (entry H.shares a * entry H.shares b : Int) ≤ (nullWeight terms a b : Int)}
  | [] => pure ⟨0, by simp [nullWeight]⟩
  | t :: terms => do
    let ⟨field, fieldNonneg, fields⟩ ← leastRatio n H.shares t.field
    let ⟨mass, massNonneg, masses⟩ ← leastRatio n H.shares t.mass
    let ⟨rest, others⟩ ← leastRepulsion H terms
    return ⟨field * mass + rest, fun a ha b hb => by
      have first := Rat.mul_nonneg fieldNonneg (Rat.intCast_nonneg.2 (H.shares_nonneg a ha))
      have second := Rat.mul_nonneg massNonneg (Rat.intCast_nonneg.2 (H.shares_nonneg b hb))
      have product := Rat.le_trans (Rat.mul_le_mul_of_nonneg_left (masses b hb) first)
        (Rat.mul_le_mul_of_nonneg_right (fields a ha) (Rat.le_trans second (masses b hb)))
      have rest := others a ha b hb
      simp only [nullWeight, sum_cons, Rat.intCast_add, Rat.intCast_mul] at rest ⊢
      clear fields masses others first second
      grind⟩

/-- Checks the null model and the matrix, and reads the tree. `unit` is in the part's whole numbers. -/
def Extension.readBound {F : Form} (H : Extension F.size) (unit : Rat) (tileSizes : List Nat) (springs : Array Int) :
    Reader F.Bound := do
  -- The factor keeps the smallest diagonal precise enough.
  let top : Int := unit.num * 2 ^ 58
  let bottom : Int := unit.den * 2 ^ 58
  let ⟨least, repulsion⟩ ← leastRepulsion H F.terms
  let ⟨topPos, bottomPos⟩ := (← require (0 < top ∧ 0 < bottom) "the unit of the hubs is not positive").down
  let ⟨covered⟩ ← require ((top : Rat) ≤ bottom * least) "the hubs repel each other more than their members do"
  let ⟨semidefinite⟩ ← H.nonneg tileSizes H.shares (springs.map (top * ·)) (H.entries top bottom) (F.scaledTerms bottom)
  let extended := H.form
  let ⟨bound, holds⟩ ← (Free.ofNodes extended).byCase (readTree allRows 1 ·)
  let twice := top * ((∑ i < (F.size + H.count), entry H.diagonal i) + (bound - extended.trace))
  return ⟨F.trace + 2 * (twice / (2 * bottom)), fun p => by
    have repels : ∀ a < F.size, ∀ b < F.size,
        top * (entry H.shares a * entry H.shares b) ≤ bottom * nullWeight F.terms a b := fun a ha b hb => by
      rw [← Rat.intCast_le_intCast, Rat.intCast_mul top, Rat.intCast_mul bottom]
      refine Rat.le_trans (Rat.mul_le_mul_of_nonneg_right covered
        (Rat.intCast_nonneg.2 (Int.mul_nonneg (H.shares_nonneg a ha) (H.shares_nonneg b hb)))) ?_
      rw [Rat.mul_assoc]
      exact Rat.mul_le_mul_of_nonneg_left (repulsion a ha b hb) (Rat.intCast_nonneg.2 (Int.le_of_lt bottomPos))
    obtain ⟨k, q, part, same⟩ := exists_partition F.size p
    have scaled : bottom * (F.value q - F.trace) ≤ twice := Extension.value_le holds (Int.le_of_lt topPos)
      (fun z means nonneg => Extension.pairs_le means nonneg repels (semidefinite z means)) part.below
    rw [Form.value_congr same, Form.value_eq_gain]
    rw [Form.value_eq_gain, Int.add_comm, Int.add_sub_cancel] at scaled
    have : F.gain q ≤ twice / (2 * bottom) :=
      Int.le_ediv_of_mul_le (by omega) (Int.le_trans (Int.le_of_eq (by ac_rfl)) scaled)
    omega⟩

structure Member where
  block : Nat
  share : Int
  diagonal : Int

structure Group where
  diagonal : Int
  kappa : Int
  pull : Int
  members : List Member

def readAmount (scale : Int) : Reader Int := do return scale * (← whole (-2 ^ 60) (2 ^ 60))

def readGroup (B : Free) (scale : Int) : Reader Group := do
  expect "group"
  return ⟨← readAmount scale, ← whole 0 (2 ^ 60), ← readAmount scale,
    ← counted do return ⟨← B.names.read B.form.size, ← whole 0 (2 ^ 60), ← readAmount scale⟩⟩

/-- κ p_a for each block, and then 2 λ for each hub. -/
def springs (groups : List Group) : List Int :=
  (groups.flatMap fun g => g.members.map (g.kappa * ·.share))
    ++ groups.map fun g => 2 * (g.pull / sum g.members (·.share))

def readExtension (n : Nat) (groups : List Group) (scale : Int) : Reader (Extension n) := do
  let members := groups.flatMap (·.members)
  let groupOf := (groups.zipIdx.flatMap fun (g, index) => g.members.map fun _ => index).toArray
  let shares := (members.map (·.share)).toArray
  let diagonal := (members.map (·.diagonal) ++ groups.map (·.diagonal)).toArray
  let count := groups.length
  let ⟨blocks⟩ ← require (allBelow n fun a => groupOf.getD a 0 < count ∧ 0 ≤ entry shares a) "a block has no group"
  have blocks := fun a ha => of_decide_eq_true (allBelow_iff.1 blocks a ha)
  let G : Groups n := ⟨count, (groupOf.getD · 0), fun a ha => (blocks a ha).1⟩
  let totals := G.totals shares
  let ⟨hubs⟩ ← require (allBelow count fun g => 0 < entry totals g ∧ 0 ≤ entry diagonal (n + g))
    "a hub has no member that it could be, or a negative diagonal"
  have hubs := fun g hg => of_decide_eq_true (allBelow_iff.1 hubs g hg)
  let links ← expect "links" *> counted do return (← natural, ← natural, ← readAmount scale)
  let ⟨valid⟩ ← require (links.all fun e => e.1 ≠ e.2.1 ∧ e.1 < n + count ∧ e.2.1 < n + count)
    "a link is not of two items"
  return ⟨G, shares, diagonal, links, fun a ha => (blocks a ha).2, fun g hg => (hubs g hg).1, fun g hg => (hubs g hg).2,
    fun e he => of_decide_eq_true (List.all_eq_true.1 valid e he)⟩

/-- Reads what follows the word `hubs`. A gain of 1 is `step` in the certificate's units. -/
def readHubs (step : Rat) : PartReader := fun B => do
  let unit := (← number) / step
  let scale : Int := 2 ^ (← below 256).val
  let tiles ← counted (expect "tile" *> counted (readGroup B scale))
  let groups := tiles.flatten
  let tileSizes := tiles.map fun tile => (tile.map (·.members.length)).sum
  if tileSizes.foldl max 0 + groups.length > 20000 then throw "a tile is too large"
  let cause := "the groups do not hold each node of the part once"
  let S ← select B.form.size (groups.flatMap (·.members.map (·.block))) cause
  let ⟨all⟩ ← require (0 < S.size ∧ allBelow B.form.size S.has) cause
  let H : Extension (B.form.restrict S).size ← readExtension S.size groups scale
  let ⟨bound, holds⟩ ← H.readBound unit tileSizes (springs groups).toArray
  return ⟨bound, fun p => by
    have reorder : ∀ f : Nat → Int, ∑ a < B.form.size, f a = ∑ i < S.size, f (S.block i) := fun f => by
      rw [S.sum_blocks]
      exact sum_range_congr fun a ha => (if_pos (allBelow_iff.1 all.2 a ha)).symm
    refine Int.le_trans (Int.le_of_eq ?_) (holds fun i => p (S.block i))
    simp only [Form.value, reorder]
    exact sum_range_congr fun i hi => sum_range_congr fun j hj => congrArg (· * _) (Form.weight_restrict hi hj).symm⟩

def readHubsOrTree (step : Rat) : PartReader := fun B => do
  if ← accept "hubs" then readHubs step B else B.byCase (readTree allRows step ·)

end Qmax.Checker
