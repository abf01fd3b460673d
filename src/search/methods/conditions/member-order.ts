import { range } from '../../../base/math/arrays.js';
import { seededRandom } from '../../../base/math/random.js';
import { optionsOf } from '../../../solve/conditions/formulas.js';
import type { Question } from '../../cases/question.js';
import { TUNING } from '../../tuning.js';
import { firstMenu } from './first-menu.js';
import type { FormulaAtom, FormulaClauses } from './formula-clauses.js';

/** Some allocations of even sizes. Those of the first menu are preferred, as their atoms are needed anyway. */
function evenAllocations(question: Question): number[][] {
  const random = seededRandom(1);
  const dealt = [...firstMenu(question)];
  return range(TUNING.lemma.orderedEntries).map(() => {
    if (dealt.length > 0) return dealt[random.below(dealt.length)];
    const owners: number[] = [];
    for (let good = 0; good < question.goods; good++)
      owners.splice(random.below(good + 1), 0, good % question.shape.length);
    return owners;
  });
}

/** Sorts the members who may be swapped by how they judge some allocations of even sizes. */
export function memberOrder(clauses: FormulaClauses): FormulaAtom[] {
  const { question, unfolding } = clauses;
  const alike = range(clauses.peers.length).filter((agent) => clauses.peers[agent].length > 1);
  if (alike.length === 0) return [];
  const rejections = evenAllocations(question).map((owners) => unfolding.rejections(owners, alike));
  return alike.flatMap((agent, at) => {
    const formulas = new Set(rejections.flatMap((facts) => optionsOf(facts[at][1])));
    formulas.delete(unfolding.formulas.true);
    return [...formulas].slice(0, TUNING.conditions.orderedAtoms).map((formula) => clauses.atom(agent, formula));
  });
}
