import { h } from '../core/dom.js';
import { empty } from '../parts/blocks.js';
import { jobTable } from '../parts/job-table.js';

const noJobs = () => empty(
  'No jobs yet',
  'Every formula that the cluster is given becomes a job. Drop or paste one, or send it from a terminal:',
  ['Submit a formula', '#/submit'],
  `satcluster solve FILE --server ${location.origin}`);

export function jobsView(page, { query }) {
  page.show('Jobs',
    h('header.title', h('div', h('h1', 'Jobs'), h('p.muted', 'All that are stored, in a batch or not'))),
    jobTable(page, query, { usualSort: '-submitted', whenEmpty: noJobs }).element);
}
