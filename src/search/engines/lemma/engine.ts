// The lemma engine. A SAT solver chooses who rejects which bundle, so that someone rejects each allocation of a menu.
// The method then either refutes the choice with a lemma, or gives values for it; an allocation that suits those values
// joins the menu, and if there is none they are a counterexample. Each round rules out its model, so the search ends.

import type { SatSolver } from '../../../base/solvers/sat.js';
import { never, type Stop } from '../../../base/stop.js';
import { representatives } from '../../../problem/any-size.js';
import type { Instance } from '../../../problem/instance.js';
import type { ScaledAgent } from '../../../solve/allocations/optimum.js';
import { acceptedAllocation, asOrdinary, servedBy } from '../../cases/agents.js';
import type { Case, Question } from '../../cases/question.js';
import { servedLists, waysToServe } from '../../cases/quotas.js';
import { realise } from '../../cases/realisation.js';
import type { Counts, Outcome } from '../../cases/task.js';
import { confirmInstance } from '../../cases/witness.js';
import { BundleClauses } from '../../encodings/bundle-clauses.js';
import type { CaseClauses, Emitted, ProofStep } from '../../encodings/case-clauses.js';
import type { Reading, Theory } from '../../methods/method.js';
import { methodOf } from '../../methods/methods.js';
import { type Budget, TUNING } from '../../tuning.js';
import { Mirror } from './mirror.js';
import { writeCaseProof } from './proof.js';

export const UNLIMITED: Budget = { rounds: Infinity, conflicts: Infinity, steps: Infinity };

const CLAUSES_PER_POLL = 1000;

/** No method need look at the stop while it states a case, however many clauses that takes: this is thrown through it. */
export class StoppedWhileStating extends Error {}

/** One case in a SAT solver, with allocations and lemmas added as the models call for them. */
export class LemmaEngine {
  readonly clauses: CaseClauses;
  private rounds = 0;
  private steps = 0;
  private mirror: Mirror | undefined;
  private readonly log: Emitted[] = [];
  private readonly theory: Theory;

  constructor(
    private question: Question,
    private readonly part: Case,
    readonly solver: SatSolver,
    private readonly stop: Stop,
    private readonly method = methodOf(question),
  ) {
    let untilPoll = CLAUSES_PER_POLL;
    const sink = (emitted: Emitted): void => {
      this.log.push(emitted);
      for (const clause of emitted.clauses) {
        solver.add(clause);
        if (this.rounds > 0 || --untilPoll > 0) continue;
        if (stop()) throw new StoppedWhileStating();
        untilPoll = CLAUSES_PER_POLL;
      }
    };
    this.theory = method.begin(question, part, sink, stop);
    this.clauses = this.theory.clauses;
    this.clauses.stateCase();
  }

  get counts(): Counts {
    const { rounds, clauses, log, solver } = this;
    return {
      rounds,
      'menu entries': clauses.entries.length,
      'proof steps': log.length,
      conflicts: solver.learned.length,
    };
  }

  /** The work so far, as a budget counts it. */
  get spent(): Budget {
    return { rounds: this.rounds, conflicts: this.solver.learned.length, steps: this.steps };
  }

  /** Whether the method can do no more for this case, whatever the budget. */
  get gaveUp(): boolean {
    return this.theory.gaveUp === true;
  }

  /** Adds the allocations that the method starts with, each with every way to meet the quotas, if those are few. */
  addFirstMenu(): void {
    const { question, part } = this;
    if (waysToServe(question) > TUNING.lemma.listedWaysToServe) return;
    const lists = servedLists(question);
    for (const owners of this.method.firstMenu(question, part)) {
      if (this.stop()) return;
      for (const served of lists) this.clauses.menu(owners, served);
    }
  }

  /** Adds an allocation that these agents accept. If there is none, they are a counterexample. */
  private serve(found: readonly ScaledAgent[]): Outcome | undefined {
    const { question, agents } = asOrdinary(this.question, found);
    const owners = acceptedAllocation(question, agents, this.stop);
    if (owners === 'stopped') return { status: 'stopped' };
    if (owners === 'none') {
      const real = realise(question, agents, this.stop);
      if (!real) return { status: 'stopped' };
      return 'instance' in real ? { status: 'found', ...real } : { status: 'relaxed', ...real };
    }
    const originals = representatives(this.question, question.shape);
    const served = servedBy(question, agents, owners)?.map((agent) => originals[agent]);
    this.clauses.menu(owners, served && [...new Set(served)]);
    return undefined;
  }

  private addSureEntry(reading: Reading): boolean {
    const owners = reading.sureEntry?.();
    if (owners) this.clauses.menu(owners);
    return owners !== undefined;
  }

  /** Adds a clause that the model needs to hear of, unless the model is a counterexample. */
  private refine(): Outcome | undefined {
    const reading = this.theory.read(this.solver);
    const { favoursSureEntries } = this.theory;
    const addedFirst = favoursSureEntries && this.addSureEntry(reading);
    const agents = reading.valuesOrLemmas();
    if (!agents) return undefined;
    const hasSureEntry = favoursSureEntries ? addedFirst : this.addSureEntry(reading);
    return hasSureEntry ? undefined : this.serve(agents);
  }

  private reflectSince(start: number): void {
    if (!(this.clauses instanceof BundleClauses)) return;
    this.mirror ??= new Mirror(this.clauses);
    for (const { step } of this.log.slice(start)) this.mirror.reflect(step);
  }

  /** Whether the totals since the start are below the budget. */
  isWithin({ rounds, conflicts, steps }: Budget): boolean {
    return this.rounds < rounds && this.solver.learned.length < conflicts && this.steps < steps;
  }

  /** Works until the case is settled. Returns undefined once the budget is spent, or between two rounds if `pause` says so. */
  run(budget: Budget, pause: Stop = never): Outcome | undefined {
    while (this.isWithin(budget) && !pause()) {
      if (this.stop()) return { status: 'stopped' };
      this.theory.deepen?.(this.spent);
      const { conflictsPerCall, firstConflicts } = TUNING.lemma;
      const isEarly = this.theory.deepen && this.solver.learned.length < firstConflicts;
      const answer = this.solver.solve(isEarly ? firstConflicts : conflictsPerCall);
      if (answer === 'unsat') return { status: 'none' };
      if (answer === 'unknown') continue;
      this.rounds++;
      const before = this.log.length;
      const outcome = this.refine();
      if (this.theory.gaveUp) return this.stop() ? { status: 'stopped' } : undefined;
      if (!outcome && this.part.counted === undefined && this.rounds > TUNING.symmetries.afterRounds)
        this.reflectSince(before);
      this.steps += this.log.length - before;
      if (outcome) return outcome;
    }
    return undefined;
  }

  /**
   * Goes on below the level of an instance found, while each gain comes about as soon as the first. All clauses still
   * hold at a lower level, so nothing is learned twice. No proof can follow.
   */
  improve(instance: Instance, budget: Budget): Outcome {
    const patience = Math.min(budget.rounds, TUNING.lemma.improvingRounds + this.rounds);
    for (;;) {
      const witness = confirmInstance({ instance, problem: this.question }, this.stop);
      if (!witness || witness.level.isZero()) break;
      this.question = { ...this.question, level: witness.level };
      this.clauses.question = this.question;
      this.theory.levelFell?.();
      const outcome = this.run({ ...budget, rounds: this.rounds + patience });
      if (outcome?.status !== 'found') break;
      instance = outcome.instance;
    }
    return { status: 'found', instance };
  }

  /** The certificate lines, after `run` has said "none". */
  proof(restate?: (step: ProofStep) => ProofStep): string {
    const log = restate ? this.log.map((emitted) => ({ ...emitted, step: restate(emitted.step) })) : this.log;
    return writeCaseProof(this.part, log, this.solver.learned);
  }
}
