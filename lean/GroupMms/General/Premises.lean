import GroupMms.General.Stage

/-!
# What is true of every counterexample

`menu`, `assumed`, `share` and `ranked` each give some formulas, for some agents, of which one holds.
-/

namespace GroupMms
open General Lean.Grind
open List (range)

def Problem.allows (P : Problem) (m : Nat) (owner : Nat → Nat) : Bool :=
  (P.mayLeave || (range m).all (owner · < P.sizes.length)) && P.allowed.all fun c =>
    let C : Cone := ⟨m, P.chores, true, false⟩
    (range P.sizes.length).all fun j => (C.pointOf fun _ => 0).meets C (General.unfold C (P.scene m owner j) ⟨0, 0⟩ c [] true)

@[specialize] def Problem.suffice (P : Problem) (α : Near) (serves : Nat → Bool) : Bool :=
  let groups := P.groups
  (range P.sizes.length).all fun j =>
    let members := (range groups.length).filter (groups.getD · 0 == j)
    match P.quotas.getD j .all with
    | .all => members.all serves
    | .members least => least ≤ members.countP serves
    | .alpha => (Near.add ⟨members.countP serves, 0⟩ (α.mul ⟨P.sizes.getD j 0, 0⟩).neg).isPositive false
    | .fraction part => part * (P.sizes.getD j 0 : Rat) ≤ (members.countP serves : Rat)

variable {K : Type} [OrderedField K] {P : Problem} {m : Nat}

theorem Problem.allows_eq (linear : P.isLinear) (owner : Nat → Nat) : P.allows m owner ↔ P.Allows m owner := by
  simp only [isLinear, Bool.and_eq_true, Option.all_eq_true] at linear
  simp only [allows, Allows, Divides, Bool.and_eq_true, Bool.or_eq_true, List.all_eq_true, List.mem_range, decide_eq_true_eq,
    Option.all_eq_true, Option.mem_def]
  refine and_congr_right' (forall_congr' fun c => forall_congr' fun given => forall_congr' fun j => forall_congr' fun _ => ?_)
  have zero : Cone.Has ⟨m, P.chores, true, false⟩ fun _ => (0 : Rat) :=
    ⟨⟨rfl, fun _ _ _ => Std.le_refl _⟩, Bool.noConfusion, Bool.noConfusion⟩
  rw [Point.meets_iff (v := fun _ => (0 : Rat)) fun _ => (ofRat_self 0).symm,
    unfold_exact zero rfl rfl 0 (linear.2 c given), ofRat_self]

theorem Problem.suffice_eq (α : Near) (serves : Nat → Bool) :
    Eventually fun ε : K => P.suffice α serves ↔ P.Suffice (α.val ε) (serves ·) := by
  let served (j) := ((range P.groups.length).filter (P.groups.getD · 0 == j)).countP serves
  have counted (j) : (sizeBelow P.agents fun i => P.groupOf i = j ∧ serves i : K) = served j := by
    rw [sizeBelow_eq, count_eq_countP]; simp only [served, List.countP_filter]
    exact congrArg _ (List.countP_congr (by simp [groupOf, and_comm]))
  refine (Eventually.all (items := range P.sizes.length) fun j _ =>
    (Near.add ⟨served j, 0⟩ (α.mul ⟨P.sizes.getD j 0, 0⟩).neg).sign false).mono fun ε signs => ?_
  simp only [suffice, Suffice, counted, List.all_eq_true, List.mem_range]
  refine forall_congr' fun j => forall_congr' fun hj => ?_
  cases P.quotas.getD j .all <;> dsimp only
  · simp only [List.all_eq_true, List.forall_mem_filter, List.mem_range, beq_iff_eq]; rfl
  · rw [cast_le, decide_eq_true_eq]
  · refine (signs j (List.mem_range.mpr hj)).trans ?_
    rw [Near.val_add, Near.val_neg, Near.val_mul (.inr rfl), Near.val_exact, Near.val_exact, ofRat_natCast, ofRat_natCast]
    generalize α.val ε * _ = x; generalize (served j : K) = y
    clear signs counted; grind only [Positive]
  · rw [fraction_le, decide_eq_true_eq]

namespace General.Stage
variable (S : Stage)

/-- In one of these partitions, each bundle is no worse than her share. -/
def attains (partitions : List (List Nat)) (more : Nat) : Linear :=
  let sign : Rat := bif S.problem.chores then -1 else 1
  join false <| partitions.map fun bundles => join true <| bundles.map fun mask =>
    .inequality false (.add sign ((S.problem.cone S.goods).formOf mask) [(.negSucc more, -sign)])

/-- She values the good `better` at least as much as `worse`. -/
def prefers (better worse : Nat) : Linear :=
  let C := S.problem.cone S.goods
  .inequality false (.add (-1) (C.formOf (single worse)) (C.formOf (single better)))

def rejection (owner : Nat → Nat) (c : Condition) (group : Nat) : Linear :=
  unfold (S.problem.cone S.goods) (S.problem.scene S.goods owner group) S.alpha c [] false

/-- What holds for each of her valuations: that a partition into so many parts attains her share, or with `none` the claim's assumption. -/
def fact (i : Nat) : Option Nat → Outcome Linear
  | none => do
    let c ← found S.problem.assume "the claim assumes nothing"
    return unfold (S.problem.cone S.goods) (S.problem.scene S.goods (fun _ => S.problem.sizes.length) 0) ⟨0, 0⟩ c [] true
  | some parts => do
    demand (0 < parts) "a share is over at least one bundle"
    demand (S.cells.all (·.getD i 0 == parts)) "her partition has another number of bundles"
    return S.attains (match S.cells with
      | none => partitionsOf (2 ^ S.goods - 1) (parts - 1)
      | some counts => [cellBundles counts i]) (parts - 1)

def demandPerson (i : Nat) : Outcome Unit := do
  demand (i < S.problem.agents) "there is no such agent"
  demand (S.isCrowd i == false) "a count is the only lemma about a group of any size"

def premises : Premise → Outcome (List (Nat × Linear))
  | .menu owners served => do
    let P := S.problem
    let groups := P.groups
    let owner (g) := (owners.getD g none).getD P.sizes.length
    let served := served.getD (range groups.length)
    demand (owners.length == S.goods && owners.all (·.all (· < P.sizes.length))) "a menu entry must give each good to a group"
    demand (P.allows S.goods owner) "this allocation is not allowed"
    demand (served.all (· < groups.length) && ascending served && P.suffice S.alpha served.contains)
      "the served agents must rise, and meet the quotas"
    let byGroup := remember P.sizes.length (S.rejection owner (P.conditionOf 0))
    return served.map fun i => (i, if P.conditions.length = 1 then recall byGroup (S.rejection owner (P.conditionOf 0)) (groups.getD i 0)
      else S.rejection owner (P.conditionOf i) (groups.getD i 0))
  | .assumed i => do S.demandPerson i; return [(i, ← S.fact i none)]
  | .share i parts => do S.demandPerson i; return [(i, ← S.fact i (some parts))]
  | .ranked i j p q => do
    S.demandPerson i
    S.demandPerson j
    demand (S.problem.sameRanking.any fun agents => agents.contains i && agents.contains j) "these agents need not have one ranking"
    demand (p < S.goods && q < S.goods && p != q) "a ranking compares two goods"
    return [(i, S.prefers q p), (j, S.prefers p q)]

variable {S} {crowds : Nat → List (Bundle → K)} {v : Nat → Bundle → K} {w : Bundle → K} {i : Nat}

theorem demandPerson_ok {u : Unit} : S.demandPerson i = .ok u ↔ i < S.problem.agents ∧ S.isCrowd i = false := by
  simp only [demandPerson, bind_ok, demand_ok, _root_.exists_const, decide_eq_true_eq, beq_iff_eq]

theorem meets_attains (h : S.Fits i w) {partitions : List (List Nat)} {more : Nat}
    (best : ∃ bundles ∈ partitions, ∀ mask ∈ bundles,
      NoWorse S.problem.chores (w (setOf mask)) (shareIn S.problem.chores w (setOf (2 ^ S.goods - 1)) (more + 1))) :
    S.Meets w (S.attains partitions more) := by
  simp only [Meets, attains, holds_join, joined_map, Linear.holds_inequality, Form.eval_add, h.anyCone.eval_formOf]
  refine best.imp fun _ best => ⟨best.1, fun mask mem => ?_⟩
  have := best.2 mask mem
  simp only [Form.eval, Cone.point, Problem.cone]
  generalize shareIn (K := K) .. = share at this
  revert this; clear best
  cases S.problem.chores <;> simp only [cond, ofRat_neg, ofRat_one] <;> grind only [NoWorse, Positive]

theorem meets_prefers (h : S.Fits i w) {p q : Nat} (not : ¬ w (· = p) < w (· = q)) :
    S.Meets w (S.prefers p q) := by
  simp only [Meets, prefers, Linear.holds_inequality, Form.eval_add, h.anyCone.eval_formOf, setOf_single, ofRat_neg, ofRat_one]
  generalize w (· = p) = x at *; generalize w (· = q) = y at *
  grind only [Positive]

theorem fact_sound (h : S.Fits i w) {source : Option Nat} {formula : Linear} (ok : S.fact i source = .ok formula) : S.Meets w formula := by
  cases source <;> succeeded fact at ok
  · obtain ⟨c, given, rfl⟩ := ok
    have linear := h.linear
    simp only [Problem.isLinear, Bool.and_eq_true, given, Option.all_some] at linear
    exact (unfold_exact h.anyCone rfl rfl 0 linear.1.2).mpr (ofRat_zero (K := K) ▸ h.assumed c given)
  obtain ⟨pos, own, rfl⟩ := ok
  refine meets_attains h ?_
  split
  · exact (shareIn_isBest ..).1
  next counts given =>
    have ⟨goods, attains⟩ := h.cells counts given
    rw [given, Option.all_some, beq_iff_eq] at own
    rw [setOf_all, goods, Nat.sub_add_cancel pos, ← own]
    exact ⟨_, .head _, attains⟩

theorem Fits.rejects (h : S.Fits i w) (owner : Nat → Nat) :
    Eventually fun ε => S.Accepts owner ε i w ↔ ¬ S.Meets w (S.rejection owner (S.problem.conditionOf i) (S.problem.groupOf i)) :=
  Eventually.mono (unfold_tracks (s := S.problem.scene S.goods owner (S.problem.groupOf i)) h.anyCone rfl rfl S.alpha
    (condition_linear h.linear i) [] false) fun _ tracks =>
      ⟨fun accepts meets => Bool.false_ne_true ((tracks.mp meets).mp accepts),
        fun not => Classical.byContradiction fun rejects => not (tracks.mpr (iff_of_false rejects nofun))⟩

/-- If a crowd does not fail a formula, the members for whom it does not hold meet the quota. -/
theorem quota_of_not_fails {members : List (Bundle → K)} {formula : Linear} (not : ¬ S.Fails i members formula) :
    Eventually fun ε : K => (S.quota i).val ε * members.length ≤ sumOver members fun w => oneIf (¬ S.Meets w formula) := by
  have others (p : Prop) : (oneIf (¬ p) : K) = 1 - oneIf p := by unfold oneIf; grind only
  simp only [Fails, others, sumOver_sub, sumOver_const, slack, isStrict, ofRat_sub, ofRat_one, Near.val] at not ⊢
  have size := cast_nonneg (K := K) members.length
  generalize (members.length : K) = n at *; generalize sumOver (K := K) members _ = meeting at not ⊢
  generalize (ofRat (S.quota i).base : K) = base at *
  clear others
  have sign := ofRat_pos (K := K) (a := (S.quota i).slope)
  by_cases rising : 0 < (S.quota i).slope
  · simp only [rising, decide_true, Bool.not_true] at not
    exact (Eventually.positive (x := n - meeting - base * n) (by grind only [Positive]) (-(ofRat (S.quota i).slope * n))).mono fun _ _ => by grind only
  · simp only [rising, decide_false, Bool.not_false] at not
    refine .always fun ε pos => ?_
    have := mul_nonneg (mul_nonneg (Std.le_of_lt pos) size) (show (0 : K) ≤ -ofRat (S.quota i).slope by grind only)
    grind only [Positive]

theorem Has.content (h : S.Has crowds v) (hi : i < S.problem.agents) {owner : Nat → Nat}
    (not : ¬ S.States crowds v i (S.rejection owner (S.problem.conditionOf i) (S.problem.groupOf i))) :
    Eventually fun ε => S.IsContent crowds v owner ε i := by
  by_cases crowd : S.isCrowd i <;> simp only [States, IsContent, crowd, if_true, Bool.false_eq_true, if_false] at not ⊢
  · exact ((quota_of_not_fails not).and (Eventually.all fun w mem => ((h.crowd i hi crowd).fits w mem).rejects owner)).mono
      fun ε ⟨enough, same⟩ => Std.le_trans enough (sumOver_le fun w mem => oneIf_mono (same w mem).mpr)
  · exact ((h.fits hi).rejects owner).mono fun _ same => same.mpr not

theorem menu_sound (h : S.Has crowds v) {owner : Nat → Nat} {served : List Nat} (allowed : S.problem.allows S.goods owner)
    (agents : ∀ i ∈ served, i < S.problem.agents) (enough : S.problem.suffice S.alpha served.contains) :
    ∃ i ∈ served, S.States crowds v i (S.rejection owner (S.problem.conditionOf i) (S.problem.groupOf i)) := by
  refine Classical.byContradiction fun none => h.unsolved ?_
  exact ((S.problem.suffice_eq S.alpha served.contains).and (Eventually.all fun i mem =>
    h.content (agents i mem) fun states => none ⟨i, mem, states⟩)).mono fun ε ⟨suffice, content⟩ =>
      ⟨owner, (Problem.allows_eq h.linear _).mp allowed, (suffice.mp enough).mono fun i _ mem => content i (List.contains_iff_mem.mp mem)⟩

theorem premises_sound (h : S.Has crowds v) {premise : Premise} {list : List (Nat × Linear)} (ok : S.premises premise = .ok list) :
    ∃ one ∈ list, S.States crowds v one.1 one.2 := by
  cases premise <;> succeeded premises at ok <;> try simp only [demandPerson_ok, _root_.exists_const] at ok
  · obtain ⟨-, allowed, ⟨⟨agents, -⟩, enough⟩, rfl⟩ := ok
    obtain ⟨i, mem, meets⟩ := menu_sound h allowed (fun i mem => of_decide_eq_true (List.all_eq_true.mp agents i mem)) enough
    refine ⟨_, List.mem_map_of_mem mem, ?_⟩
    simp only [recall_remember]; split
    next one => rwa [show S.problem.conditionOf 0 = S.problem.conditionOf i by simp [Problem.conditionOf, one]]
    next => exact meets
  iterate 2
    obtain ⟨⟨hi, person⟩, _, stated, rfl⟩ := ok
    exact ⟨_, .head _, (states_person person _).mpr (fact_sound (h.fits hi) stated)⟩
  next i j p q =>
    obtain ⟨⟨hi, first⟩, ⟨hj, second⟩, listed, ⟨⟨hp, hq⟩, -⟩, rfl⟩ := ok
    simp only [List.any_eq_true, Bool.and_eq_true, List.contains_iff_mem] at listed
    obtain ⟨agents, mem, one, other⟩ := listed
    by_cases less : v i (· = q) < v i (· = p)
    · exact ⟨_, .tail _ (.head _), (states_person second _).mpr
        (meets_prefers (h.fits hj) fun more => h.sameRanking agents mem i one j other q hq p hp ⟨less, more⟩)⟩
    · exact ⟨_, .head _, (states_person first _).mpr (meets_prefers (h.fits hi) less)⟩

end General.Stage
end GroupMms
