import GroupMms.General.Lies
import GroupMms.Reader.GeneralProof

/-! # Reading a certificate of impossibility -/

namespace GroupMms.Lies

structure Claimed extends Task where
  hasRatio : Bool

def readClaim (line : Fields) : Outcome Claimed := do
  let claim ← (← line.get "claim").fields
  demand (claim.lookup "mechanism" matches some (.string "none")) "\"mechanism\" must be \"none\""
  demand ((claim.lookup "same").isNone && (claim.lookup "sameRanking").isNone) "each agent must be free to report any valuation"
  let c ← General.readClaim (("claim", .object (claim.filter (·.1 != "mechanism"))) :: line)
  demand c.anySize.isNone "a mechanism is for groups of given sizes"
  let goods ← (← claim.get "goods").lessThan 17 "the number of goods"
  return ⟨⟨c.problem, goods, c.ratio, c.strict, #[]⟩, c.hasRatio⟩

def readProfile (T : Task) (line : Fields) : Outcome Profile := do
  line.only ["profile", "fair"]
  let groups ← (← line.get "profile").listOf (Json.listOf (Json.listOf Json.fraction))
  demand (groups.map (·.length) == T.problem.sizes) "a profile has the values of each member of each group"
  let fair ← (← line.get "fair").listOf (Json.listOf (Json.lessThan (T.problem.sizes.length + 1) "a group"))
  demand (fair.all (·.length == T.goods)) "an allocation has a group for each good"
  return ⟨groups.flatten.map .singles, fair⟩

/-- Reads the lines from the method on. -/
def readProofLines (T : Task) : List (Nat × ByteArray) → Outcome Proof
  | [] => throw "the file ends before its proof"
  | (_, first) :: lines => do
    let [("method", .string "lies")] ← readLine first | throw "a claim about mechanisms needs the method lies"
    let (profiles, steps) ← lines.foldlM (init := ((#[] : Array Profile), ([] : List Step))) fun (profiles, steps) (number, bytes) => onLine number do
      demand (!(steps matches Step.derive [] [] _ :: _)) "the proof goes on after its empty clause"
      let line ← readLine bytes
      if (line.lookup "profile").isSome then
        let step := Step.profile profiles.size
        return (profiles.push (← readProfile T line), step :: steps)
      if let [("lie", pair)] := line then return (profiles, Function.uncurry .lie (← pair.pair) :: steps)
      let .derive positive negative reasons ← readStep false line | throw "a step must be a profile, a lie or a derived clause"
      return (profiles, .derive positive negative reasons :: steps)
    demand (steps matches Step.derive [] [] _ :: _) "the file ends before the empty clause"
    return (profiles.toList, steps.reverse)

/-- The proof in the text of a whole certificate. A text that is none gives a proof that is refused. -/
def readProof (text : String) : Proof :=
  match (linesOf text.toUTF8).toList with
  | [] => ([], [])
  | (_, first) :: lines => (readLine first >>= readClaim >>= (readProofLines ·.toTask lines)).toOption.getD ([], [])

end GroupMms.Lies
