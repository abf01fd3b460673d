// The values of α, for any number of goods, that have a theorem in Lean. test/lean/ holds these lists against `lean/`.

import { Rational } from '../../base/math/rational.js';
import { descending, type Shape } from '../../problem/shape.js';
import { PAPER_THEOREMS } from './suksompong.js';

export interface LeanValue {
  /** Of the theorem in `lean/`. */
  name: string;
  ratio: Rational;
}

/** The positive values that the kernel alone accepts, by descending sizes. */
export const LEAN_VALUES: ReadonlyMap<string, LeanValue> = new Map(
  Object.entries({
    '1,1': '1',
    '2,1': '2/3',
    '3,1': '1/2',
    '4,1': '1/2',
    '5,1': '1/2',
    '6,1': '1/2',
    '7,1': '1/2',
    '8,1': '1/2',
    '2,2': '1/2',
    '3,2': '1/2',
    '2,2,1': '1/2',
    '2,2,2': '1/3',
  }).map(([sizes, ratio]) => [sizes, { name: `alpha_${sizes.replaceAll(',', '_')}`, ratio: Rational.parse(ratio) }]),
);

export function valueInLean(shape: Shape): LeanValue | undefined {
  const sizes = descending(shape);
  const name = PAPER_THEOREMS.flatMap(({ upper, evidence }) =>
    upper?.(sizes)?.isZero() && 'name' in evidence ? [evidence.name] : [],
  )[0];
  return name === undefined ? LEAN_VALUES.get(sizes.join()) : { name, ratio: Rational.ZERO };
}

/** The values for a group of `least` to `most` members against a single, whose theorems also trust Lean's compiler. */
export const COMPILED_VALUES = [
  { name: 'Compiled.alpha_9_to_11', least: 9, most: 11, ratio: Rational.of(1, 2) },
  { name: 'Compiled.alpha_12_1', least: 12, most: 12, ratio: Rational.of(4, 9) },
  { name: 'Compiled.alpha_13_1', least: 13, most: 13, ratio: Rational.of(3, 7) },
  { name: 'Compiled.alpha_14_1', least: 14, most: 14, ratio: Rational.of(2, 5) },
  { name: 'Compiled.alpha_15_to_20', least: 15, most: 20, ratio: Rational.of(1, 3) },
] as const;

export function valueInCompiledLean(shape: Shape): LeanValue | undefined {
  const [size, ...others] = descending(shape);
  return others.join() === '1' ? COMPILED_VALUES.find(({ least, most }) => least <= size && size <= most) : undefined;
}
