import GroupMms.Statement

/-!
# What is proved about any problem

With `OrderedField` and `worth` from `Statement.lean`, this file is all that a referee must read for a
claim about groups of given sizes and anything but plain maximin shares. It proves nothing. Claims about
mechanisms also need `Mechanism.lean`, and those about groups of any size `AnySize.lean`.

Goods and groups are numbered from 0, and so are agents, group after group. Chores are called goods
here, and their costs values. `x / 0` is 0, as in every `Field`.
-/

namespace GroupMms
open Lean.Grind

attribute [scoped instance low] Ring.intCast

/-! ## The syntax of conditions -/

/-- `bound 0` is what the nearest quantifier around it binds, `bound 1` what the next one binds, and so on. -/
inductive SetTerm where
  | own | goods | spare | bound (depth : Nat)
  | union (a b : SetTerm) | without (a b : SetTerm) | common (a b : SetTerm)
  deriving DecidableEq

inductive Number where
  | k | alpha | constant (q : Rat) | size (set : SetTerm) | weight | weightOf (depth : Nat)
  | add (a b : Number) | sub (a b : Number) | mul (a b : Number) | div (a b : Number)
  deriving DecidableEq

inductive Value where
  | zero | v (set : SetTerm) | share (set : SetTerm) (parts : Number) | times (factor : Number) (a : Value)
  | plus (a b : Value) | minus (a b : Value) | min (a b : Value) | max (a b : Value)
  deriving DecidableEq

inductive Range where
  | others | members (set : SetTerm) | subsets (set : SetTerm) | subsetsUpTo (set : SetTerm) (most : Number)
  deriving DecidableEq

/-- `ge` and `gt` compare values, and `atLeast` and `above` numbers. -/
inductive Condition where
  | ge (a b : Value) | gt (a b : Value) | atLeast (a b : Number) | above (a b : Number)
  | not (a : Condition) | and (a b : Condition) | or (a b : Condition)
  | all (range : Range) (a : Condition) | some (range : Range) (a : Condition)
  deriving DecidableEq

/-! ## Their meaning -/

variable {K : Type} [OrderedField K]

abbrev Bundle := Nat → Prop

/-- A fraction as a member of the field. -/
def ofRat (q : Rat) : K := (q.num : K) / (q.den : K)

/-- How many of the numbers below `n` are in a set. -/
noncomputable def sizeBelow (n : Nat) (set : Nat → Prop) : K := worth n (fun _ => 1) set

/-- She likes `a` at least as much as `b`. -/
def NoWorse (chores : Bool) (a b : K) : Prop := if chores then a ≤ b else b ≤ a

/-- Some partition of the set has no bundle worse than the share, and none has every bundle better. -/
def IsShareOf (chores : Bool) (v : Bundle → K) (set : Bundle) (parts : Nat) (share : K) : Prop :=
  (∃ P : Nat → Nat, (∀ g, P g < parts) ∧ ∀ b < parts, NoWorse chores (v fun g => set g ∧ P g = b) share) ∧
  (∀ P : Nat → Nat, (∀ g, P g < parts) → ∃ b < parts, NoWorse chores share (v fun g => set g ∧ P g = b))

/-- The one number that is this share. -/
noncomputable def shareIn (chores : Bool) (v : Bundle → K) (set : Bundle) (parts : Nat) : K :=
  @Classical.epsilon K ⟨0⟩ (IsShareOf chores v set parts)

/-- An allocation, as a member of `group` sees it. A good whose `owner` is no group is spare. -/
structure Scene where
  goods : Nat
  groups : Nat
  chores : Bool
  weight : Nat → Rat
  owner : Nat → Nat
  group : Nat

def Scene.bundle (s : Scene) (group : Nat) : Bundle := fun g => g < s.goods ∧ s.owner g = group

/-- What the quantifiers bind, the nearest first: a set, and for `others` its group. -/
abbrev Bindings := List (Bundle × Nat)

def SetTerm.eval (s : Scene) (env : Bindings) : SetTerm → Bundle
  | own => s.bundle s.group
  | goods => (· < s.goods)
  | spare => fun g => g < s.goods ∧ s.groups ≤ s.owner g
  | bound depth => (env.getD depth (fun _ => False, 0)).1
  | union a b => fun g => a.eval s env g ∨ b.eval s env g
  | without a b => fun g => a.eval s env g ∧ ¬ b.eval s env g
  | common a b => fun g => a.eval s env g ∧ b.eval s env g

noncomputable def Number.eval (s : Scene) (env : Bindings) (α : K) : Number → K
  | k => s.groups
  | alpha => α
  | constant q => ofRat q
  | size set => sizeBelow s.goods (set.eval s env)
  | weight => ofRat (s.weight s.group)
  | weightOf depth => ofRat (s.weight (env.getD depth (fun _ => False, 0)).2)
  | add a b => a.eval s env α + b.eval s env α
  | sub a b => a.eval s env α - b.eval s env α
  | mul a b => a.eval s env α * b.eval s env α
  | div a b => a.eval s env α / b.eval s env α

/-- A count of goods or of bundles is rounded down. Alpha never stands in one. -/
noncomputable def Number.count (s : Scene) (env : Bindings) (n : Number) : Int := (n.eval s env (0 : Rat)).floor

open Classical in
noncomputable def Value.eval (s : Scene) (env : Bindings) (α : K) (value : Bundle → K) : Value → K
  | zero => 0
  | v set => value (set.eval s env)
  | share set parts => shareIn s.chores value (set.eval s env) (Nat.max 1 (parts.count s env).toNat)
  | times factor a => factor.eval s env α * a.eval s env α value
  | plus a b => a.eval s env α value + b.eval s env α value
  | minus a b => a.eval s env α value - b.eval s env α value
  | min a b => if a.eval s env α value ≤ b.eval s env α value then a.eval s env α value else b.eval s env α value
  | max a b => if a.eval s env α value ≤ b.eval s env α value then b.eval s env α value else a.eval s env α value

/-- Whether a quantifier runs over `x`. -/
def Range.Has (s : Scene) (env : Bindings) (x : Bundle × Nat) : Range → Prop
  | others => x.2 < s.groups ∧ x.2 ≠ s.group ∧ x.1 = s.bundle x.2
  | members set => x.2 = 0 ∧ ∃ g < s.goods, set.eval s env g ∧ x.1 = (· = g)
  | subsets set => x.2 = 0 ∧ ∀ g, x.1 g → g < s.goods ∧ set.eval s env g
  | subsetsUpTo set most => x.2 = 0 ∧ (∀ g, x.1 g → g < s.goods ∧ set.eval s env g) ∧
      sizeBelow s.goods x.1 ≤ (most.count s env : Rat)

def Condition.Holds (s : Scene) (α : K) (v : Bundle → K) (env : Bindings) : Condition → Prop
  | ge a b => b.eval s env α v ≤ a.eval s env α v
  | gt a b => b.eval s env α v < a.eval s env α v
  | atLeast a b => b.eval s env α ≤ a.eval s env α
  | above a b => b.eval s env α < a.eval s env α
  | not a => ¬ a.Holds s α v env
  | and a b => a.Holds s α v env ∧ b.Holds s α v env
  | or a b => a.Holds s α v env ∨ b.Holds s α v env
  | all range a => ∀ x, range.Has s env x → a.Holds s α v (x :: env)
  | some range a => ∃ x, range.Has s env x ∧ a.Holds s α v (x :: env)

/-! ## Problems -/

inductive Class where
  | additive | listed (values : List Rat) | monotone | subadditive | submodular
  deriving DecidableEq

def IsMonotone (v : Bundle → K) : Prop := v (fun _ => False) = 0 ∧ ∀ S T : Bundle, (∀ g, S g → T g) → v S ≤ v T

/-- A set function on the goods is read as one on all sets of numbers, which ignores the other numbers. -/
def Class.Has (goods : Nat) (v : Bundle → K) : Class → Prop
  | additive => ∃ value : Nat → K, (∀ g, 0 ≤ value g) ∧ v = worth goods value
  | listed values => ∃ value : Nat → K, (∀ g, 0 ≤ value g) ∧ v = worth goods value ∧
      ∀ g < goods, ∃ q ∈ values, value g = ofRat q
  | monotone => IsMonotone v
  | subadditive => IsMonotone v ∧ ∀ S T : Bundle, v (fun g => S g ∨ T g) ≤ v S + v T
  | submodular => IsMonotone v ∧ ∀ S T : Bundle, v (fun g => S g ∨ T g) + v (fun g => S g ∧ T g) ≤ v S + v T

/-- How many members of a group must accept: all, so many, the fraction alpha, or a given fraction. -/
inductive Quota where
  | all | members (least : Nat) | alpha | fraction (part : Rat)
  deriving DecidableEq

/-- The fields of a claim. `conditions` has one for all agents, or one for each. -/
structure Problem where
  sizes : List Nat
  conditions : List Condition
  chores : Bool := false
  values : Class := .additive
  quotas : List Quota := []
  weights : List Rat := []
  assume : Option Condition := none
  allowed : Option Condition := none
  same : List (List Nat) := []
  sameRanking : List (List Nat) := []
  /-- Whether goods may stay unallocated. -/
  mayLeave : Bool := false

namespace Problem
variable (P : Problem) (goods : Nat)

/-- The group of each agent. -/
def groups : List Nat := (List.range P.sizes.length).flatMap fun j => List.replicate (P.sizes.getD j 0) j
def agents : Nat := P.groups.length
def groupOf (agent : Nat) : Nat := P.groups.getD agent 0

def conditionOf (agent : Nat) : Condition :=
  P.conditions.getD (if P.conditions.length = 1 then 0 else agent) (.gt .zero .zero)

def scene (owner : Nat → Nat) (group : Nat) : Scene :=
  { goods, groups := P.sizes.length, chores := P.chores, owner, group,
    weight := (P.weights.getD · (1 / (P.sizes.length : Rat))) }

/-- The agents' valuations are an instance of the problem. `assume` speaks of no allocation and no alpha. -/
structure Admits (v : Nat → Bundle → K) : Prop where
  inClass : ∀ i < P.agents, P.values.Has goods (v i)
  assumed : ∀ c ∈ P.assume, ∀ i < P.agents, c.Holds (P.scene goods (fun _ => P.sizes.length) 0) 0 (v i) []
  same : ∀ agents ∈ P.same, ∀ i ∈ agents, ∀ j ∈ agents, v i = v j
  sameRanking : ∀ agents ∈ P.sameRanking, ∀ i ∈ agents, ∀ j ∈ agents, ∀ g < goods, ∀ h < goods,
    ¬ (v i (· = g) < v i (· = h) ∧ v j (· = h) < v j (· = g))

/-- The allocation counts. `allowed` speaks of no values and no alpha. -/
def Allows (owner : Nat → Nat) : Prop :=
  (P.mayLeave ∨ Divides goods P.sizes.length owner) ∧
    ∀ c ∈ P.allowed, ∀ j < P.sizes.length, c.Holds (P.scene goods owner j) (0 : Rat) (fun _ => 0) []

/-- These agents meet the quota of every group. -/
def Suffice (α : K) (agents : Nat → Prop) : Prop :=
  ∀ j < P.sizes.length,
    let served : K := sizeBelow P.agents fun i => P.groupOf i = j ∧ agents i
    match P.quotas.getD j .all with
    | .all => ∀ i < P.agents, P.groupOf i = j → agents i
    | .members least => least ≤ served
    | .alpha => α * P.sizes.getD j 0 ≤ served
    | .fraction part => ofRat part * P.sizes.getD j 0 ≤ served

/-- The instance has an allocation that counts, and that enough agents accept. -/
def Solved (v : Nat → Bundle → K) (α : K) : Prop :=
  ∃ owner, P.Allows goods owner ∧
    P.Suffice α fun i => (P.conditionOf i).Holds (P.scene goods owner (P.groupOf i)) α (v i) []

/-- For chores a lower alpha asks for more, unless alpha is a quota. -/
def isLowerHarder : Bool := P.chores && !P.quotas.contains .alpha

def Beyond (ratio : Rat) (α : K) : Prop := if P.isLowerHarder then α < ofRat ratio else ofRat ratio < α

end Problem

/-! ## Claims -/

inductive Goods where
  | any | exactly (n : Nat) | upTo (n : Nat)

def Goods.Has (m : Nat) : Goods → Prop
  | any => True
  | exactly n => m = n
  | upTo n => m ≤ n

/-- The claim of a certificate: every instance is solved when alpha is the ratio, or with `strict`, for
some alpha beyond it. -/
def AlwaysSolved (P : Problem) (goods : Goods) (ratio : Rat) (strict : Bool) : Prop :=
  ∀ (K : Type) [OrderedField K] (m : Nat) (v : Nat → Bundle → K), goods.Has m → P.Admits m v →
    ∃ α, (if strict then P.Beyond ratio α else α = ofRat ratio) ∧ P.Solved m v α

/-- An agent's value for each good; or for each bundle, at the place whose binary digits are its goods. -/
inductive Listing where
  | singles (values : List Rat) | bundles (values : List Rat)
  deriving DecidableEq

open Classical in
noncomputable def place (set : Bundle) : (goods : Nat) → Nat
  | 0 => 0
  | g + 1 => if set g then 2 ^ g ||| place set g else place set g

noncomputable def valuationsOf (K : Type) [OrderedField K] (goods : Nat) (rows : List Listing) (agent : Nat) : Bundle → K :=
  match rows.getD agent (.singles []) with
  | .singles values => worth goods fun g => ofRat (values.getD g 0)
  | .bundles values => fun set => ofRat (values.getD (place set goods) 0)

/-- What a counterexample file says of its instance. -/
inductive Finding where
  | neverSolved | alwaysSolved | best (ratio : Rat)

/-- The claim of a counterexample file. A best ratio is solved, or solved ones come arbitrarily close to it. -/
def Shows (P : Problem) (goods : Nat) (rows : List Listing) (finding : Finding) : Prop :=
  ∀ (K : Type) [OrderedField K],
    let v := valuationsOf K goods rows
    P.Admits goods v ∧ match finding with
    | .neverSolved => ∀ α, 0 ≤ α → ¬ P.Solved goods v α
    | .alwaysSolved => ∀ α, P.Solved goods v α
    | .best ratio => (∀ α, 0 ≤ α → P.Beyond ratio α → ¬ P.Solved goods v α) ∧
        ∀ δ, 0 < δ → ∃ α, ofRat ratio - δ < α ∧ α < ofRat ratio + δ ∧ 0 ≤ α ∧ P.Solved goods v α

/-! ## The notions that have names -/

namespace Condition

def mms (parts : Number := .k) : Condition := .ge (.v .own) (.times .alpha (.share .goods parts))
def mmsOfChores (parts : Number := .k) : Condition := .ge (.times .alpha (.share .goods parts)) (.v .own)

def enviesNotRest : Condition := .ge (.v .own) (.v (.without (.bound 1) (.bound 0)))

/-- Envy-freeness up to `c` goods. -/
def ef (c : Nat) : Condition :=
  .all .others <| if c = 0 then .ge (.v .own) (.v (.bound 0)) else .some (.subsetsUpTo (.bound 0) (.constant c)) enviesNotRest

def efx0 : Condition := .all .others (.all (.members (.bound 0)) enviesNotRest)
def efx : Condition := .all .others (.all (.members (.bound 0)) (.or (.not (.gt (.v (.bound 0)) .zero)) enviesNotRest))

/-- Proportionality up to `c` goods. -/
def prop (c : Nat) : Condition :=
  let isEnough (set : SetTerm) : Condition := .ge (.times .k (.v set)) (.v .goods)
  if c = 0 then isEnough .own else .some (.subsetsUpTo (.without .goods .own) (.constant c)) (isEnough (.union .own (.bound 0)))

end Condition
end GroupMms
