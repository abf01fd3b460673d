// The general method at work on one case. For a model, few atoms are chosen that account for every menu entry, and each
// valuation gets values for them or a lemma. Other lemmas are stated ahead of need, as atoms come and as the case lasts.

import type { SatSolver } from '../../../base/solvers/sat.js';
import { never, type Stop } from '../../../base/stop.js';
import { standsForGroup } from '../../../problem/any-size.js';
import type { ScaledAgent } from '../../../solve/allocations/optimum.js';
import type { Unfolded } from '../../../solve/conditions/formulas.js';
import { type Budget, TUNING } from '../../tuning.js';
import { AnySizeGroups } from '../any-size/any-size-groups.js';
import type { Reading, Theory } from '../method.js';
import type { AtomListener, FormulaAtom, FormulaClauses } from './formula-clauses.js';
import { Exchanges } from './exchanges.js';
import { ListedValuations } from './listed-valuations.js';
import { memberOrder } from './member-order.js';
import { Partitions } from './partitions.js';
import { RealValuations } from './real-valuations.js';
import { Relations } from './relations.js';
import { Reliance } from './reliance.js';
import type { Contradiction, Valuations, Values } from './valuations.js';

export class FormulaTheory implements Theory, AtomListener {
  readonly favoursSureEntries = false;
  /** For each valuation. All but the sorted one are of one kind, and obey the same lemmas. */
  private readonly valuations: Valuations[];
  /** For each valuation. Peers have the same. */
  private readonly relations: Relations[] = [];
  private readonly partitions: Partitions;
  private readonly weaknesses: number[] = [];
  private readonly stated = new Set<string>();
  /** For each valuation, the last formulas that had values. */
  private readonly explained: ({ formulas: Set<Unfolded>; values: Values } | undefined)[] = [];

  private readonly exchanges: Exchanges;
  private readonly anySize: AnySizeGroups | undefined;

  constructor(
    readonly clauses: FormulaClauses,
    stop: Stop = never,
  ) {
    const { question, unfolding } = clauses;
    const kindOf = (sorted: boolean): Valuations =>
      Array.isArray(question.values)
        ? new ListedValuations(question, sorted)
        : new RealValuations(question, unfolding.formulas, sorted);
    let unsorted: Valuations | undefined;
    this.valuations = unfolding.holders.map((holder) =>
      holder === unfolding.sorted ? kindOf(true) : (unsorted ??= kindOf(false)),
    );
    this.anySize = question.anySize && new AnySizeGroups(clauses, unsorted!, stop);
    this.exchanges = new Exchanges(clauses);
    this.partitions = new Partitions(clauses);
    for (const [agent, peers] of clauses.peers.entries()) {
      this.relations.push(this.relations[peers[0]] ?? new Relations(clauses, peers, this.valuations[agent]));
    }
    clauses.listener = this;
    clauses.stateAssumptions();
  }

  get gaveUp(): boolean {
    return this.anySize?.stopped ?? false;
  }

  isWhole(formula: Unfolded): boolean {
    return this.valuations[0].isWhole(formula);
  }

  declared(agent: number, formula: Unfolded): void {
    const { question, peers } = this.clauses;
    // Only the atom of a group can be a formula that its valuations do not take as a whole.
    if (!this.isWhole(formula) || !this.relations[agent].add(formula)) return;
    // With listed values, the tables know each valuation's true share.
    if (standsForGroup(question, agent) || 'parts' in formula || Array.isArray(question.values)) return;
    for (const peer of peers[agent]) {
      this.exchanges.add(peer, formula);
      for (const coordinate of formula.coordinates) if (coordinate < 0) this.partitions.state(peer, -coordinate);
    }
  }

  essential(agent: number, parts: readonly Unfolded[], isAnd: boolean): readonly Unfolded[] {
    // Each bundle of a partition is needed for its total.
    const isPlain = (part: Unfolded): boolean =>
      this.isWhole(part) && !('coordinates' in part && part.coordinates[0] < 0);
    return parts.length > 1 && parts.every(isPlain) ? this.relations[agent].essential(parts, isAnd) : parts;
  }

  /** States a lemma for every valuation for which it holds, and which has its atoms. */
  private learn(holder: number, { formulas, reasons, given = formulas }: Contradiction): void {
    const { clauses } = this;
    // The lemma must rule out the model at hand, in which only the given formulas are known to hold.
    given.forEach((premise, at) => {
      if (premise !== formulas[at]) this.relations[holder].stateImplication(premise, formulas[at]);
    });
    const ids = Int32Array.from(formulas, ({ id }) => id).sort();
    for (const agent of holder === clauses.unfolding.sorted ? [holder] : clauses.groupOf.keys()) {
      const hasAtoms = formulas.every((formula) => clauses.find(agent, formula));
      if (!hasAtoms || this.stated.has(`${agent} ${ids}`) || standsForGroup(clauses.question, agent)) continue;
      this.stated.add(`${agent} ${ids}`);
      clauses.lemma(agent, formulas, reasons);
    }
  }

  private valuesOrLemma(holder: number, formulas: readonly Unfolded[]): Values | undefined {
    const last = this.explained[holder];
    if (last && formulas.every((formula) => last.formulas.has(formula))) return last.values;
    const explain = (some: readonly Unfolded[]): Values | Contradiction =>
      this.valuations[holder].explain(some, (formula) => this.relations[holder].weakerThan(formula));
    const byTotals = this.partitions.byTotals(holder, formulas);
    let answer = byTotals && explain(byTotals);
    if (!answer || !('formulas' in answer)) answer = explain(formulas);
    if ('formulas' in answer) return void this.learn(holder, answer);
    this.explained[holder] = { formulas: new Set(formulas), values: answer };
    return answer;
  }

  /** The part of the samples for which an atom holds. */
  private weakness({ variable, agent, formula }: FormulaAtom): number {
    const sizeOf = (one: Unfolded): number => this.valuations[agent].tableOf(one).size;
    return (this.weaknesses[variable] ??= sizeOf(formula) / sizeOf(this.clauses.unfolding.formulas.true));
  }

  deepen({ rounds, conflicts }: Budget): void {
    const { clauses } = this;
    const { sortedAfter, exchangesAfter, exchangesPerRound, exchangesPerConflict, mostExchanges } = TUNING.conditions;
    // A part of a divided case is known to be hard.
    const isPart = clauses.part.assumed !== undefined;
    const isPast = (work: Omit<Budget, 'steps'>): boolean =>
      isPart || rounds >= work.rounds || conflicts >= work.conflicts;
    if (!clauses.order && isPast(sortedAfter)) clauses.sortBy(memberOrder(clauses));
    const earned = isPart ? Infinity : exchangesPerRound * rounds + exchangesPerConflict * conflicts;
    if (isPast(exchangesAfter)) this.exchanges.stateUpTo(Math.min(earned, mostExchanges));
  }

  read(model: Pick<SatSolver, 'value'>): Reading {
    const { clauses } = this;
    const { chosen } = new Reliance(model, clauses, (atom) => this.weakness(atom));
    return {
      valuesOrLemmas: (): ScaledAgent[] | undefined => {
        const { holders } = clauses.unfolding;
        const found = holders.map((holder, agent) => {
          if (standsForGroup(clauses.question, agent)) return this.anySize!.membersOrCount(agent, chosen[agent]);
          return holder === agent ? this.valuesOrLemma(agent, chosen[agent]) : null;
        });
        if (found.includes(undefined)) return undefined;
        return holders.flatMap((holder, agent) =>
          [found[holder]!].flat().map((values) => ({ group: clauses.groupOf[agent], ...values, share: 1n })),
        );
      },
    };
  }
}
