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

export function batchBadge({ jobs }) {
  if (jobs.running > 0) return badge('running');
  if (jobs.queued > 0) return badge('queued');
  if (jobs.total === 0) return badge('queued', 'Empty');
  return jobs.cancelled > 0 ? badge('cancelled') : badge('sat', 'Done');
}

export function progressBar(jobs) {
  const present = Object.keys(statuses).filter(status => jobs[status] > 0);
  const summary = present.map(status => `${count(jobs[status])} ${status}`).join(', ') || 'no jobs';
  return h('span.progress', { role: 'img', 'aria-label': summary, title: summary },
    present.map(status => h(`span.${status}`, { style: { flexGrow: (1000 * jobs[status]) / jobs.total } })));
}
