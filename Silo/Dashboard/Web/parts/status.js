import { h } from '../core/dom.js';
import { count, percent } from '../core/format.js';

/** In the order in which a progress bar fills. Each is also a colour of the theme. */
export const statuses = {
  sat: 'Sat',
  unsat: 'Unsat',
  unknown: 'Unknown',
  error: 'Error',
  cancelled: 'Cancelled',
  running: 'Running',
  queued: 'Queued',
};

export const isOpen = job => job.status === 'queued' || job.status === 'running';

export const openIn = jobs => jobs.queued + jobs.running;

export const endedIn = jobs => jobs.total - openIn(jobs);

export const unsolvedIn = jobs => jobs.unknown + jobs.error + jobs.cancelled;

export const shareEnded = jobs => percent(endedIn(jobs) / Math.max(1, jobs.total));

export const badge = (status, label = statuses[status]) => h(`span.badge.${status}`, label);

// The gravest first.
const unsolvedAs = { error: 'failed', unknown: 'unknown', cancelled: 'cancelled' };

/** A batch that has ended is done only if every job has its answer. Otherwise its badge says how many have none. */
export function batchBadge({ jobs }) {
  if (jobs.running > 0) return badge('running');
  if (jobs.queued > 0) return badge('queued');
  if (jobs.total === 0) return badge('queued', 'Empty');

  const kinds = Object.keys(unsolvedAs).filter(status => jobs[status] > 0);
  if (kinds.length === 0) return badge('sat', 'Done');

  const [hue, word] = [kinds[0], kinds.length === 1 ? unsolvedAs[kinds[0]] : 'unsolved'];
  return badge(hue, `${unsolvedIn(jobs) === jobs.total ? 'All' : count(unsolvedIn(jobs))} ${word}`);
}

export function progressBar(jobs) {
  const present = Object.keys(statuses).filter(status => jobs[status] > 0);
  const summary = present.map(status => `${count(jobs[status])} ${status}`).join(', ') || 'no jobs';
  return h('span.progress', { role: 'img', 'aria-label': summary, title: summary },
    present.map(status => h(`span.${status}`, { style: { flexGrow: (1000 * jobs[status]) / jobs.total } })));
}
