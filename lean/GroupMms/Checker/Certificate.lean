import GroupMms.Reductions.Relaxed

/-!
# A certificate as data

One constructor for each kind of line in docs/certificates.md. Nothing is assumed about the numbers:
the checker tests all that it relies on.
-/

namespace GroupMms

/-- Bounds the weight of the bundles that a member of a counted group rejects. A list of branches is
a chain of `branch` that ends in `done`. -/
inductive ScoreTree where
  | done
  | branch (bundle : Nat) (ifRejected later : ScoreTree)
  | leaf (bundles weights : List Nat)

structure Tally where
  allocations : List (List Nat)
  weights : List Nat
  /-- The goods and the weight of each. -/
  crowds : List (List Nat × Nat)
  /-- Each with its choice of marks. -/
  trees : List (List Nat × ScoreTree)

inductive Step where
  | rejects (agent : Nat) (goods : List Nat)
  | menu (groups : List Nat) (served : Option (List Nat))
  | subset (large small : Nat)
  | cover (variables weights : List Nat) (floors : Option (List Nat)) (marks : Option Nat)
  | partition (agent : Nat)
  | supports (agent : Nat)
  | count (agent : Nat)
  | conflict (first second : Nat)
  | worse (better worse : Nat)
  | leaves (x : Nat)
  | tally (variables : List Nat) (tally : Tally)
  | assume (sign : Bool) (x : Nat)
  | order (variables : List Nat)
  | swapAgents (first second : Nat)
  | swapGoods (first second : Nat)
  /-- The clause is given by its positive and its negative variables. -/
  | derive (positive negative reasons : List Nat)

structure Case where
  /-- Where the case begins in its file, for the reason of a refusal. -/
  line : Nat
  goods : Option Nat
  partitions : List (Option (List Nat))
  /-- The group whose members are counted. -/
  counted : Option Nat
  steps : List Step

inductive Method where
  | trivial
  | partitions
  | supports
  | ranking
  | marks (kinds : List Kind)

structure Proof where
  method : Method
  cases : List Case

end GroupMms
