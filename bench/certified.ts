import { join } from 'node:path';
import { expectAnswer, ours, timed } from './process.js';
import { type Row, seconds, times } from './report.js';

/** The words of a command, the α or the verdict that it must give, and the seconds that it may take. */
type Target = readonly [words: string, answer: string, limit: number];

const HALF = ['2,2', '3,2', '4,1', '5,1', '6,1', '7,1', '8,1', '9,1', '3,1,1', '2,2,1', '3,2,1'];

const TARGETS: readonly Target[] = [
  ...HALF.map((groups): Target => [`bound --groups ${groups}`, '1/2', 10]),
  ['bound --groups 2,2,2', '1/3', 10],
  ['bound --groups 3,2,2', '1/3', 60],
  ['search --groups 1,1,1 --below 11/12', 'none', 60],
  ['search --groups 1,1,1,1 --goods 9 --below 1', 'none', 60],
];

/** Certified results from scratch, on all cores, each beside a bare start of Node.js. */
export default async function run(folder: string): Promise<Row[]> {
  const rows: Row[] = [];
  const { seconds: bare } = await timed(process.execPath, ['-e', '0'], 10);
  for (const [at, [words, answer, limit]] of TARGETS.entries()) {
    const own = await ours(`${words} --certificate ${join(folder, `${at}.jsonl.gz`)}`);
    const { status, lower, upper, certified } = own.json;
    expectAnswer(words, lower === upper && (lower ?? status), answer);
    expectAnswer(`${words}, certified`, certified, true);
    rows.push({
      name: words,
      measured: `${answer} in ${seconds(own.seconds)}, ${times(own.seconds / bare)} a bare start, ${own.megabytes} MB`,
      target: `${limit} s, under 1 GB`,
      met: own.seconds <= limit && own.megabytes < 1000,
    });
  }
  return rows;
}
