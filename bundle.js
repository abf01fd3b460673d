// The last step of the build: joins `bound` and `search` from dist/ into one script, and has V8 compile it.
// src/cli/launcher.ts says why, and loads both. The modules of the main thread are joined too.

import { once } from 'node:events';
import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import process from 'node:process';
import { Worker } from 'node:worker_threads';
import { build } from 'esbuild';

const CLI = join(import.meta.dirname, 'dist', 'cli');
const MAIN = join(CLI, 'main.js');
const COMMAND_THREAD = join(CLI, 'command-thread.js');
const BYTECODE = join(CLI, 'bytecode');

/** The packages that every question needs. The others are loaded from node_modules when they are used. */
const BUNDLED_PACKAGES = ['cadical-wasm', 'pure-rand', 'valibot'];

/** Between them, these call most of what a small question does. */
const SAMPLE_QUESTIONS = [
  'bound --groups 2,1',
  'search --groups 1,1,1 --goods 6 --below 1',
  'search --groups 2,2,2 --goods 5 --below 1/2 --json',
  'search --groups 2,2 --at-most 0',
  'search --groups 2,2 --goods 5 --notion ef1',
  'search --groups 6,1 --goods 5 --notion ef1 --binary',
  'search --groups 2,1 --goods 4 --notion pmms --allowed balanced',
];

/** An expression for the address that this module has outside the bundle, by which it finds files. */
function addressOf(path) {
  if (path.endsWith(join('cadical-wasm', 'dist', 'cadical.js'))) {
    return 'launcher.resolve("cadical-wasm/cadical.wasm")';
  }
  return `new URL(${JSON.stringify(relative(CLI, path).replaceAll(sep, '/'))}, launcher.url).href`;
}

const plugin = {
  name: 'group-mms',
  setup(bundler) {
    bundler.onResolve({ filter: /^[a-z@][^:]*$/ }, ({ path, kind }) =>
      kind === 'entry-point' || BUNDLED_PACKAGES.includes(path.split('/')[0]) ? undefined : { path, external: true },
    );
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', addressOf(path)),
      resolveDir: dirname(path),
    }));
  },
};

function licenceOf(name) {
  const folder = join(import.meta.dirname, 'node_modules', name);
  const file = name === 'valibot' ? 'LICENSE.md' : 'LICENSE';
  return `/* This file includes ${name}:\n${readFileSync(join(folder, file), 'utf8')}*/`;
}

rmSync(BYTECODE, { recursive: true, force: true });
mkdirSync(BYTECODE);
await build({
  entryPoints: [join(CLI, 'bundled.js')],
  outfile: join(CLI, 'bundle.cjs'),
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  // A script that was loaded from bytecode cannot import, so each import becomes a `require`.
  supported: { 'dynamic-import': false },
  banner: { js: '(function (module, require, launcher) {\n"use strict";' },
  footer: { js: ['})', ...BUNDLED_PACKAGES.map(licenceOf)].join('\n') },
  plugins: [plugin],
  logLevel: 'warning',
});
copyFileSync(join(CLI, 'launcher.js'), COMMAND_THREAD);
await build({
  entryPoints: [MAIN],
  outfile: MAIN,
  allowOverwrite: true,
  bundle: true,
  platform: 'node',
  format: 'esm',
});
chmodSync(MAIN, 0o755);

// The thread stores its bytecode as it exits, for which the supervisor of the command line would leave it no time.
for (const question of SAMPLE_QUESTIONS) {
  const thread = new Worker(COMMAND_THREAD, {
    argv: question.split(' '),
    env: { ...process.env, GROUP_MMS_BUILDING: '1' },
    workerData: { interruptFlag: new Int32Array(1) },
  });
  const notes = [];
  thread.on('message', (note) => notes.push(note));
  await once(thread, 'exit');
  if (notes.at(-1)?.exitCode !== 0) throw new Error(`${question} failed: ${JSON.stringify(notes)}`);
}
