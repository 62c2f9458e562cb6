import Qmax

/-! `qmax-check FILE` prints the problem that was checked, and what is proven of it. This is trusted. -/

open Qmax

/-- Nine decimals, and the exact fraction if they are not all. -/
def shown (x : Rat) : String :=
  let digits := (x.abs * 10 ^ 9 + 1 / 2).floor.toNat
  let decimals := ((toString (10 ^ 9 + digits % 10 ^ 9)).drop 1).dropEndWhile '0'
  s!"{if x < 0 then "-" else ""}{digits / 10 ^ 9}{if decimals.isEmpty then "" else "."}{decimals}"
    ++ if (x * 10 ^ 9).den = 1 then "" else s!" ({x})"

def describeObjective (G : Graph) : Objective → String
  | .newman γ => s!"newman, resolution {shown γ}"
  | .barber γ isFirst => s!"barber, resolution {shown γ}, {(List.range G.nodes).countP isFirst} nodes in the first mode"
  | .signed γ => s!"signed, resolution {shown γ}"
  | .signedAsym γ => s!"signed-asym, resolution {shown γ}"
  | .multilayer γ layers _ => s!"modularity of {layers} layers, resolution {shown γ}, with the coupling among the edges"
  | .cpm γ => s!"cpm, resolution {shown γ}"
  | .pairs missing => if missing = 0 then "pairs" else s!"pairs, where a missing pair weighs {shown missing}"
  | .clusterEditing => "cluster-editing"
  | .frustration => "frustration"
  | .cut => "cut"

def describeRule (G : Graph) (rule : Rule) : String :=
  let ofTotal (w : Nat → Rat) := s!"of a total weight of {shown (sum (List.range G.nodes) w)}"
  match rule with
  | .maxCommunities K => s!"max-communities {K}"
  | .minCommunities K => s!"min-communities {K}"
  | .minSize N => s!"min-size {N}"
  | .maxSize N => s!"max-size {N}"
  | .mustLink a b => s!"must-link {a} {b}"
  | .cannotLink a b => s!"cannot-link {a} {b}"
  | .fixed groups => s!"fixed {groups}"
  | .minWeight w L => s!"min-weight {shown L} {ofTotal w}"
  | .maxWeight w U => s!"max-weight {shown U} {ofTotal w}"
  | .balance w K T => s!"balance {shown T} among {K} communities {ofTotal w}"
  | .connected => "connected"

def report (text : ByteArray) : Except String (List String) := do
  let (input, proof) ← readInput.run text.iter
  let ⟨G, objective, rules⟩ := input.problem
  let (value, bound) ← check input.problem input.given proof
  let allowance := (input.magnitude + value.abs) / 10 ^ 9
  if (value - input.value).abs > allowance then
    throw s!"the partition's value is {shown value}, not {shown input.value}"
  if bound - input.bound > allowance then throw s!"it proves the bound {shown bound}, not {shown input.bound}"
  return [
    s!"graph      {G.nodes} nodes, {G.edges.length} {if G.isDirected then "arcs" else "edges"}, "
      ++ s!"total weight {shown (sum G.edges (·.2.2))}",
    s!"objective  {describeObjective G objective}",
    s!"rules      {if rules.isEmpty then "none" else ", ".intercalate (rules.map (describeRule G))}",
    s!"partition  {input.given.count} communities",
    s!"value      {shown value}",
    s!"bound      {shown bound}",
    if value = bound then "optimal" else s!"gap        {shown (bound - value)}"]

def main (arguments : List String) : IO UInt32 := do
  let [path] := arguments | IO.eprintln "usage: qmax-check FILE, where `qmax verify --export FILE` wrote it"; return 1
  match ← (report <$> IO.FS.readBinFile path).toBaseIO with
  | .ok (.ok lines) => lines.forM IO.println; return 0
  | .ok (.error cause) => IO.eprintln s!"qmax-check: the proof is rejected: {cause}"; return 1
  | .error error => IO.eprintln s!"qmax-check: {error}"; return 1
