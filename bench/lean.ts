import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildVerify, VERIFY } from '../dist/base/runtime/lean.js';
import { exportProof, search, type SearchOptions } from '../dist/index.js';
import { isInstalled } from './process.js';
import { type Row, seconds, times } from './report.js';

const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

const ROUNDS = 3;
/** The verified checker may take this many times as long as the one in TypeScript. */
const SLOWER = 5;

const CERTIFICATES = [
  { name: '(1,1,1) with 9 goods', file: 'models/1-1-1-goods-9.jsonl.gz' },
  { name: '(2,2,2)', file: 'models/2-2-2.jsonl.gz' },
  { name: '(2,1,1)', file: 'results/atlas/2-1-1_any-goods_1-over-2.jsonl.gz' },
  { name: '(14,1), counted', file: 'results/atlas/14-1_any-goods_2-over-5.jsonl.gz' },
  { name: '(5,1,1), EF1', file: 'results/notions/ef1/5-1-1_5-goods.jsonl.gz' },
  { name: '(9,1,1), EF1, binary', file: 'results/notions/ef1-binary/9-1-1_5-goods.jsonl.gz' },
  { name: '(2,2), chores', file: 'results/notions/chores/2-2_any-goods.jsonl.gz' },
  { name: '(5,1), EF1, monotone', file: 'results/set-functions/ef1_5-1_6-goods.jsonl.gz' },
  { name: '(1,1), submodular, by cells', file: 'results/set-functions/submodular_1-1_any-goods.jsonl.gz' },
  { name: '(1,1), no truthful mechanism', file: 'examples/truthfulness/1-1_4-goods.jsonl' },
];

/** No file of these kinds ships, so `search` writes one. */
const SEARCHED: readonly (SearchOptions & { name: string })[] = [
  { name: '(1,1,1), PMMS, with exchanges', groups: '1,1,1', goods: 6, notion: 'pmms' },
  { name: '(3,3), a quota of 2', groups: '3,3', goods: 8, quota: 2, below: '1/2' },
  {
    name: '(any,any), binary',
    groups: 'any,any',
    goods: 8,
    values: '0,1',
    quota: '2/3',
    notion: 'v(own) > 0 or share = 0',
  },
  { name: '(any,any), EF1, values 0 to 2', groups: 'any,any', goods: 8, values: '0,1,2', quota: '1/2', notion: 'ef1' },
  { name: '(any,any), real values', groups: 'any,any', goods: 5, quota: '1/2', notion: 'mms(1/2)' },
];

/** The CPU time of a whole process, which must succeed. */
function cpuTime(command: readonly string[]): number {
  const { status, stderr } = spawnSync('bash', ['-c', 'TIMEFORMAT="%U %S"; time "$@"', 'bash', ...command], {
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C' },
  });
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${stderr}`);
  const [user, system] = stderr.trim().split(/\s+/).slice(-2).map(Number);
  return user + system;
}

function compare(name: string, path: string): Row {
  let [inLean, inTypeScript] = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    inLean = Math.min(inLean, cpuTime([VERIFY, path]));
    inTypeScript = Math.min(inTypeScript, cpuTime([process.execPath, inProject('dist/cli/main.js'), 'check', path]));
  }
  return {
    name: `verify against check, on ${name}`,
    measured: `${seconds(inLean)} against ${seconds(inTypeScript)}: ${times(inLean / inTypeScript)}`,
    target: `at most ${SLOWER}x`,
    met: inLean <= SLOWER * inTypeScript,
  };
}

/** Both checkers on the same whole, unzipped certificates. Each time is the best of three, in CPU time. */
export default async function run(folder: string): Promise<Row[]> {
  if (!isInstalled('lake')) return [{ name: 'verify against check', measured: 'not run, as Lean is missing' }];
  await buildVerify(new AbortController().signal, console.error);
  const rows: Row[] = [];
  for (const { name, file } of CERTIFICATES) {
    const path = join(folder, 'proof.jsonl');
    const whole = await exportProof(inProject(file), { format: 'certificate' });
    if (whole.status !== 'exported') throw new Error(whole.reason);
    writeFileSync(path, whole.text);
    rows.push(compare(name, path));
  }
  for (const [at, { name, ...options }] of SEARCHED.entries()) {
    const certificate = join(folder, `${at}.jsonl`);
    await search({ ...options, certificate, jobs: 1 });
    rows.push(compare(name, certificate));
  }
  return rows;
}
