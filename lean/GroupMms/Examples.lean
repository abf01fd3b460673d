import GroupMms.Embedding

/-!
# The claims about any problem are not vacuous

For each kind of claim, one that is true and a neighbour that is false. The kernel alone checks both.
-/

namespace GroupMms
variable {P : Problem} {m : Nat} {rows : List Listing} {goods : Goods} {ratio : Rat}

theorem Shows.not_always (h : Shows P m rows .neverSolved) (claimed : goods.Has m) : ¬ AlwaysSolved P goods 1 false := fun always =>
  have ⟨_, (same : _ = _), solved⟩ := always Rat m _ claimed (h Rat).1
  (h Rat).2 _ (by rw [same, ofRat_self]; decide) solved

def choresOfCoupleAndSingle : Problem := { sizes := [2, 1], conditions := [.mmsOfChores], chores := true }

/-- With any number of chores, a couple and a single need bear at most 4/3 of their shares. -/
theorem chores_2_1 : AlwaysSolved choresOfCoupleAndSingle .any (4 / 3) false := certificate_file% "GroupMms/Examples/chores-2-1.jsonl.gz"

theorem chores_2_1_instance :
    Shows choresOfCoupleAndSingle 4 [.singles [1, 1, 1, 3], .singles [2, 1, 1, 0], .singles [2, 1, 1, 2]] (.best (4 / 3)) :=
  Instance.shows_sound (I := ⟨_, _, _⟩) (by decide +kernel)

theorem chores_2_1_tight : ¬ AlwaysSolved choresOfCoupleAndSingle .any (5 / 4) false := fun always => by
  obtain ⟨_, (rfl : _ = _), solved⟩ := always Rat 4 _ trivial (chores_2_1_instance Rat).1
  exact (chores_2_1_instance Rat).2.1 _ (by decide +kernel) (show (ofRat (5 / 4) : Rat) < ofRat (4 / 3) by decide +kernel) solved

/-- With four goods, a couple and a single always have an EF1 allocation. -/
theorem ef1_2_1 : AlwaysSolved { sizes := [2, 1], conditions := [.ef 1] } (.exactly 4) 1 false :=
  certificate_file% "GroupMms/Examples/ef1-2-1.jsonl.gz"

theorem efx_2_1_fails : ¬ AlwaysSolved { sizes := [2, 1], conditions := [.efx] } (.exactly 4) 1 false :=
  Shows.not_always (m := 4) (rows := [.singles [0, 1, 1, 2], .singles [3, 1, 1, 1], .singles [3, 1, 1, 3]])
    (Instance.shows_sound (I := ⟨_, _, _⟩) (by decide +kernel)) rfl

/-- Set functions, and every number of goods up to a bound. -/
theorem ef1_of_one_good : AlwaysSolved { sizes := [1, 1], conditions := [.ef 1], values := .monotone } (.upTo 1) 1 false :=
  General.check_sound (.general [] [⟨0, some 0, [.given (.menu [] none) [], .derive [] [] [1]]⟩,
    ⟨0, some 1, [.given (.menu [some 0] none) [], .derive [] [] [1]]⟩]) (by decide +kernel)

theorem ef_of_one_good_fails : ¬ AlwaysSolved { sizes := [1, 1], conditions := [.ef 0], values := .monotone } (.upTo 1) 1 false :=
  Shows.not_always (m := 1) (rows := [.bundles [0, 1], .bundles [0, 1]])
    (Instance.shows_sound (I := ⟨_, _, _⟩) (by decide +kernel)) (Nat.le_refl 1)

def binaryEf1 : Problem := { sizes := [1, 1], conditions := [.ef 1], values := .listed [0, 1], quotas := [.alpha, .alpha] }

/-- With three goods and the values 0 and 1, some allocation is EF1 for two thirds of each of two groups, whatever their sizes. -/
theorem ef1_of_any_size : SolvedAtAnySize binaryEf1 [0, 1] (.upTo 3) (2 / 3) false :=
  certificate_file% "GroupMms/Examples/ef1-any-any.jsonl.gz"

theorem ef1_of_any_size_tight : ¬ SolvedAtAnySize binaryEf1 [0, 1] (.upTo 3) (3 / 4) false := fun always => by
  have shown : Shows (binaryEf1.withSizes [0, 1] fun _ => 3) 3
      ([[0, 1, 1], [1, 0, 1], [1, 1, 0], [0, 1, 1], [1, 0, 1], [1, 1, 0]].map .singles) (.best (2 / 3)) :=
    Instance.shows_sound (I := ⟨_, _, _⟩) (by decide +kernel)
  obtain ⟨_, (rfl : _ = _), solved⟩ := always (fun _ => 3) (fun _ => by decide) Rat 3 _ (Nat.le_refl 3) (shown Rat).1
  exact (shown Rat).2.1 _ (by decide +kernel) (show (ofRat (2 / 3) : Rat) < ofRat (3 / 4) by decide +kernel) solved

/-- With one good that both want, there is nothing for a mechanism to pick. -/
theorem no_envy_free_mechanism : NoMechanism { sizes := [1, 1], conditions := [.ef 0] } 1 1 false :=
  Lies.check_sound ([⟨[.singles [1], .singles [1]], []⟩], [.profile 0, .derive [] [] [1]]) (by decide +kernel)

/-- Giving all to the first agent is truthful, and fair at the ratio 0. -/
theorem dictator_is_truthful : ¬ NoMechanism { sizes := [1, 1], conditions := [.mms] } 1 0 false := fun none =>
  none Rat (fun _ _ => 0) (fun _ _ _ _ _ _ _ => Std.le_refl _) fun v admits =>
    ⟨0, (ofRat_self 0).symm, ⟨.inr fun _ _ => Nat.two_pos, by simp⟩, fun _ _ i hi _ =>
      Std.le_trans (Std.le_of_eq (Rat.zero_mul _)) ((admits.inClass i hi).isMonotone.nonneg _)⟩

end GroupMms
