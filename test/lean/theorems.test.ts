// Whatever the product calls "proved in Lean" must be a theorem in lean/.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { atlas, atlasPage } from '../../src/index.js';
import { atlasToCsv, atlasToText } from '../../src/studies/atlas/atlas-tables.js';
import { LEAN_VALUES, valueInLean } from '../../src/library/known/lean-values.js';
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

test('the Lean sources have no way round the kernel', () => {
  const code = sources.replace(/\/-[^]*?-\/|--.*|"partial"/g, '');
  expect(
    code.match(/\b(sorry|admit|axiom|unsafe|partial|implemented_by|extern|native_decide|skipKernelTC)\b/g),
  ).toBeNull();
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
  [[6, 1], undefined],
  [[3, 3, 3], undefined],
  [[4, 2, 2], undefined],
])('the value for %j is that of %s', (shape, name) => {
  expect(valueInLean(shape)?.name).toBe(name);
});

test('the atlas and its page mark just the values that Lean proves', async () => {
  const options = { groups: ['6,1', '4,2'], goods: 2, cellTime: 0 };
  const table = await atlas(options);
  const marked = table.cells.filter(({ lean }) => lean !== null).map(({ groups, goods }) => `${groups} ${goods}`);
  expect(marked).toEqual(['1,1', '2,1', '3,1', '4,1', '5,1', '2,2', '3,2', '4,2'].map((sizes) => `${sizes} null`));
  expect(atlasToText(table)).toMatch(/^\(5,1\) .* 1\/2‡\n\(6,1\) .* 1\/2$/m);
  expect(atlasToCsv(table)).toContain('proved in Lean: alpha_3_2');
  expect((await atlasPage({ ...options, groups: ['2,1'] })).html).toContain('<code>alpha_2_1</code>');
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

  test('proves each named theorem from its own three axioms', () => {
    const { stdout } = elaborate(preamble + names.map((name) => `#print axioms ${name}`).join('\n'));
    expect(stdout.trimEnd().split('\n')).toEqual(names.map((name) => `'GroupMms.${name}' ${LEANS_OWN_AXIOMS}`));
  });
});
