// A question as formulas: all that the general method, z3 and the exports need to know of a problem.

import { combinations, range, words } from '../../../base/math/arrays.js';
import { type Condition, mentions } from '../../../checker/conditions/tree.js';
import { standsForGroup } from '../../../problem/any-size.js';
import { conditionOf, hasSetFunctions, holderOf, type Problem } from '../../../problem/problem.js';
import { groupOfAgents } from '../../../problem/shape.js';
import { Evaluator } from '../../../solve/conditions/evaluator.js';
import { Formulas, type Unfolded } from '../../../solve/conditions/formulas.js';
import { placementOf } from '../../../solve/conditions/interpreter.js';
import { shareDemandsOf } from '../../../solve/conditions/share-form.js';
import { Unfolder } from '../../../solve/conditions/unfolder.js';
import { alphaOf } from '../../cases/level.js';
import { fixingOrder, type Question } from '../../cases/question.js';

/** That a formula holds for a valuation, which is named by the first agent who has it. */
export type Fact = readonly [holder: number, formula: Unfolded];

/** With one good in each cell there are this many. Infinite unless every agent asks for a share. */
export const cellsOf = (problem: Problem): number =>
  shareDemandsOf(problem)?.reduce((product, { parts }) => product * parts, 1) ?? Infinity;

/** Whether every inequality is strict, where the condition holds or where it does not. */
function isOpen(tree: Condition, holds: boolean): boolean {
  if (tree[0] === 'not') return isOpen(tree[1], !holds);
  if (tree[0] === 'and' || tree[0] === 'or') return isOpen(tree[1], holds) && isOpen(tree[2], holds);
  if (tree[0] === 'all' || tree[0] === 'some') return isOpen(tree[2], holds);
  return tree[0] !== (holds ? '>=' : '>');
}

/** Whether a counterexample stays one when every good is worth a little more, as all its inequalities are strict. */
export const mayBePositive = ({ conditions, values, assume, sameRanking, orEqual }: Question): boolean =>
  !(Array.isArray(values) || assume || sameRanking || orEqual) &&
  conditions.every((tree) => isOpen(tree, false) && !mentions(tree, 'share'));

export class Unfolding {
  readonly formulas: Formulas;
  /** The valuation by which the goods are numbered, the best first. There is none where each good is a cell, or every group has any size. */
  readonly sorted: number | undefined;
  /** For each agent. */
  readonly holders: number[];
  /** Whether each good is a cell. Every agent then has her own partition, and so is like no other. */
  readonly hasCells: boolean;
  private readonly unfolder: Unfolder;
  private readonly evaluator: Evaluator;
  private readonly groupOf: number[];

  /** With `positive`, the formulas are only for valuations in which every good adds some value. */
  constructor(
    private readonly question: Question,
    how: { cells?: boolean; positive?: boolean } = {},
  ) {
    const { shape, goods } = question;
    this.formulas = new Formulas(hasSetFunctions(question), how.positive);
    this.unfolder = new Unfolder(question, goods, alphaOf(question), this.formulas);
    this.evaluator = new Evaluator(question, goods, alphaOf(question));
    this.hasCells = how.cells === true;
    this.groupOf = groupOfAgents(shape);
    this.holders = this.groupOf.map((_, agent) => holderOf(question, agent));
    const first = fixingOrder(shape).find((agent) => !standsForGroup(question, agent));
    this.sorted = how.cells || first === undefined ? undefined : this.holders[first];
  }

  isAllowed(owners: readonly number[]): boolean {
    return !this.question.allowed || this.evaluator.mayBeAllowed(placementOf(owners, this.question.shape.length));
  }

  /** Every allowed allocation. The yielded list is reused. */
  *allocations(): Generator<readonly number[]> {
    const { shape, goods, partial } = this.question;
    for (const owners of words(shape.length + (partial ? 1 : 0), goods)) if (this.isAllowed(owners)) yield owners;
  }

  /** For each of these agents, or for all, that she rejects the allocation. */
  rejections(owners: readonly number[], agents: readonly number[] = range(this.groupOf.length)): Fact[] {
    const { question, groupOf } = this;
    const placement = placementOf(owners, question.shape.length);
    let last: { group: number; condition: Condition; formula: Unfolded } | undefined;
    return agents.map((agent) => {
      const [group, condition] = [groupOf[agent], conditionOf(question, agent)];
      if (last?.group !== group || last.condition !== condition) {
        last = { group, condition, formula: this.unfolder.unfold(condition, placement, group, false) };
      }
      return [this.holders[agent], last.formula];
    });
  }

  /** What the problem assumes of every valuation. */
  assumption(): Unfolded {
    const { assume, goods, shape } = this.question;
    if (!assume) return this.formulas.true;
    return this.unfolder.unfold(assume, placementOf(range(goods).fill(0), shape.length), 0, true);
  }

  /** That the first good is worth at least the second. */
  prefers(good: number, other: number): Unfolded {
    return this.unfolder.prefers(good, other);
  }

  /** What follows for additive values from any partition that attains a share over so many bundles. */
  total(parts: number): Unfolded {
    const { goods, chores } = this.question;
    const sign = chores ? -1n : 1n;
    const coefficients = [-sign * BigInt(parts), ...range(goods).map(() => sign)];
    return this.formulas.inequality('>=', { coordinates: [-parts, ...range(goods)], coefficients, den: 1n });
  }

  /** For two agents with one ranking and two goods, two facts of which one is true. */
  *agreements(): Generator<{ agents: number[]; goods: number[]; facts: Fact[] }> {
    for (const agents of (this.question.sameRanking ?? []).flatMap((ranked) => [...combinations(ranked, 2)])) {
      for (const pair of combinations(range(this.question.goods), 2)) {
        for (const goods of [pair, pair.toReversed()]) {
          const prefers = (side: number): Unfolded => this.prefers(goods[1 - side], goods[side]);
          yield { agents, goods, facts: agents.map((agent, side) => [this.holders[agent], prefers(side)]) };
        }
      }
    }
  }

  /** That some partition attains her share. Where each good is a cell, her digit of its number tells its bundle. */
  partition(holder: number, parts: number): Unfolded {
    if (!this.hasCells) return this.unfolder.attainsShare(parts);
    const demands = shareDemandsOf(this.question)!;
    const stride = demands.slice(0, holder).reduce((product, demand) => product * demand.parts, 1);
    const bundles = range(parts).fill(0);
    for (const good of range(this.question.goods)) bundles[Math.floor(good / stride) % parts] |= 1 << good;
    return this.unfolder.attainsShare(parts, bundles);
  }
}
