import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type NotionQuestion, notionScript } from './notions-textbook.js';
import { cpuTimed, expectAnswer, isInstalled, MAIN } from './process.js';
import { geometricMean, type Row, seconds, times } from './report.js';

/** Of CPU time, for both sides. A time-out counts at the limit, so the mean is also given for a shorter one. */
const LIMIT = 100;
const SHORT_LIMIT = 30;
/** A question counts if z3 needs this long. */
const HARD = 10;
const TARGET = 30;

/** Chosen by z3's times alone. */
const LARGE: readonly NotionQuestion[] = [
  { groups: [2, 2], goods: 9, notion: 'ef1' },
  { groups: [2, 2, 1], goods: 7, notion: 'ef1' },
  { groups: [2, 2, 2], goods: 8, notion: 'ef1' },
  { groups: [3, 3], goods: 9, notion: 'ef2' },
  { groups: [1, 1, 1], goods: 6, notion: 'efx' },
  { groups: [2, 1, 1], goods: 9, notion: 'efx' },
  { groups: [2, 2, 2], goods: 9, notion: 'prop1' },
  { groups: [5, 1], goods: 7, notion: 'ef1', binary: true },
  { groups: [4, 2], goods: 9, notion: 'ef1', binary: true },
  { groups: [2, 1], goods: 8, chores: true, above: '4/3' },
  { groups: [2, 2], goods: 7, chores: true, above: '3/2' },
  { groups: [2, 2, 1], goods: 6, chores: true, above: '4/3' },
  { groups: [3, 3], goods: 7, parts: 3, below: '1' },
];

const SMALL: readonly NotionQuestion[] = [
  { groups: [2, 2], goods: 7, notion: 'ef1' },
  { groups: [2, 2, 2], goods: 5, notion: 'ef1' },
  { groups: [6, 1], goods: 4, notion: 'ef1', binary: true },
  { groups: [2, 1], goods: 4, notion: 'efx' },
  { groups: [2, 2, 2], goods: 6, notion: 'prop1' },
  { groups: [2, 1], goods: 7, parts: 3, below: '1' },
];

const flagsOf = (question: NotionQuestion): string[] =>
  Object.entries(question).flatMap(([name, value]) => (value === true ? [`--${name}`] : [`--${name}`, `${value}`]));

async function compare(
  question: NotionQuestion,
  folder: string,
): Promise<{ row: Row; baseline: number; ratio: number; shortRatio: number }> {
  const flags = flagsOf(question);
  const file = join(folder, 'question.smt2');
  writeFileSync(file, notionScript(question));
  const z3 = await cpuTimed('z3', [file], LIMIT);
  const own = await cpuTimed(process.execPath, [MAIN, 'search', ...flags, '--jobs', '1', '--json'], LIMIT);
  const status = own.timedOut ? 'unknown' : (JSON.parse(own.stdout) as { status: string }).status;
  const name = flags.join(' ');
  if (!z3.timedOut && !own.timedOut) expectAnswer(name, status, { sat: 'found', unsat: 'none' }[z3.stdout.trim()]);
  const ratio = z3.seconds / own.seconds;
  const against = `${z3.timedOut ? 'over ' : ''}${seconds(z3.seconds)}`;
  return {
    row: { name, measured: `${status}, ${seconds(own.seconds)} against ${against}: ${times(ratio)}` },
    baseline: z3.seconds,
    ratio,
    shortRatio: Math.min(z3.seconds, SHORT_LIMIT) / Math.min(own.seconds, SHORT_LIMIT),
  };
}

/** `search` under the other notions against native z3 on the textbook encoding, in CPU time. */
export default async function run(folder: string): Promise<Row[]> {
  if (!isInstalled('z3')) return [{ name: 'Skipped', measured: 'z3 is not installed' }];
  const results = [];
  for (const question of [...LARGE, ...SMALL]) results.push(await compare(question, folder));
  const hard = results.filter(({ baseline }) => baseline >= HARD);
  const mean = geometricMean(hard.map(({ ratio }) => ratio));
  return [
    ...results.map(({ row }) => row),
    {
      name: `Geometric mean over the ${hard.length} questions on which z3 needs ${HARD} s`,
      measured: times(mean),
      target: `${TARGET}x over at least 8`,
      met: mean >= TARGET && hard.length >= 8,
    },
    {
      name: `The same with a limit of ${SHORT_LIMIT} s`,
      measured: times(geometricMean(hard.map(({ shortRatio }) => shortRatio))),
    },
    { name: `Over all ${results.length}`, measured: times(geometricMean(results.map(({ ratio }) => ratio))) },
  ];
}
