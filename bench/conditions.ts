import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cpuTimed, expectAnswer, isInstalled, MAIN } from './process.js';
import { geometricMean, type Row, seconds, times } from './report.js';

/** The CPU seconds that each side has for a question. */
const LIMIT = 60;
/** A question counts towards the mean if z3 needs so many seconds. */
const HARD = 10;
const TARGET = 30;

/** What users ask: a quota, listed values, a restriction, a condition for some agents, weights, their own formula. */
const QUESTIONS = [
  ['--groups', '3,3', '--goods', '8', '--quota', '2', '--below', '1/2'],
  ['--groups', '2,2', '--goods', '10', '--notion', 'ef1', '--values', '0,1,2'],
  ['--groups', '2,2', '--goods', '9', '--notion', 'ef1', '--allowed', 'balanced'],
  ['--groups', '3,1', '--goods', '8', '--notion-for', '2=mms(1/2)', '--below', '1'],
  ['--groups', '2,1', '--goods', '7', '--notion', 'ef1 and mms', '--below', '2/3'],
  ['--groups', '2,2,2', '--goods', '7', '--notion', 'ef1', '--notion-for', '*.2=prop1'],
  ['--groups', '2,2', '--goods', '7', '--same-ranking', '1.1,1.2', '--same-ranking', '2.1,2.2', '--below', '2/3'],
  ['--groups', '2,2', '--goods', '9', '--notion', 'ef1', '--chores'],
];

async function compare(flags: readonly string[], folder: string): Promise<Row & { baseline: number; ratio: number }> {
  const [name, file] = [flags.join(' '), join(folder, 'question.smt2')];
  const exported = await cpuTimed(process.execPath, [MAIN, 'export', ...flags, '--format', 'smt2'], LIMIT);
  writeFileSync(file, exported.stdout);
  const z3 = await cpuTimed('z3', [file], LIMIT);
  const own = await cpuTimed(process.execPath, [MAIN, 'search', ...flags, '--jobs', '1', '--json'], LIMIT);
  const status = own.timedOut ? 'unknown' : (JSON.parse(own.stdout) as { status: string }).status;
  const [answer] = z3.stdout.split('\n');
  if (!z3.timedOut && !own.timedOut) expectAnswer(name, status, { sat: 'found', unsat: 'none' }[answer]);
  const ratio = z3.seconds / own.seconds;
  const against = `${z3.timedOut ? 'over ' : ''}${seconds(z3.seconds)}`;
  const measured = `${status}, ${seconds(own.seconds)} against ${against}: ${times(ratio)}`;
  return { name, measured, baseline: z3.seconds, ratio };
}

/** `search` under users' conditions against native z3 on the exported formula, in CPU time. */
export default async function run(folder: string): Promise<Row[]> {
  if (!isInstalled('z3')) return [{ name: 'Skipped', measured: 'z3 is not installed' }];
  const rows = [];
  for (const flags of QUESTIONS) rows.push(await compare(flags, folder));
  const hard = rows.filter(({ baseline }) => baseline >= HARD);
  const mean = geometricMean(hard.map(({ ratio }) => ratio));
  const name = `Geometric mean over the ${hard.length} questions on which z3 needs ${HARD} s`;
  const met = mean >= TARGET && hard.length === QUESTIONS.length;
  return [...rows, { name, measured: times(mean), target: `${TARGET}x over ${QUESTIONS.length}`, met }];
}
