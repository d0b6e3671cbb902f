import { urlOf } from '../core/api.js';
import { h, patch } from '../core/dom.js';
import { counted } from '../core/format.js';
import { remember } from '../core/route.js';
import { visitor } from '../core/visitor.js';
import { empty } from './blocks.js';
import { jobColumns, withOwner } from './columns.js';
import { statuses } from './status.js';
import { lastOffset, offsetIn, pager, table } from './table.js';

const limit = 25;
const typingPause = 200;
const { workers, ...shown } = jobColumns;

/**
 * Jobs to sort, filter, page and export, with the choices kept in the address. It runs the page's stream, so it takes
 * the listeners of the page's other topics too.
 */
export function jobTable(page, query, { batch, usualSort, whenEmpty, listeners = {} }) {
  const name = query.name?.trim() ?? '';
  const { owner, latest, sort } = query;
  const choice = { name, status: query.status ?? '', owner, latest: batch && latest, sort, offset: offsetIn(query) };
  const scopes = h('div.chips', { role: 'group', 'aria-label': 'Scope' });
  const [chips, tail, rows] = [h('div.chips', { role: 'group', 'aria-label': 'Status' }), h('div.tail'), h('div')];
  const search = h('input', { type: 'search', placeholder: 'Filter by name', 'aria-label': 'Filter by name' });
  const chosen = () => choice.status.split(',').filter(Boolean);
  let [typing, isEmpty, isLinked] = [null, false, false];

  function change(changes) {
    Object.assign(choice, { offset: 0 }, changes);
    remember({ ...choice, offset: choice.offset || null });
    patch(chips, Object.entries(statuses).map(([status, label]) => h('button', {
      'data-key': status,
      'aria-pressed': String(chosen().includes(status)),
      onclick: () => toggle(status),
    }, h(`i.${status}`), label)));
    drawScopes();
    page.follow({ batch, limit, ...choice, sort: choice.sort ?? usualSort }, { ...listeners, jobs: render });
  }

  function drawScopes() {
    const chip = (key, label, value, title) => h('button', {
      'data-key': key,
      'aria-pressed': String(Boolean(choice[key])),
      title,
      onclick: () => change({ [key]: choice[key] ? null : value }),
    }, label);
    const isOthers = choice.owner && choice.owner !== visitor.name;
    patch(scopes,
      (isLinked || choice.latest)
        && chip('latest', 'Latest results', 'true', 'Each file’s latest job, over this batch and its reruns'),
      (choice.owner || (visitor.hasCompany && visitor.maySubmit && !batch))
        && chip('owner', isOthers ? ['Owner: ', h('bdi', choice.owner)] : 'Mine', visitor.name));
  }

  function toggle(status) {
    const others = chosen().filter(other => other !== status);
    change({ status: (chosen().includes(status) ? others : [...others, status]).join(',') });
  }

  function explain() {
    const isFiltered = choice.name || choice.status || choice.owner;
    patch(rows, isFiltered ? empty('No job matches', 'Try another name, or release a filter.') : whenEmpty());
  }

  function render({ items, total }) {
    if (items.length === 0 && choice.offset >= total && choice.offset > 0) {
      return change({ offset: lastOffset(limit, total) });
    }

    const href = urlOf('jobs/export', { batch, ...choice, sort: null, offset: null });
    patch(tail, h('span.muted', counted(total, 'job')),
      total > 0 && h('a.button', { href, download: `${batch ?? 'jobs'}.csv` }, 'Export CSV'));
    isEmpty = total === 0;
    if (isEmpty) return explain();

    const sorting = { by: choice.sort ?? usualSort, change: by => change({ sort: by }) };
    patch(rows, table(withOwner(Object.values(shown)), items, job => job.id, sorting),
      pager(choice.offset, limit, total, offset => change({ offset })));
  }

  search.value = choice.name;
  search.oninput = () => {
    clearTimeout(typing);
    typing = setTimeout(() => change({ name: search.value.trim() }), typingPause);
  };
  page.own({ dispose: () => clearTimeout(typing) });
  change({ offset: choice.offset });
  return {
    element: h('section.card.jobs', { 'aria-label': 'Jobs' }, h('div.toolbar', search, chips, scopes, tail), rows),

    /** The batch tells why there may be no jobs, and whether it has reruns. */
    update({ rerun_of: origin, reruns }) {
      isLinked = origin !== null || reruns.length > 0;
      drawScopes();
      if (isEmpty) explain();
    },
  };
}
