import { h } from '../core/dom.js';
import { count } from '../core/format.js';

function heading({ title, kind, sort }, sorting) {
  if (!sort || !sorting) return h('th', { class: kind, scope: 'col' }, title);

  // Figures start with the largest, and words with A.
  const order = { [sort]: 'ascending', [`-${sort}`]: 'descending' }[sorting.by];
  const descends = order ? order === 'ascending' : kind?.includes('number');
  return h('th', { class: kind, scope: 'col', 'aria-sort': order },
    h('button', { onclick: () => sorting.change(descends ? `-${sort}` : sort) }, title));
}

/**
 * A column has a title and a cell, which is given its row and all rows. It may have a kind (its classes), and the name
 * by which the silo sorts it.
 */
export function table(columns, rows, keyOf, sorting = null) {
  return h('div.scroller', h('table',
    h('thead', h('tr', columns.map(column => heading(column, sorting)))),
    h('tbody', rows.map((row, index) => h('tr', { 'data-key': keyOf(row, index) },
      columns.map(({ kind, cell }) => h('td', { class: kind }, cell(row, rows))))))));
}

export function pager(offset, limit, total, turnTo) {
  if (total <= limit && offset === 0) return null;

  const step = (rel, label, target, isPossible) =>
    h('button', { rel, 'aria-disabled': String(!isPossible), onclick: () => isPossible && turnTo(target) }, label);
  return h('div.pager',
    h('span', `${count(Math.min(offset + 1, total))}–${count(Math.min(offset + limit, total))} of ${count(total)}`),
    step('prev', 'Previous', Math.max(0, offset - limit), offset > 0),
    step('next', 'Next', offset + limit, offset + limit < total));
}

export const offsetIn = query => Math.max(0, Math.floor(Number(query.offset)) || 0);

/** Where to go when the table has shrunk past the page that is shown. */
export const lastOffset = (limit, total) => Math.max(0, Math.ceil(total / limit) - 1) * limit;
