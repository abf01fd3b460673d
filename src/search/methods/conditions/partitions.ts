// What ties a share to the values: some partition attains it. For additive values her total is then so many shares at
// least, or as chores at most. A lemma that needs only that total holds for every partition, and so is learned only once.

import type { Inequality, Unfolded } from '../../../solve/conditions/formulas.js';
import type { FormulaClauses } from './formula-clauses.js';

export class Partitions {
  /** The valuations and numbers of parts whose share is tied to a partition. */
  private readonly tied = new Set<string>();
  /** For each valuation. */
  private readonly totals: Unfolded[][];
  /** The inequalities about single bundles of the partitions that have a total. */
  private readonly bundles = new Set<Unfolded>();

  constructor(private readonly clauses: FormulaClauses) {
    this.totals = clauses.groupOf.map(() => []);
  }

  /** States, once, that some partition attains this share of a valuation. */
  state(holder: number, parts: number): void {
    const { clauses } = this;
    if (this.tied.has(`${holder} ${parts}`)) return;
    this.tied.add(`${holder} ${parts}`);
    const partitions = clauses.unfolding.partition(holder, parts);
    clauses.state([[holder, partitions]], { share: holder, parts });
    if (partitions.kind !== 'or' || clauses.unfolding.formulas.setFunction) return;
    const total = clauses.unfolding.total(parts);
    this.totals[holder].push(total);
    for (const partition of partitions.parts) {
      const bundles = ('parts' in partition ? partition.parts : [partition]) as Inequality[];
      for (const bundle of bundles) this.bundles.add(bundle);
      // One empty bundle stands for all that the partition has.
      const weights = bundles.map(({ coordinates }) => (coordinates.length > 1 ? 1 : parts - (bundles.length - 1)));
      clauses.lemma(holder, bundles, { parts: [...bundles.map(() => 0), 0], weights: [...weights, 1] }, [total]);
    }
  }

  /** These formulas of a valuation, with her totals in place of her partitions; undefined if she has none. */
  byTotals(holder: number, formulas: readonly Unfolded[]): Unfolded[] | undefined {
    if (this.totals[holder].length === 0) return undefined;
    return [...formulas.filter((formula) => !this.bundles.has(formula)), ...this.totals[holder]];
  }
}
