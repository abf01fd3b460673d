import GroupMms.Verdict

/-!
# A claim in words and in Lean

What `verify` prints: a sentence, and the proposition that was proved.
-/

namespace GroupMms

/-! Each part of a problem, as it is written in Lean. -/
namespace Source

def node (name : String) (parts : List String) : String := s!"(.{name} {" ".intercalate parts})"
def list {α : Type} (item : α → String) (items : List α) : String := s!"[{", ".intercalate (items.map item)}]"
def fraction (q : Rat) : String := if q.den = 1 ∧ 0 ≤ q then toString q else s!"({q})"

def set : SetTerm → String
  | .own => ".own"
  | .goods => ".goods"
  | .spare => ".spare"
  | .bound depth => node "bound" [toString depth]
  | .union a b => node "union" [set a, set b]
  | .without a b => node "without" [set a, set b]
  | .common a b => node "common" [set a, set b]

def number : Number → String
  | .k => ".k"
  | .alpha => ".alpha"
  | .weight => ".weight"
  | .constant q => node "constant" [fraction q]
  | .size a => node "size" [set a]
  | .weightOf depth => node "weightOf" [toString depth]
  | .add a b => node "add" [number a, number b]
  | .sub a b => node "sub" [number a, number b]
  | .mul a b => node "mul" [number a, number b]
  | .div a b => node "div" [number a, number b]

def value : Value → String
  | .zero => ".zero"
  | .v a => node "v" [set a]
  | .share a parts => node "share" [set a, number parts]
  | .times factor a => node "times" [number factor, value a]
  | .plus a b => node "plus" [value a, value b]
  | .minus a b => node "minus" [value a, value b]
  | .min a b => node "min" [value a, value b]
  | .max a b => node "max" [value a, value b]

def range : Range → String
  | .others => ".others"
  | .members a => node "members" [set a]
  | .subsets a => node "subsets" [set a]
  | .subsetsUpTo a most => node "subsetsUpTo" [set a, number most]

def tree : Condition → String
  | .ge a b => node "ge" [value a, value b]
  | .gt a b => node "gt" [value a, value b]
  | .atLeast a b => node "atLeast" [number a, number b]
  | .above a b => node "above" [number a, number b]
  | .not a => node "not" [tree a]
  | .and a b => node "and" [tree a, tree b]
  | .or a b => node "or" [tree a, tree b]
  | .all over a => node "all" [range over, tree a]
  | .some over a => node "some" [range over, tree a]

/-- By its name, if it has one. -/
def condition (c : Condition) : String :=
  let named : List (Condition × String) := [(.mms, ".mms"), (.mmsOfChores, ".mmsOfChores"), (.efx, ".efx"), (.efx0, ".efx0")] ++
    (List.range 100).flatMap fun (n : Nat) => [(.ef n, s!".ef {n}"), (.prop n, s!".prop {n}"),
      (.mms (.constant n), s!".mms (.constant {n})"), (.mmsOfChores (.constant n), s!".mmsOfChores (.constant {n})")]
  (named.lookup c).getD (tree c)

def problem (P : Problem) : String :=
  let given (name : String) (isGiven : Bool) (text : String) := if isGiven then [s!"{name} := {text}"] else []
  let values := match P.values with
    | .additive => ".additive"
    | .listed values => s!".listed {list fraction values}"
    | .monotone => ".monotone"
    | .subadditive => ".subadditive"
    | .submodular => ".submodular"
  let quota : Quota → String
    | .all => ".all"
    | .members least => s!".members {least}"
    | .alpha => ".alpha"
    | .fraction part => s!".fraction {fraction part}"
  "{ " ++ ", ".intercalate ([s!"sizes := {P.sizes}", s!"conditions := {list condition P.conditions}"] ++
    given "chores" P.chores "true" ++ given "values" (P.values != .additive) values ++
    given "quotas" (P.quotas != []) (list quota P.quotas) ++ given "weights" (P.weights != []) (list fraction P.weights) ++
    P.assume.toList.map (s!"assume := some {tree ·}") ++ P.allowed.toList.map (s!"allowed := some {tree ·}") ++
    given "same" (P.same != []) s!"{P.same}" ++ given "sameRanking" (P.sameRanking != []) s!"{P.sameRanking}" ++
    given "mayLeave" P.mayLeave "true") ++ " }"

def goods : Goods → String
  | .any => ".any"
  | .exactly n => node "exactly" [toString n]
  | .upTo n => node "upTo" [toString n]

def listing : Listing → String
  | .singles values => s!".singles {list fraction values}"
  | .bundles values => s!".bundles {list fraction values}"

def finding : Finding → String
  | .neverSolved => ".neverSolved"
  | .alwaysSolved => ".alwaysSolved"
  | .best ratio => node "best" [fraction ratio]

end Source

namespace Content

def sentence : Content → String
  | .certificate c _ =>
    s!"Every instance with additive values, groups of sizes {sizes c.sizes} and " ++
    s!"{(c.goods.map goods).getD "any number of goods"} has an allocation that gives each agent " ++
    s!"{if c.strict then "with a positive share more than" else "at least"} {fraction (c.num, c.den)} " ++
    "of her maximin share."
  | .counterexample c =>
    s!"In this instance with groups of sizes {sizes c.table.sizes} and {goods c.goods}, " ++
    (c.ratio.map (s!"the best allocation has ratio exactly {fraction ·}.")).getD "every share is 0."
  | .problem c _ => guarantee c ""
  | .anySize c _ _ => guarantee c ", whatever the sizes of its groups of any size,"
  | .impossibility T _ =>
    s!"No truthful mechanism for this problem with {goods T.goods} always picks {accepted T.hasRatio T.ratio T.strict}."
  | .finding _ .neverSolved => "This instance has no allocation that enough agents accept."
  | .finding _ .alwaysSolved => "This instance has an allocation that every agent accepts, whatever alpha is."
  | .finding _ (.best ratio) => s!"The best ratio of this instance is exactly {ratio}."
where
  sizes (all : List Nat) := s!"({",".intercalate (all.map toString)})"
  goods (m : Nat) := if m = 1 then "1 good" else s!"{m} goods"
  fraction : Nat × Nat → String
    | (num, 1) => s!"{num}"
    | (num, den) => s!"{num}/{den}"
  accepted (hasRatio : Bool) (ratio : Rat) (strict : Bool) := "an allocation that enough agents accept" ++
    if !hasRatio then "" else if strict then s!" with some alpha beyond {ratio}" else s!" with alpha = {ratio}"
  guarantee (c : ClaimedProblem) (aside : String) :=
    let count := match c.goods with
      | .any => "any number of goods"
      | .exactly m => goods m
      | .upTo m => s!"at most {goods m}"
    s!"Every instance of this problem with {count}{aside} has {accepted c.hasRatio c.ratio c.strict}."

def proposition : Content → String
  | .certificate c _ => s!"Claim {c.sizes} {c.goods} {c.num} {c.den} {c.strict}"
  | .counterexample c => s!"RatioIs {c.table} {c.goods} {c.ratio}"
  | .problem c _ => s!"AlwaysSolved {Source.problem c.problem} {Source.goods c.goods} {Source.fraction c.ratio} {c.strict}"
  | .anySize c groups _ => s!"SolvedAtAnySize {Source.problem c.problem} {groups} {Source.goods c.goods} {Source.fraction c.ratio} {c.strict}"
  | .impossibility T _ => s!"NoMechanism {Source.problem T.problem} {T.goods} {Source.fraction T.ratio} {T.strict}"
  | .finding I found => s!"Shows {Source.problem I.problem} {I.goods} {Source.list Source.listing I.rows} {Source.finding found}"

end GroupMms.Content
