import { call, randomKey } from '../core/api.js';
import { h, patch } from '../core/dom.js';
import { counted, duration } from '../core/format.js';
import { go } from '../core/route.js';
import { timeoutInput } from './actions.js';
import { field } from './blocks.js';
import { confirmThen } from './dialog.js';
import { unsolvedIn } from './status.js';

function timeoutsIn({ untimed, least_timeout: least, most_timeout: most }) {
  const range = least === null ? '' : [...new Set([least, most].map(duration))].join(' to ');
  return [range, untimed > 0 && 'none'].filter(Boolean).join(', or ');
}

function ask(batch) {
  const [path, headers] = [`batches/${batch.id}/rerun`, { 'Idempotency-Key': randomKey() }];
  const rule = 'that ended as unknown, error or cancelled. Unreadable files are left out.';
  const [summary, timeout] = [h('p', `A new batch takes the jobs ${rule}`), timeoutInput('As before')];
  confirmThen({
    title: 'Rerun what is unsolved',
    content: [
      summary,
      field('Name', h('input', { name: 'name', required: true, value: `${batch.name} (rerun)` })),
      field('Timeout in seconds', timeout),
    ],
    verb: 'Rerun',
  }, async query => go(`#/batches/${(await call('POST', path, { query, headers })).id}`));

  // A large batch takes a while to count, and the dialog works without the figures.
  call('GET', path).then(preview => {
    patch(summary, `A new batch takes the ${counted(preview.jobs, 'job')} ${rule}`);
    timeout.placeholder = `As before: ${timeoutsIn(preview)}`;
  }, () => {});
}

/**
 * Gives the button for a batch as it stands, if any of its jobs could run again. An unreadable file cannot, and only
 * the silo knows which those are; `changed` is called when it has said so.
 */
export function rerunOffer(changed) {
  let [isPossible, isAsking, askedAt] = [false, false, 0];

  async function find(batch, unsolved) {
    isAsking = true;
    const preview = await call('GET', `batches/${batch.id}/rerun`, { query: { limit: 1 } }).catch(() => null);

    // Without an answer, the rerun itself will say if there is nothing to do.
    [isPossible, isAsking, askedAt] = [preview?.jobs !== 0, false, unsolved];
    changed();
  }

  return batch => {
    isPossible ||= batch.jobs.unknown > 0;
    if (!isPossible && !isAsking && unsolvedIn(batch.jobs) !== askedAt) find(batch, unsolvedIn(batch.jobs));
    return isPossible && h('button', { 'data-key': 'rerun', onclick: () => ask(batch) }, 'Rerun unsolved…');
  };
}
