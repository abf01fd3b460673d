// What the general method states only in a case that lasts. Here it does so from the start, in questions that are small.
import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { words } from '../../src/base/math/arrays.js';
import { never } from '../../src/base/stop.js';
import { search } from '../../src/library/search.js';
import { wholeCase } from '../../src/search/cases/division.js';
import { YES_OR_NO } from '../../src/search/cases/level.js';
import { CONDITIONS } from '../../src/search/methods/conditions/conditions.js';
import { listedTable } from '../../src/search/methods/conditions/listed-tables.js';
import { questionFor } from '../../src/search/methods/methods.js';
import { TUNING } from '../../src/search/tuning.js';
import { proved } from '../checker/support.js';
import { problemFrom } from '../language/support.js';
import { certificateOf } from './support.js';

const usual = { ...TUNING.conditions };
const AT_ONCE = { rounds: 0, conflicts: 0 };
const startAtOnce = () =>
  Object.assign(TUNING.conditions, { sortedAfter: AT_ONCE, exchangesAfter: AT_ONCE, exchangesPerRound: 10_000 });
afterEach(() => void Object.assign(TUNING.conditions, usual));

const denies = (line) => line.lemma?.some((literal) => literal < 0);

test.each([
  { groups: '1,1,1', goods: 5, notion: 'efx' },
  { groups: '1,1,1', goods: 5, notion: 'efx0', chores: true },
  { groups: '1,1,1', goods: 5, notion: 'efx0', values: 'monotone' },
  { groups: '1,1,1', goods: 5, notion: 'pmms' },
  { groups: '2,1', goods: 4, notion: 'efx0(alpha)', below: '3/5' },
])('exchanges are lemmas that the checker accepts: %j', async (options) => {
  startAtOnce();
  const lines = await certificateOf(options);
  expect(proved(lines)).toBeDefined();
  expect(lines.some(denies)).toBe(true);
});

test.each([
  { groups: '2,1', goods: 5, notion: 'ef1 and mms', below: '2/3' },
  { groups: '2,1', goods: 5, allowed: 'balanced', chores: true, above: '3/2' },
  { groups: '2,2', goods: 6, notion: 'v(own) >= share(goods, 3)', allowed: 'balanced' },
])('a total follows from each partition: %j', async (options) => {
  const lines = await certificateOf(options);
  expect(proved(lines)).toBeDefined();
  expect(lines.some(denies)).toBe(true);
});

test.each([
  { groups: '2,1', goods: 4, notion: 'efx' },
  { groups: '2,1', goods: 4, notion: 'pmms' },
  { groups: '2,1', goods: 4, notion: 'efx0', chores: true },
  { groups: '3,3', goods: 3, notion: 'ef1', values: 'monotone' },
  { groups: '2,1', goods: 4, notion: 'efx0(alpha)', below: '5/8' },
  { groups: '2,1', goods: 4, notion: 'ef1 and mms', below: '3/4' },
])('no counterexample is lost: %j', async (options) => {
  startAtOnce();
  expect(await search({ ...options, jobs: 1, engine: 'lemma' })).toHaveProperty('status', 'found');
});

test('a long case states few exchanges between two looks at the stop', () => {
  const question = questionFor({ ...problemFrom({ groups: '1,1,1', notion: 'efx' }), goods: 7 }, YES_OR_NO);
  const steps = [];
  const theory = CONDITIONS.begin(question, wholeCase(question), ({ step }) => steps.push(step), never);
  for (const owners of CONDITIONS.firstMenu(question)) theory.clauses.menu(owners);
  theory.deepen({ rounds: 10_000, conflicts: 100_000, steps: 0 });
  expect(Math.round(steps.filter(denies).length / TUNING.conditions.exchangesAtOnce)).toBe(1);
});

test('the table of an inequality in listed values is that of trying each valuation', () => {
  const lists = fc.constantFrom([1], [1, 0], [2, 1, 0], [7, 5, 2, 1, 0], [...Array(33).keys()]);
  const agree = (values, all, kind) => {
    const coefficients = all.slice(0, values.length > 5 ? 2 : 6);
    const inequality = { kind, coordinates: [...coefficients.keys()], coefficients: coefficients.map(BigInt), den: 1n };
    const expected = new Int32Array(Math.ceil(values.length ** coefficients.length / 32));
    let at = 0;
    for (const ranks of words(values.length, coefficients.length)) {
      const sum = coefficients.reduce((total, one, good) => total + one * values[ranks.at(-1 - good)], 0);
      if (kind === '>' ? sum > 0 : sum >= 0) expected[at >> 5] |= 1 << at;
      at++;
    }
    expect(listedTable(inequality, values, coefficients.length)).toEqual(expected);
  };
  fc.assert(fc.property(lists, fc.array(fc.integer({ min: -3, max: 3 })), fc.constantFrom('>', '>='), agree));
});
