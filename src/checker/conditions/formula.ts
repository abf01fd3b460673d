// Ands and ors of linear inequalities in one valuation, and when one of them plainly follows from another.
// docs/general-method.md proves the rules.

import { Rational } from '../../base/math/rational.js';
import { demand, exact, integer, list } from '../claim.js';
import type { Work } from './scene.js';

/**
 * A coefficient for each coordinate. A coordinate from 0 up is a good, or for a set function a bundle as a bit mask.
 * The coordinate −C is her share of all goods over C bundles.
 */
export type Form = ReadonlyMap<number, Rational>;

/** The form is positive, or not negative. */
export interface Inequality {
  kind: '>' | '>=';
  form: Form;
}

export type Formula = Inequality | { kind: 'and' | 'or'; parts: readonly Formula[] };

/** What is known of a valuation beside that it never falls. */
export interface Cone {
  goods: number;
  /** Whether a coordinate is a bundle. */
  setFunction: boolean;
  /** Whether each single good is worth at least the next. */
  sorted: boolean;
}

const DEEPEST_FORMULA = 200;

export function signed(raw: unknown, what: string): Rational {
  const isNegative = typeof raw === 'number' ? raw < 0 : typeof raw === 'string' && raw.startsWith('-');
  if (!isNegative) return exact(raw, what);
  return Rational.ZERO.sub(exact(typeof raw === 'number' ? -raw : (raw as string).slice(1), what));
}

/** Reads `["and", …]`, `["or", …]` or `[">", coordinate, coefficient, …]`, with rising coordinates. */
export function readFormula(raw: unknown, cone: Cone, depth = 0): Formula {
  const [kind, ...rest] = list(raw, 'a formula');
  demand(depth <= DEEPEST_FORMULA, 'a formula is nested too deeply');
  if (kind === 'and' || kind === 'or') return { kind, parts: rest.map((part) => readFormula(part, cone, depth + 1)) };
  demand(kind === '>' || kind === '>=', 'a formula starts with "and", "or", ">" or ">="');
  const form = new Map<number, Rational>();
  const last = cone.setFunction ? 2 ** cone.goods - 1 : cone.goods - 1;
  for (let at = 0, coordinate = -Number.MAX_SAFE_INTEGER - 1; at < rest.length; at += 2) {
    coordinate = integer(rest[at], coordinate + 1, last, 'a coordinate, in rising order,');
    form.set(coordinate, signed(rest[at + 1], 'a coefficient'));
  }
  return { kind, form };
}

/** Adds `weight` times a form to a sum. */
export function addTo(sum: Map<number, Rational>, form: Form, weight: Rational): Map<number, Rational> {
  for (const [coordinate, coefficient] of form) {
    sum.set(coordinate, (sum.get(coordinate) ?? Rational.ZERO).add(coefficient.mul(weight)));
  }
  return sum;
}

/** Whether bundles with positive coefficients can pay for the bundles within them that have negative ones. */
function isPaidFor(terms: readonly (readonly [number, Rational])[], work: Work): boolean {
  work.spend(terms.length);
  const debtor = terms.findIndex(([bundle, coefficient]) => bundle > 0 && coefficient.num < 0n);
  if (debtor < 0) return true;
  const [small, debt] = terms[debtor];
  return terms.some(([large, credit], payer) => {
    if (credit.num <= 0n || large < 0 || (small & ~large) !== 0) return false;
    const rest = credit.add(debt);
    const paid = terms.with(debtor, [small, rest.min(Rational.ZERO)]).with(payer, [large, rest.max(Rational.ZERO)]);
    return isPaidFor(paid, work);
  });
}

/** Whether the form is plainly not negative, whatever the valuation. */
export function isNeverNegative(form: Form, cone: Cone, work: Work): boolean {
  work.spend(1 + form.size);
  const byCoefficients = !cone.setFunction && !cone.sorted;
  for (const [coordinate, { num }] of form) if (num < 0n && (coordinate < 0 || byCoefficients)) return false;
  if (byCoefficients) return true;
  if (cone.setFunction) return isPaidFor([...form], work);
  let running = Rational.ZERO;
  for (let good = 0; good < cone.goods; good++) {
    running = running.add(form.get(good) ?? Rational.ZERO);
    if (running.num < 0n) return false;
  }
  return true;
}

export const MINUS_ONE = Rational.of(-1);

/** The inequality that holds just if this one does not. */
export const opposite = ({ kind, form }: Inequality): Inequality => ({
  kind: kind === '>' ? '>=' : '>',
  form: addTo(new Map(), form, MINUS_ONE),
});

/** Decides whether one formula plainly implies another: by their ands and ors, and inequality by inequality. */
export class Implications {
  /** For each list of parts, the one that served last. Lists mostly come in the same order, so the search starts there. */
  private readonly lastUsed = new Map<readonly Formula[], number>();

  constructor(
    private readonly cone: Cone,
    private readonly work: Work,
  ) {}

  private some(parts: readonly Formula[], test: (part: Formula) => boolean): boolean {
    const start = this.lastUsed.get(parts) ?? 0;
    for (let step = 0; step < parts.length; step++) {
      const at = (start + step) % parts.length;
      if (!test(parts[at])) continue;
      this.lastUsed.set(parts, at);
      return true;
    }
    return false;
  }

  private isPlainlyFalse({ kind, form }: Inequality): boolean {
    return kind === '>' && isNeverNegative(addTo(new Map(), form, MINUS_ONE), this.cone, this.work);
  }

  private isPlainlyTrue({ kind, form }: Inequality): boolean {
    return kind === '>=' && isNeverNegative(form, this.cone, this.work);
  }

  private dominates(premise: Inequality, conclusion: Inequality): boolean {
    if (premise.kind === '>=' && conclusion.kind === '>') return false;
    return isNeverNegative(addTo(new Map(conclusion.form), premise.form, MINUS_ONE), this.cone, this.work);
  }

  follows(premise: Formula, conclusion: Formula): boolean {
    this.work.spend(1);
    if (premise.kind === 'or') return premise.parts.every((part) => this.follows(part, conclusion));
    if (conclusion.kind === 'and') return conclusion.parts.every((part) => this.follows(premise, part));
    if ('form' in premise && this.isPlainlyFalse(premise)) return true;
    if ('form' in premise && 'form' in conclusion && this.dominates(premise, conclusion)) return true;
    if ('parts' in conclusion && this.some(conclusion.parts, (part) => this.follows(premise, part))) return true;
    if ('parts' in premise && this.some(premise.parts, (part) => this.follows(part, conclusion))) return true;
    return 'form' in conclusion && this.isPlainlyTrue(conclusion);
  }
}
