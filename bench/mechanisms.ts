import { join } from 'node:path';
import { cpuTimed, expectAnswer, MAIN } from './process.js';
import { type Row, seconds, times } from './report.js';

/** The flags of a question, and the CPU seconds in which it must be certified as impossible. */
const TARGETS = [
  ['--groups 2,2 --goods 3 --above 0', 10],
  ['--groups 2,2 --goods 3 --above 0 --partial', 10],
  ['--groups 1,1 --goods 4 --above 1/2', 30],
] as const;

/** Impossibilities of truthful mechanisms from scratch, each beside a bare start of Node.js. */
export default async function run(folder: string): Promise<Row[]> {
  const rows: Row[] = [];
  const bare = await cpuTimed(process.execPath, ['-e', '0'], 10);
  for (const [flags, limit] of TARGETS) {
    const words = ['mechanism', ...flags.split(' '), '--certificate', join(folder, 'proof.jsonl'), '--json'];
    const own = await cpuTimed(process.execPath, [MAIN, ...words], 10 * limit);
    const { status, certified, profiles } = JSON.parse(own.stdout || '{}') as Record<string, unknown>;
    expectAnswer(flags, certified && status, 'impossible');
    rows.push({
      name: `mechanism ${flags}`,
      measured: `${profiles} profiles in ${seconds(own.seconds)} of CPU time, ${times(own.seconds / bare.seconds)} a bare start`,
      target: `${limit} s`,
      met: own.seconds <= limit,
    });
  }
  return rows;
}
