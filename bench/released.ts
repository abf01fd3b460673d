import { join } from 'node:path';
import { buildCommit, cpuTimed, expectAnswer, MAIN } from './process.js';
import { geometricMean, type Row, seconds, times } from './report.js';

const RELEASE = '367cee7';
const LIMIT = 100;
/** Two runs of one command differ by about this much. */
const NOISE = 0.9;

const COMMANDS = [
  'bound --groups 2,2',
  'bound --groups 6,1',
  'bound --groups 1,1,1 --goods 8',
  'bound --groups 2,2,1',
  'search --groups 2,2 --goods 9 --notion ef1',
  'search --groups 2,2,1 --goods 7 --notion ef1',
  'search --groups 2,2,2 --goods 8 --notion ef1',
  'search --groups 3,3 --goods 9 --notion ef2',
  'search --groups 1,1,1 --goods 6 --notion efx',
  'search --groups 2,2,2 --goods 9 --notion prop1',
  'search --groups 5,1 --goods 7 --notion ef1 --binary',
  'search --groups 4,2 --goods 9 --notion ef1 --binary',
  'search --groups 2,2 --goods 7 --chores --above 3/2',
  'search --groups 3,3 --goods 7 --parts 3 --below 1',
];

async function measure(main: string, words: string): Promise<{ seconds: number; status: string }> {
  const timing = await cpuTimed(process.execPath, [main, ...words.split(' '), '--jobs', '1', '--json'], LIMIT);
  return { ...timing, status: timing.timedOut ? 'unknown' : (JSON.parse(timing.stdout) as { status: string }).status };
}

/** The questions that a released commit could ask, against that commit, in CPU time. `RELEASED_BUILD` may name a built copy. */
export default async function run(scratch: string): Promise<Row[]> {
  const folder = process.env.RELEASED_BUILD ?? scratch;
  if (folder === scratch && !buildCommit(RELEASE, folder))
    return [{ name: 'Skipped', measured: `${RELEASE} could not be built` }];
  const rows: Row[] = [];
  const ratios: number[] = [];
  for (const words of COMMANDS) {
    const [own, released] = [await measure(MAIN, words), await measure(join(folder, 'dist/cli/main.js'), words)];
    if (![own.status, released.status].includes('unknown')) expectAnswer(words, own.status, released.status);
    const ratio = released.seconds / own.seconds;
    ratios.push(ratio);
    const measured = `${own.status}, ${seconds(own.seconds)} against ${seconds(released.seconds)}: ${times(ratio)}`;
    rows.push({ name: words, measured, target: `no slower than ${RELEASE}`, met: ratio >= NOISE });
  }
  return [...rows, { name: 'Geometric mean', measured: times(geometricMean(ratios)) }];
}
