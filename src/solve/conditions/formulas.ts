// Ands and ors of linear inequalities in one valuation. Equal formulas are one object, whichever allocation or agent they
// came from.

import { gcd, Rational, toIntegers } from '../../base/math/rational.js';
import type { FormulaJson } from '../../checker/conditions/view-steps.js';

/**
 * A whole coefficient for each of some rising coordinates, over a common denominator. A coordinate from 0 up is a good,
 * or for a set function a bundle as a bit mask. The coordinate −C is her share of all goods over C bundles.
 */
export interface Form {
  coordinates: readonly number[];
  coefficients: readonly bigint[];
  den: bigint;
}

/** The form is positive, or not negative. */
export interface Inequality extends Form {
  id: number;
  kind: '>' | '>=';
}

export interface Junction {
  id: number;
  kind: 'and' | 'or';
  parts: readonly Unfolded[];
}

export type Unfolded = Inequality | Junction;

/** What is known of a valuation beside that it never falls. */
export interface Cone {
  setFunction: boolean;
  /** Whether each single good is worth at least the next. */
  sorted?: boolean;
}

/** The sum of two forms, each times a whole number. */
export function combined(first: Form, ofFirst: bigint, second: Form, ofSecond: bigint): Form {
  const [one, other] = first.den === second.den ? [ofFirst, ofSecond] : [ofFirst * second.den, ofSecond * first.den];
  const coordinates: number[] = [];
  const coefficients: bigint[] = [];
  for (let a = 0, b = 0; a < first.coordinates.length || b < second.coordinates.length;) {
    const coordinate = Math.min(first.coordinates[a] ?? Infinity, second.coordinates[b] ?? Infinity);
    let coefficient = first.coordinates[a] === coordinate ? one * first.coefficients[a++] : 0n;
    if (second.coordinates[b] === coordinate) coefficient += other * second.coefficients[b++];
    if (coefficient === 0n) continue;
    coordinates.push(coordinate);
    coefficients.push(coefficient);
  }
  return { coordinates, coefficients, den: first.den === second.den ? first.den : first.den * second.den };
}

export const NO_FORM: Form = { coordinates: [], coefficients: [], den: 1n };

/** Whether the bundles with positive coefficients outweigh up to two bundles within them that have negative ones. */
function isPaidFor({ coordinates, coefficients }: Form, sign: bigint): boolean {
  const debtors = coordinates.filter((_, at) => sign * coefficients[at] < 0n);
  if (debtors.length > 2 || debtors[0] < 0) return false;
  return [...debtors.map((debtor) => [debtor]), debtors].every((some) => {
    let balance = 0n;
    coordinates.forEach((bundle, at) => {
      const amount = sign * coefficients[at];
      const pays = amount > 0n && bundle > 0 && some.some((debtor) => (debtor & ~bundle) === 0);
      if (pays || some.includes(bundle)) balance += amount;
    });
    return balance >= 0n;
  });
}

/** Whether the form times a sign is plainly not negative, whatever the valuation. */
export function keepsSign(form: Form, sign: 1n | -1n, cone: Cone): boolean {
  if (cone.setFunction) return isPaidFor(form, sign);
  const { coordinates, coefficients } = form;
  let running = 0n;
  for (let at = 0; at < coordinates.length; at++) {
    running = cone.sorted && at > 0 && coordinates[at - 1] >= 0 ? running + coefficients[at] : coefficients[at];
    if (sign > 0n ? running < 0n : running > 0n) return false;
  }
  return true;
}

export class Formulas {
  readonly true: Junction;
  readonly false: Junction;
  private readonly known = new Map<string, Unfolded>();

  /** With `positive`, every good is taken to add some value. */
  constructor(
    readonly setFunction: boolean,
    readonly positive = false,
  ) {
    this.true = this.asJunction('and', []);
    this.false = this.asJunction('or', []);
  }

  private asInequality(kind: Inequality['kind'], { coordinates, coefficients, den }: Form): Inequality {
    const key = `${kind} ${coordinates} ${coefficients} ${den}`;
    if (!this.known.has(key)) this.known.set(key, { id: this.known.size, kind, coordinates, coefficients, den });
    return this.known.get(key) as Inequality;
  }

  private asJunction(kind: Junction['kind'], parts: readonly Unfolded[]): Junction {
    const key = `${kind} ${Int32Array.from(parts, ({ id }) => id).sort()}`;
    if (!this.known.has(key)) this.known.set(key, { id: this.known.size, kind, parts });
    return this.known.get(key) as Junction;
  }

  inequality(kind: Inequality['kind'], form: Form): Unfolded {
    if (kind === '>' && keepsSign(form, -1n, this)) return this.false;
    if ((kind === '>=' || this.positive) && keepsSign(form, 1n, this)) return this.true;
    const unit = form.den === 1n ? 1n : form.coefficients.reduce(gcd, form.den);
    if (unit === 1n) return this.asInequality(kind, form);
    return this.asInequality(kind, {
      ...form,
      coefficients: form.coefficients.map((c) => c / unit),
      den: form.den / unit,
    });
  }

  /** Parts of the same kind are merged into it, and the parts after one that decides it are not asked for. */
  junction(isAnd: boolean, count: number, part: (at: number) => Unfolded): Unfolded {
    const [kind, decisive] = isAnd ? (['and', this.false] as const) : (['or', this.true] as const);
    const parts = new Set<Unfolded>();
    for (let at = 0; at < count; at++) {
      const next = part(at);
      if (next === decisive) return decisive;
      if (next.kind !== kind) parts.add(next);
      else for (const inner of next.parts) parts.add(inner);
    }
    return parts.size === 1 ? [...parts][0] : this.asJunction(kind, [...parts]);
  }

  /** A formula of a certificate, just as it is written. */
  read([kind, ...rest]: FormulaJson): Unfolded {
    if (kind === 'and' || kind === 'or') {
      return this.asJunction(
        kind,
        rest.map((part) => this.read(part as FormulaJson)),
      );
    }
    const coordinates = rest.filter((_, at) => at % 2 === 0) as number[];
    const { integers, scale } = toIntegers(coordinates.map((_, at) => Rational.parse(`${rest[2 * at + 1]}`)));
    return this.asInequality(kind as Inequality['kind'], { coordinates, coefficients: integers, den: scale });
  }
}

/** The formula as certificates write it. */
export function toJson(formula: Unfolded): FormulaJson {
  if ('parts' in formula) return [formula.kind, ...formula.parts.map(toJson)];
  const { kind, coordinates, coefficients, den } = formula;
  const terms: (number | string)[] = [];
  for (let at = 0; at < coordinates.length; at++) {
    const whole = coefficients[at] % den === 0n ? Number(coefficients[at] / den) : NaN;
    terms.push(coordinates[at], Number.isSafeInteger(whole) ? whole : `${Rational.of(coefficients[at], den)}`);
  }
  return [kind, ...terms];
}

/** The formulas of which one is true just if this one is. */
export const optionsOf = (formula: Unfolded): readonly Unfolded[] =>
  formula.kind === 'or' ? formula.parts : [formula];
