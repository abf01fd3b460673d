// A problem as a term of Lean. lean/GroupMms/Problem.lean defines each form.

import { range } from '../../base/math/arrays.js';
import type { Rational } from '../../base/math/rational.js';
import type { Terms } from '../../checker/claim.js';
import { ruleNamed } from '../../checker/conditions/named.js';
import { type Condition, isSameTree, type Tree } from '../../checker/conditions/tree.js';
import { conditionsOf, listedValues } from '../../checker/terms.js';

/** The forms that Lean names otherwise. */
const NAMES: Record<string, string> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '>=': 'ge',
  '>': 'gt',
  '#>=': 'atLeast',
  '#>': 'above',
  weight: 'weightOf',
};

export const leanList = (items: readonly unknown[]): string => `[${items.join(', ')}]`;

export const leanFraction = (number: Rational | string): string =>
  /^\d+$/.test(`${number}`) ? `${number}` : `(${number})`;

export function leanTree(tree: Tree | number): string {
  if (typeof tree !== 'object') return typeof tree === 'number' ? `${tree}` : `.${tree}`;
  if (tree[0] === 'constant') return `(.constant ${leanFraction(tree[1])})`;
  const [form, ...parts] = tree;
  const name = form === 'subsets' && parts.length === 2 ? 'subsetsUpTo' : (NAMES[form] ?? form);
  return `(.${name} ${parts.map(leanTree).join(' ')})`;
}

function namedCondition({ notion = 'mms', chores, parts }: Terms): string {
  const rule = ruleNamed(notion);
  if (rule) return 'upTo' in rule ? `.${rule.kind} ${rule.upTo}` : `.${rule.kind}`;
  return `${chores ? '.mmsOfChores' : '.mms'}${parts ? ` (.constant ${parts})` : ''}`;
}

/** By its name if it has one, as `verify` prints it. */
function statedCondition(tree: Condition): string {
  const withCounts = range(100).flatMap((count): Terms[] => [
    ...['ef', 'prop'].map((stem) => ({ notion: `${stem}${count || ''}` })),
    ...[{}, { chores: true as const }].map((items) => ({ ...items, parts: count || undefined })),
  ]);
  const name = [{ notion: 'efx' }, { notion: 'efx0' }, ...withCounts].find((terms) =>
    isSameTree(conditionsOf(terms)[0], tree),
  );
  return name ? namedCondition(name) : leanTree(tree);
}

/** That of a group of any size is a fraction. */
function leanQuota(quota: number | string): string {
  if (typeof quota === 'number') return `.members ${quota}`;
  return quota === 'alpha' ? '.alpha' : `.fraction ${leanFraction(quota)}`;
}

export function leanProblem(terms: Terms, sizes: readonly number[]): string {
  const { conditions, chores, values, quotas, weights, assume, allowed, same, sameRanking, partial } = terms;
  const listed = listedValues(terms);
  const fields = {
    sizes: leanList(sizes),
    conditions: leanList(conditions?.map(statedCondition) ?? [namedCondition(terms)]),
    chores,
    values: listed ? `.listed ${leanList(listed.map(leanFraction))}` : values && `.${values}`,
    quotas: quotas && leanList(quotas.map(leanQuota)),
    weights: weights && leanList(weights.map(leanFraction)),
    assume: assume && `some ${leanTree(assume)}`,
    allowed: allowed && `some ${leanTree(allowed)}`,
    same: same && leanList(same.map(leanList)),
    sameRanking: sameRanking && leanList(sameRanking.map(leanList)),
    mayLeave: partial,
  };
  const given = Object.entries(fields).flatMap(([name, value]) => (value ? [`${name} := ${value}`] : []));
  return `{ ${given.join(', ')} }`;
}
