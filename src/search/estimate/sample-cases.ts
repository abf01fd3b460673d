// Estimates the cost of a question from random paths through its tree of cases. A divided case costs its own time, and
// the mean of the sampled cases below it for each case below it. Every second path goes where the cost seems to lie.

import { sum } from '../../base/math/arrays.js';
import { type Random, seededRandom } from '../../base/math/random.js';
import { cpuSeconds } from '../../base/runtime/cpu-time.js';
import type { Stop } from '../../base/stop.js';
import { divide, type Listing, wholeCase } from '../cases/division.js';
import type { Case, Question } from '../cases/question.js';
import { type Outcome, PROJECTED_SECONDS } from '../cases/task.js';
import { attempt } from '../engines/engines.js';
import { countedGroup } from '../methods/counting/counted-kinds.js';
import { TUNING } from '../tuning.js';

const { estimate } = TUNING;

export interface SampleTask {
  question: Question;
  engine: string;
  seed: number;
  /** The CPU time to spend. */
  seconds: number;
}

export interface Sample {
  /** The CPU time of all cases of the question. */
  seconds: number;
  /** Whether a case or a listing of cases was too long for the sample, so that `seconds` is too low by any factor. */
  isPartial: boolean;
  /** Whether every case was worked through. */
  isWhole: boolean;
  cases: number;
  /** An instance that a case had. The question then has no "none" to work towards. */
  outcome?: Extract<Outcome, { status: 'found' | 'relaxed' }>;
}

interface Node {
  part: Case;
  /** Its own cost, once for each time that it was tried. Only a projected cost is worth a second try. */
  costs: number[];
  projected: boolean;
  /** Whether its own work, or the listing of the cases below it, was cut short. */
  cut: boolean;
  /** The number of cases below it, of which `untried` is a random choice, in random order. */
  width: number;
  untried: Case[];
  tried: Node[];
}

const mean = (numbers: readonly number[]): number => (numbers.length === 0 ? 0 : sum(numbers) / numbers.length);

const costOf = (node: Node): number => mean(node.costs) + node.width * mean(node.tried.map(costOf));

const isPartial = (node: Node): boolean =>
  node.cut || (node.width > 0 && node.tried.length === 0) || node.tried.some(isPartial);

const isWhole = (node: Node): boolean =>
  !node.cut && !node.projected && node.tried.length === node.width && node.tried.every(isWhole);

const hasMoreToTell = (node: Node): boolean =>
  node.projected || node.untried.length > 0 || node.tried.some(hasMoreToTell);

class Sampler {
  cases = 0;
  /** The cases that were not divided, and those of them that were counted and outlasted their turn. */
  leaves = 0;
  guessed = 0;
  outcome: Sample['outcome'];
  private readonly random: Random;
  /** The CPU time that one case may take. */
  private readonly turn: number;

  constructor(
    private readonly task: SampleTask,
    private readonly stop: Stop,
  ) {
    this.random = seededRandom(task.seed);
    this.turn = countedGroup(task.question) === undefined ? Infinity : estimate.counted.turnShare * task.seconds;
  }

  /** Counts the cases of a listing, and keeps a random few of them (Algorithm R, shuffled as it fills). */
  private choose(listing: Listing<Case>): Pick<Node, 'width' | 'untried' | 'cut'> {
    const deadline = cpuSeconds() + estimate.listingShare * this.task.seconds;
    const untried: Case[] = [];
    let [width, tries] = [0, 0];
    for (const part of listing) {
      if (++tries % 256 === 0 && (this.stop() || cpuSeconds() > deadline)) return { width, untried, cut: true };
      if (!part) continue;
      const place = this.random.below(++width);
      if (width <= estimate.keptCases) untried.push(untried[place]);
      if (place < estimate.keptCases) untried[place] = part;
    }
    return { width, untried, cut: false };
  }

  /**
   * A counted case has few rounds, and those are long, so a dive says little of it. It gets only a turn, so that its
   * neighbours are sampled too. If it outlasts that, its cost is guessed.
   */
  private async work(part: Case, stop: Stop): Promise<{ outcome: Outcome; cost: number; projected: boolean }> {
    const { question, engine } = this.task;
    const started = cpuSeconds();
    const sample = { seed: this.random.below(2 ** 31) };
    const { turn } = this;
    const isTurnOver = (): boolean => cpuSeconds() > started + turn;
    const outcome = await attempt({ question, part, engine, prove: false, sample }, () => stop() || isTurnOver());
    if (outcome.status === 'found' || outcome.status === 'relaxed') this.outcome = outcome;
    this.cases++;
    if (outcome.status !== 'divided') this.leaves++;
    const more = outcome.counts?.[PROJECTED_SECONDS] ?? 0;
    if (outcome.status === 'stopped' && isTurnOver()) {
      this.guessed++;
      return { outcome: { status: 'none' }, cost: estimate.counted.turnsGuessed * turn + more, projected: false };
    }
    return { outcome, cost: cpuSeconds() - started + more, projected: more > estimate.dive.turnSeconds };
  }

  /** Tries a case, and then one path down from it. */
  async enter(part: Case, stop: Stop): Promise<Node> {
    const { outcome, cost, projected } = await this.work(part, stop);
    const leaf = {
      part,
      costs: [cost],
      projected,
      cut: outcome.status === 'stopped',
      width: 0,
      untried: [],
      tried: [],
    };
    if (outcome.status !== 'divided') return leaf;
    const started = cpuSeconds();
    const below = this.choose(divide(this.task.question, part, outcome.division));
    const node: Node = { ...leaf, ...below, costs: [cost + cpuSeconds() - started], projected: false };
    if (node.untried.length > 0 && !stop()) node.tried.push(await this.enter(node.untried.pop()!, stop));
    return node;
  }

  private byCost(nodes: readonly Node[]): Node {
    const costs = nodes.map(costOf);
    let lot = this.random.fraction() * sum(costs);
    return nodes.find((_, at) => (lot -= costs[at]) < 0) ?? nodes[0];
  }

  /** One more path through a case that has been tried. One that the end of the sample cuts short is left out. */
  async probe(node: Node, stop: Stop): Promise<void> {
    if (node.projected) {
      const { outcome, cost } = await this.work(node.part, stop);
      if (outcome.status === 'none') node.costs.push(cost);
      return;
    }
    const begun = node.tried.filter(hasMoreToTell);
    const isNew = node.tried.length < estimate.fewCases || begun.length === 0 || this.random.below(2) === 0;
    if (!isNew || node.untried.length === 0) return this.probe(this.byCost(begun), stop);
    const started = cpuSeconds();
    const below = await this.enter(node.untried.pop()!, stop);
    const hadItsTime = cpuSeconds() - started > estimate.longCaseShare * this.task.seconds;
    if (hadItsTime || !stop() || !isPartial(below)) node.tried.push(below);
  }
}

export async function sampleCases(task: SampleTask, outerStop: Stop): Promise<Sample> {
  const deadline = cpuSeconds() + task.seconds;
  const stop = (): boolean => outerStop() || cpuSeconds() > deadline;
  const sampler = new Sampler(task, stop);
  const root = await sampler.enter(wholeCase(task.question), stop);
  while (!stop() && !sampler.outcome && hasMoreToTell(root)) await sampler.probe(root, stop);
  return {
    seconds: costOf(root),
    isPartial: isPartial(root) || sampler.guessed > estimate.counted.mostGuessed * sampler.leaves,
    isWhole: isWhole(root) && sampler.guessed === 0,
    cases: sampler.cases,
    outcome: sampler.outcome,
  };
}

export const SAMPLE_JOB = { module: 'search/estimate/sample-cases.js', run: sampleCases };
