import GroupMms.Checker.Certificate
import GroupMms.Checker.Ranking
import GroupMms.Checker.Rules
import GroupMms.Checker.Swaps

/-!
# One case

Each step keeps the formula sound for the greatest counterexample of the case, if that satisfies the
assumptions. The empty clause then shows that it does not.
-/

namespace GroupMms

/-- The conditions that a case records. The latest assumption comes first. -/
structure Conditions where
  order : Option (List Atom) := none
  assumptions : List (Bool × Atom) := []

/-- The counterexample is the greatest in the order, and satisfies the assumptions. -/
def Space.Meets {W : Type} (F : Space W) (c : Conditions) (v : W) : Prop :=
  F.Greatest (c.order.getD []) v ∧ ∀ literal ∈ c.assumptions, (F.Says v literal.2 ↔ literal.1)

def ascending : List Nat → Bool
  | x :: y :: rest => Nat.blt x y && ascending (y :: rest)
  | _ => true

def distinct : List Nat → (seen : Nat) → Bool
  | [], _ => true
  | x :: rest, seen => !seen.testBit x && distinct rest (Nat.lor (Nat.shiftLeft 1 x) seen)

def binomial (n : Nat) : Nat → Nat
  | 0 => 1
  | k + 1 => binomial n k * (n - k) / (k + 1)

namespace Frame
variable (F : Frame)

def hasKind (i : Nat) (kind : Kind) : Bool := i < F.setting.agents && F.setting.kind i == kind

def isLabelling (bundles : Nat) (labels : List Nat) : Bool := labels.length == F.goods && labels.all (· < bundles)

def swap (conditions : Conditions) (f : Formula) (swap : Swap) : Outcome Formula := do
  let order ← found conditions.order "a swap needs an order"
  demand (F.allows swap) "the swap is not a symmetry of this case"
  Formula.compare F.goods swap order [] 0 [] f

/-- A variable that may be assumed. -/
def condition (f : Formula) (x : Nat) : Outcome Atom := do
  let (agent, bundle) ← f.rejection x
  return .rejects agent bundle

/-- A variable that may be ordered: a rejection, or a count of marks among all the goods. -/
def ordered (f : Formula) (x : Nat) : Outcome Atom :=
  match f.meaning x with
  | some (.atom (.fewer i g b)) => bif Nat.beq g F.goods then .ok (.fewer i g b) else condition f x
  | _ => condition f x

/-- The conditions after a step. -/
def record (c : Conditions) (f : Formula) : Step → Outcome Conditions
  | .assume sign x => do
    demand (c.assumptions.length < 200) "the case has too many assumptions"
    return { c with assumptions := (sign, ← condition f x) :: c.assumptions }
  | .order variables => do
    demand c.order.isNone "a case has only one order"
    let order ← each (F.ordered f) variables
    demand (distinct variables 0) "an order names each variable once"
    return { c with order := some order }
  | _ => .ok c

/-- The formula after a step. -/
def step (c : Conditions) (f : Formula) : Step → Outcome Formula
  | .rejects i goods => do
    demand (i < F.setting.agents && goods.all (· < F.goods)) "there is no such agent or good"
    demand (ascending goods) "a bundle must list its goods in ascending order, each once"
    demand (f.find (.rejects i (bits goods))).isNone "this rejection is already declared"
    return f.declare (.atom (.rejects i (bits goods)))
  | .menu labels served => do
    demand (F.isLabelling F.setting.groups labels) "a menu entry must give each good to a group"
    demand (served.all ascending && served.all (Rules.meetQuotas F.setting)) "the served agents must rise, and meet the quotas"
    f.addAll [Rules.menu F.setting labels (served.getD (List.range F.setting.agents))]
  | .subset x y => do
    let large ← f.rejection x
    let small ← f.rejection y
    demand (large.1 == small.1 && without small.2 large.2 == 0) "the second bundle is not a subset of the first, for one agent"
    return f.add (.of [(false, x), (true, y)])
  | .cover variables weights floors marks => f.cover F variables weights (F.bound · · floors marks)
  | .partition i => do
    demand (F.hasKind i .exact && (F.fixed i).isNone && (f.find (.holds i 0 0)).isNone) "this partition is not open"
    (f.declareAll (Rules.partitionAtoms F.goods F.setting.parts i)).addAll (Rules.partition F.goods F.setting.parts i)
  | .supports i => do
    demand (F.mode == .supports && (F.setting.agent i).num == 0 && F.hasKind i .capped)
      "this step belongs to an agent in a proof by supports"
    demand (binomial F.goods (F.setting.parts - 1) + binomial F.goods (F.setting.parts + 1) ≤ 200000)
      "too many goods for a proof by supports"
    f.addAll (Rules.supports F.goods F.setting.parts i)
  | .count i => do
    demand (F.mode == .fewest && F.hasKind i .capped) "only the marks of a capped agent are counted"
    demand (f.find (.fewer i 0 0)).isNone "these marks are already counted"
    (f.declareAll (Rules.countAtoms F.goods F.setting.parts i)).addAll (Rules.count F.goods F.setting.parts i)
  | .conflict p q => do
    demand (F.mode == .fewest) "a conflict needs capped agents"
    demand (p < F.goods && q < F.goods && p != q) "a conflict is between two goods"
    demand ((List.range F.setting.agents).all fun i => F.setting.kind i != .exact ||
      (F.fixed i).any fun row => row.getD p 0 == row.getD q 0) "an exact agent may keep these goods apart"
    let capped := F.setting.cappedAgents
    (f.declareAll (capped.map (.conflict · p q))).addAll (Rules.conflict F.goods F.setting.parts p q capped)
  | .worse x y => f.worse F x y
  | .leaves x => f.leaves F x
  | .tally .. => .error "this step belongs to a counted case"
  | .assume sign x => return f.add (.of [(sign, x)])
  | .order _ => .ok f
  | .swapAgents a b => do
    demand (F.fixed a).isNone "an agent with a fixed partition is not swapped"
    F.swap c f ⟨(a, b), (0, 0)⟩
  | .swapGoods p q => F.swap c f ⟨(0, 0), (p, q)⟩
  | .derive positive negative reasons => do
    let known (x) := Nat.ble (nat_lit 1) x && Nat.ble x f.variables
    demand (quickAll positive known && quickAll negative known) "a literal must be that of a variable"
    return f.derive positive negative reasons

/-- Checks the steps, and returns their conditions and their formula. -/
def run : List Step → (line : Nat) → Conditions → Formula → Outcome (Conditions × Formula)
  | [], _, c, f => .ok (c, f)
  | next :: rest, line, c, f => do
    let c' ← onLine line (F.record c f next)
    let f' ← onLine line (F.step c f next)
    run rest (line + 1) c' f'

def demandPartitions : Outcome Unit :=
  demand (F.partitions.length == F.setting.agents && F.partitions.zipIdx.all fun (row, i) =>
      row.all fun row => F.hasKind i .exact && F.isLabelling F.setting.parts row && (List.range F.setting.parts).all row.contains)
    "a case gives each agent null or, if she is exact, a partition with no empty bundle"

/-- The conditions under which the steps refute the case. -/
def refute (case : Case) : Outcome Conditions := do
  onLine case.line F.demandPartitions
  let (c, f) ← F.run case.steps (case.line + 1) {} {}
  onLine case.line f.conclude
  return c

variable {F} {K : Type} [OrderedField K] {v : Nat → Nat → K} {c c' : Conditions} {f f' : Formula}

def Meets (F : Frame) (c : Conditions) (v : Nat → Nat → K) : Prop := (F.space K).Meets c v

theorem condition_meaning {x : Nat} {atom : Atom} (ok : condition f x = .ok atom) :
    f.meaning x = some (.atom atom) := by
  succeeded condition at ok
  obtain ⟨_, known, rfl⟩ := ok
  exact Formula.rejection_meaning known

theorem Meets.earlier {next : Step} (ok : F.record c f next = .ok c') (meets : F.Meets c' v) : F.Meets c v := by
  unfold record at ok
  split at ok
  · simp only [bind_ok, pure_ok] at ok
    obtain ⟨_, -, _, -, rfl⟩ := ok
    exact ⟨meets.1, fun _ mem => meets.2 _ (.tail _ mem)⟩
  · simp only [bind_ok, pure_ok, demand_ok, Option.isNone_iff_eq_none] at ok
    obtain ⟨_, none, _, -, _, -, rfl⟩ := ok
    exact ⟨by simp [none, Space.Greatest], meets.2⟩
  · cases ok; exact meets

theorem swap_sound {one : Swap} (h : F.Has v) (reduced : F.Reduced K) (meets : F.Meets c v)
    (sound : f.Sound (F.Means v)) (ok : F.swap c f one = .ok f') : f'.Sound (F.Means v) := by
  succeeded swap at ok
  obtain ⟨order, given, allowed, ok⟩ := ok
  have ⟨goods, alike, image⟩ := h.swapped reduced allowed
  exact sound.compare (there := F.Says (one.image v)) (fun _ => .rfl)
    (fun _ _ moves => ⟨Swap.says_image goods alike moves v, by rw [← Swap.says_image goods alike moves, one.image_image]; rfl⟩)
    (meets.1 _ image) (by simp [given]) (by simp) (.inl (by simp [Means])) ok

theorem step_sound {next : Step} (h : F.Has v) (reduced : F.Reduced K) (recorded : F.record c f next = .ok c')
    (meets : F.Meets c' v) (sound : f.Sound (F.Means v)) (ok : F.step c f next = .ok f') :
    f'.Sound (F.Means v) := by
  cases next <;> simp only [step, hasKind, isLabelling, bind_ok, pure_ok, demand_ok, exists_const,
    Bool.and_eq_true, decide_eq_true_eq, beq_iff_eq, List.all_eq_true] at ok
  case rejects => exact ok.2.2.2 ▸ sound.declare _
  case menu => exact sound.addAll ok.2.2 (by simpa using Rules.menu_sound h reduced ok.1.1 ok.1.2 ok.2.1.2)
  case subset x y =>
    obtain ⟨large, knownLarge, small, knownSmall, ⟨same, within⟩, rfl⟩ := ok
    refine sound.implies knownLarge knownSmall same (worth_mono (h.nonneg _) fun g _ mem => ?_)
    simpa [within, mem] using testBit_without small.2 large.2 g
  case cover => exact sound.cover reduced.valid ok fun _ hi _ _ ok => F.bound_sound ok h reduced.valid hi
  case worse => exact sound.worse h ok
  case leaves => exact sound.leaves h ok
  case tally => cases ok
  case partition =>
    exact (sound.declareAll _).addAll ok.2 (Rules.partition_sound h reduced.valid.1 ok.1.1.1.1 ok.1.1.1.2)
  case supports => exact sound.addAll ok.2.2 (Rules.supports_sound h ok.1.2.1 ok.1.2.2 ok.1.1.2)
  case count => exact (sound.declareAll _).addAll ok.2.2 (Rules.count_sound h ok.1.2.1 ok.1.2.2)
  case conflict p q =>
    obtain ⟨fewest, ⟨⟨hp, hq⟩, differ⟩, together, ok⟩ := ok
    refine (sound.declareAll _).addAll ok (Rules.conflict_sound h reduced fewest hp hq (by simpa using differ) ?_)
    exact fun i hi exact => by simpa [exact, Option.any_eq_true] using together i (List.mem_range.mpr hi)
  case assume sign x =>
    succeeded record at recorded
    obtain ⟨-, atom, known, rfl⟩ := recorded
    exact ok ▸ sound.add ⟨_, .head _, _, condition_meaning known, meets.2 _ (.head _)⟩
  case order => cases ok; exact sound
  case swapAgents => exact swap_sound h reduced (meets.earlier recorded) sound ok.2
  case swapGoods => exact swap_sound h reduced (meets.earlier recorded) sound ok
  case derive => exact ok.2 ▸ sound.derive _ _ _

theorem run_sound {steps : List Step} {line : Nat} (h : F.Has v) (reduced : F.Reduced K)
    (ok : F.run steps line c f = .ok (c', f')) (meets : F.Meets c' v) :
    F.Meets c v ∧ (f.Sound (F.Means v) → f'.Sound (F.Means v)) := by
  induction steps generalizing line c f with
  | nil => cases ok; exact ⟨meets, id⟩
  | cons next rest ih =>
    succeeded run at ok
    obtain ⟨_, recorded, _, stepped, ok⟩ := ok
    have ⟨meets, keeps⟩ := ih ok
    exact ⟨meets.earlier recorded, fun sound => keeps (step_sound h reduced recorded meets sound stepped)⟩

theorem refute_sound {case : Case} (ok : F.refute case = .ok c) (reduced : F.Reduced K) (h : F.Has v) :
    ¬ F.Meets c v := fun meets => by
  succeeded refute at ok
  obtain ⟨_, -, ⟨_, _⟩, ran, _, concluded, rfl⟩ := ok
  exact Formula.not_sound concluded ((run_sound h reduced ran meets).2 Formula.sound_empty)

end Frame
end GroupMms
