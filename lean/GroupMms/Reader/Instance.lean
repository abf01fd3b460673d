import Std.Data.HashMap
import Std.Data.HashSet
import GroupMms.Checker.Instance
import GroupMms.General.Finding
import GroupMms.Reader.Problem

/-!
# Reading a counterexample file

Groups, members and goods may be listed or named. For plain shares, each agent's values are multiplied
by their common denominator, which changes no ratio.
-/

namespace GroupMms

/-- The values in a file, group by group. -/
structure Values where
  groups : List (List Listing)
  goods : Nat
  /-- Whether no two names of goods could become one when their accents are put into one form. -/
  plainNames : Bool

structure ClaimedInstance where
  table : Table
  goods : Nat
  ratio : Option (Nat × Nat)

/-- Latin, Greek, Cyrillic, kana, Han and Hangul letters, which Unicode normalisation never changes. -/
def isPlain (c : Char) : Bool :=
  [(0, 0x2FF), (0x391, 0x3CE), (0x400, 0x482), (0x3041, 0x3096), (0x30A1, 0x30FA), (0x4E00, 0x9FFF),
    (0xAC00, 0xD7A3)].any fun (first, last) => first ≤ c.toNat && c.toNat ≤ last

def namedItems (json : Json) : Outcome Fields := do
  let fields := (← json.fields).map fun (name, item) => (String.ofList (trimmed name.toList), item)
  demand ((Std.HashSet.ofList (fields.map (·.1))).size == fields.length) "a name is given twice in one object"
  return fields

def someItems (json : Json) : Outcome (List Json) := do
  let items ← match json with
    | .array items => pure items
    | _ => List.map (·.2) <$> namedItems json
  demand (!items.isEmpty) "the groups, and each group, must not be empty"
  return items

def readValue : Json → Outcome (Nat × Nat)
  | .string text | .decimal text => Exact.parse text
  | .integer (.ofNat value) => .ok (value, 1)
  | _ => .error "a value must be a non-negative number"

def commonDenominator (row : List Rat) : Outcome Nat :=
  row.foldlM (init := 1) fun common q => do
    demand (common.log2 * row.length ≤ 40000000) "the instance is too large to check"
    return common.lcm q.den

def readRow (row : List Json) : Outcome (List Rat) := do
  let values ← row.mapM fun json => (fun (num, den) => mkRat num den) <$> readValue json
  let _ ← commonDenominator values
  return values

def instanceFields := ["format", "claim", "groups", "goods", "source", "$schema"]

def bundlesIn : Json → Option (List Json)
  | .object [("bundles", .array items)] => some items
  | _ => none

def readValues (file : Fields) : Outcome Values := do
  file.only instanceFields
  demand (file.lookup "format" matches some (.integer 1) | some (.string "1")) "the file must have \"format\": 1"
  let agents ← (← someItems (← file.get "groups")).mapM someItems
  let finish (goods : Nat) (plainNames : Bool) (row : Json → Outcome (List Json)) := do
    demand (agents.flatten.length * goods ≤ 1000000) "the instance is too large to check"
    let groups ← agents.mapM (·.mapM fun json => match bundlesIn json with
      | none => Listing.singles <$> (row json >>= readRow)
      | some items => demand (goods ≤ 16 && items.length == 2 ^ goods) "a set function needs a value for each bundle" *> .bundles <$> readRow items)
    return { groups, goods, plainNames }
  let ofList := if let (.array first :: _) :: _ := agents then some first.length else none
  if let some goods := (agents.flatten.findSome? bundlesIn).map (·.length.log2) <|> ofList then
    let row (json : Json) : Outcome (List Json) := do
      let items ← json.listOf pure
      demand (items.length == goods) s!"each agent's values, and \"goods\", must be a list of {goods}"
      return items
    let _ ← (file.lookup "goods").mapM row
    finish goods true row
  else
    let names := (Std.HashSet.ofList ((← agents.flatten.mapM namedItems).flatten.map (·.1))).toList.mergeSort
    finish names.length (names.all (·.all isPlain)) fun json => do
      let values := Std.HashMap.ofList (← namedItems json)
      return names.map (values.getD · (.integer 0))

def wholeValues : Listing → Outcome (List Nat)
  | .bundles _ => throw "an agent has a set function, and only additive values count here"
  | .singles row => do
    let common ← commonDenominator row
    return row.map fun q => q.num.toNat * (common / q.den)

def readInstance (claim : Fields) (values : Values) : Outcome ClaimedInstance := do
  let ratio ← (← claim.get "ratio").nullOr readValue
  let table ← values.groups.mapM (·.mapM wholeValues)
  demand ((table.flatten.flatten.map (·.log2)).sum ≤ 40000000) "the instance is too large to check"
  return { table, goods := values.goods, ratio }

def readFinding (claim : Fields) (values : Values) : Outcome (Instance × Finding) := do
  let terms ← readTerms claim (values.groups.map (·.length)) 1000
  demand terms.anySize.isNone "the groups of an instance have the sizes that they have"
  let isRatio := terms.notion == some .mms || terms.hasRatio && (claim.lookup "exists").isNone
  claim.only ((if isRatio then "ratio" else "exists") :: termFields claim)
  let finding ← match isRatio, ← claim.get (if isRatio then "ratio" else "exists") with
    | false, .bool false => pure Finding.neverSolved
    | false, _ => throw "the claim must have \"exists\": false"
    | true, .null => demand (terms.notion == some .mms) "the claimed ratio must be a number" *> pure .alwaysSolved
    | true, json => (fun (num, den) => .best (mkRat num den)) <$> readValue json
  return (⟨terms.problem, values.goods, values.groups.flatten⟩, finding)

end GroupMms
