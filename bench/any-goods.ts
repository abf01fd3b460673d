import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decideGoods } from '../dist/studies/algorithms/second-moment.js';
import { range } from '../dist/base/math/arrays.js';
import { seededRandom } from '../dist/base/math/random.js';
import { allocate, type Instance, readInstance } from '../dist/index.js';
import { oneAgainstManyRatio } from '../dist/library/known/ours.js';
import { type Row, seconds, times } from './report.js';

const [FEW, MANY] = [10_000, 100_000];
const ROUNDS = 5;
/** Dividing the goods may take this many times as long as reading them. */
const READINGS = 5;
/** Ten times the values may cost this many times as much, as in the benchmark of reading. */
const LINEAR = 13;

const random = seededRandom(1);
const randomValues = (goods: number): number[] => range(goods).map(() => 1 + random.below(1_000_000));

/** The best CPU time of each piece of work. They take turns, so that a busy moment does not fall on one alone. */
async function bestTimes(works: readonly (() => unknown)[]): Promise<number[]> {
  const best = works.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, work] of works.entries()) {
      const started = process.cpuUsage();
      await work();
      const { user, system } = process.cpuUsage(started);
      best[at] = Math.min(best[at], (user + system) / 1e6);
    }
  }
  return best;
}

function divide(instance: Instance, patience?: number): void {
  const { ratio, guarantee } = allocate(instance, 'merge', { patience });
  if (!ratio || ratio.lt(guarantee)) throw new Error('merge missed its guarantee');
}

async function mergeRows(folder: string): Promise<Row[]> {
  const write = (goods: number, copy: number): string => {
    const path = join(folder, `${goods}-${copy}.json`);
    writeFileSync(path, JSON.stringify({ groups: [3, 2].map((size) => range(size).map(() => randomValues(goods))) }));
    return path;
  };
  const read = async (path: string): Promise<Instance> => (await readInstance(path)).instance;
  const path = write(MANY, 0);
  const large = await read(path);
  // As many small instances as make the same number of goods: one alone would stay in the cache.
  const small = await Promise.all(range(MANY / FEW).map((copy) => read(write(FEW, copy))));
  const [reading, whole, many, allFew] = await bestTimes([
    () => read(path),
    () => divide(large),
    // With no patience, instant bounds stand in for the exact shares, which are no part of the algorithm.
    () => divide(large, 0),
    () => small.forEach((instance) => divide(instance, 0)),
  ]);
  const few = allFew / small.length;
  const nominal = (MANY * Math.log(MANY)) / (FEW * Math.log(FEW));
  return [
    {
      name: `merge on (3,2) with ${MANY} goods, and the exact shares for its ratio, against reading them as JSON`,
      measured: `${seconds(whole)} against ${seconds(reading)}: ${times(whole / reading)}`,
      target: `at most ${READINGS}x`,
      met: whole <= READINGS * reading,
    },
    {
      name: `Growth of merge on (3,2) from ${FEW} to ${MANY} goods`,
      measured: `${seconds(few)} to ${seconds(many)}: ${(many / few).toFixed(1)}x`,
      target: `m·log m: ${nominal.toFixed(1)}x`,
      met: many / few <= nominal,
    },
  ];
}

/** The work of second-moment once it has the partitions. Alternate goods make a partition that is nearly maximin. */
function decision(members: number, goods: number): () => unknown {
  const integers = (): bigint[] => randomValues(goods).map(BigInt);
  const partition = [0, 1].map((side) => range(goods).filter((good) => good % 2 === side));
  const group = range(members).map(() => ({ values: integers(), partition }));
  const single = integers();
  return () => decideGoods(single, group, oneAgainstManyRatio(members));
}

async function secondMomentRows(): Promise<Row[]> {
  const members = 20;
  const [base, ...larger] = await bestTimes([
    decision(members, FEW),
    decision(members, MANY),
    decision(10 * members, FEW),
  ]);
  return ['goods', 'members'].map((what, at) => ({
    name: `Growth of second-moment after its partitions, from (${members},1) with ${FEW} goods to ten times the ${what}`,
    measured: `${seconds(base)} to ${seconds(larger[at])}: ${(larger[at] / base).toFixed(1)}x`,
    target: `linear: at most ${LINEAR}x`,
    met: larger[at] <= LINEAR * base,
  }));
}

/** The algorithms for any number of goods: merge and second-moment. Each time is the best of five, in CPU time. */
export default async function run(folder: string): Promise<Row[]> {
  return [...(await mergeRows(folder)), ...(await secondMomentRows())];
}
