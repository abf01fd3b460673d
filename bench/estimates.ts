import { join } from 'node:path';
import type { EstimateResult } from '../dist/index.js';
import { cpuTimed, MAIN } from './process.js';
import { type Row, seconds, times } from './report.js';

/** None of these was used to choose the estimate's constants. FILE stands for a scratch file. */
const RUNS = [
  // Capped agents
  'bound --groups 3,2,2',
  'search --groups 4,3,1 --below 1/3',
  'search --groups 4,2,2 --below 1/4 --certificate FILE',
  // Counts
  'bound --groups 10,1 --certificate FILE',
  'search --groups 12,1 --below 4/9',
  // The ratio 0
  'search --groups 4,2,2,1 --at-most 0',
  'search --groups 8,2,1,1 --at-most 0',
  // Cases of partitions
  'bound --groups 1,1,1 --goods 10',
  // Conditions
  'search --groups 1,1,1 --goods 6 --notion pmms',
  'search --groups 1,1,1 --goods 6 --notion efx --certificate FILE',
];
const LONGEST_RUN = 600;
const [FEWEST_HELD, WIDEST] = [8, 100];

async function compare(run: string, file: string): Promise<{ row: Row; holds: boolean; width: number }> {
  const words = [MAIN, ...run.split(' ').map((word) => (word === 'FILE' ? file : word))];
  const sampled = await cpuTimed(process.execPath, [...words, '--estimate', '--json'], LONGEST_RUN);
  const { estimate } = JSON.parse(sampled.stdout) as EstimateResult;
  const { low } = estimate;
  const high = estimate.high ?? Infinity;
  const real = await cpuTimed(process.execPath, [...words, '--jobs', '1'], LONGEST_RUN);
  const holds = !real.timedOut && low <= real.seconds && real.seconds <= high;
  const truth = `${real.timedOut ? 'over ' : ''}${seconds(real.seconds)}`;
  const measured = `${truth}, ${holds ? 'within' : 'OUTSIDE'} ${low} s to ${high} s, estimated in ${seconds(sampled.seconds)}`;
  return { row: { name: run, measured }, holds, width: high / low };
}

/** The range of `--estimate` against the CPU time of the run itself, with one job. */
export default async function run(folder: string): Promise<Row[]> {
  const results = [];
  for (const [at, words] of RUNS.entries()) results.push(await compare(words, join(folder, `${at}.jsonl.gz`)));
  const held = results.filter(({ holds }) => holds).length;
  const widest = Math.max(...results.map(({ width }) => width));
  return [
    ...results.map(({ row }) => row),
    {
      name: 'ranges that hold the time',
      measured: `${held} of ${RUNS.length}`,
      target: `${FEWEST_HELD}`,
      met: held >= FEWEST_HELD,
    },
    { name: 'the widest range', measured: times(widest), target: `at most ${WIDEST}x`, met: widest <= WIDEST },
  ];
}
