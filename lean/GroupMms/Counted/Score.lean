import GroupMms.Basic.ListSums
import GroupMms.Checker.Certificate
import GroupMms.Checker.Lemma

/-!
# The bound on a score

A capped agent with given marks rejects only open bundles, and no two that clash. A tree shows that
those which she rejects do not weigh too much.
-/

namespace GroupMms
open List (range)

/-- What the counted group gets in one allocation of a tally. -/
structure Offer where
  number : Nat
  bundle : Nat
  weight : Nat

/-- A member of the counted group, whose marks are known. -/
structure MarkedMember where
  setting : Setting
  goods : Nat
  /-- How many goods she marks. -/
  marks : Nat
  /-- All other goods. -/
  small : List Nat

namespace MarkedMember
variable (M : MarkedMember)

/-- Whether she may reject all of `count` bundles without a mark, whose union is `covered`. -/
def mayReject (count covered : Nat) : Bool :=
  !M.setting.accepts (M.setting.parts - M.marks) (M.small.countP (!covered.testBit ·) + count)

/-- Whether the lemma rule shows that she accepts one of the bundles. -/
def acceptsOne (bundles : Weighted) : Bool :=
  0 < weightOf bundles && M.setting.accepts (leastCapped M.setting ((range M.goods).map (loadOf · bundles)) M.marks)
    (M.setting.den * weightOf bundles)

/-- If she rejects the `chosen` offers, then `score` and the `pending` offers that she rejects come to at most `most`. -/
def follows (offers most : Nat) : ScoreTree → (chosen pending : List Offer) → (score : Nat) → Bool
  | .done, _, pending, score => score + (pending.map (·.weight)).sum ≤ most
  | .leaf numbers weights, chosen, _, _ =>
    let bundles := numbers.filterMap fun number => chosen.find? (·.number == number)
    bundles.length == numbers.length && numbers.length == weights.length && M.acceptsOne ((bundles.map (·.bundle)).zip weights)
  | .branch number ifRejected later, chosen, pending, score =>
    match pending.find? (·.number == number) with
    | none => number < offers && follows offers most later chosen pending score
    | some offer =>
      let others := pending.eraseP (·.number == number)
      follows offers most ifRejected (offer :: chosen) (others.filter fun other => M.mayReject 2 (Nat.lor offer.bundle other.bundle))
        (score + offer.weight) && follows offers most later chosen others score

end MarkedMember

/-- Whether a member with exactly these marks, and `score` from the crowds, scores at most `most`. -/
def Setting.scoresAtMost (S : Setting) (m : Nat) (offers : List Offer) (marks : List Nat) (tree : ScoreTree) (score most : Nat) : Bool :=
  let marked := bits marks
  let M : MarkedMember := ⟨S, m, marks.length, (range m).filter (!marked.testBit ·)⟩
  M.follows offers.length most tree [] (offers.filter fun offer => Nat.land offer.bundle marked == 0 && M.mayReject 1 offer.bundle) score

variable {K : Type} [OrderedField K] {S : Setting} {m : Nat} {v : Nat → K}

def Setting.Rejects (S : Setting) (m : Nat) (v : Nat → K) (bundle : Nat) : Prop := ¬ S.Accepts (worth m v (bundle.testBit ·))

open Classical in
/-- The weight of an offer if she rejects it, and otherwise 0. -/
noncomputable def Setting.scoreOn (S : Setting) (m : Nat) (v : Nat → K) (offer : Offer) : Nat :=
  if S.Rejects m v offer.bundle then offer.weight else 0

theorem Setting.score_filter {offers : List Offer} {test : Offer → Bool}
    (kept : ∀ offer, S.Rejects m v offer.bundle → test offer) :
    ((offers.filter test).map (S.scoreOn m v)).sum = (offers.map (S.scoreOn m v)).sum := by
  induction offers with
  | nil => rfl
  | cons offer _ ih =>
    by_cases passes : test offer
    · simp [passes, ih]
    · simp [passes, ih, scoreOn, mt (kept offer) passes]

/-- If `p` is shared among `n + 1` sets of which `n` are worth at most the ratio, the last has its part. -/
theorem Setting.Valid.accepts_rest (valid : S.Valid) {p n : Nat} {x : K} (h : S.accepts p (n + 1))
    (le : (p : K) ≤ x + n * S.ratio) : S.Accepts x := by
  have whole := mul_div_cancel (p : K) (cast_pos (Nat.succ_pos n))
  generalize (p : K) / (n.succ : Nat) = part at whole
  have accepts : S.Accepts part := valid.accepts h (Nat.succ_pos n) (whole ▸ Std.le_refl _)
  have := mul_le_left (show S.ratio ≤ part by unfold Accepts Meets at accepts; grind only) (cast_nonneg n)
  rw [Nat.succ_eq_add_one, cast_add, cast_one] at whole
  exact accepts.mono (by grind only)

namespace MarkedMember

/-- `v` are the values of such a member. -/
structure Has (M : MarkedMember) (v : Nat → K) : Prop where
  valid : M.setting.Valid
  low : M.setting.num ≤ M.setting.den
  nonneg : ∀ g, 0 ≤ v g
  fits : M.setting.Fits M.goods v .capped
  marks : M.marks = M.setting.marks M.goods v
  small : ∀ test : Nat → Bool, M.small.countP test = count M.goods fun g => test g ∧ ¬ M.setting.Accepts (v g)

variable {M : MarkedMember}

/-- `covered` is a bundle that she rejects, with `more` others. -/
theorem Has.mayReject (h : M.Has v) {bundle covered more : Nat} (rejects : M.setting.Rejects M.goods v bundle)
    (le : worth M.goods v (covered.testBit ·) ≤ worth M.goods v (bundle.testBit ·) + more * M.setting.ratio) :
    M.mayReject (more + 1) covered := by
  rw [MarkedMember.mayReject, Bool.not_eq_true', ← Bool.not_eq_true, ← Nat.add_assoc]
  refine fun enough => rejects (h.valid.accepts_rest enough ?_)
  have marks := worth_le_count (m := M.goods) (S := fun g => M.setting.Accepts (v g)) fun g hg _ => h.fits.1 g hg
  have missed := worth_le_count (m := M.goods) (v := v) (S := fun g => (!covered.testBit g) = true ∧ ¬ M.setting.Accepts (v g))
    fun g _ small => Setting.le_ratio small.2
  have all : sum M.goods v ≤ worth M.goods v (covered.testBit ·) + worth M.goods v (fun g => M.setting.Accepts (v g)) +
      worth M.goods v fun g => (!covered.testBit g) = true ∧ ¬ M.setting.Accepts (v g) := by
    simp only [worth, ← sum_add]
    exact sum_le fun g _ => by have := h.nonneg g; clear marks missed le; grind only
  have total := h.fits.2.1
  rw [h.small, h.marks, cast_sub h.fits.2.2, cast_add, Setting.marks]
  clear enough; grind only

theorem Has.mayReject_both (h : M.Has v) {first second : Nat} (one : M.setting.Rejects M.goods v first)
    (other : M.setting.Rejects M.goods v second) : M.mayReject 2 (Nat.lor first second) := by
  have union : worth M.goods v ((Nat.lor first second).testBit ·) ≤
      worth M.goods v (first.testBit ·) + worth M.goods v (second.testBit ·) := by
    simp only [worth, ← sum_add]
    exact sum_le fun g _ => by have := h.nonneg g; have := testBit_lor first second g; grind only
  have := Setting.le_ratio other
  exact h.mayReject (more := 1) one (by rw [cast_one]; grind only)

theorem Has.follows (h : M.Has v) {offers most score : Nat} {tree : ScoreTree} {chosen pending : List Offer}
    (ok : M.follows offers most tree chosen pending score) (rejects : ∀ offer ∈ chosen, M.setting.Rejects M.goods v offer.bundle) :
    score + (pending.map (M.setting.scoreOn M.goods v)).sum ≤ most := by
  induction tree generalizing chosen pending score with
  | done =>
    refine Nat.le_trans (Nat.add_le_add_left (sum_map_le fun offer _ => ?_) _) (of_decide_eq_true ok)
    unfold Setting.scoreOn; split <;> omega
  | leaf numbers weights =>
    simp only [MarkedMember.follows, acceptsOne, Bool.and_eq_true, decide_eq_true_eq] at ok
    obtain ⟨⟨_, _⟩, mem, accepts⟩ := h.valid.cover (m := M.goods) (v := v) h.valid.2.1 ok.2.1 ok.2.2
      (h.fits.loaded h.valid h.nonneg h.low (Nat.le_of_eq h.marks.symm) _ _)
    obtain ⟨offer, named, rfl⟩ := List.mem_map.mp (List.of_mem_zip mem).1
    obtain ⟨_, -, found⟩ := List.mem_filterMap.mp named
    exact (rejects offer (List.mem_of_find?_eq_some found) accepts).elim
  | branch number _ _ below later =>
    rw [MarkedMember.follows] at ok
    split at ok <;> simp only [Bool.and_eq_true] at ok
    · exact later ok.2 rejects
    next offer found =>
    obtain ⟨same, before, after, rfl, first⟩ := List.find?_eq_some_iff_append.mp found
    rw [List.eraseP_append_right _ (by simpa using first), List.eraseP_cons_of_pos (by exact same)] at ok
    by_cases rejected : M.setting.Rejects M.goods v offer.bundle
    · have own : M.setting.scoreOn M.goods v offer = offer.weight := if_pos rejected
      have le := below ok.1 (List.forall_mem_cons.mpr ⟨rejected, rejects⟩)
      rw [Setting.score_filter fun _ => h.mayReject_both rejected] at le
      simp only [List.map_append, List.map_cons, List.sum_append, List.sum_cons] at le ⊢; omega
    · have own : M.setting.scoreOn M.goods v offer = 0 := if_neg rejected
      have le := later ok.2 rejects
      simp only [List.map_append, List.map_cons, List.sum_append, List.sum_cons] at le ⊢; omega

end MarkedMember

open Classical in
noncomputable def Setting.markedGoods (S : Setting) (m : Nat) (v : Nat → K) : List Nat := (range m).filter fun g => S.Accepts (v g)

theorem Setting.countP_markedGoods (test : Nat → Bool) :
    (S.markedGoods m v).countP test = count m fun g => test g ∧ S.Accepts (v g) := by
  classical
  rw [count_eq_countP, markedGoods, List.countP_filter]; simp

theorem Setting.length_markedGoods : (S.markedGoods m v).length = S.marks m v := by
  simpa [marks] using countP_markedGoods (S := S) (m := m) (v := v) fun _ => true

theorem Setting.scoresAtMost_sound {offers : List Offer} {tree : ScoreTree} {score most : Nat}
    (ok : S.scoresAtMost m offers (S.markedGoods m v) tree score most) (valid : S.Valid) (low : S.num ≤ S.den)
    (nonneg : ∀ g, 0 ≤ v g) (fits : S.Fits m v .capped) : score + (offers.map (S.scoreOn m v)).sum ≤ most := by
  classical
  have marked (g) : (bits (S.markedGoods m v)).testBit g ↔ g < m ∧ S.Accepts (v g) := by simp [markedGoods]
  have h : MarkedMember.Has ⟨S, m, (S.markedGoods m v).length, (range m).filter (!(bits (S.markedGoods m v)).testBit ·)⟩ v :=
    ⟨valid, low, nonneg, fits, length_markedGoods, fun test => by
      rw [count_eq_countP, List.countP_filter]
      exact List.countP_congr fun g mem => by have := marked g; have := List.mem_range.mp mem; grind only⟩
  have le := h.follows ok nofun
  rwa [score_filter fun offer rejects => Bool.and_eq_true_iff.mpr ⟨beq_iff_eq.mpr ?_,
    h.mayReject (more := 0) rejects (by rw [cast_zero]; grind only)⟩] at le
  refine Nat.eq_of_testBit_eq fun g => ?_
  rw [Nat.zero_testBit, Nat.land_eq, Nat.testBit_and, Bool.and_eq_false_imp, ← Bool.not_eq_true, marked]
  exact fun mem ⟨hg, mark⟩ => rejects (mark.mono (le_worth nonneg hg mem))

end GroupMms
