import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readCondition } from '../../src/problem/language/read-condition.js';
import { checkHere } from '../../src/search/records/check-file.js';
import { check, proved, withClaim } from '../checker/support.js';
import { scratch } from '../support/cli.js';
import { certificateOf } from './support.js';

const tree = (text, chores = false) => readCondition(text, { chores, groups: 2 });
const [EF, EF1, MMS] = ['ef', 'ef1', 'mms'].map((name) => tree(name));
const claim = (fields) => ({ format: 1, claim: { groups: [3, 1], goods: 3, conditions: [EF], ...fields } });
const OPEN = { case: { goods: 3, partitions: [null, null, null, null] } };

/** Agent 3 is the one by whose values the goods are sorted. */
const under = (fields, ...steps) => [
  claim(fields),
  { method: Array.isArray(fields.values) ? 'tables' : 'inequalities' },
  OPEN,
  ...steps,
];
const byMethod = (method, fields, more = {}) => [
  claim({ conditions: [MMS], ratio: '1/2', ...fields }),
  { method, ...more },
];
const inNormalForm = (fields, ...steps) => [
  ...byMethod('partitions', fields),
  { case: { partitions: [null, null, null, null] } },
  ...steps,
];
const atom = (agent, ...formula) => ({ atom: [agent, formula] });
const sum = (lemma, weights, rows?) => ({ lemma, parts: lemma.map(() => 0), weights, rows });
const everyone = (...formula) => [0, 1, 2, 3].map((agent) => atom(agent, ...formula));
const swap = (...pair) => [{ order: [] }, { swap: 'agents', pair }];
const CAPPED = { kinds: ['capped', 'capped', 'capped', 'capped'] };
const [MONOTONE, SUBADDITIVE] = [{ values: 'monotone' }, { values: 'subadditive' }];

/** Each file is sound up to its last line. */
// prettier-ignore
const AT_LAST_LINE = {
  'conditions beside a name': [[claim({ notion: 'ef1' })], 'a field other than'],
  'a quota beside a name': [[claim({ conditions: undefined, notion: 'ef1', quotas: [2, 1] })], 'a field other than'],
  'a ratio where no condition has alpha': [[claim({ ratio: '1' })], 'a field other than'],
  'conditions for some agents only': [[claim({ conditions: [EF, EF] })], 'one for each agent'],
  'a value against a number': [[claim({ conditions: [['>=', ['v', 'own'], 'k']] })], 'is no value'],
  'a name that nothing binds': [[claim({ conditions: [['>', ['v', ['bound', 0]], 'zero']] })], 'the number of a quantifier'],
  'the weight of a good': [[claim({ conditions: [['all', ['members', 'own'], ['#>', ['weight', 0], 'k']]] })], 'only a group'],
  'alpha squared': [[claim({ ratio: '1', conditions: [['#>', 'k', ['*', 'alpha', 'alpha']]] })], 'alpha may not'],
  'an assumption about the allocation': [[claim({ assume: EF })], 'may not speak of'],
  'allowed allocations that depend on values': [[claim({ allowed: EF })], 'may not speak of'],
  'a quota above the group': [[claim({ quotas: [4, 1] })], 'a quota'],
  'weights that have another sum': [[claim({ weights: ['1', '1'] })], 'a sum of 1'],
  'an agent in two lists of one valuation': [[claim({ same: [[0, 1], [1, 2]] })], 'stands twice'],
  'a condition for any number of goods': [[claim({ goods: null }), { method: 'inequalities' }], 'needs a number of goods'],
  'a share over more bundles than can be counted': [byMethod('trivial', { goods: null, chores: true, conditions: [['>=', ['times', 'alpha', ['share', 'goods', ['constant', `${10n ** 20n}`]]], ['v', 'own']]], ratio: `${2 ** 53 - 1}` }), 'not trivial'],
  'a menu entry that names no group': [[claim({ conditions: undefined, notion: 'ef1' }), { method: 'inequalities' }, { case: { partitions: OPEN.case.partitions } }, { menu: ['toSpliced', 0, 0] }], 'a group'],
  'a view of no agent': [[claim({ conditions: undefined, notion: 'ef1' }), { method: 'inequalities' }, { case: { partitions: OPEN.case.partitions } }, { rejects: [{ toString: 0 }, [], []] }], 'an agent'],
  'cells for envy': [[claim({}), { method: 'cells' }], 'for shares alone'],
  'cells for listed values': [byMethod('cells', { values: ['0', '1'] }), 'for shares alone'],
  'cells with allowed allocations': [byMethod('cells', { allowed: tree('balanced') }), 'for shares alone'],
  'partitions for set functions': [byMethod('partitions', SUBADDITIVE), 'additive shares alone'],
  'partitions with one ranking': [byMethod('partitions', { sameRanking: [[0, 1]] }), 'additive shares alone'],
  'partitions over different numbers of bundles': [byMethod('partitions', { conditions: [MMS, MMS, MMS, tree('v(own) >= share(goods, 3)')] }), 'additive shares alone'],
  'partitions for a multiple that depends on sizes': [byMethod('partitions', { conditions: [tree('v(own) >= alpha * size(own) * share')] }), 'additive shares alone'],
  'supports with a quota': [byMethod('supports', { quotas: [2, 1] }), 'plain maximin shares alone'],
  'a capped agent who asks for more than half': [byMethod('marks', { conditions: [MMS, MMS, MMS, tree('mms(2/3)')] }, CAPPED), 'at most 1/2'],
  'a capped agent who asks for nothing': [byMethod('marks', { conditions: [MMS, MMS, MMS, tree('v(own) >= 0 * share')] }, CAPPED), 'must reject the empty bundle'],
  'a quota above everyone as trivial': [byMethod('trivial', { goods: 1, quotas: ['alpha', 1], ratio: '2' }), 'not trivial'],
  'chores of a set function as trivial': [byMethod('trivial', { ...MONOTONE, chores: true, conditions: [tree('mms', true)], ratio: '2' }), 'not trivial'],
  'a menu entry that serves too few': [inNormalForm({ quotas: [2, 1] }, { rejects: [0, []] }, { rejects: [3, [0, 1, 2]] }, { menu: [1, 1, 1], served: [0, 3] }), 'fewer than 2'],
  'a served agent who counts twice': [under({ quotas: [2, 1] }, { menu: [1, 1, 1], served: [0, 0, 3], oneOf: [] }), 'rising order'],
  'a strict claim that serves only the quota': [under({ quotas: ['alpha', 1], ratio: '1/3', strict: true }, { menu: [1, 1, 1], served: [0, 3], oneOf: [] }), 'fewer than 2'],
  'a lemma at another agent’s ratio': [inNormalForm({ conditions: [MMS, MMS, MMS, tree('mms(3)')] }, { partition: 3 }, { rejects: [3, [0, 1, 2]] }, { cover: [7], weights: [1], floors: [1, 1] }), 'only shows'],
  'a case without its number of goods': [under({}).with(2, { case: { partitions: OPEN.case.partitions } }), 'the goods of a case'],
  'an atom about a good that is not there': [under({}, atom(0, '>', 3, 1)), 'a coordinate'],
  'an atom for the second agent of one valuation': [under({ same: [[0, 1]] }, atom(1, '>', 0, 1)), 'the first agent'],
  'a menu entry that leaves an agent out': [under({}, ...[0, 1].map((agent) => atom(agent, '>', 0, 1, 1, 1, 2, 1)), { menu: [1, 1, 1], oneOf: [1, 2] }), 'agent 2 do not follow'],
  'a menu entry with a stronger atom': [under({}, ...everyone('>', 0, 1), { menu: [1, 1, 1], oneOf: [1, 2, 3, 4] }), 'do not follow'],
  'a strict atom for a weak rejection': [under({ conditions: [tree('v(own) > v(goods - own)')] }, ...everyone('>', 0, 1, 1, 1, 2, 1), { menu: [1, 1, 1], oneOf: [1, 2, 3, 4] }), 'do not follow'],
  'a good that stays unallocated': [under({}, { menu: [0, 1, null], oneOf: [] }), 'a group'],
  'an allocation that is not allowed': [under({ allowed: tree('balanced') }, { menu: [1, 1, 1], oneOf: [] }), 'not allowed'],
  'an implication for another agent': [under({}, atom(0, '>', 0, 1), atom(1, '>', 0, 1), { implies: 1, oneOf: [2] }), 'do not follow'],
  'an implication from one option to a conjunction': [under({}, atom(0, 'or', ['>', 0, 1], ['>', 1, 1]), atom(0, '>', 0, 1), { implies: 1, oneOf: [2] }), 'do not follow'],
  'the order of goods for an agent who is not sorted': [under({}, atom(0, '>', 1, 1), atom(0, '>', 0, 1), { implies: 1, oneOf: [2] }), 'do not follow'],
  'one bundle that pays for two': [under(MONOTONE, atom(0, '>=', 1, -1, 2, -1, 3, 1), atom(0, 'and'), { implies: 2, oneOf: [1] }), 'do not follow'],
  'an assumption that the claim does not make': [under({}, atom(0, '>', 0, 1), { assumed: 0, oneOf: [1] }), 'assumes nothing'],
  'more than is assumed': [under({ assume: tree('v(goods) > 0') }, atom(0, '>', 0, 1), { assumed: 0, oneOf: [1] }), 'do not follow'],
  'a share with a partition left out': [under({}, atom(0, '>=', -2, -1, 0, 1), { share: 0, parts: 2, oneOf: [1] }), 'do not follow'],
  'one ranking for agents who have none': [under({ sameRanking: [[0, 1]] }, { ranked: [0, 2], goods: [0, 1], oneOf: [] }), 'need not have one ranking'],
  'one ranking that forbids ties': [under({ sameRanking: [[0, 1]] }, atom(0, '>', 0, -1, 1, 1), atom(1, '>=', 0, 1, 1, -1), { ranked: [0, 1], goods: [0, 1], oneOf: [1, 2] }), 'do not follow'],
  'a lemma of weak inequalities': [under({}, atom(0, '>=', 0, -1), sum([1], [1])), 'no strict inequality'],
  'a lemma whose strict inequality has no weight': [under({}, atom(0, '>=', 0, -1), atom(0, '>', 1, 1), sum([1, 2], [1, 0])), 'no strict inequality'],
  'a lemma that leaves a share': [under({}, atom(3, '>', -2, 1, 0, -1), sum([1], [1])), 'can be met'],
  'a lemma that denies a strict inequality, and forgets ties': [under({}, atom(0, '>', 0, 1, 1, -1), atom(0, '>', 0, -1, 1, 1), sum([-1, -2], [1, 1])), 'no strict inequality'],
  'a lemma that takes a denied inequality as it stands': [under({}, atom(0, '>', 0, 1, 1, -1), atom(0, '>', 0, -1, 1, 1), sum([1, -2], [1, 1])), 'can be met'],
  'a lemma that denies one part of an "and"': [under({}, atom(0, 'and', ['>=', 0, 1], ['>', 1, 1]), sum([-1], [1])), 'deny only an inequality'],
  'a lemma that denies an inequality in listed values': [under({ values: ['0', '2', '3'] }, atom(0, '>', 0, -1), { lemma: [-1] }), 'deny only an inequality'],
  'a lemma that denies an atom of another agent': [under({}, atom(0, '>', 0, 1), atom(1, '>', 0, 1), sum([1, -2], [1, 1])), 'about one agent'],
  'an exchange for a worse good': [under({}, atom(0, '>', 0, 1, 2, -1), atom(0, '>', 0, -1, 1, 1), atom(0, '>', 1, 1, 2, -1), sum([1, -2, -3], [1, 1, 1])), 'can be met'],
  'a lemma that cites one option': [under({}, atom(0, 'or', ['>', 0, -1], ['>', 1, 1]), sum([1], [1])), 'no inequality'],
  'a row of a class for additive values': [under({}, atom(0, '>', 0, 1), sum([1], [1], [[1, 'monotone', 1, 0]])), 'only set functions'],
  'a monotone row for bundles that are not nested': [under(MONOTONE, atom(0, '>', 1, -1, 2, 1), sum([1], [1], [[1, 'monotone', 1, 2]])), 'does not lie in'],
  'a subadditive row for monotone values': [under(MONOTONE, atom(0, '>', 1, -1, 2, -1, 3, 1), sum([1], [1], [[1, 'subadditive', 1, 2]])), 'no row of the class'],
  'a submodular row for subadditive values': [under(SUBADDITIVE, atom(0, '>', 1, 1, 3, -1, 5, -1, 7, 1), sum([1], [1], [[1, 'submodular', 3, 5]])), 'no row of the class'],
  'a sorted row for an agent who is not sorted': [under(MONOTONE, atom(0, '>', 1, -1, 2, 1), sum([1], [1], [[1, 'sorted', 1, 2]])), 'for the sorted agent'],
  'a lemma that listed values meet': [under({ values: ['0', '1', '2'] }, atom(0, '>', 0, 1, 1, -1), atom(0, '>', 1, 1), { lemma: [1, 2] }), 'some listed values'],
  'a lemma that a true share meets': [under({ values: ['1', '2'] }, atom(0, '>', -2, 1, 0, -1), { lemma: [1] }), 'some listed values'],
  'a swap of members with different conditions': [under({ conditions: [EF, EF1, EF, EF] }, ...swap(0, 1)), 'not a symmetry'],
  'a swap of members with different ratios': [inNormalForm({ conditions: [MMS, tree('mms(1/3)'), MMS, MMS] }, ...swap(0, 1)), 'not a symmetry'],
  'a swap of a member who shares her valuation': [under({ same: [[0, 3]] }, ...swap(0, 1)), 'not a symmetry'],
  'a swap of a member who shares her ranking': [under({ sameRanking: [[0, 3]] }, ...swap(0, 1)), 'not a symmetry'],
  'a view under a condition without a name': [under({}, { rejects: [0, [0], [1]] }), 'no step of a case'],
};

test.each(Object.entries(AT_LAST_LINE))('refuses %s', async (_, [lines, reason]) => {
  expect(await check(lines)).toMatchObject({
    valid: false,
    line: lines.length,
    reason: expect.stringContaining(reason),
  });
});

test('refuses a line that gives a name twice', async () => {
  const text = '{"format":1,"claim":{"groups":[1,1],"goods":1,"ratio":"1"}}\n{"method":"#x","method":"trivial"}\n';
  expect(await check(text)).toMatchObject({ valid: false, line: 2, reason: expect.stringContaining('given twice') });
});

describe('a proof of one claim is none of a false one', () => {
  test.each([
    [
      { groups: '2,1', goods: 4, allowed: 'balanced', below: '1/2' },
      [{ ratio: '3/5' }, { strict: true }, { goods: null }],
    ],
    [{ groups: '2,1', goods: 4, notion: 'efx0', quota: 1 }, [{ quotas: undefined }, { quotas: [2, 1] }]],
    [
      { groups: '2,1', goods: 4, notion: 'efx0', same: '1.1,1.2' },
      [{ same: undefined }, { same: [[0, 2]], groups: [3, 1] }],
    ],
    [{ groups: '2,1', goods: 4, values: '0,1,2', below: 1 }, [{ values: ['0', '1', '2', '3'] }, { values: undefined }]],
    [{ groups: '1,1', goods: 2, notion: 'ef', partial: true }, [{ partial: undefined }]],
    [{ groups: '1,1', values: 'submodular', below: '2/3' }, [{ values: 'subadditive' }, { ratio: '3/4' }]],
    [{ groups: '2,1', goods: 4, quota: 1, below: 1 }, [{ quotas: [2, 1] }, { strict: true }]],
  ])('%j', async (options, changes) => {
    const lines = await certificateOf(options);
    expect(proved(lines)).toHaveProperty('conditions');
    for (const change of changes)
      expect((await check(withClaim(lines, change))).valid, JSON.stringify(change)).toBe(false);
  });

  test('each number of goods needs its own case', async () => {
    const lines = await certificateOf({ groups: '1,1', goods: 3, notion: 'ef1', allowed: 'balanced' });
    const starts = lines.flatMap((line, at) => ('case' in line ? [at] : []));
    expect(starts).toHaveLength(4);
    starts.forEach((start, at) =>
      expect(proved(lines.toSpliced(start, (starts[at + 1] ?? Infinity) - start))).toBeUndefined(),
    );
  });
});

describe('counterexample files', () => {
  const NO_EFX = [[[3, 1, 1, 1], [1, 3, 1, 1]], [[3, 3, 1, 1]]]; // prettier-ignore
  const HALF = [[{ bundles: [0, 1, 1, 2, 1, 1, 1, 2, 1, 1, 1, 2, 2, 2, 2, 2] }], [{ bundles: [0, 1, 1, 1, 1, 2, 1, 2, 1, 1, 2, 2, 1, 2, 2, 2] }]]; // prettier-ignore
  const efx = { conditions: [tree('efx')], exists: false };
  const shares = { conditions: [MMS], ...SUBADDITIVE, ratio: '1/2' };
  const verdict = (groups, fields) => check(JSON.stringify({ format: 1, claim: fields, groups }));

  test.each([
    [NO_EFX, efx],
    [NO_EFX, { conditions: [tree('efx(alpha)')], ratio: '3/4' }],
    [HALF, shares],
  ])('accepts %j with %j', async (groups, fields) => {
    expect(await verdict(groups, fields)).toMatchObject({ valid: true });
  });

  test.each([
    [NO_EFX, { ...efx, quotas: [1, 1] }, 'has an allocation'],
    [NO_EFX, { ...efx, partial: true }, 'has an allocation'],
    [NO_EFX, { ...efx, values: ['1', '2'] }, 'not in the list'],
    [NO_EFX, { ...efx, same: [[0, 1]] }, 'different values'],
    [NO_EFX, { ...efx, sameRanking: [[0, 1]] }, 'opposite ways'],
    [NO_EFX, { ...efx, assume: tree('all g in goods: 3 * v(g) <= v(goods)') }, 'does not meet'],
    [NO_EFX, { conditions: [tree('efx(alpha)')], exists: false }, 'has an allocation'],
    [HALF, { ...shares, ratio: '1/3' }, 'a better ratio'],
    [HALF, { ...shares, ratio: '2/3' }, 'does not reach'],
    [HALF, { ...shares, values: 'submodular' }, 'not submodular'],
    [HALF, { ...shares, values: undefined }, 'about additive values'],
    [HALF, { ratio: '1/2' }, 'about additive values'],
    [NO_EFX, { ...efx, ' partial': true }, 'no outer spaces'],
  ])('refuses %j with %j', async (groups, fields, reason) => {
    expect(await verdict(groups, fields)).toMatchObject({ valid: false, reason: expect.stringContaining(reason) });
  });

  test('leaves no instance to the solver whose condition gets easier again as alpha rises', async () => {
    const dips = ['or', tree('v(own) >= alpha * v(goods)'), ['#>=', 'alpha', ['constant', '5']]];
    const values = [1, 1, ...Array(18).fill(0)];
    const file = join(scratch(), 'large.json');
    writeFileSync(
      file,
      JSON.stringify({ format: 1, claim: { conditions: [dips], ratio: '1/2' }, groups: [[values], [values]] }),
    );
    expect(await checkHere(file)).toMatchObject({ valid: false, reason: expect.stringContaining('too large') });
  });

  test('refuses a claim that nests without end', async () => {
    const nested = `${'['.repeat(50_000)}${']'.repeat(50_000)}`;
    const text = `{"format":1,"claim":{"groups":[1,1],"goods":1,"conditions":${nested}}}`;
    expect(await check(text)).toMatchObject({ valid: false });
  });
});
