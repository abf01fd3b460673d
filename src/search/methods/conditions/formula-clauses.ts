// A case of the general method as clauses. An atom says that a formula holds for one valuation. Equal formulas are one atom,
// whichever allocation or agent they came from.

import { setOf } from '../../../base/math/goods-set.js';
import { type FormulaJson, ViewSteps } from '../../../checker/conditions/view-steps.js';
import { standsForGroup } from '../../../problem/any-size.js';
import { optionsOf, toJson, type Unfolded } from '../../../solve/conditions/formulas.js';
import { claimOf } from '../../cases/level.js';
import type { Case, Question, Statement } from '../../cases/question.js';
import {
  type AgentVariable,
  CaseClauses,
  literalsOf,
  type ProofStep,
  type Sink,
} from '../../encodings/case-clauses.js';
import type { Fact, Unfolding } from './unfolding.js';

export interface FormulaAtom extends AgentVariable {
  formula: Unfolded;
  /** What must be true with it: one atom of each list. It has none if its valuations take it as a whole. */
  needs: FormulaAtom[][];
}

/** The reasons of a lemma, as its step gives them. */
export type LemmaReasons = Omit<Extract<ProofStep, { lemma: unknown }>, 'lemma'>;

/** Hears of the atoms that are taken as a whole. */
export interface AtomListener {
  isWhole(formula: Unfolded): boolean;
  /** Is told once for an agent and her peers. */
  declared(agent: number, formula: Unfolded): void;
  /** These parts of an "and", or of an "or", less some that make no difference to it. */
  essential(agent: number, parts: readonly Unfolded[], isAnd: boolean): readonly Unfolded[];
}

/** A journal may name a view by its bits: the first so many are her bundle, and the others the goods outside the rival. */
const VIEW_BITS = 15;

/** The formula that a case names. */
export function formulaIn(question: Question, [, said]: Statement): FormulaJson {
  if (typeof said[0] === 'string') return said;
  const [view] = setOf(said as number[], 2 * VIEW_BITS);
  const [bundle, rival] = [view % 2 ** VIEW_BITS, (2 ** question.goods - 1) ^ (view >> VIEW_BITS)];
  return new ViewSteps(claimOf(question, question), question.goods).formula(bundle, rival);
}

export class FormulaClauses extends CaseClauses<FormulaAtom> {
  /** Lists of atoms of which one is true in every counterexample, beside the menu entries. */
  readonly facts: FormulaAtom[][] = [];
  /** For each agent, the members who may be swapped with her, and she herself. They have the same whole atoms. */
  readonly peers: number[][];
  listener!: AtomListener;
  private readonly known: Map<Unfolded, FormulaAtom>[];
  private readonly written = new Map<Unfolded, FormulaJson>();

  constructor(
    question: Question,
    part: Case,
    sink: Sink,
    readonly unfolding: Unfolding,
  ) {
    super(question, part, sink, unfolding.sorted);
    this.known = this.groupOf.map(() => new Map());
    const { groupOf, roles } = this;
    this.peers = groupOf.map((group, agent) =>
      this.members[group].filter((other) => other === agent || (roles[other] === roles[agent] && !unfolding.hasCells)),
    );
    // A case's own formulas come first, so that they are written just as it names them.
    for (const statement of [...(part.order ?? []), ...(part.assumed ?? []).map(([assumed]) => assumed)]) {
      unfolding.formulas.read(formulaIn(question, statement));
    }
  }

  atomFor(statement: Statement): FormulaAtom {
    return this.atom(statement[0], this.unfolding.formulas.read(formulaIn(this.question, statement)));
  }

  statementOf({ agent, formula }: FormulaAtom): Statement {
    if (!this.written.has(formula)) this.written.set(formula, toJson(formula));
    return [agent, this.written.get(formula)!];
  }

  protected counterpart({ formula }: FormulaAtom, agent: number): FormulaAtom {
    return this.atom(agent, formula);
  }

  find(agent: number, formula: Unfolded): FormulaAtom | undefined {
    return this.known[agent].get(formula);
  }

  private declare(agent: number, formula: Unfolded): FormulaAtom {
    const atom: FormulaAtom = { variable: this.variables + 1, agent, formula, needs: [] };
    this.emit({ atom: [agent, this.statementOf(atom)[1]] }, [], 1);
    this.known[agent].set(formula, atom);
    this.atoms[agent].push(atom);
    return atom;
  }

  /** The atom of a formula, which is declared if it is new. */
  atom(agent: number, formula: Unfolded): FormulaAtom {
    const found = this.find(agent, formula);
    if (found) return found;
    if (standsForGroup(this.question, agent) || this.listener.isWhole(formula)) {
      for (const peer of this.peers[agent]) this.declare(peer, formula);
      this.listener.declared(agent, formula);
      return this.find(agent, formula)!;
    }
    const atom = this.declare(agent, formula);
    for (const part of formula.kind === 'and' ? this.listener.essential(agent, formula.parts, true) : [formula]) {
      atom.needs.push(this.atomsOf([[agent, part]]));
      this.implies(atom, atom.needs.at(-1)!);
    }
    return atom;
  }

  /** Atoms of which one is true just if one of these facts is. */
  private atomsOf(facts: readonly Fact[]): FormulaAtom[] {
    const atoms = new Set<FormulaAtom>();
    for (const [agent, formula] of facts) {
      // A group can fail an "or" without failing any of its parts.
      const options = standsForGroup(this.question, agent)
        ? [formula]
        : this.listener.essential(agent, optionsOf(formula), false);
      for (const option of options) atoms.add(this.atom(agent, option));
    }
    return [...atoms];
  }

  /** States that one of these facts is true, unless that says nothing. `step` is the reason. */
  state(facts: readonly Fact[], step: object, list = this.facts): void {
    if (facts.some(([, formula]) => formula === this.unfolding.formulas.true)) return;
    const atoms = this.atomsOf(facts);
    const oneOf = literalsOf(atoms, 1);
    list.push(atoms);
    this.emit({ ...step, oneOf } as ProofStep, [oneOf]);
  }

  /** States what the problem says of the valuations. */
  stateAssumptions(): void {
    const { unfolding } = this;
    for (const holder of new Set(unfolding.holders)) {
      if (!standsForGroup(this.question, holder)) this.state([[holder, unfolding.assumption()]], { assumed: holder });
    }
    for (const { agents, goods, facts } of unfolding.agreements()) this.state(facts, { ranked: agents, goods });
  }

  menu(owners: readonly number[], served?: readonly number[]): void {
    const menu = owners.map((owner) => (owner < this.members.length ? owner : null));
    this.state(this.unfolding.rejections(owners, served), { menu, served }, this.entries);
  }

  implies({ variable }: FormulaAtom, options: readonly FormulaAtom[]): void {
    const oneOf = literalsOf(options, 1);
    this.emit({ implies: variable, oneOf }, [[-variable, ...oneOf]]);
  }

  /** The group of any size for which this agent stands does not fail all of these. */
  tally(agent: number, atoms: readonly FormulaAtom[], reasons: object): void {
    this.emit({ tally: literalsOf(atoms, 1), agent, ...reasons }, [literalsOf(atoms, -1)]);
  }

  /** No values of this agent make all of the first formulas true, and all of the `denied` false. */
  lemma(agent: number, formulas: readonly Unfolded[], reasons?: LemmaReasons, denied: readonly Unfolded[] = []): void {
    const variableOf = (formula: Unfolded): number => this.atom(agent, formula).variable;
    const lemma = [...formulas.map(variableOf), ...denied.map((formula) => -variableOf(formula))];
    this.emit({ lemma, ...reasons }, [[...new Set(lemma.map((literal) => -literal))]]);
  }
}
