// With values from a list, the samples are all valuations, and their tables are exact. Formulas then have values just if
// their tables share a bit.

import { range } from '../../../base/math/arrays.js';
import { never } from '../../../base/stop.js';
import type { Unfolded } from '../../../solve/conditions/formulas.js';
import { sharePartition } from '../../../solve/shares/share.js';
import { scaledList } from '../../cases/agents.js';
import type { Question } from '../../cases/question.js';
import { listedTable } from './listed-tables.js';
import { areDisjoint, common, Samples, type Table } from './samples.js';
import type { Contradiction, Valuations, Values } from './valuations.js';

/** Every list of so many of these values; or with `sorted`, those that never rise. The greatest come first. */
function everyValuation(values: readonly bigint[], goods: number, sorted: boolean): bigint[][] {
  let all: bigint[][] = [[]];
  const falling = values.toReversed();
  for (let good = 0; good < goods; good++) {
    all = all.flatMap((start) =>
      falling.filter((value) => !sorted || good === 0 || value <= start[good - 1]).map((value) => [...start, value]),
    );
  }
  return all;
}

export class ListedValuations implements Valuations {
  private listed: bigint[][] | undefined;
  private readonly values: bigint[];
  private readonly samples: Samples;

  constructor(
    private readonly question: Question,
    private readonly sorted: boolean,
  ) {
    const { goods } = question;
    this.values = scaledList(question.values as string[]).integers;
    const falling = this.values.toReversed().map(Number);
    this.samples = new Samples(
      sorted ? this.all.length : falling.length ** goods,
      (coordinate) => (coordinate < 0 ? this.shares(-coordinate) : this.all.map((values) => values[coordinate])),
      sorted ? undefined : (inequality) => listedTable(inequality, falling, goods),
    );
  }

  get all(): bigint[][] {
    return (this.listed ??= everyValuation(this.values, this.question.goods, this.sorted));
  }

  private shares(parts: number): bigint[] {
    const known = new Map<string, bigint>();
    const useful = Math.min(parts, this.question.goods + 1);
    return this.all.map((values) => {
      const key = values.toSorted().join();
      if (!known.has(key)) known.set(key, sharePartition(this.question.chores, values, useful, never).lower);
      return known.get(key)!;
    });
  }

  isWhole(): boolean {
    return true;
  }

  tableOf(formula: Unfolded): Table {
    return this.samples.of(formula);
  }

  implies(): boolean {
    return true;
  }

  clash(formulas: Unfolded[]): Contradiction {
    return { formulas };
  }

  /** The valuations for which all of these hold. */
  private fitting(formulas: readonly Unfolded[]): Table {
    let table = this.samples.every;
    for (let at = 0; at < formulas.length && table.size > 0; at++) table = common(table, this.tableOf(formulas[at]));
    return table;
  }

  explain(all: readonly Unfolded[], weaker: (formula: Unfolded) => readonly Unfolded[]): Values | Contradiction {
    // Each pass finds the first formula that leaves no valuation, which the lemma then needs.
    const formulas: Unfolded[] = [];
    let candidates = all.toSorted((a, b) => this.tableOf(a).size - this.tableOf(b).size);
    for (let table = this.samples.every; table.size > 0; table = this.fitting(formulas)) {
      const last = candidates.findIndex((formula) => (table = common(table, this.tableOf(formula))).size === 0);
      if (last < 0) {
        const word = table.words.findIndex((bits) => bits !== 0);
        return { values: this.all[32 * word + 31 - Math.clz32(table.words[word] & -table.words[word])] };
      }
      formulas.push(candidates[last]);
      candidates = candidates.slice(0, last);
    }
    const given = [...formulas];
    for (const at of range(formulas.length)) {
      const others = this.fitting(formulas.toSpliced(at, 1));
      formulas[at] = weaker(formulas[at]).find((formula) => areDisjoint(others, this.tableOf(formula))) ?? formulas[at];
    }
    return { formulas, given };
  }
}
