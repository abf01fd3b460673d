import type { FormulaJson } from '../../checker/conditions/view-steps.js';
import { groupOfAgents, membersOf } from '../../problem/shape.js';
import { rolesIn } from '../cases/kinds.js';
import type { Case, Question, Statement } from '../cases/question.js';

/** A variable that says something of one agent's values. */
export interface AgentVariable {
  variable: number;
  agent: number;
}

type Whole = number | string;

/** A line of a certificate. docs/certificates.md and docs/general-method.md give the variables and clauses of each. */
export type ProofStep =
  | { rejects: [agent: number, bundle: readonly number[]] }
  | { atom: [agent: number, formula: FormulaJson] }
  | { partition: number }
  | { supports: number }
  | { count: number }
  | { conflict: [number, number] }
  | { menu: readonly (number | null)[]; served?: readonly number[]; oneOf?: number[] }
  | { subset: [large: number, small: number] }
  | { implies: number; oneOf: number[] }
  | { assumed: number; oneOf: number[] }
  | { share: number; parts: number; oneOf: number[] }
  | { ranked: readonly number[]; goods: readonly number[]; oneOf: number[] }
  | { worse: [better: number, worse: number] }
  | { leaves: number }
  | { cover: number[]; weights: readonly Whole[]; floors?: readonly Whole[]; marks?: number }
  | { lemma: number[]; parts?: readonly number[]; weights?: readonly Whole[]; rows?: readonly (readonly Whole[])[] }
  | { tally: number[]; agent?: number }
  | { assume: number }
  | { order: number[] }
  | { swap: 'agents' | 'goods'; pair: [number, number] };

/** A step with the number of variables it declares, and its clauses. */
export interface Emitted {
  step: ProofStep;
  variables: number;
  clauses: number[][];
}

export type Sink = (emitted: Emitted) => void;

export const plain = (value: bigint): Whole => (value <= Number.MAX_SAFE_INTEGER ? Number(value) : `${value}`);

export function literalsOf(atoms: readonly AgentVariable[], sign: 1 | -1): number[] {
  const literals: number[] = [];
  for (let at = 0; at < atoms.length; at++) literals.push(sign * atoms[at].variable);
  return literals;
}

export const swapped = (item: number, [a, b]: readonly number[]): number => (item === a ? b : item === b ? a : item);

/** The variable of each atom with that of its image, but for those whose image is the same or came earlier. */
export function placesCompared<Atom extends AgentVariable>(
  order: readonly Atom[],
  image: (atom: Atom) => Atom,
): number[][] {
  const seen = new Set<number>();
  return order.flatMap((atom) => {
    const other = image(atom).variable;
    seen.add(atom.variable);
    return seen.has(other) ? [] : [[atom.variable, other]];
  });
}

/**
 * One case as clauses. The lemma engine solves them, certificates list them, and the DIMACS export prints them. What an
 * atom says is up to the method: that an agent rejects a bundle, or that a formula holds for her.
 */
export abstract class CaseClauses<Atom extends AgentVariable = AgentVariable> {
  variables = 0;
  /** For each agent. */
  readonly atoms: Atom[][];
  /** The atoms of each menu entry. */
  readonly entries: Atom[][] = [];
  /** The atoms of the case's order and assumptions. */
  readonly pinned: Atom[] = [];
  /** The order by which symmetry is broken, once it is. */
  order: readonly Atom[] | undefined;
  readonly groupOf: number[];
  readonly members: number[][];
  readonly roles: string[];

  constructor(
    public question: Question,
    readonly part: Case,
    private readonly sink: Sink,
    sorted?: number,
  ) {
    this.groupOf = groupOfAgents(question.shape);
    this.members = membersOf(question.shape);
    this.atoms = this.groupOf.map(() => []);
    this.roles = rolesIn(question, sorted).agents;
  }

  /** The atom that a case's order or assumptions name in this way. */
  abstract atomFor(statement: Statement): Atom;

  abstract statementOf(atom: Atom): Statement;

  /** The atom that says the same of another agent. */
  protected abstract counterpart(atom: Atom, agent: number): Atom;

  /** One of the served agents rejects this allocation. If none are named, all are served. */
  abstract menu(owners: readonly number[], served?: readonly number[]): void;

  /** Variables that sort an agent among her like before the atoms of the order do. */
  protected leadingVariables?(agent: number): number[];

  protected emit(step: ProofStep, clauses: number[][], variables = 0): void {
    this.variables += variables;
    this.sink({ step, variables, clauses });
  }

  /** States the case's order and assumptions. */
  stateCase(): void {
    const { order, assumed = [] } = this.part;
    if (order) this.sortBy(order.map((statement) => this.atomFor(statement)));
    this.pinned.push(...(this.order ?? []));
    for (const [statement, truth] of assumed) {
      const atom = this.atomFor(statement);
      const literal = truth ? atom.variable : -atom.variable;
      this.emit({ assume: literal }, [[literal]]);
      this.pinned.push(atom);
    }
  }

  /** Of counterexamples that differ by a swap, keeps the greatest in this order. A case has only one. */
  sortBy(order: readonly Atom[]): void {
    this.order = order;
    if (order.length > 0) this.breakSymmetry(order);
  }

  /** The pairs of members of one group who may be swapped in this case, each with the nearest such member before her. */
  swappablePairs(): [number, number][] {
    const { groupOf, roles } = this;
    const isOpen = (agent: number): boolean => !this.part.partitions[agent];
    return groupOf.flatMap((group, agent): [number, number][] => {
      const isAlike = (other: number): boolean => other < agent && isOpen(other) && roles[other] === roles[agent];
      const before = isOpen(agent) ? this.members[group].findLast(isAlike) : undefined;
      return before === undefined ? [] : [[before, agent]];
    });
  }

  protected breakSymmetry(order: readonly Atom[]): void {
    const leading = this.groupOf.map((_, agent) => this.leadingVariables?.(agent) ?? []);
    this.emit({ order: [...leading.flat(), ...literalsOf(order, 1)] }, []);
    for (const pair of this.swappablePairs()) {
      const byLeading = leading[pair[0]].map((own, at) => [own, leading[pair[1]][at]]);
      const image = (atom: Atom): Atom => this.counterpart(atom, swapped(atom.agent, pair));
      this.atLeastImage({ swap: 'agents', pair }, [...byLeading, ...placesCompared(order, image)]);
    }
  }

  /** The first variables of the pairs are lexicographically at least the second ones. */
  protected atLeastImage(step: ProofStep, pairs: readonly number[][]): void {
    const clauses = pairs.flatMap(([own, other], at) => {
      const equal = this.variables + at + 1;
      const differed = at > 0 ? [1 - equal] : [];
      return [
        [...differed, own, -other],
        [...differed, own, equal],
        [...differed, -other, equal],
      ];
    });
    this.emit(step, clauses, pairs.length);
  }
}
