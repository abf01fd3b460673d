import GroupMms.Checker.Rules
import GroupMms.Counted.Score

/-!
# The count lemma

If each offer is rejected by some member, and the members keep apart the goods of each crowd, their
scores add up to at least the total weight. So they do not, if none of them can score her part of it.
-/

namespace GroupMms
open List (range)

/-- The goods that a member with `marks` marks sets apart, if `inCrowd` of them are in the crowd. -/
def setApart (parts marks inCrowd : Nat) : Nat := if marks < parts then inCrowd else inCrowd - 1

/-- Crowds are written as bundles are. -/
def crowdScore (parts : Nat) (crowds : Weighted) (marks : List Nat) : Nat :=
  (crowds.map fun crowd => crowd.2 * setApart parts marks.length (marks.countP crowd.1.testBit)).sum

def totalWeight (m : Nat) (offers : List Offer) (crowds : Weighted) : Nat :=
  (crowds.map fun crowd => crowd.2 * ((range m).countP crowd.1.testBit - 1)).sum + (offers.map (·.weight)).sum

/-- Checks that this many capped members all accept one of the offers. The trees are found by the bits of the marks. -/
def Setting.checkCount (S : Setting) (m members : Nat) (offers : List Offer) (crowds : Weighted) (trees : Trie ScoreTree) :
    Outcome Unit := do
  let weight := totalWeight m offers crowds
  demand (0 < weight) "the weights must not all be 0"
  let choices := (range (S.parts + 1)).flatMap (choose (range m))
  let isBounded (marks : List Nat) := S.scoresAtMost m offers marks ((trees.get (bits marks)).getD .done)
    (crowdScore S.parts crowds marks) ((weight - 1) / members)
  demand (choices.all isBounded)
    s!"a member with the marks {(choices.find? (!isBounded ·)).getD []} may reject too much of the weight"

variable {K : Type} [OrderedField K] {S : Setting} {m : Nat} {v : Nat → Nat → K} {members : List Nat}

/-- Some member keeps each two goods of the crowd apart. -/
def Setting.KeepApart (S : Setting) (m : Nat) (v : Nat → Nat → K) (members : List Nat) (crowd : Nat → Prop) : Prop :=
  ∀ p < m, ∀ q < m, crowd p → crowd q → p ≠ q → ∃ i ∈ members, S.Conflict m (v i) p q

/-- Choose a good that only full members mark, if there is one. Each other good is set apart by a member who
keeps it apart from the chosen one. -/
theorem Setting.KeepApart.count_le {crowd : Nat → Prop} (apart : S.KeepApart m v members crowd) : count m crowd - 1 ≤
    (members.map fun i => setApart S.parts (S.marks m (v i)) (count m fun g => crowd g ∧ S.Accepts (v i g))).sum := by
  by_cases empty : count m crowd = 0
  · omega
  let loose (g) := ∃ i ∈ members, S.marks m (v i) < S.parts ∧ S.Accepts (v i g)
  obtain ⟨chosen, below, mem, last⟩ : ∃ chosen < m, crowd chosen ∧ (loose chosen → ∀ g < m, crowd g → loose g) := by
    by_cases all : ∀ g < m, crowd g → loose g
    · exact (exists_of_count_pos (Nat.pos_of_ne_zero empty)).imp fun _ h => ⟨h.1, h.2, fun _ => all⟩
    · exact Classical.byContradiction fun none => all fun g hg mem =>
        Classical.byContradiction fun tight => none ⟨g, hg, mem, (absurd · tight)⟩
  let sets (i g) := (crowd g ∧ S.Accepts (v i g)) ∧ (S.marks m (v i) < S.parts ∨ S.Accepts (v i chosen) ∧ g ≠ chosen)
  rw [count_remove below mem, Nat.add_sub_cancel]
  refine Nat.le_trans (count_mono fun g hg ⟨own, differ⟩ => ?each) (Nat.le_trans (count_le_sum_map m sets) (sum_map_le fun i _ => ?few))
  case each =>
    obtain ⟨i, hi, both | ⟨few, mark | mark⟩⟩ := apart g hg chosen below own mem differ
    · exact ⟨i, hi, ⟨own, both.1⟩, .inr ⟨both.2, differ⟩⟩
    · exact ⟨i, hi, ⟨own, mark⟩, .inl few⟩
    · obtain ⟨i, hi, few, mark⟩ := last ⟨i, hi, few, mark⟩ g hg own
      exact ⟨i, hi, ⟨own, mark⟩, .inl few⟩
  case few =>
    unfold setApart; split
    · exact count_mono fun _ _ h => h.1
    next full =>
    by_cases mark : S.Accepts (v i chosen)
    · rw [count_remove (S := fun g => crowd g ∧ S.Accepts (v i g)) below ⟨mem, mark⟩]
      exact count_mono fun _ _ h => ⟨h.1, (h.2.resolve_left full).2⟩
    · rw [count_none fun _ _ h => mark (h.2.resolve_left full).1]; exact Nat.zero_le _

theorem Setting.checkCount_sound {offers : List Offer} {crowds : Weighted} {trees : Trie ScoreTree}
    (ok : S.checkCount m members.length offers crowds trees = .ok ()) (valid : S.Valid) (low : S.num ≤ S.den)
    (nonneg : ∀ i g, 0 ≤ v i g) (fits : ∀ i ∈ members, S.Fits m (v i) .capped)
    (apart : ∀ crowd ∈ crowds, S.KeepApart m v members (crowd.1.testBit ·)) :
    ¬ ∀ offer ∈ offers, ∃ i ∈ members, S.Rejects m (v i) offer.bundle := fun rejected => by
  succeeded checkCount at ok
  obtain ⟨pos, bounded⟩ := ok
  have upper := sum_map_le_mul fun i (hi : i ∈ members) =>
    scoresAtMost_sound (List.all_eq_true.mp bounded (S.markedGoods m (v i)) (List.mem_flatMap.mpr
      ⟨_, List.mem_range.mpr (by have := (fits i hi).2.2; rw [length_markedGoods]; omega), choose_complete List.filter_sublist⟩))
      valid low (nonneg i) (fits i hi)
  have ofCrowds : (crowds.map fun crowd => crowd.2 * ((range m).countP crowd.1.testBit - 1)).sum ≤
      (members.map fun i => crowdScore S.parts crowds (S.markedGoods m (v i))).sum :=
    sum_map_le_swapped fun crowd mem => by
      simp only [sum_map_mul, length_markedGoods, countP_markedGoods]
      refine Nat.mul_le_mul_left _ (Nat.le_trans ?_ (apart crowd mem).count_le)
      simp [count_eq_countP]
  have ofOffers : (offers.map (·.weight)).sum ≤ (members.map fun i => (offers.map (S.scoreOn m (v i))).sum).sum :=
    sum_map_le_swapped fun offer mem =>
      have ⟨i, hi, rejects⟩ := rejected offer mem
      Nat.le_trans (Nat.le_of_eq (if_pos rejects).symm) (le_sum_map (f := fun i => S.scoreOn m (v i) offer) hi)
  have := Nat.mul_div_le (totalWeight m offers crowds - 1) members.length
  have : totalWeight m offers crowds ≤ _ := Nat.add_le_add ofCrowds ofOffers
  rw [sum_map_add] at upper; omega

end GroupMms
