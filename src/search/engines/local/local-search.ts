// A local search for counterexamples with small whole values. A counterexample is a cover of all allocations by the
// agents' rejections, so one agent at a time changes her values to reject what the others leave. It gives upper bounds
// only, and the exact core confirms each.

import { type Random, seededRandom } from '../../../base/math/random.js';
import { Meter, type Stop } from '../../../base/stop.js';
import { isIn, leftOut, type ProblemClass, whatever } from '../../../problem/problem.js';
import { groupOfAgents } from '../../../problem/shape.js';
import { partsOf } from '../../../solve/conditions/share-form.js';
import { instanceOf } from '../../cases/agents.js';
import { hasNormalForm, mayDescend } from '../../cases/normal-form.js';
import type { Question } from '../../cases/question.js';
import { quotasIn } from '../../cases/quotas.js';
import { breaks, type ConfirmedInstance, confirmInstance } from '../../cases/witness.js';
import { TUNING } from '../../tuning.js';
import type { Climber } from './climber.js';
import { FormulaClimber } from './formula-climber.js';
import { ShareClimber } from './share-climber.js';

export interface LocalSearchTask {
  question: Question;
  /** Whether to go on below each level found. */
  descend: boolean;
  seed: number;
  /** Inner-loop steps for each number of goods, so that a run repeats exactly. */
  effort: number;
}

/** The problems in which each agent may have any small additive values, whatever the others have. */
const INDEPENDENT_AGENTS: ProblemClass = {
  shape: whatever,
  goods: whatever,
  conditions: whatever,
  chores: whatever,
  values: whatever,
  quotas: whatever,
  weights: whatever,
  assume: leftOut,
  allowed: whatever,
  same: leftOut,
  sameRanking: leftOut,
  partial: whatever,
  anySize: leftOut,
};

/** Values with which the agents, between them, spoil every allocation. */
function cover(question: Question, climber: Climber, random: Random, meter: Meter): { values: bigint[] }[] | undefined {
  const { views, viewCount } = climber;
  const allocations = views[0].length;
  const groupOf = groupOfAgents(question.shape);
  // An allocation is spoilt once more members of one group reject it than the quota can spare.
  const spared = quotasIn(question).map((quota, group) => question.shape[group] - quota);
  const rejecters = spared.map(() => new Int32Array(allocations));
  const objections = new Int32Array(allocations).fill(spared.filter((members) => members < 0).length);
  const rejects = views.map(() => new Uint8Array(viewCount));
  // Allocations that stay accepted grow heavier, which leads out of local optima.
  const weights = new Int32Array(allocations).fill(1);
  while (!meter.stopped) {
    const agent = random.below(views.length);
    const [own, hers, counts, most] = [views[agent], rejects[agent], rejecters[groupOf[agent]], spared[groupOf[agent]]];
    const demand = new Int32Array(viewCount);
    const wanted: number[] = [];
    for (let at = 0; at < allocations; at++) {
      if (hers[own[at]] && counts[at]-- === most + 1) objections[at]--;
      if (objections[at] > 0) continue;
      if (demand[own[at]] === 0) wanted.push(own[at]);
      demand[own[at]] += weights[at];
    }
    climber.improve(agent, wanted, demand, hers);
    let accepted = 0;
    for (let at = 0; at < allocations; at++) {
      if (hers[own[at]] && counts[at]++ === most) objections[at]++;
      if (objections[at] > 0) continue;
      accepted++;
      weights[at]++;
    }
    meter.spend(2 * allocations + viewCount + 600);
    if (accepted === 0) return views.map((_, one) => ({ values: climber.valuesOf(one) }));
  }
  return undefined;
}

/** A quick search over small integer values, from few goods to many. Finding nothing says nothing. */
export function searchLocally(
  { question, descend, seed, effort }: LocalSearchTask,
  stop: Stop,
): ConfirmedInstance | undefined {
  if (!isIn(INDEPENDENT_AGENTS, question)) return undefined;
  const { mostGoods, mostAllocations, effortPerUnfolding } = TUNING.localSearch;
  const random = seededRandom(seed);
  const isByShares = hasNormalForm(question);
  const owners = question.shape.length + (question.partial ? 1 : 0);
  const most = Math.min(question.goods, isByShares ? 2 * partsOf(question) + 4 : Infinity, mostGoods);
  const isAffordable = (goods: number): boolean =>
    owners ** goods <= Math.min(mostAllocations, isByShares ? Infinity : effort / (effortPerUnfolding * goods));
  let best: ConfirmedInstance | undefined;
  for (let goods = partsOf(question) + 1; goods <= most && isAffordable(goods); goods++) {
    // Where the least level is no fraction, small values would only come ever closer to it.
    for (let gains = 0; gains < TUNING.localSearch.mostGains || mayDescend(question); gains++) {
      if (best && (!descend || best.level.isZero() || best.unattained)) return best;
      const target = { ...question, goods, ...(best && { level: best.level, orEqual: false }) };
      const meter = new Meter(stop, effort);
      const agents = cover(
        target,
        new (isByShares ? ShareClimber : FormulaClimber)(target, random, meter),
        random,
        meter,
      );
      const found = agents && confirmInstance({ instance: instanceOf(question, agents), problem: question }, stop);
      if (!found || !breaks(target, found)) break;
      best = found;
    }
  }
  return best;
}

/** Tries for a counterexample with exactly the question's goods in which no share exceeds `largest`. */
export function searchSmallShares(question: Question, largest: number, stop: Stop): { values: bigint[] }[] | undefined {
  const { allocations, goods, effort } = TUNING.shrinking.localSearch;
  if (question.shape.length ** question.goods > allocations || question.goods > goods) return undefined;
  if (!hasNormalForm(question) || question.goods < partsOf(question)) return undefined;
  const shares = TUNING.localSearch.shares.filter((share) => share <= largest);
  const [random, meter] = [seededRandom(largest), new Meter(stop, effort)];
  return cover(question, new ShareClimber(question, random, meter, shares), random, meter);
}

export const LOCAL_SEARCH_JOB = { module: 'search/engines/local/local-search.js', run: searchLocally };
