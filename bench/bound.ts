import { join } from 'node:path';
import { expectAnswer, isInstalled, ours, type OwnTiming } from './process.js';
import { type Row, seconds, times } from './report.js';
import { type Question, textbook } from './textbook.js';

const LIMIT = 120;

async function exactly(words: string, value: string, runs?: number): Promise<OwnTiming> {
  const own = await ours(`bound ${words}`, runs);
  expectAnswer(
    words,
    `${own.json.lower} ${own.json.upper} ${own.json.certified}`,
    `${value} ${value} ${words.includes('--certificate')}`,
  );
  return own;
}

export default async function run(folder: string): Promise<Row[]> {
  if (!isInstalled('z3')) return [{ name: 'bound', measured: 'skipped: z3 is not installed' }];
  const certificate = `--certificate ${join(folder, 'proof.jsonl')}`;
  const rows: Row[] = [];
  const against = async (question: Question, factor: number, commands: string[]): Promise<OwnTiming> => {
    const baseline = await textbook(question, ['z3'], LIMIT);
    if (!baseline.timedOut) expectAnswer('z3', baseline.stdout, 'unsat');
    let own!: OwnTiming;
    for (const words of commands) {
      own = await exactly(words, question[2]);
      const ratio = baseline.seconds / own.seconds;
      rows.push({
        name: `bound ${words.replace(certificate, '--certificate F')}`,
        measured: `${times(ratio)}: ${seconds(own.seconds)}, ${own.megabytes} MB; z3 with ${question[1]} goods ${seconds(baseline.seconds)}${baseline.timedOut ? ' (time-out)' : ''}`,
        target: `${factor}x, under 1 GB`,
        met: ratio >= factor && own.megabytes < 1000,
      });
    }
    return own;
  };
  const checking = async (what: string, proving: OwnTiming): Promise<void> => {
    const check = await ours(`check ${join(folder, 'proof.jsonl')}`);
    expectAnswer('check', check.json.valid, true);
    rows.push({
      name: `check ${what}`,
      measured: `${seconds(check.seconds)}, ${check.megabytes} MB; proving without a certificate ${seconds(proving.seconds)}`,
      target: 'quicker than proving, under 500 MB',
      met: check.seconds < proving.seconds && check.megabytes < 500,
    });
  };
  await against(['2,1', 8, '2/3'], 10, ['--groups 2,1']);
  await against(['2,2', 8, '1/2'], 10, [`--groups 2,2 ${certificate}`, `--groups 2,2 --engine lemma ${certificate}`]);
  await checking('(2,2), by lemmas', await exactly('--groups 2,2 --engine lemma', '1/2'));
  await against(['1,1,1', 7, '1'], 30, ['--groups 1,1,1 --goods 7']);
  const nine = await exactly(`--groups 1,1,1 --goods 9 ${certificate}`, '39/40', 1);
  const measured = `39/40 found and certified in ${seconds(nine.seconds)}, ${nine.megabytes} MB`;
  rows.push({
    name: 'bound --groups 1,1,1 --goods 9 --certificate F',
    measured,
    target: 'an hour',
    met: nine.seconds < 3600,
  });
  await checking('(1,1,1) with 9 goods', await exactly('--groups 1,1,1 --goods 9', '39/40', 1));
  return rows;
}
