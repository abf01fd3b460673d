// Checks every result that ships, or only the files that are named, and rewrites the record of the large outlines that
// the checker has accepted. src/library/known/check-record.ts says what reads the record. With --lean, a file must also
// pass the checker in Lean, which may leave out only an instance that is too large for it.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { gunzipSync } from 'node:zlib';
import { checkFile } from './dist/index.js';
import { CHECK_RECORD, digestOf, isOnRecord } from './dist/library/known/check-record.js';
import { omittedIn } from './dist/search/records/outline.js';
import { RESULT_ENDING } from './dist/search/records/result-files.js';

/** An outline that omits fewer clauses is derived in two seconds or so, and so in each run that uses it. */
const MANY_CLAUSES = 15_000;

const words = process.argv.slice(2);
const lean = words.includes('--lean');
const named = words.filter((word) => word !== '--lean').map((name) => resolve(name));
process.chdir(import.meta.dirname);
const shipped = ['models', 'counterexamples', 'results']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .filter((file) => RESULT_ENDING.test(file))
  .sort();
const stranger = named.find((path) => !shipped.some((file) => resolve(file) === path));
if (stranger) throw new Error(`${stranger} is no result that ships`);

/** With counts, the time goes into their trees and not into the derived clauses. */
function isLargeOutline(file) {
  const text = file.endsWith('.gz') ? gunzipSync(readFileSync(file)).toString() : '';
  return omittedIn(text) >= MANY_CLAUSES || text.includes('"tally"');
}

async function holds(file) {
  if (named.length > 0 && !named.includes(resolve(file))) return isOnRecord(file);
  const result = await checkFile(file, { lean });
  const valid = result.valid && (result.lean !== 'not covered' || result.kind === 'counterexample');
  const verdict = result.valid ? `valid${lean ? `; in Lean ${result.lean}` : ''}` : result.reason;
  process.stdout.write(`${file}: ${verdict}\n`);
  if (!valid) process.exitCode = 1;
  return valid;
}

let record = '';
for (const file of shipped) if ((await holds(file)) && isLargeOutline(file)) record += `${digestOf(file)}  ${file}\n`;
writeFileSync(CHECK_RECORD, record);
