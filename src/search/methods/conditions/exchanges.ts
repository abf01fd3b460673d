// What follows from each valuation's ranking of single goods, or for a set function, of bundles of one size. If an
// inequality holds, so does the one in which a better good takes the place of a worse. With these lemmas the solver can
// reason about rankings, and one learned clause does the work of very many about single allocations.

import { range } from '../../../base/math/arrays.js';
import { countBits } from '../../../base/math/goods-set.js';
import { combined, type Inequality } from '../../../solve/conditions/formulas.js';
import { plain } from '../../encodings/case-clauses.js';
import { TUNING } from '../../tuning.js';
import type { FormulaClauses, LemmaReasons } from './formula-clauses.js';

/** An inequality with the coefficients of two coordinates exchanged. It follows from the first, unless `upset` holds. */
interface Exchange {
  image: Inequality;
  /** That the coordinate whose coefficient falls is worth more than the other. */
  upset: Inequality;
  reasons: LemmaReasons;
}

const PARTS = [0, 0, 0];

export class Exchanges {
  /** The atoms whose exchanges are to be stated, in this order. Each image joins them as it is declared. */
  private readonly atoms: { agent: number; inequality: Inequality }[] = [];
  private done = 0;
  private lemmas = 0;
  private readonly known = new Map<Inequality, Exchange[]>();
  private readonly bySize: number[][] = [];

  constructor(private readonly clauses: FormulaClauses) {}

  /** The coordinates that may take the place of this one. A share has none. */
  private rivalsOf(coordinate: number): number[] {
    const { question, unfolding } = this.clauses;
    if (coordinate < 0) return [];
    if (!unfolding.formulas.setFunction) return range(question.goods);
    const size = countBits(coordinate);
    return (this.bySize[size] ??= range(2 ** question.goods).filter((bundle) => countBits(bundle) === size));
  }

  private exchangesOf(inequality: Inequality): Exchange[] {
    const { formulas } = this.clauses.unfolding;
    const { kind, coordinates, coefficients, den } = inequality;
    const exchanges: Exchange[] = [];
    coordinates.forEach((one, at) => {
      for (const other of this.rivalsOf(one)) {
        const place = coordinates.indexOf(other);
        const gap = coefficients[at] - (coefficients[place] ?? 0n);
        if (gap === 0n || place > at) continue;
        const [size, first] = [gap > 0n ? gap : -gap, gap > 0n === one < other ? 1n : -1n];
        const difference = { coordinates: one < other ? [one, other] : [other, one], coefficients: [first, -first] };
        const upset = formulas.inequality('>', { ...difference, den: 1n }) as Inequality;
        const image = formulas.inequality(kind, combined(inequality, 1n, { ...difference, den }, -size));
        if (upset === inequality || 'parts' in image) continue;
        exchanges.push({ image, upset, reasons: { parts: PARTS, weights: [den, size, den].map(plain) } });
      }
    });
    return exchanges;
  }

  /** Takes note of an atom that is an inequality. */
  add(agent: number, inequality: Inequality): void {
    const { sorted, formulas } = this.clauses.unfolding;
    // The sorted agent's ranking of goods is fixed, so what follows from it follows plainly.
    if (agent !== sorted || formulas.setFunction) this.atoms.push({ agent, inequality });
  }

  /** States the exchanges of further atoms, until there are so many lemmas in all, or enough for one step. */
  stateUpTo(lemmas: number): void {
    const { atoms, clauses, known } = this;
    const most = Math.min(lemmas, this.lemmas + TUNING.conditions.exchangesAtOnce);
    while (this.done < atoms.length && this.lemmas < most) {
      const { agent, inequality } = atoms[this.done++];
      if (!known.has(inequality)) known.set(inequality, this.exchangesOf(inequality));
      for (const { image, upset, reasons } of known.get(inequality)!) {
        clauses.lemma(agent, [inequality], reasons, [upset, image]);
        this.lemmas++;
      }
    }
  }
}
