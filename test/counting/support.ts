import { COUNTING } from '../../src/search/methods/counting/counted-group.js';
import { plainShares } from '../../src/problem/problem.js';
import { Rational } from '../../src/base/math/rational.js';
import { createCadical } from '../../src/base/solvers/cadical.js';
import { never } from '../../src/base/stop.js';
import { divide, hasOpenGoods, hasOpenPartition, listed, wholeCase } from '../../src/search/cases/division.js';
import { questionIn } from '../../src/search/cases/kinds.js';
import { LemmaEngine, UNLIMITED } from '../../src/search/engines/lemma/engine.js';
import { questionFor } from '../../src/search/methods/methods.js';
import { agentsOf, marksHead } from '../checker/marks-support.js';
import { parse } from '../checker/support.js';

function leavesOf(question, part) {
  const by = hasOpenGoods(question, part) ? 'goods' : hasOpenPartition(question, part) && 'partition';
  return by ? listed(divide(question, part, { by })).flatMap((child) => leavesOf(question, child)) : [part];
}

/** Counts the capped group in every case, however small it is. A case has `lines` if the counts refute it. */
export async function countedCases(word, goods, ratio, strict = false) {
  const { groups, kinds } = agentsOf(word);
  const question = questionFor(plainShares(groups, goods), { level: Rational.parse(ratio), orEqual: strict, kinds });
  const counted = word.split(' ').findIndex((members) => members.includes('c'));
  const cases = [];
  for (const part of leavesOf(question, wholeCase(question))) {
    const solver = await createCadical();
    const engine = new LemmaEngine(questionIn(question, part), { ...part, counted }, solver, never, COUNTING);
    const outcome = engine.run(UNLIMITED);
    cases.push({ question, part, outcome, lines: outcome?.status === 'none' ? parse(engine.proof()) : undefined });
    solver.close();
  }
  return cases;
}

/** The lines of a certificate with every case that the counts refute. */
export async function countedProof(...claim) {
  return [...marksHead(...claim), ...(await countedCases(...claim)).flatMap(({ lines }) => lines ?? [])];
}
