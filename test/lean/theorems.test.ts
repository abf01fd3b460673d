// Whatever the product calls "proved in Lean" must be a theorem in lean/.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { atlas, atlasPage } from '../../src/index.js';
import { atlasToCsv, atlasToText } from '../../src/studies/atlas/atlas-tables.js';
import { COMPILED_VALUES, LEAN_VALUES, valueInCompiledLean, valueInLean } from '../../src/library/known/lean-values.js';
import { THEOREMS } from '../../src/library/known/theorems.js';
import { leanTree } from '../../src/files/appendix/lean-terms.js';
import { readDefinitions } from '../../src/problem/language/definitions.js';
import { readCondition } from '../../src/problem/language/read-condition.js';
import { root } from '../support/cli.js';
import { elaborate, leanFolder, LEANS_OWN_AXIOMS, withLean } from './support.js';

const library = readdirSync(join(leanFolder, 'GroupMms'), { recursive: true }).map((name) => `GroupMms/${name}`);
const sources = [...library, 'GroupMms.lean', 'Verify.lean', 'lakefile.toml']
  .filter((name) => /\.(lean|toml)$/.test(name))
  .map((name) => readFileSync(join(leanFolder, name), 'utf8'))
  .join('\n');

const inLean = THEOREMS.filter(({ evidence }) => evidence.name !== undefined);
const names = [
  ...new Set([...inLean.map(({ evidence }) => evidence.name), ...[...LEAN_VALUES.values()].map(({ name }) => name)]),
];

const compiled = readFileSync(join(leanFolder, 'Compiled.lean'), 'utf8');

const waysRoundTheKernel = (text) =>
  text
    .replace(/\/-[^]*?-\/|--.*|"partial"/g, '')
    .match(/\b(sorry|admit|axiom|unsafe|partial|implemented_by|extern|native_decide|skipKernelTC)\b/g);

test('the Lean sources have no way round the kernel, but one for each compiled value', () => {
  expect(waysRoundTheKernel(sources)).toBeNull();
  expect(waysRoundTheKernel(compiled)).toEqual(COMPILED_VALUES.map(() => 'native_decide'));
});

test('every compiled value is listed, has its axioms pinned, and is in the manual', () => {
  const listed = COMPILED_VALUES.map(({ name }) => name);
  const namesAt = (pattern) => [...compiled.matchAll(pattern)].map(([, name]) => `Compiled.${name}`);
  expect(namesAt(/^theorem (alpha_\w+) /gm)).toEqual(listed);
  expect(namesAt(/^#guard_msgs .* #print axioms (\w+)$/gm)).toEqual(listed);
  for (const name of listed) expect(readFileSync(join(root, 'docs/lean.md'), 'utf8')).toContain(`\`${name}\``);
});

test.each([
  [[1, 9], 'Compiled.alpha_9_to_11'],
  [[20, 1], 'Compiled.alpha_15_to_20'],
  [[8, 1], undefined],
  [[21, 1], undefined],
  [[12, 1, 1], undefined],
])('the compiled value for %j is that of %s', (shape, name) => {
  expect(valueInCompiledLean(shape)?.name).toBe(name);
});

test.each(names)('%s is in the sources and in the manual', (name) => {
  expect(sources).toMatch(new RegExp(`^theorem ${name} `, 'm'));
  expect(readFileSync(join(root, 'docs/lean.md'), 'utf8')).toContain(`\`${name}\``);
});

test('every exact value in the sources is listed', () => {
  const stated = [...sources.matchAll(/^theorem (alpha_[\d_]+) /gm)].map(([, name]) => name);
  expect(stated.sort()).toEqual([...LEAN_VALUES.values()].map(({ name }) => name).sort());
});

test.each([
  [[1, 2, 2], 'alpha_2_2_1'],
  [[9, 2], 'zero_from_4_2'],
  [[3, 3], 'zero_from_3_3'],
  [[2, 5, 2], 'theorem_6'],
  [[1, 8], 'alpha_8_1'],
  [[9, 1], undefined],
  [[3, 3, 3], undefined],
  [[4, 2, 2], undefined],
])('the value for %j is that of %s', (shape, name) => {
  expect(valueInLean(shape)?.name).toBe(name);
});

test('the atlas and its page mark just the values that Lean proves', async () => {
  const options = { groups: ['9,1', '4,2'], goods: 2, cellTime: 0 };
  const table = await atlas(options);
  const marked = table.cells.filter(({ lean }) => lean !== null).map(({ groups, goods }) => `${groups} ${goods}`);
  expect(marked).toEqual(
    ['1,1', '2,1', '3,1', '4,1', '5,1', '6,1', '7,1', '8,1', '2,2', '3,2', '4,2'].map((sizes) => `${sizes} null`),
  );
  expect(atlasToText(table)).toMatch(/^\(8,1\) .* 1\/2‡\n\(9,1\) .* 1\/2$/m);
  expect(atlasToCsv(table)).toContain('proved in Lean: alpha_3_2');
  expect(atlasToCsv(table)).toMatch(/^"\(9,1\)",any,.*trusts Lean’s compiler: Compiled.alpha_9_to_11/m);
  const { html } = await atlasPage({ ...options, groups: ['9,1'] });
  expect(html).toContain('<code>alpha_2_1</code>');
  expect(html).toContain('<code>Compiled.alpha_9_to_11</code>, which trusts Lean’s compiler');
});

describe.runIf(withLean)('Lean', () => {
  const fraction = ({ num, den }) => `(${den === 1n ? num : `${num} / ${den}`} : K)`;
  const preamble = 'import GroupMms\nopen GroupMms\nvariable {K : Type} [OrderedField K]\n';

  test('has each value as it is listed', () => {
    const examples = [...LEAN_VALUES].map(
      ([sizes, { name, ratio }]) => `example : AlphaIs [${sizes}] ${fraction(ratio)} := ${name}`,
    );
    expect(elaborate(preamble + examples.join('\n'))).toMatchObject({ status: 0, stdout: '' });
  });

  test('has the trees that the product builds for the standard notions', () => {
    const ofBoth = ['mms', 'efx', 'efx0', 'pmms'];
    const trees = [
      ...ofBoth.map((notion) => [notion, {}, `.${notion}`]),
      ...[...ofBoth, 'ef1', 'prop1'].map((notion) => [notion, { chores: true }, `.${notion}OfChores`]),
      ...['ef', 'prop'].flatMap((stem) => [0, 1, 2].map((count) => [stem + (count || ''), {}, `.${stem} ${count}`])),
      ['mms', { parts: 3, groups: 2 }, '.mms (.constant 3)'],
      ['mms', { parts: 3, groups: 2, chores: true }, '.mmsOfChores (.constant 3)'],
    ];
    const examples = trees.map(([notion, setting, name]) => {
      const tree = readCondition(notion, { ...setting, definitions: readDefinitions([]) });
      return `example : (${name} : Condition) = ${leanTree(tree)} := by decide +kernel`;
    });
    const text = ['import GroupMms.Bridges', 'open GroupMms', ...examples].join('\n');
    expect(elaborate(text)).toMatchObject({ status: 0, stdout: '' });
  });

  test('has each compiled value as it is listed', () => {
    const examples = COMPILED_VALUES.flatMap(({ name, least, most, ratio }) => {
      const proof = least === most ? name : `${name} (by decide) (by decide)`;
      return [least, most].map((size) => `example : AlphaIs [${size}, 1] ${fraction(ratio)} := ${proof}`);
    });
    const text = preamble.replace('import GroupMms', 'import Compiled') + examples.join('\n');
    expect(elaborate(text)).toMatchObject({ status: 0, stdout: '' });
  });

  test('proves each named theorem from its own three axioms', () => {
    const { stdout } = elaborate(preamble + names.map((name) => `#print axioms ${name}`).join('\n'));
    expect(stdout.trimEnd().split('\n')).toEqual(names.map((name) => `'GroupMms.${name}' ${LEANS_OWN_AXIOMS}`));
  });
});
