import { h } from '../core/dom.js';
import { count, duration, estimate, moment, none, percent, rough } from '../core/format.js';
import { visitor } from '../core/visitor.js';
import { besideName } from '../core/wording.js';
import { link, meter, text } from './blocks.js';
import { badge, batchBadge, countEnded, openIn, progressBar, shareEnded } from './status.js';

const longestSharedFolder = 24;

/** Leaves out the folders that all the names lie in, if they are long. They tell no row from another. */
function shortened(name, names) {
  const parentOf = path => path.match(/^.*[/\\!](?=.)/s)?.[0] ?? '';
  let folder = parentOf(name);
  while (!names.every(other => parentOf(other).startsWith(folder))) folder = parentOf(folder);
  return folder.length > longestSharedFolder ? `…${name.slice(folder.length - 1)}` : name;
}

const nameCell = (section, nameOf) => (row, rows) =>
  link(`#/${section}/${row.id}`, nameOf(row), shortened(nameOf(row), rows.map(nameOf)));

function outcomeOf(job) {
  if (job.status === 'running' && job.closed_share !== null) {
    return h('span.gauge', meter(job.closed_share, 'Closed'), `${percent(job.closed_share)} closed`);
  }

  const word = job.error ? besideName(job.error, job.file) : job.reason ?? job.method;
  return h('span.muted', word ? text(word) : none);
}

const onceStarted = format => job => (job.status === 'queued' && job.seconds === 0 ? none : format(job));

const owner = { title: 'Owner', kind: 'owner minor', cell: row => text(row.owner) };

/** Owners are shown only where there can be several. */
export const withOwner = ([name, ...rest]) => [name, ...(visitor.hasCompany ? [owner] : []), ...rest];

export const jobColumns = {
  name: { title: 'Formula', kind: 'wide', sort: 'name', cell: nameCell('jobs', job => job.file) },
  status: { title: 'Status', kind: 'state', sort: 'status', cell: job => badge(job.status) },
  outcome: { title: 'Outcome', kind: 'medium outcome', cell: outcomeOf },
  seconds: { title: 'Time', kind: 'number', sort: 'seconds', cell: onceStarted(job => duration(job.seconds)) },
  cubes: { title: 'Cubes', kind: 'number', sort: 'cubes', cell: onceStarted(job => count(job.cubes)) },
  ticks: { title: 'Ticks', kind: 'number minor', sort: 'ticks', cell: onceStarted(job => rough(job.ticks)) },
  priority: { title: 'Priority', kind: 'number minor', sort: 'priority', cell: job => count(job.priority) },
  workers: { title: 'Workers', kind: 'number', cell: job => count(job.workers) },
  submitted: { title: 'Submitted', kind: 'number time minor', sort: 'submitted', cell: job => moment(job.submitted) },
};

export const timeLeftOf = batch =>
  (openIn(batch.jobs) === 0 || batch.seconds_left === null ? none : estimate(batch.seconds_left));

export const batchColumns = {
  name: { title: 'Batch', kind: 'wide', cell: nameCell('batches', batch => batch.name) },
  status: { title: 'Status', kind: 'state', cell: batchBadge },
  progress: {
    title: 'Progress',
    kind: 'medium',
    cell: batch => h('span.gauge', progressBar(batch), h('span.share', shareEnded(batch))),
  },
  ended: { title: 'Ended', kind: 'number long', cell: countEnded },
  left: { title: 'Time left', kind: 'number', cell: timeLeftOf },
  priority: { title: 'Priority', kind: 'number minor', cell: batch => `${batch.priority ?? none}` },
  created: { title: 'Created', kind: 'number time minor', cell: batch => moment(batch.created) },
};
