import GroupMms.Checker.Certificate
import GroupMms.Reader.Fields

/-!
# Reading a certificate

From JSON Lines to a claim and a `Proof`. Soundness does not rest on this file: whatever it returns,
the checker accepts only if the returned claim is true, and that is the claim that is printed.
-/

namespace GroupMms

/-- The lines that are not blank, each with its number. -/
def linesOf (bytes : ByteArray) : Array (Nat × ByteArray) := Id.run do
  let mut (lines, start) := (#[], 0)
  for number in [1:bytes.size + 1] do
    if bytes.size ≤ start then break
    let stop := Json.skipWhile bytes (· != '\n') start
    let line := bytes.extract start stop
    if Json.skipBlanks line 0 < line.size then lines := lines.push (number, line)
    start := stop + 1
  return lines

def readLine (bytes : ByteArray) : Outcome Fields := do
  demand (bytes.size ≤ 4 * 2 ^ 20) "a line is longer than 4 MB"
  let some (.object fields) := Json.parse bytes | throw "the line is not a JSON object"
  return fields

structure Claimed where
  sizes : List Nat
  goods : Option Nat
  num : Nat
  den : Nat
  strict : Bool

def firstLineFields := ["format", "claim", "source"]

def claimFields := ["groups", "goods", "ratio", "strict"]

def readSizes (claim : Fields) : Outcome (List Nat) := do
  let sizes ← (← claim.get "groups").naturals
  demand (0 < sizes.length && sizes.length ≤ 8 && sizes.all (0 < ·) && sizes.sum ≤ 64)
    "a claim has 1 to 8 groups, none empty, with at most 64 agents"
  return sizes

def readClaim (line : Fields) : Outcome Claimed := do
  let some (.integer 1) := line.lookup "format" | throw "the first line must have \"format\": 1"
  line.only firstLineFields
  let claim ← (← line.get "claim").fieldsAmong claimFields
  let .bool strict := (claim.lookup "strict").getD (.bool false) | throw "\"strict\" must be true or false"
  let sizes ← readSizes claim
  let (num, den) ← (← claim.get "ratio").exact
  return { sizes, goods := ← (← claim.get "goods").nullOr Json.natural, num, den, strict }

def readKind : Json → Outcome Kind
  | .string "exact" => .ok .exact
  | .string "capped" => .ok .capped
  | .string "proportional" => .ok .proportional
  | _ => .error "a kind is exact, capped or proportional"

def readMethod (line : Fields) : Outcome Method := do
  let plain (method : Method) := line.only ["method"] *> pure method
  match line.lookup "method" with
  | some (.string "trivial") => plain .trivial
  | some (.string "partitions") => plain .partitions
  | some (.string "supports") => plain .supports
  | some (.string "ranking") => plain .ranking
  | some (.string "marks") => line.only ["method", "kinds"] *> .marks <$> (← line.get "kinds").listOf readKind
  | _ => throw "the second line must name a method"

def readWeight (json : Json) : Outcome Nat := do
  let (weight, 1) ← json.exact | throw "weights and floors must be whole numbers"
  return weight

def readWeights : Json → Outcome (List Nat) := Json.listOf readWeight

/-- What is no tree becomes a leaf without weight. The checker refuses that, unless it passes over its branch. -/
def readScoreTree : (depth : Nat) → Json → ScoreTree
  | depth + 1, .array branches => branches.foldr (init := .done) fun
    | .array [.integer (.ofNat bundle), tree], later => .branch bundle (readScoreTree depth tree) later
    | _, _ => .leaf [] []
  | _, json => Option.getD (dflt := .leaf [] []) <| Except.toOption do
    let leaf ← json.fieldsAmong ["cover", "weights"]
    return .leaf (← (← leaf.get "cover").naturals) (← readWeights (← leaf.get "weights"))

def readTally (line : Fields) : Outcome Tally := do
  let withGoods {α : Type} (name : String) (read : Json → Outcome α) : Outcome (List (List Nat × α)) := do
    (← line.get name).listOf fun
      | .array [goods, other] => return (← goods.naturals, ← read other)
      | _ => throw "expected a list of 2"
  return { allocations := ← (← line.get "allocations").listOf Json.naturals, weights := ← readWeights (← line.get "weights")
           crowds := ← withGoods "crowds" readWeight, trees := ← withGoods "trees" (pure <| readScoreTree 600 ·) }

def readLiteral : Json → Outcome (Bool × Nat)
  | .integer value => .ok (0 < value, value.natAbs)
  | _ => .error "a literal must be a whole number"

def readStep (hasQuotas : Bool) (line : Fields) : Outcome Step := do
  let kinds := ["derive", "rejects", "menu", "subset", "cover", "partition", "supports", "count", "conflict",
    "worse", "leaves", "tally", "assume", "order", "swap"]
  let (kind, json) ← found (line.find? (kinds.contains ·.1))
    "this is no step of a case, and the open case has not reached the empty clause"
  line.only <| kind :: match kind with
    | "derive" => ["from"]
    | "menu" => if hasQuotas then ["served"] else []
    | "cover" => ["weights", "floors", "marks"]
    | "tally" => ["allocations", "weights", "crowds", "trees"]
    | "swap" => ["pair"]
    | _ => []
  match kind, json with
  | "derive", _ =>
    let (positive, negative) := (← json.listOf readLiteral).partition (·.1)
    return .derive (positive.map (·.2)) (negative.map (·.2)) (← (← line.get "from").naturals)
  | "rejects", .array [agent, goods] => return .rejects (← agent.natural) (← goods.naturals)
  | "menu", _ => return .menu (← json.naturals) (← ((line.lookup "served").getD .null).nullOr Json.naturals)
  | "subset", _ => Function.uncurry .subset <$> json.pair
  | "cover", _ =>
    return .cover (← json.naturals) (← readWeights (← line.get "weights"))
      (← (line.lookup "floors").mapM readWeights) (← (line.lookup "marks").mapM Json.natural)
  | "partition", _ => .partition <$> json.natural
  | "supports", _ => .supports <$> json.natural
  | "count", _ => .count <$> json.natural
  | "conflict", _ => Function.uncurry .conflict <$> json.pair
  | "worse", _ => Function.uncurry .worse <$> json.pair
  | "leaves", _ => .leaves <$> json.natural
  | "tally", _ => return .tally (← json.naturals) (← readTally line)
  | "assume", _ => Function.uncurry .assume <$> readLiteral json
  | "order", _ => .order <$> json.naturals
  | "swap", .string "agents" => Function.uncurry .swapAgents <$> (← line.get "pair").pair
  | "swap", .string "goods" => Function.uncurry .swapGoods <$> (← line.get "pair").pair
  | _, _ => throw s!"this is no \"{kind}\" step"

def readCase (number : Nat) (line : Fields) : Outcome Case := do
  let header ← found (line.lookup "case") "no case is open, so this line must begin one"
  line.only ["case"]
  let header ← header.fieldsAmong ["partitions", "goods", "counted"]
  return { line := number, steps := [], goods := ← (header.lookup "goods").mapM Json.natural
           partitions := ← (← header.get "partitions").listOf (Json.nullOr Json.naturals)
           counted := ← (header.lookup "counted").mapM Json.natural }

def demandUncounted (case : Case) : Outcome Unit :=
  onLine case.line <| demand case.counted.isNone "a counted case is for plain maximin shares alone, by marks"

/-- Each case with its steps. A reader of steps may keep a state, and is told when a case begins.
A case without its end is kept, so that the checker names a bad step in it first. -/
@[specialize] def readCases {σ S : Type} (begin : σ → σ) (step : Fields → StateT σ Outcome S) (isLast : S → Bool)
    (lines : List (Nat × ByteArray)) (state : σ) : Outcome (List (Case × List S) × σ) := do
  let mut (cases, steps, state) := (#[], [], state)
  let mut current : Option Case := none
  for (number, bytes) in lines do
    let line ← onLine number (readLine bytes)
    match current with
    | none => (current, state) := (some (← onLine number (readCase number line)), begin state)
    | some case =>
      let (next, later) ← onLine number (step line state)
      (steps, state) := (next :: steps, later)
      if isLast next then (cases, current, steps) := (cases.push (case, steps.reverse), none, [])
  return (cases.toList ++ current.toList.map (·, steps.reverse), state)

/-- Reads the lines from the method on. -/
def readProofLines (hasQuotas := false) : List (Nat × ByteArray) → Outcome Proof
  | [] => throw "the file ends before its proof"
  | (number, first) :: lines => do
    let method ← onLine number (readLine first >>= readMethod)
    let (cases, ()) ← readCases id (readStep hasQuotas ·) (· matches .derive [] [] _) lines ()
    return { method, cases := cases.map fun (case, steps) => { case with steps } }

/-- The proof in the text of a certificate without its first line. A text that is none gives a proof
that is refused. -/
def readProof (text : String) : Proof :=
  (readProofLines false (linesOf text.toUTF8).toList).toOption.getD { method := .partitions, cases := [] }

end GroupMms
