import GroupMms.General.Lemmas

/-!
# The count lemma for a group of any size

A member's score is the weight of the formulas that hold for her. If the group failed them all, the mean
score would be more than the part that may reject times the weight of all. So it does not, if no valuation
scores that much. An *item* is the number of a formula with its weight.
-/

namespace GroupMms.General
open Lean.Grind

def weightOf (items : List (Nat × Nat)) : Nat := (items.map (·.2)).sum

/-- The weight of the tables that have this place. -/
def weightAt (tables : List (Nat × Nat)) (place : Nat) : Nat := (tables.map fun t => bif t.1.testBit place then t.2 else 0).sum

/-- Tests each place with its weight. The tables are cut in halves, so that a long one is not copied for each bit. -/
@[specialize] def allPlaces (test : Nat → Nat → Bool) : (levels start : Nat) → List (Nat × Nat) → Bool
  | 0, start, tables => test start (weightAt tables 0)
  | levels + 1, start, tables =>
    let half := 1 <<< levels
    let mask := 1 <<< half - 1
    allPlaces test levels start (tables.map fun t => (t.1 &&& mask, t.2)) &&
      allPlaces test levels (start + half) (tables.map fun t => (t.1 >>> half, t.2))

theorem allPlaces_sound {test : Nat → Nat → Bool} {levels start place : Nat} {tables : List (Nat × Nat)}
    (ok : allPlaces test levels start tables) (below : place < 2 ^ levels) : test (start + place) (weightAt tables place) := by
  induction levels generalizing start place tables with
  | zero => rwa [show place = 0 by omega]
  | succ levels ih =>
    simp only [allPlaces, Nat.one_shiftLeft, Bool.and_eq_true] at ok
    by_cases early : place < 2 ^ levels
    · simpa only [weightAt, List.map_map, Function.comp_def, Nat.testBit_and, Nat.testBit_two_pow_sub_one, early, decide_true,
        Bool.and_true] using ih ok.1 early
    · obtain ⟨later, rfl⟩ := Nat.exists_eq_add_of_le (Nat.not_lt.mp early)
      simpa only [weightAt, List.map_map, Function.comp_def, Nat.testBit_shiftRight, Nat.add_assoc] using
        ih (place := later) ok.2 (by omega)

/-- The ranks of the goods, each times its weight. -/
@[inline] def weighRanks (sorted : List Nat) (rank : Nat → Nat) : Nat := (sorted.zipIdx.map fun u => u.1 * rank u.2).sum

/-- The parts of an "and", and theirs in turn; or the formula itself. -/
def conjuncts : (fuel : Nat) → Linear → List Linear
  | fuel + 1, .junction true parts => parts.flatMap (conjuncts fuel)
  | _, formula => [formula]

def knowing (facts : List Linear) (formula : Linear) : List Linear := facts ++ conjuncts 201 formula

/-- The items that no branch has taken out, each with its place in the count. -/
abbrev OpenItems := List ((Nat × Nat) × Nat)

/-- Takes out the item of each branch in turn. `follow` checks its tree. -/
def followBranches (strict : Bool) (follow : Nat → ScoreTree → OpenItems → Rat → Outcome Unit) (room : Rat) :
    List (Nat × ScoreTree) → OpenItems → Outcome Unit
  | [], left => demand (isPositive strict (room - (weightOf (left.map (·.1)) : Rat))) "a member may score too much"
  | (place, tree) :: rest, left => do
    let item ← found (left.find? (·.2 == place)) "a branch must be about an open formula"
    let left := left.erase item
    follow item.1.1 tree left (room - (item.1.2 : Rat))
    followBranches strict follow room rest left

namespace Stage
variable (S : Stage) (kept : Lookups) (i : Nat) (strict : Bool)

/-- If all the facts hold for her, the open formulas that hold weigh at most the room, or with `strict` less. -/
def followTree : (fuel : Nat) → List Linear → ScoreTree → OpenItems → (room : Rat) → Outcome Unit
  | 0, _, _, _, _ => throw "the tree of a count is too deep"
  | fuel + 1, facts, .branches list, left, room =>
    followBranches strict (fun n => followTree fuel (knowing facts (S.formula n))) room list left
  | fuel + 1, facts, .split fact cases, left, room =>
    match facts[fact]? with
    | some (.junction false parts) => do
      demand (parts.length == cases.length) "each part of the \"or\" needs a tree"
      let _ ← each (fun one => followTree fuel (knowing facts one.1) one.2 left room) (parts.zip cases)
    | _ => throw "only a fact that is an \"or\" can be split"
  | _ + 1, facts, .leaf chosen weights rows, _, _ => do
    let formulas ← each (fun n => found facts[n]? "there is no such fact") chosen
    S.bySum i formulas (chosen.map fun _ => 0) weights rows

/-- A formula that holds for every member. -/
def given (entry : Option Nat × Nat) : Outcome Linear := do
  demand (coordinatesFit (S.cone i) (S.formula entry.2)) "there is no such coordinate"
  demand (S.implies kept i (← S.fact i entry.1) [entry.2]) "what is given does not follow"
  return S.formula entry.2

def scoresFit (items : List (Nat × Nat)) (sorted : List Nat) (room : Rat) : Bool :=
  let points := (S.lookup kept i).points
  let assumption := (S.fact i none).toOption
  let fits (score : Nat) (p : Point) :=
    let rank (g) := let x := p.worth (single g); (S.problem.values.list?.getD []).countP (· < x)
    isPositive strict (room + (weighRanks sorted (fun g => rank (g + 1)) : Rat) - ((score + weighRanks sorted rank : Nat) : Rat)) ||
      assumption.any (!p.meets (S.cone i) ·)
  allPlaces (fun place score => points[place]?.all (fits score)) ((points.size - 1).log2 + 1) 0 (items.map fun t => (S.table kept i t.1, t.2))

/-- Checks that no member scores more than the room. The result is the weights of her ranks. -/
def boundScores (items : List (Nat × Nat)) (room : Rat) : Evidence → Outcome (List Nat)
  | .listed sorted => do
    demand S.problem.values.list?.isSome "a count of real values needs a tree"
    demand (sorted.all fun weights => S.sorted.isNone && i == 0 && weights.length + 1 == S.goods)
      "\"sorted\" is for the group by whose values the goods are numbered, and has a weight for each good but the last"
    demand (S.scoresFit kept i strict items (sorted.getD []) room) "a member with listed values scores too much"
    return sorted.getD []
  | .real entries tree => do
    demand S.problem.values.list?.isNone "a count of listed values has no tree"
    let formulas ← each (S.given kept i) entries
    S.followTree i strict 1001 (formulas.flatMap (conjuncts 201)) tree items.zipIdx room
    return []

def tally (f : Formula) (i : Nat) (variables weights : List Nat) (evidence : Evidence) : Outcome Unit := do
  demand (i < S.problem.agents && S.isCrowd i) "only a group of any size is counted"
  demand (variables.length ≤ 100000 && weights.length == variables.length) "each atom of a count needs a weight"
  let atoms ← each f.rejection variables
  demand (atoms.all (·.1 == i)) "a count must be about one group"
  let items := (atoms.map (·.2)).zip weights
  let _ ← S.boundScores kept i (!(!S.isStrict i && 0 < weightOf items)) items (S.slack i * (weightOf items : Rat)) evidence

variable {K : Type} [OrderedField K]

noncomputable def score (w : Bundle → K) (items : List (Nat × Nat)) : K := sumOver items fun t => t.2 * oneIf (S.Meets w (S.formula t.1))

/-- What she scores by the ranks of her values. -/
noncomputable def bonus (w : Bundle → K) (sorted : List Nat) : K :=
  let rank (g : Nat) : K := rankIn (S.problem.values.list?.getD []) (w (· = g))
  sumOver sorted.zipIdx fun u => u.1 * (rank u.2 - rank (u.2 + 1))

variable {S i strict} {crowds : Nat → List (Bundle → K)} {v : Nat → Bundle → K} {w : Bundle → K} {items : List (Nat × Nat)} {room : Rat}

theorem meets_conjuncts {fuel : Nat} {formula : Linear} (meets : S.Meets w formula) : ∀ part ∈ conjuncts fuel formula, S.Meets w part := by
  induction fuel generalizing formula with
  | zero => simpa [conjuncts] using meets
  | succ fuel ih =>
    rcases formula with _ | ⟨_ | _, parts⟩
    iterate 2 simpa [conjuncts] using meets
    exact List.forall_mem_flatMap.mpr fun part mem => ih (Linear.holds_junction.mp meets part mem)

theorem meets_knowing {facts : List Linear} {formula : Linear} (all : ∀ fact ∈ facts, S.Meets w fact) (meets : S.Meets w formula) :
    ∀ fact ∈ knowing facts formula, S.Meets w fact := List.forall_mem_append.mpr ⟨all, meets_conjuncts meets⟩

theorem score_le : S.score w items ≤ weightOf items := by
  rw [weightOf, cast_sum_map]
  refine sumOver_le fun t _ => ?_
  simpa only [oneIf_true trivial, Semiring.mul_one] using mul_le_left (oneIf_mono (K := K) (p := S.Meets w (S.formula t.1)) fun _ => trivial) (cast_nonneg t.2)

theorem followBranches_sound {follow : Nat → ScoreTree → OpenItems → Rat → Outcome Unit} {list : List (Nat × ScoreTree)} {left : OpenItems}
    (sound : ∀ n tree left room, follow n tree left room = .ok () → S.Meets w (S.formula n) → Positive strict (ofRat room - S.score w (left.map (·.1))))
    (ok : followBranches strict follow room list left = .ok ()) : Positive strict (ofRat room - S.score w (left.map (·.1))) := by
  induction list generalizing left with
  | nil =>
    refine ((isPositive_iff (K := K)).mp (demand_ok.mp ok)).mono ?_
    have := score_le (S := S) (w := w) (items := left.map (·.1))
    rw [ofRat_sub, ofRat_natCast]; generalize (weightOf _ : K) = all at this ⊢; clear sound; grind only
  | cons branch rest ih =>
    succeeded followBranches at ok
    obtain ⟨item, isOpen, _, followed, ok⟩ := ok
    have split : S.score w (left.map (·.1)) = item.1.2 * oneIf (S.Meets w (S.formula item.1.1)) + S.score w ((left.erase item).map (·.1)) := by
      simp only [score, sumOver_map]; exact sumOver_erase (List.mem_of_find?_eq_some isOpen) _
    by_cases meets : S.Meets w (S.formula item.1.1)
    · refine (sound _ _ _ _ followed meets).mono ?_
      rw [split, oneIf_true meets, ofRat_sub, ofRat_natCast]; generalize (item.1.2 : K) = weight; clear sound ih split; grind only
    · rw [split, oneIf_false meets, Semiring.mul_zero, AddCommMonoid.zero_add]; exact ih ok

theorem followTree_sound (h : S.Fits i w) {fuel : Nat} {facts : List Linear} {tree : ScoreTree} {left : OpenItems}
    (ok : S.followTree i strict fuel facts tree left room = .ok ()) (all : ∀ fact ∈ facts, S.Meets w fact) :
    Positive strict (ofRat room - S.score w (left.map (·.1))) := by
  induction fuel generalizing facts tree left room with
  | zero => cases ok
  | succ fuel ih =>
    rcases tree with _ | ⟨_, trees⟩ | _ <;> rw [followTree] at ok
    · exact followBranches_sound (fun _ _ _ _ ok meets => ih ok (meets_knowing all meets)) ok
    · split at ok
      next parts stored =>
        simp only [bind_ok, demand_ok, _root_.exists_const, beq_iff_eq] at ok
        obtain ⟨lengths, _, followed, -⟩ := ok
        obtain ⟨part, mem, meets⟩ : ∃ part ∈ parts, S.Meets w part := Linear.holds_junction.mp (all _ (List.mem_of_getElem? stored))
        rw [← List.map_fst_zip (Nat.le_of_eq lengths)] at mem
        obtain ⟨one, paired, rfl⟩ := List.mem_map.mp mem
        obtain ⟨_, -, ok⟩ := (each_ok followed).1 one paired
        exact ih ok (meets_knowing all meets)
      next => cases ok
    · obtain ⟨formulas, picked, absurd⟩ := bind_ok.mp ok
      refine (bySum_sound h absurd fun formula mem => ?_).elim
      obtain ⟨_, -, stored⟩ := (each_ok picked).2 formula mem
      exact all _ (List.mem_of_getElem? (found_ok.mp stored))

theorem given_sound (h : S.Fits i w) {entry : Option Nat × Nat} {formula : Linear} (ok : S.given S.lookups i entry = .ok formula) :
    S.Meets w formula := by
  succeeded given at ok
  obtain ⟨-, _, stated, follows, rfl⟩ := ok
  simpa using implies_sound h follows (fact_sound h stated)

theorem scoresFit_sound (h : S.Fits i w) (listed : S.problem.values.list?.isSome) {sorted : List Nat}
    (ok : S.scoresFit S.lookups i strict items sorted room) : Positive strict (ofRat room - S.score w items - S.bonus w sorted) := by
  obtain ⟨place, ⟨worths, stored, agree⟩, -, bits⟩ := h.place listed
  have below := (Array.getElem?_eq_some_iff.mp stored).1
  have fits := allPlaces_sound (place := place) ok (Nat.lt_of_le_of_lt (by omega) Nat.lt_log2_self)
  simp only [Nat.zero_add, stored, Option.all_some, Bool.or_eq_true] at fits
  obtain fits | excluded := fits
  · have rank (g) : (S.problem.values.list?.getD []).countP (· < ((S.cone i).pointOf worths).worth (single g)) =
        rankIn (S.problem.values.list?.getD []) (w (· = g)) :=
      List.countP_congr fun q _ => by rw [← setOf_single, agree]; simp only [decide_eq_true_eq, ofRat_lt]; rfl
    have scored : (weightAt (items.map fun t => (S.table S.lookups i t.1, t.2)) place : K) = S.score w items := by
      rw [weightAt, cast_sum_map, sumOver_map]
      refine congrArg _ (funext fun t => ?_)
      rw [← propext (bits t.1), setOf]
      cases (S.table S.lookups i t.1).testBit place
      · rw [oneIf_false Bool.false_ne_true, Semiring.mul_zero]; exact cast_zero
      · rw [oneIf_true rfl, Semiring.mul_one]; rfl
    have spread (u a b : K) : u * (a - b) = u * a - u * b := by clear rank scored fits ok bits agree; grind only
    refine ((isPositive_iff (K := K)).mp fits).mono ?_
    simp only [rank, ofRat_sub, ofRat_add, ofRat_natCast]
    simp only [cast_add, scored, weighRanks, cast_sum_map, cast_mul, bonus, spread, sumOver_sub]
    exact (by clear rank scored fits ok bits agree spread; grind only : ∀ r s up down : K, r + down - (s + up) ≤ r - s - (up - down)) _ _ _ _
  · cases stated : S.fact i none <;> simp only [stated, Except.toOption, Option.any_none, Option.any_some, Bool.not_eq_true'] at excluded
    · cases excluded
    · rw [(Point.meets_iff (C := S.cone i) agree _).mpr (fact_sound h stated)] at excluded; cases excluded

theorem boundScores_sound {members : List (Bundle → K)} (h : S.IsCrowd i members) {evidence : Evidence} {sorted : List Nat}
    (ok : S.boundScores S.lookups i strict items room evidence = .ok sorted) :
    (∀ w ∈ members, Positive strict (ofRat room - S.score w items - S.bonus w sorted)) ∧
      ∀ u ∈ sorted.zipIdx, S.sorted = none ∧ i = 0 ∧ u.2 + 1 < S.goods := by
  rcases evidence with weights | _ <;> succeeded boundScores at ok
  · obtain ⟨listed, may, fit, rfl⟩ := ok
    refine ⟨fun w mem => scoresFit_sound (h.fits w mem) listed fit, fun u mem => ?_⟩
    cases weights
    · cases mem
    simp only [Option.all_some, Bool.and_eq_true, Option.isNone_iff_eq_none, beq_iff_eq] at may
    exact ⟨may.1.1, may.1.2, may.2 ▸ Nat.succ_lt_succ (List.snd_lt_of_mem_zipIdx mem)⟩
  · obtain ⟨-, formulas, stated, _, followed, rfl⟩ := ok
    refine ⟨fun w mem => ?_, nofun⟩
    have := followTree_sound (h.fits w mem) followed (List.forall_mem_flatMap.mpr fun formula listed =>
      have ⟨_, _, ok⟩ := (each_ok stated).2 formula listed
      meets_conjuncts (given_sound (h.fits w mem) ok))
    rw [List.zipIdx_map_fst] at this
    exact this.mono (by show _ ≤ _ - (0 : K); grind only)

/-- The members' mean bonus is not negative, as the goods are numbered by their mean ranks. -/
theorem IsCrowd.bonus_nonneg {members : List (Bundle → K)} (h : S.IsCrowd i members) {sorted : List Nat}
    (may : ∀ u ∈ sorted.zipIdx, S.sorted = none ∧ i = 0 ∧ u.2 + 1 < S.goods) : 0 ≤ sumOver members (S.bonus · sorted) := by
  simp only [bonus]
  rw [sumOver_comm]
  simp only [sumOver_mul, sumOver_sub]
  refine positive_weighted (K := K) (α := Nat × Nat) (strict := false) (·.1) fun u mem => ?_
  exact OrderedAdd.sub_nonneg_iff.mpr (h.sorted (may u mem).1 (may u mem).2.1 _ (may u mem).2.2 _ (Nat.le_succ _))

/-- If the members fail all the formulas, their mean score is too high. -/
theorem score_of_fails {members : List (Bundle → K)} (all : ∀ t ∈ items, S.Fails i members (S.formula t.1)) :
    Positive (!S.isStrict i && 0 < weightOf items) (sumOver members fun w => S.score w items - ofRat (S.slack i * (weightOf items : Rat))) := by
  refine (positive_weighted (K := K) (·.2) all).mono (Std.le_of_eq ?_)
  simp only [← sumOver_mul]
  rw [sumOver_comm, ofRat_mul, ofRat_natCast, weightOf, cast_sum_map, ← sumOver_mul]
  simp only [score, ← sumOver_sub]
  exact congrArg _ (funext fun w => congrArg _ (funext fun t => by generalize (t.2 : K) = weight; clear all; grind only))

theorem tally_sound (h : S.Has crowds v) {f : Formula} {variables weights : List Nat} {evidence : Evidence}
    (ok : S.tally S.lookups f i variables weights evidence = .ok ()) : ∃ literal ∈ variables.map (false, ·), f.IsTrue (S.Means crowds v) literal := by
  succeeded tally at ok
  obtain ⟨⟨hi, crowd⟩, -, atoms, declared, own, sorted, bounded, -⟩ := ok
  refine negations_sound declared own fun all => ?_
  have members := h.crowd i hi crowd
  have high := score_of_fails (items := (atoms.map (·.2)).zip weights) fun t mem => (states_crowd crowd _).mp (all _ (List.of_mem_zip mem).1)
  have ⟨each, may⟩ := boundScores_sound members bounded
  have low := positive_sumOver members.inhabited each
  have bonus := members.bonus_nonneg may
  simp only [sumOver_sub] at high low
  exact (by clear all each may high low bonus bounded; grind only [Positive] :
    ∀ (strict : Bool) (room score bonus : K), Positive strict (score - room) → Positive (!strict) (room - score - bonus) → 0 ≤ bonus → False)
    _ _ _ _ high low bonus

end Stage
end GroupMms.General
