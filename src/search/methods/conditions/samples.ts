// Some valuations stand in for all. The table of a formula has a bit for each, which says whether the formula holds for it.
// Comparing tables finds the few pairs of formulas that may imply or exclude each other, and tells which are the weakest.

import { countBits } from '../../../base/math/goods-set.js';
import type { Inequality, Unfolded } from '../../../solve/conditions/formulas.js';

export interface Table {
  words: Int32Array;
  /** How many bits are set. */
  size: number;
}

function tableOf(words: Int32Array): Table {
  let size = 0;
  for (let at = 0; at < words.length; at++) size += countBits(words[at]);
  return { words, size };
}

export function isWithin({ words: small }: Table, { words: large }: Table): boolean {
  for (let at = 0; at < small.length; at++) if (small[at] & ~large[at]) return false;
  return true;
}

export function areDisjoint({ words: one }: Table, { words: other }: Table): boolean {
  for (let at = 0; at < one.length; at++) if (one[at] & other[at]) return false;
  return true;
}

export function common(one: Table, other: Table): Table {
  const words = one.words.slice();
  for (let at = 0; at < words.length; at++) words[at] &= other.words[at];
  return tableOf(words);
}

export class Samples {
  readonly every: Table;
  private readonly columns = new Map<
    number,
    { numbers: Float64Array; wholes: readonly bigint[] | undefined; most: number }
  >();
  private readonly tables = new Map<Unfolded, Table>();
  private readonly sums: Float64Array;

  /**
   * `column` gives a coordinate of each valuation: as whole numbers if tables must be exact, and otherwise roughly.
   * `shortcut` may give the words of a table without them.
   */
  constructor(
    readonly count: number,
    private readonly column: (coordinate: number) => readonly bigint[] | Float64Array,
    private readonly shortcut?: (inequality: Inequality) => Int32Array | undefined,
  ) {
    this.sums = new Float64Array(count);
    this.every = this.where(() => true);
  }

  private where(holds: (sample: number) => boolean): Table {
    const words = new Int32Array((this.count + 31) >> 5);
    for (let sample = 0; sample < this.count; sample++) if (holds(sample)) words[sample >> 5] |= 1 << sample;
    return tableOf(words);
  }

  private columnAt(coordinate: number): { numbers: Float64Array; wholes: readonly bigint[] | undefined; most: number } {
    if (!this.columns.has(coordinate)) {
      const given = this.column(coordinate);
      const [numbers, wholes] =
        given instanceof Float64Array ? [given, undefined] : [Float64Array.from(given, Number), given];
      this.columns.set(coordinate, { numbers, wholes, most: numbers.reduce((a, b) => Math.max(a, b), 1) });
    }
    return this.columns.get(coordinate)!;
  }

  private ofInequality({ kind, coordinates, coefficients }: Inequality): Table {
    const { sums, count } = this;
    const columns = coordinates.map((coordinate) => this.columnAt(coordinate));
    const largest = columns.reduce((total, { most }, at) => total + most * Math.abs(Number(coefficients[at])), 0);
    if (columns[0]?.wholes && !(largest < 2 ** 52)) {
      const sum = (sample: number): bigint =>
        columns.reduce((total, { wholes }, at) => total + wholes![sample] * coefficients[at], 0n);
      return this.where((sample) => sum(sample) >= (kind === '>' ? 1n : 0n));
    }
    sums.fill(0);
    columns.forEach(({ numbers }, at) => {
      const coefficient = Number(coefficients[at]);
      for (let sample = 0; sample < count; sample++) sums[sample] += coefficient * numbers[sample];
    });
    const words = new Int32Array((count + 31) >> 5);
    const least = kind === '>' ? Number.MIN_VALUE : 0;
    for (let sample = 0; sample < count; sample++) if (sums[sample] >= least) words[sample >> 5] |= 1 << sample;
    return tableOf(words);
  }

  of(formula: Unfolded): Table {
    let table = this.tables.get(formula);
    if (table) return table;
    if ('parts' in formula) {
      const isAnd = formula.kind === 'and';
      const words = isAnd ? this.every.words.slice() : new Int32Array(this.every.words.length);
      for (const part of formula.parts) {
        const other = this.of(part).words;
        for (let at = 0; at < words.length; at++) words[at] = isAnd ? words[at] & other[at] : words[at] | other[at];
      }
      table = tableOf(words);
    } else {
      const words = this.shortcut?.(formula);
      table = words ? tableOf(words) : this.ofInequality(formula);
    }
    this.tables.set(formula, table);
    return table;
  }
}
