// How the lemma engine spends its budget on one case, and how the case is divided if that is not enough.

import { setImmediate } from 'node:timers/promises';
import { range } from '../../../base/math/arrays.js';
import { seededRandom } from '../../../base/math/random.js';
import { createCadical } from '../../../base/solvers/cadical.js';
import { type Stop, stopAfter } from '../../../base/stop.js';
import { isPlain } from '../../../problem/terms.js';
import { hasOpenGoods, hasOpenPartition } from '../../cases/division.js';
import { isCapping, questionIn } from '../../cases/kinds.js';
import { leafEstimate } from '../../cases/leaf-estimate.js';
import type { Case, Statement } from '../../cases/question.js';
import { type CaseDivision, type Outcome, PROJECTED_SECONDS, type Task } from '../../cases/task.js';
import type { BundleClauses } from '../../encodings/bundle-clauses.js';
import type { CaseClauses } from '../../encodings/case-clauses.js';
import { diving, projectRun } from '../../estimate/dive.js';
import { COUNTING } from '../../methods/counting/counted-group.js';
import { countedGroup } from '../../methods/counting/counted-kinds.js';
import { methodOf } from '../../methods/methods.js';
import { type Budget, TUNING } from '../../tuning.js';
import { LemmaEngine, StoppedWhileStating, UNLIMITED } from './engine.js';
import { withEqualFloors, withLastTotal } from './last-total.js';

const { lemma } = TUNING;

/** Sorts the members who may be swapped by how they judge the first menu entries. */
function memberOrder(clauses: CaseClauses): Statement[] {
  const judged = clauses.entries.slice(0, lemma.orderedEntries).flat();
  const agents = [...new Set(clauses.swappablePairs().flat())].sort((a, b) => a - b);
  const atoms = agents.flatMap((agent) => judged.filter((atom) => atom.agent === agent));
  return [...new Set(atoms)].map((atom) => clauses.statementOf(atom));
}

/** The undecided rejections that the latest conflicts were most about. */
function busiestRejections({ clauses, solver }: LemmaEngine, count: number): Statement[] {
  const activity = new Float64Array(clauses.variables + 1);
  for (const clause of solver.learned.slice(-lemma.recentConflicts)) {
    for (const literal of clause) activity[Math.abs(literal)] += 1 / clause.length;
  }
  for (const clause of solver.learned) if (clause.length === 1) activity[Math.abs(clause[0])] = -1;
  for (const [statement] of clauses.part.assumed ?? []) activity[clauses.atomFor(statement).variable] = -2;
  const atoms = clauses.atoms.flat().sort((a, b) => activity[b.variable] - activity[a.variable]);
  return range(Math.min(count, atoms.length)).map((rank) => clauses.statementOf(atoms[rank]));
}

/** The work on one case: a short first try where partitions are open, and then one with symmetry broken. */
class Attempt {
  readonly counts: Record<string, number> = {};

  constructor(
    private readonly task: Task,
    private readonly stop: Stop,
  ) {}

  private async withEngine<T>(
    part: Case,
    use: (engine: LemmaEngine) => T | Promise<T>,
    question = this.task.question,
  ): Promise<T> {
    const method = part.counted === undefined ? methodOf(question) : COUNTING;
    const solver = this.task.sample ? diving(await createCadical()) : await createCadical();
    try {
      const engine = new LemmaEngine(question, part, solver, this.stop, method);
      const result = await use(engine);
      for (const [name, count] of Object.entries(engine.counts)) this.counts[name] = (this.counts[name] ?? 0) + count;
      return result;
    } finally {
      solver.close();
    }
  }

  private project(engine: LemmaEngine, budget: Budget, seed: number): Outcome | undefined {
    const { outcome, seconds } = projectRun(engine, budget, seededRandom(seed));
    this.counts[PROJECTED_SECONDS] = (this.counts[PROJECTED_SECONDS] ?? 0) + seconds;
    return outcome;
  }

  /** It pauses for the thread's timers and messages, so that the case can go on where the run began. */
  private async run(engine: LemmaEngine, budget: Budget): Promise<Outcome | undefined> {
    if (this.task.sample) return this.project(engine, budget, this.task.sample.seed);
    let outcome = engine.run(budget, stopAfter(lemma.pauseMilliseconds));
    while (!outcome && engine.isWithin(budget) && !engine.gaveUp) {
      await setImmediate();
      outcome = engine.run(budget, stopAfter(lemma.pauseMilliseconds));
    }
    if (outcome?.status === 'found' && this.task.descend) return engine.improve(outcome.instance, lemma.budget);
    return outcome?.status === 'none' && this.task.prove ? { status: 'none', proof: engine.proof() } : outcome;
  }

  /** Runs the engine in earnest, and divides the case in the given way if the budget runs out. */
  private settle(part: Case, budget: Budget, division: (engine: LemmaEngine) => CaseDivision): Promise<Outcome> {
    return this.withEngine(part, async (engine): Promise<Outcome> => {
      engine.addFirstMenu();
      return (await this.run(engine, budget)) ?? { status: 'divided', division: division(engine) };
    });
  }

  /** The refutation of the case from the total of the last agent whose partition is open, if that is quick. */
  private async byLastTotal(): Promise<Outcome | undefined> {
    const { question, part, prove } = this.task;
    const relaxed = withLastTotal(question, part);
    const refute = (engine: LemmaEngine): Outcome | undefined => {
      if (engine.run(lemma.lastTotalBudget)?.status !== 'none') return undefined;
      return prove
        ? { status: 'none', proof: engine.proof(withEqualFloors(engine.clauses as BundleClauses)) }
        : { status: 'none' };
    };
    return relaxed && this.withEngine(part, refute, relaxed);
  }

  /** The refutation of the case by counts. Where one fails, nothing follows, and the members are taken one by one. */
  private async byCounts(): Promise<Outcome | undefined> {
    const { question, part } = this.task;
    const counted = part.assumed ? undefined : countedGroup(question);
    if (counted === undefined) return undefined;
    return this.withEngine({ ...part, counted }, (engine) => this.run(engine, TUNING.counting.budget));
  }

  private async withOpenPartition(): Promise<Outcome> {
    const { question, part } = this.task;
    const refuted = await this.byLastTotal();
    if (refuted) return refuted;
    const pilot = await this.withEngine(part, async (engine) => ({
      outcome: await this.run(engine, lemma.pilotBudget),
      order: memberOrder(engine.clauses),
    }));
    if (pilot.outcome) return pilot.outcome;
    const leaves = leafEstimate(question, part);
    const byPartition: Outcome = { status: 'divided', division: { by: 'partition' } };
    // The first partition has only a few forms, so fixing it costs little, and gives every thread a case.
    if (leaves < lemma.fewLeaves || !part.partitions.some(Boolean)) return byPartition;
    const order = pilot.order;
    // With plain shares most cases with one open partition fall to that agent's total, so there are far fewer leaves
    // than estimated. Only members to sort then make a try worth its time.
    const isLastButOne = part.partitions.filter((labels) => !labels).length === 2;
    if (isLastButOne && isPlain(question) && order.length === 0) return byPartition;
    const budget = {
      ...lemma.budget,
      rounds: Math.min(lemma.budget.rounds, leaves / lemma.leavesPerRound),
      conflicts: Math.min(lemma.budget.conflicts, leaves),
    };
    return this.settle(order.length > 0 ? { ...part, order } : part, budget, () => ({ by: 'partition' }));
  }

  async outcome(): Promise<Outcome> {
    const { question, part } = this.task;
    // Which goods conflict depends on their number and on the exact agents' partitions, so those come first.
    if (hasOpenGoods(question, part)) return { status: 'divided', division: { by: 'goods' } };
    if (isCapping(question) && hasOpenPartition(question, part))
      return { status: 'divided', division: { by: 'partition' } };
    if (hasOpenPartition(question, part) && !part.assumed) return this.withOpenPartition();
    const counted = await this.byCounts();
    if (counted) return counted;
    const method = methodOf(question);
    const order = part.order ?? method.order?.(question);
    // A dive divides by assumptions itself.
    return this.settle(
      { ...part, order },
      this.task.sample ? UNLIMITED : (method.budget ?? lemma.budget),
      (engine) => ({
        by: 'rejections',
        rejections: busiestRejections(engine, lemma.dividingRejections),
        order: order ?? engine.clauses.order?.map((atom) => engine.clauses.statementOf(atom)) ?? [],
      }),
    );
  }
}

/** Settles one case with the lemma engine, or says how to divide it. */
export async function attemptWithLemmas(task: Task, stop: Stop): Promise<Outcome> {
  const attempt = new Attempt({ ...task, question: questionIn(task.question, task.part) }, stop);
  const outcome = await attempt.outcome().catch((error: unknown): Outcome => {
    if (error instanceof StoppedWhileStating) return { status: 'stopped' };
    throw error;
  });
  return { ...outcome, counts: attempt.counts };
}
