// One case of a proof. The steps that every method has are checked here, and the others by the rules of the method.
// No clause is read from the file: each is built from a step that is verified.

import { BundleRules } from './bundle-rules.js';
import { demand, groupOfAgents, integer, list, only } from './claim.js';
import { Clauses } from './clauses.js';
import { FormulaRules } from './conditions/formula-rules.js';
import { CountedRules } from './counted-rules.js';
import { rolesOf } from './roles.js';
import type { Rules, Swap } from './rules.js';
import { countsOfGoods, kindOf, namesGoods, partsOf, type Setting, settingWith } from './setting.js';

/** No counterexample has these partitions and assumptions while being the greatest in this order. */
export interface RefutedCase {
  goods: number;
  partitions: (number[] | null)[];
  order: string[];
  assumptions: string[];
}

function readPartitions(setting: Setting, raw: unknown): (number[] | null)[] {
  const parts = partsOf(setting);
  return list(raw, 'the partitions', groupOfAgents(setting.claim).length).map((row, agent) => {
    if (row === null) return null;
    demand(setting.needs, 'this method fixes no partitions');
    demand(kindOf(setting, agent) === 'exact', 'only an exact agent has a partition');
    demand(!setting.supports, 'a proof by supports fixes no partitions');
    demand(!setting.ranking, 'a proof by ranking fixes no partitions');
    const labels = list(row, 'a partition', setting.goods).map((one) => integer(one, 0, parts - 1, 'a bundle number'));
    demand(new Set(labels).size === parts, 'a partition has an empty bundle');
    return labels;
  });
}

export class CaseChecker {
  readonly clauses = new Clauses();
  private readonly setting: Setting;
  private readonly partitions: (number[] | null)[];
  private readonly rules: Rules;
  private readonly steps: [string, readonly string[]][];
  private readonly assumptions: string[] = [];
  private order: number[] | undefined;

  constructor(whole: Setting, header: unknown) {
    const named = namesGoods(whole);
    const { partitions, goods, counted } = only(header, 'a case', 'partitions', 'counted', ...(named ? ['goods'] : []));
    const count = named ? integer(goods, countsOfGoods(whole)[0], whole.goods, 'the goods of a case') : whole.goods;
    const setting = (this.setting = settingWith(whole, count));
    this.partitions = readPartitions(setting, partitions);
    if (counted !== undefined) this.rules = new CountedRules(setting, this.clauses, this.partitions, counted);
    else if (setting.needs) this.rules = new BundleRules(setting, this.clauses, this.partitions);
    else this.rules = new FormulaRules(setting, this.clauses);
    this.steps = Object.entries({ derive: ['from'], ...this.rules.steps, assume: [], order: [], swap: ['pair'] });
  }

  /** Returns the case once its empty clause is derived. */
  step(line: Record<string, unknown>): RefutedCase | undefined {
    const found = this.steps.find(([name]) => name in line);
    demand(found, 'this is no step of a case, and the open case has not reached the empty clause');
    const [kind, fields] = found;
    only(line, 'the step', kind, ...fields);
    if (kind === 'derive') {
      if (this.clauses.derive(line.derive, line.from).length > 0) return undefined;
      const order = (this.order ?? []).map((variable) => this.rules.nameOf(variable));
      return { goods: this.setting.goods, partitions: this.partitions, order, assumptions: this.assumptions };
    }
    if (kind === 'assume') this.assume(this.clauses.literal(line.assume));
    else if (kind === 'order') this.setOrder(list(line.order, '"order"') as number[]);
    else if (kind === 'swap') this.swap(this.readSwap(line.swap, list(line.pair, 'a pair', 2)));
    else this.rules.apply(kind, line);
    return undefined;
  }

  private assume(literal: number): void {
    demand(this.assumptions.length < 200, 'the case has too many assumptions');
    this.assumptions.push(`${literal > 0 ? '+' : '-'}${this.rules.nameOf(Math.abs(literal), 'assumed')}`);
    this.clauses.add([literal]);
  }

  private setOrder(variables: number[]): void {
    demand(!(this.rules instanceof CountedRules), 'a counted case has no order');
    demand(!this.order, 'a case has only one order');
    demand(new Set(variables).size === variables.length, 'an order names each variable once');
    for (const variable of variables) this.rules.nameOf(variable);
    this.order = variables;
  }

  /** A swap that turns the counterexamples of this case into one another. */
  private readSwap(kind: unknown, pair: unknown[]): Swap {
    const { setting, partitions } = this;
    demand(!setting.ranking, 'a proof by ranking has no swaps');
    demand(this.order, 'a swap needs an order');
    demand(kind === 'agents' || kind === 'goods', 'a swap exchanges "agents" or "goods"');
    const groupOf = groupOfAgents(setting.claim);
    const [count, what] = kind === 'agents' ? [groupOf.length, 'an agent'] : [setting.goods, 'a good'];
    const [a, b] = pair.map((item) => integer(item, 0, count - 1, what));
    const roles = rolesOf(setting).agents;
    const keepsCase =
      kind === 'agents'
        ? groupOf[a] === groupOf[b] && roles[a] === roles[b] && !partitions[a] && !partitions[b]
        : setting.needs && partitions.every((labels) => !labels || labels[a] === labels[b]);
    demand(keepsCase, 'the swap is not a symmetry of this case');
    const swapped = (item: number): number => (item === a ? b : item === b ? a : item);
    const kept = (item: number): number => item;
    return kind === 'agents' ? { agent: swapped, good: kept } : { agent: kept, good: swapped };
  }

  /** The greatest counterexample is no less than its image. */
  private swap(swap: Swap): void {
    this.clauses.addAtLeastImage(this.order!.map((variable) => [variable, this.rules.imageOf(variable, swap)]));
  }
}
