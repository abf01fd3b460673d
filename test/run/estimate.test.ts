import { readdirSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { bound, search } from '../../dist/index.js';
import { Rational } from '../../src/base/math/rational.js';
import { withLimits } from '../../src/base/runtime/limits.js';
import { never } from '../../src/base/stop.js';
import { durationInWords } from '../../src/base/text/duration.js';
import { plainShares } from '../../src/problem/problem.js';
import { DEFAULT_ENGINE } from '../../src/search/engines/engines.js';
import { sampleCases } from '../../src/search/estimate/sample-cases.js';
import { questionFor } from '../../src/search/methods/methods.js';
import { CaseScheduler } from '../../src/search/scheduler/case-scheduler.js';
import { Branch } from '../../src/search/scheduler/part-done.js';
import { TUNING } from '../../src/search/tuning.js';
import { run, scratch } from '../support/cli.js';

function sample(shape, goods, level, stop = never) {
  const question = questionFor(plainShares(shape, goods), { level: Rational.parse(level), orEqual: false });
  return sampleCases({ question, engine: 'lemma', seed: 1, seconds: 60 }, stop);
}

it('gives a range and no verdict, and writes no file', () => {
  const folder = scratch();
  const files = `--certificate ${folder}/proof --out ${folder}/instance --journal ${folder}/journal`;
  const { status, json } = run(`search --groups 2,1 --below 1 --estimate ${files} --json`);
  expect([status, Object.keys(json)]).toEqual([0, ['status', 'groups', 'goods', 'estimate']]);
  expect(json).toMatchObject({ status: 'estimated', estimate: { basis: 'run' } });
  expect(json.estimate.low).toBeLessThan(json.estimate.high);
  expect(readdirSync(folder)).toEqual([]);
});

it('has only a lower limit if it is stopped before it has sampled', async () => {
  const { estimate } = await search({ groups: [3, 3, 1], below: '1/2', estimate: true, signal: AbortSignal.abort() });
  expect(estimate).toMatchObject({ high: null, sampledCases: 0 });
});

it('gives each counted case only a turn, and has only a lower limit if many outlast it', async () => {
  const kinds = [...Array(10).fill('capped'), 'exact'];
  const question = questionFor(plainShares([10, 1], 5), { level: Rational.of(1, 2), orEqual: false, kinds });
  const task = { question, engine: 'lemma', seed: 1, seconds: 600 };
  const whole = await sampleCases(task, never);
  expect(whole.isPartial).toBe(false);
  const { turnShare } = TUNING.estimate.counted;
  onTestFinished(() => void Object.assign(TUNING.estimate.counted, { turnShare }));
  Object.assign(TUNING.estimate.counted, { turnShare: -1 });
  expect(await sampleCases(task, never)).toMatchObject({ isPartial: true, isWhole: false, cases: whole.cases });
});

it('says so if it has only a lower limit', () => {
  const { status, stdout } = run('search --groups 1,1,1,1,1 --goods 14 --below 9/10 --estimate --sample-time 0.01');
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^Estimate: at least [^]*only a lower limit/)]);
});

it('refuses a sample time without an estimate, and an estimate without cases', async () => {
  await expect(bound({ groups: [2, 1], sampleTime: 5 })).rejects.toThrow('for --estimate only');
  await expect(search({ groups: [2, 1], below: 1, maxValue: 2, estimate: true })).rejects.toThrow('no cases');
});

it('hands in an instance that a sampled case has', async () => {
  expect((await sample([2, 1], 4, '3/4')).outcome).toMatchObject({ status: 'found' });
});

it('calls a sample partial if no path reached its end', async () => {
  expect(await sample([1, 1, 1], 9, '39/40', () => true)).toMatchObject({ isPartial: true, isWhole: false });
});

it('counts the cases of a division that is only partly listed, and lets go of one that is done', () => {
  const listing = (count) =>
    function* () {
      for (let at = 0; at < count; at++) yield* [undefined, {}];
    };
  const root = new Branch(listing(40));
  root.closeOne();
  const child = new Branch(listing(2), root);
  child.closeOne();
  expect(root.partDone(0)).toBe(0);
  expect(root.partDone(Infinity)).toBe(1.5 / 40);
  expect([...child.cases()].filter(Boolean)).toHaveLength(2);
  child.closeOne();
  expect(root.partDone(Infinity)).toBe(2 / 40);
});

it('tells the part of a question that is done, and then the time left', async () => {
  const kinds = ['capped', 'capped', 'capped'];
  const question = questionFor(plainShares([2, 1], null), { level: Rational.parse('1/2'), orEqual: false, kinds });
  const outlooks = [];
  async function work({ part }) {
    if (part.goods === undefined) return { status: 'divided', division: { by: 'goods' } };
    outlooks.push(scheduler.outlook);
    return { status: 'none' };
  }
  const executor = { capacity: () => 1, run: work };
  const scheduler = new CaseScheduler(question, { engine: DEFAULT_ENGINE, executor, descend: false });
  expect(await withLimits({}, (limits) => scheduler.run(limits))).toBe(true);
  // There is a case for each of 2, 3 and 4 goods.
  expect(outlooks.slice(0, 1)).toEqual([{ partDone: 0 }]);
  expect(outlooks.slice(1).every(({ secondsLeft }) => secondsLeft > 0)).toBe(true);
  expect([...outlooks, scheduler.outlook].map(({ partDone }) => partDone)).toEqual([0, 1 / 3, 2 / 3, 1]);
});

it('puts a time in words', () => {
  const words = ['0.12 seconds', '1 second', '2.5 minutes', '28 hours', '3.2e+7 years'];
  expect([0.123, 1, 150, 1e5, 1e15].map(durationInWords)).toEqual(words);
});
