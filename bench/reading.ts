import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '../dist/base/math/arrays.js';
import { numberCell, sheetXml, workbook } from '../test/io/support.js';
import { type Row, seconds, times } from './report.js';

const AGENTS = 10;
const USUAL_GOODS = 10_000;
/** Ten times the file may cost this many times as much. */
const LINEAR = 13;

const lines = (rows: unknown[][], cell: string, line: string): string => rows.map((row) => row.join(cell)).join(line);
const labelled = <T>(rows: T[][]): (T | string)[][] => [
  ['agent', ...rows[0].map((_, good) => `g${good}`)],
  ...rows.map((values, agent) => [`a${agent}`, ...values]),
];

const FORMS: Record<string, (rows: number[][]) => string | Uint8Array> = {
  JSON: (rows) => JSON.stringify(rows),
  CSV: (rows) => lines(labelled(rows), ',', '\r\n'),
  xlsx: (rows) => workbook({ S: sheetXml(labelled(rows.map((values) => values.map((value) => numberCell(value))))) }),
  'a Julia matrix': (rows) => `[${lines(rows, ' ', ';\n')}]`,
  LaTeX: (rows) => `\\begin{pmatrix}${lines(rows, ' & ', ' \\\\\n')}\\end{pmatrix}`,
};

/** Reads a small file first, so that loading the parser is not counted. Memory is the growth of the resident set. */
const PROBE = `
  import { readInstance } from ${JSON.stringify(new URL('../dist/files/readers/read.js', import.meta.url).href)};
  await readInstance(process.argv[1]);
  const [before, started] = [process.memoryUsage.rss(), performance.now()];
  let peak = before;
  const sampler = setInterval(() => (peak = Math.max(peak, process.memoryUsage.rss())), 20);
  await readInstance(process.argv[2]);
  const time = (performance.now() - started) / 1000;
  clearInterval(sampler);
  console.log(JSON.stringify({ time, memory: (Math.max(peak, process.memoryUsage.rss()) - before) / 2 ** 20 }));`;

/** The cost of reading 10 agents × 100,000 goods, against 10 × 10,000 in the same form. */
export default async function run(folder: string): Promise<Row[]> {
  return Object.entries(FORMS).map(([form, write]) => {
    const [small, ...paths] = [3, USUAL_GOODS, 10 * USUAL_GOODS].map((goods) => {
      const path = join(folder, `${goods}`);
      const rows = range(AGENTS).map((agent) => range(goods).map((good) => ((agent + 7919) * (good + 104_729)) % 1e6));
      writeFileSync(path, write(rows));
      return path;
    });
    const [usual, large] = paths.map((path) => {
      const output = execFileSync(process.execPath, ['--input-type=module', '-e', PROBE, small, path]);
      return JSON.parse(output.toString()) as { time: number; memory: number };
    });
    const [time, memory] = [large.time / usual.time, large.memory / usual.memory];
    return {
      name: `Reading ${form}: 10 × 100,000 values against 10 × 10,000`,
      measured: `time ${times(time)} (${seconds(large.time)}), memory ${times(memory)} (${large.memory.toFixed(0)} MiB)`,
      target: `both at most ${LINEAR}x`,
      met: time <= LINEAR && memory <= LINEAR,
    };
  });
}
