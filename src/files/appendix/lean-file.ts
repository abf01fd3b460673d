// A certificate or a counterexample as a Lean file. The file holds a certificate's own lines, and
// lean/GroupMms/Embedding.lean reads them.

import { type Rational, toIntegers } from '../../base/math/rational.js';
import type { InstanceVerdict } from '../../checker/check-instance.js';
import type { Claim } from '../../checker/claim.js';
import type { FileValuation } from '../../checker/counterexample.js';
import { type Impossibility, isImpossibility } from '../../checker/lies.js';
import { GENERAL_METHODS, isPlain, NORMAL_FORM_METHODS } from '../../checker/setting.js';
import { impossibilityInWords, statementOf } from '../../checker/statement.js';
import { leanFraction, leanList, leanProblem } from './lean-terms.js';

/** The methods that the checker in `lean/` knows. */
export const LEAN_METHODS: readonly string[] = ['trivial', ...NORMAL_FORM_METHODS, ...GENERAL_METHODS, 'lies'];

/** The fields of a claim that Lean knows. Any other may change what is claimed. */
export const LEAN_FIELDS = [
  ...['groups', 'goods', 'ratio', 'strict', 'notion', 'parts', 'binary', 'chores', 'conditions', 'values', 'quotas'],
  ...['weights', 'assume', 'allowed', 'same', 'sameRanking', 'partial', 'anySize', 'mechanism'],
];

export const LEAN_ROUTES = ['kernel', 'native'] as const;
export type LeanRoute = (typeof LEAN_ROUTES)[number];

/** The kernel takes a minute or two, and some gigabytes, for a proof in normal form of this many characters. */
export const LONGEST_KERNEL_PROOF = 300_000;

/** The kernel is far slower on the general method, which computes in fractions, and on counts, which try all marks. */
export const LONGEST_SLOW_KERNEL_PROOF = 10_000;

/** Allocations times agents. */
export const LARGEST_KERNEL_INSTANCE = 1000;

export const NATIVE_NOTE = 'The proof uses `native_decide`, so it trusts Lean’s compiler as well as its kernel.';

/** It ends with more signs than follow any quotation mark in the text, so no text can end it. */
export function rawString(text: string): string {
  let signs = '#';
  while (text.includes(`"${signs}`)) signs += signs;
  return `r${signs}"\n${text}"${signs}`;
}

interface Theorem {
  name: string;
  words: string;
  proposition: string;
  proof: string;
  route: LeanRoute;
}

/** The file that defines each proposition. */
const STATEMENT_FILES: Record<string, string> = {
  Claim: 'Statement',
  RatioIs: 'Statement',
  AlwaysSolved: 'Problem',
  Shows: 'Problem',
  SolvedAtAnySize: 'AnySize',
  NoMechanism: 'Mechanism',
};

function fileOf({ name, words, proposition, proof, route }: Theorem): string {
  const [defined] = proposition.split(' ', 1);
  return [
    '-- In the folder lean/ of group-mms: lake build GroupMms.Embedding && lake env lean FILE',
    `-- GroupMms/${STATEMENT_FILES[defined]}.lean defines \`${defined}\`.`,
    'import GroupMms.Embedding',
    'open GroupMms',
    'set_option maxHeartbeats 0',
    '',
    // These two pairs of signs would end the comment, or begin one inside it.
    `/-- ${words.replace(/-(?=\/)|\/(?=-)/g, '$& ')}`,
    `${route === 'kernel' ? 'Lean’s kernel alone checks the proof.' : NATIVE_NOTE} -/`,
    `theorem ${name} : ${proposition} :=`,
    `  ${proof}`,
    '',
    `#print axioms ${name}`,
    '',
  ].join('\n');
}

/** Whether Lean states the claim as a `Claim`. Plain shares by the general method are a problem like any other. */
export const isPlainInLean = (claim: Claim, method: string): boolean =>
  isPlain(claim) && !GENERAL_METHODS.some((name) => name === method);

/** A proof from a whole certificate. `sound` is the theorem that its checker is sound, and `reader` reads its text. */
function wholeProof(lines: readonly string[], route: LeanRoute, sound: string, reader: string): string {
  const text = rawString(lines.join(''));
  return route === 'kernel' ? `problem_certificate% ${text}` : `${sound} (${reader} ${text}) (by native_decide)`;
}

function impossibilityFile(claim: Impossibility, lines: readonly string[], route: LeanRoute): string {
  const { groups, goods, ratio, strict } = claim;
  return fileOf({
    name: 'impossibility',
    words: impossibilityInWords(claim),
    proposition: `NoMechanism ${leanProblem(claim, groups)} ${goods} ${leanFraction(ratio)} ${strict}`,
    proof: wholeProof(lines, route, 'Lies.check_sound', 'Lies.readProof'),
    route,
  });
}

/** `lines` are those of the certificate, each with its end. */
export function leanFile(claim: Claim, method: string, lines: readonly string[], route: LeanRoute): string {
  if (isImpossibility(claim)) return impossibilityFile(claim, lines, route);
  const { groups, goods, ratio, strict, conditions, anySize } = claim;
  const theorem = { name: 'guarantee', words: statementOf(claim), route };
  if (isPlainInLean(claim, method)) {
    const text = rawString(lines.slice(1).join(''));
    return fileOf({
      ...theorem,
      proposition: `Claim ${leanList(groups)} ${goods === null ? 'none' : `(some ${goods})`} ${ratio.num} ${ratio.den} ${strict}`,
      proof: route === 'kernel' ? `certificate% ${text}` : `check_sound (readProof ${text}) (by native_decide)`,
    });
  }
  const count = goods === null ? '.any' : `(.${conditions ? 'upTo' : 'exactly'} ${goods})`;
  const problem = leanProblem(claim, groups);
  const solved = anySize ? `SolvedAtAnySize ${problem} ${leanList(anySize)}` : `AlwaysSolved ${problem}`;
  const sound = anySize ? 'General.checkAnySize_sound' : 'General.check_sound';
  return fileOf({
    ...theorem,
    proposition: `${solved} ${count} ${leanFraction(ratio)} ${strict}`,
    proof: wholeProof(lines, route, sound, 'General.readProof'),
  });
}

const listing = (row: FileValuation): string =>
  Array.isArray(row)
    ? `.singles ${leanList(row.map(leanFraction))}`
    : `.bundles ${leanList(row.bundles.map(leanFraction))}`;

/** The values are those of a counterexample file with this verdict. */
export function leanInstanceFile(verdict: InstanceVerdict, values: FileValuation[][], route: LeanRoute): string {
  const { claim, statement, instance } = verdict;
  const { groups, goods, ratio } = instance;
  const theorem = { name: 'counterexample', words: statement, route };
  const decided = route === 'kernel' ? '(by decide +kernel)' : '(by native_decide)';
  if (!claim) {
    const wholeRow = (row: FileValuation): string => leanList(toIntegers(row as Rational[]).integers);
    const table = leanList(values.map((members) => leanList(members.map(wholeRow))));
    const best = ratio ? `(some (${ratio.num}, ${ratio.den}))` : 'none';
    return fileOf({
      ...theorem,
      proposition: `RatioIs ${table} ${goods} ${best}`,
      proof: `checkRatio_sound ${decided}`,
    });
  }
  const finding = ratio ? `(.best ${leanFraction(ratio)})` : claim.notion === 'mms' ? '.alwaysSolved' : '.neverSolved';
  return fileOf({
    ...theorem,
    proposition: `Shows ${leanProblem(claim, groups)} ${goods} ${leanList(values.flat().map(listing))} ${finding}`,
    proof: `Instance.shows_sound (I := ⟨_, _, _⟩) ${decided}`,
  });
}
