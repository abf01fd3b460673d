import GroupMms.AnySize
import GroupMms.General.Stage

/-!
# From groups of any size to crowds

Whatever the sizes are, a counterexample gives one of the stage: the members of a group of any size
become the crowd of its one agent, and every other agent keeps her valuation.
-/

namespace GroupMms
open General Lean.Grind
open List (range)
variable {K : Type} [OrderedField K] {P : Problem} {anySize : List Nat} {size : Nat → Nat} {i j t : Nat}

theorem Problem.count_group (hj : j < P.sizes.length) : count P.agents (P.groupOf · = j) = P.sizes.getD j 0 := by
  rw [count_members, groups]
  generalize P.sizes.length = k at hj
  suffices ((range k).flatMap fun j => List.replicate (P.sizes.getD j 0) j).count j = if j < k then P.sizes.getD j 0 else 0 by rw [this, if_pos hj]
  clear hj
  induction k with
  | zero => rfl
  | succ k ih =>
    simp only [List.range_succ, List.flatMap_append, List.count_append, ih, List.flatMap_singleton, List.count_replicate, beq_iff_eq]
    clear ih; grind only

/-- How many members of a group of this size must accept. -/
def Quota.least (α size : K) : Quota → K
  | .all => size
  | .members least => least
  | .alpha => α * size
  | .fraction part => ofRat part * size

theorem Problem.suffice_iff {α : K} {T : Nat → Prop} : P.Suffice α T ↔
    ∀ j < P.sizes.length, (P.quotas.getD j .all).least α (P.sizes.getD j 0) ≤ count P.agents fun i => P.groupOf i = j ∧ T i := by
  refine forall_congr' fun j => forall_congr' fun hj => ?_
  simp only [sizeBelow_eq]
  cases P.quotas.getD j .all <;> try rfl
  simp only [Quota.least, cast_le, ← count_group hj]
  refine ⟨fun all => count_mono fun i hi same => ⟨same, all i hi same⟩, fun le i hi same => Classical.byContradiction fun rejects => ?_⟩
  have whole := count_split P.agents (P.groupOf · = j) T
  rw [count_remove (S := fun i => P.groupOf i = j ∧ ¬ T i) hi ⟨same, rejects⟩] at whole; omega

/-- If the quota of one agent is met, and she is served only if enough of her members are, so is that of the members. -/
theorem Quota.least_grown {quota : Quota} {α : Near} {ε members served accepting : K} (some : 1 ≤ members) (nonneg : 0 ≤ accepting)
    (met : quota.least (α.val ε) 1 ≤ served) (only : served = 0 ∨ served ≤ 1 ∧ (quota.part α).val ε * members ≤ accepting) :
    quota.least (α.val ε) members ≤ accepting := by
  have none (x : K) (le : x ≤ 0) : 0 ≤ -x * members := mul_nonneg (by grind only) (by grind only)
  cases quota <;> simp only [least, part, Near.val_exact, ofRat_one] at met only ⊢
  · clear none; grind only
  next least => generalize (least : K) = x at *; clear none; grind only
  · have := none (α.val ε); clear none; grind only
  next part => have := none (ofRat part); clear none; grind only

namespace Problem

def originals (P : Problem) (anySize : List Nat) (size : Nat → Nat) : List Nat :=
  (range P.agents).flatMap fun i => List.replicate (if P.groupOf i ∈ anySize then size (P.groupOf i) else 1) i

local notation "Q" => P.withSizes anySize size

theorem length_withSizes : (Q).sizes.length = P.sizes.length := by simp [withSizes]

theorem size_withSizes (hj : j < P.sizes.length) : (Q).sizes.getD j 0 = if j ∈ anySize then size j else P.sizes.getD j 0 := by
  simp [withSizes, hj]

theorem scene_withSizes : (Q).scene = P.scene := by
  funext m owner j; simp only [scene, length_withSizes]; rfl

theorem allows_withSizes : (Q).Allows = P.Allows := by
  funext m owner; simp only [Allows, scene_withSizes, length_withSizes]; rfl

variable (single : ∀ j ∈ anySize, P.sizes.getD j 0 = 1)
include single

theorem groups_withSizes : (Q).groups = (P.originals anySize size).map P.groupOf := by
  have : (P.originals anySize size).map P.groupOf = P.groups.flatMap fun j => List.replicate (if j ∈ anySize then size j else 1) j := by
    rw [← map_groupOf]; simp only [originals, List.map_flatMap, List.map_replicate, List.flatMap_map]
  rw [this, groups, groups, List.flatMap_assoc, length_withSizes, List.flatMap_def, List.flatMap_def]
  refine congrArg _ (List.map_congr_left fun j mem => ?_)
  rw [size_withSizes (List.mem_range.mp mem), List.flatMap_replicate, List.flatten_replicate_replicate]
  split
  next any => rw [single j any, Nat.one_mul]
  next => rw [Nat.mul_one]

theorem agents_withSizes : (Q).agents = (P.originals anySize size).length := by
  rw [agents, groups_withSizes single, List.length_map]

/-- A new agent has the group and the condition of her original. -/
theorem original_spec (stored : (P.originals anySize size)[t]? = some i) :
    t < (Q).agents ∧ i < P.agents ∧ (Q).groupOf t = P.groupOf i ∧ (Q).conditionOf t = P.conditionOf i := by
  have below := (List.getElem?_eq_some_iff.mp stored).1
  obtain ⟨_, mem, same⟩ := List.mem_flatMap.mp (List.mem_of_getElem? stored)
  refine ⟨agents_withSizes single ▸ below, List.eq_of_mem_replicate same ▸ List.mem_range.mp mem, ?_, ?_⟩
  · rw [groupOf, groups_withSizes single, List.getD_eq_getElem?_getD, List.getElem?_map, stored]; rfl
  have listed : (Q).conditions = if P.conditions.length = 1 then P.conditions else (P.originals anySize size).map P.conditionOf := rfl
  rw [conditionOf, listed]
  by_cases one : P.conditions.length = 1
  · simp only [conditionOf, one, if_true]
  · rw [if_neg one, List.length_map, show (if (P.originals anySize size).length = 1 then 0 else t) = t by split <;> omega,
      List.getD_eq_getElem?_getD, List.getElem?_map, stored]; rfl

omit single in
theorem original_place (pos : ∀ j, 0 < size j) (hi : i < P.agents) : (P.originals anySize size)[(P.originals anySize size).idxOf i]? = some i := by
  have mem : i ∈ P.originals anySize size :=
    List.mem_flatMap.mpr ⟨i, List.mem_range.mpr hi, List.mem_replicate.mpr ⟨by have := pos (P.groupOf i); split <;> omega, rfl⟩⟩
  rw [List.getElem?_eq_getElem (List.idxOf_lt_length_of_mem mem), List.getElem_idxOf]

/-- Every member of a group of any size has the condition of its one agent. -/
theorem member_condition (hi : i < P.agents) (any : P.groupOf i ∈ anySize) (ht : t < (Q).agents) (same : (Q).groupOf t = P.groupOf i) :
    (Q).conditionOf t = P.conditionOf i := by
  rw [agents_withSizes single] at ht
  obtain ⟨-, below, group, condition⟩ := original_spec single (List.getElem?_eq_getElem ht)
  generalize (P.originals anySize size)[t] = other at below group condition
  suffices other = i from this ▸ condition
  refine Classical.byContradiction fun differ => ?_
  have one := (count_group (groupOf_lt hi)).trans (single _ any)
  rw [count_remove (S := (P.groupOf · = P.groupOf i)) hi rfl,
    count_remove (S := fun a => P.groupOf a = P.groupOf i ∧ a ≠ i) below ⟨group ▸ same, differ⟩] at one; omega

theorem suffice_withSizes (pos : ∀ j, 0 < size j) {α : Near} {ε : K} {T U : Nat → Prop} (suffice : P.Suffice (α.val ε) T)
    (person : ∀ i < P.agents, P.groupOf i ∉ anySize → T i → U ((P.originals anySize size).idxOf i))
    (crowd : ∀ i < P.agents, P.groupOf i ∈ anySize → T i →
      ((P.quotas.getD (P.groupOf i) .all).part α).val ε * size (P.groupOf i) ≤ count (Q).agents fun t => (Q).groupOf t = P.groupOf i ∧ U t) :
    (Q).Suffice (α.val ε) U := by
  refine suffice_iff.mpr fun j hj => ?_
  rw [length_withSizes] at hj
  have met := suffice_iff.mp suffice j hj
  rw [size_withSizes hj]; split
  next any =>
    rw [single j any, cast_one] at met
    refine Quota.least_grown (cast_one (K := K) ▸ cast_le.mpr (pos j)) (cast_nonneg _) met ?_
    obtain zero | some := Nat.eq_zero_or_pos (count P.agents fun i => P.groupOf i = j ∧ T i)
    · exact .inl (by rw [zero, cast_zero])
    obtain ⟨i, hi, rfl, served⟩ := exists_of_count_pos some
    refine .inr ⟨?_, crowd i hi any served⟩
    rw [← cast_one, cast_le, ← single _ any, ← count_group hj]
    exact count_mono fun _ _ => And.left
  next fixed =>
    refine Std.le_trans met (cast_le.mpr (count_le_of_injective (P.originals anySize size).idxOf (fun i hi ⟨same, served⟩ => ?_) fun b hb a less _ _ same => ?_))
    · have ⟨below, _, group, _⟩ := original_spec single (original_place pos hi)
      exact ⟨below, group.trans same, person i hi (same ▸ fixed) served⟩
    · have first := original_place (anySize := anySize) pos (Nat.lt_trans less hb)
      rw [same, original_place pos hb] at first
      cases first; omega

end Problem

namespace General.Stage
variable {S : Stage}

/-- Each group of any size is one agent who is not the sorted one, and its quota can be met. -/
def hasCrowds (S : Stage) : Bool :=
  S.anySize.all (S.problem.sizes.getD · 0 == 1) && S.sorted.all (!S.isCrowd ·) &&
    (range S.problem.agents).all fun i => !S.isCrowd i || isPositive (S.isStrict i) (S.slack i)

theorem isCrowd_iff : S.isCrowd i ↔ S.problem.groupOf i ∈ S.anySize := by simp [isCrowd]

theorem has_of_grown {u : Nat → Bundle → K} (valid : S.hasCrowds) (linear : S.problem.isLinear) (noCells : S.cells = none) (pos : ∀ j, 0 < size j)
    (h : (S.problem.withSizes S.anySize size).Counterexample S.goods S.alpha u) : ∃ crowds, ∃ v : Nat → Bundle → K, S.Has crowds v := by
  simp only [hasCrowds, Bool.and_eq_true, List.all_eq_true, Option.all_eq_true, List.mem_range, beq_iff_eq, Bool.or_eq_true, Bool.not_eq_true'] at valid
  obtain ⟨⟨single, person⟩, possible⟩ := valid
  let Q := S.problem.withSizes S.anySize size
  let place (i) := (S.problem.originals S.anySize size).idxOf i
  let members (i) := (range Q.agents).filter (Q.groupOf · == S.problem.groupOf i)
  have placed {i} (hi : i < S.problem.agents) := Problem.original_spec single (Problem.original_place pos hi)
  obtain ⟨u, h, sorted⟩ := exists_sorted h fun x =>
    S.sorted.elim (sumOver (members 0) fun t => (rankIn (S.problem.values.list?.getD []) (x t) : K)) fun i => x (place i)
  have assumed (c) (given : c ∈ S.problem.assume) (t) (ht : t < Q.agents) := h.assumed c given t ht
  rw [Problem.scene_withSizes, Problem.length_withSizes] at assumed
  have length {i} (hi : i < S.problem.agents) (any : S.problem.groupOf i ∈ S.anySize) : (members i).length = size (S.problem.groupOf i) := by
    have counted := Q.count_group (j := S.problem.groupOf i) (by rw [Problem.length_withSizes]; exact Problem.groupOf_lt hi)
    rw [Problem.size_withSizes (Problem.groupOf_lt hi), if_pos any, count_eq_countP] at counted
    rw [← counted, ← List.countP_eq_length_filter]; exact List.countP_congr (by simp)
  refine ⟨fun i => (members i).map u, fun i => u (place i), ⟨fun i hi => h.inClass _ (placed hi).1, fun c given i hi => assumed c given _ (placed hi).1,
    fun _ mem _ hi _ hj => h.same _ (List.mem_map_of_mem mem) _ (List.mem_map_of_mem hi) _ (List.mem_map_of_mem hj),
    fun _ mem _ hi _ hj => h.sameRanking _ (List.mem_map_of_mem mem) _ (List.mem_map_of_mem hi) _ (List.mem_map_of_mem hj)⟩,
    fun solved => h.unsolved (solved.mono fun ε ⟨owner, allows, suffice⟩ => ⟨owner, by rwa [Problem.allows_withSizes], ?_⟩),
    linear, fun i (given : _ = _) => by rwa [given] at sorted, by simp [noCells], fun i hi crowd => ⟨?_, ?_, ?_, ?_⟩⟩
  · rw [Problem.scene_withSizes]
    refine Problem.suffice_withSizes single pos suffice (fun i hi fixed content => ?_) fun i hi any content => ?_
    · rw [IsContent, if_neg (mt isCrowd_iff.mp fixed)] at content
      rw [(placed hi).2.2.1, (placed hi).2.2.2]; exact content
    · classical
      rw [IsContent, if_pos (isCrowd_iff.mpr any), List.length_map, length hi any, sumOver_map, sumOver_oneIf] at content
      refine Std.le_trans content (cast_le.mpr ?_)
      rw [count_eq_countP, List.countP_filter]
      refine List.countP_mono_left fun t mem => ?_
      simp only [Bool.and_eq_true, decide_eq_true_eq, beq_iff_eq]
      refine fun ⟨accepts, same⟩ => ⟨same, ?_⟩
      rw [Problem.member_condition single hi any (List.mem_range.mp mem) same, same]; exact accepts
  · exact List.ne_nil_of_length_pos (by rw [List.length_map, length hi (isCrowd_iff.mp crowd)]; exact pos _)
  · refine List.forall_mem_map.mpr fun t mem => ?_
    have ht := List.mem_range.mp (List.mem_filter.mp mem).1
    exact ⟨h.inClass t ht, fun c given => assumed c given t ht, linear, fun given => (Bool.false_ne_true ((person i given).symm.trans crowd)).elim, by simp [noCells]⟩
  · exact (possible i hi).resolve_left (by simp [crowd])
  · rintro none rfl
    rw [none] at sorted
    simp only [sumOver_map]; exact sorted

end General.Stage
end GroupMms
