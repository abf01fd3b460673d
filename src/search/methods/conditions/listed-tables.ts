// The table of an inequality over every valuation from a list. The valuations that agree in all but their last few goods
// fill one run of bits, and that run depends only on what the first goods add up to. So few runs need working out.

import type { Inequality } from '../../../solve/conditions/formulas.js';

const BITS = 32;

/** The sum of coefficient times value, for every choice of values. The first coefficient's value changes most slowly. */
function everySum(coefficients: readonly number[], values: readonly number[]): Float64Array {
  let sums = new Float64Array(1);
  for (const coefficient of coefficients) {
    const longer = new Float64Array(sums.length * values.length);
    for (let at = 0; at < longer.length; at++) {
      longer[at] = sums[Math.floor(at / values.length)] + coefficient * values[at % values.length];
    }
    sums = longer;
  }
  return sums;
}

/** The words of the table. Undefined if the inequality has a share, or sums that a machine number may not hold exactly. */
export function listedTable(inequality: Inequality, values: readonly number[], goods: number): Int32Array | undefined {
  const coefficients = new Array<number>(goods).fill(0);
  inequality.coordinates.forEach((good, at) => (coefficients[good] = Number(inequality.coefficients[at])));
  const largest = Math.max(1, ...values) * coefficients.reduce((total, one) => total + Math.abs(one), 1);
  if (inequality.coordinates[0] < 0 || !(largest < 2 ** 52)) return undefined;
  let last = goods;
  while (last > 0 && values.length ** (goods - last + 1) <= BITS) last--;
  const [early, late] = [everySum(coefficients.slice(0, last), values), everySum(coefficients.slice(last), values)];
  const least = inequality.kind === '>' ? 1 : 0;
  const runs = new Map<number, number>();
  const words = new Int32Array(Math.ceil((early.length * late.length) / BITS));
  for (let at = 0, bit = 0; at < early.length; at++, bit += late.length) {
    const start = early[at];
    let run = runs.get(start);
    if (run === undefined) {
      run = late.reduce((bits, sum, place) => (start + sum >= least ? bits | (1 << place) : bits), 0);
      runs.set(start, run);
    }
    const shift = bit % BITS;
    words[bit >> 5] |= run << shift;
    if (shift + late.length > BITS) words[(bit >> 5) + 1] |= run >>> (BITS - shift);
  }
  return words;
}
