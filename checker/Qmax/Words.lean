/-! Reading words and numbers, which white space separates. This is trusted, since it reads the problem. -/

namespace Qmax

/-- Reads a text from a position on, and may fail with a cause. -/
abbrev Reader := ReaderT ByteArray (EStateM String Nat)

/-- The first position from `i` on whose byte fails the test. -/
@[specialize] def skip (text : ByteArray) (test : UInt8 → Bool) (i : Nat) : Nat :=
  if h : i < text.size then if test text[i] then skip text test (i + 1) else i else i

/-- The next word, which is empty at the end of the text. -/
def word : Reader String := fun text i =>
  let start := skip text (· ≤ 32) i
  let stop := skip text (· > 32) start
  .ok (text.foldl (fun s byte => s.push (.ofUInt8 byte)) "" start stop) stop

def unexpected {α : Type} (wanted : String) : Reader α := do
  let found ← word
  throw s!"expected {wanted}, found {if found.isEmpty then "the end of the file" else s!"'{found}'"}"

/-- Takes the next word if it is the keyword. -/
def accept (keyword : String) : Reader Bool := do
  let before ← get
  if (← word) = keyword then return true
  set before
  return false

def expect (keyword : String) : Reader Unit := do
  unless ← accept keyword do unexpected s!"'{keyword}'"

def integer : Reader Int := fun text i =>
  let sign := skip text (· ≤ 32) i
  let start := if text[sign]? = some '-'.toUInt8 then sign + 1 else sign
  let stop := skip text (fun byte => '0'.toUInt8 ≤ byte && byte ≤ '9'.toUInt8) start
  if start < stop ∧ text[stop]?.all (· ≤ 32) then
    let digits : Nat := text.foldl (fun n byte => 10 * n + (byte - '0'.toUInt8).toNat) 0 start stop
    .ok (if sign < start then -digits else digits) stop
  else unexpected "a whole number" text i

def natural : Reader Nat := do
  let n ← integer
  if n < 0 then throw s!"{n} is negative"
  return n.toNat

def below (limit : Nat) : Reader (Fin limit) := do
  let n ← natural
  if h : n < limit then return ⟨n, h⟩ else throw s!"{n} is not below {limit}"

/-- A decimal such as -12, 0.1 or 1.5E-07, taken exactly. -/
def number : Reader Rat := do
  let text ← word
  let digits := (text.dropPrefix "-").copy
  let sign : Rat := if digits = text then 1 else -1
  match digits.toNat?, Lean.Syntax.decodeScientificLitVal? digits with
  | some n, _ => return sign * n
  | _, some (mantissa, isNegative, exponent) =>
    if exponent > 400 then throw s!"{text} is out of range"
    return sign * OfScientific.ofScientific mantissa isNegative exponent
  | _, _ => throw s!"expected a number, found '{text}'"

@[inline] def times {α : Type} (count : Nat) (item : Reader α) : Reader (List α) :=
  List.reverse <$> count.foldM (fun _ _ items => (· :: items) <$> item) []

/-- A count, and then so many items. -/
@[inline] def counted {α : Type} (item : Reader α) : Reader (List α) := do times (← natural) item

/-- Runs a reader. A failure names its line. -/
def Reader.run {α : Type} (reader : Reader α) (start : ByteArray.Iterator) : Except String (α × ByteArray.Iterator) :=
  match reader start.array start.idx with
  | .ok result i => .ok (result, { start with idx := i })
  | .error cause i => .error s!"line {start.array.foldl (fun n c => if c = 10 then n + 1 else n) 1 0 i}: {cause}"

end Qmax
