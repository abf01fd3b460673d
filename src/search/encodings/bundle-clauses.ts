import { combinations, range } from '../../base/math/arrays.js';
import { emptySet, goodsIn, type GoodsSet, keyOf, setOf } from '../../base/math/goods-set.js';
import { partsOf } from '../../solve/conditions/share-form.js';
import { thresholdOf } from '../cases/level.js';
import type { Statement, Threshold } from '../cases/question.js';
import { type AgentVariable, CaseClauses, literalsOf, placesCompared, plain, swapped } from './case-clauses.js';

/** The variable that says "this agent rejects this bundle". */
export interface Atom extends AgentVariable {
  set: GoodsSet;
  goods: readonly number[];
}

/** For each good, the total weight of the bundles that it lies in. */
export function loadsOf(atoms: readonly Atom[], weights: readonly bigint[], count: number): bigint[] {
  const loads = new Array<bigint>(count).fill(0n);
  for (let at = 0; at < atoms.length; at++) {
    const { goods } = atoms[at];
    for (let place = 0; place < goods.length; place++) loads[goods[place]] += weights[at];
  }
  return loads;
}

/** A case of agents in normal form, whose atoms say that an agent rejects a bundle. */
export class BundleClauses extends CaseClauses<Atom> {
  readonly byVariable = new Map<number, Atom>();
  /** For an agent whose partition is open: the variable of "this good lies in this bundle". */
  readonly holds: (number[][] | undefined)[] = [];
  /** For a capped agent, at index b: the variable of "she has fewer than b marks". */
  readonly fewer: (number[] | undefined)[] = [];
  /** Hears of each new atom before it joins `atoms`. */
  onAtom: (atom: Atom) => void = () => undefined;
  private readonly known = this.groupOf.map(() => new Map<number | string, Atom>());

  atomFor([agent, bundle]: Statement): Atom {
    return this.atomOf(agent, bundle as number[]);
  }

  statementOf({ agent, goods }: Atom): Statement {
    return [agent, goods];
  }

  protected counterpart({ goods }: Atom, agent: number): Atom {
    return this.atomOf(agent, goods);
  }

  /** The level of her share below which this agent rejects a bundle. */
  thresholdOf(agent: number): Threshold {
    return thresholdOf(this.question, agent);
  }

  find(agent: number, set: GoodsSet): Atom | undefined {
    return this.known[agent].get(keyOf(set));
  }

  atomOf(agent: number, bundle: readonly number[]): Atom {
    return this.atom(agent, setOf(bundle, this.question.goods));
  }

  atom(agent: number, set: GoodsSet): Atom {
    let atom = this.find(agent, set);
    if (atom) return atom;
    atom = { variable: this.variables + 1, agent, set, goods: goodsIn(set) };
    this.emit({ rejects: [agent, atom.goods] }, [], 1);
    this.known[agent].set(keyOf(set), atom);
    this.byVariable.set(atom.variable, atom);
    this.onAtom(atom);
    this.atoms[agent].push(atom);
    return atom;
  }

  /** For chores, an atom names those that she is spared. */
  menu(owners: readonly number[], served?: readonly number[]): void {
    const { groupOf, members } = this;
    const sets: number[][] = [];
    for (let group = 0; group < members.length; group++) sets.push(emptySet(owners.length));
    for (let good = 0; good < owners.length; good++) sets[owners[good]][good >> 5] |= 1 << good;
    if (this.question.chores) {
      for (let good = 0; good < owners.length; good++) for (const set of sets) set[good >> 5] ^= 1 << good;
    }
    const atoms: Atom[] = [];
    for (const agent of served ?? groupOf.keys()) atoms.push(this.atom(agent, sets[groupOf[agent]]));
    this.entries.push(atoms);
    this.emit({ menu: owners.slice(), served }, [literalsOf(atoms, 1)]);
  }

  subset(large: Atom, small: Atom): void {
    this.emit({ subset: [large.variable, small.variable] }, [[-large.variable, small.variable]]);
  }

  /** With a common ranking: the second bundle is the first with one good replaced by a later one. */
  worse(better: Atom, worse: Atom): void {
    this.emit({ worse: [better.variable, worse.variable] }, [[-better.variable, worse.variable]]);
  }

  /** With a common ranking: she rejects this bundle, or she would leave with it. */
  leaves({ variable }: Atom): void {
    this.emit({ leaves: variable }, [[variable]]);
  }

  /** A cover lemma. With an open partition it holds unless some bundle has a good that weighs less than its floor. */
  cover(atoms: readonly Atom[], weights: readonly bigint[], floors?: readonly bigint[]): void {
    const cover = literalsOf(atoms, 1);
    const clause = literalsOf(atoms, -1);
    if (!floors) return this.emit({ cover, weights: weights.map(plain) }, [clause]);
    const holds = this.holds[atoms[0].agent]!;
    const loads = loadsOf(atoms, weights, holds.length);
    for (let good = 0; good < holds.length; good++) {
      for (let label = 0; label < floors.length; label++)
        if (loads[good] < floors[label]) clause.push(holds[good][label]);
    }
    this.emit({ cover, weights: weights.map(plain), floors: floors.map(plain) }, [clause]);
  }

  /** Each good lies in one bundle, and the bundles are numbered in the order of their first goods. */
  openPartition(agent: number): void {
    const [goods, parts] = [this.question.goods, partsOf(this.question)];
    const holds = range(goods).map((good) => range(parts).map((label) => this.variables + 1 + good * parts + label));
    const column = (label: number, end: number): number[] => holds.slice(0, end).map((places) => places[label]);
    const clauses = holds.flatMap((places, good) => [
      places,
      ...[...combinations(places, 2)].map(([first, second]) => [-first, -second]),
      ...range(parts - 1).map((label) => [-places[label + 1], ...column(label, good)]),
    ]);
    this.holds[agent] = holds;
    this.emit({ partition: agent }, [...clauses, column(parts - 1, goods)], goods * parts);
  }

  /** She values exactly as many goods as there are groups. */
  supports(agent: number): void {
    const [goods, parts] = [this.question.goods, this.members.length];
    const worthless = range(goods).map((good) => this.atomOf(agent, [good]).variable);
    const valued = worthless.map((variable) => -variable);
    this.emit({ supports: agent }, [...combinations(valued, goods - parts + 1), ...combinations(worthless, parts + 1)]);
  }

  /** A cover lemma for a capped agent. It holds unless she has more than `marks` marks. */
  cappedCover(atoms: readonly Atom[], weights: readonly bigint[], marks: number): void {
    if (marks === partsOf(this.question)) return this.cover(atoms, weights);
    const clause = literalsOf(atoms, -1);
    clause.push(-this.fewer[atoms[0].agent]![marks + 1]);
    this.emit({ cover: literalsOf(atoms, 1), weights: weights.map(plain), marks }, [clause]);
  }

  /** Counts a capped agent's marks good by good, and allows her as many as there are parts. */
  countMarks(agent: number): void {
    const { goods } = this.question;
    const width = partsOf(this.question) + 2;
    const small = range(goods).map((good) => this.atomOf(agent, [good]).variable);
    const rows = range(goods + 1).map((row) => range(width).map((count) => this.variables + 1 + row * width + count));
    const clauses = [...rows.map((row) => [-row[0]]), ...rows[0].slice(1).map((variable) => [variable])];
    for (let good = 0; good < goods; good++) {
      const before = rows[good];
      const after = rows[good + 1];
      for (let count = 1; count < width; count++) {
        clauses.push([-after[count], before[count]], [-after[count], before[count - 1], small[good]]);
        clauses.push([after[count], -before[count - 1]], [after[count], -before[count], -small[good]]);
      }
    }
    clauses.push([rows[goods][width - 1]]);
    this.fewer[agent] = rows[goods];
    this.emit({ count: agent }, clauses, rows.length * width);
  }

  /** Some capped agent keeps these goods apart. The marks of all must have been counted. */
  conflict(pair: [number, number]): void {
    const clauses: number[][] = [];
    const keepers: number[] = [];
    this.fewer.forEach((fewer, agent) => {
      const [first, second] = pair.map((good) => this.atomOf(agent, [good]).variable);
      const notFull = fewer![partsOf(this.question)];
      const keepsApart = this.variables + 1 + keepers.length;
      keepers.push(keepsApart);
      clauses.push([-keepsApart, -first, -second], [-keepsApart, notFull, -first], [-keepsApart, notFull, -second]);
    });
    this.emit({ conflict: pair }, [...clauses, keepers], keepers.length);
  }

  /** How few marks a capped agent has sorts members better than the marks themselves. */
  protected override leadingVariables(agent: number): number[] {
    return this.fewer[agent]?.slice(1, -1) ?? [];
  }

  /** Neighbouring goods may be swapped too, if every fixed partition keeps them together. */
  protected override breakSymmetry(order: readonly Atom[]): void {
    super.breakSymmetry(order);
    for (let good = 1; good < this.question.goods; good++) {
      const pair: [number, number] = [good - 1, good];
      if (this.part.partitions.some((labels) => labels && labels[good - 1] !== labels[good])) continue;
      const image = ({ agent, goods }: Atom): Atom =>
        this.atomOf(
          agent,
          goods.map((one) => swapped(one, pair)),
        );
      this.atLeastImage({ swap: 'goods', pair }, placesCompared(order, image));
    }
  }
}
