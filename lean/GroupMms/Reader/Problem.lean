import GroupMms.General.Needs
import GroupMms.Reader.Fields

/-!
# Reading a problem

A claim gives its problem by the name of a notion, or by its conditions. docs/general-method.md lists the fields.
-/

namespace GroupMms

namespace Json

def fraction (json : Json) : Outcome Rat := do
  let (num, den) ← json.exact
  return mkRat num den

def signed : Json → Outcome Rat
  | .integer (.negSucc n) => (-·) <$> fraction (.integer (n + 1))
  | .string text => match text.toList with
    | '-' :: rest => (-·) <$> fraction (.string (.ofList rest))
    | _ => fraction (.string text)
  | json => json.fraction

def inLowestTerms (read : Json → Outcome Rat) (json : Json) : Outcome Rat := do
  let q ← read json
  let .string text := json | throw "a fraction in a claim must be a string"
  demand (toString q == text) "a fraction in a claim must be in lowest terms"
  return q

def lessThan (limit : Nat) (what : String) (json : Json) : Outcome Nat := do
  let n ← json.natural
  demand (n < limit) s!"{what} must be less than {limit}"
  return n

end Json

namespace Tree
/-! `binders` says, for each quantifier around a part, whether that runs over the other groups. -/

def deepest := 501

def set (binders : List Bool) : Nat → Json → Outcome SetTerm
  | _ + 1, .string "own" => .ok .own
  | _ + 1, .string "goods" => .ok .goods
  | _ + 1, .string "spare" => .ok .spare
  | _ + 1, .array [.string "bound", depth] => .bound <$> depth.lessThan binders.length "the number of a quantifier"
  | fuel + 1, .array [.string name, a, b] => do
    let make ← found ([("union", SetTerm.union), ("without", .without), ("common", .common)].lookup name) "a part of a condition is no set"
    return make (← set binders fuel a) (← set binders fuel b)
  | _, _ => throw "a part of a condition is no set, or is nested too deeply"

def number (binders : List Bool) : Nat → Json → Outcome Number
  | _ + 1, .string "k" => .ok .k
  | _ + 1, .string "alpha" => .ok .alpha
  | _ + 1, .string "weight" => .ok .weight
  | _ + 1, .array [.string "constant", q] => .constant <$> q.inLowestTerms Json.signed
  | _ + 1, .array [.string "weight", depth] => do
    let depth ← depth.natural
    demand (binders.getD depth false) "only a group has a weight"
    return .weightOf depth
  | fuel + 1, .array [.string "size", a] => .size <$> set binders fuel a
  | fuel + 1, .array [.string name, a, b] => do
    let make ← found ([("+", Number.add), ("-", .sub), ("*", .mul), ("/", .div)].lookup name) "a part of a condition is no number"
    return make (← number binders fuel a) (← number binders fuel b)
  | _, _ => throw "a part of a condition is no number, or is nested too deeply"

def value (binders : List Bool) : Nat → Json → Outcome Value
  | _ + 1, .string "zero" => .ok .zero
  | fuel + 1, .array [.string "v", a] => .v <$> set binders fuel a
  | fuel + 1, .array [.string "share", a, n] => return .share (← set binders fuel a) (← number binders fuel n)
  | fuel + 1, .array [.string "times", n, a] => return .times (← number binders fuel n) (← value binders fuel a)
  | fuel + 1, .array [.string name, a, b] => do
    let make ← found ([("plus", Value.plus), ("minus", .minus), ("min", .min), ("max", .max)].lookup name) "a part of a condition is no value"
    return make (← value binders fuel a) (← value binders fuel b)
  | _, _ => throw "a part of a condition is no value, or is nested too deeply"

def range (binders : List Bool) : Nat → Json → Outcome Range
  | _ + 1, .string "others" => .ok .others
  | fuel + 1, .array [.string "members", a] => .members <$> set binders fuel a
  | fuel + 1, .array [.string "subsets", a] => .subsets <$> set binders fuel a
  | fuel + 1, .array [.string "subsets", a, n] => return .subsetsUpTo (← set binders fuel a) (← number binders fuel n)
  | _, _ => throw "a part of a condition is no range, or is nested too deeply"

def condition (binders : List Bool) : Nat → Json → Outcome Condition
  | fuel + 1, .array [.string "not", a] => .not <$> condition binders fuel a
  | fuel + 1, .array [.string name, a, b] => do
    if let some make := [(">=", Condition.ge), (">", .gt)].lookup name then
      return make (← value binders fuel a) (← value binders fuel b)
    if let some make := [("#>=", Condition.atLeast), ("#>", .above)].lookup name then
      return make (← number binders fuel a) (← number binders fuel b)
    if let some make := [("and", Condition.and), ("or", .or)].lookup name then
      return make (← condition binders fuel a) (← condition binders fuel b)
    let make ← found ([("all", Condition.all), ("some", .some)].lookup name) "a part of a condition is no condition"
    let over ← range binders fuel a
    return make over (← condition ((over == .others) :: binders) fuel b)
  | _, _ => throw "a part of a condition is no condition, or is nested too deeply"

def mentions (words : List String) : Nat → Json → Bool
  | _, .string word => words.contains word
  | fuel + 1, .array parts => parts.any (mentions words fuel)
  | _, _ => false

/-- A condition in which none of the `barred` words stands. -/
def read (barred : List String) (json : Json) : Outcome Condition := do
  demand (!mentions barred (deepest + 1) json) s!"this condition may not speak of {", ".intercalate barred}"
  condition [] deepest json

end Tree

inductive Notion where
  | mms | ef (upTo : Nat) | prop (upTo : Nat) | efx | efx0
  deriving DecidableEq

def Notion.named (name : String) : Option Notion :=
  let counted (stem : String) (make : Nat → Notion) := (List.range 100).map fun c => (if c = 0 then stem else s!"{stem}{c}", make c)
  ([("mms", mms), ("efx", efx), ("efx0", efx0)] ++ counted "ef" ef ++ counted "prop" prop).lookup name

/-- A problem, with what its claim says of it beside. -/
structure Terms where
  problem : Problem
  /-- Missing if the claim states its conditions. -/
  notion : Option Notion
  hasRatio : Bool
  anySize : Option (List Nat) := none

def termFields (claim : Fields) : List String :=
  if (claim.lookup "conditions").isSome then
    ["conditions", "chores", "values", "quotas", "weights", "assume", "allowed", "same", "sameRanking", "partial", "anySize"]
  else if (claim.lookup "notion").isSome then ["notion", "parts", "chores", "binary"] else []

def Fields.flag (claim : Fields) (name : String) : Outcome Bool :=
  match claim.lookup name with
  | none => .ok false
  | some (.bool true) => .ok true
  | _ => throw s!"\"{name}\" is true or left out"

def readNamed (claim : Fields) (sizes : List Nat) (mostParts : Nat) : Outcome Terms := do
  let .string name ← claim.get "notion" | throw "a notion is a string"
  let notion ← found (Notion.named name) "the notion is none of mms, ef, ef1, …, efx, efx0, prop, prop1, …"
  let (chores, binary) := (← claim.flag "chores", ← claim.flag "binary")
  let parts ← (claim.lookup "parts").mapM (Json.lessThan (mostParts + 1) "the number of parts")
  demand (parts != some 0) "a share is over at least one bundle"
  demand (notion == .mms || !(chores || parts.isSome)) "only shares have \"parts\" and \"chores\""
  demand (notion != .mms || chores || binary || parts.isSome) "a claim about plain maximin shares names no notion"
  let parts : Number := parts.elim .k (.constant ·)
  let condition : Condition := match notion with
    | .mms => if chores then .mmsOfChores parts else .mms parts
    | .ef c => .ef c
    | .prop c => .prop c
    | .efx => .efx
    | .efx0 => .efx0
  return { problem := { sizes, conditions := [condition], chores, values := if binary then .listed [0, 1] else .additive }
           notion, hasRatio := notion == .mms }

def readClass : Json → Outcome Class
  | .string "monotone" => .ok .monotone
  | .string "subadditive" => .ok .subadditive
  | .string "submodular" => .ok .submodular
  | json => do
    let values ← json.listOf (Json.inLowestTerms Json.fraction)
    demand (!values.isEmpty && (values.zip values.tail).all fun (a, b) => a < b) "the values must rise"
    return .listed values

def readStated (claim : Fields) (sizes : List Nat) : Outcome Terms := do
  let listed {α : Type} (name : String) (item : Json → Outcome α) := ((claim.lookup name).getD (.array [])).listOf item
  let conditions ← listed "conditions" (Tree.read [])
  demand (conditions.length == 1 || conditions.length == sizes.sum) "there is one condition, or one for each agent"
  let anySize ← (claim.lookup "anySize").mapM Json.naturals
  let isAny (group : Nat) := anySize.any (·.contains group)
  let quotas : List Quota ← (← listed "quotas" pure).zipIdx.mapM fun
    | (.string "alpha", _) => .ok Quota.alpha
    | (json, group) => if isAny group then .fraction <$> json.inLowestTerms Json.fraction else .members <$> json.natural
  demand ((claim.lookup "quotas").isNone || quotas.length == sizes.length && (quotas.zip sizes).all fun
    | (.members least, size) => least ≤ size
    | (.fraction part, _) => part ≤ 1
    | _ => true) "each group needs a quota, up to its size"
  let weights ← listed "weights" (Json.inLowestTerms Json.fraction)
  demand ((claim.lookup "weights").isNone || weights.length == sizes.length && weights.sum == 1) "each group needs a weight, and their sum is 1"
  let agents := Json.listOf (Json.lessThan sizes.sum "an agent")
  let same ← listed "same" agents
  demand (same.flatten.length ≤ sizes.sum && same.flatten.Nodup) "an agent stands twice in \"same\""
  let sameRanking ← listed "sameRanking" agents
  let groups := Problem.groups { sizes, conditions }
  demand ((same ++ sameRanking).flatten.all fun i => !isAny (groups.getD i 0)) "a group of any size has no agent to be named"
  return {
    anySize, notion := none
    hasRatio := quotas.contains .alpha || Tree.mentions ["alpha"] (Tree.deepest + 2) (← claim.get "conditions")
    problem := {
      sizes, conditions, quotas, weights, same, sameRanking
      chores := ← claim.flag "chores", mayLeave := ← claim.flag "partial"
      values := (← (claim.lookup "values").mapM readClass).getD .additive
      assume := ← (claim.lookup "assume").mapM (Tree.read ["own", "spare", "others", "weight", "alpha"])
      allowed := ← (claim.lookup "allowed").mapM (Tree.read ["v", "share", "alpha"]) } }

def readTerms (claim : Fields) (sizes : List Nat) (mostParts : Nat) : Outcome Terms :=
  if (claim.lookup "conditions").isSome then readStated claim sizes
  else if (claim.lookup "notion").isSome then readNamed claim sizes mostParts
  else return { problem := { sizes, conditions := [.mms] }, notion := some .mms, hasRatio := true }

end GroupMms
