import GroupMms.Problem

/-!
# What is proved about groups of any size

A claim gives each group in `anySize` one agent, who stands for all its members. This file proves nothing.
-/

namespace GroupMms

/-- The problem in which each group `j` of `anySize` has `size j` members, all with the condition of its one agent. -/
def Problem.withSizes (P : Problem) (anySize : List Nat) (size : Nat → Nat) : Problem :=
  -- For each new agent, the agent of `P` who stands for her.
  let originals := (List.range P.agents).flatMap fun i => List.replicate (if P.groupOf i ∈ anySize then size (P.groupOf i) else 1) i
  { P with
    sizes := (List.range P.sizes.length).map fun j => if j ∈ anySize then size j else P.sizes.getD j 0
    conditions := if P.conditions.length = 1 then P.conditions else originals.map P.conditionOf
    same := P.same.map (·.map originals.idxOf)
    sameRanking := P.sameRanking.map (·.map originals.idxOf) }

/-- The claim of a certificate with `anySize`: the ordinary claim holds for every choice of sizes of those groups. -/
def SolvedAtAnySize (P : Problem) (anySize : List Nat) (goods : Goods) (ratio : Rat) (strict : Bool) : Prop :=
  ∀ size : Nat → Nat, (∀ j, 0 < size j) → AlwaysSolved (P.withSizes anySize size) goods ratio strict

end GroupMms
