import GroupMms.Checker.Case
import GroupMms.General.OneGoodPerCell
import GroupMms.General.Tables
import GroupMms.General.SumOver

/-!
# A proof by the general method, and what its variables mean

The formulas of a proof are numbered. The atom `rejects agent n` says that formula `n` holds for the
agent's valuation, so the clauses, swaps and assumptions of `Checker/` serve this method too.

A group of any size is one agent, a *crowd*. Her atom says that the formula holds for so many members that
the others fall short of the quota.
-/

namespace GroupMms.General

inductive RowKind where
  | monotone | sorted | subadditive | submodular

/-- An inequality of a class of set functions, with its weight in a lemma. -/
structure ClassRow where
  weight : Nat
  kind : RowKind
  first : Nat
  second : Nat

/-- A reason why one of some formulas holds. -/
inductive Premise where
  | menu (owners : List (Option Nat)) (served : Option (List Nat))
  | assumed (agent : Nat)
  | share (agent parts : Nat)
  | ranked (one other first second : Nat)

/-- Bounds the score of a member with real values. Facts and the formulas of the count are named by their places. -/
inductive ScoreTree where
  | branches (list : List (Nat × ScoreTree))
  | split (fact : Nat) (cases : List ScoreTree)
  | leaf (facts weights : List Nat) (rows : List ClassRow)

/-- Why no member of a crowd scores too much. -/
inductive Evidence where
  /-- Every valuation is tried. She also scores `sorted[g]` for each rank by which she puts good `g` above the next. -/
  | listed (sorted : Option (List Nat))
  /-- Each given formula follows from her share over so many parts, or with `none` from the claim's assumption. -/
  | real (given : List (Option Nat × Nat)) (tree : ScoreTree)

inductive Step where
  | atom (agent formula : Nat)
  | given (premise : Premise) (oneOf : List Nat)
  | implies (x : Nat) (oneOf : List Nat)
  | sum (literals : List (Bool × Nat)) (parts weights : List Nat) (rows : List ClassRow)
  | table (variables : List Nat)
  | tally (agent : Nat) (variables weights : List Nat) (evidence : Evidence)
  | assume (sign : Bool) (x : Nat)
  | order (variables : List Nat)
  | swap (first second : Nat)
  | derive (positive negative reasons : List Nat)

structure Case where
  line : Nat
  goods : Option Nat
  steps : List Step

/-- What is fixed throughout the cases with one number of goods. -/
structure Stage where
  problem : Problem
  alpha : Near
  formulas : Array Linear
  goods : Nat
  /-- With one good in each cell, the number of bundles in each agent's partition. -/
  cells : Option (List Nat) := none
  /-- The agent who values each good at least as much as the next. -/
  sorted : Option Nat := none
  anySize : List Nat := []

def _root_.GroupMms.Problem.cone (P : Problem) (goods : Nat) (sorted := false) : Cone :=
  ⟨goods, P.chores, P.values.isSetFunction, sorted⟩

/-- The first agent who has the same valuation. -/
def _root_.GroupMms.Problem.holder (P : Problem) (i : Nat) : Nat := ((P.same.find? (·.contains i)).getD []).headD i

def _root_.GroupMms.Problem.isLinear (P : Problem) : Bool :=
  P.conditions.all (·.isLinear) && P.assume.all (·.isLinear) && P.allowed.all (·.isLinear)

/-- The part of a group of any size that must accept. -/
def _root_.GroupMms.Quota.part (α : Near) : Quota → Near
  | .alpha => α
  | .fraction part => ⟨part, 0⟩
  | _ => ⟨1, 0⟩

variable {K : Type} [OrderedField K]

open Classical in
/-- The place of a value in a rising list. -/
noncomputable def rankIn (values : List Rat) (x : K) : Nat := values.countP (ofRat · < x)

namespace Stage
-- `crowds i` has the valuations of the members for whom agent `i` stands, and `v` those of the other agents.
variable (S : Stage) (crowds : Nat → List (Bundle → K)) (v : Nat → Bundle → K)

def cone (i : Nat) : Cone := S.problem.cone S.goods (S.sorted == some i)

def formula (n : Nat) : Linear := S.formulas[n]?.getD (.junction false [])

def isCrowd (i : Nat) : Bool := S.anySize.any (S.problem.groupOf i == ·)

def quota (i : Nat) : Near := (S.problem.quotas.getD (S.problem.groupOf i) .all).part S.alpha

/-- The part of a crowd that may reject. -/
def slack (i : Nat) : Rat := 1 - (S.quota i).base

/-- Whether just that part is already too many. -/
def isStrict (i : Nat) : Bool := 0 < (S.quota i).slope

/-- A valuation that agent `i` may have, or a member for whom she stands. -/
structure Fits (i : Nat) (w : Bundle → K) : Prop where
  inClass : S.problem.values.Has S.goods w
  assumed : ∀ c ∈ S.problem.assume, c.Holds (S.problem.scene S.goods (fun _ => S.problem.sizes.length) 0) 0 w []
  linear : S.problem.isLinear
  sorted : S.sorted = some i → IsSorted S.goods w
  cells : ∀ counts ∈ S.cells, S.goods = product counts ∧ AttainsShare S.problem.chores counts i w

/-- With no sorted agent, the goods are numbered by their ranks among the members of the first group. -/
structure IsCrowd (i : Nat) (members : List (Bundle → K)) : Prop where
  inhabited : members ≠ []
  fits : ∀ w ∈ members, S.Fits i w
  possible : isPositive (S.isStrict i) (S.slack i)
  sorted : S.sorted = none → i = 0 →
    IsSorted S.goods fun set => sumOver members fun w => (rankIn (S.problem.values.list?.getD []) (w set) : K)

def Accepts (owner : Nat → Nat) (ε : K) (i : Nat) (w : Bundle → K) : Prop :=
  (S.problem.conditionOf i).Holds (S.problem.scene S.goods owner (S.problem.groupOf i)) (S.alpha.val ε) w []

/-- She accepts, or enough of the members for whom she stands do. -/
def IsContent (owner : Nat → Nat) (ε : K) (i : Nat) : Prop :=
  if S.isCrowd i then (S.quota i).val ε * (crowds i).length ≤ sumOver (crowds i) fun w => oneIf (S.Accepts owner ε i w)
  else S.Accepts owner ε i (v i)

/-- A counterexample of the stage. -/
structure Has : Prop extends S.problem.Admits S.goods v where
  unsolved : ¬ Eventually fun ε => ∃ owner, S.problem.Allows S.goods owner ∧ S.problem.Suffice (S.alpha.val ε) (S.IsContent crowds v owner ε)
  linear : S.problem.isLinear
  sorted : ∀ i ∈ S.sorted, IsSorted S.goods (v i)
  cells : ∀ counts ∈ S.cells, S.goods = product counts ∧ ∀ i < S.problem.agents, AttainsShare S.problem.chores counts i (v i)
  crowd : ∀ i < S.problem.agents, S.isCrowd i → S.IsCrowd i (crowds i)

def Meets (w : Bundle → K) (formula : Linear) : Prop := formula.Holds ((S.problem.cone S.goods).point w)

/-- The formula holds for more of these members than may reject. -/
def Fails (i : Nat) (members : List (Bundle → K)) (formula : Linear) : Prop :=
  Positive (!S.isStrict i) (sumOver members fun w => (oneIf (S.Meets w formula) - ofRat (S.slack i) : K))

def States (i : Nat) (formula : Linear) : Prop := if S.isCrowd i then S.Fails i (crowds i) formula else S.Meets (v i) formula

def Says : Atom → Prop
  | .rejects i n => S.States crowds v i (S.formula n)
  | _ => False

def Means : Meaning → Prop
  | .atom atom => S.Says crowds v atom
  | .tied swap atoms => ∀ atom ∈ atoms, S.Says crowds (fun i => v (swap.agent i)) atom ↔ S.Says crowds v atom

def space : Space (Nat → Bundle → K) := ⟨S.Has crowds, S.Says crowds⟩

end Stage

variable {P : Problem} {S : Stage} {crowds : Nat → List (Bundle → K)} {v : Nat → Bundle → K} {w : Bundle → K} {m i : Nat}

theorem cone_has {sorted : Bool} (has : P.values.Has m w) (ordered : sorted → IsSorted m w) :
    (P.cone m sorted).Has w := by
  refine ⟨has.isMonotone, fun (goods : P.values.isSetFunction = false) => ?_, ordered⟩
  generalize P.values = values at has goods
  cases values <;> try contradiction
  · exact has.imp fun _ h => h.2
  · exact has.imp fun _ h => h.2.1

theorem Stage.Has.fits (h : S.Has crowds v) (hi : i < S.problem.agents) : S.Fits i (v i) :=
  ⟨h.inClass i hi, fun c given => h.assumed c given i hi, h.linear, h.sorted i, fun counts given => (h.cells counts given).imp_right (· i hi)⟩

theorem Stage.Fits.cone (h : S.Fits i w) : (S.cone i).Has w := cone_has h.inClass fun same => h.sorted (eq_of_beq same)

theorem Stage.Fits.anyCone (h : S.Fits i w) : (S.problem.cone S.goods).Has w := cone_has h.inClass nofun

theorem Stage.states_person (person : S.isCrowd i = false) (formula : Linear) : S.States crowds v i formula ↔ S.Meets (v i) formula := by
  rw [States, person]; rfl

theorem Stage.states_crowd (crowd : S.isCrowd i) (formula : Linear) : S.States crowds v i formula ↔ S.Fails i (crowds i) formula := by
  rw [States, if_pos crowd]

/-- Without groups of any size, a counterexample of the stage is one of the problem. -/
theorem Stage.has_of_fixed (fixed : S.anySize = []) (h : S.problem.Counterexample S.goods S.alpha v) (linear : S.problem.isLinear)
    (sorted : ∀ i ∈ S.sorted, IsSorted S.goods (v i))
    (cells : ∀ counts ∈ S.cells, S.goods = product counts ∧ ∀ i < S.problem.agents, AttainsShare S.problem.chores counts i (v i)) :
    S.Has (fun _ => []) v := by
  have person (i) : ¬ S.isCrowd i := by simp [isCrowd, fixed]
  refine ⟨h.toAdmits, fun solved => h.unsolved (solved.mono fun ε ⟨owner, allows, suffice⟩ => ⟨owner, allows, suffice.mono fun i _ content => ?_⟩),
    linear, sorted, cells, fun i _ crowd => (person i crowd).elim⟩
  rwa [IsContent, if_neg (person i)] at content

theorem holder_same (h : P.Admits m v) (i : Nat) : v (P.holder i) = v i := by
  unfold Problem.holder
  cases found : P.same.find? (·.contains i) with
  | none => rfl
  | some agents =>
    have mem := List.contains_iff_mem.mp (List.find?_some found :)
    cases agents with
    | nil => rfl
    | cons first _ => exact h.same _ (List.mem_of_find?_eq_some found) _ (.head _) _ mem

theorem condition_linear (linear : P.isLinear) (i : Nat) : (P.conditionOf i).isLinear := by
  simp only [Problem.isLinear, Bool.and_eq_true, List.all_eq_true] at linear
  rw [Problem.conditionOf, List.getD_eq_getElem?_getD]
  cases found : P.conditions[if P.conditions.length = 1 then 0 else i]? with
  | none => rfl
  | some c => exact linear.1.1 c (List.mem_of_getElem? found)

end GroupMms.General
