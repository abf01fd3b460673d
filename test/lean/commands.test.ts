import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { rawString } from '../../src/files/appendix/lean-file.js';
import { checkFile, exportProof } from '../../src/index.js';
import { head, model, textOf, withClaim } from '../checker/support.js';
import { countedProof } from '../counting/support.js';
import { root, run, scratch } from '../support/cli.js';
import { elaborate, LEANS_OWN_AXIOMS, withLean } from './support.js';

const RELEASED = 'test/fixtures/367cee7';
const ANY_SIZE = 'lean/GroupMms/Examples/ef1-any-any.jsonl.gz';
const LIES = 'examples/truthfulness/2-2_3-goods.jsonl';
const PARITY = 'test/fixtures/certificates/parity-2-1.jsonl.gz';

function fileOf(content) {
  const path = join(scratch(), 'proof.jsonl');
  writeFileSync(path, Array.isArray(content) ? textOf(content) : content);
  return path;
}

function proofBySearch(words) {
  const path = join(scratch(), 'proof.jsonl');
  run(`search ${words} --certificate ${path}`);
  return path;
}

const forged = () => fileOf(withClaim(model('2-1'), { ratio: '3/4' }));

describe('without Lean', () => {
  test('check --lean says how to get it', () => {
    const { status, stdout, stderr } = run('check --lean models/1-1.jsonl.gz', { env: { PATH: scratch() } });
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain('conda-forge lean4=4.33.0');
  });

  test('a small certificate is exported for the kernel', () => {
    const { status, stdout, stderr } = run('export models/2-1.jsonl.gz --format lean');
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain(
      `theorem guarantee : Claim [2, 1] none 2 3 false :=\n  certificate% r#"\n${textOf(model('2-1').slice(1))}"#`,
    );
    expect(stdout).not.toContain('native_decide');
  });

  test('a large one says that it needs native_decide, unless the kernel is asked for', async () => {
    const warnings = [];
    const options = { format: 'lean', onWarning: (line) => warnings.push(line) };
    const large = join(root, 'models/1-1-1-goods-8.jsonl.gz');
    expect((await exportProof(large, options)).text).toMatch(
      /The proof uses `native_decide`[^]*Claim \[1, 1, 1\] \(some 8\) 1 1 false/,
    );
    expect((await exportProof(large, { ...options, route: 'kernel' })).text).not.toContain('native_decide');
    expect(warnings).toEqual([expect.stringContaining('native_decide')]);
  });

  test('counts go to the kernel only if they are short', async () => {
    const exported = async (word) =>
      (await exportProof(fileOf(await countedProof(word, null, '1/2')), { format: 'lean' })).text;
    expect(await exported('ccc e')).toContain('certificate%');
    expect(await exported('cccccccc e')).toContain('native_decide');
  });

  test('no text can end the string that holds a proof', () => {
    expect(rawString('{"a":"1"}')).toBe('r#"\n{"a":"1"}"#');
    expect(rawString('"# "## theorem')).toBe('r####"\n"# "## theorem"####');
  });

  test('a forgery is not exported', () => {
    expect(run(['export', forged(), '--format', 'lean'])).toMatchObject({ status: 1, stdout: '' });
  });

  test.each([
    [`${PARITY} --format lean`, 'parity'],
    ['models/2-1.jsonl.gz counterexamples/found-2-1.json --format lean', 'certificate alone'],
    ['models/2-1.jsonl.gz --format lean --standalone', 'standalone'],
    ['models/2-1.jsonl.gz --format latex --route kernel', 'route'],
    ['--groups 2,1 --below 1 --format lean', 'format'],
  ])('export %s is refused', (words, cause) => {
    expect(run(`export ${words}`)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
  });
});

describe.runIf(withLean)('with Lean', () => {
  test('check --lean gives each file a second verdict', () => {
    const damaged = fileOf(gzipSync(textOf(model('1-1'))).subarray(0, -4));
    const paths = ['models/2-2.jsonl.gz', 'counterexamples/found-2-1.json', PARITY, forged(), damaged];
    const { status, stdout } = run(['check', '--lean', '--json', ...paths]);
    const { files } = JSON.parse(stdout);
    expect([status, ...files.map(({ lean }) => lean)]).toEqual([
      1,
      'accepted',
      'accepted',
      'not covered',
      'refused',
      'refused',
    ]);
    expect(files[0].leanSays).toContain('Claim [2, 2] none 1 2 false');
  });

  test('check --lean reads stdin, and prints the claim that Lean verified', () => {
    const { status, stdout } = run('check --lean -', { input: readFileSync(join(root, 'models/2-1.jsonl.gz')) });
    expect(status).toBe(0);
    expect(stdout).toMatch(/Lean: accepted.*at least 2\/3/);
  });

  test('a check that is stopped has no verdict', async () => {
    const result = await checkFile(join(root, 'models/2-2-2.jsonl.gz'), { lean: true, timeLimit: 0.05 });
    expect([result.valid, result.lean]).toEqual([null, undefined]);
  });

  test.each([
    ['partitions', () => join(root, 'models/2-1.jsonl.gz')],
    ['marks', () => join(root, 'models/2-2.jsonl.gz')],
    ['supports', () => proofBySearch('--groups 2,2 --at-most 0')],
    ['ranking', () => proofBySearch('--groups 1,1,1,1 --goods 6 --below 1')],
    ['trivial', () => fileOf(head([4, 2], 1, '1', 'trivial', true))],
  ])('the kernel alone accepts an exported proof by %s', async (method, path) => {
    const { text } = await exportProof(path(), { format: 'lean' });
    expect(text).toContain(`"method":"${method}"`);
    expect(elaborate(text)).toMatchObject({ status: 0, stdout: `'guarantee' ${LEANS_OWN_AXIOMS}\n` });
  });

  test('the kernel alone accepts an exported proof by counts, and no stronger claim', async () => {
    const { text } = await exportProof(fileOf(await countedProof('ccc e', null, '1/2')), { format: 'lean' });
    expect(elaborate(text)).toMatchObject({ status: 0, stdout: `'guarantee' ${LEANS_OWN_AXIOMS}\n` });
    expect(elaborate(text.replace('none 1 2 false', 'none 1 2 true')).status).toBe(1);
  });

  test.each([
    [`${RELEASED}/certificates/chores.jsonl.gz`, 'kernel', ['(4/3)', '(5/4)']],
    [`${RELEASED}/certificates/efx.jsonl.gz`, 'kernel', ['.efx', '.ef 0']],
    [`${RELEASED}/certificates/mms-binary.jsonl.gz`, 'native', ['[0, 1]', '[0, 1, 2]']],
    [`${RELEASED}/counterexamples/efx.json`, 'kernel', ['.efx', '.ef 1']],
    ['counterexamples/found-2-1.json', 'kernel', ['(2, 3)', '(3, 4)']],
    [ANY_SIZE, 'kernel', ['(2/3)', '(3/4)']],
    [ANY_SIZE, 'native', ['(2/3) false', '(2/3) true']],
    [LIES, 'kernel', ['0 true', '0 false']],
    [LIES, 'native', ['0 true', '0 false']],
  ])('the export of %s states what verify prints, and proves no neighbour', async (file, route, [own, other]) => {
    const { text } = await exportProof(join(root, file), { format: 'lean', route });
    const proposition = (await checkFile(join(root, file), { lean: true })).leanSays.split('\n')[1];
    expect(text).toContain(` : ${proposition} :=`);
    const { status, stdout } = elaborate(text);
    expect([status, stdout.includes(LEANS_OWN_AXIOMS)], stdout).toEqual([0, route === 'kernel']);
    expect(elaborate(text.replace(proposition, proposition.replace(own, other))).status).toBe(1);
  });

  test.each(['kernel', 'native'])('by the %s route, an export proves its claim and no stronger one', async (route) => {
    const { text } = await exportProof(join(root, 'models/2-1.jsonl.gz'), { format: 'lean', route });
    const { status, stdout } = elaborate(text);
    expect([status, stdout.includes('native_decide')]).toEqual([0, route === 'native']);
    expect(elaborate(text.replace('none 2 3', 'none 3 4')).status).toBe(1);
  });
});
