import GroupMms.General.Finding

/-!
# The method `lies`

Suppose that a truthful mechanism is fair. The atom `rejects p n` says that in profile `p` it picks the
allocation at place `n` of the profile's list. Each step adds a clause that is then true.
-/

namespace GroupMms.Lies
open General

structure Profile where
  rows : List Listing := []
  fair : List (List Nat) := []

inductive Step where
  | profile (p : Nat)
  | lie (honest lying : Nat)
  | derive (positive negative reasons : List Nat)

structure Task where
  problem : Problem
  goods : Nat
  ratio : Rat
  strict : Bool
  profiles : Array Profile

namespace Task
variable (T : Task)

def inst (p : Nat) : Instance := ⟨T.problem, T.goods, (T.profiles[p]?.getD {}).rows⟩
def listed (p : Nat) : List (List Nat) := (T.profiles[p]?.getD {}).fair
def labels (choice : Nat × Nat) : List Nat := (T.listed choice.1).getD choice.2 []

/-- Whether the list has every fair allocation. -/
def listsAll (p : Nat) : Bool :=
  let I := T.inst p
  let points := remember T.problem.agents I.point
  !anyLabels (T.problem.sizes.length + T.problem.mayLeave.toNat)
    (fun labels => !(T.listed p).contains labels && I.isFair points (alphaOf T.problem T.ratio T.strict) labels) T.goods []

def step (admitted : Array (Thunk Bool)) (f : Formula) : Step → Outcome Formula
  | .profile p => do
    demand (recall admitted (T.inst · |>.isAdmitted) p) "the problem leaves these valuations out"
    demand (T.listsAll p) "a fair allocation is missing from the list"
    let places := List.range (T.listed p).length
    let f := f.declareAll (places.map (.rejects p))
    let variables ← each (fun n => found (f.find (.rejects p n)) Formula.undeclared) places
    return f.add (.of (variables.map (true, ·)))
  | .lie x y => do
    let honest ← f.rejection x
    let lying ← f.rejection y
    let I := T.inst honest.1
    let J := T.inst lying.1
    let i ← found ((List.range T.problem.agents).find? fun i => I.row i != J.row i) "the profiles of a lie must differ"
    demand (I.rows.set i (.singles []) == J.rows.set i (.singles [])) "the profiles of a lie must differ in exactly one agent"
    demand (recall admitted (T.inst · |>.isAdmitted) honest.1 && recall admitted (T.inst · |>.isAdmitted) lying.1) "there is no such profile"
    let outcome (choice) := (I.row i).worth T.goods (maskOf ((T.labels choice).getD · 0 == T.problem.groupOf i) T.goods)
    demand (if T.problem.chores then outcome lying < outcome honest else outcome honest < outcome lying) "the lie does not pay"
    return f.add (.of [(false, x), (false, y)])
  | .derive positive negative reasons => do
    demand ((positive ++ negative).all fun x => 1 ≤ x && x ≤ f.variables) "a literal must be that of a variable"
    return f.derive positive negative reasons

def run (admitted : Array (Thunk Bool)) : List Step → (line : Nat) → Formula → Outcome Unit
  | [], _, f => f.conclude
  | next :: rest, line, f => do run admitted rest (line + 1) (← onLine line (T.step admitted f next))

/-- For a strict claim, what is fair beyond the ratio must be fair just beyond it. -/
def isCovered : Bool := !T.strict || T.problem.eases T.problem.isLowerHarder

def check (steps : List Step) : Outcome Unit := do
  demand T.isCovered "the conditions are not plainly monotone in alpha"
  T.run (remember T.profiles.size (T.inst · |>.isAdmitted)) steps 3 {}

variable {K : Type} [OrderedField K] (pick : (Nat → Bundle → K) → Nat → Nat)

noncomputable def reports (K : Type) [OrderedField K] (p : Nat) := valuationsOf K T.goods (T.inst p).rows

def Means : Meaning → Prop
  | .atom (.rejects p n) => T.labels (p, n) = T.problem.labelsOf T.goods (pick (T.reports K p))
  | _ => False

variable {T pick}

theorem picked_mem {p : Nat} (covered : T.isCovered) (admitted : (T.inst p).isAdmitted) (all : T.listsAll p) {α : K} {owner : Nat → Nat}
    (claimed : if T.strict then T.problem.Beyond T.ratio α else α = ofRat T.ratio) (fair : T.problem.Fair T.goods (T.reports K p) α owner) :
    T.problem.labelsOf T.goods owner ∈ T.listed p := by
  obtain ⟨linear, -, admits⟩ := Instance.isAdmitted_sound (K := K) admitted
  have near : Eventually fun ε => T.problem.Fair T.goods (T.reports K p) ((alphaOf T.problem T.ratio T.strict).val ε) owner := by
    unfold isCovered at covered
    cases strict : T.strict <;> rw [strict] at claimed covered
    · exact .always fun ε _ => by rw [show (alphaOf T.problem T.ratio false).val ε = α from (Near.val_exact _).trans (Eq.symm claimed)]; exact fair
    · exact (Instance.just_beyond claimed).mono fun _ order => Instance.fair_eases admits linear covered order fair
  obtain ⟨ε, -, same, fair⟩ := ((Instance.isFair_iff (K := K) admitted (alphaOf T.problem T.ratio T.strict) (T.problem.labelsOf T.goods owner)).and near).witness
  refine Classical.byContradiction fun missing => ?_
  rw [listsAll, Bool.not_eq_true', Bool.eq_false_iff] at all
  refine all (anyLabels_iff.mpr ⟨_, fair.labels.1, ?_⟩)
  rw [List.append_nil]
  exact Bool.and_eq_true_iff.mpr ⟨by simpa [Problem.labelsOf] using missing, same.mpr fair.labels.2⟩

theorem step_sound (covered : T.isCovered) (truthful : T.problem.Truthful T.goods pick)
    (fair : ∀ v, T.problem.Admits T.goods v → ∃ α, (if T.strict then T.problem.Beyond T.ratio α else α = ofRat T.ratio) ∧ T.problem.Fair T.goods v α (pick v))
    {n : Nat} {f g : Formula} {next : Step} (sound : f.Sound (T.Means pick)) (ok : T.step (remember n (T.inst · |>.isAdmitted)) f next = .ok g) :
    g.Sound (T.Means pick) := by
  rcases next with _ | ⟨truth, report⟩ | _ <;> succeeded step at ok <;> try simp only [recall_remember] at ok
  · obtain ⟨admitted, all, variables, declared, rfl⟩ := ok
    obtain ⟨α, claimed, fair⟩ := fair _ (Instance.isAdmitted_sound admitted).2.2
    obtain ⟨n, below, same⟩ := List.getElem_of_mem (picked_mem covered admitted all claimed fair)
    obtain ⟨x, mem, known⟩ := (each_ok declared).1 n (List.mem_range.mpr below)
    exact (sound.declareAll _).add ⟨_, List.mem_map_of_mem mem, _, Formula.find_meaning (found_ok.mp known),
      iff_of_true (Eq.trans (by simp [labels, below]) same) rfl⟩
  · obtain ⟨honest, first, lying, second, i, liar, alone, ⟨one, other⟩, pays, rfl⟩ := ok
    refine sound.add (Classical.byContradiction fun none => ?_)
    have hi := List.mem_range.mp (List.mem_of_find?_eq_some liar)
    obtain ⟨-, fits, admits⟩ := Instance.isAdmitted_sound (K := K) one
    have outcome {x choice} (known : f.rejection x = .ok choice) (mem : (false, x) ∈ [(false, truth), (false, report)]) :
        (T.reports K honest.1 i fun g => g < T.goods ∧ pick (T.reports K choice.1) g = T.problem.groupOf i) =
          ofRat (((T.inst honest.1).row i).worth T.goods (maskOf ((T.labels choice).getD · 0 == T.problem.groupOf i) T.goods)) := by
      have picked : T.labels choice = T.problem.labelsOf T.goods (pick (T.reports K choice.1)) := Classical.byContradiction fun not =>
        none ⟨_, mem, _, Formula.rejection_meaning known, iff_of_false not Bool.false_ne_true⟩
      refine Eq.trans (congrArg _ ?_) (Instance.agree (fits i hi) _)
      rw [setOf_maskOf, picked]
      exact bundle_ext fun g => and_congr_right fun hg => by have := Problem.groupOf_lt hi; simp [Problem.labelsOf, hg]; omega
    have content := truthful i hi (T.reports K honest.1) (T.reports K lying.1) admits (Instance.isAdmitted_sound other).2.2 fun j differ => by
      have same := congrArg (·[j]?) alone
      simp only [List.getElem?_set_ne differ.symm] at same
      simp only [reports, valuationsOf, List.getD_eq_getElem?_getD, same]
    simp only [outcome first (.head _), outcome second (.tail _ (.head _)), NoWorse, ofRat_le] at content
    revert pays content
    cases T.problem.chores <;> simp only [if_true, Bool.false_eq_true, if_false, decide_eq_true_eq] <;> exact fun pays content => Rat.not_lt.mpr content pays
  · exact ok.2 ▸ sound.derive _ _ _

theorem check_sound {steps : List Step} (ok : T.check steps = .ok ()) : NoMechanism T.problem T.goods T.ratio T.strict := fun K _ pick truthful fair => by
  succeeded check at ok
  obtain ⟨covered, ok⟩ := ok
  suffices ∀ line (f : Formula), T.run (remember T.profiles.size (T.inst · |>.isAdmitted)) steps line f = .ok () → ¬ f.Sound (T.Means pick) from
    this _ _ ok Formula.sound_empty
  clear ok
  induction steps with
  | nil => exact fun _ _ ok => Formula.not_sound ok
  | cons next rest ih =>
    intro line f ok sound
    succeeded run at ok
    obtain ⟨_, stepped, ok⟩ := ok
    exact ih _ _ ok (step_sound covered truthful fair sound stepped)

end Task

/-- The profiles, and the steps. -/
abbrev Proof := List Profile × List Step

def check (P : Problem) (goods : Nat) (ratio : Rat) (strict : Bool) (proof : Proof) : Outcome Unit :=
  Task.check ⟨P, goods, ratio, strict, proof.1.toArray⟩ proof.2

theorem check_sound {P : Problem} {goods : Nat} {ratio : Rat} {strict : Bool} (proof : Proof)
    (accepted : (check P goods ratio strict proof).isOk) : NoMechanism P goods ratio strict :=
  Task.check_sound (ok_of_isOk accepted)

end GroupMms.Lies
