import { h } from '../core/dom.js';
import { count, none, percent } from '../core/format.js';

/** In the order in which a progress bar fills. Each is also a colour of the theme. */
export const statuses = {
  sat: 'Sat',
  unsat: 'Unsat',
  unknown: 'Unknown',
  error: 'Error',
  cancelled: 'Cancelled',
  paused: 'Paused',
  running: 'Running',
  queued: 'Queued',
};

export const isOpen = job => ['queued', 'running', 'paused'].includes(job.status);

export const openIn = jobs => jobs.queued + jobs.running + jobs.paused;

export const endedIn = jobs => jobs.total - openIn(jobs);

export const unsolvedIn = jobs => jobs.unknown + jobs.error + jobs.cancelled;

/** The jobs that a batch will have, or null while nobody knows. */
const sizeOf = ({ jobs, arriving, expected }) => (arriving ? expected : jobs.total);

export const shareEnded = batch =>
  (sizeOf(batch) === null ? none : percent(endedIn(batch.jobs) / Math.max(1, sizeOf(batch))));

export const countEnded = batch =>
  `${count(endedIn(batch.jobs))} of ${sizeOf(batch) === null ? `${count(batch.jobs.total)}+` : count(sizeOf(batch))}`;

export const badge = (status, label = statuses[status]) => h(`span.badge.${status}`, label);

// The gravest first.
const unsolvedAs = { error: 'failed', unknown: 'unknown', cancelled: 'cancelled' };

/** A batch that has ended is done only if every job has its answer. Otherwise its badge says how many have none. */
export function batchBadge({ jobs, arriving, paused }) {
  if (arriving && !paused) return badge('running', 'Arriving');
  if (jobs.running > 0) return badge('running');
  if (jobs.queued > 0) return badge('queued');
  if (jobs.paused > 0 || arriving) return badge('paused');
  if (jobs.total === 0) return badge('queued', 'Empty');

  const kinds = Object.keys(unsolvedAs).filter(status => jobs[status] > 0);
  if (kinds.length === 0) return badge('sat', 'Done');

  const [hue, word] = [kinds[0], kinds.length === 1 ? unsolvedAs[kinds[0]] : 'unsolved'];
  return badge(hue, `${unsolvedIn(jobs) === jobs.total ? 'All' : count(unsolvedIn(jobs))} ${word}`);
}

/** What is still to arrive has its part of the bar: half, if nobody knows how much that is. */
export function progressBar(batch) {
  const { jobs } = batch;
  const present = Object.keys(statuses).filter(status => jobs[status] > 0);
  const size = sizeOf(batch) ?? Math.max(1, 2 * jobs.total);
  const summary = [...present.map(status => `${count(jobs[status])} ${status}`), batch.arriving && 'more arriving']
    .filter(Boolean).join(', ') || 'no jobs';
  const part = (kind, number) => h(`span.${kind}`, { style: { flexGrow: (1000 * number) / size } });
  return h('span.progress', { role: 'img', 'aria-label': summary, title: summary },
    present.map(status => part(status, jobs[status])), size > jobs.total && part('arriving', size - jobs.total));
}
