import { goodCount, type Instance } from '../../problem/instance.js';
import { Rational } from '../../base/math/rational.js';
import { formatShape, type Shape } from '../../problem/shape.js';
import type { Scope } from '../../search/cases/question.js';
import { enlarged, unitWitness } from '../../search/cases/witness.js';
import { valueInCompiledLean, valueInLean } from '../../library/known/lean-values.js';
import { gapRatio } from '../../library/known/ours.js';
import { theoremBound, THEOREMS } from '../../library/known/theorems.js';
import type { TheoremEvidence } from '../../library/known/evidence.js';
import type { CertificateFact, Results } from './results.js';

interface Origin {
  /** The scope that the evidence is about. It carries over, as α never rises with more members or goods. */
  groups: Shape;
  goods: number | null;
  file: string | null;
  /** Read from a file, not found in this run. It was checked in this run, unless it has `checkedEarlier`. */
  stored: boolean;
  /** A large outline that ships, and whose bytes are on record as checked. It was not checked in this run. */
  checkedEarlier?: true;
}

/** A theorem of the table, by its id: proved in Lean, with a written proof, or cited. */
export type ByTheorem = TheoremEvidence & { theorem: string; source: string };

export type Evidence =
  /** With `byGapLaw` the file claims a lower ratio. That shows α > 0, and the gap law gives the rest. */
  | ({ kind: 'certificate'; byGapLaw?: true } & Origin)
  /** `instance` has the cell's own shape. */
  | ({ kind: 'instance'; instance: Instance; source: string } & Origin)
  | ByTheorem
  | { kind: 'trivial' };

export interface Side {
  ratio: Rational;
  evidence: Evidence;
}

/** α of a shape with `goods` goods, or with any number if that is null. */
export interface Cell {
  groups: Shape;
  goods: number | null;
  /** `exact` if the two sides meet, whatever their evidence. */
  status: 'exact' | 'interval';
  lower: Side;
  upper: Side;
  /** The best bounds that rest on certificates and instances, and on no theorem of the table but the gap law. */
  checked: { lower: Side; upper: Side };
  /** The Lean theorem that gives the value of an exact cell, if there is one. Lean is not run for an atlas. */
  lean: string | null;
  /** The same for a theorem that also trusts Lean's compiler. Such a value is certified, and not called proved in Lean. */
  compiledLean: string | null;
  /** The command that works on this cell alone. */
  command: string;
}

export const commandFor = ({ shape, goods }: Scope): string =>
  `group-mms bound --groups ${shape}${goods === null ? '' : ` --goods ${goods}`}`;

/** What a certificate that covers this shape gives it. */
export function certifiedSide(shape: Shape, fact: CertificateFact): Side {
  const { ratio, goods, file, stored, checkedEarlier } = fact;
  const evidence = {
    kind: 'certificate',
    groups: fact.shape,
    goods,
    file,
    stored,
    ...(checkedEarlier && { checkedEarlier }),
  } as const;
  const raised = !ratio.isZero() && ratio.lt(gapRatio(shape));
  return raised ? { ratio: gapRatio(shape), evidence: { ...evidence, byGapLaw: true } } : { ratio, evidence };
}

/** The bound of the best theorem. */
export function theoremSide(side: 'lower' | 'upper', { shape, goods }: Scope): Side | undefined {
  const best = theoremBound(side, shape, THEOREMS, goods);
  if (!best) return undefined;
  const { id, source, evidence } = best.theorem;
  return { ratio: best.ratio, evidence: { ...evidence, theorem: id, source } };
}

/** The best that the results and the theorems say about a descending shape. */
export async function cellOf(scope: Scope, results: Results): Promise<Cell> {
  const { shape: groups, goods } = scope;
  const worst = await results.upper(scope);
  const { instance, ratio } = worst?.ratio.lt(Rational.ONE) ? worst : { ...unitWitness(groups), ratio: Rational.ONE };
  const origin =
    instance === worst?.instance
      ? { groups: worst.shape, file: worst.file, stored: worst.stored, source: worst.source }
      : { groups, file: null, stored: false, source: 'one good for each group' };
  const upper: Side = {
    ratio,
    evidence: { kind: 'instance', ...origin, goods: goodCount(instance), instance: enlarged(instance, groups) },
  };
  const best = ratio.isZero() ? undefined : await results.lower(scope);
  const lower: Side = best ? certifiedSide(groups, best) : { ratio: Rational.ZERO, evidence: { kind: 'trivial' } };

  const floor = theoremSide('lower', scope);
  const ceiling = theoremSide('upper', scope);
  const sides = {
    lower: floor && lower.ratio.lt(floor.ratio) ? floor : lower,
    upper: ceiling?.ratio.lt(upper.ratio) ? ceiling : upper,
  };
  if (sides.upper.ratio.lt(sides.lower.ratio)) {
    throw new Error(
      `the evidence for ${formatShape(groups)} is contradictory: ${sides.lower.ratio} ≤ α ≤ ${sides.upper.ratio}`,
    );
  }
  const status = sides.lower.ratio.eq(sides.upper.ratio) ? 'exact' : 'interval';
  const [lean, compiledLean] = [valueInLean, valueInCompiledLean].map((valueOf) =>
    status === 'exact' && goods === null ? (valueOf(groups)?.name ?? null) : null,
  );
  return { groups, goods, status, ...sides, checked: { lower, upper }, lean, compiledLean, command: commandFor(scope) };
}
