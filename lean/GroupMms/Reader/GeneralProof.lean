import Std.Data.HashMap
import GroupMms.General.Check
import GroupMms.Reader.Certificate
import GroupMms.Reader.Views

/-!
# Reading a certificate about any problem

Formulas with the same text get the same number. As with plain shares, soundness does not rest on this file.
-/

namespace GroupMms.General
open Std (HashMap)

def readClaim (line : Fields) : Outcome ClaimedProblem := do
  let some (.integer 1) := line.lookup "format" | throw "the first line must have \"format\": 1"
  line.only firstLineFields
  let claim ← (← line.get "claim").fields
  let terms ← readTerms claim (← readSizes claim) 8
  claim.only (["groups", "goods"] ++ termFields claim ++ if terms.hasRatio then ["ratio", "strict"] else [])
  let .bool strict := (claim.lookup "strict").getD (.bool false) | throw "\"strict\" must be true or false"
  let goods ← (← claim.get "goods").nullOr Json.natural
  demand (goods.isSome || terms.notion.isNone || terms.hasRatio && terms.problem.values == .additive) "this notion needs a number of goods"
  return { terms with
    strict, goods := goods.elim .any (if terms.notion.isSome then .exactly else .upTo)
    ratio := ← if terms.hasRatio then claim.get "ratio" >>= Json.fraction else pure 1 }

def readForm : List Json → Outcome Form
  | [] => .ok []
  | .integer coordinate :: coefficient :: rest => do
    let later ← readForm rest
    demand (coordinate.natAbs < 2 ^ 53 && later.head?.all (coordinate < ·.1)) "the coordinates must rise"
    return (coordinate, ← coefficient.signed) :: later
  | _ => throw "an inequality lists coordinates, each with its coefficient"

def readLinear : (fuel : Nat) → Json → Outcome Linear
  | fuel + 1, .array (.string kind :: rest) =>
    if kind == "and" || kind == "or" then .junction (kind == "and") <$> rest.mapM (readLinear fuel)
    else if kind == ">" || kind == ">=" then .inequality (kind == ">") <$> readForm rest
    else throw "a formula starts with \"and\", \"or\", \">\" or \">=\""
  | _, _ => throw "this is no formula, or it is nested too deeply"

/-- Equal for two formulas just if they are written alike. -/
def appendText : (fuel : Nat) → String → Json → String
  | _, text, .integer value => (text ++ toString value).push ','
  | _, text, .string word => ((text.push '"') ++ word).push '"'
  | fuel + 1, text, .array parts => (parts.foldl (appendText fuel) (text.push '[')).push ']'
  | _, text, _ => text.push '?'

/-- What the reader keeps of the open case: each atom is an agent and the number of a formula. -/
structure Variables where
  count : Nat := 0
  atoms : HashMap Nat (Nat × Nat) := {}
  order : List (Nat × Nat) := []
  ofView : HashMap (Nat × Nat × Nat) Nat := {}
  rivals : HashMap Nat Nat := {}

structure Reading extends Variables where
  formulas : Array Linear := #[]
  numbers : HashMap String Nat := {}
  numberOfView : HashMap (Nat × Nat) Nat := {}

abbrev Reader := StateT Reading Outcome

def numberOf (json : Json) : Reader Nat := do
  let text := appendText 202 "" json
  if let some n := (← get).numbers[text]? then return n
  let formula ← readLinear 201 json
  modifyGet fun r => (r.formulas.size, { r with formulas := r.formulas.push formula, numbers := r.numbers.insert text r.formulas.size })

def declare (agent n : Nat) : Reader Step :=
  modifyGet fun r => (.atom agent n, { r with count := r.count + 1, atoms := r.atoms.insert (r.count + 1) (agent, n) })

/-- A swap declares a variable for each place of the order whose image does not come earlier. -/
def variablesOfSwap (order : List (Nat × Nat)) (a b : Nat) : Nat :=
  Prod.fst <| order.foldl (init := (0, (∅ : Std.HashSet (Nat × Nat)))) fun (count, seen) atom =>
    let seen := seen.insert atom
    (if seen.contains (exchange a b atom.1, atom.2) then count else count + 1, seen)

def readRow : Json → Outcome ClassRow
  | .array [weight, .string name, first, second] => do
    let kinds := [("monotone", RowKind.monotone), ("sorted", .sorted), ("subadditive", .subadditive), ("submodular", .submodular)]
    return ⟨(← readWeights (.array [weight])).headD 0, ← found (kinds.lookup name) "this is no row of the class", ← first.natural, ← second.natural⟩
  | _ => throw "a row is a weight, a name and two bundles"

def readRows (fields : Fields) : Outcome (List ClassRow) :=
  (·.getD []) <$> ((fields.lookup "rows").getD .null).nullOr (Json.listOf readRow)

def readScoreTree : (fuel : Nat) → Json → Outcome ScoreTree
  | 0, _ => throw "the tree of a count is too deep"
  | fuel + 1, .array branches => .branches <$> branches.mapM fun
    | .array [place, tree] => return (← place.natural, ← readScoreTree fuel tree)
    | _ => throw "a branch is the number of a formula and a tree"
  | fuel + 1, json => do
    let node ← json.fields
    if let some fact := node.lookup "split" then
      node.only ["split", "cases"]
      return .split (← fact.natural) (← (← node.get "cases").listOf (readScoreTree fuel))
    node.only ["lemma", "weights", "rows"]
    return .leaf (← (← node.get "lemma").naturals) (← readWeights (← node.get "weights")) (← readRows node)

def readEvidence (line : Fields) : Reader Evidence := do
  if (line.lookup "given").isNone && (line.lookup "tree").isNone then return .listed (← ((line.lookup "sorted").mapM readWeights : Outcome _))
  demand (line.lookup "sorted").isNone "only listed values are sorted by their means"
  let given ← (← (← line.get "given").listOf pure).mapM fun
    | .array [.string "assumed", formula] => return (none, ← numberOf formula)
    | .array [parts, formula] => return (some (← parts.natural), ← numberOf formula)
    | _ => throw "what is given is a source and a formula"
  return .real given (← readScoreTree 1001 (← line.get "tree"))

def declareView (V : Views) (agent : Nat) (sets : List Json) : Reader Step := do
  demand (sets.length == if V.notion = .mms then 1 else 2) "a view has a bundle and, unless it is that of a share, a rival"
  let masks ← (sets.mapM V.mask : Outcome _)
  let view := (masks.getD 0 0, masks.getD 1 0)
  let n ← (← get).numberOfView[view]?.getDM (numberOf (V.formula view.1 view.2))
  modify fun r => { r with numberOfView := r.numberOfView.insert view n
                           ofView := r.ofView.insert (agent, view) (r.count + 1), rivals := r.rivals.insert (r.count + 1) view.2 }
  declare agent n

def viewsOfMenu (V : Views) (owners : List (Option Nat)) (r : Reading) : Outcome (List Nat) := do
  let P := V.claimed.problem
  let bundles := (List.range P.sizes.length).map fun j => maskOf (owners.getD · none == some j) V.goods
  (P.groups.zipIdx.flatMap fun (group, agent) => (V.ofGroup bundles group).map (agent, ·)).mapM fun key =>
    found r.ofView[key]? "a view of this entry is not declared"

def partsOfViews (V : Views) (variables : List Nat) (taken : Json) (r : Reading) : Outcome (List Nat) := do
  let masks ← taken.listOf V.mask
  demand (masks.length == variables.length) "each view of a lemma needs the goods that are taken from its rival"
  (variables.zip masks).mapM fun (x, mask) =>
    found ((V.removals (r.rivals.getD x 0)).findIdx? (without mask · == 0)) "these goods may not be taken from the rival"

def readStep (views : Option Views) (line : Fields) : Reader Step := do
  let kinds := ["derive", "atom", "menu", "implies", "assumed", "share", "ranked", "lemma", "tally", "assume", "order", "swap", "rejects", "subset"]
  let (kind, json) ← found (line.find? (kinds.contains ·.1)) "this is no step of a case, and the open case has not reached the empty clause"
  line.only <| kind :: match kind with
    | "derive" => ["from"]
    | "menu" => ["served", "oneOf"]
    | "implies" | "assumed" => ["oneOf"]
    | "share" => ["parts", "oneOf"]
    | "ranked" => ["goods", "oneOf"]
    | "lemma" => ["parts", "weights", "rows"] ++ if views.isSome then ["without"] else []
    | "tally" => ["agent", "weights", "sorted", "given", "tree"]
    | "swap" => ["pair"]
    | _ => []
  let numbers (name : String) := line.get name >>= Json.naturals
  let optional {α : Type} (name : String) (read : Json → Outcome α) := ((line.lookup name).getD .null).nullOr read
  match kind, json, views with
  | "derive", _, _ =>
    let (positive, negative) := (← json.listOf readLiteral).partition (·.1)
    return .derive (positive.map (·.2)) (negative.map (·.2)) (← numbers "from")
  | "atom", .array [agent, formula], _ => declare (← agent.natural) (← numberOf formula)
  | "rejects", .array (agent :: sets), some V => declareView V (← agent.natural) sets
  | "menu", _, _ =>
    let owners ← json.listOf (Json.nullOr Json.natural)
    let oneOf ← match line.lookup "oneOf", views with
      | none, some V => viewsOfMenu V owners (← get)
      | _, _ => numbers "oneOf"
    return .given (.menu owners (← optional "served" Json.naturals)) oneOf
  | "implies", _, _ => return .implies (← json.natural) (← numbers "oneOf")
  | "subset", _, some _ => let (x, y) ← json.pair; return .implies x [y]
  | "assumed", _, _ => return .given (.assumed (← json.natural)) (← numbers "oneOf")
  | "share", _, _ => return .given (.share (← json.natural) (← (← line.get "parts").natural)) (← numbers "oneOf")
  | "ranked", _, _ =>
    let ((i, j), p, q) := (← json.pair, ← (← line.get "goods").pair)
    return .given (.ranked i j p q) (← numbers "oneOf")
  | "lemma", _, _ =>
    if line.length == 1 then return .table (← json.naturals)
    let parts ← match line.lookup "without", views with
      | some taken, some V => partsOfViews V (← json.naturals) taken (← get)
      | _, _ => numbers "parts"
    return .sum (← json.listOf readLiteral) parts (← readWeights (← line.get "weights")) (← readRows line)
  | "tally", _, _ =>
    return .tally (← (← line.get "agent").natural) (← json.naturals) (← readWeights (← line.get "weights")) (← readEvidence line)
  | "assume", _, _ => return Function.uncurry .assume (← readLiteral json)
  | "order", _, _ =>
    let variables ← json.naturals
    modifyGet fun r => (.order variables, { r with order := variables.filterMap (r.atoms[·]?) })
  | "swap", .string "agents", _ =>
    let (a, b) ← (← line.get "pair").pair
    modifyGet fun r => (.swap a b, { r with count := r.count + variablesOfSwap r.order a b })
  | _, _, _ => throw s!"this is no \"{kind}\" step"

def methodOf (P : Problem) : String :=
  match P.values.list? with
  | none => "inequalities"
  | some values => if values == [0, 1] then "binary" else "tables"

def readSteps (c : ClaimedProblem) (goods : Nat) (lines : List (Nat × ByteArray)) : Outcome (List Linear × List Case) := do
  -- With values 0 and 1, an allocation that is EF1 is EFX.
  let views := c.notion.map fun notion => ⟨c, if notion = .efx ∧ c.problem.values ≠ .additive then .ef 1 else notion, min goods 30⟩
  let (cases, reading) ← readCases ({ · with toVariables := {} }) (readStep views) (· matches .derive [] [] _) lines {}
  let cases ← cases.mapM fun (case, steps) => do
    onLine case.line <| demand (case.partitions == List.replicate c.problem.agents none) "this method fixes no partitions"
    demandUncounted case
    return ⟨case.line, case.goods, steps⟩
  return (reading.formulas.toList, cases)

/-- Reads the lines from the method on. -/
def readProofLines (c : ClaimedProblem) : List (Nat × ByteArray) → Outcome Proof
  | [] => throw "the file ends before its proof"
  | (number, first) :: lines => do
    let line ← onLine number (readLine first)
    let .string method ← onLine number (line.get "method") | throw "the second line must name a method"
    if method == "partitions" || method == "marks" then
      let proof ← GroupMms.readProofLines (c.problem.quotas != []) ((number, first) :: lines)
      proof.cases.forM demandUncounted
      return .normal (if let .marks kinds := proof.method then some kinds else none) proof.cases
    onLine number (line.only ["method"])
    if method == "trivial" then
      demand lines.isEmpty "a trivial proof has no steps"
      return .trivial
    if method == "cells" then
      return Function.uncurry .cells (← readSteps c (product (cellCounts c.problem ⟨0, 0⟩)) lines)
    onLine number <| demand (method == methodOf c.problem) s!"this claim needs the method {methodOf c.problem}"
    Function.uncurry .general <$> readSteps c (c.goods.most.getD 0) lines

/-- The proof in the text of a whole certificate. A text that is none gives a proof that is only accepted if none is needed. -/
def readProof (text : String) : Proof :=
  match (linesOf text.toUTF8).toList with
  | [] => .trivial
  | (_, first) :: lines => (readLine first >>= readClaim >>= (readProofLines · lines)).toOption.getD .trivial

end GroupMms.General
