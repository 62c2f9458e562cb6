import Qmax.Checker.Rows.Paths
import Qmax.Checker.Rows.Products
import Qmax.Checker.Rows.Sizes

/-! The rows by their keywords. A `lemma` holds a whole proof, so it is added later. -/

namespace Qmax.Checker

/-- The rows `max` and `min` with the weights in the place of sizes, made coarse enough for small coefficients. -/
def weighedRows (C : Case) (kind : String) : Reader (Reader (Row C)) := do
  let weights ← C.limit 1
  let grain := divideUp (weights.val.total C.size) (8 * (← C.limit 0).val.total C.size + 1024)
  let ⟨positive⟩ ← require (0 < grain) "the nodes have no weight"
  match kind with
  | "max" => return readMax C (weights.floor grain positive)
  | "min" => return readMin C (weights.ceil grain positive)
  | _ => throw s!"expected 'max' or 'min', found '{kind}'"

def plainRows : RowKinds := fun C kind => do
  match kind with
  | "c" => return readCut C
  | "cycle" => return readCycle C
  | "crowd" => return readCrowd C (← C.limit 0)
  | "max" => return readMax C (← C.limit 0)
  | "min" => return readMin C (← C.limit 0)
  | "lack" => return readLack C (← C.limit 0)
  | "forest" => return readForest C
  | "separator" => return readSeparator C
  | "weighed" => weighedRows C (← word)
  | _ => throw s!"expected a row, found '{kind}'"

end Qmax.Checker
