import { urlOf } from '../core/api.js';
import { h } from '../core/dom.js';
import { bytes, count, counted, duration, estimate, moment, none, percent, rough, sentence } from '../core/format.js';
import { visitor } from '../core/visitor.js';
import { reworded } from '../core/wording.js';
import { jobActions } from './actions.js';
import { meter, notice, stat, text } from './blocks.js';
import { badge, isOpen } from './status.js';

const mostWorkers = 4096;

export const isUnread = job => job.status === 'error' && job.seconds === 0;

function download(job, part, extension, label = null) {
  const stem = job.file.split(/[/\\!]/).at(-1).replace(/[^\p{L}\p{M}\p{N}.-]/gu, '_').replace(/^[.-]+/, '') || job.id;
  const target = { href: urlOf(`jobs/${job.id}/${part}`), download: `${stem}.${extension}` };
  return h(label ? 'a.button' : 'a.button.primary', { 'data-key': part, ...target }, label ?? `Download ${part}`);
}

export function headingOf(job) {
  return [
    h('div',
      h('div.headline', h('h1', text(job.file)), badge(job.status)),
      h('p.muted', 'Job', job.batch && [' of a ', h('a', { href: `#/batches/${job.batch}` }, 'batch')],
        visitor.hasCompany && [' · ', text(job.owner)],
        job.rerun_of && [' · rerun of ', h('a', { href: `#/jobs/${job.rerun_of}` }, 'an earlier job')],
        ` · submitted ${moment(job.submitted)} · priority ${job.priority} · `, h('code', job.id))),
    h('div.actions', visitor.owns(job) && [
      job.status === 'sat' && !job.count && download(job, 'model', 'model'),
      job.proof && download(job, 'proof', job.proof_format.replace('binary-', 'bin.')),
      job.status === 'unsat' && !job.proof && !job.count && h('span.muted', 'No proof was asked for'),
      job.cubes > 0 && !job.options.kind && (isOpen(job) || job.status === 'unknown')
        && download(job, 'cubes', 'icnf', 'Open cubes'),
      job.cube_log && download(job, 'cube-log', 'cubes.csv', 'Cube log'),
      jobActions(job),
    ]),
  ];
}

// A count may have more digits than a number holds. The job's facts have them all.
function modelsOf(digits) {
  return digits.length <= 15 ? count(Number(digits)) : `${digits[0]}.${digits.slice(1, 4)}e${digits.length - 1}`;
}

function outlookOf({ job, seconds_left: left }) {
  if (job.count) return stat('Models', modelsOf(job.count), null);
  if (job.method && (job.status === 'sat' || job.status === 'unsat')) return stat('Decided by', job.method, null);

  const [label, seconds] = isOpen(job) ? ['Time left', left] : ['Still needed', job.seconds_left];
  return seconds === null ? stat(label, none, null) : stat(label, estimate(seconds), 'to close all cubes');
}

export function figuresOf(account) {
  const { job, samples, warnings } = account;
  if (isUnread(job)) return notice('error', text(reworded(job.error)));

  const closed = job.status === 'unsat' ? 1 : job.closed_share;
  const conflicts = job.statistics?.conflicts ?? samples.at(-1)?.conflicts;
  const shared = job.statistics
    ? job.statistics.imported_units + job.statistics.imported_clauses
    : samples.at(-1)?.shared_clauses;
  return [
    job.error && notice('error', text(reworded(job.error))),
    warnings.map(warning => notice('warning', text(reworded(warning)))),
    job.warning && notice('warning', sentence(job.warning)),
    job.reason && notice('warning', sentence(job.reason)),
    h('dl.stats',
      stat('Time', duration(job.seconds), job.status === 'running' ? `on ${counted(job.workers, 'worker')}` : null),
      stat('Search space closed', closed === null ? none : percent(closed),
        closed === null ? null : meter(closed, 'Closed', 'closed')),
      outlookOf(account),
      stat('Cubes closed', count(job.cubes), account.open_cubes > 0 ? `${count(account.open_cubes)} open` : null),
      stat('Conflicts', conflicts === undefined ? none : rough(conflicts), null),
      stat('Shared clauses', shared === undefined ? none : rough(shared), null),
      stat('Effort', rough(job.ticks), 'ticks')),
  ];
}

function spell(value) {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return Array.isArray(value) ? value.join(', ') : `${value ?? 'none'}`;
}

export function factsOf(job) {
  const { workers, timeout, memory } = job.options;
  const facts = Object.entries({
    ...job.options,
    workers: workers === mostWorkers ? 'no limit' : `up to ${workers}`,
    timeout: timeout && duration(timeout),
    memory: memory && `${count(memory)} MiB`,
    ...(job.makespan && { makespan: `${count(job.makespan)} ticks` }),
    ...(job.count && { models: job.count }),
    ...(job.reused && { reused: true }),
    ...(job.stored_bytes > 0 && { stored: bytes(job.stored_bytes) }),
    seed: job.seed,
    ...job.rules,
    ...(job.failed_assumptions && { 'failed assumptions': job.failed_assumptions }),
    version: job.version,
    ...(job.ended && { ended: moment(job.ended) }),
  });
  return h('dl.facts', facts.map(([name, value]) =>
    h('div', h('dt', name.replaceAll('_', ' ')), h('dd', text(spell(value))))));
}

export function whyNoTree(job) {
  if (job.status === 'queued') {
    return ['Waiting for a worker', 'The job starts when its turn comes. A higher priority brings that forward.'];
  }

  if (job.status === 'paused' && job.cubes === 0) return ['Paused', 'The job goes on when it is resumed.'];

  if (job.options.kind) return ['No cube tree', 'A count or a listing keeps only its open cubes.'];

  if (job.cubes > 0) {
    return ['No cube tree', `One worker closed ${counted(job.cubes, 'cube')} by itself, and handed none out.`];
  }

  if (job.status === 'running') {
    return ['Not split into cubes', job.options.strategy === 'portfolio'
      ? 'Under the portfolio strategy, every worker searches the whole formula.'
      : 'One worker tries the whole formula first. The cube tree appears here if that is not enough.'];
  }

  return ['No cube tree', 'The job ended without being split.'];
}
