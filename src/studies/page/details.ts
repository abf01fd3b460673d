import type { ByTheorem, Cell, Side } from '../atlas/cell.js';
import { descending } from '../../problem/shape.js';
import { LITERATURE } from '../../library/known/literature.js';
import { theoremBound, THEOREMS } from '../../library/known/theorems.js';
import { firmestKind, fullSource } from '../../library/known/evidence.js';
import type { Exhibits } from './allocations.js';
import { withLinks } from './credit-section.js';
import { idOf, isByTheorem, meet, scopeOf, standingOf, standingOfValue, statementOf } from './cell-text.js';
import { badge, type Content, html, type Markup } from './markup.js';

/** A file's name as one word of a POSIX shell command. */
function shellWord(file: string): string {
  const path = file.startsWith('-') ? `./${file}` : file;
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

const CAVEATS = {
  lean: 'Lean was not run for this page.',
  written: 'No program has checked the proof.',
  citation: 'Not checked here.',
};

function theoremText(evidence: ByTheorem): Markup {
  const { shapes, statement } = THEOREMS.find(({ id }) => id === evidence.theorem)!;
  return html`${withLinks(fullSource(evidence.source, evidence))}. ${CAVEATS[firmestKind(evidence)]}
    <span class="note">${shapes}: ${statement}</span>`;
}

function evidenceItem(cell: Cell, relation: '≥' | '≤', { ratio, evidence }: Side): Markup {
  const bound = html`<b>α ${relation} ${`${ratio}`}</b>`;
  if (evidence.kind === 'trivial') return html`<li>${bound} ${badge('trivial')}</li>`;
  if ('theorem' in evidence)
    return html`<li>${bound} ${badge(standingOf(evidence))}<br />${theoremText(evidence)}</li>`;
  const { kind, groups, goods, file, stored } = evidence;
  const same = goods === cell.goods && `${descending(groups)}` === `${cell.groups}`;
  const what =
    kind === 'certificate'
      ? 'The checker accepted a certificate for'
      : 'The ratio was computed exactly for an instance of';
  const atHand = kind === 'instance' && ratio.num === ratio.den;
  return html`<li>
    ${bound} ${badge(standingOf(evidence))} ${!atHand && badge(stored ? 'stored' : 'new')}<br />
    ${what} ${scopeOf(evidence)}. ${!same && 'It carries over, as α never rises with more members or goods.'}
    ${'byGapLaw' in evidence && 'The file claims a lower ratio; that shows α > 0, and the gap law gives this one.'}
    ${evidence.checkedEarlier && 'The file is on record as checked earlier, and was not checked in this run.'}
    ${file !== null && html`<span class="note">${stored ? 'Read from' : 'Kept in'} <code>${file}</code></span>`}
    ${evidence.kind === 'instance' && evidence.source !== '' && html`<span class="note">Source: ${withLinks(evidence.source)}</span>`}
  </li>`;
}

/** The earlier work that gives a cell's lower bound too, where the cell has it from a certificate. */
function creditFor({ groups, goods, lower }: Cell): Content {
  const cited = theoremBound('lower', groups, LITERATURE, goods);
  if (!cited?.ratio.eq(lower.ratio) || isByTheorem(lower)) return false;
  const { source, evidence } = cited.theorem;
  return html`<p class="note">
    The lower bound also follows from the work of ${withLinks(fullSource(source, evidence))}.
  </p>`;
}

function commandsOf({ groups, goods, checked, command }: Cell): Markup {
  const files = [checked.lower, checked.upper].flatMap(({ evidence }) =>
    'file' in evidence && evidence.file !== null ? [shellWord(evidence.file)] : [],
  );
  const line = (purpose: string, text: string): Markup =>
    html`<p class="note">${purpose}</p>
      <code class="command">${text}</code>`;
  return html`${files.length > 0 && line('Check the files. Those that come with the package are in its folder.', `group-mms check ${files.join(' ')}`)}
  ${line(meet(checked) ? 'Compute the cell afresh.' : 'Work on the cell. This may not finish without --time-limit.', command)}
  ${goods === null && line('Decide only whether α is 0.', `group-mms search --groups ${groups} --at-most 0`)}`;
}

/** What a click on the cell shows. */
export function cellTemplate(cell: Cell, exhibits: Exhibits): Markup {
  const { lower, upper, checked } = cell;
  const { evidence, ratio } = checked.upper;
  const exhibit = evidence.kind === 'instance' ? exhibits.show(evidence.instance) : undefined;
  const padded = evidence.kind === 'instance' && evidence.goods! < (cell.goods ?? 0);
  return html`<template id="${idOf(cell)}">
    <h2>${scopeOf(cell)}</h2>
    <p class="statement">${statementOf(cell)} ${badge(standingOfValue(cell))}</p>
    ${cell.goods !== null && html`<p class="note">With more goods, α may be lower.</p>`}
    <h3>Evidence</h3>
    <ul class="evidence">
      ${cell.lean !== null && html`<li><b>α = ${`${lower.ratio}`}</b> ${badge('lean')}<br />The theorem <code>${cell.lean}</code>. ${CAVEATS.lean}</li>`}
      ${cell.compiledLean !== null && html`<li><b>α = ${`${lower.ratio}`}</b><br />The theorem <code>${cell.compiledLean}</code>, which trusts Lean’s compiler as well as its kernel. ${CAVEATS.lean}</li>`}
      ${isByTheorem(lower) && evidenceItem(cell, '≥', lower)} ${evidenceItem(cell, '≥', checked.lower)}
      ${isByTheorem(upper) && evidenceItem(cell, '≤', upper)} ${evidenceItem(cell, '≤', checked.upper)}
    </ul>
    ${creditFor(cell)}
    ${
      exhibit &&
      html`<h3>An instance of ratio ${`${ratio}`}</h3>
        ${exhibit.values}`
    }
    ${padded && html`<p class="note">The other goods are worth nothing to anyone.</p>`}
    <h3>Repeat it</h3>
    ${commandsOf(cell)}
    ${
      exhibit &&
      html`<h3>Who is short in each allocation</h3>
        ${exhibit.allocations}`
    }
  </template>`;
}
