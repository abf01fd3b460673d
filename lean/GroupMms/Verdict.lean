import GroupMms.Checker.Check
import GroupMms.Reader.Lies
import GroupMms.Reader.Instance

/-!
# The verdict on a file

An accepting verdict carries the proof of its claim, so `verify` cannot accept without one.
-/

namespace GroupMms

/-- What a file says. -/
inductive Content where
  /-- `lines` are those of the proof, from the method on. -/
  | certificate (claimed : Claimed) (lines : List (Nat × ByteArray))
  | counterexample (claimed : ClaimedInstance)
  | problem (claimed : ClaimedProblem) (lines : List (Nat × ByteArray))
  | anySize (claimed : ClaimedProblem) (groups : List Nat) (lines : List (Nat × ByteArray))
  | impossibility (claimed : Lies.Claimed) (lines : List (Nat × ByteArray))
  | finding (inst : Instance) (finding : Finding)

def Content.Holds : Content → Prop
  | .certificate c _ => Claim c.sizes c.goods c.num c.den c.strict
  | .counterexample c => RatioIs c.table c.goods c.ratio
  | .problem c _ => AlwaysSolved c.problem c.goods c.ratio c.strict
  | .anySize c groups _ => SolvedAtAnySize c.problem groups c.goods c.ratio c.strict
  | .impossibility T _ => NoMechanism T.problem T.goods T.ratio T.strict
  | .finding I found => Shows I.problem I.goods I.rows found

inductive Failure where
  | refused (reason : String)
  | notCovered (reason : String)

instance : MonadLift Outcome (Except Failure) := ⟨Except.mapError .refused⟩

def covered (condition : Bool) (reason : String) : Except Failure Unit :=
  if condition then .ok () else .error (.notCovered reason)

/-- A certificate's first line is an object by itself, with a claim about groups. -/
def startsCertificate (line : Fields) : Bool :=
  (line.lookup "groups").isNone &&
    (line.lookup "claim").any (·.fields.toOption.any fun claim => (claim.lookup "groups").isSome)

/-- The fields of the claim. One that is not known here, in the claim or beside it, may change what is claimed. -/
def knownClaim (file : Fields) (besideClaim inClaim : List String) : Except Failure Fields := do
  let claim ← (← file.get "claim").fields
  covered (file.all (besideClaim.contains ·.1) && claim.all ((termFields claim ++ inClaim).contains ·.1))
    "the claim has an unknown field, so it may be about another problem"
  return claim

def readCertificate (number : Nat) (line : Fields) (lines : List (Nat × ByteArray)) : Except Failure Content := do
  let claim ← knownClaim line firstLineFields ("mechanism" :: claimFields)
  if (claim.lookup "mechanism").isSome then
    let T ← onLine number (Lies.readClaim line)
    covered T.isCovered "the conditions are not plainly monotone in alpha"
    covered (!T.problem.values.isSetFunction || T.goods ≤ 8) "the instance is too large to enumerate"
    return .impossibility T lines
  let fieldOf (name : String) (line : Nat × ByteArray) := (readLine line.2).toOption >>= List.lookup name
  let method := if let some (.string name) := lines.head? >>= fieldOf "method" then some name else none
  let general := ["inequalities", "binary", "tables", "cells"]
  let content : Content ← onLine number <| if (termFields claim).isEmpty && !method.any general.contains
    then (.certificate · lines) <$> readClaim line else (fun c => c.anySize.elim (.problem c lines) (.anySize c · lines)) <$> General.readClaim line
  covered (method.all (["trivial", "partitions", "supports", "marks", "ranking", "lies"] ++ general).contains) "the method is none that Lean knows"
  return content

def readCounterexample (file : Fields) : Except Failure Content := do
  let claim ← knownClaim file instanceFields ["ratio", "exists"]
  let values ← readValues file
  covered values.plainNames "the names of the goods would need Unicode normalisation"
  let (m, agents) := (values.goods, values.groups.flatten.length)
  let fits (work : Unit → Nat) := covered (m ≤ 64 && work () * agents ≤ 30000000) "the instance is too large to enumerate"
  if (termFields claim).isEmpty then
    claim.only ["ratio"]
    let claimed ← readInstance claim values
    fits fun _ => values.groups.length ^ m
    return .counterexample claimed
  let (I, finding) ← readFinding claim values
  let P := I.problem
  demand P.isLinear "alpha may not stand in a divisor, in a count, or in both factors of a product"
  let parts := ((General.cellCounts P ⟨0, 0⟩).map (min m)).foldl max (P.sizes.length + P.mayLeave.toNat)
  fits fun _ => max (parts ^ m * (m + 1)) (if P.values.isSetFunction then 4 ^ m else 0)
  covered (I.isCovered finding) "the conditions are not plainly monotone in alpha"
  return .finding I finding

def readContent (bytes : ByteArray) : Except Failure Content := do
  covered (Json.peek bytes 0 != '\x1f') "the file is gzipped, so unzip it first"
  covered (Json.peek bytes 0 < '\xfe') "the file is in UTF-16, so convert it to UTF-8 first"
  let bytes := if bytes.extract 0 3 == "\uFEFF".toUTF8 then bytes.extract 3 bytes.size else bytes
  let (number, first) :: lines := (linesOf bytes).toList | throw (.refused "the file is empty")
  if let some line := (readLine first).toOption.filter startsCertificate then return ← readCertificate number line lines
  demand (bytes.size ≤ 4 * 2 ^ 20) "not a certificate, and over 4 MB"
  let json ← found (Json.parse bytes) "this is neither a certificate nor a counterexample: it is not valid JSON"
  readCounterexample (← json.fields)

def Content.verify : (content : Content) → Outcome (PLift content.Holds)
  | .certificate c lines => do
    let proof ← readProofLines false lines
    match ok : checkProof c.sizes c.goods c.num c.den c.strict proof with
    | .ok () => return ⟨checkProof_sound ok⟩
    | .error reason => throw reason
  | .counterexample c =>
    if ok : checkRatio c.table c.goods c.ratio then return ⟨checkRatio_sound ok⟩
    else throw "the instance does not have the ratio that it claims"
  | .problem c lines => do
    let proof ← General.readProofLines c lines
    match ok : General.checkProof c.problem c.goods c.ratio c.strict proof with
    | .ok () => return ⟨General.checkProof_sound ok⟩
    | .error reason => throw reason
  | .anySize c groups lines => do
    let proof ← General.readProofLines c lines
    match ok : General.checkAnySize c.problem groups c.goods c.ratio c.strict proof with
    | .ok () => return ⟨General.checkAnySize_sound proof (ok ▸ rfl)⟩
    | .error reason => throw reason
  | .impossibility T lines => do
    let proof ← Lies.readProofLines T.toTask lines
    match ok : Lies.check T.problem T.goods T.ratio T.strict proof with
    | .ok () => return ⟨Lies.check_sound proof (ok ▸ rfl)⟩
    | .error reason => throw reason
  | .finding I found =>
    if ok : I.shows found then return ⟨I.shows_sound ok⟩
    else throw (if I.isAdmitted then "the instance is not as its claim says" else "the problem leaves these valuations out")

end GroupMms
