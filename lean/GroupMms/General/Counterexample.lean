import GroupMms.Checker.Swaps
import GroupMms.General.Unfold
import GroupMms.Reductions.Cover

/-!
# Counterexamples, and their symmetries

No condition can tell goods apart, so a counterexample stays one when two goods are exchanged, and the
goods can be sorted for one agent. Two members of a group can be exchanged if the problem says the same of both.
-/

namespace GroupMms
open General
variable {K : Type} [OrderedField K] {P : Problem} {m : Nat} {α : Near} {v : Nat → Bundle → K}

structure Problem.Counterexample (P : Problem) (m : Nat) (α : Near) (v : Nat → Bundle → K) : Prop
    extends P.Admits m v where
  unsolved : ¬ Eventually fun ε => P.Solved m v (α.val ε)

theorem Problem.groupOf_lt {i : Nat} (hi : i < P.agents) : P.groupOf i < P.sizes.length := by
  have : P.groupOf i ∈ P.groups := by
    have : i < P.groups.length := hi
    simp [groupOf, this]
  obtain ⟨j, mem, same⟩ := List.mem_flatMap.mp this
  rw [List.eq_of_mem_replicate same]; exact List.mem_range.mp mem

theorem Problem.map_groupOf : (List.range P.agents).map P.groupOf = P.groups :=
  List.ext_getElem (by simp [agents]) fun i _ hi => by simp [groupOf, hi]

theorem Problem.count_members (j : Nat) : count P.agents (P.groupOf · = j) = P.groups.count j := by
  rw [count_eq_countP, ← map_groupOf, List.count_eq_countP, List.countP_map]
  exact List.countP_congr (by simp)

theorem Problem.Suffice.mono {a : K} {S T : Nat → Prop} (h : P.Suffice a S) (more : ∀ i < P.agents, S i → T i) :
    P.Suffice a T := fun j hj => by
  have h := h j hj
  have le := (cast_le (K := K)).mpr (count_mono (n := P.agents) (S := fun i => P.groupOf i = j ∧ S i)
    (T := fun i => P.groupOf i = j ∧ T i) fun i hi h => ⟨h.1, more i hi h.2⟩)
  simp only [sizeBelow_eq] at h ⊢
  split at h
  · exact fun i hi same => more i hi (h i hi same)
  all_goals exact Std.le_trans h le

theorem Class.Has.isMonotone {values : Class} {w : Bundle → K} (h : values.Has m w) : IsMonotone w := by
  have additive {value : Nat → K} (nonneg : ∀ g, 0 ≤ value g) : IsMonotone (worth m value) :=
    ⟨worth_eq_zero nofun, fun _ _ subset => worth_mono nonneg fun g _ => subset g⟩
  cases values
  · obtain ⟨_, nonneg, rfl⟩ := h; exact additive nonneg
  · obtain ⟨_, nonneg, rfl, -⟩ := h; exact additive nonneg
  · exact h
  all_goals exact h.1

namespace General

def moved (τ : Nat → Nat) (S : Bundle) : Bundle := fun g => S (τ g)

section Goods
variable {τ : Nat → Nat} (back : ∀ g, τ (τ g) = g) {s : Scene} (stays : ∀ g, τ g < s.goods ↔ g < s.goods)

def movedScene (τ : Nat → Nat) (s : Scene) : Scene := { s with owner := fun g => s.owner (τ g) }

def movedItem (τ : Nat → Nat) (x : Bundle × Nat) : Bundle × Nat := (moved τ x.1, x.2)

include back in
theorem moved_moved (S : Bundle) : moved τ (moved τ S) = S := bundle_ext (by simp [moved, back])

include back in
theorem moved_single (g : Nat) : moved τ (· = g) = (· = τ g) :=
  bundle_ext fun h => by have := back g; have := back h; unfold moved; grind only

theorem getD_moved (env : Bindings) (depth : Nat) :
    (env.map (movedItem τ)).getD depth (fun _ => False, 0) = movedItem τ (env.getD depth (fun _ => False, 0)) := by
  simp only [List.getD_eq_getElem?_getD, List.getElem?_map]; cases env[depth]? <;> rfl

include back in
theorem share_moved (chores : Bool) (w : Bundle → K) (S : Bundle) (parts : Nat) :
    shareIn chores w (moved τ S) parts = shareIn chores (fun T => w (moved τ T)) S parts := by
  refine congrArg (@Classical.epsilon K ⟨0⟩) (funext fun x => propext (and_congr ?_ ?_))
  · constructor <;> refine fun ⟨Q, below, all⟩ => ⟨fun g => Q (τ g), fun _ => below _, ?_⟩
    · unfold moved at all ⊢; simpa only [back] using all
    · exact all
  · constructor <;> refine fun some Q below => ?_ <;> have := some (fun g => Q (τ g)) fun _ => below _
    · exact this
    · unfold moved at this ⊢; simpa only [back] using this

include stays

theorem bundle_moved (j : Nat) : (movedScene τ s).bundle j = moved τ (s.bundle j) :=
  bundle_ext fun g => and_congr_left' (stays g).symm

theorem set_moved (env : Bindings) (set : SetTerm) :
    set.eval (movedScene τ s) (env.map (movedItem τ)) = moved τ (set.eval s env) := by
  induction set <;> simp only [SetTerm.eval, getD_moved]
  · exact bundle_moved stays _
  · exact bundle_ext fun g => (stays g).symm
  · exact bundle_ext fun g => and_congr_left' (stays g).symm
  · rfl
  all_goals next iha ihb => rw [iha, ihb]; rfl

include back

theorem permutes_of : Permutes s.goods τ τ := fun g hg => ⟨(stays g).mpr hg, (stays g).mpr hg, back g, back g⟩

theorem size_moved (S : Bundle) : (sizeBelow s.goods (moved τ S) : K) = sizeBelow s.goods S :=
  worth_permute (permutes_of back stays) (fun _ => 1) S

theorem number_moved (env : Bindings) (a : K) (n : Number) :
    n.eval (movedScene τ s) (env.map (movedItem τ)) a = n.eval s env a := by
  induction n <;> simp only [Number.eval, getD_moved, set_moved stays] <;> try rfl
  · exact size_moved back stays _
  all_goals next iha ihb => rw [iha, ihb]

theorem value_moved (env : Bindings) (a : K) (w : Bundle → K) (value : Value) :
    value.eval (movedScene τ s) (env.map (movedItem τ)) a w = value.eval s env a fun T => w (moved τ T) := by
  induction value <;> simp only [Value.eval, Number.count, set_moved stays, number_moved back stays]
  · exact share_moved back ..
  next ih => rw [ih]
  all_goals next iha ihb => rw [iha, ihb]

theorem range_moved (env : Bindings) (x : Bundle × Nat) (range : Range) :
    range.Has (movedScene τ s) (env.map (movedItem τ)) (movedItem τ x) ↔ range.Has s env x := by
  have inject (S T : Bundle) : moved τ S = moved τ T ↔ S = T :=
    ⟨fun same => by rw [← moved_moved back S, same, moved_moved back], congrArg _⟩
  have within (S T : Bundle) : (∀ g, moved τ T g → g < s.goods ∧ moved τ S g) ↔ ∀ g, T g → g < s.goods ∧ S g :=
    ⟨fun h g => by simpa only [moved, back, stays] using h (τ g), fun h g => by simpa only [moved, stays] using h (τ g)⟩
  cases range <;> simp only [Range.Has, movedItem, set_moved stays, bundle_moved stays, Number.count, number_moved back stays, inject]
  · rfl
  · refine and_congr_right' ⟨fun ⟨g, hg, mem, same⟩ => ⟨τ g, (stays g).mpr hg, mem, ?_⟩,
      fun ⟨g, hg, mem, same⟩ => ⟨τ g, (stays g).mpr hg, by rwa [moved, back], ?_⟩⟩
    · rw [← moved_single back, ← same, moved_moved back]
    · rw [same, moved_single back]
  · exact and_congr_right' (within _ _)
  · exact and_congr_right' (and_congr (within _ _) (by rw [← size_moved back stays x.1]; rfl))

theorem condition_moved (a : K) (w : Bundle → K) (c : Condition) (env : Bindings) :
    c.Holds (movedScene τ s) a w (env.map (movedItem τ)) ↔ c.Holds s a (fun T => w (moved τ T)) env := by
  have twice (x : Bundle × Nat) : movedItem τ (movedItem τ x) = x := by simp [movedItem, moved_moved back]
  induction c generalizing env <;> simp only [Condition.Holds, value_moved back stays, number_moved back stays]
  next ih => exact not_congr (ih env)
  next iha ihb => exact and_congr (iha env) (ihb env)
  next iha ihb => exact or_congr (iha env) (ihb env)
  all_goals next range _ ih =>
    simp only [← ih, ← range_moved back stays env _ range, List.map_cons]
    first
    | exact ⟨fun all x => all _, fun all x => twice x ▸ all _⟩
    | exact ⟨fun ⟨x, h⟩ => ⟨movedItem τ x, (twice x).symm ▸ h⟩, fun ⟨_, h⟩ => ⟨_, h⟩⟩

end Goods

theorem counterexample_moved {τ : Nat → Nat} (back : ∀ g, τ (τ g) = g) (stays : ∀ g, τ g < m ↔ g < m)
    (h : P.Counterexample m α v) : P.Counterexample m α fun i S => v i (moved τ S) := by
  have holds {K : Type} [OrderedField K] (owner j) (a : K) (w c) :=
    condition_moved back (s := P.scene m owner j) stays a w c []
  refine ⟨⟨fun i hi => ?_, fun c mem i hi => (holds ..).mp (h.assumed c mem i hi),
    fun agents mem i hi j hj => by rw [h.same agents mem i hi j hj], fun agents mem i hi j hj p hp q hq => ?_⟩,
    fun solved => h.unsolved (solved.mono fun ε ⟨owner, allows, suffice⟩ => ?_)⟩
  · have has := h.inClass i hi
    have additive (value : Nat → K) : (fun S => worth m value (moved τ S)) = worth m fun g => value (τ g) := funext fun S => by
      rw [← worth_permute (m := m) (permutes_of back (s := P.scene m id 0) stays) value]
      exact worth_congr (by simp [moved, back])
    have monotone : IsMonotone fun S => v i (moved τ S) :=
      ⟨has.isMonotone.1, fun _ _ subset => has.isMonotone.2 _ _ fun _ => subset _⟩
    generalize P.values = values at has
    cases values
    · obtain ⟨value, nonneg, same⟩ := has
      exact ⟨_, fun _ => nonneg _, same ▸ additive value⟩
    · obtain ⟨value, nonneg, same, listed⟩ := has
      exact ⟨_, fun _ => nonneg _, same ▸ additive value, fun g hg => listed _ ((stays g).mpr hg)⟩
    · exact monotone
    all_goals exact ⟨monotone, fun _ _ => has.2 _ _⟩
  · simp only [moved_single back]
    exact h.sameRanking agents mem i hi j hj _ ((stays p).mpr hp) _ ((stays q).mpr hq)
  · exact ⟨fun g => owner (τ g), ⟨allows.1.imp_right fun divides g hg => divides _ ((stays g).mpr hg),
      fun c mem j hj => (holds ..).mpr (allows.2 c mem j hj)⟩, suffice.mono fun _ _ => (holds ..).mpr⟩

/-- Selection sort: the best of the goods that are left comes next. `merit` judges a good by the agents' values for it. -/
theorem exists_sorted (h : P.Counterexample m α v) (merit : (Nat → K) → K) :
    ∃ w : Nat → Bundle → K, P.Counterexample m α w ∧ IsSorted m fun S => merit (w · S) := by
  suffices ∀ t ≤ m, ∃ w : Nat → Bundle → K, P.Counterexample m α w ∧
      ∀ q < m, ∀ p ≤ q, p < t → merit (fun i => w i (· = q)) ≤ merit fun i => w i (· = p) from
    (this m (Nat.le_refl m)).imp fun _ h => ⟨h.1, fun q hq p le => h.2 q hq p le (by omega)⟩
  intro t le
  induction t with
  | zero => exact ⟨v, h, nofun⟩
  | succ t ih =>
    obtain ⟨w, h, sorted⟩ := ih (by omega)
    obtain ⟨best, mem, greatest⟩ := exists_greatest (fun g => merit fun i => w i (· = g)) (List.range' t (m - t)) (by simp; omega)
    simp only [List.mem_range'_1] at mem greatest
    refine ⟨_, counterexample_moved (exchange_exchange t best) (by clear ih sorted greatest; grind only [exchange]) h,
      fun q hq p hp early => ?_⟩
    simp only [moved_single (exchange_exchange t best)]
    by_cases last : p = t
    · rw [last, show exchange t best t = best by simp [exchange]]
      exact greatest _ (by clear ih sorted greatest; grind only [exchange])
    · rw [show exchange t best p = p by clear ih sorted greatest; grind only [exchange]]
      exact sorted _ (by clear ih sorted greatest; grind only [exchange]) _ (by clear ih sorted greatest; grind only [exchange]) (by omega)

end General

/-- The problem says the same of these two agents. -/
def Problem.areAlike (P : Problem) (a b : Nat) : Bool :=
  a < P.agents && b < P.agents && P.groupOf a == P.groupOf b && P.conditionOf a == P.conditionOf b &&
    P.sameRanking.all (fun agents => agents.contains a == agents.contains b) &&
    P.same.all fun agents => agents.contains a == agents.contains b

theorem Problem.Admits.swapped {a b : Nat} (h : P.Admits m v) (alike : P.areAlike a b) : P.Admits m fun i => v (exchange a b i) := by
  simp only [areAlike, Bool.and_eq_true, decide_eq_true_eq, beq_iff_eq, List.all_eq_true] at alike
  obtain ⟨⟨⟨⟨⟨ha, hb⟩, -⟩, -⟩, ranked⟩, tied⟩ := alike
  have agents := permutes_exchange ha hb
  have within {list : List Nat} (same : list.contains a = list.contains b) {i} (mem : i ∈ list) : exchange a b i ∈ list := by
    rwa [← List.contains_iff_mem, exchange_keeps same, List.contains_iff_mem]
  exact ⟨fun i hi => h.inClass _ (agents i hi).1, fun c mem i hi => h.assumed c mem _ (agents i hi).1,
    fun list mem i hi j hj => h.same list mem _ (within (tied list mem) hi) _ (within (tied list mem) hj),
    fun list mem i hi j hj => h.sameRanking list mem _ (within (ranked list mem) hi) _ (within (ranked list mem) hj)⟩

theorem Problem.Suffice.swapped {a b : Nat} {x : K} {T : Nat → Prop} (h : P.Suffice x fun i => T (exchange a b i))
    (ha : a < P.agents) (hb : b < P.agents) (group : P.groupOf a = P.groupOf b) : P.Suffice x T := fun j hj => by
  have agents := permutes_exchange ha hb
  have h := h j hj
  simp only [sizeBelow_eq] at h ⊢
  rw [← count_permute agents]
  simp only [exchange_keeps group]
  split at h
  · intro i hi same
    simpa only [exchange_exchange] using h _ (agents i hi).1 ((exchange_keeps group i).trans same)
  all_goals exact h

theorem fraction_le {part : Rat} {size served : Nat} : (ofRat part * size : K) ≤ served ↔ part * (size : Rat) ≤ (served : Rat) := by
  rw [← ofRat_natCast (K := K), ← ofRat_natCast (K := K), ← ofRat_mul, ofRat_le]

end GroupMms
