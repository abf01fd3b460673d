import GroupMms.General.Linear

/-!
# Formulas at given values

With values from a list there are finitely many valuations. The table of a formula has one bit for
each, which says whether the formula holds for it.
-/

namespace GroupMms.General
variable {K : Type} [OrderedField K]

/-- The first values of a function, each computed when it is first needed. -/
def remember {α : Type} (count : Nat) (f : Nat → α) : Array (Thunk α) :=
  ((List.range count).map fun i => Thunk.mk fun _ => f i).toArray

@[inline] def recall {α : Type} (kept : Array (Thunk α)) (f : Nat → α) (i : Nat) : α :=
  match kept[i]? with
  | some value => value.get
  | none => f i

@[simp] theorem recall_remember {α : Type} (count : Nat) (f : Nat → α) (i : Nat) : recall (remember count f) f i = f i := by
  by_cases h : i < count <;> simp [recall, remember, h, Thunk.get]

/-- A valuation in fractions, with its shares of all goods. -/
structure Point where
  worth : Nat → Rat
  shares : Array (Thunk Rat)

def Cone.share (C : Cone) (w : Nat → Rat) (more : Nat) : Rat := bestShare C.chores w (2 ^ C.goods - 1) more

def Cone.pointOf (C : Cone) (w : Nat → Rat) : Point := ⟨w, remember 9 (C.share w)⟩

def Point.coordinate (p : Point) (C : Cone) : Int → Rat
  | .ofNat n => p.worth (C.bundle n)
  | .negSucc more => recall p.shares (C.share p.worth) more

def Point.value (p : Point) (C : Cone) : Form → Rat
  | [] => 0
  | (c, x) :: rest => let y := p.coordinate C c; if y.num = 0 then p.value C rest else x * y + p.value C rest

def Point.meets (p : Point) (C : Cone) (formula : Linear) : Bool :=
  formula.test fun strict form => isPositive strict (p.value C form)

variable {C : Cone} {v : Bundle → K} {w : Nat → Rat}

theorem Point.meets_iff (agree : ∀ mask, v (setOf mask) = ofRat (w mask)) (formula : Linear) :
    (C.pointOf w).meets C formula ↔ formula.Holds (C.point v) := by
  have coordinate : ∀ c, C.point v c = ofRat ((C.pointOf w).coordinate C c)
    | .ofNat _ => agree _
    | .negSucc _ => by simp only [coordinate, Cone.pointOf, recall_remember]; exact shareIn_ofRat agree _ _
  have value (form : Form) : form.eval (C.point v) = ofRat ((C.pointOf w).value C form) := by
    induction form with
    | nil => exact ofRat_zero.symm
    | cons term rest ih =>
      simp only [Form.eval, value, ih, coordinate, Rat.num_eq_zero]; split
      next zero => rw [zero, ofRat_zero]; clear ih coordinate agree; grind only
      next => rw [ofRat_add, ofRat_mul]
  simp only [meets, Linear.Holds, value, ← isPositive_iff, Bool.decide_eq_true]

/-- The worth of a bundle, from those of the goods. -/
def additiveWorth : List Rat → Nat → Rat
  | [], _ => 0
  | x :: rest, mask =>
    if mask = 1 then x else if mask % 2 = 1 then x + additiveWorth rest (mask / 2) else additiveWorth rest (mask / 2)

theorem worth_shift (m : Nat) (value : Nat → K) (S : Bundle) :
    worth (m + 1) value S = worth 1 value S + worth m (fun g => value (g + 1)) fun g => S (g + 1) := by
  induction m with
  | zero => rw [worth_zero, Lean.Grind.Semiring.add_zero]
  | succ m ih => rw [worth_succ, ih, worth_succ (m := m), Lean.Grind.Semiring.add_assoc]

theorem additiveWorth_eq {values : List Rat} {value : Nat → K}
    (same : ∀ g < values.length, value g = ofRat (values.getD g 0)) (mask : Nat) :
    worth values.length value (setOf mask) = ofRat (additiveWorth values mask) := by
  induction values generalizing value mask with
  | nil => exact ofRat_zero.symm
  | cons x rest ih =>
    have first : value 0 = ofRat x := same 0 (Nat.succ_pos _)
    rw [additiveWorth]; split
    next one => rw [one, show setOf 1 = _ from setOf_single 0, List.length_cons, worth_single (Nat.succ_pos _), first]
    have shifted : (fun g => setOf mask (g + 1)) = setOf (mask / 2) := bundle_ext (by simp [setOf, Nat.testBit_succ])
    rw [List.length_cons, worth_shift, shifted, ih fun g hg => same (g + 1) (Nat.succ_lt_succ hg), worth_succ, worth_zero]
    have odd : setOf mask 0 ↔ mask % 2 = 1 := by simp [setOf]
    clear ih same shifted
    by_cases h : mask % 2 = 1 <;> simp only [odd, h, if_true, if_false, ofRat_add] <;> grind only

/-- Every list of `m` of these values; with `sorted`, those that never rise. -/
def rowsFrom (values : List Rat) (sorted : Bool) : Nat → List (List Rat)
  | 0 => [[]]
  | m + 1 => (rowsFrom values sorted m).flatMap fun row =>
    (values.filter fun x => !sorted || row.head?.all (· ≤ x)).map (· :: row)

theorem mem_rowsFrom {values : List Rat} {sorted : Bool} {m : Nat} {value : Nat → K}
    (listed : ∀ g < m, ∃ q ∈ values, value g = ofRat q) (falls : sorted → ∀ g, g + 1 < m → value (g + 1) ≤ value g) :
    ∃ row ∈ rowsFrom values sorted m, row.length = m ∧ ∀ g < m, value g = ofRat (row.getD g 0) := by
  induction m generalizing value with
  | zero => exact ⟨[], .head _, rfl, nofun⟩
  | succ m ih =>
    obtain ⟨row, mem, rfl, same⟩ := ih (value := fun g => value (g + 1)) (fun g hg => listed _ (by omega))
      fun h g hg => falls h _ (by omega)
    obtain ⟨x, among, first⟩ := listed 0 (by omega)
    refine ⟨x :: row, List.mem_flatMap.mpr ⟨row, mem, List.mem_map_of_mem (f := (· :: row)) (List.mem_filter.mpr ⟨among, ?_⟩)⟩, rfl,
      fun | 0, _ => first | g + 1, hg => same g (by omega)⟩
    cases sorted
    · rfl
    cases row with
    | nil => rfl
    | cons y _ =>
      have := falls rfl 0 (by simp)
      rw [first, same 0 (by simp), ofRat_le] at this
      simpa using this

def Cone.points (C : Cone) (values : List Rat) : Array Point :=
  ((rowsFrom values C.sorted C.goods).map fun row => C.pointOf (additiveWorth row)).toArray

/-- The bits from `start` on, joined by halves so that a long table is not copied for each bit. -/
@[specialize] def bitsFrom (test : Nat → Bool) : (levels start : Nat) → Nat
  | 0, start => (test start).toNat
  | levels + 1, start => bitsFrom test levels start ||| bitsFrom test levels (start + 2 ^ levels) <<< 2 ^ levels

theorem testBit_bitsFrom (test : Nat → Bool) (levels start i : Nat) :
    (bitsFrom test levels start).testBit i = (decide (i < 2 ^ levels) && test (start + i)) := by
  induction levels generalizing start i with
  | zero => rw [bitsFrom, Nat.testBit_bool_toNat]; cases i <;> simp
  | succ levels ih =>
    simp only [bitsFrom, Nat.testBit_or, Nat.testBit_shiftLeft, ih, Nat.pow_succ]
    clear ih
    by_cases h : 2 ^ levels ≤ i
    · rw [show start + 2 ^ levels + (i - 2 ^ levels) = start + i by omega]; grind only
    · grind only

def Cone.table (C : Cone) (points : Array Point) (formula : Linear) : Nat :=
  bitsFrom (points[·]?.any (·.meets C formula)) ((points.size - 1).log2 + 1) 0

/-- Some place in the tables is that of her valuation. -/
theorem Cone.Has.place (h : C.Has v) {values : List Rat} (listed : (Class.listed values).Has C.goods v) :
    ∃ i worths, (C.points values)[i]? = some (C.pointOf worths) ∧ (∀ mask, v (setOf mask) = ofRat (worths mask)) ∧
      ∀ formula, setOf (C.table (C.points values) formula) i ↔ formula.Holds (C.point v) := by
  obtain ⟨value, -, rfl, listed⟩ := listed
  obtain ⟨row, mem, length, same⟩ := mem_rowsFrom (sorted := C.sorted) listed fun sorted g hg => by
    have := h.sorted sorted (g + 1) hg g (by omega)
    rwa [worth_single hg, worth_single (by omega)] at this
  obtain ⟨i, hi, rfl⟩ := List.getElem_of_mem mem
  have agree := additiveWorth_eq (value := value) fun g hg => same g (Nat.lt_of_lt_of_eq hg length)
  rw [length] at agree
  refine ⟨i, _, by simp [Cone.points, hi], agree, fun formula => ?_⟩
  have : i < 2 ^ (((rowsFrom values C.sorted C.goods).length - 1).log2 + 1) := Nat.lt_of_le_of_lt (by omega) Nat.lt_log2_self
  rw [← Point.meets_iff agree]
  simp [setOf, Cone.table, testBit_bitsFrom, Cone.points, hi, this]

end GroupMms.General
