import { hasNormalForm } from '../cases/normal-form.js';
import type { Engine, Outcome, Task } from '../cases/task.js';
import { stopAfter } from '../../base/stop.js';
import { TUNING } from '../tuning.js';
import { explained } from '../../base/runtime/failures.js';
import type { Job } from '../../base/runtime/job.js';
import type { Pool } from '../../base/runtime/pool.js';

/** Somewhere to work on cases. `run` rejects if a worker fails. */
export interface Executor {
  /** How many cases are worth having under way now. */
  capacity(engine: Engine): number;
  run(task: Task, signal: AbortSignal, engine: Engine): Promise<Outcome>;
  /** Whether every "none" must come with a proof. */
  readonly distrusted: boolean;
  close(): Promise<void>;
}

const { casesPerThread, inlineMilliseconds, loneInlineMilliseconds, longestStepMilliseconds } = TUNING.scheduler;

/** Works on a case on this thread. It is stopped once its time is up, or once one step has kept timers waiting too long. */
async function runHere(
  job: Job<Task, Outcome>,
  task: Task,
  signal: AbortSignal,
  milliseconds: number,
): Promise<Outcome> {
  const isTimeUp = stopAfter(milliseconds);
  let isStepLong = stopAfter(longestStepMilliseconds);
  const timer = setInterval(() => (isStepLong = stopAfter(longestStepMilliseconds)), 1);
  try {
    return await job.run(task, () => signal.aborted || isTimeUp() || isStepLong());
  } finally {
    clearInterval(timer);
  }
}

/** Works on this thread for `allowance` milliseconds in all, and from then on in the pool. */
export function localExecutor(
  pool: Pool,
  job: Job<Task, Outcome>,
  allowance: number = pool.size === 1 ? loneInlineMilliseconds : inlineMilliseconds,
): Executor {
  let spent = 0;
  const inline = (engine: Engine): boolean => engine.inline && spent < allowance;
  return {
    capacity: (engine) => (inline(engine) ? 1 : casesPerThread * pool.size),
    async run(task, signal, engine) {
      if (!inline(engine)) return (await pool.run(job, task, signal)) ?? { status: 'stopped' };
      const started = performance.now();
      // The general method has one long case and little beside it, so more threads would be of no use.
      const left = (hasNormalForm(task.question) ? allowance : loneInlineMilliseconds) - spent;
      let outcome: Outcome;
      try {
        outcome = await runHere(job, task, signal, left);
      } catch (error) {
        // A solver that has crashed stays broken on this thread, while a thread of the pool can be replaced.
        spent = Infinity;
        throw explained(error);
      }
      spent += performance.now() - started;
      // A case that is cut short goes back to the scheduler, which then has work for every thread.
      if (outcome.status === 'stopped') spent = Infinity;
      return outcome;
    },
    distrusted: false,
    close: async () => undefined,
  };
}
