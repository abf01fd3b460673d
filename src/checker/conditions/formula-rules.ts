// The rules of the general method, whose variables say that a formula holds for one valuation.
// docs/general-method.md proves each.

import { Rational } from '../../base/math/rational.js';
import { demand, groupOfAgents, integer, list, satisfies, upTo, weightsOf } from '../claim.js';
import type { Clauses } from '../clauses.js';
import type { Rules, Swap } from '../rules.js';
import { type Setting, sortedAgent } from '../setting.js';
import {
  conditionOf,
  hasSetFunctions,
  holderOf,
  listedValues,
  partServed,
  sceneOf,
  servedIn,
  standsForGroup,
} from '../terms.js';
import { demandListedScores, mostScore, ScoreTree } from './any-size.js';
import { classRow } from './class-rows.js';
import { isAllowed } from './evaluate.js';
import { addTo, type Cone, type Formula, Implications, isNeverNegative, opposite, readFormula } from './formula.js';
import { partitionsOf, type Scene } from './scene.js';
import { Tables } from './tables.js';
import { Unfolder } from './unfold.js';
import { ViewSteps } from './view-steps.js';

/** That a formula holds for the valuation of an agent. */
interface Statement {
  agent: number;
  formula: Formula;
}

interface Atom extends Statement {
  text: string;
}

const STEPS = {
  atom: [],
  menu: ['served', 'oneOf'],
  implies: ['oneOf'],
  assumed: ['oneOf'],
  share: ['parts', 'oneOf'],
  ranked: ['goods', 'oneOf'],
  lemma: ['parts', 'weights', 'rows'],
  tally: ['agent', 'weights', 'sorted', 'given', 'tree'],
};

const MOST_LEMMA_ATOMS = 100_000;
const MOST_DECLARED_TEXT = 300_000_000;

export const nameOfAtom = (agent: number, text: string): string => `${agent}:${text}`;

export class FormulaRules implements Rules {
  readonly steps: Rules['steps'];
  private readonly groupOf: number[];
  private readonly unfolder: Unfolder;
  private readonly tables: Tables | undefined;
  private readonly views: ViewSteps | undefined;
  private readonly sorted: number | undefined;
  private readonly atoms = new Map<number, Atom>();
  private readonly variables = new Map<string, number>();
  /** Agents share the formula of one text. */
  private readonly formulas = new Map<string, Formula>();
  private declaredText = 0;

  constructor(
    private readonly setting: Setting,
    private readonly clauses: Clauses,
  ) {
    const { claim, goods } = setting;
    const values = listedValues(claim);
    const isPossible = (group: number): boolean => satisfies(partServed(claim, group), Rational.ONE);
    demand((claim.anySize ?? []).every(isPossible), 'a quota asks for more than all members');
    const sorted = sortedAgent(setting);
    this.groupOf = groupOfAgents(claim);
    this.unfolder = new Unfolder(hasSetFunctions(claim));
    this.tables = values && new Tables(values, goods, claim.chores === true);
    this.sorted = sorted === undefined ? undefined : holderOf(claim, sorted);
    this.views = claim.notion === undefined ? undefined : new ViewSteps(claim, goods);
    this.steps = this.views ? { ...STEPS, rejects: [], subset: [], lemma: [...STEPS.lemma, 'without'] } : STEPS;
  }

  apply(kind: string, line: Record<string, unknown>): void {
    const restated = this.views?.restate(kind, line, this.clauses.variables + 1);
    if (restated) return this.apply(Object.keys(restated)[0], restated);
    const scene = sceneOf(this.setting.claim, this.setting.goods);
    if (kind === 'atom') return this.declare(list(line.atom, '"atom"', 2));
    if (kind === 'lemma') return this.lemma(line, scene);
    if (kind === 'tally') return this.tally(line, scene);
    const oneOf = list(line.oneOf, '"oneOf"') as number[];
    const conclusions = oneOf.map((variable) => this.atom(variable));
    for (const premise of this.premises(kind, line, scene)) this.demandFollows(premise, conclusions, scene);
    this.clauses.add(kind === 'implies' ? [-(line.implies as number), ...oneOf] : oneOf);
  }

  nameOf(variable: number): string {
    const { agent, text } = this.atom(variable);
    return nameOfAtom(agent, text);
  }

  imageOf(variable: number, swap: Swap): number {
    const { agent, text } = this.atom(variable);
    const image = this.variables.get(nameOfAtom(swap.agent(agent), text));
    demand(image, 'the image of an ordered variable is not declared');
    return image;
  }

  private agent(raw: unknown): number {
    return integer(raw, 0, this.groupOf.length - 1, 'an agent');
  }

  private atom(variable: unknown): Atom {
    const atom = this.atoms.get(variable as number);
    demand(atom, 'a variable here must be one declared by "atom"');
    return atom;
  }

  private coneOf(agent: number): Cone {
    const { claim, goods } = this.setting;
    return { goods, setFunction: hasSetFunctions(claim), sorted: agent === this.sorted };
  }

  private declare([rawAgent, rawFormula]: unknown[]): void {
    const agent = this.agent(rawAgent);
    demand(holderOf(this.setting.claim, agent) === agent, 'an atom names the first agent who has its valuation');
    const read = readFormula(rawFormula, this.coneOf(agent));
    const text = JSON.stringify(rawFormula);
    demand((this.declaredText += text.length) <= MOST_DECLARED_TEXT, 'the case has too many atoms');
    demand(!this.variables.has(nameOfAtom(agent, text)), 'this atom is already declared');
    if (!this.formulas.has(text)) this.formulas.set(text, read);
    const variable = this.clauses.newVariable();
    this.variables.set(nameOfAtom(agent, text), variable);
    this.atoms.set(variable, { agent, text, formula: this.formulas.get(text)! });
  }

  /** Statements of which one is true in the counterexample; for `implies`, if its atom is. */
  private premises(kind: string, line: Record<string, unknown>, scene: Scene): Statement[] {
    if (kind === 'implies') return [this.atom(line.implies)];
    if (kind === 'menu') return this.rejections(line, scene);
    if (kind === 'ranked') return this.agreement(line);
    const agent = this.onePerson(this.agent(line[kind]));
    return [{ agent, formula: kind === 'share' ? this.partition(agent, line.parts, scene) : this.assumption(scene) }];
  }

  private onePerson(agent: number): number {
    demand(!standsForGroup(this.setting.claim, agent), 'a count is the only lemma about a group of any size');
    return agent;
  }

  private assumption(scene: Scene): Formula {
    const { assume } = this.setting.claim;
    demand(assume, 'the claim assumes nothing');
    return this.unfolder.unfold(assume, scene, true);
  }

  /** An allowed allocation is rejected by one of any agents who would meet the quotas. */
  private rejections(line: Record<string, unknown>, empty: Scene): Statement[] {
    const { claim, goods } = this.setting;
    const bundles = claim.groups.map(() => 0);
    list(line.menu, 'a menu entry', goods).forEach((owner, good) => {
      if (owner !== null || !claim.partial) bundles[integer(owner, 0, bundles.length - 1, 'a group')] |= 1 << good;
    });
    const scene = { ...empty, bundles };
    demand(isAllowed(claim.allowed, scene), 'this allocation is not allowed');
    const byGroup: Formula[] = [];
    return servedIn(claim, line.served).map((agent) => {
      const group = this.groupOf[agent];
      const rejection = (): Formula => this.unfolder.unfold(conditionOf(claim, agent), { ...scene, group }, false);
      return { agent, formula: (claim.conditions?.length ?? 1) > 1 ? rejection() : (byGroup[group] ??= rejection()) };
    });
  }

  /** Some partition attains her share. With one good in each cell, her digit of a good's number tells its bundle. */
  private partition(agent: number, rawParts: unknown, scene: Scene): Formula {
    const { cells, goods } = this.setting;
    const parts = integer(rawParts, 1, Number.MAX_SAFE_INTEGER, 'the number of parts');
    if (!cells) return this.unfolder.attainsShare(partitionsOf(2 ** goods - 1, parts, scene.work), parts, scene);
    demand(parts === cells[agent], 'her partition has another number of bundles');
    const stride = cells.slice(0, agent).reduce((product, count) => product * count, 1);
    const bundles = upTo(parts).map(() => 0);
    for (const good of upTo(goods)) bundles[Math.floor(good / stride) % parts] |= 1 << good;
    return this.unfolder.attainsShare([bundles], parts, scene);
  }

  /** Of two agents with one ranking, the first values the second good at least as much, or the second the first. */
  private agreement(line: Record<string, unknown>): Statement[] {
    const { claim, goods } = this.setting;
    const agents = list(line.ranked, '"ranked"', 2).map((agent) => this.agent(agent));
    const isListed = claim.sameRanking?.some((ranked) => agents.every((agent) => ranked.includes(agent)));
    demand(isListed, 'these agents need not have one ranking');
    const pair = list(line.goods, '"goods"', 2).map((good) => integer(good, 0, goods - 1, 'a good'));
    demand(pair[0] !== pair[1], 'a ranking compares two goods');
    const coordinates = hasSetFunctions(claim) ? pair.map((good) => 1 << good) : pair;
    return agents.map((agent, side) => {
      const form = new Map(coordinates.map((coordinate, at) => [coordinate, Rational.of(at === side ? -1 : 1)]));
      return { agent, formula: { kind: '>=', form } };
    });
  }

  /** The valuations from the list that this agent may have, and for which a formula holds. */
  private tableOf({ agent, formula }: Statement): bigint {
    const tables = this.tables!;
    return tables.of(formula) & (agent === this.sorted ? tables.sorted : tables.everyValuation);
  }

  private demandFollows({ agent: anyAgent, formula }: Statement, atoms: readonly Statement[], { work }: Scene): void {
    const agent = holderOf(this.setting.claim, anyAgent);
    const parts = atoms.flatMap((atom) => (atom.agent === agent ? [atom.formula] : []));
    // Different members could make different atoms true.
    demand(
      parts.length <= 1 || !standsForGroup(this.setting.claim, agent),
      'a group of any size has one atom in a step',
    );
    const conclusion: Formula = { kind: 'or', parts };
    const follows = this.tables
      ? (this.tableOf({ agent, formula }) & ~this.tables.of(conclusion)) === 0n
      : new Implications(this.coneOf(agent), work).follows(formula, conclusion);
    demand(follows, `the atoms of agent ${agent} do not follow`);
  }

  /** What a literal says. Only an inequality in real values may be denied. */
  private statementOf(literal: unknown): Statement {
    if (typeof literal !== 'number' || literal >= 0) return this.atom(literal);
    const { agent, formula } = this.atom(-literal);
    demand('form' in formula && !this.tables, 'a lemma may deny only an inequality in real values');
    return { agent, formula: opposite(formula) };
  }

  /** No valuation makes all of these literals true. */
  private lemma(line: Record<string, unknown>, scene: Scene): void {
    const literals = list(line.lemma, '"lemma"') as number[];
    demand(literals.length <= MOST_LEMMA_ATOMS, 'the lemma has too many atoms');
    const atoms = literals.map((literal) => this.statementOf(literal));
    const agent = this.onePerson(this.statementOf(literals[0]).agent);
    demand(
      atoms.every((atom) => atom.agent === agent),
      'a lemma must be about one agent',
    );
    if (this.tables) {
      demand(Object.keys(line).length === 1, 'a lemma about listed values has no sum');
      const formula: Formula = { kind: 'and', parts: atoms.map((atom) => atom.formula) };
      demand(this.tableOf({ agent, formula }) === 0n, 'some listed values make all of these true');
    } else
      this.demandAbsurdSum(
        agent,
        atoms.map(({ formula }) => formula),
        line,
        scene,
      );
    this.clauses.add(literals.map((literal) => -literal));
  }

  /** No member scores so much that each of these formulas could hold for too many members of a group of any size. */
  private tally(line: Record<string, unknown>, scene: Scene): void {
    const { claim, goods } = this.setting;
    const agent = this.agent(line.agent);
    demand(standsForGroup(claim, agent), 'only a group of any size is counted');
    const variables = list(line.tally, '"tally"') as number[];
    demand(variables.length <= MOST_LEMMA_ATOMS, 'the count has too many atoms');
    const formulas = weightsOf(line.weights, 'the weights', variables.length).map((weight, at) => {
      demand(this.atom(variables[at]).agent === agent, 'a count must be about one group');
      return { formula: this.atom(variables[at]).formula, weight };
    });
    const total = formulas.reduce((sum, { weight }) => sum + weight, 0n);
    const most = mostScore(partServed(claim, this.groupOf[agent]), total);
    const { tables } = this;
    if (tables) {
      demand(!('given' in line || 'tree' in line), 'a count of listed values has no tree');
      const maySort = this.sorted === undefined && agent === 0;
      demand(maySort || !('sorted' in line), 'the goods are not numbered by the values of this group');
      const sorted = 'sorted' in line ? weightsOf(line.sorted, '"sorted"', goods - 1) : [];
      const admitted = claim.assume ? tables.of(this.assumption(scene)) : tables.everyValuation;
      const listed = { ranks: listedValues(claim)!.length, goods, admitted, tableOf: (one: Formula) => tables.of(one) };
      demandListedScores(listed, formulas, sorted, most, scene.work);
    } else {
      demand(!('sorted' in line), 'only listed values are sorted by their means');
      const given = list(line.given, '"given"').map((raw) => this.given(agent, list(raw, 'what is given', 2), scene));
      const demandAbsurd = (inequalities: Formula[], leaf: Record<string, unknown>): void =>
        this.demandAbsurdSum(agent, inequalities, { ...leaf, parts: inequalities.map(() => 0) }, scene);
      new ScoreTree(formulas, demandAbsurd, scene.work).demandAtMost(line.tree, given, most);
    }
    this.clauses.add(variables.map((variable) => -variable));
  }

  /** A formula that holds for every member. It follows from the claim's assumption, or from her share over so many parts. */
  private given(agent: number, [source, raw]: unknown[], scene: Scene): Formula {
    const formula = readFormula(raw, this.coneOf(agent));
    const premise = source === 'assumed' ? this.assumption(scene) : this.partition(agent, source, scene);
    this.demandFollows({ agent, formula: premise }, [{ agent, formula }], scene);
    return formula;
  }

  /** A sum of one inequality of each atom, and of rows of the class, would be positive, but is plainly not. */
  private demandAbsurdSum(
    agent: number,
    formulas: readonly Formula[],
    line: Record<string, unknown>,
    { work }: Scene,
  ): void {
    const cone = this.coneOf(agent);
    const weights = weightsOf(line.weights, 'the weights', formulas.length);
    const negatedSum = new Map<number, Rational>();
    let isStrict = false;
    list(line.parts, '"parts"', formulas.length).forEach((part, at) => {
      const formula = formulas[at];
      const parts = formula.kind === 'and' ? formula.parts : [formula];
      const inequality = parts[integer(part, 0, parts.length - 1, 'a part of an atom')];
      demand('form' in inequality, 'this part of the atom is no inequality');
      addTo(negatedSum, inequality.form, Rational.of(-weights[at]));
      isStrict ||= inequality.kind === '>' && weights[at] > 0n;
    });
    for (const row of list(line.rows ?? [], '"rows"')) {
      const [weight, ...rest] = list(row, 'a row', 4);
      const form = classRow(rest, this.setting.claim.values, cone);
      addTo(negatedSum, form, Rational.of(-weightsOf([weight], 'the weight of a row', 1)[0]));
    }
    demand(isStrict, 'no strict inequality of the lemma has a positive weight');
    demand(isNeverNegative(negatedSum, cone, work), 'the sum of the inequalities can be met');
  }
}
