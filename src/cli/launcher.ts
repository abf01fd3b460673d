// Node.js takes several times as long to load a hundred modules as to answer a small question. So `bundle.js` joins those
// of `bound` and `search` into one script, stores V8's bytecode for it, and makes this file the start of a command's
// thread. A build that leaves out that step puts command-thread.ts back, and so never runs an old bundle.

import { createRequire } from 'node:module';
import type * as Bundled from './bundled.js';

// Importing a module of Node.js loads all that it offers, while `require` leaves that until it is used.
const require = createRequire(import.meta.url);
const { readFileSync, writeFileSync } = require('node:fs') as typeof import('node:fs');
const { Script } = require('node:vm') as typeof import('node:vm');
const { crc32 } = require('node:zlib') as typeof import('node:zlib');

const BUNDLE = new URL('bundle.cjs', import.meta.url);
/** Any other Node.js than that of the build finds no bytecode, and compiles the script. */
const BYTECODE = new URL(`bytecode/${process.version}-${process.platform}-${process.arch}`, import.meta.url);
const CHECKSUM_BYTES = 8;

/** The build sets this, so that the bytecode takes in each function that its sample questions call. */
const BUILDING = Boolean(process.env.GROUP_MMS_BUILDING);

/** A `require` that loads a module of Node.js only when something in it is used. */
function requireOnUse(name: string): unknown {
  if (!name.startsWith('node:')) return require(name);
  let loaded: Record<string | symbol, unknown> | undefined;
  return new Proxy({}, { get: (_, key) => (loaded ??= require(name))[key], ownKeys: () => Object.keys(require(name)) });
}

/** The file of bytecode begins with this checksum, of the script and of the rest of the file. */
function checksum(source: Buffer, bytecode: Buffer): Buffer {
  return Buffer.from(crc32(bytecode, crc32(source)).toString(16).padStart(CHECKSUM_BYTES, '0'));
}

/** V8 runs bytecode unchecked, so that a flipped bit could change a verdict. A file that is in any doubt is passed over. */
function soundBytecode(source: Buffer): Buffer | undefined {
  try {
    const stored = readFileSync(BYTECODE);
    const bytecode = stored.subarray(CHECKSUM_BYTES);
    return checksum(source, bytecode).equals(stored.subarray(0, CHECKSUM_BYTES)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

function loadBundle(): typeof Bundled {
  const source = readFileSync(BUNDLE);
  const script = new Script(source.toString(), { filename: BUNDLE.href, cachedData: soundBytecode(source) });
  const store = (): void => {
    const bytecode = script.createCachedData();
    writeFileSync(BYTECODE, Buffer.concat([checksum(source, bytecode), bytecode]));
  };
  if (BUILDING) process.on('exit', store);
  const module = { exports: {} as typeof Bundled };
  script.runInThisContext()(module, requireOnUse, import.meta);
  return module.exports;
}

/**
 * By default V8 optimises large functions, CaDiCaL's and ours, after a few calls. That takes longer than a small question,
 * and the process cannot end meanwhile. With these budgets a function first runs for about as long as optimising it takes.
 * V8 takes no bytecode that was made under other flags, Node's own included, so this comes as late as it can.
 */
function delayOptimiser(): void {
  const { setFlagsFromString } = require('node:v8') as typeof import('node:v8');
  if (BUILDING) return;
  setFlagsFromString('--wasm-tiering-budget=1000000000');
  // Later versions of V8 have a quicker first optimiser for JavaScript, and would complain of this flag.
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--interrupt-budget=1500000');
}

async function runFromModules(words: readonly string[]): Promise<void> {
  const [{ runProgram }, { choose }] = await Promise.all([import('./program.js'), import('./parser.js')]);
  await runProgram(() => choose(words));
}

const words = process.argv.slice(2);
const bundledRun = ['bound', 'search'].includes(words[0]) ? loadBundle().runQuestion(words, delayOptimiser) : undefined;
await (bundledRun ?? runFromModules(words));
