// A proof about a notion that has a name may speak of views: an agent's bundle, and the rival that she compares it with.
// Such steps are short for steps of the general method, and are restated here. The restated step is then checked like
// any other, so a slip in this file can only make the checker refuse a proof.

import { Rational } from '../../base/math/rational.js';
import { type Claim, demand, groupOfAgents, integer, list } from '../claim.js';
import { type NamedRule, ruleNamed } from './named.js';
import { goodsOf, subsetsOf, Work } from './scene.js';

type Line = Record<string, unknown>;

/** A formula as certificates write it. */
export type FormulaJson = readonly (string | number | FormulaJson)[];

export class ViewSteps {
  private readonly rule: NamedRule | undefined;
  private readonly variables = new Map<string, number>();
  private readonly rivals = new Map<number, number>();

  constructor(
    private readonly claim: Claim,
    private readonly goods: number,
  ) {
    // With values 0 and 1, an allocation that is EF1 is EFX.
    this.rule = ruleNamed(claim.notion === 'efx' && claim.binary ? 'ef1' : claim.notion);
  }

  private maskOf(raw: unknown): number {
    const goods = list(raw, 'a bundle').map((good) => integer(good, 0, this.goods - 1, 'a good'));
    return goods.reduce((mask, good) => mask | (1 << good), 0);
  }

  /** The ways to take as many goods from a rival as the rule allows. */
  private removals(rival: number): number[] {
    const count = Math.min(this.rule && 'upTo' in this.rule ? this.rule.upTo : 0, goodsOf(rival).length);
    return subsetsOf(rival, count, new Work(1e6)).filter((removed) => goodsOf(removed).length === count);
  }

  private terms(coefficientOf: (good: number) => number): number[] {
    return goodsOf(2 ** this.goods - 1).flatMap((good) => (coefficientOf(good) ? [good, coefficientOf(good)] : []));
  }

  /** The view of a share has no rival. For chores, its bundle is those that her group is spared. */
  private shareFormula(bundle: number): FormulaJson {
    const { ratio, strict, chores, parts = this.claim.groups.length } = this.claim;
    const worth = this.terms((good) => (chores ? 1 : 0) - ((bundle >> good) & 1));
    const text = `${chores ? Rational.ZERO.sub(ratio) : ratio}`;
    // A whole number is written as the engine writes it, so that cases of both kinds of step can cover a claim together.
    const due = Number.isSafeInteger(Number(text)) ? Number(text) : text;
    return ['and', [strict ? '>=' : '>', -parts, due, ...worth], ['>', -parts, 1]];
  }

  /** The formula which says that she rejects a view. */
  formula(bundle: number, rival: number): FormulaJson {
    if (!this.rule) return this.shareFormula(bundle);
    const groups = this.claim.groups.length;
    const [ofOwn, ofRemoved] = this.rule.kind === 'prop' ? [1 - groups, 1 - groups] : [-1, 0];
    const inequalities = this.removals(rival).map((removed) => {
      const terms = this.terms((good) => {
        if ((bundle >> good) & 1) return ofOwn;
        return (removed >> good) & 1 ? ofRemoved : (rival >> good) & 1;
      });
      return ['>', ...terms];
    });
    // This part is always true. It tells apart views that would have the same formula.
    const label = ['>=', ...this.terms((good) => ((bundle >> good) & 1) + 2 * ((rival >> good) & 1))];
    return ['and', ...inequalities, label];
  }

  private viewsOf(bundles: readonly number[], group: number): number[][] {
    const bundle = bundles[group];
    const [others, outside] = [bundles.toSpliced(group, 1), (2 ** this.goods - 1) ^ bundle];
    if (!this.rule) return [[this.claim.chores ? outside : bundle, 0]];
    if (this.rule.kind === 'prop') return [[bundle, outside]];
    if (this.rule.kind === 'ef') return others.map((rival) => [bundle, rival]);
    return others.flatMap((other) => goodsOf(other).map((good) => [bundle, other ^ (1 << good)]));
  }

  private declaration(raw: unknown, variable: number): Line {
    const [rawAgent, ...sets] = list(raw, '"rejects"', this.rule ? 3 : 2);
    const agent = integer(rawAgent, 0, groupOfAgents(this.claim).length - 1, 'an agent');
    const [bundle, rival = 0] = sets.map((set) => this.maskOf(set));
    this.variables.set(`${agent} ${[bundle, rival]}`, variable);
    this.rivals.set(variable, rival);
    return { atom: [agent, this.formula(bundle, rival)] };
  }

  private menu(line: Line): Line {
    const bundles = this.claim.groups.map(() => 0);
    list(line.menu, 'a menu entry', this.goods).forEach((group, good) => {
      bundles[integer(group, 0, bundles.length - 1, 'a group')] |= 1 << good;
    });
    const oneOf = groupOfAgents(this.claim).flatMap((group, agent) =>
      this.viewsOf(bundles, group).map((view) => this.variables.get(`${agent} ${view}`)),
    );
    demand(!oneOf.includes(undefined), 'a view of this entry is not declared');
    return { menu: line.menu, ...line, oneOf };
  }

  private lemma({ without, ...line }: Line): Line {
    const variables = list(line.lemma, '"lemma"') as number[];
    demand(!variables.some((variable) => variable < 0), 'a lemma about views denies nothing');
    const parts = list(without, '"without"', variables.length).map((raw, at) => {
      const taken = this.maskOf(raw);
      return this.removals(this.rivals.get(variables[at]) ?? 0).findIndex((removed) => (taken & ~removed) === 0);
    });
    demand(!parts.includes(-1), 'these goods may not be taken from the rival');
    return { lemma: variables, ...line, parts };
  }

  /** The step of the general method that this one is short for, with its kind first; undefined if it is one already. */
  restate(kind: string, line: Line, nextVariable: number): Line | undefined {
    if (kind === 'rejects') return this.declaration(line.rejects, nextVariable);
    if (kind === 'lemma' && 'without' in line) return this.lemma(line);
    if (kind === 'menu' && !('oneOf' in line)) return this.menu(line);
    if (kind !== 'subset') return undefined;
    const [implies, implied] = list(line.subset, '"subset"', 2);
    return { implies, oneOf: [implied] };
  }
}
