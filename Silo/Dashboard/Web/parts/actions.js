import { call } from '../core/api.js';
import { h } from '../core/dom.js';
import { bytes, counted, sentence } from '../core/format.js';
import { go } from '../core/route.js';
import { field, notice } from './blocks.js';
import { confirmThen, inform } from './dialog.js';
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

/** A pause loses nothing, so it does not ask. */
function pauseButton(path) {
  const onclick = () =>
    call('POST', `${path}/pause`).catch(refusal => inform('Not paused', notice('error', sentence(refusal.message))));
  return h('button', { 'data-key': 'pause', onclick }, 'Pause');
}

function resumeButton(path, subject, effect) {
  const onclick = () => confirmThen({
    title: `Resume this ${subject}`,
    content: [
      h('p', effect),
      field('More seconds', timeoutInput('What was left, or as many again')),
      field('Disk quota in MiB', h('input', { name: 'disk_quota', type: 'number', min: 1, placeholder: 'As before' })),
    ],
    verb: 'Resume',
  }, async query => void await call('POST', `${path}/resume`, { query }));
  return h('button', { 'data-key': 'resume', onclick }, 'Resume…');
}

function deleteButton(path, subject, effect, afterwards) {
  const onclick = () => confirmThen({
    title: `Delete this ${subject}?`,
    content: h('p', `${effect} This cannot be undone.`),
    verb: `Delete ${subject}`,
    back: 'Keep it',
    isGrave: true,
  }, async () => {
    await call('DELETE', path);
    go(afterwards);
  });
  return h('button.risky', { 'data-key': 'delete', onclick }, 'Delete…');
}

// The silo leaves what has ended as it is, so only its answers tell whether an action did anything.

export function jobActions(shown) {
  const [path, ended] = [`jobs/${shown.id}`, job => `The job had already ended as ${statuses[job.status]}`];
  const isStopped = shown.status === 'paused' || shown.status === 'unknown';
  const size = shown.stored_bytes > 0 ? `, ${bytes(shown.stored_bytes)} in all` : '';
  return [
    isStopped && resumeButton(path, 'job', 'It goes on with the work that it has kept.'),
    isOpen(shown) && [
      !isStopped && pauseButton(path),
      priorityButton(path, shown.priority, job => !isOpen(job) && `${ended(job)}, so its priority has no effect.`),
      cancelButton(path, 'job', 'Its workers stop, and it ends without an answer.',
        (before, job) => !(isOpen(before) && job.status === 'cancelled') && `${ended(job)}, so nothing was changed.`),
    ],
    deleteButton(path, 'job', `Its row goes, with its work, model and proof${size}.`,
      shown.batch ? `#/batches/${shown.batch}` : '#/jobs'),
  ];
}

export function batchActions({ id, priority, arriving, paused, cancelled, jobs: shown }) {
  const [path, ended] = [`batches/${id}`, 'All jobs of the batch had already ended'];
  const effect = shown.paused > 0
    ? 'Its paused jobs go on with their work. Given more seconds, so do those that timed out.'
    : 'Its jobs that timed out go on with their work.';
  return [
    (paused || shown.paused + shown.unknown > 0) && !cancelled && resumeButton(path, 'batch', effect),
    (shown.queued + shown.running > 0 || (arriving && !paused)) && pauseButton(path),
    (openIn(shown) > 0 || arriving) && [
      priorityButton(path, priority, ({ jobs }) => openIn(jobs) === 0 && `${ended}, so its priority has no effect.`),
      cancelButton(path, 'batch',
        `This ends the ${counted(openIn(shown), 'job')} still open, and no more can join. Results so far are kept.`,
        (before, { jobs }) =>
          !before.arriving && jobs.cancelled === before.jobs.cancelled && `${ended}, so nothing was changed.`),
    ],
    deleteButton(path, 'batch', `Its ${counted(shown.total, 'job')} will go, with all that is stored for them.`,
      '#/batches'),
  ];
}
