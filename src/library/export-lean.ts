import { InputError } from '../base/errors.js';
import { checkInstance } from '../checker/check-instance.js';
import { parseExactly, readValuations } from '../checker/counterexample.js';
import { parseLine, startsCertificate } from '../checker/file.js';
import { claimsImpossibility, readImpossibility } from '../checker/lies.js';
import { readAnyClaim } from '../checker/read-claim.js';
import { GENERAL_METHODS } from '../checker/setting.js';
import {
  LARGEST_KERNEL_INSTANCE,
  LEAN_FIELDS,
  LEAN_METHODS,
  leanFile,
  leanInstanceFile,
  type LeanRoute,
  LONGEST_KERNEL_PROOF,
  LONGEST_SLOW_KERNEL_PROOF,
  NATIVE_NOTE,
} from '../files/appendix/lean-file.js';
import { plainText } from './check-lean.js';

/** Lean holds a file's text many times over. */
const LONGEST_PROOF = 200_000_000;

interface Settings {
  route?: LeanRoute;
  onWarning?: (line: string) => void;
}

function routeFor(isSmall: boolean, { route = isSmall ? 'kernel' : 'native', onWarning }: Settings): LeanRoute {
  if (route === 'native') onWarning?.(NATIVE_NOTE);
  return route;
}

function instanceToLean(text: string, name: string, settings: Settings): string {
  const verdict = checkInstance(text, () => {
    throw new InputError(`${name}: Lean tries every allocation, and this instance has too many`);
  });
  const values = readValuations(parseExactly(text));
  const size = values.length ** verdict.instance.goods * values.flat().length;
  return leanInstanceFile(verdict, values, routeFor(size <= LARGEST_KERNEL_INSTANCE, settings));
}

function certificateToLean(lines: string[], name: string, settings: Settings): string {
  const head = parseLine(lines[0]);
  const unknown = Object.keys(head.claim as object).find((field) => !LEAN_FIELDS.includes(field));
  if (unknown) throw new InputError(`${name}: Lean does not cover claims with "${unknown}"`);
  const method = String(parseLine(lines[1]).method);
  if (!LEAN_METHODS.includes(method))
    throw new InputError(
      `${name}: Lean does not cover the method ${method}; have bound or search prove the claim again`,
    );
  const isSlow =
    [...GENERAL_METHODS, 'lies'].includes(method) || lines.some((line) => 'counted' in Object(parseLine(line).case));
  const longest = isSlow ? LONGEST_SLOW_KERNEL_PROOF : LONGEST_KERNEL_PROOF;
  const length = lines.slice(1).reduce((sum, line) => sum + line.length, 0);
  const claim = claimsImpossibility(head) ? readImpossibility(head) : readAnyClaim(head);
  return leanFile(claim, method, lines, routeFor(length <= longest, settings));
}

/** The Lean file for a certificate or a counterexample that the checker has accepted. `name` is for messages. */
export async function exportToLean(path: string, name: string, settings: Settings): Promise<string> {
  let text = '';
  for await (const part of plainText(path)) {
    text += part;
    if (text.length > LONGEST_PROOF) throw new InputError(`${name}: too large for a Lean file; use check --lean`);
  }
  const lines = text.split('\n').flatMap((line) => (line.trim() ? [`${line.trim()}\n`] : []));
  return startsCertificate(lines[0]) ? certificateToLean(lines, name, settings) : instanceToLean(text, name, settings);
}
