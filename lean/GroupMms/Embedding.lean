import Lean.Elab.SyntheticMVars
import Lean.Elab.Deriving.ToExpr
import GroupMms.Verdict

/-!
# A certificate inside a Lean file

`certificate% "…"` is a proof of the claim at hand. It reads the lines of a certificate, from the method
on, while the file is elaborated, and has the kernel run the checker on the `Proof` that they hold.
`problem_certificate% "…"` takes a whole certificate about any other problem, or about mechanisms.
`certificate_file% "…"` does either with a gzipped file, named from the package's folder.
The kernel never sees the text, so nothing here is trusted.
-/

namespace GroupMms
open Lean

/-- Bare literals, which the kernel need not unfold. -/
local instance : ToExpr Nat := ⟨mkRawNatLit, mkConst ``Nat⟩

deriving instance ToExpr for Kind
deriving instance ToExpr for ScoreTree
deriving instance ToExpr for Tally
deriving instance ToExpr for Step
deriving instance ToExpr for Case
deriving instance ToExpr for Method
deriving instance ToExpr for Proof

local instance : ToExpr Rat := ⟨fun q => mkApp2 (mkConst ``mkRat) (toExpr q.num) (toExpr q.den), mkConst ``Rat⟩

deriving instance ToExpr for General.Linear
deriving instance ToExpr for General.RowKind
deriving instance ToExpr for General.ClassRow
deriving instance ToExpr for General.Premise
deriving instance ToExpr for General.ScoreTree
deriving instance ToExpr for General.Evidence
deriving instance ToExpr for General.Step
deriving instance ToExpr for General.Case
deriving instance ToExpr for General.Proof
deriving instance ToExpr for Listing
deriving instance ToExpr for Lies.Profile
deriving instance ToExpr for Lies.Step

theorem checked_none {check : Nat → Bool} : ∀ index < 0, check index = true := nofun

theorem checked_more {check : Nat → Bool} (count : Nat) (earlier : ∀ index < count, check index = true)
    (last : check count = true) : ∀ index < count + 1, check index = true :=
  Nat.forall_lt_succ_right.mpr ⟨earlier, last⟩

/-- Defines the proof under `name`, and elaborates a term that mentions it. -/
def elaborateWith {α : Type} [ToExpr α] (name : Name) (proof : α) (term : Term) (claim : Option Expr) : Elab.TermElabM Expr :=
  withOptions (maxRecDepth.set · 1000000 |> (maxHeartbeats.set · 0)) do
    addDecl <| .defnDecl { name, levelParams := [], type := toTypeExpr α, value := toExpr proof, hints := .abbrev, safety := .safe }
    Elab.Term.elabTermAndSynthesize term claim

/-- `sound` is the theorem that the checker of such proofs is sound. -/
def proveProblem {α : Type} [ToExpr α] (sound : Name) (proof : Outcome α) (claim : Option Expr) : Elab.TermElabM Expr := do
  let name ← mkAuxDeclName `certificate
  elaborateWith name (← ofExcept proof) (← `($(mkCIdent sound) $(mkCIdent name) (by decide +kernel))) claim

def proveByKernel (lines : List (Nat × ByteArray)) (claim : Option Expr) : Elab.TermElabM Expr := do
  let proof ← ofExcept (readProofLines false lines)
  let name ← mkAuxDeclName `certificate
  let last := (proof.cases.map (·.goods)).eraseDups.length - 1
  let checked ← (List.range (last + 1)).foldlM (init := ← `(checked_none)) fun earlier index =>
    `(checked_more $(quote index) $earlier (by decide +kernel))
  elaborateWith name proof (← `(checkPart_sound $(mkCIdent name) $(quote last) $checked)) claim

def proveWhole (text : String) (claim : Option Expr) : Elab.TermElabM Expr :=
  match readContent text.toUTF8 with
  | .ok (.certificate _ lines) => proveByKernel lines claim
  | .ok (.problem claimed lines) => proveProblem ``General.check_sound (General.readProofLines claimed lines) claim
  | .ok (.anySize claimed _ lines) => proveProblem ``General.checkAnySize_sound (General.readProofLines claimed lines) claim
  | .ok (.impossibility claimed lines) => proveProblem ``Lies.check_sound (Lies.readProofLines claimed.toTask lines) claim
  | .ok _ => throwError "this is no certificate"
  | .error (.refused reason) | .error (.notCovered reason) => throwError reason

elab "problem_certificate% " text:str : term <= claim => proveWhole text.getString claim

elab "certificate% " text:str : term <= claim => proveByKernel (linesOf text.getString.toUTF8).toList claim

elab "certificate_file% " path:str : term <= claim => do
  proveWhole (← IO.Process.run { cmd := "gzip", args := #["-dc", path.getString] }) claim

end GroupMms
