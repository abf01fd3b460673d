import GroupMms.Table.TwoGroups

/-!
# A large group against a single, as far as the kernel alone goes

The certificate for (8,1) counts the group in every case, which makes it short. `Compiled.lean` has
the lower bounds that meet the other upper bounds.
-/

namespace GroupMms
variable {K : Type} [OrderedField K] {n : Nat} {a : K}

private theorem half_8_1 : Claim [8, 1] none 1 2 false := certificate_file% "GroupMms/Table/8-1.jsonl.gz"

theorem alpha_6_1 : AlphaIs [6, 1] (1 / 2 : K) := alphaIs (half_8_1.smaller (by decide)).guarantee fun _ => at_most_half (by decide)

theorem alpha_7_1 : AlphaIs [7, 1] (1 / 2 : K) := alphaIs (half_8_1.smaller (by decide)).guarantee fun _ => at_most_half (by decide)

theorem alpha_8_1 : AlphaIs [8, 1] (1 / 2 : K) := alphaIs half_8_1.guarantee fun _ => at_most_half (by decide)

/-- One member for each pair of the six goods but those that are `spared`. She values the two alike, and no other. -/
private def pairsBut (spared : List (List Nat)) : List (List Nat) :=
  ((choose (List.range 6) 2).removeAll spared).map fun pair => (List.range 6).map pair.count

theorem at_most_three_sevenths (thirteen : 13 ≤ n) (h : Guarantee [n, 1] a) : a ≤ 3 / 7 :=
  RatioIs.bounds (m := 6) (table := [pairsBut [[2, 3], [2, 4]], [[3, 3, 1, 2, 2, 3]]])
    (checkRatio_sound (by decide +kernel)) (noLarger_pair thirteen (Nat.le_refl 1)) a h

theorem at_most_two_fifths (fourteen : 14 ≤ n) (h : Guarantee [n, 1] a) : a ≤ 2 / 5 :=
  RatioIs.bounds (m := 6) (table := [pairsBut [[0, 4]], [[1, 2, 2, 2, 1, 2]]])
    (checkRatio_sound (by decide +kernel)) (noLarger_pair fourteen (Nat.le_refl 1)) a h

theorem at_most_third (fifteen : 15 ≤ n) (h : Guarantee [n, 1] a) : a ≤ 1 / 3 :=
  RatioIs.bounds (m := 6) (table := [pairsBut [], [[1, 1, 1, 1, 1, 1]]])
    (checkRatio_sound (by decide +kernel)) (noLarger_pair fifteen (Nat.le_refl 1)) a h

end GroupMms
