import GroupMms.Table.AgainstSingle

/-!
# Values that rest on the compiled checker

These certificates are too long for the kernel. So `native_decide` runs the verified checker as machine
code, and adds an axiom for each, which says that it answered `true`. That trusts Lean's compiler and runtime,
and the C compiler. The upper bounds, and the checker's soundness, rest on the kernel alone.

The certificates ship as outlines, which `group-mms export` makes whole. That only supplies text, and is not trusted.
-/

namespace GroupMms.Compiled
open Lean

/-- The text of a shipped certificate, from the method on. -/
local elab "whole_proof% " name:str : term => do
  let args := #["../dist/cli/main.js", "export", s!"../results/atlas/{name.getString}.jsonl.gz", "--format", "certificate"]
  return mkStrLit ((← IO.Process.run { cmd := "node", args }).dropWhile (· != '\n')).copy

theorem lower_11_1 : Claim [11, 1] none 1 2 false :=
  check_sound (readProof (whole_proof% "11-1_any-goods_1-over-2")) (by native_decide)

theorem lower_12_1 : Claim [12, 1] none 4 9 false :=
  check_sound (readProof (whole_proof% "12-1_any-goods_4-over-9")) (by native_decide)

theorem lower_13_1 : Claim [13, 1] none 3 7 false :=
  check_sound (readProof (whole_proof% "13-1_any-goods_3-over-7")) (by native_decide)

theorem lower_14_1 : Claim [14, 1] none 2 5 false :=
  check_sound (readProof (whole_proof% "14-1_any-goods_2-over-5")) (by native_decide)

theorem lower_20_1 : Claim [20, 1] none 1 3 false :=
  check_sound (readProof (whole_proof% "20-1_any-goods_1-over-3")) (by native_decide)

variable {K : Type} [OrderedField K] {n : Nat}

theorem alpha_9_to_11 (least : 9 ≤ n) (most : n ≤ 11) : AlphaIs [n, 1] (1 / 2 : K) :=
  alphaIs (lower_11_1.smaller (noLarger_pair most (Nat.le_refl 1))).guarantee fun _ => at_most_half (by omega)

theorem alpha_12_1 : AlphaIs [12, 1] (4 / 9 : K) := alphaIs lower_12_1.guarantee fun _ => at_most_four_ninths (Nat.le_refl _)

theorem alpha_13_1 : AlphaIs [13, 1] (3 / 7 : K) := alphaIs lower_13_1.guarantee fun _ => at_most_three_sevenths (Nat.le_refl _)

theorem alpha_14_1 : AlphaIs [14, 1] (2 / 5 : K) := alphaIs lower_14_1.guarantee fun _ => at_most_two_fifths (Nat.le_refl _)

theorem alpha_15_to_20 (least : 15 ≤ n) (most : n ≤ 20) : AlphaIs [n, 1] (1 / 3 : K) :=
  alphaIs (lower_20_1.smaller (noLarger_pair most (Nat.le_refl 1))).guarantee fun _ => at_most_third least

/-! The build fails unless each value rests on just these axioms. -/

/-- info: 'GroupMms.Compiled.alpha_9_to_11' depends on axioms:
[propext, Classical.choice, Quot.sound, lower_11_1._native.native_decide.ax_1_1] -/
#guard_msgs (whitespace := lax) in #print axioms alpha_9_to_11

/-- info: 'GroupMms.Compiled.alpha_12_1' depends on axioms:
[propext, Classical.choice, Quot.sound, lower_12_1._native.native_decide.ax_1_1] -/
#guard_msgs (whitespace := lax) in #print axioms alpha_12_1

/-- info: 'GroupMms.Compiled.alpha_13_1' depends on axioms:
[propext, Classical.choice, Quot.sound, lower_13_1._native.native_decide.ax_1_1] -/
#guard_msgs (whitespace := lax) in #print axioms alpha_13_1

/-- info: 'GroupMms.Compiled.alpha_14_1' depends on axioms:
[propext, Classical.choice, Quot.sound, lower_14_1._native.native_decide.ax_1_1] -/
#guard_msgs (whitespace := lax) in #print axioms alpha_14_1

/-- info: 'GroupMms.Compiled.alpha_15_to_20' depends on axioms:
[propext, Classical.choice, Quot.sound, lower_20_1._native.native_decide.ax_1_1] -/
#guard_msgs (whitespace := lax) in #print axioms alpha_15_to_20

end GroupMms.Compiled
