import GroupMms.Checker.Formula
import GroupMms.Checker.RenamingSearch
import GroupMms.Reductions.Cover

/-!
# The `cover` step

For each kind of agent, a lower bound on the sum of load times value, and the exceptions under which
it may fail. The clause says that she accepts one of the bundles, or an exception holds.
-/

namespace GroupMms
open List (range)

/-- The sum of load times value is at least `num / den`, unless one of the exceptions is true. -/
structure Bound where
  num : Nat
  den : Nat := 1
  exceptions : List (Bool × Atom) := []

/-- The least of `start` and of the loads of the goods before `m` that are in a set. -/
def lightest (load : Nat → Nat) (within : Nat → Bool) (start : Nat) : Nat → Nat
  | 0 => start
  | m + 1 => bif within m then min (load m) (lightest load within start m) else lightest load within start m

theorem lightest_le {load : Nat → Nat} {within : Nat → Bool} {start m g : Nat} (hg : g < m) (mem : within g) :
    lightest load within start m ≤ load g := by
  induction m <;> grind [lightest]

noncomputable def quickLoadOf (g : Nat) (bundles : Weighted) : Nat :=
  bundles.rec (nat_lit 0) fun one _ rest => Nat.add (Nat.mul one.2 (Nat.mod (Nat.shiftRight one.1 g) (nat_lit 2))) rest

@[csimp, simp] theorem quickLoadOf_eq : @quickLoadOf = @loadOf := by
  funext g bundles
  induction bundles with
  | nil => rfl
  | cons one rest ih =>
    show one.2 * (one.1 >>> g % 2) + quickLoadOf g rest = _
    rcases Nat.mod_two_eq_zero_or_one (one.1 >>> g) with bit | bit <;>
      simp [loadOf, ih, Nat.testBit, Nat.one_and_eq_mod_two, bit]

/-- The lightest `b` goods count 1 and the next ones the ratio, until the total is `k`. The load at
which that happens is the best `level` for `cappedBound`. -/
def leastCapped (S : Setting) (loads : List Nat) (b : Nat) : Nat :=
  let ascending := quickSorted loads
  let last := loads.length - 1
  let reached := if S.parts ≤ b then S.parts - 1 else if S.num = 0 then last
    else b + ((S.parts - b) * S.den - 1) / S.num
  let level := ascending.getD (min reached last) 0
  S.cappedBound loads b level (level - ascending.getD b level)

def Frame.bound (F : Frame) (i : Nat) (bundles : Weighted) (floors : Option (List Nat)) (marks : Option Nat) :
    Outcome Bound :=
  let (m, k, load) := (F.goods, F.setting.parts, (quickLoadOf · bundles))
  match F.setting.kind i, F.fixed i, floors, marks with
  | .exact, some row, none, none =>
    return { num := total k fun b => lightest load (Nat.beq b <| row.getD · 0) (weightOf bundles) m }
  | .exact, none, some floors, none => do
    demand (floors.length == k) "the floors must be one for each bundle"
    return { num := total k (floors.getD · 0), exceptions := (range m).flatMap fun g =>
      let own := load g
      ((range k).filter (own < floors.getD · 0)).map fun b => (true, .holds i g b) }
  | .proportional, _, none, none =>
    return { num := lightest load (fun _ => true) (weightOf bundles) m * k }
  | .capped, _, none, none =>
    quickWithAll ((range m).map load) fun loads => return { num := leastCapped (F.setting.agent i) loads k, den := (F.setting.agent i).den }
  | .capped, _, none, some b => do
    demand (b < k) "the marks of a lemma must be fewer than the bundles of a partition"
    quickWithAll ((range m).map load) fun loads =>
      return { num := leastCapped (F.setting.agent i) loads b, den := (F.setting.agent i).den, exceptions := [(false, .fewer i m (b + 1))] }
  | _, _, _, _ => .error "floors belong to just the open partitions, and marks to capped agents"

def Formula.rejection (f : Formula) (x : Nat) : Outcome (Nat × Nat) :=
  match f.meaning x with
  | some (.atom (.rejects agent bundle)) => .ok (agent, bundle)
  | _ => .error "a variable here must be one declared by \"rejects\""

def Formula.cover (f : Formula) (F : Frame) (variables weights : List Nat)
    (boundOf : (agent : Nat) → Weighted → Outcome Bound) : Outcome Formula := do
  demand (F.mode != .supports) "a proof by supports has no cover lemmas"
  demand (variables.length == weights.length && variables.length ≤ 10000)
    "a lemma has at most 10000 bundles, and a weight for each"
  let rejections ← each f.rejection variables
  let agent := (rejections.headD (0, 0)).1
  demand (agent < F.setting.agents && quickAll rejections (Nat.beq ·.1 agent)) "a cover lemma must be about one agent"
  let bundles := (rejections.map (·.2)).zip weights
  demand (0 < weightOf bundles) "the weights must not all be 0"
  let bound ← boundOf agent bundles
  demand ((F.setting.agent agent).accepts bound.num (bound.den * weightOf bundles)) "the lemma falls short of the ratio"
  return f.add (.of (← found (f.literals (variables.map (false, ·)) bound.exceptions) undeclared))

variable {K : Type} [OrderedField K] {F : Frame} {v : Nat → Nat → K} {f g : Formula}

def Bound.Sound (bound : Bound) (F : Frame) (v : Nat → Nat → K) (i : Nat) (bundles : Weighted) : Prop :=
  ¬ F.Entails v bound.exceptions →
    0 < bound.den ∧ (bound.num : K) ≤ bound.den * loaded F.goods (loadOf · bundles) (v i)

theorem Frame.bound_sound {i : Nat} {bundles : Weighted} {floors : Option (List Nat)} {marks : Option Nat}
    {bound : Bound} (ok : F.bound i bundles floors marks = .ok bound) (h : F.Has v) (valid : F.setting.Valid)
    (hi : i < F.setting.agents) : bound.Sound F v i bundles := fun plain => by
  have fits := h.fits i hi
  have valid := valid.2 i hi
  have whole {x y : K} (le : x ≤ y) : 0 < 1 ∧ x ≤ ((1 : Nat) : K) * y := ⟨Nat.one_pos, by rw [cast_one]; grind only⟩
  have low (capped : F.setting.kind i = .capped) : (F.setting.agent i).num ≤ (F.setting.agent i).den := by
    have := valid.2.2 0 Nat.one_pos capped; omega
  simp only [Frame.bound, quickLoadOf_eq, quickWithAll_eq] at ok
  split at ok <;> simp only [bind_ok, pure_ok, demand_ok, exists_const, reduceCtorEq] at ok
  next row _ fixed =>
    subst ok
    exact whole ((h.splits i row fixed).loaded (h.nonneg i) fun g hg => lightest_le hg (Nat.beq_refl _))
  next floors exact _ =>
    obtain ⟨-, rfl⟩ := ok
    have splits := (h.partition hi exact).1
    refine whole (splits.loaded (h.nonneg i) fun g hg => Nat.le_of_not_lt fun light => plain ?_)
    exact ⟨(true, .holds i g (F.partition v i g)), List.mem_flatMap.mpr ⟨g, List.mem_range.mpr hg,
      List.mem_map_of_mem (List.mem_filter.mpr ⟨List.mem_range.mpr (splits.1 g hg), decide_eq_true light⟩)⟩,
      iff_of_true rfl rfl⟩
  next kind =>
    subst ok; rw [kind] at fits
    exact whole (proportional_loaded fits (h.nonneg i) fun g hg => lightest_le hg rfl)
  next kind =>
    subst ok; rw [kind] at fits
    exact ⟨valid.2.1, fits.loaded valid (h.nonneg i) (low kind) fits.2.2 _ _⟩
  next b kind =>
    obtain ⟨-, rfl⟩ := ok; rw [kind] at fits
    exact ⟨valid.2.1, fits.loaded valid (h.nonneg i) (low kind)
      (Nat.le_of_not_lt fun many => plain ⟨_, .head _, iff_of_false (Nat.not_lt.mpr many) Bool.false_ne_true⟩) _ _⟩

theorem Formula.rejection_meaning {x : Nat} {r : Nat × Nat} (ok : f.rejection x = .ok r) :
    f.meaning x = some (.atom (.rejects r.1 r.2)) := by
  unfold rejection at ok; split at ok <;> cases ok; assumption

theorem Formula.Sound.cover (sound : f.Sound (F.Means v)) (valid : F.setting.Valid)
    {variables weights : List Nat} {boundOf : Nat → Weighted → Outcome Bound}
    (ok : f.cover F variables weights boundOf = .ok g)
    (bounds : ∀ i < F.setting.agents, ∀ bundles bound, boundOf i bundles = .ok bound → bound.Sound F v i bundles) :
    g.Sound (F.Means v) := by
  succeeded Formula.cover at ok
  obtain ⟨-, -, rejections, declared, ⟨hi, single⟩, pos, bound, bounded, enough, exceptions, numbered, rfl⟩ := ok
  refine sound.add (literals_true (F := F) numbered ?_)
  by_cases excepted : F.Entails v bound.exceptions
  · exact .inl excepted
  have ⟨den, le⟩ := bounds _ hi _ _ bounded excepted
  obtain ⟨⟨bundle, _⟩, weighted, accepts⟩ := (valid.2 _ hi).cover den pos enough le
  obtain ⟨r, mem, rfl⟩ := List.mem_map.mp (List.of_mem_zip weighted).1
  obtain ⟨x, listed, known⟩ := (each_ok declared).2 r mem
  rw [quickAll_eq] at single
  rw [← Nat.eq_of_beq_eq_true (List.all_eq_true.mp single r mem)] at accepts
  exact .inr ⟨(false, x), List.mem_map_of_mem listed, _, rejection_meaning known,
    iff_of_false (not_not_intro accepts) Bool.false_ne_true⟩

end GroupMms
