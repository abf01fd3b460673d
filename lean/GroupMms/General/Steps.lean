import GroupMms.Checker.Closing
import GroupMms.General.Tally

/-!
# The cases of the general method

Each step keeps the formula sound for the greatest counterexample, if that satisfies the assumptions.
`Stage.check_sound` shows that cases which cover everything leave no counterexample.
-/

namespace GroupMms.General

def record (c : Conditions) (f : Formula) : Step → Outcome Conditions
  | .assume sign x => do
    demand (c.assumptions.length < 200) "the case has too many assumptions"
    return { c with assumptions := (sign, ← Frame.condition f x) :: c.assumptions }
  | .order variables => do
    demand c.order.isNone "a case has only one order"
    let order ← each (Frame.condition f) variables
    demand (distinct variables 0) "an order names each variable once"
    return { c with order := some order }
  | _ => .ok c

namespace Stage
variable (S : Stage) (kept : Lookups)

/-- The one place that says which agents may be swapped. -/
def maySwap (a b : Nat) : Bool :=
  S.problem.areAlike a b && (a == b ||
    S.cells.isNone && !S.isCrowd a && S.sorted != some a && S.sorted != some b && !S.problem.same.any (·.contains a))

def demandEntailed (f : Formula) (premises : List (Nat × Linear)) (oneOf : List Nat) : Outcome Unit := do
  let atoms ← each f.rejection oneOf
  demand (premises.all fun one => S.entails kept one.1 one.2 atoms) "the atoms do not follow"

def step (c : Conditions) (f : Formula) : Step → Outcome Formula
  | .atom i n => do
    demand (i < S.problem.agents && S.problem.holder i == i) "an atom names the first agent who has its valuation"
    demand (coordinatesFit (S.cone i) (S.formula n)) "there is no such coordinate"
    demand (f.find (.rejects i n)).isNone "this atom is already declared"
    return f.declare (.atom (.rejects i n))
  | .given premise oneOf => do
    S.demandEntailed kept f (← S.premises premise) oneOf
    return f.add (.of (oneOf.map (true, ·)))
  | .implies x oneOf => do
    let atom ← f.rejection x
    S.demandEntailed kept f [(atom.1, S.formula atom.2)] oneOf
    return f.add (.of ((false, x) :: oneOf.map (true, ·)))
  | .sum literals parts weights rows => do
    let atoms ← S.lemmaAtoms f (literals.map (·.2))
    S.bySum atoms.1 (← each (S.stated f atoms.1) literals) parts weights rows
    return f.add (.of (literals.map fun literal => (!literal.1, literal.2)))
  | .table variables => do
    let atoms ← S.lemmaAtoms f variables
    S.byTable kept atoms.1 atoms.2
    return f.add (.of (variables.map (false, ·)))
  | .tally i variables weights evidence => do
    S.tally kept f i variables weights evidence
    return f.add (.of (variables.map (false, ·)))
  | .assume sign x => return f.add (.of [(sign, x)])
  | .order _ => .ok f
  | .swap a b => do
    let order ← found c.order "a swap needs an order"
    demand (S.maySwap a b) "the swap is not a symmetry of this case"
    Formula.compare 0 ⟨(a, b), (0, 0)⟩ order [] 0 [] f
  | .derive positive negative reasons => do
    let known (x) := Nat.ble (nat_lit 1) x && Nat.ble x f.variables
    demand (quickAll positive known && quickAll negative known) "a literal must be that of a variable"
    return f.derive positive negative reasons

def run : List Step → (line : Nat) → Conditions → Formula → Outcome (Conditions × Formula)
  | [], _, c, f => .ok (c, f)
  | next :: rest, line, c, f => do
    let c' ← onLine line (record c f next)
    let f' ← onLine line (S.step kept c f next)
    run rest (line + 1) c' f'

def addCases : List Case → Ledger → Outcome Ledger
  | [], ledger => .ok ledger
  | case :: rest, ledger => do
    let (c, f) ← S.run kept case.steps (case.line + 1) {} {}
    onLine case.line f.conclude
    addCases rest (ledger.add 0 [] (c.order.getD []) c.assumptions)

/-- Checks that the cases rule out every counterexample of the stage. -/
def check (cases : List Case) : Outcome Unit := do
  let ledger ← S.addCases S.lookups cases {}
  demand (ledger.closed.get 0).isSome s!"the cases do not cover the claim with {S.goods} goods"

variable {S} {K : Type} [OrderedField K] {crowds : Nat → List (Bundle → K)} {v : Nat → Bundle → K} {c c' : Conditions} {f f' : Formula}

theorem Has.swapped (h : S.Has crowds v) {a b : Nat} (allowed : S.maySwap a b) : S.Has crowds (fun i => v (exchange a b i)) ∧
    ∀ i formula, S.States crowds (fun i => v (exchange a b i)) i formula ↔ S.States crowds v (exchange a b i) formula := by
  simp only [maySwap, Bool.and_eq_true, Bool.or_eq_true, beq_iff_eq, bne_iff_ne, Option.isNone_iff_eq_none, Bool.not_eq_true'] at allowed
  obtain ⟨alike, rfl | ⟨⟨⟨⟨none, person⟩, one⟩, other⟩, -⟩⟩ := allowed
  · have same (i) : exchange a a i = i := by unfold exchange; split <;> simp [*]
    simpa only [same, implies_true, and_true] using h
  have admits := h.toAdmits.swapped alike
  simp only [Problem.areAlike, Bool.and_eq_true, decide_eq_true_eq, beq_iff_eq] at alike
  obtain ⟨⟨⟨⟨⟨ha, hb⟩, group⟩, condition⟩, -⟩, -⟩ := alike
  have kind : S.isCrowd a = S.isCrowd b := by rw [isCrowd, isCrowd, group]
  have stays {i} (crowd : S.isCrowd i) : exchange a b i = i := by grind only [exchange]
  refine ⟨⟨admits, fun solved => h.unsolved (solved.mono fun ε ⟨owner, allows, suffice⟩ => ⟨owner, allows, ?_⟩),
    h.linear, fun i (given : _ = _) => ?_, by simp [none], h.crowd⟩, fun i formula => ?_⟩
  · refine Problem.Suffice.swapped (suffice.mono fun i _ => ?_) ha hb group
    by_cases crowd : S.isCrowd i
    · simp only [IsContent, stays crowd, crowd, if_true, imp_self]
    · simp only [IsContent, exchange_keeps kind, if_neg crowd, Accepts, exchange_keeps group, exchange_keeps condition, imp_self]
  · rw [show exchange a b i = i by grind only [exchange]]; exact h.sorted i given
  · by_cases crowd : S.isCrowd i
    · simp only [States, stays crowd]
    · simp only [States, exchange_keeps kind, if_neg crowd]

theorem entailed_sound (h : S.Has crowds v) {premises : List (Nat × Linear)} {oneOf : List Nat}
    (ok : S.demandEntailed S.lookups f premises oneOf = .ok ()) (meets : ∃ one ∈ premises, S.States crowds v one.1 one.2) :
    ∃ literal ∈ oneOf.map (true, ·), f.IsTrue (S.Means crowds v) literal := by
  succeeded demandEntailed at ok
  obtain ⟨atoms, declared, all⟩ := ok
  obtain ⟨one, mem, meets⟩ := meets
  obtain ⟨atom, mem, says⟩ := entails_sound h (List.all_eq_true.mp all one mem) meets
  obtain ⟨x, listed, known⟩ := (each_ok declared).2 atom mem
  exact ⟨_, List.mem_map_of_mem listed, _, Formula.rejection_meaning known, iff_of_true says rfl⟩

theorem meets_earlier {next : Step} (ok : record c f next = .ok c') (meets : (S.space crowds).Meets c' v) : (S.space crowds).Meets c v := by
  unfold record at ok
  split at ok
  · simp only [bind_ok, pure_ok] at ok
    obtain ⟨_, -, _, -, rfl⟩ := ok
    exact ⟨meets.1, fun _ mem => meets.2 _ (.tail _ mem)⟩
  · simp only [bind_ok, pure_ok, demand_ok, Option.isNone_iff_eq_none] at ok
    obtain ⟨_, none, _, -, _, -, rfl⟩ := ok
    exact ⟨by simp [none, Space.Greatest], meets.2⟩
  · cases ok; exact meets

theorem step_sound {next : Step} (h : S.Has crowds v) (recorded : record c f next = .ok c') (meets : (S.space crowds).Meets c' v)
    (sound : f.Sound (S.Means crowds v)) (ok : S.step S.lookups c f next = .ok f') : f'.Sound (S.Means crowds v) := by
  cases next <;> simp only [step, bind_ok, pure_ok, demand_ok, found_ok, exists_const] at ok
  case atom => exact ok.2.2.2 ▸ sound.declare _
  case given =>
    obtain ⟨_, given, _, entailed, rfl⟩ := ok
    exact sound.add (entailed_sound h entailed (premises_sound h given))
  case implies =>
    obtain ⟨atom, known, _, entailed, rfl⟩ := ok
    refine sound.add ?_
    by_cases meets : S.States crowds v atom.1 (S.formula atom.2)
    · exact (entailed_sound h entailed ⟨_, .head _, meets⟩).imp fun _ h => ⟨.tail _ h.1, h.2⟩
    · exact ⟨_, .head _, _, Formula.rejection_meaning known, iff_of_false meets Bool.false_ne_true⟩
  case sum =>
    obtain ⟨_, atoms, _, stated, _, absurd, rfl⟩ := ok
    exact sound.add (literals_sound h atoms stated fun fits => bySum_sound fits absurd)
  case table =>
    obtain ⟨_, atoms, _, absurd, rfl⟩ := ok
    exact sound.add (lemma_sound h atoms fun fits => byTable_sound fits absurd)
  case tally =>
    obtain ⟨_, counted, rfl⟩ := ok
    exact sound.add (tally_sound h counted)
  case assume =>
    succeeded record at recorded
    obtain ⟨-, atom, known, rfl⟩ := recorded
    exact ok ▸ sound.add ⟨_, .head _, _, Frame.condition_meaning known, meets.2 _ (.head _)⟩
  case order => cases ok; exact sound
  case swap a b =>
    obtain ⟨order, given, allowed, ok⟩ := ok
    have ⟨swapped, image⟩ := h.swapped allowed
    refine sound.compare (there := S.Says crowds fun i => v (exchange a b i)) (fun _ => .rfl) (fun atom moved moves => ?_)
      ((meets_earlier recorded meets).1 _ swapped) (by simp [given]) (by simp) (.inl (by simp [Means])) ok
    cases atom <;> simp [Swap.atom] at moves
    · subst moves; simp [Means, Says, Swap.agent, image]
    · obtain ⟨-, rfl⟩ := moves; exact ⟨.rfl, .rfl⟩
  case derive => exact ok.2 ▸ sound.derive _ _ _

theorem run_sound {steps : List Step} {line : Nat} (h : S.Has crowds v) (ok : S.run S.lookups steps line c f = .ok (c', f'))
    (meets : (S.space crowds).Meets c' v) : (S.space crowds).Meets c v ∧ (f.Sound (S.Means crowds v) → f'.Sound (S.Means crowds v)) := by
  induction steps generalizing line c f with
  | nil => cases ok; exact ⟨meets, id⟩
  | cons next rest ih =>
    succeeded run at ok
    obtain ⟨_, recorded, _, stepped, ok⟩ := ok
    have ⟨meets, keeps⟩ := ih ok
    exact ⟨meets_earlier recorded meets, fun sound => keeps (step_sound h recorded meets sound stepped)⟩

theorem addCases_sound {cases : List Case} {ledger result : Ledger} (sound : ledger.Sound fun _ => S.space crowds)
    (ok : S.addCases S.lookups cases ledger = .ok result) : result.Sound fun _ => S.space crowds := by
  induction cases generalizing ledger with
  | nil => cases ok; exact sound
  | cons case rest ih =>
    succeeded addCases at ok
    obtain ⟨⟨c, f⟩, ran, _, concluded, ok⟩ := ok
    exact ih (sound.add fun v h meets => Formula.not_sound concluded ((run_sound h ran meets).2 Formula.sound_empty)) ok

theorem check_sound {cases : List Case} (ok : S.check cases = .ok ()) : ¬ S.Has crowds v := by
  succeeded check at ok
  obtain ⟨ledger, added, closed⟩ := ok
  obtain ⟨_, closed⟩ := Option.isSome_iff_exists.mp closed
  exact (addCases_sound (crowds := crowds) ⟨Trie.all_empty, by simp⟩ added).1 _ _ closed v

end Stage
end GroupMms.General
