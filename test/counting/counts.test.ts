import { describe, expect, it } from 'vitest';
import { combinations, range, words } from '../../src/base/math/arrays.js';
import { Rational } from '../../src/base/math/rational.js';
import { Meter, never } from '../../src/base/stop.js';
import { Refusal } from '../../src/checker/claim.js';
import { demandTally } from '../../src/checker/tally.js';
import { explainCertificate } from '../../src/files/appendix/theorem.js';
import { bound, search } from '../../src/index.js';
import { attempt } from '../../src/search/engines/engines.js';
import { MarkedMember } from '../../src/search/methods/counting/capped-member.js';
import { check, textOf, withClaim } from '../checker/support.js';
import { countedCases, countedProof } from './support.js';

const many = (count) => 'c'.repeat(count);

describe('a counted group', () => {
  it.each([
    [`${many(3)} e`, null, '1/2', false],
    [`e ${many(6)}`, null, '1/2', false],
    [`${many(11)} e`, 7, '1/2', false],
    [`${many(12)} e`, 7, '4/9', false],
    [`${many(12)} e`, 6, '3/7', true],
    [`e ${many(3)} e`, 5, '1/2', false],
    [`ee ${many(2)}`, 5, '1/3', false],
  ])('%s with %s goods is certified at %s (strict: %s), and at any lower ratio', async (...claim) => {
    const lines = await countedProof(...claim);
    expect(await check(lines)).toMatchObject({ valid: true, method: 'marks' });
    for (const ratio of ['1/3', '1/5', '0']) expect((await check(withClaim(lines, { ratio }))).valid).toBe(true);
  });

  it.each([
    [12, '1/2'],
    [13, '4/9'],
    [14, '3/7'],
    [15, '2/5'],
  ])('fails for (%i,1) at %s with six goods, where an instance is lower, and with no fewer', async (size, ratio) => {
    const failed = (await countedCases(`${many(size)} e`, 6, ratio)).filter(({ lines }) => !lines);
    expect(failed.map(({ part, outcome }) => [part.goods, outcome])).toEqual([[6, undefined]]);
  });

  it.each([
    [`${many(4)} e`, 5, '1/2', true],
    [`${many(6)} e`, 5, '1/2', true],
    [`${many(4)} ee`, 4, '1/3', false],
    [`${many(3)} ee`, 5, '1/2', true],
  ])('refutes no case of %s with %i goods that has a counterexample member by member', async (...claim) => {
    const cases = await countedCases(...claim);
    expect(new Set(cases.map(({ lines }) => Boolean(lines))).size).toBe(2);
    for (const { question, part } of cases.filter(({ lines }) => lines)) {
      expect((await attempt({ question, part, engine: 'lemma', prove: false }, never)).status).toBe('none');
    }
  });

  it.each([[[12, 1]], [[1, 12]]])('falls back on the members of %j, who then give a real instance', async (groups) => {
    const result = await bound({ groups, goods: 6, jobs: 1 });
    expect([`${result.lower}`, `${result.upper}`]).toEqual(['4/9', '4/9']);
  });

  it('is chosen without being asked for', async () => {
    const lines = [];
    const options = { groups: [1, 16], goods: 9, below: '1/3', jobs: 1, verbose: true };
    expect((await search({ ...options, onWarning: (line) => lines.push(line) })).status).toBe('none');
    expect(lines.join('\n')).toMatch(/agents exact capped.*menu entries 0/);
  });
});

describe('the most that one member rejects', () => {
  const [GOODS, UNIT] = [6, 12];
  /** All values in twelfths with a total of 2, none above 1. */
  const grid = [];
  for (const some of words(UNIT + 1, GOODS - 1)) {
    const last = 2 * UNIT - some.reduce((a, b) => a + b);
    if (last >= 0 && last <= UNIT) grid.push([...some, last]);
  }
  const choices = range(3).flatMap((count) => [...combinations(range(GOODS), count)]);
  const maskOf = (goods) => goods.reduce((mask, good) => mask | (1 << good), 0);

  it.each([
    ['1/2', false],
    ['1/2', true],
    ['2/5', false],
    ['1/3', true],
  ])('at %s (strict: %s) is what the checker accepts, and no values on a grid reject more', (text, strict) => {
    const ratio = Rational.parse(text);
    const limit = UNIT * ratio.toNumber();
    const rejects = (worth) => (strict ? worth <= limit : worth < limit);
    for (let seed = 1; seed <= 2; seed++) {
      const sets = [2, 3].flatMap((size) => [...combinations(range(GOODS), size)]);
      const chosen = sets.filter((_, at) => (at * at + seed * at + seed) % 7 < 4);
      const weights = chosen.map((_, at) => 1 + ((at * seed) % 5));
      const bundles = chosen.map((goods, at) => ({ taken: 2 ** GOODS - 1 - maskOf(goods), weight: weights[at] }));
      const treesFor = (room) =>
        choices.map((marks) => {
          const member = new MarkedMember({ level: ratio, orEqual: strict, goods: GOODS }, 2, maskOf(marks));
          const { tree } = member.weigh(bundles, room, new Meter(never));
          expect(!tree || member.confirm(tree, bundles)).toBe(true);
          return [`${marks}`, tree];
        });
      const most = range(200).find((room) => treesFor(room).every(([, tree]) => tree));
      let onGrid = 0;
      for (const values of grid) {
        let score = 0;
        chosen.forEach((goods, at) => {
          if (rejects(values[goods[0]] + values[goods[1]] + (values[goods[2]] ?? 0))) score += weights[at];
        });
        onGrid = Math.max(onGrid, score);
      }
      expect(most).toBe(onGrid);
      // A bundle of all goods, which nobody rejects, makes `room` the score to be shown.
      const verify = (room) => {
        const total = weights.reduce((a, b) => a + b);
        const members = Math.ceil(total / room) + 1;
        const listed = chosen.map((goods, at) => ({ goods, weight: BigInt(weights[at]) }));
        listed.push({ goods: range(GOODS), weight: BigInt(members * room + 1 - total) });
        const claim = { groups: [members, 1], goods: GOODS, ratio, strict };
        demandTally(claim, GOODS, members, { bundles: listed, crowds: [], trees: new Map(treesFor(most)) });
      };
      verify(most);
      expect(() => verify(most - 1)).toThrow(Refusal);
    }
  });
});

it('a count prints as a short table, with the numbers of its lemma', async () => {
  const claim = [`${many(11)} e`, 6, '1/2'];
  const lines = await countedProof(...claim);
  const text = await explainCertificate([Buffer.from(textOf(lines))]);
  const counts = lines.filter((line) => line.tally);
  expect(text).toContain(`has ${counts.length} such counts`);
  const rows = [...text.matchAll(/^ {2}\{.*\} +(\d+)$/gm)].map((match) => Number(match[1]));
  const printed = counts.find(({ weights }) => `${weights}` === `${rows}`);
  const total = [...rows, ...printed.crowds.map(([goods, weight]) => weight * (goods.length - 1))].reduce(
    (a, b) => a + b,
  );
  expect(text.replace(/\s+/g, ' ')).toContain(`w = ${total} and W = ${Math.ceil(total / 11) - 1}.`);
});
