import GroupMms.Checker.Atoms
import GroupMms.Reductions.Supports

/-!
# The clauses that a step states

The clauses of `menu`, `partition`, `supports`, `count` and `conflict`, in the order of
docs/certificates.md, each family with the proof that it is true in a counterexample.
-/

namespace GroupMms
open List (range)

/-- The goods that have this label, as bits. -/
def bundleOf (label : Nat) : List Nat → Nat
  | [] => 0
  | first :: rest => Nat.add (Nat.mul 2 (bundleOf label rest)) (bif Nat.beq first label then 1 else 0)

theorem testBit_bundleOf {label g : Nat} {labels : List Nat} :
    (bundleOf label labels).testBit g ↔ labels[g]? = some label := by
  induction labels generalizing g with
  | nil => simp [bundleOf]
  | cons first rest ih =>
    simp only [bundleOf, Nat.add_eq, Nat.mul_eq, cond_eq_ite, Nat.beq_eq]
    cases g with
    | zero => simp only [Nat.testBit_zero]; grind
    | succ g => rw [Nat.testBit_succ, List.getElem?_cons_succ, ← ih]; grind

/-- The sublists of this length, in lexicographic order. -/
def choose : List Nat → Nat → List (List Nat)
  | _, 0 => [[]]
  | [], _ + 1 => []
  | x :: rest, size + 1 =>
    if rest.length < size then [] else (choose rest size).map (x :: ·) ++ choose rest (size + 1)

theorem mem_choose {xs ys : List Nat} {size : Nat} (mem : ys ∈ choose xs size) :
    ys.Sublist xs ∧ ys.length = size := by
  fun_induction choose xs size generalizing ys <;> grind

theorem choose_complete {xs ys : List Nat} (sub : ys.Sublist xs) : ys ∈ choose xs ys.length := by
  induction sub with
  | slnil => simp [choose]
  | @cons ys _ _ sub ih => have := sub.length_le; cases ys <;> grind [choose]
  | cons_cons _ sub ih => have := sub.length_le; grind [choose]

theorem length_le_count {m : Nat} {S : Nat → Prop} {ys : List Nat} (sub : ys.Sublist (range m))
    (all : ∀ g ∈ ys, S g) : ys.length ≤ count m S := by
  classical
  rw [count_eq_countP, ← List.countP_eq_length (p := (S ·)) |>.mpr (by simpa using all)]
  exact sub.countP_le

namespace Rules

/-- For chores, a rejection names those that her group is spared. -/
def menu (S : Panel) (labels served : List Nat) : List (Bool × Atom) :=
  served.map fun i => (true, .rejects i
    (bif S.chores then without (2 ^ labels.length - 1) (bundleOf (S.group i) labels) else bundleOf (S.group i) labels))

/-- No group has more members who are not served than it can spare. -/
def meetQuotas (S : Panel) (served : List Nat) : Bool :=
  (range S.groups).all fun j => (range S.agents).countP (fun i => S.group i = j ∧ i ∉ served) ≤ S.slack j

def partitionAtoms (m k i : Nat) : List Atom := (range m).flatMap fun g => (range k).map (.holds i g)

def partition (m k i : Nat) : List (List (Bool × Atom)) :=
  ((range m).flatMap fun g =>
    (range k).map (fun b => (true, .holds i g b)) ::
    (choose (range k) 2).map (·.map fun b => (false, .holds i g b)) ++
    (range (k - 1)).map fun b => (false, .holds i g (b + 1)) :: (range g).map fun h => (true, .holds i h b)) ++
  [(range m).map fun g => (true, .holds i g (k - 1))]

def supports (m k i : Nat) : List (List (Bool × Atom)) :=
  (choose (range m) (m - k + 1)).map (·.map fun g => (false, .small i g)) ++
  (choose (range m) (k + 1)).map (·.map fun g => (true, .small i g))

def countAtoms (m k i : Nat) : List Atom := (range (m + 1)).flatMap fun g => (range (k + 2)).map (.fewer i g)

def count (m k i : Nat) : List (List (Bool × Atom)) :=
  (range (m + 1)).map (fun g => [(false, .fewer i g 0)]) ++
  (range (k + 1)).map (fun b => [(true, .fewer i 0 (b + 1))]) ++
  ((range m).flatMap fun g => (range (k + 1)).flatMap fun b =>
    [[(false, .fewer i (g + 1) (b + 1)), (true, .fewer i g (b + 1))],
     [(false, .fewer i (g + 1) (b + 1)), (true, .fewer i g b), (true, .small i g)],
     [(true, .fewer i (g + 1) (b + 1)), (false, .fewer i g b)],
     [(true, .fewer i (g + 1) (b + 1)), (false, .fewer i g (b + 1)), (false, .small i g)]]) ++
  [[(true, .fewer i m (k + 1))]]

def conflict (m k p q : Nat) (capped : List Nat) : List (List (Bool × Atom)) :=
  (capped.flatMap fun i =>
    [[(false, .conflict i p q), (false, .small i p), (false, .small i q)],
     [(false, .conflict i p q), (true, .fewer i m k), (false, .small i p)],
     [(false, .conflict i p q), (true, .fewer i m k), (false, .small i q)]]) ++
  [capped.map fun i => (true, .conflict i p q)]

variable {K : Type} [OrderedField K] {F : Frame} {v : Nat → Nat → K} {i : Nat}

theorem entails_map {α : Type} {xs : List α} {sign : Bool} {atom : α → Atom} :
    F.Entails v (xs.map fun x => (sign, atom x)) ↔ ∃ x ∈ xs, (F.Says v (atom x) ↔ sign) := by
  simp only [Frame.Entails, List.mem_map]; grind

theorem entails_cons {literal : Bool × Atom} {rest : List (Bool × Atom)} :
    F.Entails v (literal :: rest) ↔ (F.Says v literal.2 ↔ literal.1) ∨ F.Entails v rest := by
  simp only [Frame.Entails, List.mem_cons, exists_eq_or_imp]

theorem entails_nil : F.Entails v [] ↔ False := by simp [Frame.Entails]

theorem menu_sound (h : F.Has v) (reduced : F.Reduced K) {labels : List Nat} (length : labels.length = F.goods)
    (below : ∀ label ∈ labels, label < F.setting.groups) {served : Option (List Nat)} (enough : served.all (meetQuotas F.setting)) :
    F.Entails v (menu F.setting labels (served.getD (range F.setting.agents))) := by
  obtain ⟨j, many⟩ := h.blocks (labels.getD · 0) fun g hg => below _ (by simp [length, hg])
  have few : GroupMms.count F.setting.agents (fun i => F.setting.group i = j ∧ i ∉ served.getD (range F.setting.agents)) ≤ F.setting.slack j := by
    obtain ⟨i, hi, rfl, -⟩ := exists_of_count_pos (Nat.zero_lt_of_lt many)
    cases served
    · rw [count_none (by simp +contextual)]; omega
    · rw [count_eq_countP]; exact of_decide_eq_true (List.all_eq_true.mp enough _ (List.mem_range.mpr (reduced.groups i hi)))
  obtain ⟨i, -, ⟨same, rejects⟩, listed⟩ := exists_of_count_lt (Nat.lt_of_le_of_lt few many)
  refine entails_map.mpr ⟨i, Classical.byContradiction fun h => listed ⟨same, h⟩, iff_of_true ?_ rfl⟩
  rwa [Frame.Says, worth_congr (T := fun g => F.setting.Sees i (labels.getD g 0)) fun g hg => by
    unfold Panel.Sees; cases F.setting.chores <;> simp [testBit_without, ← Bool.not_eq_true, testBit_bundleOf, length, hg]]

theorem partition_sound (h : F.Has v) (pos : 0 < F.setting.parts) (hi : i < F.setting.agents)
    (exact : F.setting.kind i = .exact) : ∀ clause ∈ partition F.goods F.setting.parts i, F.Entails v clause := by
  have ⟨⟨divides, worthy⟩, ordered⟩ := h.partition hi exact
  simp only [partition, List.forall_mem_append, List.forall_mem_flatMap, List.forall_mem_cons,
    List.forall_mem_map, entails_cons, entails_map, Frame.Says, List.mem_range]
  refine ⟨fun g hg => ⟨⟨⟨_, divides g hg, by simp⟩, fun pair mem => ?_⟩, fun b _ => ?_⟩, ?_, by simp⟩
  · obtain ⟨sub, length⟩ := mem_choose mem
    match pair, length, sub.nodup List.nodup_range with
    | [a, b], _, differ => simp at differ ⊢; omega
  · have := ordered g hg b; grind only
  · obtain ⟨g, hg, mem, -⟩ := exists_of_worth_pos
      (Std.lt_of_lt_of_le Lean.Grind.OrderedRing.zero_lt_one (worthy (F.setting.parts - 1) (by omega)))
    exact ⟨g, hg, by simp [mem]⟩

theorem supports_sound (h : F.Has v) (hi : i < F.setting.agents) (capped : F.setting.kind i = .capped)
    (zero : (F.setting.agent i).num = 0) : ∀ clause ∈ supports F.goods F.setting.parts i, F.Entails v clause := by
  have marks : GroupMms.count _ _ = F.setting.parts := (capped ▸ h.fits i hi : (F.setting.agent i).Fits _ _ .capped).marks_eq zero
  have all := count_split F.goods (fun _ => True) fun g => (F.setting.agent i).Accepts (v i g)
  rw [count_all fun _ _ => trivial] at all
  simp only [true_and] at all
  simp only [supports, List.forall_mem_append, List.forall_mem_map, entails_map]
  refine ⟨fun goods mem => ?_, fun goods mem => ?_⟩ <;> obtain ⟨sub, length⟩ := mem_choose mem <;>
    refine Classical.byContradiction fun none => ?_ <;>
    have says (g) (mem : g ∈ goods) := F.says_small (v := v) (i := i) (List.mem_range.mp (sub.subset mem))
  · have := length_le_count (S := fun g => ¬ (F.setting.agent i).Accepts (v i g)) sub (by grind only); omega
  · have := length_le_count (S := fun g => (F.setting.agent i).Accepts (v i g)) sub (by grind only); omega

theorem count_sound (h : F.Has v) (hi : i < F.setting.agents) (capped : F.setting.kind i = .capped) :
    ∀ clause ∈ count F.goods F.setting.parts i, F.Entails v clause := by
  have most : _ ≤ F.setting.parts := (capped ▸ h.fits i hi : (F.setting.agent i).Fits _ _ .capped).2.2
  simp only [count, List.forall_mem_append, List.forall_mem_flatMap, List.forall_mem_cons,
    List.forall_mem_map, entails_cons, entails_nil, List.mem_range]
  refine ⟨⟨⟨by simp [Frame.Says], by simp [Frame.Says, Setting.marks]⟩, fun g hg b _ => ?_⟩,
    by simp [Frame.Says]; omega⟩
  simp only [F.says_small hg]
  by_cases mark : (F.setting.agent i).Accepts (v i g) <;> simp [Frame.Says, Setting.marks, count_succ, mark] <;> omega

/-- Some capped agent keeps two goods of one cell apart. -/
theorem _root_.GroupMms.Frame.Has.conflict (h : F.Has v) (reduced : F.Reduced K) (fewest : F.mode = .fewest) {p q : Nat}
    (hp : p < F.goods) (hq : q < F.goods) (differ : p ≠ q)
    (together : ∀ i < F.setting.agents, F.setting.kind i = .exact →
      ∃ row, F.fixed i = some row ∧ row.getD p 0 = row.getD q 0) :
    ∃ i < F.setting.agents, F.setting.kind i = .capped ∧ (F.setting.agent i).Conflict F.goods (v i) p q := by
  let P (i g) := ((F.fixed i).getD []).getD g 0
  have partitions : F.setting.Partitions F.goods v P := fun i hi exact => by
    obtain ⟨row, fixed, -⟩ := together i hi exact
    simpa only [P, fixed, Option.getD_some] using h.splits i row fixed
  have same (i) (hi : i < F.setting.agents) (exact : F.setting.kind i = .exact) : P i p = P i q := by
    obtain ⟨row, fixed, same⟩ := together i hi exact
    simpa only [P, fixed, Option.getD_some] using same
  have irreducible {p q} := h.irreducible (p := p) (q := q) reduced.valid (reduced.fewest fewest) partitions
  rcases Nat.lt_or_gt_of_ne differ with less | less
  · obtain ⟨i, hi, exact, apart⟩ | ⟨i, hi, capped, conflict⟩ := irreducible less hq
    · exact (apart (same i hi exact)).elim
    · exact ⟨i, hi, capped, conflict⟩
  · obtain ⟨i, hi, exact, apart⟩ | ⟨i, hi, capped, conflict⟩ := irreducible less hp
    · exact (apart (same i hi exact).symm).elim
    · exact ⟨i, hi, capped, conflict.imp And.symm (·.imp_right Or.symm)⟩

theorem conflict_sound (h : F.Has v) (reduced : F.Reduced K) (fewest : F.mode = .fewest) {p q : Nat}
    (hp : p < F.goods) (hq : q < F.goods) (differ : p ≠ q)
    (together : ∀ i < F.setting.agents, F.setting.kind i = .exact →
      ∃ row, F.fixed i = some row ∧ row.getD p 0 = row.getD q 0) :
    ∀ clause ∈ conflict F.goods F.setting.parts p q F.setting.cappedAgents, F.Entails v clause := by
  simp only [conflict, List.forall_mem_append, List.forall_mem_flatMap, List.forall_mem_cons,
    entails_cons, entails_nil, entails_map, F.says_small hp, F.says_small hq]
  refine ⟨fun i _ => by simp only [Frame.Says, Setting.Conflict]; grind only [List.not_mem_nil], ?_, by simp⟩
  obtain ⟨i, hi, capped, conflict⟩ := h.conflict reduced fewest hp hq differ together
  exact ⟨i, Panel.mem_cappedAgents.mpr ⟨hi, capped⟩, iff_of_true conflict trivial⟩

end Rules
end GroupMms
