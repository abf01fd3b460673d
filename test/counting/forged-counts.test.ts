import { beforeAll, describe, expect, it } from 'vitest';
import { marksHead } from '../checker/marks-support.js';
import { check, withClaim } from '../checker/support.js';
import { countedProof } from './support.js';

const WORD = `${'c'.repeat(12)} e`;
const TWELVE = [WORD, 8, '4/9'];
const HALVES = [0, 0, 0, 1, 1, 1];
const header = (partition = HALVES, more = {}) => ({
  case: { goods: 6, partitions: [...Array(12).fill(null), partition], counted: 0, ...more },
});
const reasonFor = async (lines) => (await check(lines)).reason;
const afterHeader = (...steps) => reasonFor([...marksHead(...TWELVE), header(), ...steps]);
const tally = (fields) => ({ tally: [], allocations: [], weights: [], crowds: [], trees: [], ...fields });

let proof;
beforeAll(async () => {
  proof = await countedProof(...TWELVE);
});

/** The proof with each count changed. */
const withCounts = (change) => proof.map((line) => ('tally' in line ? { ...line, ...change(line) } : line));
const withTrees = (change) =>
  withCounts(({ trees }) => ({ trees: trees.map(([marks, tree]) => [marks, change(tree)]) }));

describe('a forged count', () => {
  it('starts from a proof that is accepted', async () => {
    expect((await check(proof)).valid).toBe(true);
  });

  it('with one member more', async () => {
    const [claim, method, ...steps] = withClaim(proof, { groups: [13, 1] });
    const more = steps.map((line) => {
      if (line.case) return { case: { ...line.case, partitions: [null, ...line.case.partitions] } };
      return line.rejects ? { rejects: [13, line.rejects[1]] } : line;
    });
    const kinds = ['capped', ...method.kinds];
    expect(await reasonFor([claim, { ...method, kinds }, ...more])).toMatch(/may reject too much/);
  });

  it.each([[{ ratio: '9/20' }], [{ strict: true }]])('with the claim changed by %j', async (change) => {
    expect(await reasonFor(withClaim(proof, change))).toMatch(/may reject too much|only shows a bundle worth/);
  });

  it('with a wrong weight', async () => {
    const forged = withCounts(({ weights }) => ({ weights: weights.with(0, 50 * weights[0]) }));
    expect(await reasonFor(forged)).toMatch(/may reject too much/);
  });

  it('with a missing branch, or a missing tree', async () => {
    expect(await reasonFor(withTrees((tree) => tree.slice(0, -1)))).toMatch(/may reject too much/);
    expect(await reasonFor(withCounts(({ trees }) => ({ trees: trees.slice(1) })))).toMatch(/may reject too much/);
  });

  it('with a branch taken twice for another', async () => {
    expect(await reasonFor(withTrees((tree) => tree.map(() => tree[0])))).toMatch(/may reject too much/);
  });

  it('with a leaf about a bundle that its branch does not reject', async () => {
    expect(await reasonFor(withTrees(() => ({ cover: [0], weights: [1] })))).toMatch(/branch does not reject/);
  });

  it('with a leaf that is no lemma, or has no weight', async () => {
    const leaves = (weight) => withTrees((tree) => tree.map(([at]) => [at, { cover: [at], weights: [weight] }]));
    expect(await reasonFor(leaves(1))).toMatch(/a leaf only shows/);
    expect(await reasonFor(leaves(0))).toMatch(/must not all be 0/);
  });

  it('with a variable left out of its clause', async () => {
    expect(await reasonFor(withCounts((line) => ({ tally: line.tally.slice(1) })))).toMatch(/no variable of the count/);
  });

  it('with no weight at all', async () => {
    expect(await afterHeader(tally({}))).toMatch(/must not all be 0/);
    expect(await afterHeader(tally({ crowds: [[[0], 5]] }))).toMatch(/must not all be 0/);
  });

  it('with a crowd that the members can keep apart', async () => {
    expect(await afterHeader(tally({ crowds: [[[0, 1, 2], 7]] }))).toMatch(/may reject too much/);
  });

  it.each([
    [[2, 3], /one cell/],
    [[], /one cell/],
    [[0, 0, 1], /each once/],
  ])('with the crowd %j', async (goods, reason) => {
    expect(await afterHeader(tally({ crowds: [[goods, 1]] }))).toMatch(reason);
  });
});

describe('a forged counted case', () => {
  const rejects = (...bundles) => bundles.map((bundle) => ({ rejects: [12, bundle] }));

  it('that ranks the goods upwards, or across her bundles', async () => {
    expect(await afterHeader(...rejects([0], [1]), { worse: [1, 2] })).toMatch(/ends inside a case/);
    expect(await afterHeader(...rejects([0], [1]), { worse: [2, 1] })).toMatch(/may be the better/);
    expect(await afterHeader(...rejects([2], [3]), { worse: [1, 2] })).toMatch(/may be the better/);
  });

  it('that ranks the goods for a second agent', async () => {
    const partitions = [null, null, [0, 0, 1, 1], [0, 0, 1, 1]];
    const steps = (agent) => [{ rejects: [agent, [0]] }, { rejects: [agent, [1]] }, { worse: [1, 2] }];
    const start = [...marksHead('cc ee', 4, '1/2'), { case: { goods: 4, partitions, counted: 0 } }];
    expect(await reasonFor([...start, ...steps(2)])).toMatch(/ends inside a case/);
    expect(await reasonFor([...start, ...steps(3)])).toMatch(/may be the better/);
  });

  it('with a lemma that her best goods do not bear out', async () => {
    const lemma = { cover: [1], weights: [1] };
    expect(await afterHeader(...rejects([0, 3]), lemma)).toMatch(/ends inside a case/);
    expect(await afterHeader(...rejects([0]), lemma)).toMatch(/only shows a bundle worth 1\/3/);
    expect(await afterHeader(...rejects([1, 2, 4]), lemma)).toMatch(/only shows a bundle worth 0/);
  });

  it('for shares with a quota', async () => {
    const conditions = [['>=', ['v', 'own'], ['times', 'alpha', ['share', 'goods', 'k']]]];
    expect(await reasonFor(withClaim(proof, { conditions, quotas: [11, 1] }))).toMatch(/plain maximin shares alone/);
  });

  it('that also breaks symmetry, or speaks of one member', async () => {
    expect(await afterHeader(...rejects([0]), { order: [1] })).toMatch(/has no order/);
    expect(await reasonFor(proof.toSpliced(3, 0, { order: [] }))).toMatch(/has no order/);
    expect(await afterHeader(...rejects([0]), { assume: 1 })).toMatch(/no assumptions/);
    expect(await afterHeader({ rejects: [0, [0]] })).toMatch(/only an exact agent/);
  });

  it.each([
    ['cc ce', [null, null, null, [0, 1]], /needs a fixed partition/],
    ['cc p', [null, null, null], /needs a fixed partition/],
    ['ce e', [null, [0, 1], [0, 1]], /must be capped/],
    ['cc e', [null, null, null], /needs a fixed partition/],
    ['cc e', [null, null, [0, 0]], /empty bundle/],
  ])('among the agents %s with the partitions %j', async (word, partitions, reason) => {
    expect(await reasonFor([...marksHead(word, 2, '1/2'), { case: { goods: 2, partitions, counted: 0 } }])).toMatch(
      reason,
    );
  });
});
