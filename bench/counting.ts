import { join } from 'node:path';
import { cpuTimed, expectAnswer, MAIN, timed } from './process.js';
import { type Row, seconds, times } from './report.js';

/** The words of a command, the α or the verdict that it must give, and the seconds that it may take. */
type Target = readonly [words: readonly string[], answer: string, limit: number];

const againstOne = (size: number, answer: string, limit: number): Target => [
  ['bound', '--groups', `${size},1`],
  answer,
  limit,
];

const anySize = (command: string, flags: string, notion: string, answer: string): Target => [
  [command, '--groups', 'any,any', ...flags.split(' '), '--notion', notion],
  answer,
  10,
];

const TARGETS: readonly Target[] = [
  againstOne(10, '1/2', 180),
  againstOne(12, '4/9', 180),
  againstOne(13, '3/7', 180),
  againstOne(14, '2/5', 180),
  againstOne(16, '1/3', 60),
  againstOne(17, '1/3', 60),
  anySize('bound', '--goods 3 --values 0,1 --quota alpha', 'ef1', '2/3'),
  anySize('bound', '--goods 3 --values 0,1,2 --quota alpha', 'mms(1)', '1/3'),
  anySize('search', '--goods 8 --values 0,1 --quota 2/3', 'v(own) > 0 or share = 0', 'none'),
];

/** Certified results by counts, from scratch. The limits are for two cores, so the CPU time of one thread is a harder test. */
export default async function run(folder: string): Promise<Row[]> {
  const rows: Row[] = [];
  const { seconds: bare } = await timed(process.execPath, ['-e', '0'], 10);
  for (const [at, [words, answer, limit]] of TARGETS.entries()) {
    const flags = ['--jobs', '1', '--json', '--certificate', join(folder, `${at}.jsonl.gz`)];
    const own = await cpuTimed(process.execPath, [MAIN, ...words, ...flags], 2 * limit);
    const name = words.join(' ');
    if (!own.timedOut) {
      const { status, lower, upper, certified } = JSON.parse(own.stdout) as Record<string, unknown>;
      expectAnswer(name, lower === upper && (lower ?? status), answer);
      expectAnswer(`${name}, certified`, certified, true);
    }
    rows.push({
      name,
      measured: `${own.timedOut ? 'no answer' : answer} in ${seconds(own.seconds)} of CPU time, ${times(own.seconds / bare)} a bare start`,
      target: `${limit} s`,
      met: own.seconds <= limit,
    });
  }
  return rows;
}
