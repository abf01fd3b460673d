import GroupMms.Checker.Check
import GroupMms.General.Growth
import GroupMms.General.NormalForm
import GroupMms.General.Steps
import GroupMms.General.Trivial

/-!
# The checker for any problem, and its soundness

`General.check_sound` is the theorem: if the checker accepts, the claim holds as `Problem.lean` defines it.
`General.checkAnySize_sound` is the same for a claim about groups of any size.
-/

namespace GroupMms.General

inductive Proof where
  | trivial
  /-- By partitions, or with `kinds`, by marks. -/
  | normal (kinds : Option (List Kind)) (cases : List GroupMms.Case)
  | general (formulas : List Linear) (cases : List Case)
  | cells (formulas : List Linear) (cases : List Case)

/-- The alpha of a claim. That of a strict one asks for a little more. -/
def alphaOf (P : Problem) (ratio : Rat) (strict : Bool) : Near :=
  ⟨ratio, if strict then if P.isLowerHarder then -1 else 1 else 0⟩

def _root_.GroupMms.Goods.most : Goods → Option Nat
  | .any => none
  | .exactly n | .upTo n => some n

/-- The goods are numbered by the values of the first member of the first of the smallest groups. A group of any size does not count. -/
def sortedAgent (P : Problem) (anySize : List Nat) : Option Nat := do
  let fixed := P.sizes.zipIdx.filter (!anySize.contains ·.2)
  let least ← (fixed.map (·.1)).min?
  return P.holder (P.groups.idxOf (← fixed.lookup least))

def stageOf (P : Problem) (anySize : List Nat) (α : Near) (formulas : List Linear) (m : Nat) : Stage :=
  ⟨P, α, formulas.toArray, m, none, sortedAgent P anySize, anySize⟩

def demandMasked (P : Problem) (m : Nat) : Outcome Unit := onLine 2 do
  demand (m ≤ bif P.values.isSetFunction then 16 else 30) "this method takes at most 30 goods, and 16 with set functions"
  demand (P.values.list?.all (·.length ^ m ≤ 2 ^ 20)) "there are too many valuations to try"

def demandCases (cases : List Case) (test : Option Nat → Bool) : Outcome Unit := do
  let _ ← each (fun case => onLine case.line (demand (test case.goods) "these are not the goods that a case of this proof may name")) cases

/-- Checks the stage of each number of goods. -/
def checkStages (P : Problem) (stage : Nat → Stage) (cases : List Case) : Goods → Outcome Unit
  | .any => throw "line 2: this notion needs a number of goods"
  | .exactly m => do
    demandMasked P m
    demandCases cases (·.isNone)
    (stage m).check cases
  | .upTo most => do
    demandMasked P most
    demandCases cases (·.any (· ≤ most))
    let _ ← each (fun m => (stage m).check (cases.filter (·.goods == some m))) (List.range (most + 1))

def demandLinear (P : Problem) : Outcome Unit :=
  onLine 1 <| demand P.isLinear "alpha may not stand in a divisor, in a count, or in both factors of a product"

def checkProof (P : Problem) (goods : Goods) (ratio : Rat) (strict : Bool) (proof : Proof) : Outcome Unit := do
  let α := alphaOf P ratio strict
  demandLinear P
  match proof with
  | .trivial => onLine 2 <| demand (P.isTrivial α goods.most) "the claim is not trivial"
  | .normal kinds cases =>
    let S := P.panel α ((kinds.getD []).getD · .exact)
    onLine 2 <| demand (P.hasNormalForm α S.kind && S.parts ≤ 8) "this method is for additive shares alone, all over the same 1 to 8 bundles"
    onLine 2 <| demand (kinds.all fun kinds => kinds.length == S.agents && kinds.count .proportional ≤ 1)
      "each agent needs a kind, and at most one may be proportional"
    onLine 2 <| demand (S.cappedRejectZero || P.isTrivial α goods.most) "a capped agent must reject the empty bundle"
    let _ ← each Part.check (← planKinds S (lineOf S P.sizes) goods.most cases)
  | .cells formulas cases =>
    onLine 2 <| demand (P.isAboutShares α) "the method cells is for shares alone"
    let counts := cellCounts P α
    demandMasked P (product counts)
    demandCases cases (·.isNone)
    Stage.check ⟨P, α, formulas.toArray, product counts, some counts, none, []⟩ cases
  | .general formulas cases => checkStages P (stageOf P [] α formulas) cases goods

def checkAnySize (P : Problem) (anySize : List Nat) (goods : Goods) (ratio : Rat) (strict : Bool) : Proof → Outcome Unit
  | .general formulas cases => do
    let stage := stageOf P anySize (alphaOf P ratio strict) formulas
    demandLinear P
    onLine 1 <| demand (stage 0).hasCrowds "a group of any size is given as one agent, and its quota must not ask for more than all members"
    checkStages P stage cases goods
  | _ => throw "line 2: a group of any size needs the general method"

def check (P : Problem) (goods : Goods) (ratio : Rat) (strict : Bool) (proof : Proof) : Bool :=
  (checkProof P goods ratio strict proof).isOk

variable {K : Type} [OrderedField K] {P : Problem} {goods : Goods} {ratio : Rat} {strict : Bool} {m : Nat}

theorem ok_of_isOk {outcome : Outcome Unit} (accepted : outcome.isOk) : outcome = .ok () := by
  cases outcome
  · cases accepted
  · rfl

theorem alphaOf_beyond {ε : K} (pos : 0 < ε) : P.Beyond ratio ((alphaOf P ratio true).val ε) := by
  unfold Problem.Beyond alphaOf Near.val
  cases P.isLowerHarder <;> simp only [if_true, Bool.false_eq_true, if_false, ofRat_neg, ofRat_one] <;> grind only

theorem checkStages_sound {stage : Nat → Stage} {cases : List Case} (ok : checkStages P stage cases goods = .ok ()) (claimed : goods.Has m)
    {crowds : Nat → List (Bundle → K)} {v : Nat → Bundle → K} : ¬ (stage m).Has crowds v := by
  cases goods <;> simp only [checkStages, bind_ok] at ok
  · cases ok
  · obtain ⟨_, -, _, -, ok⟩ := ok
    cases claimed; exact Stage.check_sound ok
  · obtain ⟨_, -, _, -, _, ok, -⟩ := ok
    obtain ⟨_, -, ok⟩ := (each_ok ok).1 m (List.mem_range.mpr (Nat.lt_succ_of_le claimed))
    exact Stage.check_sound ok

theorem no_counterexample {proof : Proof} (ok : checkProof P goods ratio strict proof = .ok ()) (claimed : goods.Has m)
    {v : Nat → Bundle → K} : ¬ P.Counterexample m (alphaOf P ratio strict) v := fun h => by
  have most : ∀ n ∈ goods.most, m ≤ n := by cases goods <;> simp_all [Goods.most, Goods.Has]
  succeeded checkProof at ok
  simp only [demandLinear, onLine_ok, demand_ok, exists_const] at ok
  obtain ⟨linear, ok⟩ := ok
  cases proof <;> simp only [bind_ok, onLine_ok, demand_ok, exists_const] at ok
  case trivial => exact Problem.isTrivial_sound ok most h
  case normal =>
    obtain ⟨form, -, zero, parts, planned, _, checked, -⟩ := ok
    obtain zero | trivial := Bool.or_eq_true_iff.mp zero
    · have ⟨valid, enough⟩ := planKinds_valid planned
      obtain ⟨w, h⟩ := h.normal (Bool.and_eq_true_iff.mp form).1 valid zero (Nat.le_max_left m _) (Nat.le_max_right m _)
      exact planKinds_sound planned (fun part mem => have ⟨_, _, ok⟩ := (each_ok checked).1 part mem; ok)
        (fun _ => Problem.groupOf_lt) (fun n mem => Nat.max_le.mpr ⟨most n mem, enough n mem⟩) w h
    · exact Problem.isTrivial_sound trivial most h
  case cells =>
    obtain ⟨shares, _, -, _, -, ok⟩ := ok
    obtain ⟨w, h, attains⟩ := exists_in_cells h shares
    exact Stage.check_sound ok (Stage.has_of_fixed rfl h linear nofun (by rintro _ ⟨⟩; exact ⟨rfl, attains⟩))
  case general =>
    obtain ⟨w, h, sorted⟩ := exists_sorted h (· ((sortedAgent P []).getD 0))
    exact checkStages_sound ok claimed
      (Stage.has_of_fixed rfl h linear (fun i (given : sortedAgent P [] = some i) => by rwa [given] at sorted) nofun)

theorem alwaysSolved_of_none (none : ∀ (K : Type) [OrderedField K] (m : Nat) (v : Nat → Bundle → K),
    goods.Has m → ¬ P.Counterexample m (alphaOf P ratio strict) v) : AlwaysSolved P goods ratio strict := fun K _ m v claimed admits => by
  obtain ⟨ε, pos, solved⟩ := Eventually.witness (Classical.byContradiction fun unsolved => none K m v claimed ⟨admits, unsolved⟩)
  refine ⟨_, ?_, solved⟩
  cases strict
  · exact Near.val_exact ratio
  · exact alphaOf_beyond pos

theorem checkProof_sound {proof : Proof} (ok : checkProof P goods ratio strict proof = .ok ()) : AlwaysSolved P goods ratio strict :=
  alwaysSolved_of_none fun _ _ _ _ claimed => no_counterexample ok claimed

theorem checkAnySize_sound {anySize : List Nat} (proof : Proof) (accepted : (checkAnySize P anySize goods ratio strict proof).isOk) :
    SolvedAtAnySize P anySize goods ratio strict := fun _ pos => alwaysSolved_of_none fun K _ m _ claimed h => by
  have ok := ok_of_isOk accepted
  cases proof <;> try cases ok
  next formulas _ =>
  simp only [checkAnySize, demandLinear, bind_ok, onLine_ok, demand_ok, exists_const] at ok
  obtain ⟨_, _, has⟩ := Stage.has_of_grown (S := stageOf P anySize (alphaOf P ratio strict) formulas m) ok.2.1 ok.1 rfl pos h
  exact checkStages_sound ok.2.2 claimed has

theorem check_sound (proof : Proof) (accepted : check P goods ratio strict proof = true) : AlwaysSolved P goods ratio strict :=
  checkProof_sound (ok_of_isOk accepted)

end GroupMms.General
