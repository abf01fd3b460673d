// The two checkers on the same files: those that ship, but for the large outlines, and all that the tests in test/checker/ have tried.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text as readText } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { range } from '../../src/base/math/arrays.js';
import { never } from '../../src/base/stop.js';
import { wholeCertificate } from '../../src/search/records/derive-outline.js';
import { search } from '../../src/index.js';
import { isOutline } from '../../src/search/records/outline.js';
import { check, head, model, parse, proved, textOf, withClaim } from '../checker/support.js';
import { countedProof } from '../counting/support.js';
import { root, scratch } from '../support/cli.js';
import { unrecordedResults } from '../support/shipped.js';
import { alterations, verify, withLean } from './support.js';

/** Why a file may be outside what Lean's checker reads. It then says so, and accepts nothing. */
const OUT_OF_REACH =
  /^not covered: the (method|claim has an unknown field|file is (gzipped|in UTF-16)|instance is too large|names|conditions are not plainly)/;

/** The same for a file that is valid, of which the method is known. */
const isBeyondLean = (text) => /"method": ?"parity"/.test(text);

async function wholeText(path) {
  if (await isOutline(path)) return readText(wholeCertificate(path, never));
  const bytes = readFileSync(path);
  return (path.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
}

function verdictsOn(paths) {
  const batches = range(Math.ceil(paths.length / 500)).map((at) => paths.slice(500 * at, 500 * (at + 1)));
  // With two files or more, each verdict begins with its file's name.
  const lines = batches.flatMap((batch) => verify([...batch, batch[0]]).stdout.split('\n'));
  const verdicts = new Map(
    lines.map((line) => [line.slice(0, line.indexOf(': ')), line.slice(line.indexOf(': ') + 2)]),
  );
  return paths.map((path) => ({ verdict: verdicts.get(path), start: readFileSync(path).toString('utf8', 0, 400) }));
}

/** Both checkers accept the certificate, and give the same verdict on each of the others. */
function expectAgreement(lines, others) {
  const folder = scratch();
  const files = [lines, ...others].map((altered, at) => {
    const path = join(folder, `${at}.jsonl`);
    writeFileSync(path, textOf(altered));
    return { path, isValid: proved(altered) !== undefined };
  });
  const verdicts = verdictsOn(files.map(({ path }) => path)).map(({ verdict }) => verdict.split(':')[0]);
  expect(verdicts).toEqual(files.map(({ isValid }) => (isValid ? 'accepted' : 'refused')));
  expect(verdicts[0]).toBe('accepted');
}

function triedFiles(ending) {
  const folder = process.env.CHECKED_FILES;
  return readdirSync(folder).flatMap((name) => (name.endsWith(ending) ? [join(folder, name)] : []));
}

async function searchedProof(options) {
  const certificate = join(scratch(), 'proof.jsonl');
  await search({ groups: 'any,any', goods: 3, notion: 'ef1', jobs: 1, ...options, certificate });
  return parse(readFileSync(certificate, 'utf8'));
}

describe.runIf(withLean)('the checker in Lean', () => {
  test.each(unrecordedResults())('accepts %s', async (file) => {
    const text = await wholeText(join(root, file));
    const { status, stdout } = verify(['-'], text);
    const isTooLarge = file.startsWith('counterexamples/alexandrov-');
    expect(status, stdout).toBe(isBeyondLean(text) || isTooLarge ? 3 : 0);
  });

  test('accepts no forgery that the checker in TypeScript refuses', () => {
    const verdicts = verdictsOn(triedFiles('.forged'));
    expect(verdicts.filter(({ verdict }) => !verdict?.startsWith('refused') && !OUT_OF_REACH.test(verdict))).toEqual(
      [],
    );
    expect(verdicts.filter(({ verdict }) => verdict.startsWith('refused')).length).toBeGreaterThan(2000);
  });

  test('refuses nothing that the checker in TypeScript accepts', () => {
    const verdicts = verdictsOn(triedFiles('.valid'));
    expect(verdicts.filter(({ verdict }) => !verdict?.startsWith('accepted') && !OUT_OF_REACH.test(verdict))).toEqual(
      [],
    );
    expect(verdicts.filter(({ verdict }) => verdict.startsWith('accepted')).length).toBeGreaterThan(200);
  });

  const released = join(root, 'test/fixtures/367cee7');

  test.each(readdirSync(join(released, 'certificates')))('agrees on seeded alterations of %s', async (name) => {
    const lines = parse(await wholeText(join(released, 'certificates', name)));
    expectAgreement(lines, alterations(lines, 40));
  });

  test.each([
    [`${'c'.repeat(12)} e`, 7, '4/9', false],
    [`${'c'.repeat(12)} e`, 6, '3/7', true],
    ['e ccc e', 5, '1/2', false],
    ['ee cc', 5, '1/3', false],
  ])('agrees on seeded alterations of the counts for %s with %i goods at %s (strict: %s)', async (...claim) => {
    const lines = await countedProof(...claim);
    const [longest] = lines.toSorted((a, b) => JSON.stringify(b).length - JSON.stringify(a).length);
    const ofLongest = alterations([longest], 60).map(([line]) => lines.with(lines.indexOf(longest), line));
    expect(longest).toHaveProperty('tally');
    expectAgreement(lines, [...alterations(lines, 60), ...ofLongest]);
  });

  test.each([
    { values: '0,1', quota: '2/3' },
    { values: '0,1,2', notion: 'mms(1)', quota: '1/3' },
    { values: '0,1', quota: 'alpha', atMost: '1/2' },
    { values: '0,1', quota: '1/2', chores: true },
    { values: '0,1', quota: '4/5,all', groups: 'any,1', goods: 4 },
    { values: '1', notion: 'ef', assume: 'v(goods) < 0' },
    { quota: 'alpha', atMost: '1/2' },
    { quota: '2/3', values: 'monotone' },
    { notionFor: '2=mms(1)', quota: '2/3,1/3' },
    { assume: 'all g in goods: all h in goods: v(g) = v(h)' },
    { quota: '1/2,all', groups: 'any,2', same: '2.1,2.2' },
    { notion: 'mms', groups: '1,any', atMost: '1/3' },
  ])('agrees on seeded alterations of a proof for groups of any size, with %j', async (options) => {
    const lines = await searchedProof(options);
    const ofCounts = lines.flatMap((line, at) =>
      'tally' in line ? alterations([line], 12).map(([altered]) => lines.with(at, altered)) : [],
    );
    expectAgreement(lines, [...alterations(lines, 80), ...ofCounts]);
  });

  test.each([
    { groups: '2,1', goods: 5, notion: 'ef1 and mms', below: '2/3' },
    { groups: '1,1,1', goods: 6, notion: 'efx' },
  ])('agrees on seeded alterations of lemmas that deny an inequality, with %j', async (options) => {
    const lines = await searchedProof(options);
    const denials = lines.filter((line) => line.lemma?.some((literal) => literal < 0)).slice(0, 3);
    const altered = denials.flatMap((line) =>
      alterations([line], 6).map(([one]) => lines.with(lines.indexOf(line), one)),
    );
    expect(denials).toHaveLength(3);
    expectAgreement(lines, altered);
  });

  test('agrees on swaps and assumptions beside a group of any size', async () => {
    const lines = await searchedProof({ groups: 'any,3', quota: '1/2,all' });
    const start = lines.findLastIndex((line) => 'case' in line);
    const [earlier, steps, last] = [lines.slice(0, start), lines.slice(start, -1), lines.at(-1)];
    const [ofGroup] = steps.find((line) => 'tally' in line).tally;
    const declared = steps.filter((line) => 'atom' in line).length;
    const members = [1, 2, 3];
    const sorting = [
      ...members.map((member) => ({ atom: [member, ['>', 0, 1]] })),
      { order: members.map((member) => declared + member) },
    ];
    const half = (sign, pair) => [...steps, ...sorting, { swap: 'agents', pair }, { assume: sign * ofGroup }, last];
    const whole = (pair) => [...earlier, ...half(1, pair), ...half(-1, pair)];
    const swaps = range(4).flatMap((one) => range(4).map((other) => whole([one, other])));
    expectAgreement(whole([2, 3]), [...swaps, [...earlier, ...half(1, [2, 3])]]);
  });

  test.each(readdirSync(join(released, 'counterexamples')))('agrees on seeded alterations of %s', async (name) => {
    const file = JSON.parse(readFileSync(join(released, 'counterexamples', name), 'utf8'));
    for (const [altered] of [[file], ...alterations([file], 15)]) {
      const text = JSON.stringify(altered);
      expect(verify(['-'], text).status, text).toBe((await check(text)).valid ? 0 : 1);
    }
  });

  test('agrees on seeded alterations of a certificate of impossibility', () => {
    const lines = parse(readFileSync(join(root, 'test/fixtures/certificates/couples-lies.jsonl'), 'utf8'));
    for (const altered of [lines, ...alterations(lines, 30)]) {
      expect(verify(['-'], textOf(altered)).status, textOf(altered)).toBe(proved(altered) ? 0 : 1);
    }
  });

  test('refuses a name that is given twice', () => {
    const text = textOf(model('2-1')).replace('{"method":', '{"method":"#x","method":');
    expect(verify(['-'], text).status).toBe(1);
  });

  const instance = JSON.parse(readFileSync(join(root, 'counterexamples/found-2-1.json'), 'utf8'));
  test.each([
    [{}, 0],
    [{ notion: 'ef1' }, 1],
    [{ notion: 'mms', chores: true }, 1],
    [{ anySize: [0] }, 3],
    [{ parts: 3 }, 3],
    [{ chores: true }, 3],
    [{ binary: true }, 3],
    [{ weights: [1, 2] }, 3],
  ])('with %j in the claim, exits with %i', (field, code) => {
    expect(verify(['-'], textOf(withClaim(model('2-1'), field))).status).toBe(code);
    expect(verify(['-'], JSON.stringify({ ...instance, claim: { ...instance.claim, ...field } })).status).toBe(code);
  });

  test('does not cover a claim with an unknown field beside it', () => {
    const [first, ...rest] = model('2-1');
    expect(verify(['-'], textOf([{ ...first, notion: 'ef1' }, ...rest])).status).toBe(3);
    expect(verify(['-'], JSON.stringify({ ...instance, notion: 'ef1' })).status).toBe(3);
  });

  test.each(['parity', 'trust'])('does not cover the method %s', (method) => {
    expect(verify(['-'], textOf(head([1, 1], null, '0', method))).status).toBe(3);
  });
});
