import { queryOf } from './api.js';

/** The address, as in #/batches/ID?status=sat. It holds all that a link or a reload must bring back. */
export function currentRoute() {
  const [path, ...query] = location.hash.replace(/^#\/?/, '').split('?');
  const [section, id] = path.split('/');
  return { section, id, query: Object.fromEntries(new URLSearchParams(query.join('?'))) };
}

/** Changes the address without leaving the view. */
export function remember(query) {
  history.replaceState(null, '', (location.hash.split('?')[0] || '#/') + queryOf(query));
}

export function go(hash) {
  location.hash = hash;
}
