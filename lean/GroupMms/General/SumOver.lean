import GroupMms.General.Near

/-!
# Sums in the field over a list

The count lemma for a group of any size adds up scores, over the members and over the formulas.
-/

namespace GroupMms.General
open Lean.Grind
variable {K : Type} [OrderedField K] {α β : Type} {items : List α} {f h : α → K}

def sumOver : List α → (α → K) → K
  | [], _ => 0
  | x :: rest, f => f x + sumOver rest f

open Classical in
/-- 1 if it is true, and 0 if not. -/
noncomputable def oneIf (p : Prop) : K := if p then 1 else 0

theorem oneIf_true {p : Prop} (holds : p) : (oneIf p : K) = 1 := if_pos holds
theorem oneIf_false {p : Prop} (fails : ¬ p) : (oneIf p : K) = 0 := if_neg fails

theorem oneIf_mono {p q : Prop} (implies : p → q) : (oneIf p : K) ≤ oneIf q := by
  have := OrderedRing.zero_lt_one (R := K)
  unfold oneIf; grind only

theorem sumOver_add (items : List α) (f h : α → K) : sumOver items (fun x => f x + h x) = sumOver items f + sumOver items h := by
  induction items <;> simp only [sumOver] <;> grind only

theorem sumOver_sub (items : List α) (f h : α → K) : sumOver items (fun x => f x - h x) = sumOver items f - sumOver items h := by
  induction items <;> simp only [sumOver] <;> grind only

theorem sumOver_mul (items : List α) (c : K) (f : α → K) : sumOver items (fun x => c * f x) = c * sumOver items f := by
  induction items <;> simp only [sumOver] <;> grind only

theorem sumOver_const (items : List α) (c : K) : sumOver items (fun _ => c) = c * items.length := by
  induction items <;> simp only [sumOver, List.length_nil, List.length_cons, cast_zero, cast_add, cast_one] <;> grind only

theorem sumOver_comm (items : List α) (others : List β) (f : α → β → K) :
    sumOver items (fun x => sumOver others (f x)) = sumOver others fun y => sumOver items (f · y) := by
  induction items with
  | nil => simp only [sumOver, sumOver_const, Semiring.zero_mul]
  | cons x rest ih => simp only [sumOver, sumOver_add, ih]

theorem sumOver_map (others : List β) (g : β → α) (f : α → K) : sumOver (others.map g) f = sumOver others fun y => f (g y) := by
  induction others <;> simp only [List.map, sumOver, *]

theorem sumOver_le (le : ∀ x ∈ items, f x ≤ h x) : sumOver items f ≤ sumOver items h := by
  induction items with
  | nil => exact Std.le_refl _
  | cons x rest ih =>
    have others := ih fun _ mem => le _ (.tail _ mem)
    have own := le x (.head _)
    simp only [sumOver]; clear ih le; grind only

theorem sumOver_erase [BEq α] [LawfulBEq α] {x : α} (mem : x ∈ items) (f : α → K) : sumOver items f = f x + sumOver (items.erase x) f := by
  induction items with
  | nil => cases mem
  | cons y rest ih =>
    by_cases same : y = x
    · rw [same, List.erase_cons_head]; rfl
    · have := ih ((List.mem_cons.mp mem).resolve_left (Ne.symm same))
      rw [List.erase_cons_tail (by simpa using same)]; simp only [sumOver]; clear ih; grind only

theorem cast_sum_map (items : List α) (f : α → Nat) : ((items.map f).sum : K) = sumOver items fun x => (f x : K) := by
  induction items <;> simp only [List.map, List.sum_nil, List.sum_cons, sumOver, cast_zero, cast_add, *]

theorem sumOver_oneIf (items : List α) (p : α → Prop) [DecidablePred p] :
    sumOver items (fun x => (oneIf (p x) : K)) = items.countP (p ·) := by
  induction items with
  | nil => exact cast_zero.symm
  | cons x rest ih =>
    rw [sumOver, ih, List.countP_cons, cast_add, Semiring.add_comm]
    by_cases holds : p x <;> simp [oneIf, holds, cast_one, cast_zero]

/-- A weighted sum of positive numbers is positive, unless it has no weight. -/
theorem positive_weighted {strict : Bool} (weight : α → Nat) (all : ∀ x ∈ items, Positive strict (f x)) :
    Positive (strict && 0 < (items.map weight).sum) (sumOver items fun x => (weight x : K) * f x) := by
  induction items with
  | nil => simp [Positive, sumOver]
  | cons x rest ih =>
    have others := ih fun _ mem => all _ (.tail _ mem)
    have own := all x (.head _)
    clear ih all
    have weak := mul_nonneg (b := f x) (cast_nonneg (weight x)) (by grind only [Positive])
    have strong (h : strict = true) (pos : 0 < weight x) := OrderedRing.mul_pos (cast_pos (K := K) pos) (h ▸ own : Positive true _)
    simp only [sumOver, List.map_cons, List.sum_cons]
    generalize (weight x : K) * f x = a at *; generalize sumOver (K := K) rest _ = b at others ⊢
    grind only [Positive]

theorem positive_sumOver {strict : Bool} (some : items ≠ []) (all : ∀ x ∈ items, Positive strict (f x)) : Positive strict (sumOver items f) := by
  have := positive_weighted (fun _ => 1) all
  obtain _ | ⟨x, rest⟩ := items
  · exact (some rfl).elim
  simpa only [cast_one, Semiring.one_mul, List.map_cons, List.sum_cons, Nat.add_pos_left Nat.one_pos, decide_true, Bool.and_true] using this

end GroupMms.General
