import GroupMms.Checker.Case
import GroupMms.Counted.CountLemma
import GroupMms.Counted.Layers

/-!
# A counted case

The capped agents are one group, and have no variables. Each step keeps the formula sound for a
counterexample of the case in which the first exact agent's values fall within each cell.
-/

namespace GroupMms
open List (range)

/-- What is fixed throughout a counted case. -/
structure Counted extends Frame where
  group : Nat
  members : List Nat
  /-- The exact agents. -/
  others : List Nat
  /-- Those of each agent. -/
  layers : List (List (List Nat))

def Frame.counting (F : Frame) (group : Nat) : Counted :=
  let others := (range F.setting.agents).filter (F.setting.group · != group)
  { F with
    group, others
    members := (range F.setting.agents).filter (F.setting.group · == group)
    layers := (range F.setting.agents).map fun i =>
      if i = others.headD 0 then layersOf F.goods fun p q => F.cellOf p = F.cellOf q else layersOf F.goods fun p q => p = q }

namespace Counted
variable (C : Counted)

/-- The setting of each member. -/
abbrev member : Setting := C.setting.agent (C.members.headD 0)

def demandAgents : Outcome Unit := do
  demand (C.mode == .fewest && !C.setting.chores && C.goods ≤ 64) "a counted case needs capped agents, and has at most 64 goods"
  demand (!C.members.isEmpty && C.members.all fun i =>
    C.setting.kind i == .capped && C.setting.threshold i == C.setting.threshold (C.members.headD 0)) "a counted member must be capped"
  demand (C.others.all fun i => C.setting.kind i == .exact && (C.fixed i).isSome)
    "an agent outside the counted group needs a fixed partition"

def isSet (goods : List Nat) : Bool := ascending goods && goods.all (· < C.goods)

def bound (i : Nat) (bundles : Weighted) : Outcome Bound := do
  return layeredBound (C.layers.getD i []) C.setting.parts (← found (C.fixed i) "this agent has no partition") bundles

/-- Whether an agent who rejects the bundle also has this rejection. -/
def implies (i bundle : Nat) (rejection : Nat × Nat) : Bool :=
  rejection.1 == i && isNoBetter (C.layers.getD i []) rejection.2 bundle

def treesOf (trees : List (List Nat × ScoreTree)) : Outcome (Trie ScoreTree) :=
  trees.foldlM (init := .empty) fun known (marks, tree) => do
    demand (C.isSet marks && (known.get (bits marks)).isNone) "a choice of marks lists goods in ascending order, and has one tree"
    return known.set (bits marks) tree

/-- All members accept one of the allocations, so an exact agent rejects it, and with it the bundle of one of the variables. -/
def tally (f : Formula) (variables : List Nat) (T : Tally) : Outcome Formula := do
  demand (variables.length ≤ 1000 && T.allocations.length ≤ 1000 && T.crowds.length ≤ 1000 && T.weights.length == T.allocations.length)
    "a count has at most 1000 variables, crowds and allocations, and a weight for each allocation"
  demand (total (C.setting.parts + 1) (binomial C.goods) * (T.allocations.length + T.crowds.length + 10) * C.goods ≤ 200000000)
    "the count takes too many steps"
  let named ← each f.rejection variables
  demand (T.allocations.all (C.isLabelling C.setting.groups)) "an allocation must give each good to a group"
  demand (T.allocations.all fun labels => C.others.all fun i => named.any (C.implies i (bundleOf (C.setting.group i) labels)))
    "no variable of the count follows if some agent rejects one of its allocations"
  demand (T.crowds.all fun crowd => !crowd.1.isEmpty && C.isSet crowd.1 && crowd.1.all (C.cellOf · == C.cellOf (crowd.1.headD 0)))
    "a crowd must be some goods of one cell, in ascending order"
  let offers := (T.allocations.zip T.weights).zipIdx.map fun one => ⟨one.2, bundleOf C.group one.1.1, one.1.2⟩
  C.member.checkCount C.goods C.members.length offers (T.crowds.map fun crowd => (bits crowd.1, crowd.2)) (← C.treesOf T.trees)
  return f.add (.of (variables.map (true, ·)))

def step (f : Formula) : Step → Outcome Formula
  | .rejects i goods => do
    demand (C.others.contains i) "in a counted case only an exact agent has variables"
    demand (C.isSet goods) "a bundle must list its goods in ascending order, each once"
    return f.declare (.atom (.rejects i (bits goods)))
  | .worse x y => do
    let better ← f.rejection x
    demand (better.1 < C.setting.agents && C.implies better.1 better.2 (← f.rejection y)) "the second bundle may be the better one"
    return f.add (.of [(false, x), (true, y)])
  | .cover variables weights none none => do
    demand (variables.length ≤ 1000) "a lemma of a counted case has at most 1000 bundles"
    f.cover C.toFrame variables weights C.bound
  | .tally variables T => C.tally f variables T
  | .derive positive negative reasons => C.toFrame.step {} f (.derive positive negative reasons)
  | _ => .error "this is no step of a counted case"

def run : List Step → (line : Nat) → Formula → Outcome Formula
  | [], _, f => .ok f
  | next :: rest, line, f => do run rest (line + 1) (← onLine line (C.step f next))

end Counted

/-- A counted case is refuted under no conditions. -/
def Frame.refuteByCounts (F : Frame) (case : Case) (group : Nat) : Outcome Conditions := do
  onLine case.line F.demandPartitions
  let C := F.counting group
  onLine case.line C.demandAgents
  onLine case.line (← C.run case.steps (case.line + 1) {}).conclude
  return {}

variable {K : Type} [OrderedField K] {v : Nat → Nat → K}

namespace Counted

/-- The counterexample that the clauses are about, with what is known of its agents. -/
structure Has (C : Counted) (v : Nat → Nat → K) : Prop where
  counterexample : C.toFrame.Has v
  reduced : C.Reduced K
  agents : C.demandAgents = .ok ()
  members : ∀ i, i ∈ C.members ↔ i < C.setting.agents ∧ C.setting.group i = C.group
  others : ∀ i < C.setting.agents, i ∉ C.members → i ∈ C.others
  layered : ∀ i < C.setting.agents, Layered C.goods (C.layers.getD i []) (v i)

variable {C : Counted} {f g : Formula}

theorem Has.member (h : C.Has v) {i : Nat} (mem : i ∈ C.members) : C.setting.kind i = .capped ∧ C.setting.agent i = C.member := by
  have ok := h.agents
  succeeded demandAgents at ok
  have all := ok.2.1.2
  simp only [List.all_eq_true, Bool.and_eq_true, beq_iff_eq] at all
  have first : C.members.headD 0 ∈ C.members := by cases members : C.members <;> simp [members] at mem ⊢
  exact ⟨(all i mem).1, Panel.agent_eq ((all i mem).1.trans (all _ first).1.symm) (all i mem).2⟩

theorem Has.keepApart (h : C.Has v) {crowd : Nat → Prop} {cell : List Nat} (within : ∀ g, crowd g → C.cellOf g = cell) :
    C.member.KeepApart C.goods v C.members crowd := fun p hp q hq first second differ => by
  have ok := h.agents
  succeeded demandAgents at ok
  have other (i hi no) := List.all_eq_true.mp ok.2.2 i (h.others i hi no)
  simp only [Bool.and_eq_true, beq_iff_eq, Option.isSome_iff_exists] at other
  obtain ⟨i, hi, capped, conflict⟩ := h.counterexample.conflict h.reduced ok.1.1.1 hp hq differ fun i hi exact => by
    obtain ⟨row, fixed⟩ := (other i hi fun mem => nomatch exact.symm.trans (h.member mem).1).2
    refine ⟨row, fixed, Frame.same_of_cellOf ((within p first).trans (within q second).symm) ?_⟩
    simp only [Frame.fixed] at fixed; clear ok other; grind
  have mem : i ∈ C.members := Classical.byContradiction fun no => nomatch capped.symm.trans (other i hi no).1
  exact ⟨i, mem, (h.member mem).2 ▸ conflict⟩

theorem tally_sound {variables : List Nat} {T : Tally} (h : C.Has v) (sound : f.Sound (C.Means v))
    (ok : C.tally f variables T = .ok g) : g.Sound (C.Means v) := by
  succeeded tally at ok
  obtain ⟨-, -, named, declared, labelled, follow, crowded, _, -, _, counted, rfl⟩ := ok
  have agents := h.agents
  succeeded demandAgents at agents
  obtain ⟨first, isMember⟩ := List.exists_mem_of_ne_nil C.members (by simpa using agents.2.1.1)
  have valid := h.reduced.valid.2 first ((h.members _).mp isMember).1
  have half := valid.2.2 0 Nat.one_pos (h.member isMember).1
  rw [(h.member isMember).2] at valid half
  refine sound.add (Classical.byContradiction fun none => Setting.checkCount_sound counted valid (by omega) h.counterexample.nonneg
    (fun i mem => ?_) (List.forall_mem_map.mpr fun crowd mem => ?_) (List.forall_mem_map.mpr fun ⟨⟨labels, _⟩, _⟩ mem => ?_))
  · have fits := h.counterexample.fits i ((h.members i).mp mem).1
    rwa [(h.member mem).2, (h.member mem).1] at fits
  · have same := (Bool.and_eq_true_iff.mp (List.all_eq_true.mp crowded crowd mem)).2
    exact h.keepApart fun g own => eq_of_beq (List.all_eq_true.mp same g (testBit_bits.mp own))
  have mem : labels ∈ T.allocations := (List.of_mem_zip (List.fst_mem_of_mem_zipIdx mem)).1
  have labelled := List.all_eq_true.mp labelled labels mem
  simp only [Frame.isLabelling, Bool.and_eq_true, beq_iff_eq, List.all_eq_true, decide_eq_true_eq] at labelled
  obtain ⟨_, many⟩ := h.counterexample.blocks (labels.getD · 0) fun g hg => labelled.2 _ (by simp [labelled.1, hg])
  obtain ⟨i, hi, -, rejects⟩ := exists_of_count_pos (Nat.zero_lt_of_lt many)
  have goods : C.setting.chores = false := by simpa using agents.1.1.2
  dsimp only at rejects ⊢
  rw [worth_congr (T := ((bundleOf (C.setting.group i) labels).testBit ·)) fun g hg => by
    simp [Panel.Sees, goods, testBit_bundleOf, labelled.1, hg]] at rejects
  by_cases counted : i ∈ C.members
  · rw [(h.member counted).2, ((h.members i).mp counted).2] at rejects
    exact ⟨i, counted, rejects⟩
  obtain ⟨rejection, listed, follows⟩ :=
    List.any_eq_true.mp (List.all_eq_true.mp (List.all_eq_true.mp follow labels mem) i (h.others i hi counted))
  succeeded implies at follows
  obtain ⟨rfl, worse⟩ := follows
  obtain ⟨x, listed, known⟩ := (each_ok declared).2 rejection listed
  exact (none ⟨(true, x), List.mem_map_of_mem listed, _, Formula.rejection_meaning known,
    iff_of_true (fun accepts => rejects (accepts.mono ((h.layered _ hi).noBetter worse))) rfl⟩).elim

theorem step_sound {next : Step} (h : C.Has v) (sound : f.Sound (C.Means v)) (ok : C.step f next = .ok g) :
    g.Sound (C.Means v) := by
  unfold step at ok
  split at ok
  · simp only [bind_ok, pure_ok] at ok
    obtain ⟨_, -, _, -, rfl⟩ := ok
    exact sound.declare _
  · succeeded implies at ok
    obtain ⟨_, first, _, second, ⟨hi, same, worse⟩, rfl⟩ := ok
    exact sound.implies first second same.symm ((h.layered _ hi).noBetter worse)
  · obtain ⟨_, -, ok⟩ := bind_ok.mp ok
    refine sound.cover h.reduced.valid ok fun i hi bundles _ ok _ => ?_
    succeeded bound at ok
    obtain ⟨row, fixed, rfl⟩ := ok
    exact (h.layered i hi).bound (h.counterexample.splits i row fixed) (h.counterexample.nonneg i) bundles
  · exact tally_sound h sound ok
  · succeeded Frame.step at ok
    exact ok.2 ▸ sound.derive _ _ _
  · cases ok

theorem run_sound {steps : List Step} {line : Nat} (h : C.Has v) (sound : f.Sound (C.Means v))
    (ok : C.run steps line f = .ok g) : g.Sound (C.Means v) := by
  induction steps generalizing line f with
  | nil => cases ok; exact sound
  | cons next rest ih =>
    succeeded run at ok
    obtain ⟨_, stepped, ok⟩ := ok
    exact ih (step_sound h sound stepped) ok

end Counted

theorem Frame.refuteByCounts_sound {F : Frame} {case : Case} {group : Nat} {c : Conditions}
    (ok : F.refuteByCounts case group = .ok c) (reduced : F.Reduced K) : ¬ F.Has v := fun h => by
  succeeded refuteByCounts at ok
  obtain ⟨_, -, _, agents, _, ran, _, concluded, -⟩ := ok
  have ⟨fewest, someone⟩ : F.mode = .fewest ∧ 0 < F.setting.agents := by
    succeeded Counted.demandAgents at agents
    exact ⟨agents.1.1.1, Nat.pos_of_ne_zero fun none => by simpa [counting, none] using agents.2.1.1⟩
  obtain ⟨w, h, falls⟩ := h.exists_falling reduced (by simp [fewest]) someone ((F.counting group).others.headD 0)
  refine Formula.not_sound concluded (Counted.run_sound (v := w) ⟨h, reduced, agents, by simp [counting],
    by simp +contextual [counting], fun i (hi : i < F.setting.agents) => ?_⟩ Formula.sound_empty ran)
  simp only [counting, List.getD_eq_getElem?_getD, List.getElem?_map, List.getElem?_range hi, Option.map_some, Option.getD_some]
  split
  next first => exact first ▸ falls.layered fun g _ => h.nonneg _ g
  next => exact Falls.layered (key := fun g => g) (fun q _ p less same => by simp at same; omega) fun g _ => h.nonneg i g

end GroupMms
