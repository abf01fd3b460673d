// What each step of the schedule does, and when each of its circumstances holds.

import { Rational } from '../../base/math/rational.js';
import { withSlice } from '../../base/runtime/limits.js';
import { offload } from '../../base/runtime/pool.js';
import type { Kind } from '../../checker/setting.js';
import { formatGroups } from '../../problem/any-size.js';
import { hasName, isPlain } from '../../problem/terms.js';
import { asksForAlphaShares, partsOf } from '../../solve/conditions/share-form.js';
import { allCapped, CAPPED_LIMIT, hasEveryCell, oneProportional } from '../cases/kinds.js';
import { hasNormalForm, mayDescend } from '../cases/normal-form.js';
import { cellCount, type Threshold } from '../cases/question.js';
import { DEFAULT_ENGINE } from '../engines/engines.js';
import { LOCAL_SEARCH_JOB } from '../engines/local/local-search.js';
import { cellsOf } from '../methods/conditions/unfolding.js';
import { kindsForCounting } from '../methods/counting/counted-kinds.js';
import { isWithinLimits, methodOf, questionFor } from '../methods/methods.js';
import { AT_MOST_ZERO, RATIO_ZERO } from '../methods/shares/ratio-zero.js';
import { TUNING } from '../tuning.js';
import type { Bounds, OpenQuestion } from './bounds.js';
import { mayBeLeast, nextProbe, raisedLevel } from './narrowing.js';
import { cappedKinds, mayBeRelaxed, Relaxations } from './relaxations.js';
import type { Activity, Circumstance, Length, Worker } from './schedule.js';

const { schedule, localSearch } = TUNING;

export class Activities implements Worker {
  /** The rounds that have followed one in which the main question did not move on. */
  private slowRounds = 0;
  private isSlow = false;
  /** In seconds. */
  private turn: number;
  private stateBefore: string;
  /** Set while the last turn of a side question ended for lack of time, so that it may still give something. */
  private isSideOpen = false;
  private probes = 0;
  private probe: Threshold | undefined;
  /** By threshold, if the problem is asked anew at each level. */
  private readonly relaxed = new Map<string, Relaxations>();

  constructor(private readonly bounds: Bounds) {
    const { seconds } = bounds.limits;
    this.turn = Number.isFinite(seconds) ? seconds * schedule.firstTurnShare : schedule.firstTurnSeconds;
    this.stateBefore = bounds.state;
  }

  get over(): boolean {
    return this.bounds.over;
  }

  private relaxationsAt({ level, orEqual }: Threshold): Relaxations {
    const { bounds } = this;
    const fixed = mayDescend(bounds.goal) ? undefined : { level, orEqual };
    const key = fixed ? `${level} ${orEqual}` : '';
    if (!this.relaxed.has(key)) this.relaxed.set(key, new Relaxations(bounds, fixed));
    return this.relaxed.get(key)!;
  }

  private get relaxations(): Relaxations {
    return this.relaxationsAt(this.bounds.question);
  }

  private get isVast(): boolean {
    const { question } = this.bounds;
    return !isWithinLimits(question) || methodOf(question).isVast(question);
  }

  /** Whether no other question is left to take turns with. A case that is cut short would only start afresh. */
  private get isMainAlone(): boolean {
    const { goal } = this.bounds;
    return !goal.descend && !hasNormalForm(goal) && !this.isSideOpen && this.slowRounds > 0;
  }

  holds(circumstance: Circumstance): boolean {
    const { question, context, goal } = this.bounds;
    const mayCap = context.automatic && mayBeRelaxed(question) && allCapped(question).includes('capped');
    const isOutOfReach = (): boolean =>
      this.isVast && ((goal.descend && mayDescend(goal)) || this.relaxations.promising);
    switch (circumstance) {
      case 'capped agents cannot answer':
        return !mayCap;
      case 'a large group can be counted':
        return mayCap && kindsForCounting(question) !== undefined;
      case 'the question is vast':
        return this.isVast;
      case 'a relaxation may be quick':
        // Above their limit, capped agents only give an interval, which a question within reach has no need of.
        return this.isVast || mayCap || this.bounds.ranks(question);
      case 'the main question is the best hope':
        return !this.isVast && !this.relaxations.promising;
      case 'the question has just turned out hard':
        return this.isSlow && this.slowRounds === 1;
      case 'fewer goods are no case of the main question':
        return hasNormalForm(question) ? this.isVast : !methodOf(question).countsOfGoods?.(question);
      case 'the main question is out of reach':
        return isOutOfReach();
      case 'the main question is within reach':
        return !isOutOfReach();
    }
  }

  private secondsFor(length: Length): number {
    const { question, context, limits } = this.bounds;
    if (typeof length === 'number') return length * this.turn;
    if (length === 'as long as it takes') return Infinity;
    if (length === 'most of the time')
      return Math.min(limits.seconds * schedule.countingShare, schedule.countingSeconds);
    if (length === 'a short turn') return Math.min(this.turn, schedule.relaxationSeconds);
    if (!hasNormalForm(question)) return Math.min(this.turn, schedule.generalHeadStartSeconds);
    const endsSoonOrNever = !mayDescend(question) || (hasEveryCell(question) && context.engine === DEFAULT_ENGINE);
    return Math.min(limits.seconds * schedule.headStartShare, endsSoonOrNever ? schedule.everyCellSeconds : Infinity);
  }

  work(activity: Activity, length: Length): Promise<void> {
    const seconds = this.secondsFor(length);
    const work: Record<Activity, () => Promise<void>> = {
      'a quick local search': () => this.searchLocally(this.quickEffort, seconds),
      'a thorough local search': () => this.searchLocally(localSearch.thoroughEffort, seconds),
      'very few goods': () => this.fewerGoods(schedule.fewGoods, seconds),
      'fewer goods': () => this.fewerGoods(Infinity, seconds),
      'whether the ratio can be 0': () => this.positivity(seconds),
      'capped agents at their limit': () => this.atCappedLimit(seconds),
      relaxations: () => this.relaxations.turn(seconds),
      'weaker guarantees': () => this.weakerGuarantees(seconds),
      'a warning of the size': async () => this.warnOfSize(),
      'the main question': () => this.workOnMain(typeof length === 'number' && this.isMainAlone ? Infinity : seconds),
    };
    return work[activity]();
  }

  /** Turns double, unless a problem that is asked anew at each level has just moved on. */
  nextRound(): boolean {
    const { bounds } = this;
    const { goal } = bounds;
    if (goal.quick) return false;
    goal.level = raisedLevel(bounds);
    this.isSlow = mayDescend(goal) || bounds.state === this.stateBefore;
    this.stateBefore = bounds.state;
    if (!this.isSlow || ++this.slowRounds === 1) return true;
    this.turn *= 2;
    const isMainOpen = this.main?.scheduler.lost === 0;
    return isMainOpen || this.relaxations.open || this.isSideOpen;
  }

  private get quickEffort(): number {
    const { goal } = this.bounds;
    if (goal.quick) return localSearch.soleEffort;
    const cells = hasNormalForm(goal) ? cellsOf(goal) : cellCount(goal.shape);
    return Math.min(localSearch.quickEffort, localSearch.quickEffortPerCell * cells);
  }

  private async searchLocally(effort: number, seconds: number): Promise<void> {
    const { bounds } = this;
    const { context, goal, limits, question } = bounds;
    if (!context.automatic) return;
    const task = { question, descend: goal.descend, seed: context.settings.seed, effort };
    bounds.offer(await withSlice(limits, seconds, (slice) => offload(LOCAL_SEARCH_JOB, task, slice, context.pool)));
  }

  /** Instances with few goods are quicker to find, and count for more goods too. */
  private async fewerGoods(most: number, seconds: number): Promise<void> {
    const { bounds } = this;
    const end = performance.now() + 1000 * seconds;
    const { goal } = bounds;
    if (!hasNormalForm(goal) && methodOf(bounds.question).countsOfGoods?.(bounds.question)) return;
    this.isSideOpen = false;
    const first = hasName(goal) || hasNormalForm(goal) ? partsOf(goal) + 1 : 1;
    for (let goods = first; goods <= most && goods < bounds.question.goods && !bounds.over; goods++) {
      const question = { ...bounds.question, goods };
      const left = (end - performance.now()) / 1000;
      this.isSideOpen = left <= 0 && !(mayDescend(goal) && isWithinLimits(bounds.question));
      if (left <= 0 || !isWithinLimits(question)) return;
      const open = bounds.resume(`${goods} goods`, question, { descend: goal.descend });
      const isNone = await bounds.work(open, left);
      if (isNone || mayDescend(goal)) continue;
      // At a new level, the same number of goods may have a worse instance still.
      if (open.scheduler.hasCounterexample) return;
      this.isSideOpen = open.scheduler.lost === 0;
    }
  }

  private async positivity(seconds: number): Promise<void> {
    const { bounds } = this;
    const question = questionFor(bounds.goal, AT_MOST_ZERO);
    if (!isPlain(question) || RATIO_ZERO.isAsked(bounds.question) || !isWithinLimits(question)) return;
    if (bounds.isBelowFloor(RATIO_ZERO.guarantee(question).level)) return;
    const open = bounds.resume('zero', question, { descend: false, prove: true, engine: DEFAULT_ENGINE });
    if (!open.scheduler.done) await bounds.prove(open, seconds);
  }

  /** Capped agents cannot ask about a level above their limit, but can look for an instance that is at it. */
  private async atCappedLimit(seconds: number): Promise<void> {
    const { bounds } = this;
    const { goal, context, floor } = bounds;
    if (!context.automatic || !mayBeRelaxed(goal) || !asksForAlphaShares(goal)) return;
    if (bounds.question.level.le(CAPPED_LIMIT) || (floor && CAPPED_LIMIT.lt(floor))) return;
    const limit = { level: CAPPED_LIMIT, orEqual: true };
    const question = questionFor(goal, { ...limit, kinds: allCapped({ ...goal, ...limit }) });
    await bounds.work(bounds.resume('at the limit', question, { descend: false }), seconds);
  }

  /** They give the interval that is printed if the exact value stays out of reach. */
  private weakerGuarantees(seconds: number): Promise<void> {
    const { goal } = this.bounds;
    if (!goal.descend) return Promise.resolve();
    return mayDescend(goal) ? this.climbLadder(seconds) : this.narrow(seconds);
  }

  private async climbLadder(seconds: number): Promise<void> {
    const { bounds } = this;
    const { context, goal } = bounds;
    for (const level of schedule.ladder.map((text) => Rational.parse(text))) {
      if (bounds.over || !level.lt(bounds.question.level)) return;
      if (bounds.isBelowFloor(level)) continue;
      const rung = { level, orEqual: false };
      const relaxed = (): Kind[] => (level.le(CAPPED_LIMIT) ? cappedKinds(goal, rung) : oneProportional(goal.shape));
      for (const kinds of context.automatic && mayBeRelaxed(goal) ? [relaxed(), undefined] : [undefined]) {
        const question = questionFor(goal, { ...rung, kinds });
        if (!isWithinLimits(question) || question.goods < partsOf(goal)) return;
        const open = bounds.resume(`level ${level} ${kinds}`, question, { descend: false, prove: true });
        if (await bounds.prove(open, seconds)) break;
        if (!open.scheduler.tooFar) return;
      }
    }
  }

  /** Works on one threshold between the two ends, until it is answered either way. */
  private async narrow(seconds: number): Promise<void> {
    const { bounds } = this;
    if (!this.probe || bounds.hasAnswered(this.probe)) this.probe = nextProbe(bounds, this.probes++ % 2 === 1);
    const { probe } = this;
    if (!probe) return;
    await this.relaxationsAt(probe).turn(seconds);
    const question = questionFor(bounds.goal, probe);
    if (bounds.over || bounds.hasAnswered(probe) || !isWithinLimits(question)) return;
    const open = bounds.resume('main', question, { descend: false, prove: true });
    await bounds.prove(open, seconds);
    this.isSideOpen ||= open.scheduler.lost === 0;
  }

  /** The question itself, with every agent exact. Undefined if it needs too many goods, or is left to the probes. */
  private get main(): OpenQuestion | undefined {
    const { bounds } = this;
    const { question, goal, witness } = bounds;
    if (!isWithinLimits(question) || (witness && !mayBeLeast(goal, witness))) return undefined;
    return bounds.resume('main', question, { descend: goal.descend, prove: true });
  }

  private async workOnMain(seconds: number): Promise<void> {
    const end = performance.now() + 1000 * seconds;
    // An instance ends a question that cannot descend, and the next one then gets the rest of the time.
    for (let asked = 0; asked < schedule.mainQuestionsInTurn && !this.over; asked++) {
      const { main } = this;
      const left = (end - performance.now()) / 1000;
      if (!main || left <= 0 || (await this.bounds.prove(main, left)) || !main.scheduler.hasCounterexample) return;
    }
  }

  private warnOfSize(): void {
    const { goal, context } = this.bounds;
    const advice = '--estimate tells how long this may take; a time limit or Ctrl-C prints what is known';
    if (!goal.timed) context.settings.onWarning?.(`${formatGroups(goal)}: ${advice}`);
  }
}
