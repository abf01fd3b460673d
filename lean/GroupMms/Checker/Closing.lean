import GroupMms.Checker.Coverage
import GroupMms.Counted.Steps

/-!
# From cases to all counterexamples with some number of goods

Two refutations that differ only in the sign of their last assumption refute the case without it.
One with no assumptions closes its partitions, as some counterexample is the greatest. The closed
partitions must then cover the least counterexample.
-/

namespace GroupMms

abbrev Fixed := List (Option Row)

/-- No counterexample with these partitions is the greatest in this order and satisfies these assumptions. -/
structure Refuted where
  partitions : Fixed
  order : List Atom
  assumptions : List (Bool × Atom)
  deriving DecidableEq

structure Ledger where
  closed : Trie Fixed := .empty
  /-- Refutations that wait for their other half. -/
  halves : List Refuted := []

def keyOf (k : Nat) (partitions : Fixed) : Nat :=
  partitions.foldl (init := 0) fun key row => (row.getD [k]).foldl (· * (2 * k + 1) + · + 1) key

def Ledger.add (ledger : Ledger) (k : Nat) (partitions : Fixed) (order : List Atom) : List (Bool × Atom) → Ledger
  | [] => { ledger with closed := ledger.closed.set (keyOf k partitions) partitions }
  | (sign, atom) :: earlier =>
    let other : Refuted := ⟨partitions, order, (!sign, atom) :: earlier⟩
    if other ∈ ledger.halves then add { ledger with halves := ledger.halves.erase other } k partitions order earlier
    else { ledger with halves := ⟨partitions, order, (sign, atom) :: earlier⟩ :: ledger.halves }

def Frame.refuteEither (F : Frame) (case : Case) : Outcome Conditions :=
  match case.counted with
  | none => F.refute case
  | some group => F.refuteByCounts case group

def Ledger.addCases (S : Panel) (mode : Mode) (m : Nat) : List Case → Ledger → Outcome Ledger
  | [], ledger => .ok ledger
  | case :: rest, ledger => do
    let c ← Frame.refuteEither ⟨S, mode, m, case.partitions⟩ case
    addCases S mode m rest (ledger.add S.parts case.partitions (c.order.getD []) c.assumptions)

/-- Checks that the cases rule out every counterexample with `m` goods. -/
def rulesOut (S : Panel) (mode : Mode) (line : List Nat) (m : Nat) (cases : List Case) : Outcome Unit := do
  let ledger ← Ledger.addCases S mode m cases {}
  let closed (rows : List Row) :=
    let partitions := (List.range S.agents).map fun i => rows[line.idxOf i]?
    ledger.closed.get (keyOf S.parts partitions) == some partitions
  demand (!cases.isEmpty && covers S m line (mode == .cells) closed line.length [] (List.replicate m 0))
    s!"the cases do not cover the claim with {m} goods"

/-- The same for agents who rank the goods alike, of whom no partition may be fixed. -/
def rulesOutRanked (S : Panel) (m : Nat) (cases : List Case) : Outcome Unit := do
  let _ ← each (fun case => onLine case.line <|
    demand (case.partitions.all (·.isNone)) "a proof by ranking fixes no partitions") cases
  let ledger ← Ledger.addCases S .ranking m cases {}
  let unfixed : Fixed := List.replicate S.agents none
  demand (ledger.closed.get (keyOf S.parts unfixed) == some unfixed) s!"the cases do not cover the claim with {m} goods"

variable {K : Type} [OrderedField K] {S : Panel} {mode : Mode} {m : Nat} {ledger : Ledger}

section Halves
variable {W : Type} {space : Fixed → Space W}

def Refuted.Sound (r : Refuted) (space : Fixed → Space W) : Prop :=
  ∀ v, (space r.partitions).Has v → ¬ (space r.partitions).Meets ⟨some r.order, r.assumptions⟩ v

def Ledger.Sound (ledger : Ledger) (space : Fixed → Space W) : Prop :=
  ledger.closed.All (fun partitions => ∀ v, ¬ (space partitions).Has v) ∧ ∀ half ∈ ledger.halves, half.Sound space

theorem Ledger.Sound.add (sound : ledger.Sound space) {k : Nat} {partitions : Fixed} {order : List Atom}
    {assumptions : List (Bool × Atom)} (refuted : Refuted.Sound ⟨partitions, order, assumptions⟩ space) :
    (ledger.add k partitions order assumptions).Sound space := by
  induction assumptions generalizing ledger with
  | nil =>
    refine ⟨sound.1.set _ fun v h => ?_, sound.2⟩
    obtain ⟨w, h, greatest⟩ := (space partitions).exists_greatest h order
    exact refuted w h ⟨greatest, by simp⟩
  | cons last earlier ih =>
    simp only [Ledger.add]; split
    next mem =>
      refine ih ⟨sound.1, fun _ mem => sound.2 _ (List.mem_of_mem_erase mem)⟩ fun v h meets => ?_
      by_cases same : (space partitions).Says v last.2 ↔ last.1
      · exact refuted v h ⟨meets.1, List.forall_mem_cons.mpr ⟨same, meets.2⟩⟩
      · exact sound.2 _ mem v h ⟨meets.1, List.forall_mem_cons.mpr ⟨by grind only, meets.2⟩⟩
    next => exact ⟨sound.1, List.forall_mem_cons.mpr ⟨refuted, sound.2⟩⟩

end Halves

theorem Ledger.Sound.addCases (sound : ledger.Sound (Frame.space ⟨S, mode, m, ·⟩ K))
    (reduced : ∀ partitions, Frame.Reduced ⟨S, mode, m, partitions⟩ K) {cases : List Case} {result : Ledger}
    (ok : Ledger.addCases S mode m cases ledger = .ok result) : result.Sound (Frame.space ⟨S, mode, m, ·⟩ K) := by
  induction cases generalizing ledger with
  | nil => cases ok; exact sound
  | cons case rest ih =>
    succeeded Ledger.addCases at ok
    obtain ⟨c, refuted, ok⟩ := ok
    refine ih (sound.add fun v h meets => ?_) ok
    unfold Frame.refuteEither at refuted
    split at refuted
    · exact Frame.refute_sound refuted (reduced _) h meets
    · exact Frame.refuteByCounts_sound refuted (reduced _) h

theorem rulesOut_sound {line : List Nat} {cases : List Case} {v : Nat → Nat → K} {P : Nat → Nat → Nat}
    (ok : rulesOut S mode line m cases = .ok ()) (valid : S.Valid) (lists : S.Lists line)
    (groups : Divides S.agents S.groups S.group) (fewest : mode = .fewest → S.NoneBelow K m)
    (unranked : mode ≠ .ranking) :
    ¬ S.Candidate m (mode == .cells) v P := fun candidate => by
  succeeded rulesOut at ok
  obtain ⟨ledger, added, -, covered⟩ := ok
  have sound := Ledger.Sound.addCases (K := K) ⟨Trie.all_empty, by simp⟩ (fun _ => ⟨valid, groups, fewest⟩) added
  obtain ⟨w, Q, least⟩ := candidate.exists_least lists
  have start : rowOf m (S.cell line Q 0) = List.replicate m 0 := by
    simp [rowOf, List.eq_replicate_iff, Panel.cell, number]
  obtain ⟨depth, le, closed⟩ := covers_sound least lists groups line.length 0 (by omega) (start ▸ covered)
  refine sound.1 _ _ (eq_of_beq closed) w ⟨least.counterexample, fun i row fixed => ?_, (absurd · unranked)⟩
  have hi : i < S.agents := Classical.byContradiction fun h => by simp [Frame.fixed, h] at fixed
  have early : line.idxOf i < depth := Classical.byContradiction fun h => by
    simp [Frame.fixed, hi, rowsOf, h] at fixed
  have back : line.getD (line.idxOf i) 0 = i := by
    have : line.idxOf i < line.length := by omega
    simp [this]
  obtain rfl : rowOf m (Q i) = row := by
    rw [← back]; simpa [Frame.fixed, hi, rowsOf, early] using fixed
  exact (least.partitions i hi (back ▸ (lists.1 _ (by omega)).2.1)).congr fun g hg => (rowOf_get hg).symm

theorem rulesOutRanked_sound {cases : List Case} {v : Nat → Nat → K} (ok : rulesOutRanked S m cases = .ok ())
    (valid : S.Valid) (groups : Divides S.agents S.groups S.group) (h : S.Counterexample m v) :
    ¬ ∀ i < S.agents, (S.agent i).Stays m (v i) := fun stays => by
  succeeded rulesOutRanked at ok
  obtain ⟨_, -, ledger, added, closed⟩ := ok
  have sound := Ledger.Sound.addCases (K := K) (mode := .ranking) ⟨Trie.all_empty, by simp⟩
    (fun _ => ⟨valid, groups, fun fewest => nomatch fewest⟩) added
  refine sound.1 _ _ closed v ⟨h, fun i row fixed => ?_, fun _ => stays⟩
  by_cases hi : i < S.agents <;> simp [Frame.fixed, hi] at fixed

end GroupMms
