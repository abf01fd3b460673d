import GroupMms.Basic.Counting

/-! # Sums of whole numbers over a list -/

namespace GroupMms
variable {α β : Type} {items : List α} {f : α → Nat}

theorem sum_map_mul (c : Nat) : (items.map (c * f ·)).sum = c * (items.map f).sum := by
  induction items <;> simp [*, Nat.mul_add]

theorem sum_map_add (f h : α → Nat) : (items.map fun x => f x + h x).sum = (items.map f).sum + (items.map h).sum := by
  induction items <;> grind

theorem sum_map_le {h : α → Nat} (le : ∀ x ∈ items, f x ≤ h x) : (items.map f).sum ≤ (items.map h).sum := by
  induction items with
  | nil => exact Nat.le_refl _
  | cons x _ ih => exact Nat.add_le_add (le x (.head _)) (ih fun _ mem => le _ (.tail _ mem))

theorem sum_map_le_mul {c : Nat} (le : ∀ x ∈ items, f x ≤ c) : (items.map f).sum ≤ items.length * c := by
  simpa [List.map_const'] using sum_map_le (h := fun _ => c) le

theorem le_sum_map {x : α} (mem : x ∈ items) : f x ≤ (items.map f).sum := by
  induction mem <;> grind

/-- Double counting: if the members together give each item its due, they give all items theirs. -/
theorem sum_map_le_swapped {members : List β} {given : β → α → Nat}
    (le : ∀ x ∈ items, f x ≤ (members.map (given · x)).sum) :
    (items.map f).sum ≤ (members.map fun i => (items.map (given i)).sum).sum := by
  induction items with
  | nil => exact Nat.zero_le _
  | cons x _ ih =>
    simp only [List.map_cons, List.sum_cons, sum_map_add]
    exact Nat.add_le_add (le x (.head _)) (ih fun _ mem => le _ (.tail _ mem))

/-- The union bound. -/
theorem count_le_sum_map (m : Nat) (D : α → Nat → Prop) :
    count m (fun g => ∃ x ∈ items, D x g) ≤ (items.map fun x => count m (D x)).sum := by
  induction items with
  | nil => exact Nat.le_of_eq (count_none (by simp))
  | cons x rest ih =>
    exact Nat.le_trans (count_mono (by simp)) (Nat.le_trans (count_or m (D x) _) (Nat.add_le_add_left ih _))

end GroupMms
