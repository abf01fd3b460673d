import type { Atlas } from './atlas.js';
import type { Cell, Evidence, Side } from './cell.js';
import { instanceToJson } from '../../problem/instance.js';
import type { Rational } from '../../base/math/rational.js';
import { formatShape } from '../../problem/shape.js';
import { formatCsv } from '../../base/text/csv.js';
import { latexRational } from '../../files/latex.js';
import { latexTable } from '../../files/latex-table.js';
import { counted, formatTable } from '../../base/text/terminal.js';
import { describeGround, groundOf } from '../../library/known/evidence.js';
import { type Footnote, FOOTNOTES, footnoteOf, footnoteOfValue } from './footnotes.js';

export function describeEvidence(evidence: Evidence): string {
  if (evidence.kind === 'trivial') return 'trivial';
  if ('theorem' in evidence) return describeGround(groundOf({ source: evidence.source, evidence }));
  const { kind, groups, goods, file, stored } = evidence;
  const unchecked = evidence.checkedEarlier ? ' and not checked in this run' : '';
  const place = file === null ? '' : `, ${stored ? 'stored in' : 'kept in'} ${file}${unchecked}`;
  return `${kind} for ${formatShape(groups)} with ${goods ?? 'any number of'} goods${place}${'byGapLaw' in evidence ? ', and the gap law' : ''}`;
}

/** A row for each shape and a column for each number of goods. */
function grid(
  { cells }: Atlas,
  show: (ratio: Rational, footnote?: Footnote) => string,
): { header: string[]; rows: string[][] } {
  const columns = [...new Set(cells.map(({ goods }) => goods))].sort((a, b) => (a ?? Infinity) - (b ?? Infinity));
  const rows = new Map<string, string[]>();
  const bound = (side: Side): string => show(side.ratio, footnoteOf(side));
  const entry = (cell: Cell): string =>
    cell.status === 'exact'
      ? show(cell.lower.ratio, footnoteOfValue(cell))
      : `[${bound(cell.lower)}, ${bound(cell.upper)}]`;
  for (const cell of cells) {
    const shape = formatShape(cell.groups);
    if (!rows.has(shape)) rows.set(shape, [shape, ...columns.map(() => '')]);
    rows.get(shape)![1 + columns.indexOf(cell.goods)] = entry(cell);
  }
  return { header: ['groups', ...columns.map((goods) => `${goods ?? 'any'} goods`)], rows: [...rows.values()] };
}

/** Explains the signs that the table uses. */
function legendOf({ cells }: Atlas, form: 'sign' | 'latex'): string {
  const used = new Set(
    cells.flatMap((cell) => [footnoteOf(cell.lower), footnoteOf(cell.upper), footnoteOfValue(cell)]),
  );
  const notes = FOOTNOTES.filter((note) => used.has(note)).map((note) => `A bound with ${note[form]} ${note.meaning}.`);
  const others = notes.length > 0 ? 'Each other one' : 'Each bound';
  const lowers = cells.map(({ lower }) => lower.evidence);
  const earlier = new Set(lowers.flatMap((evidence) => ('checkedEarlier' in evidence ? [evidence.file] : []))).size;
  const when =
    earlier === 0
      ? 'that was checked in this run.'
      : `behind it. This run checked them, except for ${counted(earlier, 'large outline')} on record as checked earlier; --recheck checks those too.`;
  return [...notes, `${others} has a certificate or an instance ${when}`].join(' ');
}

export function atlasToText(atlas: Atlas): string {
  const { header, rows } = grid(atlas, (ratio, footnote) => `${ratio}${footnote?.sign ?? ''}`);
  const stored = atlas.cells.flatMap(({ lower, upper }) => [lower.evidence, upper.evidence]);
  const files = new Set(stored.flatMap((evidence) => ('stored' in evidence && evidence.stored ? [evidence.file] : [])));
  return `${formatTable([header, ...rows])}\n\n${legendOf(atlas, 'sign')}\n${files.size} of them are stored results. --format csv and --json name each entry's evidence.`;
}

export function atlasToLatex(atlas: Atlas): string {
  const { header, rows } = grid(
    atlas,
    (ratio, footnote) => latexRational(ratio) + (footnote ? `\\textsuperscript{${footnote.latex}}` : ''),
  );
  return `% ${legendOf(atlas, 'latex')}\n${latexTable(header, rows)}`;
}

export function atlasToCsv({ cells }: Atlas): string {
  const rows = cells.map(({ groups, goods, status, lower, upper, lean, compiledLean, command }) => [
    formatShape(groups),
    `${goods ?? 'any'}`,
    status,
    `${lower.ratio}`,
    `${upper.ratio}`,
    ...[lower, upper].map(
      ({ evidence }) =>
        describeEvidence(evidence) +
        (lean ? `; the value is proved in Lean: ${lean}` : '') +
        (compiledLean ? `; the value has a theorem that trusts Lean’s compiler: ${compiledLean}` : ''),
    ),
    command,
  ]);
  return formatCsv([
    ['groups', 'goods', 'status', 'lower', 'upper', 'lower evidence', 'upper evidence', 'command'],
    ...rows,
  ]);
}

export function atlasToJson(atlas: Atlas): object {
  const plain = ({ ratio, evidence }: Side): object => ({
    ratio,
    evidence: evidence.kind === 'instance' ? { ...evidence, instance: instanceToJson(evidence.instance) } : evidence,
  });
  const sides = ({ lower, upper }: Cell['checked']): object => ({ lower: plain(lower), upper: plain(upper) });
  return { ...atlas, cells: atlas.cells.map((cell) => ({ ...cell, ...sides(cell), checked: sides(cell.checked) })) };
}
