import { h } from '../core/dom.js';
import { count, duration, none } from '../core/format.js';
import { meter } from './blocks.js';
import { table } from './table.js';

const sizes = ['variables', 'clauses', 'literals'];

/** The first size is the formula as read. Each later one is shown by its change. */
function sizeCell(size) {
  return ({ phase, before }) => {
    if (phase[size] === null) return '';
    if (!before) return count(phase[size]);

    const change = phase[size] - before[size];
    return change === 0 ? h('span.muted', none) : h('span', { title: `${count(phase[size])} left` },
      `${change < 0 ? '−' : '+'}${count(Math.abs(change))}`);
  };
}

export function phaseTable(phases) {
  const longest = Math.max(1e-9, ...phases.map(phase => phase.seconds));
  const rows = phases.map((phase, index) =>
    ({ phase, before: phases.slice(0, index).findLast(earlier => earlier.clauses !== null) }));
  const last = rows.findLast(row => row.before && row.phase.clauses !== null);
  if (last) rows.splice(rows.indexOf(last) + 1, 0, { phase: last.phase, isTotal: true });

  const columns = [
    { title: 'Phase', cell: row => (row.isTotal ? h('strong', 'Left') : row.phase.name) },
    { title: 'Time', kind: 'number', cell: row => !row.isTotal && duration(row.phase.seconds) },
    { title: '', kind: 'minor', cell: row => !row.isTotal && meter(row.phase.seconds / longest, 'Of the longest') },
    ...sizes.map(size => ({
      title: size.charAt(0).toUpperCase() + size.slice(1),
      kind: 'number',
      cell: row => (row.isTotal ? h('strong', count(row.phase[size])) : sizeCell(size)(row)),
    })),
  ];
  return h('div.compact', table(columns, rows, (_, index) => `${index}`));
}
