import { call, randomKey } from '../core/api.js';
import { h } from '../core/dom.js';
import { go } from '../core/route.js';
import { field } from './blocks.js';
import { confirmThen } from './dialog.js';

export const timeoutInput = placeholder =>
  h('input', { name: 'timeout', type: 'number', min: 0.001, step: 'any', placeholder });

const action = (key, label, dialog, act) => h(`button${key === 'cancel' ? '.risky' : ''}`, {
  'data-key': key,
  onclick: () => confirmThen(dialog(), act),
}, label);

/** The path is that of a job or a batch. */
export function cancelButton(path, subject, effect) {
  const dialog = () => ({
    title: `Cancel this ${subject}?`,
    content: h('p', effect),
    verb: `Cancel ${subject}`,
    back: 'Keep it going',
    isGrave: true,
  });
  return action('cancel', 'Cancel…', dialog, () => call('POST', `${path}/cancel`));
}

export function priorityButton(path, priority) {
  const dialog = () => ({
    title: 'Change the priority',
    content: field('Priority', h('input', { name: 'value', type: 'number', required: true, value: priority ?? 0 }),
      'A higher one takes workers from a lower one.'),
    verb: 'Change',
  });
  return action('priority', 'Priority…', dialog, query => call('POST', `${path}/priority`, { query }));
}

export function rerunButton(batch) {
  const headers = { 'Idempotency-Key': randomKey() };
  const dialog = () => ({
    title: 'Rerun what is unsolved',
    content: [
      h('p', 'Jobs that ended as unknown, error or cancelled go into a new batch. Unreadable files are left out.'),
      field('Name', h('input', { name: 'name', required: true, value: `${batch.name} (rerun)` })),
      field('Timeout in seconds', timeoutInput('As before')),
    ],
    verb: 'Rerun',
  });
  return action('rerun', 'Rerun unsolved…', dialog, async query => {
    go(`#/batches/${(await call('POST', `batches/${batch.id}/rerun`, { query, headers })).id}`);
  });
}
