// Ties each new whole formula to the known ones that it plainly implies or excludes. Members who may be swapped have the
// same atoms, so the work is done once for all of them.

import { standsForGroup } from '../../../problem/any-size.js';
import type { Unfolded } from '../../../solve/conditions/formulas.js';
import { TUNING } from '../../tuning.js';
import type { FormulaClauses } from './formula-clauses.js';
import { areDisjoint, isWithin, type Table } from './samples.js';
import type { Valuations } from './valuations.js';

/** A formula that is taken as a whole, with the samples for which it holds. */
interface Whole {
  formula: Unfolded;
  table: Table;
}

const weakestFirst = (one: Whole, other: Whole): number => other.table.size - one.table.size;
const strongestFirst = (one: Whole, other: Whole): number => one.table.size - other.table.size;

export class Relations {
  private readonly wholes: Whole[] = [];
  /** For each formula, those that it is stated to imply. */
  private readonly consequences = new Map<Unfolded, Set<Unfolded>>();
  /** A group of any size can fail two formulas that exclude each other. */
  private readonly isGroup: boolean;

  constructor(
    private readonly clauses: FormulaClauses,
    private readonly agents: readonly number[],
    private readonly valuations: Valuations,
  ) {
    this.isGroup = standsForGroup(clauses.question, agents[0]);
  }

  /** Takes note of a formula whose atoms have just been declared. False if no valuation meets it. */
  add(formula: Unfolded): boolean {
    const { wholes } = this;
    const table = this.valuations.tableOf(formula);
    if (table.size === 0 && !this.isGroup && this.excludes([formula])) return false;
    const [weaker, stronger, opposed]: Whole[][] = [[], [], []];
    for (let at = 0; at < wholes.length; at++) {
      const other = wholes[at].table;
      if (table.size <= other.size && isWithin(table, other)) weaker.push(wholes[at]);
      if (other.size <= table.size && isWithin(other, table)) stronger.push(wholes[at]);
      if (areDisjoint(table, other)) opposed.push(wholes[at]);
    }
    this.tieNearest(weaker, false, (other) => this.implies(formula, other));
    this.tieNearest(stronger, true, (other) => this.implies(other, formula));
    if (!this.isGroup) this.tieNearest(opposed, true, (other) => this.excludes([formula, other]));
    wholes.push({ formula, table });
    return true;
  }

  /** The known formulas that may follow from this one, the weakest first. */
  weakerThan(formula: Unfolded): Unfolded[] {
    const own = this.valuations.tableOf(formula);
    const weaker = this.wholes.filter(({ table }) => own.size < table.size && isWithin(own, table));
    return weaker.sort(weakestFirst).map((other) => other.formula);
  }

  /** These whole formulas, less those that make no difference to their "and", or to their "or". */
  essential(formulas: readonly Unfolded[], isAnd: boolean): Unfolded[] {
    const { valuations } = this;
    const wholes = formulas.map((formula) => ({ formula, table: valuations.tableOf(formula) }));
    const follows = (premise: Whole, conclusion: Whole): boolean =>
      isWithin(premise.table, conclusion.table) && valuations.implies(premise.formula, conclusion.formula);
    const kept: Whole[] = [];
    for (const whole of wholes.sort(isAnd ? strongestFirst : weakestFirst)) {
      if (!kept.some((other) => (isAnd ? follows(other, whole) : follows(whole, other)))) kept.push(whole);
    }
    return kept.map(({ formula }) => formula);
  }

  /** States, once, that the first formula implies the second. */
  stateImplication(premise: Unfolded, conclusion: Unfolded): void {
    const { clauses, consequences } = this;
    if (!consequences.has(premise)) consequences.set(premise, new Set());
    if (consequences.get(premise)!.has(conclusion)) return;
    consequences.get(premise)!.add(conclusion);
    for (const agent of this.agents) clauses.implies(clauses.atom(agent, premise), [clauses.atom(agent, conclusion)]);
  }

  private implies(premise: Unfolded, conclusion: Unfolded): boolean {
    const follows = this.valuations.implies(premise, conclusion);
    if (follows) this.stateImplication(premise, conclusion);
    return follows;
  }

  private excludes(formulas: Unfolded[]): boolean {
    const clash = this.valuations.clash(formulas);
    if (clash) for (const agent of this.agents) this.clauses.lemma(agent, formulas, clash.reasons);
    return clash !== undefined;
  }

  /** Goes through the candidates from the weakest or the strongest, and passes over those that a tied one accounts for. */
  private tieNearest(candidates: Whole[], fromWeakest: boolean, tie: (other: Unfolded) => boolean): void {
    candidates.sort(fromWeakest ? weakestFirst : strongestFirst);
    const tied: Table[] = [];
    for (let at = 0, misses = 0; at < candidates.length && misses <= TUNING.conditions.missedRelations; at++) {
      const { formula, table } = candidates[at];
      let isAccountedFor = false;
      for (let other = 0; other < tied.length && !isAccountedFor; other++) {
        isAccountedFor = fromWeakest ? isWithin(table, tied[other]) : isWithin(tied[other], table);
      }
      if (isAccountedFor) continue;
      if (tie(formula)) tied.push(table);
      else misses++;
    }
  }
}
