import GroupMms.Checker.Check
import GroupMms.Checker.Instance

/-!
# The count lemma tells a true claim from a false neighbour

Three agents face a group with three goods to divide. Each member of the group rejects at most one single
good, so two members leave a good that both accept, and three need not. The kernel alone checks all this.
-/

namespace GroupMms

/-- The group accepts one of the goods, and each of the three accepts all the others. -/
private def oneGoodEach (members goods : Nat) (rows : List (List Nat)) : Case :=
  let all := List.range goods
  let variables := List.range' 1 (3 * goods)
  let rejections := (List.range' members 3).flatMap fun i => all.map fun g => Step.rejects i (all.erase g)
  let count : Tally := ⟨all.map fun g => all.map fun h => if h = g then 0 else 1, all.map fun _ => 1, [], []⟩
  { line := 0, goods := some goods, partitions := List.replicate members none ++ rows.map some, counted := some 0
    steps := rejections ++ variables.map (.cover [·] [1] none none) ++
      [.tally variables count, .derive [] [] (variables ++ [3 * goods + 1])] }

def proofByCounts (members : Nat) : Proof :=
  { method := .marks (List.replicate members .capped ++ List.replicate 3 .exact)
    cases := [oneGoodEach members 2 [[0, 1], [0, 1], [0, 1]], oneGoodEach members 3 [[0, 0, 1], [0, 0, 1], [0, 0, 1]],
      oneGoodEach members 3 [[0, 0, 1], [0, 0, 1], [0, 1, 0]], oneGoodEach members 3 [[0, 0, 1], [0, 1, 0], [0, 1, 1]]] }

theorem counted_2_3 : Claim [2, 3] (some 3) 1 2 false := check_sound (proofByCounts 2) (by decide +kernel)

theorem counted_3_3_refused : check [3, 3] (some 3) 1 2 false (proofByCounts 3) = false := by decide +kernel

theorem counted_3_3_fails : ¬ Claim [3, 3] (some 3) 1 2 false := fun claim => by
  have zero : RatioIs (List.replicate 2 [[0, 1, 1], [1, 0, 1], [1, 1, 0]]) 3 (some (0, 1)) := checkRatio_sound (by decide +kernel)
  exact absurd ((zero Rat _).mp (claim Rat 3 (.inr rfl) _ fun _ _ _ => cast_nonneg _) 0 1 rfl) (by decide +kernel)

end GroupMms
