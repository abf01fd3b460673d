import GroupMms.General.Needs

/-!
# The trees mean what the textbooks say

EF1, EFX, EFX0, PROP1, PMMS and the maximin share, written out plainly, for goods and for chores. For
goods, the tree of `mms` gives just the claims of `Statement.lean`.
-/

namespace GroupMms
open General Lean.Grind
variable {K : Type} [OrderedField K] {s : Scene} {α : K} {v : Bundle → K} {m : Nat}

namespace Condition

/-! The trees of the other standard notions, as `--notion` expands them. -/

def enviesNotRestOfChores : Condition := .ge (.v (.bound 1)) (.v (.without .own (.bound 0)))
def ef1OfChores : Condition := .all .others (.some (.subsetsUpTo .own (.constant 1)) enviesNotRestOfChores)
def efxOfChores : Condition := .all .others (.all (.members .own) (.or (.not (.gt (.v (.bound 0)) .zero)) enviesNotRestOfChores))
def efx0OfChores : Condition := .all .others (.all (.members .own) enviesNotRestOfChores)
def prop1OfChores : Condition := .some (.subsetsUpTo .own (.constant 1)) (.ge (.v .goods) (.times .k (.v (.without .own (.bound 0)))))
def pmms : Condition := .all .others (.ge (.v .own) (.share (.union .own (.bound 0)) (.constant 2)))
def pmmsOfChores : Condition := .all .others (.ge (.share (.union .own (.bound 0)) (.constant 2)) (.v .own))

end Condition

def Scene.own (s : Scene) : Bundle := s.bundle s.group
def Bundle.minus (S : Bundle) (g : Nat) : Bundle := fun h => S h ∧ ¬ h = g
def Bundle.plus (S : Bundle) (g : Nat) : Bundle := fun h => S h ∨ h = g

private theorem count_constant (env : Bindings) (n : Nat) : (Number.constant n).count s env = n := by
  rw [Number.count, Number.eval, ofRat_self]; exact Rat.floor_intCast n

private theorem all_others {c : Condition} : (Condition.all .others c).Holds s α v [] ↔
    ∀ j < s.groups, j ≠ s.group → c.Holds s α v [(s.bundle j, j)] :=
  ⟨fun all j below other => all _ ⟨below, other, rfl⟩, fun all ⟨_, j⟩ ⟨below, other, (same : _ = s.bundle j)⟩ => by
    cases same; exact all j below other⟩

private theorem all_members {set : SetTerm} {c : Condition} {env : Bindings} : (Condition.all (.members set) c).Holds s α v env ↔
    ∀ g < s.goods, set.eval s env g → c.Holds s α v (((· = g), 0) :: env) :=
  ⟨fun all g below mem => all _ ⟨rfl, g, below, mem, rfl⟩, fun all ⟨_, _⟩ ⟨zero, g, below, mem, same⟩ => by
    cases zero; cases same; exact all g below mem⟩

private theorem up_to_one {set : SetTerm} {c : Condition} {env : Bindings} :
    (Condition.some (.subsetsUpTo set (.constant 1)) c).Holds s α v env ↔
      c.Holds s α v ((fun _ => False, 0) :: env) ∨ ∃ g < s.goods, set.eval s env g ∧ c.Holds s α v (((· = g), 0) :: env) := by
  have small (T : Bundle) : (sizeBelow s.goods T : Rat) ≤ ((Number.constant 1).count s env : Rat) ↔ count s.goods T ≤ 1 := by
    rw [show (Number.constant 1).count s env = _ from count_constant env 1, sizeBelow_eq]; exact Rat.natCast_le_natCast (b := 1)
  simp only [Condition.Holds, Range.Has, small]; clear small
  constructor
  · rintro ⟨⟨T, _⟩, ⟨rfl, within, few⟩, holds⟩
    dsimp only at within few
    by_cases some : ∃ g, T g
    · obtain ⟨g, mem⟩ := some
      refine .inr ⟨g, (within g mem).1, (within g mem).2, ?_⟩
      suffices (· = g) = T by rwa [this]
      refine bundle_ext fun h => ⟨fun (same : h = g) => same ▸ mem, fun other => Classical.byContradiction fun differ => ?_⟩
      rw [count_remove (S := T) (within g mem).1 mem, count_remove (S := fun i => T i ∧ i ≠ g) (within h other).1 ⟨other, differ⟩] at few; omega
    · exact .inl (by rwa [bundle_ext (T := T) fun g => ⟨False.elim, fun mem => some ⟨g, mem⟩⟩])
  · rintro (holds | ⟨g, below, mem, holds⟩)
    · exact ⟨_, ⟨rfl, fun _ => False.elim, by rw [count_none (S := fun _ => False) fun _ _ => id]; omega⟩, holds⟩
    · exact ⟨_, ⟨rfl, by rintro _ rfl; exact ⟨below, mem⟩, by rw [count_eq]; split <;> omega⟩, holds⟩

theorem ef1_means : (Condition.ef 1).Holds s α v [] ↔ ∀ j < s.groups, j ≠ s.group →
    v (s.bundle j) ≤ v s.own ∨ ∃ g < s.goods, s.bundle j g ∧ v ((s.bundle j).minus g) ≤ v s.own := by
  refine all_others.trans (forall_congr' fun j => imp_congr_right fun _ => imp_congr_right fun _ => up_to_one.trans (or_congr_left ?_))
  show v (fun g => s.bundle j g ∧ ¬ False) ≤ v s.own ↔ _
  simp only [not_false_eq_true, and_true]

theorem ef1_of_chores_means : Condition.ef1OfChores.Holds s α v [] ↔ ∀ j < s.groups, j ≠ s.group →
    v s.own ≤ v (s.bundle j) ∨ ∃ g < s.goods, s.own g ∧ v (s.own.minus g) ≤ v (s.bundle j) := by
  refine all_others.trans (forall_congr' fun j => imp_congr_right fun _ => imp_congr_right fun _ => up_to_one.trans (or_congr_left ?_))
  show v (fun g => s.own g ∧ ¬ False) ≤ v (s.bundle j) ↔ _
  simp only [not_false_eq_true, and_true]

theorem efx_means : Condition.efx.Holds s α v [] ↔ ∀ j < s.groups, j ≠ s.group →
    ∀ g < s.goods, s.bundle j g → 0 < v (· = g) → v ((s.bundle j).minus g) ≤ v s.own := by
  simp only [Condition.efx, all_others, all_members, Classical.or_iff_not_imp_left, Condition.Holds.eq_7, Condition.Holds.eq_5, Classical.not_not]; rfl

theorem efx_of_chores_means : Condition.efxOfChores.Holds s α v [] ↔ ∀ j < s.groups, j ≠ s.group →
    ∀ g < s.goods, s.own g → 0 < v (· = g) → v (s.own.minus g) ≤ v (s.bundle j) := by
  simp only [Condition.efxOfChores, all_others, all_members, Classical.or_iff_not_imp_left, Condition.Holds.eq_7, Condition.Holds.eq_5, Classical.not_not]; rfl

theorem efx0_means : Condition.efx0.Holds s α v [] ↔ ∀ j < s.groups, j ≠ s.group →
    ∀ g < s.goods, s.bundle j g → v ((s.bundle j).minus g) ≤ v s.own := by
  simp only [Condition.efx0, all_others, all_members]; rfl

theorem efx0_of_chores_means : Condition.efx0OfChores.Holds s α v [] ↔ ∀ j < s.groups, j ≠ s.group →
    ∀ g < s.goods, s.own g → v (s.own.minus g) ≤ v (s.bundle j) := by
  simp only [Condition.efx0OfChores, all_others, all_members]; rfl

theorem prop1_means : (Condition.prop 1).Holds s α v [] ↔ v (· < s.goods) ≤ s.groups * v s.own ∨
    ∃ g < s.goods, ¬ s.own g ∧ v (· < s.goods) ≤ s.groups * v (s.own.plus g) := by
  refine up_to_one.trans (or_congr ?_ (exists_congr fun g => and_congr_right fun below => and_congr_left' (and_iff_right below)))
  show v (· < s.goods) ≤ s.groups * v (fun g => s.own g ∨ False) ↔ _
  simp only [or_false]

theorem prop1_of_chores_means : Condition.prop1OfChores.Holds s α v [] ↔ s.groups * v s.own ≤ v (· < s.goods) ∨
    ∃ g < s.goods, s.own g ∧ s.groups * v (s.own.minus g) ≤ v (· < s.goods) := by
  refine up_to_one.trans (or_congr_left ?_)
  show s.groups * v (fun g => s.own g ∧ ¬ False) ≤ v (· < s.goods) ↔ _
  simp only [not_false_eq_true, and_true]

/-- Every set of goods has exactly one share. -/
theorem share_of_set (chores : Bool) (v : Bundle → K) {S : Bundle} (within : ∀ g, S g → g < m) (more : Nat) (share : K) :
    IsShareOf chores v S (more + 1) share ↔ shareIn chores v S (more + 1) = share := by
  obtain ⟨mask, -, rfl⟩ := subsetsOf_complete (set := 2 ^ m - 1) (fun g mem => ⟨within g mem, by simpa using within g mem⟩) (Nat.le_refl _)
  exact ⟨(·.eq), (· ▸ (shareIn_isBest chores v mask more).isShare)⟩

/-- However the two bundles are divided anew, one of the two parts is no better than her own. -/
private theorem pair_share (j : Nat) :
    NoWorse s.chores (v s.own) ((Value.share (.union .own (.bound 0)) (.constant 2)).eval s [(s.bundle j, j)] α v) ↔
      ∀ P : Nat → Nat, (∀ g, P g < 2) → ∃ b < 2, NoWorse s.chores (v s.own) (v fun g => (s.own g ∨ s.bundle j g) ∧ P g = b) := by
  rw [Value.eval, show (Number.constant 2).count s _ = _ from count_constant _ 2]
  obtain ⟨⟨P, below, all⟩, some⟩ := (share_of_set (m := s.goods) s.chores v (S := fun g => s.own g ∨ s.bundle j g)
    (fun _ h => h.elim (·.1) (·.1)) 1 _).mpr rfl
  exact ⟨fun enough Q below => (some Q below).imp fun _ h => ⟨h.1, enough.trans h.2⟩,
    fun each => have ⟨b, hb, enough⟩ := each P below; enough.trans (all b hb)⟩

theorem pmms_means (goods : s.chores = false) : Condition.pmms.Holds s α v [] ↔ ∀ j < s.groups, j ≠ s.group →
    ∀ P : Nat → Nat, (∀ g, P g < 2) → ∃ b < 2, v (fun g => (s.own g ∨ s.bundle j g) ∧ P g = b) ≤ v s.own :=
  all_others.trans (forall_congr' fun j => imp_congr_right fun _ => imp_congr_right fun _ => by
    have := pair_share (s := s) (α := α) (v := v) j; rw [goods] at this; exact this)

theorem pmms_of_chores_means (chores : s.chores = true) : Condition.pmmsOfChores.Holds s α v [] ↔ ∀ j < s.groups, j ≠ s.group →
    ∀ P : Nat → Nat, (∀ g, P g < 2) → ∃ b < 2, v s.own ≤ v fun g => (s.own g ∨ s.bundle j g) ∧ P g = b :=
  all_others.trans (forall_congr' fun j => imp_congr_right fun _ => imp_congr_right fun _ => by
    have := pair_share (s := s) (α := α) (v := v) j; rw [chores] at this; exact this)

private theorem parts_of_groups (groups : 0 < s.groups) : Nat.max 1 (Number.k.count s []).toNat = s.groups := by
  rw [show Number.k.count s [] = s.groups from Rat.floor_intCast s.groups]; exact Nat.max_eq_right groups

/-- However all chores are divided into a bundle for each group, she bears at most alpha times the cost of one of them. -/
theorem mms_of_chores_means (chores : s.chores = true) (groups : 0 < s.groups) (nonneg : 0 ≤ α) : Condition.mmsOfChores.Holds s α v [] ↔
    ∀ P : Nat → Nat, (∀ g, P g < s.groups) → ∃ b < s.groups, v s.own ≤ α * v fun g => g < s.goods ∧ P g = b := by
  have share := isShareOf_all true v s.goods (s.groups - 1)
  rw [Nat.sub_add_cancel groups] at share
  obtain ⟨⟨P, below, all⟩, some⟩ := share
  simp only [Condition.mmsOfChores, Condition.Holds, Value.eval, Number.eval, SetTerm.eval, parts_of_groups groups, chores]
  exact ⟨fun within Q below => (some Q below).imp fun _ h => ⟨h.1, Std.le_trans within (mul_le_left h.2 nonneg)⟩,
    fun each => have ⟨b, hb, within⟩ := each P below; Std.le_trans within (mul_le_left (all b hb) nonneg)⟩

/-- For additive values, the two statement files have one share. -/
theorem isShare_shareIn (value : Nat → K) (more : Nat) : IsShare m (more + 1) value (shareIn false (worth m value) (· < m) (more + 1)) := by
  obtain ⟨⟨P, below, all⟩, some⟩ := isShareOf_all false (worth m value) m more
  refine ⟨⟨P, fun g _ => below g, fun b hb => ?_⟩, fun Q divides => ?_⟩
  · rw [worth_congr (T := fun g => g < m ∧ P g = b) (by simp +contextual)]; exact all b hb
  · obtain ⟨b, hb, le⟩ := some (fun g => if g < m then Q g else 0) fun g => by split; exact divides g ‹_›; omega
    exact ⟨b, hb, by rw [worth_congr (T := fun g => g < m ∧ (if g < m then Q g else 0) = b) (by simp +contextual)]; exact le⟩

theorem mms_means (goods : s.chores = false) (groups : 0 < s.groups) (value : Nat → K) :
    Condition.mms.Holds s α (worth s.goods value) [] ↔
      ∀ share, IsShare s.goods s.groups value share → α * share ≤ worth s.goods value (s.owner · = s.group) := by
  have share := isShare_shareIn (m := s.goods) value (s.groups - 1)
  rw [Nat.sub_add_cancel groups] at share
  simp only [Condition.mms, Condition.Holds, Value.eval, Number.eval, SetTerm.eval, parts_of_groups groups, goods]
  rw [worth_congr (S := s.bundle s.group) (T := (s.owner · = s.group)) fun _ => and_iff_right]
  exact ⟨fun le _ other => share.unique other ▸ le, (· _ share)⟩

/-- The two statement files number the agents in two ways. `accepts` judges an allocation for a member of a group. -/
private theorem by_seats {sizes : List Nat} (accepts : (owner : Nat → Nat) → (group : Nat) → (Bundle → K) → Prop) :
    let P : Problem := { sizes, conditions := [.mms] }
    (∀ v, P.Admits m v → ∃ A, Divides m sizes.length A ∧ ∀ t < P.agents, accepts A (P.groupOf t) (v t)) ↔
      ∀ values : Nat → Nat → Nat → K, (∀ j i g, 0 ≤ values j i g) →
        ∃ A, Divides m sizes.length A ∧ ∀ j < sizes.length, ∀ i < sizes.getD j 0, accepts A j (worth m (values j i)) := by
  intro P
  have listed : P.groups = (seats sizes).map (·.1) := by
    simp [P, Problem.groups, seats, List.map_flatMap, Function.comp_def, List.map_const']
  have agents : P.agents = (seats sizes).length := by rw [Problem.agents, listed, List.length_map]
  have group {i} (hi : i < (seats sizes).length) : P.groupOf i = (seats sizes)[i].1 := by simp [Problem.groupOf, listed, hi]
  have distinct : (seats sizes).Nodup := List.pairwise_flatMap.mpr
    ⟨fun _ _ => List.pairwise_map.mpr (List.nodup_range.imp (by simp)), List.nodup_range.imp (by simp only [List.forall_mem_map]; simp +contextual)⟩
  constructor
  · intro solved values nonneg
    let value (i) := values ((seats sizes).getD i (0, 0)).1 ((seats sizes).getD i (0, 0)).2
    obtain ⟨A, divides, content⟩ := solved (fun i => worth m (value i)) ⟨fun _ _ => ⟨_, nonneg _ _, rfl⟩, by simp [P], by simp [P], by simp [P]⟩
    refine ⟨A, divides, fun j hj i hi => ?_⟩
    obtain ⟨t, ht, same⟩ := List.getElem_of_mem (mem_seats.mpr ⟨hj, hi⟩)
    have own : P.groupOf t = j := by rw [group ht, same]
    have := content t (Nat.lt_of_lt_of_eq ht agents.symm)
    rw [own, show value t = values j i by simp [value, ht, same]] at this
    exact this
  · intro guarantee v admits
    obtain ⟨value, additive⟩ := choose_below (n := P.agents) (p := fun i (value : Nat → K) => (∀ g, 0 ≤ value g) ∧ v i = worth m value) admits.inClass
    obtain ⟨A, divides, content⟩ := guarantee (fun j i => if (seats sizes).idxOf (j, i) < P.agents then value ((seats sizes).idxOf (j, i)) else fun _ => 0)
      fun j i g => by split; exact (additive _ ‹_›).1 g; exact Std.le_refl _
    refine ⟨A, divides, fun t ht => ?_⟩
    have below : t < (seats sizes).length := agents ▸ ht
    have ⟨hj, hi⟩ := (mem_seats (j := (seats sizes)[t].1) (i := (seats sizes)[t].2)).mp (List.getElem_mem below)
    have content := content (seats sizes)[t].1 hj (seats sizes)[t].2 hi
    simp only [show (seats sizes).idxOf ((seats sizes)[t].1, (seats sizes)[t].2) = t from distinct.idxOf_getElem t below, if_pos ht] at content
    rwa [(additive t ht).2, group below]

private theorem solved_iff {sizes : List Nat} {v : Nat → Bundle → K} :
    let P : Problem := { sizes, conditions := [.mms] }
    P.Solved m v α ↔ ∃ A, Divides m sizes.length A ∧ ∀ t < P.agents, Condition.mms.Holds (P.scene m A (P.groupOf t)) α (v t) [] :=
  exists_congr fun _ => ⟨fun ⟨allows, suffice⟩ => ⟨allows.1.resolve_left Bool.false_ne_true, fun t ht => suffice _ (Problem.groupOf_lt ht) t ht rfl⟩,
    fun ⟨divides, all⟩ => ⟨⟨.inr divides, by simp⟩, fun _ _ t ht _ => all t ht⟩⟩

/-- The problem of plain shares is solved just if the guarantee of `Statement.lean` holds. -/
theorem mms_solved_iff {sizes : List Nat} (groups : 0 < sizes.length) (α : K) :
    (∀ v, Problem.Admits { sizes, conditions := [.mms] } m v → Problem.Solved { sizes, conditions := [.mms] } m v α) ↔ GuaranteeFor sizes m α := by
  let P : Problem := { sizes, conditions := [.mms] }
  have accepts (A j) (value : Nat → K) : Condition.mms.Holds (P.scene m A j) α (worth m value) [] ↔ _ := mms_means rfl groups value
  refine (forall_congr' fun _ => imp_congr_right fun _ => solved_iff).trans
    ((by_seats fun A j w => Condition.mms.Holds (P.scene m A j) α w []).trans ?_)
  simp only [accepts]; rfl

private theorem eventually_within {ratio share received : K} (nonneg : 0 ≤ received) (possible : 0 ≤ share)
    (more : 0 < share → ratio * share < received) : Eventually fun ε => (ratio + ε) * share ≤ received := by
  by_cases pos : 0 < share
  · exact (Eventually.positive (x := received - ratio * share) (by grind only) (-share)).mono fun _ _ => by grind only
  · exact .always fun _ _ => by rwa [show share = 0 by grind only, Semiring.mul_zero]

/-- It is solved beyond a ratio just if the strict guarantee holds. -/
theorem mms_solved_beyond_iff {sizes : List Nat} (groups : 0 < sizes.length) (ratio : K) :
    (∀ v, Problem.Admits { sizes, conditions := [.mms] } m v → ∃ α, ratio < α ∧ Problem.Solved { sizes, conditions := [.mms] } m v α) ↔
      GuaranteeFor sizes m ratio true := by
  let P : Problem := { sizes, conditions := [.mms] }
  let share (w : Bundle → K) := shareIn false w (· < m) sizes.length
  let exceeds (A : Nat → Nat) (j : Nat) (w : Bundle → K) := 0 < share w → ratio * share w < w fun g => g < m ∧ A g = j
  have accepts (A j) (α : K) (w) : Condition.mms.Holds (P.scene m A j) α w [] ↔ α * share w ≤ w fun g => g < m ∧ A g = j := by
    simp only [Condition.mms, Condition.Holds, Value.eval, Number.eval, parts_of_groups (s := P.scene m A j) groups]; rfl
  refine (forall_congr' fun v => imp_congr_right fun admits => ⟨?_, ?_⟩).trans ((by_seats (sizes := sizes) exceeds).trans ?_)
  · intro ⟨α, beyond, solved⟩
    exact (solved_iff.mp solved).imp fun A h => ⟨h.1, fun t ht pos =>
      Std.lt_of_lt_of_le (OrderedRing.mul_lt_mul_of_pos_right beyond pos) ((accepts ..).mp (h.2 t ht))⟩
  · intro ⟨A, divides, all⟩
    have within (t) (ht : t < P.agents) : Eventually fun ε => (ratio + ε) * share (v t) ≤ v t fun g => g < m ∧ A g = P.groupOf t := by
      have nonneg := (admits.inClass t ht).isMonotone.nonneg
      have possible := shareIn_nonneg (chores := false) nonneg (2 ^ m - 1) (sizes.length - 1)
      rw [setOf_all, Nat.sub_add_cancel groups] at possible
      exact eventually_within (nonneg _) possible (all t ht)
    obtain ⟨ε, pos, near⟩ := (Eventually.all fun t mem => within t (List.mem_range.mp mem)).witness
    exact ⟨ratio + ε, by clear accepts all near within; grind only, solved_iff.mpr ⟨A, divides, fun t ht => (accepts ..).mpr (near t (List.mem_range.mpr ht))⟩⟩
  · have same (A j) (value : Nat → K) : exceeds A j (worth m value) ↔
        ∀ x, IsShare m sizes.length value x → 0 < x → ratio * x < worth m value (A · = j) := by
      have own := isShare_shareIn (m := m) value (sizes.length - 1)
      rw [Nat.sub_add_cancel groups] at own
      rw [worth_congr (S := (A · = j)) (T := fun g => g < m ∧ A g = j) fun _ below => (and_iff_right below).symm]
      exact ⟨fun less _ other => own.unique other ▸ less, (· _ own)⟩
    simp only [same]; rfl

end GroupMms
