import GroupMms.General.Premises

/-!
# The normal form of a problem about shares

An agent with a positive share of goods is scaled by it. The costs of chores are scaled likewise, and
raised until each bundle of her partition costs 1. She then bears at most `a` just if the chores that
she is spared cost at least `parts - a`. So a counterexample gives one of a `Panel`.
-/

namespace GroupMms
open General Lean.Grind
variable {K : Type} [OrderedField K] {m k : Nat} {value : Nat → K}

/-- A partition of chores can be made to have no empty bundle. -/
theorem exists_filled (nonneg : ∀ g, 0 ≤ value g) (enough : k ≤ m) {s : K} {Q : Nat → Nat} (divides : Divides m k Q)
    (light : ∀ b < k, worth m value (Q · = b) ≤ s) : ∀ t ≤ k,
      ∃ Q, Divides m k Q ∧ (∀ b < k, worth m value (Q · = b) ≤ s) ∧ ∀ b < t, ∃ g < m, Q g = b := by
  intro t le
  induction t with
  | zero => exact ⟨Q, divides, light, nofun⟩
  | succ t ih =>
    obtain ⟨Q, divides, light, filled⟩ := ih (by omega)
    by_cases some : ∃ g < m, Q g = t
    · exact ⟨Q, divides, light, Nat.forall_lt_succ_right.mpr ⟨filled, some⟩⟩
    obtain ⟨one, held⟩ := choose_below filled
    obtain ⟨x, hx, unused⟩ := exists_unused one (n := t) (m := m) (by omega)
    refine ⟨fun g => if g = x then t else Q g, fun g hg => by have := divides g hg; dsimp only; split <;> omega, fun b hb => ?_,
      Nat.forall_lt_succ_right.mpr ⟨fun b hb => ⟨one b, (held b hb).1, (if_neg (unused b hb).symm).trans (held b hb).2⟩, x, hx, if_pos rfl⟩⟩
    by_cases new : b = t
    · exact Std.le_trans (worth_mono nonneg (by clear ih light held unused filled; grind only)) (light _ (divides x hx))
    · exact Std.le_trans (worth_mono nonneg (by clear ih light held unused filled; grind only)) (light b hb)

/-- One chore of each bundle takes up what is missing. -/
theorem exists_tight (nonneg : ∀ g, 0 ≤ value g) (enough : k ≤ m) {Q : Nat → Nat} (divides : Divides m k Q)
    (light : ∀ b < k, worth m value (Q · = b) ≤ 1) :
    ∃ (w : Nat → K) (Q : Nat → Nat), (∀ g, value g ≤ w g) ∧ Divides m k Q ∧ ∀ b < k, worth m w (Q · = b) = 1 := by
  obtain ⟨Q, divides, light, filled⟩ := exists_filled nonneg enough divides light k (Nat.le_refl k)
  obtain ⟨one, held⟩ := choose_below filled
  let extra (g) : K := if Q g < k ∧ g = one (Q g) then 1 - worth m value (Q · = Q g) else 0
  refine ⟨fun g => value g + extra g, Q, fun g => ?_, divides, fun b hb => ?_⟩
  · have := light (Q g); simp only [extra]; generalize worth m value _ = x at this; clear held filled nonneg light; grind only
  · have ⟨below, own⟩ := held b hb
    have whole : worth m (fun g => value g + extra g) (Q · = b) = worth m value (Q · = b) + worth m extra (Q · = b) := by
      simp only [worth, ← sum_add]; exact sum_congr fun g _ => by split <;> simp only [Semiring.add_zero]
    rw [whole, worth.eq_1 m extra, sum_single below fun g _ other => by
      split
      next mem => exact if_neg fun h => other (h.2.trans (congrArg one mem))
      next => rfl]
    simp only [own, extra, hb, and_self, if_true]
    generalize worth m value _ = x; clear held filled nonneg light whole; grind only

/-- What she needs of the goods that count for her, when each bundle of her partition is worth 1. -/
def Need.level (need : Need) (chores : Bool) : Near := bif chores then Near.add ⟨(need.more + 1 : Nat), 0⟩ need.ratio.neg else need.ratio

theorem exists_scaled (nonneg : ∀ g, 0 ≤ value g) {more : Nat} (enough : more + 1 ≤ m) (chores : Bool) :
    ∃ w : Nat → K, (∀ g, 0 ≤ w g) ∧ (∃ Q, Splits m (more + 1) w Q) ∧ ∀ (own : Bundle) (a : K),
      (bif chores then ((more + 1 : Nat) : K) + -a else a) ≤ worth m w (fun g => own g ↔ chores = false) →
        NoWorse chores (worth m value own) (a * shareIn chores (worth m value) (· < m) (more + 1)) := by
  have pos : 0 ≤ shareIn chores (worth m value) (· < m) (more + 1) := setOf_all m ▸ shareIn_nonneg (fun _ => worth_nonneg nonneg) _ _
  obtain ⟨Q, below, all⟩ := (isShareOf_all chores (worth m value) m more).1
  generalize shareIn (K := K) .. = s at pos all
  have all (b) (hb : b < more + 1) : NoWorse chores (worth m value (Q · = b)) s := by
    rw [worth_congr (T := fun g => g < m ∧ Q g = b) (by simp +contextual)]; exact all b hb
  by_cases zero : s = 0
  · subst zero
    refine ⟨fun _ => 1, fun _ => Std.le_of_lt OrderedRing.zero_lt_one, ⟨(· % (more + 1)), fun g _ => Nat.mod_lt g (by omega), fun b hb =>
      le_worth (v := fun _ => (1 : K)) (p := b) (fun _ => Std.le_of_lt OrderedRing.zero_lt_one) (by omega) (Nat.mod_eq_of_lt hb)⟩, fun own a _ => ?_⟩
    rw [Semiring.mul_zero]; cases chores
    · exact worth_nonneg nonneg
    · exact Std.le_of_eq (worth_eq_zero fun g hg _ =>
        Std.le_antisymm (Std.le_trans (le_worth (S := (Q · = Q g)) nonneg hg rfl) (all _ (below g))) (nonneg g))
  have hs : 0 < s := by grind only
  have scaled (S) : worth m value S = s * worth m (value · / s) S := by simp only [← worth_mul, mul_div_cancel _ hs]
  have small (g) : 0 ≤ value g / s := div_nonneg (nonneg g) hs
  simp only [scaled, CommSemiring.mul_comm _ s] at all ⊢
  cases chores
  · refine ⟨_, small, ⟨Q, fun g _ => below g, fun b hb => le_of_mul_le (by rw [Semiring.mul_one]; exact all b hb) hs⟩, fun own a le => ?_⟩
    exact mul_le_left (by simpa using le) pos
  obtain ⟨w, Q, raised, divides, tight⟩ := exists_tight small enough (Q := Q) (fun g _ => below g)
    fun b hb => le_of_mul_le (by rw [Semiring.mul_one]; exact all b hb) hs
  have positive (g) := Std.le_trans (small g) (raised g)
  refine ⟨w, positive, ⟨Q, divides, fun b hb => Std.le_of_eq (tight b hb).symm⟩, fun own a le => mul_le_left ?_ pos⟩
  have whole := worth_split m w (fun _ => True) own
  rw [worth_all, ← sum_bundles divides, sum_congr tight, sum_const] at whole
  simp only [true_and, cond, Bool.true_eq_false, iff_false] at whole le
  refine Std.le_trans (worth_le (w := w) (T := fun g => own g) fun g _ => ⟨fun _ _ => raised g, absurd, fun _ _ => positive g⟩) ?_
  generalize ((more + 1 : Nat) : K) = n at whole le
  generalize worth m w (fun g => own g) = x at whole ⊢; generalize worth m w _ = y at whole le
  clear all scaled small raised positive tight; grind only

def Near.threshold (level : Near) : Threshold :=
  if level.base < 0 then ⟨0, 1, false⟩ else ⟨level.base.num.toNat, level.base.den, 0 < level.slope⟩

/-- What passes the threshold is eventually at least the level. -/
theorem Near.reached (level : Near) {x : K} (nonneg : 0 ≤ x)
    (meets : Meets ((level.threshold.num : K) / (level.threshold.den : K)) level.threshold.strict x) : Eventually fun ε => level.val ε ≤ x := by
  refine (eventually_positive false (x - ofRat level.base) (-ofRat level.slope)).mono fun ε sign => ?_
  suffices ofRat level.base < x ∨ ofRat level.base ≤ x ∧ ¬ (0 : K) < ofRat level.slope by
    clear meets; unfold val; grind only [Positive]
  clear sign
  by_cases negative : level.base < 0
  · exact .inl (Std.lt_of_lt_of_le (ofRat_zero (K := K) ▸ ofRat_lt.mpr negative) nonneg)
  have whole : (level.base.num.toNat : K) / (level.base.den : K) = ofRat level.base := by
    rw [ofRat, ← Ring.intCast_natCast level.base.num.toNat, Int.toNat_of_nonneg (Rat.num_nonneg.mpr (Rat.not_lt.mp negative))]
  rw [threshold, if_neg negative] at meets
  rw [whole] at meets
  by_cases rising : 0 < level.slope
  · exact .inl (by simpa [Meets, rising] using meets)
  · exact .inr ⟨by simpa [Meets, rising] using meets, mt ofRat_pos.mp rising⟩

/-- Whether so many accepting members meet the quota of the group. -/
def Problem.isQuorum (P : Problem) (α : Near) (j served : Nat) : Bool :=
  match P.quotas.getD j .all with
  | .all => P.groups.count j ≤ served
  | .members least => least ≤ served
  | .alpha => (Near.add ⟨served, 0⟩ (α.mul ⟨P.sizes.getD j 0, 0⟩).neg).isPositive false
  | .fraction part => part * (P.sizes.getD j 0 : Rat) ≤ (served : Rat)

def Problem.panel (P : Problem) (α : Near) (kind : Nat → Kind) : Panel :=
  let groups := P.groups
  let thresholds := (List.range groups.length).map fun i => ((P.need α i).level P.chores).threshold
  let slacks := (List.range P.sizes.length).map fun j =>
    groups.count j - ((List.range (groups.count j)).find? (P.isQuorum α j)).getD (groups.count j)
  { agents := groups.length, parts := (P.need α 0).more + 1, group := (groups.getD · 0), groups := P.sizes.length, kind,
    chores := P.chores, threshold := (thresholds.getD · ⟨0, 1, false⟩), slack := (slacks.getD · 0) }

/-- The panel stands for the problem. -/
def Problem.hasNormalForm (P : Problem) (α : Near) (kind : Nat → Kind) : Bool :=
  let S := P.panel α kind
  P.isAboutShares α && P.values == .additive && (List.range P.agents).all (fun i => (P.need α i).more + 1 == S.parts) &&
    (List.range P.sizes.length).all fun j => P.isQuorum α j (P.groups.count j - S.slack j)

def Panel.cappedRejectZero (S : Panel) : Bool := (List.range S.agents).all fun i => S.kind i != .capped || !(S.agent i).accepts 0 1

variable {P : Problem} {α : Near} {kind : Nat → Kind}

theorem Problem.suffice_of_quorum {T : Nat → Prop} {least : Nat → Nat}
    (quorum : ∀ j < P.sizes.length, P.isQuorum α j (least j) ∧ least j ≤ count P.agents fun i => P.groupOf i = j ∧ T i) :
    Eventually fun ε : K => P.Suffice (α.val ε) T := by
  refine (Eventually.all (items := List.range P.sizes.length) fun j _ =>
    (Near.add ⟨least j, 0⟩ (α.mul ⟨P.sizes.getD j 0, 0⟩).neg).sign false).mono fun ε signs j hj => ?_
  obtain ⟨quorum, le⟩ := quorum j hj
  have sign := signs j (List.mem_range.mpr hj)
  clear signs; revert quorum
  simp only [isQuorum, sizeBelow_eq]
  cases P.quotas.getD j .all <;> simp only [decide_eq_true_eq] <;> intro quorum
  · refine fun i hi same => Classical.byContradiction fun rejects => ?_
    have whole := count_split P.agents (P.groupOf · = j) T
    rw [count_members, count_remove (S := fun i => P.groupOf i = j ∧ ¬ T i) hi ⟨same, rejects⟩] at whole; omega
  · exact cast_le.mpr (Nat.le_trans quorum le)
  · refine Std.le_trans ?_ (cast_le.mpr le)
    have sign := sign.mp quorum
    rw [Near.val_add, Near.val_neg, Near.val_mul (.inr rfl), Near.val_exact, Near.val_exact, ofRat_natCast, ofRat_natCast] at sign
    generalize α.val ε * _ = x at sign; generalize (least j : K) = y at sign
    grind only [Positive]
  · exact Std.le_trans (fraction_le.mpr quorum) (cast_le.mpr le)

/-- Worthless goods change no value and no share. -/
theorem exists_padded (nonneg : ∀ g, 0 ≤ value g) {n : Nat} (le : m ≤ n) :
    ∃ u : Nat → K, (∀ g, 0 ≤ u g) ∧ ∀ S, worth n u S = worth m value S := by
  induction le with
  | refl => exact ⟨value, nonneg, fun _ => rfl⟩
  | @step n _ ih =>
    obtain ⟨u, nonneg, same⟩ := ih
    exact ⟨Setting.padded n u, fun g => by unfold Setting.padded; split; exact Std.le_refl _; exact nonneg g,
      fun S => (Setting.worth_padded u S).trans (same S)⟩

theorem Problem.Counterexample.normal {v : Nat → Bundle → K} (h : P.Counterexample m α v) (form : P.hasNormalForm α kind)
    (valid : (P.panel α kind).Valid) (zero : (P.panel α kind).cappedRejectZero) {n : Nat} (le : m ≤ n)
    (enough : (P.panel α kind).parts ≤ n) : ∃ w : Nat → Nat → K, (P.panel α kind).Counterexample n w := by
  simp only [hasNormalForm, isAboutShares, Bool.and_eq_true, beq_iff_eq, List.all_eq_true, List.mem_range] at form
  obtain ⟨⟨⟨⟨⟨⟨⟨needs, -⟩, -⟩, -⟩, -⟩, additive⟩, parts⟩, quorum⟩ := form
  have threshold {i} (hi : i < P.agents) : (P.panel α kind).threshold i = ((P.need α i).level P.chores).threshold := by
    have : i < P.groups.length := hi
    simp [panel, this]
  have zero (i) (hi : i < P.agents) (capped : kind i = .capped) : ¬ ((P.panel α kind).agent i).Accepts (0 : K) := by
    have rejects := List.all_eq_true.mp zero i (List.mem_range.mpr hi)
    have own := valid.2 i hi
    rw [show (P.panel α kind).kind i = _ from capped] at rejects
    generalize (P.panel α kind).agent i = S at rejects own
    have nonneg := own.ratio_nonneg (K := K)
    have whole := own.den_mul (K := K)
    cases strict : S.strict <;> simp [Setting.accepts, Setting.Accepts, Meets, strict] at rejects ⊢
    · have := cast_pos (K := K) (Nat.pos_of_ne_zero rejects)
      exact fun le => by rw [Std.le_antisymm le nonneg, Semiring.mul_zero] at whole; exact Std.lt_irrefl (whole ▸ this)
    · exact Std.not_lt.mpr nonneg
  obtain ⟨w, normal⟩ := choose_below (n := P.agents) (p := fun i (w : Nat → K) => (∀ g, 0 ≤ w g) ∧ (∃ Q, Splits n (P.panel α kind).parts w Q) ∧
      ∀ (A : Nat → Nat) ε, ((P.need α i).level P.chores).val ε ≤ worth n w (fun g => (P.panel α kind).Sees i (A g)) →
        (P.conditionOf i).Holds (P.scene m A (P.groupOf i)) (α.val ε) (v i) []) fun i hi => by
    obtain ⟨value, nonneg, own⟩ : Class.additive.Has m (v i) := additive ▸ h.inClass i hi
    obtain ⟨u, nonneg, same⟩ := exists_padded nonneg le
    obtain ⟨w, nonneg, splits, serves⟩ := exists_scaled nonneg (parts i hi ▸ enough) P.chores
    refine ⟨w, nonneg, parts i hi ▸ splits, fun A ε reached => (P.holds_iff_need needs hi ..).mpr ?_⟩
    have within (k) (hk : m ≤ k) (S : Bundle) : worth m value (fun g => g < k ∧ S g) = worth m value S := worth_congr fun g _ => by
      simp only [show g < k by omega, true_and]
    have share : shareIn P.chores (worth n u) (· < n) ((P.need α i).more + 1) = shareIn P.chores (worth m value) (· < m) ((P.need α i).more + 1) := by
      unfold shareIn IsShareOf; simp only [same, within n le, within m (Nat.le_refl m)]
    rw [own, within m (Nat.le_refl m), ← same, ← share]
    refine serves _ _ (Std.le_trans (Std.le_of_eq ?_) reached)
    cases P.chores <;> simp only [Need.level, cond, Near.val_add, Near.val_neg, Near.val_exact, ofRat_natCast]
  refine Panel.counterexample_of_replaces (value := fun i => worth n (w i)) (fun i hi => ?_) zero
    fun A divides => Classical.byContradiction fun served => h.unsolved ?_
  · obtain ⟨nonneg, ⟨Q, splits⟩, -⟩ := normal i hi
    cases own : (P.panel α kind).kind i
    · exact ⟨w i, nonneg, ⟨Q, splits⟩, fun _ h => h⟩
    · exact Setting.exists_capped nonneg (zero i hi own) splits
    · exact ⟨w i, nonneg, splits.total, fun _ h => h⟩
  let Accepts (i) := ((P.panel α kind).agent i).Accepts (worth n (w i) fun g => (P.panel α kind).Sees i (A g))
  have reached (i) (mem : i ∈ List.range P.agents) : Eventually fun ε => Accepts i → (P.conditionOf i).Holds (P.scene m A (P.groupOf i)) (α.val ε) (v i) [] := by
    have hi := List.mem_range.mp mem
    by_cases accepts : Accepts i
    · exact (Near.reached _ (worth_nonneg (normal i hi).1) (by rw [← threshold hi]; exact accepts)).mono fun ε le _ => (normal i hi).2.2 A ε le
    · exact .always fun _ _ => (absurd · accepts)
  refine ((P.suffice_of_quorum (T := Accepts) fun j hj => ⟨quorum j hj, ?_⟩).and (Eventually.all reached)).mono fun ε ⟨suffice, holds⟩ =>
    ⟨A, (P.allows_iff needs A).mpr fun g hg => divides g (by omega), suffice.mono fun i hi => holds i (List.mem_range.mpr hi)⟩
  have whole := count_split P.agents (P.groupOf · = j) Accepts
  have few : count P.agents (fun i => P.groupOf i = j ∧ ¬ Accepts i) ≤ (P.panel α kind).slack j := Nat.le_of_not_lt fun many => served ⟨j, many⟩
  rw [count_members] at whole; omega

end GroupMms
