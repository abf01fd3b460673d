import { createHash } from 'node:crypto';
import type { Atlas } from '../atlas/atlas.js';
import type { Cell } from '../atlas/cell.js';
import type { Experiment } from '../paper/experiment.js';
import { counted } from '../../base/text/terminal.js';
import { packageVersion } from '../../base/version.js';
import { EARLIER_WORK } from '../../library/known/earlier-work.js';
import { Exhibits } from './allocations.js';
import { creditSection, linkToWork } from './credit-section.js';
import { curveSection } from './curve-section.js';
import { cellTemplate } from './details.js';
import { frontierSection } from './frontier-section.js';
import { heatMapSection } from './heat-map-section.js';
import { idOf, meet } from './cell-text.js';
import { badge, html, Markup, type Standing } from './markup.js';
import { oneAgainstManySection } from './one-against-many-section.js';
import { SCRIPT } from './script.js';
import { shippedSection } from './shipped-section.js';
import { STYLE } from './style.js';
import { table1Section } from './table1-section.js';
import { table2Section } from './table2-section.js';

export interface PageContents {
  atlas: Atlas;
  /** More cells for the zero frontier. Where the atlas has the same cell, its own is shown. */
  wider: readonly Cell[];
  /** More cells for the plot of α(n,1), in the same way. */
  againstOne: readonly Cell[];
  samples: readonly Experiment[];
  /** Whether the results that ship with the package count. */
  withShipped: boolean;
  date: Date;
}

const STANDINGS: readonly [Standing, string][] = [
  ['certified', 'The checker accepted a proof.'],
  ['confirmed', 'An instance was solved exactly.'],
  ['stored', 'Read from a file, then checked in this run, unless its entry says otherwise.'],
  ['lean', 'A theorem that Lean’s kernel alone accepts; marked ‡.'],
  ['written', 'In the manual, checked by no program; marked †.'],
  ['cited', 'From the literature, not checked; marked *.'],
  ['sampled', 'Counted on random instances.'],
  ['unknown', 'Only bounds are known.'],
];

/** The browser itself keeps the page off the network, and runs no script but ours. */
const POLICY = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(SCRIPT).digest('base64')}'`;

// Prettier would put white space inside the script, whose hash must not change.
const element = (tag: string, text: string): Markup => new Markup(`<${tag}>${text}</${tag}>`);

function introduction({ cells, stopped, refused }: Atlas, edition: string): Markup {
  const certified = cells.filter(({ checked }) => meet(checked)).length;
  const open = cells.filter((cell) => !meet(cell)).length;
  const byTheorem = cells.length - certified - open;
  const evidence = cells.flatMap(({ checked }) => [checked.lower.evidence, checked.upper.evidence]);
  const stored = new Set(evidence.flatMap((one) => ('stored' in one && one.stored ? [one.file] : []))).size;
  return html`<header>
    <h1>Maximin shares for groups: an atlas</h1>
    <p class="note">Written by ${edition}.</p>
    <p>
      The setting is that of Warut Suksompong, ${linkToWork(EARLIER_WORK.suksompong)}, called “the paper” below. Groups
      of agents divide indivisible goods, and all members enjoy their group’s bundle. Values are additive and
      non-negative. An agent’s <b>maximin share</b> is the most that she can make the poorest bundle worth, when she
      splits the goods into as many bundles as there are groups. For given group sizes, <b>α</b> is the largest fraction
      of her share that every agent can be guaranteed.
    </p>
    <p>
      No value here is claimed to be new. Several were proved first in <a href="#earlier-work">earlier work</a>, and are
      only computed again.
    </p>
    <p>
      Of the ${cells.length} values here, ${certified} are certified
      exactly${byTheorem > 0 && `, ${byTheorem} rest on a theorem`} and ${open} are unknown.
      ${stored > 0 && `They draw on stored results in ${counted(stored, 'file')}.`} Click a value, or press Enter on it,
      for its instance and evidence.
    </p>
    <div class="standings">
      ${STANDINGS.map(([standing, meaning]) => html`<span>${badge(standing)} ${meaning}</span>`)}
    </div>
    ${stopped && html`<p class="notice">The run was stopped early. What is shown holds, but more may be known.</p>`}
    ${refused.map(({ file, reason }) => html`<p class="notice"><code>${file}</code> is not used: ${reason}</p>`)}
    <nav>
      <a href="#table-1">Table 1</a> <a href="#heat-maps">Heat maps</a> <a href="#goods">Number of goods</a>
      <a href="#one-against-many">One against many</a> <a href="#frontier">Zero frontier</a>
      <a href="#table-2">Table 2</a> <a href="#earlier-work">Earlier work</a>
    </nav>
  </header>`;
}

export function renderPage({ atlas, wider, againstOne, samples, withShipped, date }: PageContents): string {
  const all = [...new Map([...wider, ...atlas.cells].map((cell) => [idOf(cell), cell])).values()];
  const isForAnyGoods = ({ goods }: Cell): boolean => goods === null;
  const edition = `group-mms ${packageVersion()} on ${date.toISOString().slice(0, 10)}`;
  const exhibits = new Exhibits();
  const templates = all.map((cell) => cellTemplate(cell, exhibits));
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${POLICY}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>Maximin shares for groups: an atlas</title>
        <link rel="icon" href="data:," />
        ${element('style', STYLE)}
      </head>
      <body>
        <svg width="0" height="0" aria-hidden="true" style="position: absolute">
          <pattern id="hatching" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
            <rect width="6" height="6" fill="#f7f8fa" />
            <rect width="2" height="6" fill="#e0e4ea" />
          </pattern>
        </svg>
        <main>
          ${introduction(atlas, edition)}
          <noscript><p class="notice">Scripts are off, so the cells do not open.</p></noscript>
          ${table1Section(atlas.cells)} ${heatMapSection(atlas.cells)} ${curveSection(atlas.cells)}
          ${oneAgainstManySection([...againstOne, ...atlas.cells].filter(isForAnyGoods))}
          ${frontierSection(all.filter(isForAnyGoods))} ${withShipped && shippedSection(all.concat(againstOne))}
          ${table2Section(samples)} ${creditSection()}
          <footer>
            Written by ${edition}, with the command <code>group-mms atlas --html</code>. The plots are drawn by
            <a href="https://observablehq.com/plot/">Observable Plot</a>.
          </footer>
        </main>
        <aside id="panel" tabindex="-1" aria-label="Details of the cell" hidden>
          <button id="close" type="button">Close</button>
          <div id="content"></div>
        </aside>
        ${templates} ${exhibits.templates} ${element('script', SCRIPT)}
      </body>
    </html> `.text;
}
