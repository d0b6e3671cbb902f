import { h, svg } from '../core/dom.js';
import { bytes, count, endpoint, none, rough } from '../core/format.js';
import { meter, text } from './blocks.js';
import { badge } from './status.js';
import { table } from './table.js';

const minute = 60;

function stateOf(silo) {
  if (silo.draining) return badge('unknown', 'Draining');
  if (silo.workers === 0) return badge('queued', 'No workers');
  return silo.busy_workers === 0 ? badge('queued', 'Idle') : badge('running', 'Busy');
}

function lastMinuteOf({ busy_history: history, workers }) {
  const bars = history.slice(-minute).map((busy, index, all) => {
    const height = Math.min(1, busy / Math.max(1, workers));
    return `M${minute - all.length + index} 1h1v${-height}h-1z`;
  });
  const frame = { viewBox: `0 0 ${minute} 1`, preserveAspectRatio: 'none' };
  return svg('svg', { class: 'spark', role: 'img', 'aria-label': 'Busy workers in the last minute', ...frame },
    svg('path', { d: bars.join('') }));
}

const gauge = (label, used, all, format, kind) =>
  h('span.gauge', meter(used / Math.max(1, all), label, kind), `${format(used)} of ${format(all)}`);

const columns = [
  { title: 'Silo', kind: 'wide', cell: silo => [text(silo.host), ' ', h('span.endpoint', endpoint(silo.address))] },
  { title: 'State', kind: 'state', cell: stateOf },
  { title: 'Workers', kind: 'short', cell: silo => gauge('Busy', silo.busy_workers, silo.workers, count) },
  { title: 'Last minute', kind: 'short minor', cell: lastMinuteOf },
  {
    title: 'Memory reserved',
    kind: 'medium',
    cell: silo => gauge('Reserved', silo.reserved_bytes, silo.memory_bytes, bytes, 'shared'),
  },
  { title: 'Resident', kind: 'number', cell: ({ load }) => (load ? bytes(load.resident_bytes) : none) },
  { title: 'Conflicts/s', kind: 'number minor', cell: ({ load }) => (load ? rough(load.conflicts_per_second) : none) },
];

export const siloTable = silos => table(columns, silos, silo => silo.address);
