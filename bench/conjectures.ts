import { join } from 'node:path';
import { cpuTimed, expectAnswer, MEASURED_MAIN, megabytesIn } from './process.js';
import { type Row, seconds, times } from './report.js';

/** A command, the status or ratio that it must give, and the CPU seconds that it has. A condition stands in quotes. */
type Target = readonly [command: string, answer: string, limit: number];

const TARGETS: readonly Target[] = [
  ['bound --groups 2,1 --goods 4 --allowed balanced', '1/2', 60],
  ["bound --groups 2,1 --goods 5 --notion 'ef1 and mms'", '2/3', 60],
  ['bound --groups 2,2 --goods 5 --same-ranking 1.1,1.2 --same-ranking 2.1,2.2', '2/3', 60],
  ['bound --groups 2,1 --goods 4 --values 0,1,2', '1', 60],
  ['bound --groups 3,3 --goods 5 --quota 2', '1/2', 60],
  ['bound --groups 3,1 --goods 5 --notion-for 2=mms(1/2)', '1', 60],
  ['bound --groups 3,1 --goods 5 --notion-for 2=mms(2/3)', '1/2', 60],
  ['bound --groups 2,1 --goods 4 --notion efx0(alpha)', '0.618033 to 0.618034', 60],
  ['search --groups 2,1 --goods 4 --notion pmms', 'found', 60],
  ['search --groups 1,1,1 --goods 5 --notion pmms', 'none', 60],
  ['search --groups 2,1 --goods 4 --notion efx0 --chores', 'found', 60],
  ['search --groups 1,1,1 --goods 5 --notion efx0 --chores', 'none', 60],
  ['search --groups 2,2,2 --goods 6 --notion ef1 --notion-for *.2=prop1', 'none', 60],
  ['bound --groups 1,1 --values submodular', '2/3', 10],
  ['bound --groups 1,1 --values subadditive', '1/2', 10],
  ['bound --groups 1,1 --values monotone', '0', 10],
  ['search --groups 3,2 --goods 6 --values monotone --notion ef1 --allowed balanced', 'none', 60],
  ['search --groups 3,3 --goods 4 --values monotone --notion ef1 --allowed balanced', 'found', 60],
  ['search --groups 1,1,1 --goods 5 --values monotone --notion efx0', 'none', 60],
  ['search --groups 1,1,1 --goods 6 --notion pmms', 'none', 30],
  ['search --groups 1,1,1 --goods 6 --notion efx0 --chores', 'none', 30],
  ['search --groups 1,1,1 --goods 6 --notion efx0 --values monotone', 'none', 30],
  ['search --groups 1,1,1 --goods 7 --notion efx', 'none', 180],
];

const CORES = 2;
const MOST_MEGABYTES = 2000;

interface Result {
  status?: string;
  lower?: string;
  upper?: string;
  certified?: boolean;
}

const wordsOf = (command: string): string[] => command.match(/'[^']*'|\S+/g)!.map((word) => word.replaceAll("'", ''));

function answerOf({ status = 'unknown', lower, upper }: Result): string {
  if (lower === undefined || upper === undefined) return status;
  const millionths = (text: string): number =>
    text
      .split('/')
      .map(Number)
      .reduce((a, b) => a / b) * 1e6;
  return lower === upper ? lower : `${Math.floor(millionths(lower)) / 1e6} to ${Math.ceil(millionths(upper)) / 1e6}`;
}

/**
 * Conjectures with known answers, certified from scratch, each beside a bare start of Node.js. A target for two cores is
 * met if one job takes no more CPU time than that, and a job is stopped at twice as much.
 */
export default async function run(folder: string): Promise<Row[]> {
  const rows: Row[] = [];
  let peak = 0;
  const bare = await cpuTimed(process.execPath, ['-e', '0'], 10);
  for (const [command, answer, limit] of TARGETS) {
    const flags = ['--certificate', join(folder, `${rows.length}.jsonl`), '--jobs', '1', '--json'];
    const own = await cpuTimed(process.execPath, [...MEASURED_MAIN, ...wordsOf(command), ...flags], CORES * limit);
    if (!own.timedOut) {
      const result = JSON.parse(own.stdout) as Result;
      expectAnswer(command, answerOf(result), answer);
      if (answer !== 'found') expectAnswer(`the certificate of ${command}`, result.certified, true);
      peak = Math.max(peak, megabytesIn(own.stderr));
    }
    const time = `${seconds(own.seconds)} of CPU time, ${times(own.seconds / bare.seconds)} a bare start`;
    const measured = `${own.timedOut ? 'unknown after' : `${answer} in`} ${time}`;
    rows.push({ name: command, measured, target: `${limit} s`, met: own.seconds <= limit });
  }
  return [
    ...rows,
    { name: 'peak memory', measured: `${peak} MB`, target: `under ${MOST_MEGABYTES} MB`, met: peak < MOST_MEGABYTES },
  ];
}
