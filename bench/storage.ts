import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sum } from '../dist/base/math/arrays.js';
import { cpuTimed, MAIN } from './process.js';
import { type Row, seconds } from './report.js';

const LARGEST_PACKAGE = 15;
/** A twentieth of the 55 MB a minute that whole proofs took. */
const FASTEST_JOURNAL = 2.75;
const CORES = 2;

function packageSize(): Row {
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  const printed = execFileSync('npm', ['pack', '--dry-run', '--json', '--ignore-scripts'], { cwd, encoding: 'utf8' });
  const [{ size }] = JSON.parse(printed.slice(printed.indexOf('[\n'))) as { size: number }[];
  const megabytes = size / 1e6;
  const target = `under ${LARGEST_PACKAGE} MB`;
  return { name: 'npm pack', measured: `${megabytes.toFixed(1)} MB`, target, met: megabytes < LARGEST_PACKAGE };
}

/** The rate is that of cores that are fully used, whatever the machine's load. */
async function journalGrowth(command: string, folder: string): Promise<Row> {
  const words = [...command.split(' '), '--journal', folder, '--jobs', '1'];
  const timing = await cpuTimed(process.execPath, [MAIN, ...words], 120);
  const megabytes = sum(readdirSync(folder).map((name) => statSync(join(folder, name)).size)) / 1e6;
  const rate = megabytes / (timing.seconds / CORES / 60);
  return {
    name: `the journal of ${command}`,
    measured: `${megabytes.toFixed(3)} MB in ${seconds(timing.seconds)} of CPU time: ${rate.toFixed(2)} MB a minute on ${CORES} cores`,
    target: `${FASTEST_JOURNAL} MB a minute`,
    met: rate <= FASTEST_JOURNAL,
  };
}

export default async function run(folder: string): Promise<Row[]> {
  return [packageSize(), await journalGrowth('bound --groups 10,1', folder)];
}
