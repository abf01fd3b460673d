import type { SatSolver } from '../../base/solvers/sat.js';
import type { Stop } from '../../base/stop.js';
import type { Method } from '../../checker/certificate.js';
import type { ProblemClass, Problem } from '../../problem/problem.js';
import type { ScaledAgent } from '../../solve/allocations/optimum.js';
import type { Case, Question, Statement, Threshold } from '../cases/question.js';
import type { CaseClauses, Sink } from '../encodings/case-clauses.js';
import type { Budget } from '../tuning.js';

/** A problem at a threshold, perhaps relaxed, before it is known how many goods stand for all. */
export type Asked = Problem & Threshold & Pick<Question, 'kinds' | 'ranking'>;

/** A way to prove that a problem has no counterexample: what an atom says, and which lemmas explain it. */
export interface ProofMethod {
  /** The problems for which it is proved. */
  domain: ProblemClass;
  /** Whether it is the one for such a question, among those whose domain has the problem. */
  isAsked(asked: Asked): boolean;
  /** The name that its certificates give it. */
  name(question: Question): Method;
  /** Whether each agent has a partition, which cases may then fix. */
  hasPartitions: boolean;
  /** With this many goods, every counterexample is represented. */
  enoughGoods(asked: Asked): number;
  /** Why that many suffice, as a clause for the comments of exports. */
  whyEnough: string;
  /** The most goods that it can take. */
  mostGoods(problem: Problem): number;
  /** The numbers of goods that need cases of their own, if the question's own does not stand for fewer. */
  countsOfGoods?(question: Question): number[] | undefined;
  /** What is guaranteed once every case of the question is refuted. */
  guarantee(question: Question): Threshold;
  /** The order by which every case breaks symmetry, if one order serves them all. */
  order?(question: Question): Statement[];
  /** The allocations that a case starts with, each as the group of every good. Others are added as they turn out to matter. */
  firstMenu(question: Question, part: Case): Iterable<readonly number[]>;
  /** Whether the question is of a size that is unlikely to finish. */
  isVast(question: Question): boolean;
  /** The work after which a case is divided, if it is not that of shares. */
  budget?: Budget;
  /** States what holds of every agent in a case, and returns what reasons about them from then on. */
  begin(question: Question, part: Case, sink: Sink, stop: Stop): Theory;
}

/** A method at work on one case. */
export interface Theory {
  readonly clauses: CaseClauses;
  /** Whether the solver already has the lemmas that make an entry sure, so that such entries should go first. */
  readonly favoursSureEntries: boolean;
  /** Set once it can neither refute a model nor give values for it, so that the case needs another method. */
  readonly gaveUp?: boolean;
  /** Takes from the solver's model all that will be needed, as the next clause voids it. */
  read(model: Pick<SatSolver, 'value'>): Reading;
  /** Is told of the work so far, and may state what only pays in a case that lasts. */
  deepen?(spent: Budget): void;
  /** Forgets what depended on the level, after `clauses.question` has changed to a lower one. */
  levelFell?(): void;
}

/** What a method makes of one model. */
export interface Reading {
  /** The group of each good, in a new allocation that nearly all agents accept whatever their values. */
  sureEntry?(): number[] | undefined;
  /** Values that explain every agent's rejections. If some agent has none, lemmas that say so are added instead. */
  valuesOrLemmas(): ScaledAgent[] | undefined;
}
