import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Row } from './report.js';

const SUITES = [
  'start-up',
  'bound',
  'certified',
  'counting',
  'singles',
  'solve',
  'few-groups',
  'many-groups',
  'chores',
  'jobs',
  'table2',
  'round-robin',
  'any-goods',
  'worst-case',
  'mechanisms',
  'reading',
  'lean',
  'questions',
  'notions',
  'conditions',
  'conjectures',
  'released',
  'estimates',
  'storage',
];

/** A suite gets an empty folder for its files. */
async function rowsOf(name: string): Promise<Row[]> {
  const suite = (await import(`./${name}.js`)) as { default: (folder: string) => Promise<Row[]> };
  const folder = mkdtempSync(join(tmpdir(), 'group-mms-bench-'));
  try {
    return await suite.default(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !SUITES.includes(name));
if (unknown !== undefined) {
  console.error(`no benchmark is called ${unknown}; there are ${SUITES.join(', ')}`);
  process.exitCode = 2;
} else if (asked.length === 1) {
  console.log(`\n${asked[0]}`);
  for (const { name, measured, target, met } of await rowsOf(asked[0])) {
    const verdict =
      target === undefined ? '' : ` [target ${target}${met === undefined ? '' : met ? ': met' : ': MISSED'}]`;
    console.log(`  ${name}: ${measured}${verdict}`);
    if (met === false) process.exitCode = 1;
  }
} else {
  // Each suite has a process of its own, so that none inherits another's memory or warm code.
  for (const name of asked.length > 0 ? asked : SUITES) {
    const { status } = spawnSync(process.execPath, [...process.execArgv, process.argv[1], name], { stdio: 'inherit' });
    if (status !== 0) process.exitCode = 1;
  }
}
