// Once the goods and an allocation are fixed, every quantifier is finite, and a condition is a formula about one valuation.
// A minimum, a maximum and a share are quantifiers too. The lemma engine, z3 and the exports all take their formulas from
// here. The checker unfolds values in the same order, from left to right, so that it sees the one follow from the other.

import { lcm } from '../../base/math/rational.js';
import type { Condition, ValueTree } from '../../checker/conditions/tree.js';
import type { Problem } from '../../problem/problem.js';
import type { Form, Formulas, Unfolded } from './formulas.js';
import { Interpreter, type Placement } from './interpreter.js';
import type { Mask } from './masks.js';
import { type Near, negated, signOf, times, wholeNear } from './near.js';

/** A factor times a value that is still to be taken apart. */
type Term = readonly [Near, ValueTree];

/** A factor times the value of a set of goods; or if the number is −C, times her share of all goods over C bundles. */
type Summand = readonly [Near, Mask];

const [ONE, MINUS_ONE] = [wholeNear(1n), wholeNear(-1n)];

export class Unfolder extends Interpreter<Unfolded> {
  private readonly comparisons = new Map<string, Unfolded>();

  constructor(
    problem: Problem,
    private readonly goods: number,
    alpha: Near,
    readonly formulas: Formulas,
  ) {
    super(problem, goods, alpha);
  }

  /** The formula which says that a member of this group meets the condition, or that she does not. */
  unfold(condition: Condition, placement: Placement, group: number, holds: boolean): Unfolded {
    return this.interpret(condition, placement, group, holds);
  }

  /**
   * What ties the coordinate of a share to her values: in one of these partitions, each bundle is worth at least the
   * share, or as chores costs at most that. That is enough, since the coordinate only stands where her true share would
   * make a formula truer still.
   */
  attainsShare(parts: number, given?: Mask[]): Unfolded {
    this.steps = 0;
    const partitions = given ? [given] : this.partitions(this.masks.all, parts);
    const [ofBundle, ofShare] = this.problem.chores ? [MINUS_ONE, ONE] : [ONE, MINUS_ONE];
    const reaches = (bundle: Mask): Unfolded =>
      this.inequality(
        [
          [ofShare, -parts],
          [ofBundle, bundle],
        ],
        false,
      );
    return this.join(false, partitions.length, (at) =>
      this.join(true, partitions[at].length, (label) => reaches(partitions[at][label])),
    );
  }

  /** That the first good is worth at least the second. */
  prefers(good: number, other: number): Unfolded {
    return this.inequality(
      [
        [ONE, 1 << good],
        [MINUS_ONE, 1 << other],
      ],
      false,
    );
  }

  protected constant(truth: boolean): Unfolded {
    return truth ? this.formulas.true : this.formulas.false;
  }

  protected join(isAnd: boolean, count: number, part: (at: number) => Unfolded): Unfolded {
    return this.formulas.junction(isAnd, count, part);
  }

  protected compare(left: ValueTree, right: ValueTree, strict: boolean, holds: boolean): Unfolded {
    const [ofLeft, ofRight] = holds ? [ONE, MINUS_ONE] : [MINUS_ONE, ONE];
    const terms: Term[] = [
      [ofLeft, left],
      [ofRight, right],
    ];
    return this.positive(terms, [], strict === holds);
  }

  /** Each way to split a set into so many bundles, once. Empty bundles are listed as one. */
  private partitions(set: Mask, parts: number): Mask[][] {
    const all: Mask[][] = [];
    const place = (rest: Mask, begun: Mask[]): void => {
      this.spend(1);
      if (rest === 0) return void all.push(begun.length < parts ? [...begun, 0] : begun);
      const good = rest & -rest;
      begun.forEach((bundle, at) => place(rest ^ good, begun.with(at, bundle | good)));
      if (begun.length < parts) place(rest ^ good, [...begun, good]);
    };
    place(set, []);
    return all;
  }

  /** The summands and the terms together are positive, or with `strict` false, not negative. */
  private positive(terms: readonly Term[], summands: readonly Summand[], strict: boolean): Unfolded {
    this.spend(1);
    if (terms.length === 0) return this.inequality(summands, strict);
    const [factor, value] = terms[0];
    const rest = terms.slice(1);
    const instead = (...first: Term[]): Unfolded => this.positive([...first, ...rest], summands, strict);
    const adding = (set: Mask): Unfolded => this.positive(rest, [...summands, [factor, set]], strict);
    if (value === 'zero' || signOf(factor) === 0) return instead();
    if (value[0] === 'v') return adding(this.set(value[1], true));
    if (value[0] === 'times') return instead([times(factor, this.number(value[1])![0]), value[2]]);
    if (value[0] === 'plus') return instead([factor, value[1]], [factor, value[2]]);
    if (value[0] === 'minus') return instead([factor, value[1]], [negated(factor), value[2]]);
    const isRising = signOf(factor) > 0;
    if (value[0] !== 'share') {
      return this.join((value[0] === 'min') === isRising, 2, (at) => instead([factor, at === 0 ? value[1] : value[2]]));
    }
    const parts = Math.max(1, this.count(value[2], true));
    const needsOnePartition = isRising !== Boolean(this.problem.chores);
    if (needsOnePartition && value[1] === 'goods') return adding(-parts);
    const partitions = this.partitions(this.set(value[1], true), parts);
    return this.join(!needsOnePartition, partitions.length, (at) =>
      this.join(needsOnePartition, partitions[at].length, (label) => adding(partitions[at][label])),
    );
  }

  private formOf(summands: readonly Summand[], part: 'at' | 'slope'): Form {
    let den = 1n;
    for (const [factor] of summands) den = lcm(den, factor.den);
    const { setFunction } = this.formulas;
    const amounts = summands.map(([factor]) => (den === 1n ? factor[part] : factor[part] * (den / factor.den)));
    const coordinates: number[] = [];
    const coefficients: bigint[] = [];
    const collect = (coordinate: number, isGood: boolean): void => {
      let coefficient = 0n;
      for (let at = 0; at < summands.length; at++) {
        const set = summands[at][1];
        if (isGood ? set > 0 && (set >> coordinate) & 1 : set === coordinate) coefficient += amounts[at];
      }
      if (coefficient === 0n) return;
      coordinates.push(coordinate);
      coefficients.push(coefficient);
    };
    const named = summands.map(([, set]) => set).filter((set) => set < 0 || (setFunction && set > 0));
    if (named.length > 0) for (const coordinate of new Set(named.sort((a, b) => a - b))) collect(coordinate, false);
    if (!setFunction) for (let good = 0; good < this.goods; good++) collect(good, true);
    return { coordinates, coefficients, den };
  }

  /** Most comparisons come up in many allocations. */
  private inequality(summands: readonly Summand[], strict: boolean): Unfolded {
    let key = strict ? '>' : '>=';
    for (let place = 0; place < summands.length; place++) {
      const { at, slope, den } = summands[place][0];
      key +=
        slope === 0n && den === 1n ? `${at} ${summands[place][1]},` : `${at} ${slope} ${den} ${summands[place][1]},`;
    }
    let formula = this.comparisons.get(key);
    if (!formula) this.comparisons.set(key, (formula = this.newInequality(summands, strict)));
    return formula;
  }

  /** A + εB is positive for small ε just if A is, or if A is not negative and B is positive. */
  private newInequality(summands: readonly Summand[], strict: boolean): Unfolded {
    const { formulas } = this;
    const kind = strict ? '>' : '>=';
    const main = this.formOf(summands, 'at');
    const slope = summands.some(([factor]) => factor.slope !== 0n) ? this.formOf(summands, 'slope') : undefined;
    if (!slope?.coordinates.length) return formulas.inequality(kind, main);
    const tie = [formulas.inequality('>=', main), formulas.inequality(kind, slope)];
    const ways = [formulas.inequality('>', main), this.join(true, 2, (at) => tie[at])];
    return this.join(false, 2, (at) => ways[at]);
  }
}
