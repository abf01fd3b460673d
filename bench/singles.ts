import { join } from 'node:path';
import { sum } from '../dist/base/math/arrays.js';
import { buildCommit, expectAnswer, MAIN, timed } from './process.js';
import { type Row, seconds, times } from './report.js';

const RELEASE = '4ff659b';
const COMMANDS = [
  ['search --groups 1,1,1 --goods 10 --below 39/40', 'none'],
  ['bound --groups 1,1,1 --goods 10', 'exact'],
];
/** The two take turns, so that a slow spell of the machine falls on both. */
const ROUNDS = 3;
const TARGET = 5;

async function secondsOf(main: string, words: string, status: string): Promise<number> {
  const timing = await timed(process.execPath, [main, ...words.split(' '), '--json'], 3600);
  expectAnswer(words, (JSON.parse(timing.stdout) as { status: string }).status, status);
  return timing.seconds;
}

/** Three single agents with ten goods, on all cores, against the released commit. */
export default async function run(folder: string): Promise<Row[]> {
  if (!buildCommit(RELEASE, folder))
    return [{ name: 'singles', measured: `skipped: commit ${RELEASE} could not be built` }];
  const rows: Row[] = [];
  for (const [words, status] of COMMANDS) {
    const own: number[] = [];
    const released: number[] = [];
    while (own.length < ROUNDS) {
      own.push(await secondsOf(MAIN, words, status));
      released.push(await secondsOf(join(folder, 'dist/cli/main.js'), words, status));
    }
    const ratio = sum(released) / sum(own);
    rows.push({
      name: words,
      measured: `${times(ratio)}: on average ${seconds(sum(own) / ROUNDS)} against ${seconds(sum(released) / ROUNDS)}`,
      target: `${TARGET}x commit ${RELEASE}`,
      met: ratio >= TARGET,
    });
  }
  return rows;
}
