import GroupMms.Basic.ListSums
import GroupMms.Checker.Lemma
import GroupMms.Checker.Swaps

/-!
# Layers

Renaming the goods within a cell keeps a counterexample one of its case, so one agent's values may be
taken to fall within each cell. Her values are then a sum of layers, with heights that are not negative.
So two loads can be compared layer by layer.
-/

namespace GroupMms
open List (range)
variable {K : Type} [OrderedField K] {m : Nat}

/-- Of two goods that are alike, the earlier is worth at least as much. -/
def Falls (m : Nat) (alike : Nat → Nat → Bool) (v : Nat → K) : Prop := ∀ q < m, ∀ p < q, alike p q → v q ≤ v p

/-- Each good with the earlier goods that are like it. -/
def layersOf (m : Nat) (alike : Nat → Nat → Bool) : List (List Nat) :=
  (range m).map fun g => (range (g + 1)).filter (alike · g)

/-- A load that is no greater on any layer gives no greater a sum of load times value. -/
def Layered (m : Nat) (layers : List (List Nat)) (v : Nat → K) : Prop :=
  ∀ light heavy : Nat → Nat, (∀ layer ∈ layers, (layer.map light).sum ≤ (layer.map heavy).sum) →
    loaded m light v ≤ loaded m heavy v

theorem cast_sum_filter (n : Nat) (test : Nat → Bool) (load : Nat → Nat) :
    ((((range n).filter test).map load).sum : K) = sum n fun g => if test g then (load g : K) else 0 := by
  induction n with
  | zero => exact cast_zero
  | succ n ih => cases last : test n <;> simp [sum, List.range_succ, cast_add, ih, last] <;> grind only

/-- Takes off the layer of the last good, whose height is that good's value. -/
theorem Falls.layered {α : Type} [DecidableEq α] {key : Nat → α} {v : Nat → K}
    (falls : Falls m (fun p q => key p = key q) v) (nonneg : ∀ g < m, 0 ≤ v g) :
    Layered m (layersOf m fun p q => key p = key q) v := by
  intro light heavy le
  simp only [layersOf, List.forall_mem_map, List.mem_range] at le
  induction m generalizing v with
  | zero => exact Std.le_refl _
  | succ m ih =>
    let rest (g) := if key g = key m then v g - v m else v g
    have peel (load : Nat → Nat) : loaded (m + 1) load v = loaded m load rest +
        v m * ((((range (m + 1)).filter fun g => key g = key m).map load).sum : Nat) := by
      have whole : loaded m load rest = loaded (m + 1) load rest := by simp only [loaded, sum, rest, if_true]; grind only
      rw [whole, cast_sum_filter, loaded, loaded, ← sum_mul, ← sum_add]
      exact sum_congr fun g _ => by simp only [rest, decide_eq_true_eq]; split <;> grind only
    have earlier := ih (v := rest)
      (fun q hq p hp same => by have := falls q (by omega) p hp same; simp only [rest, of_decide_eq_true same]; grind only)
      (fun g hg => by have := falls m (by omega) g hg; have := nonneg g (by omega); simp only [rest]; grind only)
      fun g hg => le g (by omega)
    have last := mul_le_left ((cast_le (K := K)).mpr (le m (by omega))) (nonneg m (by omega))
    rw [peel, peel]; grind only

/-- The first bundle has no more goods of any layer than the second. -/
def isNoBetter (layers : List (List Nat)) (first second : Nat) : Bool :=
  layers.all fun layer => layer.countP first.testBit ≤ layer.countP second.testBit

theorem Layered.noBetter {layers : List (List Nat)} {v : Nat → K} {first second : Nat} (layered : Layered m layers v)
    (h : isNoBetter layers first second) : worth m v (first.testBit ·) ≤ worth m v (second.testBit ·) := by
  have asLoad (bundle : Nat) : worth m v (bundle.testBit ·) = loaded m (fun g => (bundle.testBit g).toNat) v :=
    sum_congr fun g _ => by cases has : bundle.testBit g <;> simp [has, cast_zero, cast_one] <;> grind only
  have asCount (bundle : Nat) (layer : List Nat) : (layer.map fun g => (bundle.testBit g).toNat).sum = layer.countP bundle.testBit := by
    induction layer with
    | nil => rfl
    | cons g _ ih => cases has : bundle.testBit g <;> simp [has, ih, Nat.add_comm]
  rw [asLoad, asLoad]
  exact layered _ _ fun layer mem => by simpa only [asCount] using of_decide_eq_true (List.all_eq_true.mp h layer mem)

/-- The least common multiple of the sizes of the layers, in which their average loads are whole. -/
def unitOf (layers : List (List Nat)) : Nat := layers.foldr (fun layer => Nat.lcm (max 1 layer.length)) 1

/-- The floor of a bundle of her partition is the least average load of a layer in it. -/
def layeredBound (layers : List (List Nat)) (parts : Nat) (row : List Nat) (bundles : Weighted) : Bound :=
  let unit := unitOf layers
  let floor (b : Nat) := (layers.filter (·.any (row.getD · 0 == b))).foldr (init := unit * weightOf bundles)
    fun layer => min (unit * (layer.map (loadOf · bundles)).sum / layer.length)
  { num := total parts floor, den := unit }

theorem Layered.bound {layers : List (List Nat)} {v : Nat → K} {parts : Nat} {row : List Nat} (layered : Layered m layers v)
    (splits : Splits m parts v (row.getD · 0)) (nonneg : ∀ g, 0 ≤ v g) (bundles : Weighted) :
    let bound := layeredBound layers parts row bundles
    0 < bound.den ∧ (bound.num : K) ≤ bound.den * loaded m (loadOf · bundles) v := by
  have pos : 0 < unitOf layers := by
    clear layered
    induction layers with
    | nil => exact Nat.one_pos
    | cons _ _ ih => exact Nat.lcm_pos (by omega) ih
  have least {average : List Nat → Nat} {start : Nat} {layer : List Nat} {among : List (List Nat)} (mem : layer ∈ among) :
      among.foldr (fun layer => min (average layer)) start ≤ average layer := by
    induction mem with
    | head => exact Nat.min_le_left ..
    | tail _ _ ih => exact Nat.le_trans (Nat.min_le_right ..) ih
  have scaled : (unitOf layers : K) * loaded m (loadOf · bundles) v = loaded m (unitOf layers * loadOf · bundles) v := by
    rw [loaded, ← sum_mul]; exact sum_congr fun g _ => by rw [cast_mul]; grind only
  refine ⟨pos, ?_⟩
  simp only [layeredBound, scaled]
  refine Std.le_trans (splits.loaded nonneg fun _ _ => Nat.le_refl _) (layered _ _ fun layer mem => ?_)
  rw [sum_map_mul]
  refine Nat.le_trans (sum_map_le_mul fun g own => ?_) (Nat.mul_div_le _ layer.length)
  exact least (average := fun layer => unitOf layers * (layer.map (loadOf · bundles)).sum / layer.length)
    (List.mem_filter.mpr ⟨mem, List.any_eq_true.mpr ⟨g, own, beq_self_eq_true _⟩⟩)

namespace Frame

/-- The bundle of the good in each fixed partition. -/
def cellOf (F : Frame) (g : Nat) : List Nat := F.partitions.filterMap (·.map (·.getD g 0))

variable {F : Frame} {v : Nat → Nat → K} {p q : Nat}

theorem same_of_cellOf (same : F.cellOf p = F.cellOf q) {row : List Nat} (mem : some row ∈ F.partitions) :
    row.getD p 0 = row.getD q 0 := by
  unfold cellOf at same
  generalize F.partitions = rows at same mem
  induction mem with
  | head => exact (List.cons.inj same).1
  | tail first _ ih => cases first <;> first | exact ih same | exact ih (List.cons.inj same).2

/-- Selection sort: each good in turn changes places with the best of its cell from there on. -/
theorem Has.exists_falling (h : F.Has v) (reduced : F.Reduced K) (unranked : F.mode ≠ .ranking)
    (someone : 0 < F.setting.agents) (i : Nat) :
    ∃ w : Nat → Nat → K, F.Has w ∧ Falls F.goods (fun p q => F.cellOf p = F.cellOf q) (w i) := by
  suffices ∀ done ≤ F.goods, ∃ w : Nat → Nat → K, F.Has w ∧
      ∀ q < F.goods, ∀ p < q, p < done → F.cellOf p = F.cellOf q → w i q ≤ w i p from
    (this _ (Nat.le_refl _)).imp fun _ h => ⟨h.1, fun q hq p hp same => h.2 q hq p hp (by omega) (of_decide_eq_true same)⟩
  intro done le
  induction done with
  | zero => exact ⟨v, h, by simp⟩
  | succ t ih =>
    obtain ⟨w, h, sorted⟩ := ih (by omega)
    obtain ⟨best, mem, greatest⟩ := exists_greatest (w i) ((range F.goods).filter fun g => t ≤ g ∧ F.cellOf t = F.cellOf g)
      (List.ne_nil_of_mem (a := t) (by simp; omega))
    simp only [List.mem_filter, List.mem_range, decide_eq_true_eq] at mem greatest
    have allowed : F.allows ⟨(0, 0), (t, best)⟩ := by
      simp only [allows, Bool.and_eq_true, decide_eq_true_eq, beq_self_eq_true, and_true, bne_iff_ne, List.all_eq_true]
      exact ⟨⟨⟨⟨⟨unranked, someone⟩, someone⟩, le⟩, mem.1⟩, fun
        | none, _ => rfl
        | some _, fixed => beq_iff_eq.mpr (same_of_cellOf mem.2.2 fixed)⟩
    refine ⟨_, (h.swapped reduced allowed).2.2, fun q hq p hp early same => ?_⟩
    have stays : exchange 0 0 i = i := by unfold exchange; split <;> omega
    have moved : exchange t best q < F.goods ∧ F.cellOf p = F.cellOf (exchange t best q) ∧
        (p < t → p < exchange t best q) ∧ (p = t → t ≤ exchange t best q) := by
      clear sorted greatest allowed ih; unfold exchange; grind only
    simp only [Swap.image, Swap.agent, Swap.good, stays]
    by_cases now : p = t
    · rw [show exchange t best p = best from if_pos now]
      exact greatest _ ⟨moved.1, moved.2.2.2 now, now ▸ moved.2.1⟩
    · rw [show exchange t best p = p by rw [exchange, if_neg now, if_neg (by omega)]]
      exact sorted _ moved.1 p (moved.2.2.1 (by omega)) (by omega) moved.2.1

end Frame
end GroupMms
