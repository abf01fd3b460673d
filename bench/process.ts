import { spawn, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export interface Timing {
  seconds: number;
  stdout: string;
  timedOut: boolean;
}

export const MAIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

export const isInstalled = (program: string): boolean => !spawnSync(program, ['--version']).error;

/** Builds a commit in this folder. False if the history or the packages are out of reach. */
export function buildCommit(commit: string, folder: string): boolean {
  const script = 'git archive "$1" | tar -x -C "$2" && cd "$2" && npm ci';
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  return spawnSync('sh', ['-c', script, 'sh', commit, folder], { cwd, stdio: 'ignore' }).status === 0;
}

/** The wall-clock time of a whole process. A time-out counts at its limit. */
export function timed(
  program: string,
  args: readonly string[],
  limit: number,
  signal?: AbortSignal,
): Promise<Timing & { stderr: string }> {
  const started = performance.now();
  const child = spawn(program, args, {
    timeout: limit * 1000,
    killSignal: 'SIGKILL',
    signal,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (chunk: Buffer) => (output[name] += chunk));
  child.on('error', () => undefined);
  return new Promise((resolve) =>
    child.on('close', () => {
      const seconds = Math.min(limit, (performance.now() - started) / 1000);
      resolve({ ...output, seconds, timedOut: seconds === limit });
    }),
  );
}

/** The CPU time of a whole process, which other work on the machine disturbs far less. A time-out counts as measured. */
export async function cpuTimed(
  program: string,
  args: readonly string[],
  limit: number,
): Promise<Timing & { stderr: string }> {
  const script = `ulimit -c 0; ulimit -t ${limit}; LC_ALL=C; TIMEFORMAT='%U %S'; time "$@"; echo $? >&2`;
  const { stdout, stderr } = await timed('bash', ['-c', script, 'bash', program, ...args], 100 * limit);
  const [user, system, status] = stderr.trim().split(/\s+/).slice(-3).map(Number);
  return { stdout, stderr, seconds: user + system, timedOut: status > 128 };
}

/** The words that start our command line so that it reports its peak memory. */
export const MEASURED_MAIN = ['--import', REPORT_MEMORY, MAIN];

/** The greatest peak that these reports give. */
export function megabytesIn(stderr: string): number {
  return Math.round(Math.max(...Array.from(stderr.matchAll(/^peak (\d+)$/gm), ([, peak]) => Number(peak))) / 1024);
}

export interface OwnTiming extends Timing {
  megabytes: number;
  json: Record<string, unknown>;
}

/** Our command line, start-up included: the median of `runs`, and the peak memory of all. */
export async function ours(words: string, runs = 3, limit = 3600): Promise<OwnTiming> {
  const timings = [];
  for (let run = 0; run < runs; run++) {
    timings.push(await timed(process.execPath, [...MEASURED_MAIN, ...words.split(' '), '--json'], limit));
  }
  const megabytes = megabytesIn(timings.map(({ stderr }) => stderr).join('\n'));
  const median = timings.sort((a, b) => a.seconds - b.seconds)[runs >> 1];
  return { ...median, megabytes, json: JSON.parse(median.stdout || '{}') };
}

export function expectAnswer(what: string, got: unknown, wanted: unknown): void {
  if (got !== wanted) throw new Error(`${what}: expected ${wanted}, got ${got}`);
}
