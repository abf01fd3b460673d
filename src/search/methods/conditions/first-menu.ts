import { permutations, range, words } from '../../../base/math/arrays.js';
import type { Question } from '../../cases/question.js';
import { TUNING } from '../../tuning.js';
import { Unfolding } from './unfolding.js';

/**
 * The allocations that deal the goods out in rounds, the sorted agent's best first and one to each group in any order.
 * Each is EF1 for her, so they leave the others the widest choice, and often no further one is needed.
 */
export function* firstMenu(question: Question): Generator<number[]> {
  const { shape, goods } = question;
  const rounds = Math.ceil(goods / shape.length);
  const deals = [...permutations(range(shape.length))];
  if (deals.length ** rounds > TUNING.conditions.dealtAllocations) return;
  const unfolding = new Unfolding(question);
  const seen = new Set<string>();
  for (const choices of words(deals.length, rounds)) {
    const owners = choices.flatMap((choice) => deals[choice]).slice(0, goods);
    if (!seen.has(owners.join()) && unfolding.isAllowed(owners)) yield owners;
    seen.add(owners.join());
  }
}
