import { call } from '../core/api.js';
import { h } from '../core/dom.js';
import { counted } from '../core/format.js';
import { field } from './blocks.js';
import { confirmThen } from './dialog.js';
import { isOpen, openIn, statuses } from './status.js';

export const timeoutInput = placeholder =>
  h('input', { name: 'timeout', type: 'number', min: 0.001, step: 'any', placeholder });

function cancelButton(path, subject, effect, tooLate) {
  const onclick = () => confirmThen({
    title: `Cancel this ${subject}?`,
    content: h('p', effect),
    verb: `Cancel ${subject}`,
    back: 'Keep it going',
    isGrave: true,
  }, async () => tooLate(await call('GET', path), await call('POST', `${path}/cancel`)));
  return h('button.risky', { 'data-key': 'cancel', onclick }, 'Cancel…');
}

function priorityButton(path, priority, tooLate) {
  const onclick = () => confirmThen({
    title: 'Change the priority',
    content: field('Priority', h('input', { name: 'value', type: 'number', required: true, value: priority ?? 0 }),
      'A higher one takes workers from a lower one.'),
    verb: 'Change',
  }, async query => tooLate(await call('POST', `${path}/priority`, { query })));
  return h('button', { 'data-key': 'priority', onclick }, 'Priority…');
}

// The silo leaves what has ended as it is, so only its answers tell whether an action did anything.

export function jobActions({ id, priority }) {
  const ended = job => `The job had already ended as ${statuses[job.status]}`;
  return [
    priorityButton(`jobs/${id}`, priority, job => !isOpen(job) && `${ended(job)}, so its priority has no effect.`),
    cancelButton(`jobs/${id}`, 'job', 'Its workers stop, and it ends without an answer.',
      (before, job) => !(isOpen(before) && job.status === 'cancelled') && `${ended(job)}, so nothing was changed.`),
  ];
}

export function batchActions({ id, priority, jobs: shown }) {
  const ended = 'All jobs of the batch had already ended';
  return [
    priorityButton(`batches/${id}`, priority,
      ({ jobs }) => openIn(jobs) === 0 && `${ended}, so its priority has no effect.`),
    cancelButton(`batches/${id}`, 'batch',
      `This ends the ${counted(openIn(shown), 'job')} still queued or running. Results so far are kept.`,
      (before, { jobs }) => jobs.cancelled === before.jobs.cancelled && `${ended}, so nothing was changed.`),
  ];
}
