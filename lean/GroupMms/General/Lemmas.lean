import GroupMms.General.Premises

/-!
# Reasoning about one valuation

That some atoms follow from a formula, and that some atoms cannot all be true: by a sum of
inequalities, or for values from a list, by tables.
-/

namespace GroupMms.General
open Lean.Grind

def coordinatesFit (C : Cone) (formula : Linear) : Bool :=
  match formula with
  | .inequality _ form => form.all (·.1 < (bif C.setFunction then 2 ^ C.goods else C.goods : Nat))
  | .junction _ parts => all parts
where all : List Linear → Bool
  | [] => true
  | part :: rest => coordinatesFit C part && all rest

/-- The valuations from the list, and the table of each formula of the proof. -/
structure Lookup where
  points : Array Point
  tables : Array (Thunk Nat)

/-- One lookup for any agent, and one for the sorted agent. -/
abbrev Lookups := Array (Thunk Lookup)

def ClassRow.sides (row : ClassRow) : List Nat × List Nat :=
  match row.kind with
  | .monotone | .sorted => ([row.first], [row.second])
  | .subadditive => ([row.first, row.second], [row.first ||| row.second])
  | .submodular => ([row.first, row.second], [row.first ||| row.second, row.first &&& row.second])

def ClassRow.isValid (row : ClassRow) (values : Class) (C : Cone) : Bool :=
  C.setFunction && row.first < 2 ^ C.goods && row.second < 2 ^ C.goods && match row.kind with
  | .monotone => without row.second row.first == 0
  | .sorted => C.sorted && row.first.log2 + 1 < C.goods && row.first == single row.first.log2 && row.second == single (row.first.log2 + 1)
  | .subadditive => values == .subadditive || values == .submodular
  | .submodular => values == .submodular

/-- The form that the row says is never negative. -/
def ClassRow.form (row : ClassRow) (C : Cone) : Form :=
  let add (sign : Rat) (mask : Nat) := Form.add sign (C.formOf mask)
  row.sides.1.foldr (add 1) (row.sides.2.foldr (add (-1)) [])

/-- One inequality that an atom implies. -/
def Linear.part (index : Nat) : Linear → Option (Bool × Form)
  | .inequality strict form => if index = 0 then some (strict, form) else none
  | .junction true parts => match parts[index]? with
    | some (.inequality strict form) => some (strict, form)
    | _ => none
  | _ => none

/-- What a literal of this sign says, if its atom has this formula. Only an inequality may be denied. -/
def Linear.signed : Bool → Linear → Option Linear
  | true, formula => some formula
  | false, .inequality strict form => some (.inequality (!strict) (.add (-1) form []))
  | false, .junction .. => none

/-- Minus the weighted sum of some inequalities, and whether the sum is strict. -/
def negatedSum : List ((Bool × Form) × Nat) → Bool × Form
  | [] => (false, [])
  | ((strict, form), weight) :: rest =>
    let (isStrict, sum) := negatedSum rest
    (isStrict || strict && 0 < weight, .add (-(weight : Rat)) form sum)

namespace Stage
variable (S : Stage)

def lookupFor (sorted : Nat) : Lookup :=
  let C := S.problem.cone S.goods (sorted == 1)
  let points := C.points (S.problem.values.list?.getD [])
  ⟨points, remember S.formulas.size fun n => C.table points (S.formula n)⟩

def lookups : Lookups := remember 2 S.lookupFor

def lookup (kept : Lookups) (i : Nat) : Lookup := recall kept S.lookupFor (S.sorted == some i).toNat

def table (kept : Lookups) (i n : Nat) : Nat :=
  recall (S.lookup kept i).tables (fun n => (S.cone i).table (S.lookup kept i).points (S.formula n)) n

/-- Whether one of these formulas holds for her valuation whenever the premise does. -/
def implies (kept : Lookups) (i : Nat) (premise : Linear) (own : List Nat) : Bool :=
  follows (S.cone i) 100000 premise (.junction false (own.map S.formula)) ||
    S.problem.values.list?.isSome &&
      own.foldr (fun n rest => without rest (S.table kept i n)) ((S.cone i).table (S.lookup kept i).points premise) == 0

/-- Whether one of the agent's atoms is true whenever the formula is. A crowd has at most one, as different members could make two true. -/
def entails (kept : Lookups) (agent : Nat) (premise : Linear) (atoms : List (Nat × Nat)) : Bool :=
  let i := S.problem.holder agent
  let own := (atoms.filter (·.1 == i)).map (·.2)
  i < S.problem.agents && (bif S.isCrowd agent then i == agent && own.length ≤ 1 else !S.isCrowd i) && S.implies kept i premise own

/-- The agent of a lemma, and the formulas of her atoms. -/
def lemmaAtoms (f : Formula) (variables : List Nat) : Outcome (Nat × List Nat) := do
  demand (variables.length ≤ 100000) "the lemma has too many atoms"
  let atoms ← each f.rejection variables
  let (i, _) ← found atoms.head? "a lemma needs an atom"
  S.demandPerson i
  demand (atoms.all (·.1 == i)) "a lemma must be about one agent"
  return (i, atoms.map (·.2))

/-- What a literal says of agent `i`. -/
def stated (f : Formula) (i : Nat) (literal : Literal) : Outcome Linear := do
  let atom ← f.rejection literal.2
  demand (atom.1 == i) "a lemma must be about one agent"
  found ((S.formula atom.2).signed literal.1) "a lemma may deny only an inequality"

def byTable (kept : Lookups) (i : Nat) : List Nat → Outcome Unit
  | [] => .error "a lemma needs an atom"
  | first :: rest => do
    demand S.problem.values.list?.isSome "only a lemma about listed values has no sum"
    demand (rest.foldr (fun n all => S.table kept i n &&& all) (S.table kept i first) == 0) "some listed values make all of these true"

def bySum (i : Nat) (formulas : List Linear) (parts weights : List Nat) (rows : List ClassRow) : Outcome Unit := do
  demand S.problem.values.list?.isNone "a lemma about listed values has no sum"
  demand (parts.length == formulas.length && weights.length == formulas.length) "each atom of a lemma needs a part and a weight"
  let chosen ← each (fun (formula, index) => found (formula.part index) "this part of the atom is no inequality") (formulas.zip parts)
  demand (rows.all (·.isValid S.problem.values (S.cone i))) "this is no row of the class"
  let sum := negatedSum (chosen.zip weights ++ rows.map fun row => ((false, row.form (S.cone i)), row.weight))
  demand sum.1 "no strict inequality of the lemma has a positive weight"
  demand (isNeverNegative (S.cone i) sum.2) "the sum of the inequalities can be met"

variable {S} {K : Type} [OrderedField K] {crowds : Nat → List (Bundle → K)} {v : Nat → Bundle → K} {w : Bundle → K} {i : Nat}

theorem Fits.place (h : S.Fits i w) (listed : S.problem.values.list?.isSome) : ∃ place,
    (∃ worths, (S.lookup S.lookups i).points[place]? = some ((S.cone i).pointOf worths) ∧ ∀ mask, w (setOf mask) = ofRat (worths mask)) ∧
    (∀ formula, setOf ((S.cone i).table (S.lookup S.lookups i).points formula) place ↔ S.Meets w formula) ∧
      ∀ n, setOf (S.table S.lookups i n) place ↔ S.Meets w (S.formula n) := by
  have has : (Class.listed (S.problem.values.list?.getD [])).Has S.goods w := by
    have := h.inClass
    generalize S.problem.values = values at this listed
    cases values <;> first | exact this | cases listed
  obtain ⟨place, worths, stored, agree, bit⟩ := h.cone.place has
  have same : S.problem.cone S.goods ((S.sorted == some i).toNat == 1) = S.cone i := by
    unfold Stage.cone; cases S.sorted == some i <;> rfl
  refine ⟨place, ⟨worths, ?_, agree⟩, ?_, fun n => ?_⟩ <;> simp only [table, lookup, lookups, recall_remember, lookupFor, same]
  · exact stored
  · exact bit
  · exact bit _

theorem implies_sound (h : S.Fits i w) {premise : Linear} {own : List Nat} (ok : S.implies S.lookups i premise own)
    (meets : S.Meets w premise) : ∃ n ∈ own, S.Meets w (S.formula n) := by
  simp only [implies, Bool.and_eq_true, Bool.or_eq_true, beq_iff_eq] at ok
  obtain plainly | ⟨listed, empty⟩ := ok
  · exact joined_map.mp (Linear.holds_junction.mp (follows_sound h.cone plainly meets))
  obtain ⟨place, -, bit, bits⟩ := h.place listed
  refine Classical.byContradiction fun none => ?_
  suffices setOf _ place from by rw [setOf_zero] at this; exact this
  rw [← empty]; clear empty
  induction own with
  | nil => exact (bit _).mpr meets
  | cons n rest ih =>
    rw [List.foldr_cons, setOf_without]
    exact ⟨ih fun ⟨x, mem, meets⟩ => none ⟨x, .tail _ mem, meets⟩, fun set => none ⟨n, .head _, (bits n).mp set⟩⟩

/-- A crowd that fails a formula fails what follows from it, and it never fails what holds for nobody. -/
theorem IsCrowd.implies {members : List (Bundle → K)} (h : S.IsCrowd i members) {premise : Linear} {own : List Nat} (few : own.length ≤ 1)
    (ok : S.implies S.lookups i premise own) (fails : S.Fails i members premise) : ∃ n ∈ own, S.Fails i members (S.formula n) := by
  have each (w) (mem : w ∈ members) := implies_sound (h.fits w mem) ok
  obtain _ | ⟨n, _ | _⟩ := own
  · have possible := (isPositive_iff (K := K)).mp h.possible
    have spare := positive_sumOver (strict := S.isStrict i) (f := fun w => -1 * (oneIf (S.Meets w premise) - ofRat (S.slack i) : K))
      h.inhabited fun w mem => possible.mono (by rw [oneIf_false fun meets => by simpa using each w mem meets]; clear each; grind only)
    rw [sumOver_mul] at spare
    unfold Fails at fails
    generalize sumOver (K := K) members _ = x at spare fails
    clear each; exfalso; grind only [Positive]
  · refine ⟨n, .head _, Positive.mono fails (sumOver_le fun w mem => ?_)⟩
    have := oneIf_mono (K := K) (q := S.Meets w (S.formula n)) fun meets => by simpa using each w mem meets
    clear each; grind only
  · simp at few

theorem entails_sound (h : S.Has crowds v) {premise : Linear} {atoms : List (Nat × Nat)} (ok : S.entails S.lookups i premise atoms)
    (states : S.States crowds v i premise) : ∃ atom ∈ atoms, S.Says crowds v (.rejects atom.1 atom.2) := by
  simp only [entails, Bool.and_eq_true, decide_eq_true_eq] at ok
  have same := holder_same h.toAdmits i
  generalize S.problem.holder i = holder at ok same
  suffices ∃ n ∈ (atoms.filter (·.1 == holder)).map (·.2), S.States crowds v holder (S.formula n) by
    obtain ⟨_, mem, states⟩ := this
    obtain ⟨atom, own, rfl⟩ := List.mem_map.mp mem
    obtain ⟨listed, same⟩ := List.mem_filter.mp own
    exact ⟨atom, listed, by rwa [eq_of_beq same]⟩
  generalize (atoms.filter (·.1 == holder)).map (·.2) = own at ok
  obtain ⟨⟨below, kind⟩, ok⟩ := ok
  cases crowd : S.isCrowd i <;> simp only [crowd, cond, Bool.and_eq_true, beq_iff_eq, decide_eq_true_eq, Bool.not_eq_true'] at kind
  · simp only [states_person kind]
    exact implies_sound (h.fits below) ok (same ▸ (states_person crowd _).mp states)
  · obtain ⟨rfl, few⟩ := kind
    simp only [states_crowd crowd] at states ⊢
    exact (h.crowd _ below crowd).implies few ok states

theorem byTable_sound (h : S.Fits i w) {formulas : List Nat} (ok : S.byTable S.lookups i formulas = .ok ()) :
    ¬ ∀ n ∈ formulas, S.Meets w (S.formula n) := fun all => by
  obtain _ | ⟨first, rest⟩ := formulas
  · cases ok
  succeeded byTable at ok
  obtain ⟨listed, empty⟩ := ok
  obtain ⟨place, -, -, bits⟩ := h.place listed
  obtain ⟨one, others⟩ := List.forall_mem_cons.mp all
  suffices setOf _ place from by rw [setOf_zero] at this; exact this
  rw [← empty]; clear empty all
  induction rest with
  | nil => exact (bits _).mpr one
  | cons n rest ih =>
    rw [List.foldr_cons, setOf_and]
    exact ⟨(bits n).mpr (others n (.head _)), ih fun x mem => others x (.tail _ mem)⟩

theorem row_sound {C : Cone} {values : Class} (h : C.Has w) (has : values.Has C.goods w) {row : ClassRow}
    (valid : row.isValid values C) : 0 ≤ (row.form C).eval (C.point w) := by
  obtain ⟨_, kind, a, b⟩ := row
  suffices match (generalizing := false) kind with
    | .monotone | .sorted => w (setOf b) ≤ w (setOf a)
    | .subadditive => w (setOf (a ||| b)) ≤ w (setOf a) + w (setOf b)
    | .submodular => w (setOf (a ||| b)) + w (setOf (a &&& b)) ≤ w (setOf a) + w (setOf b) by
    clear valid
    cases kind <;> simp only [ClassRow.form, ClassRow.sides, List.foldr, Form.eval_add, h.eval_formOf, Form.eval, ofRat_neg, ofRat_one] at this ⊢ <;>
      grind only
  cases kind <;> simp only [ClassRow.isValid, Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq, beq_iff_eq] at valid ⊢
  · exact h.monotone.2 _ _ (subset_of_without valid.2)
  · obtain ⟨-, ⟨⟨sorted, below⟩, first⟩, rfl⟩ := valid
    generalize a.log2 = g at *
    rw [first, setOf_single, setOf_single]; exact h.sorted sorted _ below _ (Nat.le_succ _)
  · rw [setOf_or]
    obtain rfl | rfl := valid.2
    · exact has.2 _ _
    · refine Std.le_trans ?_ (has.2 _ _)
      have := h.monotone.nonneg fun g => setOf a g ∧ setOf b g
      clear valid; grind only
  · obtain ⟨-, rfl⟩ := valid
    rw [setOf_or, setOf_and]; exact has.2 _ _

theorem part_sound {point : Int → K} {formula : Linear} {index : Nat} {part : Bool × Form} (ok : formula.part index = some part)
    (holds : formula.Holds point) : Positive part.1 (part.2.eval point) := by
  unfold Linear.part at ok
  repeat' split at ok
  all_goals cases ok
  · exact Linear.holds_inequality.mp holds
  · exact Linear.holds_inequality.mp (Linear.holds_junction.mp holds _ (List.mem_of_getElem? ‹_›))

theorem negatedSum_sound {point : Int → K} {terms : List ((Bool × Form) × Nat)}
    (all : ∀ term ∈ terms, Positive term.1.1 (term.1.2.eval point)) :
    Positive (negatedSum terms).1 (-(negatedSum terms).2.eval point) := by
  induction terms with
  | nil => show (0 : K) ≤ -0; grind only
  | cons term rest ih =>
    obtain ⟨⟨strict, form⟩, weight⟩ := term
    have others := ih fun _ mem => all _ (.tail _ mem)
    have own : Positive strict (form.eval point) := all _ (.head _)
    clear ih all
    have weak := mul_nonneg (b := form.eval point) (cast_nonneg weight) (by grind only [Positive])
    have strong (h : strict = true) (pos : 0 < weight) := OrderedRing.mul_pos (cast_pos (K := K) pos) (h ▸ own : Positive true _)
    simp only [negatedSum, Form.eval_add, ofRat_neg, ofRat_natCast, Ring.neg_mul]
    generalize (weight : K) * form.eval point = x at *
    grind only [Positive]

theorem bySum_sound (h : S.Fits i w) {formulas : List Linear} {parts weights : List Nat} {rows : List ClassRow}
    (ok : S.bySum i formulas parts weights rows = .ok ()) : ¬ ∀ formula ∈ formulas, S.Meets w formula := fun all => by
  succeeded bySum at ok
  obtain ⟨-, -, chosen, picked, valid, strict, never⟩ := ok
  have never := isNeverNegative_sound h.cone never
  generalize terms : chosen.zip weights ++ _ = list at strict never
  have := negatedSum_sound (point := (S.cone i).point w) (terms := list) (terms ▸ List.forall_mem_append.mpr ⟨fun term mem => by
    obtain ⟨⟨n, _⟩, listed, part⟩ := (each_ok picked).2 _ (List.of_mem_zip mem).1
    exact part_sound (found_ok.mp part) (all n (List.of_mem_zip listed).1),
    List.forall_mem_map.mpr fun row mem => row_sound h.cone h.inClass (List.all_eq_true.mp valid row mem)⟩)
  clear terms valid picked all; grind only [Positive]

/-- If her atoms cannot all be true, the clause of their negations is. -/
theorem negations_sound {f : Formula} {variables : List Nat} {atoms : List (Nat × Nat)} (declared : each f.rejection variables = .ok atoms)
    (own : atoms.all (·.1 == i)) (absurd : ¬ ∀ n ∈ atoms.map (·.2), S.States crowds v i (S.formula n)) :
    ∃ literal ∈ variables.map (false, ·), f.IsTrue (S.Means crowds v) literal := by
  refine Classical.byContradiction fun none => absurd (List.forall_mem_map.mpr fun atom mem => ?_)
  obtain ⟨x, listed, known⟩ := (each_ok declared).2 atom mem
  rw [← eq_of_beq (List.all_eq_true.mp own atom mem)]
  exact Classical.byContradiction fun fails =>
    none ⟨_, List.mem_map_of_mem listed, _, Formula.rejection_meaning known, iff_of_false fails Bool.false_ne_true⟩

theorem lemma_sound (h : S.Has crowds v) {f : Formula} {variables formulas : List Nat} (ok : S.lemmaAtoms f variables = .ok (i, formulas))
    (absurd : S.Fits i (v i) → ¬ ∀ n ∈ formulas, S.Meets (v i) (S.formula n)) :
    ∃ literal ∈ variables.map (false, ·), f.IsTrue (S.Means crowds v) literal := by
  succeeded lemmaAtoms at ok
  obtain ⟨-, atoms, declared, _, -, _, person, own, ⟨⟩⟩ := ok
  obtain ⟨hi, person⟩ := demandPerson_ok.mp person
  exact negations_sound declared own (by simpa only [states_person person] using absurd (h.fits hi))

theorem signed_sound {point : Int → K} {sign : Bool} {formula said : Linear} (ok : formula.signed sign = some said)
    (agrees : formula.Holds point ↔ sign) : said.Holds point := by
  unfold Linear.signed at ok
  split at ok <;> cases ok
  · exact agrees.mpr rfl
  next strict form =>
    simp only [Linear.holds_inequality, Form.eval_add, Form.eval, ofRat_neg, ofRat_one] at agrees ⊢
    generalize form.eval point = x at *
    cases strict <;> grind only [Positive]

/-- If what her literals say cannot all be true, the clause of their negations is. -/
theorem literals_sound (h : S.Has crowds v) {f : Formula} {literals : List Literal} {variables formulas : List Nat} {said : List Linear}
    (ok : S.lemmaAtoms f variables = .ok (i, formulas)) (stated : each (S.stated f i) literals = .ok said)
    (absurd : S.Fits i (v i) → ¬ ∀ formula ∈ said, S.Meets (v i) formula) :
    ∃ literal ∈ literals.map fun literal => (!literal.1, literal.2), f.IsTrue (S.Means crowds v) literal := by
  succeeded lemmaAtoms at ok
  obtain ⟨-, _, -, _, -, _, person, -, ⟨⟩⟩ := ok
  obtain ⟨hi, person⟩ := demandPerson_ok.mp person
  refine Classical.byContradiction fun none => absurd (h.fits hi) fun formula mem => ?_
  obtain ⟨⟨sign, x⟩, listed, ok⟩ := (each_ok stated).2 formula mem
  simp only [Stage.stated, bind_ok, demand_ok, found_ok, _root_.exists_const, beq_iff_eq] at ok
  obtain ⟨atom, known, own, signed⟩ := ok
  refine signed_sound signed (Classical.byContradiction fun differs => none
    ⟨_, List.mem_map_of_mem listed, _, Formula.rejection_meaning known, ?_⟩)
  show S.States crowds v atom.1 (S.formula atom.2) ↔ (!sign) = true
  rw [own, states_person person]
  cases sign <;> simpa [Meets] using differs

end Stage
end GroupMms.General
