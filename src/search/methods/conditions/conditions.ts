// The general method, which serves every problem with a given number of goods. docs/general-method.md proves it.

import { range } from '../../../base/math/arrays.js';
import { generalMethodOf } from '../../../checker/setting.js';
import { leftOut, type Problem, whatever } from '../../../problem/problem.js';
import { LIMITS } from '../../../problem/sizes.js';
import { hasName } from '../../../problem/terms.js';
import { MOST_MASKED_GOODS } from '../../../solve/conditions/masks.js';
import { shareDemandsOf } from '../../../solve/conditions/share-form.js';
import { claimOf } from '../../cases/level.js';
import { TUNING } from '../../tuning.js';
import type { ProofMethod } from '../method.js';
import { firstMenu } from './first-menu.js';
import { FormulaClauses } from './formula-clauses.js';
import { FormulaTheory } from './formula-theory.js';
import { cellsOf, mayBePositive, Unfolding } from './unfolding.js';

function mostGoods({ values }: Problem): number {
  if (typeof values === 'string') return LIMITS.searchSetFunctionGoods;
  let goods = MOST_MASKED_GOODS;
  while (values && values.length ** goods > LIMITS.listedValuations) goods--;
  return goods;
}

export const CONDITIONS: ProofMethod = {
  domain: {
    shape: whatever,
    goods: whatever,
    conditions: whatever,
    chores: whatever,
    values: whatever,
    quotas: whatever,
    weights: whatever,
    assume: whatever,
    allowed: whatever,
    same: whatever,
    sameRanking: whatever,
    partial: whatever,
    anySize: whatever,
  },
  isAsked: () => true,
  name: (question) => generalMethodOf(claimOf(question, question)),
  hasPartitions: false,
  enoughGoods: () => Infinity,
  whyEnough: 'the number of goods is fixed',
  mostGoods,
  // Under a condition of the user's own, a worthless good can help.
  countsOfGoods: (question) => (hasName(question) ? undefined : range(question.goods + 1)),
  guarantee: ({ level, orEqual }) => ({ level, orEqual }),
  firstMenu,
  budget: TUNING.conditions.budget,
  isVast: ({ shape, goods }) => shape.length ** goods > TUNING.conditions.vastAllocations,
  begin(question, part, sink, stop) {
    const unfolding = new Unfolding(question, { positive: mayBePositive(question) });
    return new FormulaTheory(new FormulaClauses(question, part, sink, unfolding), stop);
  },
};

/** Shares without a normal form, for any number of goods: those of set functions, or over different numbers of bundles. */
export const CELLS: ProofMethod = {
  ...CONDITIONS,
  domain: {
    shape: whatever,
    goods: (goods, problem) => (goods ?? Infinity) >= cellsOf(problem),
    conditions: (_, problem) => shareDemandsOf(problem) !== undefined,
    chores: whatever,
    values: (values) => !Array.isArray(values),
    quotas: whatever,
    weights: whatever,
    assume: leftOut,
    allowed: leftOut,
    same: leftOut,
    sameRanking: leftOut,
    partial: leftOut,
    anySize: leftOut,
  },
  name: () => 'cells',
  enoughGoods: cellsOf,
  whyEnough: "goods that lie in the same bundle of every agent's maximin partition can be merged",
  countsOfGoods: undefined,
  firstMenu: () => [],
  begin: (question, part, sink) =>
    new FormulaTheory(new FormulaClauses(question, part, sink, new Unfolding(question, { cells: true }))),
};
